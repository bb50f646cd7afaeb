"""Wastewater flows, and their accumulation down a sewer."""

from typing import Annotated

import numpy as np

from hydrosheet.calc.common import columns
from hydrosheet.calc.common.arguments import BME, DAY, REZAK
from hydrosheet.calc.common.columns import refuse_near_misses, spellings
from hydrosheet.calc.sewers.pipes import TOPIC
from hydrosheet.calc.sewers.tree import PEAK_INFLOW, TREE_COLUMNS, read_tree
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import InputError
from hydrosheet.core.kinds import Choice, Column, Number, Result, Table, TableResult
from hydrosheet.core.quantities import FLOW, NUMBER, PER_PERSON
from hydrosheet.core.tables import Field, Report, Rows
from hydrosheet.core.working import caution, require, step

_LITRES_A_DAY = 1 / (1000 * DAY)  # m³/s

POPULATION = Number(NUMBER, "Population served", least=0, most=1e9)
UnitDemand = Annotated[
    Real,
    Number(
        PER_PERSON,
        "Water used by each person",
        least=1,
        most=1e4,
        usual=(20, 1000),
        too_low="is it in m³?",
    ),
]
ReturnFactor = Annotated[
    Real,
    Number(
        NUMBER, "Share of the water that reaches the sewer", above=0, most=1, too_high="is it in %?"
    ),
]
PeakMethod = Annotated[
    str,
    Choice(("it77", "harmon", "babbitt"), "Formula for the peak factor", aliases={"rezak": "it77"}),
]

REACHES = Table(
    (
        *TREE_COLUMNS,
        Column("population", POPULATION, aliases=columns.POPULATION),
        Column(
            "inflow",
            Number(FLOW, "Other mean flow that enters along the reach", least=0, most=1e4),
            aliases=spellings("""
            mean inflow, local flow, trade flow, mean flow, average flow, load, flow, Q, Qm,
            apport, debit moyen, debit, caudal medio, caudal, aporte, vazao media, vazao,
            contribuicao"""),
        ),
        PEAK_INFLOW,
    ),
    "Reaches: from, to, and any of id, population, inflow and peak_inflow",
)
_HINTS = {
    "population": ("population", "people", "inhabitants", "habitants", "habitantes"),
    "inflow": ("inflow",),
    "peak_inflow": (),
}


def _peak_factor(mean_flow: Real, population: Real, method: str) -> Real:
    if method == "it77":
        return np.minimum(step("before its cap", 1.5 + 2.5 / np.sqrt(1000 * mean_flow)), 4)
    thousands = step("thousands of people", population / 1000)
    if method == "harmon":
        return 1 + 14 / (4 + np.sqrt(thousands))
    return np.clip(5 / thousands**0.2, 1, 5)


@declare(
    topic=TOPIC,
    formula="Q = population × use per person × return factor",
    source=f"{REZAK}, V.7.1; {BME}, section 8",
    example=(23000, 200),
)
def wastewater_flow(
    population: Annotated[Real, POPULATION],
    unit_demand: UnitDemand,
    return_factor: ReturnFactor = 1.0,
) -> Annotated[Real, Result(FLOW, "Mean daily flow")]:
    """Mean daily flow of domestic wastewater. Leakage from the mains is no part of the use."""
    return step("water used", population * unit_demand * _LITRES_A_DAY, FLOW) * return_factor


@declare(
    topic=TOPIC,
    formula="it77: 1.5 + 2.5/√Q with Q in L/s, at most 4; harmon: 1 + 14/(4 + √P); "
    "babbitt: 5/P^0.2, from 1 to 5; P in thousands",
    source=f"Instruction technique 77-284, as in {REZAK}, V.7.1; Harmon (1918); Babbitt",
    example=(0.018,),
)
def wastewater_peak_factor(
    mean_flow: Annotated[
        Real, Number(FLOW, 'Mean daily flow; only "it77" needs it', least=0, most=1e4)
    ],
    method: PeakMethod = "it77",
    population: Annotated[Real, POPULATION] = 0.0,
) -> Annotated[Real, Result(NUMBER, "Peak flow over mean flow")]:
    """Peak factor of domestic wastewater, from its mean flow or from the population."""
    if method == "it77":
        require(mean_flow > 0, '"it77" works from mean_flow, which is 0: is its cell blank?')
        caution(mean_flow > 5, "{q:flow} is a great city's: is it in {smaller_flow}?", q=mean_flow)
    else:
        require(population > 0, f'"{method}" works from the population: give it as well')
        caution(population < 100, "the population is {p:g} people, not thousands", p=population)
    return _peak_factor(mean_flow, population, method)


@declare(
    topic=TOPIC,
    formula="design flow = mean flow × (peak factor + infiltration) + peak inflows, "
    "each summed over all that is upstream",
    source=f"{REZAK}, V.7.1; {BME}, section 9",
    example=(
        [["from", "to", "population"], ["A", "C", 800], ["B", "C", 500], ["C", "D", 1200]],
        "SI",
        150,
    ),
)
def sewer_loads(
    reaches: Annotated[Rows, REACHES],
    unit_demand: UnitDemand = 0.0,
    return_factor: ReturnFactor = 1.0,
    method: PeakMethod = "it77",
    peak_factor: Annotated[
        Real, Number(NUMBER, "A fixed peak factor, in place of the formula", least=1, most=20)
    ] = 0.0,
    infiltration: Annotated[
        Real,
        Number(
            NUMBER,
            "Infiltration, as a share of the mean flow",
            least=0,
            most=3,
            too_high="is it in %?",
        ),
    ] = 0.0,
    min_flow: Annotated[
        Real,
        Number(
            FLOW,
            "Least design flow of any reach",
            least=0,
            most=0.1,
            too_high="is it in {smaller_flow}?",
        ),
    ] = 0.0,
) -> Annotated[Report, TableResult("The population and flows of each reach", dimensional=True)]:
    """Wastewater loads accumulated down a tree of sewers, with each reach's design flow.

    Each row holds only what enters along its own reach, and rows go in any order. The peak factor
    is that of the whole mean flow in the reach, so peaks do not add up. "harmon" and "babbitt"
    count an inflow as the population that would give it. A few houses give less than one flush
    does: min_flow stands for that, and is not summed. SEWER_DESIGN takes the result as loads.
    """
    refuse_near_misses(reaches, REACHES, _HINTS)
    if not reaches.given & _HINTS.keys():
        raise InputError("reaches has no loads: add a population, inflow or peak_inflow column")
    tree = read_tree(reaches)
    population = tree.accumulated(reaches["population"])
    by_population = method != "it77" and not peak_factor and len(reaches) > 0
    if not unit_demand and (population.any() or by_population):
        raise InputError("unit_demand is needed, to turn a population into a flow")
    each = unit_demand * return_factor * _LITRES_A_DAY
    mean = population * each + tree.accumulated(reaches["inflow"])
    factor = (
        np.full(len(mean), peak_factor) if peak_factor else _peak_factor(mean, mean / each, method)
    )
    extra = tree.accumulated(reaches["peak_inflow"]) + infiltration * mean
    fields = [
        Field("id", tree.ids),
        Field("total population", population, NUMBER),
        Field("total mean flow", mean, FLOW),
        Field("peak factor", np.where(mean > 0, factor, np.nan), NUMBER),
        Field("design flow", np.maximum(mean * factor + extra, min_flow), FLOW),
    ]
    return Report(fields, beside=reaches)
