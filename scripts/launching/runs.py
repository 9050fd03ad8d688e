"""A folder of benchmark runs that can be stopped and continued.

Run NAME leaves NAME.json, its record, and NAME.txt, its report. NAME.ini is written first, and
holds all that was asked for. A run is taken up again only if that text is the same.
"""

import hashlib
import itertools
import json
import os
import shlex
import shutil
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any, Callable, Dict, List, NamedTuple, Optional, Sequence

Json = Any

SECONDS_TO_SAVE = 10


class Refusal(Exception):
    """Its text is the whole message for the user."""

    def __init__(self, message: str, status: int = 2) -> None:
        super().__init__(message)
        self.status = status


class Stopped(Refusal):
    """A signal came."""


class OutOfTime(Exception):
    """A run was stopped at its time limit."""


class Launch(NamedTuple):
    ranks: int
    words: List[str]  # what goes before the program
    environment: Dict[str, str]

    def line(self, command: Sequence[str] = ()) -> str:
        variables = [f"{name}={shlex.quote(value)}" for name, value in self.environment.items()]
        return " ".join([*variables, *map(shlex.quote, [*self.words, *command])])


def run_script(name: str, main: Callable[[], int]) -> None:
    def stop(number: int, _: object) -> None:
        raise Stopped(f"stopped by {signal.Signals(number).name}; the same command goes on from "
                      "here", 128 + number)

    for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, stop)
    try:
        sys.exit(main())
    except (Refusal, OSError) as error:
        print(f"{name}: {error}", file=sys.stderr)
        sys.exit(error.status if isinstance(error, Refusal) else 2)


def find_program() -> str:
    """TEPSMARK, else the one built or installed with these scripts, else the one on PATH."""
    top = Path(__file__).resolve().parents[2]
    beside = [path for path in (top / "build/tepsmark", top / "../../bin/tepsmark")
              if path.is_file()]
    name = os.environ.get("TEPSMARK") or (str(beside[0].resolve()) if beside else "tepsmark")
    program = shutil.which(name)
    if not program:
        raise Refusal(f"cannot find {name}; set TEPSMARK to the program")
    return os.path.abspath(program)


def is_open_mpi(mpirun: str) -> bool:
    if not shutil.which(mpirun):
        return False
    version = subprocess.run([mpirun, "--version"], stdout=subprocess.PIPE,
                             stderr=subprocess.STDOUT).stdout
    return b"Open MPI" in version or b"OpenRTE" in version


def read_record(path: Path) -> Json:
    try:
        return json.loads(path.read_bytes())
    except FileNotFoundError:
        return {}
    except ValueError as error:
        raise Refusal(f"{path} is damaged; remove it to run it again") from error


def scored_kernel(record: Json) -> Json:
    for name in ("bfs", "sssp"):
        if name in record:
            return record[name]
    raise Refusal("a run needs bfs or sssp among its kernels to have a score")


def timing_mark(record: Json) -> str:
    timing = record.get("timing", "real")
    return "" if timing == "real" else f" ({timing})"


def wait_for(job: "subprocess.Popen[bytes]", seconds: Optional[float]) -> int:
    """However the wait ends, the job is told to stop, and so saves its searches."""
    try:
        return job.wait(seconds)
    except subprocess.TimeoutExpired as error:
        raise OutOfTime from error
    except Stopped:
        # The job may have had the signal too, and a second one makes a launcher kill its ranks.
        with suppress(subprocess.TimeoutExpired):
            job.wait(SECONDS_TO_SAVE / 3)
        raise
    finally:
        job.terminate()
        with suppress(subprocess.TimeoutExpired):
            job.wait(SECONDS_TO_SAVE)
        job.kill()


class Run:
    """The same launch and settings always give the same files; others get their own."""

    def __init__(self, stem: Path, launch: Launch, program: str, settings: str) -> None:
        self.launch, self.program = launch, program
        build = hashlib.sha256(Path(program).read_bytes()).hexdigest()[:16]
        inherited = {name: value for name, value in sorted(os.environ.items())
                     if name.startswith(("OMP_", "GOMP_", "KMP_"))}
        whole = launch._replace(environment={**inherited, **launch.environment})
        self.request = os.fsencode(f"# {whole.line()!r}\n# program {build}\n{settings}")
        for number in itertools.count(1):
            self.stem = str(stem) + (f"-{number}" if number > 1 else "")
            taken = self.file("ini").exists() or self.file("json").exists()
            if not taken or self.file("ini").exists() and \
                    self.file("ini").read_bytes() == self.request:
                break

    def file(self, suffix: str) -> Path:
        return Path(f"{self.stem}.{suffix}")

    def record(self) -> Optional[Json]:
        """None unless the run is complete."""
        record = read_record(self.file("json"))
        if record and record.get("ranks") != self.launch.ranks:
            raise Refusal(f"{self.file('json')} is of {record.get('ranks')} ranks, not "
                          f"{self.launch.ranks}: the launcher does not fit the program's MPI "
                          "(under srun, set SLURM_MPI_TYPE). Mend that, and remove the file")
        return record if record.get("complete") else None

    def perform(self, seconds: Optional[float] = None, logged: bool = False) -> int:
        """Returns the launcher's status. If `logged`, standard error goes to NAME.log."""
        self.file("ini").parent.mkdir(parents=True, exist_ok=True)
        self.file("new").write_bytes(self.request)
        self.file("new").replace(self.file("ini"))
        command = [*self.launch.words, self.program, "run", "--config", str(self.file("ini")),
                   "--record", str(self.file("json")), "--resume"]
        with self.file("txt").open("wb") as report, \
                open(self.file("log") if logged else os.devnull, "wb") as log:
            return wait_for(subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=report, stderr=log if logged else None,
                env={**os.environ, **self.launch.environment}), seconds)

    def complaint(self) -> str:
        lines = self.file("log").read_text(errors="replace").splitlines()
        ours = [line[len("tepsmark: "):] for line in lines
                if line.startswith("tepsmark: ") and not line.startswith("tepsmark: warning")]
        return ours[0] if ours else f"see {self.file('log')}"


def settings_of(program: str, arguments: Sequence[str], without: Sequence[str] = ()) -> str:
    """The config file of a run with these arguments and this environment, which it also checks."""
    printed = subprocess.run([program, "run", *arguments, "--print-config"],
                             stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    if printed.returncode != 0:
        raise Refusal(os.fsdecode(printed.stderr).strip())
    return "".join(line for line in os.fsdecode(printed.stdout).splitlines(keepends=True)
                   if line.split(" = ")[0] not in ("record", "resume", *without))
