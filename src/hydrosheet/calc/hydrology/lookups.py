"""Tables for drainage: Manning's n, Bazin's γ and runoff coefficients."""

from math import isnan, nan
from typing import Annotated

from hydrosheet.calc.common.arguments import REZAK
from hydrosheet.calc.common.named_tables import Bound, Entries, figure, naming
from hydrosheet.calc.pipes import materials
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import InputError
from hydrosheet.core.kinds import Choice, Result, Text
from hydrosheet.core.quantities import NUMBER
from hydrosheet.core.text import quote

CONDITIONS = ("perfect", "good", "fair", "bad")

# One value for each of CONDITIONS.
CHANNEL_N = {
    "smooth cement|ciment lissé": (0.010, 0.011, 0.012, 0.013),
    "cement mortar|mortier de ciment": (0.011, 0.012, 0.013, 0.015),
    "planed wood|bois raboté": (0.010, 0.012, 0.013, 0.014),
    "unplaned wood": (0.011, 0.013, 0.014, 0.015),
    "concrete lining|concrete channel|canal en béton": (0.012, 0.014, 0.016, 0.018),
    "rubble|moellons bruts": (0.017, 0.020, 0.025, 0.030),
    "dry stone|pierres sèches": (0.025, 0.030, 0.033, 0.035),
    "dressed stone|moellons dressés": (0.013, 0.014, 0.015, 0.017),
    "smooth metal flume": (0.011, 0.012, 0.013, 0.015),
    "corrugated metal flume": (0.0225, 0.025, 0.0275, 0.030),
    "straight earth canal|earth canal|canal en terre": (0.017, 0.020, 0.0225, 0.025),
    "smooth stony canal": (0.025, 0.030, 0.033, 0.035),
    "rough stony canal": (0.035, 0.040, 0.045, nan),
    "winding earth canal": (0.0225, 0.025, 0.0275, 0.030),
    "dredged earth canal": (0.025, 0.0275, 0.030, 0.033),
    "earth canal with stone sides": (0.028, 0.030, 0.033, 0.035),
    "clean straight stream": (0.025, 0.0275, 0.030, 0.033),
    "straight stream with weeds": (0.030, 0.033, 0.035, 0.040),
    "winding stream": (0.035, 0.040, 0.045, 0.050),
    "winding stream at low flow": (0.040, 0.045, 0.050, 0.055),
    "winding stream with weeds": (0.033, 0.035, 0.040, 0.045),
    "stony stream at low flow": (0.045, 0.050, 0.055, 0.060),
    "sluggish stream": (0.050, 0.060, 0.070, 0.080),
    "very weedy stream": (0.075, 0.100, 0.125, 0.150),
}
PIPE_N = {
    materials.CONCRETE: 0.014,
    materials.PLASTIC: 0.009,
    materials.DUCTILE_IRON: 0.015,
    materials.CAST_IRON: 0.014,
    f"{materials.STEEL}|welded steel": 0.012,
    materials.ASBESTOS_CEMENT: 0.011,
    "wood|bois": 0.012,
    # Chow's normal values
    materials.CLAY: 0.014,
    materials.GALVANIZED: 0.016,
    materials.COPPER: 0.010,
    "corrugated metal|corrugated steel|CMP": 0.024,
    "brick|brickwork": 0.015,
}
_N_BY_CONDITION = {
    condition: {name: values[at] for name, values in CHANNEL_N.items()}
    for at, condition in enumerate(CONDITIONS)
}
GAMMAS: Entries = {
    "foul sewer|eaux usées": 0.25,
    "well-laid foul sewer": 0.16,
    "storm sewer|combined sewer|eaux pluviales|unitaire": 0.46,
    "well-laid storm sewer": 0.30,
    "building drain": 0.16,
    "very smooth|cement|planed wood|parois très unies": 0.06,
    "smooth|planks|brick|dressed stone|parois unies": 0.16,
    "rubble masonry|rubble|moellons": 0.46,
    "mixed|parois mixtes": 0.85,
    "earth canal|canal en terre": 1.30,
    "grassed or pebbly canal|parois herbées": 1.75,
}
RUNOFFS: Entries = {
    # By use of the land
    "city centre|city center|centre-ville": (0.80, 0.95),
    "apartments|habitat collectif": (0.60, 0.80),
    "mixed housing|habitat semi-collectif": (0.40, 0.60),
    "residential|zone résidentielle|pavillonnaire": (0.25, 0.45),
    "village centre|village center": (0.15, 0.35),
    "light industry|zone artisanale": (0.30, 0.80),
    "industrial|zone industrielle": (0.50, 0.80),
    "port|zone portuaire": (0.70, 0.90),
    "railway|zone ferroviaire": (0.20, 0.35),
    "playing field|terrain de sport": (0.20, 0.40),
    "cemetery|cimetière": 0.40,
    "streets and car parks|asphalt|chaussées": (0.70, 0.90),
    "green space|espaces verts": (0.10, 0.25),
    "park|garden|parc|jardin": (0.05, 0.20),
    "hedged farmland|bocage": (0.04, 0.08),
    "farmland|zones cultivées": (0.06, 0.10),
    "forest|wasteland|forêt": (0.01, 0.10),
    # By surface
    "woods|bois": 0.05,
    "lawn|grass|meadow|pelouse|prairie": 0.15,
    "tilled field|heath|green roof|toiture verte": 0.25,
    "grass pavers|dalles gazon": 0.40,
    "dirt track|terre battue": 0.50,
    "permeable paving|pavés drainants": 0.70,
    "paving|car park|parking|trottoir": 0.90,
    "roof|road|open water|toiture|route": 1.00,
}


@declare(
    topic="Look-ups",
    formula="a table of n",
    source=f"{REZAK}, tables 4 and 5; Chow (1959) for clay, galvanized, copper, corrugated metal "
    "and brick",
    example=("concrete",),
)
@naming(PIPE_N | _N_BY_CONDITION["good"])
def manning_n(
    material: Annotated[str, Text('Pipe material or kind of channel, such as "concrete"')],
    condition: Annotated[
        str,
        Choice(CONDITIONS, "State of a channel", aliases={"fairly good": "fair", "poor": "bad"}),
    ] = "good",
) -> Annotated[Real, Result(NUMBER, "Manning's n")]:
    """Manning's n of a pipe material, a canal or a stream.

    Pipes have one value, for a clean wall. Sewers in service are commonly designed with 0.013 or
    more whatever their material, for slime and joints.
    """
    pipes = PIPE_N if condition == "good" else dict.fromkeys(PIPE_N, nan)
    n = figure("material", material, pipes | _N_BY_CONDITION[condition])
    if isnan(n):
        raise InputError(f"the table has no n for {quote(material)} in {condition} condition")
    return n


@declare(
    topic="Look-ups",
    formula="a table of γ in C = 87 / (1 + γ/√R)",
    source=f"{REZAK}, table 2 and charts Ab.3 and Ab.4",
    example=("foul sewer",),
)
@naming(GAMMAS)
def bazin_gamma(
    wall: Annotated[str, Text('Kind of wall or sewer, such as "foul sewer"')],
) -> Annotated[Real, Result(NUMBER, "Bazin's γ, in m^½")]:
    """Bazin's roughness coefficient γ of a wall or a kind of sewer."""
    return figure("wall", wall, GAMMAS)


@declare(
    topic="Look-ups",
    formula="a table of C in Q = C i A",
    source=f"{REZAK}, tables 15 and 16",
    example=("residential",),
)
@naming(RUNOFFS)
def runoff_coefficient(
    surface: Annotated[str, Text('Use of the land or kind of surface, such as "residential"')],
    bound: Bound = "mid",
) -> Annotated[Real, Result(NUMBER, "Runoff coefficient")]:
    """Runoff coefficient of a use of land or a kind of surface."""
    return figure("surface", surface, RUNOFFS, bound)
