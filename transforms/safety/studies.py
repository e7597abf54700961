"""The tasks of the studies, which take the measured state of the components that they name."""

from datetime import date

import polars as pl

from rbi_core.constants import Constants
from rbi_core.damage import DamageModel, assess_damage
from rbi_core.links import ComponentLinks
from transforms.fleet.keys import with_component_ids
from transforms.intake.tables import Validated
from transforms.registry.ids import match_key
from transforms.risk.shard import Shard
from transforms.settings.basis import DatedBasis

Pieces = dict[str, list[pl.DataFrame]]


def linked_rows(tables: dict[str, pl.DataFrame], scenarios: list[pl.DataFrame], as_of: date) -> dict[str, pl.DataFrame]:
    """What the damage model needs of those components of a shard that a scenario names."""
    shard = Shard(**tables)
    named = pl.Series([], dtype=pl.String)
    for rows in scenarios:
        named = pl.concat([named, rows.select(match_key(pl.col("component_id"))).to_series().alias("")])
    components = shard.components_on(as_of).filter(pl.col("match").is_in(named.implode()))
    inspections = shard.credited.join(components, on="component_key", how="semi", maintain_order="left")
    return {
        "linked_components": components.drop("component_key"),
        "linked_inspections": with_component_ids(inspections, shard.components),
    }


def study_lopa(inputs: Pieces, fleet: Pieces, basis: DatedBasis) -> dict[str, pl.DataFrame]:
    """`fleet` has each shard's `links` and `peak_dates`, and its `linked_rows`."""
    from transforms.safety.lopa.assemble import assess_lopa  # Most folders need not pay for importing scipy.

    frames = {name: pl.concat(pieces, how="vertical_relaxed") for name, pieces in fleet.items()}
    model = _LinkedDamage(frames["linked_components"], frames["linked_inspections"], basis.constants)
    links = ComponentLinks(frames["links"], model.pof_at, frames["peak_dates"])
    return assess_lopa(Validated.of(inputs), links, basis).stored()


def study_fire(inputs: Pieces, links: list[pl.DataFrame], basis: DatedBasis) -> dict[str, pl.DataFrame]:
    """The study reads only the ids of the register, and looks at no later date."""
    from transforms.safety.fire.assembly import assess_fire

    return assess_fire(Validated.of(inputs), pl.concat(links), basis).stored()


class _LinkedDamage:
    def __init__(self, components: pl.DataFrame, inspections: pl.DataFrame, constants: Constants) -> None:
        self.components = components.sort("match").with_row_index("component_key")
        self.frequencies = self.components.select(
            "component_id", "component_key", pof_per_df=pl.col("gff_per_yr") * pl.col("fms")
        )
        keys = self.frequencies.drop("pof_per_df")
        self.inspections = inspections.join(keys, on="component_id", maintain_order="left").drop("component_id")
        self.constants = constants
        self.model: DamageModel | None = None

    def pof_at(self, queries: pl.DataFrame) -> pl.Series:
        """A bisection asks about the same few components many times, so their model is kept."""
        rows = queries.select("component_id", "date").join(
            self.frequencies, "component_id", "left", maintain_order="left"
        )
        rows = rows.with_row_index("place").drop_nulls(["component_key", "date"])
        pof = pl.repeat(None, queries.height, dtype=pl.Float64, eager=True).alias("pof_per_yr")
        if rows.is_empty():
            return pof
        self.model = self.model or assess_damage(self.components, self.inspections, self.constants)
        factors = self.model.at(rows.select("component_key", "date"))
        return pof.scatter(rows["place"], factors["df_total"] * rows["pof_per_df"])
