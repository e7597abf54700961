"""What the budget buys, and all that it leaves out."""

from collections.abc import Iterator
from math import ceil, floor, log10

from duckdb import DuckDBPyConnection

from pipelines.cli.optimise.outcome import Outcome, Point
from pipelines.cli.terminal import counted, printable, table_lines

NAMED = 3
# What each group of components is, and the condition that finds it. The optimiser can choose none of them.
LEFT_OUT = {
    "At or below t_min, so in need of repair and not inspection": "action = 'repair_or_replace'",
    "No area risk, as a tank bottom is ranked by money; see inspection_plan": (
        "plan_risk_m2_per_yr IS NULL AND component_type = 'TANKBOTTOM'"
    ),
    "No area risk, as an input is missing; see component_risk.reason": (
        "plan_risk_m2_per_yr IS NULL AND component_type IS DISTINCT FROM 'TANKBOTTOM'"
    ),
    "An area risk of 0, but past another target by the plan date; see inspection_plan": (
        "plan_risk_m2_per_yr = 0 AND target_date IS NOT NULL"
    ),
}
PLANS = "component_risk LEFT JOIN inspection_plan USING (component_id)"


def summary_lines(connection: DuckDBPyConnection, outcome: Outcome) -> Iterator[str]:
    yield from _purchase(connection, outcome)
    if outcome.options:
        yield ""
        yield "Risk reduction against budget, in m2/yr at the plan date"
        header = ("budget", "spent", "inspections", "reduction", "by ranking", "gap")
        yield from table_lines(header, [_curve_row(point) for point in outcome.curve], figures=4)
    yield ""
    yield from _outside(connection, outcome)
    yield ""


def _purchase(connection: DuckDBPyConnection, outcome: Outcome) -> Iterator[str]:
    asked, chosen = outcome.asked, outcome.chosen
    best = asked.best
    if not outcome.options:
        yield "No inspection would lower any component's area risk, so there is nothing to choose."
        return
    if chosen.is_empty():
        yield f"A budget of {_money(asked.budget)} buys none of the {counted(outcome.options, 'option')}."
        return
    [(fleet_risk,)] = connection.execute("SELECT sum(plan_risk_m2_per_yr) FROM component_risk").fetchall()
    access = f", {_money(float(chosen['access_cost'].sum()))} of it on access" if "access_cost" in chosen else ""
    yield (
        f"Chose {counted(chosen.height, 'inspection')} from {counted(outcome.options, 'option')}, "
        f"spending {_money(best.cost)} of {_money(asked.budget)}{access}."
    )
    yield (
        f"Risk reduction at the plan date: {_risk(best.reduction)} m2/yr, "
        f"{100 * best.reduction / fleet_risk:.3g} % of the fleet's {_risk(fleet_risk)}."
    )
    meaning = "the most that any other choice could add" if best.gap else "no other choice does better"
    yield f"Optimality gap: {_gap(best.gap)} ({meaning})."
    gain = best.reduction - asked.ranking_reduction
    share = f" ({100 * gain / asked.ranking_reduction:,.1f} %)" if asked.ranking_reduction else ""
    yield (
        f"Gain over working down the risk ranking: {_risk(gain)} m2/yr{share}; "
        f"that would buy {_risk(asked.ranking_reduction)}."
    )


def _outside(connection: DuckDBPyConnection, outcome: Outcome) -> Iterator[str]:
    [(required, late, illustrative)] = connection.execute(
        f"""
        SELECT
            count(*) FILTER (code_due_date <= plan_date),
            count(*) FILTER (code_due_date <= (SELECT arg_max(as_of, run_id) FROM runs)),
            (SELECT count(*) > 0 FROM inspection_options WHERE cost_basis = 'illustrative')
        FROM {PLANS}
        """
    ).fetchall()
    yield (
        "Inspections that a code requires are outside this budget, and are never traded away: "
        f"{counted(required, 'component')} due by the plan date, {late:,} of them overdue."
    )
    if illustrative:
        yield "Costs marked illustrative are placeholders. Add inspection_costs.csv to the folder, and run again."
    met = outcome.chosen.filter("meets_targets")["component_id"].to_list()
    groups = {
        "A wall must be verified first, outside this budget, as the risk may be higher": ("attention = 'verify'", {}),
        "Could be held within target by an inspection, but is not by this choice": (
            "action = 'inspect' AND component_id NOT IN (SELECT unnest($met::VARCHAR[]))",
            {"met": met},
        ),
        **{f"Left out. {what}": (condition, {}) for what, condition in LEFT_OUT.items()},
    }
    for what, (condition, parameters) in groups.items():
        query = f"""
            SELECT component_id, count(*) OVER () FROM {PLANS} WHERE {condition}
            ORDER BY plan_risk_m2_per_yr DESC NULLS LAST, component_id LIMIT {NAMED}
        """
        if found := connection.execute(query, parameters).fetchall():
            count = found[0][1]
            names = ", ".join(printable(name) for name, _ in found) + (", ..." if count > NAMED else "")
            yield f"{what}: {counted(count, 'component')} ({names})."


def _curve_row(point: Point) -> tuple[object, ...]:
    best = point.best
    return point.budget, best.cost, point.inspections, best.reduction, point.ranking_reduction, _gap(best.gap)


def _money(amount: float) -> str:
    return f"{amount:,.2f}".removesuffix(".00")


def _risk(value: float) -> str:
    return f"{value:,.0f}" if value >= 1000 else f"{value:.4g}"


def _gap(gap: float) -> str:
    """To two figures, and rounded up: it is a promise."""
    if gap == 0:
        return "0 %"
    decimals = max(0, 1 - floor(log10(100 * gap)))
    return f"{ceil(100 * gap * 10**decimals) / 10**decimals:.{decimals}f} %"
