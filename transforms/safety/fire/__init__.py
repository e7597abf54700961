"""The fire and explosion study: its four tables in, results and findings out. `assembly` has the steps in order."""
