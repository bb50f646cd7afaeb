"""Times of concentration and of travel. Each is written in its author's units."""

from hydrosheet.audit.algebra.edits import Slip
from hydrosheet.audit.laws.shared import FOOT, INCH
from hydrosheet.audit.matching.cases import Relation, Step, Values, case
from hydrosheet.core.arrays import Real

MINUTE, HOUR, KM, KM2 = 60.0, 3600.0, 1e3, 1e6


def falling(length: Real, slope: Real) -> Values:
    return {"head": length * slope, "depth": length * slope, "run": 1 / slope}


def kirpich(length: Real, slope: Real) -> Values:
    return {"time": MINUTE * 0.0078 * (length / FOOT) ** 0.77 * slope**-0.385}


def kerby(length: Real, slope: Real, n: Real) -> Values:
    return {"time": MINUTE * 0.828 * (n * length / FOOT) ** 0.467 * slope**-0.235}


def sheet_flow(length: Real, slope: Real, n: Real, rain_depth: Real) -> Values:
    hours = 0.007 * (n * length / FOOT) ** 0.8 / ((rain_depth / INCH) ** 0.5 * slope**0.4)
    return {"time": HOUR * hours}


def kinematic_wave(length: Real, slope: Real, n: Real, intensity: Real) -> Values:
    inches_an_hour = intensity * HOUR / INCH
    return {"time": MINUTE * 0.94 * (n * length / FOOT) ** 0.6 / (inches_an_hour**0.4 * slope**0.3)}


def lag(length: Real, slope: Real, curve_number: Real) -> Values:
    """The lag, and then the time of concentration."""
    inches = 1000 / curve_number - 10
    hours = (length / FOOT) ** 0.8 * (inches + 1) ** 0.7 / (1900 * (100 * slope) ** 0.5)
    return {"time": HOUR * hours, "time2": HOUR * hours / 0.6, "retention": inches * INCH}


def airfield(length: Real, slope: Real, runoff: Real) -> Values:
    return {
        "time": MINUTE * 1.8 * (1.1 - runoff) * (length / FOOT) ** 0.5 / (100 * slope) ** (1 / 3)
    }


def bransby_williams(length: Real, slope: Real, catchment: Real) -> Values:
    return {"time": MINUTE * 14.6 * length / KM / ((catchment / KM2) ** 0.1 * slope**0.2)}


def giandotti(length: Real, head: Real, catchment: Real) -> Values:
    return {"time": HOUR * (4 * (catchment / KM2) ** 0.5 + 1.5 * length / KM) / (0.8 * head**0.5)}


def temez(length: Real, slope: Real) -> Values:
    return {"time": HOUR * 0.3 * (length / KM / slope**0.25) ** 0.76}


def ventura(slope: Real, catchment: Real) -> Values:
    return {"time": HOUR * 0.1272 * (catchment / KM2 / slope) ** 0.5}


def passini(length: Real, slope: Real, catchment: Real) -> Values:
    return {"time": HOUR * 0.108 * (catchment / KM2 * length / KM) ** (1 / 3) / slope**0.5}


def friend(length: Real, slope: Real, n: Real) -> Values:
    return {"time": MINUTE * 107 * n * length ** (1 / 3) / (100 * slope) ** 0.2}


def travelling(length: Real, velocity: Real) -> Values:
    return {"time": length / velocity}


def paved(slope: Real) -> Values:
    return {"velocity": 20.3282 * FOOT * slope**0.5}


def unpaved(slope: Real) -> Values:
    return {"velocity": 16.1345 * FOOT * slope**0.5}


_AUTHORS: dict[str, Step] = {
    "Kirpich": kirpich,
    "Kerby": kerby,
    "sheet flow": sheet_flow,
    "the NRCS lag": lag,
    "a kinematic wave": kinematic_wave,
    "the FAA's formula": airfield,
    "Témez": temez,
    "Bransby Williams": bransby_williams,
    "Giandotti": giandotti,
    "Ventura": ventura,
    "Passini": passini,
    "Friend": friend,
}

CONCENTRATION = Relation(
    "time_of_concentration",
    "The time of concentration",
    (
        *(case(title, falling, step, catchment=(2e5, 5e6)) for title, step in _AUTHORS.items()),
        *(case("shallow flow", falling, surface, travelling) for surface in (paved, unpaved)),
    ),
    "time, velocity",
    needs="slope, head, depth, run",
    typed="n, rain depth, length",
    numbers=(0.0078, 0.0195, 0.77, 0.385, 0.828, 1.44, 0.467, 0.007, 1900, 16.1345, 20.3282, 0.76),
    tolerance=0.03,
    is_empirical=True,
    has_multiples=True,
    slips=frozenset({Slip.BRACKET, Slip.NUMBER, Slip.INVERSE}),
)
TRAVEL = Relation("travel_time", "The travel time", (case("", travelling),), "time", is_common=True)
