// The list of components: every one of them, whatever it lacks.

const LEVEL_ORDER = Object.keys(LEVELS);
const levelRank = (level) => (level === null ? null : LEVEL_ORDER.indexOf(level));

// Walls to repair or verify lead. Then comes the level, so that a tank bottom stands among its equals.
// An unknown level goes above `medium`.
const urgency = (row) => levelRank(row.risk_level) ?? levelRank("medium") + 0.5;
const wallRank = (row) => (isWallAlert(row) ? ATTENTIONS.indexOf(row.attention) : ATTENTIONS.length);
data.fleet.sort((a, b) => wallRank(a) - wallRank(b)
  || urgency(b) - urgency(a)
  || (b.risk_m2_per_yr ?? Number.MAX_VALUE) - (a.risk_m2_per_yr ?? Number.MAX_VALUE)
  || b.financial_risk_per_yr - a.financial_risk_per_yr);

function doubtsOf(row) {
  return [
    row.status === "incomplete" && h("div", warn("Incomplete: "), row.reason),
    row.mechanisms_unknown > 0 && h("small", plural(row.mechanisms_unknown, "unknown mechanism")),
    row.rows_set_aside > 0 && h("small", `${plural(row.rows_set_aside, "row")} set aside`),
  ];
}

function listColumns(fleet) {
  const levelColumn = (label, key, cell, style) => ({ ...column(label, key, cell, style), rank: (row) => levelRank(row[key]) });
  const place = (row) => h("small", [row.site, row.unit, row.component_type].filter(Boolean).join(" · "));
  const due = (row) => [row.due_date ?? UNKNOWN, row.due_date && h("small", row.overdue ? warn("Overdue") : words(row.due_reason))];
  return present([
    column("Component", "component_id", (row) => [componentLink(row.component_id), place(row)]),
    levelColumn("Level now", "risk_level", levelAndAttention),
    levelColumn("At plan date", "plan_risk_level", (row) => levelBadge(row, "plan_risk_level"), "minor"),
    numberColumn("Area risk", "risk_m2_per_yr"),
    sumOf(fleet, "financial_risk_per_yr") !== null && numberColumn("Financial risk per year", "financial_risk_per_yr", "minor"),
    numberColumn("Damage factor", "df_total", "minor"),
    column("Due", "due_date", due, "date"),
    column("Action", "action", actionInWords),
    column("Doubts", "reason", doubtsOf, "long"),
  ]);
}

function listSection(fleet) {
  const columns = listColumns(fleet);
  const results = h("div");

  function showResults() {
    const wanted = selection.search.trim().toLowerCase();
    const matches = (row) => [row.component_id, row.equipment_id, row.unit, row.component_type]
      .some((text) => text?.toLowerCase().includes(wanted));
    const picked = selection.pick ? fleet.filter(selection.pick.test) : fleet;
    const rows = wanted ? picked.filter(matches) : picked;
    const filters = present([selection.pick?.label, wanted && `matching “${selection.search.trim()}”`]).join(", ");
    fill(results,
      h("p.note", { id: "list-count", role: "status" },
        `${count(rows.length)} of ${plural(fleet.length, "component")}${filters && `: ${filters}`}. `,
        filters && h("span.screen-only", linkButton("Show all", () => pick(null)))),
      table(columns, rows, { pageRows: 12, empty: "No component matches." }));
  }

  const search = h("input", { id: "search", type: "search", placeholder: "Id, unit or type", size: 28, value: selection.search });
  search.oninput = () => { selection.search = search.value; showResults(); };
  const picks = new Map([selection.pick, ...Object.values(PICKS)].filter(Boolean).map((each) => [each.label, each]));
  const options = [[ALL, "All components"], ...[...picks.keys()].map((label) => [label, label])];
  showResults();
  return section("list", "Components",
    h("div.controls", h("label", "Search", search),
      choice("Show", options, selection.pick?.label ?? ALL, (label) => {
        pick(picks.get(label) ?? null);
        document.querySelector("#list select").focus();
      })),
    results,
    blockById.size < data.fleet.length && h("div.notice.plain", { id: "left-out" },
      `To keep this file small, ${count(blockById.size)} of the fleet's ${count(data.fleet.length)} components have a full page: `,
      "those with the highest risks, the earliest due dates, walls to repair or verify, and incomplete ones, taken in turn. For the other ",
      `${count(data.fleet.length - blockById.size)}, readings, risk curves, damage factors, scope and source rows are left out. `,
      "Every total, matrix, chart and filter covers all components."));
}
