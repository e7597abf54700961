"""Rules that look across the register's rows. `completion` gives the order in which a blank cell is filled."""
