"""The distance of our heads at time zero from EPANET's, with no network passed over."""

import re

import numpy as np
from support.epanet_peer import epanet

from hydrosheet.calc.networks.day.simulation import answer_at
from hydrosheet.files.inp.reader import parse_inp

DEVICE_KINDS = ["check", "closed", "emitter", "pump 1", "pump 3", "pump 5"]
DEVICE_KINDS += ["PRV", "PSV", "FCV", "TCV"]
_RUN_AWAY = 1000  # m: EPANET's heads pass this where a demand cannot be met


def _with(text, section, lines):
    return re.sub(r"(?i)\[END\].*|\Z", f"\n[{section}]\n{chr(10).join(lines)}\n", text, count=1)


def gap_from_epanet(text, dry=False):
    """The largest difference in head, in m.

    EPANET has no true answer for three kinds of network. Each is shown to be that kind, and is
    then compared in the nearest form that EPANET can solve.
    """
    answer, peer = answer_at(parse_inp(text).with_options(friction="epanet").model), epanet(text)
    network = answer.network
    ids, devices = np.array(network.node_ids), network.devices
    theirs = np.array([peer.head[name] for name in ids])

    remarks = dict(zip((device.id for device in devices), answer.device_remarks(), strict=True))
    if yielding := [name for name, remark in remarks.items() if "cannot hold" in remark]:
        assert theirs.min() < -_RUN_AWAY
        return gap_from_epanet(_with(text, "STATUS", [f"{name} Open" for name in yielding]), dry)
    if answer.starved.any():
        assert (abs(theirs[answer.starved]) > _RUN_AWAY).all()
        without = _with(text, "DEMANDS", [f"{name} 0" for name in ids[answer.starved]])
        return gap_from_epanet(without, dry | answer.starved)
    if backward := [d.id for d in devices if d.type == "pump" and peer.flow[d.id] < -1e-6]:
        assert all("cannot deliver" in remarks[name] for name in backward)
        peer = epanet(_with(text, "STATUS", [f"{name} Closed" for name in backward]))
        theirs = np.array([peer.head[name] for name in ids])
    return abs(answer.head - theirs)[~(answer.shut_off | dry)].max()  # which have no one head
