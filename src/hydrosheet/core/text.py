"""Matching names as people type them."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import TypeVar

from hydrosheet.core.errors import InputError

T = TypeVar("T")

_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)} | {0x3000: 0x20}


def narrow(text: str) -> str:
    """Text with plain digits and brackets for the wide ones of an East Asian keyboard.

    >>> narrow("Ｄ（ｍｍ）１５０")
    'D(mm)150'
    """
    return text if text.isascii() else text.translate(_FULL_WIDTH)


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Reduce a name to lower-case words, with no accents or punctuation.

    >>> fold(" Béton_Armé ")
    'beton arme'
    """
    letters = unicodedata.normalize("NFKD", text.casefold())
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", bare))


def quote(text: str) -> str:
    """Quote a user's text for a message, cut short if it is long."""
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def suggest(text: str, names: Iterable[str]) -> str:
    """A clause that offers the nearest name, or "" when none is near."""
    from difflib import get_close_matches

    by_key = {fold(name): name for name in names}
    key = fold(text[:100])
    near = get_close_matches(key, by_key, n=1) or [k for k in by_key if key and key in k][:1]
    return f'; did you mean "{by_key[near[0]]}"?' if near else ""


def look_up(what: str, name: str, entries: Mapping[str, T]) -> T:
    """The entry of that name, whatever its case and accents; a miss suggests the nearest."""
    key = fold(name).replace(" ", "")
    for known, entry in entries.items():
        if fold(known).replace(" ", "") == key:
            return entry
    choices = ", ".join(list(entries)[:12]) + (", ..." if len(entries) > 12 else "")
    nearest = suggest(name, entries) or "."
    raise InputError(f"{what} {quote(name)} is not known{nearest} Choose from: {choices}")


def listing(names: Iterable[str], most: int = 8) -> str:
    """Names for a message: the first few, and how many more there are."""
    every = list(names)
    more = f" and {len(every) - most} more" if len(every) > most else ""
    return ", ".join(every[:most]) + more


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "pipe"), counted(1200, "pipe")
    ('1 pipe', '1,200 pipes')
    """
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"
