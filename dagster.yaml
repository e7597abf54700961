# For `dagster dev` in this checkout. `rbi ui` writes the same settings to its own Dagster home.
telemetry:
  enabled: false
nux:
  enabled: false
concurrency:
  runs:
    max_concurrent_runs: 1
