"""A production well: drawdown with its neighbours pumping, critical yield, screen and pump."""

from typing import Any

from hydrosheet.core.quantities import (
    DIAMETER,
    FLOW,
    HOURS,
    LENGTH,
    POWER,
    VELOCITY,
    Quantity,
    by_set,
)
from hydrosheet.templates.design._limits import checks, converted, customary, sourced
from hydrosheet.templates.model import (
    Book,
    Chart,
    Check,
    Input,
    Limit,
    Project,
    Result,
    Rule,
    Section,
    Series,
    Sheet,
    Summary,
    Table,
    Units,
)

CONDUCTIVITY = by_set("velocity", "m/s", "m/d", "ft/d")
FLOW_A_SECOND = by_set("flow", "m³/s", "m³/s", "ft³/s")

NEIGHBOURS = [("Well 2", 80, 60), ("Farm well", 95, 15)]

_GROUND = "k, thickness, radius, aquifer, units"
_TEST = "test_flow, near, near_drop, far, far_drop"
_TESTED = f"COUNT({_TEST}) = 5"
_CONFINED = 'aquifer = "confined"'

AQUIFER = Section(
    "Demand and aquifer",
    [
        Units("m3/h"),
        Input("demand", "Demand on the peak day, as a flow", 50, FLOW, above=0),
        Input("hours", "Pumping in a day", 20, HOURS, above=0, high=24),
        Input("aquifer", "Kind of aquifer", "unconfined", choices=["unconfined", "confined"]),
        Input("rest", "Depth to water at rest", 9.0, LENGTH, digits=2, note="In the dry season."),
        Input(
            "roof",
            "Depth to the aquifer's top",
            None,
            LENGTH,
            low=0,
            optional=True,
            needed_if=f"={_CONFINED}",
            note="If confined.",
        ),
        Input(
            "base", "Depth to the aquifer's base", 36.0, LENGTH, above=0, digits=2, likely=(1, 3000)
        ),
        Input(
            "conductivity",
            "Hydraulic conductivity",
            None,
            CONDUCTIVITY,
            above=0,
            optional=True,
            needed_if=f"=COUNT({_TEST}) = 0",
            note="Needed if there is no pumping test.",
        ),
        Input(
            "known_reach",
            "Radius of influence",
            None,
            LENGTH,
            above=0,
            optional=True,
            note="If blank, the test's is used, or else Sichardt's.",
        ),
    ],
    note="Depths are below the ground at the well.",
)


def _of_the_test(name: str, label: str, value: float, unit: Quantity, **bounds: Any) -> Input:
    return Input(
        name, label, value, unit, optional=True, needed_if=f"=COUNT({_TEST}) > 0", **bounds
    )


def _potential(drawdown: str) -> str:
    """What falls in a straight line with the logarithm of the distance, by Thiem or Dupuit."""
    return f"{drawdown} * (thickness - IF({_CONFINED}, 0, {drawdown} / 2))"


_SOUND_TEST = f"=AND({_TESTED}, near < far, near_drop > far_drop)"
_NEAR, _FAR = _potential("near_drop"), _potential("far_drop")
TEST = Section(
    "Pumping test",
    [
        _of_the_test("test_flow", "Steady flow", 45, FLOW, above=0),
        _of_the_test("near", "Distance to the near piezometer", 10, LENGTH, above=0),
        _of_the_test("near_drop", "Drawdown in the near piezometer", 0.86, LENGTH, low=0),
        _of_the_test("far", "Distance to the far piezometer", 50, LENGTH, above=0),
        _of_the_test("far_drop", "Drawdown in the far piezometer", 0.37, LENGTH, low=0),
        Result(
            "tested",
            "Conductivity from the test",
            "="
            + converted(
                "WELL_CONDUCTIVITY(test_flow, thickness, near, near_drop, "
                "far, far_drop, aquifer, units)",
                VELOCITY,
                CONDUCTIVITY,
            ),
            CONDUCTIVITY,
            when=_SOUND_TEST,
        ),
        Result(
            "tested_reach",
            "Radius of influence from the test",
            f"=near * EXP(MIN(50, LN(far / near) * {_NEAR} / ({_NEAR} - {_FAR})))",
            LENGTH,
            needs="tested",
            digits=0,
            note="Where the cone through both piezometers ends.",
        ),
    ],
    note="Leave these blank if there is no test. Where a figure is typed above as well, the lower "
    "conductivity and the larger radius are used.",
)
WELL = Section(
    "Well and pump",
    [
        Input(
            "bore",
            "Drilled diameter, with the gravel pack",
            500,
            DIAMETER,
            above=0,
            likely=(0.05, 20),
        ),
        Input("screen", "Diameter of the screen", 300, DIAMETER, above=0, likely=(0.025, 20)),
        Input("open_area", "Open area of the screen", 10, "%", low=1, high=100),
        Input("screen_top", "Depth to the top of the screen", 18.0, LENGTH, low=0, digits=2),
        Input(
            "screen_bottom",
            "Depth to the foot of the screen",
            36.0,
            LENGTH,
            above=0,
            digits=2,
            likely=(1, 3000),
        ),
        Input(
            "well_efficiency",
            "Efficiency of the well",
            75,
            "%",
            low=1,
            high=100,
            note="Drawdown in the aquifer over that in the well.",
        ),
        Input("intake", "Depth to the pump's intake", 17.0, LENGTH, above=0, digits=2),
        Input(
            "delivery",
            "Head needed above the ground",
            32,
            LENGTH,
            low=0,
            note="With the riser's losses.",
        ),
        Input("pump_efficiency", "Efficiency of the pump", 70, "%", low=1, high=100),
    ],
)
CRITERIA = Section(
    "Criteria",
    [
        sourced("min_strainer_submergence", "Minimum water over the intake", "Rezak", 2),
        customary("most_share", "Maximum drawdown over thickness, if unconfined", 0.5, high=1),
        customary("least_screened", "Minimum share of the aquifer screened", 0.7, high=1),
        customary(
            "fastest", "Maximum velocity in the slots", 0.03, VELOCITY, 3, note="Johnson (1975)"
        ),
        customary("beyond_test", "Advice: maximum flow over that of the test", 1.5, low=1),
    ],
)
RESULTS = Section(
    "Results",
    [
        Result("flow", "Pumping rate", "=demand * 24 / hours", FLOW, digits=1, key=True),
        Result(
            "k",
            "Conductivity",
            f"={converted('MIN(conductivity, tested)', CONDUCTIVITY, VELOCITY)}",
            VELOCITY,
            needs="units",
            when="=COUNT(conductivity, tested) > 0",
            note='=IF(tested = MIN(conductivity, tested), "From the test.", "As typed.")',
            digits="0.00E+00",
        ),
        Result(
            "radius",
            "Radius of the well",
            f"={converted('bore', DIAMETER, LENGTH)} / 2",
            LENGTH,
            digits=3,
        ),
        Result(
            "thickness",
            "Thickness of the aquifer",
            f"=base - IF({_CONFINED}, roof, rest)",
            LENGTH,
            when=f'=IF({_CONFINED}, AND(roof <> "", rest <= roof, roof < base), rest < base)',
            digits=2,
        ),
        Result(
            "given_reach",
            "Radius of influence, typed or tested",
            "=MAX(known_reach, tested_reach)",
            LENGTH,
            needs="",
            digits=0,
            note='=IF(given_reach = 0, "None, so Sichardt\'s is used.", "")',
        ),
        Result(
            "alone",
            "Drawdown in the aquifer, pumping alone",
            f'=IFERROR(WELL_DRAWDOWN(flow, {_GROUND}, given_reach), "")',
            LENGTH,
            digits=2,
        ),
        Result(
            "reach",
            "Radius of influence used",
            "=IF(given_reach > 0, given_reach, "
            "MAX(WELL_INFLUENCE_RADIUS(alone, k, units), 10 * radius))",
            LENGTH,
            digits=0,
        ),
        Result(
            "together",
            "Drawdown in the aquifer, with neighbours",
            f'=IFERROR(WELL_DRAWDOWN(flow + SUM(others.felt), {_GROUND}, reach), "")',
            LENGTH,
            digits=2,
        ),
        Result(
            "drawdown",
            "Drawdown in the well",
            "=together + alone * (100 / well_efficiency - 1)",
            LENGTH,
            digits=2,
            key=True,
        ),
        Result(
            "pumping", "Depth to water when pumping", "=rest + drawdown", LENGTH, digits=2, key=True
        ),
        Result("submergence", "Water over the intake", "=intake - pumping", LENGTH, digits=2),
        Result(
            "wetted",
            "Screen under water, in the aquifer",
            "=MAX(0, MIN(screen_bottom, base) - MAX(screen_top, pumping, base - thickness))",
            LENGTH,
            digits=2,
        ),
        Result(
            "screened",
            "Share of the wet aquifer screened",
            "=IF(wetted > 0, wetted / MIN(thickness, base - pumping), 0)",
            digits=2,
        ),
        Result(
            "critical",
            "Critical yield",
            "=IF(wetted > 0, WELL_CRITICAL_YIELD(k, wetted, radius, units), 0)",
            FLOW,
            digits=1,
            key=True,
            note="Above it, fine sand is drawn in.",
        ),
        Result(
            "slots",
            "Velocity in the slots",
            f"={converted('flow', FLOW, FLOW_A_SECOND)} "
            f"/ (PI() * {converted('screen', DIAMETER, LENGTH)} * wetted * open_area / 100)",
            VELOCITY,
            when="=wetted > 0",
            digits=3,
        ),
        Result(
            "deepest",
            "Drawdown allowed",
            f"=IF({_CONFINED}, roof - rest, most_share * thickness)",
            LENGTH,
            digits=2,
            note="A confined aquifer must stay full.",
        ),
        Result(
            "head", "Head of the pump", "=MAX(pumping + delivery, 0)", LENGTH, digits=1, key=True
        ),
        Result(
            "power",
            "Shaft power",
            "=PUMP_POWER(flow, head, units, pump_efficiency / 100)",
            POWER,
            digits=1,
            key=True,
        ),
    ],
)
CHECKS = checks(
    Rule("wet", "The water at rest must be above the aquifer's base.", "=rest < base", at="rest"),
    Rule(
        "roofed",
        "A confined aquifer's top lies between its water level and its base.",
        "=AND(rest <= roof, roof < base)",
        when=f'=AND({_CONFINED}, roof <> "")',
        at="roof",
    ),
    Rule(
        "screen_order",
        "The screen's top must be above its foot.",
        "=screen_top < screen_bottom",
        at="screen_top",
    ),
    Rule(
        "inside",
        "The pump's intake is under the screen's foot.",
        "=intake <= screen_bottom",
        at="intake",
    ),
    Rule("fits", "The screen is wider than the drilled hole.", "=screen <= bore", at="screen"),
    Rule(
        "test_order",
        "The near piezometer must be nearer than the far one, and have the greater drawdown.",
        "=AND(near < far, near_drop > far_drop)",
        when=f"={_TESTED}",
        at="near_drop",
    ),
    Rule(
        "test_reaches",
        "The two drawdowns are too nearly equal to give a radius of influence.",
        "=tested_reach < 1000000",
        at="far_drop",
    ),
    Check(
        "yields",
        "The aquifer yields the flow",
        '=together <> ""',
        needs="flow k thickness radius",
        note=f'=IF(together <> "", "", HS_EXPLAIN("WELL_DRAWDOWN", flow + SUM(others.felt), '
        f'{_GROUND}, IF(reach = "", given_reach, reach)))',
    ),
    Limit("shallow", "Drawdown", "=drawdown", LENGTH, maximum="deepest"),
    Limit("sand_free", "Flow against the critical yield", "=flow", FLOW, maximum="critical"),
    Limit("penetrates", "Share of the aquifer screened", "=screened", minimum="least_screened"),
    Limit("slow", "Velocity in the slots", "=slots", VELOCITY, maximum="fastest"),
    Limit(
        "drowned",
        "Water over the intake",
        "=submergence",
        LENGTH,
        minimum="min_strainer_submergence",
    ),
    Limit(
        "proven",
        "Flow against that of the test",
        "=flow",
        FLOW,
        maximum="beyond_test * test_flow",
        applies=f"={_TESTED}",
        advice=True,
        fix="Test the well at a higher flow.",
    ),
)
CONE = Table(
    "cone",
    "Cone of depression, pumping alone",
    [
        Result("away", "Distance", "=radius * (reach / radius)^((row - 1) / 12)", LENGTH, digits=2),
        Result(
            "drop",
            "Drawdown",
            f"=WELL_DRAWDOWN(flow, {_GROUND}, reach, away)",
            LENGTH,
            digits=2,
            quiet=True,
        ),
        Result("surface", "Water level, from the ground", "=-rest - drop", LENGTH, digits=2),
        Result("at_rest", "The same at rest", "=-rest", LENGTH, digits=2),
    ],
    size=13,
)
CONE_CHART = Chart(
    "Cone of depression",
    "Distance from the well",
    "Level, from the ground",
    [
        Series("At rest", "cone.away", "cone.at_rest", "dashed"),
        Series("Pumping", "cone.away", "cone.surface"),
    ],
    x_unit=LENGTH,
    y_unit=LENGTH,
)


def workbook(rows: int = 100) -> Book:
    others = Table(
        "others",
        "Neighbouring wells",
        room=rows,
        rows=NEIGHBOURS,
        results="Interference",
        optional=True,
        note="Wells in the same aquifer that pump at the same time. Each is given this well's "
        "radius of influence, and counts as the extra flow here that would lower the water "
        "as much.",
        columns=[
            Input("other", "Well", width=20),
            Input("distance", "Distance", unit=LENGTH, above=0, likely=(1, 50_000)),
            Input("rate", "Flow", unit=FLOW, low=0),
            Result(
                "felt",
                "Counts here as",
                "=rate * MEDIAN(0, LN(reach / distance) / LN(reach / radius), 1)",
                FLOW,
                digits=1,
            ),
        ],
    )
    design = Sheet(
        "Design",
        "Well",
        method="Steady flow to a well through the whole aquifer, by Thiem (confined) or Dupuit "
        "(unconfined), with the wells on the sheet Neighbours superposed. Conductivity and radius "
        "of influence are from the pumping test; with none, the radius is Sichardt's. Critical "
        "yield by Sichardt. It does not show that recharge can sustain the flow.",
        source="S. Rezak, Roads and Miscellaneous Networks, II.6. Johnson's velocity is as "
        "cited in Water and Wastewater Engineering: Design Principles and Practice, chapter 4.",
        blocks=[
            Project("Production well in river sands"),
            Summary(),
            AQUIFER,
            TEST,
            WELL,
            CRITERIA,
            RESULTS,
        ],
    )
    return Book(
        "Well",
        "Drawdown, interference, critical yield, screen and pump of a production well.",
        [
            design,
            Sheet("Neighbours", "Well: neighbours", [others]),
            Sheet("Cone", "Well: cone of depression", [CONE, CONE_CHART]),
            CHECKS,
        ],
        design=True,
    )
