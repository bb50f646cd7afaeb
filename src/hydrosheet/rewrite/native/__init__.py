"""Our functions as plain spreadsheet formulas.

A function's body is run on `terms` in place of numbers (`tracing`), with `substitutes` for the
few steps that a spreadsheet cannot follow. `forms` adds units, defaults and bounds from the
declaration, and `spelling` writes the result as one formula or as a row of steps.
"""
