"""A network's results on the screen."""

import sys
import time
from collections.abc import Callable
from typing import Any

from hydrosheet.calc.common.arguments import HOUR
from hydrosheet.calc.networks.answer import Answer
from hydrosheet.calc.networks.day.model import Model
from hydrosheet.calc.networks.day.options import clock_text
from hydrosheet.calc.networks.day.record import Record
from hydrosheet.calc.networks.day.reports import REPORTS
from hydrosheet.calc.networks.model import Network
from hydrosheet.cells.values import Grid
from hydrosheet.core.text import counted
from hydrosheet.files.network_results import STEADY_TABLES, rows_of, steady_report

_MOST_ROWS = 100  # of a table that is printed unasked
_QUIET_SECONDS = 2.0  # between two words on a run's progress


def counts(network: Network) -> str:
    sizes = len(network.pipe_rows), len(network.node_rows), len(network.devices)
    named = zip(sizes, ("pipe", "node", "device"), strict=True)
    return ", ".join(counted(count, name) for count, name in named if count)


def show_steady(answer: Answer, units: str, everything: bool) -> None:
    for table in STEADY_TABLES:
        _show_table(rows_of(steady_report(answer, table), units), table, everything)
    figures = rows_of(steady_report(answer, "summary"), units)[4:13]
    print(f"\n{figures[0][0]}: {figures[0][1]:.6g}")
    for (name, value), (_, place) in zip(figures[1::2], figures[2::2], strict=True):
        if place:
            print(f"{name}: {value:.4g} at {place}")


def show_run(model: Model, run: Record, units: str, everything: bool, with_series: bool) -> None:
    for output in ("nodes", "pipes", "tanks", "pumps", *(["series"] if with_series else [])):
        grid = _with_clock_times(rows_of(REPORTS[output](model, run), units))
        _show_table(grid, output, everything or output == "series")
    figures: list[Any] = rows_of(REPORTS["summary"](model, run), units)[3:-1]
    print()
    for (name, value), (_, place), (_, hour) in zip(
        *(figures[at:9:3] for at in range(3)), strict=True
    ):
        if place:
            print(f"{name}: {value:.4g} at {place}, at {clock_text(round(hour * HOUR))}")
    for name, value in figures[9:]:
        if value and value != "none":
            print(f"{name}: {value if isinstance(value, str) else format(value, '.6g')}")


def _with_clock_times(grid: Grid) -> Grid:
    """Hours as h:mm."""
    header = [str(heading) for heading in grid[0]]
    for at, heading in enumerate(header):
        if heading.endswith(" (h)"):
            grid[0][at] = heading.removesuffix(" (h)").replace("hour", "time")
            for row in grid[1:]:
                if isinstance(hours := row[at], float):
                    row[at] = clock_text(round(hours * 60) * 60).rjust(6)
    return grid


def _show_table(grid: Grid, what: str, everything: bool) -> None:
    header, *rows = grid
    if len(rows) > _MOST_ROWS and not everything:
        print(f"\n{len(rows):,} {what} are not listed: add --all or --json")
    elif rows:
        columns = [_column(str(name), cells) for name, *cells in zip(header, *rows, strict=True)]
        print("", *("  ".join(line).rstrip() for line in zip(*columns, strict=True)), sep="\n")


def _column(heading: str, cells: list[Any]) -> list[str]:
    """Numbers share the decimals that give the largest five figures."""
    numbers = [abs(cell) for cell in cells if isinstance(cell, float)]
    power = int(f"{max(numbers, default=0):e}".partition("e")[2])
    digits = 0 if heading == "starts" else min(max(4 - power, 1), 7)
    texts = [heading, *(c if isinstance(c, str) else f"{c:z.{digits}f}" for c in cells)]
    width = max(map(len, texts))
    return [text.rjust(width) if numbers else text.ljust(width) for text in texts]


def progress(duration: int) -> Callable[[int], None]:
    """Says on stderr how far a long run has come. A short one says nothing."""
    spoke = time.monotonic()

    def hear(now: int) -> None:
        nonlocal spoke
        if time.monotonic() - spoke >= _QUIET_SECONDS and now < duration:
            spoke = time.monotonic()
            done = f"{now // 3600:,} of {duration / HOUR:,g} hours ({now / duration:.0%})"
            print(f"running: {done}", file=sys.stderr, flush=True)

    return hear
