"""The columns of a table of reaches. One table can serve every sewer function."""

from collections.abc import Sequence
from itertools import product

from hydrosheet.calc.channels.uniform import GAMMA
from hydrosheet.calc.common import columns
from hydrosheet.calc.common.arguments import LIKELY_LEVEL, MANNING_N, PIPE_DIAMETER
from hydrosheet.calc.common.columns import spellings
from hydrosheet.calc.hydrology import caquot
from hydrosheet.calc.hydrology.caquot_assembly import PATH_SPELLINGS
from hydrosheet.calc.hydrology.rational import LARGEST_CATCHMENT, RUNOFF, RUNOFF_SPELLINGS
from hydrosheet.calc.sewers.access_holes import BENCHES
from hydrosheet.calc.sewers.wall import SEWER_ROUGHNESS
from hydrosheet.core.kinds import Choice, Column, Number, Table, Text
from hydrosheet.core.plausible import Likely
from hydrosheet.core.quantities import (
    ANGLE,
    CATCHMENT,
    FLOW,
    LENGTH,
    MINUTES,
    NUMBER,
    SLOPE,
    Quantity,
)

# A pipe's size as drawings give it: in inches where the "cfs" set would have feet.
PIPE_SIZE = Quantity("length", ("m", "mm", "mm", "mm", "in", "in", "in"))

_ENDS = {
    "from": spellings("from, up, upstream, us, start, top, amont, inicial, aguas arriba, montante"),
    "to": spellings("to, down, downstream, ds, end, bottom, aval, final, aguas abajo, jusante"),
}
_GROUND = spellings("""
    ground, ground level, ground elevation, GL, cover level, CL, rim, rim elevation, elevation, TN,
    CTN, cote TN, cote terrain, cote tampon, terrain, cota terreno, cota de terreno,
    cota del terreno, cota do terreno, terreno, CT""")
_INVERT = spellings("""
    invert, invert level, invert elevation, IL, inv, radier, cote radier, fil d'eau, FE,
    cote fil d'eau, cota de batea, cota batea, cota de solera, cota de fondo, cota de soleira,
    cota de fundo, cota do coletor""")


def _at_end(names: Sequence[str], end: str) -> tuple[str, ...]:
    """The headings of a level at the "from" or "to" end: "GL up", "upstream GL" and so on."""
    pairs = list(product(names, _ENDS[end]))
    return (*(f"{name} {word}" for name, word in pairs), *(f"{w} {name}" for name, w in pairs))


def _level(text: str = "Level above the datum") -> Number:
    return Number(
        LENGTH,
        text,
        least=-1000,
        most=9000,
        likely=LIKELY_LEVEL,
        too_high="is it in {smaller_length}?",
    )


def _flow(text: str) -> Number:
    return Number(
        FLOW, text, least=0, most=1e4, likely=Likely(high=100, too_high="is it in {smaller_flow}?")
    )


# The layout
ID = Column(
    "id",
    Text("Name of the reach; from-to if blank"),
    aliases=(*columns.LINK_ID, *spellings("sewer, section, collecteur, colector, coletor")),
    unique=True,
)
TREE = (
    ID,
    Column("from", Text("Upstream manhole"), aliases=columns.FROM, required=True),
    Column("to", Text("Downstream manhole"), aliases=columns.TO, required=True),
)
REACH_LENGTH = Column(
    "length",
    Number(
        LENGTH,
        "Length of the reach",
        above=0,
        most=1e5,
        likely=Likely(0.5, 5000, too_low="is it in km?", too_high="is it in {smaller_length}?"),
    ),
    aliases=columns.LENGTH,
    required=True,
)
GROUNDS = tuple(Column(f"ground_{e}", _level(), aliases=_at_end(_GROUND, e)) for e in _ENDS)
INVERT_FROM = Column(
    "invert_from", _level(), aliases=_at_end(_INVERT, "from"), hints=("invert", "radier")
)
INVERT_TO = Column("invert_to", _level(), aliases=_at_end(_INVERT, "to"))
PIPE_SLOPE = Number(
    SLOPE,
    "Slope of the pipe",
    above=0,
    most=1,
    likely=Likely(5e-5, 0.12, too_high="is it in % or ‰?"),
    too_high="is it in % or ‰?",
)
SLOPE_COLUMN = Column("slope", PIPE_SLOPE, aliases=columns.SLOPE, hints=())

# The pipe
DIAMETER_COLUMN = Column(
    "diameter", PIPE_DIAMETER, aliases=columns.DIAMETER, hints=("diameter", "diametre", "diametro")
)
WALLS = (
    Column("n", MANNING_N, aliases=columns.MANNING_N, hints=("manning", "strickler")),
    Column("roughness", SEWER_ROUGHNESS, aliases=columns.ROUGHNESS, hints=()),
    Column("gamma", GAMMA, aliases=spellings("γ, bazin, bazin gamma, gamma bazin, bazin γ")),
)
EXISTING = Column(
    "existing",
    Text('"yes" for a pipe that is already in the ground'),
    aliases=spellings("existant, existante, existente"),
)
MATERIAL = Column(
    "material",
    Text("Material, for the schedule"),
    aliases=spellings("pipe material, materiau, materiaux"),
)
TAILWATER = Column(
    "tailwater",
    _level("Water level at this reach's outfall; blank for a free outfall"),
    aliases=spellings("""
    tailwater level, tailwater elevation, TW, outfall level, outfall water level, niveau aval,
    nivel de descarga, nivel de jusante"""),
)
PIPES = (
    REACH_LENGTH,
    *GROUNDS,
    INVERT_FROM,
    INVERT_TO,
    SLOPE_COLUMN,
    DIAMETER_COLUMN,
    *WALLS,
    EXISTING,
    TAILWATER,
)

# Losses at manholes
LOSS_K = Number(NUMBER, "Loss at the upstream manhole, in velocity heads", least=0, most=100)
BENCH = Choice(
    tuple(BENCHES),
    'Floor of the upstream manhole, for "hec22"',
    aliases={"level": "flat", "half benched": "half", "full benched": "full"},
)
LOSSES = (
    Column(
        "loss_k",
        LOSS_K,
        aliases=spellings("""
        loss coefficient, manhole loss, manhole K, headloss coefficient, junction K, minor loss,
        minor K, K loss"""),
    ),
    Column(
        "angle",
        Number(ANGLE, "Angle to the next pipe downstream; 180 is straight", least=-360, most=360),
        aliases=spellings("inflow angle, angle to next, junction angle, angulo"),
    ),
    Column("bench", BENCH, aliases=spellings("benching, floor")),
)

# What enters
DESIGN_FLOW = Column(
    "design_flow",
    _flow("Peak flow in the reach, with all that is upstream"),
    aliases=spellings("""
    peak flow, total flow, cumulative flow, flow, Q, Qp, debit de projet, debit de pointe,
    debit cumule, debit, caudal de diseno, caudal punta, caudal acumulado, caudal,
    vazao de projeto, vazao de pico, vazao"""),
)
PEAK_INFLOW = Column(
    "peak_inflow",
    _flow("Flow that enters here and is carried on as it is"),
    aliases=spellings("""
    pumped flow, pumped inflow, fixed inflow, fixed flow, base flow, point flow, point load,
    debit ponctuel, debit de refoulement, apport de pointe, caudal puntual, caudal bombeado,
    vazao concentrada, vazao pontual"""),
    hints=(),
)
PEOPLE = Number(NUMBER, "Population served", least=0, most=1e9)
POPULATION = Column(
    "population",
    PEOPLE,
    aliases=columns.POPULATION,
    hints=("population", "people", "inhabitants", "habitants", "habitantes"),
)
DWELLINGS = Column(
    "dwellings",
    Number(NUMBER, "Dwellings served", least=0, most=1e8),
    aliases=spellings("""
    houses, homes, properties, lots, dwelling units, DU, EDU, logements, viviendas, domicilios"""),
)
INFLOW = Column(
    "inflow",
    _flow("Other mean flow that enters along the reach"),
    aliases=spellings("""
    mean inflow, local flow, trade flow, mean flow, average flow, load, flow, Q, Qm,
    apport, debit moyen, debit, caudal medio, caudal, aporte, vazao media, vazao,
    contribuicao"""),
    hints=("inflow",),
)
AREA = Column(
    "area",
    Number(
        CATCHMENT,
        "Area that drains to this reach itself",
        least=0,
        most=LARGEST_CATCHMENT / 100,
        too_high="is it in m²?",
    ),
    aliases=(*columns.AREA, "local area", "bassin versant", "area de aporte"),
    hints=("area",),
)
RUNOFF_COLUMN = Column(
    "runoff",
    Number(RUNOFF.quantity, RUNOFF.help, least=0, most=1, too_high=RUNOFF.too_high),
    aliases=RUNOFF_SPELLINGS,
    hints=("runoff",),
)
INLET_TIME = Number(
    MINUTES, "Time of flow over the surface to the sewer", above=0, most=240, too_high="is it in s?"
)
INLET_TIME_COLUMN = Column(
    "inlet_time",
    INLET_TIME,
    aliases=spellings("""
    time of entry, entry time, surface time, overland time, te, ti, temps d'entree,
    temps de ruissellement, tiempo de entrada, tempo de entrada"""),
    hints=("inlet",),
)
BASIN = (
    Column("basin_length", caquot.BASIN_LENGTH, aliases=PATH_SPELLINGS, hints=()),
    Column(
        "basin_slope",
        caquot.BASIN_SLOPE,
        aliases=spellings("""
        catchment slope, path slope, mean slope, pente du bassin, pente bassin, pente moyenne,
        pendiente de cuenca, pendiente media, declividade da bacia, declividade media"""),
        hints=(),
    ),
)

_EVERY = (
    *(*PIPES, MATERIAL, *LOSSES, DESIGN_FLOW),
    *(PEAK_INFLOW, POPULATION, DWELLINGS, INFLOW),
    *(AREA, RUNOFF_COLUMN, INLET_TIME_COLUMN, *BASIN),
)


def reaches_table(read: Sequence[Column], text: str) -> Table:
    """A table of reaches of which a function reads those columns, and lets its siblings' be."""
    return Table((*TREE, *read), text, others=_EVERY)
