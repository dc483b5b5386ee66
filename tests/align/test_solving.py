import random
import shutil
from itertools import combinations

import pulp
import pytest

from align import paper
from align.ilp.evidence import Evidence
from align.ilp.options import build_program
from align.ilp.statistics import bundled_statistics
from align.solving import Option, Program, cbc, search, solve, whole


def random_program(seed):
    """Half have groups of nodes, as `ilp` does; half let some nodes share, as `paper` does."""
    rng = random.Random(seed)
    options = [Option((node,), (0.0,)) for node in range(5)]
    for _ in range(14):
        nodes = tuple(rng.sample(range(5), rng.randint(1, 1 + 2 * (seed % 2))))
        start = rng.randrange(4)
        options.append(
            Option(
                nodes,
                tuple(rng.uniform(-1, 5) for _ in nodes),
                start,
                start + rng.randint(1, 2),
            )
        )
    return Program(options, None if seed % 2 else lambda one, other: abs(one - other) == 1)


def every_solution(program, chosen=()):
    free = set(range(5)) - {node for option in chosen for node in option.nodes}
    if not free:
        yield chosen
    for option in program.options if free else ():
        if (
            min(free) in option.nodes
            and free >= set(option.nodes)
            and not any(program.clash(option, o) for o in chosen)
        ):
            yield from every_solution(program, (*chosen, option))


BROKEN_CBC = {
    "missing": None,
    "for another processor": b"\xcf\xfa\xed\xfe\x07\x00\x00\x01",
    "lacking a library": b"#!/bin/sh\nexit 127\n",
}


def break_cbc(fault, folder, monkeypatch):
    """Put a faulty file in the place of PuLP's CBC, and leave only `folder` on the path."""
    bundled = folder / "bundled"
    if BROKEN_CBC[fault]:
        bundled.write_bytes(BROKEN_CBC[fault])
        bundled.chmod(0o755)
    monkeypatch.setattr(pulp.PULP_CBC_CMD, "pulp_cbc_path", str(bundled))
    monkeypatch.setenv("PATH", str(folder))


def assert_feasible(program, solution):
    assert sorted(node for option in solution.chosen for node in option.nodes) == list(range(5))
    assert not any(program.clash(*pair) for pair in combinations(solution.chosen, 2))


@pytest.mark.parametrize("solver", ["auto", "cbc", "auto without search", "cbc missing"])
@pytest.mark.parametrize("seed", range(30))
def test_solvers_agree_with_enumeration(seed, solver, monkeypatch, tmp_path):
    if solver == "cbc missing":
        break_cbc("missing", tmp_path, monkeypatch)
    if solver == "auto without search":
        monkeypatch.setattr(search, "SEARCH_STEPS", 2)
    program = random_program(seed)
    solution = solve(program, solver.split()[0])
    assert_feasible(program, solution)
    assert solution.proven
    assert solution.objective == pytest.approx(
        max(sum(o.gain for o in s) for s in every_solution(program))
    )


def test_both_solvers_reach_the_same_objective_on_real_programs(farm):
    for example in farm.examples:
        evidence = Evidence(example.sentence, example.graph, bundled_statistics())
        for program in (
            build_program(evidence),
            paper.build_program(example.sentence, example.graph),
        ):
            assert solve(program).objective == pytest.approx(
                solve(program, "cbc").objective, abs=1e-5
            )


def test_a_solve_that_hits_its_limit_says_so(monkeypatch):
    monkeypatch.setattr(search, "SEARCH_STEPS", 0)
    monkeypatch.setattr(cbc, "SECONDS", 1e-9)
    program = random_program(1)
    solution = solve(program)
    assert_feasible(program, solution)
    assert not solution.proven


def test_cbc_works_in_a_path_with_a_space_and_leaves_no_file(tmp_path, monkeypatch):
    (folder := tmp_path / "my temp").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(folder))
    assert solve(random_program(0), "cbc").proven
    assert not list(folder.iterdir())


@pytest.mark.parametrize("fault", BROKEN_CBC)
def test_a_cbc_on_the_path_comes_next_and_then_scipy(fault, tmp_path, monkeypatch):
    working, program = pulp.PULP_CBC_CMD.pulp_cbc_path, random_program(3)
    best = pytest.approx(solve(program).objective)
    break_cbc(fault, tmp_path, monkeypatch)
    assert solve(program, "cbc").objective == best
    shutil.copy(working, tmp_path / "cbc")
    monkeypatch.setattr(whole, "solve_with_highs", lambda *_: pytest.fail("CBC was passed over"))
    assert solve(program, "cbc").objective == best


def test_scipy_reaches_the_optimum_of_real_programs(farm, tmp_path, monkeypatch):
    evidence = [Evidence(e.sentence, e.graph, bundled_statistics()) for e in farm.examples]
    programs = list(map(build_program, evidence))
    expected = [solve(program).objective for program in programs]
    break_cbc("missing", tmp_path, monkeypatch)
    found = [solve(program, "cbc") for program in programs]
    assert [solution.objective for solution in found] == pytest.approx(expected, abs=1e-5)
    assert all(solution.proven for solution in found)
