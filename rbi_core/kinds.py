"""Tests of a component's `kind`: vessel, pipe, tank_course or tank_bottom. It is null where its type is not known."""

import polars as pl

KIND = pl.col("kind")
IS_COURSE = KIND == "tank_course"
IS_BOTTOM = KIND == "tank_bottom"
IS_TANK = IS_COURSE | IS_BOTTOM
# False, where IS_BOTTOM is null.
IS_KNOWN_BOTTOM = KIND.eq_missing("tank_bottom")
