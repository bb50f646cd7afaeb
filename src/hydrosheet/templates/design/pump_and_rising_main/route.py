"""Heads, surge, stress and thrust along the main."""

from hydrosheet.core.quantities import (
    ANGLE,
    FORCE,
    LENGTH,
    PRESSURE,
    by_set,
)
from hydrosheet.templates.design._limits import (
    converted,
)
from hydrosheet.templates.design.pump_and_rising_main.duty import MAIN
from hydrosheet.templates.model import (
    Chart,
    Input,
    Limit,
    Result,
    Rule,
    Section,
    Series,
    Table,
)

STRESS = by_set("pressure", "MPa", "MPa", "psi")

ROUTE = [
    ("Station", 0, 102.5, 4.5, None),
    ("Road", 260, 101.8, 0.6, 90),
    ("Brook", 640, 99.4, 0.8, 45),
    ("Farm", 1050, 105.0, 0.2, None),
    ("Foot of hill", 1380, 111.5, 0.4, 45),
    ("Track", 1620, 126.0, None, None),
    ("Tank", 1800, 141.5, 1.9, 90),
]


def _pressure(head: str) -> str:
    return f"HYDROSTATIC_PRESSURE(MAX({head}, 0), units)"


def _stress(head: str) -> str:
    """On the mean diameter, which suits thick walls too: so it is `quiet` about them."""
    hoop = f"HOOP_STRESS({_pressure(head)}, diameter + thickness, thickness, units)"
    return f"={converted(hoop, PRESSURE, STRESS)}"


KNEE = Section(
    "Where the surge starts to ease",
    [
        Result(
            "knee",
            "Chainage",
            "=MAX(route.chainage) - wave * stop_time / 2",
            LENGTH,
            when="=AND(SUM(protected) = 0, stop_time < period)",
            digits=0,
        ),
        Result(
            "knee_level",
            "Pipe level",
            "=CURVE_VALUE(route.chainage, route.level, knee)",
            LENGTH,
            digits=2,
        ),
        Result(
            "knee_lowest",
            "Minimum pressure head",
            "=delivery - joukowsky - knee_level",
            LENGTH,
            digits=1,
        ),
        Result(
            "knee_stress",
            "Hoop stress",
            _stress("CURVE_VALUE(route.chainage, route.grade, knee) + joukowsky - knee_level"),
            STRESS,
            quiet=True,
        ),
    ],
    note="The worst point may be here, between the points of the route.",
)
PROFILE = Chart(
    "Heads along the main",
    "Chainage",
    "Level",
    [
        Series("Maximum", "route.chainage", "route.upper", "dashed", colour=1),
        Series("Pumping", "route.chainage", "route.grade", colour=0),
        Series("Minimum in a surge", "route.chainage", "route.lower", "dashed", colour=3),
        Series(
            "Pipe",
            "route.chainage",
            "route.level",
            "both",
            colour=2,
            labels="route.point",
            side="below",
        ),
    ],
    x_unit=LENGTH,
    y_unit=LENGTH,
    height=22,
)


def route(rows: int) -> Table:
    ahead = "(MAX(route.chainage) - chainage)"
    slow_stop = f"joukowsky * IF(stop_time > 0, MIN(1, 2 * {ahead} / (wave * stop_time)), 1)"
    grade = (
        f"=delivery + HEADLOSS_DW(most_flow, {MAIN}, viscosity) * {ahead} / length "
        "+ HEADLOSS_MINOR(most_flow, diameter, SUM(k.onward), units)"
    )
    heads = "Pressure head"
    return Table(
        "route",
        "Route",
        room=rows,
        rows=ROUTE,
        results="Heads",
        repeat=["chainage", "level"],
        note="From the station to the outlet, with every high and low point. K is for the fittings "
        "at a point: include the station's valves, and 1 for the exit.",
        columns=[
            Input("point", "Point"),
            Input("chainage", "Chainage", unit=LENGTH, low=0),
            Input("level", "Pipe level", unit=LENGTH, digits=2),
            Input("k", "K", low=0, optional=True),
            Input("angle", "Bend", unit=ANGLE, low=0, high=180, optional=True),
            Result("grade", "Hydraulic grade", grade, LENGTH, digits=2),
            Result(
                "surge",
                "Surge",
                f"=IF(N(protected) > 0, protected * {ahead} / length, {slow_stop})",
                LENGTH,
                digits=1,
            ),
            Result("upper", "Highest head", "=MAX(grade + surge, shut_off)", LENGTH, hidden=True),
            Result("lower", "Lowest head", "=delivery - surge", LENGTH, hidden=True),
            Result("working", "Pumping", "=grade - level", LENGTH, digits=1, group=heads),
            Result("highest", "Maximum", "=upper - level", LENGTH, digits=1, group=heads),
            Result("lowest", "Minimum", "=lower - level", LENGTH, digits=1, group=heads),
            Result("stress", "Hoop stress", _stress("highest"), STRESS, quiet=True),
            Result(
                "thrust",
                "Thrust",
                f"=BEND_THRUST({_pressure('highest')}, diameter + 2 * thickness, "
                "angle, units, most_flow)",
                FORCE,
                when="=N(angle) > 0",
                digits=1,
            ),
            Rule(
                "onward",
                "Chainages must rise, from the station to the outlet.",
                "=OR(COUNT(chainage.before) = 0, chainage > MAX(chainage.before))",
                at="chainage",
            ),
            Limit(
                "strong",
                "Stress",
                "=stress",
                STRESS,
                maximum="allowable",
                about="Hoop stress, with surge",
                group="Checks",
            ),
            Limit(
                "full",
                "Vacuum",
                "=lowest",
                LENGTH,
                minimum="least_head",
                about="Minimum pressure in a surge",
                group="Checks",
            ),
        ],
    )
