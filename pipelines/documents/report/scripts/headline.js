// The headline counts, and beside them what they do not cover.

function headlineSection(fleet) {
  const pickTile = (chosen, detail, canAlert) => {
    const found = countOf(fleet, chosen.test);
    return tile({ label: chosen.label, value: count(found), detail, alert: canAlert && found > 0, onclick: () => pick(chosen) });
  };
  const totalTile = (label, key) => tile({
    label: withUnit(label, key),
    value: shown(sumOf(fleet, key), key),
    detail: sumOf(fleet, key) === null ? "Not known" : `${shown(sumOf(fleet, `plan_${key}`), key)} at the plan date`,
  });
  // A count of 0 would read as good news where nothing could be worked out.
  const unknownTile = ({ label }) => tile({ label, value: UNKNOWN, detail: "Not known" });
  const isDated = fleet.some((row) => row.due_date !== null);
  const dateTile = (chosen, ...rest) => (isDated ? pickTile(chosen, ...rest) : unknownTile(chosen));
  const assessed = countOf(fleet, (row) => row.status === "assessed");
  const laterHigh = countOf(fleet, (row) => row.plan_risk_level === "high");
  const repairs = countOf(fleet, PICKS.repair.test);

  return h("section", { id: "headline" },
    h("div.tiles",
      tile({ label: "Components", value: count(fleet.length), detail: `${count(assessed)} fully assessed`, onclick: () => pick(null) }),
      fleet.some(isPlaced) ? pickTile(PICKS.high, `${count(laterHigh)} at the plan date`, true) : unknownTile(PICKS.high),
      dateTile(PICKS.overdue, `Due by ${run.as_of}`, true),
      dateTile(PICKS.soon, `${count(repairs)} at t-min by the plan date`),
      totalTile("Area risk", "risk_m2_per_yr"),
      sumOf(fleet, "financial_risk_per_yr") !== null && totalTile("Financial risk per year", "financial_risk_per_yr")),
    caveats(fleet));
}

function caveats(fleet) {
  const caveat = (chosen, text) => {
    const found = countOf(fleet, chosen.test);
    return found > 0 && h("li", linkButton(plural(found, "component"), () => pick(chosen)), text);
  };
  const unplaced = countOf(fleet, PICKS.unplaced.test);
  const errors = sumOf(findingsInScope(data.finding_counts).filter((row) => row.severity === "error"), "total");
  const thin = sumOf(findingsInScope(data.thin_counts), "total");
  const wallCaveat = (chosen, text) => {
    const low = countOf(fleet, (row) => chosen.test(row) && row.risk_level === "low");
    return caveat(chosen, [" ", warn(text), low > 0 ? `, of which ${count(low)} at a low risk level.` : "."]);
  };
  const bottoms = countOf(fleet, isTankBottom);
  const costed = countOf(fleet, (row) => row.financial_risk_per_yr !== null);
  const items = present([
    wallCaveat(PICKS.repairNow, "at or below t-min"),
    wallCaveat(PICKS.verify, "with a wall to verify"),
    caveat(PICKS.incomplete, ` incomplete${unplaced ? `, of which ${count(unplaced)} cannot be placed on the matrix` : ""}.`),
    caveat(PICKS.unknown, " with damage mechanisms that could not be screened. These add no risk here, which does not mean safe."),
    errors && h("li", linkButton(plural(errors, "input error"), () => byId("quality").scrollIntoView()), ": those rows or cells were set aside.",
      thin && [" ", warn(`${count(thin)} of them read at or below t-min.`)]),
    bottoms && h("li", linkButton(plural(bottoms, "tank bottom"), () => pick(PICKS.bottoms)), " with no area risk: ranked by money instead."),
    costed > 0 && costed < fleet.length && h("li", `The financial risk covers only the ${plural(costed, "component")} with costs.`),
    safetyCaveats(),
  ]);
  return items.length > 0 && h("div.notice", { id: "caveats" }, h("strong", "Read with these totals"), h("ul", items));
}
