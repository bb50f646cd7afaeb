"""The intensity-duration-frequency table."""

from typing import Annotated

import numpy as np

from hydrosheet.calc.hydrology.frequency import RETURN_PERIOD, TOPIC
from hydrosheet.calc.hydrology.gumbel import SOURCE, Method
from hydrosheet.calc.hydrology.laws import Law, quantile
from hydrosheet.core.arrays import Floats
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import DomainError, InputError
from hydrosheet.core.kinds import Choice, Matrix, Series, TableResult
from hydrosheet.core.messages import units_in_use
from hydrosheet.core.quantities import MINUTES, RAIN, RAIN_DEPTH, YEARS
from hydrosheet.core.tables import Field, Report
from hydrosheet.core.working import caution, require


def _records(maxima: Floats, durations: Floats) -> tuple[Floats, list[Floats]]:
    """Each duration in use with its filled cells. A column may be unused, but not half used."""
    if min(durations.shape) > 1 or durations.size != maxima.shape[1]:
        raise InputError(
            f"maxima has {maxima.shape[1]} columns and durations {durations.size} cells: give one "
            "duration for each column, and leave out the column of years"
        )
    durations = durations.ravel()
    records = [column[~np.isnan(column)] for column in maxima.T]
    for at, (duration, record) in enumerate(zip(durations, records, strict=True), 1):
        if np.isnan(duration) and record.size:
            raise InputError(f"durations cell {at} is blank, but column {at} of maxima is not")
        if not np.isnan(duration) and np.unique(record).size < 2:
            raise DomainError(f"maxima column {at} needs at least 2 different values")
    used = ~np.isnan(durations)
    return durations[used], [record for record in records if record.size]


@declare(
    topic=TOPIC,
    formula="i = the quantile of each duration's maxima / duration",
    source=SOURCE,
    example=(
        [[8.0, 17.8], [4.9, 10.5], [11.3, 21.9], [6.7, 13.7], [17.2, 35.3], [9.2, 20.3]],
        [[60, 180]],
        [[2, 10]],
    ),
)
def idf_table(
    maxima: Annotated[
        Floats,
        Matrix(
            RAIN_DEPTH,
            "Annual maximum depths: a row for each year, a column for each duration, no headings",
            above=0,
            most=10000,
            too_low="leave a missing year blank.",
        ),
    ],
    durations: Annotated[Floats, Matrix(MINUTES, "Duration of each column", above=0, most=1e5)],
    return_periods: Annotated[
        Floats,
        Series(
            YEARS, "Return periods", above=1, most=1e9, too_low=RETURN_PERIOD.too_low, alone=True
        ),
    ],
    method: Method = "moments",
    output: Annotated[str, Choice(("intensity", "depth"), "What to tabulate")] = "intensity",
    law: Law = "gumbel",
) -> Annotated[Report, TableResult("A row for each duration", dimensional=True)]:
    """Intensity-duration-frequency table, from a law fitted to each duration's annual maxima."""
    names = [f"{period:.12g} years" for period in return_periods]
    require(len(set(names)) == len(names), "return_periods has the same period twice")
    minutes, records = _records(maxima, durations)
    units = units_in_use.get()  # as it was typed, a code for a missing year can be seen
    typed = [RAIN_DEPTH.from_si(record, units) for record in records]
    quantiles = np.array([quantile(law, record, return_periods, method) for record in typed])
    depths = RAIN_DEPTH.to_si(quantiles, units).reshape(len(minutes), len(names))
    require(bool((depths > 0).all()), "the law gives no rain at so short a return period")
    caution(
        np.diff(depths[minutes.argsort()], axis=0) < 0,
        "a longer rain has a smaller depth: are the maxima intensities, or the columns mixed up?",
    )
    values, quantity = (
        (depths, RAIN_DEPTH) if output == "depth" else (60 * depths / minutes[:, None], RAIN)
    )
    columns = (Field(name, column, quantity) for name, column in zip(names, values.T, strict=True))
    return Report([Field("duration", minutes, MINUTES), *columns])
