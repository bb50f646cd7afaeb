"""Does in Calc what a user would. It runs in a Python that has UNO; `live_calc` talks to it."""

import os
import pickle
import queue
import sys
import time

PROGRAM, PIPE = sys.argv[1:]
sys.path[0] = PROGRAM

import uno  # noqa: E402
import unohelper  # noqa: E402
from com.sun.star.awt import XCallback  # noqa: E402
from com.sun.star.beans import PropertyValue  # noqa: E402
from com.sun.star.connection import NoConnectException  # noqa: E402
from com.sun.star.lang import DisposedException  # noqa: E402
from com.sun.star.table import TableSortField  # noqa: E402

FILTERS = {".xlsx": "Calc MS Excel 2007 XML", ".ods": "calc8", ".xls": "MS Excel 97"}


def options(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items() if value)


def connect():
    local = uno.getComponentContext().ServiceManager
    resolver = local.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(1200):
        try:
            return resolver.resolve(f"uno:pipe,name={PIPE};urp;StarOffice.ServiceManager")
        except (NoConnectException, DisposedException):
            time.sleep(0.1)
    raise TimeoutError("LibreOffice did not start")


class Stopwatch(unohelper.Base, XCallback):
    def __init__(self, job):
        self._job, self.seconds = job, queue.Queue()

    def notify(self, data):
        start = time.perf_counter()
        self._job()
        self.seconds.put(time.perf_counter() - start)


class Calc:
    def __init__(self):
        self._create = connect().createInstance
        self._desktop = self._create("com.sun.star.frame.Desktop")
        self._book = None

    def open(self, path=None, password=""):
        """Close the workbook, and open this one or a new one."""
        if self._book:
            self._book.close(True)
        url = uno.systemPathToFileUrl(path) if path else "private:factory/scalc"
        self._book = self._desktop.loadComponentFromURL(
            url, "_blank", 0, options(Password=password)
        )
        self._sheet = self._book.Sheets.getByIndex(0)

    def save(self, path=None, password=""):
        if path is None:
            return self._book.store()
        chosen = options(FilterName=FILTERS[os.path.splitext(path)[1]], Password=password)
        return self._book.storeAsURL(uno.systemPathToFileUrl(path), chosen)

    def type(self, address, text):
        """Type in a cell; in a range, end with Ctrl+Shift+Enter."""
        self._book.CurrentController.select(self._sheet[address])
        if ":" in address:
            self._dispatch(".uno:InsertMatrix", Formula=text)
        else:
            self._sheet[address].setPropertyValue("FormulaLocal", text)
        self.values(address)

    def values(self, address):
        """The rows of a range, with an error as the set that holds its text."""
        cells = self._sheet[address]
        cells.getDataArray()
        self._create("com.sun.star.awt.Toolkit").processEventsToIdle()
        return [
            [{cells[i, j].String} if value is None else value for j, value in enumerate(row)]
            for i, row in enumerate(cells.getDataArray())
        ]

    def block(self, rows, columns):
        """The `values` of so many rows and columns from A1."""
        cells = self._sheet.getCellRangeByPosition(0, 0, columns - 1, rows - 1).getDataArray()
        return [[{"error"} if value is None else value for value in row] for row in cells]

    def named(self, name):
        self._create("com.sun.star.awt.Toolkit").processEventsToIdle()
        return self._book.NamedRanges[name].ReferredCells[0, 0].String

    def go_to(self, sheet):
        self._sheet = self._book.Sheets[sheet]

    def fill(self, address, rows):
        self._sheet[address].setDataArray(rows)

    def insert_rows(self, address):
        area = self._sheet[address].RangeAddress
        self._sheet.Rows.insertByIndex(area.StartRow, area.EndRow - area.StartRow + 1)

    def delete_rows(self, address):
        area = self._sheet[address].RangeAddress
        self._sheet.Rows.removeByIndex(area.StartRow, area.EndRow - area.StartRow + 1)

    def insert_column(self, address):
        self._sheet.Columns.insertByIndex(self._sheet[address].RangeAddress.StartColumn, 1)

    def delete_column(self, address):
        self._sheet.Columns.removeByIndex(self._sheet[address].RangeAddress.StartColumn, 1)

    def cut(self, address, target):
        """Cut and paste, which takes references along."""
        self._sheet.moveRange(self._sheet[target].CellAddress, self._sheet[address].RangeAddress)

    def paste_from_elsewhere(self, target, rows):
        """Copy a block, with its formats, from a sheet of the user's own."""
        if not self._book.Sheets.hasByName("Elsewhere"):
            self._book.Sheets.insertNewByName("Elsewhere", self._book.Sheets.Count)
        if rows:
            block = self._book.Sheets["Elsewhere"][: len(rows), : len(rows[0])]
            block.setDataArray(rows)
            self._sheet.copyRange(self._sheet[target].CellAddress, block.RangeAddress)

    def sort_descending(self, address):
        fields = uno.Any("[]com.sun.star.table.TableSortField", (TableSortField(),))
        self._sheet[address].sort(options(SortFields=fields))

    def last_row_printed(self):
        self._create("com.sun.star.awt.Toolkit").processEventsToIdle()
        return [area.EndRow + 1 for area in self._sheet.PrintAreas]

    def export_pdf(self, path):
        self._book.storeToURL(uno.systemPathToFileUrl(path), options(FilterName="calc_pdf_Export"))

    def value(self, address):
        return self.values(address)[0][0]

    def formula(self, address):
        return self._sheet[address].FormulaLocal

    def state(self):
        return {
            "modified": self._book.isModified(),
            "undo": len(self._book.UndoManager.getAllUndoActionTitles()),
            "protected": self._sheet.isProtected(),
        }

    def explain(self, address):
        self._book.CurrentController.select(self._sheet[address])
        return self._create("org.hydrosheet.Calc").explain(self._book)

    def menu(self, command):
        self._dispatch(f"service:org.hydrosheet.Commands?{command}")

    def wizard(self):
        """Each function that Calc knows: its name, description and arguments."""
        entries = self._create("com.sun.star.sheet.FunctionDescriptions")
        described = ({field.Name: field.Value for field in entry} for entry in entries)
        return [
            (f["Name"], f["Description"], [(a.Name, a.Description) for a in f["Arguments"] or ()])
            for f in described
        ]

    def add_macro(self, source):
        libraries = self._create("com.sun.star.script.ApplicationScriptLibraryContainer")
        libraries.getByName("Standard").insertByName("Own", source)

    def seconds_to_calculate(self, by_script=False):
        """The time of Ctrl+Shift+F9, which runs on the main thread; a script's calls do not."""
        stopwatch = Stopwatch(self._book.calculateAll)
        if by_script:
            stopwatch.notify(None)
        else:
            self._create("com.sun.star.awt.AsyncCallback").addCallback(stopwatch, None)
        return stopwatch.seconds.get()

    def quit(self):
        if self._book:
            self._book.close(True)
        try:
            return self._desktop.terminate()
        except DisposedException:
            return True

    def _dispatch(self, url, **arguments):
        helper = self._create("com.sun.star.frame.DispatchHelper")
        helper.executeDispatch(self._book.CurrentController.Frame, url, "", 0, options(**arguments))


if __name__ == "__main__":
    calc, method = Calc(), ""
    while method != "quit":
        method, args, named = pickle.load(sys.stdin.buffer)
        try:
            reply = True, getattr(calc, method)(*args, **named)
        except Exception as error:
            reply = False, f"{method}: {error!r}"
        sys.stdout.buffer.write(pickle.dumps(reply, 4))
        sys.stdout.flush()
