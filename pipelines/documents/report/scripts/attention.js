// What a risk level does not show. It stands beside the level everywhere.

const ATTENTIONS = ["repair", "verify", "incomplete", "overdue", "unscreened"];
const WALL_ADVICE = {
  repair: "A wall is at or below t-min. It needs repair or replacement, whatever the risk level.",
  verify: "A reading puts a wall in doubt, so the risk may be higher than shown. See the scope and the findings.",
};
const isWallAlert = (row) => row.attention in WALL_ADVICE;

/** `{attention, total}` for each kind that the rows have, the gravest first. */
function attentionCounts(rows) {
  return ATTENTIONS.map((attention) => ({ attention, total: countOf(rows, (row) => row.attention === attention) }))
    .filter(({ total }) => total > 0);
}

/** A wall to repair or verify is outlined, and never green. */
function levelBadge(row, key) {
  const classes = present(["badge", row[key], isWallAlert(row) && "wall-alert"]);
  return h(`span.${classes.join(".")}`, row[key] ? words(row[key]) : "Not known");
}

function levelAndAttention(row) {
  const attention = row.attention && words(row.attention);
  return [levelBadge(row, "risk_level"), attention && h("small", row.attention === "unscreened" ? attention : warn(attention))];
}

function actionInWords(row) {
  if (row.action === "routine" && row.overdue) return row.attention === "verify" ? "Verify the wall" : "Routine, overdue";
  return words(row.action);
}
