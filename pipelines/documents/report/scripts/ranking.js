// The Pareto of risk: how few components carry most of it.

const PARETO_BARS = 15;
const LONGEST_LABEL = 22;

function rankingSection(fleet) {
  const bottoms = fleet.filter(isTankBottom);
  const hasBottoms = sumOf(bottoms, "financial_risk_per_yr") > 0;
  const paretos = present([
    pareto(fleet, "risk_m2_per_yr", "Area risk"),
    pareto(fleet, "financial_risk_per_yr", "Financial risk per year"),
  ]);
  if (paretos.length === 0 && bottoms.length === 0) return null;
  return section("ranking", "Where the risk is",
    h(paretos.length > 1 ? "div.pair" : "div", paretos),
    bottoms.length > 0 && [
      h("h3", hasBottoms ? "Tank bottoms, ranked by money" : "Tank bottoms, with no financial risk to rank them by"),
      table([
        COMPONENT_COLUMN,
        column("Level now", "risk_level", levelAndAttention),
        numberColumn("Financial risk per year", "financial_risk_per_yr"),
        numberColumn("At plan date", "plan_financial_risk_per_yr"),
        dateColumn("Due", "due_date"),
        column("Doubts", "reason", doubtsOf, "long"),
      ], sortedRows(bottoms, { key: "financial_risk_per_yr" }, true), { pageRows: 5 }),
    ]);
}

function pareto(fleet, key, title) {
  const total = sumOf(fleet, key);
  if (!total) return null;
  const ranked = fleet.filter((row) => row[key] !== null).sort((a, b) => b[key] - a[key]);
  let running = 0;
  const shares = ranked.map((row) => (running += row[key]) / total);
  const top = ranked.slice(0, PARETO_BARS);
  const places = top.map((_, i) => i);
  const half = LONGEST_LABEL / 2;
  const short = (id) => (id.length > LONGEST_LABEL ? `${id.slice(0, half)}…${id.slice(1 - half)}` : id);
  const alertOf = (row) => (isWallAlert(row) ? ` <b style="color:${ALERT}">${row.attention}</b>` : "");

  const bars = {
    type: "bar", orientation: "h", y: places, x: top.map((row) => converted(row[key], key)), marker: { color: ACCENT },
    hoverinfo: "text", hovertext: top.map((row) => `${plotText(row.component_id)}: ${present([quantity(row[key], key), row.attention]).join(", ")}`),
  };
  const cumulative = places.map((i) => ({
    xref: "paper", x: 1, xanchor: "left", y: i, showarrow: false, text: `${Math.round(100 * shares[i])}%`,
  }));
  const figure = chart(`${title} of the leading components`, [bars], {
    showlegend: false, annotations: cumulative, margin: { l: 8, r: 40, t: 4, b: 8 }, bargap: 0.3,
    xaxis: { title: axisTitle(withUnit(title, key)), showgrid: true },
    yaxis: {
      autorange: "reversed", showgrid: false, ticklabelstandoff: 6,
      tickvals: places, ticktext: top.map((row) => plotText(short(row.component_id)) + alertOf(row)),
    },
  }, (i) => { location.hash = componentHash(top[i].component_id); });
  figure.style.height = `${70 + 20 * top.length}px`;

  const leaders = shares.findIndex((share) => share >= 0.8) + 1;
  return h("div", h("h3", title),
    note(`80% of it lies in ${count(leaders)} of the ${plural(ranked.length, "component")} with a value. The running share is on the right.`),
    figure);
}
