"""HAZOP, LOPA and SIF tables to their results and findings. `assemble` has the steps in order."""
