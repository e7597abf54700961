"""Every command that the product prints works as printed."""

import re
import shlex
import subprocess
from pathlib import Path

import pytest

from pipelines.cli import main
from pipelines.cli.terminal import command
from tests.support.files import Folder
from tests.support.registers import register


def hints(text):
    return [shlex.split(line) for line in re.findall(r"(?:^  |: )rbi (.+)$", text, re.M)]


@pytest.mark.parametrize("name", ["plant", "My plant (2)", "R&D; east", "Ana's", "a$b", 'say "x"', "x`y", "Übersee"])
def test_a_shell_gets_each_path_as_it_is(name):
    line = command("check", Path(name)).replace("rbi check", "printf %s", 1)
    assert subprocess.run(["sh", "-c", line], capture_output=True, text=True, check=True).stdout == name


def test_a_path_with_spaces_takes_the_quotes_that_cmd_knows():
    assert command("run", Path("My plant"), warehouse=Path("-a.duckdb")) == 'rbi run "My plant" --warehouse ./-a.duckdb'


def test_the_hints_of_check_run_and_sql_work(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    folder = Folder(tmp_path / "my plant").text("a.csv", register([1]) + register([2], fluid="Slop", header=""))
    folder.text("hazop.csv", "hazop_id,node,deviation,severity,likelihood\n1,N,More,5,E\n2,N,Less,5,\n3,N,None,,\n")
    warehouse, as_of = ["--warehouse", "my fleet.duckdb"], ["--as-of", "2025-01-01"]
    main(["check", "my plant", *as_of])
    main(["run", "my plant", *as_of, *warehouse])
    main(["sql", "FROM nowhere", *warehouse])
    main(["sql", "FROM runs; FROM runs", *warehouse])
    shown = "".join(capsys.readouterr())
    assert "HAZOP: 1 of 3 deviations need a LOPA; 2 unranked" in shown
    assert "# [codes.fluid]\n" in shown
    assert len(hints(shown)) == 6
    for words in hints(shown):
        assert words[-2:] == (warehouse if words[0] == "sql" else as_of)
        assert main(words) == 0
