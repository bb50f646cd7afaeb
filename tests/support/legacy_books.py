"""Small hand-typed sheets for the tests of verify, and what verify says of them."""

from collections import defaultdict

from support.legacy import write_cells
from xlsxwriter.utility import xl_col_to_name

from hydrosheet.audit import verify
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.computed import store
from hydrosheet.formulas.recalculation import compute


def lines(*rows, top=1):
    """Each row from column A, such as a label, a value and a unit."""
    return {f"A{top + down}": list(row) for down, row in enumerate(rows)}


def table(columns, top=1):
    """Headings, each with its values or with one formula in which # is the row."""
    count = max(len(each) for each in columns.values() if not isinstance(each, str))
    cells = {}
    for across, (heading, content) in enumerate(columns.items()):
        letters = xl_col_to_name(across)
        cells[f"{letters}{top}"] = heading
        for down, row in enumerate(range(top + 1, top + 1 + count)):
            is_formula = isinstance(content, str)
            cells[f"{letters}{row}"] = (
                content.replace("#", str(row)) if is_formula else content[down]
            )
    return cells


class Findings(dict):
    """By cell."""

    def having(self, verdict):
        return {cell for cell, finding in self.items() if finding.verdict == verdict}

    @property
    def faults(self):
        return self.having("fault")

    def is_sound(self, cell, law):
        return cell in self and self[cell].law == law and self[cell].verdict in ("ok", "variant")

    def __repr__(self):
        return "\n".join(f"{c} {f.law} {f.verdict}: {f.message}" for c, f in self.items())


def findings_by_sheet(path):
    """Compute a book and save its results, as a spreadsheet would, and then verify it."""
    book = read_book(path)
    path.write_bytes(store(book, compute(book)))
    found = defaultdict(Findings)
    for finding in verify(path).findings:
        found[finding.sheet][finding.cell] = finding
    return found


def findings_on(folder, cells, names=None):
    return findings_by_sheet(write_cells(folder / "book.xlsx", {"Sheet1": cells}, names))["Sheet1"]
