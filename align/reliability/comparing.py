"""Two reports side by side: two models on one bank, or one model on two banks."""

from __future__ import annotations

from typing import Any

from align.reliability.analysis import Measured, Report
from align.reliability.findings import FEWEST_EDGES, Finding, losses, percent
from nerpp.scoring.bootstrap import SIGNIFICANCE, paired_test, spelled

_FEWEST_SENTENCES = 10  # in each bank, below which a bootstrap interval is too narrow


def headline(report: Report) -> dict[str, float | None]:
    """Give the figures that sum a report up, each from 0 to 1."""
    kept = min(report["confidence"]["kept"], key=lambda row: abs(row["share"] - 0.5))
    return {
        "Smatch": report["smatch"]["predicted_actions"],
        "Smatch from perfect actions": report["smatch"]["perfect_actions"],
        "Smatch from gold fragments": report["smatch"]["gold_fragments"],
        "Smatch of the surest half": kept["f1"],
        "Classifier accuracy": report["classifier"]["accuracy"],
        "Accuracy on unseen words": report["words"]["unseen"]["accuracy"],
        "Share of unseen words": report["words"]["unseen"]["tokens"] / report["tokens"],
        "Calibration error": report["calibration"]["expected_error"],
        "Relation F1": report["relations"]["f1"],
    }


def comparison(first: Measured, other: Measured, paired: bool) -> dict[str, Any]:
    """Say how two named reports differ. They are `paired` if they are of the same sentences."""
    one, two = first.report, other.report
    test = paired_test(first.sentences, other.sentences)._asdict() if paired else None
    found = [_verdict(one, two, test), _stage(one, two), _role(one, two)]
    return {"paired_test": test, "findings": [finding._asdict() for finding in found if finding]}


def _verdict(one: Report, two: Report, test: dict[str, Any] | None) -> Finding:
    higher, lower = sorted((one, two), key=lambda report: -report["smatch"]["predicted_actions"])
    text = "Smatch is " + ", and ".join(
        f"{percent(report['smatch']['predicted_actions'])} for {report['name']}"
        for report in (one, two)
    )
    if test:
        clear = test["p"] < SIGNIFICANCE
        low, high = (f"{100 * end:+.1f}" for end in test["interval"])
        text += f". The difference is {low} to {high} ({spelled(test['p'])}, paired bootstrap)."
    else:
        enough = min(one["sentences"], two["sentences"]) >= _FEWEST_SENTENCES
        clear = enough and higher["smatch_interval"][0] > lower["smatch_interval"][1]
        ranges = (" to ".join(map(percent, report["smatch_interval"])) for report in (one, two))
        text += f". The 95% intervals are {' and '.join(ranges)}."
    if not clear:
        return Finding("These sentences do not show a difference in Smatch.", text)
    return Finding(f"Smatch is higher for {higher['name']}.", text)


def _stage(one: Report, two: Report) -> Finding | None:
    (concepts, relations), (other_concepts, other_relations) = losses(one), losses(two)
    gaps = {
        "concepts": abs(concepts - other_concepts),
        "relations": abs(relations - other_relations),
    }
    if not any(gaps.values()):
        return None
    return Finding(
        f"The two differ most in {max(gaps, key=gaps.__getitem__)}.",
        f"Concepts cost {percent(concepts)} points against {percent(other_concepts)}, and "
        f"relations {percent(relations)} against {percent(other_relations)}.",
    )


def _role(one: Report, two: Report) -> Finding | None:
    ours, theirs = one["relations"]["roles"], two["relations"]["roles"]
    gaps = {
        role: abs(scores["f1"] - theirs[role]["f1"])
        for role, scores in ours.items()
        if role in theirs and min(scores["gold"], theirs[role]["gold"]) >= FEWEST_EDGES
    }
    if not any(gaps.values()):
        return None
    role = max(gaps, key=gaps.__getitem__)
    return Finding(
        f"Of the common roles, {role} differs most.",
        f"Its F1 is {percent(ours[role]['f1'])} against {percent(theirs[role]['f1'])}.",
    )
