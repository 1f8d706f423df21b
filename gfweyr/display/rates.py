"""The picture of a sweep: the rate of Eurekas in each row, with its interval."""

import math
from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes

from gfweyr.display.figures import new_axes

_MARKERS = "osD^vP<X>"


def _draw_series(axes: Axes, rows: list[dict[str, Any]], places: list[float], number: int) -> None:
    """Draw the rates, with their intervals, of one field and number of matrices."""
    colour, marker = f"C{number}", _MARKERS[number % len(_MARKERS)]
    lows, highs = [row["rate_low"] for row in rows], [row["rate_high"] for row in rows]
    axes.vlines(places, lows, highs, colour)
    axes.plot(places * 2, lows + highs, "_", color=colour, markersize=8)
    rates = [math.nan if row["rate"] is None else row["rate"] for row in rows]
    label = "{field_name}, {matrices} matrices".format(**rows[0])
    axes.plot(places, rates, marker, color=colour, label=label, clip_on=False, markersize=4)


def _scale_to_rates(axes: Axes, records: Sequence[dict[str, Any]]) -> None:
    seen = [each["rate"] for each in records if each["rate"]]
    if seen and max(seen) > 30 * min(seen):  # logarithmic down to the least, with room for zero
        axes.set_yscale("symlog", linthresh=10 ** math.floor(math.log10(min(seen))), linscale=0.4)
    axes.set_ylim(0, min(1, 1.15 * max((each["rate_high"] for each in records), default=1)))


def plot_rates(records: Sequence[dict[str, Any]], axes: Axes | None) -> Axes:
    """Draw a group for each structure, and in it a mark for each field and number of matrices."""
    groups = [*dict.fromkeys(each["structure"] for each in records)]
    series = [*dict.fromkeys((each["field_name"], each["matrices"]) for each in records)]
    if axes is None:
        axes = new_axes(width=min(40, max(7.5, 2 + 0.16 * len(groups) * (len(series) + 1))))
    for at, (field, count) in enumerate(series):
        rows = [x for x in records if (x["field_name"], x["matrices"]) == (field, count)]
        shift = 0.8 * ((at + 0.5) / len(series) - 0.5)
        _draw_series(axes, rows, [groups.index(row["structure"]) + shift for row in rows], at)
    _scale_to_rates(axes, records)
    axes.set_xticks(range(len(groups)), groups, rotation=90 if len(groups) > 7 else 0)
    axes.set_xlim(-0.5, len(groups) - 0.5)
    for edge in range(1, len(groups)):
        axes.axvline(edge - 0.5, color="0.88", linewidth=0.8)
    axes.set(xlabel="Weyr structure", ylabel="Eurekas per completed trial")
    axes.set_title("Rate of Eurekas\nwith 95% intervals, for the corners that were drawn")
    if series:
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return axes
