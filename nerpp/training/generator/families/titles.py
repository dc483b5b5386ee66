"""Names whose type the sentence states, and common nouns that are written in capitals."""

from __future__ import annotations

from nerpp.training.generator.clauses import (
    Clause,
    Predicate,
    modified,
    passive,
    stated,
    with_object,
)
from nerpp.training.generator.draw import Draw
from nerpp.training.generator.inflection import with_article
from nerpp.training.generator.nodes import Node, named
from nerpp.training.generator.nouns import (
    Noun,
    bare,
    describe,
    person_name,
    place_name,
    subject_phrase,
)
from nerpp.training.generator.vocabulary import Verb

_WORKS = "film novel album song opera poem comedy documentary musical ballet movie book game series"
_ONSETS = "Bran Cor Del Fen Gal Hol Is Kel Lor Mar Nor Os Pel Quin Ros Sil Thorn Ul Wyn Zan"
_ENDINGS = "ara by dale ella ford haven ia ington ith mere ova stead ton us wood"
_CAPITALS = "ATM GPS DVD CPU SUV LED PDF ECG EEG CD PC LCD GPU VCR SIM USB EKG RV PDA"
_ANY_OBJECT = "like-01 mention-01 describe-01 recommend-01 criticize-01 review-01 buy-01 find-01"


def _title(draw: Draw) -> str:
    """Make up a name, or borrow one that looks like a person's or a place's."""
    if draw.chance(0.3):
        return draw.pick(person_name, place_name)(draw).text
    return draw.word(_ONSETS) + draw.word(_ENDINGS)


def _mentioned(draw: Draw, noun: Noun) -> Clause:
    verb = Verb(draw.word(_ANY_OBJECT), "person", "ARG0", "thing", "ARG1")
    if draw.chance(0.4):
        return stated(draw, noun, modified(draw, passive(draw, verb)), 0.1)
    return stated(draw, subject_phrase(draw), modified(draw, with_object(verb, noun)), 0.1)


def title(draw: Draw) -> Clause:
    """Delmere is a 1984 opera. She reviewed the novel Oswood."""
    kind, name = draw.word(_WORKS), _title(draw)
    work = named(Node(kind), name)
    if draw.chance(0.3):
        return _mentioned(draw, Noun(f"the {kind} {name}", work))
    if draw.chance(0.5):
        year = str(draw.rng.randint(1900, 2024))
        work.add("time", Node("date-entity", year=year))
        kind = f"{year} {kind}"
    elif draw.chance(0.5):
        kind = f"{describe(work, draw.adjective('text'))} {kind}"
    if draw.chance(0.5):
        topic = bare(draw, draw.pick("person", "animal", "vehicle"), plural=True)
        work.add("topic", topic.node)
        kind += f" about {topic.text}"
    draw.tense = draw.pick("present", "present", "past")
    return stated(draw, Noun(name, work), Predicate("be", with_article(kind), work, ()))


def capitals(draw: Draw) -> Clause:
    """The GPS was found."""
    word = draw.word(_CAPITALS)
    return _mentioned(draw, Noun(f"the {word}", Node(word.lower())))


SENTENCES = {title: 2.5, capitals: 0.7}
