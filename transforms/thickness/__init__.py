"""One shard's readings, to each CML's series, rates and life, and each component's candidate walls."""
