"""Everyday names of fluids."""

FLUID_SPELLINGS = {
    **dict.fromkeys(("methane", "ethane", "natural gas", "fuel gas"), "C1-C2"),
    **dict.fromkeys(("propane", "butane", "LPG"), "C3-C4"),
    "pentane": "C5",
    **dict.fromkeys(("gasoline", "naphtha", "condensate"), "C6-C8"),
    **dict.fromkeys(("diesel", "kerosene"), "C9-C12"),
    **dict.fromkeys(("gas oil", "crude"), "C17-C25"),
    "hydrogen": "H2",
}
