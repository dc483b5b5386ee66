"""Predicates, their tenses and modifiers, and the clauses that they make with a subject."""

from __future__ import annotations

from typing import NamedTuple

from nerpp.training.generator import inflection
from nerpp.training.generator.draw import Draw
from nerpp.training.generator.nodes import Node
from nerpp.training.generator.nouns import Noun, definite, noun_phrase, place_name, spelled
from nerpp.training.generator.vocabulary import Verb, word_of

_MANNERS = """quickly:quick-02 slowly:slow-05 quietly:quiet-04 carefully:careful calmly:calm-03
    secretly:secret eagerly:eager-01 politely:polite-01 suddenly:sudden"""
_WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday"
_CONTRACTED = {"will": "won't", "can": "can't", "am": "am not", "may": "may not"}


class Clause(NamedTuple):
    """Words and the top of their graph. `end` closes them if they stand as a sentence."""

    text: str
    node: Node
    end: str = "."


class Predicate(NamedTuple):
    """A verb phrase that lacks its subject, which will fill each of the `slots`."""

    verb: str
    rest: str
    node: Node
    slots: tuple[tuple[Node, str], ...]

    def of(self, subject: Noun) -> Node:
        """Fill in the subject, and give the top."""
        for node, role in self.slots:
            node.add(role, subject.node)
        return self.node

    def then(self, words: str) -> Predicate:
        """Put words at the end."""
        return self._replace(rest=f"{self.rest} {words}".strip())

    @property
    def base(self) -> str:
        """Such as "sell the lamp"."""
        return f"{self.verb} {self.rest}".strip()

    @property
    def gerund(self) -> str:
        """Such as "selling the lamp"."""
        return f"{inflection.gerund_of(self.verb)} {self.rest}".strip()

    @property
    def participle(self) -> str:
        """Such as "sold the lamp"."""
        return f"{inflection.participle_of(self.verb)} {self.rest}".strip()


def framed(frame: str, role: str, rest: str = "", /, **roles: Node | str) -> Predicate:
    """Make a predicate of a frame whose subject takes `role`."""
    node = Node(frame, **roles)
    return Predicate(word_of(frame), rest, node, ((node, role),))


def with_object(verb: Verb, target: Noun | None) -> Predicate:
    """Make a predicate of a verb and its object, if any."""
    if target is None:
        return framed(verb.frame, verb.subject_role)
    rest = f"{verb.preposition} {target.as_object}".strip()
    return framed(verb.frame, verb.subject_role, rest, **{verb.object_role: target.node})


def being(adjective: str) -> Predicate:
    """Such as "be heavy"."""
    node, word = Node(adjective), word_of(adjective)
    return Predicate("be", word, node, ((node, "domain" if word == adjective else "ARG1"),))


def circumstance(draw: Draw, event: Node) -> str:
    """Attach a time or a place to an event, and give its words."""
    kind = draw.pick("day", "weekday", "place", "place", "name", "near", "meal", "year")
    if kind == "day":
        word = draw.word(
            {"past": "yesterday today", "future": "tomorrow soon"}.get(draw.tense, "today")
        )
        event.add("time", Node(word))
        return word
    if kind == "weekday":
        word = draw.word(_WEEKDAYS)
        event.add("time", Node("date-entity", weekday=Node(word)))
        return f"on {word.title()}"
    if kind == "year" and draw.tense == "past":
        year = str(draw.rng.randint(1950, 2024))
        event.add("time", Node("date-entity", year=year))
        return f"in {year}"
    if kind == "meal":
        word = draw.pick("before", "after")
        occasion = draw.word("lunch dinner the_storm the_concert")
        event.add("time", Node(word, op1=Node(occasion.split()[-1])))
        return f"{word} {occasion}"
    if kind == "near":
        word, place = draw.pick("near", "behind", "outside"), definite(draw, "building")
        event.add("location", Node(word, op1=place.node))
        return f"{word} {place.text}"
    place = place_name(draw) if kind == "name" else definite(draw, "place")
    event.add("location", place.node)
    return f"in {place.text}"


def modified(draw: Draw, phrase: Predicate, probability: float = 0.25) -> Predicate:
    """Perhaps add a time, a place, a manner or a duration."""
    if not draw.chance(probability):
        return phrase
    if draw.chance(0.2):
        word, concept = draw.word(_MANNERS).split(":")
        phrase.node.add("manner", Node(concept))
        return phrase.then(word)
    if not phrase.rest and draw.chance(0.15):
        number, unit = draw.rng.randint(2, 12), draw.word("minute hour day week")
        length = Node("temporal-quantity", quant=str(number), unit=Node(unit))
        phrase.node.add("duration", length)
        return phrase.then(f"for {spelled(draw, number)} {unit}s")
    return phrase.then(circumstance(draw, phrase.node))


def predicate(draw: Draw, subject_class: str = "person", modifiers: float = 0.2) -> Predicate:
    """Any active verb phrase for a class of subjects."""
    verb = draw.verb(lambda verb: verb.subject_class == subject_class)
    target = noun_phrase(draw, verb.object_class) if verb.object_class else None
    return modified(draw, with_object(verb, target), modifiers)


def action(draw: Draw, modifiers: float = 0.15) -> Predicate:
    """A verb phrase for something that a person does."""
    verb = draw.verb(lambda verb: (verb.subject_class, verb.subject_role) == ("person", "ARG0"))
    target = noun_phrase(draw, verb.object_class) if verb.object_class else None
    return modified(draw, with_object(verb, target), modifiers)


def passive(draw: Draw, verb: Verb, agents: float = 0.5) -> Predicate:
    """Such as "be sold", with "by the clerk" at the given probability."""
    phrase = framed(verb.frame, verb.object_role)
    phrase = phrase._replace(verb="be", rest=phrase.participle)
    if not draw.chance(agents):
        return phrase
    agent = noun_phrase(draw, verb.subject_class)
    phrase.node.add(verb.subject_role, agent.node)
    return phrase.then(f"by {agent.as_object}")


def _is_singular(subject: Noun) -> bool:
    return subject.pronoun in ("he", "she", "it")


def be(subject: Noun, tense: str) -> str:
    """The form of "be" in the past, or else in the present."""
    if tense == "past":
        return "was" if _is_singular(subject) or subject.pronoun == "i" else "were"
    return "am" if subject.pronoun == "i" else "is" if _is_singular(subject) else "are"


def split(subject: Noun, phrase: Predicate, tense: str) -> tuple[str, str]:
    """Give the auxiliary that a question or a negation needs, and the words after it."""
    if tense == "future":
        return "will", phrase.base
    if tense == "perfect":
        return "has" if _is_singular(subject) else "have", phrase.participle
    if phrase.verb == "be":
        return be(subject, tense), phrase.rest
    if tense == "past":
        return "did", phrase.base
    return "does" if _is_singular(subject) else "do", phrase.base


def finite(subject: Noun, phrase: Predicate, tense: str) -> str:
    """The verb phrase in a tense, agreeing with its subject."""
    auxiliary, rest = split(subject, phrase, tense)
    verb = {
        "did": inflection.past_of(phrase.verb),
        "does": inflection.present_of(phrase.verb),
        "do": phrase.verb,
    }.get(auxiliary)
    return f"{verb} {phrase.rest}".strip() if verb else f"{auxiliary} {rest}"


def contracted(auxiliary: str) -> str:
    """Such as "didn't"."""
    return _CONTRACTED.get(auxiliary, auxiliary + "n't")


def with_not(draw: Draw, auxiliary: str) -> str:
    """Such as "did not" or "didn't"."""
    return contracted(auxiliary) if draw.chance(0.5) else f"{auxiliary} not"


def tensed(draw: Draw, subject: Noun, phrase: Predicate, negations: float = 0.0) -> str:
    """The verb phrase in the sentence's tense, negated with the given probability."""
    if not draw.chance(negations):
        return finite(subject, phrase, draw.tense)
    auxiliary, rest = split(subject, phrase, draw.tense)
    phrase.node.negate()
    return f"{with_not(draw, auxiliary)} {rest}"


def stated(draw: Draw, subject: Noun, phrase: Predicate, negations: float = 0.0) -> Clause:
    """Join a subject and a predicate."""
    node = phrase.of(subject)
    return Clause(f"{subject.text} {tensed(draw, subject, phrase, negations)}", node)


def subject_class(draw: Draw) -> str:
    """Choose what a clause is about: people, mostly."""
    return draw.pick(*["person"] * 9, "group", "group", "animal", "thing", "vehicle", "building")


def clause(draw: Draw, negations: float = 0.12) -> Clause:
    """A simple statement: active, progressive, passive or with an adjective."""
    if draw.chance(0.12):
        verb = draw.transitive(draw.pick("person", "person", "group"))
        subject = noun_phrase(draw, verb.object_class)
        return stated(draw, subject, modified(draw, passive(draw, verb)), negations)
    noun_class = subject_class(draw)
    if draw.chance(0.1):
        subject = definite(draw, noun_class)
        return stated(draw, subject, being(draw.adjective(noun_class)), negations)
    subject, phrase = noun_phrase(draw, noun_class), predicate(draw, noun_class)
    if draw.chance(0.1):
        phrase = phrase._replace(verb="be", rest=phrase.gerund)
    return stated(draw, subject, phrase, negations)
