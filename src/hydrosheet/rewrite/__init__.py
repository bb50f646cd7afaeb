"""Changing a user's formulas, and proving each change."""
