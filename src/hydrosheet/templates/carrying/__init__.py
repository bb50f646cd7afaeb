"""`hydrosheet new --from`: a fresh design sheet that holds the inputs of an older one.

`format_1` and `format_2` find an old workbook's inputs by name, and know nothing of today's
layouts. `strays` finds what else was typed in it. `carry` puts the inputs into a definition.
"""
