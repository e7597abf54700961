"""The first screen: the published verdict, the reasons for it, and the doubts."""

import math
from collections.abc import Iterator

from pipelines.cli.check.causes import group_by_cause
from pipelines.cli.explain.layout import WIDTH, labelled, section, wrapped
from pipelines.cli.explain.stored import Stored
from pipelines.cli.terminal import counted, printable, shortened
from rbi_core.damage.explanation import PARTS
from rbi_core.damage.mechanism import FAMILIES
from rbi_core.planning.steps import action_reason
from rbi_core.workings import Row, filled, shown
from transforms.whatif.replay import Replay

SCREEN_LINES = 30
LABEL_WIDTH = 9
COMPARED = (
    *("risk_level", "action", "due_date", "df_total", "plan_df_total", "risk_m2_per_yr", "financial_risk_per_yr"),
    *(f"{family}_effectiveness" for family in FAMILIES),
)
ATTENTION = {
    "repair": "a wall is at or below t_min, whatever the level",
    "verify": "the wall at CML {cmls_to_verify} may be thinner than the level assumes",
    "incomplete": "an input is missing or faulty",
    "overdue": "its due date has come",
    "unscreened": "the level leaves out mechanisms that could not be screened",
}
DUE_REASONS = {
    "retirement": "the wall reaches t_min",
    "risk_target": "the risk passes its {target_basis} target",
    "code_interval": "the code requires a reading",
    "verify": "the wall at CML {cmls_to_verify} must be verified",
}


def verdict_lines(stored: Stored, again: Replay | None) -> list[str]:
    result, basis = stored.result, stored.basis
    moved = [name for name in COMPARED if again and not _same(again.outcome[name], result[name])]
    heading = f"{result['component_id']} on site {shown(result['site'])}, as of {basis.as_of} (run {result['run_id']})"
    lines = [*wrapped(heading, indent=0), *_verdict(result)]
    if again and moved:
        changes = ", ".join(f"{name} from {shown(result[name])} to {shown(again.outcome[name])}" for name in moved)
        warning = (
            f"WARNING: today's method gives another result than the one that version {result['product_version']} "
            f"published. It changes {changes}. This screen is as published, and the working is today's. "
            "Run the folder again."
        )
        lines += wrapped(warning, indent=0, hanging=2)
    lines += section("Why", _reasons(result, again.outcome if again and not moved else None))
    if overridden := basis.constants.overridden:
        lines += _line("Constants", f"the owner's replace {', '.join(overridden)}")
    return [*lines, *section("Doubts, worst first", _doubts(stored, SCREEN_LINES - len(lines) - 2))]


def _line(label: str, text: str) -> list[str]:
    return labelled(label, text, LABEL_WIDTH)


def _verdict(result: Row) -> Iterator[str]:
    now, then = (
        f"{result[f'{when}risk_level']} ({result[f'{when}pof_category']}{result['cof_category']})"
        if result[f"{when}risk_level"]
        else "not known"
        for when in ("", "plan_")
    )
    yield from _line("Level", f"{now} now; {then} at the plan date, {result['plan_date']}")
    attention = _attention(result)
    yield from _line(
        "Attention", f"{attention.upper()}: {filled(ATTENTION[attention], result)}" if attention else "none"
    )
    grades = [f"{family} at grade {grade}" for family in FAMILIES if (grade := result[f"{family}_effectiveness"])]
    action = (result["action"] or "not known") + (f": {', '.join(grades)}" if grades else "")
    if result["repair_by_plan_date"] and result["action"] != "repair_or_replace":
        action += f"; repair or replace by {result['retirement_date']}"
    yield from _line(
        "Action", action + (", but OVERDUE" if result["overdue"] and result["action"] == "routine" else "")
    )
    if result["due_date"] is None:
        yield from _line("Due", "not known")
    else:
        why = filled(DUE_REASONS[result["due_reason"]], result)
        yield from _line("Due", f"{result['due_date']}{' (OVERDUE)' if result['overdue'] else ''}, when {why}")


def _attention(result: Row) -> str | None:
    """A warehouse of an earlier release has no such column, but has what it rests on."""
    causes = {
        "repair": result["action"] == "repair_or_replace",
        "incomplete": result["status"] == "incomplete",
        "overdue": result["overdue"],
        "unscreened": result["mechanisms_unknown"],
    }
    attention: str | None = result.get("attention", next((name for name, holds in causes.items() if holds), None))
    return attention


def _reasons(result: Row, outcome: Row | None) -> Iterator[str]:
    if result["reason"]:
        yield from _line("Result", f"INCOMPLETE: {result['reason']}")
    if result["thickness_mm"] is not None:
        wall = "CML {governing_cml_id} retires first" if result["governing_cml_id"] else "no reading, so as built"
        rate = "" if result["rate_mm_yr"] is None else ", losing {rate_mm_yr} mm/yr"
        yield from _line(
            "Wall", filled(f"{wall}: {{thickness_mm}} mm on {{thickness_date}}{rate}; t_min {{t_min_mm}} mm", result)
        )
    if result["df_total"] is not None:
        largest = PARTS[max(PARTS, key=lambda part: result[part] or 0)][0].lower()
        damage = f"factor {{df_total}} now, most of all from {largest}; {{plan_df_total}} at the plan date"
        if result.get("thinning_cml_id"):
            damage += ", when CML {thinning_cml_id} gives the thinning factor"
        yield from _line("Damage", filled(damage, result))
    size = "{financial_consequence} of cost" if result["area_m2"] is None else "{area_m2} m2"
    if result["risk_level"]:
        risk = f"{{pof_per_yr}} failures a year is category {{pof_category}}; {size} is category {{cof_category}}"
        yield from _line("Level", filled(risk, result))
    if outcome:
        yield from _line("Action", filled(action_reason(outcome), outcome))


def _doubts(stored: Stored, room: int) -> Iterator[str]:
    """Each cause takes two lines, and the gravest is shown however little room there is."""
    unknown = stored.screening.filter(result="unknown")["mechanism"].to_list()
    causes = group_by_cause(stored.findings)
    most = max(1, (room - 2) // 2)
    for cause in causes[:most]:
        what = f"{cause.count:,} {cause.code}" + (f" in {cause.column}" if cause.column else "")
        first, *rest = wrapped(f"{what}{' (error)' if cause.severity == 'error' else ''}: {cause.message}")
        yield first
        if rest:
            yield shortened(f"    {' '.join(line.strip() for line in rest)}", WIDTH)
    if others := causes[most:]:
        names = ", ".join(dict.fromkeys(cause.column or cause.code for cause in others))
        yield shortened(
            printable(f"  and {sum(cause.count for cause in others):,} more, under Findings: {names}"), WIDTH
        )
    if unknown:
        yield shortened(f"  {counted(len(unknown), 'mechanism')} not screened: {', '.join(unknown)}", WIDTH)
    if not causes and not unknown:
        yield "  None."


def _same(one: object, other: object) -> bool:
    return (
        math.isclose(one, other, rel_tol=1e-9) if isinstance(one, float) and isinstance(other, float) else one == other
    )
