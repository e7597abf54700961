// The risk matrix, now and at the plan date. A cell filters the list.

const MOMENTS = [
  { name: "now", title: `Now, ${run.as_of}`, key: "pof_category" },
  { name: "plan", title: `At the plan date, ${planDates}, with no new inspection`, key: "plan_pof_category" },
];

function matrixSection(fleet) {
  if (!fleet.some(isPlaced)) {
    return section("matrices", "Risk matrix", note(
      "No component here has a risk level, so there is no matrix. The list below says what each one lacks."));
  }
  const unplaced = countOf(fleet, PICKS.unplaced.test);
  return section("matrices", "Risk matrix",
    h("div.pair", MOMENTS.map((moment) => h("div", h("h3", moment.title), matrix(fleet, moment)))),
    h("div.legend", Object.entries(LEVELS).map(([level, mark]) => h(`span.badge.${level}`, `${mark}: ${words(level)}`)),
      fleet.some(isWallAlert) && h("span.badge.wall-alert", "Holds a wall to repair or verify"),
      unplaced > 0 && linkButton(`Not on the matrix: ${count(unplaced)}`, () => pick(PICKS.unplaced))),
    note("Each cell counts components, and names the gravest attention that they need today: a low level is not an all-clear. ", h("span.screen-only", "Click one to list them. "),
      fleet.some(isTankBottom) && "A tank bottom's column comes from its financial consequence."));
}

function matrix(fleet, moment) {
  const placeOf = (row) => `${row[moment.key]}${row.cof_category}`;
  const members = new Map(groupsOf(fleet, placeOf).map((rows) => [placeOf(rows[0]), rows]));
  const tick = (name, bound) => h("div.tick", String(name), h("small", bound));
  const bound = (value, below, text) => (value === null ? `> ${text(below)}` : `≤ ${text(value)}`);
  const lines = groupsOf(data.matrix, (cell) => cell.pof_category);
  const frequency = (value) => value.toExponential(1);
  const area = (value) => shown(value, "area_m2");
  return h("div.matrix",
    h("div.axis.side", "Probability of failure per year"),
    lines.map((cells) => [
      tick(cells[0].pof_category, bound(cells[0].highest_pof_per_yr, lines[1][0].highest_pof_per_yr, frequency)),
      cells.map((cell) => matrixCell(cell, moment, members)),
    ]),
    h("div"), h("div"),
    lines[0].map((cell) => tick(cell.cof_category, bound(cell.highest_area_m2, lines[0].at(-2).highest_area_m2, area))),
    h("div.axis", withUnit("Consequence area", "area_m2")));
}

function matrixCell(cell, moment, members) {
  const place = `${cell.pof_category}${cell.cof_category}`;
  const rows = members.get(place) ?? [];
  const attentions = attentionCounts(rows).map(({ attention, total }) => `${count(total)} ${attention}`);
  const chosen = {
    cell: `${moment.name}-${place}`,
    label: `Cell ${place}, ${moment.name === "now" ? "now" : "at the plan date"}`,
    test: (row) => row[moment.key] === cell.pof_category && row.cof_category === cell.cof_category,
  };
  return h(`button.cell.${cell.risk_level}${rows.some(isWallAlert) ? ".wall-alert" : ""}`, {
    "data-cell": chosen.cell,
    "data-level": LEVELS[cell.risk_level],
    "data-attention": attentions[0],
    title: attentions.join(", ") || null,
    "aria-label": [`${chosen.label}: ${words(cell.risk_level)}`, plural(rows.length, "component"), ...attentions].join(", "),
    onclick: () => pick(selection.pick?.cell === chosen.cell ? null : chosen),
  }, rows.length > 0 && count(rows.length));
}

function markPickedCell() {
  for (const cell of document.querySelectorAll(".matrix .cell")) {
    cell.setAttribute("aria-pressed", cell.dataset.cell === selection.pick?.cell);
  }
}
