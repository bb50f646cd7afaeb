"""docs/errata.md, made from the examples' definitions and their computed values."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from hydrosheet.formulas.recalculation import compute
from hydrosheet.templates.builder.layout import lay_out
from hydrosheet.templates.builder.writer import write
from hydrosheet.templates.catalogue import EXAMPLES, templates
from hydrosheet.templates.worked import SOURCES, Example, Figure, Topic, figures

_INTRODUCTION = """\
# Errata of the sources

<!-- Made by `python -m hydrosheet.templates errata` from the definitions of the examples. -->

{count} of the {every} worked examples hold a slip. hydrosheet gives the right answer, never the
printed one, and each example's sheet shows both: `hydrosheet new RZ-09` copies out the workbook
that holds RZ-09. The slips were found by a model that recomputed each example from scanned text,
so a few may be the scan's and not the author's.
"""
_MISPRINTS = (  # in Rezak: where, what is printed, and the right form
    ("I.3.1", "specific weight in N/m²", "N/m³"),
    ("I.4, Application 2", "`pC − pA = ρg(zC − zA)`", "`ρg(zA − zC)`"),
    ("II.6.1.2", "a well's flow in m³/h", "m³/s, with K in m/s"),
    ("II.6.1.3", "`R = √(6Ht/n)`", "`√(6KHt/n)`, by its dimensions; the 6 is unconfirmed"),
    ("II.6.1.3", "`R = 1.5√(Tt/s)`, s the drawdown", "s is the storage coefficient"),
    ("Table 3", "rectangle, `Rh = bh/(b + h)`", "`bh/(b + 2h)`"),
    ("Table 3", "triangle, `Rh = mh/2 (1 + m²)^½`", "`mh/(2√(1 + m²))`"),
    ("III.3.2", "`Re = ρVd/ν`", "`Vd/ν`"),
    ("IV.5", "Hardy Cross, `R2(Q2 + ΔQ)²`", "`R2(Q2 − ΔQ)²`"),
    ("V.6.1.1", "`h = a·t^(1−b)` with `i = a·t^b`", "`h = a·t^(1+b)`"),
    ("V.6.1.3.2", "Gumbel, `a = μ − 0.444σ`", "`μ − 0.45004σ`"),
    ("V.6.1.3.2", "σ divided by n", "by n − 1, as in its own example"),
    ("V.6.2", "mean slope, `Lk/√Lk`", "`Lk/√Ik`"),
    ("V.6.2", "areas of an assembly in m²", "ha"),
    ("V.6.2.4", "`tc = μ·I^c·A^d·Qp`", "`Qp^f`, with f = −0.287"),
    ("V.7", "rational method, K = 2.75e-3", "1/360 for mm/h and ha"),
    ("Colebrook tables", "k = 0.0001 and 0.002 mm", "metres"),
    ("Colebrook tables", "0.00030 at 1000 mm, 400 L/s, k = 2 mm", "0.000316"),
)


def page() -> str:
    rows: list[tuple[str, ...]] = []
    every = 0
    for template in templates().values():
        if template.group == EXAMPLES and isinstance(book := template.book(), Topic):
            every += len(book.examples)
            rows += _rows(book)
    lines = [_INTRODUCTION.format(count=len(rows), every=every)]
    for key, group in groupby(sorted(rows), lambda row: row[0][:2]):
        heads = ("Example", "Where", "The slip", "Printed → right")
        lines += [f"## {SOURCES[key]}\n", _table(heads, list(group))]
    misprints = _table(("Where", "Printed", "Right"), list(_MISPRINTS))
    lines += ["## Misprinted formulas in Rezak\n", misprints]
    return "\n".join(lines)


def _table(heads: tuple[str, ...], rows: list[Any]) -> str:
    lines = (heads, ["---"] * len(heads), *rows)
    return "".join("| " + " | ".join(c.replace("|", r"\|") for c in row) + " |\n" for row in lines)


def _rows(book: Topic) -> Iterator[tuple[str, ...]]:
    layout = lay_out(book)
    computed = compute(write(layout))

    def ours(example: Example, figure: Figure) -> list[Any]:
        name = f"{figure.table}.{figure.item.name}" if figure.table else figure.item.name
        area = layout.names.find(name, example.tab).area
        cells = [(area.top + row + 1, area.left + 1) for row in figure.rows or [0]]
        return [computed.value(example.tab, at) for at in cells]

    for example in book.examples:
        if example.status == "erratum":
            printed = [f for f in figures(example) if f.printed is not None]
            answers = [f for f in printed if getattr(f.item, "key", False)]
            changes = filter(None, (_change(f, ours(example, f)) for f in answers))
            yield f"{example.id} {example.title}", example.where, example.slip, "; ".join(changes)


def _change(figure: Figure, ours: list[Any]) -> str:
    """An answer as printed and as it should be. Of a column, the value that is furthest out."""
    printed = figure.printed if isinstance(figure.printed, list) else [figure.printed]
    pairs = [(p, o) for p, o in zip(printed, ours, strict=False) if isinstance(o, float)]
    gaps = [round(abs(p - o) / (max(abs(p), abs(o)) or 1), 6) for p, o in pairs]
    if not gaps or max(gaps) < 5e-4:
        return ""
    at = gaps.index(max(gaps))
    was, right = (_figures(value) for value in pairs[at])
    item, row = figure.item, f", row {at + 1}" if len(printed) > 1 else ""
    unit = item.unit if isinstance(item.unit, str) else ""
    return f"{item.label}{row}: {was} → {right} {unit}".rstrip()


def _figures(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1e5 else f"{value:,.5g}"
