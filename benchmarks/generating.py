"""The sequence-to-sequence yardstick of `benchmarks.speed`, which runs it as its own process."""

from __future__ import annotations

import resource
from functools import partial

import numpy as np

from benchmarks.common import PRINCE, SAMPLE, records, seconds
from nerpp.amr.record import graph_of

T5 = "google/flan-t5-small" if SAMPLE else "google/flan-t5-base"  # a dry run spares the gigabyte

_GENERATED = 1 if SAMPLE else 8
_MOST_BYTES = 8 << 30


def _rate() -> float:
    """Give T5's sentences a second, greedy, when it must write as much as the gold graphs."""
    import torch
    from transformers import AutoModelForSeq2SeqLM, AutoTokenizer

    torch.set_num_threads(1)
    bank = records(*PRINCE)
    tokenizer = AutoTokenizer.from_pretrained(T5)
    model = AutoModelForSeq2SeqLM.from_pretrained(T5)
    lengths = [len(tokenizer(graph_of(record).write(one_line=True)).input_ids) for record in bank]
    by_length, total = np.argsort(lengths, kind="stable"), 0.0
    for part in np.array_split(by_length, _GENERATED):  # one sentence for each stretch of lengths
        inputs = tokenizer(bank[part[len(part) // 2]].sentence, return_tensors="pt")
        length = round(np.mean([lengths[i] for i in part]))
        total += seconds(
            partial(model.generate, **inputs, min_new_tokens=length, max_new_tokens=length)
        )
    return _GENERATED / total


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, _MOST_BYTES))
    print(_rate())
