"""A seeded synthetic fleet, for `rbi demo` and the benchmarks."""
