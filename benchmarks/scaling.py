"""How time and memory grow with the input and the cores. `benchmarks.speed` runs this."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import cycle, islice
from pathlib import Path

import nerpp
from benchmarks.common import (
    NERPP,
    PRINCE,
    SAMPLE,
    measure,
    records,
    scratch,
    seconds,
    write_bank,
)
from nerpp.frontend.tokenizer import tokenize

_LINES = SAMPLE or 20_000
_SMALL = SAMPLE or 150
_MEMORY_CAP = ["prlimit", f"--as={4 * 2**30}"]


def _tenfold(folder: Path) -> Iterator[list[object]]:
    """The small input is every tenth record of the large one, so that both are of one kind."""
    bank, usages = records(*PRINCE)[: 10 * _SMALL], []
    for part in (bank[::10], bank):
        gold, parsed = write_bank(folder / "gold", part), folder / "parsed"
        commands = (
            ["parse", gold, "--input", "amr", "-o", parsed],
            ["align", gold],
            ["eval", parsed, gold],
        )
        usages.append([measure(*NERPP, *command) for command in commands])
    for name, small, large in zip(("parse", "align", "eval"), *usages, strict=True):
        time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
        yield [
            f"`{name}`, ten times the input",
            f"{time:.1f} times the time, {memory:.2f} times the memory",
        ]


def _long_sentences() -> list[object]:
    parser = nerpp.load()
    words = [
        w for record in records(*PRINCE) for w in tokenize(record.sentence).words if w not in '.?!"'
    ]
    words = list(islice(cycle(words), 250 if SAMPLE else 2000))
    parser(words[:250])
    short, long = (
        seconds(partial(list, parser.pipe(words[i : i + n] for i in range(0, len(words), n)))) * n
        for n in (25, 250)
    )
    return ["A sentence of 250 tokens against one of 25", f"{long / short:.0f} times the time"]


def _oversized(folder: Path) -> Iterator[list[object]]:
    (folder / "line").write_text("word " * (16 * 2**20 // 5) + "\nThe river froze.\n")
    deep = "".join(f"(n{i} / x :mod " for i in range(20_000)) + "(z / x" + ")" * 20_001
    (folder / "deep").write_text(f"# ::snt x\n{deep}\n\n# ::snt A cat.\n(c / cat)\n")
    for title, command in (
        ("A 16 MB line", ["parse", folder / "line"]),
        ("A graph 20,000 levels deep", ["align", folder / "deep"]),
    ):
        usage = measure(*_MEMORY_CAP, *NERPP, *command, code=1)
        yield [
            f"{title}, under a 4 GB cap",
            f"refused; the run takes {usage.seconds:.1f} s and {usage.megabytes:.0f} MB",
        ]


def _two_jobs(folder: Path) -> list[object]:
    lines = islice(cycle(record.sentence for record in records(*PRINCE)), _LINES)
    (folder / "text").write_text("\n".join(lines), "utf-8")
    one, two = (
        measure(*NERPP, "parse", folder / "text", "--jobs", n, "-o", folder / n).seconds
        for n in "12"
    )
    same = "the same" if (folder / "1").read_bytes() == (folder / "2").read_bytes() else "DIFFERENT"
    rates = f"{_LINES / two:.0f} against {_LINES / one:.0f} sentences a second"
    return [
        f"Two jobs against one, {_LINES:,} lines",
        f"{one / two:.2f} times as fast ({rates}), {same} bytes",
    ]


def rows() -> Iterator[list[object]]:
    """Give each case and its result."""
    with scratch() as folder:
        yield _two_jobs(folder)
        yield from _tenfold(folder)
        yield _long_sentences()
        yield from _oversized(folder)
