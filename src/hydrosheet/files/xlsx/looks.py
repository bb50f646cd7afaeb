"""Adding cell formats to a workbook's list. Those that it has keep their places."""

from copy import deepcopy
from functools import cached_property
from typing import Any, NamedTuple

from lxml import etree

from hydrosheet.files.xlsx.parts import Parts, append, insert, new_root

_LISTS = ("fonts", "fills", "borders", "cellStyleXfs", "cellXfs")
_AFTER_LISTS = ("cellStyles", "dxfs", "tableStyles", "colors", "extLst")
_IN_A_FONT = (
    *("b", "i", "strike", "condense", "extend", "outline", "shadow", "u", "vertAlign"),
    *("sz", "color", "name", "family", "charset", "scheme"),
)


class Look(NamedTuple):
    """The format of a cell on a sheet that we add. Colours are RRGGBB."""

    bold: bool = False
    fill: str = ""
    ink: str = "000000"
    wraps: bool = False


class Looks:
    """Each method gives the index of a format."""

    def __init__(self, parts: Parts) -> None:
        self._parts = parts
        self._known: dict[object, int] = {}

    def of(self, look: Look) -> int:
        if look not in self._known:
            font = self._new("font")
            if look.bold:
                append(font, "b")
            append(font, "sz", val="10")
            append(font, "color", rgb=f"FF{look.ink}")
            append(font, "name", val="Arial")
            style = self._new("xf")
            style.attrib.update({"numFmtId": "0", "borderId": "0", "applyAlignment": "1"})
            wraps = str(int(look.wraps))
            append(style, "alignment", horizontal="left", vertical="top", wrapText=wraps)
            self._known[look] = self._styled(style, font, look.fill)
        return self._known[look]

    def filled(self, index: int, colour: str) -> int:
        """A format of the workbook with another fill, or none, and black type to be read on it."""
        if (index, colour) not in self._known:
            style = deepcopy(_nth(self._list("cellXfs"), index))
            font = deepcopy(_nth(self._list("fonts"), int(style.get("fontId", 0))))
            # In the order that Microsoft's validator asks for, which openpyxl does not keep.
            font[:] = [part for tag in _IN_A_FONT for part in font.findall(f"{{*}}{tag}")]
            if self.fill_of(index):
                for ink in font.findall("{*}color"):
                    ink.attrib.clear()
                    ink.set("rgb", "FF000000")
            self._known[index, colour] = self._styled(style, font, colour)
        return self._known[index, colour]

    def fill_of(self, index: int) -> str:
        """RRGGBB, "other" for a theme's colour or a gradient, or "" for none."""
        fill = _nth(self._list("fills"), int(_nth(self._list("cellXfs"), index).get("fillId", 0)))
        pattern = fill.find("{*}patternFill")
        if pattern is not None and pattern.get("patternType", "none") == "none":
            return ""
        colour = fill.find("{*}patternFill/{*}fgColor")
        return "other" if colour is None else colour.get("rgb", "other")[-6:]

    def _styled(self, style: Any, font: Any, colour: str) -> int:
        fill = self._new("fill")
        pattern = append(fill, "patternFill", patternType="solid" if colour else "none")
        if colour:
            append(pattern, "fgColor", rgb=f"FF{colour}")
        style.set("fontId", str(self._index("fonts", font)))
        style.set("fillId", str(self._index("fills", fill)))
        style.attrib.update({"applyFont": "1", "applyFill": "1"})
        return self._index("cellXfs", style)

    def _new(self, tag: str) -> Any:
        return new_root(self._parts.namespace, tag)

    def _index(self, name: str, item: Any) -> int:
        items = self._list(name)
        items.append(item)
        items.set("count", str(len(items.findall("*"))))
        return int(items.get("count")) - 1

    def _list(self, name: str) -> Any:
        return self._root.find(f"{{*}}{name}")

    @cached_property
    def _root(self) -> Any:
        """With the first entries of each list, which a sparse writer may leave out."""
        package = self._parts.package
        found = [part for part in package.related(package.workbook, "styles") if part in package]
        if not found:
            blank, kind = self._new("styleSheet"), "spreadsheetml.styles+xml"
            found = [self._parts.add("styles{}.xml", blank, kind, package.workbook)[0]]
        root = self._parts[found[0]]
        for at, name in enumerate(_LISTS):
            items = root.find(f"{{*}}{name}")
            if items is None:
                items = insert(root, name, (*_LISTS[at + 1 :], *_AFTER_LISTS))
            _fill_in(items)
        return root


def _fill_in(items: Any) -> None:
    """Excel keeps the first two fills for itself."""
    name, present = etree.QName(items).localname, len(items.findall("*"))
    if name == "fills":
        for pattern in ("none", "gray125")[present:]:
            append(append(items, "fill"), "patternFill", patternType=pattern)
    elif not present:
        append(items, {"fonts": "font", "borders": "border"}.get(name, "xf"))


def _nth(items: Any, index: int) -> Any:
    """A format that is not there counts as the first, as it does in a spreadsheet."""
    return items[index] if index < len(items) else items[0]
