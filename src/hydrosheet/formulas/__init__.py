"""Excel's formula language: its tree, its evaluator, its functions, and recalculation.

`parser` turns the tokens of `files.xlsx.formula` into a `tree`, and `resolving` says what its
references mean. `evaluator` works a tree out, reading a `source`: either `recalculation`, which
computes a whole workbook afresh, or `what_if`, which starts from the values that were saved.
"""
