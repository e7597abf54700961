"""One shard's damage, consequence, risk and plan on the as-of date."""
