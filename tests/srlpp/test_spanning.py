import random
from functools import reduce
from itertools import combinations
from operator import getitem

import networkx
import numpy as np
import pytest

from nerpp import Edge, Fragment, Subgraph, flatten
from srlpp import spanning
from srlpp.roles import numbered, unnumbered

ROLES = [":ARG0", ":ARG1", ":mod"]
PIECES = [
    Subgraph.concept("a"),
    Subgraph.concept("b"),
    Subgraph.constant("-"),
    Subgraph.parse("(p / person :ARG0-of (t / teach-01))"),
]


def is_legal(edges, flat):
    every = [*edges, *flat.edges]
    graph = networkx.Graph((source, target) for source, _, target in every)
    graph.add_nodes_from(range(len(flat.nodes)))
    core = [(source, role) for source, role, _ in every if role != ":mod"]
    constants = [i for i, node in enumerate(flat.nodes) if node.constant]
    return (
        networkx.is_connected(graph)
        and len(graph.edges) == len(every)
        and len(core) == len(set(core))
        and all(
            graph.degree[i] == 1 and i not in [edge.source for edge in every] for i in constants
        )
    )


def random_problem(seed):
    rng = random.Random(seed)
    pieces = rng.choice(
        [
            PIECES[:2] * 2,
            [*PIECES[:3], PIECES[0]],
            [PIECES[3], *PIECES[:2]],
            [PIECES[3], *PIECES[1:3]],
        ]
    )
    flat = flatten([Fragment(i, i + 1, piece) for i, piece in enumerate(pieces)])
    scores = np.random.default_rng(seed).normal(size=(4, 4, 3)) + np.array(
        [rng.uniform(-2, 2), -1, -2]
    )
    return flat, scores


@pytest.mark.parametrize("seed", range(24))
def test_the_decoder_agrees_with_enumeration(seed):
    flat, scores = random_problem(seed)

    def total(edges):
        return sum(scores[source, target, ROLES.index(role)] for source, role, target in edges)

    per_pair = [
        [None, *(Edge(a, role, b) for a, b in (pair, pair[::-1]) for role in ROLES)]
        for pair in combinations(range(4), 2)
        if flat.owners[pair[0]] != flat.owners[pair[1]]
    ]
    gains = [[total([edge] if edge else []) for edge in options] for options in per_pair]
    totals = reduce(np.add.outer, gains)
    best_first = zip(*np.unravel_index(np.argsort(-totals, axis=None), totals.shape), strict=True)
    graphs = (list(filter(None, map(getitem, per_pair, choice))) for choice in best_first)
    found, optimal = spanning.connect(scores, ROLES, range(4), flat)
    assert (is_legal(found, flat), optimal) == (True, True)
    assert total(found) == pytest.approx(
        total(next(edges for edges in graphs if is_legal(edges, flat)))
    )


def test_a_search_that_is_cut_short_is_legal_and_says_so():
    flat = flatten([Fragment(i, i + 1, PIECES[0]) for i in range(4)])
    scores = np.zeros((4, 4, 3))
    scores[0, :, 0] = 5
    found, optimal = spanning.connect(scores, ROLES, range(4), flat, branches=0)
    assert (is_legal(found, flat), optimal) == (True, False)


def test_list_roles_are_numbered_in_the_order_of_the_text():
    flat = flatten([Fragment(i, i + 1, PIECES[0]) for i in range(4)])
    edges = (Edge(2, ":op1", 0), Edge(2, ":op2", 1), Edge(2, ":op3", 3))
    assert numbered(unnumbered(edges)[::-1], flat) == edges
    assert numbered(unnumbered([Edge(0, ":op2", 1)]), flat) == (Edge(0, ":op2", 1),)
