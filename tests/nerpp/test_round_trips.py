"""Whatever NER++ both writes and reads comes back the same."""

import json
import random
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nerpp import AlignedSpan, Alignment, read_bank
from nerpp.aligning import aligned
from nerpp.amr.bank import parse_record
from nerpp.formats import FORMATS, find_format, leamr
from nerpp.formats.stored import alignment_in, stored_result
from nerpp.omissions import Omission
from nerpp.scoring.differences import differences
from tests.helpers import flat_sentence, random_graph

WORDS = ["w", "he", "in", "=é", '"', "a,b", "(", "::x", "~e.1", "#", "\\"]
results = st.builds(lambda *drawn: random_result(*drawn), st.integers(0, 10**6), st.booleans())


def random_result(seed, from_record):
    """Spans hold connected nodes, and sometimes a far one with another label, as "never" does."""
    rng = random.Random(seed)
    graph = random_graph(rng, rng.randint(1, 8), roles=(":ARG0", ":ARG1", ":mod", ":time"))
    spans, end, free = [], 0, set(range(len(graph.nodes)))
    for node in range(len(graph.nodes)):
        if node in free and rng.random() < 0.8:
            below = (b.child for b in graph.children[node] if b.defines and rng.random() < 0.4)
            nodes = {node, *below} & free
            labels = {graph.nodes[member] for member in nodes}
            far = [
                n for n in sorted(free) if graph.nodes[n].constant and graph.nodes[n] not in labels
            ]
            nodes.update(far[: rng.random() < 0.2])
            free -= nodes
            start = end + rng.randrange(2)
            end = start + rng.randint(1, 2)
            spans.append(AlignedSpan(start, end, tuple(sorted(nodes))))
    implicit = frozenset(span.nodes[-1] for span in spans if len(span.nodes) > 2)
    text = " ".join(rng.choices(WORDS, k=end + 1))
    heads = [-1, *(rng.randrange(token) for token in range(1, end + 1))]
    deps = rng.choices(["case", "nsubj", "obj", "mark"], k=end + 1)
    sentence = replace(flat_sentence(text), heads=heads, deps=deps)
    result = aligned(sentence, graph, Alignment(tuple(spans), implicit=implicit))
    record = parse_record(f"# ::id =x\n# ::snt {text}\n{graph.write(one_line=True)}")
    return replace(result, id="=x", record=record if from_record else None)


@pytest.fixture(scope="module")
def through(tmp_path_factory):
    """Write a result twice into a file, and read the second back."""
    path = tmp_path_factory.mktemp("formats") / "file"

    def write_and_read(result, name):
        write, opening, between, closing = find_format(name)
        path.write_text(opening + between.join([write(result)] * 2) + closing, "utf-8")
        _, record = read_bank(path)
        assert (record.id, record.sentence) == (result.id, result.text)
        return record

    return write_and_read


def test_only_these_formats_are_not_read_back():
    tested = {"penman", "jamr", "isi", "ibm", "json", "mrp", "mrp-plain", "csv"}
    others = {name for name, row in FORMATS.items() if row.writer and "leamr" not in name}
    assert others - tested == {"dot", "roles"}


@pytest.mark.parametrize("name", ["penman", "csv"])
@settings(max_examples=40)
@given(result=results)
def test_graphs(result, name, through):
    assert through(result, name).graph == result.amr


@pytest.mark.parametrize("name", ["jamr", "isi", "ibm"])
@given(result=results)
def test_aligned_banks(result, name, through):
    record = through(result, name)
    alignment = alignment_in(record) or Alignment(())
    assert (record.graph, alignment.spans) == (result.amr, result.alignment.spans)
    assert alignment.implicit == result.alignment.implicit
    if name == "isi":
        assert (alignment.relations or ()) == result.layers.relations
        comments = tuple(line for line in record.comments if "::alignments" not in line)
        assert (alignment_in(replace(record, comments=comments)) or Alignment(())) == alignment


@given(result=results)
def test_leamr(result):
    def read(name):
        return leamr.read_alignment(json.loads(result.format(name))["=x"], result.amr)

    assert read("leamr").spans == result.alignment.spans
    assert read("leamr-relations").relations == result.layers.relations
    assert read("leamr-reentrancies").reentrancies == result.layers.reentrancies


@given(result=results)
def test_json(result, through):
    omitted = (Omission("w", "name", 0, 0, 1),)
    relations = tuple(relation._replace(probability=0.25) for relation in result.relations)
    result = replace(result, start=7, confidence=0.5, omitted=omitted, relations=relations)
    again = stored_result(through(result, "json"))
    for field in ("amr", "tokens", "fragments", "layers", "omitted", "relations", "confidence"):
        assert getattr(again, field) == getattr(result, field), field
    assert again.alignment.spans == result.alignment.spans


@pytest.mark.parametrize("name", ["mrp", "mrp-plain"])
@settings(max_examples=50)
@given(result=results)
def test_mrp(result, name, through):
    """MRP keeps neither variables, nor the order of branches, nor the anchors of constants."""

    def anchored(graph, alignment):
        nodes = ((span[:2], graph.nodes[node]) for span in alignment.spans for node in span.nodes)
        return sorted(pair for pair in nodes if not pair[1].constant)

    record = through(result, name)
    assert differences(record.graph, result.amr).counts.f1 == 1
    expected = anchored(result.amr, result.alignment) if name == "mrp" else []
    assert anchored(record.graph, alignment_in(record) or Alignment(())) == expected
