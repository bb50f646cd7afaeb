"""The criteria that the sewer sheets pass."""

from collections import namedtuple

from hydrosheet.calc.sewers.criteria import LIMITS

Criteria = namedtuple("Criteria", list(LIMITS)[:12])  # type: ignore[misc]
