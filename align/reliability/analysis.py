"""The figures of a reliability report, as one JSON object."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.stats import binomtest

from align.reliability.observing import ACTIONS, Trial, held_out_lookups, trials
from nerpp import pipeline
from nerpp.amr.example import Example
from nerpp.amr.fragment import Action
from nerpp.io.progress import progress
from nerpp.scoring.corpus import Scorer
from nerpp.stages import ActionStage, RelationStage

_BINS = 10
_FAILURES = 5


def analyse(
    examples: Sequence[Example], stage: ActionStage, relations: RelationStage
) -> dict[str, Any]:
    """Measure a concept stage on aligned examples."""
    examples = [stage.labelled(example) for example in examples]
    tried = list(held_out_lookups(stage, examples))
    wanted: list[int] = []
    seen: list[bool] = []
    chances = []
    scorers = {
        name: Scorer(ignore_wiki=True)
        for name in ("predicted_actions", "perfect_actions", "gold_fragments")
    }
    for example in progress(examples, "Measuring"):
        sentence, actions = example.sentence, example.actions
        executed = stage.execute(sentence, actions)
        tried += (
            trial for trial in trials(stage, example, executed) if trial.action is not Action.DICT
        )
        wanted += map(ACTIONS.index, actions)
        chances.append(stage.action_probabilities(sentence))
        seen += map(stage.has_seen, sentence.lower)
        inputs = stage.fragments(sentence), executed, example.fragments
        for scorer, fragments in zip(scorers.values(), inputs, strict=True):
            scorer.add(pipeline.join(sentence, fragments, relations).amr, example.graph)
    gold, probabilities, known = np.array(wanted), np.concatenate(chances), np.array(seen)
    right = probabilities.argmax(axis=1) == gold
    confusion = np.zeros((len(ACTIONS), len(ACTIONS)), dtype=int)
    np.add.at(confusion, (gold, probabilities.argmax(axis=1)), 1)
    return {
        "sentences": len(examples),
        "tokens": len(gold),
        "actions": {
            a.value: _action(a, int(confusion[i].sum()), len(gold), tried)
            for i, a in enumerate(ACTIONS)
        },
        "classifier": {
            "accuracy": float(right.mean()),
            "confusion": {
                a.value: dict(zip(ACTIONS, row, strict=True))
                for a, row in zip(ACTIONS, confusion.tolist(), strict=True)
            },
        },
        "calibration": _calibration(probabilities.max(axis=1), right),
        "words": {
            name: {
                "tokens": int((known == flag).sum()),
                "accuracy": _mean(right[known == flag].tolist()),
                "reliability": _mean([trial.right for trial in tried if trial.seen == flag]),
            }
            for name, flag in (("seen", True), ("unseen", False))
        },
        "smatch": {name: scorer.smatch.f1 for name, scorer in scorers.items()},
    }


def _mean(values: Sequence[float]) -> float | None:
    return sum(values) / len(values) if values else None


def _wilson_interval(right: int, runs: int) -> list[float]:
    return list(map(float, binomtest(right, runs).proportion_ci(method="wilson")))


def _action(action: Action, count: int, total: int, tried: Sequence[Trial]) -> dict[str, Any]:
    own = [trial for trial in tried if trial.action is action]
    runs, right = (count, count) if action is Action.NONE else (len(own), sum(t.right for t in own))
    failures = [trial for trial in own if not trial.right]
    examples = {trial[1:4]: trial.sentence for trial in reversed(failures)}
    return {
        "count": count,
        "share": count / total,
        "spans": runs,
        "reliability": right / runs if runs else None,
        "interval": _wilson_interval(right, runs) if runs else None,
        "failures": [
            {
                "words": words,
                "wanted": str(wanted),
                "got": got and str(got),
                "count": n,
                "example": examples[words, wanted, got],
            }
            for (words, wanted, got), n in Counter(trial[1:4] for trial in failures).most_common(
                _FAILURES
            )
        ],
    }


def _calibration(confidence: np.ndarray, right: np.ndarray) -> dict[str, Any]:
    """Bin tokens by the probability of their best action; the error is the mean gap to accuracy."""
    places = np.minimum((confidence * _BINS).astype(int), _BINS - 1)
    bins = [
        {
            "tokens": int(inside.sum()),
            "confidence": float(confidence[inside].mean()),
            "accuracy": float(right[inside].mean()),
        }
        for inside in (places == place for place in np.unique(places))
    ]
    error = sum(b["tokens"] * abs(b["confidence"] - b["accuracy"]) for b in bins) / len(right)
    return {"expected_error": error, "bins": bins}
