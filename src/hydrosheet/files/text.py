"""Reading a text file in any of the encodings in which programs save one."""

import codecs
import re
import unicodedata
from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path

from hydrosheet.core.errors import FileError, InputError
from hydrosheet.core.text import listing, quote
from hydrosheet.files.limits import read_file

# The marks of UTF-32 come first, since one starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OTHER_FILES = {
    b"PK\x03\x04": "a workbook or a zip archive",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Office file",
    b"%PDF-": "a PDF document",
    b"\x1f\x8b": "a compressed archive",
}
# Windows, DOS and Macintosh for western Europe; Windows for central Europe, Cyrillic and Arabic.
_CODE_PAGES = ("cp1252", "cp850", "mac_roman", "cp1250", "cp1251", "cp1256")
_USUAL = frozenset("àáâãäçèéêëíîïñóôõöùúûüœßÀÁÂÃÄÇÈÉÊÍÎÑÓÔÕÖÚÜØøåÅæ²³°ºµ‰·–\u00a0")
_CENTRAL = frozenset("ąćęłńśźżčďěňřšťůýžőűăşţĄĆĘŁŃŚŹŻČĎĚŇŘŠŤŮŽŐŰĂŞŢáâäéíîóôöúüÁÉÍÓÖÚÜ")
# Chinese and Japanese, each with the first bytes of its everyday characters.
_TWO_BYTE_PAGES = {
    "gbk": rb"[\xa1\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp932": rb"\x82[\x9f-\xf1]|[\x81\x83\x88-\x98].",
    "cp950": rb"[\xa1\xa4-\xc6].",
}
_TWO_BYTE_WORD = re.compile(r"[^\x00-\x7f]{2,}|(?<![A-Za-z])[^\x00-\x7f](?![A-Za-z])")
_STRAY_POWER = re.compile("[a-lo-su-z][²³]|[²³][a-z]")  # but "m³", "ft³" and "in²"
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")
_FOREIGN_WORD = re.compile(rb"[A-Za-z]?[\x80-\xff]+[A-Za-z]?")
_SAMPLE = 200_000  # bytes from which an encoding is judged


def read_text(path: Path) -> str:
    """The text of a file, with "\\n" at the ends of its lines."""
    return decode(read_file(path), str(path))


def decode(data: bytes, label: str = "the file") -> str:
    """
    >>> decode("débit;m³/h\\r\\n".encode("cp850"))
    'débit;m³/h\\n'
    """
    return decode_as(data, label)[0]


def decode_as(data: bytes, label: str, encoding: str = "") -> tuple[str, str]:
    """Bytes as text, and the code page if it had to be guessed.

    They are read by their byte-order mark, in the `encoding` that is named, as UTF-16 or UTF-8,
    or in a likely code page. The choice bears on letters outside ASCII, and never on digits.
    """
    for start, what in _OTHER_FILES.items():
        if data.startswith(start):
            raise FileError(f"{label} is {what}, not a text file")
    wide, guessed = _wide_encoding(data), ""
    named = _known(encoding) if encoding and not wide else ""
    data = data if wide else data.removeprefix(codecs.BOM_UTF8)
    try:
        text = data.decode(wide or named or "utf-8")
    except UnicodeDecodeError as error:
        if named:
            raise FileError(f"{label} is not in {encoding}: see byte {error.start:,}") from None
        if wide or (error.reason == "unexpected end of data" and not data[: error.start].isascii()):
            raise FileError(f"{label} is damaged or cut short, at byte {error.start:,}") from None
        guessed = _likeliest_code_page(data)
        text = data.decode(guessed, "replace")
    # Joined files keep their marks, and DOS programs end a file with Ctrl-Z or pad it.
    text = text.replace("\ufeff", "").rstrip("\x00\x1a")
    if _CONTROL.search(text):
        raise FileError(f"{label} is not a text file")
    return unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\r", "\n")), guessed


def code_page_note(guessed: str, ids: Iterable[str]) -> list[str]:
    """A note, if a code page was guessed and some ids depend on it."""
    doubtful = [quote(name) for name in dict.fromkeys(ids) if not name.isascii()] if guessed else []
    if not doubtful:
        return []
    return [
        f"the text is not UTF-8, and its encoding is taken to be {guessed}. If the ids "
        f"{listing(doubtful, 3)} look wrong, name it with --encoding, such as cp1250 or gbk"
    ]


def _known(encoding: str) -> str:
    try:
        b"0000".decode(encoding)
    except UnicodeDecodeError:
        pass
    except (LookupError, ValueError):
        choices = "utf-8, cp1250, cp1251, cp1252, gbk, big5, shift_jis or euc-kr"
        raise InputError(f"encoding {quote(encoding)} is not known: try {choices}") from None
    return encoding


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _likeliest_code_page(data: bytes) -> str:
    """Each is scored by how many bytes it turns into what looks like writing."""
    start = re.search(rb"[\x80-\xff]", data)
    first = max(start.start() - 1, 0) if start else 0
    sample = data[first : first + _SAMPLE]
    words = _FOREIGN_WORD.findall(sample)
    scores = {
        page: sum(
            _likelihood(word.decode(page, "replace"), _CENTRAL if page == "cp1250" else _USUAL)
            for word in words
        )
        for page in _CODE_PAGES
    }
    # Two-byte pages fail on most other text, so a tie with Cyrillic or Arabic goes to them.
    two_byte = {page: _two_byte_likelihood(sample, page) for page in _TWO_BYTE_PAGES}
    best = max(two_byte, key=two_byte.__getitem__)
    if two_byte[best] > max(scores[page] for page in _CODE_PAGES[:4]) and two_byte[best] >= max(
        scores.values()
    ):
        return best
    return max(scores, key=scores.__getitem__)


def _two_byte_likelihood(sample: bytes, page: str) -> int:
    text = sample.decode(page, "replace")[:-1]  # the sample may end in half a character
    if "\ufffd" in text:
        return 0
    everyday = re.compile(_TWO_BYTE_PAGES[page], re.S)
    letters = "".join(_TWO_BYTE_WORD.findall(text))
    return 2 * sum(bool(everyday.fullmatch(letter.encode(page, "replace"))) for letter in letters)


def _likelihood(word: str, usual: frozenset[str]) -> int:
    """How much a few characters outside ASCII, with their neighbours, look like writing."""
    foreign = [letter for letter in word if not letter.isascii()]
    if all("\u0400" <= letter <= "\u06ff" for letter in word):  # Cyrillic and Arabic
        cased_well = word[1:] == word[1:].lower() or word.isupper()
        return len(word) if len(word) > 2 and cased_well else 0
    score = sum(letter in usual for letter in foreign) if len(foreign) <= 2 else 0
    capital_inside = any(a.islower() and b.isupper() for a, b in pairwise(word))
    return score - capital_inside - bool(_STRAY_POWER.search(word))
