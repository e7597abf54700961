"""The state of each CML and each component."""

from transforms.registry.model import ANY_NUMBER, COMPONENT_ID, NOT_NEGATIVE, STATUSES, Field, Output
from transforms.registry.outputs.consequence import CONSEQUENCE_FIELDS
from transforms.registry.outputs.damage import DAMAGE_FIELDS
from transforms.registry.outputs.planning import RISK_FIELDS
from transforms.registry.outputs.records import CML_ID

CML_STATUS = Output(
    "cml_status",
    "One row per CML with a usable reading: its corrosion rates, remaining life and code due date.",
    (
        COMPONENT_ID,
        CML_ID,
        Field("last_date", "DATE", "The day of the latest usable reading"),
        Field("last_thickness_mm", "DOUBLE", "The thinnest point on that day", NOT_NEGATIVE),
        Field("t_min_mm", "DOUBLE", "The least wall allowed", NOT_NEGATIVE),
        Field(
            "long_term_rate_mm_yr",
            "DOUBLE",
            "From the first value of the series to the last; negative for growth",
            ANY_NUMBER,
        ),
        Field(
            "short_term_rate_mm_yr",
            "DOUBLE",
            "From the latest value at least 182 days before the last, to the last",
            ANY_NUMBER,
        ),
        Field(
            "regression_rate_mm_yr",
            "DOUBLE",
            "Least-squares loss rate of three or more values. It does not govern",
            ANY_NUMBER,
        ),
        Field("regression_error_mm_yr", "DOUBLE", "The standard error of the regression rate", NOT_NEGATIVE),
        Field("rate_mm_yr", "DOUBLE", "The governing rate", NOT_NEGATIVE),
        Field(
            "rate_basis",
            "VARCHAR",
            "`long_term`, `short_term`, `carried`, `nominal`, `estimated` or `minimum`",
            choices=("long_term", "short_term", "carried", "nominal", "estimated", "minimum"),
        ),
        Field("remaining_life_yr", "DOUBLE", "Years from the last reading until the wall reaches t_min", NOT_NEGATIVE),
        Field("retirement_date", "DATE", "The day the wall reaches t_min, at most 500 years on"),
        Field("code_due_date", "DATE", "The next reading that API 510, 570 or 653 asks for"),
        Field("mrt_mm", "DOUBLE", "Tank bottoms: the thickness left on the code due date", NOT_NEGATIVE),
        Field("surveys", "INTEGER", "The dates with a usable reading since the latest renewal", NOT_NEGATIVE),
        Field("missed", "BOOLEAN", "It was last read over 182 days before its component's latest usable reading"),
    ),
    key=("component_id", "cml_id"),
)

COMPONENT_RISK = Output(
    "component_risk",
    "One row per component: its wall, damage factors, consequence and risk, at the as-of date and the plan date.",
    (
        COMPONENT_ID,
        Field("equipment_id", "VARCHAR", "The vessel, line or tank that it is part of"),
        Field("unit", "VARCHAR", "The process unit"),
        Field("site", "VARCHAR", "The site"),
        Field("component_type", "VARCHAR", "The API 581 component type"),
        Field("status", "VARCHAR", "`assessed`, or `incomplete` if an input is missing or faulty", choices=STATUSES),
        Field("reason", "VARCHAR", "What an incomplete component lacks"),
        Field("rows_set_aside", "INTEGER", "Its findings of severity `error`", NOT_NEGATIVE),
        Field("governing_cml_id", "VARCHAR", "The CML that retires first; null without a reading"),
        Field("thickness_date", "DATE", "The day of the governing reading, or the in-service date without one"),
        Field(
            "thickness_mm",
            "DOUBLE",
            "The governing CML's last value, or the nominal thickness without one",
            NOT_NEGATIVE,
        ),
        Field("t_min_mm", "DOUBLE", "The least wall allowed at the governing CML", NOT_NEGATIVE),
        Field("rate_mm_yr", "DOUBLE", "The governing CML's corrosion rate", NOT_NEGATIVE),
        Field(
            "remaining_life_yr", "DOUBLE", "Years from the governing reading until the wall reaches t_min", NOT_NEGATIVE
        ),
        Field("thinning_cml_id", "VARCHAR", "The CML with the largest thinning factor at the plan date"),
        Field("fms", "DOUBLE", "The management systems factor", NOT_NEGATIVE),
        Field("plan_date", "DATE", "The as-of date plus the site's `plan_years`"),
        *DAMAGE_FIELDS,
        *CONSEQUENCE_FIELDS,
        *RISK_FIELDS,
        Field(
            "attention",
            "VARCHAR",
            "What `risk_level` does not show. The first that applies of `repair`, `verify` (a wall is in doubt), "
            "`incomplete`, `overdue` and `unscreened` (a mechanism is unknown); else null",
            choices=("repair", "verify", "incomplete", "overdue", "unscreened"),
        ),
        Field("cmls_to_verify", "VARCHAR", "The CMLs that have a `verify_wall` finding, separated by commas"),
    ),
    key=("component_id",),
)
