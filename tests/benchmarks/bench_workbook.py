"""Reading, computing and patching a workbook of 150,000 formulas, beside openpyxl's load."""

import io
import time

import openpyxl
import xlsxwriter

from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.computed import store
from hydrosheet.formulas.recalculation import compute

ROWS = 30_000
FORMULAS = (
    "=A{0}/(PI()*B{0}^2/4)",
    "=C{0}*B{0}/0.000001004",
    "=0.25/LOG10(0.0001/(3.7*B{0})+5.74/D{0}^0.9)^2",
    "=E{0}*100/B{0}*C{0}^2/(2*9.81)",
    '=IF(F{0}>5,"high",ROUND(F{0},2))',
)


def pipe_sheet():
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for row in range(1, ROWS + 1):
            sheet.write_row(row - 1, 0, [row / 1e5, 0.3, *(f.format(row) for f in FORMULAS)])
    return out.getvalue()


def timed(work, *arguments):
    start = time.process_time()
    return work(*arguments), time.process_time() - start


def main():
    data = pipe_sheet()
    _, peer = timed(openpyxl.load_workbook, io.BytesIO(data))
    book, reading = timed(read_book, data)
    computed, computing = timed(compute, book)
    _, patching = timed(store, book, computed)
    print(f"openpyxl loads it in {peer:.2f} s of CPU time")
    for name, seconds in {"read": reading, "compute": computing, "store": patching}.items():
        print(f"{name:8} {seconds:6.2f} s  {seconds / peer:5.2f} times that")


if __name__ == "__main__":
    main()
