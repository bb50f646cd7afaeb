"""The linear step of the global gradient method: the heads at which the flows balance."""

from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Protocol

import numpy as np

from hydrosheet.calc.networks.model import Network
from hydrosheet.core.arrays import Flags, Floats, Indices


class _Factors(Protocol):
    def update(self, matrix: object, /, upper: bool) -> None: ...
    def solve(self, known: Floats, /) -> Floats: ...


class _SciPyFactors:
    """Slower than qdldl, which cannot load on a Windows that lacks MSVCP140.dll."""

    def __init__(self, matrix: object) -> None:
        self.update(matrix, upper=True)

    def update(self, matrix: object, /, upper: bool) -> None:
        from scipy.sparse import csc_matrix, triu
        from scipy.sparse.linalg import splu

        whole = csc_matrix(matrix) + triu(matrix, 1).T
        self._lu = splu(csc_matrix(whole), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0)

    def solve(self, known: Floats, /) -> Floats:
        return self._lu.solve(known)


@cache
def _qdldl() -> ModuleType | None:
    try:
        return import_module("qdldl")
    except ImportError:
        return None


def _factors_of(upper: object) -> _Factors:
    library = _qdldl()
    return library.Solver(upper, upper=True) if library else _SciPyFactors(upper)


class HeadMatrix:
    """The matrix of link conductances. Its pattern is ordered and analysed only once.

    A node whose head is known keeps its row, with 1 on the diagonal, so that a valve which
    opens or closes changes no pattern.
    """

    def __init__(self, network: Network) -> None:
        from scipy.sparse import csc_matrix

        self._start, self._end = start, end = network.start, network.end
        self._size = size = len(network.head)
        count = len(start)
        ends = np.column_stack([start, end]).ravel()
        signs = np.tile([-1.0, 1.0], count)
        self._arriving = csc_matrix((signs, ends, 2 * np.arange(count + 1)), (size, count))

        low, high = np.minimum(start, end), np.maximum(start, end)
        cells = np.concatenate([high * size + low, np.arange(size) * (size + 1)])
        cells, slots = np.unique(cells, return_inverse=True)
        self._diagonal = diagonal = slots[count:]
        columns = np.append(0, diagonal + 1)  # the diagonal ends each column of the upper half
        self._upper = csc_matrix((np.ones(len(cells)), cells % size, columns), (size, size))
        # Each link adds to three cells: the diagonal at both its ends, and the one between them.
        touched = np.column_stack([diagonal[start], diagonal[end], slots[:count]]).ravel()
        self._assembly = csc_matrix(
            (np.zeros(3 * count), touched, 3 * np.arange(count + 1)), (len(cells), count)
        )
        self._factors: _Factors | None = None

    def inflow(self, flow: Floats) -> Floats:
        """What the links bring to each node, less what they take from it."""
        return self._arriving @ flow

    def drop(self, head: Floats) -> Floats:
        """The head at the start of each link, less that at its end."""
        return head.take(self._start) - head.take(self._end)

    def arrange(self, known: Flags, valves: Indices, held: Indices) -> None:
        """Say whose heads are known. Each of `valves` passes what balances its node in `held`."""
        self._free = free = 1.0 - known
        self._known_cells = self._diagonal[known]
        at_start, at_end = free[self._start], free[self._end]
        self._assembly.data = np.column_stack([at_start, at_end, -at_start * at_end]).ravel()
        self._valves, self._held = valves, held
        if valves.size:
            # The links that join a held node to the rest, once for each such end.
            place = np.full(self._size, -1)
            place[held] = np.arange(len(held))
            near = place[np.concatenate([self._start, self._end])]
            ends = np.flatnonzero(near >= 0)
            far = np.concatenate([self._end, self._start])
            self._rim = near[ends], far[ends], ends % len(self._start)

    def factorise(self, conductance: Floats) -> None:
        self._conductance = conductance
        self._upper.data = self._assembly @ conductance
        self._upper.data[self._known_cells] = 1.0
        if self._factors is None:
            self._factors = _factors_of(self._upper)
        else:
            self._factors.update(self._upper, upper=True)
        if self._valves.size:
            self._coupling = np.linalg.inv(
                np.array([self._left_over(self._through(one)) for one in np.eye(len(self._held))]).T
            )

    def respond(self, surplus: Floats) -> tuple[Floats, Floats]:
        """The changes of head, and of flow in the holding valves, that carry off a surplus.

        The valves make the equations unsymmetric. They are few, so they are solved for first
        (a Schur complement), which keeps Newton's method exact.
        """
        passed = np.zeros(0)
        if self._valves.size:
            passed = -self._coupling @ self._left_over(surplus)
            surplus = surplus + self._through(passed)
        return self._solve(surplus), passed

    def across(self, link: int) -> Floats:
        """Each head's rise if a unit of flow enters at a link's start and leaves at its end."""
        surplus = np.zeros(self._size)
        surplus[self._start[link]], surplus[self._end[link]] = 1.0, -1.0
        return self.respond(surplus)[0]

    def _solve(self, surplus: Floats) -> Floats:
        assert self._factors is not None
        return self._factors.solve(surplus * self._free)

    def _through(self, flows: Floats) -> Floats:
        """The surplus at each node that flows in the holding valves make."""
        surplus = np.zeros(self._size)
        np.add.at(surplus, self._end[self._valves], flows)
        np.subtract.at(surplus, self._start[self._valves], flows)
        return surplus

    def _left_over(self, surplus: Floats) -> Floats:
        """How much of a surplus ends up at each held node."""
        rise = self._solve(surplus)
        near, far, links = self._rim
        arriving = np.bincount(near, self._conductance[links] * rise[far], len(self._held))
        return surplus[self._held] + arriving
