"""The linear step of the global gradient method: the heads at which the flows balance."""

import numpy as np

from hydrosheet.calc.networks.model import Network
from hydrosheet.core.arrays import Real


class HeadMatrix:
    """The matrix of link conductances. Its pattern is ordered and analysed only once.

    A node whose head is known keeps its row, with 1 on the diagonal, so that a valve which
    opens or closes changes no pattern.
    """

    def __init__(self, network: Network) -> None:
        from scipy.sparse import csc_matrix

        self._start, self._end = network.start, network.end
        self._size = size = len(network.head)
        low, high = np.minimum(self._start, self._end), np.maximum(self._start, self._end)
        cells = np.concatenate([high * size + low, np.arange(size) * (size + 1)])
        cells, slots = np.unique(cells, return_inverse=True)
        self._link_slots, self._diagonal = slots[: len(low)], slots[len(low) :]
        columns = np.searchsorted(cells, np.arange(size + 1) * size)
        self._upper = csc_matrix((np.ones(len(cells)), cells % size, columns), (size, size))
        self._factors: Real = None

    def arrange(self, known: Real, valves: Real, held: Real) -> None:
        """Say whose heads are known. Each of `valves` passes what balances its node in `held`."""
        self._free = ~known
        self._inner = self._free[self._start] & self._free[self._end]
        self._valves, self._held = valves, held
        if valves.size:
            # The links that join a held node to the rest, once for each such end.
            place = np.full(self._size, -1)
            place[held] = np.arange(len(held))
            near = place[np.concatenate([self._start, self._end])]
            ends = np.flatnonzero(near >= 0)
            far = np.concatenate([self._end, self._start])
            self._rim = near[ends], far[ends], ends % len(self._start)

    def factorise(self, conductance: Real) -> None:
        import qdldl

        size, self._conductance = self._size, conductance
        total = np.bincount(self._start, conductance, size)
        total += np.bincount(self._end, conductance, size)
        values = np.bincount(self._link_slots, -conductance * self._inner, self._upper.nnz)
        values[self._diagonal] = np.where(self._free, total, 1.0)
        self._upper.data = values
        if self._factors is None:
            self._factors = qdldl.Solver(self._upper, upper=True)
        else:
            self._factors.update(self._upper, upper=True)
        if self._valves.size:
            self._coupling = np.linalg.inv(
                np.array([self._left_over(self._through(one)) for one in np.eye(len(self._held))]).T
            )

    def respond(self, surplus: Real) -> tuple[Real, Real]:
        """The changes of head, and of flow in the holding valves, that carry off a surplus.

        The valves make the equations unsymmetric. They are few, so they are solved for first
        (a Schur complement), which keeps Newton's method exact.
        """
        passed = np.zeros(0)
        if self._valves.size:
            passed = -self._coupling @ self._left_over(surplus)
            surplus = surplus + self._through(passed)
        return self._factors.solve(surplus * self._free), passed

    def across(self, link: int) -> Real:
        """Each head's rise if a unit of flow enters at a link's start and leaves at its end."""
        surplus = np.zeros(self._size)
        surplus[self._start[link]], surplus[self._end[link]] = 1.0, -1.0
        return self.respond(surplus)[0]

    def _through(self, flows: Real) -> Real:
        """The surplus at each node that flows in the holding valves make."""
        arriving = np.bincount(self._end[self._valves], flows, self._size)
        return arriving - np.bincount(self._start[self._valves], flows, self._size)

    def _left_over(self, surplus: Real) -> Real:
        """How much of a surplus ends up at each held node."""
        rise = self._factors.solve(surplus * self._free)
        near, far, links = self._rim
        arriving = np.bincount(near, self._conductance[links] * rise[far], len(self._held))
        return surplus[self._held] + arriving
