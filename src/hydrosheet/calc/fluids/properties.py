"""Properties of water, air and other liquids."""

from typing import Annotated

import numpy as np

from hydrosheet.calc.common.arguments import (
    GRAVITY,
    REZAK,
    WATER_DENSITY,
    Gravity,
    Viscosity,
    WaterTemperature,
)
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Number, Result
from hydrosheet.core.quantities import (
    DENSITY,
    DYNAMIC_VISCOSITY,
    FORCE,
    LENGTH,
    MASS,
    NUMBER,
    PRESSURE,
    SPECIFIC_WEIGHT,
    VISCOSITY,
    VOLUME,
)
from hydrosheet.core.working import require, step

_KELVIN = 273.15
_KELL = (-280.54253e-12, 105.56302e-9, -46.170461e-6, -7.9870401e-3, 16.945176, 999.83952)
# Each term is a coefficient and an exponent.
_VISCOSITY_TERMS = ((280.68, -1.9), (511.45, -7.7), (61.131, -19.6), (0.45903, -40))
_VAPOUR_TERMS = (
    (-7.85951783, 1),
    (1.84408259, 1.5),
    (-11.7866497, 3),
    (22.6807411, 3.5),
    (-15.9618719, 4),
    (1.80122502, 7.5),
)
_CRITICAL_TEMPERATURE, _CRITICAL_PRESSURE = 647.096, 22.064e6

AnyDensity = Annotated[Real, Number(DENSITY, "Density", above=0, most=25000)]
Altitude = Annotated[
    Real, Number(LENGTH, "Height above sea level", least=-1000, most=11000, too_high="is it in ft?")
]


@declare(
    topic="Fluid",
    formula="Kell's rational function of temperature",
    source="Kell (1975), J. Chemical and Engineering Data 20(1)",
    example=(20,),
)
def water_density(temperature: WaterTemperature) -> Annotated[Real, Result(DENSITY, "Density")]:
    """Density of fresh water at atmospheric pressure."""
    return np.polyval(_KELL, temperature) / (1 + 16.879850e-3 * temperature)


@declare(
    topic="Fluid",
    formula="μ = Σ a (T / 300 K)^b, and ν = μ/ρ",
    source="IAPWS SR6-08 (2011), liquid water at 0.1 MPa",
    example=(10,),
)
def water_viscosity(
    temperature: WaterTemperature,
    kind: Annotated[str, Choice(("kinematic", "dynamic"), "Which viscosity")] = "kinematic",
) -> Annotated[
    Real, Result({"kinematic": VISCOSITY, "dynamic": DYNAMIC_VISCOSITY}, "Viscosity", by="kind")
]:
    """Viscosity of fresh water. The kinematic one is what the pipe functions take."""
    reduced = (temperature + _KELVIN) / 300
    dynamic = 1e-6 * sum(a * reduced**b for a, b in _VISCOSITY_TERMS)
    if kind == "dynamic":
        return dynamic
    step("dynamic viscosity", dynamic, DYNAMIC_VISCOSITY)
    return dynamic / step("density", water_density(temperature), DENSITY)


@declare(
    topic="Fluid",
    formula="ln(p/pc) = (Tc/T) Σ a (1 − T/Tc)^b",
    source="IAPWS SR1-86 (1992), saturation properties of water",
    example=(20,),
)
def water_vapour_pressure(
    temperature: WaterTemperature,
) -> Annotated[Real, Result(PRESSURE, "Absolute pressure")]:
    """Absolute pressure at which water boils at a temperature."""
    reduced = (temperature + _KELVIN) / _CRITICAL_TEMPERATURE
    total = sum(a * (1 - reduced) ** b for a, b in _VAPOUR_TERMS)
    return _CRITICAL_PRESSURE * np.exp(total / reduced)


@declare(
    topic="Fluid",
    formula="p = 101325 Pa × (1 − 0.0065 z / 288.15)^5.25588, z in m",
    source="International Standard Atmosphere",
    example=(1500,),
    on_floats=True,
)
def atmospheric_pressure(
    altitude: Altitude,
) -> Annotated[Real, Result(PRESSURE, "Absolute pressure")]:
    """Mean pressure of the air at an altitude. Weather moves it by about 3 % either way."""
    return 101325 * (1 - 0.0065 * altitude / 288.15) ** 5.25588


@declare(topic="Fluid", formula="ρ = W / (g V)", source=f"{REZAK}, I.3.2", example=(47000, 6))
def fluid_density(
    weight: Annotated[Real, Number(FORCE, "Weight, as a force", above=0)],
    volume: Annotated[Real, Number(VOLUME, "Volume", above=0)],
    gravity: Gravity = GRAVITY,
) -> Annotated[Real, Result(DENSITY, "Density")]:
    """Density of a fluid from the weight of a known volume."""
    return step("mass", weight / gravity, MASS) / volume


@declare(topic="Fluid", formula="ω = ρ g", source=f"{REZAK}, I.3.1", example=(998,))
def specific_weight(
    density: AnyDensity, gravity: Gravity = GRAVITY
) -> Annotated[Real, Result(SPECIFIC_WEIGHT, "Weight of a unit volume")]:
    """Specific weight of a fluid from its density."""
    return density * gravity


@declare(topic="Fluid", formula="d = ρ / ρ0", source=f"{REZAK}, I.3.3", example=(13546,))
def relative_density(
    density: AnyDensity,
    reference: Annotated[
        Real, Number(DENSITY, "Density of the reference fluid", above=0, most=25000)
    ] = WATER_DENSITY,
) -> Annotated[Real, Result(NUMBER, "Relative density")]:
    """Relative density (specific gravity): a density over that of water."""
    return density / reference


@declare(topic="Fluid", formula="ν = μ / ρ", source=f"{REZAK}, I.3.4.2", example=(0.001, 998))
def kinematic_viscosity(
    dynamic_viscosity: Annotated[
        Real,
        Number(DYNAMIC_VISCOSITY, "Dynamic viscosity", above=0, most=100, too_high="is it in cP?"),
    ],
    density: AnyDensity,
) -> Annotated[Real, Result(VISCOSITY, "Kinematic viscosity")]:
    """Kinematic viscosity from dynamic viscosity."""
    return dynamic_viscosity / density


@declare(topic="Fluid", formula="μ = ν ρ", source=f"{REZAK}, I.3.4.2", example=(1.089e-4, 918))
def dynamic_viscosity(
    viscosity: Viscosity, density: AnyDensity
) -> Annotated[Real, Result(DYNAMIC_VISCOSITY, "Dynamic viscosity")]:
    """Dynamic viscosity from kinematic viscosity."""
    return viscosity * density


@declare(
    topic="Fluid",
    formula="K = (p2 − p1) V1 / (V1 − V2)",
    source=f"{REZAK}, I.3.5",
    example=(3450000, 0.02832, 24130000, 0.02805),
)
def bulk_modulus(
    pressure_1: Annotated[Real, Number(PRESSURE, "First pressure")],
    volume_1: Annotated[Real, Number(VOLUME, "Volume at the first pressure", above=0)],
    pressure_2: Annotated[Real, Number(PRESSURE, "Second pressure")],
    volume_2: Annotated[Real, Number(VOLUME, "Volume at the second pressure", above=0)],
) -> Annotated[Real, Result(PRESSURE, "Bulk modulus")]:
    """Bulk modulus of a liquid from its volume at two pressures. Compressibility is 1 over it."""
    strain = step("volume lost / volume", (volume_1 - volume_2) / volume_1)
    rise = step("pressure rise", pressure_2 - pressure_1, PRESSURE)
    require(rise * strain > 0, "the volume must fall as the pressure rises: are they swapped?")
    return rise / strain
