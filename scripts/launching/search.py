"""Which layouts to try, in which order, and trying them until the time is up."""

import argparse
import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import Dict, List, NamedTuple, Optional, Tuple

from .allocation import Launcher
from .options import NAMED_GRIDS
from .runs import Json, OutOfTime, Refusal, Run, scored_kernel, settings_of

# A trial is a short run, without what follows the searches. The user's own options come later.
TRIAL_OPTIONS = ("--keys", "16", "--validate", "first")
NOT_IN_A_TRIAL = ("energy-loop", "dump", "trace", "quiet", "grid")
LAYOUTS_FOR_DEFAULT_GRIDS = 2
FINALISTS, RUNS_OF_A_FINALIST, LEAST_SHARE_OF_BEST = 3, 3, 0.8


class Layout(NamedTuple):
    ranks_per_node: int
    threads: int
    grid: str  # as --grid takes it


def default_ranks_per_node(cores: int, domains: int) -> List[int]:
    """A rank for each NUMA domain first, since it is most often the best; then ever further off."""
    near = [ranks for step in range(cores.bit_length())
            for ranks in (domains << step, domains >> step)]
    return [ranks for ranks in dict.fromkeys([*near, cores]) if ranks and cores % ranks == 0]


def shares_of_a_node(options: argparse.Namespace, cores: int,
                     domains: int) -> List[Tuple[int, int]]:
    if options.threads:
        wanted = [(ranks, threads) for threads in options.threads
                  for ranks in options.ranks_per_node or [max(cores // threads, 1)]]
    else:
        wanted = [(ranks, max(cores // ranks, 1))
                  for ranks in options.ranks_per_node or default_ranks_per_node(cores, domains)]
    beyond = [f"{ranks}x{threads}" for ranks, threads in wanted if ranks * threads > cores]
    if len(beyond) == len(wanted):
        raise Refusal(f"every layout needs more than a node's {cores} cores")
    if beyond:
        note(f"left out, since a node has {cores} cores: ranks x threads {', '.join(beyond)}")
    return [(ranks, threads) for ranks, threads in wanted if ranks * threads <= cores]


def grid_named(name: str, nodes: int, ranks: int) -> Optional[str]:
    """None if these ranks do not make that grid."""
    if name in ("auto", "1d"):
        return name
    if name == "square":
        columns = max(n for n in range(1, int(ranks ** 0.5) + 1) if ranks % n == 0)
        rows = ranks // columns
    else:
        rows, columns = (nodes, ranks // nodes) if name == "nodes" else map(int, name.split("x"))
    if rows * columns != ranks:
        return None
    return "1d" if 1 in (rows, columns) else f"{rows}x{columns}"


def grid_used(record: Json) -> str:
    rows, columns = record["grid"]["rows"], record["grid"]["columns"]
    return "1d" if 1 in (rows, columns) else f"{rows}x{columns}"


def note(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


class Search:
    def __init__(self, options: argparse.Namespace, program: str) -> None:
        self.deadline = time.monotonic() + options.budget
        self.options, self.program = options, program
        given = {word.split("=")[0] for word in options.run_arguments}
        if "--grid" in given:
            raise Refusal("give the grids to try to --grids, not --grid")
        ours = TRIAL_OPTIONS[2:] if "--roots" in given else TRIAL_OPTIONS
        self.settings = settings_of(program, [*ours, *options.run_arguments], NOT_IN_A_TRIAL)
        if "\nscale = " not in self.settings and "\ninput = " not in self.settings:
            raise Refusal("needs a SCALE, or a config file with one; see --help")
        self.launcher = Launcher(options.launcher, options.nodes)
        self.records: Dict[Layout, List[Json]] = {}
        self.failures: Dict[Layout, str] = {}
        self.durations: List[float] = []
        self.put_off = 0  # runs, for want of time

    def look_at_a_node(self) -> Tuple[int, int]:
        """Its cores and NUMA domains, by a tiny run: this script may be on a login node."""
        self.options.output.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".", dir=self.options.output) as folder:
            run = Run(Path(folder, "node"), self.launcher.unbound(), self.program,
                      "scale = 4\nkeys = 1\n")
            try:
                run.perform(max(self.deadline - time.monotonic(), 60), logged=True)
            except OutOfTime:
                pass
            record = run.record()
            if not record:
                raise Refusal(f"{run.launch.line([self.program])} fails:\n"
                              + run.file("log").read_text(errors="replace").strip())
        return record["provenance"]["cores"], record["provenance"]["binding"]["numa_domains"]

    def rates(self, layout: Layout) -> List[float]:
        return [scored_kernel(record)["harmonic_mean_teps"] for record in self.records[layout]]

    def score(self, layout: Layout) -> float:
        return statistics.median(self.rates(layout))

    def ranking(self) -> List[Layout]:
        return sorted(self.records, key=self.score, reverse=True)

    def warnings(self, layout: Layout) -> List[str]:
        return [warning for record in self.records[layout]
                for warning in scored_kernel(record).get("diagnosis", {}).get("warnings", [])]

    def perform(self, run: Run, layout: Layout) -> None:
        began = time.monotonic()
        if self.deadline - began <= min(self.durations, default=0):
            raise OutOfTime
        note(f"running {Path(run.stem).name}")
        status = run.perform(self.deadline - began, logged=True)
        if run.record():
            self.durations.append(time.monotonic() - began)
        elif "validation failed" in run.complaint():
            raise Refusal(f"{run.stem}: {run.complaint()}", 1)
        else:
            self.failures[layout] = f"status {status}: {run.complaint()}"

    def measure(self, layout: Layout, turn: int = 1) -> None:
        """Runs that are already in the folder count even when the time is up."""
        name = f"{self.launcher.nodes}x{layout.ranks_per_node}x{layout.threads}-grid-{layout.grid}"
        run = Run(self.options.output / f"{name}-run{turn}",
                  self.launcher.bound(layout.ranks_per_node, layout.threads), self.program,
                  f"{self.settings}grid = {layout.grid}\n")
        try:
            if not run.record():
                self.perform(run, layout)
        except OutOfTime:
            self.put_off += 1
        if run.record():
            self.records.setdefault(layout, []).append(run.record())

    def with_grids(self, ranks_per_node: int, threads: int) -> List[Layout]:
        nodes = self.launcher.nodes
        found = (grid_named(name, nodes, nodes * ranks_per_node)
                 for name in self.options.grids or NAMED_GRIDS)
        return [Layout(ranks_per_node, threads, grid) for grid in dict.fromkeys(found) if grid]

    def explore(self) -> None:
        """Every share of a node with its first grid; the other grids; the best few again.

        A run that warned of a disturbance may owe its place to that, so its layout runs again too.
        """
        shares = shares_of_a_node(self.options, *self.look_at_a_node())
        firsts = [layout for share in shares for layout in self.with_grids(*share)[:1]]
        if not firsts:
            raise Refusal("no layout has the number of ranks of any of those grids")
        for layout in firsts:
            self.measure(layout)
        for first in self.ranking()[:None if self.options.grids else LAYOUTS_FOR_DEFAULT_GRIDS]:
            for layout in self.with_grids(first.ranks_per_node, first.threads)[1:]:
                if layout.grid != grid_used(self.records[first][0]):
                    self.measure(layout)
        leaders = self.ranking()[:FINALISTS]
        finalists = [layout for layout in leaders
                     if self.score(layout) >= LEAST_SHARE_OF_BEST * self.score(leaders[0])]
        finalists += [layout for layout in self.ranking()
                      if layout not in finalists and self.warnings(layout)]
        for turn in range(2, RUNS_OF_A_FINALIST + 1):
            for layout in finalists if len(finalists) > 1 else []:
                self.measure(layout, turn)
