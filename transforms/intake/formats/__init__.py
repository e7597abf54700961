"""Step 1: any file, as sheets of text cells."""
