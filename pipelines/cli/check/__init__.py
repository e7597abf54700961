"""`rbi check`: what a run would make of a folder, and what to do next."""
