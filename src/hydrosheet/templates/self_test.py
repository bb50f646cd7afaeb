"""The self-test workbook: every function's example, beside the answer that Python gives."""

from typing import Any

from hydrosheet.cells.call import call
from hydrosheet.cells.catalogue import functions
from hydrosheet.cells.values import Grid, as_grid, is_range
from hydrosheet.core import kinds
from hydrosheet.core.declaration import Argument, Declaration
from hydrosheet.templates.model import (
    Book,
    Check,
    Fixed,
    Out,
    Result,
    Sheet,
    Spill,
    Summary,
    Table,
    Text,
)

# NOW makes a spreadsheet compute a call when it opens the file, whatever result is stored in it.
_LIVE = "NOW()>0"
_PIPE = "0.3,1000,0.0001"
_CLOSE = "ABS(got-expected)<=1E-8*ABS(expected)+1E-12"
_AGREES = f"=IFERROR(IF(ISTEXT(expected),got=expected,{_CLOSE}),FALSE)"


def workbook() -> Book:
    data = _Data()
    declared = sorted(functions().values(), key=lambda function: function.topic)
    calls, answers = zip(*(_trial(function, data) for function in declared), strict=True)
    every_function = Table(
        "trials",
        "Every function",
        [
            Fixed("function", "Function", [function.name for function in declared], text=True),
            Fixed("topic", "Topic", [function.topic for function in declared], text=True),
            Result(
                "got", "Here", [f'=IF({_LIVE},{c},"")' for c in calls], digits="General", width=22
            ),
            Fixed("expected", "In Python", list(answers), digits="General", width=22),
            Check("agrees", "Check", _AGREES, needs="", about="Every function agrees with Python"),
        ],
        note="A table of results is compared by the sum of its numbers, a text by its start.",
    )
    front = Sheet(
        "Self-test",
        "Self-test",
        [
            Text(
                "In Protected View this sheet shows stored results, which prove nothing: click "
                "Enable Editing first. If anything fails, run hydrosheet doctor, or Doctor.cmd.",
                "alert",
                lines=2,
            ),
            Summary(),
            _host_checks(data),
        ],
        method="Each function is computed here on its example, and must agree with Python to 1e-8.",
    )
    sheets = [front, Sheet("Functions", "Functions", [every_function]), _arrays()]
    sheets.append(Sheet("Data", "Ranges that the examples use", data.tables))
    summary = "Shows at a glance whether every function works in your own Excel or LibreOffice."
    return Book("Self-test", summary, sheets, design=True, compute_on_opening=True)


class _Data:
    """The ranges that examples pass, each laid out once."""

    def __init__(self) -> None:
        self.tables: list[Table] = []
        self._names: dict[str, str] = {}

    def place(self, title: str, rows: Grid, headed: bool = False) -> str:
        """How a formula refers to these rows."""
        key = repr((rows, headed))
        if key not in self._names:
            name = f"data_{len(self.tables) + 1}"
            labels = rows[0] if headed else [f"column {at + 1}" for at in range(len(rows[0]))]
            body = rows[1:] if headed else rows
            columns = [
                Fixed(
                    f"{name}_{at}",
                    label,
                    [row[at] for row in body],
                    digits="General",
                    optional=True,
                )
                for at, label in enumerate(labels)
            ]
            self.tables.append(Table(name, title, columns, optional=True))
            self._names[key] = name if headed else f"{name}.body"
        return self._names[key]


def _trial(function: Declaration, data: _Data) -> tuple[str, Any]:
    """An expression with one value, and the value that it should have."""
    pairs = zip(function.arguments, function.example, strict=False)
    typed = f"{function.name}({','.join(_typed(function, *pair, data) for pair in pairs)})"
    answer: Any = call(function.name, *function.example)
    if isinstance(answer, list):
        numbers = [cell for row in answer for cell in row if not isinstance(cell, str)]
        if numbers:
            typed, answer = f"SUM({typed})", sum(numbers)
        else:
            typed, answer = f"INDEX({typed},{len(answer)},{len(answer[0])})", answer[-1][-1]
    if isinstance(answer, str):
        return f"LEFT({typed},20)", answer[:20]
    return typed, float(f"{answer:.10g}")


def _typed(function: Declaration, argument: Argument, value: Any, data: _Data) -> str:
    if is_range(value):
        title = f"{function.name}: {argument.name}"
        rows = [list(row) for row in as_grid(argument.name, value)]
        return data.place(title, rows, headed=isinstance(argument.kind, kinds.Table))
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    return "" if value is None else repr(value).upper()


def _host_checks(data: _Data) -> Table:
    """What a host has to get right, whatever the function."""
    flows = data.place("Flows", [[0.1], [0.2], [0.3]])
    diameters = data.place("Diameters", [[0.3, 0.4]])
    one_bad = data.place("Diameters, one of them impossible", [[0.3], [-0.3]])
    loss = f"HEADLOSS_DW(0.1,{_PIPE})"
    grid = f"HEADLOSS_DW({flows},{diameters},1000,0.0001)"
    spoiled = f"HEADLOSS_DW(0.1,{one_bad},1000,0.0001)"
    checks = {
        "An impossible input is a real #NUM!": "ERROR.TYPE(SUM(HEADLOSS_DW(0.1,-1,1,0)))=6",
        "Text for a number is a real #VALUE!": f'ERROR.TYPE(SUM(HEADLOSS_DW("x",{_PIPE})))=3',
        "One bad row spoils only that row": f"AND(ISNUMBER(INDEX({spoiled},1,1)),"
        f"ISERROR(INDEX({spoiled},2,1)))",
        "A column and a row keep their shape": f"ABS(INDEX({grid},3,2)/"
        "HEADLOSS_DW(0.3,0.4,1000,0.0001)-1)<1E-9",
        "A skipped argument is its default": f'HEADLOSS_DW(0.1,{_PIPE},"SI",,0)={loss}',
        "Text with a unit is understood": f'ABS(HEADLOSS_DW("360 m³/h",{_PIPE})/{loss}-1)<1E-9',
    }
    formulas = [f"=IFERROR(IF({_LIVE},{formula},FALSE),FALSE)" for formula in checks.values()]
    title = "Ranges, blanks and errors"
    rule = Fixed("rule", "Rule", list(checks), text=True)
    return Table("rules", title, [rule, Check("holds", "Check", formulas, about=title)])


def _arrays() -> Sheet:
    """Results that fill a range, on which every design sheet depends. The flow is laminar."""
    reynolds = [400, 800, 1600]
    factors = f'=IF({_LIVE},COLEBROOK_F(laminar.reynolds,0),"")'
    one_column = Table(
        "laminar",
        "A column of friction factors",
        [
            Fixed("reynolds", "Reynolds number", reynolds, digits=0),
            Fixed("by_hand", "64 / Re", [64 / number for number in reynolds], digits=3),
            Spill(factors, [Out("in_array", label="Array formula", digits=3)], header=False),
            _same("in_array", "by_hand", "An array formula fills its range"),
            Spill(factors, [Out("spilled", label="Spill", digits=3)], header=False, dynamic=True),
            _same("spilled", "by_hand", "A result spills"),
        ],
        note="Excel 2019 and older, and LibreOffice, take the spill for an array formula.",
    )
    pipes = '{"id","from","to","resistance";"P1","A","B",100;"P2","A","B",400}'
    nodes = '{"id","demand","head";"A","",50;"B",0.3,""}'
    results = [Out("pipe", label="Pipe", text=True), Out("flow", label="Flow", digits=3)]
    results += [Out(name, label=name.capitalize()) for name in ("velocity", "headloss", "gradient")]
    table = Table(
        "parallel",
        "A table: two pipes share 0.3 m³/s",
        [
            Fixed("share", "By hand", [0.2, 0.1], digits=3),
            Spill(f'=IF({_LIVE},HARDY_CROSS({pipes},{nodes}),"")', results),
            _same("flow", "share", "An array formula holds a table"),
        ],
    )
    return Sheet("Arrays", "Array formulas and spills", [one_column, table])


def _same(result: str, expected: str, about: str) -> Check:
    formula = f"=IFERROR(ABS({result}/{expected}-1)<1E-6,FALSE)"
    return Check(f"{result}_agrees", "Check", formula, needs="", about=about)
