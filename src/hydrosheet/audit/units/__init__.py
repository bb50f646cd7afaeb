"""Units and dimensions, carried from the labels through the arithmetic of any formula."""
