"""The command line. Each module of `commands` adds its commands to `app`."""

import os
import pkgutil
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module

from hydrosheet.cli import commands
from hydrosheet.cli.app import app, fail
from hydrosheet.core.errors import HydroError

_INTERRUPTED = 130  # the status that Typer gives to Ctrl-C

for _module in pkgutil.iter_modules(commands.__path__):
    import_module(f"{commands.__name__}.{_module.name}")


def _keep_every_letter() -> None:
    """Windows would write a pipe or a file in its code page, which has no √ and no minus sign."""
    chosen = bool(os.environ.get("PYTHONIOENCODING"))
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            if sys.platform == "win32" and not chosen:
                stream.reconfigure(encoding="utf-8")
            stream.reconfigure(errors="backslashreplace")


@contextmanager
def _clearing_up_if_ended() -> Iterator[None]:
    """Being told to end is like Ctrl-C: drafts are deleted, and programs that we started end."""
    numbers = [getattr(signal, n) for n in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, n)]
    may_handle = threading.current_thread() is threading.main_thread()
    fatal = [n for n in numbers if may_handle and signal.getsignal(n) is signal.SIG_DFL]
    for number in fatal:
        signal.signal(number, lambda received, _: sys.exit(128 + received))
    try:
        yield
    finally:
        for number in fatal:
            signal.signal(number, signal.SIG_DFL)


def main() -> None:
    """Exit 0 if all is well, 1 if the file has errors or faults, 2 if we could not do the job."""
    _keep_every_letter()
    try:
        with _clearing_up_if_ended():
            app(prog_name="hydrosheet")
    except SystemExit as stop:
        if stop.code == _INTERRUPTED:
            print("hydrosheet: interrupted; no file was left half written", file=sys.stderr)
        raise
    except KeyboardInterrupt:  # before or after Typer is listening
        sys.exit(_INTERRUPTED)
    except HydroError as error:
        fail(str(error))
    except OSError as error:
        fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except MemoryError:
        fail("there is not enough memory for this file")
    except Exception as error:
        fail(f"internal error, please report it: {error!r}")
