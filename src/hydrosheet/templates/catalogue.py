"""Every workbook that ships, found by looking in `design` and `examples`."""

import inspect
import pkgutil
from dataclasses import dataclass, replace
from functools import cache
from importlib import import_module
from pathlib import Path

from hydrosheet.core.errors import FileError, InputError
from hydrosheet.core.shipped import shipped
from hydrosheet.core.text import look_up
from hydrosheet.templates import design, examples
from hydrosheet.templates.model import Book

START, DESIGN, EXAMPLES = "Start here", "Design sheets", "Worked examples"
MOST_ROWS = 10_000
# The self-test's definition calls every function, which is too slow for a listing.
_SELF_TEST = "Self-test", "Shows whether every function works in your own Excel or LibreOffice."
_LEGACY = "Legacy sample", "A hand-typed workbook with mistakes, to try verify and convert on."


@dataclass(frozen=True)
class Template:
    """`module` has the definition, as `workbook()`, unless the file is made some other way."""

    name: str
    group: str
    folder: str
    module: str
    described: tuple[str, str] | None = None  # title and summary, where a listing has no book

    @property
    def path(self) -> Path:
        return shipped("workbooks") / self.folder / f"{self.name}.xlsx"

    @property
    def title(self) -> str:
        return self.described[0] if self.described else self.book().title

    @property
    def summary(self) -> str:
        return self.described[1] if self.described else self.book().summary

    @property
    def resizable(self) -> bool:
        """Whether its tables can be made with another number of rows."""
        return bool(self.module) and bool(
            inspect.signature(import_module(self.module).workbook).parameters
        )

    @property
    def usual_rows(self) -> int:
        """Of a template that is `resizable`."""
        (rows,) = inspect.signature(import_module(self.module).workbook).parameters.values()
        return int(rows.default)

    def book(self, rows: int | None = None) -> Book:
        if rows is not None and not self.resizable:
            raise InputError(f"{self.name} has no table whose number of rows can be chosen")
        if rows is not None and not 1 <= rows <= MOST_ROWS:
            raise InputError(f"rows must be from 1 to {MOST_ROWS:,}, not {rows:,}")
        define = import_module(self.module).workbook
        book: Book = define() if rows is None else define(rows)
        return replace(book, template=self.name) if self.group == DESIGN else book

    def contents(self, rows: int | None = None) -> bytes:
        """The workbook as it ships, or built afresh with room for `rows`."""
        if rows is None:
            try:
                return self.path.read_bytes()
            except OSError as error:
                raise FileError(f"cannot read {self.path}: {error.strerror}") from error
        from hydrosheet.templates.builder import build

        return build(self.book(rows))[0]


@cache
def templates() -> dict[str, Template]:
    """By name, in the order in which they are offered."""
    found = [
        Template("tour", START, "", "hydrosheet.templates.tour"),
        Template("self-test", START, "", "hydrosheet.templates.self_test", _SELF_TEST),
        Template("legacy-sample", START, "", "", _LEGACY),
    ]
    for package, group, suffix in ((design, DESIGN, ""), (examples, EXAMPLES, "-examples")):
        folder = package.__name__.rpartition(".")[2]
        found += [
            Template(name.replace("_", "-") + suffix, group, folder, f"{package.__name__}.{name}")
            for _, name, _ in pkgutil.iter_modules(package.__path__)
            if not name.startswith("_")
        ]
    return {template.name: template for template in found}


def defined() -> dict[str, Template]:
    """The templates that the builder makes."""
    return {name: template for name, template in templates().items() if template.module}


def find_template(name: str) -> Template:
    """By its name, in any case, or by the id of an example that it holds."""
    for template in templates().values():
        if template.group == EXAMPLES and name[-2:].isdigit():
            ids = (sheet.name.split()[0] for sheet in template.book().sheets)
            if name.strip().upper() in ids:
                return template
    return look_up("template", name.removesuffix(".xlsx"), templates())
