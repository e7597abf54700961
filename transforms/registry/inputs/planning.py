"""What inspections cost."""

from transforms.registry.model import Column, Table

INSPECTION_COSTS = Table(
    "inspection_costs",
    "Optional. One row per component type, family and grade: your price for inspecting one component. "
    "Where no row matches, an illustrative default stands in.",
    (
        Column(
            "component_type",
            "code",
            "The API 581 component type. A row that names it beats one that does not",
            when_blank="every type",
            choices_from=("failure_frequencies", "component_type"),
        ),
        Column(
            "family",
            "code",
            "The damage that the inspection looks for",
            required=True,
            choices=("thinning", "external", "cracking"),
            aliases=("mechanism",),
        ),
        Column("grade", "code", "Its effectiveness", required=True, choices=(*"ABC",), aliases=("effectiveness",)),
        Column("cost", "number", "In your currency", required=True, at_least=0, fixed_unit=True, aliases=("price",)),
    ),
    known_by="family",
)

ACCESS_COSTS = Table(
    "access_costs",
    "Optional. One row per equipment: the price of scaffolding, isolating or opening it, paid once however many of "
    "its components are inspected.",
    (
        Column("equipment_id", "id", "The vessel, line or tank, as in the register", required=True),
        Column("access_cost", "number", "In your currency", required=True, at_least=0, fixed_unit=True),
    ),
    known_by="access_cost",
    record_id="equipment_id",
)

PLANNING_TABLES: tuple[Table, ...] = (INSPECTION_COSTS, ACCESS_COSTS)
