"""A name typed in two ways is two names, with a warning."""

from tests.support.lopa import Assessed, certified, layer, scenario


def test_names_that_differ_only_in_punctuation_or_that_hold_another():
    study = Assessed(
        lopa=[scenario(sif_id="SIF-1", cause_tag="FCV-210"), scenario("S2", sif_id="SIF 01", cause_tag="V-1-2")],
        sif=[certified(1e-3, "sif-1", tags="LT-1"), certified(1e-3, "SIF1", "valve"), certified(1e-3, "SIF-10")],
        protection_layers=[
            layer("run together", tags="FCV210"),
            layer("not split", tags="PT-7/LT-1"),
            layer("distinct", tags="V-12; FCV-21; LT-1A; pump 1; pump 2"),
        ],
    )
    found = study.findings.filter(code="similar_id").select("severity", "record_id", "source_column", "value")
    assert sorted(found.rows()) == [
        ("warning", "S1", "tags", "FCV210"),
        ("warning", "S1", "tags", "PT-7/LT-1"),
        ("warning", "S2", "sif_id", "SIF 01"),
        ("warning", "SIF1", "sif_id", "SIF1"),
    ]
