"""`rbi run` in a child process that is set up to die. It loads polars only after the fork, as polars requires."""

import os
import resource
import signal
import sys
from importlib import import_module


def run(arguments, said, publishing, die_at=None, most_file_bytes=None):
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
    if most_file_bytes:
        resource.setrlimit(resource.RLIMIT_FSIZE, (most_file_bytes, most_file_bytes))
    with said.open("w") as sys.stderr:
        code = main(arguments)
    os._exit(code)
