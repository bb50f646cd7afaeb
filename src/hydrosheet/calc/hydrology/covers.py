"""TR-55's curve numbers, by cover and soil group."""

from math import isnan, nan
from typing import Annotated

from hydrosheet.calc.common.manuals import TR55
from hydrosheet.calc.common.named_tables import figure, naming
from hydrosheet.core.declaration import declare
from hydrosheet.core.errors import InputError
from hydrosheet.core.kinds import Choice, Result, Text
from hydrosheet.core.quantities import NUMBER
from hydrosheet.core.text import quote

SOILS = ("A", "B", "C", "D")

# One value for each of SOILS.
COVERS = {
    # Table 2-2a
    "open space poor|lawn poor": (68, 79, 86, 89),
    "open space fair|lawn fair": (49, 69, 79, 84),
    "open space good|lawn good": (39, 61, 74, 80),
    "impervious|paved|roof|parking": (98, 98, 98, 98),
    "paved road with ditches": (83, 89, 92, 93),
    "gravel road|gravel": (76, 85, 89, 91),
    "dirt road": (72, 82, 87, 89),
    "natural desert landscaping": (63, 77, 85, 88),
    "artificial desert landscaping": (96, 96, 96, 96),
    "commercial|business": (89, 92, 94, 95),
    "industrial": (81, 88, 91, 93),
    "residential 1/8 acre|town houses": (77, 85, 90, 92),
    "residential 1/4 acre": (61, 75, 83, 87),
    "residential 1/3 acre": (57, 72, 81, 86),
    "residential 1/2 acre": (54, 70, 80, 85),
    "residential 1 acre": (51, 68, 79, 84),
    "residential 2 acres": (46, 65, 77, 82),
    "newly graded|bare soil|fallow": (77, 86, 91, 94),
    # Table 2-2b, without crop residue or terraces
    "row crops poor": (72, 81, 88, 91),
    "row crops good": (67, 78, 85, 89),
    "contoured row crops poor": (70, 79, 84, 88),
    "contoured row crops good": (65, 75, 82, 86),
    "small grain poor": (65, 76, 84, 88),
    "small grain good": (63, 75, 83, 87),
    "contoured small grain poor": (63, 74, 82, 85),
    "contoured small grain good": (61, 73, 81, 84),
    "legumes poor": (66, 77, 85, 89),
    "legumes good": (58, 72, 81, 85),
    # Table 2-2c
    "pasture poor": (68, 79, 86, 89),
    "pasture fair": (49, 69, 79, 84),
    "pasture good": (39, 61, 74, 80),
    "meadow": (30, 58, 71, 78),
    "brush poor": (48, 67, 77, 83),
    "brush fair": (35, 56, 70, 77),
    "brush good": (30, 48, 65, 73),
    "orchard poor|woods and grass poor": (57, 73, 82, 86),
    "orchard fair|woods and grass fair": (43, 65, 76, 82),
    "orchard good|woods and grass good": (32, 58, 72, 79),
    "woods poor": (45, 66, 77, 83),
    "woods fair": (36, 60, 73, 79),
    "woods good": (30, 55, 70, 77),
    "farmstead": (59, 74, 82, 86),
    # Table 2-2d
    "arid herbaceous poor": (nan, 80, 87, 93),
    "arid herbaceous fair": (nan, 71, 81, 89),
    "arid herbaceous good": (nan, 62, 74, 85),
    "oak-aspen poor": (nan, 66, 74, 79),
    "oak-aspen fair": (nan, 48, 57, 63),
    "oak-aspen good": (nan, 30, 41, 48),
    "pinyon-juniper poor": (nan, 75, 85, 89),
    "pinyon-juniper fair": (nan, 58, 73, 80),
    "pinyon-juniper good": (nan, 41, 61, 71),
    "sagebrush poor": (nan, 67, 80, 85),
    "sagebrush fair": (nan, 51, 63, 70),
    "sagebrush good": (nan, 35, 47, 55),
    "desert shrub poor": (63, 77, 85, 88),
    "desert shrub fair": (55, 72, 81, 86),
    "desert shrub good": (49, 68, 79, 84),
}
_BY_SOIL = {
    soil: {cover: values[at] for cover, values in COVERS.items()} for at, soil in enumerate(SOILS)
}


@declare(
    topic="Look-ups",
    formula="a table of CN, for average runoff conditions and Ia = 0.2 S",
    source=f"{TR55}, tables 2-2a to 2-2d",
    example=("pasture good", "C"),
)
@naming(_BY_SOIL["A"])
def curve_number(
    cover: Annotated[str, Text('Cover and its condition, such as "woods good"')],
    soil: Annotated[str, Choice(SOILS, "Hydrologic soil group")],
) -> Annotated[float, Result(NUMBER, "Curve number")]:
    """Runoff curve number of a cover on a hydrologic soil group."""
    number = figure("cover", cover, _BY_SOIL[soil])
    if isnan(number):
        raise InputError(f"the table has no curve number for {quote(cover)} on soil {soil}")
    return number
