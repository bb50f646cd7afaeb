"""A workbook as pictures, one PNG for each printed page, through LibreOffice and pdftoppm.

python tests/support/render.py BOOK.xlsx FOLDER [--sheet NAME]... [--dpi 80] [--recalc]
"""

import argparse
import subprocess
from contextlib import contextmanager
from pathlib import Path

from lxml import etree

from hydrosheet.files.xlsx.package import open_package
from hydrosheet.hosts.libreoffice.extension import extension_files
from hydrosheet.hosts.libreoffice.office import private_office


@contextmanager
def _as_pdfs(books, recalc=True):
    """The paths of the PDFs of workbooks, which are given as bytes by name."""
    with private_office(python=recalc) as office:
        if recalc:
            office.add_extension(extension_files())
        copies = [office.folder / f"{name}.xlsx" for name in books]
        for copy in copies:
            copy.write_bytes(books[copy.stem])
        said = office.run("--convert-to", "pdf", "--outdir", office.folder, *copies, seconds=900)
        pdfs = [copy.with_suffix(".pdf") for copy in copies]
        assert all(pdf.is_file() for pdf in pdfs), said
        yield pdfs


def printed(books):
    """For each workbook, its pages, each a list of its pieces of text with their size in points."""
    with _as_pdfs(books) as pdfs:
        return {pdf.stem: _pages(pdf) for pdf in pdfs}


def _pages(pdf):
    command = ["pdftohtml", "-xml", "-stdout", "-i", "-zoom", "3", "-noroundcoord", pdf]
    root = etree.fromstring(subprocess.check_output(command), etree.XMLParser(recover=True))
    sizes = {font.get("id"): float(font.get("size")) / 3 for font in root.iter("fontspec")}
    return [
        [("".join(text.itertext()), sizes[text.get("font")]) for text in page.iter("text")]
        for page in root.iter("page")
    ]


def render(book, folder, sheets=(), dpi=80, recalc=False):
    """The pictures, in order. `sheets` holds the starts of the names of the sheets wanted.

    They show the saved values, unless `recalc` has the extension compute them. A design sheet
    needs that, or it says that the add-in is missing and prints its spare rows.
    """
    book, folder = Path(book), Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    data = _showing_only(book, sheets) if sheets else book.read_bytes()
    with _as_pdfs({book.stem: data}, recalc) as (pdf,):
        subprocess.run(["pdftoppm", "-png", "-r", str(dpi), pdf, pdf.parent / "page"], check=True)
        pictures = []
        for number, page in enumerate(sorted(pdf.parent.glob("page-*.png")), 1):
            pictures.append(folder / f"{book.stem}-{number:02}.png")
            pictures[-1].write_bytes(page.read_bytes())
        return pictures


def _showing_only(book, starts):
    package = open_package(book)
    root = package.xml(package.workbook)
    sheets = root.findall("{*}sheets/{*}sheet")
    wanted = [at for at, sheet in enumerate(sheets) if sheet.get("name").startswith(tuple(starts))]
    assert wanted, f"no such sheet among {[sheet.get('name') for sheet in sheets]}"
    for at, sheet in enumerate(sheets):
        sheet.set("state", "visible" if at in wanted else "hidden")
    for view in root.iterfind("{*}bookViews/{*}workbookView"):
        view.set("activeTab", str(wanted[0]))
    # LibreOffice prints a hidden sheet if it has a print area.
    for name in root.findall("{*}definedNames/{*}definedName[@name='_xlnm.Print_Area']"):
        if int(name.get("localSheetId")) not in wanted:
            name.getparent().remove(name)
    return package.rewritten({package.workbook: etree.tostring(root)})


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("book")
    parser.add_argument("folder")
    parser.add_argument("--sheet", action="append", default=[], dest="sheets")
    parser.add_argument("--dpi", type=int, default=80)
    parser.add_argument("--recalc", action="store_true")
    print(*render(**vars(parser.parse_args())), sep="\n")
