"""Each module of equations gives its units, its source and its page of the manual, and its examples hold."""

import doctest
import re
from fnmatch import fnmatch
from importlib import import_module

import pytest

from tests.support.manual import ROOT, anchors

CORE = ROOT / "rbi_core"
MODULES = sorted(path.relative_to(CORE).with_suffix("").as_posix() for path in CORE.rglob("*.py"))
# Helpers, plumbing and wording. Any other module, and so any new one, counts as holding equations.
WITHOUT_EQUATIONS = """
    *__init__ */explanation */steps consequence/steps/*
    arithmetic bisection constants dates doubts kinds links tables units workings
    consequence/assessment consequence/gaps
    damage/assess damage/compare damage/curves damage/mechanism damage/model damage/peaks damage/rules
    damage/screening damage/susceptibility damage/terms damage/walls
    fire/materials fire/trees/attempt fire/trees/diagram fire/trees/ordering fire/trees/structure
    fuzzy/model fuzzy/parse
    planning/forecast planning/plan planning/scope planning/verify
    planning/budget/menu planning/budget/ranking planning/budget/solve
"""
EQUATIONS = [name for name in MODULES if not any(fnmatch(name, each) for each in WITHOUT_EQUATIONS.split())]


def imported(name):
    return import_module("rbi_core." + name.replace("/", "."))


def text_of(name):
    return (CORE / f"{name}.py").read_text("utf-8")


@pytest.mark.parametrize("name", EQUATIONS)
def test_equations_give_their_units_source_and_page(name):
    assert re.search(r"(?ms)^Units: \S.*^Source: \S.*^Manual: docs/\S+\.md", imported(name).__doc__)


def test_every_page_and_heading_that_is_named_exists():
    named = {each for name in MODULES for each in re.findall(r"(docs/[\w/-]+\.md)(?:#([\w-]+))?", text_of(name))}
    assert named
    assert [page for page, _ in named if not (ROOT / page).is_file()] == []
    assert [(page, anchor) for page, anchor in named if anchor and anchor not in anchors(ROOT / page)] == []


@pytest.mark.parametrize("name", [name for name in MODULES if ">>>" in text_of(name)])
def test_examples_give_what_they_show_and_say_where_that_came_from(name):
    examples = [each for each in doctest.DocTestFinder().find(imported(name)) if each.examples]
    assert examples
    for example in examples:
        assert re.search(r"(?m)^\s*(Published|Calculated independently|Regression)\b", example.docstring), example.name
    assert [example.name for example in examples if doctest.DocTestRunner(verbose=False).run(example).failed] == []
