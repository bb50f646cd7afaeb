"""Going through a workbook's formulas, and reading each as a law where it is one."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from hydrosheet.audit.algebra.scope import Knowledge, Scope, Spot
from hydrosheet.audit.labels.label import Label, read_label
from hydrosheet.audit.laws import conversions
from hydrosheet.audit.matching.finder import Finder
from hydrosheet.audit.matching.relevance import may_be_of_water
from hydrosheet.audit.readings import Reading
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tree import Address, Power, Product

SAMPLE = 12  # cells of each formula from which hints are learnt
MOST_FRUITLESS = 12  # readings of one formula in differing surroundings, with nothing found
MOST_FUTILE = 8  # and of those in a row in which no relation was, which cost far more


def recognise(knowledge: Knowledge) -> Iterator[float]:
    """Fill `knowledge.readings`, and tell the share that is done as it goes.

    What laws show of the cells that they read is used in a second pass.
    """
    workbook, recogniser = knowledge.workbook, _Recogniser(knowledge)
    texts = {(at[0], text) for at, text in knowledge.layout.texts.items() if len(text) < 80}
    for sheet, text in texts:
        if sheet not in knowledge.wet_sheets and may_be_of_water(read_label(text)):
            knowledge.wet_sheets.add(sheet)
    filled: dict[Shape, list[Address]] = defaultdict(list)
    for at in workbook.in_order:
        filled[workbook.shapes[at]].append(at)
    worth = {shape: cells for shape, cells in filled.items() if _may_hold_a_law(shape)}
    firsts = {at for cells in worth.values() for at in cells[:SAMPLE]}
    sample = [at for at in workbook.in_order if at in firsts]
    for start in (0.0, 0.25):
        yield from (start + share / 4 for share in recogniser.visit_all(sample))
        if not _learn_hints(knowledge, filled):
            break
    every = [at for at in workbook.in_order if workbook.shapes[at] in worth]
    yield from (0.5 + share / 2 for share in recogniser.visit_all(every))


def _learn_hints(knowledge: Knowledge, filled: dict[Shape, list[Address]]) -> bool:
    """Note what each law shows of the cells that it reads. False if nothing is new."""
    count, shapes = len(knowledge.hints) + len(knowledge.wetted), knowledge.workbook.shapes
    found = {r: shapes[at] for at, readings in knowledge.readings.items() for r in readings}
    done = set()
    for reading, shape in found.items():
        for spot in _wetted(reading):
            first = spot.at(reading.shift_to(shape.home))
            if first in shapes and first not in knowledge.wetted and not knowledge.state(first):
                knowledge.wetted |= {spot.at(reading.shift_to(at)) for at in filled[shape]}
        for spot, word in reading.hints:
            if (key := (shape, spot.at(reading.shift_to(shape.home)))) in done:
                continue
            done.add(key)
            for cell in {spot.at(reading.shift_to(at)) for at in filled[shape]}:
                if not knowledge.state(cell):
                    knowledge.hints.setdefault(cell, word)
    return len(knowledge.hints) + len(knowledge.wetted) > count


def _wetted(reading: Reading) -> list[Spot]:
    sizes = [reading.inputs[name] for name in ("area", "perimeter") if name in reading.inputs]
    is_ours = reading.is_sound and not reading.is_common
    return [atom.spot for size in sizes for atom in size.powers if atom.spot and is_ours]


def _may_hold_a_law(shape: Shape) -> bool:
    arithmetic = shape.kinds & {Product, Power} or shape.calls & {"SQRT", "POWER", "PRODUCT"}
    return bool(arithmetic and shape.cells)


class _Recogniser:
    """Studies a formula once for all the cells that have it in the same surroundings."""

    def __init__(self, knowledge: Knowledge) -> None:
        self.knowledge = knowledge
        self.studied: dict[tuple, list[tuple[Scope, list[Reading], Label]]] = defaultdict(list)
        self.fruitless: Counter[tuple] = Counter()
        self.futile: Counter[Shape] = Counter()

    def visit_all(self, cells: list[Address]) -> Iterator[float]:
        self.knowledge.forget()
        self.futile.clear()  # more is known of the cells in each pass
        step = len(cells) // 50 + 1
        for count, at in enumerate(cells):
            if count % step == 0:
                yield count / len(cells)
            self._visit(at)

    def _visit(self, at: Address) -> None:
        knowledge = self.knowledge
        shape = knowledge.workbook.shapes[at]
        label, live = knowledge.own_label(at), bool(knowledge.workbook.number(at))
        key = shape, label, live
        known = (
            self.studied[key] if live else [*self.studied[shape, label, True], *self.studied[key]]
        )
        for scope, readings, gives in known:  # noqa: B007
            if scope.holds_at((at[1] - scope.origin.row, at[2] - scope.origin.column)):
                break
        else:
            if self.fruitless[key] > MOST_FRUITLESS:
                return
            scope = Scope(knowledge, at)
            try:
                readings = Finder(scope, shape).readings(label, self.futile[shape] < MOST_FUTILE)
            except (RecursionError, OverflowError, ZeroDivisionError):
                readings = []
            gives = _what_it_gives(scope, shape, readings, label)
            self.fruitless[key] += not readings
            is_a_relation = any(each.detail is None and each.result for each in readings)
            self.futile[shape] = 0 if is_a_relation else self.futile[shape] + 1
            self.studied[key] = [(scope, readings, gives), *self.studied[key][:7]]
        if readings or gives != label:
            knowledge.record(at, readings, gives)


def _what_it_gives(scope: Scope, shape: Shape, readings: list[Reading], label: Label) -> Label:
    whole = [r for r in readings if r.verdict != "unsure" and r.gives.words and r.is_the_value]
    if whole and len({r.gives.words for r in whole}) == 1:
        return whole[0].gives.joined(label)
    return conversions.with_imperial_gallons(scope, shape, label)
