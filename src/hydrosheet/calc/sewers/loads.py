"""Wastewater flows, and their accumulation down a sewer."""

from dataclasses import replace
from typing import Annotated

import numpy as np

from hydrosheet.calc.common.arguments import BME, DAY, REZAK
from hydrosheet.calc.common.columns import LENGTH as LENGTH_SPELLINGS
from hydrosheet.calc.sewers import columns
from hydrosheet.calc.sewers.pipes import TOPIC
from hydrosheet.calc.sewers.tree import read_tree
from hydrosheet.calc.supply.population import PER_AREA
from hydrosheet.core.arrays import Floats, Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import InputError
from hydrosheet.core.kinds import Choice, Column, Number, Result, TableResult
from hydrosheet.core.quantities import FLOW, LENGTH, NUMBER, PER_PERSON, by_set
from hydrosheet.core.result_columns import ResultColumns
from hydrosheet.core.tables import Report, Rows
from hydrosheet.core.working import caution, caution_rows, require, step

_LITRES_A_DAY = 1 / (1000 * DAY)  # m³/s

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
    Choice(
        ("it77", "harmon", "babbitt", "gifft"),
        "Formula for the peak factor",
        aliases={"rezak": "it77", "ten states": "harmon"},
    ),
]

_FLOW_PER_LENGTH = by_set("diffusivity", "L/s/km", "L/s/km", "gpd/mi")
_FLOW_PER_AREA = by_set("velocity", "L/s/ha", "L/s/ha", "gpd/acre")
DENSITY = Number(PER_AREA, "People on each unit of area", above=0, most=5000)
BY_LENGTH = Number(_FLOW_PER_LENGTH, "Infiltration by length of sewer", least=0, most=50)
BY_AREA = Number(_FLOW_PER_AREA, "Infiltration by area served", least=0, most=20)

REACHES = columns.reaches_table(
    (
        columns.POPULATION,
        columns.INFLOW,
        columns.PEAK_INFLOW,
        columns.DWELLINGS,
        replace(columns.AREA, hints=None),
        Column("length", Number(LENGTH, "Length of the reach", least=0), aliases=LENGTH_SPELLINGS),
    ),
    "Reaches: from, to, and any of id, population, dwellings, area, inflow and peak_inflow",
)
LOAD_COLUMNS = ResultColumns(
    {
        "id": None,
        "total population": NUMBER,
        "total mean flow": FLOW,
        "peak factor": NUMBER,
        "design flow": FLOW,
    }
)


def _peak_factor(mean_flow: Real, population: Real, method: str) -> Real:
    if method == "it77":
        return np.minimum(step("before its cap", 1.5 + 2.5 / np.sqrt(1000 * mean_flow)), 4)
    thousands = step("thousands of people", population / 1000)
    if method == "harmon":
        return 1 + 14 / (4 + np.sqrt(thousands))
    return np.clip(5 / thousands ** (1 / 6 if method == "gifft" else 1 / 5), 1, 5)


@declare(
    topic=TOPIC,
    formula="Q = population × use per person × return factor",
    source=f"{REZAK}, V.7.1; {BME}, section 8",
    example=(23000, 200),
)
def wastewater_flow(
    population: Annotated[Real, columns.PEOPLE],
    unit_demand: UnitDemand,
    return_factor: ReturnFactor = 1.0,
) -> Annotated[Real, Result(FLOW, "Mean daily flow")]:
    """Mean daily flow of domestic wastewater. Leakage from the mains is no part of the use."""
    return step("water used", population * unit_demand * _LITRES_A_DAY, FLOW) * return_factor


@declare(
    topic=TOPIC,
    formula="it77: 1.5 + 2.5/√Q with Q in L/s, at most 4; harmon: 1 + 14/(4 + √P); "
    "babbitt: 5/P^0.2, and gifft: 5/P^(1/6), from 1 to 5; P in thousands",
    source=f"Instruction technique 77-284, as in {REZAK}, V.7.1; Harmon (1918); Babbitt; Gifft",
    example=(0.018,),
)
def wastewater_peak_factor(
    mean_flow: Annotated[
        Real, Number(FLOW, 'Mean daily flow; only "it77" needs it', least=0, most=1e4)
    ],
    method: PeakMethod = "it77",
    population: Annotated[Real, columns.PEOPLE] = 0.0,
) -> Annotated[Real, Result(NUMBER, "Peak flow over mean flow")]:
    """Peak factor of domestic wastewater, from its mean flow or from the population."""
    if method == "it77":
        require(mean_flow > 0, '"it77" works from mean_flow, which is 0: is its cell blank?')
        caution(mean_flow > 5, "{q:flow} is a great city's: is it in {smaller_flow}?", q=mean_flow)
    else:
        require(population > 0, f'"{method}" works from the population: give it as well')
        caution(population < 100, "the population is {p:g} people, not thousands", p=population)
    return _peak_factor(mean_flow, population, method)


def _people(reaches: Rows, occupancy: float, density: float) -> Floats:
    """Those along each reach: as counted, or else by its dwellings, or else by its area."""
    counted, dwellings = reaches["population"], reaches["dwellings"]
    uncounted = np.isnan(counted) & (dwellings > 0)
    if not occupancy:
        problem = "its dwellings count for nothing: give occupancy, the people in each"
        if "population" not in reaches.given:
            reaches.refuse(uncounted, problem, "dwellings")
        caution_rows(reaches, uncounted, problem, "dwellings")
    people = np.where(np.isnan(counted), dwellings * (occupancy or np.nan), counted)
    return np.where(np.isnan(people), reaches["area"] * density, people)


def _seepage(reaches: Rows, by_length: float, by_area: float) -> Floats:
    """The infiltration along each reach, from rates in L/s/km and L/s/ha."""
    if by_length:
        problem = "infiltration by length needs the length of every reach"
        reaches.refuse(np.isnan(reaches["length"]), problem, "length")
    if by_area and len(reaches) and np.isnan(reaches["area"]).all():
        raise InputError("infiltration by area needs the areas of the reaches")
    kilometres, hectares = np.nan_to_num([reaches["length"] / 1000, reaches["area"]])
    return (by_length * kilometres + by_area * hectares) / 1000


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
        float, Number(NUMBER, "A fixed peak factor, in place of the formula", least=1, most=20)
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
    occupancy: Annotated[
        float, Number(NUMBER, "People in each dwelling", above=0, most=100, usual=(1, 12))
    ] = 0.0,
    density: Annotated[float, DENSITY] = 0.0,
    inflow_factor: Annotated[
        float,
        Number(NUMBER, "Peak factor of the inflows, if not that of the rest", least=1, most=20),
    ] = 0.0,
    by_length: Annotated[float, BY_LENGTH] = 0.0,
    by_area: Annotated[float, BY_AREA] = 0.0,
) -> Annotated[Report, TableResult("The population and flows of each reach", dimensional=True)]:
    """Wastewater loads accumulated down a tree of sewers, with each reach's design flow.

    Each row holds only what enters along its own reach, and rows go in any order. Its people are
    its population, or else its dwellings × occupancy, or else its area × density. The peak factor
    is that of the whole mean flow in the reach, so peaks do not add up; an inflow counts as the
    population that would give it, unless it has its own inflow_factor. Infiltration is not
    peaked. A few houses give less than one flush does: min_flow stands for that, and is not
    summed. SEWER_DESIGN takes the result as loads.
    """
    loaded = {"population", "inflow", "peak_inflow", "dwellings", *(["area"] if density else [])}
    if not reaches.given & loaded:
        raise InputError(
            "reaches has no loads: add a population, dwellings, inflow or peak_inflow column, "
            "or give a density for its areas"
        )
    tree = read_tree(reaches)
    population = tree.accumulated(_people(reaches, occupancy, density))
    by_population = method != "it77" and not peak_factor and len(reaches) > 0
    if not unit_demand and (population.any() or by_population):
        raise InputError("unit_demand is needed, to turn a population into a flow")
    each = unit_demand * return_factor * _LITRES_A_DAY
    domestic, trade = population * each, tree.accumulated(reaches["inflow"])
    mean = domestic + trade
    peaked = domestic if inflow_factor else mean
    factor = peak_factor or _peak_factor(peaked, peaked / each, method)
    unpeaked = np.nan_to_num(reaches["peak_inflow"]) + _seepage(reaches, by_length, by_area)
    flow = (
        peaked * factor + trade * inflow_factor + infiltration * mean + tree.accumulated(unpeaked)
    )
    return LOAD_COLUMNS.report(
        {
            "id": tree.ids,
            "total population": population,
            "total mean flow": mean,
            "peak factor": np.where(peaked > 0, factor, np.nan),
            "design flow": np.maximum(flow, min_flow),
        },
        beside=reaches,
    )
