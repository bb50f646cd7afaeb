"""A defined name that hides one of our functions.

Why: Excel then takes the call for that name, and shows an error with no reason.
Example: a cell named Manning_n, and `=MANNING_N("concrete")` anywhere in the workbook.
Fix: none; give the name another spelling. A name that no call meets yet gets a note.
"""

from hydrosheet.audit.examination import Examination, Judgments, Rule
from hydrosheet.audit.findings import Judgment
from hydrosheet.audit.rules.call import LAW
from hydrosheet.cells.index import MODULES


def check(examination: Examination) -> Judgments:
    book = examination.workbook.book
    hiding = {each.name.upper(): each.name for each in book.names if each.name.upper() in MODULES}
    met = set()
    for run in examination.runs if hiding else ():
        for name in sorted(run.shape.calls & hiding.keys()):
            defined = book.name(name, run.first[0])
            if defined and "LAMBDA(" not in defined.formula.upper():
                met.add(name)
                message = f"The defined name {defined.name} hides the function {name}: rename it"
                yield from (
                    (at, Judgment(LAW, "fault", message, None, name, amends=True))
                    for at in run.cells()
                )
    for name in sorted(hiding.keys() - met):
        examination.notes.append(
            f"The defined name {hiding[name]} would hide the function {name}: rename it."
        )


RULE = Rule("hidden_function", check)
