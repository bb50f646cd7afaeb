"""Verifying a workbook of 150,000 formulas, beside openpyxl's load of it.

The aim is at most 3 times as long, in under 1.5 GB.
"""

import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import openpyxl
import xlsxwriter
from timing import ratio_of_times

from hydrosheet.audit import verify
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.computed import store
from hydrosheet.formulas.recalculation import compute

ROWS = 25_000
INPUTS = ("Flow (l/s)", "Diameter (mm)", "Length (m)")
COLUMNS = {
    "Velocity (m/s)": "=A{0}/1000/(PI()*(B{0}/1000)^2/4)",
    "Re": "=D{0}*B{0}/1000/0.000001004",
    "f": "=0.25/LOG10(0.1/(3.7*B{0})+5.74/E{0}^0.9)^2",
    "Head loss (m)": "=F{0}*C{0}/(B{0}/1000)*D{0}^2/(2*9.81)",
    "Hazen-Williams loss (m)": "=10.67*C{0}*(A{0}/1000/130)^1.852/(B{0}/1000)^4.87",
    "Check": '=IF(G{0}>5,"high",ROUND(G{0},2))',
}


def write_book(path):
    """Five in six of its formulas hold a law."""
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, [*INPUTS, *COLUMNS])
        for row in range(1, ROWS + 1):
            inputs = [20 + row % 97, 200 + 50 * (row % 5), 100 + row % 811]
            sheet.write_row(row, 0, inputs + [text.format(row + 1) for text in COLUMNS.values()])
    unsaved = read_book(path)
    path.write_bytes(store(unsaved, compute(unsaved)))


def peak_gigabytes(path):
    job = "import sys; from hydrosheet.audit import verify; verify(sys.argv[1])"
    subprocess.run([sys.executable, "-c", job, path], check=True)
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 2**20


def main():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(sys.argv[1] if sys.argv[1:] else Path(folder, "large.xlsx"))
        if not path.exists():
            write_book(path)
        print(verify(path).summary())
        ratio, ours, peer = ratio_of_times(
            lambda: verify(path), lambda: openpyxl.load_workbook(path), rounds=2
        )
        print(f"verify {ours:.1f} s, openpyxl's load {peer:.1f} s: {ratio:.1f} times as long")
        print(f"peak memory {peak_gigabytes(path):.2f} GB")


if __name__ == "__main__":
    main()
