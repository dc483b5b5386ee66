"""Relation and re-entrancy alignments."""

import re

import pytest

from align import align
from nerpp import AlignedSpan, Alignment, Amr, read_bank
from nerpp.aligning import aligned
from tests.helpers import FARM, flat_sentence, needs_corpora, run


def described(result, layer):
    """Give each aligned edge as its kind, its words, and the labels of its ends."""
    graph, words = result.amr, result.tokens.words
    return [
        f"{kind} {' '.join(words[start:end])}: "
        + ">".join(graph.nodes[node].label for node in graph.branches[branch][:3:2])
        for start, end, branches, kind in layer
        for branch in branches
    ]


@pytest.mark.parametrize(
    ("sentence", "graph", "expected"),
    [
        ("We spoke to hens.", "(s / speak-01 :ARG2 (h / hen))", "spoke: speak-01>hen"),
        ("the hen that sang", "(h / hen :ARG0-of (s / sing-01))", "sang: hen>sing-01"),
        ("We sang in the barn.", "(s / sing-01 :location (b / barn))", "in: sing-01>barn"),
        ("We sang loudly.", "(s / sing-01 :manner (l / loud))", "loudly: sing-01>loud"),
        ("The hen is old.", "(o / old :domain (h / hen))", "old: old>hen"),
        ("the farmer's hen", "(h / hen :poss (f / farmer))", "'s: hen>farmer"),
        ("the roof of the barn", "(r / roof :part-of (b / barn))", "of: roof>barn"),
        (
            "Hens sing if it can rain.",
            "(s / sing-01 :condition (p / possible-01))",
            "if: sing-01>possible-01",
        ),
        (
            "Hens sang in spite of the fog.",
            "(s / sing-01 :concession (f / fog))",
            "in spite of: sing-01>fog",
        ),
    ],
)
def test_relations(sentence, graph, expected):
    result = align(graph, sentence)
    assert f"relation {expected}" in described(result, result.layers.relations)


@pytest.mark.parametrize(
    ("sentence", "rest", "expected"),
    [
        ("The hen wants to sing.", "want-01 :ARG0 (h / hen) :ARG1", "control wants"),
        ("The hen said it sang.", "say-01 :ARG0 (h / hen) :ARG1", "coref it"),
        ("The hen said that the hen sang.", "say-01 :ARG0 (h / hen) :ARG1", "repetition hen"),
        (
            "The hen came and sang.",
            "and :op1 (c / come-01 :ARG1 (h / hen)) :op2",
            "coordination and",
        ),
        (
            "The hen left without singing.",
            "leave-11 :ARG0 (h / hen) :manner",
            "adjunct control without",
        ),
        (
            "The hen left, singing.",
            "leave-11 :ARG0 (h / hen) :manner",
            "unmarked adjunct control singing",
        ),
        (
            "The hen is too old to sing.",
            "have-degree-91 :ARG1 (h / hen) :ARG2 (o / old) :ARG3 (t / too) :ARG6",
            "comparative control too",
        ),
        ("The hen ended the song.", "end-01 :ARG0 (h / hen) :ARG1", "pragmatic song"),
    ],
)
def test_reentrancies(sentence, rest, expected):
    result = align(f"(x / {rest} (s / sing-01 :ARG0 h))", sentence)
    found = described(result, result.layers.reentrancies)
    assert f"{expected}: sing-01>hen" in found
    assert [item.split()[0] for item in found].count("primary") == len(found) - 1 == 1


def test_a_reflexive_gives_two_edges_to_one_node():
    result = align("(w / wash-01 :ARG0 (h / hen) :ARG1 h)", "The hen washed itself.")
    kinds = {
        result.amr.branches[item.branches[0]].role: item.kind for item in result.layers.reentrancies
    }
    assert kinds == {":ARG0": "primary", ":ARG1": "coref"}


@pytest.mark.parametrize("last", [(2,), (0, 2)])
def test_a_wordless_multi_sentence_has_its_edges_on_the_full_stop(last):
    graph = Amr.parse("(m / multi-sentence :snt1 (r / rain-01) :snt2 (s / snow-01))")
    spans = AlignedSpan(0, 1, (1,)), AlignedSpan(2, 3, last)
    result = aligned(
        flat_sentence("Rain . Snow ."), graph, Alignment(spans, implicit=frozenset({0}) & set(last))
    )
    assert described(result, result.layers.relations)[0] == "relation .: multi-sentence>rain-01"


def test_each_edge_between_subgraphs_has_exactly_one_span(farm, parser):
    results = [aligned(e.sentence, e.graph, e.alignment) for e in farm.examples]
    for result in (*results, *parser.pipe(record.sentence for record in read_bank(FARM))):
        spans = [set(span.nodes) for span in result.alignment.spans]
        between = [
            i
            for i, (parent, role, child, _) in enumerate(result.amr.branches)
            if role != ":wiki" and not any({parent, child} <= span for span in spans)
        ]
        assert sorted(b for item in result.layers.relations for b in item.branches) == between


@needs_corpora
def test_exact_match_on_the_gold_files(leamr_files, leamr_bank, tmp_path):
    golds = "--gold", leamr_files["relation"], "--gold", leamr_files["reentrancy"]
    report = run("align", "-", *golds, "-o", tmp_path / "out", stdin=leamr_bank).stdout
    relations, reentrancies = map(float, re.findall(r"Exact .* (\S+)\n", report))
    assert report.startswith("Relations")
    assert relations >= 90
    assert reentrancies >= 80
