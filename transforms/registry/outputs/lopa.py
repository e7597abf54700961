"""HAZOP, LOPA and SIL results."""

from rbi_core.safety.limits import LOWEST_PFD
from transforms.registry.model import FRACTION, FUZZY_SCALE, NOT_NEGATIVE, STATUSES, Bounds, Field, Output

SILS = tuple(LOWEST_PFD)
STATUS = Field("status", "VARCHAR", "`assessed` or `incomplete`", choices=STATUSES)
REASON = Field("reason", "VARCHAR", "Why a result is missing: the column, tag, component or scenario at fault")
SCENARIO_ID = Field("scenario_id", "VARCHAR", "The scenario, as the `lopa` table spells it")
SIF_ID = Field("sif_id", "VARCHAR", "The safety instrumented function")
REQUIRED_PFD = Field(
    "required_pfd", "DOUBLE", "The highest PFDavg that meets the targets of the whole group", NOT_NEGATIVE
)
REQUIRED_SIL = Field("required_sil", "VARCHAR", "Its band: `none`, `sil_0` to `sil_4`, or `beyond_sil_4`", choices=SILS)
INSUFFICIENT_DATE = Field(
    "insufficient_date", "DATE", "The first day, up to the plan date, on which the group's protection falls short"
)
FROM_MEMORY = Field(
    "from_memory", "VARCHAR", "`pfd_avg`, if it rests on the unchecked rule for a proof-test coverage below 1"
)

HAZOP_RISK = Output(
    "hazop_risk",
    "One row per HAZOP id, ranked on the risk matrix.",
    (
        Field("hazop_id", "VARCHAR", "As given, else the node and the row's number in it"),
        Field("node", "VARCHAR", "The part of the plant under study"),
        Field("deviation", "VARCHAR", "The departure from the design intent"),
        Field("cause", "VARCHAR", "What brings it about"),
        Field("consequence", "VARCHAR", "What it leads to"),
        Field("safeguards", "VARCHAR", "What is in place against it"),
        Field("recommendation", "VARCHAR", "What the team asks for"),
        Field(
            "status",
            "VARCHAR",
            "`assessed`, `incomplete`, or `unranked` with a blank severity or likelihood",
            choices=(*STATUSES, "unranked"),
        ),
        REASON,
        Field("severity", "DOUBLE", "The largest severity given, 0 to 5", Bounds(0, 5)),
        Field("likelihood", "DOUBLE", "1 (A, the rarest) to 5 (E)", Bounds(1, 5)),
        Field("risk_level", "VARCHAR", "`low`, `medium` or `high`", choices=("low", "medium", "high")),
        Field("needs_lopa", "BOOLEAN", "The level is at least `hazop.lopa_from`"),
        Field("scenario_count", "INTEGER", "The LOPA scenarios that name this row", NOT_NEGATIVE),
    ),
    key=("hazop_id",),
)

FAILURE_RATES = Output(
    "failure_rates",
    "One row per tag with a repair history.",
    (
        Field("tag", "VARCHAR", "The item"),
        STATUS,
        REASON,
        Field("failures", "INTEGER", "The failures within the observation", NOT_NEGATIVE),
        Field("exposure_h", "DOUBLE", "The time observed, less the time under repair", NOT_NEGATIVE),
        Field("mttf_h", "DOUBLE", "The mean time to failure; null with no failure", NOT_NEGATIVE),
        Field("mean_rate_per_yr", "DOUBLE", "Failures per 8,760 hours of exposure; null with no failure", NOT_NEGATIVE),
        Field("upper_rate_per_yr", "DOUBLE", "The chi-square upper bound, at `lopa.confidence`", NOT_NEGATIVE),
        Field("rate_per_yr", "DOUBLE", "The rate that scenarios use", NOT_NEGATIVE),
    ),
    key=("tag",),
)

FUZZY_FIELDS = (
    Field("fuzzy_severity_risk", "DOUBLE", "Advisory: mitigated frequency and severity together, 0 to 1", FUZZY_SCALE),
    Field("fuzzy_sil_index", "DOUBLE", "Advisory: the SIL plus one, from that and the likelihood", FUZZY_SCALE),
    Field("fuzzy_sil", "VARCHAR", "Advisory: the SIL nearest to that index"),
    Field("fuzzy_economic_index", "DOUBLE", "Advisory: the four kinds of severity together, 0 to 4", FUZZY_SCALE),
    Field("fuzzy_risk", "DOUBLE", "Advisory: the two indices together, 0 to 1", FUZZY_SCALE),
    Field("fuzzy_risk_level", "VARCHAR", "Advisory: `low`, `medium`, `high` or `massive`"),
    Field("fuzzy_clamped", "BOOLEAN", "An input lay outside its fuzzy model's range, and was held to it"),
    Field("advised_sil", "VARCHAR", "The higher of `required_sil` and `fuzzy_sil`", choices=SILS),
)

LOPA_RESULTS = Output(
    "lopa_results",
    "One row per scenario. Those that share a safety function are a group, and all show the group's requirement.",
    (
        SCENARIO_ID,
        Field("description", "VARCHAR", "The cause and its consequence"),
        Field("hazop_id", "VARCHAR", "The HAZOP row that it comes from"),
        SIF_ID,
        Field("component_id", "VARCHAR", "The component whose POF is the initiating frequency"),
        STATUS,
        REASON,
        Field("severity", "DOUBLE", "The largest severity, 0 to 5", Bounds(0, 5)),
        Field("target_per_yr", "DOUBLE", "The tolerable frequency", NOT_NEGATIVE),
        Field(
            "frequency_basis",
            "VARCHAR",
            "`given`, `mttf`, `history` or `component`",
            choices=("given", "mttf", "history", "component"),
        ),
        Field("initiating_per_yr", "DOUBLE", "The frequency of the cause, at the as-of date", NOT_NEGATIVE),
        Field("layers_pfd", "DOUBLE", "The product of the credited PFDs", FRACTION),
        Field(
            "mitigated_per_yr",
            "DOUBLE",
            "The frequency after modifiers and layers, before the safety function",
            NOT_NEGATIVE,
        ),
        Field("own_rrf", "DOUBLE", "The risk reduction factor that this scenario alone needs", NOT_NEGATIVE),
        Field("required_rrf", "DOUBLE", "The sum of `own_rrf` over the group. Do not sum it again", NOT_NEGATIVE),
        REQUIRED_PFD,
        REQUIRED_SIL,
        Field("sufficient", "BOOLEAN", "With its safety function, if any, the group meets its targets today"),
        INSUFFICIENT_DATE,
        Field(
            "plan_initiating_per_yr",
            "DOUBLE",
            "The frequency of the cause at the plan date, with no inspection",
            NOT_NEGATIVE,
        ),
        Field("plan_required_pfd", "DOUBLE", "The required PFD at the plan date", NOT_NEGATIVE),
        Field("plan_required_sil", "VARCHAR", "The required SIL at the plan date", choices=SILS),
        *FUZZY_FIELDS,
        Field("from_memory", "VARCHAR", "`pfd_avg`, if `sufficient` and its date rest on an unchecked rule for that"),
    ),
    key=("scenario_id",),
)

LOPA_LAYERS = Output(
    "lopa_layers",
    "One row per protection layer that was not set aside.",
    (
        SCENARIO_ID,
        Field("layer_id", "VARCHAR", "The layer"),
        Field("layer_type", "VARCHAR", "Its type"),
        Field("claimed_pfd", "DOUBLE", "The PFD given, else the type's default", FRACTION),
        Field("credited_pfd", "DOUBLE", "The PFD used: 1 is no credit. Null if the scenario is faulty", FRACTION),
    ),
    key=("scenario_id", "layer_id"),
)

SIF_VERIFICATION = Output(
    "sif_verification",
    "One row per safety function that is designed in `sif` or named in `lopa`.",
    (
        SIF_ID,
        Field(
            "verdict",
            "VARCHAR",
            "`incomplete`, `no_design`, `no_requirement`, `not_independent`, `pass` or `fail`",
            choices=("incomplete", "no_design", "no_requirement", "not_independent", "pass", "fail"),
        ),
        Field("reason", "VARCHAR", "Why the verdict is neither `pass` nor `fail`"),
        Field(
            "pfd_avg", "DOUBLE", "The average probability of failure on demand: the sum over its subsystems", FRACTION
        ),
        Field("achieved_rrf", "DOUBLE", "1 / `pfd_avg`", Bounds(1)),
        Field("achieved_sil", "VARCHAR", "The band of `pfd_avg` alone, up to `sil_4`", choices=SILS[:-1]),
        REQUIRED_PFD,
        REQUIRED_SIL,
        Field(
            "demand_per_yr",
            "DOUBLE",
            "How often its scenarios call on it, after control loops and alarms",
            NOT_NEGATIVE,
        ),
        Field(
            "max_proof_test_interval_h",
            "INTEGER",
            "The longest common interval that passes today, up to 87,600",
            Bounds(1, 87_600),
        ),
        INSUFFICIENT_DATE,
        FROM_MEMORY,
    ),
    key=("sif_id",),
)

SIF_SUBSYSTEMS = Output(
    "sif_subsystems",
    "One row per subsystem of a safety function that was not set aside.",
    (
        SIF_ID,
        Field("subsystem", "VARCHAR", "The subsystem"),
        Field("voting", "VARCHAR", "M out of N channels must work"),
        Field("pfd_avg", "DOUBLE", "Its average probability of failure on demand", FRACTION),
        FROM_MEMORY,
    ),
    key=("sif_id", "subsystem"),
)

LOPA_OUTPUTS: tuple[Output, ...] = (
    HAZOP_RISK,
    FAILURE_RATES,
    LOPA_RESULTS,
    LOPA_LAYERS,
    SIF_VERIFICATION,
    SIF_SUBSYSTEMS,
)
