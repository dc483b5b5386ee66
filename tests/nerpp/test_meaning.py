"""Nothing is invented, and nothing is lost without saying so."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.conditions import facts, read_cases, unmet
from nerpp import Action, Edge, Fragment, Links, Subgraph
from nerpp.actions.literals import follows_from, literals
from nerpp.actions.names import name_parts
from nerpp.amr.assembly import assemble
from nerpp.amr.mending import mended
from nerpp.amr.roles import is_standard
from nerpp.concepts.choices import span_readings
from nerpp.frontend.tokenizer import tokenize
from nerpp.lexicon.vital import vital_words
from nerpp.omissions import find_omissions
from nerpp.values.dates import MONTHS
from tests.helpers import DATA, assert_well_formed

FILES = "cases/sentences", "more-sentences", "cases/meaning", "more-meaning"
CASES = [case for name in FILES for case in read_cases(DATA / f"{name}.jsonl")]
KNOWN_MISSES = {
    "name-unseen-2": "the invented name is typed as a species",
    "long-list-a": '"15 cups" is read as a volume',
}


def marked(case):
    reason = KNOWN_MISSES.get(case["id"])
    marks = [pytest.mark.xfail(reason=reason, strict=True)] if reason else []
    return pytest.param(case, id=case["id"], marks=marks)


@pytest.mark.parametrize("case", list(map(marked, CASES)))
def test_cases(parser, case):
    result = parser(case["text"])
    assert_well_formed(result.format("penman"))
    assert unmet(case, result.amr) == [], result


def test_the_papers_example(parser):
    found = facts(parser("He gleefully ran to his dog Rover.").amr)
    assert {"edge:dog :name name", 'attr::op1 "Rover"'} <= found
    assert found & {"concept:glee", "concept:gleeful"}


WORDS = [
    *"58 y/o 3 twice a daily millions of Korea Standard who pMEK Polish Americans Calif.".split(),
    *"r d p f tens scores rr last the and in won 1,200 B12 third - / $ % idk years".split(),
    *sorted(MONTHS)[:3],
]


@given(st.lists(st.sampled_from(WORDS), min_size=1, max_size=8).map(" ".join))
def test_every_number_and_string_follows_from_its_words(parser, text):
    result = parser(text)
    for sentence in result.sentence.parts or [result.sentence]:
        readings = {(r.start, r.end, tuple(literals(r.subgraph))) for r in span_readings(sentence)}
        for fragment in parser._concepts.fragments(sentence):
            start, end, found = fragment.start, fragment.end, literals(fragment.subgraph)
            assert (
                (start, end, tuple(found)) in readings
                or found == name_parts(sentence, start, end)
                or follows_from(sentence.lower[start:end], fragment.subgraph)
            ), fragment


def test_what_is_left_out_is_listed(parser):
    result = parser("Ingrid did not buy 12 eggs.")
    assert result.omitted == ()
    plain = [f for f in result.fragments if not any(node.constant for node in f.subgraph.nodes)]
    assert [(o.text, o.kind, o.start) for o in find_omissions(result.sentence, plain)] == [
        ("Ingrid", "name", 0),
        ("not", "negation", 11),
        ("12", "number", 19),
    ]


@pytest.mark.parametrize(
    ("text", "word", "is_vital"),
    [
        ('She sang "Bridges" twice.', "Bridges", True),
        ('He said: "Zorp is late."', "Zorp", True),
        ('He said: "Come here."', "Come", False),
    ],
)
def test_a_title_that_opens_a_quotation_is_vital(front_end, text, word, is_vital):
    sentence = front_end.analyse(tokenize(text))
    assert (sentence.words.index(word) in vital_words(sentence)) == is_vital


@pytest.mark.parametrize(("tag", "is_vital"), [("NNP", True), ("PRP", False)])
def test_a_capitalised_word_is_vital_if_either_tagger_sees_a_noun(front_end, tag, is_vital):
    sentence = front_end.analyse(tokenize("they know Self"))
    tagged = replace(sentence, pos=["PRON", "VERB", "PRON"], tags=["PRP", "VBP", tag])
    assert (2 in vital_words(tagged)) == is_vital


def test_sentences_on_one_line_get_their_own_graphs(parser):
    apart = [parser(text) for text in ("I did not like it.", "Was the inn cheap?", "Ida left.")]
    together = parser(" ".join(result.text for result in apart))
    assert together.amr.nodes[0].label == "multi-sentence"
    assert sorted(together.amr.nodes[1:]) == sorted(n for r in apart for n in r.amr.nodes)
    assert len(together.amr.edges) == sum(1 + len(result.amr.edges) for result in apart)
    assert together.sentence.heads.count(-1) == 1
    assert [together.text[slice(*f.characters)] for f in together.fragments] == [
        result.text[slice(*f.characters)] for result in apart for f in result.fragments
    ]
    assert [f.start for f in parser.concepts(together.text)] == [
        fragment.start for fragment in together.fragments
    ]


def written(words, pieces, *edges, top):
    fragments = [
        Fragment(i, i + 1, Subgraph.constant("-") if piece == "-" else Subgraph.parse(piece))
        for i, piece in enumerate(pieces)
    ]
    links = Links(tuple(Edge(*edge) for edge in edges), top)
    fragments, links, origins = mended(words.split(), fragments, links)
    assert set(origins) == set(links.edges)
    return assemble(fragments, links)[0].write(one_line=True)


def test_a_double_negation_stays_double():
    pieces = "(s / seem-01)", "-", "(f / fair-01 :polarity -)"
    assert written("seems not unfair", pieces, (0, ":ARG1", 2), (2, ":polarity", 1), top=0) == (
        "(s / seem-01 :ARG1 (h / have-polarity-91 :ARG1 (f / fair-01 :polarity -) :ARG2 -))"
    )


def test_two_words_of_one_negation_give_one():
    pieces = "-", "-", "(g / go-02)"
    edges = (2, ":polarity", 0), (2, ":polarity", 1)
    assert written("not no go", pieces, *edges, top=2) == "(g / go-02 :polarity -)"


def test_a_negated_question_keeps_both_polarities():
    pieces = "-", "(g / go-02)", "(a / amr-unknown)"
    edges = (1, ":polarity", 2), (1, ":polarity", 0)
    assert written("n't go ?", pieces, *edges, top=1) == (
        "(h / have-polarity-91 :ARG1 (g / go-02 :polarity -) :ARG2 (a / amr-unknown))"
    )


@pytest.mark.parametrize(
    "text", ["We met on May 3 4 June 2020 2021.", "He has 3 4 5 cows.", "The dog Rex Max barked."]
)
def test_a_single_role_is_not_doubled(parser, text):
    doubled = {f"twice:{role}" for role in (":quant", ":name", ":year", ":month", ":day")}
    assert not doubled & facts(parser(text).amr)


def test_relations_and_graphs_are_rated(parser):
    plain = parser("The girl bought a book.")
    garbled = parser("Of the whom bought sideways a girl if book were than under.")
    assert 0 < garbled.confidence < plain.confidence < 1
    assert len(plain.relations) == 2
    assert all(0.8 < relation.probability <= 1 for relation in plain.relations)


def test_a_known_name_keeps_the_spelling_of_the_text(parser):
    [name] = [f for f in parser.concepts("We flew to ICELAND.") if f.action is Action.NAME]
    assert str(name.subgraph) == '(country :name (name :op1 "ICELAND"))'


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Prince Faisal of Saudi Arabia arrived.", '"Faisal")'),
        ("Joan of Arc was burned.", '"Joan" :op2 "of" :op3 "Arc")'),
    ],
)
def test_a_name_does_not_end_in_a_linking_word(parser, text, name):
    assert name in parser(text).amr.write(one_line=True)


@pytest.mark.parametrize(
    ("text", "concept"),
    [
        ("We picked strawberries.", "strawberry"),
        ("Our adversaries left.", "adversary"),
        ("She laughed heartily.", "hearty"),
        ("He is invariably late.", "invariable"),
        ("The ofﬁcer left.", "officer"),
    ],
)
def test_a_rare_word_gives_a_concept_that_is_a_word(parser, text, concept):
    assert concept in [node.label for node in parser(text).amr.nodes]


@pytest.mark.parametrize(
    ("text", "first", "second"),
    [("South Koreans protested.", "South", "Korea"), ("Sri Lankans voted.", "Sri", "Lanka")],
)
def test_a_people_of_two_words_is_of_one_country(parser, text, first, second):
    country = f'(country :name (name :op1 "{first}" :op2 "{second}"))'
    assert str(parser.concepts(text)[0].subgraph) == f"(person :mod {country})"


@pytest.mark.parametrize(
    ("text", "multiples"),
    [("It takes hours.", 1), ("It stopped years ago.", 1), ("A few days passed.", 0)],
)
def test_a_bare_plural_unit_is_several_of_it(parser, text, multiples):
    assert [node.label for node in parser(text).amr.nodes].count("multiple") == multiples


def test_a_name_that_is_said_twice_is_one_node_unless_it_is_told_apart():
    rome = '(c / city :name (n / name :op1 "Rome"))'
    pieces = rome, "(s / say-01)", rome, "(f / fall-01)"
    edges = (3, ":ARG0", 0), (3, ":ARG1", 7), (7, ":ARG1", 4)
    assert written("Rome said Rome fell", pieces, *edges, top=3).endswith("(f / fall-01 :ARG1 c))")
    edges = (3, ":op1", 0), (3, ":op2", 4)
    assert written("Rome and Rome", (rome, "(a / and)", rome), *edges, top=3).count("Rome") == 2


def test_the_bundled_model_cannot_write_a_role_that_amr_3_lacks(parser):
    decoder = parser._relations._decoder
    allowed = decoder._roles_barred_by_frame(digits="", conjoins=False) == 0
    roles = {role for role, is_allowed in zip(decoder._roles, allowed, strict=True) if is_allowed}
    assert {role for role in roles if not is_standard(role)} == {":op", ":snt"}
