import random
from itertools import combinations, pairwise

import numpy as np
import pytest

from nerpp import Action, Amr, Subgraph
from nerpp.actions import plain
from nerpp.amr.example import Example
from nerpp.concepts.classic.jamr import best_labelling
from nerpp.concepts.classic.paper import PaperConcepts
from nerpp.concepts.classic.spans import force_alignments
from nerpp.frontend.tokenizer import tokenize
from nerpp.stages import find_aligner
from tests.helpers import flat_sentence


@pytest.mark.parametrize(
    ("action", "text", "subgraph"),
    [
        (Action.IDENTITY, "Rivers", "rivers"),
        (Action.LEMMA, "rivers", "river"),
        (Action.VERB, "destroyed", "destroy-01"),
        (Action.VERB, "marinat", "marinate-01"),
        (Action.VALUE, "forty two", "42"),
        (Action.NAME, "New York", '(name :op1 "New" :op2 "York")'),
        (Action.PERSON, "Mia", '(person :name (name :op1 "Mia"))'),
        (Action.DATE, "January 1, 2008", "(date-entity :day 1 :month 1 :year 2008)"),
        (Action.NONE, "the", "None"),
    ],
)
def test_the_plain_actions(front_end, action, text, subgraph):
    sentence = front_end.analyse(tokenize(text))
    assert str(plain.execute(action, sentence, 0, len(sentence))) == subgraph


def test_the_most_reliable_action_is_preferred():
    sentence = flat_sentence("dog")
    assert plain.most_reliable(sentence, 0, 1, Subgraph.concept("dog")) is Action.IDENTITY
    assert plain.most_reliable(sentence, 0, 1, Subgraph.concept("hound")) is Action.DICT


def test_equal_labels_form_a_span_and_dict_backs_off(farm, front_end, monkeypatch):
    stage, sentence = (
        PaperConcepts.train(farm),
        front_end.analyse(tokenize("Ann Lee teacher zebra")),
    )
    probabilities = np.zeros((4, len(Action)))
    for action, column in {
        Action.PERSON: [1, 1, 0, 0],
        Action.DICT: [0, 0, 0.6, 0.6],
        Action.IDENTITY: [0, 0, 0.4, 0.4],
    }.items():
        probabilities[:, list(Action).index(action)] = column
    monkeypatch.setattr(stage, "action_probabilities", lambda _: probabilities)
    assert [(f.start, f.end, f.action) for f in stage.fragments(sentence)] == [
        (0, 2, "PERSON"),
        (2, 3, "DICT"),
        (3, 4, "IDENTITY"),
    ]


@pytest.mark.parametrize("seed", range(40))
def test_the_semi_markov_decoder_agrees_with_enumeration(seed):
    rng = random.Random(seed)
    spans = [tuple(sorted(rng.sample(range(7), 2))) for _ in range(8)]
    scores = [rng.uniform(-1, 2) for _ in spans]

    def legal(chosen):
        return all(a[1] <= b[0] for a, b in pairwise(sorted(spans[i] for i in chosen)))

    every = (
        chosen for size in range(7) for chosen in combinations(range(8), size) if legal(chosen)
    )
    found = best_labelling(6, spans, scores)
    assert legal(found)
    assert sum(scores[i] for i in found) == pytest.approx(
        max(sum(scores[i] for i in c) for c in every)
    )


def test_forced_alignments_follow_cooccurrence():
    graph, aligner = Amr.parse("(c / canine)"), find_aligner("rules")()
    sentences = map(flat_sentence, ["my hound", "hound here", "that hound"])
    forced = force_alignments([Example.cut(s, graph, aligner.align(s, graph)) for s in sentences])
    assert [example.fragments[0].start for example in forced] == [1, 0, 1]
