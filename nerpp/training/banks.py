"""From the records of banks to aligned examples."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from nerpp.aligning import record_tokens
from nerpp.amr.example import Example
from nerpp.amr.record import Record, graph_of
from nerpp.amr.sentence import Sentence
from nerpp.errors import GraphError, LimitError, Report
from nerpp.formats.stored import alignment_in
from nerpp.frontend.loading import FrontEnd
from nerpp.frontend.tokenizer import tokenize
from nerpp.io.progress import progress
from nerpp.stages import Aligner
from nerpp.training.corpora.cleaning import distinct, fingerprint, modernised

LONGEST_SENTENCE = 150  # tokens; beyond that, one sentence would cost as much as a hundred


class Banks(NamedTuple):
    """Readable records: labelled by people, labelled by models, and held out. Also raw text."""

    gold: Sequence[Record]
    silver: Sequence[Record] = ()
    dev: Sequence[Record] = ()
    text: Sequence[str] = ()

    def with_clean_silver(self) -> Banks:
        """Keep each new silver sentence once, in the conventions of AMR 3.0."""
        fresh = distinct(self.silver, excluded=[*self.gold, *self.dev])
        labelled = {fingerprint(record.sentence) for record in (*self.gold, *self.dev)}
        text = [line for line in dict.fromkeys(self.text) if fingerprint(line) not in labelled]
        return self._replace(silver=list(map(modernised, fresh)), text=text)


class Analysed(NamedTuple):
    """A record and its sentence."""

    record: Record
    sentence: Sentence
    silver: bool = False


def analyse(
    records: Sequence[Record],
    front_end: FrontEnd,
    report: Report,
    *,
    silver: bool = False,
    own_tokens: bool = False,
) -> list[Analysed]:
    """Run the front end: on the tokens that parsing would see, or on the records' own."""
    analysed = []
    for record in progress(records, "Analysing"):
        try:
            raw = record.metadata.get("snt")
            tokens = tokenize(raw) if raw and not own_tokens else record_tokens(record)
            if not 0 < len(tokens.words) <= LONGEST_SENTENCE:
                raise LimitError(f"training takes sentences of 1 to {LONGEST_SENTENCE} tokens")
            analysed.append(Analysed(record, front_end.analyse(tokens), silver))
        except (GraphError, LimitError) as error:
            report(record.place, error)
    return analysed


def align_all(bank: Sequence[Analysed], aligner: Aligner | None, report: Report) -> list[Example]:
    """Make examples. Without an aligner, the records' own alignments are taken."""
    examples = []
    for record, sentence, silver in progress(bank, "Aligning"):
        try:
            graph = graph_of(record)
            alignment = aligner.align(sentence, graph) if aligner else alignment_in(record)
            if alignment is None:
                raise GraphError("the record has no alignments; run `nerpp align` on the bank")
            alignment.check(len(sentence))
            examples.append(Example.cut(sentence, graph, alignment, silver=silver))
        except GraphError as error:
            report(record.place, error)
    return examples


def reanalysed(examples: Sequence[Example], front_end: FrontEnd) -> list[Example]:
    """Give the same examples as another front end sees them."""
    return [
        replace(e, sentence=front_end.analyse(e.sentence.tokens))
        for e in progress(examples, "Analysing")
    ]
