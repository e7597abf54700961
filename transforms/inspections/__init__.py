"""One shard's inspection records, to the credit that they earn."""
