"""Streaming the cells of a sheet, and the texts that sheets share."""

import math
from collections.abc import Callable
from datetime import datetime, time, timedelta

from hydrosheet.cells.values import Cell, CellError
from hydrosheet.files import limits
from hydrosheet.files.xlsx.address import (
    LAST_COLUMN,
    LAST_ROW,
    Area,
    Position,
    place,
    position,
)
from hydrosheet.files.xlsx.book import Book, Sheet
from hydrosheet.files.xlsx.escapes import unescaped
from hydrosheet.files.xlsx.formula import mover
from hydrosheet.files.xlsx.package import Package

_DIGITS = "0123456789"


def is_true(attribute: str | None) -> bool:
    return attribute in ("1", "true")


class Allowance:
    """What is left of the limits, since a few bytes can stand for many cells or long formulas."""

    def __init__(self, label: str) -> None:
        self.label = label
        self.cells = limits.MOST_BOOK_CELLS
        self.text = limits.MOST_FORMULA_TEXT

    def spend(self, cells: int = 0, text: int = 0) -> None:
        self.cells -= cells
        self.text -= text
        if self.cells < 0:
            raise limits.too_large(self.label, "its number of cells", limits.MOST_BOOK_CELLS)
        if self.text < 0:
            what = "the length of all its formulas"
            raise limits.too_large(self.label, what, limits.MOST_FORMULA_TEXT, " characters")


def _tags(package: Package, part: str, names: str) -> list[str]:
    namespace = package.namespace(part)
    return [f"{namespace} {name}".lstrip() for name in names.split()]


def _too_deep(package: Package) -> Exception:
    return limits.too_large(package.label, "the nesting of its XML", limits.MOST_XML_DEPTH)


def read_strings(package: Package, part: str) -> list[str]:
    item, run, phonetic = _tags(package, part, "si t rPh")
    strings: list[str] = []
    runs: list[str] = []
    pieces: list[str] = []
    path: list[str] = []

    def start(tag: str, _: dict[str, str]) -> None:
        pieces.clear()
        path.append(tag)
        if len(path) > limits.MOST_XML_DEPTH:
            raise _too_deep(package)

    def end(tag: str) -> None:
        path.pop()
        if tag == run and phonetic not in path:
            runs.extend(pieces)
        elif tag == item:
            strings.append(unescaped("".join(runs)))
            runs.clear()

    package.stream(part, start, end, pieces.append)
    return strings


def read_sheet(book: Book, sheet: Sheet, strings: list[str], allowance: Allowance) -> None:
    """Fill in `sheet`. The handlers run for every tag of a large file, hence the closures."""
    package = book.package
    cell_tag, value_tag, formula_tag, row_tag, run_tag, phonetic_tag = _tags(
        package, sheet.part, "c v f row t rPh"
    )
    layout_tags = _tags(package, sheet.part, "mergeCell filterColumn col")
    values, formulas, styles = sheet.values, sheet.formulas, sheet.styles
    special = _SpecialFormulas(sheet, allowance)
    columns: dict[str, int] = {}
    pieces: list[str] = []
    cell: dict[str, str] = {}
    formula: dict[str, str] = {}
    stored: str | None = None
    at = (0, 0)
    depth, in_phonetic = 0, False

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal cell, formula, stored, at, depth, in_phonetic
        pieces.clear()
        depth += 1
        if depth > limits.MOST_XML_DEPTH:
            raise _too_deep(package)
        if tag == cell_tag:
            cell, stored = attributes, None
            if name := attributes.get("r"):
                letters = name.rstrip(_DIGITS)
                if letters not in columns:
                    columns[letters] = position(name)[1]
                at = (int(name[len(letters) :]), columns[letters])
            else:
                at = (at[0], at[1] + 1)
            if not 0 < at[0] <= LAST_ROW or at[1] > LAST_COLUMN:
                raise ValueError("a cell is outside the sheet")
        elif tag == formula_tag:
            formula = attributes
        elif tag == row_tag:
            at = (int(attributes.get("r") or at[0] + 1), 0)
            if is_true(attributes.get("hidden")):
                sheet.hidden_rows.add(at[0])
        elif tag == phonetic_tag:
            in_phonetic = True
        elif tag in layout_tags:
            _note_layout(sheet, tag.rpartition(" ")[2], attributes)

    def end(tag: str) -> None:
        nonlocal stored, depth, in_phonetic
        depth -= 1
        if tag == value_tag:
            stored = "".join(pieces)
        elif tag == cell_tag:
            if stored is not None:
                kind = cell.get("t") or "n"
                if kind in ("str", "inlineStr"):
                    values[at] = unescaped(stored)
                elif stored.strip():
                    values[at] = _value(kind, stored, strings, book.from_1904)
            if cell.get("s") and (stored is not None or at in formulas):
                styles[at] = int(cell["s"])
        elif tag == formula_tag and at[1]:
            text = unescaped("".join(pieces)).removeprefix("=")
            if len(text) > limits.MOST_FORMULA_LENGTH:
                what = f"the formula in {place(sheet.name, at)}"
                most = limits.MOST_FORMULA_LENGTH
                raise limits.too_large(package.label, what, most, " characters")
            if text:
                formulas[at] = text
            if formula:
                special.add(at, text, formula, "cm" in cell)
        elif tag == run_tag and not in_phonetic:
            stored = (stored or "") + "".join(pieces)
        elif tag == phonetic_tag:
            in_phonetic = False

    package.stream(sheet.part, start, end, pieces.append)
    with package.reading(sheet.part):
        special.finish()


def _note_layout(sheet: Sheet, tag: str, attributes: dict[str, str]) -> None:
    if tag == "mergeCell":
        if attributes.get("ref"):
            sheet.merged.append(Area.parse(attributes["ref"]))
    elif tag == "filterColumn":
        sheet.filtered = True
    elif is_true(attributes.get("hidden")):
        first, last = int(attributes["min"]), int(attributes["max"])
        first = max(first, len(sheet.hidden_columns) + 1)  # the spans come in order
        sheet.hidden_columns.update(range(first, min(last, LAST_COLUMN) + 1))


def _value(kind: str, stored: str, strings: list[str], from_1904: bool) -> Cell:
    if kind == "n":
        number = float(stored)
        return number if math.isfinite(number) else CellError("#NUM!")
    if kind == "s":
        if not 0 <= (index := int(stored)) < len(strings):
            raise ValueError("a cell's text is missing")
        return strings[index]
    if kind == "b":
        return is_true(stored.strip().lower())
    if kind == "e":
        return CellError(stored.strip())
    if kind == "d":
        return _serial(stored.strip(), from_1904)
    raise ValueError(f"a cell has the unknown type {kind}")


def _serial(stored: str, from_1904: bool) -> float:
    """A strict file's ISO date or time, as a number of days."""
    epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
    if ":" in stored[:4]:
        moment = datetime.combine(epoch, time.fromisoformat(stored))
    else:
        moment = datetime.fromisoformat(stored)
    return (moment.replace(tzinfo=None) - epoch) / timedelta(days=1)


class _SpecialFormulas:
    """Shared formulas, array formulas and data tables."""

    def __init__(self, sheet: Sheet, allowance: Allowance) -> None:
        self.sheet, self.allowance = sheet, allowance
        self.masters: dict[str, tuple[Position, str]] = {}
        self.followers: list[tuple[Position, str]] = []

    def add(self, at: Position, text: str, attributes: dict[str, str], dynamic: bool) -> None:
        kind, sheet = attributes.get("t"), self.sheet
        if kind == "shared" and text:
            self.masters.setdefault(attributes.get("si", ""), (at, text))
        elif kind == "shared":
            self.followers.append((at, attributes.get("si", "")))
            sheet.formulas[at] = ""  # keeps the formulas in the order of the sheet
        elif kind == "dataTable" or (kind == "array" and text):
            area = Area.parse(attributes["ref"]) if attributes.get("ref") else Area.at(at)
            if area.first != at:
                raise ValueError(f"the array formula in {place(sheet.name, at)} is out of place")
            self.allowance.spend(cells=area.size)
            if kind == "dataTable":
                sheet.data_tables.append(area)
                sheet.formulas.pop(at, None)
                return
            sheet.arrays[at] = area
            if dynamic:
                sheet.dynamic.add(at)

    def finish(self) -> None:
        for at, group in self.followers:
            if group not in self.masters:
                raise ValueError(f"the shared formula of {place(self.sheet.name, at)} is missing")
        self.allowance.spend(text=sum(len(self.masters[group][1]) for _, group in self.followers))
        movers: dict[str, Callable[[int, int], str]] = {}
        for at, group in self.followers:
            (row, column), text = self.masters[group]
            if group not in movers:
                movers[group] = mover(text)
            self.sheet.formulas[at] = movers[group](at[0] - row, at[1] - column)
