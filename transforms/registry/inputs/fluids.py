"""Common names of fluids, and the representative fluid that each is taken for."""

_NITROGEN = ("N2", "nitrogen gas", "liquid nitrogen", "LIN", "LN2", "GN2", "inert", "inert gas")
_AIR = ("instrument air", "plant air", "service air", "utility air", "process air", "compressed air", "dry air")

FLUID_SPELLINGS = {
    **dict.fromkeys(("methane", "ethane", "natural gas", "fuel gas"), "C1-C2"),
    **dict.fromkeys(("propane", "butane", "LPG"), "C3-C4"),
    "pentane": "C5",
    **dict.fromkeys(("gasoline", "naphtha", "condensate"), "C6-C8"),
    **dict.fromkeys(("diesel", "kerosene"), "C9-C12"),
    **dict.fromkeys(("gas oil", "crude"), "C17-C25"),
    "hydrogen": "H2",
    **dict.fromkeys(_AIR, "Air"),
    **dict.fromkeys(_NITROGEN, "Nitrogen"),
    **dict.fromkeys(("Ar", "liquid argon"), "Argon"),
    **dict.fromkeys(("He", "liquid helium"), "Helium"),
    **dict.fromkeys(("carbon dioxide", "liquid CO2"), "CO2"),
}
