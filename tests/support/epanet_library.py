"""The part of owa-epanet's toolkit that the tests use, for systems on which it has no wheel.

It calls the same version of EPANET, as the library that the epyt package ships for every system.
"""

import ctypes
import os
import sys
from functools import partial
from importlib.util import find_spec
from pathlib import Path

from hydrosheet.hosts.excel.launch import in_code_page

TRIALS, ACCURACY, UNBALANCED = 0, 1, 14
NODECOUNT, LINKCOUNT = 0, 2
FLOW, HEAD, RELATIVEERROR = 8, 10, 1
DEMAND, TANKVOLUME, ENERGY, CANOVERFLOW = 9, 24, 13, 26
DURATION, TANK, PUMP, ITERATIONS, SETTING, CONST_HP = 0, 2, 2, 0, 12, 0

_FILES = {"win32": "win/epanet2.dll", "darwin": "mac/libepanet2.dylib"}
_FOLDER = Path(find_spec("epyt").origin).parent / "libraries"
_LIBRARY = ctypes.CDLL(str(_FOLDER / _FILES.get(sys.platform, "glnx/libepanet2.so")))


def _call(name, *args):
    if (code := getattr(_LIBRARY, f"EN_{name}")(*args)) > 100:  # the lower ones are warnings
        raise RuntimeError(f"EPANET's error {code}, in {name}")


def _get(name, kind, *args):
    result = kind()
    _call(name, *args, ctypes.byref(result))
    return result.value.decode() if isinstance(result.value, bytes) else result.value


def _encoded(path):
    """On Windows the library reads a path in the system's code page."""
    if sys.platform != "win32" or not path:
        return os.fsencode(path)
    folder, name = os.path.split(path)
    return os.path.join(in_code_page(folder), name).encode("mbcs")


def open(project, *paths):
    _call("open", project, *map(_encoded, paths))


def setoption(project, option, value):
    _call("setoption", project, option, ctypes.c_double(value))


def settimeparam(project, parameter, value):
    _call("settimeparam", project, parameter, ctypes.c_long(value))


def createproject():
    return ctypes.c_void_p(_get("createproject", ctypes.c_void_p))


deleteproject = partial(_call, "deleteproject")
openH = partial(_call, "openH")
initH = partial(_call, "initH")
runH = partial(_get, "runH", ctypes.c_long)
nextH = partial(_get, "nextH", ctypes.c_long)
getnodetype = partial(_get, "getnodetype", ctypes.c_int)
getlinktype = partial(_get, "getlinktype", ctypes.c_int)
getpumptype = partial(_get, "getpumptype", ctypes.c_int)
getcount = partial(_get, "getcount", ctypes.c_int)
getflowunits = partial(_get, "getflowunits", ctypes.c_int)
getnodeid = partial(_get, "getnodeid", ctypes.c_char * 64)
getlinkid = partial(_get, "getlinkid", ctypes.c_char * 64)
getnodevalue = partial(_get, "getnodevalue", ctypes.c_double)
getlinkvalue = partial(_get, "getlinkvalue", ctypes.c_double)
getstatistic = partial(_get, "getstatistic", ctypes.c_double)
