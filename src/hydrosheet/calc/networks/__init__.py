"""Pressure networks: their tables, the solver, and the design functions that rest on it."""
