"""Relative clauses, near their gap and far from it."""

from __future__ import annotations

from nerpp.training.generator.clauses import (
    Clause,
    action,
    being,
    finite,
    framed,
    passive,
    predicate,
    stated,
    with_object,
)
from nerpp.training.generator.draw import Draw
from nerpp.training.generator.nouns import Noun, bare, definite, noun_phrase

_BRIDGES = (
    "think-01 believe-01 say-01 claim-01 know-01 suspect-01 hope-01 insist-01 assume-02 report-01"
)


def _reported(draw: Draw, inner: Clause) -> Clause:
    """Put one or two verbs of thought or speech between a noun and its gap."""
    for _ in range(draw.pick(1, 1, 1, 2)):
        source = noun_phrase(draw)
        phrase = framed(draw.word(_BRIDGES), "ARG0", inner.text, ARG1=inner.node)
        words = finite(source, phrase, draw.pick("past", "present"))
        inner = Clause(f"{source.text} {words}", phrase.of(source))
    return inner


def _relative_clause(draw: Draw, head: Noun, noun_class: str) -> str:
    """Attach a clause to the head, and give its words."""
    gap = head._replace(text="")
    wh_word = "who" if noun_class == "person" else "which"
    marker = draw.pick(wh_word, "that")
    kind = draw.pick(
        "subject", "object", "far subject", "far subject", "far object", "far object", "other"
    )
    if kind == "other":
        return _other_clause(draw, head, noun_class)
    if kind.endswith("subject"):
        inner = stated(draw, gap, predicate(draw, noun_class, 0.1), 0.1)
    else:
        verb = draw.verb(lambda verb: verb.object_class == noun_class)
        inner = stated(draw, noun_phrase(draw, verb.subject_class), with_object(verb, gap), 0.1)
    if kind.startswith("far"):
        inner = _reported(draw, inner)
    if kind != "subject" and draw.chance(0.25):
        marker = ""
    return f"{marker} {inner.text}"


def _other_clause(draw: Draw, head: Noun, noun_class: str) -> str:
    """A clause with "whose", "where" or "to whom", or a participle."""
    if noun_class == "person" and draw.chance(0.4):
        part_class = draw.pick("thing", "vehicle", "animal", "building")
        part = bare(draw, part_class)
        part.node.add("poss", head.node)
        return f"whose {stated(draw, part, predicate(draw, part_class)).text}"
    if noun_class == "building" and draw.chance(0.6):
        inner = stated(draw, noun_phrase(draw), action(draw, 0))
        inner.node.add("location", head.node)
        return f"{draw.pick('where', 'in which')} {inner.text}"
    if noun_class in ("person", "thing") and draw.chance(0.5):
        verb = draw.verb(lambda verb: verb.object_class == noun_class and verb.preposition)
        phrase = framed(verb.frame, verb.subject_role, **{verb.object_role: head.node})
        inner = stated(draw, noun_phrase(draw), phrase)
        return f"{verb.preposition} {'whom' if noun_class == 'person' else 'which'} {inner.text}"
    if noun_class in ("person", "animal") and draw.chance(0.5):
        phrase = predicate(draw, noun_class)
        phrase.of(head)
        return phrase.gerund
    phrase = passive(draw, draw.transitive("person", noun_class), agents=1)
    phrase.of(head)
    return phrase.rest


def relativized(draw: Draw) -> Clause:
    """The lamp that you think Tom broke vanished. I met the nurse whose car stalled."""
    noun_class = draw.pick(
        "person", "person", "person", "thing", "animal", "vehicle", "building", "food"
    )
    head = definite(draw, noun_class, adjectives=0.1)
    head = head._replace(text=f"{head.text} {_relative_clause(draw, head, noun_class)}")
    verb = draw.transitive("person", noun_class)
    if draw.chance(0.35):
        return stated(draw, noun_phrase(draw), with_object(verb, head), 0.1)
    kind = draw.pick("active", "active", "passive", "adjective")
    if kind == "active":
        return stated(draw, head, predicate(draw, noun_class), 0.1)
    phrase = passive(draw, verb, 0.2) if kind == "passive" else being(draw.adjective(noun_class))
    return stated(draw, head, phrase, 0.1)


STATEMENTS = {relativized: 9}
