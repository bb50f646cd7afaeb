"""EPANET itself (owa-epanet), as the reference for networks."""

import tempfile
import warnings
from contextlib import contextmanager
from importlib.util import find_spec
from math import inf
from pathlib import Path
from typing import NamedTuple

import numpy as np

try:
    from epanet import toolkit as en
except ImportError:
    from support import epanet_library as en

WNTR = Path(find_spec("wntr").origin).parent
# m³/s in each of EPANET's flow units, in the order of its codes; the first five go with feet.
_GALLON, _DAY = 0.003785411784, 86400
_FLOW = (0.3048**3, _GALLON / 60, 1e6 * _GALLON / _DAY, 4546.09 / _DAY, 1233.48183754752 / _DAY)
_FLOW += (1e-3, 1e-3 / 60, 1000 / _DAY, 1 / 3600, 1 / _DAY, 1.0)
_TRIALS = 300


class Steady(NamedTuple):
    """In SI, by id. `sound` is false if EPANET did not converge."""

    head: dict
    flow: dict
    sound: bool


@contextmanager
def _opened(source, seconds=0):
    """A project for an .inp file, given by its path or its text, set to converge tightly."""
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        path = Path(folder) / "network.inp"
        path.write_bytes(source.read_bytes() if isinstance(source, Path) else source.encode())
        project = en.createproject()
        try:
            en.open(project, str(path), str(path.with_suffix(".rpt")), "")
            # Asked for more through a run, EPANET leaves its valves and pumps unsettled.
            en.setoption(project, en.ACCURACY, 1e-5 if seconds else 1e-7)
            en.setoption(project, en.TRIALS, _TRIALS)
            en.setoption(project, en.UNBALANCED, 0)
            en.settimeparam(project, en.DURATION, seconds)
            en.openH(project)
            en.initH(project, 0)
            yield project
        finally:
            en.deleteproject(project)


def epanet(source):
    """The state at time zero."""
    with _opened(source) as project:
        en.runH(project)
        return _state(project)


class Run(NamedTuple):
    """In SI. Until `sound_until`, EPANET converged, met every demand and kept its water."""

    states: dict  # by time, on each whole hour
    times: list  # of every step
    energy: dict  # kWh, by pump
    sound_until: float
    fault: str


def epanet_run(source, hours=24):
    with _opened(source, round(hours * 3600)) as project:
        nodes = range(1, en.getcount(project, en.NODECOUNT) + 1)
        links = range(1, en.getcount(project, en.LINKCOUNT) + 1)
        tanks = [i for i in nodes if en.getnodetype(project, i) == en.TANK]
        pumps = {
            en.getlinkid(project, i): i for i in links if en.getlinktype(project, i) == en.PUMP
        }
        code = en.getflowunits(project)
        cubic = 0.3048**3 if code < 5 else 1.0

        def of_tanks(what, size):
            return np.array([en.getnodevalue(project, i, what) * size for i in tanks])

        spills = of_tanks(en.CANOVERFLOW, 1) > 0
        states, times, energy, faults, seconds = {}, [], dict.fromkeys(pumps, 0.0), [], 1
        while seconds:
            times.append(time := en.runH(project))
            if time % 3600 == 0:
                states[time] = _state(project)
            if en.getstatistic(project, en.ITERATIONS) > _TRIALS:
                faults.append((time, "EPANET does not converge"))
            if not faults and min(en.getnodevalue(project, i, en.HEAD) for i in nodes) < -1e4:
                faults.append((time, "a demand cannot be met"))
            if any(
                en.getlinkvalue(project, i, en.FLOW) * _FLOW[code] < -1e-5 for i in pumps.values()
            ):
                faults.append((time, "EPANET runs a pump backwards"))
            if any(_stalled(project, i) for i in pumps.values()):
                faults.append((time, "EPANET stops a pump of constant power"))
            power = {name: en.getlinkvalue(project, i, en.ENERGY) for name, i in pumps.items()}
            inflow, before = of_tanks(en.DEMAND, _FLOW[code]), of_tanks(en.TANKVOLUME, cubic)
            seconds = en.nextH(project)
            astray = abs(of_tanks(en.TANKVOLUME, cubic) - before - inflow * seconds)
            lost = astray > abs(inflow) * (2 + 2e-4 * seconds) + 1e-3
            if (lost & ~(spills & (inflow > 0))).any():
                faults.append((time, "EPANET makes or loses water in a tank"))
            for name in pumps:
                energy[name] += power[name] * seconds / 3600
        return Run(states, times, energy, *(faults or [(inf, "")])[0])


def _stalled(project, pump):
    told_to_run = en.getlinkvalue(project, pump, en.SETTING) > 0
    idle = en.getlinkvalue(project, pump, en.FLOW) < 1e-3
    return en.getpumptype(project, pump) == en.CONST_HP and told_to_run and idle


def _state(project):
    code = en.getflowunits(project)
    metre = 0.3048 if code < 5 else 1.0
    nodes = range(1, en.getcount(project, en.NODECOUNT) + 1)
    links = range(1, en.getcount(project, en.LINKCOUNT) + 1)
    return Steady(
        {en.getnodeid(project, i): en.getnodevalue(project, i, en.HEAD) * metre for i in nodes},
        {
            en.getlinkid(project, i): en.getlinkvalue(project, i, en.FLOW) * _FLOW[code]
            for i in links
        },
        en.getstatistic(project, en.RELATIVEERROR) < 1e-4,
    )
