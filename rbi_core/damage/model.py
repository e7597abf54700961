"""The damage factors of a fleet, ready to be asked for at any date and with any planned inspection."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import polars as pl
from numpy.typing import NDArray

from rbi_core.damage import total
from rbi_core.damage.credit import PLANNED_GRADES
from rbi_core.damage.mechanism import FAMILIES, Group
from rbi_core.damage.peaks import find_peak_dates
from rbi_core.damage.terms import Term
from rbi_core.doubts import INCOMPLETE, Doubt, raise_doubts

# Few enough for the working columns to reuse their memory, which is quicker than one pass over millions.
QUERIES_PER_PASS = 150_000
FACTOR_SCHEMA = pl.Schema(
    {
        "component_key": pl.UInt32,
        "mechanism": pl.String,
        "df": pl.Float64,
        "plan_df": pl.Float64,
        "group": pl.String,
        "scheme": pl.String,
        "plan_cml_id": pl.String,
    }
)


@dataclass(frozen=True)
class DamageModel:
    """`components` has a row for each component, sorted by key. `terms` are in the order of the catalogue."""

    components: pl.DataFrame
    terms: tuple[Term, ...]
    screening: dict[str, pl.DataFrame]
    assumed: pl.DataFrame

    def at(self, queries: pl.DataFrame) -> pl.DataFrame:
        """The six parts and `df_total` for each row of `component_key` and `date`. A key may repeat.

        `thinning_grade`, `external_grade` and `cracking_grade` (null, C, B or A) each add an inspection of that
        family. It is done on `planned_date`, or else on the as-of date, and earns nothing before that day.
        """
        starts = range(0, max(queries.height, 1), QUERIES_PER_PASS)
        return pl.concat([self._at(queries.slice(start, QUERIES_PER_PASS)) for start in starts], rechunk=True)

    @cached_property
    def summary(self) -> pl.DataFrame:
        factors = self.at(self.components.select("component_key", date="as_of"))
        thinning = self.factors.filter(mechanism="thinning").select("component_key", thinning_cml_id="plan_cml_id")
        summary = self.components.select("component_key", "mechanisms_unknown").hstack(factors)
        return summary.join(thinning, on="component_key", how="left", maintain_order="left", validate="1:1")

    @cached_property
    def tables(self) -> dict[str, pl.DataFrame]:
        factors = self.factors.drop_nulls(["df", "plan_df"]).select("component_key", "mechanism", "df", "plan_df")
        return {"damage_factors": factors, **self.screening}

    @cached_property
    def doubts(self) -> pl.DataFrame:
        """The defaults that were assumed, and any factor lost to a gap in an owner's table, not in the inputs."""
        sound = self.components.filter("has_inputs").select("component_key")
        lost = self.factors.filter(pl.col("df").is_null()).join(sound, on="component_key", how="semi")
        message = pl.format("no {} damage factor: the constant tables have no row for this component", "mechanism")
        return pl.concat(
            [self.assumed, raise_doubts(lost, [Doubt(INCOMPLETE, "component_id", pl.col("df").is_null(), message)])]
        )

    @cached_property
    def factors(self) -> pl.DataFrame:
        """A row of FACTOR_SCHEMA for each mechanism that applies, or might but for a faulty cell."""
        frames = [
            term.worst_on(pl.col("plan_date")).select(
                "component_key",
                mechanism=pl.lit(term.mechanism),
                df=term.worst_on(pl.col("as_of"))["df"],
                plan_df="df",
                group=pl.lit(term.group),
                scheme="scheme",
                plan_cml_id=pl.when(pl.col("df").is_not_null()).then("wall_cml_id")
                if term.procedure.walls
                else pl.lit(None, pl.String),
            )
            for term in self.terms
        ]
        return pl.concat([FACTOR_SCHEMA.to_frame(), *frames]).sort("component_key", maintain_order=True)

    @cached_property
    def families(self) -> pl.DataFrame:
        """Each family's scheme, and the largest mechanism that no inspection lowers, both at the plan date."""
        group = pl.col("group")
        # The sort is stable, so a tie goes to the mechanism that comes first in the catalogue.
        ranked = self.factors.sort(pl.col("plan_df").round(9), descending=True, nulls_last=True, maintain_order=True)
        wanted = {f"{family}_scheme": (ranked.filter(group == family), "scheme") for family in FAMILIES}
        fixed = ranked.filter(~group.is_in([*FAMILIES, "lining"])).with_columns(part=total.part_of("plan_df").round(9))
        fixed = fixed.sort("part", descending=True, nulls_last=True, maintain_order=True)
        wanted["largest_fixed_mechanism"] = (fixed, "mechanism")
        families = self.components.select("component_key")
        for name, (members, column) in wanted.items():
            first = members.select("component_key", pl.col(column).alias(name)).unique("component_key", keep="first")
            families = families.join(first, on="component_key", how="left", maintain_order="left")
        return families

    @cached_property
    def peak_dates(self) -> pl.DataFrame:
        """`component_key` and `date` of each day, up to the plan date, after which the total falls."""
        return find_peak_dates(self.components, self.terms, self.at)

    def subset(self, keys: pl.Series) -> Self:
        keys = keys.cast(pl.UInt32)

        def kept(frame: pl.DataFrame) -> pl.DataFrame:
            is_keyed = "component_key" in frame.columns
            return frame.filter(pl.col("component_key").is_in(keys.implode())) if is_keyed else frame

        terms = (term.subset(keys) for term in self.terms)
        return replace(
            self,
            components=kept(self.components),
            terms=tuple(term for term in terms if term.rows.height),
            screening={name: kept(table) for name, table in self.screening.items()},
            assumed=kept(self.assumed),
        )

    def _at(self, queries: pl.DataFrame) -> pl.DataFrame:
        positions = self._positions(queries["component_key"])
        traits = self._traits[positions]
        when = {family: self._planned(queries, positions, family) for family in (None, *FAMILIES)}
        groups: dict[Group, NDArray[np.float64]] = {}
        for term, (firsts, counts) in zip(self.terms, self._slots, strict=True):
            asked = np.flatnonzero(counts[positions])
            if not len(asked):
                continue
            owners = positions[asked]
            df = _largest(term, firsts[owners], counts[owners], when.get(term.group, when[None]), asked)
            if term.group in groups:
                df = np.maximum(groups[term.group][asked], df)
            else:
                groups[term.group] = np.full(len(positions), total.value_if_absent(term.group))
            groups[term.group][asked] = df
        factors = traits.hstack([pl.Series(group, df, nan_to_null=True) for group, df in groups.items()])
        parts = total.parts({group: pl.col(group) for group in groups})
        if not traits["in_register"].all():
            parts = [pl.when("in_register").then(part) for part in parts]
        combined = factors.lazy().with_columns(parts).select(*total.PARTS, self._total)
        return combined.collect(engine="in-memory")

    @cached_property
    def _total(self) -> pl.Expr:
        may_be_2008 = (self.components["edition"] == "2008").any()
        return pl.when("has_total").then(total.total_damage_factor(may_be_2008))

    @cached_property
    def _traits(self) -> pl.DataFrame:
        codes = pl.col("thinning_type", "edition").cast(pl.Categorical)
        return self.components.select("in_register", "has_total", codes).rechunk()

    @cached_property
    def _position_of_key(self) -> NDArray[np.int32]:
        keys = self.components["component_key"].to_numpy()
        # The spare last entry answers for every larger key.
        positions = np.full(int(keys.max(initial=0)) + 2, -1, dtype=np.int32)
        positions[keys] = np.arange(len(keys))
        return positions

    @cached_property
    def _slots(self) -> list[tuple[NDArray[np.intp], NDArray[np.intp]]]:
        """For each term, the first row that it holds for each component, and how many."""
        owners = (self._positions(term.rows["component_key"]) for term in self.terms)
        counts = (np.bincount(each, minlength=self.components.height) for each in owners)
        return [(np.cumsum(each) - each, each) for each in counts]

    def _positions(self, keys: pl.Series) -> NDArray[np.int32]:
        positions: NDArray[np.int32] = self._position_of_key.take(keys.cast(pl.UInt32).to_numpy(), mode="clip")
        if (positions < 0).any():
            raise KeyError("A query names a component that is not in this damage model.")
        return positions

    def _planned(self, queries: pl.DataFrame, positions: NDArray[np.int32], family: str | None) -> pl.DataFrame:
        """The query columns that the terms of a family see."""
        grade = f"{family}_grade"
        if grade not in queries.columns:
            dates = queries["date"]
            nothing = pl.Series("planned", np.zeros(len(dates), dtype=np.uint8))
            return pl.DataFrame([dates, nothing, dates.alias("planned_date")])
        as_of = self.components["as_of"].gather(positions)
        done = queries["planned_date"].cast(pl.Date).fill_null(as_of) if "planned_date" in queries.columns else as_of
        letter = pl.col(grade).cast(pl.String)
        number = pl.sum_horizontal(
            letter.eq_missing(each).cast(pl.UInt8) * place for place, each in enumerate(PLANNED_GRADES) if each
        )
        planned = pl.when(pl.col("date") >= done).then(number).otherwise(0).cast(pl.UInt8)
        return queries.select("date", planned=planned, planned_date=done)


def _largest(
    term: Term, firsts: NDArray[np.intp], counts: NDArray[np.intp], when: pl.DataFrame, asked: NDArray[np.intp]
) -> NDArray[np.float64]:
    """For each query that is `asked`, the largest factor of its component's rows; NaN if one of them has none."""
    starts = np.cumsum(counts) - counts
    query_of_row = np.repeat(np.arange(len(counts)), counts)
    rows = term.parameters[(firsts - starts)[query_of_row] + np.arange(len(query_of_row))]
    if term.procedure.dated:
        rows = term.dated(rows.hstack(when[asked[query_of_row]])).select("df").collect(engine="in-memory")
    return np.maximum.reduceat(rows["df"].to_numpy(), starts)
