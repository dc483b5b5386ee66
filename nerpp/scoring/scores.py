"""`nerpp.score`: Smatch in Python, on graphs in whatever form the caller has them."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import penman

from nerpp.amr.bank import parse_bank
from nerpp.amr.graph import Amr
from nerpp.amr.record import Record
from nerpp.errors import GraphError, NerppError
from nerpp.io.lines import lines_of
from nerpp.scoring.bootstrap import Comparison
from nerpp.scoring.corpus import METHODS, Scorer
from nerpp.scoring.counts import Counts
from nerpp.scoring.differences import earning
from nerpp.scoring.triples import Triples


class PairScore(NamedTuple):
    """One predicted graph against its gold one.

    Attributes:
        id: The gold graph's, else the predicted one's, else the position from 1.
        f1: The pair's Smatch.
        matched: The number of triples in both graphs.
        predicted: The number in the predicted graph.
        gold: The number in the gold graph.
        mapping: From predicted to gold variables; those that match no triple are left out.
        proven: False if the search for the best mapping stopped at its limit.
    """

    id: str
    f1: float
    matched: int
    predicted: int
    gold: int
    mapping: dict[str, str]
    proven: bool


@dataclass(frozen=True)
class Score(Counts):
    """A corpus's `precision`, `recall` and `f1`, from 0 to 1, and its counts of triples.

    Attributes:
        interval: A 95% bootstrap interval for `f1`.
        pairs: Each pair's counts and mapping; `pandas.DataFrame(score.pairs)` works.
        fine_grained: The further scores by name, if they were asked for.
        against: The paired test against other graphs, if any were given.
    """

    interval: tuple[float, float] = (0.0, 0.0)
    pairs: tuple[PairScore, ...] = ()
    fine_grained: dict[str, Counts] = field(default_factory=dict)
    against: Comparison | None = None

    def __repr__(self) -> str:
        figures = f"F1 {self.f1:.3f}, precision {self.precision:.3f}, recall {self.recall:.3f}"
        return f"<Score of {len(self.pairs)} graphs: {figures}>"


class _Entry(NamedTuple):
    """A graph, or the reason why there is none."""

    graph: Amr | None
    id: str = ""
    problem: str | None = None


def score(
    predicted: Any,
    gold: Any,
    *,
    against: Any = None,
    ignore_wiki: bool = False,
    fine_grained: bool = False,
    method: str = "exact",
) -> Score:
    """Score graphs against gold ones with Smatch, as `nerpp eval` does.

    A graph is a PENMAN string, a `penman.Graph` or `Tree`, an `Amr`, a `Result` or a record of
    `read_bank`. A prediction that is missing or unreadable scores as empty, with a warning.

    Args:
        predicted: One graph or many.
        gold: As many graphs; they are paired by position.
        against: A second parser's graphs, for a paired test against the first's.
        ignore_wiki: Leave `:wiki` out of all graphs.
        fine_grained: Also give the scores for concepts, names, negations and so on.
        method: `exact`, or `hill-climb` for the smatch package's figure, which has no mappings.

    Raises:
        NerppError: The numbers of graphs differ, or a gold graph is unreadable.

    >>> found = score(["(s / see-01 :ARG1 (c / cat))"], ["(x / see-01 :ARG0 (y / cat))"])
    >>> found.f1, found.pairs[0].mapping
    (0.75, {'s': 'x', 'c': 'y'})
    """
    if method not in METHODS:
        raise NerppError(f"There is no method named {method!r}. Choose from: {', '.join(METHODS)}.")
    targets = _gold_graphs(gold)
    scorer, pairs = Scorer(method, ignore_wiki, fine_grained), []
    entries = _predictions(predicted, "predicted", len(targets))
    for position, (entry, (target, gold_id)) in enumerate(zip(entries, targets, strict=True), 1):
        counts, mapping, proven = scorer.add(entry.graph, target)
        variables = _variables(mapping, entry.graph, target, ignore_wiki) if entry.graph else {}
        sizes = int(counts.matched), counts.predicted, counts.gold
        name = gold_id or entry.id or str(position)
        pairs.append(PairScore(name, counts.f1, *sizes, variables, proven))
    comparison = None
    if against is not None:
        other, entries = Scorer(method, ignore_wiki), _predictions(against, "against", len(targets))
        for entry, (target, _) in zip(entries, targets, strict=True):
            other.add(entry.graph, target)
        comparison = scorer.compared_with(other)
    totals = scorer.smatch.matched, scorer.smatch.predicted, scorer.smatch.gold
    return Score(*totals, scorer.interval(), tuple(pairs), scorer.details, comparison)


def _variables(
    mapping: dict[int, int], predicted: Amr, gold: Amr, ignore_wiki: bool
) -> dict[str, str]:
    kept = earning(mapping, Triples.of(predicted, ignore_wiki), Triples.of(gold, ignore_wiki))
    return {predicted.variables[own]: gold.variables[other] for own, other in kept.items()}


def _gold_graphs(graphs: Any) -> list[tuple[Amr, str]]:
    targets = []
    for index, entry in enumerate(_entries(graphs, "gold")):
        if entry.graph is None:
            raise GraphError(f"gold[{index}]: {entry.problem}. Mend it, or leave its pair out.")
        targets.append((entry.graph, entry.id))
    return targets


def _predictions(graphs: Any, name: str, expected: int) -> list[_Entry]:
    entries = list(_entries(graphs, name))
    if len(entries) != expected:
        raise NerppError(
            f"`{name}` has {len(entries)} graphs and `gold` has {expected}. "
            "Graphs are paired by position, so give one for each."
        )
    bad = [index for index, entry in enumerate(entries) if entry.graph is None]
    if bad:
        first = f"{name}[{bad[0]}]: {entries[bad[0]].problem}"
        warnings.warn(f"{len(bad)} of {expected} graphs score as empty. {first}.", stacklevel=3)
    return entries


def _entries(graphs: Any, name: str) -> Iterator[_Entry]:
    if isinstance(graphs, os.PathLike) or (isinstance(graphs, str) and "(" not in graphs):
        raise TypeError(f"`{name}` takes graphs. To score a file, give nerpp.read_bank(path).")
    if isinstance(graphs, Mapping | set | frozenset) or hasattr(graphs, "columns"):
        kind = type(graphs).__name__
        raise TypeError(f"`{name}` takes graphs in order, not a {kind}. Give a list or a column.")
    if isinstance(graphs, str):
        graphs = parse_bank(lines_of(graphs), name)
    for item in graphs if isinstance(graphs, Iterable) else [graphs]:
        if not isinstance(item, Record) or item.position:  # loose text in a bank is no entry
            yield _entry(item, name)


def _entry(item: Any, name: str) -> _Entry:
    if isinstance(item, Amr):
        return _Entry(item)
    if isinstance(item, Record):
        return _Entry(item.graph, item.metadata.get("id", ""), item.problem)
    if isinstance(getattr(item, "amr", None), Amr):  # a `Result`, which is on a higher floor
        return _Entry(item.amr, item.id)
    if isinstance(item, penman.Graph | penman.Tree):
        return _from_penman(item, name)
    if isinstance(item, str):
        records = [record for record in parse_bank(lines_of(item), name) if record.position]
        if len(records) == 1:
            return _entry(records[0], name)
        return _Entry(None, problem=f"the text holds {len(records)} graphs, not one")
    if item is None or str(item) in ("nan", "<NA>"):  # amrlib's failure, or an empty cell
        return _Entry(None, problem="there is no graph")
    raise TypeError(
        f"A graph in `{name}` is a PENMAN string, a penman.Graph, an Amr or a Result, "
        f"not {type(item).__name__}."
    )


def _from_penman(graph: penman.Graph | penman.Tree, name: str) -> _Entry:
    try:
        text = penman.format(graph) if isinstance(graph, penman.Tree) else penman.encode(graph)
    except penman.PenmanError as error:
        return _Entry(None, problem=str(error))
    return _entry(text, name)
