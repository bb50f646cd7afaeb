"""The built .xlam: its VBA under both checkers, its XML against the specifications."""

import inspect
import io
import posixpath
import re
import subprocess
import sys
import zipfile
from typing import Annotated

import openpyxl
import pytest
from lxml import etree
from oletools.olevba import VBA_Parser
from pyopenvba import ExcelFile
from pyopenvba.interpreter import Interpreter, parse_module
from pyvbaanalysis import (
    DEFAULT_COMPILER_CONSTANTS,
    ConditionalCompilationEnvironment,
    analyze_workbook,
)
from pyvbaanalysis.lexer.keyword_table import RESERVED_IDENTIFIERS
from support.books import replaced
from support.fake_excel import PYTHON, FakeExcel, built_addin, built_modules, modules_of, runnable

from hydrosheet.cells.catalogue import functions
from hydrosheet.core.declaration import Declaration
from hydrosheet.core.errors import FileError
from hydrosheet.core.kinds import Result, Text
from hydrosheet.core.shipped import shipped
from hydrosheet.hosts.excel.addin import build_addin
from hydrosheet.hosts.excel.launch import launch_of
from hydrosheet.hosts.excel.vba_text import RESERVED, in_ascii, literal
from hydrosheet.hosts.excel.wrappers import functions_module

MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
X14 = "{http://schemas.microsoft.com/office/spreadsheetml/2009/9/main}"


def parts_of(addin):
    with zipfile.ZipFile(io.BytesIO(addin)) as package:
        return {name: package.read(name) for name in package.namelist()}


def complaints(addin, folder, win64=True):
    """What either checker has to say, and breaches of VBA's limits."""
    path = folder / "checked.xlam"
    path.write_bytes(addin)
    constants = {**DEFAULT_COMPILER_CONSTANTS, "Win64": win64}
    found = analyze_workbook(
        path,
        conditional_compilation=ConditionalCompilationEnvironment(compiler_constants=constants),
    )
    said = [f"{module}: {d.message}" for module, each in found.items() for d in each]
    for name, source in modules_of(addin).items():
        parse_module(f"#Const Win64 = {win64}\r\n" + runnable(source), name=name)
        said += [f"{name}: not ASCII"] * (not source.isascii())
        said += [f"{name}: bare line feed"] * bool(re.search(r"(?<!\r)\n", source))
        said += [f"{name}: long line"] * (max(map(len, source.split("\r\n"))) > 1023)
        said += [f"{name}: many continuations"] * bool(re.search(r"( _\r\n.*){25}", source))
    return said


def awkward(name, arguments, summary="Plain.", help_text="Plain"):
    def body():
        pass

    body.__name__, body.__doc__ = name, summary
    body.__annotations__["return"] = Annotated[float, Result()]
    kind, hint = inspect.Parameter.POSITIONAL_OR_KEYWORD, Annotated[str, Text(help_text)]
    body.__signature__ = inspect.Signature(
        [inspect.Parameter(argument, kind, annotation=hint) for argument in arguments]
    )
    return Declaration(body, 'Égouts & <"eau">', "", "", (), False, False)


def test_the_committed_wrappers_are_those_of_the_declarations():
    committed = (shipped("vba") / "HsFunctions.bas").read_text(encoding="ascii")
    fresh = functions_module(list(functions().values()))
    assert committed == fresh, "run: python -m hydrosheet.hosts.excel.wrappers"


@pytest.mark.parametrize("win64", [True, False])
def test_both_checkers_pass(tmp_path, win64):
    assert complaints(built_addin(), tmp_path, win64) == []


def test_the_checkers_would_notice_a_reserved_name(tmp_path, monkeypatch):
    monkeypatch.setattr("hydrosheet.hosts.excel.vba_text.RESERVED", set())
    addin = build_addin(launch_of(PYTHON), [awkward("odd_one", ["scale"])])
    assert any("scale" in complaint for complaint in complaints(addin, tmp_path))


def test_our_list_of_reserved_words_covers_the_checkers():
    assert {word for word in RESERVED_IDENTIFIERS if not word.startswith("vb_")} <= RESERVED


def test_any_argument_name_and_help_text_builds(tmp_path):
    names = ["type", "scale", "C", "c", "odd_one", "colebrook_f", "hscall", "débit", "ν", "_x1"]
    wordy = 'Débit "≤" 5 m³/s & <b>, 5 ‰ 水. ' * 20
    declared = [
        awkward("odd_one", names, wordy, wordy),
        awkward("many_long", [f"a_rather_long_argument_name_{at}" for at in range(30)]),
        awkward("takes_none", []),
    ]
    folder = "C:" + "\\Пользователь" * 15
    addin = build_addin(launch_of(folder + "\\python.exe"), declared)
    assert complaints(addin, tmp_path) == []
    source = modules_of(addin)["HsFunctions"]
    for procedure in parse_module(runnable(source)).procedures:
        assert sum(len(parameter.name) + 1 for parameter in procedure.params) <= 254
    description = re.search(r'ODD_ONE.VB_Description = "(.*)"', source)[1].replace('""', '"')
    assert description.startswith('Debit "<=" 5 m3/s & <b>, 5 per mille ?.')
    assert len(description) == 255
    workbook = etree.fromstring(parts_of(addin)["xl/workbook.xml"])
    first = next(workbook.iter(f"{X14}argumentDescription")).text
    assert (first[:30], len(first)) == (wordy[:30], 255)
    excel = FakeExcel(modules=modules_of(addin))
    excel.dll.folder = folder
    excel.call("ODD_ONE", *names)
    assert excel.dll.requests[-1][1] == ("ODD_ONE", *names)


def test_no_summary_loses_a_letter_to_ascii():
    for function in functions().values():
        assert in_ascii(function.summary).count("?") == function.summary.count("?"), function.name


@pytest.mark.parametrize("text", ["", 'a "b" ' * 60, "Zoé\\Łódź\\水💧", "line\nbreak"])
def test_a_literal_reads_back_as_its_text(text):
    vba = Interpreter()
    vba.add_module(f"Function F()\nF = {literal(text)}\nEnd Function")
    assert vba.run("F").encode("utf-16", "surrogatepass") == text.encode("utf-16")


def test_no_function_has_the_name_of_anything_else_in_the_project():
    others = "".join(source for name, source in built_modules().items() if name != "HsFunctions")
    words = set(re.findall(r"\w+", re.sub(r'".*"|\'.*', "", others).upper()))
    assert not set(functions()) & (words | {word.upper() for word in RESERVED})


def test_no_formula_can_reach_a_dll():
    """Excel lets a formula call any function of a standard module, but none of a class."""
    for source in built_modules().values():
        assert "Declare " not in source or "Attribute VB_Base" in source


def test_only_our_functions_show_in_the_function_wizard():
    for name, source in built_modules().items():
        if name != "HsFunctions" and "Attribute VB_Base" not in source:
            assert "Option Private Module" in source
    public = re.findall(r"Public Function (\w+)", built_modules()["HsFunctions"])
    assert public == list(functions())


def test_olevba_and_pyopenvba_read_the_same_project(tmp_path):
    parser = VBA_Parser("hydrosheet.xlam", data=built_addin())
    read = {stream.rpartition("/")[2]: code for _, stream, _, code in parser.extract_macros()}
    assert read == built_modules()
    path = tmp_path / "hydrosheet.xlam"
    path.write_bytes(built_addin())
    with ExcelFile(path) as addin:
        assert addin.validate() == []
        assert "Office" in [reference.name for reference in addin.references()]  # IRibbonControl


def test_the_package_is_whole():
    """ECMA-376 Part 2: each part has a content type, and each relationship a target."""
    parts = parts_of(built_addin())
    types = etree.fromstring(parts.pop("[Content_Types].xml"))
    by_name = {each.get("PartName"): each.get("ContentType") for each in types}
    extensions = {each.get("Extension") for each in types}
    assert by_name["/xl/workbook.xml"] == "application/vnd.ms-excel.addin.macroEnabled.main+xml"
    reached = set()
    for name, data in parts.items():
        assert f"/{name}" in by_name or name.rpartition(".")[2] in extensions
        root = None if name.endswith(".bin") else etree.fromstring(data)
        if name.endswith(".rels"):
            assert len({each.get("Id") for each in root}) == len(root)
            folder = name.partition("_rels")[0]
            reached |= {posixpath.join(folder, each.get("Target")) for each in root}
    assert reached == {name for name in parts if not name.endswith(".rels")}


def test_help_and_categories_are_stored_as_excel_stores_them():
    """The order of CT_Workbook in ECMA-376, and the limits of [MS-OFFMACRO2] 2.2.5."""
    workbook = etree.fromstring(parts_of(built_addin())["xl/workbook.xml"])
    order = ["fileVersion", "workbookPr", "bookViews", "sheets", "functionGroups", "calcPr"]
    assert [child.tag for child in workbook] == [MAIN + name for name in [*order, "extLst"]]
    groups = workbook.find(f"{MAIN}functionGroups")
    first = int(groups.get("builtInGroupCount")) + 1
    source = built_modules()["HsFunctions"]
    entries = {each.get("name"): each[0] for each in workbook.iter(f"{X14}definedName")}
    for name, function in functions().items():
        number = int(re.search(rf' {name}\.VB_ProcData\.VB_Invoke_Func = " \\n(\d+)"', source)[1])
        assert f"hydrosheet: {function.topic}".startswith(groups[number - first].get("name"))
        assert f'Attribute {name}.VB_Description = "{in_ascii(function.summary)[:3]}' in source
        if function.arguments:
            lines = entries[name]
            assert int(lines.get("count")) == len(lines) == len(function.arguments) <= 60
            for at, (line, argument) in enumerate(zip(lines, function.arguments, strict=True)):
                assert line.get("index") == str(at)
                assert argument.help[:200] in line.text
                assert len(line.text) <= 255


def test_the_ribbon_names_only_callbacks_that_exist():
    ribbon = etree.fromstring(parts_of(built_addin())["customUI/customUI14.xml"])
    assert ribbon.tag == "{http://schemas.microsoft.com/office/2009/07/customui}customUI"
    procedures = parse_module(runnable(built_modules()["HsRibbon"])).procedures
    callbacks = {
        p.name: len(p.params)
        for p in procedures
        if p.scope == "public" and p.kind == "sub" and p.params[0].declared == "IRibbonControl"
    }
    named = {
        value: 1 if key == "onAction" else 2
        for element in ribbon.iter()
        for key, value in element.items()
        if key.startswith(("on", "get"))
    }
    assert named | {"HsNewFromTemplate": 1} == callbacks  # that one is in the menu of templates
    ids = ribbon.xpath("//@id")
    assert len(set(ids)) == len(ids)


@pytest.mark.parametrize("python", [r"C:\$(x)\python.exe", 'C:\\"\\p.exe'])
def test_a_path_that_the_dll_would_change_is_refused(python):
    with pytest.raises(FileError, match="another folder"):
        launch_of(python)


def run(*args, folder):
    command = [sys.executable, "-m", "hydrosheet", "build-addin", *args]
    return subprocess.run(command, capture_output=True, text=True, cwd=folder)


def test_the_command_builds_the_same_bytes_in_another_process(tmp_path):
    ran = run("-o", "mon été.xlam", "--python", PYTHON, folder=tmp_path)
    assert ran.returncode == 0, ran.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["mon été.xlam"]
    assert (tmp_path / "mon été.xlam").read_bytes() == built_addin()


@pytest.mark.parametrize(
    ("args", "reason"),
    [
        (["-o", "a.xlsx"], "must end in .xlam"),
        (["-o", "none/a.xlam"], "does not exist"),
        (["--python", "python3"], "full Windows path"),
    ],
)
def test_the_command_refuses_clearly(tmp_path, args, reason):
    ran = run(*args, folder=tmp_path)
    assert (ran.returncode, list(tmp_path.iterdir())) == (2, [])
    assert reason in ran.stderr


def test_the_hidden_sheet_has_a_tip_for_every_argument():
    """As Excel-DNA's WorkbookIntelliSenseProvider reads it."""
    as_workbook = replaced(built_addin(), "[Content_Types].xml", "excel.addin", "excel.sheet")
    sheet = openpyxl.load_workbook(io.BytesIO(as_workbook))["_IntelliSense_"]
    first, *rows = sheet.iter_rows(values_only=True)
    assert (sheet.sheet_state, first[0]) == ("hidden", "FunctionInfo")
    for (name, about, _link, *pairs), function in zip(rows, functions().values(), strict=True):
        assert f"{name}({', '.join(filter(None, pairs[::2]))})" == function.signature
        assert about == function.summary
        assert list(filter(None, pairs[1::2])) == [a.help for a in function.arguments]
