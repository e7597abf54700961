import pytest

from rbi_core.fuzzy import ModelError, parse_model

SOUND = """
kind = "mamdani"
and = "min"
rules = [["low", "small"]]
[inputs.x]
range = [0, 5]
terms = { low = { triangle = [0, 1, 2] } }
[output]
range = [0, 1]
terms = { small = { gaussian = [0, 0.5] } }
"""


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ('"mamdani"', "mamdani", "not valid TOML"),
        ('"mamdani"', '"tsukamoto"', "kind should be"),
        ('"mamdani"', '"sugeno"', "output.terms.small, a Sugeno output"),
        ('"min"', '["min"]', "and should be"),
        ('and = "min"', "", "lacks the key 'and'"),
        ("rules =", "rule =", "unknown key 'rule'"),
        ("rules =", "points = 1\nrules =", "points"),
        ("rules =", "points = 1e12\nrules =", "points"),
        ("rules =", "rule_sum = { offset = 0.5 }\nrules =", "rule_sum.offset"),
        ("rules =", 'rule_sum = { at_least_worst = "no" }\nrules =', "at_least_worst"),
        ('[["low", "small"]]', "[]", "no rules"),
        ('[["low", "small"]]', "3", "rules should be a list"),
        ('["low", "small"]', '["low"]', "rule 1 should list 2"),
        ('["low", "small"]', '["lwo", "small"]', "'lwo', which is no term of x"),
        ('["low", "small"]', '["low", {}]', "no term of the output"),
        ("[0, 5]", "[5, 5]", "inputs.x.range should rise"),
        ("[0, 5]", "[0, inf]", "inputs.x.range"),
        ("[0, 5]", "[0, true]", "inputs.x.range"),
        ("[0, 1, 2]", "[0, nan, 2]", "inputs.x.terms.low.triangle"),
        ("[0, 1, 2]", "[0, 2, 1]", "left to right"),
        ("[0, 1, 2]", "[0, 1]", "3 finite numbers"),
        ("triangle", "bell", "inputs.x.terms.low should have one key"),
        ("{ low = { triangle = [0, 1, 2] } }", "{}", "inputs.x.terms"),
        ("[0, 0.5]", "[0, 0]", "sigma"),
        ("gaussian = [0, 0.5]", "constant = 1", "output.terms.small"),
        ("gaussian = [0, 0.5]", "triangle = [1, 2, 3]", "no area"),
    ],
)
def test_a_malformed_model_is_refused_with_its_fault(old, new, named):
    with pytest.raises(ModelError, match=named):
        parse_model(SOUND.replace(old, new))


def test_a_rule_sum_too_large_to_run_is_refused():
    terms = "terms = { a = { triangle = [0, 0, 1] }, b = { triangle = [0, 1, 1] } }"
    inputs = "".join(f"[inputs.x{n}]\nrange = [0, 1]\n{terms}\n" for n in range(40))
    with pytest.raises(ModelError, match="the limit is 100,000"):
        parse_model(SOUND.replace('rules = [["low", "small"]]', "rule_sum = { offset = 0 }") + inputs)
