"""The columns of a table of results, declared once beside the function that fills them."""

from collections.abc import Mapping, Sequence
from typing import Any

from hydrosheet.core.quantities import Quantity
from hydrosheet.core.tables import Field, Report, Rows


class ResultColumns(dict[str, Quantity | None]):
    """Each column's name and quantity, in order. A column of text has None.

    A function fills them by name, and a workbook picks from them by name, so that neither
    depends on the other's count of columns.
    """

    def report(self, values: Mapping[str, Any], beside: Rows | None = None) -> Report:
        """The table of these columns. `values` may hold more than they need."""
        fields = [Field(name, values[name], quantity) for name, quantity in self.items()]
        return Report(fields, beside=beside)

    def from_lines(self, lines: Sequence[Sequence[Any]]) -> Report:
        """The table of these columns, from its rows."""
        return self.report({name: [line[at] for line in lines] for at, name in enumerate(self)})
