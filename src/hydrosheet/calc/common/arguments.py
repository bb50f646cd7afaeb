"""Constants, sources and arguments that several topics share."""

from typing import Annotated

from hydrosheet.core.arrays import Real
from hydrosheet.core.kinds import Number
from hydrosheet.core.plausible import Likely
from hydrosheet.core.quantities import (
    ACCELERATION,
    DENSITY,
    DIAMETER,
    FLOW,
    LENGTH,
    NUMBER,
    PRESSURE,
    SLOPE,
    TEMPERATURE,
    VELOCITY,
    VISCOSITY,
)

GRAVITY = 9.81  # m/s²
WATER_VISCOSITY = 1.004e-6  # m²/s, at 20 °C
WATER_DENSITY = 1000.0  # kg/m³
FASTEST = 300.0  # m/s; water in a pipe never comes near it, but a flow in the wrong unit does
HOUR = 3600.0  # s
DAY = 86400.0  # s

REZAK = "S. Rezak, Roads and Miscellaneous Networks, USTO-MB, Oran"
AZIZ = "M. A. Aziz, A Text Book of Water Supply Engineering, Dhaka"
BME = "Public Works: Practical Manual, Budapest University of Technology and Economics"
LECTURES = "Sanitary engineering lecture notes"
AL_KHOBAR = "Design of the Distribution Network at Al Raka, Al Khobar"
EPANET = "EPANET 2.2 User Manual, US EPA"

LIKELY_DIAMETER = Likely(
    0.004,
    4.5,
    typed={"ft": (0.013, 11), "in": (0.25, 144)},
    too_low="is it in metres or feet?",
    too_high="is it in {smaller_diameter}?",
)
# Roughnesses of 0.01 and 0.015 mm are published, so those two n cannot be told apart.
LIKELY_ROUGHNESS = Likely(
    1e-6,
    0.008,
    too_low="is it in metres or feet?",
    too_high="is it in {smaller_diameter}?",
    lookalikes=(0.009, 0.011, 0.012, 0.013, 0.014),
    alike="is it a Manning's n?",
)
LIKELY_LEVEL = Likely(high=6000, too_high="is it in {smaller_length}, or a code for no data?")
LIKELY_HEAD = Likely(high=1500, too_high="is it a pressure, or in {smaller_length}?")
LIKELY_DEMAND = Likely(high=20, too_high="is it in {smaller_flow}?")

PIPE_DIAMETER = Number(
    DIAMETER,
    "Inside diameter",
    least=1e-4,
    most=20,
    likely=LIKELY_DIAMETER,
    too_high="is it in {smaller_diameter}?",
)
ROUGHNESS = Number(
    DIAMETER,
    "Absolute roughness of the wall",
    least=0,
    most=0.3,
    likely=LIKELY_ROUGHNESS,
    too_high="is it in {smaller_diameter}?",
)
MANNING_N = Number(
    NUMBER,
    "Manning's n",
    above=0,
    most=1,
    usual=(0.008, 0.2),
    too_high="it looks like a Strickler K; give 1/K.",
)
MINOR_K = Number(NUMBER, "Sum of the minor loss coefficients", least=0, likely=Likely(high=5000))

SignedFlow = Annotated[Real, Number(FLOW, "Flow, negative against the pipe's direction")]
Diameter = Annotated[Real, PIPE_DIAMETER]
PipeLength = Annotated[Real, Number(LENGTH, "Length of the pipe", above=0, most=1e7)]
Roughness = Annotated[Real, ROUGHNESS]
ManningN = Annotated[Real, MANNING_N]
MinorK = Annotated[Real, MINOR_K]
Slope = Annotated[
    Real,
    Number(
        SLOPE, "Slope, as a ratio", above=0, most=1, usual=(0, 0.2), too_high="is it in % or ‰?"
    ),
]
Viscosity = Annotated[
    Real,
    Number(
        VISCOSITY,
        "Kinematic viscosity",
        least=1e-8,
        most=0.1,
        usual=(2e-7, 2e-4),
        too_high="is it in cSt (mm²/s)?",
    ),
]
Gravity = Annotated[
    Real,
    Number(
        ACCELERATION,
        "Acceleration of gravity",
        least=9,
        most=10.5,
        too_low="does it match units?",
        too_high="does it match units?",
    ),
]
Flow = Annotated[
    Real,
    Number(FLOW, "Flow", least=0, likely=Likely(high=100, too_high="is it in {smaller_flow}?")),
]
Velocity = Annotated[Real, Number(VELOCITY, "Mean velocity", least=-FASTEST, most=FASTEST)]
Pressure = Annotated[
    Real,
    Number(
        PRESSURE,
        "Gauge pressure",
        least=-1.1e5,
        most=1e10,
        likely=Likely(high=1e7, typed={"Pa": (1000, 1e7)}, too_low="is it in kPa or bar?"),
    ),
]
Density = Annotated[
    Real,
    Number(
        DENSITY,
        "Density of the liquid",
        least=400,
        most=25000,
        too_low="is it a relative density, or in other units?",
    ),
]
WaterTemperature = Annotated[
    Real,
    Number(
        TEMPERATURE,
        "Temperature of the water",
        least=0,
        most=100,
        too_low="is it in the scale that units says?",
        too_high="is it in the scale that units says?",
    ),
]
