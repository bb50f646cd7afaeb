"""Every worked example, against figures recomputed apart from our code (worked_examples.toml)."""

import re
import tomllib
from functools import cache
from pathlib import Path

import pytest
from support.workbooks import ENGINES, Results, compute_files

from hydrosheet.core.shipped import shipped
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.recalculation import compute
from hydrosheet.templates import errata
from hydrosheet.templates.builder.layout import lay_out
from hydrosheet.templates.builder.page import Formula
from hydrosheet.templates.builder.writer import write
from hydrosheet.templates.catalogue import EXAMPLES, templates
from hydrosheet.templates.model import Book
from hydrosheet.templates.worked import CHANGED, figures

DATA = Path(__file__).parents[1] / "data"
CORRECT = tomllib.loads((DATA / "worked_examples.toml").read_text(encoding="utf-8"))
TOPICS = {t.name: t.book() for t in templates().values() if t.group == EXAMPLES}
WORKED = {example.id: (name, example) for name, t in TOPICS.items() for example in t.examples}
# Only a side variant, or the replay of a slip, may be missing from a sheet.
OPTIONAL = tomllib.loads((DATA / "worked_examples_left_out.toml").read_text(encoding="utf-8"))


@cache
def layout_of(name):
    return lay_out(TOPICS[name])


@cache
def computed_by(engine):
    paths = [templates()[name].path for name in TOPICS]
    return dict(zip(TOPICS, compute_files(paths, engine), strict=True))


def values_of(figure, results):
    if not figure.table:
        return [results[figure.item.name]]
    return [results[f"{figure.table}.{figure.item.name}[{row + 1}]"] for row in figure.rows]


def correct_values(example, figure):
    correct = CORRECT[example.id][figure.name]
    values = correct if isinstance(correct, list) else [correct]
    return values if figure.nth is None else [values[figure.nth]]


def covered(example):
    """The figures of which the sheet gives every value."""
    counts = {}
    for figure in figures(example):
        given = range(len(figure.rows) or 1) if figure.nth is None else [figure.nth]
        counts.setdefault(figure.name, set()).update(given)
    sizes = {k: len(v) if isinstance(v, list) else 1 for k, v in CORRECT[example.id].items()}
    return {name for name, given in counts.items() if given >= set(range(sizes[name]))}


def test_every_example_has_one_sheet():
    ids = [example.id for topic in TOPICS.values() for example in topic.examples]
    assert sorted(ids) == sorted(CORRECT)
    assert len(ids) == 98


def test_every_example_opens_with_a_problem_of_its_own():
    sheets = {sheet.name: sheet for topic in TOPICS.values() for sheet in topic.sheets}
    problems = {sheets[example.tab].blocks[0].words for _, example in WORKED.values()}
    assert len(problems) == len(WORKED)
    assert all(problem.startswith("Problem: ") for problem in problems)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("id_", WORKED)
def test_an_example_gives_the_recomputed_figures(id_, engine):
    name, example = WORKED[id_]
    results = Results(layout_of(name), computed_by(engine)[name], example.tab)
    assert [error for error in results.computed.errors() if error[0] == example.tab] == []
    for figure in figures(example):
        correct = correct_values(example, figure)
        ours = values_of(figure, results)[: len(correct)]
        if isinstance(correct[0], bool):
            assert [word[:4] for word in ours] == ["PASS" if c else "FAIL" for c in correct]
            continue
        stated = example.tolerances.get(figure.name) or example.tolerances.get("*") or (1e-6, "")
        # A zero, or the last residual of an iteration, is known only to rounding error.
        noise = 1e-12 * (max(map(abs, correct)) or 1) + 1e-12 * (0 in correct)
        assert ours == pytest.approx(correct, rel=stated[0], abs=noise), figure.name


@pytest.mark.parametrize("id_", WORKED)
def test_an_example_leaves_out_only_side_variants(id_):
    example = WORKED[id_][1]
    assert set(CORRECT[id_]) - covered(example) <= set(OPTIONAL.get(id_, ()))


def test_four_fifths_of_all_figures_are_covered():
    given = sum(len(covered(example)) for _, example in WORKED.values())
    assert given >= 0.8 * sum(map(len, CORRECT.values()))


@pytest.mark.parametrize("id_", WORKED)
def test_an_example_explains_itself(id_):
    example = WORKED[id_][1]
    assert example.slip or example.status != "erratum"
    assert not re.search(r"[a-z]{2}\. [A-Z]", example.slip), "the slip is one sentence"
    assert any(getattr(figure.item, "key", False) or figure.table for figure in figures(example))
    for figure, (tolerance, reason) in example.tolerances.items():
        assert figure == "*" or figure in CORRECT[id_]
        assert reason
        assert tolerance <= 0.01


@pytest.mark.parametrize("id_", WORKED)
def test_every_input_of_an_example_moves_a_result_and_the_comparison_says_so(id_):
    name, example = WORKED[id_]
    sheet = next(sheet for sheet in TOPICS[name].sheets if sheet.name == example.tab)
    layout = lay_out(Book(example.title, "", [sheet]))
    page, book = layout.pages[0], read_book(write(layout))
    compared = "changed" in page.names

    def outcome(inputs):
        results = Results(layout, compute(book, {page.name: inputs}))
        cells = [
            at
            for placed in page.placed
            if placed not in page.inputs and not re.search("_difference|^changed", placed.item.name)
            for at in placed.area.cells()
        ]
        values = [results.computed.value(page.name, (row + 1, col + 1)) for row, col in cells]
        return values, results["changed"] if compared else None

    before, notice = outcome({})
    assert not notice
    moved = set()
    for placed in page.inputs:
        typed = {(r + 1, c + 1): page.cells[r, c].content for r, c in placed.area.cells()}
        numbers = {at: v for at, v in typed.items() if type(v) in (int, float)}
        # A limit or a choice of size moves nothing until it is changed enough.
        for factor in (1.07, 0.4, 9) if numbers else ():
            after, notice = outcome({at: (v or 0.1) * factor for at, v in numbers.items()})
            assert notice == CHANGED or not compared
            changes = {
                at for at, pair in enumerate(zip(before, after, strict=True)) if len({*pair}) > 1
            }
            moved |= changes
            if changes:
                break
        else:
            assert not numbers, f"{placed.item.name} changes no result"
    assert moved


@pytest.mark.parametrize("name", TOPICS)
def test_no_result_is_pasted_in(name):
    layout = layout_of(name)
    for example in TOPICS[name].examples:
        page = layout.names.pages[example.tab]
        for figure in figures(example):
            column = f"{figure.table}." * bool(figure.table) + figure.item.name
            for at in layout.names.find(column, page.name).area.cells():
                content = page.cells[at].content
                assert content is None or isinstance(content, Formula)
                assert content is None or re.search(r"[A-Z](\$?\d|\()", content.resolved), column


def test_the_errata_page_is_current():
    path = shipped("workbooks").parent / "docs" / "errata.md"
    assert path.read_text(encoding="utf-8") == errata.page(), (
        "python -m hydrosheet.templates errata"
    )
