"""Tank levels over 24 hours, and heads at time zero, against EPANET on public models.

With no arguments it takes the models that wntr and epyt ship. Or name files and folders.
"""

import sys
from collections import Counter
from importlib.util import find_spec
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from support.day import tank_gaps
from support.epanet_peer import epanet_run

from hydrosheet import HydroError
from hydrosheet.files.inp.reader import read_inp

LIMIT = 0.05  # m


def compare(path):
    """An outcome, and its details."""
    try:
        peer = epanet_run(path)
    except Exception:
        return "EPANET refuses it", ""
    try:
        found = read_inp(path).with_options(friction="epanet")
        gaps = tank_gaps(found, peer)
    except HydroError as error:
        return "REFUSED", f"{error} ({peer.fault or 'EPANET is sound'})"
    if not found.model.tanks:
        return "no tanks", ""
    worst = max(gaps.values())
    if worst <= LIMIT:
        return "agrees", f"{worst * 1000:.2f} mm"
    first = min(time for time, gap in gaps.items() if gap > LIMIT)
    detail = f"{worst:.2f} m, from hour {first // 3600}"
    if first > peer.sound_until:
        return f"differs after: {peer.fault}", f"{detail}; that is at {peer.sound_until} s"
    return "DIFFERS", detail


if __name__ == "__main__":
    shipped = [Path(find_spec(name).origin).parent for name in ("wntr", "epyt")]
    places = [Path(name) for name in sys.argv[1:]] or shipped
    outcomes = Counter()
    for path in (p for at in places for p in (sorted(at.rglob("*.inp")) if at.is_dir() else [at])):
        outcome, detail = compare(path)
        outcomes[outcome] += 1
        print(f"{path.name}: {outcome} {detail}", flush=True)
    print(*(f"{count} {outcome}" for outcome, count in outcomes.most_common()), sep="\n")
