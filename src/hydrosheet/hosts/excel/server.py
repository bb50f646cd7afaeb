"""What vba/HsBridge.bas calls, inside xlwings' COM server.

Values pass "raw": xlwings' own converters would turn errors into blanks and flatten columns.
Results are lists of rows, which is what its `CallUDF` takes.
"""

from collections.abc import Callable, Sequence
from typing import Any

import xlwings as xw

from hydrosheet.cells.arguments import takes_range
from hydrosheet.cells.call import call
from hydrosheet.cells.catalogue import find, functions
from hydrosheet.cells.explain import explain
from hydrosheet.cells.values import Grid
from hydrosheet.core.kinds import Result
from hydrosheet.hosts.excel.values import from_excel, to_excel

PROTOCOL = 1  # changes, here and in HsBridge.bas, when an older add-in would be misunderstood


def exposed(action: Callable[..., Grid]) -> Callable[..., Grid]:
    """Let VBA call a function by its name, with no conversion either way."""

    def raw(*request):  # type: ignore[no-untyped-def]  # xlwings would take hints as converters
        return action(*request)

    return xw.func(xw.arg("*request", "raw")(xw.ret("raw")(raw)))


@exposed
def protocol(_greeting: str) -> Grid:
    """The first call. It loads the functions, so that a broken install fails as a start."""
    functions()
    return [[PROTOCOL]]


@exposed
def compute(name: str, *args: Any) -> Grid:
    return to_excel(call(name, *map(from_excel, args)))


@exposed
def working(request: Sequence[Any], row: int, column: int) -> Grid:
    """The explanation of a call, and of the element at that offset if it was given ranges."""
    name, args = request[0], [from_excel(value) for value in request[1:]]
    lines = explain(name, args)
    if element := _element(name, args, int(row), int(column)):
        lines += ["", f"Row {int(row) + 1}, column {int(column) + 1} of the result:"]
        lines += explain(name, element)
    return [["\n".join(lines)]]


def _element(name: str, args: list[Any], row: int, column: int) -> list[Any]:
    """The arguments of one element of a broadcast call, or [] if there is no such element."""
    function = find(name)
    if function is None or not isinstance(function.result, Result):
        return []
    picked, ranges = list(args), 0
    for at, (argument, value) in enumerate(zip(function.arguments, args, strict=False)):
        if isinstance(value, list) and not takes_range(argument):
            i, j = row if len(value) > 1 else 0, column if len(value[0]) > 1 else 0
            if not (0 <= i < len(value) and 0 <= j < len(value[0])):
                return []
            picked[at], ranges = value[i][j], ranges + 1
    return picked if ranges else []
