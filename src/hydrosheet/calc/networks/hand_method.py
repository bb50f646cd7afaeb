"""HARDY_CROSS_STEPS: the hand method, loop by loop."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Any, NamedTuple

import numpy as np

from hydrosheet.calc.common.arguments import AZIZ, WATER_VISCOSITY, Viscosity
from hydrosheet.calc.networks.answer import solve
from hydrosheet.calc.networks.hardy_cross import pipe_report
from hydrosheet.calc.networks.laws import STILL, Laws
from hydrosheet.calc.networks.loops import LOOPS, Loop, find_loops, read_loops
from hydrosheet.calc.networks.matrix import HeadMatrix
from hydrosheet.calc.networks.model import Network, build_network
from hydrosheet.calc.networks.tables import (
    EXAMPLE_NODES,
    EXAMPLE_PIPES,
    TOPIC,
    Nodes,
    Pipes,
    fields_of,
)
from hydrosheet.core.arrays import Floats, Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import DomainError, InputError
from hydrosheet.core.kinds import Choice, Number, TableResult
from hydrosheet.core.quantities import FLOW, LENGTH, NUMBER, Quantity
from hydrosheet.core.tables import Report, Rows
from hydrosheet.core.working import caution, step

MOST_PIPES = 200
MOST_TRIALS = 1000
_BALANCED = 1e-9  # the last correction, over the largest flow


class _HeadPerFlow(Quantity):
    """Only ever a result, so it needs no spellings of its own among the units."""

    def from_si(self, value: Any, units: str) -> Any:
        return LENGTH.from_si(value, units) / FLOW.from_si(1.0, units)


HEAD_PER_FLOW = _HeadPerFlow(
    "head per flow",
    ("s/m²", "m/(L/s)", "m/(m³/h)", "m/(m³/d)", "s/ft²", "ft/gpm", "ft/igpm"),
)


class Line(NamedTuple):
    """One loop in one trial. Flows and losses have the sign of the loop's direction."""

    trial: int
    loop: Loop
    flow: Floats
    loss: Floats
    ratio: Floats  # h/Q
    correction: float
    corrected: Floats


def _trial(
    number: int, laws: Sequence[Laws], loops: Sequence[Loop], flow: Floats, together: bool
) -> list[Line]:
    """Correct `flow` in place: every loop from the same flows, or each from those before it."""
    seen = flow.copy() if together else flow
    lines = []
    for loop, law in zip(loops, laws, strict=True):
        along = seen[loop.pipes] * loop.signs
        loss = law.at(along)[0]
        size = np.maximum(np.abs(along), STILL)
        ratio = np.abs(loss) / size
        # A minor loss goes with Q², whatever the pipe's own exponent.
        slope = np.sum(law.exponent * ratio + (2 - law.exponent) * law.minor * size)
        correction = -(loss.sum() - loop.fall) / (slope if loss.any() else law.linear.sum())
        flow[loop.pipes] += correction * loop.signs
        lines.append(Line(number, loop, along, loss, ratio, correction, along + correction))
    if together:  # a pipe in two loops takes both corrections
        return [line._replace(corrected=flow[line.loop.pipes] * line.loop.signs) for line in lines]
    return lines


def _run(
    network: Network, loops: Sequence[Loop], start: Floats, trials: int, together: bool
) -> tuple[list[Line], Floats, bool]:
    """The lines of each trial, the flows after the last, and whether they are balanced."""
    laws = [network.laws.of(loop.pipes) for loop in loops]
    flow, lines, balanced = start.copy(), [], False
    for number in range(1, (trials or MOST_TRIALS) + 1):
        new = _trial(number, laws, loops, flow, together)
        lines += new
        largest = max((abs(line.correction) for line in new), default=0.0)
        balanced = largest <= _BALANCED * np.abs(flow).max()
        if not np.isfinite(flow).all() or (balanced and not trials):
            break
    return lines, flow, balanced


def _given_flows(network: Network) -> tuple[Network, Floats]:
    """The user's starting flows, which set the demands if the nodes have none."""
    rows, flow = network.pipe_rows, network.pipe_rows["initial_flow"]
    rows.require(np.isnan(flow) & ~network.closed, "initial_flow")
    flow = np.nan_to_num(flow)
    flowing = network.closed & (flow != 0)
    rows.refuse(flowing, "it is closed, but has an initial_flow", "initial_flow", DomainError)
    arriving = network.inflow(flow)
    if np.isnan(network.node_rows["demand"]).all() and not network.demand.any():
        return replace(network, demand=np.where(network.fixed, 0.0, arriving)), flow
    astray = ~network.fixed & (abs(arriving - network.demand) > 1e-6 * np.abs(flow).max())
    if astray.any():
        at, unit = int(astray.argmax()), rows.units["initial_flow"]
        left, wanted = (f"{q[at] / float(unit.size):.7g}" for q in (arriving, network.demand))
        raise DomainError(
            f"the initial flows do not balance at {network.nodes_named(astray)}: they leave "
            f"{left} {unit.symbol} at {network.node_ids[at]}, whose demand is {wanted}"
        )
    return network, flow


def _guessed_flows(network: Network) -> Floats:
    """Flows that meet every demand, shared out as if each loss were proportional to its flow."""
    matrix, none = HeadMatrix(network), np.zeros(0, dtype=int)
    conductance = ~network.closed / network.laws.linear
    known = network.fixed.copy()
    known[0] |= not network.has_source
    matrix.arrange(known, none, none)
    matrix.factorise(conductance)
    rise = matrix.respond(-network.demand)[0]
    return conductance * (rise[network.start] - rise[network.end])


def _steps(network: Network, lines: Sequence[Line]) -> Report:
    rows: list[tuple[Any, ...]] = []
    for trial, loop, flow, loss, ratio, correction, corrected in lines:
        for at, pipe in enumerate(loop.pipes):
            values = flow[at], loss[at], ratio[at], correction, corrected[at]
            rows.append((trial, loop.name, network.link_ids[pipe], *values))
        if loop.fall:
            rows.append((trial, loop.name, "fixed heads", None, -loop.fall, None, None, None))
    names = ("trial", "loop", "pipe", "flow", "headloss", "h/Q", "correction", "corrected flow")
    quantities = (None, None, None, FLOW, LENGTH, HEAD_PER_FLOW, FLOW, FLOW)
    return Report(fields_of(rows, dict(zip(names, quantities, strict=True))))


def _sums(lines: Sequence[Line]) -> Report:
    names = ("trial", "loop", "sum of headloss", "sum of h/Q", "correction")
    rows = [
        (trial, loop.name, loss.sum() - loop.fall, ratio.sum(), correction)
        for trial, loop, _, loss, ratio, correction, _ in lines
    ]
    quantities = (None, None, LENGTH, HEAD_PER_FLOW, FLOW)
    return Report(fields_of(rows, dict(zip(names, quantities, strict=True))))


@declare(
    topic=TOPIC,
    formula="ΔQ = −Σ h / (n Σ |h/Q|) round each loop, with n = 1.852 for Hazen-Williams, else 2",
    source=f"Cross (1936), Univ. of Illinois Bulletin 286; {AZIZ}, 9.11",
    example=(EXAMPLE_PIPES, EXAMPLE_NODES, "L/s", "loops"),
)
def hardy_cross_steps(
    pipes: Pipes,
    nodes: Nodes,
    output: Annotated[
        str, Choice(("steps", "loops", "pipes"), "A row for each pipe in each trial, or less")
    ] = "steps",
    viscosity: Viscosity = WATER_VISCOSITY,
    loops: Annotated[Rows | None, LOOPS] = None,
    trials: Annotated[
        Real,
        Number(NUMBER, "Trials to make; by default, until balanced", least=0, most=200, whole=True),
    ] = 0.0,
    method: Annotated[
        str,
        Choice(
            ("auto", "together", "in turn"),
            "Correct all loops from the same flows, or each after the last",
            aliases={"simultaneous": "together", "sequential": "in turn"},
        ),
    ] = "auto",
) -> Annotated[Report, TableResult("Each trial's Q, h, h/Q and correction", dimensional=True)]:
    """The Hardy Cross method as it is done by hand: each trial's Q, h, h/Q and correction.

    It finds loops and starting flows, unless you give `loops` or an `initial_flow` column. If
    the nodes have no demands, the starting flows set them. A loop runs the way that its first pipe
    points, and flows and losses have the loop's sign. "loops" gives each loop's sums, and "pipes"
    the flows after the last trial. "auto" corrects the loops together, unless that diverges.
    """
    if len(pipes) > MOST_PIPES:
        raise InputError(f"the hand method takes at most {MOST_PIPES} pipes: use HARDY_CROSS")
    network = build_network(pipes, nodes, float(viscosity), None)
    one_way = np.logical_or(*network.barred) & ~network.closed
    pipes.refuse(
        one_way, "the hand method has no check valves: use HARDY_CROSS", "status", DomainError
    )
    given = not np.isnan(pipes["initial_flow"]).all()
    network, start = _given_flows(network) if given else (network, None)
    answer = solve(network)
    if (cut_off := answer.solution.cut_off).any():
        raise DomainError(f"{network.nodes_named(cut_off)}: cut off, with no pipe to a source")
    if answer.shut_off.any():
        raise DomainError(f"{network.nodes_named(answer.shut_off)}: shut off by closed pipes")
    start = _guessed_flows(network) if start is None else start
    rings = find_loops(network)
    if loops is not None:
        rings = read_loops(network, loops, len(rings))
    step("loops", len(rings))

    together = method != "in turn"
    lines, flow, balanced = _run(network, rings, start, int(trials), together)
    if method == "auto" and not balanced and not trials:
        together = False
        lines, flow, balanced = _run(network, rings, start, 0, together)
    step("corrections", "together" if together else "in turn")
    if not (balanced or (trials and np.isfinite(flow).all())):
        cure = 'try method "in turn"' if together else "use HARDY_CROSS"
        raise DomainError(f"the hand method does not converge on this network: {cure}")
    caution(not balanced, f"the loops are not yet balanced after {trials:g} trials")
    if output == "pipes":
        return pipe_report(network, flow, network.laws.at(flow)[0])
    return _steps(network, lines) if output == "steps" else _sums(lines)
