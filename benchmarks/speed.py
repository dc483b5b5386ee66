"""Speed, memory and scaling, beside yardsticks from the same run. Needs transformers."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import islice
from multiprocessing import get_context
from pathlib import Path
from time import perf_counter
from unittest.mock import patch

import numpy as np
from threadpoolctl import threadpool_limits

import nerpp
from benchmarks import scaling, service
from benchmarks.common import NERPP, PRINCE, SAMPLE, measure, records, scratch, seconds, show
from benchmarks.generating import T5
from nerpp.amr.record import graph_of
from nerpp.batch import running
from nerpp.batch.items import Item
from nerpp.batch.jobs import ParseJob
from nerpp.io.lines import read_lines
from nerpp.io.process import claim_process, use_one_core
from nerpp.model.network import Network
from nerpp.scoring.corpus import Scorer
from nerpp.training.corpora.splits import HELD_OUT_LINES, data_folder

_TURN = 25  # sentences; taking turns spreads the machine's changing load evenly
_RUNS = 1 if SAMPLE else 5  # of each command; one run can be a fifth slower than the next
_RELEASE = "b644b24"
_ROOT = Path(__file__).parent.parent


def _bare_encoder() -> Callable[[str], object]:
    from huggingface_hub import hf_hub_download
    from tokenizers import Tokenizer

    fetch = partial(hf_hub_download, "Xenova/all-MiniLM-L6-v2")
    network = Network(Path(fetch("onnx/model_quantized.onnx")).read_bytes())
    tokenizer = Tokenizer.from_file(fetch("tokenizer.json"))
    tokenizer.no_padding()

    def encode(sentence: str) -> object:
        ids = np.array([tokenizer.encode(sentence).ids])
        return network(input_ids=ids, attention_mask=np.ones_like(ids), token_type_ids=0 * ids)

    return encode


def _in_turns(items: Sequence[object], *works: Callable[..., object]) -> list[float]:
    totals = [0.0] * len(works)
    for first in range(0, len(items), _TURN):
        for i, work in enumerate(works):
            totals[i] += seconds(partial(list, map(work, items[first : first + _TURN])))
    return totals


def _installed_release(folder: Path) -> list[object]:
    """Install the first release from the project's history, and give its command."""
    subprocess.run(["git", "archive", "-o", folder / "old.tar", _RELEASE], cwd=_ROOT, check=True)
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-build-isolation"]
    subprocess.run([*pip, "--target", folder / "old", folder / "old.tar"], check=True)
    return ["env", f"PYTHONPATH={folder / 'old'}", sys.executable, "-P", "-m", "nerpp"]


def _against_the_release(texts: dict[str, list[str]]) -> Iterator[list[object]]:
    """Time whole commands in turns, and keep each one's best."""
    with scratch() as folder:
        commands = NERPP, _installed_release(folder)

        def best(*arguments: object) -> np.ndarray:
            runs = [[measure(*c, "parse", *arguments) for c in commands] for _ in range(_RUNS)]
            return np.min(runs, axis=0).T

        def row(figure: str, new: float, old: float, digits: int = 0) -> list[object]:
            return [
                figure,
                f"{new:.{digits}f}",
                f"first release: {old:.{digits}f}",
                f"{new / old:.2f}",
            ]

        for name, sentences in texts.items():
            (folder / "text").write_text("\n".join(sentences), "utf-8")
            times, megabytes = best(folder / "text", "--input", "lines")
            yield row(f"`parse`, {name} sentences a second", *len(sentences) / times)
            yield row(f"Peak memory, {name}, MB", *megabytes)
        times, _ = best("--text", "The river froze.")
        yield row("Seconds to the first graph", times[0], times[1], digits=2)


def _outside_the_networks(sentences: Sequence[str]) -> float:
    """Time what the command does with a file, once it has loaded the model."""
    job, items = ParseJob(format="penman"), [Item("", "", sentence) for sentence in sentences]
    job.run([Item("", "", "Start up in London, at 5 pm.")])
    inside, run = [], Network.__call__

    def timed(network: Network, **inputs: np.ndarray) -> list[np.ndarray]:
        start = perf_counter()
        outputs = run(network, **inputs)
        inside.append(perf_counter() - start)
        return outputs

    with patch.object(Network, "__call__", timed):
        total = seconds(lambda: list(running.run(job, items, read_ahead=True)))
    return 1 - sum(inside) / total


def _rows() -> Iterator[list[object]]:
    short = [record.sentence for record in records(*PRINCE)]
    lines = read_lines(data_folder() / "text/wikipedia.txt.gz")
    long = [line.text for line in islice(lines, SAMPLE or HELD_OUT_LINES)]
    texts = {"Little Prince": short, "Wikipedia": long}
    yield from _against_the_release(texts)
    for name, sentences in texts.items():
        with ProcessPoolExecutor(1, get_context("spawn"), claim_process) as fresh:  # no warm caches
            outside = fresh.submit(_outside_the_networks, sentences).result()
        yield [f"Time outside the networks, {name}", f"{outside:.0%}", "", ""]
    parser = nerpp.load()
    parser("Start up.")
    times = _in_turns(short, lambda sentence: parser(sentence).format("penman"), _bare_encoder())
    rate, bare = (len(short) / time for time in times)
    generating = [sys.executable, "-m", "benchmarks.generating"]
    large = float(subprocess.check_output(generating, cwd=_ROOT).split()[-1])
    figure = "Once loaded, Little Prince sentences a second"
    yield [figure, f"{rate:.0f}", f"bare 8-bit MiniLM-L6: {bare:.0f}", f"{rate / bare:.2f}"]
    yield ["", f"{rate:.0f}", f"{T5}: {large:.2f}", f"{rate / large:.0f}"]
    for name, bank in (("Little Prince", records(*PRINCE[:2])), ("Bio", records("bio-test")[:150])):
        pairs = [(parser(record.sentence).amr, graph_of(record)) for record in bank]
        works = (
            partial(_add, Scorer(method, ignore_wiki=True)) for method in ("exact", "hill-climb")
        )
        exact, climbing = (len(pairs) / time for time in _in_turns(pairs, *works))
        yield [
            f"Exact Smatch, {name} pairs a second",
            f"{exact:.0f}",
            f"smatch package: {climbing:.0f}",
            f"{exact / climbing:.1f}",
        ]


def _add(scorer: Scorer, pair: tuple[nerpp.Amr, nerpp.Amr]) -> None:
    scorer.add(*pair)


if __name__ == "__main__":
    threadpool_limits(1)
    use_one_core()
    show(["Figure", "NER++", "Yardstick", "Ratio"], _rows())
    show(["Case", "Result"], scaling.rows())
    service.main()
