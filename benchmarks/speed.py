"""Speed and memory on one core, each beside a yardstick from the same run. Needs transformers."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

import nerpp
from benchmarks.common import NERPP, PRINCE, SAMPLE, measure, records, scratch, seconds, show
from nerpp.amr.record import graph_of
from nerpp.model.network import Network
from nerpp.scoring.corpus import Scorer

_TURN = 25  # sentences; taking turns spreads the machine's changing load evenly
# As on a plain install: where torch is installed, spaCy imports it, which flatters the ratio.
_IMPORTS = "import sys; sys.modules['torch'] = None; import spacy, onnxruntime"
_GENERATED = 1 if SAMPLE else 8
_T5 = "google/flan-t5-small" if SAMPLE else "google/flan-t5-base"  # a dry run spares the gigabyte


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


def _sequence_to_sequence() -> float:
    """Give T5's sentences a second, greedy, when it must write as much as the gold graphs."""
    import torch
    from transformers import AutoModelForSeq2SeqLM, AutoTokenizer

    torch.set_num_threads(1)
    bank = records(*PRINCE)
    tokenizer = AutoTokenizer.from_pretrained(_T5)
    model = AutoModelForSeq2SeqLM.from_pretrained(_T5)
    lengths = [len(tokenizer(graph_of(record).write(one_line=True)).input_ids) for record in bank]
    by_length, total = np.argsort(lengths, kind="stable"), 0.0
    for part in np.array_split(by_length, _GENERATED):  # one sentence for each stretch of lengths
        inputs = tokenizer(bank[part[len(part) // 2]].sentence, return_tensors="pt")
        length = round(np.mean([lengths[i] for i in part]))
        total += seconds(
            partial(model.generate, **inputs, min_new_tokens=length, max_new_tokens=length)
        )
    return _GENERATED / total


def _rows() -> Iterator[list[object]]:
    parser, encode, sentences = (
        nerpp.load(),
        _bare_encoder(),
        [r.sentence for r in records(*PRINCE)],
    )
    parser("Start up.")
    times = _in_turns(sentences, lambda sentence: parser(sentence).format("penman"), encode)
    rate, bare = (len(sentences) / time for time in times)
    yield [
        "Sentences a second",
        f"{rate:.0f}",
        f"bare 8-bit MiniLM-L6: {bare:.0f}",
        f"{rate / bare:.2f}",
    ]
    large = _sequence_to_sequence()
    yield ["", f"{rate:.0f}", f"{_T5}: {large:.2f}", f"{rate / large:.0f}"]
    commands = (
        [*NERPP, "parse", "--text", "The river froze."],
        [sys.executable, "-c", _IMPORTS],
    )
    start, imports = np.min(
        [[measure(*c).seconds for c in commands] for _ in range(1 if SAMPLE else 5)], axis=0
    )
    yield [
        "Seconds to the first graph",
        f"{start:.2f}",
        f"`import spacy, onnxruntime`: {imports:.2f}",
        f"{start / imports:.2f}",
    ]
    with scratch() as folder:
        (folder / "text").write_text(
            "\n".join(sentences + [r.sentence for r in records("bio-test")]), "utf-8"
        )
        yield [
            "Peak memory, MB",
            f"{measure(*NERPP, 'parse', folder / 'text').megabytes:.0f}",
            "",
            "",
        ]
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
    show(["Figure", "NER++", "Yardstick", "Ratio"], _rows())
