"""Reading a label: which quantities it may name, and in which unit."""

import re
import unicodedata
from collections import defaultdict
from functools import cache, lru_cache
from typing import NamedTuple

from hydrosheet.audit.labels import vocabulary
from hydrosheet.audit.labels.measures import DARCY, FANNING, IMPERIAL_GALLONS, Measure, units_of
from hydrosheet.core.text import fold

_LETTERS = {"s": "time", "h": "time", "d": "time", "l": "volume", "L": "volume", "W": "power"}


class Label(NamedTuple):
    """`words` are quantities that are spelled out, and `symbols` those that a letter may mean."""

    words: frozenset[str] = frozenset()
    symbols: frozenset[str] = frozenset()
    units: tuple[Measure, ...] = ()  # one for each dimension in which the unit can be read
    has_text: bool = False
    odd_unit: bool = False  # something stands where the unit would, and it is not known
    is_scaled: bool = False  # it is in thousands, say, so that no unit beside it holds
    narrower: frozenset[str] = frozenset()  # such as "top width", where `words` has "width"
    letter: str = ""  # that is a unit if it measures what is named: "h" beside a time

    @property
    def names_something(self) -> bool:
        return bool(self.words or self.symbols)

    @property
    def has_meaning(self) -> bool:
        return bool(self.words or self.symbols or self.units)

    def unit_in(self, dimension: str) -> Measure | None:
        return next((each for each in self.units if each.dimension == dimension), None)

    def may_be(self, quantity: str) -> bool:
        return quantity in (self.words or self.symbols)

    def says(self, quantity: str) -> bool:
        return quantity in self.narrower or self.may_be(quantity)

    def joined(self, other: "Label") -> "Label":
        """This label, with what it leaves open taken from another."""
        is_scaled = self.is_scaled or other.is_scaled
        units = () if is_scaled else self.units or other.units
        return Label(
            self.words or other.words,
            self.symbols or other.symbols,
            units,
            self.has_text or other.has_text,
            (self.odd_unit or other.odd_unit) and not units,
            is_scaled,
            self.narrower if self.words else self.narrower | other.narrower,
            self.letter or other.letter,
        ).with_its_letter()

    def with_its_letter(self) -> "Label":
        dimension = _LETTERS.get(self.letter, "")
        is_named = dimension in self.narrower | self.words or (
            not self.words and dimension in self.symbols
        )
        if self.units or self.is_scaled or not is_named:
            return self
        return self._replace(units=units_of(self.letter))


NO_LABEL = Label()

_BRACKETED = re.compile(r"[(\[{（【]((?:[^()\[\]{}（）【】]|\([^()]*\))*)[)\]}）】]")
_QUOTIENT = re.compile(r"[a-zA-Z]{1,4}\^?\d?( ?/ ?[a-z][a-z. ]{0,6}\^?\d?){1,2}")
_CASE = re.compile(r"(option|opcion|opcao|case|cas|caso|alternativ.|e?scenario|variante?) [a-z]")
_PIECE = re.compile(r"[\^√*×]|\w ?/ ?\w|[a-z][²³]", re.I)
_ASIDE = re.compile(r"\b[ud]/s\b|\bw/o?|\b[\d.]+ ?(m|ft|l)/(s|h)\w*", re.I)  # u/s, or "at 1.5 m/s"
_SHORT_WORDS = frozenset(vocabulary.SHORT_WORDS.split())
_SCALED = re.compile(
    r"\b(lacs?|lakhs?|crores?|thousands?|millions?|milliers|miles de|ribu|juta)\b"
    r"|[x×*·] ?10(0+\b|\^| ?-\d|[1-9]\b)|\b10\^|\b1e[-+]?\d|万"
)
_FORMULAS = {text: name for name, texts in vocabulary.FORMULAS.items() for text in texts.split()}


@cache
def _phrases() -> tuple[re.Pattern[str], dict[str, set[str]]]:
    """A pattern that finds any phrase, the longest first, and the quantities of each one."""
    meanings = defaultdict(set)
    narrower = {name: phrases for name, (_, phrases) in vocabulary.NARROWER.items()}
    for quantity, phrases in (vocabulary.WORDS | narrower | {"piece": vocabulary.PIECES}).items():
        for phrase in phrases.split(","):
            words = (
                fold(word) + (r"\w*?" if word.endswith("*") else "") for word in phrase.split()
            )
            meanings[" ".join(words)].add(quantity)
    longest_first = sorted(meanings, key=lambda phrase: -len(phrase.replace(r"\w*?", "*")))
    unspaced = "|".join(phrase for phrase in longest_first if ord(phrase[0]) > 0x1000)
    spaced = "|".join(phrase for phrase in longest_first if ord(phrase[0]) <= 0x1000)
    pattern = re.compile(rf"({unspaced})|\b({spaced})\d?\b")
    return pattern, {phrase: meanings[phrase] for phrase in longest_first}


@lru_cache(maxsize=4096)
def _quantities(phrase: str) -> set[str]:
    meanings = _phrases()[1]
    open_ended = (each for each in meanings if "*" in each and re.fullmatch(each, phrase))
    return meanings.get(phrase) or meanings[next(open_ended)]


@cache
def _symbols() -> dict[str, frozenset[str]]:
    meanings = defaultdict(set)
    for quantity, symbols in vocabulary.SYMBOLS.items():
        for symbol in unicodedata.normalize("NFKC", symbols).split():
            meanings[symbol.lower() if len(symbol) > 1 else symbol].add(quantity)
    return {symbol: frozenset(quantities) for symbol, quantities in meanings.items()}


def _symbol(text: str) -> frozenset[str]:
    table, text = _symbols(), text.replace("∆", "Δ")
    exact = table.get(text if len(text) == 1 else text.lower().replace(" ", ""))
    if exact or len(text) < 2:
        return exact or frozenset()
    stem, *rest = re.split(r"[-_,. ]|(?<=\D)(?=\d+$)", text, maxsplit=1)
    if rest and len(stem) < len(text) and "/" not in text:
        return _symbol(stem)
    subscript = text[1:].lower()
    short = len(subscript) < 3 and subscript.isalpha() and text.lower() not in _SHORT_WORDS
    if short or subscript in vocabulary.SUBSCRIPTS.split():
        return table.get(text[0], frozenset())
    return frozenset()


def _split_unit(text: str) -> tuple[str, list[str], tuple[Measure, ...]]:
    """The text less its unit and brackets, what else stood in brackets, and the unit."""
    inside = _BRACKETED.findall(text)
    rest = " ".join(_BRACKETED.sub(" ", text).split()).strip(" :=<>-→")
    for part in reversed(inside):
        lone_symbol = len(part) == 1 and part not in "m%‰\"'" and bool(_symbol(part))
        if not lone_symbol and (units := units_of(part)):
            return rest, [other for other in inside if other != part], units
    is_symbol = rest.lower() in _symbols() and rest.lower() != "m"
    is_symbol |= len(rest) == 2 and text.endswith("=")  # "Pa =" is an earth pressure
    is_symbol |= rest == "Cv"  # a coefficient; metric horsepower is CV or cv
    if (len(rest) > 1 or rest in 'm%‰"米м') and not is_symbol and (units := units_of(rest)):
        return "", inside, units
    for gap in re.finditer(r"[ _,:=]+|/(?=[(a-z%‰])(?<=[^\x00-\x7f]/)", rest):
        head, tail = rest[: gap.start()], rest[gap.end() :]
        plain = len(tail) > 1 or tail in "m%‰" or (tail == "M" and head.lower().endswith(" in"))
        vague = tail.lower() in ("st", "ch", "an") and gap[0] in " _"
        vague |= tail.lower() in ("in", "hp", "ac", "cv") and gap[0] == " "
        vague |= head.lower().endswith((" per", " por", " par"))
        units = units_of(tail) if plain and not vague else ()
        if not units and "_" in gap[0]:
            units = units_of(re.sub(r"(?<=[lm3])_?(?=[sh]$)", "/", tail.lower()))
        if units and (units[0].dimension != "time" or _is_of_time(head)):
            return re.sub(r"(?i) (in|en|em)$", "", head), inside, units
    return rest, inside, ()


def _is_of_time(name: str) -> bool:
    """Whether "min" after this name is minutes, and no minimum."""
    hits = _phrases()[0].finditer(fold(name))
    named = {quantity for hit in hits for quantity in _quantities(hit[1] or hit[2])}
    return "time" in named or (not named and "time" in _symbol(name))


@lru_cache(maxsize=65536)
def read_label(text: str) -> Label:
    """
    >>> label = read_label("Débit de pointe (l/s)")
    >>> set(label.words), label.units[0].symbol
    ({'flow'}, 'L/s')
    """
    text = " ".join(unicodedata.normalize("NFKC", text[:200].replace("²", "^2")).split())
    if _is_a_conversion(text):
        return Label(has_text=True, odd_unit=True)
    rest, inside, units = _split_unit(text)
    named, symbols = _named_in(text, rest, inside)
    if named & {"reynolds", "froude", "curve number", "n"}:  # "número de Reynolds" is no count
        named -= {"count"}
    narrower = named & vocabulary.NARROWER.keys()
    words = (named - narrower | {vocabulary.NARROWER[name][0] for name in narrower}) - {""}
    if "friction" in words or "friction" in symbols:
        kinds = [each for each in (FANNING, DARCY) if each.symbol[:5].lower() in text.lower()]
        units = units or tuple(kinds[:1])
    if IMPERIAL_GALLONS.search(text.lower()) and units and units[0].symbol[0] == "g":
        units = units_of("i" + units[0].symbol) or units
    odd = not units and any(re.search(r"[a-z\d]/[a-z]|^[a-zµ]{2,4}\d?$", p) for p in inside)
    odd |= not (units or words or symbols) and bool(_QUOTIENT.fullmatch(rest))
    if is_scaled := len(text) < 60 and bool(_SCALED.search(" ".join([rest, *inside]).lower())):
        units, odd = (), True
    has_text = any(letter.isalpha() for letter in rest)
    words = _narrowed(words, units)
    letter = next((each for each in (rest, *inside) if each in _LETTERS), "")
    label = Label(
        frozenset(words), symbols, units, has_text, odd, is_scaled, frozenset(narrower), letter
    )
    return label.with_its_letter()


def _is_a_conversion(text: str) -> bool:
    """Such as "psi -> Pa": it labels a factor, which is in neither unit."""
    sides = re.split(r" ?(?:[-=]+>|→) ?| to ", text.strip(" :="))
    if len(sides) != 2:
        return False
    one, other = ({unit.dimension for unit in units_of(side)} for side in sides)
    return bool(one & other)


def _named_in(text: str, rest: str, inside: list[str]) -> tuple[set[str], frozenset[str]]:
    """The quantities that are spelled out, and those that its symbol may mean."""
    for heading in (rest, text, re.sub(r"[(\[][^(\[]*$", "", text)):
        if quantity := _FORMULAS.get(re.sub(r"[\s()*·×.^=:<>]", "", heading).lower()):
            return {quantity}, frozenset()
    spaced = re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", " ".join([rest, *inside]))
    hits = _phrases()[0].finditer(fold(spaced))
    words = {quantity for hit in hits for quantity in _quantities(hit[1] or hit[2])}
    is_a_symbol = rest.lower().replace(" ", "") in _symbols()
    if "piece" in words or (
        _PIECE.search(_ASIDE.sub("", rest.partition("=")[0])) and not is_a_symbol
    ):
        is_a_ratio = words & {"relative roughness", "friction", "slope"} and "/" in rest
        return words - {"piece"} if is_a_ratio else words & {"side slope"}, frozenset()
    if _CASE.fullmatch(fold(rest)):
        return words, frozenset()
    pieces = [rest, *inside, *re.split(r",? +|[:=]+ *", rest)[-1:], rest.partition("=")[0].strip()]
    pieces += rest.split()[:1] if words else []
    return words, next(filter(None, map(_symbol, filter(None, pieces))), frozenset())


def _narrowed(words: set[str], units: tuple[Measure, ...]) -> set[str]:
    """Drop the words that only qualify another: "flow velocity" is a velocity."""
    dimensions = {each.dimension for each in units}
    if dimensions - {"friction"}:  # "Manning velocity (m/s)" is no coefficient
        words = words - {"n", "strickler", "hazen c", "friction"}
    if "flow" in dimensions:
        return words & {"flow", "conveyance", "mean", "deviation", "structure"}
    if words - {"flow", "mean", "n", "strickler", "hazen c", "friction", "runoff", "structure"}:
        words = words - {"flow"}
    return words
