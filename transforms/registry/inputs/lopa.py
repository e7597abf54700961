"""The HAZOP, LOPA and SIF tables.

Severities, likelihoods and layer types are text here, because rbi.toml can add codes for them.
"""

from rbi_core.safety import VOTINGS
from transforms.registry.model import Column, Table

SEVERITY_MEANINGS = {
    "severity": "Overall severity",
    "severity_people": "Harm to people",
    "severity_asset": "Loss of plant and production",
    "severity_environment": "Harm to the environment",
    "severity_reputation": "Harm to reputation",
}
SEVERITIES = tuple(SEVERITY_MEANINGS)
LIKELIHOOD_SCALE = "`A` (rarest) to `E`, 1 to 5, or one of `hazop.likelihood_codes`"


def _severities(when_blank: str) -> list[Column]:
    scale = "0 (none) to 5 (worst), or one of `hazop.severity_codes`. The largest of the five severities counts"
    return [
        Column(name, "text", f"{meaning}: {scale}", when_blank=when_blank)
        for name, meaning in SEVERITY_MEANINGS.items()
    ]


def _modifier(name: str, meaning: str) -> Column:
    return Column(name, "number", meaning, default=1.0, above=0, at_most=1)


def _share(name: str, meaning: str, default: float | None = None, when_blank: str = "") -> Column:
    return Column(name, "number", meaning, default=default, when_blank=when_blank, at_least=0, at_most=1)


HAZOP = Table(
    "hazop",
    "The HAZOP worksheet: one row per cause of a deviation.",
    (
        Column("hazop_id", "id", "Names the row for a LOPA scenario", when_blank="`<node>/<n>`, the node's nth row"),
        Column("node", "text", "The part of the plant under study", when_blank="the node above"),
        Column(
            "deviation",
            "text",
            "The departure from the design intent",
            when_blank="`guide_word` and `parameter`, else the deviation above in the same node",
        ),
        Column("guide_word", "text", "Such as No, More or Reverse"),
        Column("parameter", "text", "Such as flow or pressure"),
        Column("cause", "text", "What brings the deviation about", aliases=("causes",)),
        Column("consequence", "text", "What it leads to", aliases=("consequences",)),
        Column("safeguards", "text", "What is in place against it", aliases=("safeguard",)),
        *_severities("`unranked`, if all five are blank"),
        Column("likelihood", "text", LIKELIHOOD_SCALE, when_blank="`unranked`", aliases=("probability",)),
        Column("recommendation", "text", "What the team asks for", aliases=("recommendations",)),
    ),
    known_by="deviation",
    record_id="hazop_id",
    keeps_faulty_rows=True,
)

FAILURES = Table(
    "failures",
    "Repair histories: one row per failure of a tagged item, and for the start and end of its observation.",
    (
        Column("tag", "id", "The item, as `cause_tag` names it", required=True),
        Column("date", "date", "The day of the event", required=True),
        Column(
            "event",
            "code",
            "A failure, or the start or end of observation",
            default="failure",
            choices=("failure", "start", "end"),
        ),
        Column("restored_date", "date", "The day it was back in service; not before `date`", when_blank="`date`"),
    ),
    record_id="tag",
    keeps_faulty_rows=True,
)

LOPA = Table(
    "lopa",
    "LOPA scenarios: one row per cause and consequence. Give at most one of frequency, MTTF and component.",
    (
        Column("scenario_id", "id", "Unique in the folder", required=True),
        Column("description", "text", "The cause and its consequence, in words"),
        Column("hazop_id", "id", "The HAZOP row that it comes from"),
        Column("sif_id", "id", "The safety function that guards it. Scenarios that share one are summed"),
        Column("cause_tag", "id", "The item that fails"),
        Column(
            "frequency_per_yr",
            "number",
            "The initiating frequency",
            when_blank="from `mttf_h`, `component_id` or the history of `cause_tag`",
            above=0,
        ),
        Column("mttf_h", "number", "The mean time to failure of the cause", above=0),
        Column("component_id", "id", "The component whose probability of failure is the initiating frequency"),
        *_severities("the HAZOP row's, if all five are blank. One is required"),
        Column("likelihood", "text", f"For fuzzy LOPA only: {LIKELIHOOD_SCALE}", when_blank="the HAZOP row's"),
        Column("target_per_yr", "number", "The tolerable frequency", when_blank="by severity", above=0),
        _modifier("enabling_probability", "The chance of the enabling condition, time at risk included"),
        _modifier("ignition_probability", "The chance that a release ignites"),
        _modifier("occupancy_probability", "The chance that someone is there"),
        _modifier("fatality_probability", "The chance that someone who is there is killed"),
    ),
    known_by="scenario_id",
    record_id="scenario_id",
    keeps_faulty_rows=True,
)

PROTECTION_LAYERS = Table(
    "protection_layers",
    "One row per protection layer of a scenario, other than the scenario's own safety function.",
    (
        Column("scenario_id", "id", "The scenario that it protects", required=True),
        Column("layer_id", "id", "Unique in the scenario", when_blank="the type"),
        Column(
            "layer_type",
            "text",
            "Such as `bpcs`, `alarm`, `relief_valve` or `dike`: a type in `safety/layer_credits` or `lopa.credits`",
            required=True,
        ),
        Column("pfd", "number", "Its probability of failure on demand", when_blank="by type", above=0, at_most=1),
        Column("tags", "text", "The equipment that it relies on, split by `;`"),
        Column("independent", "flag", "It is independent of the cause and of the other layers", default=True),
    ),
    known_by="layer_type",
    record_id="scenario_id",
)

SIF = Table(
    "sif",
    "Safety function designs: one row per subsystem. Give one of `lambda_d_per_h`, `lambda_du_per_h` and `pfd`.",
    (
        Column("sif_id", "id", "The safety instrumented function", required=True),
        Column("subsystem", "id", "Such as sensors, logic solver or valves. Unique in the function", required=True),
        Column("voting", "code", "M out of N channels must work", default="1oo1", choices=tuple(VOTINGS)),
        Column("tags", "text", "The equipment that it relies on, split by `;`"),
        Column("lambda_d_per_h", "number", "One channel's dangerous failure rate", above=0),
        _share("diagnostic_coverage", "The share of `lambda_d_per_h` that diagnostics detect", default=0.0),
        Column("lambda_du_per_h", "number", "One channel's dangerous undetected failure rate", above=0),
        Column("lambda_dd_per_h", "number", "With it, the dangerous detected rate", when_blank="0", at_least=0),
        Column("pfd", "number", "A certified PFDavg for the whole subsystem, in place of rates", above=0, at_most=1),
        Column("proof_test_interval_h", "number", "The time between proof tests. Required with rates", above=0),
        _share("proof_test_coverage", "The share of undetected failures that a proof test finds", default=1.0),
        Column("mission_time_h", "number", "The time to overhaul. Required if that coverage is below 1", above=0),
        _share("beta", "The common-cause share of undetected failures", when_blank="0.1, with a warning if it counts"),
        _share("beta_d", "The common-cause share of detected failures", when_blank="half of `beta`"),
        Column("mttr_h", "number", "The mean time to restore after a detected failure", default=8.0, at_least=0),
        Column("mrt_h", "number", "The mean repair time after a failed proof test", when_blank="`mttr_h`", at_least=0),
    ),
    known_by="subsystem",
    record_id="sif_id",
    keeps_faulty_rows=True,
)

# In the order in which `known_by` is tried: layers also have a `scenario_id`, and scenarios may quote a `deviation`.
LOPA_TABLES: tuple[Table, ...] = (SIF, PROTECTION_LAYERS, LOPA, HAZOP, FAILURES)
