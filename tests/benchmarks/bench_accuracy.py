"""The worst differences from mpmath and from EPANET. The tests hold the bounds on them."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import numpy as np
from support.colebrook import exact
from support.epanet_peer import WNTR, epanet
from support.networks import as_inp, streets, with_devices

from hydrosheet import HydroError, colebrook_f
from hydrosheet.calc.networks.answer import solve
from hydrosheet.files.inp.reader import parse_inp
from hydrosheet.files.text import read_text

DEVICES = ["check", "closed", "emitter", "pump 1", "pump 3", "pump 5", "PRV", "PSV", "FCV", "TCV"]


def colebrook():
    grid = np.meshgrid(np.geomspace(4e3, 1e8, 100), [0, *np.geomspace(1e-8, 0.05, 49)])
    reynolds, roughness = (values.ravel().tolist() for values in grid)
    errors = colebrook_f(reynolds, roughness) / np.array([*map(exact, reynolds, roughness)]) - 1
    print(f"COLEBROOK_F, {errors.size:,} points: {abs(errors).max():.1e}")


def worst_node(text):
    """In mm; None where a demand cannot be met, and EPANET's heads run away."""
    network, peer = parse_inp(text).network, epanet(text).head
    answer = solve(network)
    try:
        answer.require_supplied()
    except HydroError:
        assert min(peer.values()) < -1000
        return None
    return 1000 * abs(answer.head - [peer[node] for node in network.node_ids]).max()


def against_epanet(what, texts):
    gaps = [gap for gap in map(worst_node, texts) if gap is not None]
    print(f"{what}: {len(gaps)} of {len(texts)} can be supplied; worst node {max(gaps):.2f} mm")


if __name__ == "__main__":
    colebrook()
    for name in ("Net1", "Net2", "Net3", "Net6", "ky4"):
        against_epanet(name, [read_text(WNTR / "library" / "networks" / f"{name}.inp")])
    plain = [as_inp(*streets(20 + 50 * seed, seed, sources=1 + seed % 4)) for seed in range(20)]
    against_epanet("random streets", plain)
    for kind in DEVICES:
        against_epanet(kind, [with_devices([kind] * 2, seed) for seed in range(15)])
