"""A formula or a typed number that breaks the pattern of its column, or of its row."""

from collections.abc import Iterator, Mapping
from itertools import takewhile

from hydrosheet.audit.algebra.monomials import near
from hydrosheet.audit.algebra.scope import Knowledge
from hydrosheet.audit.findings import Fix, Judgment
from hydrosheet.audit.rules.digits import is_rounding_of
from hydrosheet.cells.catalogue import find
from hydrosheet.formulas.shapes import Shape
from hydrosheet.formulas.tree import Address, CellRef, Node, Product, RelativeCell, Sum
from hydrosheet.formulas.workbook import Workbook, shown

LAW = "column_pattern"
_STEPS = ((1, 0), (-1, 0), (0, 1), (0, -1))


def check(knowledge: Knowledge, judged: Mapping[Address, Judgment]) -> dict[Address, Judgment]:
    """Only the columns that hold a law, or feed one, are looked at."""
    workbook, shapes, found = knowledge.workbook, knowledge.workbook.shapes, {}
    laws = {at: judgment.law for at, judgment in judged.items() if judgment.verdict != "unsure"}
    ours = {shape for shape in set(shapes.values()) if any(map(find, shape.calls))}
    laws = {at: LAW for at, shape in shapes.items() if shape in ours} | laws
    feeders: dict[Address, str] = {}
    for at, law in laws.items():
        for reading in judged[at].readings if at in judged else ():
            feeders |= {helper.at(reading.shift_to(at)): law for helper in reading.helpers}
    for at in [*laws, *feeders]:
        for cell in workbook.precedents(at):
            if cell not in laws and cell in shapes:
                feeders.setdefault(cell, "")
    for at, law in (feeders | laws).items():
        shape = shapes.get(at)
        for rows, columns in _STEPS:
            odd = at[0], at[1] + rows, at[2] + columns
            if not shape or shapes.get(odd) is shape or odd in found:
                continue
            around = ((at[0], at[1] + rows * n, at[2] + columns * n) for n in (-1, 2))
            if shape not in map(shapes.get, around) or workbook.number(odd) is None:
                continue
            judgment = _odd_one(knowledge, shape, odd, (rows, columns), law, judged.get(odd))
            if judgment:
                found[odd] = judgment
    return found


def _run(workbook: Workbook, shape: Shape, start: Address, step: tuple[int, int]) -> int:
    """How many cells in a line, up to 4, have the formula."""
    cells = ((start[0], start[1] + step[0] * n, start[2] + step[1] * n) for n in range(1, 5))
    return len(list(takewhile(lambda at: workbook.shapes.get(at) is shape, cells)))


def _is_abreast(cell: RelativeCell, down: bool) -> bool:
    """Whether it is in the formula's own row, for a formula that is filled down."""
    return cell.row_moves and cell.row == 0 if down else cell.column_moves and cell.column == 0


def _odd_one(
    knowledge: Knowledge,
    shape: Shape,
    at: Address,
    step: tuple[int, int],
    law: str,
    own: Judgment | None,
) -> Judgment | None:
    workbook, down = knowledge.workbook, bool(step[0])
    before, after = (_run(workbook, shape, at, (step[0] * s, step[1] * s)) for s in (-1, 1))
    moving = [cell for cell in shape.cells if (cell.row_moves if down else cell.column_moves)]
    abreast = [cell for cell in moving if _is_abreast(cell, down)]
    inside = before > 0 and after > 0
    if not abreast or any(workbook.number(cell.seen_from(at)) is None for cell in abreast):
        return None
    if not inside and (before + after < 3 or len(abreast) < len(moving)):
        return None
    actual, expected = workbook.number(at) or 0.0, knowledge.evaluator.number(shape.tree, at)
    line, formula = "column" if down else "row", shape.written(at)
    differs = expected is not None and not is_rounding_of(actual, expected, 0.01)

    def judgment(sure: bool, message: str) -> Judgment:
        verdict = "fault" if sure else "unsure"
        return Judgment(
            law or LAW,
            verdict,
            f"{message}; the {line} has ={formula}",
            expected,
            at,
            (),
            Fix(formula, sure),
            LAW,
        )

    mine = workbook.shapes.get(at)
    if mine is None or (not mine.cells and not mine.ranges):
        if not inside and (not law or not down or not actual or _numbers_columns(workbook, at)):
            return None
        agrees = (
            ""
            if differs or expected is None
            else ", which agrees now but will not follow its inputs"
        )
        return judgment(differs and bool(law), f"A typed number among formulas{agrees}")
    if (Sum in shape.kinds and Product not in shape.kinds) or mine.ranges:
        return None  # flows that gather down a tree differ from row to row
    slipped = list(_slipped(shape, mine, at, down))
    if law == LAW and own and not any(map(find, mine.calls)):  # left among converted cells
        slipped = list(_strays(shape, mine, at, down))
    if slipped:
        read, meant = (shown(cell, at[0]) for cell in slipped[0])
        other = "row" if down else "column"
        return judgment(
            bool(law) or inside, f"It reads {read}, in another {other}, where its own is {meant}"
        )
    if not (law and inside and differs) or (own and own.verdict != "unsure"):
        return None
    is_twinned = any(near(actual, (expected or 0) * times) for times in (2, 3, 1 / 2, 1 / 3))
    is_sure = own is not None and mine.cells == shape.cells and not is_twinned
    return judgment(is_sure, "Its formula is unlike its neighbours'")


def _numbers_columns(workbook: Workbook, at: Address) -> bool:
    """Whether it is in a row such as 1, 2, 3 under the headings."""
    own = workbook.number(at) or 0.0
    beside = (workbook.number((at[0], at[1], at[2] + step)) for step in (-2, -1, 1, 2))
    return own % 1 == 0 and any(each is not None and abs(each - own) == 1 for each in beside)


def _strays(
    pattern: Shape, mine: Shape, at: Address, down: bool
) -> Iterator[tuple[Address, Address]]:
    """Each cell that is read in another line, of a column that the pattern reads only abreast."""
    along = 1 if down else 2
    theirs = {cell.seen_from(at) for cell in pattern.cells}
    for cell in mine.cells:
        read = cell.seen_from(at)
        meant = (read[0], at[1], read[2]) if down else (read[0], read[1], at[2])
        moves = cell.row_moves if down else cell.column_moves
        if moves and read[along] != at[along] and meant in theirs and read not in theirs:
            yield read, meant


def _setting(node: Node) -> object:
    """What a node is, but for the cell that it names."""
    return CellRef if isinstance(node, CellRef) else node.signature


def _slipped(
    pattern: Shape, mine: Shape, at: Address, down: bool
) -> Iterator[tuple[Address, Address]]:
    """Each cell that is read in place of one abreast, if the formulas are otherwise the same."""
    theirs, ours = list(pattern.tree.walk()), list(mine.tree.walk())
    if len(theirs) != len(ours):
        return
    pairs = list(zip(theirs, ours, strict=True))
    if any(_setting(a) != _setting(b) for a, b in pairs):
        return
    for a, b in pairs:
        if isinstance(a, CellRef) and isinstance(b, CellRef) and _is_abreast(a.cell, down):
            meant, read = a.cell.seen_from(at), b.cell.seen_from(at)
            along = 1 if down else 2
            if read[0] == meant[0] and read[3 - along] == meant[3 - along] and read != meant:
                yield read, meant
