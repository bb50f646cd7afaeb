"""A sewer as an input file for EPA SWMM 5."""
