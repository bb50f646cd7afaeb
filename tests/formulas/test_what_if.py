"""Formulas worked out from saved values, as verify and convert have them."""

import pytest
from support.books import STALE, workbook

from hydrosheet.files.xlsx.reader import read_book
from hydrosheet.formulas.what_if import WhatIf
from hydrosheet.formulas.workbook import Workbook

AT = ("S", 9, 9)
CELLS = {"A1": 1, "A2": 3, "A3": 5, "B1": 10, "B2": "=A2*10", "B3": 50, "C1": "=B2+1"}


@pytest.fixture(scope="module")
def saved():
    return Workbook(read_book(workbook(CELLS)))


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("0.1+0.2=0.3", True),
        ("SUM(INDEX(A1:C3,0,1))", 9),
        ('MAX("5",1)', 5),
        ('CONVERT(1,"ft","m")', 0.3048),
        ("LOOKUP(6,A1:A3,B1:B3)", 50),
        ('SUMIF(A:A,"<>3",B:B)', 60),
        ("B2", STALE),
    ],
)
def test_values_come_from_the_one_evaluator(saved, formula, expected):
    assert WhatIf(saved).result(saved.shape_of(formula, AT).tree, AT) == expected


@pytest.mark.parametrize(("depth", "expected"), [(0, STALE), (1, STALE + 1), (2, 41)])
def test_a_changed_input_is_followed_so_many_steps(saved, depth, expected):
    assert WhatIf(saved, {("S", 2, 1): 4}, depth).cell(("S", 1, 3)) == expected


def test_a_part_of_a_formula_can_be_given_a_value(saved):
    text = "2*(A1+SUM(A2:A4))"
    tree = saved.shape_of(text, AT).tree
    bracket = tree.args[1]
    assert text[bracket.start : bracket.end] == "(A1+SUM(A2:A4))"
    assert WhatIf(saved, parts={bracket: 7}).number(tree, AT) == 14
    assert WhatIf(saved, {("S", 4, 1): 1}).number(tree, AT) == 20


@pytest.mark.parametrize("formula", ["RAND()", "A1:A3", "IFERROR(MYLOSS(1),0)"])
def test_what_cannot_be_known_gives_no_number(saved, formula):
    assert WhatIf(saved).number(saved.shape_of(formula, AT).tree, AT) is None
