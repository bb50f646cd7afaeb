"""The pump's curves, and where they meet the system's."""

from hydrosheet.core.quantities import (
    FLOW,
    LENGTH,
    POWER,
    VELOCITY,
)
from hydrosheet.templates.model import (
    Chart,
    Check,
    Fixed,
    Input,
    Limit,
    Result,
    Series,
    Table,
    Text,
)

PUMP = [
    (0, 68.0, 0, 1.5),
    (10, 66.5, 42, 1.6),
    (20, 62.5, 67, 2.0),
    (30, 55.5, 77, 2.9),
    (40, 45.0, 74, 4.3),
    (46, 36.5, 66, 5.6),
]
CASES = [
    "All pumps (sump low)",
    "All pumps (sump high)",
    "One pump (sump low)",
    "One pump (sump high)",
]

MAIN = "diameter, length, roughness, units"
_DUTY = (
    f'pump.rate, pump.lift, static, {MAIN}, "flow", main_k + suction_as_k / running^2, '
    "running, speed, viscosity"
)
SUCTION_LOSS = (
    "HEADLOSS_DW({}, suction_diameter, suction_length, roughness, units, viscosity, suction_k)"
)


PUMP_TABLE = Table(
    "pump",
    "One pump, from the maker's curves",
    room=30,
    rows=PUMP,
    note="Give three points or more, from no flow to the end of the curve.",
    columns=[
        Input("rate", "Flow", unit=FLOW, low=0),
        Input("lift", "Head", unit=LENGTH, low=0),
        Input("eta", "Efficiency", unit="%", low=0, high=100),
        Input("npshr", "NPSH required", unit=LENGTH, low=0, likely=(0.1, 100)),
    ],
)


def _near_best(name: str, label: str, applies: str, advice: bool) -> Limit:
    return Limit(
        name,
        label,
        "=share",
        "%",
        minimum="least_share",
        maximum="most_share",
        about=f"{label}: share of the best-efficiency flow",
        applies=applies,
        advice=advice,
        group="Near best efficiency",
    )


DUTY = Table(
    "cases",
    "Duty points",
    [
        Fixed("case", "Case", CASES, text=True, width=18),
        Result("sump", "Sump", ["=sump_low", "=sump_high"] * 2, LENGTH, hidden=True),
        Result("running", "Pumps", ["=pumps", "=pumps", "=1", "=1"], digits=0, hidden=True),
        Result("static", "Static head", "=delivery - sump", LENGTH, digits=2),
        Result("flow", "Flow", f'=IFERROR(PUMP_DUTY_POINT({_DUTY}), "")', FLOW, digits=1),
        Result(
            "why",
            "Why there is no duty point",
            f'=IF(flow = "", HS_EXPLAIN("PUMP_DUTY_POINT", {_DUTY}), "")',
            needs="static pump.rate main_k suction_as_k running speed",
            text=True,
            hidden=True,
            optional=True,
        ),
        Result(
            "head",
            "Head",
            "=PUMP_CURVE(pump.rate, pump.lift, flow, units, running, speed)",
            LENGTH,
            digits=2,
        ),
        Result("velocity", "Velocity", "=PIPE_VELOCITY(flow, diameter, units)", VELOCITY, digits=2),
        Result(
            "on_curve",
            "Flow on the curve",
            "=flow / (running * speed)",
            FLOW,
            when="=AND(COUNT(pump.rate) > 1, flow / (running * speed) <= MAX(pump.rate))",
            hidden=True,
        ),
        Result(
            "efficiency", "Efficiency", "=CURVE_VALUE(pump.rate, pump.eta, on_curve)", "%", digits=1
        ),
        Result(
            "share", "Of best-efficiency flow", "=100 * flow / running / best_flow", "%", digits=0
        ),
        Result(
            "power",
            "Shaft power each",
            "=PUMP_POWER(flow / running, head, units, efficiency / 100)",
            POWER,
            digits=1,
        ),
        Result(
            "npsh",
            "Available",
            f"=NPSH_AVAILABLE(sump - pump_level, {SUCTION_LOSS.format('flow / running')}, "
            "temperature, units, altitude)",
            LENGTH,
            digits=2,
            group="NPSH",
        ),
        Result(
            "npsh_needed",
            "Required",
            '=PUMP_AFFINITY(CURVE_VALUE(pump.rate, pump.npshr, on_curve), speed, "head")',
            LENGTH,
            digits=2,
            group="NPSH",
        ),
        Check(
            "meets",
            "On curve",
            '=on_curve <> ""',
            needs="static pump.rate main_k suction_as_k running speed",
            about="Duty point is on the pump's curve",
            fix="See the sheet Duty.",
            group="Checks",
        ),
        Limit(
            "steady",
            "Velocity",
            "=velocity",
            VELOCITY,
            minimum="min_velocity",
            maximum="max_velocity",
            about="Velocity in the main",
            group="Checks",
        ),
        Limit(
            "driven",
            "Motor",
            "=power * motor_margin",
            POWER,
            maximum="motor",
            about="Shaft power, with its margin",
            group="Checks",
        ),
        Limit(
            "quiet",
            "NPSH",
            "=npsh",
            LENGTH,
            minimum="npsh_needed + npsh_margin",
            about="NPSH available",
            group="Checks",
        ),
        _near_best("efficient", "All pumps", "=running = pumps", advice=False),
        _near_best("efficient_alone", "One pump", "=running < pumps", advice=True),
    ],
)
NO_DUTY = Text(
    '=IF(cases.why[1] <> "", cases.why[1], IF(cases.why[4] <> "", cases.why[4], '
    'IF(cases.why[2] <> "", cases.why[2], cases.why[3])))',
    "alert",
)


def _system(sump: str) -> str:
    losses = f"HEADLOSS_DW(together, {MAIN}, viscosity, main_k + suction_as_k / pumps^2)"
    return f"=PUMP_HEAD(delivery - {sump}, {losses}, units)"


CURVES = Table(
    "curves",
    "Pump and system curves",
    [
        Result(
            "alone",
            "One pump's flow",
            "=speed * (MIN(pump.rate) + (MAX(pump.rate) - MIN(pump.rate)) * (row - 1) / 20)",
            FLOW,
            digits=1,
        ),
        Result("together", "All pumps' flow", "=alone * pumps", FLOW, digits=1),
        Result(
            "given",
            "Pump head",
            "=PUMP_CURVE(pump.rate, pump.lift, alone, units, 1, speed)",
            LENGTH,
            quiet=True,
            digits=2,
        ),
        Result(
            "from_low", "System head, sump low", _system("sump_low"), LENGTH, quiet=True, digits=2
        ),
        Result(
            "from_high",
            "System head, sump high",
            _system("sump_high"),
            LENGTH,
            quiet=True,
            digits=2,
        ),
    ],
    size=21,
    note="The system heads are for all the pumps, each with its own suction pipe.",
)
CURVE_CHART = Chart(
    "Pump and system curves",
    "Flow",
    "Head",
    [
        Series("One pump", "curves.alone", "curves.given", "dashed", colour=0),
        Series("All pumps", "curves.together", "curves.given", colour=0),
        Series("System, sump low", "curves.together", "curves.from_low", colour=1),
        Series("System, sump high", "curves.together", "curves.from_high", "dashed", colour=1),
        Series("Duty points", "cases.flow", "cases.head", "points", colour=2),
    ],
    x_unit=FLOW,
    y_unit=LENGTH,
    height=20,
)
