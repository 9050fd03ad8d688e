"""The charts. Each draws on axes it is given, so a page and a picture can share them."""

import io
import math
from collections import defaultdict
from dataclasses import dataclass
from functools import partial
from typing import Any, Callable, Iterator

import matplotlib
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle
from matplotlib.ticker import EngFormatter, MaxNLocator, NullLocator

from .results import SEARCH_KERNELS, Json, Result

Axes = Any

# Okabe and Ito's colours, which stay apart for colour-blind readers.
BLUE, ORANGE, RED, GREY = "#0072b2", "#e69f00", "#d55e00", "#b8bec6"
DIRECTION_COLOURS = {"top-down": ORANGE, "bottom-up": BLUE}
INCHES = (5.4, 3.5)
MOST_LABELLED = 12  # ticks on an axis; cells along a side that show their figures

matplotlib.rcParams.update({
    "font.size": 9.5, "axes.titlelocation": "left", "axes.titleweight": "bold",
    "axes.titlesize": 10.5, "axes.spines.top": False, "axes.spines.right": False,
    "legend.frameon": False, "svg.hashsalt": "tepsmark",
})


@dataclass(frozen=True)
class Chart:
    title: str
    draw: Callable[[Axes], None]


def render(charts: list[Chart], file_format: str) -> bytes:
    """Lays the charts out two abreast."""
    columns = min(len(charts), 2)
    rows = math.ceil(len(charts) / columns)
    figure = Figure(figsize=(INCHES[0] * columns, INCHES[1] * rows), layout="constrained")
    for index, chart in enumerate(charts, 1):
        axes = figure.add_subplot(rows, columns, index)
        axes.set_title(chart.title)
        chart.draw(axes)
    image = io.BytesIO()
    figure.savefig(image, format=file_format, dpi=110,
                   metadata={"Date": None} if file_format == "svg" else None)
    return image.getvalue()


def time_unit(longest: float) -> tuple[float, str]:
    if longest < 1e-3:
        return 1e6, "microseconds"
    return (1e3, "milliseconds") if longest < 1 else (1, "seconds")


def legend_on_top(axes: Axes, **options: Any) -> None:
    axes.margins(y=0.2)
    axes.legend(loc="upper left", ncol=4, columnspacing=1.2, handlelength=1.4, **options)


def time_per_key(searches: list[Json], axes: Axes) -> None:
    factor, unit = time_unit(max(search["time"] for search in searches))
    times = [search["time"] * factor for search in searches]
    axes.bar(range(1, len(times) + 1), times, color=BLUE)
    mean = sum(times) / len(times)
    axes.axhline(mean, color=RED, linewidth=1.2, label=f"mean {mean:.3g}")
    axes.set(xlabel="key, in the order searched", ylabel=unit)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    legend_on_top(axes)


def label_levels(axes: Axes, levels: list[Json], extra: list[str]) -> None:
    names = [str(level["level"]) for level in levels]
    ticks = list(range(0, len(names), math.ceil(len(names) / MOST_LABELLED)))
    axes.set_xticks(ticks + [len(names)] * len(extra), [names[tick] for tick in ticks] + extra)
    axes.set_xlabel("level")


def time_per_level(trace: Json, axes: Axes) -> None:
    steps = [*trace["levels"], trace["output"]]
    factor, unit = time_unit(max(step["compute_time"] + step["wait_time"] for step in steps))
    computing = [step["compute_time"] * factor for step in steps]
    waiting = [step["wait_time"] * factor for step in steps]
    colours = {**DIRECTION_COLOURS, "parent array": "#009e73"}
    axes.bar(range(len(steps)), computing,
             color=[colours[step.get("direction", "parent array")] for step in steps])
    if any(waiting):
        axes.bar(range(len(steps)), waiting, bottom=computing, color=GREY)
        colours["in MPI"] = GREY
    axes.set_ylabel(unit)
    axes.use_sticky_edges = False
    label_levels(axes, trace["levels"], ["out"])
    legend_on_top(axes, handles=[Patch(color=color, label=name) for name, color in colours.items()])
    axes.set_ylim(bottom=0)


def edges_per_level(trace: Json, axes: Axes) -> None:
    levels = trace["levels"]
    places = range(len(levels))
    axes.bar([place - 0.2 for place in places], [level["frontier_edges"] for level in levels],
             width=0.4, color=GREY)
    axes.bar([place + 0.2 for place in places], [level["edges_examined"] for level in levels],
             width=0.4, color=[DIRECTION_COLOURS[level["direction"]] for level in levels])
    axes.set(yscale="log", ylabel="edges")
    axes.yaxis.set_major_formatter(EngFormatter(sep=""))
    axes.yaxis.set_minor_locator(NullLocator())
    label_levels(axes, levels, [])
    legend_on_top(axes, handles=[Patch(color=GREY, label="in the frontier")] + [
        Patch(color=colour, label=f"read {name}") for name, colour in DIRECTION_COLOURS.items()])
    axes.set_ylim(bottom=0.7)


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
    axes.set(xlabel="delta", ylabel="GTEPS")
    legend_on_top(axes)
    axes.set_ylim(bottom=0)


def scaling_lines(records: list[Result], by_size: bool) -> dict[str, list[Result]]:
    """Records of one graph make a line (strong scaling); if no two share one, all do (weak)."""
    lines = defaultdict(list)
    for record in records:
        grid = ", 2-D" if record.data["grid"]["columns"] > 1 else ""
        lines[record.layout if by_size else record.graph_name + grid].append(record)
    if not by_size and len(lines) == len(records):
        ordered = sorted(records, key=lambda record: record.threads_in_all)
        return {f"{ordered[0].graph_name} to {ordered[-1].graph_name}": records}
    return lines


def scaling(records: list[Result], kernel: str, axes: Axes) -> None:
    by_size = len({record.threads_in_all for record in records}) == 1

    def place(record: Result) -> int:
        return int(record.data["graph"]["scale"]) if by_size else record.threads_in_all

    for name, members in scaling_lines(records, by_size).items():
        members = sorted(members, key=place)
        axes.plot(list(map(place, members)), [record.gteps(kernel) for record in members], "o-",
                  label=name.replace("$", r"\$"))  # a file's name is no formula
    if not by_size:
        axes.set_xscale("log", base=2)
        axes.xaxis.set_minor_locator(NullLocator())
    ticks = sorted(set(map(place, records)))
    axes.set_xticks(ticks, [f"{tick:,}" for tick in ticks])
    axes.set(xlabel="SCALE" if by_size else "ranks × threads", ylabel="GTEPS")
    axes.margins(y=0.15)
    axes.set_ylim(bottom=0)
    axes.legend()


def charts_of_record(record: Result) -> Iterator[Chart]:
    for kernel, name in SEARCH_KERNELS.items():
        if record.searches(kernel):
            yield Chart(f"{name} time per key", partial(time_per_key, record.searches(kernel)))
    search = record.typical_traced_search()
    if search and search["trace"]["levels"]:
        yield Chart("Time by level, median search", partial(time_per_level, search["trace"]))
        yield Chart("Edges by level, median search", partial(edges_per_level, search["trace"]))


def charts_of_sweep(sweep: Result) -> Iterator[Chart]:
    for kernel, title, draw in (("bfs", "BFS by alpha and beta", heat_map),
                                ("sssp", "SSSP by delta", delta_curve)):
        if (sweep.data.get(kernel) or {}).get("points"):
            yield Chart(title, partial(draw, sweep.data[kernel]))


def charts_of(result: Result) -> list[Chart]:
    return list(charts_of_sweep(result) if result.is_sweep else charts_of_record(result))


def charts_across(records: list[Result]) -> Iterator[Chart]:
    for kernel, name in SEARCH_KERNELS.items():
        scored = [record for record in records if record.gteps(kernel)]
        if len({(record.threads_in_all, record.data["graph"]["scale"]) for record in scored}) > 1:
            yield Chart(f"{name} scaling", partial(scaling, scored, kernel))
