"""A study takes a component's POF or damage factor as it stands, so it must pass on what those may hide."""

import polars as pl

# In words that follow the component's id. It is null where the component needs no such attention.
LINK_DOUBT = pl.col("attention").replace_strict(
    {
        "repair": "has a wall at or below t_min",
        "verify": "has a wall to verify",
        "incomplete": "lacks an input",
    },
    default=None,
    return_dtype=pl.String,
)
