"""`rbi run` in a child process that is set up to die. It loads polars only after the fork, as polars requires."""

import os
import resource
import signal
import sys
from importlib import import_module
from itertools import count
from pathlib import Path


def run(arguments, said, publishing, die_at=None, most_file_bytes=None, die_in_write=None):
    """Sends on `publishing` as the copy begins. `die_at` is "before" or "after", and a function of `publish`."""
    from pipelines.cli import main

    module = import_module("pipelines.warehouse.publish")
    identity = module._identity
    module._identity = lambda path: (publishing.send(True), identity(path))[1]
    if die_at:
        moment, name = die_at
        function = getattr(module, name)

        def dying(*given):
            if moment == "after":
                function(*given)
            os.kill(os.getpid(), signal.SIGKILL)

        setattr(module, name, dying)
    if die_in_write:
        writes, write = count(1), Path.write_bytes

        def cut_short(path, content):
            if next(writes) == die_in_write:
                write(path, content[: len(content) // 2])
                os.kill(os.getpid(), signal.SIGKILL)
            return write(path, content)

        Path.write_bytes = cut_short
    if most_file_bytes:
        resource.setrlimit(resource.RLIMIT_FSIZE, (most_file_bytes, most_file_bytes))
    with said.open("w") as sys.stderr:
        code = main(arguments)
    os._exit(code)
