"""Questions: yes or no, with a question word, with a choice, with a tag."""

from __future__ import annotations

from nerpp.training.generator.clauses import (
    Clause,
    Predicate,
    action,
    being,
    contracted,
    framed,
    predicate,
    split,
    stated,
    with_object,
)
from nerpp.training.generator.draw import Draw
from nerpp.training.generator.nodes import Node, joined
from nerpp.training.generator.nouns import Noun, bare, definite, noun_phrase, subject_phrase


def _asked(draw: Draw, subject: Noun, phrase: Predicate, front: str = "") -> Clause:
    auxiliary, rest = split(subject, phrase, draw.tense)
    top = phrase.of(subject)
    return Clause(f"{front} {auxiliary} {subject.text} {rest}".strip(), top, "?")


def yes_or_no(draw: Draw) -> Clause:
    """Did the clerk sign it? Can you swim?"""
    subject, phrase = subject_phrase(draw), predicate(draw)
    if draw.chance(0.3):
        auxiliary, frame = draw.pick(("can", "possible-01"), ("should", "recommend-01"))
        top = Node(frame, ARG1=phrase.of(subject), polarity=Node("amr-unknown"))
        return Clause(f"{auxiliary} {subject.text} {phrase.base}", top, "?")
    phrase.node.add("polarity", Node("amr-unknown"))
    return _asked(draw, subject, phrase)


def about_object(draw: Draw) -> Clause:
    """What did she buy? Which lamp do you think he broke? How many cats did they feed?"""
    subject, verb = (
        subject_phrase(draw),
        draw.verb(lambda v: v.subject_class == "person" and v.object_class),
    )
    front, role = draw.pick(("", ""), ("which", "mod"), ("how many", "quant"), ("whose", "poss"))
    if front:
        asked = bare(draw, verb.object_class, plural=role == "quant", adjectives=0).after(front)
        asked.node.add(role, Node("amr-unknown"))
    else:
        asked = Noun("who" if verb.object_class == "person" else "what", Node("amr-unknown"))
    phrase = with_object(verb, asked._replace(text=""))
    if draw.chance(0.25):
        inner = stated(draw, noun_phrase(draw), phrase)
        phrase = framed(
            draw.word("think-01 say-01 believe-01"), "ARG0", inner.text, ARG1=inner.node
        )
    return _asked(draw, subject, phrase, asked.text)


def about_subject(draw: Draw) -> Clause:
    """Who wrote the memo?"""
    return stated(draw, Noun("who", Node("amr-unknown")), predicate(draw))._replace(end="?")


def about_circumstance(draw: Draw) -> Clause:
    """Where did he hide it? Why did she leave?"""
    subject, phrase = subject_phrase(draw), predicate(draw, modifiers=0)
    word, role = draw.pick(("where", "location"), ("when", "time"), ("how", "manner"), ("why", ""))
    if role:
        phrase.node.add(role, Node("amr-unknown"))
    else:
        Node("cause-01", ARG0=Node("amr-unknown"), ARG1=phrase.node)
    return _asked(draw, subject, phrase, word)


def choice_of_nouns(draw: Draw) -> Clause:
    """Did you order pie or soup?"""
    subject, verb = subject_phrase(draw), draw.transitive()
    count = draw.pick(2, 2, 2, 3)
    if draw.chance(0.5):
        options = [bare(draw, verb.object_class, plural=True) for _ in range(count)]
    else:
        options = [definite(draw, verb.object_class) for _ in range(count)]
    words = ", ".join(option.text for option in options[:-1]) + f" or {options[-1].text}"
    choice = Noun(words, joined("amr-choice", (option.node for option in options)))
    return _asked(draw, subject, with_object(verb, choice))


def choice_of_predicates(draw: Draw) -> Clause:
    """Is the coat new or old? Did he stay or leave?"""
    if draw.chance(0.6):
        noun_class = draw.pick(*draw.vocabulary.adjectives)
        subject = definite(draw, noun_class, adjectives=0)
        first, second = (being(draw.adjective(noun_class)) for _ in range(2))
        draw.tense = draw.pick("past", "present")
    else:
        subject, first, second = subject_phrase(draw), action(draw, 0), action(draw, 0)
    auxiliary, rest = split(subject, first, draw.tense)
    link = "or" if draw.chance(0.8) else f"or {auxiliary} {subject.again().text}"
    words = f"{auxiliary} {subject.text} {rest} {link} {split(subject, second, draw.tense)[1]}"
    return Clause(words, joined("amr-choice", [first.of(subject), second.of(subject)]), "?")


def tag(draw: Draw) -> Clause:
    """You locked it, didn't you?"""
    subject, phrase, negative = subject_phrase(draw), predicate(draw), draw.chance(0.4)
    auxiliary = split(subject, phrase, draw.tense)[0]
    whole = stated(draw, subject, phrase, negations=negative)
    Node("request-confirmation-91", ARG1=whole.node)
    ending = f"{auxiliary if negative else contracted(auxiliary)} {subject.again().text}"
    return Clause(f"{whole.text}, {ending}", whole.node, "?")


SENTENCES = {
    yes_or_no: 1.5,
    about_object: 2,
    about_subject: 0.5,
    about_circumstance: 1,
    choice_of_nouns: 2,
    choice_of_predicates: 2.5,
    tag: 1,
}
