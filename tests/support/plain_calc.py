"""LibreOffice Calc as the receiver of a shared copy has it: with no extension of ours."""

from hydrosheet.files.xlsx.patch import patch
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.hosts.libreoffice.office import private_office


def edited(data, inputs=None):
    """The workbook with {sheet: {(row, column): value}} typed in, and no saved results."""
    book = read_book(data)
    values = {}
    for name, sheet in book.sheets.items():
        results = [*sheet.formulas, *(at for area in sheet.arrays.values() for at in area.cells())]
        values[name] = dict.fromkeys(results) | (inputs or {}).get(name, {})
    return patch(book, values)


def recalculated(*books):
    """The sheets of each workbook, after Calc has computed it."""
    with private_office() as office:
        paths = [office.folder / f"{number}.xlsx" for number in range(len(books))]
        for path, data in zip(paths, books, strict=True):
            path.write_bytes(data)
        out = office.folder / "out"
        said = office.run("--convert-to", "xlsx", "--outdir", out, *paths, seconds=600)
        assert all((out / path.name).is_file() for path in paths), said
        return [read_book((out / path.name).read_bytes()).sheets for path in paths]
