"""The helper process, started from a script with no main guard."""

import subprocess
import sys

import psutil

SCRIPT = """
import multiprocessing, sys
from pipelines.gate.helper import judge_in_helper, start_helper
from pipelines.gate.outcome import Rule

def unexpected():
    rule = Rule("keys", "Ids", "ids", "expect_column_values_to_not_be_null", {"column": "text"})
    return judge_in_helper([rule], {"ids": {"subject": ["a", "b"], "text": ["a", None]}})[0].detail

print("started")
start_helper()
(helper,) = multiprocessing.active_children()
"""


def started(tmp_path, ending):
    (tmp_path / "script.py").write_text(SCRIPT + ending)
    folder = tmp_path / "folder"
    folder.mkdir()
    (folder / "pickle.py").write_text("raise SystemExit('A file of the user was imported.')")
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([sys.executable, tmp_path / "script.py"], cwd=folder, text=True, **pipes)


def test_the_helper_judges_and_if_it_dies_its_parent_does(tmp_path):
    judging = "print(unexpected(), 'great_expectations' in sys.modules)\n"
    with started(tmp_path, f"{judging}helper.kill()\n{judging}") as script:
        assert script.communicate(timeout=300) == ("started\nb False\nb True\n", "")


def test_the_helper_ends_quietly_with_a_killed_parent(tmp_path):
    with started(tmp_path, "start_helper().submit(int).result()\nprint(helper.pid, flush=True)\ninput()") as script:
        script.stdout.readline()
        helper = psutil.Process(int(script.stdout.readline()))
        script.kill()
        # The pipes close only when the resource tracker ends, and that outlives the helper.
        assert script.communicate(timeout=60) == ("", "")
    try:
        assert helper.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return
