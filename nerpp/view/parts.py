"""Draw words, nodes and roles, each with its marks and with what pointing at it shows."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from nerpp.amr.fragment import Action, Fragment
from nerpp.amr.graph import Branch, edge_of
from nerpp.lexicon.meanings import concept_meaning, role_meaning
from nerpp.omissions import Omission
from nerpp.scoring.differences import Unmatched
from nerpp.view.canvas import Canvas, Look
from nerpp.view.layout import Box, Layout, shortened
from nerpp.view.tracing import Tracing

UNSURE = 0.5  # a fragment or a relation less probable than this is marked

_MARKS = {"extra": "not in the gold graph", "missing": "not in the predicted graph"}
_NO_DIFFERENCE = Unmatched()


def draw_words(
    canvas: Canvas, tracing: Tracing, words: Layout, graph: Layout, omitted: Sequence[Omission]
) -> None:
    """Draw a sentence. A word that triggers a re-entrancy rings that mention in `graph`."""
    lost = {omission.token: omission.kind for omission in omitted}
    expressed, triggered = defaultdict(list), defaultdict(list)
    for box in graph.boxes:
        edge = box.branch and edge_of(tracing.graph, box.branch)
        if edge and (relation := tracing.relations.get(edge)):
            for token in relation.tokens:
                expressed[token].append(f"expresses {edge.role}")
        if edge and (trigger := tracing.triggers.get(edge)):
            shared = tracing.graph.nodes[edge.target].label
            for token in trigger.tokens:
                triggered[token].append((box, f"{trigger.kind}: uses {shared} again"))
    for box in words.boxes:
        fragment = tracing.of_token.get(box.item)
        classes, about = _origin(fragment)
        if fragment is None:
            about += expressed[box.item]
        about += [line for _, line in triggered[box.item]]
        halos = [target for target, _ in triggered[box.item]]
        if about and not fragment:
            classes.append("relating")
        if box.item in lost:
            classes.append("omitted")
            about.insert(0, f"This {lost[box.item]} did not reach the graph.")
        look = Look(tracing.unit_of_token(box.item), ["word", *classes], about, halos)
        canvas.box(box, look, focusable=bool(about))


def draw_graph(
    canvas: Canvas,
    tracing: Tracing,
    words: Layout,
    graph: Layout,
    unmatched: Unmatched = _NO_DIFFERENCE,
    mark: str = "",
) -> None:
    """Draw a graph. Its `unmatched` parts get the `mark`, which is `extra` or `missing`."""
    canvas.path(graph.trunks)
    cues = tracing.cues()
    for box in graph.boxes:
        look = _node(tracing, box)
        if box.branch:
            role = _role(tracing, box.branch, words)
            if edge_of(tracing.graph, box.branch) in unmatched.edges:
                role = _marked(role, mark)
            canvas.role(box, box.branch.role, role, cues.get(box.branch, ""))
            look = look._replace(halos=role.halos)
        if box.item in unmatched.nodes and "mention" not in look.classes:
            look = _marked(look, mark)
        canvas.box(box, look)


def _marked(look: Look, mark: str) -> Look:
    return look._replace(classes=[*look.classes, mark], about=[*look.about, _MARKS[mark]])


def _origin(fragment: Fragment | None) -> tuple[list[str], list[str]]:
    """Give the classes and the lines that tell a fragment's action and probability."""
    if fragment is None:
        return [Action.NONE], []
    action, probability = fragment.action.value, fragment.probability
    if probability is None:
        return [action], [action]
    classes = [action, "unsure"] if probability < UNSURE else [action]
    return classes, [f"{action}, probability {probability:.2f}"]


def _node(tracing: Tracing, box: Box) -> Look:
    label, constant = tracing.graph.nodes[box.item]
    fragment = tracing.of_node.get(box.item)
    classes, about = _origin(fragment)
    if tracing.borrowed:
        classes, about = classes[:1], []
    elif box.item in tracing.implicit:
        classes.append("implicit")
        about.append("no word of its own")
    elif fragment is None:
        about.append("aligned to no word")
    if box.branch and not box.branch.defines:
        classes.append("mention")
    if not constant and (meaning := concept_meaning(label)):
        about.insert(0, f"{label}: {meaning}")
    elif label != shortened(label):
        about.insert(0, label)
    return Look(tracing.unit_of_node(box.item), ["node", *classes], about)


def _role(tracing: Tracing, branch: Branch, words: Layout) -> Look:
    edge, classes = edge_of(tracing.graph, branch), ["role"]
    about, halos = [_explained(tracing, branch)], []
    if (probability := tracing.probabilities.get(edge)) is not None:
        about.append(f"probability {probability:.2f}")
        if probability < UNSURE:
            classes.append("unsure")
    if relation := tracing.relations.get(edge):
        about.append(f"expressed by “{relation.words}”")
    if trigger := tracing.triggers.get(edge):
        about.append(f"{trigger.kind}, by “{trigger.words}”")
        halos = [words.boxes[token] for token in trigger.tokens]
    return Look(tracing.unit_of_edge(edge), classes, about, halos)


def _explained(tracing: Tracing, branch: Branch) -> str:
    """Say what a role means. An inverse one is explained as a role of the node that it leads to."""
    source, role, _ = edge_of(tracing.graph, branch)
    if branch.role == ":domain":
        source, role = branch.parent, branch.role
    concept = tracing.graph.nodes[source].label
    meaning = role_meaning(concept, role)
    return f"{role} of {concept}: {meaning}" if meaning else f"{role} of {concept}"
