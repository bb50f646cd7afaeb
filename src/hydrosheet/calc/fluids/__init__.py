"""Liquids and air: their properties, and pressure at rest."""
