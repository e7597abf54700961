"""Columns for hydrogen attack, brittle fracture, embrittlement and piping fatigue."""

from transforms.registry.inputs.damage.service import MEANS_NONE, UNSCREENED, assumed, percentage, temperature
from transforms.registry.model import Column

NO_SIGN = "fatigue is `unknown`, unless another column shows it"

TOUGHNESS = (
    percentage("h2_mol_pct", "Hydrogen in the gas; 0 if there is none", f"100 if the fluid is H2; else {UNSCREENED}"),
    temperature("htha_limit_c", "Low alloy: the API 941 limit for this steel and hydrogen pressure", UNSCREENED),
    temperature(
        "mdmt_c", "The minimum design metal temperature", "brittle fracture applies at any `min_temperature_c`"
    ),
    Column(
        "impact_curve", "code", "The ASME impact-test exemption curve", when_blank=assumed("`A`"), choices=(*"ABCD",)
    ),
    Column(
        "proven_service",
        "flag",
        "Built to code, with years of steady service and no cycling, cracking or shock chilling",
        default=False,
    ),
    Column(
        "fatt_shift_k",
        "number",
        "Temper embrittlement: the rise of the transition temperature. A difference, so always in K",
        when_blank=assumed("by the in-service year"),
        at_least=0,
        at_most=1000,
        fixed_unit=True,
    ),
    Column(
        "sigma_content",
        "code",
        "Sigma phase: `low` is under 5 %, `medium` under 10 %",
        when_blank=assumed("`high`"),
        choices=("low", "medium", "high"),
    ),
)

FATIGUE = (
    Column(
        "fatigue_failures", "integer", "Past fatigue failures of this pipe", when_blank=NO_SIGN, at_least=0, at_most=1e6
    ),
    Column(
        "shaking",
        "code",
        "`minor` is barely felt, `moderate` clearly felt, and `severe` seen",
        when_blank=NO_SIGN,
        choices=("none", "minor", "moderate", "severe"),
        spellings=MEANS_NONE,
    ),
    Column(
        "shaking_weeks",
        "number",
        "How long it has shaken without failing",
        when_blank=assumed("0"),
        at_least=0,
        at_most=10_000,
        fixed_unit=True,
    ),
    Column(
        "cyclic_source",
        "code",
        "A source of vibration within 15 m; `valve` means one with a high pressure drop",
        when_blank=NO_SIGN,
        choices=("none", "reciprocating", "prv_chatter", "valve"),
        spellings=MEANS_NONE,
    ),
    Column(
        "fatigue_fix",
        "code",
        "What a modification against fatigue was based on",
        default="none",
        choices=("none", "experience", "analysis"),
        spellings=MEANS_NONE,
    ),
    Column("fittings", "integer", "Fittings within 15 m", when_blank=assumed("11"), at_least=0, at_most=1e6),
    Column("poor_supports", "flag", "Missing or damaged supports, or broken or directly welded gussets", default=False),
    Column(
        "joint_type",
        "code",
        "The branch joints",
        when_blank=assumed("`threaded`"),
        choices=("threaded", "socket_weld", "saddle_on", "saddle_in", "tee", "weldolet", "sweepolet"),
    ),
    Column("small_branch", "flag", "Any branch is NPS 2 or smaller", when_blank=assumed("yes")),
)
