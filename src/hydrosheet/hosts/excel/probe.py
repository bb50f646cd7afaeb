"""Standing where the add-in stands: start Python through xlwings' DLL, and compute over COM.

`doctor` runs `python -m hydrosheet.hosts.excel.probe DLL COMMAND`. It prints a line of JSON for
each step that has ended, so what it printed shows where it stopped.
"""

import ctypes
import json
import math
import os
import sys
from collections.abc import Callable
from typing import Any

START, SCALAR, NETWORK, SOLVER = "start", "scalar", "network", "solver"

_SERVER = "hydrosheet.hosts.excel.server"
_MODE_START = 1
# With h = r Q², 0.3 m³/s splits 2 to 1 between r = 100 and r = 400.
_PIPES = (("id", "from", "to", "resistance"), ("P1", "A", "B", 100.0), ("P2", "A", "B", 400.0))
_NODES = (("id", "demand", "head"), ("A", "", 50.0), ("B", 0.3, ""))

Ask = Callable[..., Any]


class _Variant(ctypes.Structure):
    _fields_ = (("kind", ctypes.c_uint64), ("pointer", ctypes.c_void_p), ("rest", ctypes.c_void_p))


def _start(dll: str, command: str) -> Ask:
    import pythoncom

    result = _Variant()
    activate = ctypes.CDLL(dll).XLPyDLLActivateAuto  # 64-bit Windows has one calling convention
    if activate(ctypes.byref(result), command.encode("mbcs"), _MODE_START):
        raise OSError(" ".join(ctypes.wstring_at(result.pointer).partition("Command:")[0].split()))
    server = pythoncom.ObjectFromAddress(result.pointer, pythoncom.IID_IDispatch)

    def ask(action: str, *request: Any) -> Any:
        method = server.GetIDsOfNames("CallUDF")
        return server.Invoke(method, 0, pythoncom.DISPATCH_METHOD, True, _SERVER, action, request)

    ask("protocol", "hello")
    return ask


def _expect(ask: Ask, request: tuple[Any, ...], pick: Callable[[Any], Any], right: float) -> None:
    answer = ask("compute", *request)
    if isinstance(answer, int):  # an error's number
        reason = ask("working", request, 0, 0).strip().splitlines()
        raise ArithmeticError(" ".join(line.strip() for line in reason[:2]))
    if not math.isclose(pick(answer), right, rel_tol=1e-6):
        raise ArithmeticError(f"{request[0]} gave {pick(answer)}, and not {right}")


def _report(step: str, trouble: str) -> None:
    print(json.dumps({"step": step, "trouble": trouble}), flush=True)


def _attempt(step: str, action: Callable[[], Any]) -> Any:
    try:
        outcome = action()
    except Exception as error:
        _report(step, str(error) or repr(error))
        return None
    _report(step, "")
    return outcome


def main(dll: str, command: str) -> None:
    if ask := _attempt(START, lambda: _start(dll, command)):
        laminar, network = ("COLEBROOK_F", 1600.0, 0.0), ("HARDY_CROSS", _PIPES, _NODES)
        _attempt(SCALAR, lambda: _expect(ask, laminar, float, 64 / 1600))
        _attempt(NETWORK, lambda: _expect(ask, network, lambda table: table[1][1], 0.2))
        _attempt(SOLVER, lambda: __import__("qdldl"))


if __name__ == "__main__":
    main(*sys.argv[1:])
    os._exit(0)  # the DLL's server ends with this process
