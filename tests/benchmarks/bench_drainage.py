"""POND_ROUTING against SWMM on the same pond, and how often the flood limits hold the truth."""

import sys
import time
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from scipy import stats

import hydrosheet

sys.path.append(str(Path(__file__).parents[1]))
from support import swmm_structures as swmm

STEPS = 10_000
RECORDS = 400


def best_time(job):
    times = []
    for _ in range(5):
        start = time.process_time()
        job()
        times.append(time.process_time() - start)
    return min(times)


def routing():
    """A minute a step. Each program reads every row of inflow, and gives every step's result."""
    minutes = np.arange(STEPS + 1.0)
    flows = (20 * np.sin(np.pi * minutes / 720) ** 2).round(4)
    inflow = [["time", "flow"], *np.column_stack([minutes, flows]).tolist()]
    stages = np.linspace(0, 10, 21).tolist()
    pond = [["stage", "storage", "outflow"], *([z, 43560 * z, 1.5 * z**1.5] for z in stages)]
    rating = "".join(f"R {'' if z else 'RATING'} {z} {q}\n" for z, _, q in pond[1:])
    outlet = "[OUTFALLS]\nO -5 FREE\n[OUTLETS]\nL P O 0 TABULAR/DEPTH R\n"
    model = swmm.pond_model(inflow[1:], [(0, 43560), (10, 43560)], rating + outlet)
    last = {}

    def ours():
        last["ours"] = hydrosheet.call("POND_ROUTING", inflow, pond, "cfs")[-1][3]

    with TemporaryDirectory() as folder:
        for method in ("KINWAVE", "DYNWAVE"):

            def peer(method=method):
                with swmm.running(Path(folder), model, STEPS, 60, method, saving=True):
                    swmm.finish()
                    last["peer"] = swmm.depth("P")

            mine, theirs = best_time(ours), best_time(peer)
            print(
                f"{STEPS:,} steps / SWMM {method}: {mine / theirs:.2f} (target 1); ours {mine:.3g} "
                f"s, peer {theirs:.3g} s; last depths {last['ours']:.3f} and {last['peer']:.3f} ft"
            )


def coverage():
    print(f"Of {RECORDS} records of 30 years, the share whose 90 % limits miss the 100-year value:")
    laws = [("gev", stats.genextreme(k, 100, 30)) for k in (-0.2, 0.1)]
    laws += [("lp3", stats.pearson3(skew, 3, 0.2)) for skew in (-0.4, 0.5)]
    for name, law in laws:
        records, true = law.rvs((RECORDS, 30), random_state=7), law.isf(0.01)
        if name == "lp3":
            records, true = 10**records, 10**true
        limit = getattr(hydrosheet, f"{name}_confidence")
        found = np.array(
            [[limit(r, 100, side, 0.9) for side in ("lower", "upper")] for r in records]
        )
        below, above = np.mean(true < found[:, 0]), np.mean(true > found[:, 1])
        print(
            f"  {name}, shape {law.args[0]}: {below:.1%} below and {above:.1%} above (target 5 %)"
        )


if __name__ == "__main__":
    warnings.simplefilter("ignore", hydrosheet.RangeWarning)
    routing()
    if "--speed" not in sys.argv:
        coverage()
