"""The rules that a sewer's pipes are checked against."""

from dataclasses import replace
from functools import partial

import numpy as np

from hydrosheet.calc.sewers.columns import PIPE_SIZE
from hydrosheet.calc.sewers.criteria import SHEAR
from hydrosheet.calc.sewers.pipes import SHALLOW
from hydrosheet.calc.sewers.running import Design
from hydrosheet.calc.sewers.verdicts import Rule
from hydrosheet.core.quantities import FLOW, LENGTH, SLOPE, VELOCITY


def _of_flow(design: Design) -> list[Rule]:
    allowed = design.sewer.allowed_flow(design.sewer.walls, design.pipes)
    arriving = design.tree.of_inlets(design.flow, np.fmax)
    return [
        Rule("capacity", design.flow, "max", allowed, FLOW),
        Rule("flow continuity", design.flow, "min", arriving, FLOW),
    ]


def _of_pipe(design: Design) -> list[Rule]:
    limit, (diameter, slope, _, _) = design.sewer.criteria, design.pipes
    smallest = np.fmax(limit.min_diameter, design.tree.of_inlets(diameter, np.fmax))
    return [
        Rule("diameter", diameter, "min", smallest, PIPE_SIZE),
        Rule("minimum slope", slope, "min", limit.min_slope_of(diameter), SLOPE, word="slope"),
        Rule("maximum slope", slope, "max", limit.max_slope, SLOPE, word="slope"),
    ]


def _of_velocity(design: Design) -> list[Rule]:
    limit, (diameter, slope, _, _) = design.sewer.criteria, design.pipes
    shallow = np.asarray(design.sewer.walls.part_full(diameter, slope, SHALLOW)[1])
    run, scour = design.running, design.cleansing
    by_slope = [
        Rule("full velocity", design.full_velocity, "min", limit.min_full_velocity, VELOCITY),
        Rule("shallow velocity", shallow, "min", limit.min_shallow_velocity, VELOCITY),
    ]
    flowing = ~design.head_reaches
    by_flow = [
        Rule("cleansing velocity", scour.velocity, "min", limit.cleansing_velocity, VELOCITY),
        Rule("cleansing shear", scour.shear, "min", limit.cleansing_shear, SHEAR),
    ]
    depth = run.depth_ratio * diameter
    return [
        *(replace(rule, word="self-cleansing") for rule in by_slope),
        *(replace(rule, word="self-cleansing", applies=flowing) for rule in by_flow),
        Rule("low velocity", run.velocity, "min", limit.min_velocity, VELOCITY, applies=flowing),
        Rule("high velocity", run.velocity, "max", limit.max_velocity, VELOCITY),
        Rule("water depth", depth, "min", limit.min_water_depth, LENGTH, applies=flowing),
    ]


def _of_depth(design: Design) -> list[Rule]:
    limit = design.sewer.criteria
    cover = np.fmin(design.cover_from, design.cover_to)
    depth = np.fmax(design.depth_from, design.depth_to)
    return [
        Rule("cover", cover, "min", np.fmax(limit.min_cover, 0), LENGTH),
        Rule("trench depth", depth, "max", limit.max_depth, LENGTH),
    ]


def _of_manholes(design: Design) -> list[Rule]:
    """What happens at a manhole counts against the reach that leaves it."""
    limit, pipes, tree = design.sewer.criteria, design.pipes, design.tree
    existing = design.sewer.existing
    fed_by_new = tree.of_inlets(np.where(existing, 0.0, 1.0), np.fmax)
    fed, untouched = ~np.isnan(fed_by_new), existing & (fed_by_new == 0)
    fall = tree.of_inlets(pipes.invert_to, np.fmin) - pipes.invert_from
    longest, drop = limit.max_length_of(pipes.diameter), design.drop
    at_junction = partial(Rule, quantity=LENGTH, applies=fed, places=design.rows["from"])
    return [
        at_junction("backfall", fall, "min", 0.0, advisory=untouched),
        Rule("manhole spacing", design.rows["length"], "max", longest, LENGTH, advisory=existing),
        at_junction("drop", drop, "max", limit.max_drop, advisory=untouched),
        at_junction("drop pipe", drop, "max", limit.drop_pipe, advisory=True),
    ]


def design_rules(design: Design) -> list[Rule]:
    """An existing pipe must carry its flow and take what joins it. The rest is advice for it."""
    as_built = [*_of_pipe(design), *_of_velocity(design), *_of_depth(design)]
    return [
        *_of_flow(design),
        *(replace(rule, advisory=design.sewer.existing) for rule in as_built),
        *_of_manholes(design),
    ]
