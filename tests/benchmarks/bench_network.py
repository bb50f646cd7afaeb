"""HARDY_CROSS, tables in and table out, against EPANET's open and solve; and how it scales."""

import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from support.epanet_peer import en
from support.networks import as_inp, streets
from timing import ratio_of_times

from hydrosheet import call
from hydrosheet.calc.networks.memory import forget


def afresh(pipes, nodes):
    forget()
    assert isinstance(call("HARDY_CROSS", pipes, nodes, "L/s"), list)


def open_and_solve(path):
    """At EPANET's default accuracy, and with no results read back or saved."""
    project = en.createproject()
    en.open(project, str(path), str(path.with_suffix(".rpt")), "")
    en.openH(project)
    en.initH(project, 0)
    en.runH(project)
    en.deleteproject(project)


def against_epanet(size, most, folder):
    pipes, nodes = streets(size, seed=1, sources=2 + size // 2000)
    path = Path(folder, f"{size}.inp")
    path.write_text(as_inp(pipes, nodes))
    ratio, ours, peer = ratio_of_times(
        lambda: afresh(pipes, nodes), lambda: open_and_solve(path), 15
    )
    print(
        f"{size:,} pipes: {ours * 1e3:.1f} ms, EPANET {peer * 1e3:.1f} ms, "
        f"ratio {ratio:.2f} (at most {most})"
    )
    again = ratio_of_times(
        lambda: afresh(pipes, nodes), lambda: call("HARDY_CROSS", pipes, nodes, "L/s", "nodes")
    )
    print(f"  a second output, with no second solve: {again[2] * 1e3:.1f} ms")


def scaling(size):
    pipes, nodes = streets(size, seed=1, sources=2 + size // 2000)
    best = float("inf")
    for _ in range(3):
        start = time.process_time()
        afresh(pipes, nodes)
        best = min(best, time.process_time() - start)
    tracemalloc.start()
    afresh(pipes, nodes)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    print(f"{size:,} pipes: {best / size * 1e6:.1f} µs and {peak / size:.0f} bytes a pipe")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        against_epanet(1_000, 3, scratch)
        against_epanet(10_000, 2, scratch)
    for count in (1_000, 10_000, 100_000):
        scaling(count)
    if sys.platform == "linux":
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3
        print(f"the whole process: {peak:.0f} MB at most")
