"""The Dagster assets: one module for each group. `graph` lists them, and `execute` materialises them in process."""
