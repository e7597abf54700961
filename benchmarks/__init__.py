"""Timing runs on synthetic data. docs/performance.md has their commands and figures."""
