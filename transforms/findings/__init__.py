"""Problems in the input, refusals, and the counts of rows. It imports nothing, so that `rbi --help` is quick."""
