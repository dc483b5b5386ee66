"""What every concept stage and every back end must do, in every pairing."""

from functools import cache
from importlib.metadata import entry_points
from itertools import pairwise

import pytest

import nerpp
from nerpp import Options, loading
from nerpp.frontend.tokenizer import tokenize
from nerpp.model.storage import Model, pack, unpack
from nerpp.scoring.corpus import Scorer
from tests.helpers import FARM, assert_well_formed

CONCEPTS = sorted(entry_points(group="nerpp.concepts").names)
RELATIONS = sorted(entry_points(group="srlpp.backends").names)
ODD = [
    "42",
    "not",
    "the of",
    "- - 7 -",
    "Ωμέγα 東京",
    'a/b :c (d) "e" ~1 #',
    "No, no, no, and no.",
    "cat " * 200,
]


@cache
def concept_stage(name):
    return loading.load_concept_stage(Model.open(), name, Options())


@cache
def relation_stage(name):
    return loading.load_relation_stage(Model.open(), name)


@pytest.mark.parametrize("relations", RELATIONS)
@pytest.mark.parametrize("concepts", CONCEPTS)
def test_every_pair_of_bundled_stages(front_end, concepts, relations):
    parse = nerpp.Parser(front_end, concept_stage(concepts), relation_stage(relations))
    scorer = Scorer(ignore_wiki=True)
    for text, gold in [(r.sentence, r.graph) for r in nerpp.read_bank(FARM)] + [
        (text, None) for text in ODD
    ]:
        result = parse(text)
        assert_well_formed(result.format("penman"))
        assert all(one.end <= other.start for one, other in pairwise(result.fragments))
        for fragment, span in zip(result.fragments, result.alignment.spans, strict=True):
            assert 0 <= fragment.start < fragment.end <= len(result.tokens.words)
            inner = {(span.nodes[s], role, span.nodes[t]) for s, role, t in fragment.subgraph.edges}
            assert inner <= set(result.amr.edges)
        if gold:
            scorer.add(result.amr, gold)
    assert scorer.smatch.f1 > 0.6


@pytest.mark.parametrize("name", CONCEPTS + RELATIONS)
def test_a_stage_survives_being_stored(front_end, name, monkeypatch):
    monkeypatch.setattr("zlib.Z_DEFAULT_COMPRESSION", 1)  # the usual level takes seconds
    sentence = front_end.analyse(tokenize("The teacher wants to buy two hens in Lisbon."))
    fragments = concept_stage("nerpp").fragments(sentence)
    for names, load, work in (
        (CONCEPTS, concept_stage, lambda stage: stage.fragments(sentence)),
        (RELATIONS, relation_stage, lambda stage: stage.connect(sentence, fragments)),
    ):
        if name in names:
            stage = load(name)
            assert work(type(stage).from_state(unpack(pack(stage.state())), Options())) == work(
                stage
            )


@pytest.mark.parametrize("relations", ["mscg", "mscg-neural"])
def test_no_node_has_a_core_role_twice(front_end, relations):
    parse = nerpp.Parser(front_end, concept_stage("nerpp"), relation_stage(relations))
    edges = parse("Dogs cats birds mice eat fish bread rice and give him her them us it.").amr.edges
    core = [(source, role) for source, role, _ in edges if role.startswith(":ARG")]
    assert len(core) == len(set(core)) > 2
