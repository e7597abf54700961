// The page of one component.

async function componentPage(id) {
  const row = componentById.get(id);
  if (!row) return section("component", id, note("This report has no such component."));
  const details = await detailsOf(id);
  const summary = section("component", id,
    note(present([
      `Site ${row.site}`, row.unit && `unit ${row.unit}`, row.equipment_id && `equipment ${row.equipment_id}`, row.component_type,
    ]).join(" · ")),
    componentTiles(row),
    componentDoubts(row),
    details ? planSummary(details) : h("div.notice.plain",
      "To keep this file small, this component's readings, risk curve, damage factors, scope and source rows were left out. ",
      "Add ", h("code", "--component"), " and its id to ", h("code", "rbi report"), " to have them, or use ", h("code", "rbi explain"), "."));
  if (!details) return summary;
  return [summary, h("div.pair", curveSection(details), damageSection(details)), wallSection(details), recordsSection(details)];
}

function componentTiles(row) {
  const nowAndLater = (label, key) => tile({
    label: withUnit(label, key), value: shown(row[key], key), detail: `${shown(row[`plan_${key}`], key)} at the plan date`,
  });
  return h("div.tiles",
    tile({
      label: "Risk level", value: isPlaced(row) ? `${words(row.risk_level)}, ${row.pof_category}${row.cof_category}` : "Not known",
      detail: isPlaced(row) && `${words(row.plan_risk_level)} at the plan date`, alert: row.risk_level === "high",
    }),
    row.attention && tile({ label: "Attention", value: words(row.attention), alert: row.attention !== "unscreened" }),
    !isTankBottom(row) && nowAndLater("Area risk", "risk_m2_per_yr"),
    (isTankBottom(row) || row.financial_risk_per_yr !== null) && nowAndLater("Financial risk per year", "financial_risk_per_yr"),
    tile({ label: "Damage factor", value: number(row.df_total) }),
    tile({ label: row.overdue ? "Overdue since" : "Due", value: row.due_date ?? "Not known", detail: row.due_date && words(row.due_reason), alert: row.overdue }),
    tile({ label: "Action", value: row.action ? actionInWords(row) : "Not known" }));
}

function componentDoubts(row) {
  const lines = present([
    isWallAlert(row) && h("p", warn(`${words(row.attention)}: `), WALL_ADVICE[row.attention]),
    row.status === "incomplete" && h("p", warn("Incomplete: "), row.reason),
    row.mechanisms_unknown > 0 && h("p", `${plural(row.mechanisms_unknown, "damage mechanism")} could not be screened. That adds no risk here, which does not mean safe.`),
    row.rows_set_aside > 0 && h("p", `${plural(row.rows_set_aside, "input row")} set aside.`),
    isTankBottom(row) && h("p", "A tank bottom has no area risk: it is ranked by money."),
  ]);
  return lines.length > 0 && h("div.notice", lines);
}

function planSummary({ risk: [risk], plan: [plan] }) {
  const fact = (label, source, key) => source?.[key] != null && [label, quantity(source[key], key)];
  return [
    plan?.scope && h("div.notice.plain", { id: "scope" }, h("strong", "Scope. "), plan.scope),
    facts([
      fact("Probability of failure per year", risk, "pof_per_yr"), fact("Consequence area", risk, "area_m2"),
      fact("Financial consequence", risk, "financial_consequence"), fact("Injuries per year", risk, "safety_risk_per_yr"),
      fact("Management systems factor", risk, "fms"), fact("Plan-date risk after inspection", plan, "risk_after_m2_per_yr"),
      fact("Governing wall", risk, "thickness_mm"), fact("t-min", risk, "t_min_mm"), fact("Corrosion rate", risk, "rate_mm_yr"),
      fact("Remaining life, years", risk, "remaining_life_yr"), fact("Retirement date", plan, "retirement_date"),
      fact("Risk target date", plan, "target_date"), fact("Code due date", plan, "code_due_date"), fact("Plan date", risk, "plan_date"),
    ].filter(Boolean)),
  ];
}
