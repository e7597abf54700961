"""From wall readings to corrosion rates, required thickness, remaining life and code intervals."""
