"""Made-up sheets, each of a kind that is met in other people's workbooks."""

import pytest
from support.legacy import write_cells
from support.legacy_books import findings_by_sheet, lines, table


def row(*columns):
    """Headings, each with the one value or formula under it."""
    return lines([heading for heading, _ in columns], [value for _, value in columns])


def reach():
    depths = {
        "y (m)": [1.5, 1.52, 1.54, 1.56],
        "A (m2)": "=$B$3*A#",
        "R (m)": "=B#/($B$3+2*A#)",
        "K (m3/s)": "=B#*C#^(2/3)/$B$2",
    }
    slopes = {f"E{at}": f"=$B$1^2/((D{at - 1}+D{at})/2)^2" for at in (7, 8, 9)}
    inputs = lines(["Q (m3/s)", 12], ["n", 0.03], ["Width (m)", 8])
    return inputs | table(depths, 5) | {"E5": "Sf"} | slopes


TSAL = "0.11*(B2+68/A2)^0.25"
PIPE = ("Re", 200000), ("e/D", 0.001)

# The sheet, its cell, its law, and for a fault the right value, worked out by hand.
KINDS = {
    "a unit in a column of its own, after a heading that names nothing": (
        lines(
            ["Quantity", "Raw value", "Final value", "Units", "", "D (mm)", "Velocity (m/s)"],
            ["Flow rate (lpm)", 6, "=B2/60000", "[m3/s]", "", 12.7, "=C2/((PI()/4)*(F2/1000)^2)"],
        ),
        "G2",
        "continuity",
        None,
    ),
    "a unit beyond a gap, which labels the next number": (
        lines(
            ["Pump head", 163.7, "psi"],
            [],
            ["gpm", 50, "", "THp", "=B3*B1/1714", "", "gpm", 100],
        ),
        "E3",
        "pump_power",
        None,
    ),
    "Colebrook for Fanning's factor": (
        row(
            ("Re", 50000),
            ("e/D", 0.001),
            ("f guess", 0.006005),
            ("f Fanning", "=(-4*LOG10(B2/3.7+1.255/(A2*SQRT(C2))))^-2"),
        ),
        "D2",
        "colebrook",
        None,
    ),
    "a drowned weir's approach": (
        lines(
            ["Weir flow (cfs)", 90],
            ["Head (ft)", 2],
            ["Tailwater above crest (ft)", 1],
            ["Approach area (ft2)", 40],
            ["hv =", "=(B1*(1-(B3/B2)^1.5)^0.385/B4)^2/64.4"],
        ),
        "B5",
        "velocity_head",
        None,
    ),
    "a loss in joules a kilogram": (
        row(
            ("f", 0.006),
            ("Length (m)", 50),
            ("Diameter (m)", 0.1),
            ("Velocity (m/s)", 2),
            ("Hf (J/kg)", "=4*A2*B2/C2*(D2^2/2)"),
        ),
        "E2",
        "darcy_weisbach",
        None,
    ),
    "a Reynolds number of air": (
        row(("Dia (mm)", 400), ("Velocity (m/s)", 4.4), ("Re", "=66.4*A2*B2")),
        "C2",
        "reynolds",
        None,
    ),
    "two efficiencies and a margin": (
        row(
            ("Head (m)", 30),
            ("Flow (l/s)", 10),
            ("Motor power (hp)", "=ROUNDUP(9.8*A2*B2/0.6/0.9*1.2/746,1)"),
        ),
        "C2",
        "pump_power",
        None,
    ),
    "a sprinkler's resistance": (
        row(
            ("Diam (in)", 6),
            ("Length (ft)", 1000),
            ("C", 120),
            ("K (psi/gpm^1.85)", "=4.52*B2/(C2^1.85*A2^4.87)"),
        ),
        "D2",
        "hazen_williams",
        None,
    ),
    "a mean conveyance": (reach(), "E8", "manning", None),
    "a radius from a helper": (reach(), "C8", "hydraulic_radius", None),
    "a unit that is looked up": (
        lines(
            ["Slope", 0.4, "%", "", "%", 0.01],
            ["Manning n", 0.013, "", "", "m/m", 1],
            ["Area (m2)", 0.3],
            ["Wetted perimeter (m)", 1.4],
            ["Velocity (m/s)", "=((VLOOKUP(C1,E1:F2,2,0)*B1)^0.5/B2)*(B3/B4)^(2/3)"],
        ),
        "B5",
        "manning",
        None,
    ),
    "a rounded frequency factor": (
        lines(
            ["T (years)", 20],
            ["K", "=ROUNDDOWN(-(0.45+0.7797*LN(-LN(1-1/B1))),4)"],
            ["Mean (mm)", 60],
            ["Standard deviation (mm)", 15],
            ["Rain (mm)", "=ROUND(B3+B2*B4,3)"],
        ),
        "B5",
        "gumbel",
        None,
    ),
    "CONVERT": (
        row(
            ("Diameter (in)", 4),
            ("Velocity (m/s)", 2),
            ("Viscosity (m2/s)", 1e-6),
            ("Re", '=CONVERT(A2,"in","m")*B2/C2'),
        ),
        "D2",
        "reynolds",
        None,
    ),
    "a typed velocity": (
        row(("Flow (L/s)", 5), ("Pipe dia for 1.5 m/s (mm)", "=SQRT(4*A2*1000/(3.14*1.5))")),
        "B2",
        "continuity",
        None,
    ),
    "a mistyped constant in the branch that is taken": (
        row(
            *PIPE,
            ("Darcy friction factor", "=IF(A2>2000,0.055*(1+(20000*B2+1000000/A2)^(1/3)),64/A2)"),
        ),
        "C2",
        "moody",
        0.021582,
    ),
    "a segment's sign": (
        row(
            ("Diameter (m)", 0.6),
            ("Angle (rad)", 2.2),
            ("Flow area (m2)", "=PI()*A2^2/4*(B2+SIN(B2))/(2*PI())"),
        ),
        "C2",
        "section_geometry",
        0.062618,
    ),
    "a kinetic term without its half": (
        row(("V1 (m/s)", 3), ("V2 (m/s)", 1), ("Hv (J/kg)", "=A2^2-B2^2")),
        "C2",
        "velocity_head",
        4,
    ),
    "kilopascals as pascals": (
        row(("Pressure (kPa)", 250), ("Density (kg/m3)", 1000), ("Pressure term (J/kg)", "=A2/B2")),
        "C2",
        "",
        250,
    ),
    "a mistyped threshold": (
        row(
            ("Re", 200000),
            ("e/D", 0.0016),
            ("f (Altshul-Tsal)", f"=IF({TSAL}>=0.18,{TSAL},0.0028+0.85*{TSAL})"),
        ),
        "C2",
        "altshul",
        0.023086,
    ),
    "the perimeter for the top width": (
        lines(
            ["Area (m2)", 8],
            ["Wetted perimeter (m)", 9.5],
            ["Top width (m)", 3],
            ["Hydraulic depth (m)", "=B1/B2"],
        ),
        "B4",
        "section_geometry",
        8 / 3,
    ),
    "ranks from the smallest": (
        table(
            {
                "Rank": list(range(1, 9)),
                "Annual peak (m3/s)": [40 + 9 * m for m in range(1, 9)],
                "Return period (years)": "=9/A#",
            }
        ),
        "C9",
        "plotting_position",
        9,
    ),
    "a heading that is a formula": (
        row(("V (ft/s)", 6), ("v^2/(2*g)", "=A2*A2/32.2")),
        "B2",
        "velocity_head",
        0.55901,
    ),
    "a missing anchor": (
        lines(["Peak factor", 2.5], ["Slope", 0.004])
        | table({"Flow (L/s)": [4, 6, 9], "Peak flow (L/s)": ["=A5*B1", "=A6*B2", "=A7*B3"]}, 4),
        "B6",
        "column_pattern",
        15,
    ),
    "a first row that reads another quantity": (
        lines(["Rise (m3/s/min)", 0.2], ["Peak (m3/s)", 3])
        | table(
            {
                "t (min)": [1, 2, 3, 4],
                "Hydrograph": ["=$B$2*A5", *(f"=$B$1*A{at}" for at in (6, 7, 8))],
            },
            4,
        ),
        "B5",
        "column_pattern",
        0.2,
    ),
    "a total that stops short of its neighbour's": (
        table({"Flow (L/s)": [4, 6, 9], "Length (m)": [50, 60, 70]})
        | {"A5": ["=SUM(A2:A3)", "=SUM(B2:B4)"]},
        "A5",
        "total",
        19,
    ),
}


@pytest.fixture(scope="module")
def by_kind(tmp_path_factory):
    sheets = {f"S{at}_": cells for at, (cells, *_) in enumerate(KINDS.values())}
    found = findings_by_sheet(write_cells(tmp_path_factory.mktemp("kinds") / "book.xlsx", sheets))
    return {kind: found[name] for kind, name in zip(KINDS, sheets, strict=True)}


@pytest.mark.parametrize("kind", KINDS)
def test_kind(by_kind, kind):
    (_, cell, law, right), found = KINDS[kind], by_kind[kind]
    if right is None:
        assert found.is_sound(cell, law), found
        assert not found.faults | found.having("unsure"), found
    else:
        assert cell in found.faults, found
        assert found[cell].law == law or not law
        assert found[cell].expected == pytest.approx(right, rel=1e-4)
