"""What a unit's calculation assumed or lacked, as findings and as the unit's `reason`."""

from collections.abc import Mapping

import polars as pl

from rbi_core.constants import Constants
from rbi_core.doubts import is_faulty
from rbi_core.fire.materials import PROPERTIES
from rbi_core.fire.penalties import ENERGY
from rbi_core.fire.risk import AXES
from rbi_core.fire.steps import joined
from rbi_core.safety.limits import rounded
from transforms.findings.rows import findings_for
from transforms.registry.inputs.fire import PROCESS_UNITS
from transforms.safety.fire.plot import NO_ESCALATION
from transforms.safety.fire.suggestions import nearest_sentence
from transforms.safety.fire.units import UNIT_ID
from transforms.safety.rows import MOST_NAMED, Check, Log, figure, is_given
from transforms.settings.fire import FireSettings

NO_VALUE = "exposed_equipment_usd"
IS_UNLISTED = ~pl.col("is_listed") & pl.col("material").is_not_null()


def warn_of_inputs(units: pl.DataFrame, constants: Constants, log: Log) -> None:
    """`units` have their properties and `linked_rate_mm_yr`, and their other blank cells are still blank."""
    materials = constants.table("fire/materials")["material"].unique()
    unlisted = pl.format(
        "{} is not a listed material, so only the properties in this row are used. {}"
        "Correct the name, or give the properties.",
        "material",
        nearest_sentence("material", units.filter(IS_UNLISTED)["material"], materials),
    )
    penalties = constants.table("fire/penalties")
    log.warn(
        units,
        UNIT_ID,
        Check("unknown_material", "material", IS_UNLISTED, unlisted, pl.col("material")),
        NO_ESCALATION,
        _blank_penalties(penalties),
        *(
            _penalty_range(*row)
            for row in penalties.select("column", "factor", "lowest", "highest").drop_nulls().rows()
        ),
        *(_credit_floor(*row) for row in constants.table("fire/credits").select("column", "lowest").rows()),
    )


def warn_of_held_energy(units: pl.DataFrame, log: Log) -> None:
    """For the units whose quantity penalty was calculated."""
    message = pl.format(
        "The unit holds {} billion Btu, which is off the quantity curve, so the curve is read at {}. "
        "Check quantity_kg, or give penalty_quantity.",
        figure(ENERGY),
        figure("held_energy"),
    )
    was_held = rounded(ENERGY) != rounded(pl.col("held_energy"))
    log.warn(units, UNIT_ID, Check("outside_range", "quantity_kg", was_held, message, pl.col("quantity_kg")))


def anchor_findings(settings: Mapping[str, FireSettings], constants: Constants) -> pl.DataFrame:
    """One for each site that leaves an axis of its matrix as it was built in."""
    messages = [
        f"Site {site} uses the built-in anchors of the {keys.matrix} matrix for {', '.join(axes)}. The built-in "
        "matrices are lenient: a fire every 50 years is level 1. Set your own anchors under [fire] in rbi.toml."
        for site, keys in sorted(settings.items())
        if (axes := [axis for axis in AXES if getattr(keys, axis) is None])
        and "fire/matrix_anchors" not in constants.overridden
    ]
    rows = pl.DataFrame({"message": messages}, {"message": pl.String})
    return findings_for(rows, "warning", "assumed_value", pl.col("message"))


def reject_needed_blanks(units: pl.DataFrame, lacking: pl.Expr, log: Log) -> None:
    """A finding for each blank cell that stopped a result. A faulty cell has its finding already."""
    column = pl.col("column")
    blanks = (
        units.with_columns(column=_names(lacking))
        .explode("column")
        .filter(column.is_in([cell.name for cell in PROCESS_UNITS.columns]))
        .filter(~pl.col("faulty").list.contains(column).fill_null(False))
        # With no material at all, that is the cell to mend.
        .filter(~(is_faulty("material") & column.is_in(PROPERTIES)))
    )
    why = (
        pl.when(column.is_in(PROPERTIES))
        .then(pl.format("none is listed for {}", "material"))
        .when(column == "liquid_head_m")
        .then(pl.lit("in storage the head drives the leak"))
        .when(column.is_in(["x_m", "y_m"]))
        .then(pl.lit("the unit takes its value from the plot"))
        .otherwise(pl.lit("a result needs it"))
    )
    message = pl.format("{} is blank, and {}. Fill it in, or give the value that it serves to calculate.", column, why)
    log.reject(
        blanks.with_columns(reason=pl.lit(None, pl.String)),
        UNIT_ID,
        Check("missing_value", column, column.is_not_null(), message),
    )


def reason_for(lacking: pl.Expr) -> pl.Expr:
    """The lacking inputs in words; null if there are none."""
    names, doubted = _names(lacking), pl.col("items_in_doubt")
    cells = names.list.filter(pl.element() != NO_VALUE)
    lacks_property = names.list.eval(pl.element().is_in(PROPERTIES)).list.any()
    no_value = pl.when(doubted.list.len() > 0).then(
        pl.format(
            "Set aside in plot_items, and not known to lie outside the exposure radius: {}.",
            doubted.list.head(MOST_NAMED).list.join(", "),
        )
    )
    return sentences(
        pl.when(cells.list.len() > 0).then(pl.format("Missing or unusable: {}.", cells.list.join(", "))),
        pl.when(lacks_property & IS_UNLISTED).then(pl.format("The material {} is not listed.", "material")),
        pl.when(lacks_property & is_faulty("material")).then(pl.lit("No material is named.")),
        pl.when(names.list.contains(NO_VALUE)).then(
            no_value.fill_null(
                "No replacement_value_usd or original_cost_usd, and nothing in plot_items within the exposure radius."
            )
        ),
    )


def sentences(*parts: str | pl.Expr) -> pl.Expr:
    return pl.concat_str(parts, separator=" ", ignore_nulls=True).replace("", None)


def _names(lacking: pl.Expr) -> pl.Expr:
    return lacking.str.split(";").list.unique().list.sort()


def _blank_penalties(penalties: pl.DataFrame) -> Check:
    has_no_rate = ~is_given("corrosion_rate_mm_yr") & pl.col("linked_rate_mm_yr").is_null()
    blank = joined(
        *(
            pl.when(~is_given(name) & ~is_given(factor) & (basis == "judged" or has_no_rate)).then(pl.lit(name))
            for name, factor, basis in penalties.select("column", "factor", "basis").rows()
            if basis == "judged" or name == "penalty_corrosion"
        )
    )
    message = pl.format(
        "Blank penalties count as 0, which may understate the index: {}. "
        "Judge each, and write 0 where it does not apply.",
        blank.str.replace_all(";", ", "),
    )
    return Check("assumed_value", blank.str.split(";").list.first(), blank.is_not_null(), message)


def _penalty_range(name: str, factor: str, lowest: float, highest: float) -> Check:
    penalty = pl.col(name)
    is_odd = (penalty != 0) & ~rounded(penalty).is_between(lowest, highest) & pl.col(factor).is_null()
    message = pl.format(
        f"{name} is {{}}, outside its range of {lowest:g} to {highest:g}. It is used: check it.", figure(name)
    )
    return Check("outside_range", name, is_odd, message, figure(name))


def _credit_floor(name: str, lowest: float) -> Check:
    is_low = (rounded(pl.col(name)) < lowest) & pl.col("credit_factor").is_null()
    message = pl.format(
        f"{name} is {{}}, below its lowest of {lowest:g}, which is used instead. Check it.", figure(name)
    )
    return Check("outside_range", name, is_low, message, figure(name))
