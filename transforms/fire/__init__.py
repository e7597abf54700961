"""The fire and explosion study: its four tables in, results and findings out."""

from rbi_core.links import ComponentLinks
from transforms.findings import all_findings
from transforms.registry.inputs.fire import FIRE_TABLES
from transforms.stages import Results, Study, Validated

__all__ = ["assess_fire"]


def assess_fire(validated: Validated, links: ComponentLinks, study: Study) -> Results:
    if all(validated.accepted[table.name].is_empty() for table in FIRE_TABLES):
        return Results({}, all_findings([]))

    from transforms.fire.assembly import assemble

    return assemble(validated, links, study)
