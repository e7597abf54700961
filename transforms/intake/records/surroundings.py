"""What a sheet may need from outside itself: the settings, and the register once it has been read."""

from dataclasses import dataclass
from typing import Any, Literal

import polars as pl

from transforms.intake.tables import whole
from transforms.registry.ids import match_key
from transforms.registry.inputs.components import COMPONENTS
from transforms.settings.basis import Basis

REGISTER_FACTS = ("component_id", "site", "nominal_thickness_mm")


def register_facts(register_rows: list[pl.DataFrame]) -> dict[str, pl.DataFrame]:
    """The task that gives `Surroundings` its register. The rows need only the REGISTER_FACTS."""
    rows = whole(COMPONENTS, register_rows)
    known = rows.select("site", "nominal_thickness_mm", key=match_key(pl.col("component_id")))
    return {"register": known.unique("key", keep="first", maintain_order=True)}


@dataclass(frozen=True)
class Surroundings:
    """`register` has `key`, `site` and `nominal_thickness_mm`, one row per component."""

    basis: Basis
    register: pl.DataFrame | None = None

    def register_cells(self, ids: pl.Series | None, column: str) -> pl.Series | None:
        """The register's cell for each id."""
        if self.register is None or ids is None:
            return None
        keys = ids.to_frame("id").select(key=match_key(pl.col("id")))
        return keys.join(self.register, on="key", how="left", maintain_order="left")[column]

    def setting(
        self, key: Literal["date_order", "thickness_unit"], ids: pl.Series | None, sites: pl.Series | None
    ) -> Any:
        """The key's value for a sheet about these components or sites. None if their sites differ on it."""
        settings = self.basis.settings
        if not any(key in own.model_fields_set for own in settings.sites.values()):
            return getattr(settings, key)
        if sites is None and ids is not None:
            sites = self.register_cells(ids.drop_nulls().unique(), "site")
            if sites is None:
                return None
        names = ["default"] if sites is None else sites.fill_null("default").unique().to_list()
        values = {getattr(settings.for_site(name), key) for name in names}
        return values.pop() if len(values) == 1 else None
