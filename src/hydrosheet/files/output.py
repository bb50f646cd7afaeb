"""Writing a file so that it appears whole or not at all."""

import os
import secrets
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from hydrosheet.core.errors import FileError


@contextmanager
def whole_or_nothing(target: Path, inputs: Iterable[Path] = ()) -> Iterator[Path]:
    """Give a temporary path, which becomes `target` if the block ends well.

    A target that is one of `inputs`, or is read-only, is refused.
    """
    check_target(target, inputs)
    with _beside(target) as draft, _writing(target):
        yield draft
        os.replace(draft, target)


def write_together(files: Mapping[Path, bytes], inputs: Sequence[Path] = ()) -> None:
    """Write several files so that all of them appear, or else the old ones all stay."""
    for target in files:
        check_target(target, inputs)
    with ExitStack() as spares, ExitStack() as undo:
        drafts = {target: spares.enter_context(_beside(target)) for target in files}
        for target, draft in drafts.items():
            with _writing(target):
                draft.write_bytes(files[target])
        olds = {target: _spare_name(target) for target in files if target.exists()}
        for target, draft in drafts.items():
            undo.callback(_put_back, olds.get(target), target)
            with _writing(target):
                if target in olds:
                    os.replace(target, olds[target])
                os.replace(draft, target)
        undo.pop_all()
        for old in olds.values():
            with suppress(OSError):
                old.unlink()


def _spare_name(target: Path) -> Path:
    return target.with_name(f".{secrets.token_hex(4)}.part{target.suffix}")


def _put_back(old: Path | None, target: Path) -> None:
    with suppress(OSError):
        if old is None:
            target.unlink()
        else:
            os.replace(old, target)


@contextmanager
def _beside(target: Path) -> Iterator[Path]:
    """A spare name in the target's folder. No file is left under it."""
    spare = _spare_name(target)
    try:
        yield spare
    finally:
        with suppress(OSError):
            spare.unlink()


@contextmanager
def _writing(target: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        held = isinstance(error, PermissionError) and target.exists()
        hint = "; is it open in another program?" if held else ""
        raise FileError(f"cannot write {target}: {error.strerror or error}{hint}") from error


def check_target(target: Path, inputs: Iterable[Path] = ()) -> None:
    """Refuse a target that cannot or must not be written; worth doing before long work."""
    if not target.parent.is_dir():
        raise FileError(f"cannot write {target}: the folder {target.parent} does not exist")
    if not target.exists():
        return
    if any(source.exists() and target.samefile(source) for source in inputs):
        raise FileError(f"{target} is an input, and is never overwritten: choose another name")
    if not target.is_file():
        raise FileError(f"cannot write {target}: it is not an ordinary file")
    if not target.stat().st_mode & 0o222:
        raise FileError(f"cannot write {target}: it is read-only")


def write_bytes(target: Path, data: bytes, inputs: Iterable[Path] = ()) -> None:
    with whole_or_nothing(target, inputs) as draft:
        draft.write_bytes(data)
