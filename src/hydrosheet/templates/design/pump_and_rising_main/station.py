"""A pumping station and its rising main: duty points, power, suction, surge and wall stress."""

from hydrosheet.core.quantities import (
    DIAMETER,
    FLOW,
    LENGTH,
    POWER,
    PRESSURE,
    SECONDS,
    TEMPERATURE,
    VELOCITY,
    VISCOSITY,
)
from hydrosheet.templates.design._limits import (
    ROUGHNESSES,
    checks,
    converted,
    customary,
    source_choice,
    sourced,
)
from hydrosheet.templates.design.pump_and_rising_main.duty import (
    CURVE_CHART,
    CURVES,
    DUTY,
    NO_DUTY,
    PUMP_TABLE,
    SUCTION_LOSS,
)
from hydrosheet.templates.design.pump_and_rising_main.route import KNEE, PROFILE, STRESS, route
from hydrosheet.templates.model import (
    Book,
    Criterion,
    Input,
    Limit,
    Project,
    Result,
    Rule,
    Section,
    Sheet,
    Summary,
    Units,
)

_PREFERRED = "ANSI/HI 9.6.3, for most pumps"
INPUTS = [
    Section(
        "Station",
        [
            Units("L/s"),
            Input("required", "Flow required", 55, FLOW, above=0, likely=(1e-4, 100)),
            Input("pumps", "Duty pumps, in parallel", 2, low=1, high=100, whole=True),
            Input("speed", "Speed over that of the curve", 1, above=0, high=2, digits=2),
            Input("motor", "Rated output of each motor", 30, POWER, above=0),
            Input("sump_low", "Lowest level in the sump", 100.0, LENGTH, digits=2),
            Input("sump_high", "Highest level in the sump", 102.0, LENGTH, digits=2),
            Input("pump_level", "Centre of the pump", 102.5, LENGTH, digits=2),
            Input(
                "delivery",
                "Delivery level",
                144.0,
                LENGTH,
                digits=2,
                note="The tank's water level, or the outlet's if higher.",
            ),
            Input("altitude", "Height above the sea", 100, LENGTH),
            Input("temperature", "Highest temperature of the water", 20, TEMPERATURE),
        ],
    ),
    Section(
        "Pipes",
        [
            Input(
                "suction_diameter", "Inside diameter of each suction pipe", 200, DIAMETER, above=0
            ),
            Input(
                "suction_length",
                "Length of each suction pipe",
                8,
                LENGTH,
                above=0,
                note="For a submerged pump give 0.1, with a K of 0.",
            ),
            Input(
                "suction_k",
                "Sum of K in each suction pipe",
                4.0,
                low=0,
                note="Strainer, foot valve and bends.",
            ),
            Input("diameter", "Inside diameter of the main", 246.8, DIAMETER, above=0),
            Input("thickness", "Wall of the main, less any corrosion", 16.6, DIAMETER, above=0),
            Input("roughness", "Roughness of the pipes", 0.06, DIAMETER, low=0, likely=ROUGHNESSES),
            Input("modulus", "Short-term modulus of the wall", 1100, STRESS, above=0),
            Input("allowable", "Allowable hoop stress", 8, STRESS, above=0, likely=(1, 1000)),
            Input(
                "stop_time",
                "Time for the flow to stop at a trip",
                5,
                SECONDS,
                low=0,
                note="From the pump's inertia. 0 is the worst case.",
                high=120,
            ),
            Input(
                "protected",
                "Surge at the station, with protection",
                None,
                LENGTH,
                above=0,
                optional=True,
                note="From a transient analysis. It tapers to the outlet.",
            ),
        ],
    ),
    Section(
        "Criteria",
        [
            source_choice("Velocities from", "Rezak", "min_velocity", "max_velocity"),
            sourced("min_velocity", "Minimum velocity in the main", digits=2),
            sourced("max_velocity", "Maximum velocity in the main", digits=2),
            sourced("max_suction_lift", "Maximum suction lift", "Aziz", 2),
            customary("npsh_margin", "Minimum NPSH to spare", 1, LENGTH),
            customary("motor_margin", "Motor rating over shaft power", 1.15, low=1, high=3),
            customary("least_head", "Minimum pressure head in a surge", 0, LENGTH, low=None),
            customary("most_drowned", "Maximum depth of the pump at low water", 20, LENGTH),
            Criterion(
                "least_share",
                "Minimum share of the best-efficiency flow",
                70,
                "%",
                high=100,
                digits=0,
                note=_PREFERRED,
            ),
            Criterion(
                "most_share",
                "Maximum share of the best-efficiency flow",
                120,
                "%",
                low=100,
                digits=0,
                note=_PREFERRED,
            ),
            customary("most_offset", "Maximum rise or fall from pump to route", 5, LENGTH),
            customary("most_submerged", "Maximum depth of water over the outlet", 10, LENGTH),
        ],
    ),
]
HEADLINES = [
    Result("least_flow", "Flow of all pumps, sump low", "=cases.flow[1]", FLOW, digits=1, key=True),
    Result("duty_head", "Head at that flow", "=cases.head[1]", LENGTH, digits=2, key=True),
    Result(
        "most_power",
        "Maximum shaft power of a pump",
        "=MAX(cases.power)",
        POWER,
        digits=1,
        key=True,
    ),
]


def _level_at(end: str) -> str:
    return f"=INDEX(route.level, MATCH({end}(route.chainage), route.chainage, 0))"


RESULTS = Section(
    "Results",
    [
        Result(
            "length",
            "Length of the main",
            "=MAX(route.chainage) - MIN(route.chainage)",
            LENGTH,
            digits=0,
        ),
        Result("start_level", "Pipe level at the start", _level_at("MIN"), LENGTH, digits=2),
        Result("end_level", "Pipe level at the outlet", _level_at("MAX"), LENGTH, digits=2),
        Result(
            "best_flow",
            "Best-efficiency flow of a pump",
            "=speed * INDEX(pump.rate, MATCH(MAX(pump.eta), pump.eta, 0))",
            FLOW,
            digits=1,
            note="The most efficient point given, at this speed.",
        ),
        Result("main_k", "Sum of K in the main", "=SUM(route.k)", needs="length", digits=2),
        Result(
            "viscosity",
            "Viscosity",
            "=WATER_VISCOSITY(temperature, units)",
            VISCOSITY,
            digits="0.000E+00",
        ),
        Result(
            "suction_as_k",
            "A suction pipe, as a K of the main",
            f"={SUCTION_LOSS.format('required / pumps')} "
            "/ HEADLOSS_MINOR(required / pumps, diameter, 1, units)",
            digits=2,
            note="Its friction factor is that at the flow required.",
        ),
        Result("suction_lift", "Suction lift", "=pump_level - sump_low", LENGTH, digits=2),
        Result(
            "most_flow",
            "Maximum flow",
            "=MAX(cases.flow[1], cases.flow[2])",
            FLOW,
            digits=1,
            note="Pressures along the route are for this flow.",
        ),
        Result(
            "fastest",
            "Maximum velocity",
            "=PIPE_VELOCITY(most_flow, diameter, units)",
            VELOCITY,
            digits=2,
        ),
        Result(
            "wave",
            "Wave speed",
            f"=WAVE_SPEED(diameter, thickness, {converted('modulus', STRESS, PRESSURE)}, units)",
            VELOCITY,
            digits=0,
        ),
        Result(
            "period", "Time for a wave to return, 2L/a", "=2 * length / wave", SECONDS, digits=1
        ),
        Result(
            "joukowsky",
            "Joukowsky surge",
            "=SURGE_JOUKOWSKY(fastest, wave, units)",
            LENGTH,
            digits=1,
            key=True,
        ),
        Result(
            "shut_off",
            "Level of the head against a closed valve",
            "=sump_high + speed^2 * MAX(pump.lift)",
            LENGTH,
            digits=2,
            note="The highest head is never taken as less.",
        ),
        Result(
            "most_stress",
            "Maximum hoop stress",
            "=MAX(route.stress, knee_stress)",
            STRESS,
            needs="route.stress",
            key=True,
        ),
    ],
)
_AT_KNEE = '"chainage " & ROUND(knee, 0)'
CHECKS = checks(
    Rule("ordered", "This is above the highest level.", "=sump_low <= sump_high", at="sump_low"),
    Rule(
        "charted",
        "Give three points or more, the first at no flow, with efficiencies such as 75.",
        "=AND(COUNT(pump.rate) >= 3, MIN(pump.rate) = 0, MAX(pump.eta) > 1)",
        at="pump.rate",
    ),
    Rule(
        "measured",
        "The main is shorter than its rise. Give chainages in the unit of the levels.",
        "=AND(length > 0, length >= MAX(route.level) - MIN(route.level))",
        at="route.chainage",
    ),
    Rule(
        "matched",
        "The motor is over 50 times the shaft power: check its unit.",
        "=motor <= 50 * most_power",
        at="motor",
    ),
    Limit("enough", "Flow", "=least_flow", FLOW, minimum="required"),
    Limit(
        "primed",
        "Suction lift",
        "=suction_lift",
        LENGTH,
        minimum="-most_drowned",
        maximum="max_suction_lift",
    ),
    Limit(
        "starts",
        "The route starts at the pump",
        "=start_level",
        LENGTH,
        minimum="pump_level - most_offset",
        maximum="pump_level + most_offset",
        fix="Are the route and the station on one datum?",
    ),
    Limit(
        "ends",
        "The route ends at the delivery",
        "=end_level",
        LENGTH,
        minimum="delivery - most_submerged",
        maximum="delivery",
        fix="End the route at the outlet, on the station's datum.",
    ),
    Limit(
        "knee_holds",
        "Hoop stress where the surge eases",
        "=knee_stress",
        STRESS,
        maximum="allowable",
        place=_AT_KNEE,
        applies='=knee <> ""',
    ),
    Limit(
        "knee_full",
        "Minimum pressure where the surge eases",
        "=knee_lowest",
        LENGTH,
        minimum="least_head",
        place=_AT_KNEE,
        applies='=knee <> ""',
    ),
)


def workbook(rows: int = 300) -> Book:
    design = Sheet(
        "Design",
        "Pump and rising main",
        method="Duty points by Darcy-Weisbach and Colebrook-White. Surge at a pump trip is "
        "Joukowsky's, reduced near the outlet to Michaud's 2xV/gT, and is added to the pumping "
        "head and taken from the static one. That is a first check, not a transient analysis. "
        "Give the pump on the sheet Pump, and the main on the sheet Route.",
        source="M. A. Aziz, A Text Book of Water Supply Engineering, chapters 4 and 5; "
        "Colebrook (1939); Korteweg (1878); Joukowsky (1898).",
        blocks=[
            Project("Transfer pumps to a hill tank"),
            Summary(HEADLINES),
            *INPUTS,
            RESULTS,
            KNEE,
            PROFILE,
        ],
    )
    title = "Pump and rising main"
    return Book(
        title,
        "System curve, duty points, power, NPSH, surge and wall stress of a pumped main.",
        [
            design,
            Sheet("Pump", f"{title}: the pump", [PUMP_TABLE]),
            Sheet("Route", f"{title}: the route", [route(rows)]),
            Sheet("Duty", f"{title}: duty points", [DUTY, NO_DUTY, CURVE_CHART]),
            Sheet("Curves", f"{title}: curves", [CURVES]),
            CHECKS,
        ],
        design=True,
    )
