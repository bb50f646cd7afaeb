"""Keeps a design sheet's print areas at its filled rows.

For Excel the area is a formula, which Calc drops. Calc would then print every spare row.
"""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import unohelper
from com.sun.star.document import XDocumentEventListener
from com.sun.star.uno import Exception as UnoError
from com.sun.star.util import XModifyListener

from .cells import unnoticed
from .services import later

LAST_ROW = "hs_last_row"  # on a sheet, the name of the cell that holds its last row to print


class PrintAreas(unohelper.Base, XDocumentEventListener, XModifyListener):
    def __init__(self, context: Any) -> None:
        self._context = context
        self._waiting: list[Any] = []
        events = context.getValueByName("/singletons/com.sun.star.frame.theGlobalEventBroadcaster")
        events.addDocumentEventListener(self)

    def documentEventOccured(self, event: Any) -> None:
        """A document is opened, or is about to be printed or exported."""
        if event.EventName not in ("OnLoadFinished", "OnPrint", "OnCopyTo"):
            return
        if _growing_sheets(event.Source):
            if event.EventName == "OnLoadFinished":
                event.Source.addModifyListener(self)
            _fit(event.Source)

    def modified(self, event: Any) -> None:
        if event.Source not in self._waiting:
            self._waiting.append(event.Source)
            later(self._context, self._fit_next)

    def _fit_next(self) -> None:
        with suppress(UnoError):  # it has been closed since
            _fit(self._waiting[0])
        del self._waiting[0]

    def disposing(self, event: Any) -> None:
        pass


def _growing_sheets(document: Any) -> list[Any]:
    sheets = getattr(document, "Sheets", ())
    return [sheet for sheet in sheets if sheet.IsVisible and sheet.NamedRanges.hasByName(LAST_ROW)]


def _fit(document: Any) -> None:
    for sheet in _growing_sheets(document):
        cursor = sheet.createCursor()
        cursor.gotoEndOfUsedArea(False)
        area = cursor.RangeAddress
        area.StartRow = area.StartColumn = 0
        cell = sheet.NamedRanges.getByName(LAST_ROW).ReferredCells
        if cell is not None and (last := int(cell.getCellByPosition(0, 0).Value)) > 0:
            area.EndRow = last - 1
        if sheet.PrintAreas != (area,):
            with unnoticed(document):
                sheet.setPrintAreas((area,))
