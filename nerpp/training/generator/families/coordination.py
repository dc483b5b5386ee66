"""Lists, paired conjunctions, shared arguments and verbs with two objects."""

from __future__ import annotations

from nerpp.training.generator.clauses import (
    Clause,
    action,
    clause,
    finite,
    framed,
    passive,
    predicate,
    stated,
    with_object,
)
from nerpp.training.generator.draw import Draw
from nerpp.training.generator.inflection import with_article
from nerpp.training.generator.nodes import joined
from nerpp.training.generator.nouns import (
    PLACES,
    Noun,
    bare,
    counted,
    noun_phrase,
    person_name,
    place_name,
    subject_phrase,
)
from nerpp.training.generator.vocabulary import Verb


def _listed(draw: Draw, texts: list[str], conjunction: str) -> str:
    comma = "," if len(texts) > 2 and draw.chance(0.4) else ""
    return f"{', '.join(texts[:-1])}{comma} {conjunction} {texts[-1]}"


def _item(draw: Draw, style: str, noun_class: str) -> Noun:
    if style == "counted":
        return counted(draw, noun_class)
    if style == "plural":
        return bare(draw, noun_class, plural=True, adjectives=0.15)
    if noun_class == "person":
        return person_name(draw)
    noun = bare(draw, noun_class)
    return noun._replace(text=with_article(noun.text))


def list_of_nouns(draw: Draw) -> Clause:
    """We bought 3 lamps, 12 chairs, two clocks and 40 boxes."""
    verb, style = draw.transitive(), draw.pick("counted", "counted", "plural", "single")
    is_subject = draw.chance(0.15)
    noun_class = "person" if is_subject else verb.object_class
    count = draw.rng.randint(3, 11)
    if noun_class == "building" and draw.chance(0.5):
        verb, kind = Verb("visit-01", "person", "ARG0", "place", "ARG1"), draw.pick(*PLACES)
        items = [place_name(draw, kind) for _ in range(count)]
    else:
        items = [_item(draw, style, noun_class) for _ in range(count)]
    conjunction = draw.pick(*["and"] * 6, "or")
    words = _listed(draw, [item.text for item in items], conjunction)
    whole = Noun(words, joined(conjunction, (item.node for item in items)), "they")
    if is_subject:
        return stated(draw, whole, predicate(draw))
    return stated(draw, subject_phrase(draw), with_object(verb, whole))


def list_of_predicates(draw: Draw) -> Clause:
    """She opened the shop, read the mail and left."""
    subject, tense = subject_phrase(draw), draw.pick("past", "past", "present")
    phrases = [predicate(draw, modifiers=0.1) for _ in range(draw.pick(2, 2, 3, 3, 4, 5))]
    if draw.chance(0.25):
        phrases[-1] = passive(draw, draw.transitive("person", "person"))
    words = _listed(draw, [finite(subject, phrase, tense) for phrase in phrases], "and")
    return Clause(f"{subject.text} {words}", joined("and", [p.of(subject) for p in phrases]))


def list_of_clauses(draw: Draw) -> Clause:
    """Tom sang, the guests danced, and the bus arrived."""
    parts = [clause(draw) for _ in range(draw.rng.randint(2, 5))]
    words = _listed(draw, [part.text for part in parts], "and")
    return Clause(words, joined("and", (part.node for part in parts)))


def shared_object(draw: Draw) -> Clause:
    """He peeled and sliced the potatoes."""
    subject, first = subject_phrase(draw), draw.transitive()
    second = draw.transitive("person", first.object_class)
    target = noun_phrase(draw, first.object_class)
    phrases = [with_object(first, target)._replace(rest=""), with_object(second, target)]
    words = " and ".join(finite(subject, phrase, "past") for phrase in phrases)
    return Clause(f"{subject.text} {words}", joined("and", [p.of(subject) for p in phrases]))


def paired(draw: Draw) -> Clause:
    """She sells both lamps and clocks; either lamps or clocks; not only lamps but also clocks."""
    opening, link, concept = draw.pick(
        ("both", "and", "and"), ("either", "or", "or"), ("not only", "but also", "and")
    )
    subject, verb = subject_phrase(draw), draw.transitive()
    if opening != "both" and draw.chance(0.4):
        phrases = [action(draw, 0), action(draw, 0)]
        one, other = (finite(subject, phrase, "past") for phrase in phrases)
        top = joined(concept, [phrase.of(subject) for phrase in phrases])
        return Clause(f"{subject.text} {opening} {one} {link} {other}", top)
    first, second = (noun_phrase(draw, verb.object_class) for _ in range(2))
    words = f"{opening} {first.as_object} {link} {second.as_object}"
    return stated(
        draw, subject, with_object(verb, Noun(words, joined(concept, [first.node, second.node])))
    )


def dative(draw: Draw) -> Clause:
    """She lent Tom a ladder. A ladder was lent to Tom. Tom was lent a ladder."""
    frame = draw.word("give-01 send-01 lend-01 show-01 sell-01 bring-01 hand-01 mail-01")
    giver, taker = subject_phrase(draw), noun_phrase(draw)
    gift = noun_phrase(draw, draw.pick("thing", "text", "garment", "food"))
    kind = draw.pick("double", "double", "to", "passive")
    if kind == "passive":
        phrase = passive(draw, Verb(frame, "person", "ARG0", "person", "ARG2"), agents=0)
        phrase.node.add("ARG1", gift.node)
        return stated(draw, taker, phrase.then(gift.text), 0.1)
    words = (
        f"{taker.as_object} {gift.text}"
        if kind == "double"
        else f"{gift.text} to {taker.as_object}"
    )
    return stated(draw, giver, framed(frame, "ARG0", words, ARG1=gift.node, ARG2=taker.node), 0.1)


STATEMENTS = {
    list_of_nouns: 4,
    list_of_predicates: 2,
    shared_object: 1,
    paired: 1.5,
    dative: 1.5,
    clause: 2,
}
SENTENCES = {list_of_clauses: 1}
