"""The way out: Great Expectations judges the finished results as a whole, before anyone sees them."""
