"""Where the evaluator gets the values of cells: from a recalculation, or from a saved workbook."""

from abc import ABC, abstractmethod
from collections.abc import Mapping

from hydrosheet.cells.values import Cell
from hydrosheet.files.xlsx.address import Area, Position
from hydrosheet.formulas.resolving import Resolver
from hydrosheet.formulas.tree import Address
from hydrosheet.formulas.values import Array, Reference


class Source(ABC):
    """Each method may raise `Uncomputable`."""

    is_fresh = True  # False where RAND or NOW could not be expected to give what was saved

    def __init__(self, resolver: Resolver) -> None:
        self.resolver, self.book = resolver, resolver.book

    @abstractmethod
    def cell(self, at: Address) -> Cell: ...

    @abstractmethod
    def array(self, reference: Reference) -> Array: ...

    @abstractmethod
    def filled(self, reference: Reference) -> Mapping[Position, Cell]:
        """The cells of a range that are not blank, row by row."""

    @abstractmethod
    def last_row(self, sheet: str) -> int: ...

    def arrays(self, sheet: str) -> Mapping[Position, Area]:
        """The range of each array formula."""
        return self.book.sheets[sheet].arrays
