"""SECTION_CAPACITY: the method of sections."""

from typing import Annotated

from hydrosheet.calc.common.arguments import AZIZ, PIPE_DIAMETER, Slope
from hydrosheet.calc.networks.laws import hazen_williams
from hydrosheet.calc.networks.tables import TOPIC
from hydrosheet.calc.pipes.headloss import HW_FLOW_EXPONENT, HazenWilliamsC
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Result, Series
from hydrosheet.core.quantities import DIAMETER, FLOW
from hydrosheet.core.working import step

_DIAMETERS = Series(
    DIAMETER,
    "Diameter of each pipe that the section cuts",
    least=PIPE_DIAMETER.least,
    most=PIPE_DIAMETER.most,
    too_high=PIPE_DIAMETER.too_high,
)


@declare(
    topic=TOPIC,
    formula="Q = Σ C (S D^4.871 / 10.667)^(1/1.852), in m and m³/s",
    source=f"{AZIZ}, 9.11",
    example=([[0.3], [0.2], [0.15], [0.15]], 0.002, 120),
    rowwise=True,
)
def section_capacity(
    diameters: Annotated[Real, _DIAMETERS], gradient: Slope, c: HazenWilliamsC
) -> Annotated[Real, Result(FLOW, "Capacity of the section")]:
    """What the pipes cut by a line across a network can carry, by the method of sections.

    Each runs at the same hydraulic gradient, by Hazen-Williams. Compare the sum with the demand
    beyond the line, for a quick check of a grid.
    """
    flows = (gradient / hazen_williams(1.0, diameters, c)) ** (1 / HW_FLOW_EXPONENT)
    return step("flow in each pipe", flows, FLOW).sum()
