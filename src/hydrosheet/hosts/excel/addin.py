"""Building hydrosheet.xlam. The same inputs always give the same bytes."""

import io
import re
import tempfile
import textwrap
import zipfile
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr, unescape

from hydrosheet.cells.catalogue import functions
from hydrosheet.cells.values import Cell
from hydrosheet.core.declaration import Declaration
from hydrosheet.core.shipped import shipped
from hydrosheet.files.xlsx.patch import NewSheet, patch
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.hosts.excel.launch import ARGUMENTS, Launch, xlwings_version
from hydrosheet.hosts.excel.vba_text import literal
from hydrosheet.hosts.excel.wrappers import (
    BUILT_IN_CATEGORIES,
    argument_help,
    categories,
    functions_module,
)

_TIPS_SHEET = "_IntelliSense_"
_RIBBON_PART = "customUI/customUI14.xml"
_RIBBON_TYPE = "http://schemas.microsoft.com/office/2007/relationships/ui/extensibility"
_HELP_EXTENSION = "{8193D73E-4604-4355-AFF4-8A2333D13BE4}"  # [MS-OFFMACRO2] 2.2.2.1.1
_X14 = "http://schemas.microsoft.com/office/spreadsheetml/2009/9/main"
_PROPERTIES = """\
<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<cp:coreProperties xmlns:dc="http://purl.org/dc/elements/1.1/"
 xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties">\
<dc:title>hydrosheet</dc:title><dc:description>{}</dc:description></cp:coreProperties>"""


def build_addin(launch: Launch, declared: Sequence[Declaration] | None = None) -> bytes:
    declared = list(functions().values()) if declared is None else declared
    parts = _parts_of(_with_tips(_blank_addin_with(_modules(launch, declared)), declared))
    workbook = parts["xl/workbook.xml"].decode()
    workbook = workbook.replace(f'name="{_TIPS_SHEET}"', f'name="{_TIPS_SHEET}" state="hidden"')
    workbook = workbook.replace("</sheets>", "</sheets>" + _function_groups(declared))
    # The blank's own extensions are of no use to an add-in.
    workbook = workbook[: workbook.index("<extLst>")] + _argument_help(declared) + "</workbook>"
    ribbon = f'<Relationship Id="rIdRibbon" Type="{_RIBBON_TYPE}" Target="{_RIBBON_PART}"/>'
    end = b"</Relationships>"
    parts["xl/workbook.xml"] = workbook.encode()
    parts["_rels/.rels"] = parts["_rels/.rels"].replace(end, ribbon.encode() + end)
    parts["docProps/core.xml"] = _PROPERTIES.format(escape(built_for(launch))).encode()
    parts[_RIBBON_PART] = _source("ribbon.xml").encode()
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as package:
        for name, data in parts.items():
            package.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def built_for(launch: Launch) -> str:
    return f"hydrosheet {version('hydrosheet')}, xlwings {xlwings_version()}, {launch.python}"


def read_built_for(addin: Path) -> str:
    """What an add-in says that it was built for, or "" if it does not say."""
    try:
        with zipfile.ZipFile(addin) as package:
            properties = package.read("docProps/core.xml").decode(errors="replace")
    except (OSError, KeyError, zipfile.BadZipFile):
        return ""
    found = re.search("<dc:description>(.*)</dc:description>", properties)
    return unescape(found[1]) if found else ""


def _source(name: str) -> str:
    return (shipped("vba") / name).read_text(encoding="ascii")


def _modules(launch: Launch, declared: Sequence[Declaration]) -> dict[str, str]:
    names = textwrap.wrap(" ".join(function.name for function in declared), 80)
    filled = {
        "XLWINGS": xlwings_version(),
        "PYTHON": literal(launch.python),
        "ARGUMENTS": ARGUMENTS,
        "INSTALL": launch.how_to("install"),
        "DOCTOR": launch.how_to("doctor"),
        "DLL_FOLDERS": ", _\n        ".join(map(literal, launch.dll_folders)),
        "NAMES": "\n    ".join(
            ['FunctionNames = " "', *(f'FunctionNames = FunctionNames & "{n} "' for n in names)]
        ),
    }
    files = sorted(path for path in shipped("vba").iterdir() if path.suffix in (".bas", ".cls"))
    modules = {p.name: re.sub(r"{{(\w+)}}", lambda m: filled[m[1]], _source(p.name)) for p in files}
    modules["HsFunctions.bas"] = functions_module(declared)
    return {name: source.replace("\n", "\r\n") for name, source in modules.items()}


def _blank_addin_with(modules: dict[str, str]) -> bytes:
    from pyopenvba import ExcelFile, VBAModuleKind

    with tempfile.TemporaryDirectory() as folder:
        blank, filled = Path(folder, "blank.xlam"), Path(folder, "filled.xlam")
        with ExcelFile.create_new(blank) as addin:
            project = addin.vba_project()
            kinds = {"bas": VBAModuleKind.standard, "cls": VBAModuleKind.other}
            for file_name, source in modules.items():
                name, extension = file_name.split(".")
                if name in project.module_names():
                    addin.set_module(name, source)
                else:
                    project.add_module(name, source, kind=kinds[extension])
            project.delete_module("Module1")
            addin.save(filled)
        return filled.read_bytes()


def _parts_of(addin: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(addin)) as package:
        return {name: package.read(name) for name in package.namelist()}


def _with_tips(addin: bytes, declared: Sequence[Declaration]) -> bytes:
    """The sheet from which Excel-DNA's IntelliSense add-in shows tips while a formula is typed."""
    rows: list[list[Cell]] = [["FunctionInfo", 1.0]]
    for function in declared:
        row: list[Cell] = [function.name, function.summary, None]  # the third is a link to help
        for argument in function.arguments:
            row += [f"[{argument.name}]" if argument.optional else argument.name, argument.help]
        rows.append(row)
    return patch(read_book(addin), new_sheets=[NewSheet(_TIPS_SHEET, rows, bold_rows=())])


def _function_groups(declared: Sequence[Declaration]) -> str:
    groups = "".join(f"<functionGroup name={quoteattr(name)}/>" for name in categories(declared))
    return f'<functionGroups builtInGroupCount="{BUILT_IN_CATEGORIES}">{groups}</functionGroups>'


def _argument_help(declared: Sequence[Declaration]) -> str:
    entries = []
    for function in declared:
        lines = [
            f'<x14:argumentDescription index="{at}">{escape(line)}</x14:argumentDescription>'
            for at, line in enumerate(argument_help(function))
        ]
        if lines:
            entries.append(
                f'<x14:definedName name="{function.name}">'
                f'<x14:argumentDescriptions count="{len(lines)}">{"".join(lines)}'
                "</x14:argumentDescriptions></x14:definedName>"
            )
    return (
        f'<extLst><ext uri="{_HELP_EXTENSION}" xmlns:x14="{_X14}">'
        f"<x14:definedNames>{''.join(entries)}</x14:definedNames></ext></extLst>"
    )
