"""The summary: one verdict on the whole book, then each check's."""

from dataclasses import replace

from hydrosheet.templates.builder.checks import NO_DATA, NOT_APPLICABLE, Summarised, summarised
from hydrosheet.templates.builder.faults import gaps
from hydrosheet.templates.builder.labels import literal
from hydrosheet.templates.builder.messages import WARNINGS, errors, messages, warnings_sheet
from hydrosheet.templates.builder.overtyping import overtyped
from hydrosheet.templates.builder.working import DELETED, Working
from hydrosheet.templates.model import Book, Result, Section, Sheet, Summary

NO_ADD_IN = (
    "The hydrosheet add-in is missing, so the results are not live. Run: hydrosheet install "
    "(for LibreOffice, add --libreoffice), or: hydrosheet doctor"
)
ADD_IN_IS_MISSING = 'ISERROR(UNIT_CONVERT(1, "m", "m"))'


def summary_section(
    book: Book, summary: Summary, home: Sheet, sets: tuple[str, ...], working: Working
) -> tuple[Section, list[Sheet]]:
    """The section to show, and any sheet that goes with it."""
    checks = summarised(book, sets, working)
    names = [f"check_{nth}" for nth in range(1, len(checks) + 1)]
    gap = working.first_of("gap", gaps(book, working))
    lines = [_line(name, check) for name, check in zip(names, checks, strict=True)]
    if not book.template:
        stops = [("INCOMPLETE", gap), ("ERROR", working.first_of("error", errors(book, working)))]
        overall = _overall(stops, checks, names, working, '""', '""')
        return Section("Summary", [overall, *lines, *summary.lines]), []

    # A spreadsheet asks again only if what a formula reads has changed. This one reads the tests
    # of every input, and LibreOffice computes FORMULATEXT whenever it opens a file.
    probe = f"AND(ISTEXT({gap} & FORMULATEXT({gap})), {ADD_IN_IS_MISSING})"
    missing = working.cell("no_add_in", f'IF({probe}, {literal(NO_ADD_IN)}, "")')
    lines = [
        replace(line, formula=f'=IF({missing} <> "", "", {line.formula[1:]})') for line in lines
    ]
    shown = replace(book, sheets=[*book.sheets, replace(home, blocks=[Section("", lines)])])
    found = messages(book, working)
    stops = [
        ("NO ADD-IN", missing),
        ("ERROR", working.first_of("overtyped", overtyped(shown, working))),
        ("INCOMPLETE", gap),
        ("ERROR", working.first_of("error", [*found.causes, *errors(book, working)])),
    ]
    unmade = working.first_of("unmade", map(Summarised.without_data, checks, names))
    sheet, count = warnings_sheet(book, found.warnings, working)
    warned = f'IF({count} > 0, " Warnings to read on the sheet {WARNINGS}: " & {count} & ".", "")'
    overall = replace(_overall(stops, checks, names, working, unmade, warned), lines=3)
    return Section("Summary", [overall, *lines, *summary.lines]), [sheet]


def _line(name: str, check: Summarised) -> Result:
    note = check.note.replace("{word}", name)
    return Result(
        name,
        check.label,
        f"={check.word}",
        note=f"={note}",
        needs="",
        verdict=True,
        lines=check.lines,
    )


def _overall(
    stops: list[tuple[str, str]],
    checks: list[Summarised],
    names: list[str],
    working: Working,
    unmade: str,
    warned: str,
) -> Result:
    """`stops` are words, each with the cell that gives its reason, of which the first one holds."""
    judged = [name for name, check in zip(names, checks, strict=True) if not check.advice]

    def counted(word: str, among: list[str]) -> str:
        return working.numbered("count", " + ".join(["0", *(f'({n} = "{word}")' for n in among)]))

    passed, failed, idle, exempt = (
        counted(word, judged) for word in ("PASS", "FAIL", NO_DATA, NOT_APPLICABLE)
    )
    word, note = f'IF({unmade} <> "", "INCOMPLETE", "COMPLETE")', f"{unmade} & {warned}"
    if judged:
        sound = f'IF({passed} > 0, "PASS", "{NO_DATA}")'
        word = f'IF({failed} > 0, "FAIL", IF({unmade} <> "", "INCOMPLETE", {sound}))'
        others = {"Failed": failed, "Without data": idle, "Advice": counted("ADVICE", names)}
        tally = f'"Checks passed: " & {passed} & " of " & ({len(judged)} - {exempt}) & "."'
        for label, count in others.items():
            tally += f' & IF({count} > 0, " {label}: " & {count} & ".", "")'
        note = f'IF(overall = "INCOMPLETE", {unmade}, {tally} & {warned})'
    for stop, reason in reversed(stops):
        word = f'IF({reason} <> "", "{stop}", {word})'
        note = f'IF({reason} <> "", {reason}, {note})'
    word, note = f'=IFERROR({word}, "ERROR")', f"=IFERROR({note}, {literal(DELETED)})"
    return Result("overall", "Overall", word, note=note, needs="", verdict=True, key=True)
