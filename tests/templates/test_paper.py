"""Every design sheet as LibreOffice prints it."""

import re

import pytest
from support.design_sheets import DESIGNS, built, layout
from support.render import printed
from support.workbooks import definition, filled

from hydrosheet.templates.builder import build

pytestmark = pytest.mark.libreoffice
JOB = {"job": "J-4417", "revision": "C2", "designed_on": "3 May 2027"}
USERS = [(f"Street{n}x", 20, 150) for n in range(200)]


@pytest.fixture(scope="module")
def pages(request):
    """For each workbook that the chosen tests need, its pages of (text, size in points)."""
    tests = [test for test in request.session.items if test.module is request.module]
    books = {"long job": filled(definition("storage-tank", 250), JOB | {"users": USERS})}
    for name in {test.callspec.params["name"] for test in tests if hasattr(test, "callspec")}:
        books[name] = filled(definition(name, 70), JOB)
    return printed({name: build(book)[0] for name, book in books.items()})


def words(page):
    return " ".join(" ".join(text for text, _ in page).split())


def tab(page):
    return re.search(r"\.xlsx, (.+?) hydrosheet Page", words(page))[1]


@pytest.mark.parametrize("name", DESIGNS)
def test_type_is_8_points_or_more(name, pages):
    smallest = {tab(page): min(size for _, size in page) for page in pages[name]}
    assert {sheet: size for sheet, size in smallest.items() if size < 7.95} == {}


@pytest.mark.parametrize("name", DESIGNS)
def test_every_page_names_the_job_and_shows_whole_numbers(name, pages):
    for page in pages[name]:
        assert all(detail in words(page) for detail in JOB.values()), tab(page)
        assert not re.search(r"###|#[A-Z/0]+[!?]|Err:", words(page)), tab(page)


@pytest.mark.parametrize("name", DESIGNS)
def test_spare_rows_do_not_print(name, pages):
    """A page of them would hold only the job's line, the headings and the footer."""
    earlier = set()
    for page in pages[name]:
        texts = {(tab(page), text) for text, _ in page if not text.startswith("Page ")}
        assert texts - earlier, tab(page)
        earlier |= texts


@pytest.mark.parametrize("name", DESIGNS)
def test_headings_start_with_a_capital(name):
    for page in layout(name).pages:
        hidden = {placed.area.left for placed in page.placed if placed.item.hidden}
        for (row, column), cell in page.cells.items():
            seen = not page.sheet.hidden and row not in page.hidden_rows and column not in hidden
            if seen and cell.style == "heading":
                text = str(built(name)[1].value(page.name, (row + 1, column + 1)) or "")
                assert not re.match("[a-z]{3}", text), (page.name, text)


def test_every_row_of_a_long_job_prints_under_its_headings(pages):
    for sheet in ("Users", "Demand"):
        own = [words(page) for page in pages["long job"] if tab(page) == sheet]
        assert re.findall(r"Street\d+x", " ".join(own)) == [user for user, _, _ in USERS]
        assert all("Number" in page and "J-4417" in page and "Street" in page for page in own)
