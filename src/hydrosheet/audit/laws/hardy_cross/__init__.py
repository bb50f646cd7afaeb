"""Hardy Cross tables, known by their corrections."""
