"""Training labels: for each aligned fragment, the most reliable choice that gives it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence, Set
from dataclasses import replace
from typing import NamedTuple

from nerpp.actions.literals import follows_from
from nerpp.actions.names import entity_type_of, named
from nerpp.actions.readings import Reading
from nerpp.amr.example import Example
from nerpp.amr.fragment import Action, Fragment, Subgraph
from nerpp.amr.graph import Node
from nerpp.amr.sentence import Sentence
from nerpp.amr.symbols import unquote
from nerpp.concepts.admission import is_supported, repaired
from nerpp.concepts.choices import (
    INSIDE,
    NOTHING,
    OPEN_ENDED,
    Choice,
    span_readings,
    word_derivations,
    word_of,
)
from nerpp.concepts.copies import is_placeholder, with_copies, with_placeholders
from nerpp.concepts.implicit import split_addition, with_implicit_nodes
from nerpp.lexicon.names import name_key
from nerpp.values.units import CURRENCIES

Entry = tuple[str, Subgraph]  # of the DICT table: lemmas, and what they give


class Target(NamedTuple):
    """One fragment as the stage should produce it."""

    start: int
    end: int
    choice: Choice
    by_rule: bool = False  # a span reading gives it
    entity_type: str | None = None
    addition: str = ""
    admitted: bool = True  # the DICT table may remember it


class Labelled(NamedTuple):
    """An example whose fragments have their actions, and the spans that those actions read."""

    example: Example
    targets: list[Target]
    sources: dict[int, Node]  # the tokens whose concept is copied, each with its placeholder

    def choices(self) -> list[Choice]:
        """Give each token's right choice."""
        choices = [NOTHING] * len(self.example.sentence)
        for target in self.targets:
            inside = [Choice(target.choice.action, None, INSIDE)] * (target.end - target.start - 1)
            choices[target.start : target.end] = [target.choice, *inside]
        return choices


def label_all(examples: Sequence[Example]) -> list[Labelled]:
    """Label a bank. Silver labels that neither its gold nor a lexicon bears out are repaired."""
    gold = {i: label(example) for i, example in enumerate(examples) if not example.silver}
    in_gold = {entry for labelled in gold.values() for entry in _entries(labelled)}
    return [gold.get(i) or label(example, in_gold) for i, example in enumerate(examples)]


def _entries(labelled: Labelled) -> Iterator[Entry]:
    for target in labelled.targets:
        if target.choice.action is Action.DICT and target.choice.subgraph:
            yield _lemmas(labelled.example.sentence, target), target.choice.subgraph


def _lemmas(sentence: Sentence, target: Target) -> str:
    return " ".join(sentence.lemmas[target.start : target.end]).lower()


def label(given: Example, in_gold: Set[Entry] = frozenset()) -> Labelled:
    """Label one example, after giving its nodes with no word to the fragments that trigger them."""
    example = with_copies(with_implicit_nodes(given))
    sentence, readings = example.sentence, span_readings(example.sentence)
    targets, fragments, sources = [], [], dict[int, Node]()
    for fragment in example.fragments:
        hidden, copied = with_placeholders(example, fragment)
        sources |= copied
        worded, addition = split_addition(fragment._replace(subgraph=hidden))
        target = explain(sentence, fragment._replace(subgraph=worded), readings)
        if _is_recalled(sentence, target):
            target = _vetted(sentence, target, worded, example.silver, in_gold)
            if target.choice.subgraph and target.choice.action is not Action.DICT:
                nodes = (target.choice.subgraph.nodes[0], *fragment.subgraph.nodes[1:])
                fragment = fragment._replace(subgraph=fragment.subgraph._replace(nodes=nodes))
        targets.append(target._replace(addition=addition))
        action = target.choice.action
        fragments.append(fragment._replace(start=target.start, end=target.end, action=action))
    recut = replace(  # `given` may be a subclass, with more to keep
        given,
        alignment=example.alignment,
        fragments=tuple(fragments),
        links=example.links,
        origins=example.origins,
    )
    return Labelled(recut, targets, sources)


def _is_recalled(sentence: Sentence, target: Target) -> bool:
    """Tell whether no rule gives a target, so that only the DICT table could."""
    if target.choice.action is not Action.DICT or target.by_rule:
        return False
    derived = word_derivations(*word_of(sentence, target.start))
    return all(derivation.subgraph != target.choice.subgraph for derivation in derived)


def _vetted(
    sentence: Sentence, target: Target, subgraph: Subgraph, silver: bool, in_gold: Set[Entry]
) -> Target:
    start, end = target.start, target.end
    if not follows_from(sentence.lower[start:end], subgraph):
        return target._replace(admitted=False)
    if (
        not silver
        or (_lemmas(sentence, target), subgraph) in in_gold
        or is_placeholder(subgraph.nodes[0])
        or is_supported(sentence, start, end, subgraph)
    ):
        return target
    if own := repaired(sentence, start, end, subgraph):
        return target._replace(choice=Choice(own.action, own.subgraph))
    return target._replace(admitted=False)


def explain(sentence: Sentence, fragment: Fragment, readings: Sequence[Reading]) -> Target:
    """Find the action that gives a fragment from its words, or from some of them."""
    start, end, subgraph = fragment.start, fragment.end, fragment.subgraph
    inside = [reading for reading in readings if start <= reading.start and reading.end <= end]
    entity_type = entity_type_of(subgraph)
    if entity_type is not None:
        return _explain_name(sentence, fragment, entity_type, inside)
    exact = [reading for reading in inside if reading.subgraph == subgraph]
    if exact:
        return _from_reading(max(exact, key=lambda reading: reading.end - reading.start))
    for token in range(start, end):
        for action, _, derived in word_derivations(*word_of(sentence, token)):
            if derived == subgraph:
                return Target(token, token + 1, Choice(action, subgraph))
    for reading in inside:  # where the graph's digits differ from the text's, the text is right
        is_whole = (reading.start, reading.end) == (start, end)
        if is_whole and _shape(reading.subgraph) == _shape(subgraph):
            return _from_reading(reading)
    if sentence.lower[start] in CURRENCIES:  # and so it is about the currency
        money = [r for r in inside if r.start == start and r.action is Action.VALUE]
        if money and subgraph.nodes[0] == money[0].subgraph.nodes[0]:
            return _from_reading(max(money, key=lambda reading: reading.end))
    return Target(start, end, Choice(Action.DICT, subgraph, end - start))


def _explain_name(
    sentence: Sentence, fragment: Fragment, entity_type: str, inside: Sequence[Reading]
) -> Target:
    """A name is spelled as its words are, unless a table says that they stand for another."""
    start, end = fragment.start, fragment.end
    words = sentence.lower[start:end]
    parts = [unquote(node.label) for node in fragment.subgraph.nodes if node.constant]
    whole = [reading for reading in inside if (reading.start, reading.end) == (start, end)]
    if name_key("".join(words)) != name_key("".join(parts)):
        origins = [(r.subgraph, r) for r in whole if r.action is Action.DICT]
        for subgraph, reading in origins:
            if entity_type_of(subgraph) == entity_type:
                return _from_reading(reading)
        for derivation in word_derivations(*word_of(sentence, start)) if len(words) == 1 else ():
            if entity_type and entity_type_of(derivation.subgraph) == entity_type:
                return Target(start, end, Choice(Action.DICT, derivation.subgraph))
        if len(words) == 1 and _is_part_of_word(sentence.words[start], parts):
            return Target(start, end, Choice(Action.DICT, named(parts, entity_type)))
    for reading in whole:
        if reading.action is Action.NAME and entity_type_of(reading.subgraph) == entity_type:
            return _from_reading(reading)._replace(entity_type=entity_type)
    action = Action.PERSON if entity_type == "person" else Action.NAME
    return Target(start, end, Choice(action, None, OPEN_ENDED), entity_type=entity_type)


def _is_part_of_word(word: str, parts: Sequence[str]) -> bool:
    """Spot the singular of "Democrats", and the "MEK" of "pMEK"."""
    if len(parts) != 1:
        return False
    return word == parts[0] + "s" or (word.endswith(parts[0]) and parts[0][:2].isupper())


def _from_reading(reading: Reading) -> Target:
    choice = Choice(reading.action, reading.subgraph, reading.end - reading.start)
    return Target(reading.start, reading.end, choice, by_rule=True)


def _shape(subgraph: Subgraph) -> tuple[object, ...]:
    labels = ("0" if c and any(map(str.isdigit, text)) else text for text, c in subgraph.nodes)
    return *labels, *subgraph.edges
