import json
import random
from itertools import permutations

import penman
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nerpp import Amr
from nerpp.amr.bank import parse_record
from nerpp.scoring import matching
from nerpp.scoring.corpus import Scorer, hill_climb
from nerpp.scoring.counts import Counts
from nerpp.scoring.differences import differences
from nerpp.scoring.matching import best_match
from nerpp.scoring.triples import Triples
from tests.helpers import DATA, FARM, random_graph, run

CASES = list(map(json.loads, (DATA / "cases" / "smatch.jsonl").read_text("utf-8").splitlines()))


def triples(text):
    return Triples.of(parse_record(text).graph)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_cases_give_their_exact_counts(case):
    counts = best_match(triples(case["a"]), triples(case["b"])).counts
    assert counts == Counts(case["matched"], case["a_triples"], case["b_triples"])


@pytest.mark.parametrize("rounds", [0, 25], ids=["integer program", "assignments first"])
@pytest.mark.parametrize("seed", range(40))
def test_exact_smatch_agrees_with_enumeration(seed, rounds, monkeypatch):
    monkeypatch.setattr(matching, "_ASSIGNMENT_ROUNDS", rounds)
    rng = random.Random(seed)
    small, large = (
        random_graph(rng, rng.randint(1, 5)),
        random_graph(rng, rng.randint(5, 6)),
    )
    one, other = Triples.of(small), Triples.of(large)
    ours, theirs = (
        [i for i, node in enumerate(g.nodes) if not node.constant] for g in (small, large)
    )
    renamed = (
        one.renamed(dict(zip(ours, p, strict=True))) for p in permutations(theirs, len(ours))
    )
    best = max(
        len(r.properties & other.properties) + len(r.relations & other.relations) for r in renamed
    )
    for match in (best_match(one, other), best_match(other, one)):
        assert (match.counts.matched, match.proven) == (best, True)


@given(st.integers(0, 10**6), st.integers(1, 14))
def test_a_graph_scores_one_under_any_renaming_and_order(seed, size):
    rng = random.Random(seed)
    graph = random_graph(rng, size)
    tree = penman.parse(str(graph))
    penman.layout.rearrange(tree, key=lambda role: rng.random())
    tree.reset_variables("v{i}")
    assert best_match(Triples.of(Amr.from_tree(tree)), Triples.of(graph)).counts.f1 == 1


def test_mod_is_the_inverse_of_domain():
    assert best_match(
        triples("(a / x :mod (b / y))"), triples("(b / y :domain (a / x))")
    ).counts == Counts(3, 4, 4)


def test_hill_climbing_leaks_nothing():
    one, other = Amr.parse("(a / x)"), Amr.parse("(a / y)")
    state = random.getstate()
    assert [hill_climb(one, one).matched, hill_climb(one, other).matched] == [2, 1]
    assert random.getstate() == state


def test_fine_grained_scores():
    scorer = Scorer(fine_grained=True)
    scorer.add(
        Amr.parse("(w / want-02 :ARG1 (b / boy) :ARG2 (g / go-02 :ARG0 b))"),
        Amr.parse("(w / want-01 :ARG0 (b / boy) :ARG2 (g / go-02 :ARG0 b :polarity -))"),
    )
    assert scorer.smatch == Counts(5, 7, 8)
    assert scorer.details == {
        "unlabeled": Counts(6, 7, 8),
        "no_wsd": Counts(6, 7, 8),
        "reentrancies": Counts(3, 5, 5),
        "srl": Counts(4, 6, 6),
        "concepts": Counts(2, 3, 3),
        "named_entities": Counts(0, 0, 0),
        "names": Counts(0, 0, 0),
        "typed_names": Counts(0, 0, 0),
        "negations": Counts(0, 0, 1),
    }


@pytest.mark.parametrize(
    ("predicted", "types", "names", "both"),
    [
        ('city :name (n / name :op1 "Old" :op2 "Porto")', 1, 0, 0),
        ('city :name (n / name :op1 "York" :op2 "New")', 1, 0, 0),
        ('state :name (n / name :op1 "New" :op2 "York")', 0, 1, 0),
        ('city :name (n / name :op2 "York" :op1 "new")', 1, 1, 1),
        ('city :name (n / name :op1 "New York")', 1, 1, 1),
        ('city :name "New York"', 1, 1, 1),
    ],
)
def test_names_are_checked_beside_their_types(predicted, types, names, both):
    scorer = Scorer(fine_grained=True)
    gold = Amr.parse('(c / city :name (n / name :op1 "New" :op2 "York"))')
    scorer.add(Amr.parse(f"(c / {predicted})"), gold)
    found = [scorer.details[name].f1 for name in ("named_entities", "names", "typed_names")]
    assert found == [types, names, both]


@given(st.integers(0, 10**6), st.integers(1, 8))
def test_the_differences_are_the_triples_that_smatch_leaves(seed, size):
    rng = random.Random(seed)
    graphs = random_graph(rng, size), random_graph(rng, size)
    found = differences(*graphs)
    totals = found.counts.predicted, found.counts.gold
    for graph, side, total in zip(graphs, (found.extra, found.missing), totals, strict=True):
        concepts = [node for node in side.nodes if not graph.nodes[node].constant]
        assert len(concepts) + len(side.edges) + side.top == total - found.counts.matched


def test_eval_reports_what_it_cannot_read(tmp_path):
    text = (
        FARM.read_text("utf-8")
        .replace("(d / duck)))", "(d / duck))", 1)
        .replace("farm.2\n", "other\n")
    )
    (tmp_path / "predicted").write_text(text.replace(" :wiki -", ""), "utf-8")
    done = run("eval", tmp_path / "predicted", FARM, "--json", "--ignore-wiki", code=1)
    smatch = json.loads(done.stdout)["smatch"]
    assert (smatch["precision"], smatch["gold"] - smatch["matched"]) == (1, 8)
    assert smatch["interval"][0] < smatch["f1"] < smatch["interval"][1]
    assert "(farm.7)" in done.stderr
    assert "ids of 1 pairs disagree" in done.stderr


def test_files_of_unequal_length_are_an_error():
    done = run("eval", "-", FARM, stdin="(a / ant)", code=2)
    assert "unequal length" in done.stderr
    assert not done.stdout
