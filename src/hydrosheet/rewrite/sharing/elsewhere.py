"""Calls outside cells and names: in conditional formats, validations and tables; and their link."""

import re
from collections.abc import Callable
from typing import Any

from hydrosheet.files.xlsx.address import Area, place
from hydrosheet.files.xlsx.book import Book
from hydrosheet.files.xlsx.calls import find_calls
from hydrosheet.files.xlsx.escapes import escaped, unescaped
from hydrosheet.files.xlsx.formula import spliced, tokens
from hydrosheet.files.xlsx.package import open_package
from hydrosheet.files.xlsx.parts import Parts
from hydrosheet.files.xlsx.patch import rewrite_formulas
from hydrosheet.formulas.tree import Address

# Given a formula, its cell and its place in words: the plain formula, or None if there is none.
Replace = Callable[[str, Address, str], str | None]

_RULES = {"formula": "conditional format", "formula1": "validation", "formula2": "validation"}
_OF_COLUMNS = ("{*}calculatedColumnFormula", "{*}totalsRowFormula")
_LINK = re.compile(r"^('?)\[([0-9]+)\]")


def in_rules(data: bytes, book: Book, replace: Replace) -> bytes:
    """A rule with no plain formula gives #N/A. A table's column then has none for new rows."""
    parts = Parts(package := open_package(data, book.label))
    for sheet in book.sheets.values():
        if re.search(rb"<(\w+:)?formula[12]?>|<xm:f>", package.read(sheet.part)):
            root = parts[sheet.part]
            if not [rule for rule in _rules(root) if _replace_rule(rule, sheet.name, replace)]:
                del parts[sheet.part]
        for part in package.related(sheet.part, "table"):
            root = parts[part]
            stored = [each for each in root.iter(*_OF_COLUMNS) if find_calls(each.text or "")]
            for element in stored:
                area = Area.parse(root.get("ref"))
                text = replace(unescaped(element.text), (sheet.name, area.top + 1, area.left), "")
                if text is None:
                    element.getparent().remove(element)
                else:
                    element.text = escaped(text)
            if not stored:
                del parts[part]
    return parts.packed()


def _rules(root: Any) -> list[Any]:
    plain = root.iter(*(f"{{*}}{tag}" for tag in _RULES))
    extended = root.iterfind("{*}extLst//{*}f")
    return [each for each in (*plain, *extended) if find_calls(each.text or "")]


def _replace_rule(element: Any, sheet: str, replace: Replace) -> bool:
    ranges = (each.get("sqref") or each.findtext("{*}sqref") for each in element.iterancestors())
    area = Area.parse(next(filter(None, ranges), "A1").split()[0])
    kind = _RULES.get(element.tag.rpartition("}")[2], "rule")
    formula, where = unescaped(element.text), f"the {kind} of {place(sheet, area)}"
    element.text = escaped(replace(formula, (sheet, *area.first), where) or "#N/A")
    return element.text != escaped(formula)


def without_our_link(data: bytes, book: Book) -> bytes:
    """Excel saves a call as a link to the add-in's file, and would ask to update it."""
    ours = [at for at, target in enumerate(book.links, 1) if _is_the_add_in(target)]
    if not ours:
        return data
    parts = Parts(package := open_package(data, book.label))
    links = {link.id: link.target for link in package.relationships(package.workbook)}
    listed = parts[package.workbook].find("{*}externalReferences")
    for number, reference in enumerate(listed.findall("{*}externalReference"), 1):
        if number in ours:
            parts.drop(links[reference.get(parts.link_attribute)], package.workbook)
            listed.remove(reference)
    if not len(listed):
        listed.getparent().remove(listed)
        return parts.packed()

    def renumbered(found: re.Match[str]) -> str:
        return f"{found[1]}[{int(found[2]) - sum(at < int(found[2]) for at in ours)}]"

    def relinked(formula: str) -> str:
        linked = (token for token in tokens(formula) if token.split()[0] and token.kind != "text")
        return spliced(formula, ((t.start, t.end, _LINK.sub(renumbered, t.text)) for t in linked))

    return rewrite_formulas(open_package(parts.packed(), book.label), relinked, in_charts=True)


def _is_the_add_in(target: str) -> bool:
    return re.search(r"(^|[/\\])hydrosheet[^/\\]*\.xlam$", target, re.I) is not None
