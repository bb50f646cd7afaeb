"""SWMM as a peer: random trees of pipes, and the steady levels of an exported model."""

import csv

import numpy as np
from support.drainage import by_heading
from support.sewers import manning, table
from swmm.toolkit import solver
from swmm.toolkit.shared_enum import NodeResult, ObjectType
from typer.testing import CliRunner

from hydrosheet import call
from hydrosheet.cli import app


def run(path):
    """The final head at each node, in the model's units, and the text of the report."""
    report = path.with_suffix(".rpt")
    solver.swmm_open(str(path), str(report), str(path.with_suffix(".out")))
    try:
        solver.swmm_start(0)
        while solver.swmm_stride(3600):
            pass
        heads = {
            solver.project_get_id(ObjectType.NODE, at): solver.node_get_result(at, NodeResult.HEAD)
            for at in range(solver.project_get_count(ObjectType.NODE))
        }
        solver.swmm_end()
    finally:
        solver.swmm_close()
    return heads, report.read_text(encoding="utf-8", errors="replace")


def exported(pipes, folder, *flags):
    """The model of a table of pipes, by way of a CSV file and the command."""
    source, model = folder / "pipes.csv", folder / "pipes.inp"
    with source.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(table(pipes))
    done = CliRunner().invoke(app, ["export-swmm", str(source), "-o", str(model), *flags])
    assert done.exit_code == 0, (done.output, done.exception)
    return model


def largest_miss(pipes, folder, *flags):
    """The largest difference between SWMM's level in a manhole and ours, in metres."""
    pipes = [pipe if "roughness" in pipe else {"n": 0.013} | pipe for pipe in pipes]
    ours = by_heading(call("SEWER_GRADE_LINE", table(pipes)))
    heads, report = run(exported(pipes, folder, *flags))
    assert "ERROR" not in report
    levels = zip(ours["manhole"], ours["water level"], strict=True)
    return max(abs(heads[name] - level) for name, level in levels)


def random_pipes(seed, count, kind):
    """Pipes on mild slopes, with drops and losses, that drain to M0.

    They are "free", "backed up" by a tailwater near the crown, "overloaded", or wholly "drowned".
    """
    rng = np.random.default_rng(seed)
    below = [0, *(int(rng.integers(max(1, at - 3), at + 1)) for at in range(1, count))]
    flows = rng.uniform(0.01, 0.04, count)
    for at in range(count - 1, 0, -1):
        flows[below[at] - 1] += flows[at]
    pipes = []
    for at in range(count):
        slope, length = rng.uniform(0.0008, 0.003), float(rng.integers(20, 120))
        load = rng.uniform(0.7, 1.6) if kind == "overloaded" else rng.uniform(0.3, 0.9)
        sizes = np.arange(0.2, 2, 0.075)
        diameter = next(d for d in sizes if load * manning(d, slope, 0.013)[0] >= flows[at])
        outlet = 10.0
        if at:
            after = pipes[below[at] - 1]
            step = max(after["diameter"] - diameter, 0)
            outlet = after["invert_from"] + rng.choice([0, step, step, step + 0.5])
        pipes.append(
            {
                "id": f"R{at + 1}",
                "from": f"M{at + 1}",
                "to": f"M{below[at]}",
                "length": length,
                "diameter": float(diameter),
                "invert_from": float(outlet + slope * length),
                "invert_to": float(outlet),
                "design_flow": float(flows[at]),
                "loss_k": float(rng.choice([0, 0.15, 0.5, 1.0])),
            }
        )
    crowns = [pipe["invert_from"] + pipe["diameter"] for pipe in pipes]
    levels = {"drowned": max(crowns) + 0.2, "backed up": crowns[0], "overloaded": crowns[0] - 0.2}
    pipes[0]["tailwater"] = levels.get(kind)
    return pipes
