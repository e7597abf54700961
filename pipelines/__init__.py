"""Wiring and output: Dagster, the gate, the warehouse and the command line. Private to the `rbi` command."""
