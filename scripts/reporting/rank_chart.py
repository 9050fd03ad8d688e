"""The chart of a run's ranks, host by host, from its diagnosis."""

from functools import partial

from matplotlib.ticker import PercentFormatter

from .drawing import BLUE, GREY, RED, Axes, Chart, legend_above
from .results import Json

LONGEST_HOST = 18  # characters


def by_host(ranks: list[Json]) -> list[Json]:
    """The record lists the worst first, so the worst host comes first."""
    hosts = list(dict.fromkeys(rank["host"] for rank in ranks))
    return sorted(ranks, key=lambda rank: (hosts.index(rank["host"]), rank["rank"]))


def label(rank: Json) -> str:
    host = rank["host"] if len(rank["host"]) <= LONGEST_HOST else rank["host"].split(".")[0]
    return f"{host[-LONGEST_HOST:]}, rank {rank['rank']}".replace("$", r"\$")


def ranks_by_host(diagnosis: Json, axes: Axes) -> None:
    ranks = by_host(diagnosis["worst_ranks"])
    places = range(len(ranks))
    computing, in_mpi, off_core = ([rank[name] / diagnosis["time"] for rank in ranks]
                                   for name in ("compute_time", "mpi_time", "off_core_time"))
    axes.barh(places, computing, color=BLUE, label="computing")
    axes.barh(places, in_mpi, left=computing, color=GREY, label="in MPI")
    axes.barh(places, off_core, height=0.3, color=RED, label="off its core")
    axes.axvline(diagnosis["quantiles"]["compute_time"]["median"] / diagnosis["time"],
                 color="black", linewidth=1, linestyle=":", label="median")
    for place in places[1:]:
        if ranks[place]["host"] != ranks[place - 1]["host"]:
            axes.axhline(place - 0.5, color="black", linewidth=0.4)
    axes.set_yticks(places, [label(rank) for rank in ranks], fontsize=7.5 if len(ranks) > 16 else 9)
    axes.set(xlim=(0, 1), ylim=(max(len(ranks), 4) - 0.5, -0.5),
             xlabel="of the scored searches' time")
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    legend_above(axes)


def rank_chart(kernel_name: str, diagnosis: Json, ranks: int) -> Chart:
    listed = diagnosis["worst_ranks"]
    which = "ranks" if len(listed) == ranks else f"worst {len(listed)} of {ranks:,} ranks"
    return Chart(f"{kernel_name} {which} by host", partial(ranks_by_host, diagnosis),
                 extra_rows=max(len(listed) - 20, 0) * 2 // 3,
                 description=f"the worst is rank {listed[0]['rank']} on {listed[0]['host']}")
