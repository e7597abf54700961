"""The folder: its files, and its settings."""

import json

import polars as pl

from pipelines.assets.run import Run
from pipelines.assets.step import Made, step
from pipelines.cli.terminal import counted
from transforms.intake.folder import shown_name

DESCRIBED = {
    "settings": "One row per key that rbi.toml gives, and per table or model that the owner has replaced.",
    "files": "One row per file of the folder, with its size and SHA-256.",
}


@step("files", [], DESCRIBED, kinds=["file"])
def files(run: Run) -> Made:
    """Hash the folder's files, and load rbi.toml and the owner's constants."""
    snapshot, basis = run.snapshot, run.basis
    files = pl.DataFrame(
        [(shown_name(file.name), file.stamp.size_bytes, file.sha256) for file in snapshot.files],
        {"source_file": pl.String, "size_bytes": pl.Int64, "sha256": pl.String},
        orient="row",
    )
    given = [
        (key, json.dumps(value)) for key, value in basis.settings.model_dump(mode="json", exclude_unset=True).items()
    ]
    given += [(name, table.write_csv()) for name, table in basis.constants.tables.items()]
    settings = pl.DataFrame([*given, *basis.constants.models.items()], {"key": str, "value": str}, orient="row")
    return Made(
        {"files": [run.cache.put_frame(files)], "settings": [run.cache.put_frame(settings)]},
        counted(files.height, "file"),
        metadata={
            "files": {"folder": str(snapshot.folder), "as_of": str(basis.as_of), "fingerprint": snapshot.fingerprint}
        },
    )
