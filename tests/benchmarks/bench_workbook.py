"""`hydrosheet recalc` on 150,000 formulas, beside a process in which openpyxl loads them.

The aim is at most 2.5 times as long. Both are in CPU time, with start-up and child processes.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import xlsxwriter

ROWS = 30_000
FORMULAS = (
    "=A{0}/(PI()*B{0}^2/4)",
    "=C{0}*B{0}/0.000001004",
    "=0.25/LOG10(0.0001/(3.7*B{0})+5.74/D{0}^0.9)^2",
    "=E{0}*100/B{0}*C{0}^2/(2*9.81)",
    '=IF(F{0}>5,"high",ROUND(F{0},2))',
)


def write_book(path):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for row in range(1, ROWS + 1):
            sheet.write_row(row - 1, 0, [row / 1e5, 0.3, *(f.format(row) for f in FORMULAS)])


def seconds(*arguments):
    before = os.times()
    subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
    after = os.times()
    return sum(after[2:4]) - sum(before[2:4])


def main():
    with tempfile.TemporaryDirectory() as folder:
        write_book(path := Path(folder, "large.xlsx"))
        recalc = ("-m", "hydrosheet", "recalc", path)
        jobs = {
            "openpyxl": ("-c", "import openpyxl, sys; openpyxl.load_workbook(sys.argv[1])", path),
            "recalc": recalc,
            "recalc -o": (*recalc, "-o", Path(folder, "computed.xlsx")),
        }
        rounds = [{name: seconds(*job) for name, job in jobs.items()} for _ in range(3)]
    best = {name: min(each[name] for each in rounds) for name in jobs}
    for name, taken in best.items():
        print(f"{name:10} {taken:6.2f} s  {taken / best['openpyxl']:5.2f} times openpyxl's load")


if __name__ == "__main__":
    main()
