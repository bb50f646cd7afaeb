"""What is typed on the front sheet, and the table of states that it makes."""

from dataclasses import replace

from hydrosheet.core.quantities import (
    FLOW,
    LENGTH,
    NUMBER,
    PER_PERSON,
    SLOPE,
    TEMPERATURE,
    VELOCITY,
    VISCOSITY,
    YEARS,
    Quantity,
)
from hydrosheet.templates.design._limits import FIRE_FLOWS, customary, source_choice, sourced
from hydrosheet.templates.model import (
    Input,
    Result,
    Section,
    Table,
    Units,
)

DEMAND = Section(
    "Population and demand",
    [
        Units("L/s"),
        Input("population", "Present population", 5400, above=0),
        Input("growth", "Growth each year", 0.014, low=-0.1, high=0.2, digits="0.00%"),
        Input("years", "Design period", 25, YEARS, low=0, high=200),
        Input(
            "unit_demand", "Water used by each person", 150, PER_PERSON, above=0, likely=(10, 2000)
        ),
        Input("loss_factor", "Water supplied over water used", 1.15, low=1, high=4),
        Input("day_factor", "Peak day over average day", 1.4, low=1, high=10),
        Result(
            "people",
            "Design population",
            "=POPULATION_GEOMETRIC(population, growth, years)",
            digits=0,
        ),
        Result(
            "average",
            "Average demand",
            "=DEMAND_AVERAGE(people, unit_demand, units, loss_factor)",
            FLOW,
        ),
        Result(
            "peak_day",
            "Demand on the peak day",
            "=DEMAND_PEAK_DAY(average, day_factor, units)",
            FLOW,
            note="Shared among the nodes by pipe length.",
        ),
    ],
)
LOADS = Section(
    "States",
    [
        Input("min_factor", "Minimum: night hour over peak day", 0.24, low=0, high=1),
        Input(
            "level_range",
            "Minimum: tanks stand higher by",
            4,
            LENGTH,
            low=0,
            optional=True,
            note="Top water level less the lowest, which the other states use.",
        ),
        Input("peak_factor", "Peak: peak hour over peak day", 1.92, low=1, high=20),
        Input("fire_node", "Fire: at node", "H", note="On top of the peak day. Several: H, J"),
        Input("fire_flow", "Fire: flow at each", 17, FLOW, above=0, likely=FIRE_FLOWS),
        Input(
            "failed", "Failure: pipe out of service", "AB", optional=True, note="Blank for none."
        ),
        Input("failure_factor", "Failure: demand over peak day", 1, low=0.1, high=20),
        Input("temperature", "Water temperature", 12, TEMPERATURE),
        Result(
            "viscosity",
            "Kinematic viscosity",
            "=WATER_VISCOSITY(temperature, units)",
            VISCOSITY,
            digits="0.000E+00",
        ),
    ],
)
_FROM_SOURCE = (
    "min_pressure_head",
    "max_pressure_head",
    "min_velocity",
    "max_velocity",
    "min_diameter",
)
CRITERIA = Section(
    "Criteria",
    [
        source_choice("Preset from", "Budapest", *_FROM_SOURCE),
        sourced("min_pressure_head", "Minimum pressure head", digits=1),
        sourced("max_pressure_head", "Maximum pressure head", digits=1),
        sourced("min_fire_pressure_head", "Minimum in a fire or failure", "Lectures", 1),
        replace(
            sourced("min_velocity", "Minimum velocity at the peak (advice)", digits=2), own=0.3
        ),
        sourced("max_velocity", "Maximum velocity at the peak", digits=2),
        customary("max_fire_velocity", "Maximum in a fire or failure", 3, VELOCITY),
        sourced("max_gradient", "Maximum gradient at the peak", "Lectures", 4),
        sourced("min_diameter", "Minimum diameter"),
    ],
)


def _by_state(
    name: str, label: str, terms: str, unit: Quantity = NUMBER, digits: int = 2
) -> Result:
    """A column of the states table, from a term for each state; "-" leaves a cell blank."""
    formulas = ["" if term == "-" else f'=IF({term}="", "", {term})' for term in terms.split()]
    return Result(name, label, formulas, unit, digits=digits, optional=True, needs="")


STATE_LOADS = Table(
    "states",
    "Loads and limits, from the sheet Design",
    [
        Result(
            "state",
            "State",
            ['="Minimum"', '="Peak"', '="Fire"', '=IF(failed="", "No failure", "Failure")'],
            text=True,
        ),
        _by_state("factor", "Demand factor", "min_factor peak_factor 1 failure_factor"),
        replace(_by_state("burning", "Fire node", "- - fire_node -"), text=True),
        _by_state("hose", "Fire flow", "- - fire_flow -", FLOW),
        replace(_by_state("shut", "Closed", "- - - failed"), text=True),
        _by_state("raised", "Head change", "level_range - - -", LENGTH),
        _by_state(
            "lowest",
            "Min pressure head",
            "min_pressure_head min_pressure_head min_fire_pressure_head min_fire_pressure_head",
            LENGTH,
            1,
        ),
        _by_state("highest", "Max pressure head", "max_pressure_head " * 4, LENGTH, 1),
        _by_state(
            "fastest",
            "Max velocity",
            "- max_velocity max_fire_velocity max_fire_velocity",
            VELOCITY,
        ),
        _by_state("steepest", "Max gradient", "- max_gradient - -", SLOPE, 4),
    ],
)
