"""One word that gives two nodes: partitives, "one", and verbs that are left out."""

from __future__ import annotations

from nerpp.training.generator.clauses import Clause, predicate, split, stated, with_not, with_object
from nerpp.training.generator.draw import Draw
from nerpp.training.generator.families.degrees import compared
from nerpp.training.generator.inflection import plural_of
from nerpp.training.generator.nodes import Node, joined
from nerpp.training.generator.nouns import (
    Noun,
    bare,
    definite,
    describe,
    noun_phrase,
    person_name,
    spelled,
    subject_phrase,
)

_COUNTABLE = ("person", "animal", "thing", "vehicle", "building", "food", "plant")


def _placed(draw: Draw, noun: Noun, noun_class: str) -> Clause:
    """Make a noun phrase the subject or the object of a clause."""
    if draw.chance(0.6):
        return stated(draw, noun, predicate(draw, noun_class), 0.1)
    return stated(
        draw, subject_phrase(draw), with_object(draw.transitive("person", noun_class), noun)
    )


def partitive(draw: Draw) -> Clause:
    """Four of the nine trucks stalled."""
    noun_class = draw.pick(*_COUNTABLE)
    word, total = draw.noun(noun_class), draw.rng.randint(3, draw.pick(10, 12, 60))
    number = draw.rng.randint(1, total - 1)
    part, whole = Node(word, quant=str(number)), Node(word, quant=str(total))
    Node("include-91", ARG1=part, ARG2=whole)
    link = draw.pick(*["of the"] * 5, "out of", "out of the", "of")
    adjective = describe(whole, draw.adjective(noun_class)) if draw.chance(0.15) else ""
    words = f"{spelled(draw, number)} {link} {spelled(draw, total)} {adjective} {plural_of(word)}"
    if draw.chance(0.15):
        part.add("mod", Node("only"))
        words = f"only {words}"
    return _placed(draw, Noun(words, part, "it" if number == 1 else "they"), noun_class)


def _two_of_a_kind(draw: Draw, noun_class: str) -> tuple[Noun, Noun]:
    """Such as "the red coat" and "the warm one"."""
    word, plural = draw.noun(noun_class), draw.chance(0.2)
    pair = []
    for head in (plural_of(word), "ones") if plural else (word, "one"):
        node = Node(word)
        if not plural and draw.chance(0.2):
            words = draw.word("this that")
            node.add("mod", Node(words))
        else:
            words = f"the {describe(node, draw.adjective(noun_class))}"
        pair.append(Noun(f"{words} {head}", node, "they" if plural else "it"))
    return pair[0], pair[1]


def another_one(draw: Draw) -> Clause:
    """The cheap coat is warmer than that one. He lost the small key but found the big one."""
    noun_class = draw.pick(
        "thing", "thing", "vehicle", "garment", "building", "text", "food", "animal"
    )
    first, second = _two_of_a_kind(draw, noun_class)
    if draw.chance(0.35):
        return compared(draw, first, noun_class, second)
    subject, draw.tense = subject_phrase(draw), draw.pick("past", "past", "present")
    one = stated(draw, subject, with_object(draw.transitive("person", noun_class), first))
    doer = subject._replace(text="") if draw.chance(0.7) else noun_phrase(draw)
    other = stated(draw, doer, with_object(draw.transitive("person", noun_class), second))
    if draw.chance(0.6):
        return Clause(f"{one.text} and {other.text}", joined("and", [one.node, other.node]))
    return Clause(
        f"{one.text} but {other.text}", Node("contrast-01", ARG1=one.node, ARG2=other.node)
    )


def gapping(draw: Draw) -> Clause:
    """Tom ordered a pie and Nora a sandwich."""
    verb = draw.transitive(
        "person", draw.pick("food", "thing", "text", "vehicle", "garment", "animal")
    )
    events: list[Node] = []
    texts = []
    for _ in range(draw.pick(2, 2, 2, 2, 3)):
        subject = person_name(draw) if draw.chance(0.4) else definite(draw, "person", adjectives=0)
        target = (
            bare(draw, verb.object_class, plural=True)
            if draw.chance(0.4)
            else noun_phrase(draw, verb.object_class)
        )
        whole = stated(draw, subject, with_object(verb, target))
        texts.append(f"{subject.text} {target.text}" if events else whole.text)
        events.append(whole.node)
    words = f"{', '.join(texts[:-1])}{draw.pick('', ',')} and {texts[-1]}"
    return Clause(words, joined("and", events))


def left_out_predicate(draw: Draw) -> Clause:
    """Tom laughed, and so did Nora; but Nora didn't; Tom didn't laugh, and neither did Nora."""
    noun_class = draw.pick("person", "person", "person", "animal", "animal", "vehicle", "group")
    verb = (
        draw.verb(lambda v: v.subject_class == noun_class and not v.object_class)
        if noun_class != "group" and draw.chance(0.65)
        else draw.transitive("group" if noun_class == "group" else "person")
    )
    target = definite(draw, verb.object_class) if verb.object_class else None
    subject, other = (noun_phrase(draw, verb.subject_class) for _ in range(2))
    kind = draw.pick("so", "so", "so", "too", "neither", "but not", "but")
    first = stated(draw, subject, with_object(verb, target), negations=kind in ("neither", "but"))
    echo = with_object(verb, target)
    auxiliary, second = split(other, echo, draw.tense)[0], echo.of(other)
    if kind in ("neither", "but not"):
        second.negate()
    if kind == "too":
        second.add("mod", Node("too"))
    words = {
        "so": f"and so {auxiliary} {other.text}",
        "too": f"and {other.text} {auxiliary} too",
        "neither": f"{draw.pick('and neither', 'nor')} {auxiliary} {other.text}",
        "but not": f"but {other.text} {with_not(draw, auxiliary)}",
        "but": f"but {other.text} {auxiliary}",
    }[kind]
    if kind.startswith("but"):
        return Clause(f"{first.text}, {words}", Node("contrast-01", ARG1=first.node, ARG2=second))
    return Clause(
        f"{first.text}{draw.pick(',', ',', '')} {words}", joined("and", [first.node, second])
    )


STATEMENTS = {partitive: 3.5, another_one: 3.5}
SENTENCES = {gapping: 3, left_out_predicate: 4}
