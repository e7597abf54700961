// The inspection calendar: what falls due in each month or year, and why.

const DUE_REASONS = [
  { reason: "retirement", marker: { color: ALERT } },
  { reason: "verify", marker: { color: "#e9a15b" } },
  { reason: "risk_target", marker: { color: ACCENT, pattern: { ...HATCHED, fgcolor: ACCENT }, line: { color: ACCENT, width: 1 } } },
  { reason: "code_interval", marker: { color: PALE } },
];
const MONTH_NAME = new Intl.DateTimeFormat("en-US", { month: "short", year: "numeric", timeZone: "UTC" });

function calendarSection(fleet) {
  const dated = fleet.filter((row) => row.due_date !== null);
  const undated = fleet.length - dated.length;
  const [year, month] = run.as_of.split("-").map(Number);
  const months = Array.from({ length: 13 }, (_, i) => new Date(Date.UTC(year, month - 1 + i)))
    .map((day) => ({ name: MONTH_NAME.format(day), prefix: day.toISOString().slice(0, 7) }));
  const years = Array.from({ length: 11 }, (_, i) => String(year + i)).map((name) => ({ name, prefix: name }));
  const later = { name: "Later", label: `Due after ${year + 10}`, test: (row) => row.due_date?.slice(0, 4) > years.at(-1).prefix };
  const overdue = { name: "Overdue", ...PICKS.overdue };

  return section("calendar", "Inspection calendar",
    note("Each component counts once, on its next due date. ",
      dated.length > 0 && h("span.screen-only", "Click a bar to list them. "),
      undated > 0 && linkButton(`No due date: ${count(undated)}`, () => pick(PICKS.undated))),
    dated.length > 0 && h("div.pair",
      calendar("The year ahead, by month", dated, [overdue, ...months.map(period)]),
      calendar("By year", dated, [overdue, ...years.map(period), later])));
}

function period({ name, prefix }) {
  return { name, label: `Due in ${name}`, test: (row) => row.overdue === false && row.due_date.startsWith(prefix) };
}

function calendar(title, dated, periods) {
  const due = periods.map((each) => dated.filter(each.test));
  const x = periods.map((each) => each.name);
  const traces = DUE_REASONS.filter(({ reason }) => dated.some((row) => row.due_reason === reason)).map(({ reason, marker }) => ({
    type: "bar", name: words(reason), marker, x, hoverinfo: "x+y+name",
    y: due.map((rows) => countOf(rows, (row) => row.due_reason === reason)),
  }));
  const totals = due.map((rows, i) => rows.length > 0 && {
    x: i, y: rows.length, yanchor: "bottom", showarrow: false, text: count(rows.length), font: { size: 10, color: INK },
  });
  const highest = Math.max(...due.map((rows) => rows.length));
  return h("div", h("h3", title), chart(`Components due: ${title}`, traces, {
    barmode: "stack", annotations: present(totals),
    xaxis: { type: "category", tickangle: -45, dtick: 1 },
    yaxis: { title: axisTitle("Components"), range: [0, Math.max(4, highest * 1.12)], tickformat: ",d", nticks: 6 },
  }, (i) => pick(periods[i])));
}
