"""Small safety studies, built from one sound scenario and one sound subsystem."""

from datetime import date

import polars as pl

from rbi_core.constants import BUILT_IN
from rbi_core.links import LINK_SCHEMA, ComponentLinks
from tests.support.fleet import contract_findings, validated_tables
from transforms.findings.rows import all_findings
from transforms.safety.lopa.assemble import assess_lopa

AS_OF = date(2025, 1, 1)


def scenario(scenario_id="S1", **changes):
    """With no layers, it needs a risk reduction of 100."""
    return {"scenario_id": scenario_id, "frequency_per_yr": 0.1, "severity": "3", "target_per_yr": 1e-3, **changes}


def linked(scenario_id, component_id, **changes):
    return scenario(scenario_id, frequency_per_yr=None, component_id=component_id, **changes)


def layer(layer_id, layer_type="alarm", **changes):
    return {"scenario_id": "S1", "layer_id": layer_id, "layer_type": layer_type, **changes}


def subsystem(sif_id="F1", name="valve", **changes):
    """Its PFDavg is 1e-6 x (8760 / 2 + 8) = 0.004388."""
    return {"sif_id": sif_id, "subsystem": name, "lambda_d_per_h": 1e-6, "proof_test_interval_h": 8760.0, **changes}


def certified(pfd, sif_id="F1", name="solver", **changes):
    return {"sif_id": sif_id, "subsystem": name, "pfd": pfd, **changes}


def links_to(pofs, peaks=()):
    """Each component's POF is a function of the days since the as-of date. A peak is a component and such a day."""

    def pof_at(queries):
        rows = queries.select("component_id", "date").iter_rows()
        return pl.Series([pofs[name]((day - AS_OF).days) if name in pofs else None for name, day in rows], dtype=float)

    components = [{"component_id": name, "pof_per_yr": pof(0)} for name, pof in pofs.items()]
    peak_dates = [(name, date.fromordinal(AS_OF.toordinal() + day)) for name, day in peaks]
    return ComponentLinks(
        pl.DataFrame(components, schema=LINK_SCHEMA),
        pof_at,
        pl.DataFrame(peak_dates, schema={"component_id": pl.String, "date": pl.Date}, orient="row"),
    )


class Assessed:
    """The views and findings of a study whose tables are lists of dicts."""

    def __init__(self, settings=None, links=None, constants=BUILT_IN, **tables):
        validated, basis = validated_tables(tables, AS_OF, constants, **(settings or {}))
        results = assess_lopa(validated, links or links_to({}), basis)
        self.tables = results.tables
        self.findings = all_findings([contract_findings(tables, constants), results.findings])

    def column(self, view, name):
        """By the view's first column, or for layers and subsystems by its second."""
        rows = self.tables[view]
        return dict(zip(rows.to_series(int(view in ("lopa_layers", "sif_subsystems"))), rows[name], strict=True))

    def row(self, view, key):
        rows = self.tables[view]
        return rows.row(by_predicate=pl.nth(0) == key, named=True)

    def scenario(self, scenario_id="S1"):
        return self.row("lopa_results", scenario_id)

    def sif(self, sif_id="F1"):
        return self.row("sif_verification", sif_id)

    def found(self, code):
        """The severity, record and column of each finding with this code."""
        return self.findings.filter(code=code).select("severity", "record_id", "source_column").rows()
