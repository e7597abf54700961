"""An owner's tables and settings reach the results, and a slip in one is refused."""

import polars as pl
import pytest

from rbi_core.constants import BUILT_IN, Constants, built_in_names
from tests.support.fire import part, study, unit
from transforms.findings.refusal import Refusal
from transforms.safety.fire.table_rules import check_tables
from transforms.settings import parse_settings


def changed(name, change):
    return Constants({f"fire/{name}": change(BUILT_IN.table(f"fire/{name}"))})


def with_value(name, value):
    return lambda table: table.with_columns(value=pl.when(property=name).then(pl.lit(value)).otherwise("value"))


def test_the_built_in_tables_keep_the_rules():
    names = [name for name in built_in_names(".csv") if name.startswith("fire/")]
    own = Constants({name: BUILT_IN.table(name) for name in names})
    assert study([unit("U")], constants=own).risk("U") == study([unit("U")]).risk("U")


@pytest.mark.parametrize(
    ("name", "change", "text"),
    [
        ("matrix_cells", lambda table: table.slice(1), "no row for handbook, 1, 1"),
        ("matrix_cells", lambda table: table.with_columns(matrix_class=pl.lit("fine")), "matrix_class must be one of"),
        ("matrix_anchors", lambda table: table.with_columns(edge_2="edge_1"), "edge_1 < edge_2"),
        ("leak_functions", lambda table: table.with_columns(m=-pl.col("m")), "m < 0"),
        ("leak_functions", lambda table: pl.concat([table, table]), "repeats"),
        ("hole_classes", lambda table: table.filter(pl.col("to_mm") != 10), "from_mm must be the to_mm"),
        ("penalties", lambda table: table.with_columns(pl.col("column") + "x"), "cannot be extended"),
        ("outage_curves", lambda table: table.slice(1), "no row for normal"),
        ("materials", with_value("flash_point_c", "12 C"), "methanol, flash_point_c: value must be a number"),
        ("materials", with_value("material_factor", "17"), "must be one of 1, 4"),
        ("materials", with_value("nfpa_health", "1.5"), "a whole number"),
    ],
)
def test_a_slip_is_refused(name, change, text):
    with pytest.raises(Refusal, match=f"constants/fire/{name}.csv: .*{text}"):
        check_tables(changed(name, change))


def test_a_checked_table_is_no_longer_from_memory():
    checked = changed("quantity_curves", lambda table: table.with_columns(evidence=pl.lit("checked")))
    assert study([unit("U")], constants=checked).index("U")["from_memory"] == "penalty_corrosion"


def test_an_owner_adds_a_part_type():
    pump = changed("leak_functions", lambda table: table.tail(1).with_columns(part_type=pl.lit("pump"), c_per_yr=0.01))
    studied = study([unit("U")], [part("U", part_id="P-1", part_type="pump", diameter_mm=80.0)], constants=pump)
    assert studied.risk("U")["leak_per_yr"] == pytest.approx(0.01)


def test_an_owners_fuzzy_model_never_changes_the_class():
    model = BUILT_IN.model_text("fire/risk_handbook").replace('"unacceptable"]', '"acceptable"]')
    own = study([unit("U")], constants=Constants(models={"fire/risk_handbook": model})).risk("U")
    assert (own["matrix_class"], own["fuzzy_class"]) == ("unacceptable", "acceptable")


@pytest.mark.parametrize(
    "keys",
    [
        {"frequency_per_yr": [1e-9, 1e-3, 1e-2, 1]},
        {"mppd_usd": [1, 3, 2, 4]},
        {"outage_days": [1, 2, 3]},
        {"price_ratio": 0},
        {"matrix": "mine"},
    ],
)
def test_bad_settings_are_refused(keys):
    with pytest.raises(Refusal, match=f"fire.{next(iter(keys))}"):
        parse_settings({"fire": keys})
