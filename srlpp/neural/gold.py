"""What the network should say about a sentence's units."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

import numpy as np

from nerpp.amr.fragment import Links
from nerpp.amr.graph import Amr
from nerpp.amr.sentence import Sentence
from nerpp.concepts.ranker import IGNORED
from srlpp.neural.antecedents import gold_antecedents
from srlpp.neural.units import SAME, Units
from srlpp.roles import unnumbered


def gold_tables(
    sentence: Sentence, units: Units, links: Links, roles: Mapping[str, int]
) -> tuple[np.ndarray, np.ndarray]:
    """Give each ordered pair's role (0 for none), and each unit's neighbours nearer to the top.

    An edge goes to the nearest mention of its node that is free. The top is its own neighbour.
    """
    count = len(units.nodes)
    edges = sorted({*units.flat.edges, *unnumbered(links.edges)})
    nodes = gold_antecedents(sentence, units, edges)
    of_node: dict[int, list[int]] = {}
    for unit, node in enumerate(nodes):
        of_node.setdefault(node, []).append(unit)
    owners = np.array([units.flat.owners[node] for node in units.nodes])
    owners[units.distinct :] = -1 - np.arange(count - units.distinct)
    labels = np.where(owners[:, None] == owners, IGNORED, 0)
    joined = np.zeros((count, count), dtype=bool)
    for mention, node in enumerate(nodes):
        if node != units.nodes[mention]:
            labels[mention, of_node[node][0]] = roles[SAME]
    for source, role, target in edges:
        if source in of_node and target in of_node:
            ends = ((i, j) for i in of_node[source] for j in of_node[target])
            i, j = min(ends, key=lambda pair: (joined[pair], units.distances[pair]))
            joined[i, j] = joined[j, i] = True
            if owners[i] != owners[j]:
                labels[i, j] = roles.get(role, IGNORED)
    depths = np.full(count, count)
    frontier = np.zeros(count, dtype=bool)
    top = of_node.get(links.top, [])[:1]
    frontier[top] = True
    for depth in range(count):
        if not frontier.any():
            break
        depths[frontier] = depth
        frontier = joined[frontier].any(axis=0) & (depths == count)
    parents = joined & (depths < depths[:, None])
    parents[top, top] = True
    return labels, parents


def wrong_nodes(units: Units, gold: Amr) -> np.ndarray:
    """Tell, for each predicted node, whether the gold graph has fewer with its label."""
    missing = Counter(units.flat.nodes) - Counter(gold.nodes)
    return np.array([label in missing for label in units.labels[: units.distinct]])
