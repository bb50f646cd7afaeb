"""Computing workbooks in a headless LibreOffice of our own, with nothing installed."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from hydrosheet.cells.values import Cell, CellError
from hydrosheet.core.errors import FileError
from hydrosheet.files.xlsx.address import Position
from hydrosheet.files.xlsx.book import Book
from hydrosheet.files.xlsx.calls import as_call, plain_calls
from hydrosheet.files.xlsx.formula import spliced, tokens
from hydrosheet.files.xlsx.patch import rewrite_formulas
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.computed import Computed
from hydrosheet.hosts.libreoffice.batch import run_batch
from hydrosheet.hosts.libreoffice.inside.errors import code_of
from hydrosheet.hosts.libreoffice.office import private_office

# Calc's own errors, which Excel has no code for.
_REASONS = {
    502: "an argument is not valid",
    504: "a function has too many arguments, or one of the wrong kind",
    511: "a function has too few arguments",
    530: "it calls a function that is not known",
    531: "it calls a macro, and macros are never run",
}
_NOT_COMPUTED = {
    **dict.fromkeys((501, 508, 509, 510), "LibreOffice cannot read its formula"),
    **dict.fromkeys((512, 514), "its formula is too long for LibreOffice"),
    522: "it depends on a circular reference, and iteration is off",
    523: "its calculation does not converge",
    527: "its chain of references is too long for LibreOffice",
    538: "its array is too large for LibreOffice",
    540: "it needs an outside source, and links are never followed",
}


def compute(source: Path | bytes | Book) -> Computed:
    """Every cell of an .xlsx, calculated afresh. Macros and links are off."""
    return compute_many([source])[0]


def compute_many(sources: Iterable[Path | bytes | Book]) -> list[Computed]:
    """`compute` for several workbooks, for the cost of starting LibreOffice once."""
    books = [source if isinstance(source, Book) else read_book(source) for source in sources]
    if not books:
        return []
    copies = [rewrite_formulas(book.package, _prepared) for book in books]
    with private_office(python=True) as office:
        return list(map(_computed, books, run_batch(office, "compute", copies, ".xlsx")))


def _prepared(formula: str) -> str:
    """The formula with plain calls, and each range that is an argument of ours made an array.

    Calc makes no call on a range with an error in it. In an array one bad row spoils only itself.
    """
    formula = plain_calls(formula)
    parts = [token for token in tokens(formula) if token.kind != "space"]
    ours: list[bool] = []  # for each open bracket
    edits = []
    for before, token, after in zip([None, *parts], parts, parts[1:], strict=False):
        if token.kind == "open":
            ours.append(before is not None and as_call(before) is not None)
        elif token.kind == "close":
            del ours[-1:]
        elif (
            ours[-1:] == [True]
            and token.kind in ("range", "table", "name")
            and before is not None
            and before.kind in ("open", "comma")
            and after.kind in ("close", "comma")
        ):
            edits.append((token.start, token.end, f"TRANSPOSE(TRANSPOSE({token.text}))"))
    return spliced(formula, edits)


def _computed(book: Book, sheets: dict[str, dict[Position, Any]] | str) -> Computed:
    if isinstance(sheets, str):
        raise FileError(f"LibreOffice cannot compute {book.label}: {sheets}")
    computed = Computed("libreoffice", {})
    for name, sheet in book.sheets.items():
        found = sheets.get(name, {})
        areas = [*sheet.arrays.values(), *sheet.data_tables]
        values: dict[Position, Cell] = dict(sheet.values)
        missing = {}
        for at in [*sheet.formulas, *(at for area in areas for at in area.cells())]:
            value = found.get(at)
            if isinstance(value, tuple) and value[0] not in _NOT_COMPUTED:
                values[at] = CellError(code_of(value[0]), value[1] or _REASONS.get(value[0], ""))
            elif value is None or isinstance(value, tuple):
                values.pop(at, None)
                missing[at] = _NOT_COMPUTED[value[0]] if value else "LibreOffice left it out"
            else:
                values[at] = value
        computed.values[name] = values
        if missing:
            computed.uncomputed[name] = missing
    return computed
