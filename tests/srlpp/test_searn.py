import numpy as np

from nerpp import Edge
from nerpp.linear.perceptron import hashed
from nerpp.linear.searn import Searcher
from srlpp.searn.repair import connected, without_cycles


def test_the_weakest_edge_of_a_cycle_goes():
    edges = [
        Edge(0, ":a", 1),
        Edge(1, ":b", 2),
        Edge(2, ":c", 0),
        Edge(1, ":d", 0),
        Edge(0, ":e", 2),
    ]
    assert without_cycles(edges) == [edges[0], edges[1], edges[4]]


def test_each_loose_component_hangs_from_the_root_by_its_own_root():
    assert connected([Edge(2, ":a", 1)], 4, 0, lambda node: ":b")[1:] == [
        Edge(0, ":b", 2),
        Edge(0, ":b", 3),
    ]


def test_roll_in_passes_from_the_oracle_to_the_learned_policy():
    def first_choice(done_passes):
        features = np.array([hashed(["wrong"]), hashed(["right"])])
        return Searcher(1, seed=0).choose(features, [1.0, 0.0], done_passes)

    assert (first_choice(0), first_choice(50)) == (1, 0)
