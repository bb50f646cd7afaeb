"""Runoff depth by the SCS curve number, and TR-55's estimates of peak flow and storage."""

from typing import Annotated

import numpy as np

from hydrosheet.calc.common.manuals import TR55
from hydrosheet.calc.hydrology.rational import LARGEST_CATCHMENT, TOPIC
from hydrosheet.core.arrays import Floats, Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Choice, Number, Result, Series
from hydrosheet.core.plausible import Likely
from hydrosheet.core.quantities import CATCHMENT, FLOW, MINUTES, NUMBER, RAIN_DEPTH, VOLUME
from hydrosheet.core.working import caution, require, step

IMPERVIOUS_CURVE_NUMBER = 98.0
CUBIC_METRES = 10.0  # in 1 mm over 1 ha
_UNIT_PEAK = 0.3048**3 / 258.9988110336 / 25.4  # ft³/s for each mi² and inch, in m³/s, ha and mm

LIKELY_CONCENTRATION = Likely(3, too_low="is it in hours?")
CURVE_NUMBER = Number(
    NUMBER,
    "Runoff curve number",
    least=10,
    most=100,
    usual=(30, 100),
    too_low="is it a runoff coefficient?",
)
RAIN_TOTAL = Number(
    RAIN_DEPTH, "Depth of rain", least=0, most=3000, usual=(0, 1000), too_high="is it in mm?"
)
CATCHMENT_AREA = Number(
    CATCHMENT,
    "Area of the catchment",
    above=0,
    most=LARGEST_CATCHMENT,
    usual=(0, 6500),
    too_high="is it in m² or ft²?",
)
CONCENTRATION = Number(
    MINUTES,
    "Time of concentration",
    least=1,
    most=1e4,
    too_low="is it in hours?",
    likely=LIKELY_CONCENTRATION,
)
STORM_TYPE = Choice(
    ("I", "IA", "II", "III"),
    "NRCS 24-hour rainfall distribution",
    aliases={"1": "I", "1A": "IA", "2": "II", "3": "III"}
    | {f"type {name}": name for name in ("I", "IA", "II", "III")},
)
CurveNumber = Annotated[Real, CURVE_NUMBER]
CatchmentArea = Annotated[Real, CATCHMENT_AREA]
StormType = Annotated[str, STORM_TYPE]

# Table F-1: for each Ia/P, log qu = C0 + C1 log tc + C2 (log tc)².
_UNIT_PEAKS = {
    "I": {
        0.10: (2.30550, -0.51429, -0.11750),
        0.20: (2.23537, -0.50387, -0.08929),
        0.25: (2.18219, -0.48488, -0.06589),
        0.30: (2.10624, -0.45695, -0.02835),
        0.35: (2.00303, -0.40769, 0.01983),
        0.40: (1.87733, -0.32274, 0.05754),
        0.45: (1.76312, -0.15644, 0.00453),
        0.50: (1.67889, -0.06930, 0.0),
    },
    "IA": {
        0.10: (2.03250, -0.31583, -0.13748),
        0.20: (1.91978, -0.28215, -0.07020),
        0.25: (1.83842, -0.25543, -0.02597),
        0.30: (1.72657, -0.19826, 0.02633),
        0.50: (1.63417, -0.09100, 0.0),
    },
    "II": {
        0.10: (2.55323, -0.61512, -0.16403),
        0.30: (2.46532, -0.62257, -0.11657),
        0.35: (2.41896, -0.61594, -0.08820),
        0.40: (2.36409, -0.59857, -0.05621),
        0.45: (2.29238, -0.57005, -0.02281),
        0.50: (2.20282, -0.51599, -0.01259),
    },
    "III": {
        0.10: (2.47317, -0.51848, -0.17083),
        0.30: (2.39628, -0.51202, -0.13245),
        0.35: (2.35477, -0.49735, -0.11985),
        0.40: (2.30726, -0.46541, -0.11094),
        0.45: (2.24876, -0.41314, -0.11508),
        0.50: (2.17772, -0.36803, -0.09525),
    },
}
# Table 4-2: the share of the catchment in ponds and swamps, and its factor on the peak.
_PONDS = ((0.0, 0.002, 0.01, 0.03, 0.05), (1.0, 0.97, 0.87, 0.75, 0.72))
# Table F-2: Vs/Vr as a cubic in qo/qi.
_STORAGE = dict.fromkeys(("I", "IA"), (0.660, -1.76, 1.96, -0.730)) | dict.fromkeys(
    ("II", "III"), (0.682, -1.43, 1.64, -0.804)
)


def retention(curve_number: Real) -> Real:
    """The potential maximum retention S, in mm."""
    return 25400 / curve_number - 254


def runoff_depth(rain: Real, curve_number: Real, abstraction: Real = 0.2) -> Real:
    excess = np.maximum(rain - abstraction * retention(curve_number), 0)
    return excess**2 / np.maximum(excess + retention(curve_number), 1e-300)


@declare(
    topic=TOPIC,
    formula="Q = (P − Ia)² / (P − Ia + S), with S = 25400/CN − 254 mm and Ia = 0.2 S",
    source=f"{TR55}, chapter 2",
    example=(150, 75),
)
def scs_runoff(
    rain: Annotated[Real, RAIN_TOTAL],
    curve_number: CurveNumber,
    abstraction: Annotated[
        Real, Number(NUMBER, "Ia as a share of S", above=0, most=0.5, too_high="is it in %?")
    ] = 0.2,
) -> Annotated[Real, Result(RAIN_DEPTH, "Depth of runoff")]:
    """Depth of runoff from a storm's depth of rain, by the SCS curve number.

    Published curve numbers belong to an abstraction of 0.2. With another, give a curve number that
    was derived for it.
    """
    first_loss = abstraction * step("retention S", retention(curve_number), RAIN_DEPTH)
    step("initial abstraction", first_loss, RAIN_DEPTH)
    caution(
        (rain > 0) & (rain <= first_loss) & (rain < 13),
        "{p:g} mm of rain gives no runoff: is it in inches?",
        p=rain,
    )
    return runoff_depth(rain, curve_number, abstraction)


@declare(
    topic=TOPIC,
    formula="CN = CNp + Pimp (98 − CNp) (1 − 0.5 R), where CNp is the mean by area",
    source=f"{TR55}, figures 2-3 and 2-4",
    example=([[75], [100], [75]], [[70], [80], [74]]),
)
def composite_curve_number(
    areas: Annotated[Floats, Series(NUMBER, "Areas, in any one unit", least=0, most=1e15)],
    curve_numbers: Annotated[
        Floats,
        Series(NUMBER, "Curve number of each", least=10, most=100, too_low=CURVE_NUMBER.too_low),
    ],
    impervious: Annotated[
        Real,
        Number(
            NUMBER,
            "Impervious share of the whole, if the curve numbers leave it out",
            least=0,
            most=1,
            too_high="is it in %?",
        ),
    ] = 0.0,
    unconnected: Annotated[
        Real,
        Number(
            NUMBER,
            "Share of the impervious area that drains over pervious ground",
            least=0,
            most=1,
            too_high="is it in %?",
        ),
    ] = 0.0,
) -> Annotated[Real, Result(NUMBER, "Curve number")]:
    """Curve number of a catchment of several covers, with any impervious area.

    As in TR-55, unconnected area earns no credit where more than 30 % is impervious.
    """
    require(areas.sum() > 0, "the areas are all 0")
    mean = step("mean by area", (areas * curve_numbers).sum() / areas.sum())
    caution(
        (unconnected > 0) & (impervious > 0.3),
        "over 30 % is impervious, so all of it is taken as connected",
    )
    credit = np.where(impervious <= 0.3, 0.5 * unconnected, 0.0)
    return mean + impervious * (IMPERVIOUS_CURVE_NUMBER - mean) * (1 - credit)


def _unit_peak(storm_type: str, hours: Real, loss_ratio: Real) -> Real:
    """qu in ft³/s for each mi² and inch, on a straight line between the table's two curves."""
    curves, log_time = _UNIT_PEAKS[storm_type], np.log10(hours)
    total: Real = 0.0
    for own, (c0, c1, c2) in zip(np.eye(len(curves)), curves.values(), strict=True):
        weight = np.interp(loss_ratio, list(curves), own)
        total = total + weight * 10 ** (c0 + c1 * log_time + c2 * log_time**2)
    return total


@declare(
    topic=TOPIC,
    formula="q = qu A Q Fp, with log qu = C0 + C1 log tc + C2 (log tc)² for the storm and Ia/P",
    source=f"{TR55}, chapter 4 and table F-1",
    example=(6, 75, 250, 91.8, "II", "cfs"),
)
def scs_peak_flow(
    rain: Annotated[
        Real,
        Number(RAIN_DEPTH, "Depth of rain in 24 hours", above=0, most=3000, usual=(15, 1000)),
    ],
    curve_number: CurveNumber,
    area: CatchmentArea,
    concentration: Annotated[Real, CONCENTRATION],
    storm_type: StormType,
    ponds: Annotated[
        Real,
        Number(
            NUMBER,
            "Share of the area in ponds and swamps, off the main flow path",
            least=0,
            most=0.2,
            usual=(0, 0.05),
            too_high="is it in %?",
        ),
    ] = 0.0,
) -> Annotated[Real, Result(FLOW, "Peak flow")]:
    """Peak flow from a 24-hour storm, by TR-55's graphical method.

    It is for one uniform catchment with a curve number over 40. As in TR-55, Ia/P is held between
    0.1 and 0.5, and the time of concentration between 6 minutes and 10 hours.
    """
    caution(curve_number < 40, "the method is for curve numbers over 40")
    caution(
        (concentration < 6) | (concentration > 600),
        "a time of concentration of {t:g} minutes is outside 6 to 600: the nearer is used",
        t=concentration,
    )
    runoff = step("runoff", runoff_depth(rain, curve_number), RAIN_DEPTH)
    loss_ratio = step("Ia/P", 0.2 * retention(curve_number) / rain)
    caution(loss_ratio > 0.5, "Ia/P is {r:.2f}, over 0.5: use SCS_HYDROGRAPH", r=loss_ratio)
    unit_peak = _unit_peak(storm_type, np.clip(concentration / 60, 0.1, 10), loss_ratio)
    step("unit peak (ft³/s per mi² and inch)", unit_peak)
    return _UNIT_PEAK * unit_peak * area * runoff * step("Fp", np.interp(ponds, *_PONDS))


@declare(
    topic=TOPIC,
    formula="Vs/Vr = C0 + C1 r + C2 r² + C3 r³, with r = outflow/inflow and Vr = runoff × area",
    source=f"{TR55}, chapter 6 and table F-2",
    example=(360, 180, 3.4, 74.88, "II", "cfs"),
)
def scs_storage(
    inflow: Annotated[Real, Number(FLOW, "Peak inflow", above=0, most=1e5)],
    outflow: Annotated[Real, Number(FLOW, "Peak outflow that is allowed", above=0, most=1e5)],
    runoff: Annotated[
        Real, Number(RAIN_DEPTH, "Depth of runoff", above=0, most=3000, usual=(0, 1000))
    ],
    area: CatchmentArea,
    storm_type: StormType,
) -> Annotated[Real, Result(VOLUME, "Storage")]:
    """First estimate of the storage that holds a peak flow down to an allowed one, by TR-55.

    It may be 25 % out. Confirm a design with POND_ROUTING.
    """
    require(outflow < inflow, "outflow is not less than inflow: are they swapped?")
    r = step("outflow/inflow", outflow / inflow)
    caution((r < 0.1) | (r > 0.8), "outflow/inflow is {r:.2f}, outside 0.1 to 0.8", r=r)
    c0, c1, c2, c3 = _STORAGE[storm_type]
    share = step("Vs/Vr", c0 + c1 * r + c2 * r**2 + c3 * r**3)
    return share * step("volume of runoff", CUBIC_METRES * runoff * area, VOLUME)
