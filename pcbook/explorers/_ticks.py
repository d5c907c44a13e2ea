"""Draw an axis with one tick, since making a tick takes longer than drawing it."""

from functools import partial

from matplotlib.axis import Axis, XAxis, YAxis
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure


def share_ticks(figure: Figure) -> None:
    """Let each plain axis draw its first tick in every place, unless it has the others already."""
    for ax in figure.axes:
        for axis in (ax.xaxis, ax.yaxis):
            # A label that has not been given its place would measure every tick to find it.
            placed = axis.label.get_transform() is ax.transAxes
            alike = len(axis.majorTicks) == len(axis.minorTicks) == 1
            if type(axis) in (XAxis, YAxis) and axis.get_visible() and placed and alike:
                axis.draw = partial(_draw, axis)  # type: ignore[method-assign]


def _draw(axis: Axis, renderer: RendererBase) -> None:
    major, minor = list(axis.get_majorticklocs()), list(axis.get_minorticklocs())
    groups = (
        (axis.majorTicks[0], major, axis.get_major_formatter().format_ticks(major)),
        (axis.minorTicks[0], minor, axis.get_minor_formatter().format_ticks(minor)),
    )
    if axis.get_major_formatter().get_offset():
        Axis.draw(axis, renderer)  # A factor such as 1e6 is placed by the ticks too.
        return
    scale = axis.get_transform()
    low, high = sorted(scale.transform(axis.get_view_interval()))
    slack = 1e-10 * (high - low)
    for tick, places, labels in groups:
        for place, label in zip(places, labels, strict=True):
            if low - slack <= scale.transform([place])[0] <= high + slack:
                tick.update_position(place)
                tick.label1.set_text(label)
                tick.label2.set_text(label)
                tick.draw(renderer)
    axis.label.draw(renderer)
