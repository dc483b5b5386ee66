"""The figures of a reliability report, as one JSON object."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np
from scipy.stats import binomtest

from align.reliability.calibration import calibration
from align.reliability.confidence import Sureness, trade_off
from align.reliability.observing import ACTIONS, Trial, held_out_lookups, trials
from align.reliability.relations import RelationTally
from nerpp import pipeline
from nerpp.amr.example import Example
from nerpp.amr.fragment import Action
from nerpp.frontend.loading import FrontEnd
from nerpp.io.progress import progress
from nerpp.result import Result
from nerpp.scoring import bootstrap
from nerpp.scoring.differences import differences
from nerpp.stages import ActionStage, ConceptStage, RelationStage

Report = dict[str, Any]

_FAILURES = 5


class StudiedStage(ConceptStage, ActionStage, Protocol):
    """A concept stage that works by actions."""


class Measured(NamedTuple):
    """A report, and each sentence's Smatch counts for a paired test."""

    report: Report
    sentences: np.ndarray


class _Graphs:
    """The whole graphs that come from one kind of input, against the gold ones."""

    def __init__(self) -> None:
        self.relations = RelationTally()
        self.sureness: list[Sureness] = []
        self._counts: list[tuple[int, int]] = []

    def add(self, example: Example, result: Result) -> None:
        found = differences(result.amr, example.graph)
        self.relations.add(example, result, found)
        self.sureness.append(Sureness.of(result))
        self._counts.append((int(found.counts.matched), found.counts.predicted + found.counts.gold))

    @property
    def sentences(self) -> np.ndarray:
        return np.array(self._counts)

    @property
    def f1(self) -> float:
        return float(bootstrap.f1_of(self.sentences.sum(axis=0)))


def analyse(
    examples: Sequence[Example], front_end: FrontEnd, stage: StudiedStage, relations: RelationStage
) -> Measured:
    """Measure a parser's two stages on aligned examples."""
    examples = [stage.labelled(example) for example in examples]
    parsed, from_actions, from_fragments = _Graphs(), _Graphs(), _Graphs()
    own: list[Trial] = []
    for example in progress(examples, "Measuring"):
        sentence = example.sentence
        executed = stage.execute(sentence, example.actions)
        own += trials(stage, example, executed)
        # An example is analysed whole, where the parser reads each of a line's sentences apart.
        line = pipeline.analyse(front_end, sentence.tokens)
        parsed.add(example, pipeline.parse(line, stage, relations))
        from_actions.add(example, pipeline.join(sentence, executed, relations))
        from_fragments.add(example, pipeline.join(sentence, example.fragments, relations))
    report = {
        "sentences": len(examples),
        **_concepts(examples, stage, own),
        "smatch": {
            "predicted_actions": parsed.f1,
            "perfect_actions": from_actions.f1,
            "gold_fragments": from_fragments.f1,
        },
        "smatch_interval": bootstrap.interval(parsed.sentences),
        "relations": parsed.relations.as_json(from_fragments.relations),
        "confidence": trade_off(parsed.sureness, parsed.sentences),
    }
    return Measured(report, parsed.sentences)


def _concepts(examples: Sequence[Example], stage: ActionStage, own: Sequence[Trial]) -> Report:
    """Measure the actions and their classifier. `own` are the trials of the stage as it is."""
    tried = [*held_out_lookups(stage, examples), *(t for t in own if t.action is not Action.DICT)]
    gold = np.array([ACTIONS.index(action) for example in examples for action in example.actions])
    probabilities = np.concatenate([stage.action_probabilities(e.sentence) for e in examples])
    known = np.array([stage.has_seen(word) for e in examples for word in e.sentence.lower])
    right = probabilities.argmax(axis=1) == gold
    confusion = np.zeros((len(ACTIONS), len(ACTIONS)), dtype=int)
    np.add.at(confusion, (gold, probabilities.argmax(axis=1)), 1)
    wrong = Counter(trial.action for trial in own if not trial.right)
    return {
        "tokens": len(gold),
        "actions": {
            a.value: _action(a, int(confusion[i].sum()), len(gold), tried) | {"wrong": wrong[a]}
            for i, a in enumerate(ACTIONS)
        },
        "classifier": {
            "accuracy": float(right.mean()),
            "confusion": {
                a.value: dict(zip(ACTIONS, row, strict=True))
                for a, row in zip(ACTIONS, confusion.tolist(), strict=True)
            },
        },
        "calibration": calibration(probabilities.max(axis=1), right, "tokens"),
        "words": {
            name: {
                "tokens": int((known == flag).sum()),
                "accuracy": _mean(right[known == flag].tolist()),
                "reliability": _mean([trial.right for trial in tried if trial.seen == flag]),
            }
            for name, flag in (("seen", True), ("unseen", False))
        },
    }


def _mean(values: Sequence[float]) -> float | None:
    return sum(values) / len(values) if values else None


def _wilson_interval(right: int, runs: int) -> list[float]:
    return list(map(float, binomtest(right, runs).proportion_ci(method="wilson")))


def _action(action: Action, count: int, total: int, tried: Sequence[Trial]) -> dict[str, Any]:
    own = [trial for trial in tried if trial.action is action]
    runs, right = (count, count) if action is Action.NONE else (len(own), sum(t.right for t in own))
    failures = [trial for trial in own if not trial.right]
    examples = {(t.words, t.wanted, t.got): t.sentence for t in reversed(failures)}
    commonest = Counter((t.words, t.wanted, t.got) for t in failures).most_common(_FAILURES)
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
            for (words, wanted, got), n in commonest
        ],
    }
