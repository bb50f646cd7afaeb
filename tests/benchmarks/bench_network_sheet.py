"""An edit to a water network sheet of 200 pipes, live in LibreOffice, against another release.

Name the Python in which that release is installed. Each time is the processor's, for LibreOffice
and its worker together, from typing a diameter until all is computed. It is read from /proc.
"""

import json
import os
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from support.live_calc import User
from support.networks import streets

from hydrosheet.files.xlsx.reader import read_book

EDITS = 8
BUILD = """
import json, sys
from hydrosheet.templates.builder import build
from hydrosheet.templates.catalogue import find_template
from hydrosheet.templates.filling import filled
book, (town, day) = find_template("water-network").book(), json.load(sys.stdin)
has_day = any(sheet.name == "Tanks" for sheet in book.sheets)
open(sys.argv[1], "wb").write(build(filled(book, town | day if has_day else town))[0])
"""


def project():
    """The inputs of every release, and those of the day. The fire survey is on, as it ships."""
    pipes, nodes = streets(200, 1)
    tank = nodes[-1][3]
    town = {
        "nodes": [
            (n, z or 66, h, None, None, None, at % 13, at // 13)
            for at, (n, z, _, h) in enumerate(nodes[1:])
        ],
        "pipes": [(*pipe[:5], 0.1) for pipe in pipes[1:]],
        "devices": [],
        "prices": [(None, None, size, size / 2) for size in (100, 150, 200, 300, 400, 500)],
        "fire_node": "J3-3",
        "failed": "P20",
        "path": "R0, J9-9",
    }
    return town, {"tanks": [("R1", 30, tank + 4, tank + 2)], "controls": []}


def processor_seconds(group):
    ticks = 0
    for path in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            fields = path.read_text().rpartition(")")[2].split()
            ticks += int(fields[11]) + int(fields[12]) if int(fields[2]) == group else 0
    return ticks / os.sysconf("SC_CLK_TCK")


def seconds_for_an_edit(python):
    with tempfile.TemporaryDirectory() as folder:
        user, path = User(folder), Path(folder, "town.xlsx")
        subprocess.run(
            [python, "-c", BUILD, path], input=json.dumps(project()), text=True, check=True
        )
        cells = read_book(path).sheets["Pipes"].values
        row = next(row for (row, _), cell in cells.items() if cell == "P5")
        user.install(python=python)
        with user.calc() as calc:
            calc.open(path)
            times = []
            for edit in range(EDITS):
                before = processor_seconds(calc._group)
                calc.go_to("Pipes")
                calc.type(f"E{row}", str(401 + edit))
                calc.go_to("Design")
                shown = calc.values("A1:H60")  # the summary depends on every result
                times.append(processor_seconds(calc._group) - before)
            overall = next(line for line in shown if "Overall" in line)
            print(*filter(None, overall), times)
    return sorted(times[1:])[EDITS // 2 - 1]


if __name__ == "__main__":
    ours, theirs = seconds_for_an_edit(sys.executable), seconds_for_an_edit(sys.argv[1])
    print(f"an edit: {ours:.2f} s against {theirs:.2f} s, ratio {ours / theirs:.2f} (at most 0.33)")
