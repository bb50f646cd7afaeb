"""The sine, cosine or tangent of an angle in degrees.

Why: a spreadsheet takes radians, and gives a likely number for anything else.
Example: `=TAN(B2/2)` with 90 in B2, under "Notch angle (°)".
Fix: RADIANS around the angle, which is safe.
"""

import math

from hydrosheet.audit.algebra.text import edited, own_nodes
from hydrosheet.audit.examination import Examination, Judgments, Rule
from hydrosheet.audit.findings import Fix, Judgment
from hydrosheet.audit.labels.measures import DEGREE
from hydrosheet.audit.rules.clashes import LAW
from hydrosheet.formulas.tree import Address, CellRef, Node, Product


def check(examination: Examination) -> Judgments:
    for run in examination.hydraulic_runs:
        calls = own_nodes(run.shape.tree) if run.shape.calls & {"SIN", "COS", "TAN"} else []
        angles = [call.args[0] for call in calls if call.is_call("SIN", "COS", "TAN") and call.args]
        angles = [angle for angle in angles if _is_unconverted(angle)]
        for at in run.cells() if angles else ():
            wrong = [angle for angle in angles if _is_in_degrees(examination, angle, at)]
            if wrong and examination.workbook.number(at):
                formula = edited(
                    run.shape,
                    at,
                    [(angle, f"RADIANS({run.shape.written(at, angle)})") for angle in wrong],
                )
                tree = examination.workbook.shape_of(formula, at).tree
                expected = examination.knowledge.evaluator.number(tree, at)
                written = run.shape.written(at, wrong[0])
                message = f"Units: {written} is in degrees, and a spreadsheet takes radians"
                yield (
                    at,
                    Judgment(
                        LAW,
                        "fault",
                        message,
                        expected,
                        run.shape,
                        fix=Fix(formula, safe=True),
                        amends=True,
                    ),
                )


def _is_unconverted(angle: Node) -> bool:
    """One cell, or its half."""
    parts = angle.bare().args if isinstance(angle.bare(), Product) else (angle,)
    others = [part for part in parts if part.number not in (2, 0.5)]
    return len(others) == 1 and isinstance(others[0].bare(), CellRef)


def _is_in_degrees(examination: Examination, angle: Node, at: Address) -> bool:
    """By its label, and by a value of more than a full turn."""
    cell = next(node for node in angle.walk() if isinstance(node, CellRef)).cell.seen_from(at)
    label, value = examination.layout.label(cell), examination.workbook.number(cell) or 0
    is_named = DEGREE in label.units or ("angle" in label.narrower and not label.units)
    return is_named and 2 * math.pi < abs(value) <= 360 and examination.layout.is_firm(cell)


RULE = Rule("degrees", check)
