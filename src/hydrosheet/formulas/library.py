"""formualizer, as the library of worksheet functions.

It is asked for one function at a time, with the arguments already worked out. Given whole
formulas, it differs from a spreadsheet without saying so: LEN of a range is one number, 0.1+0.2
is not 0.3, and IFERROR hides a function that it does not know.
"""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

from hydrosheet.cells.values import CellError
from hydrosheet.formulas.values import SKIPPED, Array, Unsupported

_CODES = {
    "Div": "#DIV/0!",
    "Value": "#VALUE!",
    "Ref": "#REF!",
    "Name": "#NAME?",
    "Num": "#NUM!",
    "Null": "#NULL!",
    "Na": "#N/A",
    "Spill": "#SPILL!",
    "Calc": "#CALC!",
}
_KINDS = {code: kind for kind, code in _CODES.items()}
_SCRATCH = "Scratch"


@cache
class Library:
    def __init__(self, from_1904: bool) -> None:
        import formualizer

        settings = formualizer.EvaluationConfig()
        settings.enable_parallel = False
        settings.date_system = "1904" if from_1904 else "1900"
        self._engine = engine = formualizer.Workbook(
            config=formualizer.WorkbookConfig(eval_config=settings, enable_changelog=False)
        )
        engine.set_temporal_egress("serial")
        engine.add_sheet(_SCRATCH)
        # Values pass through two functions of our own, so that no result spills.
        given: list[Any] = []
        results: list[Any] = []
        self._given, self._results, self._formula = given, results, ""
        engine.register_function("GIVEN", lambda at: given[int(at)], volatile=True)
        engine.register_function("RESULT", results.append, volatile=True)

    def call(self, name: str, arguments: Sequence[Any]) -> Any:
        """A value or an `Array`. An error comes with no reason."""
        self._given.clear()
        self._results.clear()
        formula = f"=RESULT({name}({','.join(map(self._argument, arguments))}))"
        try:
            if formula != self._formula:
                self._engine.set_formula(_SCRATCH, 1, 1, formula)
                self._formula = formula
            outcome = self._engine.evaluate_cell(_SCRATCH, 1, 1)
        except (KeyboardInterrupt, MemoryError):
            raise
        except BaseException:  # a panic in Rust is no Exception
            raise Unsupported(f"the embedded engine failed in {name}") from None
        result = self._results[-1] if self._results else outcome
        if not isinstance(result, list):
            return _from_engine(name, result)
        if not result or not result[0]:
            return CellError("#CALC!")
        return Array([[_from_engine(name, cell) for cell in row] for row in result])

    def _argument(self, value: Any) -> str:
        if value is SKIPPED:
            return ""
        if type(value) is Array:
            self._given.append([list(map(_to_engine, row)) for row in value.grid()])
        else:
            self._given.append(_to_engine(value))
        return f"GIVEN({len(self._given) - 1})"


def _to_engine(value: Any) -> Any:
    if type(value) is CellError:
        return {"type": "Error", "kind": _KINDS.get(value.code, "Value")}
    return value


def _from_engine(name: str, value: Any) -> Any:
    if type(value) in (float, int):
        return float(value) if math.isfinite(value) else CellError("#NUM!")
    if value is None or type(value) in (str, bool):
        return value
    if isinstance(value, dict) and value.get("kind") in _CODES:
        return CellError(_CODES[value["kind"]])
    raise Unsupported(f"the embedded engine cannot compute {name} with these arguments")
