"""How strongly each span of words speaks for each node."""

from __future__ import annotations

from collections import defaultdict
from functools import cached_property, lru_cache
from os.path import commonprefix
from typing import NamedTuple

from align.ilp.conventions import CONCEPTS_OF_PHRASE, GENERIC, WEAK_CUES
from align.ilp.statistics import Statistics
from align.ilp.weights import WEIGHTS, Weights
from nerpp.actions.derivations import derivations, word_class
from nerpp.actions.readings import Reading, value_readings
from nerpp.amr.fragment import Action
from nerpp.amr.graph import Amr
from nerpp.amr.sentence import Sentence
from nerpp.amr.symbols import strip_sense, unquote
from nerpp.lexicon.morphology import PRONOUNS
from nerpp.lexicon.tables import lexicon

_FUNCTION_WORDS = frozenset({"ADP", "AUX", "DET", "PART", "PUNCT"})
_LONGEST_PHRASE = 4
_SHORTEST_PREFIX = 4

Span = tuple[int, int]


class Clue(NamedTuple):
    """The gain of a node on a span, and the action that derives it there."""

    gain: float
    action: Action = Action.DICT


class Evidence:
    """The clues of one sentence for one graph. `clues[node]` maps spans to their best clue."""

    def __init__(
        self, sentence: Sentence, graph: Amr, statistics: Statistics, weights: Weights = WEIGHTS
    ) -> None:
        self.sentence, self.graph, self._statistics = sentence, graph, statistics
        self.weights = weights
        self.lemmas = [lemma.lower() for lemma in sentence.lemmas]
        self.readings: list[Reading] = value_readings(sentence)
        self.clues: list[dict[Span, Clue]] = [{} for _ in graph.nodes]
        self.parts: dict[Span, frozenset[str]] = {}  # helper concepts inside a word
        self.name_strings = _name_strings(graph)
        self.nodes = [
            node
            for node in range(len(graph.nodes))
            if node not in graph.wiki_nodes and node not in self.name_strings
        ]
        self.stems = [strip_sense(unquote(node.label)).lower() for node in graph.nodes]
        self._by_stem: dict[str, list[int]] = defaultdict(list)
        self._by_label: dict[str, list[int]] = defaultdict(list)
        for node in self.nodes:
            self._by_stem[self.stems[node]].append(node)
            self._by_label[graph.nodes[node].label].append(node)
        self._match_words()
        self._match_phrases()
        self._match_numbers()
        self._match_prefixes()
        self._match_associations()

    def best_gain(self, node: int) -> float:
        """Give a node's strongest gain anywhere."""
        return max((clue.gain for clue in self.clues[node].values()), default=0.0)

    def are_near(self, one: int, other: int) -> bool:
        """Tell whether two nodes are at most two edges apart."""
        return not self._neighbourhoods[one].isdisjoint(self._neighbourhoods[other])

    @cached_property
    def _neighbourhoods(self) -> list[set[int]]:
        found = [{node} for node in range(len(self.graph.nodes))]
        for source, _, target in self.graph.edges:
            found[source].add(target)
            found[target].add(source)
        return found

    def derived(self, action: Action) -> float:
        """Give the gain of a node that this action derives."""
        return self.weights.derived + self._statistics.log_reliability(action)

    def associated_with(self, concept: str) -> dict[int, float]:
        """Give the tokens that tend to evoke a concept or a name, with their gains."""
        rows = (self._statistics.associations.get(lemma, {}) for lemma in self.lemmas)
        return {
            token: self._associated(row[concept])
            for token, row in enumerate(rows)
            if concept in row
        }

    def _offer(self, nodes: list[int] | None, span: Span, gain: float, action: Action) -> None:
        closing = span[0] == len(self.lemmas) - 1 and self.lemmas[-1] in '.?!"'
        for node in nodes or ():
            if closing and self.graph.nodes[node].label in ("multi-sentence", "and"):
                continue  # what joins two parts stands between them
            if self.lemmas[span[0]] == "?" and self._is_question_word(node):
                continue
            if self.graph.nodes[node].label in GENERIC and self._is_relative(span[0]):
                continue  # the `person` of "the teacher who" is the teacher
            known = self.clues[node].get(span)
            if known is None or gain > known.gain:
                self.clues[node][span] = Clue(gain, action)

    def _is_relative(self, token: int) -> bool:
        before = [pos for pos in self.sentence.pos[max(0, token - 2) : token] if pos != "PUNCT"]
        return self.lemmas[token] in ("who", "whom") and before[-1:] in (["NOUN"], ["PROPN"])

    def _is_question_word(self, node: int) -> bool:
        """Tell an `amr-unknown` that has a word from that of a yes-no question, which has "?"."""
        asks = self.graph.nodes[node].label == "amr-unknown" and bool(self.clues[node])
        return asks and not any(e.role == ":polarity" for e in self.graph.edges if e.target == node)

    def _match_words(self) -> None:
        sentence = self.sentence
        for token, word in enumerate(sentence.lower):
            span = token, token + 1
            stems, parts = _stems(word, self.lemmas[token], word_class(sentence.tags[token]))
            self.parts[span] = parts
            for stem in sorted(stems.keys() & self._by_stem.keys()):
                for node in self._by_stem[stem]:
                    action = stems[stem]
                    if action is not Action.DICT and self.graph.nodes[node].label[-1].isdigit():
                        action = Action.VALUE if self.graph.nodes[node].constant else Action.VERB
                    if self.graph.nodes[node].label != "-":
                        gain = (
                            self.weights.related if action is Action.DICT else self.derived(action)
                        )
                        self._offer([node], span, gain, action)

    def _match_phrases(self) -> None:
        words, aliases = self.sentence.lower, lexicon().aliases
        weights = self.weights
        spelled = weights.derived + weights.spelled_phrase
        aliased = weights.derived + weights.aliased_phrase
        for start, word in enumerate(words):
            for end in range(start + 1, min(start + _LONGEST_PHRASE + 1, len(words)) + 1):
                span, rest = (start, end), [w for w in words[start + 1 : end] if w != "-"]
                for concept in CONCEPTS_OF_PHRASE.get(" ".join(words[start:end]), ()):
                    gain = weights.conventional + weights.longer_convention * len(rest)
                    if end == start + 1 and word in WEAK_CUES:
                        gain = weights.weak_cue
                    self._offer(self._by_label.get(concept), span, gain, Action.DICT)
                if not rest or word in ("-", "") or words[end - 1] in ("-", ""):
                    continue
                for phrase in (
                    "-".join((word, *rest)),
                    "-".join((self.lemmas[start], *rest)),
                    "-".join((word, *rest[:-1], self.lemmas[end - 1])),
                    "".join((word, *rest)),
                ):
                    self._offer(self._by_stem.get(phrase), span, spelled, Action.DICT)
                    for frame in aliases.get(phrase, ()):
                        self._offer(self._by_label.get(frame), span, aliased, Action.VERB)

    def _match_numbers(self) -> None:
        numbers = [
            n for n in self.nodes if self.graph.nodes[n].constant and self.stems[n][-1:].isdigit()
        ]
        for start, end, _, kind, subgraph in self.readings:
            if kind in ("number", "decimal", "ordinal"):
                value = unquote(subgraph.nodes[-1].label)
                for node in numbers:
                    stated = unquote(self.graph.nodes[node].label)
                    if stated == value:
                        self._offer([node], (start, end), self.derived(Action.VALUE), Action.VALUE)
                    elif len(value) > 3 and stated[0] == value.lstrip("0.")[:1]:
                        gain = self.weights.miscounted + self.weights.longer_span * (end - start)
                        self._offer([node], (start, end), gain, Action.DICT)

    def _match_prefixes(self) -> None:
        starts = defaultdict(list)
        for token, word in enumerate(self.sentence.lower):
            starts[word[:_SHORTEST_PREFIX]].append(token)
        for stem, nodes in self._by_stem.items():
            head = stem.partition("-")[0]
            if head != stem and not stem.endswith(("-entity", "-quantity")) and head != "have":
                for token, lemma in enumerate(self.lemmas):  # a verb apart from its particle
                    if lemma == head and self.graph.nodes[nodes[0]].label[-2:] != "91":
                        self._offer(nodes, (token, token + 1), self.weights.related, Action.VERB)
            if len(stem) >= _SHORTEST_PREFIX and head == stem:
                for token in starts.get(stem[:_SHORTEST_PREFIX], ()):
                    word = self.sentence.lower[token]
                    shared = len(commonprefix([stem, word]))  # noqa: RUF071 - not a path
                    length = max(len(stem), (len(word) + len(stem)) / 2)
                    gain = self.weights.prefix + self.weights.prefix_share * shared / length
                    self._offer(nodes, (token, token + 1), gain, Action.DICT)

    def _match_associations(self) -> None:
        associations = self._statistics.associations
        for token, lemma in enumerate(self.lemmas):
            row = associations.get(lemma, {})
            concepts = row.keys() & self._by_label.keys()
            if self.sentence.pos[token] in _FUNCTION_WORDS:
                concepts -= GENERIC | PRONOUNS.keys()
            for concept in sorted(concepts):
                gain = self._associated(row[concept])
                self._offer(self._by_label[concept], (token, token + 1), gain, Action.DICT)

    def _associated(self, log_probability: float) -> float:
        return self.weights.association + self.weights.association_slope * log_probability


@lru_cache(maxsize=1 << 14)
def _stems(word: str, lemma: str, kind_of_word: str) -> tuple[dict[str, Action], frozenset[str]]:
    """Give the stems that a word can stand for, and the helper concepts that it may bring along."""
    stems: dict[str, Action] = {}
    parts: set[str] = set()
    for action, kind, subgraph in derivations(word, lemma, kind_of_word):
        for label, constant in subgraph.nodes:
            helper = constant or label in ("person", "thing", "possible-01", kind_of_word)
            if len(subgraph.nodes) > 1 and (helper or label.endswith("-91")):
                if kind != "product":  # any noun with a frame might be one
                    parts.add(label)
            else:
                exact = kind in ("word", "lemma", "frame")
                stems.setdefault(strip_sense(label), action if exact else Action.DICT)
    if word in PRONOUNS:
        stems[PRONOUNS[word]] = Action.IDENTITY  # so that no form outranks an earlier mention
    return {word: Action.IDENTITY} | stems, frozenset(parts)


def _name_strings(graph: Amr) -> set[int]:
    """Find each `name` that has strings, and those strings: they are matched as a whole."""
    found = set()
    for source, role, target in graph.edges:
        spells = role.startswith(":op") and graph.nodes[target].constant
        if spells and graph.nodes[source].label == "name":
            found |= {source, target}
    return found
