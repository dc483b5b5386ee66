"""Anchors: a node, a name, a date or a quantity, on a span that speaks for it."""

from __future__ import annotations

import re
from collections.abc import Iterator

import jellyfish

from align.ilp.evidence import Evidence
from align.solving import Option
from nerpp.actions.readings import Reading
from nerpp.amr.fragment import Action, Subgraph
from nerpp.amr.graph import Amr, Node
from nerpp.amr.symbols import unquote
from nerpp.values.numbers import read_number

_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")
_LONGEST_NAME = 14  # tokens
_SMALL_WORDS = frozenset({"of", "the", "and", "for"})


def word_anchors(evidence: Evidence) -> Iterator[Option]:
    """Put each node alone on each of its spans."""
    for node in evidence.nodes:
        for (start, end), clue in evidence.clues[node].items():
            yield Option((node,), (clue.gain,), start, end)


def value_anchors(evidence: Evidence) -> Iterator[Option]:
    """Find dates, quantities and other values among the readings of the text."""
    graph = evidence.graph
    for reading in evidence.readings:
        root = reading.subgraph.nodes[0]
        if len(reading.subgraph.nodes) > 1:
            nested = any(edge.source for edge in reading.subgraph.edges)
            match = _matched_whole if nested else _matched
            for node in evidence.nodes:
                if graph.nodes[node] == root and (option := match(evidence, node, reading)):
                    yield option


def _matched_whole(evidence: Evidence, root: int, reading: Reading) -> Option | None:
    """Match a value that has values inside it, such as a range or a rate."""
    nodes = _copy_of(reading.subgraph, 0, evidence.graph, root)
    if nodes is None:
        return None
    gain = evidence.derived(reading.action) + evidence.weights.whole_value
    return Option(tuple(nodes), (gain,) * len(nodes), reading.start, reading.end)


def _copy_of(subgraph: Subgraph, top: int, graph: Amr, node: int) -> list[int] | None:
    """Give the nodes from `node` down that stand for those of the subgraph from `top` down."""
    nodes = [node]
    children = {branch.role: branch.child for branch in graph.children[node] if branch.defines}
    for source, role, target in subgraph.edges:
        if source == top:
            child = children.get(role)
            if child is None or not _same_value(role, graph.nodes[child], subgraph.nodes[target]):
                return None
            if (below := _copy_of(subgraph, target, graph, child)) is None:
                return None
            nodes += below
    return nodes


def _matched(evidence: Evidence, root: int, reading: Reading) -> Option | None:
    graph, subgraph, weights = evidence.graph, reading.subgraph, evidence.weights
    wanted = {role: subgraph.nodes[target] for _, role, target in subgraph.edges}
    gain = evidence.derived(reading.action)
    implied = reading.kind.startswith("implied")
    nodes, gains = [root], [gain - (weights.implied_root if implied else weights.value_root)]
    for _, role, child, defines in graph.children[root]:
        if defines and role in wanted:
            if _same_value(role, graph.nodes[child], expected := wanted.pop(role)):
                unsaid = implied and not expected.constant
                gains.append(weights.unsaid_unit if unsaid else gain + weights.whole_value)
            elif graph.nodes[child].constant and expected.constant and role != ":time":
                gains.append(weights.misread)
            else:
                return None
            nodes.append(child)
    if len(nodes) == 1 or (wanted and (reading.action is Action.VALUE or max(gains) < gain)):
        return None
    if max(gains) < gain:
        gains[0] -= weights.no_part_agrees
    gains[0] += weights.longer_span * (reading.end - reading.start)
    gains[0] -= weights.missing_part * len(wanted)
    return Option(tuple(nodes), tuple(gains), reading.start, reading.end)


def _same_value(role: str, stated: Node, read: Node) -> bool:
    one, other = unquote(stated.label).lower(), unquote(read.label).lower()
    if role == ":time":  # "three o'clock" does not say which half of the day
        hours = [time.partition(":") for time in (one, other)]
        if all(hour.isdecimal() and len(hour) < 3 for hour, _, _ in hours):
            return len({(int(hour) % 12, minutes[:2]) for hour, _, minutes in hours}) == 1
    return one == other or (read.constant and (read_number(one) or one) == read_number(other))


def name_anchors(evidence: Evidence) -> Iterator[Option]:
    """Put each name, with all its strings, on the spans that spell it or come close."""
    graph = evidence.graph
    words = [_letters(word) for word in evidence.sentence.lower]
    for name in sorted(evidence.name_strings):
        if graph.nodes[name].constant:
            continue
        strings = [b.child for b in graph.children[name] if b.child in evidence.name_strings]
        strings = [node for node in strings if graph.nodes[node].constant]
        parts = name_of(graph, name)
        found = dict.fromkeys(_exact(words, parts), evidence.weights.derived)
        found = found or dict(_close(evidence, words, parts))
        for (start, end), gain in found.items():
            tail = evidence.sentence.lower[end : end + 1]
            closed = tail and tail[0] in ".)!+" and parts[-1].endswith(tail[0])
            yield Option((name, *strings), (gain,) * (1 + len(strings)), start, end + bool(closed))


def name_of(graph: Amr, name: int) -> list[str]:
    """Give the strings of a `name` node, in lower case."""
    children = (b.child for b in graph.children[name] if b.role.startswith(":op"))
    return [unquote(graph.nodes[c].label).lower() for c in children if graph.nodes[c].constant]


def _letters(text: str) -> str:
    return _NOT_ALPHANUMERIC.sub("", text)


def _exact(words: list[str], parts: list[str]) -> Iterator[tuple[int, int]]:
    spelling = _letters("".join(parts))
    for start, first in enumerate(words):
        if first and spelling.startswith(first):
            joined = ""
            for end in range(start, min(start + _LONGEST_NAME, len(words))):
                joined += words[end]
                if joined == spelling:
                    yield start, end + 1
                if len(joined) >= len(spelling):
                    break


def _close(
    evidence: Evidence, words: list[str], parts: list[str]
) -> Iterator[tuple[tuple[int, int], float]]:
    """Match acronyms, adjectives such as "French", parts of the name and misspellings."""
    sentence, weights = evidence.sentence, evidence.weights
    spelling = _letters("".join(parts))
    initials = "".join(part[:1] for part in parts if part not in _SMALL_WORDS)
    pieces = {_letters(part) for part in parts} - _SMALL_WORDS - {""}
    associated = evidence.associated_with(" ".join(parts))
    for token, word in enumerate(words):
        if len(word) > 1 and word in pieces:
            yield (token, token + 1), weights.conventional - weights.part_of_name
        elif len(word) > 1 and word in (initials, initials + "a"):
            yield (token, token + 1), weights.conventional
        elif token in associated:
            yield (token, token + 1), associated[token]
    spans = {(start, end) for start, end, _ in sentence.entities}
    for start, word in enumerate(words):
        if word and word[:2] == spelling[:2]:
            spans |= {(start, start + 1), (start, min(start + len(parts), len(words)))}
    for start, end in sorted(spans):
        likeness = jellyfish.jaro_winkler_similarity(spelling, "".join(words[start:end]))
        shared = len(pieces.intersection(words[start:end]))
        if likeness > weights.least_likeness or shared:
            by_letters = weights.sure + weights.likeness_slope * (likeness - weights.sure_likeness)
            yield (start, end), max(by_letters, weights.shared_words + weights.shared_word * shared)
        elif sentence.entity_labels[start] and (start not in associated or end > start + 1):
            yield (start, end), weights.any_entity + weights.any_entity_slope * likeness
