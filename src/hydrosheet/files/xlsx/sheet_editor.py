"""Changing cells in the XML of one sheet."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from lxml import etree

from hydrosheet.cells.values import Cell, CellError
from hydrosheet.files.xlsx.address import Area, Position, cell_name, column_number
from hydrosheet.files.xlsx.book import Sheet
from hydrosheet.files.xlsx.escapes import escaped

# Newer errors need rich-value parts. Excel itself stores #VALUE! in the cell for them.
_STORABLE_ERRORS = {"#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"}
_KEEP_SPACES = {"{http://www.w3.org/XML/1998/namespace}space": "preserve"}


class SheetEditor:
    """Edits `root`, the tree from which `sheet` was read. Call `finish` last."""

    def __init__(self, root: Any, sheet: Sheet) -> None:
        self.root, self.sheet = root, sheet
        self.removed_formula = False
        namespace = etree.QName(root).namespace
        self._prefix = f"{{{namespace}}}" if namespace else ""
        self._formula_tag, self._value_tag = self._tag("f"), self._tag("v")
        self._data = root.find(self._tag("sheetData"))
        if self._data is None:
            raise ValueError("it has no cells")
        self._rows: dict[int, Any] = {}
        self._cells: dict[Position, Any] = {}
        self._added: list[Position] = []
        self._index()

    def _tag(self, name: str) -> str:
        return self._prefix + name

    def _index(self) -> None:
        number = 0
        for row in self._data.iterchildren(self._tag("row")):
            number, column = int(row.get("r") or number + 1), 0
            self._rows[number] = row
            for cell in row.iterchildren(self._tag("c")):
                name = cell.get("r")
                letters = name and name.rstrip("0123456789").strip("$")
                column = column_number(letters) if name else column + 1
                self._cells[number, column] = cell

    def _cell(self, at: Position) -> Any:
        if at not in self._cells:
            if at[0] not in self._rows:
                self._rows[at[0]] = etree.SubElement(self._data, self._tag("row"), r=str(at[0]))
            self._cells[at] = etree.SubElement(self._rows[at[0]], self._tag("c"), r=cell_name(at))
            self._added.append(at)
        return self._cells[at]

    def _formula(self, at: Position) -> Any:
        return (
            next(self._cells[at].iterchildren(self._formula_tag), None)
            if at in self._cells
            else None
        )

    def restate(self, at: Position, formula: str, value: Cell) -> bool:
        """The commonest change, done in place: a plain formula that gives a number, for another."""
        cell = self._cells.get(at)
        if cell is None or type(value) is not float or len(cell) != 2 or cell.get("t", "n") != "n":
            return False
        written, result = cell
        if written.tag != self._formula_tag or written.get("t") or not math.isfinite(value):
            return False
        written.text, result.text = escaped(formula.removeprefix("=")), _stored(value)[1]
        return True

    def set_formulas(self, formulas: Mapping[Position, str | None]) -> None:
        self._unshare(formulas)
        for at, text in formulas.items():
            element = self._formula(at)
            if text is None:
                if element is not None:
                    self._cells[at].remove(element)
                    self._cells[at].attrib.pop("cm", None)
                    self.removed_formula = True
                    self.set_value(at, self.sheet.values.get(at))
                continue
            if element is None:
                element = etree.Element(self._tag("f"))
                self._cell(at).insert(0, element)
            element.text = escaped(text.removeprefix("="))
            self.set_value(at, None)  # the old formula's result is not the new one's

    def _unshare(self, changing: Iterable[Position]) -> None:
        """Write out in full each shared formula of which a cell is about to change."""
        elements = [self._formula(at) for at in changing]
        groups = {e.get("si") for e in elements if e is not None and e.get("t") == "shared"}
        for at, text in self.sheet.formulas.items() if groups else ():
            element = self._formula(at)
            if element is not None and element.get("t") == "shared" and element.get("si") in groups:
                for name in ("t", "si", "ref"):
                    element.attrib.pop(name, None)
                element.text = escaped(text)

    def set_array(self, anchor: Position, area: Area) -> None:
        """Give an array formula another range."""
        old = self.sheet.arrays.get(anchor, area)
        # Excel marks the other cells of a volatile array with empty formulas.
        self.set_formulas({at: None for at in old.cells() if not area.holds(at)})
        self._formula(anchor).attrib.update({"t": "array", "ref": str(area)})

    def set_value(self, at: Position, value: Cell, computed: bool = False) -> None:
        """Set a constant, or the saved result of a formula or of a `computed` cell of an array."""
        if (value is None and at not in self._cells) or self._renumber(at, value):
            return
        cell, formula = self._cell(at), self._formula(at)
        for child in list(cell.iterchildren(self._tag("v"), self._tag("is"))):
            cell.remove(child)
        cell.attrib.pop("t", None)
        cell.attrib.pop("vm", None)
        if value is None:
            return
        kind, text = _stored(value)
        if kind == "str" and formula is None and not computed:
            kind, element = "inlineStr", etree.Element(self._tag("is"))
            etree.SubElement(element, self._tag("t"), _KEEP_SPACES).text = text
        else:
            element = etree.Element(self._tag("v"), _KEEP_SPACES if text != text.strip() else {})
            element.text = text
        if kind:
            cell.set("t", kind)
        cell.insert(0 if formula is None else 1, element)

    def _renumber(self, at: Position, value: Cell) -> bool:
        """The commonest change, done in place: one number for another."""
        cell = self._cells.get(at)
        if cell is None or type(value) is not float or not math.isfinite(value) or not len(cell):
            return False
        if cell[-1].tag != self._value_tag or cell.get("t", "n") != "n":
            return False
        cell[-1].text = _stored(value)[1]
        return True

    def mark_for_calculation(self, at: Position) -> None:
        """Have Excel compute the cell when it opens the file."""
        if (formula := self._formula(at)) is not None:
            formula.set("ca", "1")

    def style(self, at: Position) -> int:
        """The index of a cell's format."""
        return int(self._cells[at].get("s", 0)) if at in self._cells else 0

    def set_style(self, at: Position, index: int) -> None:
        self._cell(at).set("s", str(index))

    def set_height(self, row: int, points: float) -> None:
        self._rows[row].attrib.update({"ht": str(points), "customHeight": "1"})

    def embolden(self, at: Position) -> None:
        """Make a cell's text bold by a run of its own, which needs no change to the styles."""
        text = self._cells[at].find("{*}is/{*}t") if at in self._cells else None
        if text is not None:
            run = etree.SubElement(text.getparent(), self._tag("r"))
            look = etree.SubElement(run, self._tag("rPr"))
            etree.SubElement(look, self._tag("b"))
            etree.SubElement(look, self._tag("sz"), val="11")
            etree.SubElement(look, self._tag("rFont"), val="Calibri")  # or Calc takes a serif
            run.append(text)

    def finish(self) -> None:
        """Put new rows and cells in their order, and widen the sheet's stated range."""
        if not self._added:
            return
        grown = {row for row, _ in self._added}
        for at in sorted(at for at in self._cells if at[0] in grown):
            self._cells[at].set("r", cell_name(at))
            self._rows[at[0]].append(self._cells[at])
        for number, row in sorted(self._rows.items()):
            row.set("r", str(number))
            if number in grown:
                row.attrib.pop("spans", None)
                row.extend(row.findall(self._tag("extLst")))
            self._data.append(row)
        if (dimension := self.root.find(self._tag("dimension"))) is not None:
            rows, columns = zip(*self._cells, strict=True)
            dimension.set("ref", str(Area(min(rows), min(columns), max(rows), max(columns))))


def _stored(value: Cell) -> tuple[str, str]:
    """The type and text under which a value is stored."""
    if isinstance(value, str):
        return "str", escaped(value)
    if isinstance(value, bool):
        return "b", str(int(value))
    if isinstance(value, CellError):
        return "e", value.code if value.code in _STORABLE_ERRORS else "#VALUE!"
    if value is None or not math.isfinite(value):
        return "e", "#NUM!"
    return "", repr(float(value) + 0.0).removesuffix(".0")
