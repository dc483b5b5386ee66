"""Give a name its type: from its context, the table of known names, and the gold banks."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import log1p

import numpy as np

from nerpp.actions.known_names import origin_of
from nerpp.actions.names import named
from nerpp.amr.fragment import Subgraph
from nerpp.lexicon.names import known_names, name_key
from nerpp.linear.maxent import softmax

# All three were set on the dev splits.
_TYPELESS = 0.7  # what a name needs to go without a type, which another word then gives
_LISTED = 3.0  # log odds for a type that the table gives
_ODDS_PER_SIGHTING = 10  # of a type that this name had in a gold bank


class Typer:
    """`types` names the ranker's rows, of which the first is "no type"."""

    def __init__(self, types: Sequence[str], seen: Mapping[str, Mapping[str, int]]) -> None:
        self._types, self._seen = types, seen
        self._rows = {entity_type: row for row, entity_type in enumerate(types)}

    def typed(self, parts: Sequence[str], scores: np.ndarray) -> tuple[Subgraph, float]:
        """Give the name's subgraph, and the probability of its type."""
        key = name_key("".join(parts))
        listed = known_names().types.get(key, ())
        bonuses = dict.fromkeys(listed, _LISTED)
        for entity_type, count in self._seen.get(key, {}).items():
            bonuses[entity_type] = bonuses.get(entity_type, 0) + log1p(_ODDS_PER_SIGHTING * count)
        if rows := {self._rows[name]: x for name, x in bonuses.items() if name in self._rows}:
            rows[0] = max(rows.values())  # only the context can tell whether a noun gives the type
            scores = scores.copy()
            for row, bonus in rows.items():
                scores[row] += bonus
        probabilities = softmax(scores)
        # "No type" is one class against many, and should not win just because those are split.
        is_typeless = probabilities[0] > _TYPELESS or len(scores) == 1
        best = 0 if is_typeless else 1 + int(probabilities[1:].argmax())
        entity_type, origin = self._types[best], origin_of(key)
        if origin[:1] == [entity_type] and entity_type not in listed:  # "Bulgarian" is no country
            parts = origin[1].split()
        return named(parts, entity_type), float(probabilities[best])
