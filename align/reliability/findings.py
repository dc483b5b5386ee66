"""The few things in a report that a reader should act on, in words."""

from __future__ import annotations

from typing import NamedTuple

from align.reliability.analysis import Report
from nerpp.scoring.bootstrap import SIGNIFICANCE

# These decide what is worth a reader's time. They are matters of judgement, and were not tuned.
FEWEST_EDGES = 20  # of a role, below which its F1 is mostly chance
_TIE = 0.02  # Smatch between the losses of the two stages
_MISCALIBRATED = 0.05  # the mean gap between probability and accuracy
_UNSEEN_COST = 0.01  # of the classifier's whole accuracy
_FEWEST_TOKENS = 30  # unseen ones, below which their accuracy is mostly chance
_FEWEST_SENTENCES = 50


class Finding(NamedTuple):
    """A conclusion, and the figures behind it."""

    title: str
    text: str


def percent(value: float | None) -> str:
    """Write a share as a percentage."""
    return "-" if value is None else f"{100 * value:.1f}"


def losses(report: Report) -> tuple[float, float]:
    """Split the Smatch that is lost between the concept stage and all that follows it."""
    smatch = report["smatch"]
    return smatch["gold_fragments"] - smatch["predicted_actions"], 1 - smatch["gold_fragments"]


def findings(report: Report) -> list[Finding]:
    """Give the findings that this report supports, the weightiest first."""
    concepts, relations = losses(report)
    stages = [_concepts, _relations] if concepts >= relations else [_relations, _concepts]
    rules = [_small_bank, _loss, _confidence, *stages, _unseen, _calibration]
    return [finding for rule in rules if (finding := rule(report))]


def _small_bank(report: Report) -> Finding | None:
    if report["sentences"] >= _FEWEST_SENTENCES:
        return None
    return Finding(
        "This bank is small, so take what follows as a hint.",
        f"It has {report['sentences']} of the {_FEWEST_SENTENCES} or more sentences that steady "
        "figures need.",
    )


def _loss(report: Report) -> Finding:
    smatch, (concepts, relations) = report["smatch"], losses(report)
    low, high = map(percent, report["smatch_interval"])
    score = f"Smatch is {percent(smatch['predicted_actions'])} ({low} to {high})."
    if smatch["predicted_actions"] == 1:
        return Finding("Every graph is right.", f"{score} Was the model trained on this bank?")
    if abs(concepts - relations) < _TIE:
        title = "Concepts and relations lose about as much as each other."
    elif concepts > relations:
        title = "Concepts lose more than relations do."
    else:
        title = "Relations lose more than concepts do."
    return Finding(
        title,
        f"{score} Perfect actions would give {percent(smatch['perfect_actions'])}, and the gold "
        f"fragments {percent(smatch['gold_fragments'])}. So concepts cost {percent(concepts)} "
        f"points, and relations {percent(relations)} with the aligner's errors.",
    )


def _confidence(report: Report) -> Finding | None:
    confidence = report["confidence"]
    everything, *fewer = confidence["kept"]
    if not fewer or confidence["correlation"] is None:
        return None
    name = "confidence" if confidence["source"] == "model" else "mean fragment probability"
    half = min(fewer, key=lambda row: abs(row["share"] - 0.5))
    gain = half["f1"] - everything["f1"]
    if confidence["p"] >= SIGNIFICANCE or confidence["correlation"] <= 0 or gain <= 0:
        return Finding(
            f"This bank does not show that filtering by {name} helps.",
            f"The surest {half['share']:.0%} score {percent(half['f1'])}, and its rank correlation "
            f"with a graph's Smatch is {confidence['correlation']:.2f}.",
        )
    return Finding(
        f"Keeping the surest {half['share']:.0%} of graphs gains {percent(gain)} points.",
        f"Those with a {name} of {half['threshold']:.4f} or more score {percent(half['f1'])}.",
    )


def _concepts(report: Report) -> Finding | None:
    name, action = max(report["actions"].items(), key=lambda item: item[1]["wrong"])
    errors = {
        (wanted, str(got)): count
        for wanted, row in report["classifier"]["confusion"].items()
        for got, count in row.items()
        if got != wanted and count
    }
    text = "The classifier picks the right action for every token."
    if errors:
        wanted, got = max(errors, key=errors.__getitem__)
        text = (
            f"The classifier's commonest error is {got} where {wanted} is right: "
            f"{errors[wanted, got]} of its {sum(errors.values())}."
        )
    if not action["wrong"]:
        return Finding("Each action gives the right subgraph.", text) if errors else None
    return Finding(
        f"Of the actions, {name} fails most.",
        f"It gives a wrong subgraph, or none, for {action['wrong']} of its {action['spans']} "
        f"spans. {text}",
    )


def _relations(report: Report) -> Finding | None:
    relations = report["relations"]
    if not relations["missed"] + relations["wrong"]:
        return None
    roles = relations["roles"]
    name = max(roles, key=lambda role: roles[role]["missed"] + roles[role]["wrong"])
    title = f"Of the roles, {name} has the most errors."
    common = (role for role in roles if roles[role]["gold"] >= FEWEST_EDGES)
    if weak := [role for role in common if roles[role]["f1"] < relations["f1"]]:
        name = min(weak, key=lambda role: roles[role]["f1"])
        title = f"Of the common roles, trust {name} least."
    text = (
        f"Its F1 is {percent(roles[name]['f1'])} on {roles[name]['gold']} gold edges, against "
        f"{percent(relations['f1'])} for all roles."
    )
    if confusion := next((row for row in relations["confusions"] if row["count"] > 1), None):
        text += (
            f" The commonest wrong label is {confusion['got']} where {confusion['wanted']} is "
            f"right, on {confusion['count']} edges."
        )
    return Finding(title, text)


def _unseen(report: Report) -> Finding | None:
    seen, unseen = report["words"]["seen"], report["words"]["unseen"]
    if min(seen["tokens"], unseen["tokens"]) < _FEWEST_TOKENS:
        return None
    share = unseen["tokens"] / report["tokens"]
    if share * (seen["accuracy"] - unseen["accuracy"]) < _UNSEEN_COST:
        return None
    return Finding(
        "Unseen words cost accuracy, so training on text of this kind should help.",
        f"They are {percent(share)}% of the tokens, and get the right action "
        f"{percent(unseen['accuracy'])}% of the time, against {percent(seen['accuracy'])}%.",
    )


def _calibration(report: Report) -> Finding | None:
    calibrations = {
        "An action": report["calibration"],
        "A relation": report["relations"]["calibration"],
    }
    texts = [
        f"{name}'s is {percent(found['expected_error'])} points off its accuracy, on average."
        for name, found in calibrations.items()
        if found and found["expected_error"] >= _MISCALIBRATED
    ]
    return Finding("Do not take probabilities at face value.", " ".join(texts)) if texts else None
