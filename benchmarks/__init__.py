"""Timing runs, each started with `python -m benchmarks.NAME`."""
