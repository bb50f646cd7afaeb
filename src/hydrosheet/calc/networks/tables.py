"""The pipes, nodes and devices tables, and the arguments that network functions share."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any

from hydrosheet.calc.common import columns as named
from hydrosheet.calc.common.arguments import (
    LIKELY_DEMAND,
    LIKELY_LEVEL,
    MINOR_K,
    PIPE_DIAMETER,
    ROUGHNESS,
)
from hydrosheet.calc.common.columns import spellings
from hydrosheet.calc.networks.laws import FRICTIONS
from hydrosheet.core.kinds import Choice, Column, Number, Table, Text
from hydrosheet.core.plausible import ANY_SIZE
from hydrosheet.core.quantities import FLOW, LENGTH, NUMBER, POWER, RESISTANCE, Quantity
from hydrosheet.core.tables import Field, Rows

TOPIC = "Networks"
MOST_LINKS = 250_000


def level(help: str) -> Number:
    """A height above datum or a pressure head."""
    return Number(LENGTH, help, least=-1e5, most=1e5, likely=LIKELY_LEVEL)


def flow(help: str, least: float = -1e6) -> Number:
    return Number(FLOW, help, least=least, most=1e6, likely=LIKELY_DEMAND)


def fields_of(
    rows: Sequence[Sequence[Any]], quantities: Mapping[str, Quantity | None]
) -> list[Field]:
    """A table that was built row by row, as its columns."""
    named_columns = enumerate(quantities.items())
    return [Field(name, [row[at] for row in rows], kind) for at, (name, kind) in named_columns]


def yes_or_no(help: str) -> Choice:
    words = meaning(yes="true, y, x, 1, oui, sí, sim", no="false, n, 0, non, não")
    return Choice(("yes", "no"), help, aliases=words)


def meaning(**words: str) -> dict[str, str]:
    return {word: option for option, text in words.items() for word in spellings(text)}


OPEN_WORDS = "opened, on, ouvert, ouverte, abierta, abierto, aberta, aberto"
CLOSED_WORDS = "close, shut, off, fermé, fermée, cerrada, cerrado, fechada, fechado"
_CHECK = "CV, check valve, non-return, NRV, clapet, retención, retenção"
_STATUS = spellings("initial status, status (initial), état, état initial, statut, estado")
_MINOR_K = spellings("""
    minor loss, minor losses, minor loss coefficient, minor loss coefficient (local), loss coeff,
    loss coefficient, k minor, sum k, ΣK, fittings k, pertes singulières, pérdidas menores,
    coef pérdidas, perdas localizadas""")

LINK_ID = Column("id", Text("Name"), aliases=named.LINK_ID, required=True, unique=True)
FROM = Column("from", Text("Node at its start"), aliases=named.FROM, required=True)
TO = Column("to", Text("Node at its end"), aliases=named.TO, required=True)
# A formula that points at a blank cell gives 0, so these allow 0 and the model decides.
PIPE_LENGTH = Column("length", Number(LENGTH, "Length", least=0, most=1e7), aliases=named.LENGTH)
BORE = Column("diameter", replace(PIPE_DIAMETER, least=0), aliases=named.DIAMETER)

# Columns that only some functions read. The others pass over them with no warning.
WEIGHT = Column(
    "weight",
    Number(NUMBER, "Multiplies its length; 0 for a main that serves nobody", least=0, most=1e9),
    aliases=spellings("demand weight, service factor, poids, peso"),
    hints=(),
)
KEEP = Column(
    "keep", yes_or_no("Leave its diameter as it is"), aliases=("existing",), hints=("fixed",)
)
LEAKS = (
    Column("leak_area", Number(NUMBER, "Of the cracks in 100 m, in mm²", least=0, most=1e6)),
    Column(
        "leak_expansion", Number(NUMBER, "Its growth for each metre of head", least=0, most=1e6)
    ),
)
PATTERN = Column(
    "pattern",
    Text("The pattern that it follows"),
    aliases=spellings("demand pattern, pattern id, speed pattern, modulation, patrón, padrão"),
    hints=(),
)
OPEN_K = Column(
    "open_k", replace(MINOR_K, help="A TCV's minor_k once a control opens it", most=1e15)
)
_MAP = Number(LENGTH, "On the map", likely=ANY_SIZE)
PLACE = (
    Column("x", _MAP, aliases=spellings("x coord, x coordinate, easting, coord x, longitude")),
    Column("y", _MAP, aliases=spellings("y coord, y coordinate, northing, coord y, latitude")),
)


def _for_the_reader(headings: str) -> list[Column]:
    """Columns that no function reads, and that the design sheet or a schedule has."""
    return [Column(heading, Text("For the reader")) for heading in spellings(headings)]


PIPES = Table(
    (
        LINK_ID,
        FROM,
        TO,
        PIPE_LENGTH,
        BORE,
        Column(
            "roughness",
            replace(
                ROUGHNESS,
                too_high='is it in {smaller_diameter}, or a Hazen-Williams C (head that "C")?',
            ),
            aliases=named.ROUGHNESS,
        ),
        Column(
            "C",
            Number(NUMBER, "Hazen-Williams C", least=0, most=1e7),
            aliases=named.HAZEN_WILLIAMS_C,
        ),
        Column(
            "n",
            Number(
                NUMBER,
                "Manning's n",
                least=0,
                most=1,
                too_high='is it a Strickler K (give 1/K), or an exponent (head that "exponent")?',
            ),
            aliases=named.MANNING_N,
        ),
        Column(
            "f",
            Number(NUMBER, "Fixed Darcy friction factor", least=0, most=10),
            aliases=spellings("darcy f, darcy factor, darcy friction factor, lambda, λ"),
        ),
        Column(
            "resistance",
            Number(RESISTANCE, "r in h = r Q^exponent", least=0, most=1e30),
            aliases=spellings("r, resistencia, pipe resistance"),
        ),
        Column(
            "exponent",
            Number(NUMBER, "Exponent of the flow with a resistance; default 2", least=0, most=3),
            aliases=spellings("exp, flow exponent, exposant, exponente, expoente"),
            hints=(),
        ),
        Column(
            "minor_k",
            replace(MINOR_K, most=1e15),
            aliases=_MINOR_K,
            hints=("minor", "fittings", "k"),
        ),
        Column(
            "status",
            Choice(
                ("open", "closed", "check"),
                "A check valve lets water go only from the start to the end",
                aliases=meaning(open=OPEN_WORDS, closed=CLOSED_WORDS, check=_CHECK),
            ),
            aliases=_STATUS,
            hints=("closed", "cv"),
        ),
        Column(
            "check_valve",
            yes_or_no("Another way to give a check valve"),
            aliases=("has check valve",),
        ),
        Column(
            "initial_flow",
            flow("Starting flow for the hand method"),
            aliases=spellings("""
                starting flow, assumed flow, first guess, Q0, débit initial, caudal inicial,
                vazão inicial"""),
        ),
    ),
    "Pipes, with a header row: id, from, to, length, diameter and roughness, C, n, f or resistance",
    others=(WEIGHT, KEEP, *_for_the_reader("material, class, wide enough")),
)

NODE_ID = Column("id", Text("Name"), aliases=named.NODE_ID, required=True, unique=True)
_DEMAND_WORDS = "demand demands demande demanda flow inflow discharge debit caudal vazao gasto q"
DEMAND = Column(
    "demand",
    flow("Flow drawn off; negative is an inflow"),
    aliases=named.DEMAND,
    hints=tuple(_DEMAND_WORDS.split()),
)
HEAD = Column(
    "head",
    level("Water level of a reservoir or tank; blank for a junction"),
    aliases=spellings("""
        fixed head, total head, reservoir head, reservoir level, water level, hydraulic grade, HGL,
        H, charge, charge fixe, charge totale, niveau d'eau, cote piézométrique, carga, carga fija,
        altura total, altura piezométrica, cota piezométrica, nivel de agua, nível de água,
        nível d'água, carga hidráulica"""),
    hints=("fixed", "reservoir"),
)
NODES = Table(
    (
        NODE_ID,
        Column(
            "elevation",
            level("Ground level"),
            aliases=named.ELEVATION,
            hints=("elevation", "elev", "level", "height", "cota", "cote"),
        ),
        DEMAND,
        HEAD,
        Column("steady_demand", flow("A further demand, which no demand factor changes")),
        Column("min_pressure_head", level("This node's own minimum pressure head, in any check")),
        Column("min_head", level("A tank with its head at this level is empty, and gives nothing")),
        Column("max_head", level("A tank with its head at this level is full, and takes nothing")),
        Column("type", Text("Junction, reservoir or tank"), aliases=spellings("node type, tipo")),
    ),
    "Nodes, with a header row: id, elevation, demand, and head for a reservoir or tank",
    others=(*PLACE, PATTERN, *_for_the_reader("point demand, share by length")),
)

DEVICE_TYPES = ("pump", "PRV", "PSV", "FCV", "TCV", "PBV", "GPV", "emitter", "demand")
DEVICES = Table(
    (
        Column("id", Text("Name"), aliases=("device", "pump id", "valve id", *named.LINK_ID)),
        Column(
            "type",
            Choice(
                DEVICE_TYPES,
                "Kind of device",
                aliases=meaning(
                    pump="pompe, bomba",
                    PRV="pressure reducing valve",
                    PSV="pressure sustaining valve",
                    FCV="flow control valve",
                    TCV="throttle control valve, throttle",
                    PBV="pressure breaker valve",
                    GPV="general purpose valve",
                ),
            ),
            aliases=spellings("kind, device type, valve type, tipo"),
        ),
        replace(FROM, required=False),
        replace(TO, required=False),
        Column(
            "flow",
            flow("Flow at a point of a curve, or an FCV's setting", least=0),
            aliases=spellings("Q, design flow, débit, caudal, vazão"),
        ),
        Column(
            "head",
            level("Head at a point of a curve, or a PBV's loss"),
            aliases=spellings("H, design head, pump head, HMT, hauteur, altura"),
        ),
        Column(
            "pressure_head", level("Setting of a PRV or PSV, or that which gives an outlet's flow")
        ),
        Column("min_pressure_head", level("At and below this a demand device draws nothing")),
        Column(
            "power",
            Number(POWER, "Power that a pump with no curve gives the water", least=0, most=1e10),
            aliases=spellings("water power, puissance, potencia"),
        ),
        Column(
            "speed",
            Number(
                NUMBER,
                "A pump's speed over that of its curve",
                least=0,
                most=10,
                too_high="is it in rpm or %?",
            ),
            aliases=spellings("relative speed, speed ratio"),
            hints=("speed", "rpm"),
        ),
        BORE,
        Column("minor_k", replace(MINOR_K, most=1e15), aliases=(*_MINOR_K, "K"), hints=("minor",)),
        Column("exponent", Number(NUMBER, "An outlet's; default 0.5", least=0, most=3)),
        Column(
            "status",
            Choice(
                ("active", "open", "closed", "check"),
                "An open valve does not regulate",
                aliases=meaning(active="auto", open=OPEN_WORDS, closed=CLOSED_WORDS, check=_CHECK),
            ),
            aliases=_STATUS,
            hints=("closed",),
        ),
    ),
    "Pumps and valves, with a header row: id, type, from, to, flow, head, pressure_head...",
    others=(PATTERN, OPEN_K),
)
FRICTION = Choice(
    tuple(FRICTIONS),
    "Colebrook-White, or EPANET's approximation and constants",
    aliases=meaning(colebrook="Colebrook-White", epanet="Swamee-Jain"),
)

Pipes = Annotated[Rows, PIPES]
Nodes = Annotated[Rows, NODES]
Devices = Annotated[Rows | None, DEVICES]
FrictionName = Annotated[str, FRICTION]

# One loop fed from a reservoir, in "L/s", for the example of each function.
EXAMPLE_PIPES = [
    ["id", "from", "to", "length", "diameter", "C"],
    ["P1", "R", "A", 500, 200, 130],
    ["P2", "A", "B", 400, 150, 130],
    ["P3", "A", "C", 300, 150, 130],
    ["P4", "B", "C", 350, 100, 130],
]
EXAMPLE_NODES = [
    ["id", "elevation", "demand", "head"],
    ["R", 50, "", 55],
    ["A", 20, 5, ""],
    ["B", 22, 12, ""],
    ["C", 18, 8, ""],
]
