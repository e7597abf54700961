"""The fire and explosion tables."""

from dataclasses import replace

from rbi_core.constants import built_in_table
from rbi_core.units import ABSOLUTE_ZERO_C, FULL_VACUUM_KPAG
from transforms.registry.model import Column, Kind, Table


def _fraction(name: str, meaning: str, kind: Kind = "number", when_blank: str = "") -> Column:
    return Column(name, kind, meaning, when_blank=when_blank, at_least=0, at_most=1)


def _amount(name: str, meaning: str, when_blank: str = "") -> Column:
    return Column(name, "number", meaning, when_blank=when_blank, at_least=0, at_most=1e15, fixed_unit=True)


def _temperature(name: str, meaning: str) -> Column:
    return Column(name, "number", meaning, above=ABSOLUTE_ZERO_C, at_most=2000)


def _position(name: str, meaning: str, required: bool = False) -> Column:
    return Column(name, "number", meaning, required=required, at_least=-1e9, at_most=1e9)


def _rating(name: str, hazard: str) -> Column:
    return Column(name, "integer", f"The NFPA 704 {hazard} rating", at_least=0, at_most=4)


def _words(name: str) -> str:
    return name.split("_", 1)[1].replace("_", " ")


def _sentences(*parts: str | None) -> str:
    return ". ".join(part for part in parts if part)


SITE = Column("site", "id", "The site, for its plot and its settings", default="default")
TIME_FRACTION = Column("time_fraction", "number", "", default=1.0, at_least=0, at_most=1)
FREQUENCY = Column("frequency_per_yr", "number", "", at_least=0, at_most=1e9)

VALUE_COLUMNS = (
    _amount("replacement_value_usd", "What the equipment would cost today", "from `original_cost_usd`"),
    _amount("original_cost_usd", "What the equipment cost when it was built"),
    Column(
        "escalation", "number", "The cost index now over then", when_blank="1, with a warning", above=0, at_most=1e9
    ),
    _amount("product_value_usd", "The value of the contents", "0"),
)

PROPERTY_COLUMNS = tuple(
    replace(column, when_blank="the material's")
    for column in (
        Column(
            "phase",
            "code",
            "How the material is held",
            choices=("liquid", "liquefied_gas", "gas"),
            spellings={"vapor": "gas", "vapour": "gas", "liq": "liquid"},
        ),
        _rating("nfpa_health", "health"),
        _rating("nfpa_flammability", "flammability"),
        _rating("nfpa_instability", "instability"),
        Column("heat_of_combustion_kj_kg", "number", "The net heat", above=0, at_most=1e7, fixed_unit=True),
        _temperature("flash_point_c", "The closed-cup flash point"),
        _temperature("boiling_point_c", "The normal boiling point"),
        # The correlation divides by this temperature in degrees F, so it must be above their zero.
        replace(_temperature("autoignition_c", "The autoignition temperature"), above=-17),
        Column("mie_mj", "number", "The minimum ignition energy", above=0, at_most=1e9),
        Column("flame_reactivity", "code", "How readily a flame speeds up", choices=("low", "medium", "high")),
        Column("density_kg_m3", "number", "Of the liquid", above=0, at_most=30_000, fixed_unit=True),
        Column("molar_mass_kg_kmol", "number", "For a gas leak", above=0, at_most=1e6, fixed_unit=True),
        Column("heat_capacity_ratio", "number", "Cp over Cv, for a gas leak", above=1, at_most=10),
    )
)

PENALTY_COLUMNS = tuple(
    Column(
        row["column"],
        "number",
        _sentences(
            f"The Dow {row['factor'].upper()} penalty: {_words(row['column'])}", row["guidance_mostly_from_memory"]
        ),
        when_blank="0, with a warning" if row["basis"] == "judged" else "calculated",
        at_least=0,
        at_most=1e6,
    )
    for row in built_in_table("fire/penalties").iter_rows(named=True)
)

CREDIT_COLUMNS = tuple(
    Column(
        row["column"],
        "number",
        _sentences(f"The Dow {row['factor'].upper()} credit: {_words(row['column'])}", row["guidance_from_memory"]),
        default=1.0,
        above=0,
        at_most=1,
    )
    for row in built_in_table("fire/credits").iter_rows(named=True)
)

BY_HOLE = "One number, or one for each hole class, smallest first, split by `;`"
GIVEN_COLUMNS = tuple(
    replace(column, when_blank="calculated")
    for column in (
        Column("adjusted_mie_mj", "number", "The ignition energy at operating conditions", above=0, at_most=1e9),
        Column("released_mass_kg", "numbers", f"The mass that leaks. {BY_HOLE}", above=0, at_most=1e12),
        _fraction("p_immediate", f"The chance of ignition at once. {BY_HOLE}", "numbers"),
        _fraction("p_delayed", f"Failing that, the chance of ignition later. {BY_HOLE}", "numbers"),
        _fraction("p_explosion", f"The chance that a late ignition explodes. {BY_HOLE}", "numbers"),
        Column("material_factor", "number", "The Dow material factor: 1, 4, 10, 14, 16, 21, 24, 29 or 40"),
        Column("f1", "number", "The Dow general process hazards factor", at_least=1, at_most=1e6),
        Column("f2", "number", "The Dow special process hazards factor", at_least=1, at_most=1e6),
        Column("credit_factor", "number", "The product of all Dow credits", above=0, at_most=1),
        Column("outage_days", "number", "The days lost to the worst credible fire", at_least=0, at_most=1e6),
    )
)

PROCESS_UNITS = Table(
    "process_units",
    "One row per process unit (node) of a fire and explosion study",
    (
        Column("process_unit_id", "id", "The unit's id, unique in the folder", required=True),
        SITE,
        Column("description", "text", "What the unit is"),
        Column("material", "id", "A listed material, or any name with its properties in this row", required=True),
        Column(
            "operating_pressure_kpag",
            "number",
            "The normal operating pressure",
            required=True,
            at_least=FULL_VACUUM_KPAG,
            at_most=1e6,
        ),
        replace(_temperature("operating_temperature_c", "The normal operating temperature"), required=True),
        Column("service", "code", "What the unit does", default="process", choices=("process", "storage")),
        Column(
            "quantity_kg",
            "number",
            "In storage, the contents. In process, what can escape in ten minutes",
            above=0,
            at_most=1e12,
        ),
        Column(
            "liquid_head_m",
            "number",
            "The height of liquid above the leak. Not for gas",
            when_blank="0, but needed in storage",
            at_least=0,
            at_most=1e4,
        ),
        Column(
            "relief_pressure_kpag",
            "number",
            "The relief setting, not below the operating pressure",
            at_least=FULL_VACUUM_KPAG,
            at_most=1e6,
        ),
        Column("indoors", "flag", "The unit is inside a building", default=False),
        Column(
            "ignition_source_strength",
            "number",
            "The chance that nearby sources light a cloud within a minute",
            default=0.1,
            above=0,
            at_most=1,
        ),
        Column("release_duration_s", "number", "How long a leak lasts", default=600.0, above=0, at_most=1e9),
        Column("corrosion_rate_mm_yr", "number", "Used if above every linked rate", at_least=0, at_most=1000),
        *VALUE_COLUMNS,
        _position("x_m", "The likeliest leak point on the plot, east"),
        _position("y_m", "The likeliest leak point on the plot, north"),
        Column(
            "outage_case",
            "code",
            "`long` if equipment is hard to replace, `short` with spares at hand",
            default="normal",
            choices_from=("fire/outage_curves", "outage_case"),
        ),
        _amount("monthly_production_usd", "The value of a month's production"),
        *PROPERTY_COLUMNS,
        *PENALTY_COLUMNS,
        *CREDIT_COLUMNS,
        *GIVEN_COLUMNS,
    ),
    known_by="process_unit_id",
    record_id="process_unit_id",
    keeps_faulty_rows=True,
)

LEAK_SOURCES = Table(
    "leak_sources",
    "The parts count: one row per part of a process unit that can leak",
    (
        Column("process_unit_id", "id", "The unit that the part belongs to", required=True),
        Column("part_id", "id", "The part's id, unique in its unit", required=True),
        Column(
            "part_type",
            "code",
            "`other` takes your own frequency or fault tree",
            required=True,
            choices=("tank", "other"),
            choices_from=("fire/leak_functions", "part_type"),
        ),
        Column("diameter_mm", "number", "Required, but not for `tank` or `other`", at_least=1e-6, at_most=1e6),
        Column("length_m", "number", "Required for `pipe`", above=0, at_most=1e8),
        Column("count", "number", "How many such parts there are", default=1.0, above=0, at_most=1e9),
        replace(TIME_FRACTION, meaning="The share of the year that the part holds the material"),
        replace(FREQUENCY, meaning="For `other`: how often one such part leaks. Give this or `tree_id`"),
        Column("tree_id", "id", "For `other`: the fault tree whose top is that frequency"),
        Column("hole_mm", "number", "For `other`: the hole's diameter", when_blank="the largest class", above=0),
        Column("component_id", "id", "The register's component, whose damage factor then scales the frequency"),
    ),
    known_by="part_type",
    record_id="process_unit_id",
    keeps_faulty_rows=True,
)

FAULT_TREES = Table(
    "fault_trees",
    "One row per gate or basic event of a fault tree",
    (
        Column("tree_id", "id", "The tree", required=True),
        Column("event_id", "id", "The event's id, unique in its tree. It may feed many gates", required=True),
        Column("gate", "code", "Blank for a basic event", choices=("and", "or", "vote")),
        Column("inputs", "text", "For a gate: the events that feed it, split by `;`"),
        Column("votes", "integer", "For `vote`: at least this many inputs must happen", at_least=1),
        _fraction("probability", "For a basic event. Give this or `frequency_per_yr`"),
        replace(FREQUENCY, meaning="For a basic event that starts the accident"),
        replace(TIME_FRACTION, meaning="The share of the year at risk. It multiplies the frequency"),
        Column("description", "text", "What the event is"),
    ),
    known_by="event_id",
    record_id="tree_id",
    keeps_faulty_rows=True,
)

PLOT_ITEMS = Table(
    "plot_items",
    "One row per item on a site's plot that a fire could damage. Each gives at least one amount",
    (
        Column("item_id", "id", "The item's id, unique on its site", required=True),
        SITE,
        _position("x_m", "The item's centre, east", required=True),
        _position("y_m", "The item's centre, north", required=True),
        Column("radius_m", "number", "How far it reaches from its centre", default=0.0, at_least=0, at_most=1e9),
        *VALUE_COLUMNS,
    ),
    known_by="item_id",
    record_id="item_id",
    keeps_faulty_rows=True,
)

# A parts count has a `process_unit_id` too, so it is tried before the units.
FIRE_TABLES: tuple[Table, ...] = (LEAK_SOURCES, FAULT_TREES, PLOT_ITEMS, PROCESS_UNITS)
