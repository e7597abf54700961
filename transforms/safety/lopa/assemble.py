"""The steps of a study, in order."""

import polars as pl

from rbi_core.links import ComponentLinks
from rbi_core.safety.fuzzy_lopa import advised_sil, fuzzy_lopa
from rbi_core.safety.layers import combined_pfds
from transforms.findings.results import Results
from transforms.intake.tables import Validated
from transforms.registry.inputs.lopa import FAILURES, HAZOP, LOPA, PROTECTION_LAYERS, SIF
from transforms.registry.outputs.lopa import FUZZY_FIELDS, LOPA_OUTPUTS
from transforms.safety.lopa.designs import read_designs
from transforms.safety.lopa.failures import failure_rates
from transforms.safety.lopa.groups import with_group_results, with_own_results
from transforms.safety.lopa.hazop import hazop_risk, read_hazop
from transforms.safety.lopa.layers import credited_layers, layer_credits, read_layers
from transforms.safety.lopa.lookalikes import warn_of_lookalikes
from transforms.safety.lopa.scenarios import read_scenarios
from transforms.safety.lopa.verification import verify_functions
from transforms.safety.rows import IS_SOUND, STATUS, Log, left_join, one_row_each, rows_of
from transforms.settings.basis import DatedBasis

SCENARIO_WORDING = ("description", "hazop_id", "sif_id", "component_id")


def assess_lopa(validated: Validated, links: ComponentLinks, basis: DatedBasis) -> Results:
    log = Log()
    warn_of_lookalikes(validated, log)
    hazop = read_hazop(rows_of(HAZOP, validated), basis.settings.hazop, log)
    rates = failure_rates(rows_of(FAILURES, validated), basis, log)
    subsystems, designs = read_designs(rows_of(SIF, validated), log)
    scenarios = read_scenarios(rows_of(LOPA, validated), hazop, rates, links, basis.settings, log)

    names = one_row_each(scenarios, "scenario_key", shown=())
    layers = read_layers(rows_of(PROTECTION_LAYERS, validated), names, layer_credits(basis), log)
    credited = credited_layers(layers, scenarios, designs, log)
    scenarios = with_own_results(scenarios, combined_pfds(credited))
    credited = credited.join(scenarios.filter(IS_SOUND), on="scenario_key", how="semi")
    scenarios = with_group_results(scenarios, designs, links, basis)
    functions = verify_functions(designs, subsystems, scenarios, log)

    scenarios = left_join(scenarios.drop("sif_id"), functions.select("sif_key", "sif_id"), "sif_key")
    layer_key = ["scenario_key", "layer_key"]
    frames = {
        "hazop_risk": hazop_risk(hazop, scenarios, basis.settings.hazop),
        "failure_rates": rates,
        "lopa_results": _with_fuzzy_advice(one_row_each(scenarios, "scenario_key", SCENARIO_WORDING), basis),
        "lopa_layers": left_join(layers, credited.select(*layer_key, "credited_pfd"), layer_key),
        "sif_verification": functions,
        "sif_subsystems": subsystems,
    }
    views = {
        output.name: frames[output.name].select(field.name for field in output.fields).cast({pl.Enum: pl.String})
        for output in LOPA_OUTPUTS
    }
    return Results(views, log.findings)


def _with_fuzzy_advice(scenarios: pl.DataFrame, basis: DatedBasis) -> pl.DataFrame:
    model = basis.settings.lopa.fuzzy_model
    advisable = scenarios.filter(IS_SOUND, pl.col("likelihood").is_not_null(), pl.lit(model != "off"))
    advice = (
        advisable.hstack(fuzzy_lopa(advisable, basis.constants, as_published=model == "published"))
        .with_columns(advised_sil=advised_sil(pl.col("required_sil"), pl.col("fuzzy_sil")))
        .select("scenario_key", *(field.name for field in FUZZY_FIELDS))
    )
    return left_join(scenarios, advice, "scenario_key").with_columns(STATUS)
