"""Drainage structures: detention ponds, street gutters and inlets, and culverts."""
