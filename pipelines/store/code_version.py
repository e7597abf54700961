"""One digest of all that a result depends on besides its input: our code and constants, and the libraries."""

import hashlib
from functools import cache
from importlib import metadata
from pathlib import Path

SUFFIXES = (".py", ".csv", ".toml", ".sql")
# Those whose version can move a result, or what is read from a file.
LIBRARIES = (
    "duckdb",
    "fastexcel",
    "fluids",
    "numpy",
    "pandera",
    "polars",
    "pyarrow",
    "pydantic",
    "rapidfuzz",
    "scipy",
    "xlrd",
)


@cache
def code_version() -> str:
    """Such as `0.2.0+1f3a9c0e5b7d2468`. It is the same in a checkout and in its wheel, on any system."""
    root = Path(__file__).parents[2]
    paths = [path for package in ("rbi_core", "transforms", "pipelines") for path in (root / package).rglob("*")]
    # A wheel carries sql/ inside a package; a checkout has it alongside.
    paths += [] if (root / "pipelines" / "sql").is_dir() else (root / "sql").rglob("*")
    named = {p.relative_to(root).as_posix().removeprefix("pipelines/"): p for p in paths if p.suffix in SUFFIXES}
    digest = hashlib.sha256(" ".join(map(metadata.version, LIBRARIES)).encode())
    for name, path in sorted(named.items()):
        digest.update(name.encode() + path.read_bytes().replace(b"\r\n", b"\n"))
    return f"{metadata.version('rbi-warehouse')}+{digest.hexdigest()[:16]}"
