"""The options of scripts/layouts, from its command line and a config file's [layouts] section."""

import argparse
import re
import shlex
from pathlib import Path
from typing import Callable, Dict, Iterator, List, Optional, Tuple

from .runs import Refusal

NAMED_GRIDS = ("auto", "1d", "square", "nodes")
SECONDS_IN = {"s": 1, "m": 60, "min": 60, "h": 3600}


def items(text: str) -> List[str]:
    return list(dict.fromkeys(re.split(r"\s*,\s*|\s+", text.strip().rstrip(",").lower())))


def count(text: str) -> int:
    if not re.fullmatch("[0-9]{1,7}", text) or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number above 0")
    return int(text)


def counts(text: str) -> List[int]:
    return [count(item) for item in items(text)]


def grids(text: str) -> List[str]:
    for item in items(text):
        if item not in NAMED_GRIDS and not re.fullmatch("[1-9][0-9]*x[1-9][0-9]*", item):
            raise argparse.ArgumentTypeError(f"'{item}' is none of {', '.join(NAMED_GRIDS)}, RxC")
    return items(text)


def duration(text: str) -> float:
    match = re.fullmatch(r"([0-9]+(?:\.[0-9]+)?) ?(s|m|min|h)", text.lower())
    if not match:
        raise argparse.ArgumentTypeError(f"'{text}' is not a time like 90s, 20m or 1.5h")
    return float(match.group(1)) * SECONDS_IN[match.group(2)]


KEYS: Dict[str, Tuple[Callable[[str], object], str, str]] = {
    "ranks-per-node": (counts, "LIST", "default: 1, the cores, and the NUMA domains halved and "
                                       "doubled"),
    "threads": (counts, "LIST", "default: a rank's share of the cores"),
    "grids": (grids, "LIST", "auto, 1d, square, nodes (a row for each node) or RxC; default: the "
                             "first four"),
    "budget": (duration, "TIME", "such as 90s, 20m or 1.5h; default: 30m"),
    "launcher": (shlex.split, "COMMAND", "with any options of its own; default: srun under Slurm, "
                                         "else mpirun"),
    "nodes": (count, "N", "default: the allocation's"),
    "output": (Path, "DIR", "where the runs are kept; default: results/layouts"),
}


def section_entries(path: str) -> Iterator[Tuple[int, str, str]]:
    """The program checks the file's syntax, and reads its other sections."""
    raw = Path(path).read_bytes()
    wide = raw[:2] in (b"\xff\xfe", b"\xfe\xff")
    section = ""
    for number, line in enumerate(raw.decode("utf-16" if wide else "utf-8-sig",
                                             "surrogateescape").splitlines(), 1):
        line = re.sub(r"(^|\s)(;|#(?![0-9])).*", "", line).strip()
        entry = re.fullmatch(r"""([^#=:]*?)\s*[=:]\s*(?:"([^"]*)"|'([^']*)'|(.*))""", line)
        if line.startswith("["):
            section = line.strip("[] \t").lower()
        elif entry and section == "layouts":
            key, *values = entry.groups("")
            yield number, re.sub("[_ ]", "-", key.lower()), "".join(values)


def read_config(path: str) -> Dict[str, object]:
    found: Dict[str, object] = {}
    for number, key, value in section_entries(path):
        if key not in KEYS:
            raise Refusal(f"{path}:{number}: unknown key '{key}'; [layouts] has {', '.join(KEYS)}")
        if key in found:
            raise Refusal(f"{path}:{number}: {key} is repeated")
        try:
            found[key] = KEYS[key][0](value)
        except (argparse.ArgumentTypeError, ValueError) as error:
            raise Refusal(f"{path}:{number}: {key}: {error}") from error
    return {key.replace("-", "_"): value for key, value in found.items()}


def parse_options(description: Optional[str]) -> argparse.Namespace:
    """`run_arguments` has all that is not ours, and the config file."""
    parser = argparse.ArgumentParser(
        description=description, usage="%(prog)s [SCALE] [OPTION...] [TEPSMARK_OPTION...]",
        formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False)
    parser.add_argument("--config", metavar="FILE",
                        help="a run's config file; its [layouts] section takes the options below")
    for key, (convert, placeholder, text) in KEYS.items():
        parser.add_argument(f"--{key}", type=convert, metavar=placeholder, help=text)
    parser.set_defaults(budget=duration("30m"), output=Path("results/layouts"))
    config = parser.parse_known_args()[0].config
    if config and Path(config).is_file():  # else the program may know it as a sample
        parser.set_defaults(**read_config(config))
    options, rest = parser.parse_known_args()
    options.run_arguments = rest + (["--config", config] if config else [])
    return options
