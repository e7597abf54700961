"""One module per `rbi` command: `HELP`, `add_arguments(parser)` and `run(args) -> exit code`.

Heavy libraries are imported inside `run`, so that `rbi --help` answers at once.
"""
