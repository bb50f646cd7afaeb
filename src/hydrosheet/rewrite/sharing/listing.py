"""What share did with each call, in a sentence and on an added sheet."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib.metadata import version

from hydrosheet.cells.catalogue import functions
from hydrosheet.core.text import counted, listing
from hydrosheet.files.xlsx.address import Area, place
from hydrosheet.files.xlsx.new_sheet import Entry, NewSheet
from hydrosheet.formulas.tree import Address
from hydrosheet.formulas.workbook import Workbook
from hydrosheet.rewrite.copies import HEADING, LINK, PLAIN, TITLE, WRAPPED
from hydrosheet.rewrite.sharing.replacing import EXPLAINING, Outcome

NAME = "hydrosheet calls"
MOST_ROWS = 20_000

_COLUMNS = {
    **{"Where": 20, "Function": 26, "Live or frozen": 9, "Working": 16},
    **{"Method": 38, "Source": 28, "Formula before sharing": 36},
}


@dataclass
class Call:
    """The calls of one function in a formula, and in the cells into which it was filled down."""

    where: str
    function: str
    formula: str
    cells: int = 1
    working: str = ""
    tests: list[str] = field(default_factory=list)  # that its frozen results are current
    link: str = ""

    @property
    def is_live(self) -> bool:
        return not self.tests


@dataclass
class Shared:
    """`lost` are the places, other than cells, whose calls could not be kept in any form."""

    calls: list[Call] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    lost: list[str] = field(default_factory=list)
    sheet: str = ""  # the list that was added, if one was

    def summary(self) -> str:
        if not self.calls and not self.lost:
            return "It has no calls of hydrosheet's functions, so the copy is the same."
        live = sum(call.cells for call in self.calls if call.is_live)
        frozen = [c for c in self.calls if not c.is_live and c.function not in EXPLAINING]
        text = f"{counted(live, 'call')} turned into live formulas, and "
        if frozen:
            names = listing(sorted({call.function for call in frozen}))
            text += f"{sum(call.cells for call in frozen):,} frozen: {names}."
        else:
            text += "no result frozen."
        is_explained = any(call.function in EXPLAINING for call in self.calls)
        return f"{text} Explanations and warnings are frozen." if is_explained else text


def calls_in_cells(workbook: Workbook, outcomes: Mapping[Address, list[Outcome]]) -> list[Call]:
    order = {name: index for index, name in enumerate(workbook.book.sheets)}
    calls: list[Call] = []
    above: dict[object, tuple[Call, Area]] = {}
    for at in sorted(outcomes, key=lambda at: (order[at[0]], at[2], at[1])):
        name, row, column = at
        area = workbook.book.sheets[name].arrays.get(at[1:], Area.at(at[1:]))
        for call in calls_in(place(name, area), workbook.formula(at), outcomes[at]):
            kind = name, column, workbook.shapes[at], call.function, call.is_live
            if earlier := above.get((*kind, row - 1)):
                run, cells = earlier[0], earlier[1]._replace(bottom=area.bottom)
                run.where, run.cells = place(name, cells), run.cells + call.cells
                run.tests += call.tests
            else:
                run, cells, call.link = call, area, place(name, area.first)
                calls.append(call)
            above[*kind, area.bottom] = run, cells
    return calls


def calls_in(where: str, formula: str, outcomes: list[Outcome]) -> list[Call]:
    found: dict[tuple[str, bool], Call] = {}
    for each in outcomes:
        first = Call(where, each.function, formula, 0, each.working)
        call = found.setdefault((each.function, bool(each.is_current)), first)
        call.cells += 1
        if each.is_current:
            call.tests.append(each.is_current)
    return list(found.values())


def list_sheet(shared: Shared, alert: str) -> NewSheet:
    """`alert` is the cell that tells of a stale result, if any is frozen."""
    remarks = [
        f"Made by hydrosheet {version('hydrosheet')}. This copy needs no add-in.",
        shared.summary(),
        "A live formula follows its inputs. A frozen result turns to #N/A if an input changes.",
        *shared.notes,
    ]
    if len(shared.calls) > MOST_ROWS:
        remarks.append(f"Only the first {MOST_ROWS:,} of {len(shared.calls):,} rows are listed.")
    rows = [[Entry("Calls of hydrosheet's functions", TITLE)]]
    rows += [[Entry(remark, PLAIN)] for remark in remarks]
    if alert:
        fresh = "Every frozen result is current."
        rows.append([Entry(fresh, TITLE, f'IF({alert}="","{fresh}",{alert})')])
    rows.append([Entry(heading, HEADING) for heading in _COLUMNS])
    top = len(rows)
    frozen_first = sorted(shared.calls, key=lambda call: call.is_live)
    rows += map(_row, frozen_first[:MOST_ROWS])
    return NewSheet(shared.sheet, rows, list(_COLUMNS.values()), (), top if top < 8 else 0)


def _row(call: Call) -> list[Entry]:
    function, working = functions()[call.function], call.working.replace("$", "")
    state = Entry("live", WRAPPED)
    if not call.is_live:
        state = Entry("frozen", WRAPPED)
        if len(tests := dict.fromkeys(call.tests)) <= 200:
            formula = f'IF(AND({",".join(tests)}),"frozen","frozen: STALE")'
            state = Entry("frozen", WRAPPED, formula)
    return [
        Entry(call.where, LINK if call.link else WRAPPED, link=call.link),
        Entry(call.function, WRAPPED),
        state,
        Entry(working, LINK, link=working) if working else Entry("in its formula", WRAPPED),
        Entry(f"{function.summary}\n{function.formula}", WRAPPED),
        Entry(function.source, WRAPPED),
        Entry(f"={call.formula}", WRAPPED),
    ]
