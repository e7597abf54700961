"""The Dagster code location. docs/operations.md lists the RBI_ variables that configure it."""

import os

from pipelines.automation.job import build_definitions

defs = build_definitions(os.environ)
