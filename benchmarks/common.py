"""What the benchmarks share. `NERPP_BENCHMARK_SAMPLE=N` cuts every corpus to N, for a dry run."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from nerpp.amr.graph import Amr
from nerpp.amr.record import Record, graph_of
from nerpp.scoring.corpus import Scorer
from nerpp.training.corpora.splits import read_split

SAMPLE = int(os.environ.get("NERPP_BENCHMARK_SAMPLE", 0)) or None
NERPP = [sys.executable, "-m", "nerpp"]
PRINCE = ("little-prince-dev", "little-prince-test", "little-prince-train")
BIO = ("bio-dev", "bio-test", "bio-train")

# A child's peak memory starts from its parent's, so a small process stands between.
_MEASURER = """
import resource, subprocess, sys, time
start = time.perf_counter()
code = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
print(code, time.perf_counter() - start, peak)
"""


class Usage(NamedTuple):
    """What a command took."""

    seconds: float
    megabytes: float


def records(*splits: str) -> list[Record]:
    """Read some splits."""
    return [record for name in splits for record in read_split(name)[:SAMPLE]]


@contextmanager
def scratch() -> Iterator[Path]:
    """Give a folder for the run's files."""
    with tempfile.TemporaryDirectory(prefix="nerpp-") as folder:
        yield Path(folder)


def write_bank(path: Path, bank: Iterable[Record]) -> Path:
    """Write records as they were read."""
    path.write_text("".join(f"{record}\n\n" for record in bank), "utf-8")
    return path


def measure(*command: object, code: int = 0) -> Usage:
    """Run a command, which must end with this exit code."""
    done = subprocess.run(
        [sys.executable, "-c", _MEASURER, *map(str, command)], capture_output=True, text=True
    )
    ended, seconds, megabytes = done.stdout.split()
    if int(ended) != code:
        raise SystemExit(f"{command} ended with {ended}: {done.stderr[-2000:]}")
    return Usage(float(seconds), float(megabytes))


def seconds(work: Callable[[], object]) -> float:
    """Time some work by the clock."""
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def score(graphs: Iterable[Amr], gold: Sequence[Record], fine_grained: bool = False) -> Scorer:
    """Score with exact Smatch, without `:wiki`."""
    scorer = Scorer(ignore_wiki=True, fine_grained=fine_grained)
    for graph, record in zip(graphs, gold, strict=True):
        scorer.add(graph, graph_of(record))
    return scorer


def percent(share: float) -> str:
    """Write a share as a percentage."""
    return f"{100 * share:.1f}"


def show(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, each row as soon as it is known."""
    print(f"\n| {' | '.join(heading)} |\n|{'---|' * len(heading)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
