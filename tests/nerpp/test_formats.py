import json
import random
import re
import shutil
import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import penman
import pytest
from hypothesis import given
from hypothesis import strategies as st
from penman import surface

from align import align
from align.gold import read_gold
from nerpp import (
    AlignedSpan,
    Amr,
    Edge,
    Fragment,
    Links,
    NerppError,
    Subgraph,
    flatten,
    read_bank,
)
from nerpp.amr.assembly import assemble
from nerpp.amr.bank import parse_record
from nerpp.amr.fragment import extract
from nerpp.formats import isi
from nerpp.formats.markers import read_markers
from nerpp.formats.stored import alignment_in
from nerpp.omissions import Omission
from nerpp.result import Relation
from nerpp.training.corpora.cleaning import modernised
from nerpp.training.corpora.splits import data_folder
from tests.helpers import DATA, facts, needs_corpora, run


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


ELIDED = (
    "# ::snt cats never eat and dogs\n(a / and :op1 (e / eat-01 :ARG0 (c / cat) :polarity -"
    " :time (e3 / ever)) :op2 (e2 / eat-01 :ARG0 (d / dog)))"
)


def test_jamr_gets_plain_items_that_are_pieces_of_the_written_tree():
    result = align(ELIDED)
    written = result.format("jamr")
    assert "::alignments 0-1|0.0.0 1-2|0.0.1 1-2|0.0.2 2-3|0.0 3-4|0 4-5|0.1.0 2-3|0.1\n" in written
    assert alignment_in(parse_record(written)).spans == result.alignment.spans


def test_a_star_marks_a_duplicate_in_older_files_and_a_mention_in_jamrs():
    graph = "(a / and :op1 (e / eat-01) :op2 (e2 / eat-01))"
    older = alignment_in(parse_record(f"# ::alignments 0-1|0.0 *0-1|0.1\n{graph}"))
    assert older.spans == (AlignedSpan(0, 1, (1,)), AlignedSpan(0, 1, (2,), duplicate=True))
    jamrs = alignment_in(parse_record(f"# ::alignments 0-1|0.0 *3-4|0.0\n{graph}"))
    assert jamrs.spans == (AlignedSpan(0, 1, (1,)),)


def test_jamr_finds_its_two_lines_in_every_block():
    bank = "# ::snt ...\n(x / xyz)\n\n# ::snt a\n# ::alignments 0-1|0\n(b / broken\n\n(n / none)"
    first = run("align", "-", stdin=bank, code=1).stdout
    blocks = run("align", "-", stdin=first, code=1).stdout.strip().split("\n\n")
    blocks += run("parse", "--text", "?!", "--format", "jamr").stdout.strip().split("\n\n")
    assert len(blocks) == 4
    for block in blocks:
        assert len(re.findall("^# ::tok .*", block, re.MULTILINE)) == 1
        assert re.findall("^# ::alignments .*", block, re.MULTILINE) == ["# ::alignments "]


def test_ibm_gets_ranges_on_nodes_alone():
    graph = '(g / give-up-07 :ARG0 (c / city :name (n / name :op1 "New" :op2 "York")) :ARG1 c)'
    assert (
        align(graph, "New York gave up").format("ibm").split()
        == (
            "# ::snt New York gave up # ::tok New York gave up"
            " (g / give-up-07~2,4 :ARG0 (c / city~0,2"
            ' :name (n / name~0,2 :op1 "New"~0 :op2 "York"~1)) :ARG1 c)'
        ).split()
    )


def test_isi_marks_roles_and_mentions():
    result = align(
        "(s / sleep-01 :ARG0 (d / dog) :location (b / box :poss d))", "Dogs sleep in their box"
    )
    written = result.format("isi")
    assert "::alignments 0-1.1 1-1 1-1.1.r 2-1.2.r 3-1.2.1 3-1.2.1.r 4-1.2\n" in written
    graph = penman.decode(written)
    assert surface.role_alignments(graph)["s", ":location", "b"].indices == (2,)
    assert surface.alignments(graph)["b", ":poss", "d"].indices == (3,)


def test_json_has_confidence_relations_and_omissions(parser):
    omission = Omission("Dogs", "name", 0, 0, 4)
    result = replace(parser("Dogs sleep."), confidence=0.91234, omitted=(omission,), start=10)
    entry = json.loads(replace(result, relations=(Relation(0, ":ARG0", 1, 0.5),)).format("json"))
    assert entry["confidence"] == 0.9123
    assert entry["relations"] == [
        {"source": "1", "role": ":ARG0", "target": "1.1", "probability": 0.5}
    ]
    assert entry["omitted"] == [
        {"text": "Dogs", "kind": "name", "token": 0, "start": 10, "end": 14}
    ]
    assert entry["relation_alignments"] == [
        {"kind": "relation", "start": 1, "end": 2, "edges": [["1", ":ARG0", "1.1"]]}
    ]


def test_variants_are_chosen_by_options():
    assert "anchors" not in run("parse", "--text", "Dogs sleep.", "--no-anchors").stdout
    layer = run("parse", "--text", "Dogs sleep.", "--format", "leamr", "--layer", "relations")
    assert json.loads(layer.stdout)["1"][0]["edges"] == [["1", ":ARG0", "1.1"]]
    assert "is for" in run("parse", "--format", "jamr", "--layer", "relations", code=2).stderr
    assert "is for" in run("parse", "--format", "json", "--no-anchors", code=2).stderr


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
            assert set(header) == set(read_markers(record.text, record.graph)), record.id

    def test_leamr(self):
        gold = read_gold(
            data_folder() / "alignments" / "leamr_dev.subgraph_alignments.gold.json"
        ).by_id
        bank = read_bank(data_folder() / "little-prince" / "amr-bank-struct-v3.0.txt")
        left_out = [gold[r.id](r.graph).unaligned(r.graph) for r in bank if r.id in gold]
        assert left_out == [[]] * 50
