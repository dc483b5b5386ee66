"""A report as titled tables, which the terminal and the HTML page both show."""

from __future__ import annotations

from collections.abc import Sequence
from textwrap import fill
from typing import Any, NamedTuple

from nerpp.formats.table import table


class Section(NamedTuple):
    """A table whose first row is its heading, and a sentence on how to read it."""

    title: str
    about: str
    rows: list[list[str]]
    numeric: Sequence[int]


def percent(value: float | None) -> str:
    """Write a share as a percentage."""
    return "-" if value is None else f"{100 * value:.1f}"


def sections(report: dict[str, Any]) -> list[Section]:
    """Give every table of a report."""
    actions, classifier, calibration = (
        report["actions"],
        report["classifier"],
        report["calibration"],
    )
    return [
        Section(
            "Actions",
            f"{report['tokens']:,} tokens in {report['sentences']:,} sentences. Reliability is how "
            "often the right action gives the right subgraph; DICT is tried on sentences that its "
            "table never saw.",
            [["Action", "Tokens", "Share", "Reliability", "95% interval"]]
            + [
                [
                    name,
                    str(a["count"]),
                    percent(a["share"]),
                    percent(a["reliability"]),
                    " to ".join(map(percent, a["interval"] or [None])),
                ]
                for name, a in actions.items()
            ],
            range(1, 5),
        ),
        Section(
            "Classifier",
            f"Accuracy is {percent(classifier['accuracy'])}. "
            "Rows are the right actions, columns the predicted.",
            [["", *actions]]
            + [[name, *map(str, row.values())] for name, row in classifier["confusion"].items()],
            range(1, 10),
        ),
        Section(
            "Calibration",
            "On average, the best action's probability is "
            f"{percent(calibration['expected_error'])} points off its accuracy.",
            [["Probability", "Accuracy", "Tokens"]]
            + [
                [percent(b["confidence"]), percent(b["accuracy"]), str(b["tokens"])]
                for b in calibration["bins"]
            ],
            range(3),
        ),
        Section(
            "Seen and unseen words",
            "A word is seen if the model met it in training.",
            [["Words", "Tokens", "Classifier accuracy", "Reliability"]]
            + [
                [name, str(w["tokens"]), percent(w["accuracy"]), percent(w["reliability"])]
                for name, w in report["words"].items()
            ],
            range(1, 4),
        ),
        Section(
            "Smatch",
            "Without :wiki, and with the model's own relation stage.",
            [["From", "F1"]]
            + [[name.replace("_", " "), percent(f1)] for name, f1 in report["smatch"].items()],
            [1],
        ),
        Section(
            "Commonest failures",
            "The right action was run, and gave something else.",
            [["Action", "Times", "Words", "Wanted", "Got", "Example"]]
            + [
                [
                    name,
                    str(f["count"]),
                    f["words"],
                    f["wanted"],
                    f["got"] or "nothing",
                    f["example"],
                ]
                for name, action in actions.items()
                for f in action["failures"]
            ],
            [1],
        ),
    ]


def as_text(report: dict[str, Any]) -> str:
    """Write the report for a terminal, with long cells cut short."""
    parts = []
    for title, about, rows, numeric in sections(report):
        cut = [[cell if len(cell) <= 32 else cell[:29] + "..." for cell in row] for row in rows]
        parts.append(f"{fill(f'{title}. {about}', 100)}\n\n{table(cut, numeric)}")
    return "\n".join(parts)
