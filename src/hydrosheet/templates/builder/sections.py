"""Laying out labelled lines, and the project and signature block."""

from typing import Any

from hydrosheet.templates.builder.checks import test_of
from hydrosheet.templates.builder.labels import unit_label
from hydrosheet.templates.builder.page import Formula, Page, Placed, Region, words
from hydrosheet.templates.model import (
    AnyItem,
    Check,
    Fixed,
    Input,
    Project,
    Result,
    Section,
    Text,
)


def style_of(item: AnyItem) -> str:
    if isinstance(item, Input):
        return "input text" if item.is_text else "input"
    if getattr(item, "verdict", False):
        return "verdict text" if item.text else "verdict"
    if isinstance(item, Fixed):
        return "link" if item.links else "text" if item.text else "fixed"
    return "text" if item.text else "key" if getattr(item, "key", False) else "result"


def formula_of(item: Result, text: str) -> Formula:
    if isinstance(item, Check):
        outcomes = '"OK","ADVICE"' if item.advice else '"PASS","FAIL"'
        text = f"=IF({test_of(item, text)},{outcomes})"
    return Formula(
        text,
        guarded=True,
        needs=item.needs,
        when=item.when,
        applies=item.applies,
        within=item.within,
    )


def typed(item: Input | Fixed, value: Any) -> Any:
    """A value as its cell holds it: in a column of words, the id 1 is the text "1"."""
    if isinstance(item, Input) and item.is_text and value is not None:
        return str(value)
    return value


def add_section(page: Page, section: Section, sets: tuple[str, ...]) -> None:
    at, end = page.value_column, page.text_span
    heads = max(([item.label for item in line.beside] for line in section.lines), key=len)
    page.put(0, section.title, "section", at + 2 if heads else end)
    for offset, head in enumerate(heads):
        page.put(at + 2 + offset, head, "section head")
    if heads:
        page.put(at + 2 + len(heads), "", "section", end - at - 2 - len(heads))
    page.row += 1
    if section.note:
        page.add_row(words(section.note), "note")
    for line in section.lines:
        page.put(0, words(line.label), "key label" if getattr(line, "key", 0) else "label", at)
        column = at + _value_span(page, line)
        _add_value(page, line, at, column - at)
        has_unit = line.unit or column == at + 1
        if line.beside or (has_unit and style_of(line) != "verdict"):
            page.put(column, words(unit_label(line.unit, sets)), "unit")
            column += 1
            for offset in range(len(heads)):
                page.put(column + offset, "", "label")
            for offset, item in enumerate(line.beside):
                _add_value(page, item, column + offset, 1)
            column += len(heads)
        if column < end:
            _add_note(page, line, column)
        page.row += 1


def _value_span(page: Page, line: AnyItem) -> int:
    """Numbers take one cell; words take as many as they need."""
    at, room = page.value_column, page.text_span - page.value_column
    if line.unit or line.beside or getattr(line, "array", False):
        return 1
    if isinstance(line, Input) and line.is_text:
        choices = () if isinstance(line.choices, str) else line.choices
        needed = line.width or max((len(str(choice)) for choice in choices), default=20)
        spans = range(1, room - 2 * bool(line.note))
        return next((n for n in spans if sum(page.widths[at : at + n]) >= needed), spans[-1] + 1)
    return 1 if not line.text else 2 if line.note else room


def _add_value(page: Page, item: AnyItem, column: int, span: int) -> None:
    placed = Placed(item, Region(page.name, page.row, column, page.row, column))
    page.declare(item.name, placed)
    if isinstance(item, Result):
        assert isinstance(item.formula, str)
        content = formula_of(item, item.formula)
        content.array = placed.area if item.array else None
    else:
        assert isinstance(item, Input | Fixed)
        content = typed(item, item.value)
    page.put(column, content, style_of(item), span, item=placed, lines=getattr(item, "lines", 1))


def _add_note(page: Page, line: AnyItem, column: int) -> None:
    note = words(line.note)
    if isinstance(note, Formula):
        note.guarded = True
        note.needs = getattr(line, "needs", None) if style_of(line) == "verdict" else None
        name, area = f"{line.name}_note", Region(page.name, page.row, column, page.row, column)
        page.declare(name, Placed(Result(name, "", line.note, text=True), area))
    page.put(column, note, "remark", page.text_span - column)


def add_text(page: Page, text: Text) -> None:
    if text.name:
        area = Region(page.name, page.row, 0, page.row, 0)
        page.declare(text.name, Placed(Result(text.name, "", text.words, text=True), area))
    page.add_row(words(text.words), text.style, lines=text.lines)


def add_project(page: Page, project: Project) -> None:
    at, end = page.value_column, page.text_span
    page.add_row("Project", "section")
    rows = [
        ("project", "Project", "job", "Job no."),
        ("designer", "Designed by, and signature", "designed_on", "Date"),
        ("checker", "Checked by, and signature", "checked_on", "Date"),
    ]
    if page.template:
        rows.insert(1, ("client", "Client", "revision", "Revision"))

    def detail(name: str, label: str) -> Input:
        value = project.name if name == "project" else project.details.get(name)
        return Input(name, label, value, text=True, optional=True)

    for name, label, other, other_label in rows:
        page.put(0, label, "label", at)
        _add_value(page, detail(name, label), at, end - at - 2)
        page.cells[page.row, at].lines = 2 if other_label == "Date" else 1
        page.put(end - 2, other_label, "side label")
        _add_value(page, detail(other, other_label), end - 1, 1)
        page.row += 1


def add_job_line(page: Page, span: int = 0) -> None:
    if page.job:
        page.job_row = page.row
        page.add_row(Formula(page.job), "job", span)
