"""Two mentions of one node: appositions, reflexives, and pronouns with their nouns."""

from __future__ import annotations

from nerpp.training.generator.clauses import (
    Clause,
    being,
    framed,
    modified,
    predicate,
    stated,
    with_object,
)
from nerpp.training.generator.draw import Draw
from nerpp.training.generator.nodes import Node, joined, named
from nerpp.training.generator.nouns import (
    GENDERED,
    PRONOUNS,
    Noun,
    bare,
    definite,
    owned,
    person_name,
    pronoun,
    relative_of,
    subject_phrase,
)

_PETS = "Tibbs Bella Max Pepper Biscuit Luna Shadow Ziggy Mango Duke Pickles Nala Bruno Smudge Juno"
_REFLEXIVE = """hurt-01 introduce-01 defend-01 cut-01 admire-01 hide-01 protect-01 injure-01 hate-01
    trust-01 forgive-01 describe-01 scratch-02 dry-02 weigh-01 praise-01 see-01 clean-01 lick-01
    free-01 warm-01 disguise-01 photograph-01 criticize-01 burn-01 educate-01"""
_OF_ANIMALS = "scratch-02 lick-01 clean-01 hurt-01 free-01 defend-01 hide-01 shake-01 injure-01"
_OWNABLE = ("thing", "vehicle", "garment", "text", "animal", "person", "building")


def _antecedent(draw: Draw, stands_for: str) -> Noun:
    """A person or persons for whom only this pronoun can stand."""
    if stands_for == "they":
        return bare(draw, "person", plural=True).after("the")
    if draw.chance(0.5):
        return person_name(draw, stands_for)
    word = draw.word(GENDERED[stands_for])
    return Noun(f"the {word}", Node(word), stands_for)


def _third_person(draw: Draw) -> Noun:
    return (
        definite(draw, "person")
        if draw.chance(0.5)
        else _antecedent(draw, draw.pick("he", "she", "they"))
    )


def _named_noun(draw: Draw, noun_class: str, owner: Noun) -> Noun:
    if noun_class == "animal":
        noun, name = bare(draw, "animal"), draw.word(_PETS)
        noun.node.add("poss", owner.node)
        noun = noun.after(owner.as_owner)
    else:
        noun = relative_of(draw, owner) if draw.chance(0.6) else bare(draw, "person").after("the")
        name = person_name(draw, noun.pronoun).text
    named(noun.node, name)
    forms = [f"{noun.text} {name}"] * 3 + [f"{noun.text}, {name},", f"{name}, {noun.text},"]
    return noun._replace(text=draw.pick(*forms))


def apposition(draw: Draw) -> Clause:
    """She brushed her cat Tibbs. My uncle, Omar, retired."""
    noun_class = draw.pick("person", "animal")
    if draw.chance(0.5):
        subject = _named_noun(draw, noun_class, pronoun(draw, "i i we he she they you"))
        return stated(draw, subject, predicate(draw, noun_class), 0.1)
    subject = subject_phrase(draw)
    target = _named_noun(draw, noun_class, subject.again())
    return stated(draw, subject, with_object(draw.transitive("person", noun_class), target), 0.1)


def reflexive(draw: Draw) -> Clause:
    """The nurse introduced herself. Tom told the girl to defend herself."""
    noun_class = draw.pick("person", "person", "animal")
    subject = subject_phrase(draw, noun_class)
    frame = draw.word(_REFLEXIVE if noun_class == "person" else _OF_ANIMALS)
    if noun_class == "person" and draw.chance(0.3):
        frame = draw.verb(lambda v: v[1:] == ("person", "ARG0", "person", "ARG1", "")).frame
    doer = _third_person(draw) if noun_class == "person" and draw.chance(0.2) else subject
    phrase = modified(draw, framed(frame, "ARG0", PRONOUNS[doer.pronoun].reflexive, ARG1=doer.node))
    if doer is not subject:
        words = f"{doer.text} to {phrase.base}"
        phrase = framed(
            draw.pick("tell-01", "ask-02"), "ARG0", words, ARG2=doer.node, ARG1=phrase.of(doer)
        )
    return stated(draw, subject, phrase, 0.1)


def possessive(draw: Draw) -> Clause:
    """The pilot lost her wallet. The girl lost his wallet, which is another's."""
    verb = draw.transitive("person", draw.pick(*_OWNABLE))
    if draw.chance(0.8):
        subject = _third_person(draw)
        owner = subject.again()
    else:
        gender, other = draw.rng.sample(["he", "she"], 2)
        subject, owner = _antecedent(draw, gender), pronoun(draw, f"{other} they")
    phrase = with_object(verb, owned(draw, owner, verb.object_class))
    return stated(draw, subject, modified(draw, phrase), 0.1)


def _linked(draw: Draw, first: Clause, second: Clause) -> Clause:
    word = draw.pick("because", "but", "and", "after", "before", "when", "although")
    top = first.node
    if word == "because":
        Node("cause-01", ARG0=second.node, ARG1=top)
    elif word == "but":
        top = Node("contrast-01", ARG1=top, ARG2=second.node)
    elif word == "and":
        top = joined("and", [top, second.node])
    elif word in ("after", "before"):
        top.add("time", Node(word, op1=second.node))
    else:
        top.add("time" if word == "when" else "concession", second.node)
    comma = "," if word in ("but", "and", "although") else ""
    return Clause(f"{first.text}{comma} {word} {second.text}", top)


def one_of_two(draw: Draw) -> Clause:
    """Tom thanked the nun because she helped him: gender and number pick the noun."""
    draw.tense = "past"
    people = [_antecedent(draw, word) for word in draw.rng.sample(["he", "she", "they"], 2)]
    first = stated(draw, people[0], with_object(draw.transitive("person", "person"), people[1]))
    one, other = (person.again() for person in draw.rng.sample(people, 2))
    verb = draw.transitive("person", draw.pick(*_OWNABLE))
    phrase = predicate(draw)
    if draw.chance(0.6):
        target = other if verb.object_class == "person" else owned(draw, other, verb.object_class)
        phrase = with_object(verb, target)
    return _linked(draw, first, stated(draw, one, phrase, 0.2))


def thing_again(draw: Draw) -> Clause:
    """Nora bought a lamp, but she broke it."""
    draw.tense = "past"
    noun_class = draw.pick("thing", "food", "text", "vehicle", "garment", "building")
    subject, thing = _third_person(draw), definite(draw, noun_class)
    if subject.pronoun == thing.pronoun:
        subject = person_name(draw)
    first = stated(draw, subject, with_object(draw.transitive("person", noun_class), thing))
    if draw.chance(0.4):
        second = stated(draw, thing.again(), being(draw.adjective(noun_class)), 0.2)
    else:
        phrase = with_object(draw.transitive("person", noun_class), thing.again())
        second = stated(draw, subject.again(), phrase, 0.2)
    return _linked(draw, first, second)


def speaker_again(draw: Draw) -> Clause:
    """The pilot said that she resigned. The bank admits that it lost the file."""
    noun_class = draw.pick("person", "person", "group")
    subject = _third_person(draw) if noun_class == "person" else definite(draw, "group")
    inner = stated(draw, subject.again(), predicate(draw, noun_class), 0.2)
    frame = draw.word("say-01 admit-01 claim-01 know-01 believe-01 deny-01 announce-01 insist-01")
    draw.tense = draw.pick("past", "present")
    words = f"{draw.pick('that', '')} {inner.text}"
    return stated(draw, subject, framed(frame, "ARG0", words, ARG1=inner.node))


STATEMENTS = {apposition: 4, reflexive: 3.5, possessive: 2.5}
SENTENCES = {one_of_two: 3, thing_again: 2, speaker_again: 1.5}
