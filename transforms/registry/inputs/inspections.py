"""Inspection records."""

from rbi_core.damage.mechanisms import MECHANISMS
from transforms.registry.model import Column, Table

GRADE_WORDS = {"highly": "A", "usually": "B", "fairly": "C", "poorly": "D"}
GRADE_SPELLINGS = (
    GRADE_WORDS | {f"{word} effective": grade for word, grade in GRADE_WORDS.items()} | {"ineffective": "E"}
)

INSPECTIONS = Table(
    "inspections",
    "One row per inspection and mechanism. An inspection that is listed twice counts once, with the poorer grade.",
    (
        Column("component_id", "id", "The component", required=True),
        Column("date", "date", "The day of the inspection", required=True),
        Column(
            "mechanism",
            "code",
            "The damage that it looked for",
            required=True,
            choices=tuple(mechanism.name for mechanism in MECHANISMS),
            spellings={mechanism.title: mechanism.name for mechanism in MECHANISMS}
            | {"internal corrosion": "thinning"},
        ),
        Column(
            "effectiveness",
            "code",
            "The grade, from A (highly effective) to E (ineffective)",
            when_blank="graded from `method` and `coverage_pct`",
            choices=(*"ABCDE",),
            spellings=GRADE_SPELLINGS,
        ),
        Column("method", "text", "The technique, such as `ut_spot`"),
        Column("coverage_pct", "number", "The share that was examined", at_least=0, at_most=100),
        Column(
            "cracks_left",
            "flag",
            "Cracks were found and left. The mechanism loses its credit so far, and its susceptibility is `high`",
            default=False,
        ),
        Column("report", "text", "The report's number"),
        Column("note", "text", "Free text"),
    ),
    known_by="effectiveness",
)
