"""HARDY_CROSS and NETWORK_DAY, tables in and table out, against EPANET's open and solve.

EPANET runs at its default accuracy, and no results are read back from it. Times are the
processor's, the best of several taken in turns.
"""

import sys
import tempfile
import time
import tracemalloc
from pathlib import Path
from random import Random

sys.path.insert(0, str(Path(__file__).parents[1]))

from support.epanet_peer import en
from support.networks import NODE_HEADER, PIPE_HEADER, as_inp, streets

from hydrosheet import call
from hydrosheet.calc.networks.memory import forget

FACTORS = [0.4, 0.3, 0.3, 0.3, 0.4, 0.7, 1.3, 1.8, 1.6, 1.3, 1.2, 1.1]
FACTORS += [1.2, 1.1, 1.0, 1.0, 1.1, 1.4, 1.7, 1.5, 1.2, 0.9, 0.7, 0.5]


def town(size):
    return streets(size, seed=1, sources=2 + size // 2000)


def grid(size):
    """Every street of a square, fed at one corner."""
    chance, side = Random(1), round((size / 2) ** 0.5) + 1
    cells = [(x, y) for x in range(side) for y in range(side)]
    ways = [(a, b) for a in cells for b in ((a[0] + 1, a[1]), (a[0], a[1] + 1)) if max(b) < side]
    pipes = [PIPE_HEADER, ["S", "R0", "J0-0", 100.0, 800.0, 130.0, None, None]]
    for ends in ways:
        sizes = chance.uniform(80, 200), chance.choice([200.0, 250.0, 300.0]), 130.0
        pipes.append([f"P{len(pipes)}", *(f"J{x}-{y}" for x, y in ends), *sizes, None, None])
    nodes = [
        [f"J{x}-{y}", chance.uniform(0, 10), chance.uniform(0, 300 / side**2), None]
        for x, y in cells
    ]
    return pipes, [NODE_HEADER, *nodes, ["R0", None, None, 72.0]]


def afresh(*arguments):
    forget()
    assert isinstance(call(*arguments), list)


def run_epanet(path):
    project = en.createproject()
    en.open(project, str(path), str(path.with_suffix(".rpt")), "")
    en.openH(project)
    en.initH(project, 0)
    en.runH(project)
    while en.nextH(project):
        en.runH(project)
    en.deleteproject(project)


def compare(what, arguments, text, most, rounds):
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "network.inp")).write_text(text)
        best = [float("inf")] * 2
        for _ in range(rounds):
            for at, job in enumerate((lambda: afresh(*arguments), lambda: run_epanet(path))):
                start = time.process_time()
                job()
                best[at] = min(best[at], time.process_time() - start)
    ours, peer = best
    print(
        f"{what}: {ours * 1e3:.1f} ms, EPANET {peer * 1e3:.1f} ms, "
        f"ratio {ours / peer:.2f} (at most {most})"
    )


def with_a_day(pipes, nodes):
    """A pattern, and a pump worked by a tank's level: NETWORK_DAY's arguments, and an .inp."""
    high, low = nodes[len(nodes) // 2][0], nodes[3][0]
    pipes = [*pipes, ["ToTank", high, "T", 200.0, 300.0, 130.0, None, None]]
    nodes = [*nodes, ["W", None, None, 20.0]]
    devices = [["id", "type", "from", "to", "flow", "head"], ["U", "pump", "W", low, 40.0, 55.0]]
    tanks = [["id", "diameter", "max_level"], ["T", 25.0, 14.0]]
    controls = [["link", "status", "node", "below", "above"]]
    controls += [["U", "open", "T", 8.5, None], ["U", "closed", "T", None, 9.5]]
    more = f"""[PUMPS]\nU W {low} HEAD C\n[CURVES]\nC 40 55
        [CONTROLS]\nLINK U OPEN IF NODE T BELOW 8.5\nLINK U CLOSED IF NODE T ABOVE 9.5
        [PATTERNS]\n1 {" ".join(map(str, FACTORS))}\n[TIMES]\nDuration 24"""
    patterns = [["factor"], *([factor] for factor in FACTORS)]
    tables = pipes, [*nodes, ["T", 60.0, None, 69.0]], "L/s", "nodes", None, devices, patterns
    text = as_inp(pipes, nodes, more).replace("[PIPES]", "[TANKS]\nT 60 9 0 14 25 0\n[PIPES]")
    return ("NETWORK_DAY", *tables, tanks, controls), text


def peak_bytes(arguments):
    tracemalloc.start()
    afresh(*arguments)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def scaling(size):
    arguments = "HARDY_CROSS", *town(size), "L/s"
    start = time.process_time()
    afresh(*arguments)
    each = (time.process_time() - start) / size
    print(
        f"{size:,} pipes: {each * 1e6:.1f} µs and {peak_bytes(arguments) / size:.0f} bytes a pipe"
    )


def main():
    for size, one, day, rounds in ((1_000, 1.5, 5, 25), (10_000, 1, 2, 6)):
        for make in (town, grid):
            tables, name = make(size), f"{make.__name__} of {size:,} pipes"
            compare(
                f"one solve, {name}", ("HARDY_CROSS", *tables, "L/s"), as_inp(*tables), one, rounds
            )
            compare(f"a day, {name}", *with_a_day(*tables), day, rounds // 3)
    for size in (1_000, 10_000, 100_000):
        scaling(size)
    arguments = with_a_day(*town(1_000))[0]
    for hours in (24, 720):
        peak = peak_bytes((*arguments, [["hours", "report_step"], [hours, hours * 60]]))
        print(f"{hours} hours of 1,000 pipes: {peak / 1e6:.2f} MB at most")


if __name__ == "__main__":
    main()
