"""HAZOP, LOPA and SIF tables to their results and findings."""

from rbi_core.links import ComponentLinks
from transforms.findings import all_findings
from transforms.registry.inputs.lopa import LOPA_TABLES
from transforms.stages import Results, Study, Validated

__all__ = ["assess_lopa"]


def assess_lopa(validated: Validated, links: ComponentLinks, study: Study) -> Results:
    """The six views of a study. Most folders hold none, and then pay for none of the imports."""
    if all(validated.accepted[table.name].is_empty() for table in LOPA_TABLES):
        return Results({}, all_findings([]))

    from transforms.lopa.assemble import assemble_study

    return assemble_study(validated, links, study)
