"""Runs under Wine, and makes for real the calls that the add-in's VBA makes out of Excel.

Each line that it reads is a call, in JSON, and it answers with a line. COM is reached through
`IDispatch` with VARIANTs made here as VBA makes them, so that pywin32 is only on Python's side.
A VARIANT is null (Empty), a number (Double), text, a boolean, {"long": n}, {"error": scode} or
{"bounds": [[low, high], ...], "items": [...]}, with the items column by column.
"""

import ctypes
import json
import sys
from ctypes import POINTER, byref, c_int32, c_uint, c_void_p, c_wchar_p

EMPTY, LONG, DOUBLE, TEXT, DISPATCH, ERROR, BOOLEAN, VARIANT = 0, 3, 5, 8, 9, 10, 11, 12
ARRAY = 0x2000 | VARIANT
GET_IDS_OF_NAMES, INVOKE = 5, 6  # places in IDispatch's table
METHOD_OR_PROPERTY, ENGLISH = 3, 1033
TERMINATE_OR_WAIT = 0x100001

kernel, automation = ctypes.WinDLL("kernel32"), ctypes.WinDLL("oleaut32")
for gives_pointer in (automation.SysAllocString, automation.SafeArrayCreate, kernel.LoadLibraryA):
    gives_pointer.restype = c_void_p


class Payload(ctypes.Union):
    _fields_ = (
        *(("double", ctypes.c_double), ("long", c_int32), ("short", ctypes.c_int16)),
        *(("pointer", c_void_p), ("record", c_void_p * 2)),
    )


class Variant(ctypes.Structure):
    _anonymous_ = ("payload",)
    _fields_ = (("kind", ctypes.c_ushort), ("reserved", ctypes.c_ushort * 3), ("payload", Payload))


class Arguments(ctypes.Structure):
    _fields_ = (("values", c_void_p), ("names", c_void_p), ("count", c_uint), ("named", c_uint))


class Failure(ctypes.Structure):
    _fields_ = (
        *(("code", c_uint), ("source", c_wchar_p), ("description", c_wchar_p)),
        ("rest", c_void_p * 5),
    )


def fill(variant, value):
    if isinstance(value, Variant):
        automation.VariantCopy(byref(variant), byref(value))
    elif isinstance(value, bool):
        variant.kind, variant.short = BOOLEAN, -value
    elif isinstance(value, float | int):
        variant.kind, variant.double = DOUBLE, value
    elif isinstance(value, str):
        variant.kind, variant.pointer = TEXT, automation.SysAllocString(value)
    elif value is None:
        variant.kind = EMPTY
    elif "long" in value:
        variant.kind, variant.long = LONG, value["long"]
    elif "error" in value:
        variant.kind, variant.long = ERROR, value["error"]
    else:
        bounds = [number for low, high in value["bounds"] for number in (high - low + 1, low)]
        array = automation.SafeArrayCreate(
            VARIANT, len(value["bounds"]), (c_int32 * len(bounds))(*bounds)
        )
        items = POINTER(Variant)()
        automation.SafeArrayAccessData(c_void_p(array), byref(items))
        for at, item in enumerate(value["items"]):
            fill(items[at], item)
        automation.SafeArrayUnaccessData(c_void_p(array))
        variant.kind, variant.pointer = ARRAY, array


def read(variant):
    if variant.kind == ARRAY:
        array, items, bounds, count = c_void_p(variant.pointer), POINTER(Variant)(), [], 1
        for dimension in range(1, automation.SafeArrayGetDim(array) + 1):
            low, high = c_int32(), c_int32()
            automation.SafeArrayGetLBound(array, dimension, byref(low))
            automation.SafeArrayGetUBound(array, dimension, byref(high))
            bounds.append([low.value, high.value])
            count *= high.value - low.value + 1
        automation.SafeArrayAccessData(array, byref(items))
        values = [read(items[at]) for at in range(count)]
        automation.SafeArrayUnaccessData(array)
        return {"bounds": bounds, "items": values}
    if variant.kind == TEXT:
        return ctypes.wstring_at(variant.pointer) if variant.pointer else ""
    plain = {EMPTY: None, DOUBLE: variant.double, BOOLEAN: bool(variant.short)}
    return {**plain, LONG: {"long": variant.long}}[variant.kind]


class Excel:
    def __init__(self):
        ctypes.WinDLL("ole32").CoInitialize(None)
        self.server = Variant()

    def file_attributes(self, path):
        return kernel.GetFileAttributesA(path.encode("mbcs", "replace"))

    def load_library(self, path):
        return kernel.LoadLibraryA(path.encode("mbcs", "replace")) or 0

    def activate(self, library, command, mode):
        """The status, and the DLL's message if it failed. A Declare names the DLL bare."""
        automation.VariantClear(byref(self.server))
        function = ctypes.WinDLL(library, winmode=0).XLPyDLLActivateAuto
        status = function(byref(self.server), command.encode("mbcs", "replace"), mode)
        return status, read(self.server) if status else ""

    def call(self, method, *values):
        """A late-bound call: the status, and the result or the description of the failure."""
        status, result = self._invoke(method, *values)
        if status:
            return status, result
        answer = read(result)
        automation.VariantClear(byref(result))
        return 0, answer

    def _invoke(self, method, *values):
        assert self.server.kind == DISPATCH
        given, result, failure = (Variant * len(values))(), Variant(), Failure()
        for variant, value in zip(given, reversed(values), strict=True):
            fill(variant, value)
        arguments = Arguments(ctypes.addressof(given), None, len(values), 0)
        no_interface, member = byref((ctypes.c_byte * 16)()), c_int32()
        status = self._dispatch(
            GET_IDS_OF_NAMES, no_interface, byref(c_wchar_p(method)), 1, ENGLISH, byref(member)
        ) or self._dispatch(
            *(INVOKE, member.value, no_interface, ENGLISH, METHOD_OR_PROPERTY),
            *(byref(arguments), byref(result), byref(failure), byref(c_uint())),
        )
        for variant in given:
            automation.VariantClear(byref(variant))
        return status, (failure.description or "Automation error") if status else result

    def _dispatch(self, place, *arguments):
        table = ctypes.cast(self.server.pointer, POINTER(POINTER(c_void_p)))[0]
        method = ctypes.WINFUNCTYPE(c_int32, *[c_void_p] * (len(arguments) + 1))(table[place])
        return method(self.server.pointer, *arguments)

    def process_of_server(self):
        """xlwings' server evaluates any Python, and answers with an object that holds the value."""
        held = self._invoke("Eval", "__import__('os').getpid()")[1]
        return self.call("Var", held)[1]["long"]

    def watch(self, process_id):
        return kernel.OpenProcess(TERMINATE_OR_WAIT, False, process_id)

    def has_ended(self, handle):
        return kernel.WaitForSingleObject(handle, 600_000) == 0

    def kill(self, process_id):
        handle = self.watch(process_id)
        return bool(kernel.TerminateProcess(handle, 1)) and self.has_ended(handle)


if __name__ == "__main__":
    excel = Excel()
    print("ready", flush=True)
    for line in sys.stdin:
        name, *arguments = json.loads(line)
        print(json.dumps(getattr(excel, name)(*arguments)), flush=True)
