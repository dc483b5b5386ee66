"""`nerpp.score`, the paired test, and the options of `eval` that compare."""

import csv
import json
from pathlib import Path

import numpy as np
import penman
import pytest

import nerpp
from nerpp.scoring.bootstrap import paired_test
from tests.helpers import FARM, needs_extra, run

SEES = "(s / see-01 :ARG0 (c / cat) :ARG1 (d / dog))"
SEEN = "(x / see-01 :ARG1 (y / cat) :ARG0 (z / hen))"


@pytest.fixture(scope="module")
def worse(tmp_path_factory):
    path = tmp_path_factory.mktemp("banks") / "worse.amr"
    path.write_text(FARM.read_text("utf-8").replace(":ARG0", ":ARG5"), "utf-8")
    return path


def simulated(rng, bank, skill):
    """Give a parser's counts on sentences whose lengths and hardness all parsers share."""
    sizes, hardness = bank
    rates = np.clip(skill + hardness + rng.normal(0, 0.08, len(sizes)), 0, 1)
    return np.column_stack([rng.binomial(sizes, rates), 2 * sizes])


def rejections(sentences, gap, trials):
    rng, rejected = np.random.default_rng(1), 0
    for _ in range(trials):
        bank = 3 + rng.negative_binomial(3, 0.15, sentences), rng.normal(0, 0.15, sentences)
        first, other = simulated(rng, bank, 0.75 + gap), simulated(rng, bank, 0.75)
        rejected += paired_test(first, other, resamples=400).p < 0.05
    return rejected / trials


@pytest.mark.parametrize("sentences", [15, 100])
def test_equal_parsers_are_told_apart_about_one_time_in_twenty(sentences):
    assert 0.03 < rejections(sentences, gap=0, trials=1_000) < 0.07


def test_a_real_gap_is_found():
    assert rejections(100, gap=0.08, trials=100) > 0.9


@pytest.mark.parametrize("wins", range(6))
def test_five_wins_are_too_few_to_tell(wins):
    first = np.array([[9, 20]] * wins + [[5, 20]] * 3)
    assert paired_test(first, np.array([[5, 20]] * (wins + 3))).p > 0.05


def test_swapping_the_parsers_mirrors_the_test():
    first, other = (np.column_stack([m, [20] * 8]) for m in ([9, 8, 5, 7, 9, 3, 8, 8], [7] * 8))
    one, mirrored = paired_test(first, other), paired_test(other, first)
    assert (one.p, one.better, one.worse) == (mirrored.p, 5, 2)
    assert one.interval == pytest.approx([-end for end in reversed(mirrored.interval)])


@pytest.mark.parametrize("form", [str, penman.decode, penman.parse, nerpp.Amr.parse])
def test_score_takes_graphs_in_any_form_alone_or_in_any_sequence(form):
    for wrap in (lambda graph: graph, lambda graph: [graph], lambda graph: iter([graph])):
        found = nerpp.score(wrap(form(SEEN)), wrap(form(SEES)))
        assert (found.matched, found.predicted, found.gold) == (4, 6, 6)
        assert found.pairs[0][:2] == ("1", found.f1)


def test_score_takes_results(parser):
    results = list(parser.pipe(["The river froze.", "Dogs bark."]))
    found = nerpp.score(results, [str(result) for result in results])
    assert (found.f1, [pair.id for pair in found.pairs]) == (1, ["1", "2"])


def test_a_mapping_holds_only_variables_that_match_something():
    assert nerpp.score("(a / ant :quant 2)", "(b / ant :quant 2)").pairs[0].mapping == {"a": "b"}
    found = nerpp.score("(a / ant :mod (b / big))", "(x / ant :time (y / now))")
    assert found.pairs[0].mapping == {"a": "x"}


def test_score_agrees_with_the_command(worse):
    figures = json.loads(run("eval", worse, FARM, "--against", FARM, "--json").stdout)
    found = nerpp.score(
        nerpp.read_bank(worse),
        FARM.read_text("utf-8"),
        against=nerpp.read_bank(FARM),
        fine_grained=True,
    )
    assert figures["smatch"] == found.as_json() | {"interval": list(found.interval)}
    assert figures["fine_grained"]["srl"] == found.fine_grained["srl"].as_json()
    against = figures["against"]
    assert (against["f1"], against["difference"], against["p"]) == (
        1,
        found.f1 - 1,
        found.against.p,
    )
    assert against["interval"][0] < against["difference"] < against["interval"][1] < 0
    assert found.pairs[1].id == "farm.2"


@pytest.mark.parametrize("missing", [None, float("nan"), "", "(a / ant", "(a / x) (b / y)"])
def test_a_missing_prediction_scores_as_empty_with_a_warning(missing):
    with pytest.warns(UserWarning, match=r"1 of 2 graphs score as empty. predicted\[1\]"):
        found = nerpp.score([SEES, missing], [SEES, SEES])
    assert (found.precision, found.recall) == (1, 0.5)


@pytest.mark.parametrize(
    ("predicted", "gold", "error", "message"),
    [
        ([SEES], [SEES, SEES], nerpp.NerppError, "has 1 graphs and `gold` has 2"),
        ([SEES], ["(a / ant"], nerpp.NerppError, r"gold\[0\]: the graph lacks 1 closing"),
        ("predicted.amr", [SEES], TypeError, "read_bank"),
        ([SEES], Path("gold.amr"), TypeError, "read_bank"),
        ({"a": SEES}, [SEES], TypeError, "not a dict"),
        ([7], [SEES], TypeError, "not int"),
    ],
)
def test_score_says_what_is_wrong(predicted, gold, error, message):
    with pytest.raises(error, match=message):
        nerpp.score(predicted, gold)


@needs_extra("test", "pandas")
def test_pandas_columns_go_in_and_pairs_come_out():
    import pandas as pd

    table = pd.DataFrame({"ours": [SEES, SEEN], "gold": [SEES, SEES]}, index=[7, 3])
    pairs = pd.DataFrame(nerpp.score(table.ours, table.gold).pairs)
    assert pairs.sort_values("f1").matched.tolist() == [4, 6]


def test_eval_names_the_better_parser_or_neither(worse):
    text = run("eval", worse, FARM, "--against", FARM, "--smatch-only").stdout
    assert f"{FARM} is better than {worse} (p = 0.00" in text
    text = run("eval", worse, FARM, "--against", worse).stdout
    assert "do not show" in text
    assert "p = 1.000" in text


def test_each_pair_has_a_row(tmp_path):
    gold = f"# ::id 007\n# ::snt =A1, he said\n{SEES}\n\n# ::id b\n(a / ant\n\n# ::id c\n{SEES}\n"
    (tmp_path / "gold").write_text(gold, "utf-8")
    (tmp_path / "other").write_text(f"{SEES}\n" * 3, "utf-8")
    options = "--per-sentence", tmp_path / "rows.csv", "--against", tmp_path / "other"
    run("eval", "-", tmp_path / "gold", *options, stdin=f"{SEEN}\n{SEES}\n{SEES}", code=1)
    assert list(csv.reader((tmp_path / "rows.csv").read_text("utf-8").splitlines())) == [
        ["id", "text", "f1", "matched", "predicted", "gold", "against_f1", "difference"],
        ["007", "'=A1, he said", "0.666667", "4", "6", "6", "1.0", "-0.333333"],
        ["b", "", "", "", "", "", "", ""],
        ["c", "", "1.0", "6", "6", "6", "1.0", "0.0"],
    ]


def test_one_table_can_hold_every_side(tmp_path):
    table = tmp_path / "all.csv"
    table.write_text(f"text,new,old,gold\nA cat sees.,{SEEN},(s / see-01),{SEES}\n", "utf-8")
    columns = "--column", "new", "--gold-column", "gold"
    done = run("eval", table, table, *columns, "--against", table, "--against-column", "old")
    assert "Smatch 66.7 66.7 66.7 50.0 +16.7" in " ".join(done.stdout.split())
    assert f"{table} (new) or {table} (old)" in done.stdout
    run("view", table, "--gold", table, *columns, "-o", tmp_path / "page.html")
    assert "Smatch 66.7" in (tmp_path / "page.html").read_text("utf-8")


def test_a_failed_run_writes_no_rows(tmp_path):
    options = "--against", "-", "--per-sentence", tmp_path / "rows.csv"
    assert "- has 1 graphs" in run("eval", FARM, FARM, *options, stdin=SEES, code=2).stderr
    assert not list(tmp_path.iterdir())


def test_eval_points_out_shifted_sentences_and_missing_wiki(tmp_path):
    gold = '# ::snt Ants, Rome .\n(a / ant :wiki "Ant")\n\n# ::snt Bees.\n(b / bee)\n'
    (tmp_path / "gold").write_text(gold, "utf-8")
    predicted = "# ::snt ants, Rome.\n(a / ant)\n\n# ::snt Cats.\n(c / cat)\n"
    messages = run("eval", "-", tmp_path / "gold", stdin=predicted).stderr
    assert "sentences of 1 pairs disagree" in messages
    assert "--ignore-wiki" in messages
