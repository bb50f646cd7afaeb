"""A plan of a solved network: nodes coloured by pressure, and pipes by velocity."""

import warnings
from io import BytesIO
from typing import Any

import numpy as np

from hydrosheet.calc.networks.answer import Answer
from hydrosheet.calc.networks.statuses import CLOSED
from hydrosheet.core.arrays import Floats
from hydrosheet.core.errors import InputError
from hydrosheet.core.quantities import LENGTH, VELOCITY
from hydrosheet.files.network_file import NetworkFile

FORMATS = ("png", "svg", "pdf")
_MOST_LABELS = 60


def require_places(found: NetworkFile) -> None:
    if np.isnan(found.places).any(axis=1).all():
        raise InputError("there is no plan to draw: the nodes have no x and y coordinates")


def draw_plan(found: NetworkFile, answer: Answer, image_format: str, when: str = "") -> bytes:
    """Nodes that have no coordinates are left out, with their links."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    require_places(found)
    # Ids are the user's text, so "$" must not start mathematics.
    with rc_context({"text.parse_math": False, "font.size": 9}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        figure = Figure(figsize=(11, 8), layout="constrained")
        axes = figure.add_subplot(aspect="equal", adjustable="datalim")
        axes.set_axis_off()
        axes.set_title(found.title[:100] + when, loc="left", fontsize=12)
        scale = float(np.clip(12 / np.sqrt(len(found.places)), 0.2, 1.6))
        bars = {
            VELOCITY.heading("Velocity", found.units): _links(axes, found, answer, scale),
            LENGTH.heading("Pressure head", found.units): _nodes(axes, found, answer, scale),
        }
        for label, drawn in bars.items():
            figure.colorbar(
                drawn,
                ax=axes,
                label=label,
                shrink=0.6,
                pad=0.01,
                extend="both" if label[0] == "P" else "max",
            )
        if axes.get_legend_handles_labels()[0]:
            figure.legend(loc="outside lower left", ncols=6, frameon=False)
        image = BytesIO()
        figure.savefig(image, format=image_format, dpi=150)
    return image.getvalue()


def _span(values: Floats) -> tuple[float, float]:
    """The range of the colours, which a few extreme values must not swallow."""
    known = values[np.isfinite(values)]
    trim = 2 if known.size > 50 else 0
    low, high = np.percentile(known, [trim, 100 - trim]) if known.size else (0.0, 1.0)
    return float(low), float(max(high, low + 1e-3))


def _links(axes: Any, found: NetworkFile, answer: Answer, scale: float) -> Any:
    from matplotlib import colormaps
    from matplotlib.collections import LineCollection
    from matplotlib.colors import ListedColormap

    network, places, count = found.network, found.places, len(found.network.pipe_rows)
    routes = {
        link: np.array([places[a], *found.bends.get(name, ()), places[b]])
        for link, (name, a, b) in enumerate(
            zip(network.link_ids, network.start, network.end, strict=True)
        )
        if b < len(places) and not np.isnan(places[[a, b]]).any()
    }
    closed = answer.solution.status == CLOSED
    speed = np.abs(VELOCITY.from_si(answer.velocity, found.units))
    pipes = [link for link in routes if link < count and not closed[link]]
    warm = ListedColormap(colormaps["YlOrRd"](np.linspace(0.25, 1, 128))).with_extremes(bad="grey")
    lines = LineCollection([routes[p] for p in pipes], cmap=warm, linewidths=0.6 + 1.8 * scale)
    lines.set_array(speed[pipes])
    lines.set_clim(0, _span(speed[pipes])[1])
    axes.add_collection(lines)
    if shut := [route for link, route in routes.items() if closed[link]]:
        axes.add_collection(LineCollection(shut, colors="grey", linestyles=":", label="Closed"))
    for label, marker in (("Pump", "^"), ("Valve", "X")):
        devices = [
            link
            for link in routes
            if link >= count and (network.devices[link - count].type == "pump") == (label == "Pump")
        ]
        if devices:
            running = [routes[link] for link in devices if not closed[link]]
            axes.add_collection(LineCollection(running, colors="black", linewidths=0.8))
            middles = np.array([routes[link][:2].mean(axis=0) for link in devices])
            axes.scatter(
                *middles.T,
                25 + 40 * scale,
                "white",
                marker=marker,
                edgecolors="black",
                label=label,
                zorder=4,
            )
    return lines


def _nodes(axes: Any, found: NetworkFile, answer: Answer, scale: float) -> Any:
    places, junctions = found.places, answer.junctions & ~answer.shut_off
    pressure = LENGTH.from_si(answer.pressure_head, found.units)[junctions]
    dots = axes.scatter(
        *places[junctions].T, 50 * scale**1.5, pressure, cmap="viridis_r", linewidths=0, zorder=3
    )
    dots.set_clim(*_span(pressure))
    marks = {
        "Reservoir or tank": (~answer.junctions, {"marker": "s", "color": "black"}),
        "Negative pressure": (answer.negative, {"facecolors": "none", "edgecolors": "magenta"}),
        "Shut off": (answer.shut_off, {"marker": "x", "color": "grey"}),
    }
    for label, (mask, look) in marks.items():
        if mask.any():
            axes.scatter(*places[mask].T, 25 + 50 * scale, label=label, zorder=5, **look)
    for name, place in zip(found.network.node_ids, places, strict=True):
        if len(places) <= _MOST_LABELS and not np.isnan(place).any():
            axes.annotate(name[:20], place, xytext=(6, 6), textcoords="offset points", fontsize=8)
    return dots
