"""Modals, and what a negation applies to."""

from __future__ import annotations

from nerpp.training.generator.clauses import (
    Clause,
    Predicate,
    action,
    be,
    being,
    contracted,
    finite,
    modified,
    passive,
    predicate,
    split,
    stated,
    subject_class,
    with_not,
    with_object,
)
from nerpp.training.generator.draw import Draw
from nerpp.training.generator.inflection import with_article
from nerpp.training.generator.nodes import Node, joined
from nerpp.training.generator.nouns import Noun, bare, definite, noun_phrase, subject_phrase

_OUTER, _INNER = "outer", "inner"
# The auxiliary, its frame, the role of the event, and which of the two a "not" negates.
_MODALS = [
    *[("must", "obligate-01", "ARG2", _INNER)] * 3,
    ("should", "recommend-01", "ARG1", _INNER),
    ("might", "possible-01", "ARG1", _INNER),
    ("may", "possible-01", "ARG1", _INNER),
    ("can", "possible-01", "ARG1", _OUTER),
    ("could", "possible-01", "ARG1", _OUTER),
]
_PREFIXED = """unhappy:happy-01 impolite:polite-01
    disloyal:loyal-01 unpopular:popular-02 unhealthy:healthy impatient:patient-01
    unlucky:lucky unfriendly:friendly-01 incompetent:competent-01"""
_PREFIXED_OF_THINGS = """unclear:clear-06 inaccurate:accurate unimportant:important-01
    illegal:legal-02 irrelevant:relevant-01 uncommon:common unusual:usual invalid:valid-02
    inappropriate:appropriate-02 unrealistic:realistic-03 unreasonable:reasonable-02
    inconsistent:consistent-01 informal:formal unpleasant:pleasant"""


def modal(draw: Draw) -> Clause:
    """You must not sign it. She cannot swim. It might be sold."""
    auxiliary, frame, role, scope = draw.pick(*_MODALS)
    if draw.chance(0.2):
        verb = draw.transitive()
        subject, phrase = definite(draw, verb.object_class), passive(draw, verb, 0.2)
    else:
        subject, phrase = subject_phrase(draw), action(draw)
    top = Node(frame, **{role: phrase.of(subject)})
    if auxiliary == "may" and subject.text == "you":
        top.concept, scope = "permit-01", _OUTER
    if draw.chance(0.75):
        (top if scope == _OUTER else phrase.node).negate()
        if scope == _INNER and draw.chance(0.15):
            phrase.node.add("time", Node("ever"))
            auxiliary += " never"
        else:
            auxiliary = with_not(draw, auxiliary).replace("can not", "cannot")
    return Clause(f"{subject.text} {auxiliary} {phrase.base}", top)


def released(draw: Draw) -> Clause:
    """You need not wait. He doesn't have to pay. We are not allowed to smoke."""
    subject, phrase = subject_phrase(draw), action(draw)
    event = phrase.of(subject)
    kind = draw.pick("need", "have", "have", "allowed", "able", "ought")
    if kind == "need":
        top = Node("need-01", ARG0=subject.node, ARG1=event, polarity="-")
        return Clause(f"{subject.text} {with_not(draw, 'need')} {phrase.base}", top)
    if kind == "ought":
        top = Node("recommend-01", ARG1=event.negate())
        words = draw.pick("ought not to", "had better not")
        return Clause(f"{subject.text} {words} {phrase.base}", top)
    outer = {
        "have": Predicate("have", "to", Node("obligate-01"), ()),
        "allowed": Predicate("be", "allowed to", Node("allow-01"), ()),
        "able": Predicate("be", "able to", Node("possible-01"), ()),
    }[kind]
    outer.node.add("ARG2" if kind == "have" else "ARG1", event)
    return stated(draw, subject, outer.then(phrase.base), negations=0.7)


def never(draw: Draw) -> Clause:
    """She never reads the manual. He no longer sings."""
    subject, phrase = subject_phrase(draw), action(draw, 0)
    node = phrase.of(subject)
    if draw.chance(0.3):
        node.add("time", Node("no-longer"))
        return Clause(f"{subject.text} no longer {finite(subject, phrase, 'present')}", node)
    node.negate().add("time", Node("ever"))
    if draw.tense in ("past", "present"):
        return Clause(f"{subject.text} never {finite(subject, phrase, draw.tense)}", node)
    auxiliary, rest = split(subject, phrase, draw.tense)
    return Clause(f"{subject.text} {auxiliary} never {rest}", node)


def negative_subject(draw: Draw) -> Clause:
    """Nobody laughed. No guest complained. Not all pilots agree."""
    kind = draw.pick("nobody", "no", "none of the", "not all", "not every", "not many")
    if kind == "nobody":
        word = draw.pick("nobody", "no one")
        return stated(draw, Noun(word, Node(word.replace(" ", "-"))), predicate(draw))
    noun_class = subject_class(draw)
    subject = bare(draw, noun_class, plural=kind not in ("no", "not every"))
    if kind.startswith("not"):
        role = "quant" if kind == "not many" else "mod"
        subject.node.add(role, Node(kind.split()[1], polarity="-"))
    else:
        subject.node.negate()
    return stated(draw, subject.after(kind), predicate(draw, noun_class))


def negative_object(draw: Draw) -> Clause:
    """We found no key. He bought nothing."""
    subject, verb = subject_phrase(draw), draw.transitive()
    if draw.chance(0.3):
        word = "nobody" if verb.object_class == "person" else "nothing"
        return stated(draw, subject, with_object(verb, Noun(word, Node(word))))
    phrase = with_object(verb, bare(draw, verb.object_class, plural=draw.chance(0.6)).after("no"))
    phrase.node.negate()
    return stated(draw, subject, modified(draw, phrase))


def without(draw: Draw) -> Clause:
    """She left without paying. He traveled without a coat."""
    subject, phrase = subject_phrase(draw), action(draw, 0)
    if draw.chance(0.6):
        omitted = action(draw, 0)
        phrase.node.add("manner", omitted.of(subject).negate())
        return stated(draw, subject, phrase.then(f"without {omitted.gerund}"))
    lacking = bare(draw, draw.pick("thing", "garment"))
    phrase.node.add("manner", Node("have-03", polarity="-", ARG0=subject.node, ARG1=lacking.node))
    return stated(draw, subject, phrase.then(f"without {with_article(lacking.text)}"))


def neither_predicate(draw: Draw) -> Clause:
    """The soup is neither hot nor cheap. She neither sang nor danced."""
    tense = draw.pick("past", "present")
    if draw.chance(0.65):
        noun_class = draw.pick(*draw.vocabulary.adjectives)
        subject = definite(draw, noun_class, adjectives=0)
        first, second = (being(draw.adjective(noun_class)) for _ in range(2))
        words = f"{be(subject, tense)} neither {first.rest} nor {second.rest}"
    else:
        subject, first, second = subject_phrase(draw), action(draw, 0), action(draw, 0)
        words = f"neither {finite(subject, first, tense)} nor {finite(subject, second, tense)}"
    top = joined("and", [first.of(subject).negate(), second.of(subject).negate()])
    return Clause(f"{subject.text} {words}", top)


def neither_noun(draw: Draw) -> Clause:
    """Neither Tom nor the nurse voted. We sell neither lamps nor clocks."""
    verb, is_subject = draw.transitive(), draw.chance(0.5)
    first, second = (
        definite(draw, "person" if is_subject else verb.object_class) for _ in range(2)
    )
    words = f"neither {first.text} nor {second.text}"
    pair = Noun(words, joined("or", [first.node, second.node]), second.pronoun)
    if is_subject:
        whole = stated(draw, pair, predicate(draw))
    else:
        whole = stated(draw, subject_phrase(draw), with_object(verb, pair))
    whole.node.negate()
    return whole


def this_not_that(draw: Draw) -> Clause:
    """He ordered pie, not cake. Nora, not Hugo, signed it."""
    verb, is_subject = draw.transitive(), draw.chance(0.25)
    noun_class = "person" if is_subject else verb.object_class
    if is_subject or draw.chance(0.5):
        chosen, other = noun_phrase(draw, noun_class), noun_phrase(draw, noun_class)
    else:
        chosen, other = (bare(draw, noun_class, plural=True) for _ in range(2))
    subject = chosen if is_subject else subject_phrase(draw)
    if not is_subject and draw.chance(0.2):
        Node("instead-of-91", ARG1=chosen.node, ARG2=other.node)
        link = draw.pick(" instead of", " rather than")
    else:
        Node("contrast-01", ARG1=chosen.node, ARG2=other.node.negate())
        link = draw.pick(", not", ", not", ", not", " but not", ", and not")
    if is_subject:
        subject = chosen._replace(text=f"{chosen.text}, not {other.as_object},")
        return stated(draw, subject, action(draw))
    both = Noun(f"{chosen.as_object}{link} {other.as_object}", chosen.node)
    return stated(draw, subject, with_object(verb, both))


def prefixed(draw: Draw) -> Clause:
    """The memo is unclear. The memo is not inaccurate."""
    noun_class = draw.pick("person", "text", "topic")
    subject = definite(draw, noun_class, adjectives=0)
    words = _PREFIXED if noun_class == "person" else _PREFIXED_OF_THINGS
    word, concept = draw.word(words).split(":")
    node = being(concept).of(subject).negate()
    verb = be(subject, draw.tense)
    if draw.chance(0.5):
        return Clause(f"{subject.text} {verb} {word}", node)
    top = Node("have-polarity-91", ARG1=node, ARG2="-")
    return Clause(f"{subject.text} {with_not(draw, verb)} {word}", top)


def two_negations(draw: Draw) -> Clause:
    """It is not unusual for her to sing. I can't not laugh."""
    subject, phrase = subject_phrase(draw), action(draw)
    event = phrase.of(subject)
    if draw.chance(0.25):
        top = Node("possible-01", polarity="-", ARG1=event.negate())
        return Clause(
            f"{subject.text} {draw.pick('cannot', contracted('could'))} not {phrase.base}", top
        )
    word, concept = draw.word(
        "impossible:possible-01 illegal:legal-02 unusual:usual uncommon:common "
        "unreasonable:reasonable-02"
    ).split(":")
    top = being(concept).of(Noun("", event)).negate()
    verb = draw.pick("is", "was")
    if draw.chance(0.6):
        top, verb = Node("have-polarity-91", ARG1=top, ARG2="-"), with_not(draw, verb)
    return Clause(f"it {verb} {word} for {subject.as_object} to {phrase.base}", top)


STATEMENTS = {
    modal: 6,
    released: 2,
    never: 1,
    negative_subject: 2,
    negative_object: 1,
    without: 1,
    neither_predicate: 2,
    neither_noun: 1,
    this_not_that: 3,
    prefixed: 2,
    two_negations: 1,
}
