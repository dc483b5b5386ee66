"""A report as titled tables, which the terminal and the HTML page both show."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from align.reliability.analysis import Report
from align.reliability.comparing import headline
from align.reliability.findings import percent

_ROLES = 15  # the commonest; the JSON has all


class Section(NamedTuple):
    """A table whose first row is its heading, and a sentence on how to read it."""

    title: str
    about: str
    rows: list[list[str]]
    numeric: Sequence[int]


def sections(report: Report) -> list[Section]:
    """Give every table of a report. Each report has the same ones, though some may be empty."""
    relations = report["relations"]
    return [
        _smatch(report),
        _confidence(report["confidence"]),
        _actions(report),
        _classifier(report["classifier"]),
        _calibration("Calibration", "the best action", report["calibration"], "tokens"),
        _words(report["words"]),
        _relations(relations),
        _confusions(relations["confusions"]),
        _calibration("Calibration of relations", "a relation", relations["calibration"], "edges"),
        _failures(report["actions"]),
    ]


def side_by_side(report: Report, other: Report) -> Section:
    """Set the main figures of two reports against each other."""
    rows, theirs = [["", report["name"], other["name"], "Difference"]], headline(other)
    for title, value in headline(report).items():
        against = theirs[title]
        gap = "-" if value is None or against is None else f"{100 * (value - against):+.1f}"
        rows.append([title, percent(value), percent(against), gap])
    return Section("Side by side", "All figures are percentages.", rows, range(1, 4))


def _smatch(report: Report) -> Section:
    rows = [[name.replace("_", " "), percent(f1)] for name, f1 in report["smatch"].items()]
    about = "Without :wiki, and with the model's own relation stage."
    return Section("Smatch", about, [["From", "F1"], *rows], [1])


def _confidence(confidence: dict[str, Any]) -> Section:
    about = "Smatch if only the graphs at or above a threshold are kept. "
    if confidence["source"] == "model":
        about += (
            f"The mean confidence is {percent(confidence['mean'])}, and the mean Smatch of a graph "
            f"is {percent(confidence['mean_f1'])}."
        )
    else:
        about += "This model gives no confidence, so its fragments' mean probability stands in."
    about += " The oracle ranks the graphs by their true Smatch."
    rows = [["Kept", "Graphs", "Threshold", "Smatch", "Oracle"]]
    for row in confidence["kept"]:
        kept = f"{row['share']:.0%}", str(row["graphs"]), f"{row['threshold']:.4f}"
        rows.append([*kept, percent(row["f1"]), percent(row["oracle_f1"])])
    return Section("Confidence", about, rows, range(5))


def _actions(report: Report) -> Section:
    about = (
        f"{report['tokens']:,} tokens in {report['sentences']:,} sentences. Reliability is how "
        "often the right action gives the right subgraph; DICT is tried on sentences that its "
        "table never saw. Wrong counts the spans that the model fails on, with its own DICT table."
    )
    rows = [["Action", "Tokens", "Share", "Reliability", "95% interval", "Spans", "Wrong"]]
    for name, action in report["actions"].items():
        shares = percent(action["share"]), percent(action["reliability"])
        interval = " to ".join(map(percent, action["interval"] or [None]))
        spans = str(action["spans"]), str(action["wrong"])
        rows.append([name, str(action["count"]), *shares, interval, *spans])
    return Section("Actions", about, rows, range(1, 7))


def _classifier(classifier: dict[str, Any]) -> Section:
    about = (
        f"Accuracy is {percent(classifier['accuracy'])}. "
        "Rows are the right actions, columns the predicted."
    )
    rows = [[name, *map(str, row.values())] for name, row in classifier["confusion"].items()]
    return Section("Classifier", about, [["", *classifier["confusion"]], *rows], range(1, 10))


def _calibration(title: str, what: str, found: dict[str, Any] | None, unit: str) -> Section:
    if found is None:
        return Section(title, "This model's relations have no probabilities.", [], ())
    about = (
        f"On average, {what}'s probability is {percent(found['expected_error'])} points off its "
        "accuracy."
    )
    rows = [[percent(b["confidence"]), percent(b["accuracy"]), str(b[unit])] for b in found["bins"]]
    return Section(title, about, [["Probability", "Accuracy", unit.capitalize()], *rows], range(3))


def _words(words: dict[str, Any]) -> Section:
    rows = [["Words", "Tokens", "Classifier accuracy", "Reliability"]]
    for name, kind in words.items():
        rows.append(
            [name, str(kind["tokens"]), percent(kind["accuracy"]), percent(kind["reliability"])]
        )
    about = "A word is seen if the model met it in training."
    return Section("Seen and unseen words", about, rows, range(1, 4))


def _relations(relations: dict[str, Any]) -> Section:
    about = (
        "The edges between fragments, for the commonest roles. The last column is the F1 of the "
        "relation stage alone, when it is given the gold fragments."
    )
    rows = [["Role", "Gold", "Predicted", "Precision", "Recall", "F1", "Alone"]]
    for name, role in [("all", relations), *list(relations["roles"].items())[:_ROLES]]:
        scores = (role[key] for key in ("precision", "recall", "f1", "f1_from_gold_fragments"))
        rows.append([name, str(role["gold"]), str(role["predicted"]), *map(percent, scores)])
    return Section("Relations", about, rows, range(1, 7))


def _confusions(confusions: list[dict[str, Any]]) -> Section:
    title = "Confused roles"
    if not confusions:
        return Section(title, "No two nodes were joined by a wrong role.", [], ())
    rows = [[row["wanted"], row["got"], str(row["count"])] for row in confusions]
    about = "The right two nodes were joined, by another role."
    return Section(title, about, [["Wanted", "Got", "Times"], *rows], [2])


def _failures(actions: dict[str, Any]) -> Section:
    title = "Commonest failures"
    rows = [
        [name, str(f["count"]), f["words"], f["wanted"], f["got"] or "nothing", f["example"]]
        for name, action in actions.items()
        for f in action["failures"]
    ]
    if not rows:
        return Section(title, "The right action always gave the right subgraph.", [], ())
    heading = ["Action", "Times", "Words", "Wanted", "Got", "Example"]
    return Section(
        title, "The right action was run, and gave something else.", [heading, *rows], [1]
    )
