"""JAMR's edge and focus features (Flanigan et al. 2014, table 1)."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nerpp.amr.fragment import FlatFragments, Fragment, flatten
from nerpp.amr.sentence import Sentence
from nerpp.linear.perceptron import conjoined, hashed
from srlpp.nodes import open_nodes
from srlpp.paths import Paths

_FARTHEST = 20

_REAL_VALUED = 2  # the last features count log(1 + distance) times


class Features(NamedTuple):
    """Features of the open nodes of one sentence."""

    flat: FlatFragments
    nodes: list[int]
    edges: np.ndarray  # tail, head, feature
    distances: np.ndarray
    focus: np.ndarray  # node, feature

    @property
    def values(self) -> np.ndarray:
        """The value of each edge feature."""
        values = np.ones(self.edges.shape, np.float32)
        values[:, :, -_REAL_VALUED:] = np.log1p(self.distances)[:, :, None]
        return values


def features_of(sentence: Sentence, fragments: Sequence[Fragment]) -> Features:
    """Describe every ordered pair of open nodes, and each as the focus."""
    flat, paths = flatten(fragments), Paths(sentence)
    nodes = open_nodes(fragments, flat)
    owners = np.array([flat.owners[node] for node in nodes])
    heads = [sentence.head_of(f.start, f.end) for f in fragments]
    square, by_node = (len(fragments), len(fragments)), np.ix_(owners, owners)
    path = hashed(paths.between(a, b) for a in heads for b in heads).reshape(square)[by_node]
    tags = hashed(_tags(sentence, a, b) for a in fragments for b in fragments)
    tags = tags.reshape(square)[by_node]
    starts, ends = np.array([(f.start, f.end) for f in fragments])[owners].T
    distances = np.maximum(np.maximum(starts - ends[:, None], starts[:, None] - ends), 0)
    capped = np.minimum(distances, _FARTHEST)
    concept = hashed(flat.nodes[node].label for node in nodes)
    word = hashed(sentence.lower[heads[owner]] for owner in owners)
    inner = np.array([node not in flat.roots for node in nodes], dtype=np.int64)
    parts: list[tuple[np.ndarray | int, ...]] = [
        (0,), (inner[:, None],), (inner,),
        (capped,), (capped, path), (path,),
        (path, concept[:, None]), (path, concept), (path, word[:, None]), (path, word),
        (tags,), (tags, path),
        (concept[:, None], concept), (concept[:, None],), (concept,),
    ]  # fmt: skip
    parts += [(0,), (path,)]
    edges = np.empty((len(nodes), len(nodes), len(parts)), np.uint32)
    for i, atoms in enumerate(parts):
        edges[:, :, i] = conjoined(i + 1, *atoms)
    root = sentence.heads.index(-1)
    descent = hashed("focus " + paths.between(root, heads[owner]) for owner in owners)
    return Features(
        flat, nodes, edges, distances.astype(np.int16), np.stack([concept, descent], axis=1)
    )


def _tags(sentence: Sentence, tail: Fragment, head: Fragment) -> str:
    first, second = sorted((tail[:2], head[:2]))
    between = sentence.pos[first[1] : second[0]]
    ends = sentence.tags[tail.start], sentence.tags[head.start], str(tail.start < head.start)
    return " ".join([*ends, *(between if len(between) < 5 else ["far"])])
