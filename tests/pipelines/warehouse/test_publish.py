"""Publishing beside readers, writers and analysts' own work."""

import stat
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from pipelines.warehouse import publish as publishing

LATER = "2027-01-01"
CLIENT = """
import sys, duckdb
connection = duckdb.connect(sys.argv[1], read_only=sys.argv[2] == "read")
for line in sys.stdin:
    print(connection.execute(line).fetchall(), flush=True)
"""


@contextmanager
def client(warehouse, mode):
    """Another program that has the file open. It is killed, so it never closes the file."""
    command = [sys.executable, "-c", CLIENT, str(warehouse), mode]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:

        def ask(query):
            print(query, file=process.stdin, flush=True)
            return process.stdout.readline().strip()

        try:
            assert ask("SELECT 1") == "[(1,)]"
            yield ask
        finally:
            process.kill()


def test_a_reader_neither_blocks_a_run_nor_sees_it(published):
    with client(published.warehouse, "read") as ask:
        published.campaign(2025)
        assert published.run() == 0
        assert ask("SELECT (SELECT count(*) FROM runs), (SELECT count(*) FROM readings)") == "[(1, 32)]"
    assert published.rows("SELECT (SELECT count(*) FROM runs), (SELECT count(*) FROM readings)") == [(2, 48)]


def test_a_writer_and_then_its_stale_log_are_refused_and_lose_nothing(published, capsys):
    with client(published.warehouse, "write") as ask:
        ask("CREATE TABLE notes AS SELECT 'keep me' AS note")
        assert published.run(as_of=LATER) == 1
        assert "open for writing" in capsys.readouterr().err
    assert published.run(as_of=LATER) == 1
    assert "fleet.duckdb.wal" in capsys.readouterr().err

    published.as_analyst("CHECKPOINT")
    assert published.run(as_of=LATER) == 0
    assert published.rows("FROM notes") == [("keep me",)]


def test_a_log_with_no_warehouse_is_not_replayed_into_a_new_one(plant, capsys):
    (plant.root / "fleet.duckdb.wal").write_bytes(b"changes")
    assert plant.run() == 1
    assert "fleet.duckdb.wal" in capsys.readouterr().err
    assert not plant.warehouse.exists()


def test_what_an_analyst_writes_during_the_build_is_kept(published, capsys, monkeypatch):
    build = publishing._build

    def build_while_an_analyst_writes(*arguments, **options):
        publication = build(*arguments, **options)
        published.as_analyst("CREATE TABLE notes AS SELECT 'keep me' AS note")
        return publication

    monkeypatch.setattr(publishing, "_build", build_while_an_analyst_writes)
    assert published.run(as_of=LATER) == 1
    assert "changed" in capsys.readouterr().err
    assert (published.rows("FROM notes"), published.run_ids(), published.leftovers()) == ([("keep me",)], [1], [])


def test_analysts_work_survives_even_under_our_names(published, capsys):
    published.as_analyst("""
        CREATE TABLE notes (id INTEGER PRIMARY KEY, note TEXT); INSERT INTO notes VALUES (1, 'mine');
        CREATE VIEW reading_count AS SELECT count(*) FROM readings;
        CREATE MACRO inches(mm) AS mm / 25.4;
        CREATE SCHEMA team; CREATE TABLE team.runs AS SELECT 2;
        CREATE TABLE latest.scratch AS SELECT 3;
        DROP VIEW site_risk; CREATE TABLE Site_Risk AS SELECT 4;
        CREATE OR REPLACE VIEW unit_risk AS SELECT 5; CREATE TABLE unit_risk_analyst AS SELECT 6;
    """)
    published.campaign(2025)
    assert published.run() == 0

    kept = ["notes", "reading_count", "team.runs", "latest.scratch", "site_risk_analyst", "unit_risk_analyst2"]
    assert [published.rows(f"FROM {name}")[0][0] for name in kept] == [1, 48, 2, 3, 4, 5]
    assert published.rows("SELECT inches(25.4), sum(components) FROM site_risk") == [(1, 8)]
    assert "It is now main.unit_risk_analyst2" in capsys.readouterr().out


def test_a_file_that_cannot_be_replaced_says_what_to_close(published, capsys, monkeypatch):
    def as_on_windows(path, target):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(Path, "replace", as_on_windows)
    assert published.run(as_of=LATER) == 1
    assert "Power BI" in capsys.readouterr().err
    assert (published.run_ids(), published.leftovers()) == ([1], [])


@pytest.mark.skipif(sys.platform == "win32", reason="POSIX links and modes")
def test_a_link_and_the_files_mode_survive(published):
    real = published.warehouse.rename(published.root / "real.duckdb")
    published.warehouse.symlink_to(real)
    real.chmod(0o640)
    assert published.run(as_of=LATER) == 0
    assert published.warehouse.is_symlink()
    assert (stat.S_IMODE(real.stat().st_mode), published.run_ids()) == (0o640, [1, 2])


def test_the_file_does_not_grow_with_each_run(published):
    sizes = []
    for year in range(2027, 2032):
        assert published.run(as_of=f"{year}-01-01") == 0
        sizes.append(published.warehouse.stat().st_size)
    assert sizes[-1] <= 1.25 * sizes[1]
