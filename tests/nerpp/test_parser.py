import unicodedata
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice

import penman
import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st

import nerpp
from nerpp import Action, Fragment, Links, Subgraph, limits
from nerpp.amr.assembly import assemble
from nerpp.amr.bank import parse_record
from nerpp.amr.graph import Edge
from nerpp.training.corpora.splits import read_split
from tests.helpers import FARM, assert_well_formed, facts, needs_corpora

SENTENCES = [record.sentence for record in nerpp.read_bank(FARM)]


def test_every_node_is_traced_to_its_words(parser):
    result = parser("He gleefully ran to his dog Rover.")
    assert {"concept:he", "concept:dog", 'attr::op1 "Rover"'} <= facts(result.amr)
    assert sorted(n for span in result.alignment.spans for n in span.nodes) == list(
        range(len(result.amr.nodes))
    )
    ran = next(f for f in result.fragments if f.action is Action.VERB and f.start == 2)
    assert ran.subgraph.nodes[0].label.startswith("run-")
    assert result.text[slice(*ran.characters)] == "ran"
    assert 0 < ran.probability <= 1
    assert isinstance(result.graph, penman.Graph)
    assert (result.doc[2].lemma_, result.doc.tensor.shape[0]) == ("run", 8)


def test_an_imperative_has_an_implicit_you(parser):
    fragment = parser.concepts("Wash the bowl!")[0]
    assert {fragment.subgraph.nodes[i].label for i in fragment.implicit} == {"you", "imperative"}


def test_concepts_take_text_tokens_or_a_doc(parser):
    words = ["The", "river", "froze", "."]
    forms = " ".join(words), words, spacy.blank("en")(" ".join(words))
    first, *others = (parser.concepts(form, alternatives=2) for form in forms)
    assert others == [first, first]
    probabilities = [first[1].probability, *(other.probability for other in first[1].alternatives)]
    assert len(probabilities) == 3
    assert probabilities == sorted(probabilities, reverse=True)


def test_pipe_is_lazy_and_in_order(parser):
    results = islice(parser.pipe(f"I saw {n} cats." for n in count(2)), 2)
    assert [(r.id, r.text) for r in results] == [("1", "I saw 2 cats."), ("2", "I saw 3 cats.")]
    with pytest.raises(TypeError, match="list of sentences"):
        parser.pipe("One string.")


def test_parse_sents_is_as_in_amrlib(parser):
    assert parser.parse_sents(["Dogs bark.", ""]) == [
        f"# ::snt Dogs bark.\n{parser('Dogs bark.')}",
        "# ::snt\n(a / amr-empty)",
    ]
    assert parser.parse_sents(["Dogs bark."], add_metadata=False)[0].startswith("(")


def test_a_graph_depends_on_neither_neighbours_nor_threads(parser):
    alone = [nerpp.load()(SENTENCES[-1]).format("json")]
    in_turn = [parser(sentence).format("json") for sentence in SENTENCES]
    with ThreadPoolExecutor(4) as pool:
        at_once = list(pool.map(lambda sentence: parser(sentence).format("json"), SENTENCES * 3))
    assert in_turn[-1:] == alone
    assert at_once == in_turn * 3


def test_typography_does_not_change_the_graph(parser):
    plain = '"Zoë doesn\'t like it," he said.'
    typeset = unicodedata.normalize("NFD", "\t“Zoë doesn’t\xa0like it,” he said. ")
    assert parser(typeset).amr == parser(plain).amr


@pytest.mark.parametrize(
    "text", ["word " * (limits.SENTENCE_TOKENS + 1), "x" * 10**7], ids=["tokens", "characters"]
)
def test_an_oversized_sentence_is_refused(parser, text):
    result = parser(text)
    assert (str(result), "split it" in result.error) == ("(a / amr-empty)", True)
    assert len(result.format("penman")) < 400


def test_the_longest_sentence_gives_a_graph_within_the_limits(parser):
    result = parser("The teacher saw the farmer and " * (limits.SENTENCE_TOKENS // 6))
    assert (result.error, result.optimal) == (None, False)
    assert parse_record(result.format("penman")).graph == result.amr


WORDS = [
    "Zoë",
    "Smith",
    "said",
    "not",
    "and",
    "$",
    "3/4",
    "May",
    "12:30",
    '"',
    "\\",
    "(",
    "#",
    "::",
    "~e.1",
    "a",
    "-",
    'http://x.org/"y',
]


@given(
    st.text() | st.lists(st.sampled_from(WORDS) | st.text(max_size=3), max_size=10).map(" ".join)
)
def test_any_line_gives_a_valid_graph(parser, text):
    result = parser(text)
    assert_well_formed(result.format("penman"))
    assert parse_record(result.format("penman")).graph == result.amr


@pytest.mark.slow
@needs_corpora
@pytest.mark.parametrize(
    "split", ["little-prince-train", "little-prince-dev", "little-prince-test", "bio-test"]
)
def test_every_corpus_sentence_gives_a_valid_graph(parser, split):
    for result in parser.pipe(record.sentence for record in read_split(split)):
        assert result.error is None
        assert_well_formed(result.format("penman"))


def test_the_inverse_of_consist_of_is_read_as_such():
    from penman.models.amr import model

    pieces = [Fragment(0, 0, Subgraph.concept(word)) for word in ("gold", "ring")]
    written = assemble(pieces, Links((Edge(1, ":consist-of", 0),), 0))[0].write()
    assert_well_formed(written)
    assert ("r", ":consist-of", "g") in penman.decode(written, model=model).triples
