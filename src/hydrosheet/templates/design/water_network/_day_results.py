"""The results of a run through time, as both workbooks show them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from hydrosheet.calc.networks.day import reports
from hydrosheet.core.quantities import ENERGY, HOURS, LENGTH
from hydrosheet.core.result_columns import ResultColumns
from hydrosheet.templates.model import Chart, Out, Series, Spill, Table
from hydrosheet.templates.picking import picked


def _hour(name: str, label: str = "At hour") -> Out:
    return Out(name, label=label, digits=1)


@dataclass(frozen=True)
class Run:
    """`arguments` are those of NETWORK_DAY after its output. Each result waits for `needs`."""

    arguments: str
    needs: str | None = None
    when: str = ""

    def _call(self, output: str) -> str:
        return f'=NETWORK_DAY(pipes, nodes, units, "{output}", {self.arguments})'

    def _spill(
        self, output: str, declared: ResultColumns, wanted: Mapping[str, Out], ragged: bool = False
    ) -> Spill:
        """Every output has the same warnings, and that for the nodes shows them."""
        return Spill(
            self._call(output),
            picked(declared, wanted),
            ragged=ragged,
            needs=self.needs,
            when=self.when,
            quiet=output != "nodes",
        )

    def nodes(self, node: Out) -> Spill:
        wanted = {
            "id": node,
            "min pressure head": Out("lowest", label="Minimum pressure head", digits=1),
            "hour of min": _hour("lowest_hour"),
            "max pressure head": Out("highest", label="Maximum pressure head", digits=1),
            "hour of max": _hour("highest_hour"),
            "time without supply": _hour("dry", "Without supply"),
        }
        return self._spill("nodes", reports.NODE_COLUMNS, wanted)

    def pipes(self) -> Spill:
        wanted = {
            "id": Out("run_id", hidden=True),
            "max velocity": Out("fastest", label="Maximum velocity", digits=2),
            "hour of max": _hour("fastest_hour"),
        }
        return self._spill("pipes", reports.PIPE_COLUMNS, wanted)

    def tanks(self, shown: bool = True) -> Spill:
        """Levels count from the node's elevation. If not `shown`, the sheet restates them."""
        levels = {"start": "Start", "min": "Lowest", "max": "Highest", "end": "End"}
        wanted = {
            f"{name} level": Out(
                f"{name}_depth", label=f"{label} level", digits=2, hidden=not shown
            )
            for name, label in levels.items()
        }
        wanted |= {
            "id": Out("run_id", hidden=True),
            "hour of min": _hour("lowest_hour", "Lowest at hour"),
            "inflow": Out("inflow", label="Inflow", digits=0),
            "outflow": Out("outflow", label="Outflow", digits=0),
            "overflow": Out("spilled", label="Overflow", digits=0, hidden=not shown),
            "time empty": _hour("empty", "Empty for"),
        }
        return self._spill("tanks", reports.TANK_COLUMNS, wanted, ragged=True)

    def pumps(self, room: int) -> Table:
        wanted = {
            "id": Out("id", label="Pump"),
            "time running": _hour("running", "Runs for"),
            "starts": Out("starts", label="Starts", digits=0),
            "volume": Out("volume", label="Volume", digits=0, total=True),
            "energy": Out("energy", ENERGY, label="Energy", digits=0, total=True),
            "peak power": Out("peak", label="Peak power", digits=1),
            "cost": Out("cost", label="Cost", digits=2, total=True),
        }
        spill = self._spill("pumps", reports.PUMP_COLUMNS, wanted, ragged=True)
        return Table("pumping", "Pumps", [spill], room=room)

    def system(self) -> Spill:
        wanted = {
            "hour": Out("hour", label="Hour", digits=2),
            "demand": Out("demand", label="Demand"),
            "min pressure head": Out("lowest", label="Minimum pressure head", digits=1),
            "min at": Out("lowest_at", label="At node"),
            "max pressure head": Out("highest", label="Maximum pressure head", digits=1),
            "power": Out("power", label="Power", digits=1),
        }
        return self._spill("system", reports.SYSTEM_COLUMNS, wanted, ragged=True)

    def levels(self, tanks: int) -> Spill:
        """Hidden columns `depth_1` and so on, for so many tanks."""
        depths = [Out(f"depth_{nth}", LENGTH, hidden=True) for nth in range(1, tanks + 1)]
        columns = [Out("level_hour", hidden=True), *depths]
        call = self._call("levels")
        return Spill(call, columns, ragged=True, needs=self.needs, when=self.when, quiet=True)


def day_chart(title: str, label: str, series: Sequence[Series], last: float | None = None) -> Chart:
    """Of levels or pressure heads against the hour."""
    return Chart(
        title,
        "Time",
        label,
        series,
        x_unit=HOURS,
        y_unit=LENGTH,
        x_range=(0, last),
        x_step=last and last / 8,
        height=14,
    )


PRESSURES = [
    Series("Lowest in the network", "hourly.hour", "hourly.lowest"),
    Series("Highest in the network", "hourly.hour", "hourly.highest"),
]
