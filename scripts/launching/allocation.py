"""The nodes that this job was given, and how to start ranks on them."""

import os
import shutil
from pathlib import Path
from typing import List, Optional

from .runs import Launch, Refusal, is_open_mpi


def node_file() -> Optional[str]:
    return os.environ.get("PBS_NODEFILE") or os.environ.get("LSB_DJOB_HOSTFILE")


def allocated_nodes() -> int:
    if os.environ.get("SLURM_JOB_NUM_NODES", "").isdigit():
        return int(os.environ["SLURM_JOB_NUM_NODES"])
    path = node_file()
    return len(set(Path(path).read_bytes().split())) if path else 1


class Launcher:
    def __init__(self, words: Optional[List[str]], nodes: Optional[int]) -> None:
        under_slurm = "SLURM_JOB_ID" in os.environ and shutil.which("srun")
        self.words = words or ["srun" if under_slurm else "mpirun"]
        self.nodes = nodes or allocated_nodes()
        if not shutil.which(self.words[0]):
            raise Refusal(f"cannot find {self.words[0]}; --launcher names another")
        self.slurm = Path(self.words[0]).name == "srun"
        self.open_mpi = not self.slurm and is_open_mpi(self.words[0])
        if self.open_mpi and not words and "PBS_NODEFILE" in os.environ:
            self.words += ["--hostfile", os.environ["PBS_NODEFILE"]]  # it may be built without PBS

    def unbound(self) -> Launch:
        """One rank on one node, which sees all of it and chooses its own number of threads."""
        flags = (["--nodes=1", "--ntasks=1", "--ntasks-per-node=1", "--whole", "--cpu-bind=none"]
                 if self.slurm else ["-np", "1", "--bind-to", "none"])
        return Launch(1, ["env", "-u", "OMP_NUM_THREADS", "-u", "SRUN_CPUS_PER_TASK", "-u",
                          "SLURM_CPUS_PER_TASK", *self.words, *flags], {})

    def bound(self, ranks_per_node: int, threads: int) -> Launch:
        """Each rank on cores of its own, a thread on each."""
        ranks = self.nodes * ranks_per_node
        environment = {"OMP_NUM_THREADS": str(threads), "OMP_PLACES": "cores",
                       "OMP_PROC_BIND": "close"}
        if self.slurm:
            flags = [f"--nodes={self.nodes}", f"--ntasks={ranks}",
                     f"--ntasks-per-node={ranks_per_node}", f"--cpus-per-task={threads}",
                     "--threads-per-core=1", "--cpu-bind=cores", "--distribution=block:block",
                     "--kill-on-bad-exit"]
        elif self.open_mpi:
            flags = ["-np", str(ranks), "--map-by", f"ppr:{ranks_per_node}:node:PE={threads}",
                     "--bind-to", "core", *(word for name in environment for word in ("-x", name))]
        else:  # MPICH
            flags = ["-np", str(ranks), "-ppn", str(ranks_per_node), "-bind-to", f"core:{threads}"]
        return Launch(ranks, [*self.words, *flags], environment)
