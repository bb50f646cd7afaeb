"""A foul sewer: loads down a tree, pipes from stock, the grade line and the schedules."""

from hydrosheet.calc.common.arguments import BME, REZAK
from hydrosheet.calc.common.manuals import HEC22
from hydrosheet.calc.sewers.loads import BY_AREA, BY_LENGTH, DENSITY, LOAD_COLUMNS
from hydrosheet.core.quantities import CATCHMENT, FLOW, NUMBER, PER_PERSON
from hydrosheet.templates.design._sewers import reaches, results, settings
from hydrosheet.templates.design._sewers.checks import arguments_sheet
from hydrosheet.templates.design._sewers.long_section import long_section_sheet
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
from hydrosheet.templates.picking import picked

TITLE = "Foul sewer"
_ENTERING = "Entering along the reach"

# Reach, from, to, length, two ground levels, population, dwellings, area, mean and peak inflow.
REACHES = [
    ("F1", "MH1", "MH2", 62, 84.60, 84.05, 420),
    ("F2", "MH2", "MH3", 70, 84.05, 83.45, 380),
    ("F3", "MH3", "MH4", 55, 83.45, 83.50, 350, None, None, 0.6),
    ("F4", "MH4", "MH5", 74, 83.50, 83.15, 520),
    ("F5", "MH5", "MH6", 68, 83.15, 82.30, 460),
    ("F6", "MH6", "MH7", 80, 82.30, 82.20, 610, None, None, 1.8),
    ("F7", "MH7", "Works", 45, 82.20, 81.95),
    ("F8", "MH8", "MH9", 58, 85.10, 84.40, 480),
    ("F9", "MH9", "MH4", 66, 84.40, 83.50, 540),
    ("F10", "MH10", "MH11", 52, 83.30, 82.95, 390, None, None, None, 6),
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
            Input(
                "occupancy",
                "People in each dwelling",
                2.5,
                low=0.5,
                high=30,
                optional=True,
                needed_if="=COUNT(reaches.dwellings) > 0",
                note="For a reach with no population",
            ),
            Input(
                "density",
                "People on each unit of area",
                None,
                DENSITY.quantity,
                above=0,
                optional=True,
                needed_if='=SUMPRODUCT((reaches.area <> "") * (reaches.population = "") * '
                '(reaches.dwellings = "")) > 0',
                note="For a reach with neither population nor dwellings",
            ),
            Input("return_factor", "Share that reaches the sewer", 0.85, low=0.1, high=1),
            Input(
                "peak_method",
                "Formula for the peak factor",
                "it77",
                choices=["it77", "harmon", "babbitt", "gifft"],
                note="it77 is 1.5 + 2.5/√Q in L/s, at most 4; harmon is usual in the US",
            ),
            Input("peak_factor", "Or a fixed peak factor", low=1, high=20, optional=True),
            Input(
                "inflow_factor",
                "Peak factor of the mean inflows",
                low=1,
                high=20,
                optional=True,
                note="If it is not that of the domestic flow",
            ),
            Input(
                "infiltration",
                "Infiltration, as a share of the mean flow",
                0.1,
                low=0,
                high=3,
                optional=True,
            ),
            Input("by_length", BY_LENGTH.help, None, BY_LENGTH.quantity, low=0, optional=True),
            Input("by_area", BY_AREA.help, None, BY_AREA.quantity, low=0, optional=True),
            Input(
                "min_flow",
                "Minimum design flow of a reach",
                None,
                FLOW,
                low=0,
                optional=True,
                note="For reaches with few houses: one flush is about 1.5 L/s",
            ),
        ],
    )


def _reaches(rows: int) -> Table:
    shown = {
        "id": Out("link", hidden=True),
        "total population": Out("people", label="Population", digits=0),
        "total mean flow": Out("mean_flow", label="Mean flow", digits=3),
        "peak factor": Out("factor", label="Peak factor", digits=2),
        "design flow": Out("design_flow", label="Design flow", digits=2),
    }
    loads = Spill(
        f"=SEWER_LOADS({reaches.REACHES}, units, unit_demand, return_factor, peak_method, "
        "peak_factor, infiltration, min_flow, occupancy, density, inflow_factor, by_length, "
        "by_area)",
        picked(LOAD_COLUMNS, shown),
        group="With all that is upstream",
    )
    entering = [
        Input(name, label, unit=unit, low=0, optional=True, total=True, group=_ENTERING)
        for name, label, unit in [
            ("population", "Population", NUMBER),
            ("dwellings", "Dwellings", NUMBER),
            ("area", "Area", CATCHMENT),
            ("inflow", "Mean inflow", FLOW),
            ("peak_inflow", "Peak inflow", FLOW),
        ]
    ]
    note = (
        f"{reaches.NOTE} A reach's people are its population, or else those of its dwellings, or "
        "else those of its area. A mean inflow, such as from trade, is multiplied by a peak "
        "factor; a peak inflow, such as from a pump, is not."
    )
    columns: list[AnyItem | Spill] = [
        *reaches.ROUTE,
        *entering,
        *reaches.OVERRULING,
        *reaches.detail_columns(storm=False),
        loads,
    ]
    return Table(
        "reaches",
        "Reaches and loads",
        columns,
        room=rows,
        rows=REACHES,
        note=note,
        results="Loads",
        repeat=["from", "to", *(column.name for column in entering)],
    )


def workbook(rows: int = 300) -> Book:
    job = results.Job(TITLE, rows, loads="reaches[link:design_flow]")
    uncounted = '1 * (reaches.population = "")'
    served = (
        f"=SUM(reaches.population) + N(occupancy) * SUMPRODUCT({uncounted}, reaches.dwellings) + "
        f'N(density) * SUMPRODUCT({uncounted} * (reaches.dwellings = ""), reaches.area)'
    )
    design = Sheet(
        "Design",
        TITLE,
        method=f"Loads are summed down the tree and multiplied by a peak factor. {results.LAYING}",
        source=f"{REZAK}, V.7. {BME}, sections 8 and 9. {HEC22}, chapter 9.",
        blocks=[
            Project("Mill Lane foul sewer (a made-up project)"),
            Summary(),
            Section(
                "Main figures",
                [
                    Result("served", "Population served", served, digits=0, needs="reaches.id"),
                    *results.headlines(),
                ],
            ),
            _loads(),
            settings.pipe_section(gamma=0.25),
            settings.criteria_section("foul"),
            settings.grade_section(0.15, "HEC-22, table 9.4: straight through", storm=False),
        ],
    )
    sheets = [
        design,
        Sheet("Reaches", f"{TITLE}: reaches", [_reaches(rows)]),
        reaches.details_sheet(TITLE, rows, storm=False),
        results.pipes_sheet(job),
        results.grade_sheet(job),
        long_section_sheet(job),
        *results.drawing_sheets(job),
        reaches.stock_sheet(TITLE, "foul"),
        arguments_sheet(
            job, "reaches.body[population:peak_inflow]", settings.argument_blocks("foul")
        ),
    ]
    summary = "Loads down a tree, pipe sizes, the grade line, a long section and schedules."
    return Book(TITLE, summary, sheets, design=True)
