"""Fire and explosion results."""

from transforms.registry.inputs.fire import PENALTY_COLUMNS
from transforms.registry.model import FRACTION, FUZZY_SCALE, NOT_NEGATIVE, STATUSES, Bounds, Field, Output

CLASSES = ("acceptable", "alarp", "unacceptable")
UNIT_ID = Field("process_unit_id", "VARCHAR", "The process unit, as `process_units` spells it")
SITE = Field("site", "VARCHAR", "The unit's site")
HOLE_CLASS = Field("hole_class", "VARCHAR", "The range of hole diameters, in mm")
REASON = Field("reason", "VARCHAR", "If incomplete: the column, part or item at fault")
MATRIX_CLASS = Field(
    "matrix_class", "VARCHAR", "`acceptable`, `alarp` or `unacceptable`. This class governs", choices=CLASSES
)
FUZZY_RISK = Field("fuzzy_risk", "DOUBLE", "A second opinion, 0 to 100. It never changes `matrix_class`", FUZZY_SCALE)
FROM_MEMORY = Field("from_memory", "VARCHAR", "The quantities that rest on an unchecked rule or constant, split by `;`")

LEAK_FREQUENCIES = Output(
    "leak_frequencies",
    "One row per part and hole class with a generic frequency above 0",
    (
        UNIT_ID,
        Field("part_id", "VARCHAR", "The part"),
        Field("part_type", "VARCHAR", "The kind of part"),
        HOLE_CLASS,
        Field("component_id", "VARCHAR", "The linked component, if any"),
        Field(
            "generic_per_yr",
            "DOUBLE",
            "Leaks per year from generic data, for the count, length and time in use",
            NOT_NEGATIVE,
        ),
        Field(
            "modifier", "DOUBLE", "FMS times the linked component's total damage factor; 1 if not linked", NOT_NEGATIVE
        ),
        Field("frequency_per_yr", "DOUBLE", "The generic frequency times the modifier", NOT_NEGATIVE),
    ),
    key=("process_unit_id", "part_id", "hole_class"),
)

FAULT_TREE_RESULTS = Output(
    "fault_tree_results",
    "One row per event of a fault tree that was solved",
    (
        Field("tree_id", "VARCHAR", "The tree"),
        Field("event_id", "VARCHAR", "The gate or basic event"),
        Field("gate", "VARCHAR", "`and`, `or` or `vote`; null for a basic event", choices=("and", "or", "vote")),
        Field("description", "VARCHAR", "What the event is"),
        Field("is_top", "BOOLEAN", "The event feeds no gate"),
        Field("probability", "DOUBLE", "The exact probability; null if the event is a frequency", FRACTION),
        Field("frequency_per_yr", "DOUBLE", "The exact frequency; null if the event is a probability", NOT_NEGATIVE),
        Field(
            "importance",
            "DOUBLE",
            "For a basic event: the share of the top that would go if it never happened",
            FRACTION,
        ),
    ),
    key=("tree_id", "event_id"),
)

FIRE_OUTCOMES = Output(
    "fire_outcomes",
    "The event tree: one row per process unit, hole class that leaks, and outcome",
    (
        UNIT_ID,
        HOLE_CLASS,
        Field(
            "outcome",
            "VARCHAR",
            "`jet_fire`, `explosion`, `pool_fire`, `flash_fire` or `unignited`",
            choices=("jet_fire", "explosion", "pool_fire", "flash_fire", "unignited"),
        ),
        Field(
            "leak_per_yr",
            "DOUBLE",
            "The unit's leaks in this class. It repeats on each outcome: do not sum it",
            NOT_NEGATIVE,
        ),
        Field("released_mass_kg", "DOUBLE", "The mass of one leak", NOT_NEGATIVE),
        Field("adjusted_mie_mj", "DOUBLE", "The minimum ignition energy at operating conditions", NOT_NEGATIVE),
        Field("p_immediate", "DOUBLE", "The chance of ignition at once", FRACTION),
        Field("p_delayed", "DOUBLE", "Failing that, the chance of ignition later", FRACTION),
        Field("p_explosion", "DOUBLE", "The chance that a late ignition explodes", FRACTION),
        Field("frequency_per_yr", "DOUBLE", "How often this outcome happens", NOT_NEGATIVE),
        MATRIX_CLASS,
        FUZZY_RISK,
        FROM_MEMORY,
    ),
    key=("process_unit_id", "hole_class", "outcome"),
)

FIRE_EXPLOSION_INDEX = Output(
    "fire_explosion_index",
    "The Dow Fire and Explosion Index and its losses: one row per process unit",
    (
        UNIT_ID,
        SITE,
        Field("description", "VARCHAR", "What the unit is"),
        Field("material", "VARCHAR", "The material, as given"),
        Field(
            "status", "VARCHAR", "`assessed`, or `incomplete` without an actual MPPD and an outage", choices=STATUSES
        ),
        REASON,
        Field("material_factor", "DOUBLE", "The material factor (MF), at the unit's temperature", NOT_NEGATIVE),
        Field(
            "corrosion_rate_mm_yr",
            "DOUBLE",
            "The highest of the given rate and those of linked components and CMLs",
            NOT_NEGATIVE,
        ),
        *(
            Field(
                column.name, "DOUBLE", f"{column.meaning.split('. ')[0]}. Null if that factor was given", NOT_NEGATIVE
            )
            for column in PENALTY_COLUMNS
        ),
        Field("f1", "DOUBLE", "The general process hazards factor: 1 plus its penalties", Bounds(1)),
        Field("f2", "DOUBLE", "The special process hazards factor: 1 plus its penalties", Bounds(1)),
        Field("f3", "DOUBLE", "The process unit hazards factor: F1 times F2, at most 8", Bounds(1, 8)),
        Field("fei", "DOUBLE", "The Fire and Explosion Index: MF times F3", NOT_NEGATIVE),
        Field("fei_uncapped", "DOUBLE", "MF times F1 times F2", NOT_NEGATIVE),
        Field(
            "hazard_degree",
            "VARCHAR",
            "`light`, `moderate`, `intermediate`, `heavy` or `severe`",
            choices=("light", "moderate", "intermediate", "heavy", "severe"),
        ),
        Field("exposure_radius_m", "DOUBLE", "How far the damage reaches", NOT_NEGATIVE),
        Field("exposure_area_m2", "DOUBLE", "The area within that radius", NOT_NEGATIVE),
        Field("dow_damage_factor", "DOUBLE", "The share of the exposed value that is lost", NOT_NEGATIVE),
        Field("exposed_value_usd", "DOUBLE", "The value of the equipment and product exposed", NOT_NEGATIVE),
        Field("c1", "DOUBLE", "The process control credit; null if `credit_factor` was given", FRACTION),
        Field("c2", "DOUBLE", "The material isolation credit; null if `credit_factor` was given", FRACTION),
        Field("c3", "DOUBLE", "The fire protection credit; null if `credit_factor` was given", FRACTION),
        Field("credit_factor", "DOUBLE", "C1 times C2 times C3", FRACTION),
        Field("base_mppd_usd", "DOUBLE", "The maximum probable property damage, before credits", NOT_NEGATIVE),
        Field("actual_mppd_usd", "DOUBLE", "The maximum probable property damage, after credits", NOT_NEGATIVE),
        Field("outage_days", "DOUBLE", "The maximum probable outage", NOT_NEGATIVE),
        Field("business_interruption_usd", "DOUBLE", "The fixed costs and profit lost in the outage", NOT_NEGATIVE),
        FROM_MEMORY,
    ),
    key=("process_unit_id",),
)

FIRE_RISK = Output(
    "fire_risk",
    "How often and how badly each process unit burns: one row per unit",
    (
        UNIT_ID,
        SITE,
        Field(
            "status",
            "VARCHAR",
            "`assessed`, or `incomplete` without a class or with a link that gave no modifier",
            choices=STATUSES,
        ),
        REASON,
        Field("matrix", "VARCHAR", "The risk matrix of the unit's site"),
        Field("leak_per_yr", "DOUBLE", "Leaks of every size", NOT_NEGATIVE),
        Field("fire_per_yr", "DOUBLE", "Fires and explosions", NOT_NEGATIVE),
        Field("property_loss_usd_per_yr", "DOUBLE", "The fire frequency times the actual MPPD", NOT_NEGATIVE),
        Field(
            "severity_level", "INTEGER", "1 to 4: the higher of the levels of property damage and outage", Bounds(1, 4)
        ),
        Field("likelihood_level", "INTEGER", "1 to 4: the level of the fire frequency", Bounds(1, 4)),
        MATRIX_CLASS,
        Field("mppd_score", "DOUBLE", "The actual MPPD on the matrix's scale, 0 to 40", Bounds(0, 40)),
        Field("outage_score", "DOUBLE", "The outage on the matrix's scale, 0 to 40", Bounds(0, 40)),
        Field("frequency_score", "DOUBLE", "The fire frequency on the matrix's scale, 0 to 40", Bounds(0, 40)),
        Field("fuzzy_consequence", "DOUBLE", "The damage and outage scores combined, 0 to 40", FUZZY_SCALE),
        FUZZY_RISK,
        Field("fuzzy_class", "VARCHAR", "The class of `fuzzy_risk`. It is advisory", choices=CLASSES),
        FROM_MEMORY,
    ),
    key=("process_unit_id",),
)

FIRE_OUTPUTS: tuple[Output, ...] = (
    LEAK_FREQUENCIES,
    FAULT_TREE_RESULTS,
    FIRE_OUTCOMES,
    FIRE_EXPLOSION_INDEX,
    FIRE_RISK,
)
