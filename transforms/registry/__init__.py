"""Each input and output column, declared once."""
