"""SEWER_GRADE_LINE against SEWER_DESIGN on the same reaches, how it scales, and SWMM's levels."""

import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from support import sewers, swmm
from timing import ratio_of_times

from hydrosheet import call

KINDS = ("free", "backed up", "overloaded", "drowned")


def design(reaches, wall, output="reaches"):
    return call("SEWER_DESIGN", reaches, "SI", *wall, *[None] * 5, output)


def grade_line(pipes, method):
    assert isinstance(call("SEWER_GRADE_LINE", pipes, "SI", None, method), list)


def flat_town(count):
    """Nearly every pipe is part full and subcritical, so that each has a backwater curve."""
    reaches = sewers.random_tree(1, count, falls=(0.0005, 0.002))
    for at, reach in enumerate(reaches):
        reach["flow"] = 0.012 + at % 10 / 1000
    return sewers.table(reaches)


def speed(law, wall, method):
    reaches = flat_town(2000)
    pipes, more = (design(table, wall, "pipes") for table in (reaches, flat_town(8000)))
    ratio, ours, _ = ratio_of_times(
        lambda: grade_line(pipes, method), lambda: design(reaches, wall), rounds=5
    )
    growth, *_ = ratio_of_times(
        lambda: grade_line(more, method), lambda: grade_line(pipes, method), rounds=3
    )
    print(
        f"{law}, {method}: 2,000 reaches in {ours:.2f} s, {ratio:.1f} times SEWER_DESIGN; "
        f"8,000 take {growth:.1f} times as long"
    )


def accuracy(kind, folder, flags):
    misses = [
        swmm.largest_miss(swmm.random_pipes(seed, 15, kind), folder, *flags) for seed in range(25)
    ]
    over = sum(miss > 0.02 for miss in misses)
    print(f"{kind} {' '.join(flags)}: at most {1000 * max(misses):.0f} mm; {over} of 25 over 20 mm")


if __name__ == "__main__":
    speed("Manning", (0.013, 0), "k")
    speed("Manning", (0.013, 0), "hec22")
    speed("Colebrook", (0, 0.0015), "k")
    with tempfile.TemporaryDirectory() as name:
        for flags in (), ("--whole-pipes",):
            for kind in KINDS:
                accuracy(kind, Path(name), flags)
