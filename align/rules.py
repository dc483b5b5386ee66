"""JAMR's rule aligner (Flanigan et al. 2014, table 2), with the additions of its later source."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from os.path import commonprefix
from typing import Self

from nerpp.amr.alignment import AlignedSpan, Alignment
from nerpp.amr.graph import Amr
from nerpp.amr.roles import is_inverse
from nerpp.amr.sentence import Sentence
from nerpp.amr.symbols import strip_sense, unquote
from nerpp.lexicon.morphology import PRONOUNS
from nerpp.values.dates import MONTHS
from nerpp.values.numbers import read_number

_NEGATIONS = frozenset({"no", "not", "non", "nt", "n't"})
_UNITED_STATES = (["us"], ["u.s."], ["u.s"], ["u.", "s."])
_WORDS_FOR = {
    "amr-unknown": "what who how why where which when",
    "and": ";",
    "cause": "because so since",
    "contrast": "but however",
    "dollar": "$",
    "ever": "never",
    "obligate": "must",
    "percentage-entity": "%",
    "person": "people",
    "possible": "can could may able perhaps",
    "recommend": "should",
    "resemble": "like",
}
_FIXED_PAIRS = {word: concept for concept, words in _WORDS_FOR.items() for word in words.split()}
_SHORTEST_PREFIX = 4


class RuleAligner:
    """Greedy: one pass over the graph for each rule, and an aligned node is never moved."""

    def __init__(self, *, solver: str = "auto") -> None:
        pass

    def adapt(self, pairs: Iterable[tuple[Sentence, Amr]]) -> Self:
        """Rules learn nothing."""
        return self

    def align(self, sentence: Sentence, graph: Amr) -> Alignment:
        """Align one graph. What no rule reaches stays unaligned."""
        return _Passes(sentence, graph).run()


def _prefix_length(one: str, other: str) -> int:
    return len(commonprefix([one, other]))  # noqa: RUF071 - characters, not path parts


def _date_number(word: str) -> str:
    if month := MONTHS.get(word.rstrip(".")):
        return str(month)
    number = read_number(word)
    return number.label if number else ""


class _Passes:
    def __init__(self, sentence: Sentence, graph: Amr) -> None:
        self._sentence, self._graph, self._words = sentence, graph, sentence.lower
        self._labels = [unquote(node.label).lower() for node in graph.nodes]
        self._spans: dict[int, tuple[int, int]] = {}
        self._taken: set[int] = set()

    def run(self) -> Alignment:
        rules: Sequence[Callable[[int], None]] = (
            self._name, self._fuzzy_name, self._acronym, self._date, self._word, self._fuzzy_word,
            self._united_states, self._entity_type, self._quantity, self._person_or_thing,
            self._person, self._government, self._role_frame, self._negation, self._negating_affix,
            self._degree,
        )  # fmt: skip
        for rule in rules:
            for node in range(len(self._labels)):
                if node not in self._spans and node not in self._graph.wiki_nodes:
                    rule(node)
        groups: dict[tuple[int, int], list[int]] = {}
        for node, span in sorted(self._spans.items()):
            groups.setdefault(span, []).append(node)
        return Alignment(
            tuple(AlignedSpan(*span, tuple(nodes)) for span, nodes in sorted(groups.items()))
        )

    def _children(self, node: int, wanted: Callable[[str], bool]) -> list[int]:
        return [b.child for b in self._graph.children[node] if b.defines and wanted(b.role)]

    def _open(
        self, nodes: Sequence[int], lengths: Iterable[int], fits: Callable[[int, int], bool]
    ) -> None:
        """Put nodes on the first free run of tokens that fits."""
        for length in lengths if nodes else ():
            for start in range(len(self._words) - length + 1):
                tokens = range(start, start + length)
                if self._taken.isdisjoint(tokens) and fits(start, start + length):
                    self._taken.update(tokens)
                    self._spans |= dict.fromkeys(nodes, (start, start + length))
                    return

    def _join(self, node: int, neighbours: Iterable[int]) -> None:
        if span := next((self._spans[other] for other in neighbours if other in self._spans), None):
            self._spans[node] = span

    def _strings(self, node: int) -> tuple[list[int], list[str]]:
        """Give a name with its strings, and their text; nothing for any other node."""
        strings = self._children(node, lambda role: role.startswith(":op"))
        if self._labels[node] != "name" or not strings or any(s in self._spans for s in strings):
            return [], []
        return [node, *strings], [self._labels[string] for string in strings]

    def _name(self, node: int) -> None:  # rule 1; the tokeniser may have split at hyphens
        nodes, parts = self._strings(node)
        whole = "".join(parts).replace(" ", "")
        lengths = range(len(parts), len(parts) + 5)
        self._open(nodes, lengths, lambda start, end: "".join(self._words[start:end]) == whole)

    def _fuzzy_name(self, node: int) -> None:  # rule 2
        nodes, parts = self._strings(node)

        def fits(start: int, end: int) -> bool:
            pairs = zip(parts, self._words[start:end], strict=True)
            return all(a == b or _prefix_length(a, b) >= _SHORTEST_PREFIX for a, b in pairs)

        self._open(nodes, [len(parts)], fits)

    def _acronym(self, node: int) -> None:
        nodes, parts = self._strings(node)
        if len(parts) > 1:
            initials = "".join(part[:1] for part in parts)
            self._open(
                nodes,
                [1],
                lambda i, _: self._sentence.words[i].replace(".", "") == initials.upper(),
            )

    def _date(self, node: int) -> None:  # rule 3
        fields = self._children(node, (":year", ":month", ":day").__contains__)
        if self._labels[node] == "date-entity" and fields:
            wanted = sorted(self._labels[field] for field in fields)
            lengths = range(1, 2 * len(fields))
            self._open(
                [node, *fields], lengths, lambda start, end: self._numbers(start, end) == wanted
            )

    def _numbers(self, start: int, end: int) -> list[str]:
        """Read words as the numbers of a date; commas and "of" may stand between them."""
        words = self._words[start:end]
        words[1:-1] = [word for word in words[1:-1] if word not in (",", "of", "-")]
        parts = (part for word in words for part in word.replace("/", "-").split("-"))
        return sorted(map(_date_number, parts))

    def _negation(self, node: int) -> None:  # rule 4, run where the later source runs it
        if self._labels[node] == "-":
            self._open([node], [1], lambda i, _: self._words[i] in _NEGATIONS)

    def _word(self, node: int) -> None:  # rule 5
        stem = strip_sense(self._labels[node])

        def fits(token: int, _: int) -> bool:
            word, lemma = self._words[token], self._sentence.lemmas[token].lower()
            number = read_number(word) if stem[-1:].isdigit() else None
            forms = word, lemma, _FIXED_PAIRS.get(word), PRONOUNS.get(word), number and number.label
            return stem in forms

        if stem != "-" and not self._strings(node)[0]:
            self._open([node], [1], fits)

    def _fuzzy_word(self, node: int) -> None:  # rule 6
        stem = strip_sense(self._labels[node])
        lengths = [
            0 if i in self._taken else _prefix_length(stem, w) for i, w in enumerate(self._words)
        ]
        if (longest := max(lengths, default=0)) >= _SHORTEST_PREFIX and not self._strings(node)[0]:
            self._open([node], [1], lambda i, _: lengths[i] == longest)

    def _united_states(self, node: int) -> None:  # rule 7
        nodes, parts = self._strings(node)
        if parts == ["united", "states"]:
            self._open(nodes, [1, 2], lambda start, end: self._words[start:end] in _UNITED_STATES)

    def _entity_type(self, node: int) -> None:  # rule 8
        self._join(node, self._children(node, ":name".__eq__))

    def _quantity(self, node: int) -> None:  # rule 9
        if self._labels[node].endswith("-quantity"):
            self._join(node, self._children(node, ":unit".__eq__))

    def _person_or_thing(self, node: int) -> None:  # rule 10
        if self._labels[node] in ("person", "thing"):
            self._join(node, self._children(node, is_inverse))

    def _person(self, node: int) -> None:  # rule 11
        if self._labels[node] == "person" and len(only := self._children(node, bool)) == 1:
            self._join(node, only)

    def _government(self, node: int) -> None:  # rule 12
        parent = self._graph.parents[node]
        is_government = self._labels[parent] == "government-organization"
        if is_government and node in self._children(parent, is_inverse):
            self._join(node, [parent])

    def _role_frame(self, node: int) -> None:
        if self._labels[node] in ("have-org-role-91", "have-rel-role-91"):
            self._join(node, self._children(node, ":ARG2".__eq__))

    def _negating_affix(self, node: int) -> None:  # rule 13
        word = self._parent_word(node, ":polarity")
        if self._labels[node] == "-" and (
            word.startswith(("un", "in", "il")) or word.endswith("less")
        ):
            self._join(node, [self._graph.parents[node]])

    def _degree(self, node: int) -> None:  # rule 14
        if self._parent_word(node, ":degree").endswith("est"):
            self._join(node, [self._graph.parents[node]])

    def _parent_word(self, node: int, role: str) -> str:
        parent = self._graph.parents[node]
        under = parent in self._spans and node in self._children(parent, role.__eq__)
        return self._words[self._spans[parent][0]] if under else ""
