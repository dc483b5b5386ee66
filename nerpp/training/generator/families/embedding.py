"""Clauses inside clauses, which is how the other families combine."""

from __future__ import annotations

from nerpp.training.generator.clauses import Clause, clause, framed, stated
from nerpp.training.generator.draw import Draw
from nerpp.training.generator.families import (
    control,
    coordination,
    degrees,
    ellipsis,
    mentions,
    negation,
    relatives,
)
from nerpp.training.generator.nodes import Node
from nerpp.training.generator.nouns import Noun, bare, definite, person_name, pronoun

_STATEMENTS = {
    construction: weight
    for family in (control, coordination, degrees, ellipsis, mentions, negation, relatives)
    for construction, weight in family.STATEMENTS.items()
}
_ATTITUDES = """think-01 believe-01 say-01 know-01 claim-01 hope-01 doubt-01 suspect-01 admit-01
    hear-01 realize-01 report-01 confirm-01 explain-01 notice-01 deny-01 fear-01 argue-01
    discover-01"""


def statement(draw: Draw) -> Clause:
    """Any statement of the other families that can stand inside a sentence."""
    [construction] = draw.rng.choices(list(_STATEMENTS), list(_STATEMENTS.values()))
    return construction(draw)


def _source(draw: Draw) -> Noun:
    # A speaker who could be the "he" or "they" of the inner clause would make the graph a guess.
    if not draw.used & {"i", "we"} and draw.chance(0.4):
        return pronoun(draw, "i we")
    if draw.used & {"he", "she", "they"}:
        return bare(draw, "group").after("the")
    return person_name(draw) if draw.chance(0.3) else definite(draw, "person")


def reported(draw: Draw) -> Clause:
    """I don't think Tom knows that the bank said that we must not wait."""
    depth = draw.pick(1, 1, 1, 2, 2, 3, 4)
    inner = statement(draw) if depth < 3 else clause(draw)
    for _ in range(depth):
        draw.tense = draw.pick("past", "present")
        words = f"{draw.pick('that', 'that', '')} {inner.text}"
        phrase = framed(draw.word(_ATTITUDES), "ARG0", words, ARG1=inner.node)
        inner = stated(draw, _source(draw), phrase, 0.2)
    return inner


def whether(draw: Draw) -> Clause:
    """We don't know whether the bus arrived."""
    inner, truth = clause(draw, negations=0), Node("truth-value")
    inner.node.add("polarity", truth)
    words = f"{draw.pick('whether', 'if')} {inner.text}"
    frame = draw.word("know-01 ask-01 wonder-01 check-01 remember-01")
    return stated(draw, _source(draw), framed(frame, "ARG0", words, ARG1=truth), 0.4)


def subordinated(draw: Draw) -> Clause:
    """If, unless, although, even if, because, when, after, before and until."""
    word = draw.word(
        "if if unless although even_though even_if because because since when after before until"
    )
    draw.tense = "future" if word in ("if", "unless", "even if") else "past"
    main = statement(draw) if draw.chance(0.5) else clause(draw)
    if main.node.concept == "and":  # a clause after a list could belong to its last item alone
        return main
    draw.tense = "present" if word in ("if", "unless", "even if") else "past"
    side = clause(draw, negations=0 if word in ("unless", "until", "before") else 0.2)
    if word in ("because", "since"):
        Node("cause-01", ARG0=side.node, ARG1=main.node)
    elif word in ("if", "unless"):
        main.node.add("condition", side.node.negate() if word == "unless" else side.node)
    elif word in ("after", "before", "until"):
        main.node.add("time", Node(word, op1=side.node))
    elif word == "even if":
        main.node.add("concession", Node("even-if", op1=side.node))
    else:
        main.node.add("time" if word == "when" else "concession", side.node)
    if draw.chance(0.5):
        return Clause(f"{word} {side.text}, {main.text}", main.node)
    return Clause(f"{main.text} {word} {side.text}", main.node)


def contrasted(draw: Draw) -> Clause:
    """A statement, "but" or "so", and another."""
    first, second = statement(draw), clause(draw)
    if draw.chance(0.3):
        return Clause(
            f"{first.text}, so {second.text}", Node("cause-01", ARG0=first.node, ARG1=second.node)
        )
    return Clause(
        f"{first.text}, but {second.text}", Node("contrast-01", ARG1=first.node, ARG2=second.node)
    )


SENTENCES = {
    statement: sum(_STATEMENTS.values()),
    reported: 8,
    whether: 1,
    subordinated: 8,
    contrasted: 2,
}
