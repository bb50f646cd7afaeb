"""The text of a formula, as a file stores it: its tokens, and moving it to another cell.

This is the one lexer. It is here, and not in `formulas`, because a file stores a filled column as
one formula, which the reader has to move to each cell.
"""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple

from hydrosheet.files.xlsx.address import LAST_COLUMN, LAST_ROW, column_letters, column_number

_WORD = r"(?:[^\W\d]|[\\\u0080-\uffff])[\w.\\?\u0080-\uffff]*+"
_ENDS = r"(?![\w.\\?(\[!\u0080-\uffff])"
_COLUMN = r"\$?(?i:[A-W][A-Z]{2}|X[A-E][A-Z]|XF[A-D]|[A-Z]{1,2})"
_ROW = r"\$?0*(?:10[0-3][0-9]{4}|104[0-7][0-9]{3}|1048[0-4][0-9]{2}|10485[0-6][0-9]|104857[0-6]"
_ROW += r"|[1-9][0-9]{0,5})"
_CELL = _COLUMN + _ROW
_SHEET = r"[\w.\u0080-\uffff]++"
_PREFIX = (
    rf"(?:(?:\[[0-9]+\])?'(?:[^']|'')*+'|\[[^\[\]]*+\](?:{_SHEET}(?::{_SHEET})?)?"
    rf"|(?!{_CELL}:){_SHEET}:{_SHEET}|{_SHEET}|#REF)!"
)
_BRACKETS = r"\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*+\])*+\]"
_ERROR = r"#(?i:DIV/0!|N/A|NAME\?|GETTING_DATA|[A-Z]+!)"
_TOKEN = re.compile(
    r'(?P<open>\()|(?P<close>\))|(?P<comma>,)|(?P<text>"(?:[^"]|"")*+")'
    r"|(?P<operator><>|<=|>=|[-+*/^&=<>%:@])|(?P<space>[ \t\r\n]+)"
    rf"|(?:{_PREFIX})?(?:(?P<function>{_WORD}(?=\())"
    rf"|(?P<range>(?:{_CELL}:{_CELL}|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW}){_ENDS})"
    rf"|(?P<cell>{_CELL}{_ENDS})|(?P<table>(?:{_WORD})?{_BRACKETS})"
    rf"|(?P<name>{_WORD})|(?P<error>{_ERROR}))"
    r"|(?P<number>(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]+)?)"
    r'|(?P<array>\{(?:"(?:[^"]|"")*+"|[^{}"])*+\})'
    r"|(?P<other>['\"\[{].*|.)",  # what is never closed takes the rest
    re.S,
)
_PREFIXED = re.compile(_PREFIX, re.S)
_COORDINATE = re.compile(r"(\$?)(?:([A-Za-z]+)|([0-9]+))")


class Token(NamedTuple):
    """`kind` is one of: number, text, error, array, cell, range, name (TRUE and FALSE too),
    table, function (its name only), operator, open, close, comma, space, other.
    """

    kind: str
    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    def split(self) -> tuple[str, str]:
        """The sheet or file that qualifies it, unquoted ("" for none), and the rest."""
        found = _PREFIXED.match(self.text) if "!" in self.text else None
        if found is None or found.end() == len(self.text):
            return "", self.text
        owner = found[0][:-1]
        if owner.endswith("'"):
            link, _, quoted = owner[:-1].partition("'")
            owner = link + quoted.replace("''", "'")
        return owner, self.text[found.end() :]


def tokens(formula: str) -> list[Token]:
    """Every character of the formula, in tokens. Any text can be given.

    >>> [token.kind for token in tokens('SUM(Data!A1:B2)&"A1"')]
    ['function', 'open', 'range', 'close', 'operator', 'text']
    """
    return list(_lexed(formula))


@lru_cache(maxsize=4)  # a formula is often moved and then parsed
def _lexed(formula: str) -> list[Token]:
    return [Token(m.lastgroup or "other", m[0], m.start()) for m in _TOKEN.finditer(formula)]


def spliced(formula: str, edits: Iterable[tuple[int, int, str]]) -> str:
    """The formula with each (start, end, text) put in. The edits are in order."""
    pieces, done = [], 0
    for start, end, text in edits:
        pieces += [formula[done:start], text]
        done = end
    return "".join(pieces) + formula[done:]


def mover(formula: str) -> Callable[[int, int], str]:
    """A function that gives the formula as filled so many rows down and columns across.

    A reference that leaves the sheet comes in at the other side, as in a file's shared formulas
    and defined names.
    """
    pattern, done = "", 0
    moving: list[tuple[bool, int]] = []
    for token in tokens(formula):
        if token.kind not in ("cell", "range"):
            continue
        for found in _COORDINATE.finditer(formula, token.end - len(token.split()[1]), token.end):
            if not found[1]:
                pattern += formula[done : found.start()].replace("%", "%%") + "%s"
                done = found.end()
                moving.append(
                    (True, int(found[3])) if found[3] else (False, column_number(found[2]))
                )
    pattern += formula[done:].replace("%", "%%")

    def moved(rows: int, columns: int) -> str:
        coordinates = [
            (at + rows - 1) % LAST_ROW + 1
            if is_row
            else column_letters((at + columns - 1) % LAST_COLUMN + 1)
            for is_row, at in moving
        ]
        return pattern % tuple(coordinates)

    return moved


def shift(formula: str, rows: int, columns: int) -> str:
    """
    >>> shift('A1*$B$1&"A1"', 2, 1)
    'B3*$B$1&"A1"'
    """
    return mover(formula)(rows, columns)
