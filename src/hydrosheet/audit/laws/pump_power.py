"""The power of a pump: P = ρ g Q H / η."""

from typing import TYPE_CHECKING

from hydrosheet.audit.laws import shared
from hydrosheet.audit.matching.cases import Relation, Values, case
from hydrosheet.audit.matching.forms import Call, PowerLaw, of
from hydrosheet.core.arrays import Real

if TYPE_CHECKING:
    from hydrosheet.audit.algebra.scope import Scope
    from hydrosheet.audit.matching.constants import Match


_PUMP, _TURBINE = "pump|pomp|bomb|насос|泵|bhp", "turbin|水轮"


def _may_be_a_turbine(scope: "Scope", match: "Match") -> bool:
    """Its efficiency does multiply."""
    if not match.wrong or match.wrong.role.name != "efficiency":
        return False
    layout, sheet = scope.knowledge.layout, scope.origin.sheet
    return layout.mentions(sheet, _TURBINE) or not layout.mentions(sheet, _PUMP)


PRODUCT = PowerLaw(
    "pump_power",
    "Pump power",
    "power",
    of(specific_weight=1, flow=1, lift=1),
    "power",
    (("flow", (of(1, 0, flow=1, efficiency=-1),)), shared.WEIGHT),
    {"power": (Call("PUMP_POWER", "efficiency density gravity"),)},
    tolerance=0.021,
    bare=True,
    anchors=(frozenset({"flow"}), frozenset({"power", "efficiency", "lift"})),
    has_margins=True,
    is_another_law=_may_be_a_turbine,
)


def pumping(
    flow: Real, pressure: Real, density: Real, efficiency: Real, efficiency2: Real
) -> Values:
    """The power in the water, at the shaft, and at the motor."""
    water = flow * pressure
    return {
        "power": water,
        "power2": water / efficiency,
        "power3": water / efficiency / efficiency2,
        "mass_flow": flow * density,
    }


IN_ANY_FORM = Relation(
    PRODUCT.name,
    PRODUCT.title,
    tuple(
        case("", liquid, shared.other_measures, pumping, head=(5, 120)) for liquid in shared.LIQUIDS
    ),
    "power, efficiency, head, flow",
    needs="power",
    typed="efficiency, specific gravity",
    numbers=(3960, 1714, 367, 102, 75, 76, 270, 600),
    tolerance=0.021,
    has_multiples=True,
)
