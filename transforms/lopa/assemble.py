"""The steps of a study, in order."""

import polars as pl

from rbi_core.links import ComponentLinks
from rbi_core.safety.fuzzy_lopa import advised_sil, fuzzy_lopa
from rbi_core.safety.layers import combined_pfds
from transforms.lopa.designs import read_designs
from transforms.lopa.failures import failure_rates
from transforms.lopa.groups import with_group_results, with_own_results
from transforms.lopa.hazop import hazop_risk, read_hazop
from transforms.lopa.layers import credited_layers, layer_credits, read_layers
from transforms.lopa.lookalikes import warn_of_lookalikes
from transforms.lopa.scenarios import read_scenarios
from transforms.lopa.verification import verify_functions
from transforms.registry.inputs.lopa import FAILURES, HAZOP, LOPA, PROTECTION_LAYERS, SIF
from transforms.registry.outputs.lopa import FUZZY_FIELDS, LOPA_OUTPUTS
from transforms.stages import Results, Study, Validated
from transforms.study_rows import IS_SOUND, STATUS, Log, look_up, one_row_each, rows_of

SCENARIO_WORDING = ("description", "hazop_id", "sif_id", "component_id")


def assemble_study(validated: Validated, links: ComponentLinks, study: Study) -> Results:
    log = Log()
    warn_of_lookalikes(validated, log)
    hazop = read_hazop(rows_of(HAZOP, validated), study.settings.hazop, log)
    rates = failure_rates(rows_of(FAILURES, validated), study, log)
    subsystems, designs = read_designs(rows_of(SIF, validated), log)
    scenarios = read_scenarios(rows_of(LOPA, validated), hazop, rates, links, study.settings, log)

    names = one_row_each(scenarios, "scenario_key", shown=())
    layers = read_layers(rows_of(PROTECTION_LAYERS, validated), names, layer_credits(study), log)
    credited = credited_layers(layers, scenarios, designs, log)
    scenarios = with_own_results(scenarios, combined_pfds(credited))
    credited = credited.join(scenarios.filter(IS_SOUND), on="scenario_key", how="semi")
    scenarios = with_group_results(scenarios, designs, links, study)
    functions = verify_functions(designs, subsystems, scenarios, log)

    scenarios = look_up(scenarios.drop("sif_id"), functions.select("sif_key", "sif_id"), "sif_key")
    layer_key = ["scenario_key", "layer_key"]
    frames = {
        "hazop_risk": hazop_risk(hazop, scenarios, study.settings.hazop),
        "failure_rates": rates,
        "lopa_results": _with_fuzzy_advice(one_row_each(scenarios, "scenario_key", SCENARIO_WORDING), study),
        "lopa_layers": look_up(layers, credited.select(*layer_key, "credited_pfd"), layer_key),
        "sif_verification": functions,
        "sif_subsystems": subsystems,
    }
    views = {
        output.name: frames[output.name].select(field.name for field in output.fields).cast({pl.Enum: pl.String})
        for output in LOPA_OUTPUTS
    }
    return Results(views, log.findings)


def _with_fuzzy_advice(scenarios: pl.DataFrame, study: Study) -> pl.DataFrame:
    model = study.settings.lopa.fuzzy_model
    advisable = scenarios.filter(IS_SOUND, pl.col("likelihood").is_not_null(), pl.lit(model != "off"))
    advice = (
        advisable.hstack(fuzzy_lopa(advisable, study.constants, as_published=model == "published"))
        .with_columns(advised_sil=advised_sil(pl.col("required_sil"), pl.col("fuzzy_sil")))
        .select("scenario_key", *(field.name for field in FUZZY_FIELDS))
    )
    return look_up(scenarios, advice, "scenario_key").with_columns(STATUS)
