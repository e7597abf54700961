"""The component frame: the register with its site's settings, its geometry and its steel."""

import polars as pl

from rbi_core.constants import Constants
from rbi_core.damage.co2 import with_co2_rate
from rbi_core.damage.service import COLDEST_ABOVE_HOTTEST
from rbi_core.doubts import BAD, INCOMPLETE, MISSING, Doubt, is_blank, or_default, raise_doubts
from rbi_core.kinds import IS_TANK
from rbi_core.steel import FILLED, STRENGTH_DOUBTS, UNKNOWN_METAL, with_strengths
from rbi_core.thickness.required import REQUIRED_THICKNESS_DOUBTS, with_required_thickness, with_vacuum_rule
from transforms.fleet.cells_at_odds import cells_at_odds
from transforms.fleet.filling import with_faults
from transforms.fleet.management import site_fms
from transforms.fleet.suspect_cells import BLIND_SPOTS, SUSPECT_CELLS
from transforms.settings.basis import Basis
from transforms.settings.model import MANAGEMENT_KEYS, AssessmentSettings

SETTING_TYPES: dict[str, pl.DataType] = {
    "edition": pl.String(),
    "strict_credit": pl.Boolean(),
    "environmental_sensitivity": pl.String(),
    "soil_type": pl.String(),
    "financial_category_bounds": pl.List(pl.Float64),
}
INSIDE, OUTSIDE, NOMINAL = pl.col("inside_diameter_mm"), pl.col("outside_diameter_mm"), pl.col("nominal_thickness_mm")
LATEST_START_YEAR = 2125

# Cells that are possible alone, but not beside another cell of their row.
CONTRADICTIONS = (
    COLDEST_ABOVE_HOTTEST,
    Doubt(
        BAD,
        "in_service_date",
        pl.col("in_service_date").dt.year() > LATEST_START_YEAR,
        "It is far in the future, like the 9999-12-31 that some systems write for no date. Give the real one.",
    ),
    Doubt(
        BAD,
        "outside_diameter_mm",
        (OUTSIDE <= 2 * NOMINAL) | (OUTSIDE < INSIDE),
        "The outside diameter is less than the bore, or than two walls. Check the diameters, the wall and their units.",
    ),
    Doubt(
        BAD,
        "yield_strength_mpa",
        pl.col("yield_strength_mpa") > pl.col("tensile_strength_mpa"),
        "The yield strength is above the tensile strength. Check whether they are swapped, and their units.",
    ),
    Doubt(
        BAD,
        "cladding_thickness_mm",
        pl.col("cladding_thickness_mm") >= NOMINAL,
        "The cladding is as thick as the nominal wall, which includes it. Check both, and their units.",
    ),
)

LACKS = (
    Doubt(
        MISSING,
        "inside_diameter_mm",
        pl.col("in_register") & is_blank("inside_diameter_mm") & is_blank("outside_diameter_mm"),
        "Both diameters are blank. Give inside_diameter_mm or outside_diameter_mm.",
    ),
    *(
        Doubt(MISSING, name, ~IS_TANK & is_blank(name), f"{name} is blank, and only a tank can do without. Fill it in.")
        for name in ("stored_phase", "operating_pressure_kpag", "component_mass_kg")
    ),
    *(
        Doubt(
            INCOMPLETE,
            name,
            is_blank(name) & (pl.col("edition") == "2016") & pl.col("kind").ne_missing("tank_bottom"),
            f"no {name}",
        )
        for name in FILLED
    ),
)


def prepare_components(
    shard: pl.DataFrame, sites: pl.DataFrame, constants: Constants
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The frame and its doubts. `sites` are the `site_settings`."""
    components = with_types(_with_settings(shard, sites), constants)
    contradictions = raise_doubts(components, CONTRADICTIONS)
    components = _without_cells(components, contradictions).with_columns(
        or_default("inside_diameter_mm", OUTSIDE - 2 * NOMINAL), or_default("outside_diameter_mm", INSIDE + 2 * NOMINAL)
    )
    components = with_vacuum_rule(with_required_thickness(with_strengths(components, constants)))
    components, co2_doubts = with_co2_rate(components, constants)
    suspect = (*SUSPECT_CELLS, *cells_at_odds(constants))
    doubts = raise_doubts(
        components, (*LACKS, *STRENGTH_DOUBTS, UNKNOWN_METAL, *REQUIRED_THICKNESS_DOUBTS, *suspect, *BLIND_SPOTS)
    )
    return components, pl.concat([contradictions, doubts, co2_doubts])


def with_types(components: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    types = constants.table("failure_frequencies").select(
        "component_type", "kind", gff_per_yr=pl.sum_horizontal("^.*_per_yr$")
    )
    return components.join(types, on="component_type", how="left", maintain_order="left")


def site_settings(fleet_sites: pl.Series, audit_rows: pl.DataFrame, basis: Basis) -> tuple[pl.DataFrame, pl.DataFrame]:
    """A row for each site, and the findings of the management audit. A faulty row still shows that a site had one."""
    sites = fleet_sites.drop_nulls().unique().sort().to_list()
    fms, findings = site_fms(audit_rows, [*sites, *([] if sites else ["default"])], basis)
    keys = [name for name in AssessmentSettings.model_fields if name not in MANAGEMENT_KEYS]
    # A component whose site is in doubt takes the top-level keys, and the worst site's management.
    chosen = [*(basis.settings.for_site(site) for site in sites), basis.settings]
    settings = pl.DataFrame(
        [
            pl.Series("site", [*sites, None], pl.String),
            pl.Series("fms", [*(fms[site] for site in sites), max(fms.values())], pl.Float64),
            *(
                pl.Series(k, [getattr(s, k) for s in chosen], SETTING_TYPES.get(k, pl.Float64()), strict=False)
                for k in keys
            ),
        ]
    )
    return settings, findings


def _with_settings(shard: pl.DataFrame, sites: pl.DataFrame) -> pl.DataFrame:
    both = [name for name in sites.columns if name != "site" and name in shard.columns]
    joined = shard.join(sites, on="site", how="left", maintain_order="left", nulls_equal=True, suffix="_of_site")
    joined = joined.with_columns(or_default(name, pl.col(f"{name}_of_site")) for name in both)
    return joined.drop(f"{name}_of_site" for name in both)


def _without_cells(components: pl.DataFrame, doubts: pl.DataFrame) -> pl.DataFrame:
    named = doubts.group_by("column").agg("component_key").iter_rows()
    return with_faults(components, {column: pl.col("component_key").is_in(keys) for column, keys in named})
