"""Render the manual's pictures from the product, through LibreOffice.

python tests/pictures.py [NAME...]
"""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import xlsxwriter
from PIL import Image, ImageOps
from support.render import render
from support.start import tank_with_new_estate

from hydrosheet.templates.catalogue import templates

IMAGES = Path(__file__).parents[1] / "docs" / "images"
PIPES = [
    ["id", "from", "to", "length", "diameter", "C"],
    ["P1", "Tank", "A", 1500, 200, 130],
    ["P2", "A", "B", 400, 150, 130],
    ["P3", "A", "C", 1300, 150, 120],
    ["P4", "B", "C", 350, 100, 130],
]
NODES = [
    ["id", "elevation", "demand", "head"],
    ["Tank", 50, None, 55.5],
    ["A", 20, 5],
    ["B", 22, 12],
    ["C", 18, 8],
]


def network_formula(path):
    formula = '=HARDY_CROSS(A1:F5, A7:D11, "L/s")'
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Network")
        for at, row in enumerate([*PIPES, [], *NODES]):
            sheet.write_row(at, 0, row, book.add_format({"bold": row in (PIPES[0], NODES[0])}))
        sheet.write_string("A13", f"In A14: {formula}", book.add_format({"italic": True}))
        result = book.add_format({"num_format": "0.000", "bg_color": "#E8EEF7"})
        sheet.write_array_formula("A14:E18", formula, result)
        sheet.set_column(0, 5, 14)
        sheet.print_row_col_headers()
        sheet.hide_gridlines(0)
        sheet.fit_to_pages(1, 1)


def marked_sample(path):
    old = templates()["legacy-sample"].path
    command = [sys.executable, "-m", "hydrosheet", "verify", old, "--mark", path]
    subprocess.run(command, capture_output=True)


def shipped(name):
    return lambda path: path.write_bytes(templates()[name].contents())


# How the workbook is made, the sheet, and the share of its first page that is shown.
PICTURES = {
    "formula": (network_formula, "Network", 0.9),
    "design-sheet": (lambda path: path.write_bytes(tank_with_new_estate()), "Design", 0.413),
    "marked": (marked_sample, "Storm", 0.9),
    "long-section": (shipped("storm-sewer"), "Long section", 0.92),
}


def draw(name):
    make, sheet, share = PICTURES[name]
    with TemporaryDirectory() as folder:
        make(book := Path(folder, "book.xlsx"))
        with Image.open(render(book, folder, [sheet], dpi=100, recalc=True)[0]) as page:
            top = page.convert("RGB").crop((0, 0, page.width, int(page.height * share)))
    picture = ImageOps.expand(top.crop(ImageOps.invert(top).getbbox()), 8, "white")
    picture.quantize(128).save(IMAGES / f"{name}.png", optimize=True)


if __name__ == "__main__":
    for name in sys.argv[1:] or PICTURES:
        draw(name)
