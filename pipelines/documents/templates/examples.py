"""Synthetic rows that show how the main templates are filled, in SI. Together they reach a risk."""

from datetime import date

from pipelines.documents.templates.book import Cell

EXAMPLES: dict[str, list[dict[str, Cell]]] = {
    "components": [
        {
            "component_id": "V-101/Shell",
            "component_type": "DRUM",
            "in_service_date": date(2004, 5, 1),
            "nominal_thickness_mm": 15.875,
            "inside_diameter_mm": 1828.8,
            "material": "A516-70",
            "design_pressure_kpag": 1034.2,
            "fluid": "C3-C4",
            "operating_temperature_c": 40,
            "stored_phase": "liquid",
            "operating_pressure_kpag": 689.48,
            "component_mass_kg": 4535.92,
            "equipment_id": "V-101",
            "unit": "Gas plant",
        },
        {
            "component_id": "8-P-2041",
            "component_type": "PIPE-8",
            "in_service_date": date(2011, 9, 15),
            "nominal_thickness_mm": 8.1788,
            "material": "A106-B",
            "design_pressure_kpag": 2068.4,
            "fluid": "C9-C12",
            "operating_temperature_c": 120,
            "stored_phase": "liquid",
            "operating_pressure_kpag": 1378.95,
            "component_mass_kg": 907.18,
            "estimated_rate_mm_yr": 0.127,
            "outside_diameter_mm": 219.075,
            "unit": "Crude",
        },
        {
            "component_id": "T-7/Course 1",
            "component_type": "COURSE-1",
            "in_service_date": date(1998, 3, 1),
            "nominal_thickness_mm": 12.7,
            "inside_diameter_mm": 18288,
            "material": "A36",
            "fluid": "C9-C12",
            "operating_temperature_c": 25,
            "estimated_rate_mm_yr": 0.0508,
            "fill_height_m": 12.192,
            "specific_gravity": 0.84,
            "equipment_id": "T-7",
            "unit": "Tank farm",
        },
    ],
    "thickness": [
        {"component_id": "V-101/Shell", "cml_id": "1", "date": date(2018, 4, 9), "thickness_mm": 15.24},
        {"component_id": "V-101/Shell", "cml_id": "1", "date": date(2024, 4, 22), "thickness_mm": 14.732},
        {"component_id": "V-101/Shell", "cml_id": "2", "date": date(2024, 4, 22), "thickness_mm": 14.986},
    ],
    "inspections": [
        {"component_id": "V-101/Shell", "date": date(2024, 4, 22), "mechanism": "thinning", "effectiveness": "B"},
    ],
}
