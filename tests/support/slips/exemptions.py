"""The slips that no product could tell from the truth. Argue for each, and keep it narrow."""

from tests.support.slips.plant import AS_OF

DATE_SLIPS = ("day for month", "year -10", "year -1", "year +1", "year +10")
USUAL_IN_EITHER_UNIT = {
    ("estimated_rate_mm_yr", "in in/yr"),
    ("base_metal_rate_mm_yr", "in in/yr"),
    ("h2s_in_water_ppm", "in %"),
    ("groundwater_depth_m", "in ft"),
    ("min_temperature_c", "in F"),
    ("metal_temperature_when_read_c", "point to the left"),
}


def another_possible_day(slip, challenges):
    """A day between the start of service and today could be the true one."""
    if slip.kind not in DATE_SLIPS:
        return False
    return slip.sound.rows["components"][0]["in_service_date"] <= slip.rows[0][slip.column] <= AS_OF.isoformat()


def another_usual_number(slip, challenges):
    """0.7 % of hydrogen, a rate of 0.01 mm a year and a tank at 86 C all exist, and no other cell gainsays them."""
    is_unbounded = slip.column == "operating_temperature_c" and "design_temperature_c" not in slip.rows[0]
    is_listed = (slip.column, slip.kind) in USUAL_IN_EITHER_UNIT
    return is_listed or slip.kind == "in fraction" or (is_unbounded and slip.kind == "in F")


def the_engineers_word(slip, challenges):
    """`excluded` and `verified` overrule the checks, and only a method could gainsay a grade or a mechanism."""
    if slip.column == "thickness_mm":
        return slip.rows[0].get("status") == "verified" and slip.kind == "point to the right"
    if slip.kind != "another code":
        return False
    row = slip.rows[0]
    is_judgement = {"effectiveness": True, "mechanism": "method" not in row, "status": row.get("status") != "renewed"}
    return is_judgement.get(slip.column, False)


def never_written_down(slip, challenges):
    """A lost row leaves no trace, and nor does an optional cell of a record, which most records leave blank."""
    is_optional = slip.column in ("cracks_left", "effectiveness", "metal_temperature_when_read_c")
    return slip.kind == "row lost" or (slip.kind == "blank" and is_optional)


def an_id_that_names_nobody(slip, challenges):
    """No component can be named for an id that is blank or like none, so the finding must stand on the row."""
    return "row" in challenges and slip.kind != "look-alike"


def a_blank_that_means_absent(slip, challenges):
    """A blank optional cell may be the truth. It must leave a mechanism unscreened, or stand out among its peers."""
    return slip.table == "components" and slip.kind == "blank" and bool(challenges & {"unscreened", "peers"})


EXEMPTIONS = (
    another_possible_day,
    another_usual_number,
    the_engineers_word,
    never_written_down,
    an_id_that_names_nobody,
    a_blank_that_means_absent,
)
