"""Everyday formulas in the embedded engine, against real LibreOffice and Excel's documentation."""

import math
from pathlib import Path

import pytest
from support.books import Fixed, workbook

from hydrosheet.cells.values import CellError
from hydrosheet.files.xlsx.address import Area
from hydrosheet.files.xlsx.formula import tokens
from hydrosheet.formulas import recalculation as embedded
from hydrosheet.formulas.functions.registry import FUNCTIONS
from hydrosheet.hosts import libreoffice

LINES = (Path(__file__).parents[1] / "data/everyday-formulas.txt").read_text("utf-8").splitlines()
FORMULAS = [line for line in LINES if not line.startswith("#")]
COLUMNS = {
    "A": [1, 2, 3, 4, 5, 6],
    "B": ["pvc", "iron", "PVC", "steel", "pvc", "clay"],
    "C": [10, 12.5, 21, 19, 33, 47.25],
    "D": [5, "7", "n/a", None, -2, 11],
    "E": ['=""'],
    "F": [1, "=1/0", 3],
    "G": [2, 1],
    "H": [1, 3],
    "I": [400, 300, 200, 100],
    "J": ["=0.1+0.2", "a*", "ab"],
    "K": [1, "=SUBTOTAL(9,K1:K1)", 3],
    "L": ["BÉTON", "béton armé", "fonte", True, 1e-14],
}


def area_of(index, formula):
    size = (3, 2) if formula.startswith("{") else (1, 1)
    return Area.at((20 + 3 * index, 13), *size)


def book_of(formulas):
    cells = {f"{c}{r}": v for c, values in COLUMNS.items() for r, v in enumerate(values, 1)}
    for index, formula in enumerate(formulas):
        text = Fixed(f"={formula[1:-1]}") if formula.startswith("{") else f"={formula}"
        cells[str(area_of(index, formula))] = text
    return workbook(
        cells,
        sheets={"Other": {"A1": 40, "C1": 2}, "My sheet": {"A1": 0.5, "A2": 7}},
        names={
            "gravity": "=9.81",
            "depths": "=S!$C$1:$C$6",
            "twice_first": "=2*INDEX(depths,1)",
            "squared": "=_xlfn.LAMBDA(_xlpm.x,_xlpm.x^2)",
            "factorial": "=_xlfn.LAMBDA(_xlpm.n,IF(_xlpm.n<2,1,_xlpm.n*factorial(_xlpm.n-1)))",
            "local": "=1",
            "Other!local": "=2",
        },
    )


def comparable(grid):
    return [cell.code if isinstance(cell, CellError) else cell for row in grid for cell in row]


def alike(ours, theirs):
    return all(
        math.isclose(a, b, rel_tol=1e-10) if type(a) is type(b) is float else a == b
        for a, b in zip(ours, theirs, strict=True)
    )


@pytest.mark.libreoffice
def test_everyday_formulas_agree_with_libreoffice():
    data = book_of(FORMULAS)
    ours, theirs = embedded.compute(data), libreoffice.compute(data)
    assert not ours.uncomputed
    assert not theirs.uncomputed
    results = {
        formula: [comparable(each.grid("S", area_of(at, formula))) for each in (ours, theirs)]
        for at, formula in enumerate(FORMULAS)
    }
    assert {formula: pair for formula, pair in results.items() if not alike(*pair)} == {}


NA = "#N/A"
# Where LibreOffice 7.4 has other rules or lacks the function: worked from Excel's rules.
BY_EXCELS_RULES = {
    'CHOOSE(4,"a","b","c")': ["#VALUE!"],
    "INDEX(A1:A6,7)": ["#REF!"],
    "VLOOKUP(3,A1:C6,4,FALSE)": ["#REF!"],
    "OFFSET(A1,-1,0)": ["#REF!"],
    'MATCH("3",A1:A6,0)': [NA],
    'COUNTIF(A1:B6,"*")': [6],
    "COUNTIF(D1:D6,7)": [1],
    "SUM(L4)": [0],
    'SUM({1,"2",TRUE})': [1],
    "SUMXMY2(D1:D6,A1:A6)": [4**2 + 7**2 + 5**2],
    "LARGE(C1:C6,7)": ["#NUM!"],
    "LARGE(C1:C6,1.5)": [33.0],
    "LOG(8,1)": ["#DIV/0!"],
    "FIXED(1.005,2)": ["1.01"],
    "{FREQUENCY({1,2,3,4,12,30},{20,10,2})}": [1, 1, 2, 2, 2, 2],
    "ROUND(IPMT(0.1,2,3,8000,0,1),3)": [-507.553],
    "ROUND(PPMT(0.1,2,3,8000,0,1),2)": [-2416.92],
    "ROUND(GAMMADIST(10000,10000,1,TRUE),6)": [0.501330],  # mpmath
    "ROUND(POISSON(10000,10000,TRUE),6)": [0.502660],
    "ROUND(TINV(0.05,5.7),5)": [2.57058],
    "CEILING.MATH(10.3,Z1)&CEILING.MATH(10.3,)": ["011"],
    'COUNTIF(D1:D6,">"&Z1)': [0],
    'XLOOKUP(5,{9,5,5,5,1},{"a","b","c","d","e"},,1,-2)': ["d"],
    'XLOOKUP(7,{2,"a",TRUE},{1,2,3},,1)': [2],
    "GCD(A4,A6)&LCM(A4:A6)": ["260"],
    "COTH(800)+FISHERINV(400)": [2],
    "ISEVEN(TRUE)": ["#VALUE!"],
    "{EDATE(A1:A3,1)}": ["#VALUE!"] * 6,
    "MATCH(0.3,J1:J3,0)": [NA],  # 0.1+0.2 differs from 0.3 in its last bit
    "MATCH(5,{9,1,5,5,2,3},1)": [4],
    "SUMPRODUCT(IF(A1:A6>2,1,0))": ["#VALUE!"],  # it needs to be an array formula
    "{SUMPRODUCT(IF(A1:A6>2,1,0))}": [4] * 6,
    'AND("x",TRUE)': [True],
    "DAY(60)&MONTH(60)&DAY(0)&WEEKDAY(1)": ["29201"],
    "SUMPRODUCT(--ISFORMULA(K1:K3))": [1],
    "{SORT(F1:F3,1,-1)}": ["#DIV/0!", None, 3, None, 1, None],
    "SUM(FILTER(Other!A:Z,Other!A:A>0))": [42],
    "{WRAPROWS(A1:A5,2)}": [1, 2, 3, 4, 5, NA],
    "{WRAPCOLS(A1:A5,3,0)}": [1, 4, 2, 5, 3, 0],
    "{EXPAND(A1:A2,3,2,9)}": [1, 9, 2, 9, 9, 9],
    "LAMBDA(_xlpm.a,_xlpm.b,_xlpm.a-_xlpm.b)(5,A2)": [3],
    "LET(_xlpm.k,3,_xlpm.f,LAMBDA(_xlpm.x,_xlpm.k*_xlpm.x),_xlpm.f(_xlpm.f(2)))": [18],
    "LAMBDA(_xlpm.a,_xlop.b,IF(ISOMITTED(_xlpm.b),_xlpm.a,0))(7)": [7],
    "LAMBDA(_xlpm.a,_xlpm.a)(1,2)": ["#VALUE!"],
    "LAMBDA(_xlpm.a,_xlpm.a)": ["#CALC!"],
    "factorial(10)": [3628800],
    "{MAKEARRAY(3,2,LAMBDA(_xlpm.i,_xlpm.j,10*_xlpm.i+_xlpm.j))}": [11, 12, 21, 22, 31, 32],
    "SUM(MAP(A1:A3,squared))": [14],
    "SUM(MAP(A1:A2,C1:C2,LAMBDA(_xlpm.a,_xlpm.b,_xlpm.a*_xlpm.b)))": [35],
    "{BYROW(A1:C3,LAMBDA(_xlpm.v,SUM(_xlpm.v)))}": [11, None, 14.5, None, 24, None],
    "{BYCOL(G1:H2,LAMBDA(_xlpm.v,MAX(_xlpm.v)))}": [2, 3, *[None] * 4],
    "BYROW(G1:H2,LAMBDA(_xlpm.v,_xlpm.v))": ["#CALC!"],
    "REDUCE(1,A1:A5,LAMBDA(_xlpm.a,_xlpm.b,_xlpm.a*_xlpm.b))": [120],
    "{SCAN(10,A1:A3,LAMBDA(_xlpm.a,_xlpm.b,_xlpm.a+_xlpm.b))}": [11, None, 13, None, 16, None],
    "((4/3-1)*3-1)*2^52": [-1],  # only a formula's last step cancels to 0 (Kahan's example)
    "(4/3-1)*3-1": [0],
    "SUM(0.1,0.2,-0.3)": [0],
    "MOD(5,1E-10)": [9.999981783901343e-11],  # as Excel saves it
    "INDEX(A1:C6,2)": ["#REF!"],
    "MAXA(Z1:Z3)+NETWORKDAYS(Z1,Z2)+WEEKNUM(Z1)": [0],
    "0^0": ["#NUM!"],
    'TEXT(5,"0.##")': ["5."],
    'CONVERT(1,"psi","Pa")': [6894.757293168],  # NIST SP 811
    'CONVERT(1,"HP","kW")': [0.74569987158227],
    "ROUND(BESSELI(1.5,1),6)": [0.981666],  # scipy.special.iv and kv
    "ROUND(BESSELK(0.5,0),6)": [0.924419],
    'XLOOKUP("iron",B1:B6,C1:C6)': [12.5],
    'XLOOKUP("pvc",B1:B6,C1:C6,,0,-1)': [33.0],
    'XLOOKUP("lead",B1:B6,C1:C6,"none")': ["none"],
    'XLOOKUP("ir*",B1:B6,C1:C6)': [NA],
    'XLOOKUP("ir*",B1:B6,C1:C6,,2)': [12.5],
    "XLOOKUP(20,C1:C6,A1:A6,,1)": [3.0],
    "XLOOKUP(20,C1:C6,A1:A6,,-1)": [4.0],
    "SUM(XLOOKUP(2,A1:A6,A1:C6))": [14.5],
    "XMATCH(250,I1:I4,1)": [2.0],
    "LET(_xlpm.d,0.3,_xlpm.r,_xlpm.d/2,_xlpm.r^2)": [0.0225],
    "squared(A3)+squared(2)": [13.0],
    "_xlfn.SINGLE({4,5})": [4.0],
    'TEXTBEFORE("a-b-c","-",2)&TEXTAFTER("a-b-c","-")': ["a-bb-c"],
    "{TAKE(Other!A1:B9,-3)}": [0] * 6,
    "ROWS(DROP(Other!A1:A9,1))+ROWS(TOCOL(Other!A1:B9))": [8 + 18],
    'TEXTJOIN(",",TRUE,SORT(D1:D6))': ["-2,5,11,7,n/a"],
    "{SEQUENCE(3,2,,10)}": [1, 11, 21, 31, 41, 51],
    '{FILTER(A1:B6,B1:B6="pvc")}': [1, "pvc", 3, "PVC", 5, "pvc"],
    'FILTER(A1:A6,A1:A6>9,"none")': ["none"],
    "FILTER(A1:A6,A1:A6>9)": ["#CALC!"],
    "FILTER(A1:A3,F1:F3>0)": ["#DIV/0!"],
    "{SORT(A2:B4,,-1)}": [4, "steel", 3, "PVC", 2, "iron"],
    "{SORT(B2:C4,2,-1)}": ["PVC", 21, "steel", 19, "iron", 12.5],
    "{SORTBY(A1:B3,B1:B3,1,C1:C3,-1)}": [2, "iron", 3, "PVC", 1, "pvc"],
    'TEXTJOIN(",",,UNIQUE(B1:B6))': ["pvc,iron,steel,clay"],
    "{TAKE(A1:C6,-3,2)}": [4, "steel", 5, "pvc", 6, "clay"],
    "{DROP(A1:C3,,1)}": ["pvc", 10, "iron", 12.5, "PVC", 21],
    "{HSTACK(A1:A3,C1:C2)}": [1, 10, 2, 12.5, 3, NA],
    "{VSTACK(G1:H2,{7,8})}": [2, 1, 1, 3, 7, 8],
    "ROWS(VSTACK(Z1:Z9,Other!A1:A9))": [18],
    "{CHOOSECOLS(A1:C3,3,1)}": [10, 1, 12.5, 2, 21, 3],
    "{CHOOSEROWS(A1:B6,-1,1,2)}": [6, "clay", 1, "pvc", 2, "iron"],
    'TEXTJOIN(",",,TOCOL(G1:H2),TOROW(F1:F3,2))': ["2,1,1,3,1,3"],
}


@pytest.fixture(scope="module")
def by_excels_rules():
    return embedded.compute(book_of(BY_EXCELS_RULES))


@pytest.mark.parametrize(("at", "formula"), list(enumerate(BY_EXCELS_RULES)))
def test_excels_rules(by_excels_rules, at, formula):
    assert not by_excels_rules.uncomputed
    assert alike(
        comparable(by_excels_rules.grid("S", area_of(at, formula))), BY_EXCELS_RULES[formula]
    )


def test_every_function_is_compared_with_something():
    formulas = [f.removeprefix("{").removeprefix("_xlfn.") for f in (*FORMULAS, *BY_EXCELS_RULES)]
    used = {token.text for f in formulas for token in tokens(f) if token.kind == "function"}
    assert set(FUNCTIONS) - used == {"ANCHORARRAY", "RANDARRAY"}  # see test_recalculation


@pytest.mark.parametrize(
    ("formula", "named"),
    [
        ('XMATCH("a.",B1:B6,3)', "XMATCH"),
        ('CELL("format",A1)', "CELL"),
        ('TEXT(1.25,"# ?/?")', "format"),
        ('LEN("\U0001f600")', "LEN"),
        ("LINEST(C1:C6,A1:A6*{1,2})", "LINEST"),
        ('DATEDIF(5,45000,"md")', "DATEDIF"),
        ("_xlfn.GROUPBY(A1:A6,C1:C6,1)", "lacks GROUPBY"),
    ],
)
def test_a_mode_that_cannot_be_shown_right_is_declined_by_name(formula, named):
    (reason,) = embedded.compute(book_of([formula])).uncomputed["S"].values()
    assert named in reason
