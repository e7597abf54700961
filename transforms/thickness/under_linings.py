"""A sound lining keeps the wall from thinning, so a measured loss puts its credit in doubt."""

import polars as pl

from rbi_core.damage.compare import below
from rbi_core.doubts import SUSPECT, Doubt, raise_doubts
from rbi_core.thickness.last_values import LAST
from transforms.thickness.losses import is_beyond_scatter

LOSS_MM = pl.col("lined_loss_mm")


def losses_under_linings(cmls: pl.DataFrame, components: pl.DataFrame) -> pl.DataFrame:
    """The largest loss of each lined component, between two readings that were both taken since it was lined."""
    is_lined = components["lining"].fill_null("none") != "none"
    ends = cmls.select("component_key", "cml_id", LAST, "^(first|prior)_(date|thickness_mm)$")
    ends = ends.filter(is_lined.gather(ends["component_key"]))
    ends = ends.with_columns(components["lining_date"].gather(ends["component_key"]))
    lined_mm = pl.coalesce(
        pl.when((pl.col(f"{end}_date") >= pl.col("lining_date")).fill_null(True)).then(f"{end}_thickness_mm")
        for end in ("first", "prior")
    )
    return (
        ends.filter(is_beyond_scatter(lined_mm - LAST, lined_mm))
        .select("component_key", lined_cml_id=pl.col("cml_id").cast(pl.String), lined_loss_mm=lined_mm - LAST)
        .sort(-LOSS_MM, "lined_cml_id")
        .unique("component_key", keep="first")
    )


def lining_doubts(components: pl.DataFrame, factors: pl.DataFrame) -> pl.DataFrame:
    """Where that loss is measured, yet the lining's factor takes the place of thinning's, now or at the plan date."""
    rows = components.select("component_key", "lined_cml_id", LOSS_MM).drop_nulls()
    for mechanism in ("thinning", "lining"):
        own = factors.select("component_key", "mechanism", "df", "plan_df").filter(mechanism=mechanism)
        rows = rows.join(own, on="component_key", suffix="_of_lining", maintain_order="left")
    is_credited = pl.any_horizontal(below(pl.col(f"{df}_of_lining"), pl.col(df)) for df in ("df", "plan_df"))
    message = pl.format(
        "The lining lowers the thinning factor, but CML {} has lost {} mm since it was lined. Unless that loss is "
        "from outside, the lining does not protect the wall: inspect it, and until then set lining to none.",
        "lined_cml_id",
        LOSS_MM.round(2),
    )
    return raise_doubts(rows, [Doubt(SUSPECT, "lining", is_credited, message)])
