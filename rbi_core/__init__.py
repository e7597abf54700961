"""The engineering of rbi-warehouse: each equation once, as a polars expression."""
