"""A whole model: a network, and all that changes it through time."""

import pickle
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from hashlib import sha1
from typing import Any, NamedTuple

from hydrosheet.calc.networks.day.controls import read_controls
from hydrosheet.calc.networks.day.energy import PumpEnergy, read_energy
from hydrosheet.calc.networks.day.loads import (
    Loads,
    demand_outlets,
    leak_outlets,
    pattern_of,
    read_demands,
)
from hydrosheet.calc.networks.day.options import read_options
from hydrosheet.calc.networks.day.patterns import CONSTANT, read_patterns
from hydrosheet.calc.networks.day.rules import Rule, read_rules
from hydrosheet.calc.networks.day.tanks import Tank, read_tanks, require_sizes, with_tank_levels
from hydrosheet.calc.networks.laws import FRICTIONS
from hydrosheet.calc.networks.model import build_network, matched
from hydrosheet.core.errors import DomainError, InputError
from hydrosheet.core.tables import Rows
from hydrosheet.core.text import listing, quote


class Tables(NamedTuple):
    pipes: Rows
    nodes: Rows
    devices: Rows | None = None
    patterns: Rows | None = None
    tanks: Rows | None = None
    controls: Rows | None = None
    options: Rows | None = None
    rules: Rows | None = None
    demands: Rows | None = None
    energy: Rows | None = None


class Model:
    """`network` is as the tables give it, before any pattern or control has acted.

    What has no part at time zero is read only when a run asks for it. `units` are those of the
    settings and of the values in rules. `overrides` replace some of the options.
    """

    def __init__(
        self,
        tables: Tables,
        viscosity: float,
        units: str,
        overrides: Mapping[str, Any] | None = None,
        forgiving: bool = True,
    ) -> None:
        pipes, given_nodes = matched(tables.pipes, tables.nodes, tables.devices)
        self.tables, self.units = tables._replace(pipes=pipes, nodes=given_nodes), units
        self.options = options = replace(read_options(tables.options), **overrides or {})
        self.patterns = patterns = read_patterns(tables.patterns, options)
        self.default_pattern = default = self._option_pattern(
            "pattern", patterns.index.get("", CONSTANT)
        )

        nodes = with_tank_levels(given_nodes, tables.tanks)
        demands = read_demands(nodes, tables.demands, patterns, default, options.demand_factor)
        outlets = [*demand_outlets(nodes, demands, options), *leak_outlets(pipes, nodes)]
        self.network = network = build_network(
            pipes, nodes, viscosity, tables.devices, FRICTIONS[options.friction], outlets, forgiving
        )
        self.loads = Loads(network, demands, patterns, default, options.demand_factor)
        self.speeds = self._speed_patterns()
        self.controls = read_controls(network, tables.controls, options.start_clock, units)
        self._require_patterns_used()

    @cached_property
    def tanks(self) -> list[Tank]:
        tanks = read_tanks(self.network, self.tables.tanks, self.tables.nodes)
        for tank in tanks:
            if tank.node in self.loads.heads.at:
                place = self.tables.nodes.place(tank.node, "pattern")
                raise InputError("a tank's level follows its flows, and no pattern").at(place)
        return tanks

    @cached_property
    def rules(self) -> list[Rule]:
        return read_rules(self.network, self.tables.rules, self.units)

    @cached_property
    def price_pattern(self) -> int:
        return self._option_pattern("price_pattern", CONSTANT)

    @cached_property
    def pumps(self) -> list[PumpEnergy]:
        rows, options = self.tables.energy, self.options
        return read_energy(self.network, rows, options, self.patterns, self.price_pattern)

    def read_all(self) -> None:
        """Refuse, or warn of, what is wrong in the tables that only a run needs."""
        require_sizes(self.network, self.tanks)
        _ = self.rules, self.pumps

    def fingerprint(self) -> bytes:
        """The same only for models whose tables say the same, on the same rows."""
        tables = [rows and (rows.columns, rows.positions, rows.height) for rows in self.tables]
        facts = tables, self.network.viscosity, self.units, self.options
        return sha1(pickle.dumps(facts), usedforsecurity=False).digest()

    def _option_pattern(self, column: str, default: int) -> int:
        rows = self.tables.options
        return (
            self.patterns.find(rows[column][0], rows.place(0, column), default) if rows else default
        )

    def _speed_patterns(self) -> dict[int, int]:
        """The pattern of each pump that has one, by link. Its factors are relative speeds."""
        speeds, factors = {}, list(self.patterns.factors.values())
        for link, device in enumerate(self.network.devices, len(self.network.pipe_rows)):
            if (
                pattern := pattern_of(device, self.patterns)
            ) == CONSTANT or device.type == "demand":
                continue
            if device.type != "pump":
                raise device.error(f"a {device.type} follows no pattern: use controls", "pattern")
            if not 0 <= factors[pattern].min() <= factors[pattern].max() <= 10:
                raise device.error(
                    "its pattern's speeds must be from 0 to 10", "pattern", DomainError
                )
            speeds[link] = pattern
        return speeds

    def _require_patterns_used(self) -> None:
        """With nowhere to name a pattern, the day would be flat and nobody told."""
        given = {
            column
            for rows in self.tables
            if rows and rows is not self.tables.patterns
            for column in rows.given
        }
        if (
            self.patterns.index
            and self.default_pattern == CONSTANT
            and given.isdisjoint(("pattern", "price_pattern"))
        ):
            raise InputError(
                f"nothing follows the pattern {listing(map(quote, self.patterns.index))}: name it "
                'in a "pattern" column of nodes, or give it no name and every demand will'
            )
