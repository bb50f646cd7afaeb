"""NODE_DEMANDS: a district's demand, shared among the nodes by pipe length."""

from dataclasses import replace
from typing import Annotated

import numpy as np

from hydrosheet.calc.common.arguments import BME, REZAK
from hydrosheet.calc.networks import tables
from hydrosheet.calc.networks.model import matched, node_index, pipe_ends
from hydrosheet.calc.networks.pipes import require_positive
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import DomainError
from hydrosheet.core.kinds import Choice, Table, TableResult
from hydrosheet.core.quantities import FLOW
from hydrosheet.core.tables import Field, Report, Rows
from hydrosheet.core.working import step

_PIPES = Table(
    (tables.LINK_ID, tables.FROM, tables.TO, tables.PIPE_LENGTH, tables.WEIGHT),
    "Pipes, with a header row: id, from, to, length, and if you wish weight",
    others=(*tables.PIPES.columns, *tables.PIPES.others),
)
_POINT = replace(tables.DEMAND, aliases=("point demand", *tables.DEMAND.aliases))
_NODES = Table(
    (tables.NODE_ID, _POINT, replace(tables.HEAD, hints=None)),
    "Nodes, with a header row: id, and if you wish a point demand and head",
    others=(*tables.NODES.columns, *tables.NODES.others),
)


@declare(
    topic=tables.TOPIC,
    formula="each pipe takes Q L / Σ L, and gives half to each of its ends",
    source=f"{BME}, section 3; {REZAK}, IV.5",
    example=(tables.EXAMPLE_PIPES, tables.EXAMPLE_NODES, 31, "L/s"),
)
def node_demands(
    pipes: Annotated[Rows, _PIPES],
    nodes: Annotated[Rows, _NODES],
    demand: Annotated[Real, tables.flow("Demand to share along the pipes", least=0)],
    output: Annotated[str, Choice(("nodes", "pipes"), "Table to return")] = "nodes",
) -> Annotated[Report, TableResult("Demand at each node, or along each pipe", dimensional=True)]:
    """Shares a demand among the nodes of a network, in proportion to the length of its pipes.

    A pipe's `weight` (1 if blank) multiplies its length. The nodes' own demands are added to
    their shares. A pipe from a reservoir or tank gives all its share to its other end.
    """
    pipes, nodes = matched(pipes, nodes)
    start, end = pipe_ends(pipes, node_index(nodes))
    junction = np.isnan(nodes["head"])
    takers = junction[start].astype(float) + junction[end]
    weight = np.nan_to_num(pipes["weight"], nan=1.0) * (takers > 0)
    require_positive(pipes, "length", weight > 0)
    served = np.nan_to_num(pipes["length"]) * weight
    if not served.any():
        raise DomainError("no pipe can take a share: each has weight 0, or joins two fixed heads")
    along = demand * served / served.sum()
    step("pipes that share it", np.count_nonzero(served))
    if output == "pipes":
        return Report([Field("id", pipes["id"]), Field("demand", along, FLOW)], beside=pipes)
    each = along / np.maximum(takers, 1)
    shared = (np.bincount(start, each, len(nodes)) + np.bincount(end, each, len(nodes))) * junction
    point = np.nan_to_num(nodes["demand"])
    fields = [
        Field("id", nodes["id"]),
        Field("shared demand", shared, FLOW),
        Field("point demand", point, FLOW),
        Field("demand", shared + point, FLOW),
    ]
    return Report(fields, beside=nodes)
