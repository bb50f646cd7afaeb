"""Finding a cell's label: beside it, in a heading above it, or in its defined name."""

import re
from bisect import bisect_left
from collections import defaultdict
from functools import cached_property, reduce

from hydrosheet.audit.labels.label import NO_LABEL, Label, read_label
from hydrosheet.formulas.tree import Address, CellRef
from hydrosheet.formulas.workbook import Workbook

REACH = 6  # columns between a label and its cell
HEADING_ROWS = 3
_QUALIFIERS = frozenset({"roughness", "viscosity", "friction"})


class Layout:
    def __init__(self, workbook: Workbook) -> None:
        self.workbook = workbook
        self.texts: dict[Address, str] = {}
        self._labels: dict[Address, Label] = {}
        self._headings: dict[Address, tuple[Label, list[Address], bool]] = {}
        self._rows: dict[tuple[str, int], list[int]] = defaultdict(list)
        self._columns: dict[tuple[str, int], list[int]] = defaultdict(list)
        for at, value in workbook.values.items():
            if type(value) is str and any(sign.isalpha() or sign in '%‰"' for sign in value):
                self.texts[at] = value
        for at in _column_letters(self.texts):
            del self.texts[at]
        for name, sheet in workbook.book.sheets.items():
            for area in sheet.merged:  # a heading that is merged downwards
                text = self.texts.get((name, *area.first))
                if text and area.width == 1 and area.height <= HEADING_ROWS + 1:
                    self.texts[name, area.bottom, area.left] = text
        for name, row, column in sorted(self.texts):
            self._rows[name, row].append(column)
            self._columns[name, column].append(row)
        self._named: dict[Address, str] = {}
        for defined in workbook.book.names:
            home = defined.sheet or next(iter(workbook.book.sheets), "")
            tree = workbook.shape_of(defined.formula, (home, 1, 1)).tree
            if isinstance(tree, CellRef) and not defined.name.startswith(("_", "solver_")):
                self._named[tree.cell.seen_from((home, 1, 1))] = defined.name

    def label(self, at: Address) -> Label:
        label = self._labels.get(at)
        if label is None:
            label = self._labels[at] = self._found(at)[0]
        return label

    def wording(self, at: Address) -> str:
        """The text from which the label was read."""
        texts = [self.texts[cell] for cell in self._found(at)[1]] or [self._named.get(at, "")]
        return " ".join(" ".join(dict.fromkeys(texts)).split())

    def is_labelled_beside(self, at: Address) -> bool:
        """Whether it is one of a list of inputs, and in no table."""
        cells = self._found(at)[1]
        return bool(cells) and cells[0][1] == at[1] and self._alone(at)

    def is_firm(self, at: Address) -> bool:
        """Whether the label is surely this cell's: close beside it, or over an unbroken column."""
        cells = self._found(at)[1]
        if not cells:
            return at in self._named
        sheet, row, column = at
        if len(cells) == 1 and cells[0] < at and _may_be_a_symbol(self.texts[cells[0]]):
            return False
        if cells[0][1] == row:
            if len({read_label(self.texts[cell]).units for cell in cells} - {()}) > 1:
                return False  # with a unit on each side, one is its neighbour's
            start, end = sorted((column, min(cells, key=lambda cell: abs(cell[2] - column))[2]))
            between = range(min(start, cells[0][2]) + 1, end)
            is_shared = any(
                self._is_number(sheet, row, other) for other in between if other != column
            )
            return not is_shared or not self._heading(at)[0].has_meaning
        if cells[-1] == self._unit_after(at):
            return True
        own = self._beside(at, across=False)[0]
        if own.units or (own.words and self._alone(at)):
            return False
        if all(_is_unit(self.texts[cell]) for cell in cells) and self._is_number(
            sheet, cells[-1][1], column - 1
        ):
            return False  # the unit of a line above
        rows = range(max(cells[-1][1] + 3, row - 30), row)
        return all(self._is_number(sheet, above, column) for above in rows)

    def mentions(self, sheet: str, pattern: str) -> bool:
        """Whether a sheet's name or any text on it holds one of some words."""
        return re.search(pattern, self._all_text.get(sheet, sheet), re.I | re.M) is not None

    @cached_property
    def _all_text(self) -> dict[str, str]:
        texts = {name: {name} for name in self.workbook.book.sheets}
        for at, text in self.texts.items():
            texts[at[0]].add(text)
        return {name: "\n".join(own) for name, own in texts.items()}

    def _found(self, at: Address) -> tuple[Label, list[Address]]:
        heading, above, in_table = self._heading(at)
        if in_table and at[1] - above[-1][1] > 1 and not self._is_in_rows_of(at, above[-1]):
            in_table = False
        if in_table and (heading.has_meaning or self._heads_quantities(above[-1])):
            label, cells = heading, above
            if not heading.has_meaning and (unit := self._unit_after(at)):
                label, cells = heading.joined(read_label(self.texts[unit])), [*above, unit]
        else:
            label, cells = self._beside(at, across=in_table or not heading.has_meaning)
            near = bool(above) and self._unbroken(above[-1], at)
            if not label.has_meaning and heading.has_meaning and (near or not cells):
                if not (cells and label.has_text and at[1] - above[-1][1] > 1 and self._alone(at)):
                    label, cells = heading, above
            elif not cells and in_table:
                label, cells = heading, above
        if at in self._named:
            named = read_label(self._named[at].strip("_"))
            label = label.joined(named._replace(has_text=False))
        return label, cells

    def _heading(self, at: Address) -> tuple[Label, list[Address], bool]:
        """The nearest texts above, and whether they are part of a row of headings."""
        sheet, row, column = at
        rows = self._columns.get((sheet, column), [])
        index = bisect_left(rows, row) - 1
        for back in range(index, max(index - 4, -1), -1):  # past notes such as "n/a" in the data
            key = sheet, rows[back], column
            if key not in self._headings:
                self._headings[key] = self._stack(key)
            label, _, in_table = self._headings[key]
            if label.has_meaning or in_table or not self._is_number(sheet, key[1] - 1, column):
                return self._headings[key]
        return NO_LABEL, [], False

    def _stack(self, lowest: Address) -> tuple[Label, list[Address], bool]:
        sheet, row, column = lowest
        cells = [lowest]
        for above in range(row - 1, row - HEADING_ROWS, -1):
            if (sheet, above, column) in self.texts:
                cells.insert(0, (sheet, above, column))
            elif (
                self._is_number(sheet, above, column) or _joined(self.texts, cells).names_something
            ):
                break
        in_table = any(
            (sheet, cell[1], beside) in self.texts
            and any(self._is_number(sheet, row + down, beside) for down in (1, 2, 3))
            for cell in cells
            for beside in (column - 2, column - 1, column + 1, column + 2)
        )
        label, texts = _joined(self.texts, cells[::-1]), [self.texts[cell] for cell in cells]
        named = next(filter(lambda each: each.names_something, map(read_label, texts[::-1])), label)
        if named.symbols and not named.words and label.words.isdisjoint(label.symbols):
            label = label._replace(words=label.words & _QUALIFIERS)  # a heading over many columns
        elif len(cells) > 1 and not label.words:
            label = label.joined(read_label(" ".join(texts)))
        return label, cells, in_table

    def _heads_quantities(self, heading: Address) -> bool:
        """Whether the headings beside this one name quantities, not cases such as "Pipe 1"."""
        sheet, row, column = heading
        others = ((sheet, row, column + step) for step in (-3, -2, -1, 1, 2, 3))
        labels = [self._stack_label(cell) for cell in others if cell in self.texts]
        return sum(label.has_meaning for label in labels) >= 2

    def _stack_label(self, at: Address) -> Label:
        if at not in self._headings:
            self._headings[at] = self._stack(at)
        return self._headings[at][0]

    def _is_in_rows_of(self, at: Address, heading: Address) -> bool:
        """False for a labelled line that only happens to stand below a table."""
        sheet, row, column = at
        if self._is_number(sheet, row, column - 1):
            return True
        own, cells = self._beside(at, across=False)
        if not cells:
            return True
        if own.words & {"mean", "deviation"}:
            return False
        headed = all((sheet, heading[1] + down, cells[0][2]) in self.texts for down in (0, 1))
        is_an_id = headed and not (own.words or own.units)
        if own.symbols and not is_an_id and self._alone(at):
            return False
        if not own.has_meaning or is_an_id:
            return not self._alone(at) or self._unbroken(heading, at)
        return not self._alone(at) and self._unbroken(heading, at)

    def _unbroken(self, heading: Address, at: Address) -> bool:
        """Whether no blank lies just above the cell, on the way to its heading."""
        rows = range(max(heading[1] + 2, at[1] - 30), at[1])
        return all((at[0], row, at[2]) in self.workbook.values for row in rows)

    def _alone(self, at: Address) -> bool:
        return not any(self._is_number(at[0], at[1], at[2] + step) for step in (-1, 1))

    def _is_number(self, sheet: str, row: int, column: int) -> bool:
        at = sheet, row, column
        return at not in self.texts and (
            at in self.workbook.shapes or type(self.workbook.values.get(at)) in (int, float)
        )

    def _beside(self, at: Address, across: bool) -> tuple[Label, list[Address]]:
        """The texts to the left, and a unit or a description to the right.

        With `across`, a row of numbers shares the label at its start.
        """
        sheet, row, column = at
        columns = self._rows.get((sheet, row), [])
        index = bisect_left(columns, column)
        left: list[Address] = []
        edge = column
        if across and index and self._is_number(sheet, row, column - 1):
            edge = columns[index - 1] + 1 if self._runs_to(at, columns[index - 1]) else column
        for other in range(edge - 1, max(edge - REACH - 1, 0), -1):
            if self._is_number(sheet, row, other):
                if left and _is_unit(self.texts[left[-1]]) and left[-1][2] == other + 1:
                    left.pop()  # it belongs to that number
                break
            if (sheet, row, other) in self.texts and len(left) < 3:
                left.append((sheet, row, other))
            elif left and left[-1][2] - other > 1 and _joined(self.texts, left).names_something:
                break
        label = _joined(self.texts, left)
        if edge != column and left and not (label.words or label.units):
            is_name = len(self.texts[left[0]]) > 2 or self.texts[left[0]][-1].isdigit()
            label = NO_LABEL if is_name else label  # of a pipe, say
        right = self._after(at, columns[index:], bool(label.names_something))
        if (right and edge == column) or (right and not label.units):
            after = _joined(self.texts, right)
            described = label.joined(after._replace(has_text=False))
            if after.units and not described.is_scaled:
                described = described._replace(units=after.units)
            return described, [*left[::-1], *right]
        return label, left[::-1]

    def _unit_after(self, at: Address) -> Address | None:
        """The next cell, if it is a unit that no other number can claim."""
        sheet, row, column = at
        is_a_unit = _is_unit(self.texts.get((sheet, row, column + 1), ""))
        is_claimed = self._is_number(sheet, row, column + 2)
        return (sheet, row, column + 1) if is_a_unit and not is_claimed else None

    def _runs_to(self, at: Address, text_column: int) -> bool:
        return all(
            self._is_number(at[0], at[1], column)
            for column in range(max(text_column + 3, at[2] - 4), at[2])
        )

    def _after(self, at: Address, columns: list[int], named: bool) -> list[Address]:
        sheet, row, column = at
        found = []
        for other in [each for each in columns[:3] if column < each <= column + 2]:
            if any(self._is_number(sheet, row, between) for between in range(column + 1, other)):
                break
            is_beyond_a_gap = (sheet, row, column + 1) not in self.texts
            if is_beyond_a_gap and self._is_number(sheet, row, other + 1):
                break  # it is that number's label
            label = read_label(self.texts[sheet, row, other])
            labels_next = any(self._is_number(sheet, row, other + step) for step in (1, 2))
            is_a_unit = (label.units and not label.has_text) or label.odd_unit
            is_a_unit = is_a_unit or (
                self.texts[sheet, row, other] == label.letter and not labels_next
            )
            if is_a_unit or not (named or labels_next):
                found.append((sheet, row, other))
        return found


def _column_letters(texts: dict[Address, str]) -> set[Address]:
    """The cells of a row such as a, b, c, d, which only letters the columns."""
    letters = {at: ord(bare) for at, text in texts.items() if len(bare := text.strip("() ")) == 1}
    found = set()
    for (sheet, row, column), letter in letters.items():
        run = [(sheet, row, column + step) for step in range(5)]
        if all(letters.get(at) == letter + step for step, at in enumerate(run)):
            found.update(run)
    return found


def _may_be_a_symbol(text: str) -> bool:
    """Pa, Ha and Ac are units, and also a pressure, a head and an area."""
    return _is_unit(text) and re.fullmatch("[A-Z][a-z]", text.strip()) is not None


def _is_unit(text: str) -> bool:
    label = read_label(text)
    return bool(label.units) and not label.has_text


def _joined(texts: dict[Address, str], nearest_first: list[Address]) -> Label:
    return reduce(Label.joined, (read_label(texts[cell]) for cell in nearest_first), NO_LABEL)
