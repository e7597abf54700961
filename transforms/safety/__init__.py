"""The safety studies: HAZOP, LOPA and SIL, and fire and explosion."""
