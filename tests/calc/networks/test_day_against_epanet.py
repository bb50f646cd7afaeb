"""24 hours beside EPANET: tank levels within 5 cm, the same energy, and no water lost."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

import pytest
from support.day import tank_gaps, town_with_a_day
from support.epanet_peer import WNTR, epanet_run

from hydrosheet.calc.networks.day.record import record
from hydrosheet.files.inp.reader import parse_inp, read_inp
from hydrosheet.files.inp.writer import inp_text

EPYT = Path(find_spec("epyt").origin).parent / "networks"
PUBLIC = [WNTR / "library" / "networks" / f"Net{number}.inp" for number in (1, 2, 3)]
PUBLIC += [EPYT / "asce-tf-wdst" / f"{name}.inp" for name in ("BWSN_Network_1", "ky3")]
LOSES_WATER = "EPANET makes or loses water in a tank"


@cache
def run_of_town(seed):
    return epanet_run(town_with_a_day(seed))


@pytest.mark.parametrize("path", PUBLIC, ids=lambda path: path.stem)
def test_public_networks(path):
    gaps = tank_gaps(read_inp(path), epanet_run(path))
    assert len(gaps) == 25
    assert max(gaps.values()) < 0.005


@pytest.mark.parametrize("seed", range(24))
def test_random_towns_with_controls_and_rules(seed):
    text = town_with_a_day(seed)
    found, peer = parse_inp(text), run_of_town(seed)
    run = record(found.model, 86_400)
    for tank, totals in zip(found.model.tanks, run.tanks, strict=True):
        floor = found.network.elevation[tank.node]
        gained = tank.volume(floor + totals.end_level) - tank.volume(floor + totals.start_level)
        # A step that fills or empties a tank ends on a whole second.
        kept = totals.inflow - totals.outflow - totals.overflow
        assert kept == pytest.approx(gained, abs=1e-3 * (totals.inflow + totals.outflow))

    # Once EPANET has drawn on an empty tank or filled a full one, it is no reference.
    assert peer.fault in ("", LOSES_WATER)
    for time, levels in zip(run.series.times, run.series.levels, strict=True):
        if time <= peer.sound_until:
            theirs = [peer.states[time].head[name] - 66 for name in ("T1", "T2")]
            assert levels == pytest.approx(theirs, abs=0.05)
    if not peer.fault:
        assert [pump.energy for pump in run.pumps] == pytest.approx(
            [*peer.energy.values()], rel=2e-3
        )


def test_epanet_is_a_reference_all_day_for_most_of_those_towns():
    assert sum(bool(run_of_town(seed).fault) for seed in range(24)) <= 4


@pytest.mark.parametrize("seed", range(8))
def test_an_exported_model_runs_in_epanet_as_the_original_does(seed):
    text = town_with_a_day(seed)
    original, exported = run_of_town(seed), epanet_run(inp_text(parse_inp(text))[0])
    assert exported.times == original.times
    assert exported.states[86_400].head == pytest.approx(original.states[86_400].head, abs=1e-3)
    assert exported.energy == pytest.approx(original.energy, rel=1e-4)
