"""Every concept stage of the bundled model against every back end, on Little Prince v3.0 test."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from threadpoolctl import threadpool_limits

from benchmarks.common import percent, records, score, seconds, show
from nerpp import Parser, loading, pipeline
from nerpp.amr.record import graph_of
from nerpp.concepts.gold import gold_fragments
from nerpp.frontend.loading import front_end_of
from nerpp.frontend.tokenizer import tokenize
from nerpp.model.storage import Model
from nerpp.result import Result
from nerpp.scoring.counts import Counts
from nerpp.scoring.fine_grained import concepts_of
from nerpp.stages import Options, RelationStage, find_aligner

CONCEPTS = ("nerpp", "paper", "jamr", "searn", "one-best", "camr")
RELATIONS = ("mscg-neural", "mscg", "camr", "searn")


def _rows() -> Iterator[list[object]]:
    model, bank = Model.open(), records("little-prince-test")
    front_end, aligner = front_end_of(model), find_aligner("ilp")()
    back_ends = [loading.load_relation_stage(model, name) for name in RELATIONS]

    def row(name: str, parse_with: Callable[[RelationStage], Iterator[Result]]) -> list[object]:
        concepts = (concepts_of(result.amr) for result in parse_with(back_ends[0]))  # also warms up
        bags = map(Counts.of_bags, concepts, (concepts_of(graph_of(record)) for record in bank))
        counts, cells = sum(bags, Counts()), []
        for back_end in back_ends:
            results: list[Result] = []
            rate = len(bank) / seconds(partial(results.extend, parse_with(back_end)))
            cells.append(
                f"{percent(score((r.amr for r in results), bank).smatch.f1)} ({rate:.0f}/s)"
            )
        return [name, *map(percent, (counts.precision, counts.recall, counts.f1)), *cells]

    def predicted(name: str) -> Callable[[RelationStage], Iterator[Result]]:
        stage = loading.load_concept_stage(model, name, Options())
        return lambda back_end: Parser(front_end, stage, back_end).pipe(r.sentence for r in bank)

    def gold(back_end: RelationStage) -> Iterator[Result]:
        for record in bank:
            sentence = front_end.analyse(tokenize(record.sentence))
            yield pipeline.join(
                sentence, gold_fragments(sentence, graph_of(record), aligner), back_end
            )

    yield from (row(name, predicted(name)) for name in CONCEPTS)
    yield row("gold", gold)


if __name__ == "__main__":
    threadpool_limits(1)
    show(["Concept stage", "Concept P", "Concept R", "Concept F1", *RELATIONS], _rows())
