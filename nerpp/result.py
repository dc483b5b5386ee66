"""What the parser and the aligners give: a sentence, its graph, and the words of each node."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from nerpp.amr.alignment import AlignedSpan, Alignment, Layers
from nerpp.amr.assembly import assemble
from nerpp.amr.fragment import Fragment, Links
from nerpp.amr.graph import EMPTY, Amr, Edge
from nerpp.amr.record import Record
from nerpp.amr.sentence import Sentence, Tokens
from nerpp.layers import layers_of
from nerpp.omissions import Omission, find_omissions
from nerpp.predicates.rows import Role, roles_of

if TYPE_CHECKING:
    import networkx
    import penman
    from spacy.tokens import Doc


class Relation(NamedTuple):
    """An edge between two fragments, in its plain direction; the ends index `Result.amr.nodes`.

    `probability` is None where the relation stage gives none.
    """

    source: int
    role: str
    target: int
    probability: float | None = None


@dataclass(frozen=True, eq=False)
class Result:
    """`fragments[i]` covers the tokens of `alignment.spans[i]`, which indexes `amr.nodes`.

    `str()` gives the graph in PENMAN notation.
    """

    tokens: Tokens
    amr: Amr
    alignment: Alignment
    fragments: tuple[Fragment, ...] = ()
    id: str = ""
    error: str | None = None  # why the input was refused; the graph is then `(a / amr-empty)`
    optimal: bool = True  # false if a search stopped at its limit
    start: int = 0  # where the text begins in its document, in characters
    sentence: Sentence | None = None  # the front end's analysis
    record: Record | None = None  # the bank entry that holds the graph, if it was not parsed
    omitted: tuple[Omission, ...] = ()  # numbers, names and negations that the graph lacks
    relations: tuple[Relation, ...] = ()  # the parser's edges between fragments
    confidence: float | None = None  # the expected Smatch from 0 to 1, if the model can tell

    @classmethod
    def assembled(
        cls,
        sentence: Sentence,
        fragments: Sequence[Fragment],
        links: Links,
        probabilities: Mapping[Edge, float] | None = None,
        confidence: float | None = None,
    ) -> Result:
        """Join the output of the two stages. `probabilities` are those of the edges of `links`."""
        amr, placed = assemble(fragments, links)
        pairs = list(zip(fragments, placed, strict=True))
        spans = [AlignedSpan(fragment.start, fragment.end, nodes) for fragment, nodes in pairs]
        implicit = [nodes[i] for fragment, nodes in pairs for i in fragment.implicit]
        owners = {node: i for i, nodes in enumerate(placed) for node in nodes}
        places, unrated = list(owners), None if probabilities is None else 0.0
        given = (probabilities or {}).items()
        rated = {(places[source], role, places[target]): p for (source, role, target), p in given}
        relations = [
            Relation(*edge, rated.get(edge, unrated))
            for edge in amr.edges
            if owners.get(edge.source) != owners.get(edge.target)
        ]
        return cls(
            sentence.tokens,
            amr,
            Alignment(tuple(spans), implicit=frozenset(implicit)),
            tuple(fragments),
            optimal=links.optimal,
            sentence=sentence,
            omitted=find_omissions(sentence, fragments),
            relations=tuple(relations),
            confidence=confidence,
        )

    @classmethod
    def refused(cls, text: str, error: str) -> Result:
        """Stand in for an input that could not be parsed. Only the start of a long text is kept."""
        shown = text if len(text) <= 200 else text[:200] + "..."
        return cls(Tokens(shown, [], []), EMPTY, Alignment(()), error=error)

    @property
    def text(self) -> str:
        """The sentence as it was given."""
        return self.tokens.text

    @cached_property
    def layers(self) -> Layers:
        """The words of the edges: `layers.relations` and `layers.reentrancies`, as in LEAMR."""
        return layers_of(self.sentence, self.amr, self.alignment)

    @cached_property
    def graph(self) -> penman.Graph:
        """The graph as penman's own type."""
        return self.amr.to_penman()

    @cached_property
    def doc(self) -> Doc:
        """The sentence as a spaCy `Doc`, with the front end's annotation and `tensor`."""
        from nerpp.frontend.docs import blank_doc, to_doc

        return to_doc(self.sentence) if self.sentence else blank_doc(self.tokens)

    def format(self, name: str) -> str:
        """Write the result in any format of `parse --format`, such as `penman` or `json`."""
        from nerpp.formats import find_format

        chosen = find_format(name)
        return chosen.opening + chosen.write(self) + chosen.closing

    def roles(self) -> list[Role]:
        """Say who did what: a named tuple for each relation of a predicate.

        >>> import nerpp
        >>> for row in nerpp.load()("Mia bought three hens.").roles():
        ...     print(row.predicate, row.role_meaning, row.argument_words, sep=": ")
        buy-01: buyer: Mia
        buy-01: thing bought: three hens
        """
        return roles_of(self)

    def to_networkx(self) -> networkx.MultiDiGraph:
        """Give a graph of node indices, each with its label, words, action and probability."""
        from nerpp.formats.graphs import to_networkx

        return to_networkx(self)

    def __str__(self) -> str:
        return self.amr.write()

    def __repr__(self) -> str:
        return f"<Result {self.amr.write(one_line=True)}>"

    def _repr_svg_(self) -> str:
        from nerpp.view.picture import draw

        return draw(self)
