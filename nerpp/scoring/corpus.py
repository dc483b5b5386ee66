"""Scores of a whole corpus, gathered one pair of graphs at a time."""

from __future__ import annotations

import random
from array import array
from dataclasses import replace
from typing import Any

import numpy as np

from nerpp.amr.graph import Amr
from nerpp.errors import GraphError
from nerpp.scoring import bootstrap
from nerpp.scoring.counts import Counts
from nerpp.scoring.fine_grained import BAG_VIEWS, MATCHED_VIEWS
from nerpp.scoring.matching import Match, best_match
from nerpp.scoring.triples import Triples

METHODS = ("exact", "hill-climb")


class Scorer:
    """Sums Smatch, and the fine-grained scores if asked, over pairs of graphs."""

    def __init__(
        self, method: str = "exact", ignore_wiki: bool = False, fine_grained: bool = False
    ) -> None:
        self._method, self._ignore_wiki = method, ignore_wiki
        self._sentences = array("i")  # matched and total triples, for the bootstrap
        self.smatch = Counts()
        self.details = dict.fromkeys([*MATCHED_VIEWS, *BAG_VIEWS] if fine_grained else [], Counts())
        self.unproven = 0
        self._predicted_wiki = self._gold_wiki = False

    def add(self, predicted: Amr | None, gold: Amr) -> Match:
        """Count one pair; None is an empty prediction. `proven` covers the fine-grained too."""
        ours = Triples.of(predicted, self._ignore_wiki) if predicted else Triples()
        theirs = Triples.of(gold, self._ignore_wiki)
        if self._method == "hill-climb" and predicted:
            counts, mapping, proven = Match(hill_climb(predicted, gold, self._ignore_wiki), {})
        else:
            counts, mapping, proven = best_match(ours, theirs)
        self.smatch += counts
        self._predicted_wiki |= bool(predicted and predicted.wiki_nodes)
        self._gold_wiki |= bool(gold.wiki_nodes)
        self._sentences.extend((int(counts.matched), counts.predicted + counts.gold))
        for name in self.details:
            if name in BAG_VIEWS:
                bag = BAG_VIEWS[name]
                self.details[name] += Counts.of_bags(bag(predicted) if predicted else (), bag(gold))
            else:
                view = MATCHED_VIEWS[name]
                match = best_match(view(predicted, ours) if predicted else ours, view(gold, theirs))
                self.details[name] += match.counts
                proven &= match.proven
        self.unproven += not proven
        return Match(counts, mapping, proven)

    @property
    def lacks_wiki(self) -> bool:
        """Whether `:wiki` counts against a parser that never writes it."""
        return self._gold_wiki and not self._predicted_wiki and not self._ignore_wiki

    @property
    def sentences(self) -> np.ndarray:
        """(pair, 2) counts: the matched triples, and the predicted and gold ones together."""
        return np.array(self._sentences).reshape(-1, 2)

    def interval(self) -> tuple[float, float]:
        """Give a 95% bootstrap interval for the Smatch F1, from a fixed seed."""
        return bootstrap.interval(self.sentences)

    def compared_with(self, other: Scorer) -> bootstrap.Comparison:
        """Test this parser against another, which was scored on the same gold graphs."""
        return bootstrap.paired_test(self.sentences, other.sentences)

    def as_json(self) -> dict[str, Any]:
        """Give every figure."""
        return {
            "method": self._method,
            "ignore_wiki": self._ignore_wiki,
            "sentences": len(self._sentences) // 2,
            "unproven": self.unproven,
            "smatch": self.smatch.as_json() | {"interval": self.interval()},
            "fine_grained": {name: counts.as_json() for name, counts in self.details.items()},
        }


def hill_climb(predicted: Amr, gold: Amr, ignore_wiki: bool = False) -> Counts:
    """Give the smatch package's counts, and undo what it does to the global random state."""
    import smatch

    def text(graph: Amr) -> str:
        dropped = graph.wiki_nodes if ignore_wiki else frozenset()
        branches = tuple(branch for branch in graph.branches if branch.child not in dropped)
        return replace(graph, branches=branches).write(one_line=True)

    state = random.getstate()
    try:
        return Counts(*smatch.get_amr_match(text(predicted), text(gold)))
    except (AttributeError, IndexError, KeyError, TypeError):
        raise GraphError("the smatch package cannot read this pair; use --method exact") from None
    finally:
        smatch.match_triple_dict.clear()  # it would carry scores over to the next pair
        random.setstate(state)
