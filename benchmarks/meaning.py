"""Whether graphs keep what their sentences say: cases, lost words, and sentences on one line."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

from spacy.lang.en.stop_words import STOP_WORDS

import nerpp
from benchmarks.common import SAMPLE, percent, records, score, show
from benchmarks.conditions import read_cases, unmet
from nerpp import Action, Amr, Fragment, Links, Node, Parser, Result, Subgraph, flatten
from nerpp.actions.known_names import origin_of
from nerpp.amr.assembly import assemble
from nerpp.amr.graph import Edge
from nerpp.amr.record import graph_of
from nerpp.amr.symbols import unquote
from nerpp.io.lines import read_lines
from nerpp.scoring.corpus import Scorer
from nerpp.training.corpora.splits import DEV, HELD_OUT_LINES, data_folder

_CASES = Path(__file__).parent.parent / "tests" / "data"
_SINGLE = re.compile(r":(ARG\d|op\d+|name|polarity|year|month|day|weekday|decade|century|era)")
_ON_A_LINE = 4


def _cases(parser: Parser) -> Iterator[list[object]]:
    for name in ("cases/meaning.jsonl", "more-meaning.jsonl", "cases/sentences.jsonl"):
        cases = read_cases(_CASES / name)[:SAMPLE]
        yield [name, len(cases), sum(not unmet(case, parser(case["text"]).amr) for case in cases)]


def _losses(result: Result) -> Iterator[tuple[str, bool, bool]]:
    """For each number and name word: its kind, whether it is lost, and whether that is said.

    These are found from the spelling alone, not by the tags that `omitted` relies on.
    """
    words = result.tokens.words
    holders = {t: f for f in result.fragments for t in range(f.start, f.end)}
    kept = {words[token].lower() for token in holders}
    kept |= {unquote(node.label).lower() for node in result.amr.nodes if node.constant}
    listed = {omission.token for omission in result.omitted}
    for token, word in enumerate(words):
        if any(map(str.isdigit, word)):
            is_lost = token not in holders or not _has_number(holders[token], word)
            yield "numbers", is_lost, token in listed
        elif token and word[:1].isupper() and word.lower() not in STOP_WORDS:
            meant = [word, *origin_of(word)[1:2]]  # "Indian" may share the node of "India"
            is_kept = any(set(name.lower().split()) <= kept for name in meant)
            yield "name words", not is_kept, token in listed


def _has_number(fragment: Fragment, word: str) -> bool:
    """A reader may respell a number ("2 pm", "1.5 million"); anything else must hold its digits."""
    if fragment.action in (Action.VALUE, Action.DATE):
        return True
    labels = " ".join(node.label for node in fragment.subgraph.nodes)
    return all(digits in labels for digits in re.findall(r"\d+", word))


def _has_doubled_role(graph: Amr) -> bool:
    single = (
        (source, role)
        for source, role, target in graph.edges
        if _SINGLE.fullmatch(role) or (role == ":quant" and graph.nodes[target].constant)
    )
    return any(count > 1 for count in Counter(single).values())


def _omissions(parser: Parser) -> Iterator[list[object]]:
    for name in ("wikipedia", "news"):
        lines = islice(read_lines(data_folder() / f"text/{name}.txt.gz"), SAMPLE or HELD_OUT_LINES)
        results = [parser(line.text) for line in lines]
        found = [loss for result in results for loss in _losses(result)]
        shares = []
        for wanted in ("numbers", "name words"):
            lost = [is_lost for kind, is_lost, _ in found if kind == wanted]
            shares.append(f"{sum(lost)} of {len(lost)} ({sum(lost) / max(len(lost), 1):.2%})")
        unlisted = sum(is_lost and not is_listed for _, is_lost, is_listed in found)
        yield [name, *shares, unlisted, sum(_has_doubled_role(result.amr) for result in results)]


def _under_one_node(graphs: Sequence[Amr]) -> Amr:
    subgraphs = [Subgraph((Node("multi-sentence"),)), *(Subgraph(g.nodes, g.edges) for g in graphs)]
    pieces = [Fragment(0, 0, subgraph) for subgraph in subgraphs]
    edges = (Edge(0, f":snt{i}", root) for i, root in enumerate(flatten(pieces).roots) if i)
    return assemble(pieces, Links(tuple(edges), 0))[0]


def _with_a_stop(sentence: str) -> str:
    return sentence + " ." if sentence[-1].isalnum() else sentence


def _joined(parser: Parser) -> Iterator[list[str]]:
    """Many chat lines end with no stop, so nothing in the joined text shows where they ended."""
    banks = {split: records(split) for split in DEV} | {"all three": records(*DEV)}
    for name, bank in banks.items():
        row = [name, percent(score((parser(r.sentence).amr for r in bank), bank).smatch.f1)]
        for written in (str, _with_a_stop):
            together = Scorer(ignore_wiki=True)
            for first in range(0, len(bank), _ON_A_LINE):
                group = bank[first : first + _ON_A_LINE]
                parsed = parser(" ".join(written(record.sentence) for record in group))
                together.add(parsed.amr, _under_one_node([graph_of(record) for record in group]))
            row.append(percent(together.smatch.f1))
        yield row


if __name__ == "__main__":
    bundled = nerpp.load()
    show(["Cases", "Sentences", "That hold"], _cases(bundled))
    heading = ["Text", "Numbers lost", "Name words lost", "Not in `omitted`", "Doubled roles"]
    show(heading, _omissions(bundled))
    show(["Split", "Apart", "Four on a line", "With a stop after each"], _joined(bundled))
