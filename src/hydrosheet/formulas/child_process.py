"""Computing a workbook in a process of its own, which can crash or hang without harm to ours."""

import os
import pickle
import subprocess
import sys
import threading
import time
from contextlib import suppress

from hydrosheet.core.errors import FileError, HydroError
from hydrosheet.core.memory import seldom_collecting
from hydrosheet.files import limits
from hydrosheet.files.xlsx.book import Book
from hydrosheet.formulas.computed import Computed

# -P keeps the current folder, which may be anyone's, off the module path.
_COMMAND = [sys.executable, "-P", "-m", __name__]


@seldom_collecting()
def compute_apart(book: Book, fallback: Computed | None = None) -> Computed:
    """`embedded.compute`, within the time limit."""
    request = pickle.dumps((book, fallback))
    try:
        done = subprocess.run(
            [*_COMMAND, str(os.getpid())],
            input=request,
            capture_output=True,
            timeout=limits.MOST_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise FileError(
            f"{book.label} was not computed within the limit of {limits.MOST_SECONDS:g} seconds"
        ) from None
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip()
        if "memory" in said.lower():
            raise FileError(f"there is not enough memory to compute {book.label}")
        cause = said.splitlines()[-1][:200] if said else f"exit status {done.returncode}"
        raise FileError(
            f"the embedded engine stopped while computing {book.label} ({cause}): please report "
            "it. hydrosheet recalc --engine libreoffice may do better"
        )
    answer = pickle.loads(done.stdout)
    if isinstance(answer, str):
        raise FileError(answer)
    return answer


def end_with(parent: int) -> None:
    """A parent that is killed outright cannot end this process, so have it end itself."""
    threading.Thread(target=_watch, args=(parent,), daemon=True).start()


def _watch(parent: int) -> None:
    if sys.platform == "win32":
        import _winapi

        with suppress(OSError):
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent)
            _winapi.WaitForSingleObject(handle, _winapi.INFINITE)
            os._exit(1)
    else:
        while os.getppid() == parent:
            time.sleep(0.1)
        os._exit(1)


@seldom_collecting()
def _serve() -> None:
    from hydrosheet.formulas.recalculation import compute

    end_with(int(sys.argv[1]))
    sys.setrecursionlimit(4000)  # a LAMBDA that calls itself takes a dozen frames each time
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    book, fallback = pickle.load(sys.stdin.buffer)
    answer: Computed | str
    try:
        answer = compute(book, fallback=fallback)
    except HydroError as error:
        answer = str(error)
    answers.write(pickle.dumps(answer))
    answers.flush()
    os._exit(0)  # freeing a large workbook, object by object, would take a while


if __name__ == "__main__":
    _serve()
