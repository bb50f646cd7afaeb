"""Caquot's rules for catchments in series and in parallel."""

from collections.abc import Sequence
from typing import Annotated, NamedTuple

import numpy as np

from hydrosheet.calc.common import columns
from hydrosheet.calc.common.columns import spellings
from hydrosheet.calc.hydrology import caquot
from hydrosheet.calc.hydrology.montana import MontanaA, MontanaB, checked_exponent
from hydrosheet.calc.hydrology.rational import RUNOFF_SPELLINGS, TOPIC
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Column, Number, Result, Table
from hydrosheet.core.quantities import CATCHMENT, FLOW, LENGTH, MINUTES, NUMBER, SLOPE
from hydrosheet.core.tables import Rows
from hydrosheet.core.working import SILENT, caution, listening, require, step

PATH_SPELLINGS = spellings("""
    flow path, flow length, path length, hydraulic length, basin length, catchment length,
    longueur hydraulique, cheminement, plus long parcours, longitud de cuenca, talvegue""")

ParallelLength = Annotated[
    str,
    Choice(
        ("flow", "time"),
        "In parallel, the length is that of the basin with the greatest flow or concentration time",
    ),
]


class Basin(NamedTuple):
    """A catchment, or the one that stands for a group. `bound` names a bound that set its flow."""

    area: float
    runoff: float
    slope: float
    length: float
    flow: float
    bound: str = ""

    @property
    def elongation(self) -> Real:
        return caquot.elongation(self.area, self.length)

    @property
    def time(self) -> Real:
        return caquot.concentration_time(self.area, self.slope, self.flow, self.length)

    @property
    def outside_range(self) -> list[str]:
        """What lies outside the range for which the method is stated."""
        kinds = {
            "area": caquot.BASIN_AREA,
            "slope": caquot.BASIN_SLOPE,
            "runoff": caquot.BASIN_RUNOFF,
        }
        # Rounded, so that a mean of values on a limit is on it too.
        return [n for n, kind in kinds.items() if kind.unusual(n, round(getattr(self, n), 12))]


class Caquot(NamedTuple):
    """The rain and the options of one calculation; b is negative."""

    a: float
    b: float
    correction: str
    parallel_length: str

    def basin(self, area: float, runoff: float, slope: float, length: float) -> Basin:
        with listening(SILENT):
            flow = caquot.uncorrected_flow(area, slope, runoff, self.a, self.b)
        factor = caquot.correction_factor(caquot.elongation(area, length), self.b, self.correction)
        return Basin(area, runoff, slope, length, np.float64(flow * factor))

    def series(self, members: Sequence[Basin]) -> Basin:
        length = sum(member.length for member in members)
        slope = (length / sum(member.length / member.slope**0.5 for member in members)) ** 2
        return self._group(members, slope, length)

    def parallel(self, members: Sequence[Basin]) -> Basin:
        slope = sum(m.slope * m.flow for m in members) / sum(m.flow for m in members)
        leader = max(members, key=lambda m: (getattr(m, self.parallel_length), m.length))
        return self._group(members, slope, leader.length)

    def _group(self, members: Sequence[Basin], slope: float, length: float) -> Basin:
        if len(members) == 1:
            return members[0]
        area = sum(member.area for member in members)
        group = self.basin(area, sum(m.runoff * m.area for m in members) / area, slope, length)
        flows = [member.flow for member in members]
        if group.flow < max(flows):
            return group._replace(flow=max(flows), bound="raised to the largest flow")
        if group.flow > sum(flows):
            return group._replace(flow=sum(flows), bound="capped at the sum of the flows")
        return group


_BASINS = Table(
    (
        Column("area", caquot.BASIN_AREA, aliases=(*columns.AREA, "A"), required=True),
        Column("runoff", caquot.BASIN_RUNOFF, aliases=RUNOFF_SPELLINGS, required=True),
        # In French "S" is the surface, and "I" the slope.
        Column(
            "slope",
            caquot.BASIN_SLOPE,
            aliases=(*(name for name in columns.SLOPE if name != "S"), "I"),
            required=True,
        ),
        Column(
            "length", caquot.BASIN_LENGTH, aliases=(*columns.LENGTH, *PATH_SPELLINGS), required=True
        ),
        Column(
            "flow",
            Number(FLOW, "Peak flow, for a member that is itself a group", above=0, most=1e5),
            aliases=spellings("peak flow, Q, Qp, Qc, debit, debit de pointe, caudal, vazao"),
        ),
    ),
    "Basins: area, runoff, slope and length, and optionally flow",
)
_OUTPUTS = {
    "flow": FLOW,
    "area": CATCHMENT,
    "runoff": NUMBER,
    "slope": SLOPE,
    "length": LENGTH,
    "elongation": NUMBER,
    "time": MINUTES,
}


@declare(
    topic=TOPIC,
    formula="A = ΣA, C = ΣCA/ΣA; in series I = (ΣL/Σ(L/√I))² and L = ΣL; in parallel I = ΣIQ/ΣQ; "
    "then CAQUOT_Q, kept from the largest Q to ΣQ",
    source=caquot.SOURCE,
    example=(
        [["area", "runoff", "slope", "length"], [10, 0.6, 0.01, 900], [5, 0.4, 0.02, 400]],
        "series",
        5.9,
        -0.59,
    ),
    rowwise=True,
)
def caquot_assembly(
    basins: Annotated[Rows, _BASINS],
    arrangement: Annotated[
        str,
        Choice(
            ("series", "parallel"),
            "How the basins are joined",
            aliases={"série": "series", "parallèle": "parallel", "paralelo": "parallel"},
        ),
    ],
    a: MontanaA,
    b: MontanaB,
    output: Annotated[str, Choice(tuple(_OUTPUTS), "What to return")] = "flow",
    correction: caquot.Correction = "it77",
    parallel_length: ParallelLength = "flow",
) -> Annotated[
    Real, Result(_OUTPUTS, "The equivalent basin's flow, or its other figure", by="output")
]:
    """Peak flow of catchments in series or in parallel, by Caquot's equivalent basin.

    The flow is never less than the largest member's, nor more than their sum. In parallel the
    instruction of 1977 takes the length of the basin with the greatest "flow"; Rezak takes that
    of the one with the longest "time". STORM_CAQUOT assembles a whole network.
    """
    require(len(basins) > 0, "basins has no rows")
    method = Caquot(np.float64(a), np.float64(checked_exponent(a, b)), correction, parallel_length)
    rows = zip(*(basins[name] for name in Basin._fields[:5]), strict=True)
    members = [method.basin(*row[:4]) if np.isnan(row[4]) else Basin(*row) for row in rows]
    step("members' flows", [member.flow for member in members], FLOW)
    group = method.series(members) if arrangement == "series" else method.parallel(members)
    for name, quantity in _OUTPUTS.items():
        step(name, getattr(group, name), quantity)
    step("bound", group.bound or "none reached")
    for name in group.outside_range:
        caution(True, f"the group's {name} is outside the method's range")
    return getattr(group, output)
