"""Formulas that share one index of a range, against the same sums done cell by cell in Python."""

import random
from fractions import Fraction

import mpmath
import pytest
from support.books import Fixed, workbook

from hydrosheet.formulas.recalculation import compute

ROWS = 120
_rng = random.Random(7)
ZONES = [_rng.choice(["a", "A", "ab", "b", None, 3]) for _ in range(ROWS)]
FLOWS = [_rng.choice([_rng.randint(-5, 20), _rng.randint(0, 99) / 4]) for _ in range(ROWS)]
LOADS = [_rng.choice([_rng.randint(1, 9), _rng.randint(1, 9), None, "x"]) for _ in range(ROWS)]
EVERY = range(ROWS)


def zone(at):
    return str(ZONES[at] or "").lower()


def loads(places):
    return [LOADS[at] for at in places if type(LOADS[at]) is int]


# {r} is the formula's row, and each function is given its place in the lists.
CASES = {
    'COUNTIF($B$2:$B${n},">="&B{r})': lambda i: sum(flow >= FLOWS[i] for flow in FLOWS),
    'COUNTIF(B:B,"<>"&B{r})': lambda i: 2**20 - FLOWS.count(FLOWS[i]),
    "COUNTIF($B$2:B{r},B{r})": lambda i: FLOWS[: i + 1].count(FLOWS[i]),
    'COUNTIF(B{r}:$B${n},"<"&B{r})': lambda i: sum(flow < FLOWS[i] for flow in FLOWS[i:]),
    'SUMIF($B$2:$B${n},"<"&B{r},$C$2)': lambda i: sum(
        loads(j for j in EVERY if FLOWS[j] < FLOWS[i])
    ),
    'SUMIF($A$2:A{r},"a*",$C$2:C{r})': lambda i: sum(
        loads(j for j in range(i + 1) if zone(j).startswith("a"))
    ),
    'SUMIFS(C:C,B:B,">"&B{r}-3,B:B,"<="&B{r})': lambda i: sum(
        loads(j for j in EVERY if FLOWS[i] - 3 < FLOWS[j] <= FLOWS[i])
    ),
    'COUNTIFS($A$2:$A${n},A{r}&"",$B$2:$B${n},">"&B{r})': lambda i: sum(
        zone(j) == zone(i) and FLOWS[j] > FLOWS[i] for j in EVERY
    ),
    'MAXIFS($C$2:$C${n},$A$2:$A${n},"<>b",$B$2:$B${n},B{r})': lambda i: max(
        loads(j for j in EVERY if zone(j) != "b" and FLOWS[j] == FLOWS[i]), default=0
    ),
    "RANK(B{r},$B$2:$B${n})": lambda i: 1 + sum(flow > FLOWS[i] for flow in FLOWS),
    "LARGE(B:B,{r}-1)": lambda i: sorted(FLOWS, reverse=True)[i],
    "MATCH(B{r},$B$2:$B${n},0)": lambda i: FLOWS.index(FLOWS[i]) + 1,
    "XMATCH(B{r}-0.1,$B$2:$B${n},1,-1)": lambda i: ROWS - FLOWS[::-1].index(FLOWS[i]),
    "SUM($B$2:C{r})": lambda i: sum(FLOWS[: i + 1] + loads(range(i + 1))),
    "COUNTA(C{r}:$C${n})": lambda i: sum(load is not None for load in LOADS[i:]),
}


@pytest.mark.parametrize("formula", CASES)
def test_a_column_of_formulas_over_one_range(formula):
    cells = {}
    for row, line in enumerate(zip(ZONES, FLOWS, LOADS, strict=True), 2):
        cells |= dict(zip((f"A{row}", f"B{row}", f"C{row}"), line, strict=True))
        cells[f"E{row}"] = "=" + formula.format(r=row, n=ROWS + 1)
    results = compute(workbook(cells)).grid("S", f"E2:E{ROWS + 1}")
    assert results == [[CASES[formula](at)] for at in EVERY]


def test_a_range_is_read_again_in_each_pass_of_a_circular_reference():
    cells = {"A1": '=SUM(A2:A3)/2+COUNTIF(A2:A3,">1.5")*0', "A2": "=A1", "A3": 1}
    assert compute(workbook(cells, iterate=True)).value("S", "A1") == pytest.approx(1, rel=1e-11)


def test_a_polynomial_of_high_degree_keeps_its_digits():
    flows = range(100, 300, 10)
    heads = [Fraction(round(9000 - flow**2.1 / 30 + flow % 7), 100) for flow in flows]
    cells = {f"A{row}": flow for row, flow in enumerate(flows, 1)}
    cells |= {f"B{row}": float(head) for row, head in enumerate(heads, 1)}
    cells["D1:J1"] = Fixed("=LINEST(B1:B20,A1:A20^{1,2,3,4,5,6})")
    with mpmath.workdps(80):
        powers = mpmath.matrix([[flow**power for power in range(6, -1, -1)] for flow in flows])
        exact = [float(each) for each in mpmath.lu_solve(powers, [float(h) for h in heads])]
    assert compute(workbook(cells)).grid("S", "D1:J1")[0] == pytest.approx(exact, rel=1e-8, abs=0)


def test_a_sum_over_many_different_values():
    cells = {f"A{row}": (row * 37) % 1009 for row in range(1, 1010)}  # each of 0 to 1008
    cells |= {f"B{row}": f'=SUMIF(A:A,">="&A{row})' for row in range(1, 1010)}
    for value, total in compute(workbook(cells)).grid("S", "A1:B1009"):
        assert total == sum(range(int(value), 1009))
