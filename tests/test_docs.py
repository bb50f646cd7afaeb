"""The manual's examples run, its links lead somewhere, and its generated pages are current."""

import doctest
import importlib
import re
import shlex
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest
import typer
import xlsxwriter
from support.start import tank
from support.workbooks import calculate

from hydrosheet.cells.catalogue import functions
from hydrosheet.cli import app
from hydrosheet.cli.reference import pages
from hydrosheet.hosts.embedded import compute
from hydrosheet.templates.catalogue import DESIGN, templates

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(page, language):
    found = re.findall(rf"^ *```{language}\n(.*?)^ *```", text_of(page), re.M | re.S)
    return [textwrap.dedent(block) for block in found]


def pages_with(language):
    return [
        pytest.param(
            page,
            id=page.stem,
            marks=[pytest.mark.libreoffice] * ("libreoffice" in "".join(found)),
        )
        for page in PAGES
        if (found := blocks(page, language))
    ]


@pytest.mark.parametrize("page", pages_with("pycon"))
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    source = "\n".join(blocks(page, "pycon"))
    examples = doctest.DocTestParser().get_doctest(source, {}, page.name, str(page), 0)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    outcome = doctest.DocTestRunner(optionflags=flags).run(examples)
    assert outcome.attempted
    assert not outcome.failed


@pytest.mark.parametrize("page", pages_with("console"))
def test_commands_print_what_is_shown(page, tmp_path):
    for session in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.M)[1:]:
        line, *shown = session.splitlines()
        program, *args = shlex.split(line, comments=True)
        assert program == "hydrosheet"
        done = subprocess.run(
            [sys.executable, "-X", "utf8", "-m", "hydrosheet", *args],
            cwd=tmp_path,
            capture_output=True,
            encoding="utf-8",
        )
        faults_expected = args[0] in ("verify", "convert")
        assert done.returncode in ((0, 1) if faults_expected else (0,)), (line, done.stderr)
        printed = " ".join((done.stdout + done.stderr).split())
        for part in "\n".join(shown).replace("...", "\n").splitlines():
            assert " ".join(part.split()) in printed, line


@pytest.mark.parametrize("page", pages_with("excel"))
def test_formulas_give_what_stands_beside_them(page, tmp_path):
    lines = "".join(blocks(page, "excel")).splitlines()
    shown = dict(re.fullmatch(r"(=.*\)) {2,}(\S.*)", line).groups() for line in lines)
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        book.add_worksheet("S").write_column("A1", list(shown))
    computed = compute(tmp_path / "book.xlsx")
    for row, (formula, words) in enumerate(shown.items(), 1):
        value = computed.value("S", (row, 1))
        if isinstance(value, float):
            number = re.match(r"-?[\d.]+", words)[0]
            assert f"{value:.{len(number.partition('.')[2])}f}" == number, formula
        else:
            assert " ".join(words.split()) in str(value), formula


def test_the_tank_of_the_start_fails_passes_and_stops_as_told():
    # Two tanks, 4 m deep, hold 567 m³ at 9.5 m across and 831 m³ at 11.5 m. 771 m³ are needed.
    verdicts = [calculate(tank(size=size))["overall"] for size in (9.5, 11.5, None)]
    assert verdicts == ["FAIL", "PASS", "INCOMPLETE"]


def test_the_page_of_jobs_names_real_things_and_every_design_sheet():
    named = set(re.findall("`([^`]+)`", text_of(ROOT / "docs" / "jobs.md")))
    commands = {name.split()[1] for name in named if name.startswith("hydrosheet ")}
    assert commands <= set(typer.main.get_command(app).commands)
    assert {name for name in named if name.isupper()} <= set(functions())
    designs = {name for name, template in templates().items() if template.group == DESIGN}
    assert {name for name in named if name.islower() and " " not in name} == designs


def test_links_lead_to_files():
    links = [
        (page, target)
        for page in PAGES
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", text_of(page))
    ]
    assert [link for link in links if not (link[0].parent / link[1]).exists()] == []


def test_the_readme_lists_every_page():
    assert [p.name for p in PAGES[1:] if f"(docs/{p.name})" not in text_of(PAGES[0])] == []


def test_the_function_reference_is_current():
    docs = ROOT / "docs"
    paths = [docs / "functions.md", *docs.glob("functions/*.md")]
    committed = {path.relative_to(docs).as_posix(): text_of(path) for path in paths}
    assert committed == pages(), "run: python tests/regenerate.py"


def modules_with_examples():
    sources = [path for path in (ROOT / "src").rglob("*.py") if ">>> " in text_of(path)]
    names = (".".join(path.relative_to(ROOT / "src").with_suffix("").parts) for path in sources)
    return sorted(name.removesuffix(".__init__") for name in names)


@pytest.mark.parametrize("module", modules_with_examples())
def test_examples_in_docstrings(module):
    assert not doctest.testmod(importlib.import_module(module)).failed
