// The rows that a component's results rest on, each with its place in the input.

const NOT_INPUTS = new Set(["component_id", "faulty", "source_file", "source_sheet", "source_row"]);
const inputDigits = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 5 });

function registerFacts(row) {
  const faulty = row.faulty ?? [];
  const label = (key) => key.slice(0, key.length - (unitOf(key)?.ending.length ?? 0));
  const value = (key) => {
    if (faulty.includes(key)) return warn("Missing or faulty");
    if (typeof row[key] !== "number") return shown(row[key], key);
    return `${inputDigits.format(converted(row[key], key))} ${unitLabel(key)}`;
  };
  const keys = Object.keys(row).filter((key) => !NOT_INPUTS.has(key) && (row[key] !== null || faulty.includes(key)));
  return [note(`${sourceOf(row)}. As understood, with defaults filled in.`), facts(keys.map((key) => [label(key), value(key)]))];
}

/** Each column appears only if some record needs it. A warehouse of the first release has neither. */
function creditColumns(inspections) {
  const differs = (row) => row.credited_grade !== undefined && row.credited_grade !== row.effectiveness;
  const credit = (row) => (differs(row) ? warn(row.credited_grade ?? "Nothing") : shown(row.credited_grade, "credited_grade"));
  return [
    inspections.some(differs) && column("Credited", "credited_grade", credit),
    inspections.some((row) => row.cracks_left) && column("Cracks left", "cracks_left", (row) => (row.cracks_left ? warn("Yes") : "No")),
  ].filter(Boolean);
}

function recordsSection({ register, unknown, inspections, readings, findings }) {
  const listed = (title, columns, rows) => [h("h3", title), table(columns, rows, { total: rows[0]?.total ?? 0 })];
  return section("records", "Source rows",
    listed("Findings", [SEVERITY_COLUMN, ...FINDING_COLUMNS], findings),
    h("h3", "Register"),
    register.length > 0 ? registerFacts(register[0]) : note("This component is not in the register."),
    unknown.length > 0 && [
      h("h3", "What the unknown mechanisms need"),
      table([codeColumn("Mechanism", "mechanism"), longColumn("Blank in the register", "reason")], unknown, { pageRows: 25 }),
    ],
    listed("Inspections", [
      dateColumn("Date", "date"), codeColumn("Mechanism", "mechanism"), column("Grade", "effectiveness"), ...creditColumns(inspections),
      column("Method", "method"), column("In period", "in_period"), column("Report", "report"), longColumn("Note", "note"), SOURCE_COLUMN,
    ], inspections),
    listed("Readings", [
      column("CML", "cml_id"), column("Point", "point"), dateColumn("Date", "date"), numberColumn("Wall", "thickness_mm"),
      column("Used", "used"), codeColumn("Status", "status"), SOURCE_COLUMN,
    ], readings));
}
