"""The steps to one component's damage factors, on each day that matters."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

import polars as pl

from rbi_core.damage.credit import PLANNED_GRADES
from rbi_core.damage.model import DamageModel
from rbi_core.damage.terms import Term
from rbi_core.workings import Row, Step, Working, figure, verbatim

# Each part of the total, and the groups of mechanisms behind it.
PARTS = {
    "df_thinning": ("Thinning", ("thinning", "lining")),
    "df_external": ("External damage", ("external",)),
    "df_cracking": ("Cracking", ("cracking",)),
    "df_htha": ("High-temperature hydrogen attack", ("htha",)),
    "df_brittle": ("Brittle fracture", ("brittle", "temper", "embrittlement")),
    "df_fatigue": ("Piping fatigue", ("fatigue",)),
}
Factors = Sequence[tuple[Term, float | None]]


@dataclass(frozen=True)
class Evaluation:
    """A day on which to work the factors out. `grades` are those of an inspection on `planned_date`, by family."""

    name: str
    day: date
    grades: Mapping[str, str] = field(default_factory=dict)
    planned_date: date | None = None
    folded_as: str = ""

    def planned(self, term: Term) -> tuple[int, date | None]:
        return PLANNED_GRADES.index(self.grades.get(term.group)), self.planned_date


def damage_workings(model: DamageModel, evaluations: Sequence[Evaluation]) -> list[list[Working]]:
    """For a model of one component: for each evaluation, its mechanisms and then their total. No step comes twice."""
    rows = [[term.worst_on(pl.lit(each.day), *each.planned(term)) for term in model.terms] for each in evaluations]
    factors = [[(term, row["df"].item()) for term, row in zip(model.terms, each, strict=True)] for each in rows]
    leading = {term.mechanism for each in factors for term, df in each if _leads(term, df, each)}
    shown: set[tuple[str, str | None]] = set()
    workings = []
    for evaluation, own_rows, own_factors in zip(evaluations, rows, factors, strict=True):
        own = []
        for term, row in zip(model.terms, own_rows, strict=True):
            if evaluation.grades and term.group not in evaluation.grades:
                continue
            wall = (term.mechanism, row["wall_cml_id"].item() if term.procedure.walls else None)
            steps = [
                each.step
                for each in (*(() if wall in shown else term.procedure.fixed), *term.procedure.dated)
                if each.label
            ]
            if wall[1] is not None:
                steps.insert(0, _wall_step(term, evaluation))
            if not evaluation.folded_as:
                shown.add(wall)
            lesser = "" if term.mechanism in leading else "mechanisms that a larger one outweighs"
            if steps:
                own.append(
                    Working(f"{term.title} {evaluation.name}, {{date}}", row, steps, evaluation.folded_as or lesser)
                )
        workings.append([*own, _total(model, evaluation, own_factors)])
    return workings


def _leads(term: Term, df: float | None, factors: Factors) -> bool:
    return df is None or all(df >= (other or 0) for rival, other in factors if rival.group == term.group)


def _wall_step(term: Term, evaluation: Evaluation) -> Step:
    walls = term.on(pl.lit(evaluation.day), *evaluation.planned(term))
    walls = walls.sort("df", descending=True, maintain_order=True).select("wall_cml_id", "df")
    rivals = ", ".join(f"{figure(df)} at CML {verbatim(str(cml_id))}" for cml_id, df in walls.head(4).rows())
    wall = "{thickness_mm} mm on {thickness_date}"
    return Step("wall_cml_id", "CML with the largest factor", "", f"{wall}; {rivals}" if walls.height > 1 else wall)


def _total(model: DamageModel, evaluation: Evaluation, factors: Factors) -> Working:
    query = model.components.with_columns(
        *(pl.lit(grade).alias(f"{family}_grade") for family, grade in evaluation.grades.items()),
        date=pl.lit(evaluation.day),
        planned_date=pl.lit(evaluation.planned_date, pl.Date),
    )
    rows = query.hstack(model.at(query))
    steps = []
    for part, (label, groups) in PARTS.items():
        if own := [(term, df) for term, df in factors if term.group in groups]:
            steps.append(Step(part, label, "", _part_in_words(part, own)))
    total = Step("df_total", "Total", "", _total_in_words(rows.row(0, named=True), [step.column for step in steps]))
    return Working(f"Total damage factor {evaluation.name}, {{date}}", rows, [*steps, total], evaluation.folded_as)


def _part_in_words(part: str, factors: Factors) -> str:
    names, values = ", ".join(term.mechanism for term, _ in factors), [figure(df) for _, df in factors]
    if part == "df_brittle":
        counted = [(term.group, figure(df if df is None or df > 1 else 0.0)) for term, df in factors]
        added = " + ".join(df for group, df in counted if group != "embrittlement") or "0"
        others = ", ".join(df for group, df in counted if group == "embrittlement")
        return f"{f'max({added}, {others})' if others else added}; {names}, each counted only above 1"
    if len(factors) == 1:
        return f"{values[0]}; {names}"
    return f"{'min' if part == 'df_thinning' else 'max'}({', '.join(values)}); {names}"


def _total_in_words(row: Row, parts: Sequence[str]) -> str:
    is_2008 = row["edition"] == "2008"
    terms = {part: "0" if is_2008 and row[part] is not None and row[part] <= 1 else f"{{{part}}}" for part in parts}
    notes = ["the 2008 edition counts a part only above 1"] if is_2008 else []
    if row["thinning_type"] == "local" and "df_external" in terms:
        terms["df_thinning"] = f"max({terms['df_thinning']}, {terms.pop('df_external')})"
        notes.append("local thinning and external damage do not add")
    added = " + ".join(terms.values())
    return "; ".join([f"max(1, {added})" if is_2008 else added, *notes])
