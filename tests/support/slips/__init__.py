"""The sweep of ordinary slips: a sound synthetic plant, the slips that people make in it, and the verdict on each."""
