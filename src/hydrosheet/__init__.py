"""Water supply, sewer and storm drainage calculations.

Every spreadsheet function is here under its lower-case name, in the "SI" set of units:

>>> import hydrosheet
>>> round(hydrosheet.colebrook_f(1e5, 1e-4), 5)
0.01851

`call` takes and returns cell values, as the spreadsheet hosts do.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from hydrosheet.core.errors import DomainError, HydroError, InputError, RangeWarning

if TYPE_CHECKING:
    from hydrosheet.cells.call import call
    from hydrosheet.cells.values import CellError

__all__ = ["CellError", "DomainError", "HydroError", "InputError", "RangeWarning", "call"]

# They load numpy, so they wait until they are asked for.
_MODULES = {"call": "hydrosheet.cells.call", "CellError": "hydrosheet.cells.values"}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        from importlib.metadata import version

        return version("hydrosheet")
    found = getattr(import_module(_MODULES[name]), name) if name in _MODULES else _function(name)
    globals()[name] = found
    return found


def _function(name: str) -> Any:
    if name.islower() and not name.startswith("_"):
        from hydrosheet.cells.catalogue import find
        from hydrosheet.cells.python_api import plain_function

        if declared := find(name):
            return plain_function(declared)
    raise AttributeError(f"module 'hydrosheet' has no attribute {name!r}")


def __dir__() -> list[str]:
    from hydrosheet.cells.catalogue import functions

    return sorted({*__all__, *(name.lower() for name in functions())})
