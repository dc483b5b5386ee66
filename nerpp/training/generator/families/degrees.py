"""Comparisons, degrees with a consequence, and degrees that rise together."""

from __future__ import annotations

from nerpp.training.generator.clauses import (
    Clause,
    Predicate,
    action,
    be,
    clause,
    framed,
    stated,
    with_object,
)
from nerpp.training.generator.draw import Draw
from nerpp.training.generator.inflection import degrees_of, with_article
from nerpp.training.generator.nodes import Node
from nerpp.training.generator.nouns import (
    Noun,
    bare,
    definite,
    noun_phrase,
    person_name,
    place_name,
    subject_phrase,
)
from nerpp.training.generator.vocabulary import word_of


def graded(subject: Node, adjective: str, degree: Node) -> Node:
    """Make the `have-degree-91` of a thing and an adjective."""
    quality = Node(adjective) if word_of(adjective) == adjective else Node(adjective, ARG1=subject)
    return Node("have-degree-91", ARG1=subject, ARG2=quality, ARG3=degree)


def compared(draw: Draw, subject: Noun, noun_class: str, other: Noun) -> Clause:
    """Say that the subject has more, less or as much of a quality as another thing."""
    adjective = draw.adjective(noun_class)
    word = word_of(adjective)
    more = (f"{degrees_of(word)[0]} than", "more")
    words, concept = draw.pick(
        more, more, more, (f"less {word} than", "less"), (f"as {word} as", "equal")
    )
    degree = Node(concept)
    if concept == "more" and draw.chance(0.2):
        extent = draw.pick("much", "far", "slightly")
        degree.add("quant", Node(extent.removesuffix("ly")))
        words = f"{extent} {words}"
    top = graded(subject.node, adjective, degree).add("ARG4", other.node)
    return stated(draw, subject, Predicate("be", f"{words} {other.as_object}", top, ()), 0.12)


def comparative(draw: Draw) -> Clause:
    """The sofa is heavier than the table."""
    noun_class = draw.pick(*draw.vocabulary.adjectives)
    return compared(draw, definite(draw, noun_class), noun_class, noun_phrase(draw, noun_class))


def graded_object(draw: Draw) -> Clause:
    """She bought the cheapest lamp. We need a bigger truck."""
    subject, verb = subject_phrase(draw), draw.transitive()
    noun, adjective = bare(draw, verb.object_class, adjectives=0), draw.adjective(verb.object_class)
    more, most = degrees_of(word_of(adjective))
    degree, words = draw.pick(("more", with_article(more)), ("most", f"the {most}"))
    graded(noun.node, adjective, Node(degree))
    return stated(draw, subject, with_object(verb, noun.after(words)), 0.1)


def superlative(draw: Draw) -> Clause:
    """Nora is the youngest pilot in Oslo."""
    subject, group = person_name(draw), bare(draw, "person", adjectives=0)
    adjective, place = draw.adjective("person"), place_name(draw)
    top = graded(subject.node, adjective, Node("most"))
    top.add("ARG5", group.node.add("location", place.node))
    words = f"the {degrees_of(word_of(adjective))[1]} {group.text} in {place.text}"
    return stated(draw, subject, Predicate("be", words, top, ()))


def consequence(draw: Draw) -> Clause:
    """The box is too heavy to lift. He was so lazy that we left."""
    degree = draw.pick("too", "enough", "so")
    verb = draw.transitive()
    noun_class = draw.pick("person", verb.object_class)
    subject, adjective = definite(draw, noun_class, adjectives=0), draw.adjective(noun_class)
    word = word_of(adjective)
    if degree == "so":
        result = (
            stated(draw, noun_phrase(draw), with_object(verb, subject.again()), 0.3)
            if noun_class == verb.object_class
            else clause(draw)
        )
        words, outcome = f"so {word} that {result.text}", result.node
    else:
        phrase = action(draw, 0) if noun_class == "person" else framed(verb.frame, verb.object_role)
        words = f"too {word}" if degree == "too" else f"{word} enough"
        words, outcome = f"{words} to {phrase.base}", phrase.of(subject)
    top = graded(subject.node, adjective, Node(degree)).add("ARG6", outcome)
    return stated(draw, subject, Predicate("be", words, top, ()), 0 if degree == "so" else 0.25)


def _rising(draw: Draw, person: Noun) -> tuple[Clause, Noun]:
    """Make one half of a correlation, and give the person as the next half would name them."""
    degree = Node("more")
    if draw.chance(0.55):
        noun_class = draw.pick(*draw.vocabulary.adjectives)
        subject, adjective = definite(draw, noun_class, adjectives=0), draw.adjective(noun_class)
        graded(subject.node, adjective, degree)
        verb = draw.pick("", " " + be(subject, draw.tense))
        return Clause(
            f"the {degrees_of(word_of(adjective))[0]} {subject.text}{verb}", degree
        ), person
    degree.concept = draw.pick("more", "more", "less")
    if draw.chance(0.4):
        doing = draw.transitive()
        things = bare(draw, doing.object_class, plural=True, adjectives=0)
        Node("have-quant-91", ARG1=things.node, ARG3=degree)
        event = stated(draw, person, with_object(doing, things._replace(text="")))
        words = f"{'more' if degree.concept == 'more' else 'fewer'} {things.text}"
    else:
        event = stated(draw, person, with_object(draw.intransitive(), None))
        Node("have-degree-91", ARG1=event.node, ARG3=degree)
        words = degree.concept
    return Clause(f"the {words} {event.text}", degree), person.again()


def correlation(draw: Draw) -> Clause:
    """The bigger the house, the more she complains."""
    draw.tense = draw.pick("past", "present", "present")
    first, person = _rising(draw, subject_phrase(draw))
    second, _ = _rising(draw, person)
    top = Node("correlate-91", ARG1=first.node, ARG2=second.node)
    return Clause(f"{first.text}, {second.text}", top)


STATEMENTS = {comparative: 1.5, graded_object: 1, superlative: 0.5, consequence: 2}
SENTENCES = {correlation: 3}
