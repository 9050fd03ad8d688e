"""Reads records and sweeps, and answers simple questions about them."""

import json
import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Iterator, Optional

from .seal import fault_of

Json = Any

RECORD = "tepsmark-record"
SWEEP = "tepsmark-sweep"
NEWEST_VERSION = 1
LONGEST_FILE = 2**28
MOST_VALUES = 5_000_000
MOST_CONTAINERS = 2**20
LONGEST_TEXT = 2**22
SEARCH_KERNELS = {"bfs": "BFS", "sssp": "SSSP"}


class BadInput(Exception):
    """Its text is the whole message for the user."""


class TooLarge(BadInput):
    """A file beyond the limits of records and sweeps."""


@dataclass(frozen=True)
class Result:
    path: Path
    data: Json
    fault: Optional[str]  # why a record fails verification
    name: str = ""  # enough of the path to tell it from the others

    @property
    def is_sweep(self) -> bool:
        return bool(self.data["format"] == SWEEP)

    @property
    def timing_mark(self) -> str:
        """Goes after every figure that no real machine produced: " (modelled)"."""
        timing = self.data.get("timing", "real")
        return "" if timing == "real" else f" ({timing})"

    @property
    def threads_in_all(self) -> int:
        return int(self.data["ranks"] * self.data["threads"])

    @property
    def scale(self) -> int:
        return int(self.data["graph"]["scale"])

    @property
    def family_name(self) -> str:
        graph = self.data["graph"]
        if graph.get("input") == "-":
            return "standard input"
        return Path(graph["input"]).name if graph.get("input") else str(graph["family"])

    @property
    def graph_name(self) -> str:
        if self.data["graph"].get("input"):
            return self.family_name
        family = "" if self.family_name == "kronecker" else f" {self.family_name}"
        return f"SCALE {self.scale}{family}"

    @property
    def date(self) -> str:
        return str(self.data["provenance"]["began"][:16].replace("T", " ")) + " UTC"

    @property
    def layout(self) -> str:
        grid = self.data["grid"]
        text = f"{counted(self.data['ranks'], 'rank')} × {counted(self.data['threads'], 'thread')}"
        return text + (f", {grid['rows']}×{grid['columns']} grid" if grid["columns"] > 1 else "")

    def searches(self, kernel: str) -> list[Json]:
        return list((self.data.get(kernel) or {}).get("searches") or [])

    def gteps(self, kernel: str) -> Optional[float]:
        """None for a kernel that is unfinished, or in a record that fails verification."""
        section = self.data.get(kernel) or {}
        finished = self.data.get("complete") or section.get("complete")
        teps = section.get("harmonic_mean_teps") if finished and not self.fault else None
        return teps / 1e9 if teps else None

    def diagnosis(self, kernel: str) -> Json:
        """None in the records of earlier releases, and of stopped runs."""
        return (self.data.get(kernel) or {}).get("diagnosis")

    def traced_searches(self) -> list[Json]:
        return [search for search in self.searches("bfs") if search.get("trace", {}).get("levels")]

    def typical_traced_search(self) -> Optional[Json]:
        """By the trace's own time: it is of a second search, which a rival may have held up."""
        traced = sorted(self.traced_searches(), key=lambda search: float(
            search["trace"]["compute_time"] + search["trace"]["wait_time"]))
        return traced[len(traced) // 2] if traced else None


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def read_within_limits(path: Path) -> bytearray:
    """Stops at the first block past a limit, since parsing takes many times a file's size."""
    text = bytearray()
    values = containers = 0
    with path.open("rb") as file:
        while block := file.read(LONGEST_TEXT):
            text += block
            values += block.count(b",")
            containers += block.count(b"[") + block.count(b"{")
            for passed, limit in (
                    (len(text) > LONGEST_FILE, f"{LONGEST_FILE >> 20} MiB"),
                    (values > MOST_VALUES, f"{MOST_VALUES} values"),
                    (containers > MOST_CONTAINERS, f"{MOST_CONTAINERS} arrays and objects"),
                    (len(block) == LONGEST_TEXT and b'"' not in block and b"," not in block,
                     f"{LONGEST_TEXT >> 20} MiB in one value")):
                if passed:
                    raise TooLarge(f"{path} is no record or sweep: it has more than the limit of "
                                   f"{limit}")
    return text


def parse(path: Path) -> Json:
    try:
        return json.loads(read_within_limits(path))  # from bytes: UTF-16 and byte-order marks work
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}") from error
    except json.JSONDecodeError as error:
        raise BadInput(f"{path}:{error.lineno}: not JSON: {error.msg}") from error
    except (ValueError, RecursionError) as error:
        raise BadInput(f"{path}: not JSON text") from error


def is_ours(data: Json) -> bool:
    return isinstance(data, dict) and data.get("format") in (RECORD, SWEEP)


def results_at(path: Path) -> Iterator[Result]:
    """A directory may hold other JSON files too; a file named outright must be ours."""
    for file in sorted(path.rglob("*.json")) if path.is_dir() else [path]:
        try:
            data = parse(file)
        except TooLarge:
            if file == path:
                raise
            continue
        if is_ours(data):
            if data.get("version") not in range(1, NEWEST_VERSION + 1):
                raise BadInput(f"{file}: format version {data.get('version')} needs a newer report")
            yield Result(file, data, fault_of(data) if data["format"] == RECORD else None)
        elif file == path:
            raise BadInput(f"{file}: neither a tepsmark record nor a sweep")


def read_results(paths: list[Path]) -> list[Result]:
    """Copies of one record, such as a submission's, count once."""
    results: dict[object, Result] = {}
    for result in (result for path in paths for result in results_at(path)):
        sealed = not result.is_sweep and not result.fault and str(result.data.get("seal"))
        results.setdefault(sealed or result.path.resolve(), result)
    if not results:
        raise BadInput(f"no records or sweeps in {', '.join(map(str, paths))}")
    files = [Path(os.path.abspath(result.path)) for result in results.values()]
    top = os.path.commonpath([(file.parent if result.is_sweep else file).parent
                              for file, result in zip(files, results.values())])
    return [replace(result, name=str(file.relative_to(top)))
            for file, result in zip(files, results.values())]
