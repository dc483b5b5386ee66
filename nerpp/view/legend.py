"""The key to a page's pictures, drawn by the code that draws them."""

from __future__ import annotations

from nerpp.amr.fragment import Action
from nerpp.view.canvas import Canvas, Look
from nerpp.view.layout import Box
from nerpp.view.markup import Markup, element
from nerpp.view.parts import UNSURE

ACTIONS = {
    Action.IDENTITY: "the word itself: “Dog” gives dog",
    Action.LEMMA: "the word's lemma: “rivers” gives river",
    Action.VERB: "a PropBank frame: “gave up” gives give-up-07",
    Action.DICT: "a remembered or derived subgraph: “sailor” gives a person who sails",
    Action.NAME: "a name, under its type of entity: “Lisbon” is a city",
    Action.PERSON: "a name, under person: “Mia”",
    Action.VALUE: "a number or quantity: “$5”",
    Action.DATE: "a date or time: “Oct. 9”",
    Action.NONE: "a word with no node, or a node with no word",
}
_MARKS = [
    ("IDENTITY unsure", "unsure", f"a node or role with a probability under {UNSURE}"),
    ("IDENTITY implicit", "you", "a node with no word of its own"),
    ("IDENTITY mention", "↩ dog", "a further mention of a node; blue text says why"),
    ("NONE relating", "in", "a word that expresses a role, or stands for a node"),
    ("NONE omitted", "1879", "a number, name or negation that the graph lacks"),
]
_DIFFERENCES = [
    ("extra", "extra", "a node or role that only the predicted graph has"),
    ("missing", "missing", "a node or role that only the gold graph has"),
]
_SAMPLE_WIDTH = 78


def legend(differences: bool = False) -> Markup:
    """Explain each action's colour and each mark. It needs `page_style`."""
    actions = [(action.value, action.value, about) for action, about in ACTIONS.items()]
    marks = [*_DIFFERENCES, *_MARKS] if differences else _MARKS
    return element(
        "details",
        element("summary", "Key"),
        element(
            "p",
            "Colour shows the action that gives a node from its words. Point at a word, node or "
            "role to see what belongs with it, and what a frame or role means.",
        ),
        *(
            element("dl", *(_entry(*row) for row in rows), class_="legend")
            for rows in (actions, marks)
        ),
        open="",
    )


def _entry(classes: str, text: str, about: str) -> Markup:
    canvas = Canvas(text, margin=2)
    look = Look(None, ["sample", *classes.split()], [])
    canvas.box(Box(0, text, 0, 0, _SAMPLE_WIDTH), look, focusable=False)
    return element("div", element("dt", canvas.as_svg(styled=False)), element("dd", about))
