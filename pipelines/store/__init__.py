"""What a run keeps for the next one: tables as parts, and the tasks that made them."""
