"""The parts of a workbook that are being changed, and the lists that tie them together."""

import posixpath
from collections.abc import Collection
from itertools import count
from typing import Any

from lxml import etree

from hydrosheet.files import limits
from hydrosheet.files.xlsx.package import Package, relationships_part, serialised

CONTENT_TYPES = "[Content_Types].xml"

_RELATIONSHIPS = "http://schemas.openxmlformats.org/package/2006/relationships"
_TYPES = "application/vnd.openxmlformats-officedocument."


class Parts(dict[str, Any]):
    """By name: a part's tree, its bytes, or None if it goes. A part is parsed when asked for."""

    def __init__(self, package: Package) -> None:
        self.package = package

    def __missing__(self, part: str) -> Any:
        if part.endswith(".rels") and part not in self.package:
            self[part] = new_root(_RELATIONSHIPS, "Relationships")
        else:
            self[part] = self.package.xml(part, limits.MOST_XML_TAGS)
        return self[part]

    @property
    def namespace(self) -> str:
        """That of sheets, styles and notes, which differs in strict files."""
        return self.package.namespace(self.package.workbook)

    @property
    def link_attribute(self) -> str:
        """The full name of r:id."""
        tabs = self.package.xml(self.package.workbook).iterfind("{*}sheets/{*}sheet")
        return next(key for tab in tabs for key in tab.attrib if key.endswith("}id"))

    def add(self, pattern: str, content: Any, content_type: str, owner: str) -> tuple[str, str]:
        """Add a part that belongs to `owner`, and give its name and the id of the link to it.

        `pattern` is its name beside the workbook's own part, with {} for a number.
        """
        folder = posixpath.dirname(self.package.workbook)
        names = (posixpath.join(folder, pattern.format(number)) for number in count(1))
        part = next(name for name in names if name not in self.package and name not in self)
        self[part] = content
        append(
            self[CONTENT_TYPES], "Override", PartName=f"/{part}", ContentType=_TYPES + content_type
        )
        links = self[relationships_part(owner)]
        used = {link.get("Id") for link in links}
        link_id = next(name for number in count(1) if (name := f"rId{number}") not in used)
        kind = content_type.removeprefix("spreadsheetml.").removesuffix("+xml")
        append(
            links,
            "Relationship",
            Id=link_id,
            Type=f"{etree.QName(self.link_attribute).namespace}/{kind}",
            Target=posixpath.relpath(part, posixpath.dirname(owner) or "."),
        )
        return part, link_id

    def drop(self, part: str, owner: str) -> None:
        self[part] = None
        if relationships_part(part) in self.package:
            self[relationships_part(part)] = None
        _remove(self[CONTENT_TYPES], "PartName", f"/{part}")
        for link in self.package.relationships(owner):
            if link.target == part:
                _remove(self[relationships_part(owner)], "Id", link.id)

    def packed(self) -> bytes:
        """The workbook. Every part that was not asked for stays byte for byte."""
        return self.package.rewritten(
            {
                part: content if content is None or type(content) is bytes else serialised(content)
                for part, content in self.items()
            }
        )


def new_root(namespace: str, tag: str) -> Any:
    return etree.Element(etree.QName(namespace, tag), nsmap={None: namespace})


def append(parent: Any, tag: str, /, **attributes: str) -> Any:
    return etree.SubElement(parent, etree.QName(etree.QName(parent).namespace, tag), attributes)


def insert(parent: Any, tag: str, before: Collection[str], /, **attributes: str) -> Any:
    """A new child, ahead of any that the format wants after it."""
    later = [c for c in parent.iterfind("*") if etree.QName(c).localname in before]
    child = append(parent, tag, **attributes)
    if later:
        later[0].addprevious(child)
    return child


def _remove(root: Any, attribute: str, value: str) -> None:
    for child in root.findall("*"):
        if child.get(attribute, "").lower() == value.lower():
            root.remove(child)
