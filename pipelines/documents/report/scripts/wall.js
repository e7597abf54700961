// A component's wall: one CML's readings against t-min, and the state of every CML.

const YEARS_DRAWN = 50;

function wallSection({ cmls, readings, risk: [risk] }) {
  if (readings.length === 0) {
    return section("wall", "Wall thickness", note("There is no reading. Any life shown rests on the nominal thickness and an estimated rate."));
  }
  const ids = [...new Set([...cmls, ...readings].map((row) => row.cml_id))].sort(naturalOrder);
  const first = ids.includes(risk.governing_cml_id) ? risk.governing_cml_id : ids[0];
  const name = (id) => (id === risk.governing_cml_id ? `${id} (governing)` : id);
  const figureOf = (id) => wallFigure(name(id), cmls.find((row) => row.cml_id === id), readings.filter((row) => row.cml_id === id));
  const holder = h("div", figureOf(first));

  return section("wall", "Wall thickness",
    ids.length > 1 && h("div.controls", choice("CML", ids.map((id) => [id, name(id)]), first, (id) => fillWithCharts(holder, figureOf(id)))),
    holder,
    readings[0].total > readings.length && note(
      `This file holds ${count(readings.length)} of its ${count(readings[0].total)} readings: those of the CMLs that retire first.`),
    h("h3", "CMLs, first to retire first"),
    table([
      column("CML", "cml_id"), dateColumn("Last read", "last_date"), numberColumn("Wall", "last_thickness_mm"),
      numberColumn("t-min", "t_min_mm"), numberColumn("Rate", "rate_mm_yr"), codeColumn("Basis", "rate_basis"),
      numberColumn("Life (years)", "remaining_life_yr"), dateColumn("Retirement", "retirement_date"), dateColumn("Code due", "code_due_date"),
    ], cmls, { total: cmls[0]?.total ?? 0, empty: "No CML has a usable reading." }));
}

function wallFigure(name, cml, readings) {
  const wall = (value) => converted(value, "thickness_mm");
  const points = (rows) => ({
    x: rows.map((row) => row.date), y: rows.map((row) => wall(row.thickness_mm)), hoverinfo: "text",
    hovertext: rows.map((row) => plotText(`${row.date}: ${quantity(row.thickness_mm, "thickness_mm")} (${sourceOf(row)})`)),
  });
  const used = readings.filter((row) => row.used);
  const thinnest = groupsOf(used, (row) => row.date).map((rows) => rows.reduce((a, b) => (b.thickness_mm < a.thickness_mm ? b : a)));
  const traces = [
    { name: "Thinnest reading", mode: "lines+markers", line: { color: ACCENT }, marker: { size: 8 }, ...points(thinnest) },
    { name: "Other points", mode: "markers", marker: { color: ACCENT, symbol: "circle-open" }, ...points(used.filter((row) => !thinnest.includes(row))) },
    { name: "Not used", mode: "markers", marker: { color: INK, symbol: "x", size: 9 }, ...points(readings.filter((row) => !row.used)) },
  ].filter((trace) => trace.x.length > 0);

  const year = (date) => Number(date.slice(0, 4));
  const retirement = cml?.retirement_date ?? null;
  const lastDrawn = Math.min(year(retirement ?? run.as_of), year(run.as_of) + YEARS_DRAWN);
  const years = [year(run.as_of), lastDrawn, ...readings.map((row) => year(row.date))];
  const range = [`${Math.min(...years) - 1}-07-01`, `${Math.max(...years) + 1}-07-01`];
  if (retirement > cml?.last_date) {
    traces.push({
      name: "Trend to retirement", mode: "lines+markers", line: { color: ACCENT, dash: "dash" }, hoverinfo: "x",
      marker: { symbol: "diamond", size: [0, 10], opacity: 1 },
      x: [cml.last_date, retirement], y: [wall(cml.last_thickness_mm), wall(cml.t_min_mm)],
    });
  }
  if (cml?.t_min_mm) {
    const y = range.map(() => wall(cml.t_min_mm));
    traces.push({ name: "t-min", mode: "lines", line: { color: ALERT, dash: "dashdot", width: 1.5 }, x: range, y, hoverinfo: "skip" });
  }
  const marks = [dateMark(run.as_of, "As of", "start"), retirement && dateMark(retirement, "Retirement", "end")];
  return [
    h("h3", `CML ${name}`),
    note(cml
      ? `Last read ${quantity(cml.last_thickness_mm, "thickness_mm")} on ${cml.last_date}; t-min ${quantity(cml.t_min_mm, "t_min_mm")}; `
        + `rate ${quantity(cml.rate_mm_yr, "rate_mm_yr")}; retirement ${retirement ?? "not known"}.`
      : "This file has no rate or life for this CML."),
    traces.length > 0 && chart(`Readings of CML ${name}`, traces, {
      shapes: present(marks), xaxis: { type: "date", range },
      yaxis: { title: axisTitle(withUnit("Wall", "thickness_mm")) },
    }),
  ];
}
