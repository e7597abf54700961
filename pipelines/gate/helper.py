"""Judge in a second process, which loads Great Expectations while this one assesses.

Loading it takes as long as all the rest of a small run, and a thread would only take turns with the other imports.
"""

import atexit
import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from typing import IO, cast

import polars as pl

from pipelines.gate.outcome import Outcome


@cache
def start_helper() -> subprocess.Popen[bytes]:
    """One for the life of this process. If this one is killed, the helper finds its input closed, and ends."""
    helper = subprocess.Popen(
        [sys.executable, "-P", "-m", __name__], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    )
    atexit.register(_stop, helper)
    return helper


def judge_soonest(evidence: Mapping[str, pl.DataFrame]) -> list[Outcome]:
    """Without a helper, or if it fails, the judging is done here, where an error can be seen."""
    if start_helper.cache_info().currsize:
        helper = start_helper()
        try:
            _send(evidence, cast(IO[bytes], helper.stdin))
            return cast(list[Outcome], pickle.load(cast(IO[bytes], helper.stdout)))
        except BaseException as error:
            # A late answer must never be taken for that of another run.
            _stop(helper)
            start_helper.cache_clear()
            if not isinstance(error, OSError | EOFError | pickle.PickleError):
                raise
    from pipelines.gate.judge import judge

    return judge(evidence)


def _send(message: object, pipe: IO[bytes]) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def _stop(helper: subprocess.Popen[bytes]) -> None:
    with suppress(OSError), helper:
        helper.kill()


def _serve() -> None:
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # A library's stray print would garble the answers.
    gc.disable()
    from pipelines.gate.judge import judge

    gc.freeze()
    gc.enable()
    with suppress(EOFError):
        while True:
            _send(judge(pickle.load(sys.stdin.buffer)), answers)


if __name__ == "__main__":
    _serve()
