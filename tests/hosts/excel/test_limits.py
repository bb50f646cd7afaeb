"""Excel's limits, for whatever is declared and whatever is in the catalogue of templates."""

import re
import zipfile

import pytest
from lxml import etree
from pyopenvba.formula._calc.catalog import EXCEL_FUNCTIONS
from pyopenvba.interpreter import parse_module
from support.fake_excel import built_modules, runnable

from hydrosheet.cells.catalogue import functions
from hydrosheet.hosts.excel.vba_text import RESERVED
from hydrosheet.hosts.excel.wrappers import category
from hydrosheet.templates.catalogue import templates

# Excel computes these whenever it opens a file, and with them all that depends on them.
VOLATILE = re.compile(r"\b(NOW|TODAY|RAND|RANDBETWEEN|OFFSET|INDIRECT|CELL|INFO)\(")
# Their format codes and decimal marks are those of the user's Windows.
BY_LOCALE = re.compile(r"\b(TEXT|DATEVALUE|TIMEVALUE)\(")
FORMULA_TAGS = [f"{{*}}{tag}" for tag in ("f", "formula", "formula1", "formula2", "definedName")]
TEXT = re.compile(r'"(?:[^"]|"")*"')

every_template = pytest.mark.parametrize("name", templates())


def is_an_address(name):
    """In A1 style up to XFD1048576, or in R1C1 style."""
    a1 = re.fullmatch(r"([A-Z]{1,3})(\d+)", name.upper())
    in_grid = a1 and (len(a1[1]), a1[1]) <= (3, "XFD") and int(a1[2]) <= 2**20
    return bool(in_grid or re.fullmatch(r"(R\d*)?(C\d*)?", name.upper()))


def test_an_address_is_told_from_a_name():
    names = ["LP3", "XFD1", "R2C", "C", "LP3_QUANTILE", "XFE1"]
    assert [is_an_address(name) for name in names] == [True] * 4 + [False] * 2


def test_every_name_is_one_that_excel_and_vba_take():
    for name, function in functions().items():
        assert re.fullmatch(r"[A-Z][A-Z0-9_]{0,254}", name)
        assert not is_an_address(name)
        assert name not in EXCEL_FUNCTIONS, f"Excel would call its own {name}"
        assert name.lower() not in RESERVED
        assert len(function.arguments) <= 60, name


def test_each_topic_has_a_category_of_its_own_that_fits():
    by_topic = {function.topic: category(function) for function in functions().values()}
    assert len(set(by_topic.values())) == len(by_topic) <= 255 - 32
    assert all(len("hydrosheet: ") < len(name) <= 32 for name in by_topic.values())


def test_no_procedure_or_module_is_too_large_for_vba():
    """A procedure may compile to 64 kB, and a module hold 65,534 lines; both with room to spare."""
    for name, source in built_modules().items():
        assert source.count("\n") < 30_000, name
        bodies = re.findall(r"(?ms)^(?:Public|Private) (?:Function|Sub) .*?^End ", source)
        assert len(bodies) == len(parse_module(runnable(source)).procedures)
        assert max(map(len, bodies), default=0) < 16_000, name


def parts(name):
    with zipfile.ZipFile(templates()[name].path) as package:
        return {
            part: etree.fromstring(package.read(part))
            for part in package.namelist()
            if re.fullmatch(r"xl/(workbook|worksheets/\w+)\.xml", part)
        }


def deepest_call(formula):
    open_brackets, deepest = [], 0
    for call, bracket in re.findall(r"(\w?)([()])", formula):
        open_brackets = [*open_brackets, bool(call)] if bracket == "(" else open_brackets[:-1]
        deepest = max(deepest, sum(open_brackets))
    return deepest


@every_template
def test_a_templates_formulas_are_within_excels_limits_and_alike_in_every_locale(name):
    trees = parts(name)
    for formula in {e.text for tree in trees.values() for e in tree.iter(*FORMULA_TAGS) if e.text}:
        bare = TEXT.sub('""', formula)
        assert len(formula) <= 8192
        assert all(len(text.replace('""', '"')) <= 255 + 2 for text in TEXT.findall(formula))
        assert deepest_call(bare) <= 64
        assert not BY_LOCALE.search(bare), f"use FIXED: {formula}"
    for rule in (e for tree in trees.values() for e in tree.iter("{*}dataValidation")):
        assert all(len(rule.get(key, "")) <= 255 for key in ("prompt", "error"))
        assert all(len(rule.get(key, "")) <= 32 for key in ("promptTitle", "errorTitle"))
        assert all(len(formula.text) <= 255 + 2 for formula in rule)
    for defined in trees["xl/workbook.xml"].iter("{*}definedName"):
        assert defined.get("name").upper() not in functions(), "it would hide that function"
        assert not is_an_address(defined.get("name"))


@every_template
def test_without_the_addin_a_template_keeps_its_stored_results(name):
    trees = parts(name)
    settings = dict(trees["xl/workbook.xml"].find("{*}calcPr").attrib)
    if name == "self-test":
        assert settings["fullCalcOnLoad"] == "1"
        return
    assert settings == {"calcId": "191029"}
    for formula in (e for tree in trees.values() for e in tree.iter("{*}f", "{*}definedName")):
        assert not VOLATILE.search(TEXT.sub('""', formula.text or ""))
        if formula.tag.endswith("}f"):
            assert formula.get("ca") is None
            assert formula.getparent().find("{*}v") is not None
