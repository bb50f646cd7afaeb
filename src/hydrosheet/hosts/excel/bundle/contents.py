"""The list of a bundle's files, by which its folder is checked and cleared of an older bundle.

Install.cmd runs this file as a script before anything else, so it needs only Python's own library.
"""

import hashlib
import os
import posixpath
import sys
from contextlib import suppress
from pathlib import Path

UNZIP_AGAIN = (
    "Close Excel, unzip the download again into an empty folder with a short path, and "
    "double-click Install.cmd there. If files vanish again, look in the antivirus quarantine."
)

# Each bundle's list has a name of its own, so unzipping a newer one leaves the older list.
_LISTS = Path("Lib", "bundle")
_CURRENT = _LISTS / "current"


def is_bundle(root: Path) -> bool:
    return (root / _CURRENT).is_file()


def record_contents(root: Path) -> None:
    files = sorted(path for path in root.rglob("*") if path.is_file())
    text = "".join(f"{path.stat().st_size} {path.relative_to(root).as_posix()}\n" for path in files)
    name = f"{hashlib.sha256(text.encode()).hexdigest()[:16]}.txt"
    (root / _LISTS).mkdir(parents=True, exist_ok=True)
    (root / _LISTS / name).write_text(text, encoding="utf-8")
    (root / _CURRENT).write_text(name, encoding="utf-8")


def damage(root: Path) -> str:
    """Which files are missing or are not this bundle's, or "" if the folder is whole."""
    try:
        sizes = _sizes(_current_list(root))
    except (OSError, ValueError):
        return f"the list of files in {root / _LISTS} cannot be read"
    folders = {name.rpartition("/")[0] for name in sizes}
    found = {name: size for folder in folders for name, size in _sizes_in(root, folder).items()}
    wrong = [name for name, size in sizes.items() if found.get(name.lower()) != size]
    if not wrong:
        return ""
    return f"{len(wrong):,} of the files in {root} are missing or changed, such as {wrong[0]}"


def older_lists(root: Path) -> list[Path]:
    return [path for path in (root / _LISTS).glob("*.txt") if path != _current_list(root)]


def remove_older_files(root: Path) -> None:
    """Only what an older bundle brought and this one lacks: never a file of the user's."""
    wanted = {name.lower() for name in _sizes(_current_list(root))}
    for older in older_lists(root):
        for name in _sizes(older):
            path = (root / name).resolve()
            if name.lower() not in wanted and path.is_relative_to(root.resolve()):
                path.unlink(missing_ok=True)
                with suppress(OSError):  # at the first folder that is not empty
                    for folder in path.parents:
                        folder.rmdir()
        older.unlink()


def _current_list(root: Path) -> Path:
    return root / _LISTS / (root / _CURRENT).read_text(encoding="utf-8")


def _sizes(listing: Path) -> dict[str, int]:
    lines = (line.partition(" ") for line in listing.read_text(encoding="utf-8").splitlines())
    return {name: int(size) for size, _, name in lines}


def _sizes_in(root: Path, folder: str) -> dict[str, int]:
    """By their paths in lower case. Windows lists sizes with names, and so opens no file."""
    try:
        with os.scandir(root / folder) as entries:
            return {posixpath.join(folder, e.name).lower(): e.stat().st_size for e in entries}
    except OSError:
        return {}


def prepare(root: Path) -> str:
    """Make the folder fit to install from. Gives why it is not, or ""."""
    if found := damage(root):
        return f"hydrosheet: {found}.\n{UNZIP_AGAIN}"
    try:
        remove_older_files(root)
    except (OSError, ValueError) as error:
        return f"hydrosheet: an older version's files cannot be removed: {error}.\n{UNZIP_AGAIN}"
    return ""


if __name__ == "__main__":
    sys.exit(prepare(Path(sys.prefix)) or 0)
