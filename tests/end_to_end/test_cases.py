"""Every reference case, through the command."""

import duckdb
import pytest

from pipelines.cli import main
from tests.support.cases import cases_in


@pytest.mark.parametrize("case", cases_in(), ids=lambda case: f"{case.folder.parent.name}/{case.folder.name}")
def test_case_holds(case, tmp_path, capsys):
    warehouse = tmp_path / "fleet.duckdb"

    exit_code = main(["run", str(case.folder / "input"), "--warehouse", str(warehouse), "--as-of", str(case.as_of)])

    printed = " ".join("".join(capsys.readouterr()).split()).casefold()
    assert exit_code == case.exit, printed
    assert [text for text in case.output_contains if text.casefold() not in printed] == []
    assert warehouse.exists() == (exit_code == 0)
    if exit_code == 0:
        with duckdb.connect(str(warehouse), read_only=True) as connection:
            assert case.differences(connection) == []
