"""A synthetic register, in a plant's own headers, whose drums lack nothing."""

HEADER = (
    "Tag,Comp Type,In Service,Nominal (mm),Required (mm),Inside Dia. (mm),Material Spec,Fluid,Phase,"
    "Op Press (barg),Op Temp (C),Fluid Mass (kg),Estimated Corrosion Rate (mm/yr)\n"
)


def register(numbers, fluid="C6-C8", material="A516-70", header=HEADER):
    cells = f"DRUM,2010-01-01,12,5,1000,{material},{fluid},liquid,5,30,900,0.1"
    return header + "".join(f"V-{number},{cells}\n" for number in numbers)
