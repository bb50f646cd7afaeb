"""The built add-in, run by pyOpenVBA's interpreter and its model of Excel.

The VBA is read back out of the .xlam and calls xlwings' real `CallUDF`. What is faked is the
DLL and the COM hop, after their sources (xlwingsdll/config.cpp, pywin32's oleargs.cpp), and the
few members of Excel that the model lacks. None of this is real Excel. `wine.py` has the real DLL.
"""

import ntpath
import re
import tempfile
import time
from functools import cache
from pathlib import Path

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import Application, ExcelApplication, Range, Workbook
from pyopenvba.apps.excel._model import Workbooks
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter import (
    EMPTY,
    MISSING,
    NOTHING,
    NULL,
    Collection,
    VBAArray,
    VBAErrorValue,
    VBAInt,
    VBAObject,
    member,
    method,
)
from pyopenvba.interpreter._objects import MemberSpec
from support.conformance import SKIPPED, Ref
from support.xlwings_on_windows import xlwings_on_windows

from hydrosheet import CellError
from hydrosheet.hosts.excel.addin import build_addin
from hydrosheet.hosts.excel.launch import launch_of

ENVIRONMENT = r"C:\Users\Zoé Müller\my env"
PYTHON = ENVIRONMENT + r"\Scripts\python.exe"
# Excel's XlCVError enumeration.
ERRORS = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    "#VALUE!": 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    "#NUM!": 2036,
    "#N/A": 2042,
    "#SPILL!": 2045,
}
_CODES = {number: code for code, number in ERRORS.items()}

_DLL_MODULE = """
Public Function LoadLibrary(ByVal libraryPath As String) As LongLong
    LoadLibrary = Dll.LoadLibrary(libraryPath)
End Function
Public Function ActivateServer(result As Variant, ByVal line As String, ByVal mode As Long) As Long
    ActivateServer = Dll.Activate(line, mode)
    If ActivateServer = 0 Then Set result = Dll.Server Else result = Dll.Trouble
End Function
Public Function GetFileAttributes(ByVal filePath As String) As Long
    GetFileAttributes = Dll.FileAttributes(filePath)
End Function
Public Function ShellExecute(owner, verb, filePath, arguments, folder, showAs) As LongLong
    ShellExecute = Dll.Browse(filePath)
End Function
Public Function Environ(ByVal variable As String) As String
    Environ = Dll.Variable(variable)
End Function
Public Function StrPtr(ByVal content As String) As Variant
    StrPtr = content
End Function
Public Function MessageBox(owner, message, title, style) As Long
    Dll.Show message
End Function
"""


def modules_of(addin: bytes) -> dict[str, str]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "hydrosheet.xlam")
        path.write_bytes(addin)
        with ExcelFile(path) as opened:
            return opened.vba_modules()


@cache
def built_addin() -> bytes:
    return build_addin(launch_of(PYTHON))


@cache
def built_modules() -> dict[str, str]:
    return modules_of(built_addin())


def runnable(source: str) -> str:
    """Without what pyOpenVBA's parser does not know: attributes, and the word WithEvents."""
    return re.sub(r"(?m)^Attribute .*\n|(?<=^Private )WithEvents ", "", source)


def to_python(value):
    """A VARIANT as pywin32 delivers it."""
    if isinstance(value, VBAArray):
        if value.dimensions == 1:
            return tuple(map(to_python, value.items))
        height = value.bounds[0][1] - value.bounds[0][0] + 1
        items = [to_python(item) for item in value.items]  # column by column
        return tuple(tuple(items[row::height]) for row in range(height))
    if isinstance(value, VBAErrorValue):
        return 0x800A0000 + value.number - 2**32
    if value is MISSING:
        return 0x80020004 - 2**32
    assert not isinstance(value, VBAObject), "an object would cost a COM round trip to read"
    return None if value is EMPTY else int(value) if isinstance(value, VBAInt) else value


def to_variant(value):
    """A Python value as pywin32 returns it: arrays start at 0, and an int is a Long."""
    assert not isinstance(value, tuple), "pywin32 would take a tuple for ByRef results"
    if isinstance(value, list):
        if isinstance(value[0], list):
            items = [to_variant(cell) for column in zip(*value, strict=True) for cell in column]
            return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=items)
        return VBAArray([(0, len(value) - 1)], items=[to_variant(cell) for cell in value])
    assert type(value) in (int, float, str, bool, type(None))
    return VBAInt(value, "Long") if type(value) is int else NULL if value is None else value


def passed(case, skipped, as_range):
    """The arguments as Excel hands them to VBA: a reference is a range, and a number a Double."""
    for arg in case.args:
        if isinstance(arg, Ref | list):
            yield as_range([[arg.value]] if isinstance(arg, Ref) else arg)
        else:
            yield skipped if arg is SKIPPED else float(arg) if type(arg) is int else arg


def shown(value):
    """A function's return value as Excel shows it: one dimension is a row."""
    if isinstance(value, VBAArray):
        if any(isinstance(item, str) and len(item) > 255 for item in value.items):
            return CellError("#VALUE!")  # as xlwings' users report
        items = [shown(item) for item in value.items]
        height = value.bounds[0][1] - value.bounds[0][0] + 1 if value.dimensions == 2 else 1
        return [items[row::height] for row in range(height)]
    return CellError(_CODES[value.number]) if isinstance(value, VBAErrorValue) else value


class Server(VBAObject):
    """One Python process."""

    def __init__(self, dll):
        self.dll, self.alive = dll, True

    @method
    def CallUDF(self, script=MISSING, fname=MISSING, args=MISSING):
        request = to_python(args)
        if self.dll.kills(request):
            self.alive = False
        if not self.alive:
            raise VBARuntimeError(462, "The remote server machine does not exist")
        self.dll.requests.append((fname, request))
        try:
            answer = xlwings_on_windows().com_server.XLPython().CallUDF(script, fname, request)
        except Exception as error:
            raise VBARuntimeError(-2147467259, f"Unexpected Python Error: {error!r}") from error
        return to_variant(answer)


class Dll(VBAObject):
    def __init__(self, declared_library):
        self.library = declared_library
        self.folder = ENVIRONMENT
        self.loaded = self.server = None
        self.trouble = ""  # why Python will not start
        self.kills = lambda request: False
        self.exists = lambda path: True
        self.starts, self.requests, self.messages, self.loads, self.pages = [], [], [], [], []
        self.environment = {}

    @method
    def Variable(self, name=MISSING):
        return self.environment.get(name, "")

    @method
    def FileAttributes(self, path=MISSING):
        return VBAInt(32 if self.exists(path) else -1, "Long")

    @method
    def Browse(self, page=MISSING):
        self.pages.append(page)
        return VBAInt(42, "LongLong")

    @method
    def LoadLibrary(self, path=MISSING):
        self.loads.append(path)
        if ntpath.normpath(path) == ntpath.normpath(rf"{self.folder}\{self.library}"):
            self.loaded = path
        return VBAInt(2**40 * (self.loaded == path), "LongLong")

    @method
    def Activate(self, line=MISSING, mode=MISSING):
        if not self.loaded:
            raise VBARuntimeError(53, f"File not found: {self.library}")
        if mode == -1 and self.server:
            self.server.alive = False
        if mode == 1 and not (self.server and self.server.alive):
            self.starts.append(line)
            if self.trouble:
                return VBAInt(-2147467259, "Long")
            self.server = Server(self)
        return VBAInt(0, "Long")

    @method(name="Server")
    def _server(self):
        return self.server or NOTHING

    @method
    def Trouble(self):
        return self.trouble

    @method
    def Show(self, message=MISSING):
        self.messages.append(message)


def _add(owner, name, getter, *parameters, setter=None):
    kind = "method" if parameters else "property"
    spec = MemberSpec(name, kind, getter, setter, parameters=parameters)
    owner._vba_members[name.lower()] = spec


def _change_link(book, old, new, _kind):
    if any(sheet.protection for sheet in book.sheets_):
        raise VBARuntimeError(1004, "ChangeLink method of Workbook class failed")
    book.links[book.links.index(old)] = new


def _link_sources(book, _kind):
    links = getattr(book, "links", [])
    return VBAArray([(1, len(links))], items=list(links)) if links else EMPTY


def _set_security(application, value):
    application.fake.security = value


def _set_cancel_key(application, value):
    application.fake.cancel_key = value


def _on_time(application, when, macro, _latest=MISSING, schedule=MISSING):
    if schedule is False:
        application.fake.due.remove((when, macro))
    else:
        application.fake.due.append((when, macro))


def _open(books, path, update_links):
    application = books.application
    application.fake.opened.append((update_links, application.fake.security))
    return books.Open(path)


def _guard_set(cells, member, modelled=Range.guard_set):
    if member in ("Formula2", "FormulaArray") and cells.sheet.protection:
        raise VBARuntimeError(1004, "The cell is on a protected sheet")
    modelled(cells, member)


Range.guard_set = _guard_set
Range.bounded = lambda self: self.first  # the model would cut Value2 to the cells in use
_add(Workbook, "IsAddin", lambda book: book is book.application.fake.addin)
_add(Workbook, "LinkSources", _link_sources, "Type")
_add(Workbook, "ChangeLink", _change_link, "Name", "NewName", "Type")
_add(Workbook, "SaveCopyAs", lambda b, to: b.application.fake.save_copy(b, to), "Filename")
_add(Workbooks, "Open", _open, "Filename", "UpdateLinks")
_add(Application, "Visible", lambda app: app.fake.visible)
_add(Application, "Iteration", lambda app: app.fake.iteration)
_add(Application, "EnableCancelKey", lambda app: app.fake.cancel_key, setter=_set_cancel_key)
_add(Application, "OnTime", _on_time, "EarliestTime", "Procedure", "LatestTime", "Schedule")
_add(Application, "Hwnd", lambda app: VBAInt(1, "Long"))
_add(Application, "ThisCell", lambda app: app.fake.this_cell)
_add(Application, "ProtectedViewWindows", lambda app: app.fake.protected_windows)
_add(Application, "CalculateFull", lambda app: app.fake.full_calculations.append(True))
_add(Application, "AutomationSecurity", lambda app: app.fake.security, setter=_set_security)
_add(
    Application,
    "GetSaveAsFilename",
    lambda app, name, kinds, *_: app.fake.choose_file(name, kinds),
    *["InitialFilename", "FileFilter", "FilterIndex", "Title"],
)


class Control(VBAObject):
    """A button of the ribbon."""

    def __init__(self, tag=""):
        self.tag = tag

    @member
    def Tag(self):
        return self.tag


class FakeExcel:
    """Excel with the add-in loaded, and one empty workbook."""

    def __init__(self, bits=64, modules=None, dll=Dll):
        xlwings_on_windows()
        self.app = app = ExcelApplication()
        app.application.fake = self
        self.visible = True
        self.addin = app.add_workbook()
        self.addin.code_name, self.addin.name = "ThisWorkbook", "hydrosheet.xlam"
        self.addin.path = "XLSTART"
        self.due, self.opened, self.full_calculations = [], [], []
        self.iteration, self.cancel_key = False, VBAInt(1, "Long")
        self.protected_windows, self.security = Collection(), VBAInt(1, "Long")
        self.this_cell, self.choose_file = None, lambda name, kinds: False
        libraries = {}
        for name, source in (modules or built_modules()).items():
            if name != "Sheet1":
                text = f"#Const Win64 = {bits == 64}\r\n" + runnable(source)
                kind = {"ThisWorkbook": "document", "HsNative": "class"}.get(name, "standard")
                declares = app.add_module(text, name=name, kind=kind).parsed.declares
                libraries |= {declare.name: declare.library for declare in declares}
                declares.clear()
        self.dll = dll(libraries["ActivateServer"])
        holder = app.add_module("Public Dll As Object\n" + _DLL_MODULE, name="FakeDll")
        app.interpreter.initialise()
        holder.variables["dll"].value = self.dll
        self.run("ThisWorkbook.Workbook_Open")
        self.book = app.add_workbook()
        self._next_column = 1

    def run(self, procedure, *args):
        return self.app.interpreter.run(procedure, list(args))

    def call(self, name, *args):
        """What a cell shows. An argument is a VBA value, or a `Range` from `cells`."""
        return shown(self.run(name, *args))

    def click(self, callback, tag=""):
        """The messages that a click brings, once all that it set going has ended."""
        self.dll.messages.clear()
        self.run(callback, Control(tag))
        return self.wait()

    def wait(self):
        while self.due:
            time.sleep(0.05)
            self.tick()
        return self.dll.messages

    def tick(self):
        """Run the macro that `OnTime` has made due."""
        book, _, macro = self.due.pop(0)[1].partition("!")
        assert book == f"'{self.addin.name}'"
        self.run(macro)

    def range(self, address, sheet=0):
        return self.book.sheets_[sheet].vba_get("Range", [address])

    def cells(self, rows) -> Range:
        """A new range that holds these values; None is a blank cell."""
        sheet, left = self.book.sheets_[0], self._next_column
        self._next_column += len(rows[0])
        for i, row in enumerate(rows, 1):
            for j, value in enumerate(row, left):
                if isinstance(value, CellError):
                    sheet.vba_get("Cells", [i, j]).vba_set("Formula", f"={value.code}")
                elif value is not None:
                    number = type(value) is int
                    sheet.cell(i, j, create=True).value = float(value) if number else value
        return sheet.vba_get("Cells", [1, left]).vba_get("Resize", [len(rows), len(rows[0])])

    def save_copy(self, book, target):
        kept = book.path, book.name, book.saved
        self.app.save(target, workbook=book)
        book.path, book.name, book.saved = kept
