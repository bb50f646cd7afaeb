"""A seeded writer of hand-typed workbooks: many spellings, splits, languages, units and layouts."""

import random
import re
from dataclasses import dataclass, field
from pathlib import Path
from types import SimpleNamespace

import xlsxwriter
from support.legacy_laws import LAWS, LOOK_ALIKES, RANGES, Law
from support.legacy_words import LANGUAGES, WORDS
from xlsxwriter.utility import xl_cell_to_rowcol, xl_rowcol_to_cell

FOOT = 0.3048
# A unit's name, its size in SI, and what a formula adds to bring it to SI.
_SI = {
    **dict.fromkeys(("D", "L", "h", "R", "P", "b", "y", "e", "H"), ("m", 1, "")),
    **{"Q": ("m3/s", 1, ""), "V": ("m/s", 1, ""), "A": ("m2", 1, ""), "g": ("m/s2", 1, "")},
    **{"nu": ("m2/s", 1, ""), "mu": ("Pa.s", 1, ""), "rho": ("kg/m3", 1, ""), "p": ("Pa", 1, "")},
    **{"S": ("m/m", 1, ""), "i": ("mm/h", 1 / 3.6e6, "/3600000"), "Ac": ("ha", 1e4, "*10000")},
    "W": ("W", 1, ""),
}
_MM = ("mm", 1e-3, "/1000")
_FEET = _SI | dict.fromkeys(("D", "L", "h", "R", "P", "b", "y", "e", "H"), ("ft", FOOT, "*0.3048"))
_FEET |= {"Q": ("cfs", FOOT**3, "*0.3048^3"), "V": ("ft/s", FOOT, "*0.3048"), "S": ("ft/ft", 1, "")}
_FEET |= {
    "A": ("sq ft", FOOT**2, "*0.3048^2"),
    "i": ("in/hr", 0.0254 / 3600, ""),
    "Ac": ("acres", 4046.856, ""),
}
UNITS = {
    "SI": _SI,
    "L/s": _SI
    | {
        "Q": ("l/s", 1e-3, "/1000"),
        "D": _MM,
        "e": _MM,
        "p": ("kPa", 1e3, "*1000"),
        "W": ("kW", 1e3, "*1000"),
    },
    "m3/h": _SI
    | {
        "Q": ("m³/h", 1 / 3600, "/3600"),
        "D": _MM,
        "e": _MM,
        "S": ("%", 0.01, "/100"),
        "Ac": ("m²", 1, ""),
    },
    "mixed": _SI | {"e": _MM, "S": ("‰", 1e-3, "/1000"), "Ac": ("km2", 1e6, "*1000000")},
    "cfs": _FEET,
    "US": _FEET | {"Q": ("gpm", 6.30902e-5, ""), "D": ("in", 0.0254, ""), "W": ("hp", 745.7, "")},
}
_WRAPPERS = (
    "{}",
    "{}",
    "{}",
    'IF({first}="","",{})',
    "IFERROR({},0)",
    "IF({first}>0,{},0)",
    "ROUND({},9)",
    "MAX(0,{})",
)
LAYOUTS = (
    "label, value, unit",
    "label with unit",
    "unit before value",
    "table",
    "unit row",
    "names",
    "two sheets",
)


@dataclass
class Case:
    """`cell` holds the law; `cells` are all the formulas that it is made of."""

    sheet: str
    law: str | None
    is_right: bool
    is_labelled: bool
    is_bare: bool
    about: str
    cell: str = ""
    cells: set[str] = field(default_factory=set)
    expected: float | None = None


def every_spelling() -> list[tuple[Law, str | None, str, bool]]:
    """Each law's spellings: the law, the units that it needs, its formula, and if it is right."""
    found = []
    for law in LAWS:
        found += [(law, None, text, text in law.right) for text in (*law.right, *law.wrong)]
        found += [(law, *native) for native in law.native]
    others = [(Law("", out, lambda _: 0, ()), "SI", text, True) for out, text in LOOK_ALIKES]
    return found + others


def write_book(path: Path, seed: int, *, labelled: bool = True, rounds: int = 1) -> list[Case]:
    """Every spelling on a sheet of its own, `rounds` times over. The book has no saved results."""
    chance, cases = random.Random(seed), []
    with xlsxwriter.Workbook(path) as book:
        for law, units, text, is_right in every_spelling() * rounds:
            cases.append(
                _Sheet(book, f"S{len(cases)}_", chance, labelled).write(law, units, text, is_right)
            )
    return cases


class _Sheet:
    def __init__(self, book: xlsxwriter.Workbook, name: str, chance: random.Random, labelled: bool):
        self.book, self.name, self.chance = book, name, chance
        self.language = chance.randrange(len(LANGUAGES)) if labelled else None
        self.layout = chance.choice(LAYOUTS)
        self.sheet = book.add_worksheet(name)
        self.inputs = (
            book.add_worksheet(f"{name} data") if self.layout == "two sheets" else self.sheet
        )
        self.rows = 4 if self.layout in ("table", "unit row") else 1
        self.corner = chance.randrange(1, 4), chance.randrange(0, 3)
        self.count, self.cells = 0, set()
        self.sheet.write(0, 0, "Project 2291")

    def write(self, law: Law, native: str | None, text: str, is_right: bool) -> Case:
        chance, name = self.chance, native or self.chance.choice(("SI", "L/s", "m3/h", "mixed"))
        self.units, used, values = UNITS[name], {}, [{} for _ in range(self.rows)]
        keys = sorted(set(re.findall(r"\{(\w+)\}", text)))
        for key in chance.sample(keys, len(keys)):
            _, size, conversion = self.units.get(key, ("", 1, ""))
            typed = [float(f"{chance.uniform(*RANGES[key]) / size:.3g}") for _ in values]
            for row, number in zip(values, typed, strict=True):
                row[key] = number * size
            cell = self._place(key, typed)
            used[key] = f"({cell}{conversion})" if conversion and not native else cell
        formula, split = text.format(**used), chance.random() < 0.7
        while part := re.search(r"<([\w!]+):([^<>]*)>", formula):
            piece = (
                self._place(part[1], part[2], True) if split or part[1] == "!" else f"({part[2]})"
            )
            formula = formula[: part.start()] + piece + formula[part.end() :]
        _, size, conversion = self.units.get(law.out, ("", 1, ""))
        if conversion and not native:
            formula += conversion.translate(str.maketrans("*/", "/*"))
        first = re.search(r"[\w' ]*!?\$?[A-Z]+\$?[@\d]+|in_\w+", next(iter(used.values())))[0]
        wrapper = (
            chance.choice(_WRAPPERS if is_right else _WRAPPERS[:6]) if "{mb}" not in text else "{}"
        )
        cell = self._place(law.out, wrapper.format(formula, first=first))
        language = "none" if self.language is None else LANGUAGES[self.language]
        about = f"{text} [{name}, {language}, {self.layout}, {wrapper}, {'split' * split}]"
        case = Case(
            self.name, law.name or None, is_right, self.language is not None, law.bare, about
        )
        case.cell, case.cells = (
            cell.replace("@", str(self._first_row + 1)).replace("$", ""),
            self.cells,
        )
        known = {key: sum(span) / 2 for key, span in RANGES.items()} | {"rho": 1000} | values[0]
        case.expected = law.value(SimpleNamespace(**known)) / size
        return case

    @property
    def _first_row(self) -> int:
        return self.corner[0] + 1 + (self.layout == "unit row")

    def _place(self, key: str, content: list[float] | str, is_helper: bool = False) -> str:
        """Write an input or a formula with its label, and give the text that refers to it."""
        is_formula, (top, left) = isinstance(content, str), self.corner
        sheet = self.sheet if is_formula else self.inputs
        label, unit = "", ""
        if self.language is not None and key in WORDS:
            label, unit = (
                WORDS[key].split("|")[self.language],
                (_SI if is_helper else self.units).get(key, [""])[0],
            )
        together = f"{label} {self.chance.choice(('({})', '[{}]')).format(unit)}" if unit else label
        self.count += 1
        if self.rows > 1:
            column = left + self.count
            texts = [label, unit] if self.layout == "unit row" else [together]
            for down, text in enumerate(texts):
                sheet.write_string(top + down, column, text)
            for index, row in enumerate(range(self._first_row, self._first_row + self.rows)):
                sheet.write_string(row, left, f"P{index + 1}")
                self._put(
                    sheet,
                    row,
                    column,
                    content.replace("@", str(row + 1)) if is_formula else content[index],
                )
            return xl_rowcol_to_cell(0, column)[:-1] + "@"
        row = top + self.count
        before = {"label with unit": [together], "unit before value": [label, unit]}.get(
            self.layout, [label]
        )
        for across, text in enumerate(before):
            sheet.write_string(row, left + across, text)
        column = left + len(before)
        self._put(sheet, row, column, content if is_formula else content[0])
        if self.layout not in ("label with unit", "unit before value"):
            sheet.write_string(row, column + 1, unit)
        cell = xl_rowcol_to_cell(row, column, *[self.chance.random() < 0.3] * 2)
        if self.layout == "names" and not is_formula:
            self.book.define_name(
                f"{self.name}!in_{self.count}",
                f"={self.name}!{xl_rowcol_to_cell(row, column, True, True)}",
            )
            return f"in_{self.count}"
        return cell if sheet is self.sheet else f"'{sheet.name}'!{cell}"

    def _put(self, sheet, row: int, column: int, content: float | str) -> None:
        if isinstance(content, str):
            sheet.write_formula(row, column, "=" + content)
            self.cells.add(xl_rowcol_to_cell(row, column))
        else:
            sheet.write_number(row, column, content)


def write_cells(
    path: Path, sheets: dict[str, dict[str, object]], names: dict[str, str] | None = None
) -> Path:
    """A workbook from cells by name; a list fills a row from that cell."""
    with xlsxwriter.Workbook(path) as book:
        for name, cells in sheets.items():
            sheet = book.add_worksheet(name)
            for cell, content in cells.items():
                sheet.write_row(
                    *xl_cell_to_rowcol(cell), content if isinstance(content, list) else [content]
                )
        for name, formula in (names or {}).items():
            book.define_name(name, formula)
    return path


def complaints(case: Case, findings: dict[str, object]) -> str:
    """What is wrong with verify's findings on a case's sheet, by cell; "" if nothing is."""
    faults = {cell for cell, finding in findings.items() if finding.verdict == "fault"}
    found = findings.get(case.cell)
    if case.is_right and faults:
        return "a right cell is called a fault"
    if case.law is None:
        is_taken = found and found.verdict != "unsure" and found.law in {law.name for law in LAWS}
        return "a look-alike is taken for one of these laws" if is_taken else ""
    if not case.is_labelled and (case.is_bare or not case.is_right):
        return ""
    if not case.is_right:
        if not faults:
            return "the mistake is missed"
        if case.cell in faults and (
            not found.expected or abs(found.expected / case.expected - 1) > 0.01
        ):
            return f"the value should be {case.expected:.5g}"
        return ""
    if not found or found.verdict == "unsure":
        return "it is not recognised"
    if found.law != case.law:
        return f"it is taken for {found.law}"
    return (
        ""
        if abs(found.expected / case.expected - 1) < 0.011
        else f"the law gives {case.expected:.5g}"
    )
