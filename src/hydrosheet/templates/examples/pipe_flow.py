"""Flow in a single pipe, and the Moody diagram."""

from hydrosheet.templates.model import (
    Book,
    Chart,
    Fixed,
    Input,
    Result,
    Section,
    Series,
    Sheet,
    Table,
)
from hydrosheet.templates.worked import Example, topic

GRAVITY = Input("gravity", "Gravity g", 9.81, "m/s²", above=0)

RZ_09 = Example(
    "RZ-09",
    "Laminar limit",
    "Largest laminar flow in a tube",
    "III.4, Application 1",
    "V = Re ν / D at the limit of laminar flow, then Q = V π D² / 4.",
    [
        Section(
            "Inputs",
            [
                Input("diameter", "Diameter D", 60, "mm", above=0),
                Input("viscosity", "Kinematic viscosity ν", 1e-6, "m²/s", above=0),
                Input("limit", "Reynolds number at the limit", 2000, above=0),
            ],
        ),
        Section(
            "Results",
            [
                Result(
                    "velocity_m_s", "Velocity V", "=limit * viscosity / (diameter / 1000)", "m/s"
                ),
                Result(
                    "flow_l_s",
                    "Flow Q",
                    '=PIPE_FLOW(velocity_m_s, diameter, "L/s")',
                    "L/s",
                    key=True,
                ),
            ],
        ),
    ],
    slip="The area is taken as π D² instead of π D² / 4, so the flow is four times too large.",
)

RZ_10 = Example(
    "RZ-10",
    "Friction loss",
    "Friction loss from the Moody diagram",
    "III.4, Application 2",
    "Darcy-Weisbach, with Colebrook-White in place of the diagram. Its constant is 3.71, as in "
    "the source's tables.",
    [
        Section(
            "Inputs",
            [
                Input("flow", "Flow Q", 2.3, "m³/s", above=0),
                Input("diameter", "Diameter D", 900, "mm", above=0),
                Input("length", "Length L", 500, "m", above=0),
                Input("roughness", "Roughness k", 0.6, "mm", low=0),
                Input("viscosity", "Kinematic viscosity ν", 1.31e-6, "m²/s", above=0),
                GRAVITY,
                Input("implied", "Flow that the printed working uses", 1.2, "m³/s", above=0),
            ],
        ),
        Section(
            "Results",
            [
                Result(
                    "velocity_m_s", "Velocity V", "=PIPE_VELOCITY(flow, diameter / 1000)", "m/s"
                ),
                Result(
                    "reynolds",
                    "Reynolds number",
                    '=REYNOLDS_NUMBER(velocity_m_s, diameter, "L/s", viscosity)',
                ),
                Result("relative_roughness", "Relative roughness k/D", "=roughness / diameter"),
                Result(
                    "friction_factor",
                    "Friction factor f",
                    '=COLEBROOK_F(reynolds, relative_roughness, "auto", 3.71)',
                ),
                Result(
                    "head_loss_m",
                    "Head loss",
                    '=HEADLOSS_DARCY(flow, diameter / 1000, length, friction_factor, "SI", '
                    '"darcy", 0, gravity)',
                    "m",
                    key=True,
                ),
                Result(
                    "head_loss_with_constant_3_7_m",
                    "Head loss with the usual 3.7",
                    '=HEADLOSS_DW(1000 * flow, diameter, length, roughness, "L/s", viscosity, 0, '
                    "gravity)",
                    "m",
                ),
            ],
        ),
        Section(
            "At the flow that the printed working uses",
            [
                Result(
                    "slower",
                    "Velocity V",
                    "=PIPE_VELOCITY(implied, diameter / 1000)",
                    "m/s",
                    figure="velocity_at_implied_flow_m_s",
                ),
                Result(
                    "f",
                    "Friction factor f",
                    '=COLEBROOK_F(REYNOLDS_NUMBER(slower, diameter, "L/s", viscosity), '
                    'relative_roughness, "auto", 3.71)',
                    figure="friction_factor_at_implied_flow",
                ),
                Result(
                    "head_loss_at_implied_flow_m",
                    "Head loss",
                    '=HEADLOSS_DARCY(implied, diameter / 1000, length, f, "SI", "darcy", 0, '
                    "gravity)",
                    "m",
                    note="The source reads f from the diagram.",
                ),
            ],
        ),
    ],
    slip="The working uses 1.2 m³/s where the problem states 2.3, so the true loss is 3.5 times "
    "the printed one.",
)

RZ_11 = Example(
    "RZ-11",
    "Bernoulli",
    "A pump's delivery pressure, by Bernoulli",
    "III.4, Application 3",
    "p = ρ g z + friction loss − ρ V²/2, as a gauge pressure, from the pump's outlet to the still "
    "surface of the tank.",
    [
        Section(
            "Inputs",
            [
                Input("flow", "Flow Q", 1.4, "L/s", above=0),
                Input("diameter", "Diameter D", 30, "mm", above=0),
                Input("lift", "Lift z", 25, "m"),
                Input("loss", "Friction loss", 50, "kPa", low=0),
                Input("density", "Density ρ", 1000, "kg/m³", above=0),
                GRAVITY,
            ],
        ),
        Section(
            "Results",
            [
                Result("area_m2", "Area of the pipe", "=PI() * (diameter / 1000)^2 / 4", "m²"),
                Result(
                    "velocity_m_s", "Velocity V", '=PIPE_VELOCITY(flow, diameter, "L/s")', "m/s"
                ),
                Result(
                    "head",
                    "Total head at the outlet",
                    '=lift + PRESSURE_HEAD(loss, "L/s", density, gravity)',
                    "m",
                ),
                Result(
                    "pressure_kpa",
                    "Delivery pressure p",
                    '=BERNOULLI_PRESSURE(head, 0, velocity_m_s, "L/s", density, gravity)',
                    "kPa",
                    key=True,
                ),
            ],
        ),
    ],
)

_SIZES = [100, 150, 200, 250, 300, 400, 500, 600, 800, 1000, 1200, 1400, 1600, 1800, 2000]
BM_09 = Example(
    "BM-09",
    "Specific resistance",
    "Specific resistance c by diameter",
    "Section 6, the second Table 9",
    "c = 8 λ / (g π² D⁵), so that h = c L Q². The source's π is 3.1416.",
    [
        Section("Inputs", [Input("f", "Friction factor λ", 0.033, above=0), GRAVITY]),
        Table(
            "sizes",
            "Resistance of one metre of pipe",
            [
                Input("diameter", "Diameter", _SIZES, "mm", above=0),
                Result(
                    "c_s2_m6",
                    "c",
                    '=RESISTANCE_DARCY(diameter / 1000, 1, f, "SI", "darcy", 0, gravity)',
                    "s²/m⁶",
                    digits=9,
                ),
            ],
        ),
    ],
)


def _moody() -> Sheet:
    roughnesses = [0.05, 0.02, 0.005, 0.001, 0.0002, 0.00005, 0]
    curves = [
        Result(
            f"f_{nth}",
            f'="k/D = "&FIXED(walls.ratio[{nth}], 5)',
            f"=COLEBROOK_F(re, walls.ratio[{nth}])",
            digits=5,
            width=12,
        )
        for nth in range(1, len(roughnesses) + 1)
    ]
    reynolds = [600, 1000, 2000, 2400, 2800, 3200, 3600, 4000, 5000, 7000]
    reynolds += [step * 10**power for power in range(4, 8) for step in (1, 1.5, 2, 3, 5, 7)] + [1e8]
    lines = [Series(f"=curves.{c.name}.heading", "curves.re", f"curves.{c.name}") for c in curves]
    return Sheet(
        "Moody diagram",
        "Moody diagram",
        method="Darcy's friction factor: 64/Re up to Re 2000, Colebrook-White from 4000, and a "
        "smooth bridge between, where real flow is unsteady.",
        source="L. F. Moody (1944); C. F. Colebrook (1939).",
        blocks=[
            Section(
                "Your pipe",
                [
                    Input("reynolds", "Reynolds number", 2480000, above=0, digits=0),
                    Input("relative", "Relative roughness k/D", 0.00067, low=0),
                    Result("f", "Friction factor f", "=COLEBROOK_F(reynolds, relative)", key=True),
                ],
            ),
            Table(
                "walls",
                "Curves",
                [Input("ratio", "k/D", roughnesses, low=0, digits=5)],
            ),
            Chart(
                "Friction factor",
                "Reynolds number",
                "Darcy friction factor f",
                [*lines, Series("Your pipe", "reynolds", "f", "points", colour=1)],
                log="xy",
                x_range=(100, 1e8),
                y_range=(0.005, 0.16),
                y_step=2,
                x_format="0E+0",
                y_format="0.000",
                height=30,
            ),
            Table(
                "curves",
                "Friction factors",
                [Fixed("re", "Reynolds number", reynolds, digits=0), *curves],
            ),
        ],
    )


def workbook() -> Book:
    summary = "Laminar flow, friction loss, Bernoulli, and a live Moody diagram."
    return topic("Flow in a pipe", summary, [RZ_09, RZ_10, RZ_11, BM_09], [_moody()])
