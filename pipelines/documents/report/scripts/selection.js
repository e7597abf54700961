// What the reader has chosen. Site and unit narrow the whole page; a pick and the search narrow the list.

const ALL = "";
const selection = { site: ALL, unit: ALL, pick: null, search: "" };

// As option values, names are quoted, so that "no unit" differs from any name and from ALL.
const optionValue = (name) => JSON.stringify(name);

function inScope(rows) {
  let kept = rows;
  for (const key of ["site", "unit"]) {
    if (selection[key] === ALL) continue;
    const name = JSON.parse(selection[key]);
    kept = kept.filter((row) => row[key] === name);
  }
  return kept;
}

/** Findings that belong to no component could bear on any site, so they are always kept. */
const findingsInScope = (rows) => [
  ...inScope(rows.filter((row) => row.site !== null)), ...rows.filter((row) => row.site === null),
];

function scopeInWords() {
  const part = (key) => selection[key] !== ALL && `${key} ${JSON.parse(selection[key]) ?? "not given"}`;
  return [part("site"), part("unit")].filter(Boolean).join(", ") || "whole fleet";
}

const isTankBottom = (row) => row.component_type === "TANKBOTTOM";
const isPlaced = (row) => row.risk_level !== null;

const PICKS = {
  high: { label: "High risk", test: (row) => row.risk_level === "high" },
  repairNow: { label: "To repair", test: (row) => row.attention === "repair" },
  verify: { label: "With a wall to verify", test: (row) => row.attention === "verify" },
  overdue: { label: "Overdue", test: (row) => row.overdue },
  soon: { label: "Due within a year", test: (row) => row.overdue === false && row.due_date <= run.year_end },
  repair: { label: "At t-min by the plan date", test: (row) => row.repair_by_plan_date },
  incomplete: { label: "Incomplete", test: (row) => row.status === "incomplete" },
  unplaced: { label: "Risk not known", test: (row) => !isPlaced(row) },
  undated: { label: "No due date", test: (row) => row.due_date === null },
  unknown: { label: "With unknown mechanisms", test: (row) => row.mechanisms_unknown > 0 },
  setAside: { label: "With rows set aside", test: (row) => row.rows_set_aside > 0 },
  bottoms: { label: "Tank bottoms", test: isTankBottom },
};

/** Narrow the list to a `{label, test}`, or with null show it all. */
function pick(chosen) {
  selection.pick = chosen;
  selection.search = "";
  byId("list").replaceWith(listSection(inScope(data.fleet)));
  markPickedCell();
  if (chosen) byId("list").scrollIntoView({ block: "nearest" });
}
