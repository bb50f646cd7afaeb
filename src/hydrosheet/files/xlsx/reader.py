"""Reading a workbook: its settings, names, tables and sheets."""

from pathlib import Path
from typing import Any

from hydrosheet.core.memory import seldom_collecting
from hydrosheet.files import limits
from hydrosheet.files.xlsx.address import Area
from hydrosheet.files.xlsx.book import Book, DefinedName, Iteration, Sheet, SheetTable
from hydrosheet.files.xlsx.escapes import unescaped
from hydrosheet.files.xlsx.package import Package, open_package
from hydrosheet.files.xlsx.sheet_reader import Allowance, is_true, read_sheet, read_strings


@seldom_collecting()
def read_book(source: Path | str | bytes | Package, label: str = "") -> Book:
    """Read an .xlsx or .xlsm file, or raise a FileError that says why it cannot be read."""
    package = source if isinstance(source, Package) else open_package(source, label)
    with package.reading(package.workbook):
        book = _outline(package)
    texts = [part for part in package.related(package.workbook, "sharedStrings") if part in package]
    _refuse_if_large(package, [sheet.part for sheet in book.sheets.values()] + texts[:1])
    strings = read_strings(package, texts[0]) if texts else []
    allowance = Allowance(package.label)
    for sheet in book.sheets.values():
        read_sheet(book, sheet, strings, allowance)
        book.tables += [_table(package, sheet, p) for p in package.related(sheet.part, "table")]
    if sum(len(sheet.formulas) for sheet in book.sheets.values()) > limits.MOST_FORMULAS:
        raise limits.too_large(book.label, "its number of formulas", limits.MOST_FORMULAS)
    return book


def _outline(package: Package) -> Book:
    root = package.xml(package.workbook)
    related = {each.id: each for each in package.relationships(package.workbook)}
    tabs = root.findall("{*}sheets/{*}sheet")
    titles = [unescaped(tab.get("name", "")) for tab in tabs]
    if not tabs or not all(titles) or len({title.lower() for title in titles}) < len(titles):
        raise package.damaged("its sheets are missing, or do not each have a name of their own")
    sheets = {}
    for title, tab in zip(titles, tabs, strict=True):
        link = related.get(_relationship_id(tab))
        is_module = not _relationship_id(tab) or tab.get("state") == "veryHidden"  # of old VBA
        if link is None and not is_module:
            raise package.damaged(f"its sheet {title} is missing")
        if link and link.kind == "worksheet":
            sheets[title] = Sheet(title, link.target, tab.get("state", "visible") != "visible")
    if not sheets and not any(map(_relationship_id, tabs)):
        raise package.damaged("its sheets are missing")
    if len({sheet.part.lower() for sheet in sheets.values()}) < len(sheets):
        raise package.damaged("two of its sheets are stored in one part")
    scopes = {None: None} | {str(at): title for at, title in enumerate(titles)}
    names = [
        DefinedName(each.get("name", ""), unescaped(each.text or "").removeprefix("="), scopes[at])
        for each in root.iterfind("{*}definedNames/{*}definedName")
        if (at := each.get("localSheetId")) in scopes
    ]
    links = []
    for reference in root.iterfind("{*}externalReferences/{*}externalReference"):
        link = related.get(_relationship_id(reference))
        targets = package.relationships(link.target) if link else []
        links.append(targets[0].target if targets else "")
    settings = {k: v for tag in ("calcPr", "workbookPr") for k, v in _attributes(root, tag)}
    iteration = Iteration(
        is_true(settings.get("iterate")),
        int(settings.get("iterateCount") or 100),
        float(settings.get("iterateDelta") or 0.001),
    )
    return Book(
        package,
        sheets,
        names,
        [],
        links,
        iteration,
        from_1904=is_true(settings.get("date1904")),
        precision_as_displayed=not is_true(settings.get("fullPrecision") or "1"),
    )


def _attributes(root: Any, tag: str) -> list[tuple[str, str]]:
    element = root.find(f"{{*}}{tag}")
    return [] if element is None else element.items()


def _relationship_id(element: Any) -> str:
    return next((value for key, value in element.items() if key.endswith("}id")), "")


def _refuse_if_large(package: Package, parts: list[str]) -> None:
    """Count without parsing, so that a refusal is quick and takes no memory."""
    kinds = {
        "cells": ((b"</c>", b":c>"), limits.MOST_BOOK_CELLS),
        "formulas": ((b"</f>", b't="shared" si'), limits.MOST_FORMULAS),
        "empty formatted cells": ((b"/><c", b"/><row"), limits.MOST_EMPTY_CELLS),
        "XML tags": ((b"<",), limits.MOST_XML_TAGS),
    }
    counts = dict.fromkeys(kinds, 0)
    for chunk in (chunk for part in parts for chunk in package.chunks(part)):
        for what, (signs, most) in kinds.items():
            counts[what] += sum(map(chunk.count, signs))
            if counts[what] > most:
                raise limits.too_large(package.label, f"its number of {what}", most)


def _table(package: Package, sheet: Sheet, part: str) -> SheetTable:
    root = package.xml(part)
    sheet.filtered |= root.find("{*}autoFilter/{*}filterColumn") is not None
    with package.reading(part):
        return SheetTable(
            root.get("displayName") or root.get("name", ""),
            sheet.name,
            Area.parse(root.get("ref", "")),
            tuple(unescaped(c.get("name", "")) for c in root.iterfind("{*}tableColumns/{*}*")),
            int(root.get("headerRowCount") or 1),
            int(root.get("totalsRowCount") or 0),
        )
