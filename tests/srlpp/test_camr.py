import pytest

from nerpp import Sentence
from nerpp.frontend.tokenizer import split_on_spaces
from nerpp.scoring.counts import Counts
from srlpp.camr.oracle import oracle_counts
from srlpp.camr.state import ROOT, Configuration, Kind, Transition


@pytest.fixture
def state():
    """The tree a <- b <- c -> d, stopped at the edge from b to a."""
    layers = [list("abcd")] * 3
    state = Configuration(
        Sentence(*split_on_spaces("a b c d"), *layers, [1, 2, -1, 2], ["dep"] * 4)
    )
    state.apply(Transition(Kind.NEXT_NODE, "a"))
    assert (state.node, state.child) == (1, 0)
    return state


@pytest.mark.parametrize(
    ("transition", "parents", "buffers"),
    [
        (Transition(Kind.NEXT_EDGE, ":x"), {0: 1, 1: 2}, (1, None)),
        (Transition(Kind.SWAP, ":x"), {0: 2, 1: 0}, (1, None)),
        (Transition(Kind.REATTACH, ":x", 2), {0: 2, 1: 2}, (1, None)),
        (Transition(Kind.REENTRANCE, ":x", 3), {0: 1, 1: 2}, (1, 0)),
        (Transition(Kind.REPLACE_HEAD), {0: 2}, (0, None)),
        (Transition(Kind.MERGE), {1: 2}, (1, None)),
    ],
    ids=lambda value: value.kind.name if isinstance(value, Transition) else "",
)
def test_edge_transitions(state, transition, parents, buffers):
    state.apply(transition)
    assert state.parent == parents | {2: ROOT, 3: 2}
    assert (state.node, state.child) == buffers
    assert [*state.role.values(), *state.reentrances.values()] == [":x"] * bool(transition.label)


def test_a_swapped_node_is_visited_again_and_a_deleted_one_is_gone(state):
    state.apply(Transition(Kind.SWAP, ":x"))
    state.apply(Transition(Kind.DELETE_NODE))
    assert (state.node, state.child, sorted(state.parent)) == (0, None, [0, 2, 3])


def test_the_oracle_rebuilds_span_graphs(farm):
    """Among them are names, dates and quantities of several words, which must be merged."""
    counts = sum((oracle_counts(example, limited=False) for example in farm.examples), Counts())
    assert counts.f1 == 1
