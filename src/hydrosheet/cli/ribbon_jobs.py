"""The ribbon's long jobs. Each runs in a process of its own, which Excel's Python watches.

The process is `python -m hydrosheet.cli.ribbon_jobs KIND WORKBOOK OUTPUT`. It reports through files
beside its output, and so a job that is stopped leaves nothing in the user's folders.
"""

import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from hydrosheet.core.errors import FileError, HydroError
from hydrosheet.files.output import write_bytes
from hydrosheet.hosts.processes import end_with_children, start

Progress = Callable[[str], None]

_DAY = 86_400  # seconds
_PROGRESS, _SUMMARY, _FAILURE = "progress.log", "summary.log", "failure.log"


def verify(copy: Path, report: Path, progress: Progress) -> str:
    from hydrosheet import audit

    progress("verifying")
    # The report is of the open workbook, and not of this copy of it.
    result = replace(audit.verify(copy), file=copy.name, checksum="")
    audit.write_report([result], report)
    return result.summary()


def mark(copy: Path, target: Path, progress: Progress) -> str:
    from hydrosheet.rewrite import marking

    progress("verifying and marking")
    return marking.mark(copy, target).summary()


def convert(copy: Path, target: Path, progress: Progress) -> str:
    from hydrosheet import audit

    done = audit.convert(copy, target, progress=progress)
    paragraphs = [done.summary(), *done.notes]
    if done.faults_left:
        paragraphs.append("Faults are never rewritten from here: Verify explains them.")
    return "\n\n".join(paragraphs)


def share(copy: Path, target: Path, progress: Progress) -> str:
    from hydrosheet.rewrite import sharing

    done = sharing.share(copy, target, progress)
    return "\n\n".join([done.summary(), *done.notes])


JOBS = {job.__name__: job for job in (verify, mark, convert, share)}


class Job:
    """A running job. It takes over `copy`, and deletes it when it ends."""

    def __init__(self, kind: str, copy: Path, target: Path, may_replace: bool) -> None:
        self.target, self._may_replace, self._began = target, may_replace, time.monotonic()
        _remove_abandoned(copy.parent)
        self._folder = Path(tempfile.mkdtemp(dir=copy.parent))
        (self._folder / "input").mkdir()
        self._copy = copy.rename(self._folder / "input" / copy.name)
        self._output = self._folder / target.name
        command: list[str | Path] = [
            sys.executable,
            "-B",
            "-P",
            "-m",
            __name__,
            kind,
            self._copy,
            self._output,
        ]
        with (self._folder / _FAILURE).open("wb") as failure:
            self._process = start(command, failure)

    def progress(self) -> str:
        """What it is doing, or "" if it has ended."""
        if self._process.poll() is not None:
            return ""
        stages = self._read(_PROGRESS).splitlines() or ["starting"]
        return f"{stages[-1]} ({time.monotonic() - self._began:.0f} s)"

    def finish(self) -> str:
        """Wait for it, put its file in place, and give its summary."""
        try:
            if self._process.wait() != 0:
                raise FileError(self._why_it_failed())
            if not self._may_replace:
                refuse_existing(self.target)
            write_bytes(self.target, self._output.read_bytes())
            return self._read(_SUMMARY)
        finally:
            self.cancel()

    def cancel(self) -> None:
        end_with_children(self._process)
        shutil.rmtree(self._folder, ignore_errors=True)

    def _why_it_failed(self) -> str:
        if refusal := self._read(_SUMMARY):
            return refusal.replace(str(self._copy), self._copy.name)
        said = self._read(_FAILURE).strip().splitlines()
        cause = said[-1] if said else f"exit status {self._process.returncode}"
        return f"the job stopped, please report it: {cause}"

    def _read(self, name: str) -> str:
        try:
            return (self._folder / name).read_text(encoding="utf-8", errors="replace")
        except FileNotFoundError:
            return ""


def _remove_abandoned(parent: Path) -> None:
    """A job that ended with Excel leaves its folder. A recent one may be another Excel's."""
    for folder in parent.iterdir():
        if time.time() - folder.stat().st_mtime > _DAY:
            shutil.rmtree(folder, ignore_errors=True)


def refuse_existing(target: Path) -> None:
    """Excel's Save As dialog does not ask before a file is overwritten."""
    if target.exists():
        raise FileError(f"{target} exists already, and is left as it is: choose another name")


def _work(kind: str, copy: Path, output: Path) -> int:
    with output.with_name(_PROGRESS).open("w", encoding="utf-8") as log:
        try:
            said = JOBS[kind](copy, output, lambda stage: print(stage, file=log, flush=True))
            status = 0
        except (HydroError, OSError) as error:
            said, status = str(error), 2
    output.with_name(_SUMMARY).write_text(said, encoding="utf-8")
    return status


if __name__ == "__main__":
    sys.exit(_work(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])))
