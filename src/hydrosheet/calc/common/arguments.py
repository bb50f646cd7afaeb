"""Constants, sources and arguments that several topics share."""

from typing import Annotated

from hydrosheet.core.arrays import Real
from hydrosheet.core.kinds import Number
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

PIPE_DIAMETER = Number(
    DIAMETER, "Inside diameter", least=1e-4, most=20, too_high="is it in {smaller_diameter}?"
)
ROUGHNESS = Number(
    DIAMETER,
    "Absolute roughness of the wall",
    least=0,
    most=0.3,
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
MINOR_K = Number(NUMBER, "Sum of the minor loss coefficients", least=0)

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
Flow = Annotated[Real, Number(FLOW, "Flow", least=0)]
Velocity = Annotated[Real, Number(VELOCITY, "Mean velocity", least=-FASTEST, most=FASTEST)]
Pressure = Annotated[Real, Number(PRESSURE, "Gauge pressure", least=-1.1e5, most=1e10)]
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
