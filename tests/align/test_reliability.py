import json

import pytest

from nerpp import Action
from tests.helpers import FARM, run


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
    assert (tmp_path / "page").read_text("utf-8").count("<svg") == 3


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
    text = run("reliability", FARM).stdout
    assert all(
        title in text
        for title in ("Actions.", "Classifier.", "Calibration.", "unseen", "Smatch.", "failures.")
    )
