import json
from dataclasses import replace
from html import escape

import numpy as np
import pytest

from align.reliability import studies
from align.reliability.confidence import Sureness, trade_off
from align.reliability.page import as_html
from align.reliability.relations import RelationTally
from nerpp import Action, AlignedSpan, Alignment, Amr, Result, pipeline, read_bank, score
from nerpp.amr.bank import parse_record
from nerpp.amr.example import Example
from nerpp.result import Relation
from nerpp.scoring.differences import differences
from nerpp.stages import find_aligner
from tests.helpers import DATA, FARM, flat_sentence, run

FEW = "\n\n".join(map(str, list(read_bank(FARM))[:4]))


@pytest.mark.parametrize("concepts", ["nerpp", "paper"])
def test_the_report(concepts, tmp_path):
    report = json.loads(
        run(
            "reliability", FARM, "--json", "--concepts", concepts, "--html", tmp_path / "page"
        ).stdout
    )
    actions = report["actions"]
    assert list(actions) == list(Action)
    assert sum(action["share"] for action in actions.values()) == pytest.approx(1)
    assert (
        actions["DATE"]["count"],
        actions["DATE"]["reliability"],
        actions["IDENTITY"]["reliability"],
    ) == (4, 1, 1)
    low, high = actions["DICT"]["interval"]
    assert 0 < low < actions["DICT"]["reliability"] < high < 1
    assert (
        sum(sum(row.values()) for row in report["classifier"]["confusion"].values())
        == report["tokens"]
    )
    assert report["smatch"]["gold_fragments"] >= report["smatch"]["perfect_actions"] > 0.7
    page = (tmp_path / "page").read_text("utf-8")
    assert page.index(escape(report["findings"][-1]["title"])) < page.index("<svg")
    assert 'class="number right" style="--shade:0.6' in page
    assert report["confidence"]["kept"][0]["f1"] == report["smatch"]["predicted_actions"]


def test_dict_is_tried_only_on_sentences_that_its_table_never_saw():
    bank = (
        "# ::snt Sailor slept.\n(s / sleep-01 :ARG0 (p / person :ARG0-of (s2 / sail-01)))\n\n" * 12
    )
    actions = json.loads(run("reliability", "-", "--json", stdin=bank).stdout)["actions"]
    assert (actions["DICT"]["reliability"], actions["DICT"]["failures"][0]["words"]) == (
        0,
        "sailor",
    )
    assert actions["DATE"]["reliability"] is None


def test_the_terminal_report_has_every_section():
    text = run("reliability", "-", stdin=FEW).stdout
    assert all(
        title in text
        for title in (
            "Actions.",
            "Classifier.",
            "Calibration.",
            "unseen",
            "Smatch.",
            "failures.",
            "Relations.",
            "Confidence.",
        )
    )
    assert text.startswith("- This bank is small")


def test_relations_are_counted_by_role_with_their_confusions():
    gold = Amr.parse(
        '(g / give-01 :ARG0 (p / person :wiki - :name (n / name :op1 "Mia")) :ARG1 (h / hen)'
        " :time (t / today) :polarity -)"
    )
    spans = [(0,), (1, 3, 4), (5,), (6,), (7,)]
    alignment = Alignment(tuple(AlignedSpan(i, i + 1, nodes) for i, nodes in enumerate(spans)))
    example = Example.cut(flat_sentence("give Mia hen today not"), gold, alignment)
    graph = Amr.parse("(g / give-01 :ARG0 (p / person) :ARG2 (h / hen) :time-of (t / today))")
    relations = (Relation(*edge, p) for edge, p in zip(graph.edges, (0.9, 0.9, 0.2), strict=True))
    result = replace(Result.refused("", ""), amr=graph, relations=tuple(relations))
    tally = RelationTally()
    tally.add(example, result, differences(graph, gold))
    figures = tally.as_json(RelationTally())
    assert (figures["precision"], figures["recall"]) == (1 / 3, 1 / 4)
    assert {role: scores["f1"] for role, scores in figures["roles"].items()} == {
        ":ARG0": 1,
        ":ARG1": 0,
        ":ARG2": 0,
        ":polarity": 0,
        ":time": 0,
    }
    confused = [(row["wanted"], row["got"]) for row in figures["confusions"]]
    assert confused == [(":ARG1", ":ARG2"), (":time", ":time-of")]
    assert figures["calibration"]["expected_error"] == pytest.approx((2 * 0.4 + 0.2) / 3)


def test_a_threshold_keeps_equal_graphs_together():
    graphs = [Sureness(confidence, 0.5) for confidence in (0.2, 0.9, 0.6, 0.6)]
    found = trade_off(graphs, np.array([[2, 20], [8, 20], [10, 20], [4, 20]]))
    rows = [(row["graphs"], row["threshold"], row["f1"], row["oracle_f1"]) for row in found["kept"]]
    assert rows == [(4, 0.2, 0.6, 0.6), (3, 0.6, 22 / 30, 22 / 30), (1, 0.9, 0.8, 1)]


@pytest.fixture(scope="module")
def study():
    return studies.Study(studies.Subject("farm", None, None), None)


@pytest.mark.parametrize("rating", ["none", "true", "backwards"])
def test_the_report_with_and_without_probabilities(rating, study, monkeypatch):
    """The parser is made to lose every other graph, and to know it, or not."""
    records = list(read_bank(FARM))[:10]
    real, lost = pipeline.parse, {record.sentence for record in records[::2]}

    def parse(sentence, concepts, relations):
        result, wrong = real(sentence, concepts, relations), sentence.text in lost
        if wrong:
            result = replace(result, amr=Amr.parse("(x / nothing)"), relations=())
        sure = None if rating == "none" else 0.9 if wrong == (rating == "backwards") else 0.1
        rated = tuple(relation._replace(probability=sure) for relation in result.relations)
        return replace(result, confidence=sure, relations=rated)

    monkeypatch.setattr(pipeline, "parse", parse)
    report = studies.report_on([study], {"farm": records}, find_aligner("ilp")(), pytest.fail)
    page, titles = "".join(as_html(report, "farm")), [f["title"] for f in report["findings"]]
    assert report["confidence"]["source"] == ("fragments" if rating == "none" else "model")
    assert ("relations have no probabilities" in page) == (rating == "none")
    assert page.count("<svg") == (5 if rating == "none" else 6)
    assert "Concepts lose more than relations do." in titles
    if rating == "true":
        assert titles[2].startswith("Keeping the surest 50% of graphs gains")
    if rating == "backwards":
        assert "This bank does not show that filtering by confidence helps." in titles
        assert "Do not take probabilities at face value." in titles


def test_the_reported_smatch_is_the_parsers_own(study, parser):
    text = "It rained. Mia did not like the hens. Go home!"
    records = [*list(read_bank(FARM))[:3], parse_record(f"# ::snt {text}\n{parser(text)}")]
    report = studies.report_on([study], {"farm": records}, find_aligner("ilp")(), pytest.fail)
    own = score([parser(record.sentence) for record in records], records, ignore_wiki=True)
    assert report["smatch"]["predicted_actions"] == own.f1


def test_two_models_are_compared_on_the_same_sentences(tmp_path):
    model = DATA / "model-format-1"
    options = "--against", model, "--json", "--html", tmp_path / "page"
    report = json.loads(run("reliability", "-", *options, stdin=FEW).stdout)
    assert (report["name"], report["against"]["name"]) == ("the bundled model", str(model))
    ours, theirs = (r["smatch"]["predicted_actions"] for r in (report, report["against"]))
    assert report["comparison"]["paired_test"]["difference"] == pytest.approx(ours - theirs)
    assert (tmp_path / "page").read_text("utf-8").count('class="matrix"') == 2


def test_two_banks_are_set_side_by_side(tmp_path):
    (tmp_path / "ants.amr").write_text("# ::snt Ants.\n(b / bee)", "utf-8")
    text = run("reliability", tmp_path / "ants.amr", "--against", "-", stdin=FEW).stdout
    assert text.startswith("- These sentences do not show a difference in Smatch.")
    assert "ants.amr - Difference" in " ".join(text.split())


def test_a_page_that_cannot_be_written_stops_the_run_at_once(tmp_path, monkeypatch):
    monkeypatch.setattr(studies, "Study", None)
    done = run("reliability", FARM, "--html", tmp_path / "absent" / "page.html", code=2)
    assert "cannot be written" in done.stderr
