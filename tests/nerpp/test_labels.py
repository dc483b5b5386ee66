"""What the concept stage is taught by an aligned graph."""

import pytest

from nerpp import Action, AlignedSpan, Alignment, Amr, Subgraph
from nerpp.amr.bank import parse_record
from nerpp.amr.example import Example
from nerpp.concepts.copies import EVENT, THING
from nerpp.concepts.memory import Memory, is_subgraph
from nerpp.concepts.targets import label, label_all
from nerpp.frontend.tokenizer import tokenize
from nerpp.stages import find_aligner
from nerpp.training.corpora.cleaning import is_faithful, with_plain_negations
from srlpp.neural.antecedents import gold_antecedents
from srlpp.neural.units import find_units


@pytest.fixture
def one_word(front_end):
    """Align a whole graph with the last word of a sentence."""

    def make(text, graph, silver=True):
        sentence, amr = front_end.analyse(tokenize(text)), Amr.parse(graph)
        span = AlignedSpan(len(sentence) - 1, len(sentence), tuple(range(len(amr.nodes))))
        return Example.cut(sentence, amr, Alignment((span,)), silver=silver)

    return make


@pytest.fixture
def aligned(front_end):
    def make(text, graph):
        sentence, amr = front_end.analyse(tokenize(text)), Amr.parse(graph)
        return Example.cut(sentence, amr, find_aligner("ilp")().align(sentence, amr))

    return make


def remembered(examples):
    words = Memory().count(label_all(examples)).words
    return {str(Subgraph.from_key(k)) for row in words.values() for k in row if is_subgraph(k)}


@pytest.mark.parametrize(
    ("text", "graph", "taught"),
    [
        ("We met two astronomers", "(a / astronaut)", "astronomer"),
        ("They will commence", "(c / comment-01)", "commence-01"),
        ("It was solar", "(s / sun)", "sun"),
        ("We will recieve", "(r / receive-01)", "receive-01"),
    ],
)
def test_a_silver_slip_is_repaired_and_a_derivation_kept(one_word, text, graph, taught):
    assert remembered([one_word(text, graph)] * 5) == {taught}


def test_gold_vouches_for_an_entry(one_word):
    examples = [one_word("I saw two kids", "(c / child)", silver) for silver in (False, True)]
    assert remembered(examples) == {"child"}


@pytest.mark.parametrize("graph", ["(t / thing :quant 32)", '(t / thing :value "V600E")'])
def test_not_even_gold_can_make_a_word_recall_a_literal(one_word, graph):
    assert remembered([one_word("See the rate", graph, silver=False)]) == set()


def test_a_name_is_learned_as_it_is_spelled(one_word):
    example = one_word("We met Hatch", '(p / person :name (n / name :op1 "Hatchch"))')
    [target] = label(example).targets
    assert (target.choice.action, target.choice.subgraph) == (Action.PERSON, None)


@pytest.mark.parametrize(
    ("text", "graph", "source", "placeholder"),
    [
        (
            "I sold the old cart and kept the new one.",
            "(a / and :op1 (s / sell-01 :ARG0 (i / i) :ARG1 (c / cart :mod (o / old)))"
            " :op2 (k / keep-01 :ARG0 i :ARG1 (c2 / cart :ARG1-of (n / new-01))))",
            "cart",
            THING,
        ),
        (
            "The cow slept, and so did the calf.",
            "(a / and :op1 (s / sleep-01 :ARG0 (c / cow)) :op2 (s2 / sleep-01 :ARG0 (c2 / calf)))",
            "slept",
            EVENT,
        ),
    ],
)
def test_a_second_copy_is_taught_as_a_placeholder(aligned, text, graph, source, placeholder):
    labelled = label(aligned(text, graph))
    words = labelled.example.sentence.words
    assert {words[token]: node for token, node in labelled.sources.items()} == {source: placeholder}
    assert Subgraph((placeholder,)) in [target.choice.subgraph for target in labelled.targets]


def test_a_pronoun_is_taught_its_antecedent(aligned):
    example = aligned(
        "The girl told the boy that she likes his dog.",
        "(t / tell-01 :ARG0 (g / girl) :ARG2 (b / boy)"
        " :ARG1 (l / like-01 :ARG0 g :ARG1 (d / dog :poss b)))",
    )
    units = find_units(example.sentence, example.fragments, {})
    nodes = gold_antecedents(example.sentence, units, example.links.edges)[units.distinct :]
    assert [units.flat.nodes[node].label for node in nodes] == ["girl", "boy"]


def test_a_graph_that_drops_half_its_sentence_is_unfaithful(aligned):
    graph = "(b / bark-01 :ARG0 (d / dog))"
    assert is_faithful(aligned("The dog barked.", graph))
    assert not is_faithful(aligned("The dog barked while three cats ate fish.", graph))


def test_an_outer_negation_is_taught_as_a_polarity():
    record = parse_record("(h / have-polarity-91 :ARG1 (f / fair-01 :polarity -) :ARG2 -)")
    plain = with_plain_negations(record).graph
    assert plain.write(one_line=True) == "(f / fair-01 :polarity - :polarity -)"
