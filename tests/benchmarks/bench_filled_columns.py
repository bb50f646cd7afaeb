"""Formulas filled down over one range, at 10,000 and at 100,000 rows.

The aim is about 10 times the CPU time for 10 times the rows. Give a smaller row count, or parts of
the formulas to run, as arguments: `bench_filled_columns.py 20000 RANK`.
"""

import io
import random
import sys
import time

import xlsxwriter

from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.recalculation import compute

# A holds an id, B a zone, C a flow, and D the row's number.
FORMULAS = (
    'COUNTIF($C$2:$C${n},">="&C{r})',
    'COUNTIFS(C:C,">"&C{r}-1,C:C,"<="&C{r})',
    "SUMIF($B$2:$B${n},B{r},$C$2:$C${n})",
    'SUMIF($C$2:$C${n},"<"&C{r})',
    'SUMIFS(C:C,B:B,B{r},D:D,">5")',
    "COUNTIF($A$2:A{r},A{r})",
    "RANK(C{r},$C$2:$C${n})",
    "LARGE($C$2:$C${n},D{r})",
    "VLOOKUP(A{r},$A$2:$C${n},3,FALSE)",
    "INDEX(C:C,MATCH(D{r},D:D,1))",
    "_xlfn.XLOOKUP(C{r}-0.5,$C$2:$C${n},$A$2:$A${n},,1)",
    "C{r}/SUM($C$2:$C${n})",
    "SUM($C$2:C{r})",
)


def seconds(formula, rows):
    rng, out = random.Random(1), io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for row in range(1, rows + 1):
            sheet.write_row(row, 0, [f"P{row}", f"zone {row % 20}", rng.uniform(0, 1000), row])
    book = read_book(out.getvalue())
    formulas = {(row, 5): formula.format(r=row, n=rows + 1) for row in range(2, rows + 2)}
    book.sheets["Sheet1"].formulas = formulas
    start = time.process_time()
    computed = compute(book)
    taken = time.process_time() - start
    assert not computed.errors()
    return taken


def main():
    rows, wanted = int(sys.argv[1]) if sys.argv[1:] else 100_000, sys.argv[2:] or [""]
    for formula in FORMULAS:
        if any(part in formula for part in wanted):
            few, many = seconds(formula, rows // 10), seconds(formula, rows)
            print(f"{few:6.2f} s {many:6.2f} s {many / few:5.1f} times  {formula}", flush=True)


if __name__ == "__main__":
    main()
