"""The colours and stylesheets that pictures and pages share."""

from __future__ import annotations

from functools import cache
from importlib.resources import files

from nerpp.amr.fragment import Action

COLOURS = {
    Action.IDENTITY: "#bfdcf5",
    Action.NONE: "#f1f1f1",
    Action.VERB: "#ffd9a8",
    Action.VALUE: "#fff2a1",
    Action.LEMMA: "#b9ebe0",
    Action.NAME: "#dccdf7",
    Action.PERSON: "#f9c9e3",
    Action.DATE: "#d2eeaa",
    Action.DICT: "#dcd2c3",
}


@cache
def picture_style() -> str:
    """Give the CSS of a picture that stands alone. It is light, whatever surrounds it."""
    fills = (f".nerpp .{action} rect {{ fill: {colour} }}\n" for action, colour in COLOURS.items())
    return "".join(fills) + _read("picture.css")


@cache
def page_style() -> str:
    """Give the CSS of a page and of all its pictures. It is light or dark, as the reader's is."""
    return picture_style() + _read("page.css")


def _read(name: str) -> str:
    return files("nerpp.view").joinpath(name).read_text("utf-8")
