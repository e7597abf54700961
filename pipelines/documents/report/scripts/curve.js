// A component's risk over time, and its damage factors. Every point is the warehouse's: nothing is modelled here.

/** Risk is the damage factor times a constant, so one scale turns the stored factors into either risk. */
function measureOf(risk) {
  const measures = [["risk_m2_per_yr", "Area risk"], ["financial_risk_per_yr", "Financial risk per year"], ["df_total", "Damage factor"]];
  const [key, label] = measures.find(([name]) => risk[`plan_${name}`] > 0) ?? measures.at(-1);
  const scale = risk.plan_df_total ? risk[`plan_${key}`] / risk.plan_df_total : 1;
  return { key, label, valueAt: (df) => converted(df * scale, key) };
}

function curveSection({ forecast, risk: [risk], plan: [plan] }) {
  if (forecast.length === 0) return section("curve", "Risk over time", note("There is no damage factor, so there is no forecast."));
  const { key, label, valueAt } = measureOf(risk);
  const line = (name, points, style) => ({
    name, mode: "lines+markers", x: points.map(([date]) => date), y: points.map(([, df]) => valueAt(df)), hoverinfo: "text",
    hovertext: points.map(([date, df]) => `${date}: ${number(valueAt(df))} ${unitLabel(key)}`), ...style,
  });
  const day = plan?.planned_df_after != null ? plan.planned_date : null;
  const yearly = (name, test) => forecast.filter((row) => test(row.date)).map((row) => [row.date, row[name]]);
  const later = (date) => date > day;
  const unaided = day
    ? [...yearly("df_total", (date) => date < day), [day, plan.planned_df_before], ...yearly("df_total", later)]
    : yearly("df_total", () => true);
  const traces = present([
    line("No new inspection", unaided, { line: { color: INK }, marker: { size: 5 } }),
    day && line("With the planned inspection",
      [[day, plan.planned_df_before], [day, plan.planned_df_after], ...yearly("planned_df_total", later)],
      { line: { color: "#2f7bbf", dash: "dash" }, marker: { size: 6, symbol: "square" } }),
    risk.allowed_df && line("Target", [forecast[0], forecast.at(-1)].map((row) => [row.date, risk.allowed_df]),
      { mode: "lines", line: { color: ALERT, dash: "dashdot", width: 1.5 } }),
  ]);
  const values = traces.flatMap((trace) => trace.y);
  const isWide = Math.min(...values) > 0 && Math.max(...values) > 50 * Math.min(...values);

  return section("curve", "Risk over time",
    note(risk.allowed_df && `The tightest target allows a damage factor of ${number(risk.allowed_df)}. `,
      plan?.target_date ? `It is passed on ${plan.target_date}. ` : risk.allowed_df && "It holds until the plan date. ",
      day ? `The inspection is planned for ${day}.` : "No graded inspection is planned."),
    chart(`${label} until the plan date`, traces, {
      xaxis: { type: "date" },
      yaxis: {
        title: axisTitle(withUnit(label, key) + (isWide ? ", log scale" : "")),
        ...(isWide ? { type: "log", dtick: 1 } : { rangemode: "tozero" }),
      },
    }));
}

function damageSection({ damage, unknown, risk: [risk] }) {
  const bars = (name, key, marker) => ({
    type: "bar", orientation: "h", name, marker, y: damage.map((row) => words(row.mechanism)), x: damage.map((row) => row[key]),
    text: damage.map((row) => number(row[key])), textposition: "outside", cliponaxis: false, constraintext: "none", hoverinfo: "skip",
  });
  const figure = damage.length > 0 && chart("Damage factors by mechanism", [
    bars("Now", "df", { color: ACCENT }),
    bars("At the plan date", "plan_df", { color: ACCENT, pattern: { ...HATCHED, fgcolor: ACCENT }, line: { color: ACCENT, width: 1 } }),
  ], {
    margin: { l: 8, r: 44, t: 8, b: 8 }, bargap: 0.35,
    xaxis: { title: axisTitle("Damage factor"), showgrid: true, rangemode: "tozero" },
    yaxis: { autorange: "reversed", showgrid: false, ticklabelstandoff: 6 },
  });
  if (figure) figure.style.height = `${110 + 52 * damage.length}px`;
  return section("damage", "Damage by mechanism",
    note(risk.df_total === null
      ? "The total damage factor is not known."
      : `The total damage factor is ${number(risk.df_total)} now, and ${number(risk.plan_df_total)} at the plan date with no new inspection.`),
    figure,
    unknown.length > 0 && note(warn("Not screened: "), unknown.map((row) => words(row.mechanism)).join(", "), "."));
}
