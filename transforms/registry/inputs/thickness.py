"""Thickness readings, and the renumbering of their locations."""

import polars as pl

from rbi_core.units import ABSOLUTE_ZERO_C
from transforms.registry.model import Column, Table

THICKNESS = Table(
    "thickness",
    "One row per reading. These files alone are enough for rates and lives.",
    (
        Column("component_id", "id", "The component. Equipment and part columns give `equipment/part`", required=True),
        Column("cml_id", "id", "The condition monitoring location. 001 and 1 are the same", default="1"),
        Column("date", "date", "The day of the reading", required=True),
        Column("thickness_mm", "number", "The measured wall", required=True, above=0),
        Column("point", "text", "Tells apart several readings of one CML on one date"),
        Column(
            "nominal_thickness_mm",
            "number",
            "This CML's wall as built; the latest given applies",
            when_blank="the component's",
            above=0,
            at_most=1000,
        ),
        Column(
            "t_min_mm",
            "number",
            "This CML's least wall allowed; the latest given applies",
            when_blank="the component's",
            above=0,
            at_most=1000,
        ),
        Column(
            "status",
            "code",
            "`renewed` starts a new series, `verified` is used however odd, and `excluded` is not used",
            choices=("renewed", "verified", "excluded"),
        ),
        Column(
            "metal_temperature_when_read_c",
            "number",
            "Above 20 C, the reading is reduced by about 1 % for each 55 K. Leave it blank if the gauge compensates",
            when_blank="the reading stands",
            above=ABSOLUTE_ZERO_C,
            at_most=1000,
        ),
    ),
    bulk=True,
    # What a thickness that cannot be read seems to be.
    carried={"legible_mm": pl.Float64()},
)

CML_ALIASES = Table(
    "cml_aliases",
    "One row per CML that was renumbered. A reading is renamed once, so ids can swap.",
    (
        Column("component_id", "id", "The component", required=True),
        Column("old_cml_id", "id", "The id in the older files", required=True),
        Column("cml_id", "id", "The id now", required=True),
        Column("before", "date", "Rename only readings dated before this day", when_blank="all readings"),
    ),
    known_by="old_cml_id",
)
