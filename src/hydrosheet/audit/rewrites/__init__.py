"""The calls that could stand for a recognised formula. `rewrite` proves and chooses among them."""
