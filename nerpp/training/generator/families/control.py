"""Infinitives and gerunds, whose unspoken subject depends on the governing word."""

from __future__ import annotations

from nerpp.training.generator.clauses import (
    Clause,
    Predicate,
    action,
    being,
    framed,
    passive,
    predicate,
    stated,
    subject_class,
)
from nerpp.training.generator.draw import Draw
from nerpp.training.generator.nodes import Node
from nerpp.training.generator.nouns import Noun, definite, noun_phrase, subject_phrase
from nerpp.training.generator.vocabulary import Verb, word_of

_SUBJECT_CONTROL = """want-01 try-01 hope-01 plan-01 decide-01 refuse-01 agree-01 offer-01 intend-01
    attempt-01 forget-01 learn-01 manage-02 choose-01 promise-01 threaten-01 pretend-01 begin-01
    prefer-01 vow-01 expect-01 need-01"""
_WITH_GERUND = "enjoy-01 avoid-01 stop-01 finish-01 admit-01 deny-01 regret-01 consider-02 hate-01"
# The frame, the role of its object and the role of the infinitive.
_OBJECT_CONTROL = """persuade-01:ARG1:ARG2 convince-01:ARG1:ARG2 ask-02:ARG2:ARG1 tell-01:ARG2:ARG1
    urge-01:ARG1:ARG2 order-01:ARG1:ARG2 force-01:ARG1:ARG2 encourage-01:ARG1:ARG2
    advise-01:ARG1:ARG2 invite-01:ARG1:ARG2 beg-01:ARG1:ARG2 teach-01:ARG2:ARG1
    remind-01:ARG2:ARG1 warn-01:ARG2:ARG1 instruct-01:ARG1:ARG2 help-01:ARG2:ARG1"""
# Here the subject acts, though an object stands nearer. The last field is its preposition.
_COMMITMENTS = [("promise-01", "ARG1", "ARG2", "")] * 4 + [
    ("vow-01", "ARG2", "ARG1", "to"),
    ("pledge-01", "ARG2", "ARG1", "to"),
    ("agree-01", "ARG2", "ARG1", "with"),
]


def _complement(draw: Draw) -> Predicate:
    if draw.chance(0.15):
        return _wanting(draw)
    if draw.chance(0.1):
        return passive(draw, draw.transitive("person", "person"))
    return action(draw)


def _infinitive(draw: Draw, phrase: Predicate) -> str:
    if draw.chance(0.15):
        phrase.node.negate()
        return f"not to {phrase.base}"
    return f"to {phrase.base}"


def _wanting(draw: Draw) -> Predicate:
    inner = _complement(draw)
    if draw.chance(0.2):
        outer = framed(draw.word(_WITH_GERUND), "ARG0", inner.gerund, ARG1=inner.node)
    else:
        frame = draw.word(_SUBJECT_CONTROL)
        role = "ARG2" if frame == "promise-01" else "ARG1"
        outer = framed(frame, "ARG0", _infinitive(draw, inner), **{role: inner.node})
    return outer._replace(slots=outer.slots + inner.slots)


def subject_control(draw: Draw) -> Clause:
    """She refused to sign it."""
    return stated(draw, subject_phrase(draw), _wanting(draw), 0.15)


def object_control(draw: Draw) -> Clause:
    """She persuaded the clerk to sign it. The clerk was told to wait."""
    frame, object_role, event_role = draw.word(_OBJECT_CONTROL).split(":")
    subject, inner = subject_phrase(draw), action(draw)
    words = _infinitive(draw, inner)
    if draw.chance(0.2):
        outer = passive(draw, Verb(frame, "person", "ARG0", "person", object_role), 0.3)
        outer.node.add(event_role, inner.of(subject))
        return stated(draw, subject, outer.then(words), 0.1)
    target = noun_phrase(draw)
    roles = {object_role: target.node, event_role: inner.of(target)}
    return stated(draw, subject, framed(frame, "ARG0", f"{target.as_object} {words}", **roles), 0.1)


def commitment(draw: Draw) -> Clause:
    """She promised the clerk to sign it."""
    frame, object_role, event_role, preposition = draw.pick(*_COMMITMENTS)
    subject, target, inner = subject_phrase(draw), noun_phrase(draw), action(draw)
    words = f"{preposition} {target.as_object} {_infinitive(draw, inner)}"
    roles = {object_role: target.node, event_role: inner.of(subject)}
    return stated(draw, subject, framed(frame, "ARG0", words, **roles), 0.1)


def raised_object(draw: Draw) -> Clause:
    """We expect the clerk to sign it. They let him leave."""
    frame = draw.word("want-01 expect-01 allow-01 need-01 let-01 make-02 see-01 hear-01")
    subject, target, inner = subject_phrase(draw), noun_phrase(draw), action(draw)
    marker = "" if word_of(frame) in ("let", "make", "see", "hear") else "to"
    words = f"{target.as_object} {marker} {inner.base}"
    return stated(draw, subject, framed(frame, "ARG0", words, ARG1=inner.of(target)), 0.15)


def raised_subject(draw: Draw) -> Clause:
    """The clerk seems to trust her. It is likely to break."""
    noun_class = subject_class(draw)
    subject, inner = subject_phrase(draw, noun_class), predicate(draw, noun_class)
    verb, rest, frame = draw.pick(
        ("seem", "", "seem-01"),
        ("appear", "", "appear-02"),
        ("be", "likely", "likely-01"),
        ("be", "unlikely", "likely-01"),
        ("be", "expected", "expect-01"),
    )
    draw.tense = draw.pick("past", "present")
    top = Node(frame, ARG1=inner.of(subject))
    if rest == "unlikely":
        top.negate()
    return stated(draw, subject, Predicate(verb, f"{rest} to {inner.base}", top, ()))


def tough(draw: Draw) -> Clause:
    """The memo is hard to read."""
    verb = draw.transitive()
    subject, event = definite(draw, verb.object_class), framed(verb.frame, verb.object_role)
    quality = being(draw.word("easy-05 hard-02 difficult tough-02 fun-01 expensive"))
    quality.of(Noun("", event.of(subject)))
    if draw.chance(0.3):
        doer = noun_phrase(draw)
        event.node.add(verb.subject_role, doer.node)
        quality = quality.then(f"for {doer.as_object}")
    return stated(draw, subject, quality._replace(slots=()).then(f"to {event.base}"), 0.2)


def purpose(draw: Draw) -> Clause:
    """He sold the car to pay for the piano."""
    subject, phrase, aim = subject_phrase(draw), action(draw), action(draw, 0)
    phrase.node.add("purpose", aim.of(subject))
    marker = draw.pick("to", "to", "in order to", "so as not to")
    if "not" in marker:
        aim.node.negate()
    return stated(draw, subject, phrase.then(f"{marker} {aim.base}"))


STATEMENTS = {
    subject_control: 2,
    object_control: 3,
    commitment: 2.5,
    raised_object: 1,
    raised_subject: 1,
    tough: 1,
    purpose: 1,
}
