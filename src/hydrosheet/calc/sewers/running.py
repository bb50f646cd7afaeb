"""A sewer as laid, and how each of its pipes carries a uniform flow."""

from functools import cached_property
from math import pi
from typing import NamedTuple

import numpy as np

from hydrosheet.calc.channels.sections import circle
from hydrosheet.calc.common.arguments import GRAVITY, WATER_DENSITY
from hydrosheet.calc.sewers.laying import SLACK, Sewer
from hydrosheet.core.arrays import Flags, Floats


class Running(NamedTuple):
    """A surcharged pipe runs full."""

    depth_ratio: Floats
    velocity: Floats
    shear: Floats


class Design:
    """The figures of every reach, which the checks and the schedules share."""

    def __init__(self, sewer: Sewer, flow: Floats) -> None:
        self.sewer, self.rows, self.tree = sewer, sewer.rows, sewer.tree
        self.pipes = pipes = sewer.pipes
        self.flow = flow
        self.capacity = np.asarray(sewer.walls.capacity(pipes.diameter, pipes.slope))
        self.full_velocity = np.asarray(sewer.walls.velocity(pipes.diameter, pipes.slope))
        self.depth_from = sewer.ground_from - pipes.invert_from
        self.depth_to = sewer.ground_to - pipes.invert_to
        self.cover_from = self.depth_from - pipes.diameter
        self.cover_to = self.depth_to - pipes.diameter
        self.drop = np.round(self.tree.of_inlets(pipes.invert_to, np.fmax) - pipes.invert_from, 9)

    @cached_property
    def running(self) -> Running:
        """At the design flow."""
        return self._carrying(self.flow)

    @cached_property
    def cleansing(self) -> Running:
        """At the flow that must scour the pipe."""
        flow = np.asarray(self.sewer.criteria.cleansing_flow(self.flow))
        return self.running if np.array_equal(flow, self.flow) else self._carrying(flow)

    @property
    def head_reaches(self) -> Flags:
        """The pipes of the minimum size that count as self-cleansing by their slope alone."""
        slope = self.sewer.criteria.head_slope
        steep_enough = (self.pipes.slope >= slope - SLACK) & (slope > 0)
        return steep_enough & (self.pipes.diameter <= self.sewer.head_size)

    def _carrying(self, flow: Floats) -> Running:
        wall, (diameter, slope, _, _) = self.sewer.walls, self.pipes
        most = wall.most(diameter, slope)
        ratio = wall.depth_ratio(np.minimum(flow, most), diameter, slope)
        free = wall.part_full(diameter, slope, ratio)[1]
        velocity = np.where(flow > most, flow / (pi / 4 * diameter**2), free)
        ratio = np.where(flow > most, 1.0, ratio)
        radius = diameter * circle(ratio, 1.0).hydraulic_radius
        return Running(ratio, velocity, WATER_DENSITY * GRAVITY * radius * slope)
