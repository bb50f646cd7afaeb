"""The extension's two UNO services: the functions, and the commands that LibreOffice sends."""

from __future__ import annotations

from collections.abc import Callable
from itertools import chain
from pathlib import Path
from typing import Any

import uno
import unohelper
from com.sun.star.task import XJob, XJobExecutor

from . import COMMANDS, INTERFACE, SERVICE, batch, menu
from .client import Client
from .print_areas import PrintAreas
from .services import create, offer
from .settings import NAMES, SETTINGS
from .text_results import Rebinder, Twins
from .xlsx_filter import wrap_stock_filter

client = Client(SETTINGS["command"], SETTINGS["environment"])


class Functions(unohelper.Base, uno.getClass(INTERFACE)):  # type: ignore[misc]
    """It gets one method for each declared function. A headless run replaces `call`."""

    call: Callable[..., Any] = client.call
    rebinder: Rebinder | None = None  # there once the twins are

    def __init__(self, context: Any) -> None:
        pass

    def compute(self, name: str, args: tuple[Any, ...]) -> Any:
        """The way in from Basic, which the worker knows by the list."""
        return Functions.call(name, list(args))[0]

    def explain(self, document: Any) -> str:
        """What the menu would show, for macros and scripts."""
        return menu.explain_selection(document, Functions)


def _method(name: str) -> Callable[..., Any]:
    def method(_: Functions, *args: Any) -> Any:
        rows = Functions.call(name, args)[0]
        if str in map(type, chain.from_iterable(rows)) and Functions.rebinder:
            Functions.rebinder.note(name, single=len(rows) == len(rows[0]) == 1)
        return rows

    return method


for _name in NAMES:
    setattr(Functions, _name, _method(_name))


class Commands(unohelper.Base, XJob, XJobExecutor):
    def __init__(self, context: Any) -> None:
        self._context = context

    def execute(self, args: Any) -> None:
        """LibreOffice is starting."""
        if Functions.rebinder is None:
            Twins(self._context)
            Functions.rebinder = Rebinder(self._context)
            wrap_stock_filter(self._context, Functions.rebinder.settle)
            PrintAreas(self._context)

    def trigger(self, command: str) -> None:
        """A menu item or the command line asks for "service:COMMANDS?command"."""
        if "batch" in SETTINGS:  # never so in an installed extension
            batch.run(self._context, command, Path(SETTINGS["batch"]), Functions)
            return
        document = create(self._context, "frame.Desktop").CurrentComponent
        if command == "explain":
            menu.show(document, menu.explain_selection(document, Functions))
        elif command == "restart":
            client.restart()
            document.calculateAll()


def start_remotely(context: Any) -> None:
    """Provide the services from this process, to the LibreOffice whose context this is."""
    for implementation in (SERVICE, COMMANDS):
        context.ServiceManager.remove(implementation)
    offer(context, SERVICE, Functions)
    offer(context, COMMANDS, lambda _: Commands(context))
    Commands(context).execute(())


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Functions, SERVICE, (SERVICE,))
g_ImplementationHelper.addImplementation(Commands, COMMANDS, (COMMANDS,))
