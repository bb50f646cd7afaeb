"""How a pump's curve is drawn through its points: EPANET's rule."""

from collections.abc import Sequence
from math import log
from typing import NamedTuple

from hydrosheet.core.arrays import Real
from hydrosheet.core.errors import DomainError

Points = Sequence[tuple[float, float]]  # (flow, head), by rising flow


class PowerLaw(NamedTuple):
    """H = shutoff − resistance Q^exponent, which comes to 0 at the flow `run_out`."""

    shutoff: float
    resistance: float
    exponent: float
    run_out: float

    def head(self, flow: Real) -> Real:
        return self.shutoff - self.resistance * flow**self.exponent


def standard_points(points: Points) -> Points:
    """One point stands for three: 4/3 of its head at no flow, and no head at twice its flow."""
    if len(points) != 1:
        return points
    flow, head = points[0]
    return [(0.0, 4 / 3 * head), (flow, head), (2 * flow, 0.0)]


def power_law(points: Points, where: str) -> PowerLaw | None:
    """The law through three falling points that start at no flow. Others have none."""
    flows, heads = zip(*points, strict=True)
    if len(points) != 3 or flows[0] != 0 or not heads[0] > heads[1] > heads[2]:
        return None
    drop = heads[0] - heads[1]
    exponent = log((heads[0] - heads[2]) / drop) / log(flows[2] / flows[1])
    if not 0.02 < exponent <= 20 or not (flows[1] ** exponent):
        raise DomainError(f"{where}: no pump curve H0 − r Qⁿ fits these three points")
    run_out = flows[1] * (heads[0] / drop) ** min(1 / exponent, 10)
    return PowerLaw(heads[0], drop / flows[1] ** exponent, exponent, run_out)
