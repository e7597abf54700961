"""Four drums whose small leak area keeps them `low`, though one is at t_min, one in doubt and one overdue."""

from tests.support.fleet import drums, write_csv

HARMLESS = {"fluid": "Water", "inventory_mass_kg": 9000.0, "external_driver": None}


def write_doubtful_plant(folder):
    """Of its three rows set aside, one is under the t_min of 6 mm. Each drum also brings an assumed value."""
    walls_mm = {
        "THIN": {"2015-03-01": 6.1, "2025-03-01": 6.0},
        "DOUBT": {"2015-03-01": 11.9, "2025-03-01": 11.8, "2025-02-30": 5.5, "2025-04-31": 9.0},
        "LATE": {"2012-03-01": 11.9},
        "SOUND": {"2015-03-01": 11.9, "2025-03-01": 11.8, "2025-02-30": 11.8},
    }
    register = [{"component_id": name, "estimated_rate_mm_yr": 0.01, **HARMLESS} for name in walls_mm]
    write_csv(folder / "components.csv", drums(register))
    write_csv(
        folder / "thickness.csv",
        [
            {"component_id": name, "date": day, "thickness_mm": wall_mm}
            for name, readings in walls_mm.items()
            for day, wall_mm in readings.items()
        ],
    )
    return folder
