"""Putting notes on cells, beside the user's own notes, controls and drawings.

A note is an entry in the sheet's comments part and a box in its VML drawing. That drawing is
edited as bytes, since Excel's own VML is not always well-formed XML.
"""

import re
from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from hydrosheet.files.xlsx.address import LAST_COLUMN, LAST_ROW, Position, cell_name, position
from hydrosheet.files.xlsx.escapes import escaped
from hydrosheet.files.xlsx.parts import Parts, append, insert, new_root

AUTHOR = "hydrosheet"

_SIGNED = f"{AUTHOR}: "
_BLOCK = 1024  # shapes are numbered in blocks, each of which belongs to one drawing
_LETTERS_IN_LINE = 48
_AFTER_DRAWING = (
    *("legacyDrawingHF", "drawingHF", "picture", "oleObjects", "controls", "webPublishItems"),
    *("tableParts", "extLst"),
)
_PREFIXES = (
    'xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office" '
    'xmlns:x="urn:schemas-microsoft-com:office:excel"'
)
_EMPTY_DRAWING = (
    f'<xml {_PREFIXES}><o:shapelayout v:ext="edit"><o:idmap v:ext="edit" data=""/>'
    "</o:shapelayout></xml>"
).encode()
_BOX_TYPE = (
    '<v:shapetype{} id="_x0000_t202" coordsize="21600,21600" o:spt="202" '
    'path="m,l,21600r21600,l21600,xe"><v:stroke joinstyle="miter"/>'
    '<v:path gradientshapeok="t" o:connecttype="rect"/></v:shapetype>'
)
_BOX = (
    '<v:shape{prefixes} id="_x0000_s{number}" type="#_x0000_t202" style="position:absolute;'
    'width:240pt;height:{points}pt;visibility:hidden" fillcolor="#ffffe1" o:insetmode="auto">'
    '<v:fill color2="#ffffe1"/><v:shadow on="t" color="black" obscured="t"/>'
    '<v:path o:connecttype="none"/><v:textbox><div style="text-align:left"></div></v:textbox>'
    '<x:ClientData ObjectType="Note"><x:MoveWithCells/><x:SizeWithCells/>'
    "<x:Anchor>{left}, 15, {row}, 2, {right}, 15, {bottom}, 4</x:Anchor>"
    "<x:AutoFill>False</x:AutoFill><x:Row>{row}</x:Row><x:Column>{column}</x:Column>"
    "</x:ClientData></v:shape>"
)
_SHAPE = re.compile(rb"<(\w+):shape\b(?:[^>]*[^/>])?>.*?</\1:shape>", re.S)
_NOTE_AT = re.compile(rb"ObjectType=.Note\b.*?:Row>\s*(\d+)\s*<.*?:Column>\s*(\d+)\s*<", re.S)
_LAST_ROW_OF_BOX = re.compile(rb"(:Anchor>(?:\s*\d+\s*,){6}\s*)(\d+)")
_HEIGHT = re.compile(rb"(?<![-\w])(height:\s*)(\d+)")


class Notes:
    def __init__(self, parts: Parts) -> None:
        self.parts, package = parts, parts.package
        drawings = [package.read(part) for part in package.names if part.lower().endswith(".vml")]
        numbers = (n for drawing in drawings for n in re.findall(rb"_x0000_s(\d{1,9})", drawing))
        self._free_block = max(map(int, numbers), default=0) // _BLOCK + 1

    def put(self, sheet: str, notes: Mapping[Position, str]) -> None:
        """Make these our notes on a sheet, given by its part. Earlier ones of ours go.

        Where the user has a note, ours follows it. A cell with a threaded comment can have none.
        """
        package = self.parts.package
        found = [part for part in package.related(sheet, "comments") if part in package]
        had_ours = bool(found) and _SIGNED.encode() in package.read(found[0])
        if not notes and not had_ours:
            return
        root = self.parts[found[0]] if found else self._new_list(sheet)
        authors = [author.text or "" for author in root.iterfind("{*}authors/{*}author")]
        gone = _without_ours(root, authors)
        own = {position(each.get("ref", "")): each for each in root.iterfind("{*}*/{*}comment")}
        fresh, longer = {}, {}
        for at, text in notes.items():
            if at not in own:
                _add_run(append(self._new_note(root, at, authors), "text"), _SIGNED + text)
                fresh[at] = _lines(text)
            elif not authors[int(own[at].get("authorId", 0))].startswith("tc="):
                _add_run(own[at].find("{*}text"), f"\n\n{_SIGNED}{text}")
                longer[at] = _lines(text) + 1
        drawing = self._drawing(sheet)
        self.parts[drawing] = self._with_boxes(_refitted(self.parts[drawing], gone, longer), fresh)

    def _new_list(self, sheet: str) -> Any:
        root = new_root(self.parts.namespace, "comments")
        append(root, "authors")
        append(root, "commentList")
        self.parts.add("comments{}.xml", root, "spreadsheetml.comments+xml", sheet)
        return root

    @staticmethod
    def _new_note(root: Any, at: Position, authors: list[str]) -> Any:
        if AUTHOR not in authors:
            authors.append(AUTHOR)
            append(root.find("{*}authors"), "author").text = AUTHOR
        notes = root.find("{*}commentList")
        return append(notes, "comment", ref=cell_name(at), authorId=str(authors.index(AUTHOR)))

    def _drawing(self, sheet: str) -> str:
        """The part that holds the boxes. Another may hold the pictures of a page header."""
        parts, package = self.parts, self.parts.package
        element, key = parts[sheet].find("{*}legacyDrawing"), parts.link_attribute
        if element is None:
            element = insert(parts[sheet], "legacyDrawing", _AFTER_DRAWING)
        for link in package.relationships(sheet):
            if link.id == element.get(key) and link.target in package:
                parts[link.target] = package.read(link.target)
                return link.target
        part, link_id = parts.add("drawings/vmlDrawing{}.vml", _EMPTY_DRAWING, "vmlDrawing", sheet)
        element.set(key, link_id)
        return part

    def _with_boxes(self, drawing: bytes, lines: Mapping[Position, int]) -> bytes:
        is_declared = all(each.encode() in drawing[:2000] for each in _PREFIXES.split())
        prefixes = "" if is_declared else f" {_PREFIXES}"
        boxes = [] if b'id="_x0000_t202"' in drawing else [_BOX_TYPE.format(prefixes)]
        blocks = range(self._free_block, self._free_block + len(lines) // _BLOCK + 1)
        self._free_block = blocks.stop
        for number, ((row, column), count) in enumerate(lines.items(), blocks[0] * _BLOCK + 1):
            left, right = (min(column + across, LAST_COLUMN - 1) for across in (0, 5))
            corners = {"left": left, "right": right, "bottom": min(row + count, LAST_ROW - 1)}
            cell = {"row": row - 1, "column": column - 1}
            size = {"number": number, "points": 13 * count + 10}
            boxes.append(_BOX.format(prefixes=prefixes, **size, **cell, **corners))
        claimed = ",".join(map(str, blocks)).encode()
        drawing = re.sub(
            rb'(:idmap\b[^>]*?\bdata=")([^"]*)',
            lambda found: found[1] + b",".join(filter(None, (found[2], claimed))),
            drawing,
            count=1,
        )
        before, end, after = drawing.rpartition(b"</xml>")
        if not end:
            raise self.parts.package.damaged("the drawing that holds its notes cannot be read")
        return before + "".join(boxes).encode() + end + after


def _lines(text: str) -> int:
    return sum(len(line) // _LETTERS_IN_LINE + 1 for line in (_SIGNED + text).splitlines())


def _add_run(text: Any, words: str) -> None:
    for plain in text.findall("{*}t"):  # a note holds either one plain text or runs
        run = insert(text, "r", ("t",))
        run.append(deepcopy(plain))
        text.remove(plain)
    run = insert(text, "r", ("rPh", "phoneticPr"))
    look = append(run, "rPr")
    append(look, "sz", val="9")
    append(look, "rFont", val="Tahoma")
    written = append(run, "t", **{"{http://www.w3.org/XML/1998/namespace}space": "preserve"})
    written.text = escaped(words)


def _without_ours(root: Any, authors: list[str]) -> set[Position]:
    """Take out what we wrote before, and give the cells that are left with no note."""
    gone = set()
    for note in root.findall("{*}commentList/{*}comment"):
        texts = note.findall("{*}text//{*}t")
        whole = "".join(each.text or "" for each in texts)
        if whole.startswith(_SIGNED) and authors[int(note.get("authorId", 0))] == AUTHOR:
            gone.add(position(note.get("ref", "")))
            note.getparent().remove(note)
        elif f"\n\n{_SIGNED}" in whole:
            kept = whole.index(f"\n\n{_SIGNED}")
            for each in texts:
                each.text, kept = (each.text or "")[:kept], max(kept - len(each.text or ""), 0)
    return gone


def _refitted(drawing: bytes, gone: set[Position], longer: Mapping[Position, int]) -> bytes:
    """Less the boxes of notes that are gone, and with more lines in those that are longer."""

    def refit(shape: re.Match[bytes]) -> bytes:
        found = _NOTE_AT.search(shape[0])
        at = (int(found[1]) + 1, int(found[2]) + 1) if found else (0, 0)
        if at not in longer:
            return b"" if at in gone else shape[0]
        box = _LAST_ROW_OF_BOX.sub(lambda m: b"%b%d" % (m[1], int(m[2]) + longer[at]), shape[0])
        return _HEIGHT.sub(lambda m: b"%b%d" % (m[1], int(m[2]) + 30 * longer[at]), box, count=1)

    return _SHAPE.sub(refit, drawing) if gone or longer else drawing
