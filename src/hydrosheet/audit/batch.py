"""Verifying many workbooks at once. One that cannot be read does not stop the rest."""

import os
import signal
from collections.abc import Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from multiprocessing import active_children, get_context
from pathlib import Path

from hydrosheet.audit.findings import Audit
from hydrosheet.audit.verification import Progress, verify
from hydrosheet.core.errors import HydroError
from hydrosheet.formulas.child_process import end_with

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
MOST_WORKERS = 8

_NOT_WORKBOOKS = ("~$", "._")  # Excel's lock files, and what macOS leaves beside a file


def workbooks_in(paths: Iterable[Path]) -> list[Path]:
    """The files named, and the workbooks in and below the folders named.

    A folder with none stays in the list, to be reported as a file that cannot be read is.
    """
    found: list[Path] = []
    for path in paths:
        inside = sorted(path.rglob("*")) if path.is_dir() else ()
        found += list(filter(_is_workbook, inside)) or [path]
    return list(dict.fromkeys(found))


def _is_workbook(path: Path) -> bool:
    named = path.suffix.lower() in SUFFIXES and not path.name.startswith(_NOT_WORKBOOKS)
    return named and not path.is_dir()


def attempt(path: Path, progress: Progress | None = None) -> Audit:
    """The audit of a file, or the reason why there is none."""
    if path.is_dir():
        return Audit(str(path), problem=f"there is no workbook ({', '.join(SUFFIXES)}) in {path}")
    try:
        return verify(path, progress)
    except HydroError as error:
        problem = str(error)
    except MemoryError:
        problem = f"there is not enough memory for {path}"
    except Exception as error:
        problem = f"internal error on {path}, please report it: {error!r}"
    return Audit(str(path), problem=problem)


def verify_all(paths: list[Path], progress: Progress | None = None) -> Iterator[Audit]:
    """Each audit as it is finished. `progress` is told of the work on a single workbook."""
    if len(paths) == 1:
        yield attempt(paths[0], progress)
        return
    lost = []
    for path, audit in _in_processes(paths):
        if audit is None:
            lost.append(path)
        else:
            yield audit
    for path in lost:  # a process that dies takes its neighbours' work with it
        ((_, audit),) = _in_processes([path])
        stopped = f"the check of {path} was stopped; is memory short?"
        yield audit or Audit(str(path), problem=stopped)


def _in_processes(paths: list[Path]) -> Iterator[tuple[Path, Audit | None]]:
    workers = min(len(paths), os.cpu_count() or 1, MOST_WORKERS)
    pool = ProcessPoolExecutor(workers, get_context("spawn"), _start_worker, (os.getpid(),))
    try:
        waiting = {pool.submit(_in_worker, path): path for path in paths}
        for done in as_completed(waiting):
            broken = isinstance(done.exception(), BrokenProcessPool)
            yield waiting[done], None if broken else done.result()
    except SystemExit:  # we were told to end, and the workers were not
        for worker in active_children():
            worker.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends one that waits, with no traceback
    end_with(parent)


def _in_worker(path: Path) -> Audit:
    """On Ctrl-C, stop LibreOffice and remove its files first, and then take no more work."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        return attempt(path)
    except KeyboardInterrupt:
        os._exit(1)
    finally:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
