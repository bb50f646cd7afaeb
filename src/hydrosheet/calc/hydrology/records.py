"""A record of annual maxima, and the checks that it passes before any law is fitted."""

from typing import Annotated

import numpy as np

from hydrosheet.core.arrays import Flags, Floats, Real
from hydrosheet.core.kinds import Choice, Number, Series
from hydrosheet.core.quantities import NUMBER
from hydrosheet.core.working import caution, require, step

SHORT_RECORD = 10  # years
LONGEST_RECORD = 100_000

# What gauge records hold for a missing value.
_NINES = (99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 999999)
_LEAVE_BLANK = "the sample has {x:g}, which stands for a missing value: leave that year blank"

Limit = Annotated[str, Choice(("lower", "upper"), "Which limit")]
CONFIDENCE = Number(
    NUMBER, "Two-sided confidence level", least=0.5, most=0.99, too_high="is it in %?"
)
EXAMPLE = [[14.9], [22.8], [18.0], [35.0], [25.5], [44.8], [20.8], [28.6], [57.6], [24.2]]


def record(fewest: int) -> Series:
    return Series(NUMBER, "Annual maxima, in any one unit", least=-1e100, most=1e100, fewest=fewest)


def _among(sample: Floats, codes: tuple[float, ...]) -> Flags:
    return np.isin(np.round(sample, 6), codes)


def refuse_missing_codes(sample: Floats) -> None:
    """A row of nines is refused where it stands far from the rest, since it may be a true value."""
    high, low = _among(sample, _NINES), _among(-sample, _NINES)
    small_low = _among(-sample, (9, 9.9, 9.99))
    rest = sample[~(high | low | small_low)]
    if not rest.size or np.median(rest) <= 0:
        return
    require(~low & ~(small_low & (rest.min() >= 0)), _LEAVE_BLANK, x=sample)
    require(~high | (sample < 5 * rest.max()), _LEAVE_BLANK, x=sample)
    caution(
        high & (sample > 1.5 * rest.max()),
        "the sample has {x:g}: if that stands for a missing value, leave the year blank",
        x=sample,
    )


def check_record(sample: Floats) -> None:
    count = step("values", len(sample))
    require(count <= LONGEST_RECORD, f"the sample has over {LONGEST_RECORD:,} values")
    require(sample.min() < sample.max(), "the sample's values are all the same: no law fits them")
    refuse_missing_codes(sample)
    distinct = np.unique(sample)
    if np.median(sample) > 0:
        caution(distinct[0] == 0, "a 0 counts as that year's maximum: leave a missing year blank")
        caution(
            distinct[0] < 0 <= distinct[1],
            "the sample has {x:g}: if that stands for a missing value, leave the year blank",
            x=distinct[0],
        )
        caution(
            0 < 5 * distinct[-2] < distinct[-1],
            "{x:g} is over 5 times any other value: check it",
            x=distinct[-1],
        )
    years = 1700 < sample[0] < 2200 and count > 3 and bool((abs(np.diff(sample)) == 1).all())
    caution(years, "the sample looks like the column of years")
    caution(count < SHORT_RECORD, "{n} values are a short record: take 10 years or more", n=count)
    require(sample.std() > 0, "the sample's values are too close together to fit a law")


def caution_of_extrapolation(return_period: Real, years: int, limits: str) -> None:
    message = "{t:g} years is over four times the length of the record: see " + limits
    caution(return_period > 4 * years, message, t=return_period)
