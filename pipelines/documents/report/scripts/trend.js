// The trend over published runs, and what changed since the run before.

function trendSection() {
  if (run.run_count < 2) {
    return section("trend", "Trend and changes", note("This is the first published run. The trend starts with the second."));
  }
  const runs = groupsOf(inScope(data.trend), (row) => row.run_id);
  const kept = new Set(data.trend.map((row) => row.run_id)).size;
  const key = "risk_m2_per_yr";
  return section("trend", "Trend and changes",
    note("A total also moves when components come, go or become incomplete, so each run shows the number of components, n, behind it. ",
      kept < run.run_count && `These are the latest ${kept} of ${count(run.run_count)} runs.`),
    h("div.pair",
      trend(withUnit("Area risk", key), runs, (rows) => converted(sumOf(rows, key), key), number, "with_risk"),
      trend("Overdue components", runs, (rows) => sumOf(rows, "overdue"), count, "components")),
    h("h3", "Changed since the run before, largest change first"),
    table([
      COMPONENT_COLUMN,
      numberColumn("Risk before", "previous_risk_m2_per_yr"),
      numberColumn("Risk now", key),
      dateColumn("Due before", "previous_due_date"),
      dateColumn("Due now", "due_date"),
      longColumn("Why", "causes"),
    ], inScope(data.changes), { total: sumOf(inScope(data.change_counts), "total") ?? 0, empty: "Nothing changed." }));
}

function trend(title, runs, valueOf, format, basis) {
  const values = runs.map(valueOf);
  const step = Math.ceil(runs.length / 4);
  const labelled = runs.map((_, i) => i).filter((i) => (runs.length - 1 - i) % step === 0);
  const label = (rows) => `${rows[0].as_of}<br>run ${rows[0].run_id}<br>n = ${count(sumOf(rows, basis))}`;
  const figure = chart(`${title} by run`, [{
    mode: "lines+markers+text", x: runs.map((_, i) => i), y: values, line: { color: ACCENT }, cliponaxis: false,
    text: values.map((value, i) => (labelled.includes(i) ? format(value) : "")), textposition: "top center",
    hoverinfo: "text", hovertext: runs.map((rows, i) => `${format(values[i])}<br>${label(rows)}`),
  }], {
    showlegend: false,
    xaxis: { tickvals: labelled, ticktext: labelled.map((i) => label(runs[i])), range: [-0.4, runs.length - 0.6] },
    yaxis: { range: [0, 1.2 * Math.max(...values) || 1] },
  });
  figure.style.height = "240px";
  return h("div", h("h3", title), figure);
}
