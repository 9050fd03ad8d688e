"""What all charts share. Each draws on axes it is given, so a page and a picture can share them."""

import io
import math
from dataclasses import dataclass
from typing import Any, Callable

import matplotlib
from matplotlib.figure import Figure

Axes = Any

# Okabe and Ito's colours, which stay apart for colour-blind readers.
BLUE, ORANGE, GREEN, RED, PINK, SKY = ("#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7",
                                       "#56b4e9")
GREY = "#b8bec6"
INCHES = (5.4, 3.6)
MOST_LABELLED = 12  # ticks on an axis; cells along a side that show their figures

matplotlib.rcParams.update({
    "font.size": 9.5, "axes.titlelocation": "left", "axes.titleweight": "bold",
    "axes.titlesize": 10.5, "axes.titlepad": 22, "axes.spines.top": False,
    "axes.spines.right": False, "legend.frameon": False, "legend.fontsize": 8.5,
    "svg.hashsalt": "tepsmark",
})


@dataclass(frozen=True)
class Chart:
    title: str
    draw: Callable[[Axes], None]
    extra_rows: int = 0  # of a legend or of labels, for which the chart grows
    description: str = ""  # for those who cannot see it


def render(charts: list[Chart], file_format: str) -> bytes:
    """Lays the charts out two abreast."""
    columns = min(len(charts), 2)
    rows = math.ceil(len(charts) / columns)
    height = INCHES[1] + 0.19 * max(chart.extra_rows for chart in charts)
    figure = Figure(figsize=(INCHES[0] * columns, height * rows), layout="constrained")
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


def legend_above(axes: Axes, **options: Any) -> None:
    """Between the title and the axes, where it covers nothing."""
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncol=5, borderaxespad=0.2, borderpad=0,
                columnspacing=0.8, handlelength=1, handletextpad=0.4, **options)
