"""Which records may be joined by a line: like runs that differ in size or in cores alone."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Callable, Iterable, Iterator

from .results import Result, counted


@dataclass(frozen=True)
class Series:
    name: str
    records: list[Result]
    weak: bool = False  # the graph grows with the cores


def traits(record: Result, kernel: str) -> dict[str, str]:
    """All that two runs must share, each as a legend would say it."""
    data = record.data
    graph, origin, settings = data["graph"], data["provenance"], data.get("settings", {})
    found = {
        "graph": f"graph {graph['fingerprint'][:8]}" if graph.get("input") else graph["family"],
        "timing": data.get("timing", "real") + " times",
        "cpu": origin["cpu"],
        "simd": origin["instruction_set"],
        "build": f"build {origin['commit'][:8]}",
        "compiler": origin["compiler"],
        "mpi": origin["mpi_library"].split(",")[0],
        "tune": "tuned" if settings.get("tune") == "yes" else "untuned",
        "grid": "1-D" if settings.get("grid") == "1d" else
                "grid auto" if settings.get("grid") == "auto" else "2-D",
    }
    if graph.get("input") and kernel == "sssp":
        found["weight"] = f"weight {graph.get('columns', {}).get('weight')}"
    chosen = ("edgefactor", "initiator", "seed", "roots",
              *(("direction", "alpha", "beta") if kernel == "bfs" else ("delta",)))
    return found | {name: f"{name} {settings[name]}" for name in chosen if name in settings}


def grouped(records: Iterable[Result], key: Callable[[Result], object]) -> list[list[Result]]:
    groups = defaultdict(list)
    for record in records:
        groups[key(record)].append(record)
    return list(groups.values())


def like_runs(records: list[Result], kernel: str) -> Iterator[tuple[list[Result], str]]:
    """Each group, with the traits that tell it from other groups of the same graph's name."""
    groups = grouped(records, lambda record: tuple(traits(record, kernel).items()))
    for group in groups:
        own = traits(group[0], kernel)
        rivals = [traits(other[0], kernel) for other in groups
                  if other[0].family_name == group[0].family_name]
        yield group, "".join(f", {text}" for name, text in own.items()
                             if any(rival.get(name) != text for rival in rivals)
                             or name == "timing" and group[0].timing_mark)


def one_layout_a_size(records: list[Result]) -> Iterator[tuple[list[Result], str]]:
    """2 ranks × 1 thread and 1 × 2 are no single point, so such runs go in several lines."""
    if len(grouped(records, lambda record: record.layout)) == len(core_counts(records)):
        yield records, ""
        return
    splits = {name: grouped(records, lambda record: record.data[name])
              for name in ("threads", "ranks")}
    fixed = min(splits, key=lambda name: len(splits[name]))
    for group in splits[fixed]:
        yield group, f", {counted(group[0].data[fixed], fixed[:-1])}" + (
            " a rank" if fixed == "threads" else "")


def core_counts(records: list[Result]) -> set[int]:
    return {record.threads_in_all for record in records}


def series_by_cores(records: list[Result], kernel: str) -> Iterator[Series]:
    """Strong scaling, then weak scaling, then the runs that belong to neither."""
    for like, traits_text in like_runs(records, kernel):
        for runs, layout_text in one_layout_a_size(like):
            rest = traits_text + layout_text
            weak = [group for group in grouped(runs, lambda run: 2**run.scale / run.threads_in_all)
                    if len(core_counts(group)) > 1]
            in_weak = {id(record) for group in weak for record in group}
            for group in grouped(runs, lambda run: run.scale):
                if len(core_counts(group)) > 1 or id(group[0]) not in in_weak:
                    yield Series(group[0].graph_name + rest, group)
            for group in weak:
                least, *_, most = sorted(group, key=lambda run: run.scale)
                yield Series(f"{least.graph_name} to {most.scale}{rest}", group, weak=True)


def series_by_scale(records: list[Result], kernel: str) -> Iterator[Series]:
    generated = [record for record in records if not record.data["graph"].get("input")]
    for like, traits_text in like_runs(generated, kernel):
        for group in grouped(like, lambda record: record.layout):
            yield Series(f"{group[0].family_name}, {group[0].layout}{traits_text}", group)
