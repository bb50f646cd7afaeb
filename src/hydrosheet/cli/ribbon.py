"""The work behind the buttons of Excel's ribbon, which vba/HsRibbon.bas calls."""

import re
from collections.abc import Callable
from functools import cache
from importlib.metadata import version
from itertools import groupby
from pathlib import Path
from typing import Any
from xml.sax.saxutils import quoteattr

from hydrosheet.cells.catalogue import functions
from hydrosheet.cells.values import Grid
from hydrosheet.cli.ribbon_jobs import Job, refuse_existing
from hydrosheet.core.errors import FileError, HydroError
from hydrosheet.files.output import check_target, write_bytes
from hydrosheet.hosts.excel.server import exposed
from hydrosheet.hosts.excel.windows import local_folder, ribbon_folder

_CUSTOM_UI = "http://schemas.microsoft.com/office/2009/07/customui"
_WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".xltx", ".xltm")
_KEPT_FORMATS = (".xlsm", ".xltx", ".xltm")
_COPY_WORDS = {"mark": "marked", "convert": "converted", "share": "shared"}
_PAGE = """<!doctype html>
<html lang="en"><meta charset="utf-8"><title>hydrosheet functions</title>
<style>
body {{ font: 15px/1.45 "Segoe UI", sans-serif; max-width: 62em; margin: 2em auto; padding: 0 1em }}
h1 {{ margin-top: 1.6em; border-bottom: 2px solid #1f4e79 }}
h1, h2 {{ color: #1f4e79 }}
table {{ border-collapse: collapse; margin: 1em 0 }}
th, td {{ border: 1px solid #ccd; padding: .2em .6em; text-align: left; vertical-align: top }}
th, pre {{ background: #eef3f8 }}
pre {{ padding: .6em; white-space: pre-wrap }}
</style>
{}</html>
"""

_running: dict[str, Job] = {}  # by its kind; at most one


def button(action: Callable[..., str | tuple[str, str]]) -> Callable[..., Grid]:
    """Answer with a row: why the action failed, or "" and then what it gave.

    An exception that reached VBA would be taken for the death of Python.
    """

    def answer(*request: Any) -> Grid:
        try:
            given = action(*request)
        except (HydroError, OSError) as error:
            return [[str(error), ""]]
        except Exception as error:
            return [[f"internal error, please report it: {error!r}", ""]]
        return [["", given] if isinstance(given, str) else ["", *given]]

    return exposed(answer)


def _kept(name: str, folder: str = "") -> Path:
    """A path among the ribbon's own files, which `uninstall` removes."""
    parent = ribbon_folder(local_folder()) / folder
    parent.mkdir(parents=True, exist_ok=True)
    return parent / re.sub(r'[\\/:*?"<>|#%]', "_", name)  # Excel reads # and % as parts of a URL


@button
def status(opening: str) -> str:
    return f"{opening} hydrosheet {version('hydrosheet')} has {len(functions())} functions."


@button
@cache
def template_menu(callback: str) -> str:
    from hydrosheet.templates.catalogue import templates

    items = []
    for at, (group, members) in enumerate(groupby(templates().values(), lambda t: t.group)):
        items.append(f'<menuSeparator id="hsGroup{at}" title={quoteattr(group)}/>')
        for number, template in enumerate(members):
            label = quoteattr(template.title.replace("&", "&&"))  # one & marks a shortcut key
            items.append(
                f'<button id="hsTemplate{at}_{number}" label={label} '
                f"supertip={quoteattr(template.summary[:1000])} "
                f'tag={quoteattr(template.name)} onAction="{callback}"/>'
            )
    return f'<menu xmlns="{_CUSTOM_UI}">{"".join(items)}</menu>'


@button
def template_file(name: str) -> str:
    from hydrosheet.templates.catalogue import find_template

    template = find_template(name)
    write_bytes(path := _kept(f"{template.name}.xlsx", "templates"), template.contents())
    return str(path)


@button
def reference_page(name: str) -> str:
    """The manual's pages of functions, as one page of HTML."""
    from markdown_it import MarkdownIt

    from hydrosheet.cli.reference import pages

    written = pages()
    text = "\n".join([written.pop("functions.md"), *written.values()])
    text = re.sub(r"(?m)^<!--.*-->$", "", text)
    text = re.sub(r"\]\([^)#\s]*\.md(#\w+)\)", r"](\1)", text)
    text = text.replace("](../functions.md)", "](#)")
    text = re.sub(r"\[([^]]*)\]\([^)\s]*\.md\)", r'"\1" in the manual', text)
    body = MarkdownIt("js-default").render(text)
    body = re.sub(r"<h2>([A-Z0-9_]+)<", lambda m: f'<h2 id="{m[1].lower()}">{m[1]}<', body)
    write_bytes(path := _kept(f"{name}.html"), _PAGE.format(body).encode())
    return str(path)


def _file_name(workbook: str) -> Path:
    """A workbook that was never saved has no extension yet."""
    return Path(workbook if workbook.lower().endswith(_WORKBOOKS) else f"{workbook}.xlsx")


@button
def copy_path(workbook: str) -> str:
    return str(_kept(_file_name(workbook).name, "copies"))


@button
def offered_name(kind: str, workbook: str, folder: str) -> tuple[str, str]:
    return _offer(kind, workbook, folder)


def _offer(kind: str, workbook: str, folder: str) -> tuple[str, str]:
    """The file name and the filter that the Save As dialog offers."""
    name = _file_name(workbook)
    suffix = name.suffix.lower() if name.suffix.lower() in _KEPT_FORMATS else ".xlsx"
    on_disk = Path("" if "://" in folder else folder)
    offered = on_disk / f"{name.stem} {_COPY_WORDS[kind]}{suffix}"
    return str(offered), f"Excel workbook (*{suffix}),*{suffix}"


def _new_job(kind: str, copy: str, target: str) -> Job:
    """On a working copy that `copy_path` named. The report of `verify` is one of our own files."""
    path = _kept(Path(copy).name, "copies")
    try:
        if kind == "verify":
            return Job(kind, path, _kept(f"{path.stem} report.html", "reports"), may_replace=True)
        if "://" in target:
            raise FileError(f"{target} is on the web: choose a folder on this computer")
        refuse_existing(Path(target))
        check_target(Path(target))
        return Job(kind, path, Path(target), may_replace=False)
    except BaseException:
        path.unlink(missing_ok=True)
        raise


@button
def start_job(kind: str, copy: str, target: str) -> str:
    for left_over in _running.values():  # VBA forgets a job when its project is reset
        left_over.cancel()
    _running.clear()
    _running[kind] = _new_job(kind, copy, target)
    return "starting"


@button
def poll_job(kind: str) -> tuple[str, str]:
    """Its progress and "", or once it has ended its summary and its file."""
    if kind not in _running:
        raise FileError("Python stopped, and the job with it. No file was written")
    if progress := _running[kind].progress():
        return progress, ""
    job = _running.pop(kind)
    return job.finish(), str(job.target)


@button
def cancel_job(kind: str) -> str:
    if kind in _running:
        _running.pop(kind).cancel()
    return "Cancelled. No file was written."


# An add-in that the first release installed calls these three, and waits.


@button
def verify(copy: str) -> tuple[str, str]:
    job = _new_job("verify", copy, "")
    return job.finish(), str(job.target)


@button
def converted_name(workbook: str, folder: str) -> tuple[str, str]:
    return _offer("convert", workbook, folder)


@button
def convert(copy: str, target: str) -> str:
    return _new_job("convert", copy, target).finish()
