"""A `Grid` to life data: which column holds what, the units in each row, and what remains in doubt."""
