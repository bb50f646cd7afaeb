"""Sharing a workbook: replace its calls, prove that nothing moves, and write the copy."""

import math
from pathlib import Path

from hydrosheet.cells.values import Cell, CellError
from hydrosheet.core.errors import FileError
from hydrosheet.core.memory import seldom_collecting
from hydrosheet.core.text import listing
from hydrosheet.files.output import check_target, write_bytes
from hydrosheet.files.xlsx.new_sheet import free_sheet_name
from hydrosheet.formulas.tree import Address
from hydrosheet.formulas.workbook import Workbook, shown
from hydrosheet.rewrite.copies import Progress, open_original, silent
from hydrosheet.rewrite.proving import Patch, Recomputation, Values, is_alike, written
from hydrosheet.rewrite.sharing.draft import Draft, Original
from hydrosheet.rewrite.sharing.elsewhere import in_rules, without_our_link
from hydrosheet.rewrite.sharing.listing import NAME, Shared, list_sheet

SAME = 1e-9  # how far a replaced call may move a cell
MOST_ROUNDS = 8

_NOISE = 1e-10  # what is left of a difference that should be 0
_FURTHER_ON = 1e-6  # how far a cell may move with those that it reads, as a small difference does


@seldom_collecting()
def share(path: Path | str, out: Path | str, progress: Progress = silent) -> Shared:
    """Write a copy that needs no add-in."""
    path, target = Path(path), Path(out)
    check_target(target, [path])
    progress("Reading")
    book, notes = open_original(path, target)
    progress("Computing")
    whole = Recomputation(Workbook(book))
    original = Original(whole)
    draft, after = _proved(whole, original, progress)
    shared = draft.shared
    shared.notes += [*notes, *_notes(whole, draft)]
    progress("Writing")
    data = in_rules(book.package.data, book, draft.in_one_formula)  # first, for them to be listed
    if shared.calls or shared.lost:
        patch = draft.patch()
        results, shared.sheet = _to_save(whole, patch, after), free_sheet_name(book.package, NAME)
        patch.sheets.insert(0, list_sheet(shared, draft.frozen.alert))
        parts = written(book, patch, results)
        data = in_rules(parts.packed(), book, draft.in_one_formula)
    write_bytes(target, without_our_link(data, book), [path])
    return shared


def _proved(whole: Recomputation, original: Original, progress: Progress) -> tuple[Draft, Values]:
    """A formula whose live form would move a result is frozen whole."""
    frozen_whole: set[Address] = set()
    for _ in range(MOST_ROUNDS):
        progress("Replacing calls")
        draft = Draft(original, frozen_whole)
        if not draft.outcomes and not draft.names:
            return draft, whole.before
        progress("Checking the copy")
        after = whole.after(draft.patch())
        spoilt = [at for at in whole.results if _is_spoilt(whole, at, after.get(at), draft)]
        if not spoilt:
            return draft, after
        blamed = whole.blame(spoilt, draft.outcomes.keys() - frozen_whole)
        if not blamed:
            break
        frozen_whole |= blamed.keys()
    cells = listing(map(shown, spoilt), 3)
    raise FileError(f"{whole.book.label} cannot be shared: {cells} would change without the add-in")


def _is_spoilt(whole: Recomputation, at: Address, new: Cell, draft: Draft) -> bool:
    old = whole.before.get(at)
    if at in whole.out_of_reach:
        return False
    if at in whole.reasons:
        return at in draft.outcomes and not whole.book.iteration.on
    if isinstance(old, float) and isinstance(new, float):
        allowed = SAME if at in draft.outcomes else _FURTHER_ON
        return not math.isclose(new, old, rel_tol=allowed, abs_tol=_NOISE * (abs(old) < _NOISE))
    return not is_alike(new, old, 0)


def _to_save(whole: Recomputation, patch: Patch, after: Values) -> Values:
    """Every result, since the saved ones may be #NAME? or older than those that were frozen."""
    saved, added = whole.workbook.values, {sheet.name for sheet in patch.sheets}
    changed = [at for at in whole.results if not _is_saved(after.get(at), saved.get(at))]
    on_added = [at for at in after if at[0] in added]
    return {at: after.get(at) for at in (*changed, *patch.formulas, *on_added)}


def _is_saved(value: Cell, saved: Cell) -> bool:
    if isinstance(value, CellError) and isinstance(saved, CellError):
        return value.code == saved.code
    return is_alike(value, saved, 1e-14)


def _notes(whole: Recomputation, draft: Draft) -> list[str]:
    notes = []
    if unproved := sorted(whole.out_of_reach & draft.outcomes.keys()):
        notes.append(
            f"{listing(map(shown, unproved))} could not be computed here (VBA, a link, RAND or "
            "NOW), so the new formula is not checked there."
        )
    saved = whole.workbook.number
    stale = [
        at for at in draft.outcomes if saved(at) and _has_moved(whole.before.get(at), saved(at))
    ]
    if stale:
        notes.append(f"The saved results in {listing(map(shown, stale))} were out of date.")
    return notes


def _has_moved(computed: Cell, saved: float | None) -> bool:
    return not is_alike(computed, saved, 1e-3) and abs(saved or 0) > _NOISE
