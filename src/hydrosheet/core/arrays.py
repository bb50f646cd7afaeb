"""The types of the numbers that calculations work on."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating]  # a series, a matrix or a table's column
Flags: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]

Real: TypeAlias = float | Floats  # one number, or one for each row of a range
Words: TypeAlias = str | NDArray[np.str_]  # likewise
Truth: TypeAlias = bool | np.bool_ | Flags  # a comparison of `Real`s

# `abs`, which is quick on floats too. Under its own name mypy loses the type of a `Real`.
magnitude: Callable[[Real], Real] = abs  # type: ignore[assignment]
