"""The worst differences from mpmath and from EPANET. The tests hold the bounds on them."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

import numpy as np
from support.colebrook import exact
from support.epanet_peer import WNTR
from support.networks import as_inp, streets, with_devices
from support.steady import DEVICE_KINDS, gap_from_epanet

from hydrosheet import colebrook_f
from hydrosheet.files.text import read_text


def colebrook():
    grid = np.meshgrid(np.geomspace(4e3, 1e8, 100), [0, *np.geomspace(1e-8, 0.05, 49)])
    reynolds, roughness = (values.ravel().tolist() for values in grid)
    errors = colebrook_f(reynolds, roughness) / np.array([*map(exact, reynolds, roughness)]) - 1
    print(f"COLEBROOK_F, {errors.size:,} points: {abs(errors).max():.1e}")


def against_epanet(what, texts):
    worst = 1000 * max(map(gap_from_epanet, texts))
    print(f"{what}, {len(texts)} networks: worst node {worst:.2f} mm")


if __name__ == "__main__":
    colebrook()
    for name in ("Net1", "Net2", "Net3", "Net6", "ky4"):
        against_epanet(name, [read_text(WNTR / "library" / "networks" / f"{name}.inp")])
    plain = [as_inp(*streets(20 + 50 * seed, seed, sources=1 + seed % 4)) for seed in range(20)]
    against_epanet("random streets", plain)
    for kind in DEVICE_KINDS:
        against_epanet(kind, [with_devices([kind] * 2, seed) for seed in range(15)])
