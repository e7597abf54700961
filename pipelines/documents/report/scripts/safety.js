// The safety studies: LOPA gaps and fire risk. They have no process unit of the register, so filters pass them by.

const isGap = (row) => row.sufficient === false;
const isLaterGap = (row) => row.sufficient && row.insufficient_date !== null;
const isUnjudged = (row) => row.sufficient === null;
const isOpenHazop = (row) => (row.needs_lopa && !row.scenario_count) || row.status !== "assessed";
const isUnranked = (row) => row.status === "unranked";
const isUnacceptable = (row) => row.matrix_class === "unacceptable";
const isIncomplete = (row) => row.status === "incomplete";

function countTile(label, rows, test, detail) {
  const found = countOf(rows, test);
  return tile({ label, value: count(found), detail: detail ?? `of ${count(rows.length)}`, alert: found > 0 });
}

function remarks(row) {
  const unchecked = row.from_memory && [...new Set(row.from_memory.split(/; ?/))].join(", ");
  return [row.reason, row.doubt && h("div", row.doubt), unchecked && h("small", `Rests on an unchecked rule: ${unchecked}`)];
}
const REMARKS_COLUMN = column("Remarks", "reason", remarks, "long");
const described = (label, key) => column(label, key, (row) => [row[key], h("small", row.description)], "long");

/** One line for the headline, so that a gap is seen without scrolling. */
function safetyCaveats() {
  const line = (id, found, noun, text) => found > 0 && [linkButton(plural(found, noun), () => byId(id).scrollIntoView()), text];
  const lines = [
    line("lopa", countOf(data.scenarios, (row) => !row.sufficient), "LOPA scenario", " with a gap, or not judged. "),
    line("lopa", countOf(data.hazop, isUnranked), "HAZOP deviation", " unranked, which does not mean safe. "),
    line("fire", countOf(data.fire, (row) => isUnacceptable(row) || isIncomplete(row)), "process unit", " with a fire risk that is unacceptable, or incomplete."),
  ];
  return lines.some(Boolean) && h("li", lines);
}

function protection(row) {
  if (isUnjudged(row)) return warn("Not known");
  if (isGap(row)) return warn("Gap now");
  if (isLaterGap(row)) return warn(`Gap from ${row.insufficient_date}`);
  return row.doubt ? warn("Sufficient, in doubt") : "Sufficient";
}

function lopaSection() {
  const { scenarios, safety_functions: functions, hazop } = data;
  if (scenarios.length + functions.length + hazop.length === 0) return null;
  const isSettled = (row) => ["pass", "no_requirement"].includes(row.verdict);
  return section("lopa", "Layers of protection",
    data.fleet.length > 0 && note("For all sites and units."),
    h("div.tiles",
      scenarios.length > 0 && [
        countTile("Scenarios with a gap now", scenarios, isGap),
        countTile("With a gap by the plan date", scenarios, isLaterGap, "more, with no new inspection"),
        countTile("Could not be judged", scenarios, isUnjudged),
      ],
      functions.length > 0 && countTile("Safety functions not passed", functions, (row) => !isSettled(row)),
      hazop.length > 0 && countTile("HAZOP rows left open", hazop, isOpenHazop,
        `of ${count(hazop.length)}; ${count(countOf(hazop, isUnranked))} unranked`)),
    scenarios.length > 0 && [h("h3", "Scenarios, gaps first"), table([
      described("Scenario", "scenario_id"), column("Protection", "sufficient", protection, "date"),
      column("Safety function", "sif_id"), numberColumn("Required RRF", "required_rrf"),
      codeColumn("Required SIL", "required_sil"), codeColumn("At plan date", "plan_required_sil"),
      COMPONENT_COLUMN, REMARKS_COLUMN,
    ], scenarios)],
    functions.length > 0 && [h("h3", "Safety functions"), table([
      column("Function", "sif_id"), column("Verdict", "verdict", (row) => (isSettled(row) ? words(row.verdict) : warn(words(row.verdict)))),
      numberColumn("PFDavg", "pfd_avg"), numberColumn("Required PFD", "required_pfd"),
      codeColumn("Achieved SIL", "achieved_sil"), codeColumn("Required SIL", "required_sil"),
      countColumn("Longest proof test (h)", "max_proof_test_interval_h"), REMARKS_COLUMN,
    ], functions)],
    hazop.length > 0 && [h("h3", "HAZOP rows that need a LOPA and have none, or are not ranked"), table([
      column("HAZOP id", "hazop_id"), column("Node", "node"), column("Deviation", "deviation"), longColumn("Consequence", "consequence"),
      codeColumn("Risk level", "risk_level"), codeColumn("Status", "status"), REMARKS_COLUMN,
    ], hazop.filter(isOpenHazop))]);
}

function fireSection() {
  const { fire, fault_trees: trees } = data;
  if (fire.length + trees.length === 0) return null;
  const verdict = (row) => [
    row.matrix_class === null ? warn("Not known") : (isUnacceptable(row) ? warn : String)(words(row.matrix_class)),
    isIncomplete(row) && h("small", "Incomplete"),
  ];
  return section("fire", "Fire and explosion",
    data.fleet.length > 0 && note("For all sites and units."),
    fire.length > 0 && [
      h("div.tiles",
        countTile("Unacceptable process units", fire, isUnacceptable),
        countTile("In the ALARP band", fire, (row) => row.matrix_class === "alarp"),
        countTile("Incomplete", fire, isIncomplete)),
      table([
        described("Process unit", "process_unit_id"), column("Site", "site", undefined, "minor"), column("Risk class", "matrix_class", verdict),
        numberColumn("Fires per year", "fire_per_yr"),
        column("Dow index", "fei", (row) => [number(row.fei), row.hazard_degree && h("small", words(row.hazard_degree))], "number"),
        numberColumn("Exposure radius", "exposure_radius_m"), numberColumn("Probable damage (USD)", "actual_mppd_usd"),
        numberColumn("Outage (days)", "outage_days"), REMARKS_COLUMN,
      ], fire),
    ],
    trees.length > 0 && [h("h3", "Top events of the fault trees"), table([
      column("Tree", "tree_id"), described("Event", "event_id"),
      numberColumn("Probability", "probability"), numberColumn("Frequency per year", "frequency_per_yr"),
    ], trees)]);
}
