"""Where the evaluator gets the values of cells: from a recalculation, or from a saved workbook."""

from abc import ABC, abstractmethod
from collections.abc import Mapping

from hydrosheet.cells.values import Cell
from hydrosheet.files.xlsx.address import Area, Position
from hydrosheet.formulas.resolving import Resolver
from hydrosheet.formulas.searching import Numbers
from hydrosheet.formulas.tree import Address
from hydrosheet.formulas.values import Array, Reference, checked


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

    def count(self, reference: Reference) -> int:
        return len(self.filled(reference))

    def numbers(self, reference: Reference, past_errors: bool = False) -> Numbers:
        """An error in the range ends the operation, unless `past_errors`."""
        cells = self.filled(reference).values()
        return Numbers.among(cells if past_errors else map(checked, cells))

    def whole_column(self, reference: Reference) -> Reference:
        """The columns that a range is part of, if they can be read at once; or else the range."""
        return reference

    def arrays(self, sheet: str) -> Mapping[Position, Area]:
        """The range of each array formula."""
        return self.book.sheets[sheet].arrays
