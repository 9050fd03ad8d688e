"""Reads records and sweeps, and answers simple questions about them."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator, Optional

Json = Any

RECORD = "tepsmark-record"
SWEEP = "tepsmark-sweep"
NEWEST_VERSION = 1
SEARCH_KERNELS = {"bfs": "BFS", "sssp": "SSSP"}


class BadInput(Exception):
    """Its text is the whole message for the user."""


@dataclass(frozen=True)
class Result:
    path: Path
    data: Json

    @property
    def is_sweep(self) -> bool:
        return bool(self.data["format"] == SWEEP)

    @property
    def threads_in_all(self) -> int:
        return int(self.data["ranks"] * self.data["threads"])

    @property
    def graph_name(self) -> str:
        graph = self.data["graph"]
        if graph.get("input"):
            return Path(graph["input"]).name
        family = graph.get("family", "kronecker")
        return f"SCALE {graph['scale']}" + ("" if family == "kronecker" else f" {family}")

    @property
    def layout(self) -> str:
        grid = self.data["grid"]
        text = f"{counted(self.data['ranks'], 'rank')} × {counted(self.data['threads'], 'thread')}"
        return text + (f", {grid['rows']}×{grid['columns']} grid" if grid["columns"] > 1 else "")

    def searches(self, kernel: str) -> list[Json]:
        return list((self.data.get(kernel) or {}).get("searches") or [])

    def gteps(self, kernel: str) -> Optional[float]:
        teps = (self.data.get(kernel) or {}).get("harmonic_mean_teps")
        return teps / 1e9 if teps else None

    def typical_traced_search(self) -> Optional[Json]:
        traced = sorted((search for search in self.searches("bfs") if search.get("trace")),
                        key=lambda search: float(search["time"]))
        return traced[len(traced) // 2] if traced else None


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def parse(path: Path) -> Json:
    try:
        return json.loads(path.read_bytes())  # from bytes, so UTF-16 and byte-order marks work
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
        data = parse(file)
        if is_ours(data):
            if data.get("version") not in range(1, NEWEST_VERSION + 1):
                raise BadInput(f"{file}: format version {data.get('version')} needs a newer report")
            yield Result(file, data)
        elif file == path:
            raise BadInput(f"{file}: neither a tepsmark record nor a sweep")


def read_results(paths: list[Path]) -> list[Result]:
    results = {result.path.resolve(): result for path in paths for result in results_at(path)}
    if not results:
        raise BadInput(f"no records or sweeps in {', '.join(map(str, paths))}")
    return list(results.values())
