"""A change of unit that is missing, wrong or made twice.

Why: it is the commonest slip in formulas that hold no law, and is out by 1,000 or 3,600.
Example: `=B2+C2` with B2 in m and C2 in mm; or `=Q*t` under "m³", with Q in L/s.
Fix: the missing factor. It is unsafe, since a heading may be what is wrong.
"""

from hydrosheet.audit.algebra.monomials import near
from hydrosheet.audit.algebra.text import Text, edited, own_nodes
from hydrosheet.audit.examination import Examination, Judgments, Rule
from hydrosheet.audit.findings import Fix, Judgment, times_off
from hydrosheet.audit.rules.clashes import LAW, clashes, has_impossible_input, in_units, is_possible
from hydrosheet.audit.units.inference import Clash, Inference
from hydrosheet.core.text import fold
from hydrosheet.formulas.tree import Address


def check(examination: Examination) -> Judgments:
    for at, clash in clashes(examination):
        if clash.difference.times != 1 and (verdict := _verdict(examination, at, clash)):
            yield at, _judgment(examination, at, clash, verdict)


def _verdict(examination: Examination, at: Address, clash: Clash) -> str:
    """Empty where the likelier cause is no mistake."""
    times, workbook = clash.difference.times, examination.workbook
    is_tenfold, is_hundredfold = (near(max(times, 1 / times), each) for each in (10, 100))
    units = [unit for _, unit in (*clash.one.cells, *clash.other.cells)]
    if is_hundredfold and any(not any(unit.powers) for unit in units):
        return ""  # a ratio under a heading of %, or the other way about
    if any(unit.symbol == "‰" for unit in units) and near(max(times, 1 / times), 1e3):
        return "unsure"
    is_alone = len({cell for cell, unit in clash.one.cells if any(unit.powers)}) < 2
    may_be_a_share = clash.difference.has_coefficient or (is_tenfold and times < 1)
    if is_alone and clash.beside is None and not _is_one_quantity(examination, at, clash):
        is_plain = not clash.one.numbers or clash.one.size != clash.other.size
        return "unsure" if is_plain and not may_be_a_share else ""  # such as a fall of L/1000
    if is_alone and may_be_a_share:
        return ""
    if len(clash.one.cells) == 1 and near(
        max(times, 1 / times), 24
    ):  # a day's water may be pumped in an hour
        return "unsure"
    if (
        may_be_a_share
        or has_impossible_input(examination, clash, at)
        or _is_made_up_for(examination, at)
    ):
        return "unsure"
    unit, value = examination.inference.unit_of(at, is_result=True), workbook.number(at) or 0
    if unit and clash.beside is None and not is_possible(examination, at, unit, value / times):
        return "unsure" if not is_possible(examination, at, unit, value) else ""
    return "fault"


def _is_one_quantity(examination: Examination, at: Address, clash: Clash) -> bool:
    """Whether the result is its one input in another unit, or is made of it by a power."""
    layout, source = examination.layout, clash.one.cells[0][0]
    if clash.one.powers != clash.one.cells[0][1].powers:
        return True
    if not layout.label(at).has_text:
        return clash.one.size != clash.other.size
    first_words = {tuple(fold(layout.wording(cell)).split()[:1]) for cell in (at, source)}
    return len(first_words) == 1 or bool(
        layout.label(at).words & layout.label(source).words - {"other"}
    )


def _is_made_up_for(examination: Examination, at: Address) -> bool:
    """Whether a reader takes the value in the unit that it has, and not in that of its heading."""
    workbook, trusting = examination.workbook, Inference(examination.layout)
    for reader in workbook.readers(at)[:4]:
        for clash in trusting.outcome(workbook.shapes[reader].tree, reader).clashes:
            if any(cell == at for cell, _ in (*clash.one.cells, *clash.other.cells)):
                return True
    return False


def _judgment(examination: Examination, at: Address, clash: Clash, verdict: str) -> Judgment:
    shape, times = examination.workbook.shapes[at], clash.difference.times
    part = shape.written(at, clash.node)
    one, other, off = in_units(clash.one, at), in_units(clash.other, at), times_off(times)
    if clash.beside is None:
        symbol = clash.other.cells[0][1].symbol or "a ratio"
        message = f"Units: from {one}, the result is {off} to be in {symbol}"
    else:
        message = f"Units: it sets {one} beside {other}, so that {part} is {off}"
    value = examination.knowledge.evaluator.number(clash.node, at)
    if value is None or clash.node not in own_nodes(shape.tree):  # a range, or inside a name
        return Judgment(LAW, verdict, message, None, (shape, verdict))
    expected = examination.knowledge.value_with(at, {clash.node: value / times})
    fix = Fix(edited(shape, at, [(clash.node, str(Text.of(part, 1 / times)))]), safe=False)
    return Judgment(LAW, verdict, message, expected, (shape, verdict), fix=fix)


RULE = Rule("wrong_factor", check)
