"""A design sheet, shared: it shows what it showed, and never PASS over a stale result."""

from pathlib import Path

import pytest
from support.plain_calc import edited, recalculated

from hydrosheet.core.shipped import shipped
from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.recalculation import compute
from hydrosheet.rewrite.proving import is_alike
from hydrosheet.rewrite.sharing import share

pytestmark = [pytest.mark.usefixtures("in_process"), pytest.mark.libreoffice]

RELEASED = Path(__file__).parents[1] / "released" / "workbooks"


def copy_of(source, tmp_path):
    done = share(source, tmp_path / "copy.xlsx")
    return done, (tmp_path / "copy.xlsx").read_bytes()


def after(sheet, label):
    """The first cell to the right of a label that holds anything but its unit or symbol."""
    row, column = min(at for at, value in sheet.values.items() if str(value).startswith(label))
    later = sorted(at for at in sheet.values if at[0] == row and at[1] > column)
    return next(at for at in later if at in sheet.formulas or type(sheet.values[at]) is float)


def unlike(sheets, values):
    pairs = {
        (name, at): (sheets[name].values.get(at, ""), value)
        for name, own in values.items()
        for at, value in own.items()
    }
    return {at: pair for at, pair in pairs.items() if not is_alike(*pair, 1e-7)}


def test_a_sheet_of_closed_forms_stays_live_in_another_set_of_units(tmp_path):
    source = shipped("workbooks") / "design" / "intake-and-screens.xlsx"
    done, copy = copy_of(source, tmp_path)
    assert {each.function for each in done.calls if not each.is_live} <= {
        "HS_MESSAGE",
        "HS_EXPLAIN",
    }
    design = read_book(source).sheets["Design"]
    units = min(
        at
        for at, value in design.values.items()
        if value in ("L/s", "m3/h", "m3/d", "SI") and at not in design.formulas
    )
    inputs = {"Design": {units: "m3/h" if design.values[units] != "m3/h" else "L/s"}}
    (sheets,) = recalculated(edited(copy, inputs))
    right = compute(source, inputs).values["Design"]
    verdict = after(design, "Overall")
    assert sheets["Design"].values[verdict] == right[verdict]
    assert unlike(sheets, {"Design": {at: x for at, x in right.items() if type(x) is float}}) == {}


@pytest.mark.parametrize("folder", [shipped("workbooks"), RELEASED], ids=["today's", "released"])
def test_a_frozen_design_is_stale_once_an_input_changes(tmp_path, folder):
    source = next(folder.rglob("well.xlsx"))
    _, copy = copy_of(source, tmp_path)
    design = read_book(source).sheets["Design"]
    verdict = after(design, "Overall")
    typed = min(
        at for at, x in design.values.items() if type(x) is float and at not in design.formulas
    )
    changed = {"Design": {typed: design.values[typed] * 1.001}}
    same, stale = recalculated(edited(copy), edited(copy, changed))
    assert unlike(same, compute(source).values) == {}
    assert (same["Design"].values[verdict], stale["Design"].values[verdict]) == ("PASS", "STALE")
    beside = [value for at, value in stale["Design"].values.items() if at[0] == verdict[0]]
    assert any("an input of the frozen result in" in str(value) for value in beside)
