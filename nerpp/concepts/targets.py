"""Training labels: for each aligned fragment, the most reliable choice that gives it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from nerpp.actions.derivations import derivations, word_class
from nerpp.actions.names import entity_type_of, named
from nerpp.actions.readings import Reading
from nerpp.amr.example import Example
from nerpp.amr.fragment import Action, Fragment, Subgraph
from nerpp.amr.sentence import Sentence
from nerpp.amr.symbols import unquote
from nerpp.concepts.choices import INSIDE, NOTHING, OPEN_ENDED, Choice, span_readings
from nerpp.concepts.implicit import split_addition, with_implicit_nodes
from nerpp.values.units import CURRENCY_SIGNS

_LEAST_RESPELLINGS = 3


class Target(NamedTuple):
    """One fragment as the stage should produce it. `by_rule` marks a span reading."""

    start: int
    end: int
    choice: Choice
    by_rule: bool = False
    entity_type: str | None = None
    addition: str = ""


class Labelled(NamedTuple):
    """An example whose fragments have their actions, and the spans that those actions read."""

    example: Example
    targets: list[Target]

    def choices(self) -> list[Choice]:
        """Give each token's right choice."""
        choices = [NOTHING] * len(self.example.sentence)
        for start, end, choice, *_ in self.targets:
            choices[start:end] = [
                choice,
                *[Choice(choice.action, None, INSIDE)] * (end - start - 1),
            ]
        return choices


def label_all(examples: Sequence[Example]) -> list[Labelled]:
    """Label a bank. A name that differs from its words is learned only if that recurs.

    "French" does give "France", but most such names are a labeller's slips.
    """
    respelled: Counter[tuple[str, str]] = Counter()
    for example in examples:
        for fragment in example.fragments:
            if entity_type_of(fragment.subgraph) is not None:
                respelled[_spellings(example.sentence, fragment)] += 1 if example.silver else 2
    return [label(e, lambda pair: respelled[pair] >= _LEAST_RESPELLINGS) for e in examples]


def label(
    example: Example, is_usual: Callable[[tuple[str, str]], bool] = lambda _: True
) -> Labelled:
    """Label one example, after giving its unaligned nodes to the fragments that trigger them."""
    example = with_implicit_nodes(example)
    readings = span_readings(example.sentence)
    targets, fragments = [], []
    for fragment in example.fragments:
        worded, addition = split_addition(fragment)
        target = explain(example.sentence, fragment._replace(subgraph=worded), readings, is_usual)
        targets.append(target._replace(addition=addition))
        start, end, (action, _, _), *_ = target
        fragments.append(fragment._replace(start=start, end=end, action=action))
    return Labelled(replace(example, fragments=tuple(fragments)), targets)


def explain(
    sentence: Sentence,
    fragment: Fragment,
    readings: Sequence[Reading],
    is_usual: Callable[[tuple[str, str]], bool] = lambda _: True,
) -> Target:
    """Find the action that gives a fragment from its words, or from some of them."""
    start, end, subgraph = fragment.start, fragment.end, fragment.subgraph
    entity_type = entity_type_of(subgraph)
    if entity_type is not None:
        text, name = spellings = _spellings(sentence, fragment)
        if text == name or not is_usual(spellings):
            action = Action.PERSON if entity_type == "person" else Action.NAME
            return Target(start, end, Choice(action, None, OPEN_ENDED), entity_type=entity_type)
        parts = [unquote(node.label) for node in subgraph.nodes if node.constant]
        subgraph = named([p.capitalize() if p.islower() else p for p in parts], entity_type)
    inside = [reading for reading in readings if start <= reading.start and reading.end <= end]
    exact = [reading for reading in inside if reading.subgraph == subgraph]
    if exact:
        return _from_reading(max(exact, key=lambda reading: reading.end - reading.start))
    for token in range(start, end):
        word = sentence.lower[token], sentence.lemmas[token], word_class(sentence.tags[token])
        for action, _, derived in derivations(*word):
            if derived == subgraph:
                return Target(token, token + 1, Choice(action, subgraph))
    for reading in inside:  # where the graph's digits differ from the text's, the text is right
        if (reading.start, reading.end) == (start, end) and _shape(reading.subgraph) == _shape(
            subgraph
        ):
            return _from_reading(reading)
    if sentence.lower[start] in CURRENCY_SIGNS:  # and so it is about the currency
        money = [
            r for r in readings if r.start == start and r.end <= end and r.action is Action.VALUE
        ]
        if money and subgraph.nodes[0] == money[0].subgraph.nodes[0]:
            return _from_reading(max(money, key=lambda reading: reading.end))
    return Target(start, end, Choice(Action.DICT, subgraph, end - start))


def _from_reading(reading: Reading) -> Target:
    start, end, action, _, subgraph = reading
    return Target(start, end, Choice(action, subgraph, end - start), by_rule=True)


def _shape(subgraph: Subgraph) -> tuple[object, ...]:
    labels = ("0" if c and any(map(str.isdigit, text)) else text for text, c in subgraph.nodes)
    return *labels, *subgraph.edges


def _spellings(sentence: Sentence, fragment: Fragment) -> tuple[str, str]:
    """Give the letters of a name's words and of its strings."""
    words = "".join(sentence.lower[fragment.start : fragment.end])
    strings = "".join(node.label.lower() for node in fragment.subgraph.nodes if node.constant)
    return "".join(filter(str.isalnum, words)), "".join(filter(str.isalnum, strings))
