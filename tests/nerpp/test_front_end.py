import random
import unicodedata

import numpy as np
import pytest
import spacy
from spacy.symbols import ORTH
from spacy.tokenizer import Tokenizer
from spacy.vocab import Vocab

from nerpp.frontend.bundled import WINDOW
from nerpp.frontend.coreference import coreferent_tokens
from nerpp.frontend.lemmas import Lemmatizer
from nerpp.frontend.tokenizer import _splitter, tokenize
from nerpp.frontend.trees import best_tree, preposition_of, with_prepositions_as_heads


def test_colour_codes_give_no_token():
    assert tokenize("\x1b[1;32mIt rained.\x1b[0m").words == ["It", "rained", "."]


def test_chunks_are_cut_as_spacy_cuts_them():
    splitter = _splitter()
    theirs = Tokenizer(
        Vocab(),
        {chunk: [{ORTH: word} for word in words] for chunk, words in splitter.exceptions.items()},
        splitter.prefix.search,
        splitter.suffix.search,
        splitter.find_infixes,
        url_match=splitter.url.match,
    )
    exceptions = [chunk for chunk in splitter.exceptions if chunk.strip()]
    plain = [*"()[]\"'.,;:-/!?$%<=—é", *"... km 5 10 a B Dog dog 's .com http:// US".split()]
    rng = random.Random(0)
    for _ in range(3_000):
        kinds = rng.choices([exceptions, plain], [1, 3], k=rng.randint(1, 5))
        chunk = "".join(map(rng.choice, kinds))
        assert splitter.split(chunk) == [token.text for token in theirs(chunk)]


@pytest.mark.parametrize(
    "spaced", ['" Eden " -- were', 'songs -- " Eden', "( so ) — he", "yes ! -- no", "U.S. -- and"]
)
def test_a_dash_parts_words_also_beside_other_marks(spaced):
    assert tokenize(spaced.replace(" ", "")).words == spaced.split()


def test_offsets_point_into_the_text_as_given():
    text = unicodedata.normalize("NFD", " “Zoë’s café,”\xa0he said <i>twice</i>.")
    _, words, offsets = tokenize(text)
    assert words == ['"', "Zoë", "'s", "café", ",", '"', "he", "said", "twice", "."]
    spelled = [unicodedata.normalize("NFC", text[start:end]) for start, end in offsets]
    assert spelled[:4] == ["“", "Zoë", "’s", "café"]


def test_one_pass_gives_every_layer(front_end):
    sentence = front_end.analyse(tokenize("Maria Lopez froze the fish in Madrid."))
    assert sentence.lemmas[2] == "freeze"
    assert sentence.pos[:5] == ["PROPN", "PROPN", "VERB", "DET", "NOUN"]
    assert (sentence.heads[2], sentence.heads[4], sentence.deps[4]) == (-1, 2, "obj")
    assert [entity[:2] for entity in sentence.entities] == [(0, 2), (6, 7)]
    assert sentence.entities[0].label == "PERSON"
    assert preposition_of(sentence, 6) == "in"
    assert with_prepositions_as_heads(sentence)[0][6] == 5


@pytest.mark.parametrize(
    ("word", "lemma"),
    [
        ("zinnias", "zinnia"),
        ("larches", "larch"),
        ("aches", "ache"),
        ("news", "news"),
        ("phonics", "phonics"),
        ("walrus", "walrus"),
    ],
)
def test_a_rare_plural_loses_its_ending_whatever_rule_is_predicted(word, lemma):
    assert Lemmatizer([("", "")], known=["ache", "news"]).lemma(word, "NNS", 0) == lemma


@pytest.mark.parametrize(
    ("word", "tag", "rule", "lemma"),
    [
        ("strawberries", "NNS", ("s", ""), "strawberry"),
        ("hoverflies", "NNS", ("s", ""), "hoverfly"),
        ("selfies", "NNS", ("s", ""), "selfie"),
        ("dominoes", "NNS", ("s", ""), "domino"),
        ("vortices", "NNS", ("s", ""), "vortex"),
        ("measles", "NNS", ("s", ""), "measles"),
        ("underboss", "NNS", ("s", ""), "underboss"),
        ("scrutinised", "VBD", ("ed", ""), "scrutinise"),
        ("mimicked", "VBD", ("ed", ""), "mimic"),
        ("punishes", "VBD", ("s", ""), "punish"),
        ("absconding", "VBG", ("ing", "e"), "abscond"),
        ("ongoing", "VBG", ("ing", ""), "ongoing"),
        ("weightier", "JJR", ("er", ""), "weighty"),
        ("stolid", "JJ", ("d", ""), "stolid"),
    ],
)
def test_a_wrong_rule_makes_no_word_up(word, tag, rule, lemma):
    assert Lemmatizer([rule], known=[]).lemma(word, tag, 0) == lemma


@pytest.mark.parametrize(
    ("word", "tag", "rule", "lemma"),
    [
        ("noted", "VBD", ("ed", ""), "note"),
        ("staring", "VBG", ("ing", ""), "stare"),
        ("starring", "VBG", ("ing", ""), "star"),
        ("paler", "JJR", ("er", ""), "pale"),
        ("heroines", "NNS", ("es", ""), "heroine"),
        ("breathed", "VBD", ("ed", ""), "breathe"),
        ("passing", "VBG", ("ing", "e"), "pass"),
    ],
)
def test_a_wrong_rule_gives_no_other_word(word, tag, rule, lemma):
    known = "not note star stare pal pale heroin heroine breath breathe pass passe".split()
    assert Lemmatizer([rule], known).lemma(word, tag, 0) == lemma


def test_ligatures_are_spelled_out_and_keep_their_places():
    text = "The ofﬁcer's ﬂag, ﬁne."
    tokens = tokenize(text)
    assert tokens.words == ["The", "officer", "'s", "flag", ",", "fine", "."]
    assert [text[slice(*place)] for place in tokens.offsets[1:4]] == ["ofﬁcer", "'s", "ﬂag"]


def test_static_vectors_ignore_the_context(front_end):
    one, other = (front_end.analyse(tokenize(text)) for text in ("I can fish", "a big fish"))
    assert np.array_equal(one.static_vectors[2], other.static_vectors[2])
    assert not np.allclose(one.vectors[2], other.vectors[2])


def test_a_sentence_beyond_the_window_is_not_cut(front_end):
    sentence = front_end.analyse(tokenize("the dog saw the cat and " * WINDOW))
    assert sentence.pos[-6:-1] == ["DET", "NOUN", "VERB", "DET", "NOUN"]
    assert sentence.heads.count(-1) == 1


@pytest.mark.parametrize("seed", range(30))
def test_any_scores_give_one_tree(seed):
    heads = best_tree(np.random.default_rng(seed).normal(size=(7, 7)))
    assert heads.count(-1) == 1
    for word in range(7):
        for _ in range(7):
            word = heads[word] if word >= 0 else word
        assert word == -1


def test_the_coreference_heuristic(front_end):
    assert coreferent_tokens(front_end.analyse(tokenize("The boy lost his hat"))) == {1, 3}


def test_the_front_end_is_a_spacy_component():
    nlp = spacy.blank("en")
    nlp.add_pipe("sentencizer")
    nlp.add_pipe("nerpp_front_end")
    doc = nlp("Maria ran. The dogs barked.")
    assert [token.text for token in doc if token.dep_ == "ROOT"] == ["ran", "barked"]
    assert (doc[4].lemma_, doc.ents[0].text, doc.tensor.shape[0]) == ("dog", "Maria", len(doc))
