"""Checks the report's series and level groups. The arguments are a record, and older records."""

import copy
import sys
from dataclasses import replace
from pathlib import Path

from reporting.levels import IMBALANCE, WAITING, gather_levels
from reporting.results import Result, read_results
from reporting.series import series_by_cores, series_by_scale


def variant(base: Result, name: str, ranks: int, scale: int, **changes: object) -> Result:
    """`graph_family="path"` sets graph.family."""
    data = copy.deepcopy(base.data)
    data["ranks"], data["graph"]["scale"] = ranks, scale
    for path, value in changes.items():
        *sections, key = path.split("_")
        (data[sections[0]] if sections else data)[key] = value
    return replace(base, data=data, name=name)


def lines(records: list[Result]) -> set[str]:
    found = [*series_by_cores(records, "bfs"), *series_by_scale(records, "bfs")]
    return {"".join(record.name for record in series.records)
            for series in found if len(series.records) > 1}


def check_series(base: Result) -> None:
    first = variant(base, "a", 1, 20)
    like = [first, variant(base, "b", 2, 20), variant(base, "c", 2, 21)]
    assert lines(like) == {"ab", "ac", "bc"}
    assert lines([*like, variant(base, "d", 1, 20, threads=2)]) == {"ab", "ac", "bc"}
    assert lines([first, variant(base, "b", 2, 25)]) == set()
    for change in ({"graph_family": "path"}, {"graph_input": "roads.csv"},
                   {"settings_edgefactor": "8"}, {"settings_initiator": "0.4,0.2,0.2"},
                   {"settings_direction": "top-down"}, {"settings_roots": "5"},
                   {"provenance_cpu": "another"}, {"provenance_commit": "another"}):
        for ranks, scale in ((2, 20), (2, 21), (1, 21)):
            assert lines([first, variant(base, "b", ranks, scale, **change)]) == set(), change


def check_levels() -> None:
    step = {"compute_time": 7.0, "wait_time": 14.0, "imbalance": 1.5}
    rows = [{**step, "level": level, "levels": 7, "direction": "top-down", "frontier_edges": 14,
             "edges_examined": 7} for level in range(0, 7000, 7)]
    levels = gather_levels({"levels": rows, "output": {**step, "wait_time": 1.0}})
    assert (levels.stride, len(levels.groups)) == (175, 40)
    for group in levels.groups:
        assert group.seconds == {"top-down": 175, IMBALANCE: 87.5, WAITING: 262.5}
        assert group.edges == {"frontier": 350, "top-down": 175}
    assert levels.output.seconds == {"parent array": 7, IMBALANCE: 1, WAITING: 0}


def check_typical_trace(base: Result) -> None:
    record = variant(base, "a", 1, 9)
    disturbed = record.typical_traced_search()
    assert disturbed
    disturbed["trace"]["wait_time"] += 1000
    assert record.typical_traced_search() is not disturbed


records = read_results([Path(path) for path in sys.argv[1:]])
assert [record.fault for record in records] == [None] * (len(sys.argv) - 1)
check_series(records[0])
for traced in records:
    check_typical_trace(traced)
check_levels()
