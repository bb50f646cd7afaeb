"""One circular sewer: its capacity, diameter, depth, velocity and self-cleansing."""

from typing import Annotated

from hydrosheet.calc.channels.depths import SURCHARGED, TWO_DEPTHS
from hydrosheet.calc.channels.uniform import WIDEST_PIPE, Flow
from hydrosheet.calc.common.arguments import BME, REZAK, Diameter, Slope, Viscosity
from hydrosheet.calc.common.roots import find_root
from hydrosheet.calc.pipes.headloss import relative_roughness
from hydrosheet.calc.sewers.wall import SEWAGE_VISCOSITY, Wall, WallGamma, WallN, WallRoughness
from hydrosheet.core.arrays import Real
from hydrosheet.core.declaration import declare
from hydrosheet.core.kinds import Number, Result
from hydrosheet.core.quantities import DIAMETER, FLOW, LENGTH, NUMBER, VELOCITY
from hydrosheet.core.working import caution, require, step

TOPIC = "Sewers"
SOURCE = f"{REZAK}, III.2.1 and V.7; {BME}, section 9"
SHALLOW = 0.2  # the depth ratio at which self-cleansing is checked

DEPTH_RATIO = Number(NUMBER, "Depth over diameter", above=0, most=1, too_high="is it in %?")


def _full_bore(wall: Wall, diameter: Real, slope: Real) -> Real:
    """The capacity of a pipe that is seen to be physical."""
    relative_roughness(wall.checked().roughness, diameter)
    velocity = step("full-bore velocity", wall.velocity(diameter, slope), VELOCITY)
    require(velocity > 0, "the pipe is too small and flat for turbulent flow: check the units")
    caution(velocity > 10, "velocity {v:.3g velocity} is very high: is the slope in %?", v=velocity)
    return step("full-bore flow", wall.capacity(diameter, slope), FLOW)


def _depth_ratio(wall: Wall, flow: Real, diameter: Real, slope: Real) -> Real:
    full, most = _full_bore(wall, diameter, slope), wall.most(diameter, slope)
    require(flow <= most, SURCHARGED, q=flow, most=most)
    caution(step("flow ratio", flow / full) > 1 + 1e-9, TWO_DEPTHS)
    return step("depth ratio", wall.depth_ratio(flow, diameter, slope))


@declare(
    topic=TOPIC,
    formula="Q = V π D²/4, with V by Manning, Bazin, or Prandtl-Colebrook: "
    "V = −2 s log10(2.51 ν/(D s) + k/(3.71 D)), s = √(2 g D S)",
    source=SOURCE,
    example=(0.3, 0.005, "SI", 0.013),
)
def sewer_capacity(
    diameter: Diameter,
    slope: Slope,
    n: WallN = 0.0,
    roughness: WallRoughness = 0.0,
    gamma: WallGamma = 0.0,
    viscosity: Viscosity = SEWAGE_VISCOSITY,
) -> Annotated[Real, Result(FLOW, "Full-bore flow")]:
    """Flow of a circular sewer running just full, by Manning, Prandtl-Colebrook or Bazin.

    Give one of n, roughness and gamma: that chooses the law. Only Prandtl-Colebrook uses the
    viscosity, whose default is for sewage at 10 °C.
    """
    return _full_bore(Wall(n, roughness, gamma, viscosity), diameter, slope)


@declare(
    topic=TOPIC,
    formula="the diameter that carries the flow at the depth ratio, by the law of SEWER_CAPACITY",
    source=SOURCE,
    example=(0.0376, 0.008, "SI", 0.013),
)
def sewer_diameter(
    flow: Flow,
    slope: Slope,
    n: WallN = 0.0,
    roughness: WallRoughness = 0.0,
    gamma: WallGamma = 0.0,
    viscosity: Viscosity = SEWAGE_VISCOSITY,
    depth_ratio: Annotated[Real, DEPTH_RATIO] = 1.0,
) -> Annotated[Real, Result(DIAMETER, "Inside diameter")]:
    """Least diameter of a circular sewer for a flow, running full or to a given depth ratio.

    Give one of n, roughness and gamma. STOCK_DIAMETER rounds the result up to a stock size.
    """
    wall = Wall(n, roughness, gamma, viscosity).checked()
    diameter = find_root(
        lambda trial: wall.part_full(trial, slope, depth_ratio)[0] - flow,
        1e-4,
        WIDEST_PIPE,
        "no pipe from 0.1 mm to 20 m suits flow {q:flow}: is the flow in {smaller_flow}?",
        q=flow,
    )
    _full_bore(wall, diameter, slope)
    return diameter


@declare(
    topic=TOPIC,
    formula="the lower depth at which wetted area × velocity is the flow",
    source=SOURCE,
    example=(0.03, 0.3, 0.005, "SI", 0.013),
)
def sewer_depth(
    flow: Flow,
    diameter: Diameter,
    slope: Slope,
    n: WallN = 0.0,
    roughness: WallRoughness = 0.0,
    gamma: WallGamma = 0.0,
    viscosity: Viscosity = SEWAGE_VISCOSITY,
) -> Annotated[Real, Result(LENGTH, "Depth of water")]:
    """Depth of a uniform flow in a circular sewer; an error if the sewer is surcharged.

    Give one of n, roughness and gamma. Manning's law is applied to the wetted section, and
    Prandtl-Colebrook's with 4R for the diameter. Bazin's gives the full pipe, and PARTFULL_RATIO
    the rest, as in the French charts.
    """
    return diameter * _depth_ratio(Wall(n, roughness, gamma, viscosity), flow, diameter, slope)


@declare(
    topic=TOPIC,
    formula="V = Q / wetted area, at the depth of SEWER_DEPTH",
    source=SOURCE,
    example=(0.03, 0.3, 0.005, "SI", 0.013),
)
def sewer_velocity(
    flow: Flow,
    diameter: Diameter,
    slope: Slope,
    n: WallN = 0.0,
    roughness: WallRoughness = 0.0,
    gamma: WallGamma = 0.0,
    viscosity: Viscosity = SEWAGE_VISCOSITY,
) -> Annotated[Real, Result(VELOCITY, "Mean velocity")]:
    """Velocity of a uniform flow in a part-full circular sewer.

    Give one of n, roughness and gamma, as for SEWER_DEPTH.
    """
    wall = Wall(n, roughness, gamma, viscosity)
    return wall.part_full(diameter, slope, _depth_ratio(wall, flow, diameter, slope))[1]


@declare(
    topic=TOPIC,
    formula="V ≥ 0.7 m/s full or half full; V ≥ 0.3 m/s at 0.2 D; the mean flow fills 0.2 D",
    source=f"{REZAK}, V.7.1 and its applications",
    example=(0.018, 0.25, 0.008, "SI", 0.013),
    rowwise=True,
)
def self_cleansing(
    mean_flow: Annotated[Real, Number(FLOW, "Mean daily flow", above=0, most=1e6)],
    diameter: Diameter,
    slope: Slope,
    n: WallN = 0.0,
    roughness: WallRoughness = 0.0,
    gamma: WallGamma = 0.0,
    viscosity: Viscosity = SEWAGE_VISCOSITY,
    full_velocity: Annotated[
        Real, Number(VELOCITY, "Least velocity full or half full", above=0, most=10)
    ] = 0.7,
    shallow_velocity: Annotated[
        Real, Number(VELOCITY, "Least velocity at 0.2 of the diameter", above=0, most=10)
    ] = 0.3,
) -> Annotated[str, Result(help='"PASS", or "FAIL" and the rules that are broken')]:
    """Whether a foul sewer meets the three French rules for self-cleansing.

    Give one of n, roughness and gamma.
    """
    wall = Wall(n, roughness, gamma, viscosity)
    _full_bore(wall, diameter, slope)
    most = wall.most(diameter, slope)
    require(mean_flow <= most, SURCHARGED, q=mean_flow, most=most)
    flow, velocity = wall.part_full(diameter, slope, SHALLOW)
    broken = {
        "slow when full": wall.velocity(diameter, slope) < full_velocity,
        "slow at 0.2 D": step("velocity at 0.2 D", velocity, VELOCITY) < shallow_velocity,
        "mean flow under 0.2 D": mean_flow < step("flow at 0.2 D", flow, FLOW),
    }
    faults = [rule for rule, is_broken in broken.items() if is_broken]
    return f"FAIL: {', '.join(faults)}" if faults else "PASS"
