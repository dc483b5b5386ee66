"""What `nerpp eval` writes: its figures, as JSON or for a terminal, and a row for each pair."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TextIO

from nerpp.amr.record import Record
from nerpp.formats.table import table
from nerpp.io.tables.writing import csv_line
from nerpp.scoring.bootstrap import SIGNIFICANCE, spelled
from nerpp.scoring.corpus import Scorer
from nerpp.scoring.counts import Counts

_TITLES = {"no_wsd": "No WSD", "srl": "SRL"}


class SentenceRows:
    """Writes the CSV of `--per-sentence`. A pair that was left out keeps its row, unscored."""

    def __init__(self, stream: TextIO, against: bool) -> None:
        columns = ["id", "text", "f1", "matched", "predicted", "gold"]
        if against:
            columns += ["against_f1", "difference"]
        self._stream, self._width = stream, len(columns)
        stream.write(csv_line(columns))

    def write(self, predicted: Record, gold: Record, counts: Sequence[Counts]) -> None:
        """Add one pair, with the counts of each parser."""
        row: list[object] = [gold.metadata.get("id") or predicted.id]
        row.append(gold.sentence or predicted.sentence)
        if counts:
            own, *others = counts
            row += [round(own.f1, 6), own.matched, own.predicted, own.gold]
            for other in others:
                row += [round(other.f1, 6), round(own.f1 - other.f1, 6)]
        self._stream.write(csv_line(row + [None] * (self._width - len(row))))


def figures_of(scorer: Scorer, other: Scorer | None = None) -> dict[str, Any]:
    """Give the object of `--json`."""
    figures = scorer.as_json()
    if other:
        figures["against"] = scorer.compared_with(other)._asdict() | {
            "fine_grained": {name: counts.as_json() for name, counts in other.details.items()}
        }
    return figures


def as_text(figures: dict[str, Any], names: Sequence[str]) -> str:
    """Write the figures for a terminal. `names` are the predicted file's and any other's."""
    against = figures.get("against")
    rows = [["", "Precision", "Recall", "F1"]]
    if against:
        rows[0] += ["Other F1", "Difference"]
    for name, scores in {"smatch": figures["smatch"], **figures["fine_grained"]}.items():
        row = [_TITLES.get(name) or name.replace("_", " ").capitalize()]
        row += [_percent(scores, key) for key in ("precision", "recall", "f1")]
        if against:
            other = scores | against if name == "smatch" else against["fine_grained"][name]
            row.append(_percent(other, "f1"))
            row.append("-" if "-" in row[-2:] else f"{100 * (scores['f1'] - other['f1']):+.1f}")
        rows.append(row)
    low, high = figures["smatch"]["interval"]
    method = figures["method"] + (", without :wiki" if figures["ignore_wiki"] else "")
    lines = [
        table(rows, numeric=range(1, len(rows[0]))),
        f"Smatch F1 is {100 * low:.1f} to {100 * high:.1f} with 95% confidence "
        f"({figures['sentences']} graphs; {method}).",
    ]
    if against:
        lines += _verdict(against, *names)
    return "\n".join(lines) + "\n"


def _percent(scores: dict[str, Any], key: str) -> str:
    return f"{100 * scores[key]:.1f}" if scores["predicted"] or scores["gold"] else "-"


def _verdict(against: dict[str, Any], name: str, other: str) -> list[str]:
    low, high = against["interval"]
    if against["p"] >= SIGNIFICANCE:
        verdict = f"These graphs do not show that {name} or {other} is better"
    elif against["difference"] > 0:
        verdict = f"{name} is better than {other}"
    else:
        verdict = f"{other} is better than {name}"
    return [
        f"The difference is {100 * low:+.1f} to {100 * high:+.1f}. "
        f"{name} wins on {against['better']} graphs and loses on {against['worse']}.",
        f"{verdict} ({spelled(against['p'])}, paired bootstrap).",
    ]
