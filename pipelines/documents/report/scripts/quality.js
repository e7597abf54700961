// Data quality: incomplete components, unknown mechanisms, findings and the files that were read.

const SEVERITY_COLUMN = column("Severity", "severity", (row) => (row.severity === "error" ? warn("Error") : "Warning"));
const FINDING_COLUMNS = [
  column("What is wrong", "message", (row) => [
    row.message, (row.source_column || row.value) && h("small", present([row.source_column, row.value]).join(": ")),
  ], "long"),
  SOURCE_COLUMN,
];

/** One row for each group, with the sum of its `total`, the largest first. */
function totalsBy(rows, keyOf) {
  return groupsOf(rows, keyOf).map((group) => ({ ...group[0], total: sumOf(group, "total") })).sort((a, b) => b.total - a.total);
}

function qualitySection(fleet) {
  return section("quality", "Data quality",
    fleet.length > 0 && h("div.pair", incompleteReasons(fleet), unknownMechanisms()),
    findingsByKind(),
    h("h3", "Files read, for the whole fleet"),
    table([
      column("File", "source_file", sourceOf), codeColumn("Read as", "table_name"),
      countColumn("Rows read", "rows_read"), countColumn("Accepted", "rows_accepted"),
      countColumn("Set aside", "rows_set_aside"), countColumn("Without a reading", "rows_without_reading"),
    ], data.input_sheets, { pageRows: 6 }));
}

function incompleteReasons(fleet) {
  const incomplete = fleet.filter(PICKS.incomplete.test).map((row) => ({ reason: row.reason, total: 1 }));
  const listThem = ({ reason, total }) => linkButton(count(total), () => pick({
    label: `Incomplete: ${reason}`, test: (row) => row.reason === reason,
  }));
  return h("div", h("h3", `Incomplete components: ${count(incomplete.length)}`),
    table([longColumn("What is missing", "reason"), column("Components", "total", listThem, "number")],
      totalsBy(incomplete, (row) => row.reason), { pageRows: 6 }));
}

function unknownMechanisms() {
  const mechanism = (row) => [words(row.mechanism), h("small", row.example)];
  return h("div", h("h3", "Mechanisms that could not be screened"),
    table([column("Mechanism, and an example of what is blank", "mechanism", mechanism, "long"), countColumn("Components", "total")],
      totalsBy(inScope(data.unknown_counts), (row) => row.mechanism),
      { pageRows: 6, empty: "None among the components in the register. Without a register row, nothing is screened." }));
}

function findingsByKind() {
  const kindOf = (row) => `${row.severity}: ${words(row.code).toLowerCase()}`;
  const kinds = totalsBy(findingsInScope(data.finding_counts), kindOf).sort((a, b) => a.cause_rank - b.cause_rank);
  const places = new Map(kinds.map((row, place) => [kindOf(row), place]));
  const subject = column("About", "component_id", (row) => (row.component_id ? componentLink(row.component_id) : row.record_id ?? UNKNOWN));
  const results = h("div", { id: "findings" });

  function show(kind) {
    const isWanted = (row) => kind === ALL || kindOf(row) === kind;
    const rows = findingsInScope(data.findings).filter(isWanted).sort((a, b) => places.get(kindOf(a)) - places.get(kindOf(b)));
    fill(results, table([SEVERITY_COLUMN, subject, ...FINDING_COLUMNS], rows, { total: sumOf(kinds.filter(isWanted), "total") ?? 0 }));
  }

  show(ALL);
  return [
    h("h3", `Findings: ${count(sumOf(kinds, "total") ?? 0)}`),
    kinds.length > 0 && [
      note("By cause, worst first. An error set its row or cell aside. A warning did not."),
      facts(kinds.map((row) => [words(kindOf(row)), count(row.total)])),
      h("div.controls", choice("Show", [[ALL, "All findings"], ...kinds.map((row) => [kindOf(row), words(kindOf(row))])], ALL, show)),
    ],
    results,
  ];
}
