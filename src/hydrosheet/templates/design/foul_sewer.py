"""A foul sewer: loads down a tree, pipes from stock, levels and a long section."""

from hydrosheet.calc.common.arguments import BME, REZAK
from hydrosheet.core.quantities import FLOW, NUMBER, PER_PERSON
from hydrosheet.templates.design import _sewers as sewers
from hydrosheet.templates.model import (
    AnyItem,
    Book,
    Input,
    Out,
    Project,
    Result,
    Section,
    Sheet,
    Spill,
    Summary,
    Table,
    Units,
)

TITLE = "Foul sewer"
_LOADS = "reaches[link:design_flow]"
_ENTERING = "Entering along the reach"

# Reach, from, to, length, two ground levels, population, mean inflow, peak inflow.
REACHES = [
    ("F1", "MH1", "MH2", 62, 84.60, 84.05, 420),
    ("F2", "MH2", "MH3", 70, 84.05, 83.45, 380),
    ("F3", "MH3", "MH4", 55, 83.45, 83.50, 350, 0.6),
    ("F4", "MH4", "MH5", 74, 83.50, 83.15, 520),
    ("F5", "MH5", "MH6", 68, 83.15, 82.30, 460),
    ("F6", "MH6", "MH7", 80, 82.30, 82.20, 610, 1.8),
    ("F7", "MH7", "Works", 45, 82.20, 81.95),
    ("F8", "MH8", "MH9", 58, 85.10, 84.40, 480),
    ("F9", "MH9", "MH4", 66, 84.40, 83.50, 540),
    ("F10", "MH10", "MH11", 52, 83.30, 82.95, 390, None, 6),
    ("F11", "MH11", "MH6", 60, 82.95, 82.30, 450),
]


def _loads() -> Section:
    return Section(
        "Loads",
        [
            Units("L/s"),
            Input(
                "unit_demand",
                "Water used by each person",
                160,
                PER_PERSON,
                above=0,
                likely=(10, 2000),
            ),
            Input("return_factor", "Share that reaches the sewer", 0.85, low=0.1, high=1),
            Input(
                "peak_method",
                "Formula for the peak factor",
                "it77",
                choices=["it77", "harmon", "babbitt"],
                note="it77 is 1.5 + 2.5/√Q, with Q in L/s, and at most 4",
            ),
            Input("peak_factor", "Or a fixed peak factor", low=1, high=20, optional=True),
            Input(
                "infiltration",
                "Infiltration, as a share of the mean flow",
                0.1,
                low=0,
                high=3,
                optional=True,
            ),
            Input(
                "min_flow",
                "Least design flow of a reach",
                None,
                FLOW,
                low=0,
                optional=True,
                note="For reaches with few houses: one flush is about 1.5 L/s",
            ),
        ],
    )


def _reaches(rows: int) -> Table:
    loads = Spill(
        "=SEWER_LOADS(reaches, units, unit_demand, return_factor, peak_method, peak_factor, "
        "infiltration, min_flow)",
        [
            Out("link", text=True, hidden=True),
            Out("people", digits=0),
            Out("mean_flow", FLOW, digits=2),
            Out("factor", digits=2),
            Out("design_flow", FLOW, digits=1),
        ],
        group="With all that is upstream",
    )
    entering = [
        Input(name, label, unit=unit, low=0, optional=True, total=True, group=_ENTERING)
        for name, label, unit in [
            ("population", "Population", NUMBER),
            ("inflow", "Mean inflow", FLOW),
            ("peak_inflow", "Peak inflow", FLOW),
        ]
    ]
    note = (
        f"{sewers.REACHES_NOTE} A mean inflow, such as from trade, is multiplied by the peak "
        "factor; a peak inflow, such as from a pump, is not."
    )
    columns: list[AnyItem | Spill] = [
        *sewers.ROUTE_COLUMNS,
        *entering,
        *sewers.OVERRULING_COLUMNS,
        loads,
    ]
    return Table("reaches", "Reaches and loads", columns, room=rows, rows=REACHES, note=note)


def workbook(rows: int = 300) -> Book:
    served = Result("served", "Population served", "=SUM(reaches.population)", digits=0)
    design = Sheet(
        "Design",
        TITLE,
        method=f"Loads are summed down the tree and multiplied by a peak factor. {sewers.LAYING}",
        source=f"{REZAK}, V.7. {BME}, sections 8 and 9.",
        blocks=[
            Project("Mill Lane foul sewer (a made-up project)"),
            Summary([served, *sewers.headlines()]),
            _loads(),
            sewers.pipe_section(gamma=0.25),
            sewers.criteria_section(
                depth_ratio=0.75, usual={"min_full_velocity": 0.7}, note="Rezak"
            ),
        ],
    )
    sheets = [
        design,
        Sheet("Reaches", f"{TITLE}: reaches", [_reaches(rows)]),
        sewers.pipes_sheet(TITLE, rows, _LOADS),
        sewers.long_section_sheet(TITLE, rows, _LOADS),
        sewers.stock_sheet(TITLE),
        sewers.arguments_sheet(_LOADS, "reaches.body[population:peak_inflow]"),
    ]
    summary = "Loads down a tree, pipe sizes, self-cleansing, levels and a long section."
    return Book(TITLE, summary, sheets, design=True)
