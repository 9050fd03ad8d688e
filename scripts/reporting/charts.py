"""The charts of a record, of a sweep, and across records."""

import itertools
import math
import statistics
import textwrap
from dataclasses import replace
from functools import partial
from typing import Any, Callable, Iterator

from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator, NullLocator

from .drawing import (BLUE, GREEN, MOST_LABELLED, ORANGE, PINK, RED, SKY, Axes, Chart,
                      legend_above, time_unit)
from .level_charts import level_charts
from .levels import gather_levels
from .rank_chart import rank_chart
from .results import SEARCH_KERNELS, Json, Result
from .series import Series, series_by_cores, series_by_scale

MOST_BARS = 128
MOST_SERIES = 12
LEGEND_WIDTH = 64  # characters

Place = Callable[[Result], int]


def time_per_key(searches: list[Json], axes: Axes) -> None:
    factor, unit = time_unit(max(search["time"] for search in searches))
    times = [search["time"] * factor for search in searches]
    if len(times) <= MOST_BARS:
        axes.bar(range(1, len(times) + 1), times, color=BLUE)
    else:
        axes.plot(range(1, len(times) + 1), times, ".", color=BLUE, markersize=2)
    mean = sum(times) / len(times)
    axes.axhline(mean, color=RED, linewidth=1.2, label=f"mean {mean:.3g}")
    axes.set(xlabel="key, in the order searched", ylabel=unit, ylim=(0, 1.05 * max(times)))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    if len(times) < 4:  # or one bar would fill the chart
        axes.set(xlim=(0.4, 4.6), xticks=range(1, len(times) + 1))
    legend_above(axes)


def label_values(axis: Any, values: list[float]) -> None:
    ticks = range(0, len(values), math.ceil(len(values) / MOST_LABELLED))
    axis.set_ticks(ticks, [f"{values[tick]:.3g}" if values[tick] < 1000 else f"{values[tick]:.0f}"
                           for tick in ticks])


def heat_map(sweep: Json, axes: Axes) -> None:
    gteps = {(point["alpha"], point["beta"]): point["teps"] / 1e9 for point in sweep["points"]}
    alphas = sorted({alpha for alpha, _ in gteps})
    betas = sorted({beta for _, beta in gteps})
    cells = [[gteps.get((alpha, beta), math.nan) for alpha in alphas] for beta in betas]
    image = axes.imshow(cells, origin="lower", aspect="auto", cmap="viridis")
    axes.figure.colorbar(image, ax=axes, pad=0.02).set_label("GTEPS")
    if max(len(alphas), len(betas)) <= MOST_LABELLED:
        for (alpha, beta), value in gteps.items():
            axes.text(alphas.index(alpha), betas.index(beta), f"{value:#.3g}", ha="center",
                      va="center", fontsize=8 if len(alphas) <= 8 else 6.5,
                      color="black" if image.norm(value) > 0.6 else "white")
    best = sweep.get("best") or {}
    if (best.get("alpha"), best.get("beta")) in gteps:
        corner = (alphas.index(best["alpha"]) - 0.5, betas.index(best["beta"]) - 0.5)
        axes.add_patch(Rectangle(corner, 1, 1, fill=False, color=RED, linewidth=2, clip_on=False))
    label_values(axes.xaxis, alphas)
    label_values(axes.yaxis, betas)
    axes.set(xlabel="alpha (higher: bottom-up sooner)", ylabel="beta (higher: top-down later)")


def delta_curve(sweep: Json, axes: Axes) -> None:
    points = sorted(sweep["points"], key=lambda point: float(point["delta"]))
    places = range(len(points))
    low, middle, high = ([point[name] / 1e9 for point in points]
                         for name in ("min_teps", "teps", "max_teps"))
    axes.fill_between(places, low, high, color=BLUE, alpha=0.2, linewidth=0, label="range")
    axes.plot(places, middle, "o-", color=BLUE, label="median")
    label_values(axes.xaxis, [point["delta"] for point in points])
    axes.set(xlabel="delta", ylabel="GTEPS", ylim=(0, 1.05 * max(high)))
    legend_above(axes)


def legend_lines(series: Series) -> list[str]:
    return textwrap.wrap(series.name + (" (weak scaling)" if series.weak else ""), LEGEND_WIDTH,
                         max_lines=3)


def draw_ideals(ideals: list[tuple[list[int], list[float]]], meaning: str, axes: Axes) -> None:
    """Each starts at its series' first point, and may leave the chart rather than flatten it."""
    measured = axes.get_ylim()[1]
    for index, (places, rates) in enumerate(ideals):
        axes.plot(places, rates, ":", color="black", linewidth=1, zorder=1,
                  label=None if index else f" ideal: {meaning}")
    axes.set_ylim(0, 1.05 * min(axes.get_ylim()[1], 2 * measured))


def scaling(lines: list[Series], kernel: str, place: Place, axes: Axes) -> None:
    """Repeated runs are all shown, and the line goes through their median."""
    styles = itertools.product("os", (BLUE, ORANGE, GREEN, RED, PINK, SKY))
    by_scale = place is scale_of
    ideals = []
    for series, (marker, colour) in zip(lines, styles):
        points = [(place(record), record.gteps(kernel) or 0) for record in series.records]
        places = sorted({x for x, _ in points})
        medians = [statistics.median(y for x, y in points if x == wanted) for wanted in places]
        # A file's name is no formula, and a leading underscore would hide it.
        label = " " + "\n ".join(legend_lines(series)).replace("$", r"\$")
        axes.plot(places, medians, marker=marker, color=colour, label=label, clip_on=False,
                  linestyle="" if len(places) == 1 else "--" if series.weak else "-")
        if len(points) > len(places):
            axes.plot(*zip(*points), "_", color=colour)
        if len(places) > 1:
            gains = [1 if by_scale else x / places[0] for x in places]
            ideals.append((places, [medians[0] * gain for gain in gains]))
    draw_ideals(ideals, "the same rate" if by_scale else "in proportion to the cores", axes)
    ticks = sorted({place(record) for series in lines for record in series.records})
    if not by_scale:
        axes.set_xscale("log", base=2)
        axes.xaxis.set_minor_locator(NullLocator())
    ticks = ticks[::math.ceil(len(ticks) / MOST_LABELLED)]
    axes.set_xticks(ticks, [f"{tick:,}" for tick in ticks])
    axes.set(xlabel="SCALE" if by_scale else "ranks × threads", ylabel="GTEPS")
    axes.legend(loc="upper left", bbox_to_anchor=(0, -0.2), borderaxespad=0, borderpad=0)


def scale_of(record: Result) -> int:
    return record.scale


def cores_of(record: Result) -> int:
    return record.threads_in_all


def scaling_chart(title: str, lines: list[Series], kernel: str, place: Place) -> Chart:
    def places(series: Series) -> list[int]:
        return sorted(set(map(place, series.records)))

    shown = sorted(lines, key=lambda series: (-len(places(series)), series.name))[:MOST_SERIES]
    if len(shown) < len(lines):
        title += f", {len(shown)} of {len(lines)} series"
    return Chart(title, partial(scaling, shown, kernel, place),
                 sum(len(legend_lines(series)) for series in shown) + 1,
                 "; ".join(f"{series.name} at {', '.join(map(str, places(series)))}"
                           for series in shown))


def charts_of_record(record: Result) -> Iterator[Chart]:
    for kernel, name in SEARCH_KERNELS.items():
        if record.searches(kernel):
            yield Chart(f"{name} time per key", partial(time_per_key, record.searches(kernel)))
        if record.diagnosis(kernel) and record.data["ranks"] > 1:
            yield rank_chart(name, record.diagnosis(kernel), record.data["ranks"])
    search = record.typical_traced_search()
    if search:
        yield from level_charts(gather_levels(search["trace"]), record.data["ranks"])


def charts_of_sweep(sweep: Result) -> Iterator[Chart]:
    for kernel, title, draw in (("bfs", "BFS by alpha and beta", heat_map),
                                ("sssp", "SSSP by delta", delta_curve)):
        if (sweep.data.get(kernel) or {}).get("points"):
            yield Chart(title, partial(draw, sweep.data[kernel]))


def charts_of(result: Result) -> list[Chart]:
    if result.fault:
        return []
    charts = charts_of_sweep(result) if result.is_sweep else charts_of_record(result)
    return [replace(chart, title=chart.title + result.timing_mark) for chart in charts]


def charts_across(records: list[Result]) -> Iterator[Chart]:
    for kernel, name in SEARCH_KERNELS.items():
        scored = [record for record in records if record.gteps(kernel)]
        if len(set(map(cores_of, scored))) > 1:
            yield scaling_chart(f"{name} scaling with cores", list(series_by_cores(scored, kernel)),
                                kernel, cores_of)
        lines = list(series_by_scale(scored, kernel))
        if any(len(set(map(scale_of, series.records))) > 1 for series in lines):
            yield scaling_chart(f"{name} scaling with SCALE", lines, kernel, scale_of)
