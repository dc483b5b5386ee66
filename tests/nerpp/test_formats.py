import json
import random
import shutil
import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nerpp import (
    AlignedSpan,
    Alignment,
    Amr,
    Edge,
    Fragment,
    Links,
    NerppError,
    Subgraph,
    flatten,
    read_bank,
)
from nerpp.aligning import aligned
from nerpp.amr.assembly import assemble
from nerpp.amr.bank import parse_record
from nerpp.amr.fragment import extract
from nerpp.formats import isi, jsonl, leamr
from nerpp.formats.reading import alignment_in, read_gold
from nerpp.training.corpora.cleaning import modernised
from nerpp.training.corpora.splits import data_folder
from tests.helpers import DATA, facts, flat_sentence, needs_corpora, random_graph


def random_result(seed, from_record):
    chance = random.Random(seed)
    graph = random_graph(chance, chance.randint(1, 8))
    spans, start, free = [], 0, set(range(len(graph.nodes)))
    for node in range(len(graph.nodes)):
        if node in free and chance.random() < 0.8:
            below = [b.child for b in graph.children[node] if b.defines and chance.random() < 0.4]
            free -= {node, *below}
            start, end = (start := start + chance.randrange(2)), start + chance.randint(1, 2)
            spans.append(AlignedSpan(start, end, (node, *below)))
            start = end
    implicit = frozenset(span.nodes[-1] for span in spans if len(span.nodes) > 2)
    text = " ".join(f"w{i}" for i in range(start + 1))
    result = aligned(flat_sentence(text), graph, Alignment(tuple(spans), implicit=implicit))
    record = parse_record(f"# ::id x\n# ::snt {text}\n{graph.write(one_line=True)}")
    return replace(result, id="x", record=record if from_record else None)


@given(st.integers(0, 10**6), st.booleans())
def test_every_alignment_format_round_trips(seed, from_record):
    result = random_result(seed, from_record)
    for name in ("jamr", "isi"):
        record = parse_record(result.format(name))
        assert (record.graph, alignment_in(record)) == (result.amr, result.alignment)
    inline = isi.spans_of(isi.read_markers(record.text, record.graph), record.graph)
    assert tuple(inline) == result.alignment.spans
    assert (
        tuple(leamr.read_spans(json.loads(result.format("leamr"))["x"], result.amr))
        == result.alignment.spans
    )
    again = jsonl.read(result.format("json"))
    assert (again.amr, again.alignment, again.tokens) == (
        result.amr,
        result.alignment,
        result.tokens,
    )


def test_markers_in_a_bank_are_read():
    record = next(read_bank(DATA / "cases" / "banks" / "align-markers.amr"))
    assert [span[:2] for span in alignment_in(record).spans] == [
        (0, 1),
        (3, 4),
        (5, 7),
        (7, 8),
        (10, 11),
    ]


@pytest.mark.parametrize("value", ["0-1|0.7", "0-1|x", "0-1.9", "nonsense"])
def test_alignments_that_do_not_fit_are_refused(value):
    with pytest.raises(NerppError, match="realign"):
        alignment_in(parse_record(f"# ::alignments {value}\n(a / ant)"))


def test_each_jamr_item_is_one_piece_of_the_written_tree(parser):
    result = parser("The teacher of Mia wants the farmer to thank the mayor of Lisbon.")
    for span in result.alignment.spans:
        assert sum(result.amr.parents[node] not in span.nodes for node in span.nodes) == 1
        assert len(extract(result.amr.nodes, result.amr.edges, span.nodes)[1]) == len(span.nodes)


@given(st.integers(0, 10**6))
def test_an_assembled_graph_defines_each_variable_before_it_mentions_it(seed):
    rng = random.Random(seed)
    shapes = ["(a / ant)", "(p / person :ARG0-of (t / teach-01 :ARG1 (l / law)))"]
    pieces = [Fragment(i, i + 1, Subgraph.parse(rng.choice(shapes))) for i in range(5)]
    flat = flatten(pieces)
    pairs = (rng.sample(range(len(flat.nodes)), 2) for _ in range(9))
    edges = {Edge(s, rng.choice([":ARG2", ":mod", ":time"]), t) for s, t in pairs}
    graph, placed = assemble(pieces, Links(tuple(sorted(edges)), rng.randrange(len(flat.nodes))))
    defined = {0}
    for _, _, child, defines in graph.branches:
        assert defines != (child in defined)
        defined.add(child)
    at = [node for nodes in placed for node in nodes]
    assert {Edge(at[s], role, at[t]) for s, role, t in (*edges, *flat.edges)} <= set(graph.edges)
    assert all(sum(graph.parents[n] not in nodes for n in nodes) == 1 for nodes in placed)
    assert Amr.parse(str(graph)) == graph


def test_training_data_is_left_with_the_roles_of_amr_3_alone():
    graph = "(r / rise-01 :arg1 (p / price) :cause (w / war) :compared-to (t / tax :medina r))"
    assert facts(modernised(parse_record(graph)).graph) >= {
        "edge:rise-01 :ARG1 price",
        "edge:cause-01 :ARG0 war",
        "edge:compare-01 :ARG2 tax",
        "edge:tax :mod rise-01",
    }


def test_mrp(parser):
    entry = json.loads(parser("The old cat did not sleep.").format("mrp"))
    nodes = {node["label"]: node for node in entry["nodes"]}
    assert (nodes["sleep-01"]["properties"], nodes["sleep-01"]["values"]) == (["polarity"], ["-"])
    assert nodes["old"]["anchors"] == [{"from": 4, "to": 7}]
    assert {
        "source": nodes["cat"]["id"],
        "target": nodes["old"]["id"],
        "label": "mod",
        "normal": "domain",
    } in entry["edges"]
    assert "time" in entry


def test_networkx(parser):
    graph = parser("Dogs sleep.").to_networkx()
    assert list(graph.edges(data="role")) == [(0, 1, ":ARG0")]
    assert (graph.nodes[1]["label"], graph.nodes[1]["characters"]) == ("dog", (0, 4))


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_text_stays_text_in_dot(parser):
    text = 'He typed <script>"a\\n" &amp; b\\'
    drawn = subprocess.run(
        ["dot", "-Tsvg"], input=parser(text).format("dot").encode(), capture_output=True, check=True
    )
    assert text in ElementTree.fromstring(drawn.stdout).itertext()


@needs_corpora
class TestAddressesAgreeWithTheSamples:
    def test_jamr(self):
        records = list(read_bank(data_folder() / "alignments" / "jamr-aligner-output.txt"))
        assert len(records) == 145
        for record in records:
            listed = [
                line.split("\t")[1:3] for line in record.comments if line.startswith("# ::node")
            ]
            graph = record.graph
            assert sorted(listed) == sorted(
                [a, n.label] for a, n in zip(graph.jamr_addresses, graph.nodes, strict=True)
            )

    def test_isi(self):
        records = list(read_bank(data_folder() / "bio" / "alignment-release-dev-bio.txt"))
        assert len(records) == 500
        for record in records:
            header = isi.read_header(record.metadata["alignments"], record.graph)
            assert set(header) == set(isi.read_markers(record.text, record.graph)), record.id

    def test_leamr(self):
        gold = read_gold(data_folder() / "alignments" / "leamr_dev.subgraph_alignments.gold.json")
        bank = read_bank(data_folder() / "little-prince" / "amr-bank-struct-v3.0.txt")
        left_out = [gold[r.id](r.graph).unaligned(r.graph) for r in bank if r.id in gold]
        assert left_out == [[]] * 50
