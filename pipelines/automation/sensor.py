"""When the sensor starts a run."""

from dataclasses import dataclass, replace

from pipelines.assets.request import RunRequest
from pipelines.store.snapshot import digest, stamp_files, take_snapshot
from pipelines.warehouse import last_run
from pipelines.warehouse.publish import open_previous


@dataclass(frozen=True)
class Watch:
    """The sensor's cursor: the folder's state, when it was first seen, and whether it has been acted on."""

    state: str = ""
    since: float = 0
    is_handled: bool = False


def look(request: RunRequest, watch: Watch, now: float, is_busy: bool) -> tuple[Watch, str | None]:
    """The next cursor, and why no run should start; None if one should."""
    stamps = stamp_files(request.folder)
    if (state := digest(stamps)) != watch.state:
        return Watch(state, now), "The folder has changed. Waiting for it to stop changing."
    if watch.is_handled:
        return watch, "Nothing has changed."
    if not stamps:
        return watch, "The folder is empty."
    if now - watch.since < request.settle_seconds:
        return watch, "Waiting for the folder to stop changing."
    if is_busy:
        return watch, "Waiting for the run in progress."
    # While the warehouse cannot be replaced this refuses, so the change waits for a later look.
    with open_previous(request.warehouse) as previous:
        before = last_run(previous) if previous else None
    is_published = before is not None and before.is_repeated_by(take_snapshot(request.folder), request.as_of)
    return replace(watch, is_handled=True), "The warehouse already shows these files." if is_published else None
