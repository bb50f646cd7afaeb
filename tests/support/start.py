"""The job that docs/start.md takes through the storage tank sheet."""

from hydrosheet.templates.builder import build
from hydrosheet.templates.catalogue import templates
from hydrosheet.templates.filling import filled


def tank(**inputs):
    book = templates()["storage-tank"].book(12)
    users = next(t for sheet in book.sheets for t in sheet.tables if t.name == "users")
    return filled(book, {"users": [*users.rows, ("New estate", 3000, 150)], **inputs})


def tank_with_new_estate():
    return build(tank())[0]
