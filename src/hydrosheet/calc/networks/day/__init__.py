"""A network through time: patterns, tanks, controls, rules and energy, stepped as in EPANET."""
