"""Read gold alignments from any format that holds them, and score a run against them."""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from align.scoring import AlignmentScores, as_spans
from nerpp.amr.alignment import Alignment
from nerpp.amr.graph import Amr
from nerpp.amr.record import Record
from nerpp.batch.items import Item
from nerpp.batch.jobs import AlignJob, Outcome, Worker
from nerpp.errors import GraphError, NerppError, Report
from nerpp.formats import leamr
from nerpp.formats.reading import format_of, records_in
from nerpp.formats.stored import alignment_in
from nerpp.formats.table import table
from nerpp.io.lines import Source, TextInput
from nerpp.result import Result

_TITLES = {"subgraphs": "Subgraphs", "relations": "Relations", "reentrancies": "Re-entrancies"}

GoldReader = Callable[[Amr], Alignment | None]


class Gold(NamedTuple):
    """One file of alignments. Those of LEAMR need the graph, so each is a function of it.

    A layer that the file lacks is None in its alignments, or for subgraphs empty.
    """

    name: str
    by_id: dict[str, GoldReader]


def read_gold(source: Source, encoding: str | None = None) -> Gold:
    """Read a file of alignments: LEAMR's JSON for any of its layers, or an aligned bank."""
    with closing(TextInput(source, encoding)) as text:
        if format_of(text) not in ("leamr", None) or not text.start.lstrip().startswith(("{", "[")):
            records = (record for record in records_in(text) if record.graph)
            return Gold(text.name, {r.id: partial(_from_record, r) for r in records})
        try:
            entries = json.loads("".join(piece.text for piece in text.pieces()))
        except (ValueError, RecursionError) as error:
            raise NerppError(
                f"{text.name} is neither LEAMR's JSON nor `--format json`: {error}."
            ) from None
    if not isinstance(entries, dict):
        raise NerppError(
            f"{text.name} is JSON, but not an object from ids to alignments as LEAMR's is."
        )
    layers = leamr.layers_in(entries.values())
    return Gold(
        text.name, {key: partial(_from_leamr, items, layers) for key, items in entries.items()}
    )


def _from_leamr(items: object, layers: set[str], graph: Amr) -> Alignment:
    alignment = leamr.read_alignment(items, graph)
    return replace(
        alignment,
        relations=alignment.relations if "relations" in layers else None,
        reentrancies=alignment.reentrancies if "reentrancies" in layers else None,
    )


def _from_record(record: Record, graph: Amr) -> Alignment | None:
    if record.graph is None or record.graph.nodes != graph.nodes:
        raise GraphError("the gold file has another graph under this id")
    alignment = alignment_in(record)
    if alignment and record.graph.branches != graph.branches:  # its edges are not the bank's
        return replace(alignment, relations=None, reentrancies=None)
    return alignment


@dataclass(frozen=True, kw_only=True)
class ScoredAlignJob(AlignJob):
    """Gives back each alignment with all its layers, whatever the format shows."""

    keep_alignments: bool = True

    def start(self) -> Worker:
        align = super().start()

        def with_layers(item: Item) -> Result:
            result = align(item)
            return replace(result, alignment=replace(result.alignment, **result.layers._asdict()))

        return with_layers


class Comparison:
    """Scores the graphs whose ids are in the gold files, on each layer that those hold."""

    def __init__(self, golds: Sequence[Gold], report: Report) -> None:
        self._golds, self._report = golds, report
        self._scores: dict[tuple[int, str], AlignmentScores] = {}

    def add(self, outcome: Outcome) -> None:
        """Score one graph."""
        if outcome.problem or outcome.aligned is None:
            return
        graph, predicted = outcome.aligned
        for file, (name, by_id) in enumerate(self._golds):
            try:
                gold = by_id[outcome.id](graph) if outcome.id in by_id else None
            except GraphError as error:
                self._report(outcome.place, f"in {name}, {error}")
                continue
            for layer, wanted in as_spans(graph, gold).items() if gold else ():
                scores = self._scores.setdefault((file, layer), AlignmentScores())
                scores.add(as_spans(graph, predicted).get(layer, Alignment(())), wanted)

    def report(self) -> str:
        """Give a table for each layer."""
        for file, gold in enumerate(self._golds):
            if not any(scored == file for scored, _ in self._scores):
                raise NerppError(f"{gold.name} has no alignment for any id of the bank. Check it.")
        order = sorted(self._scores, key=lambda key: (key[0], list(_TITLES).index(key[1])))
        return "\n".join(_table(layer, self._scores[file, layer]) for file, layer in order)


def _table(layer: str, scores: AlignmentScores) -> str:
    rows = [[_TITLES[layer], "Precision", "Recall", "F1"]]
    for title, counts in (("Exact", scores.exact), ("Partial", scores.partial)):
        figures = counts.precision, counts.recall, counts.f1
        rows.append([title, *(f"{100 * figure:.1f}" for figure in figures)])
    member = "Node" if layer == "subgraphs" else "Edge"
    accuracy = f"{member} accuracy is {100 * scores.node_accuracy:.1f} ({scores.graphs} graphs)."
    return f"{table(rows, numeric=(1, 2, 3))}\n{accuracy}\n"
