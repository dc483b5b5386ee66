"""Tell markup from text. Parsing and aligning both go by this one rule."""

from __future__ import annotations

import re

_NAME = r"[A-Za-z][A-Za-z0-9]{0,30}(?:[-:_][A-Za-z0-9]{1,30}){0,4}"
_QUOTED = r"""(?:"[^"<>]{0,2000}"|'[^'<>]{0,2000}'|[“”][^“”<>]{0,2000}[“”])"""
_TAG = re.compile(
    rf"<(?P<closing>/)?(?P<name>{_NAME})"
    rf"(?P<attributes>(?:\s+{_NAME}(?:\s*=\s*(?:{_QUOTED}|[^\s\"'“”<>]{{1,500}}))?){{0,30}})"
    r"\s*(?P<empty>/)?>"
    r"|<!--.{0,2000}?-->|<[?!](?i:xml|doctype)[^<>]{0,500}>"
    r"|\x1b\[[0-9;]{0,20}m",  # a terminal's colour codes
    re.DOTALL,
)
_HAS_QUOTED_VALUE = re.compile(rf"=\s*{_QUOTED}")
_ONLY_VALUES = re.compile(rf"(?:\s+{_NAME}=\S+)+")
_WELL_KNOWN = frozenset(
    "a b blockquote body bold br caption code div em fig graphic h1 h2 h3 h4 h5 h6 hr html i "
    "italic label li ol p pre sc sec small span strong sub sup table td th title tr u ul "
    "xref".split()
)


def without_markup(text: str) -> str:
    """Put spaces in the place of markup, so that offsets still hold.

    Angle brackets that make no well-formed tag are text, and so is a lone unknown `<word>`.

    >>> without_markup('<h-1 id="7">If a<b and c>d</h-1>').strip()
    'If a<b and c>d'
    """
    if "<" not in text and "\x1b" not in text:
        return text
    closed = {tag["name"].lower() for tag in _TAG.finditer(text) if tag["closing"]}
    return _TAG.sub(lambda tag: " " * len(tag[0]) if _is_markup(tag, closed) else tag[0], text)


def _is_markup(tag: re.Match[str], closed: set[str]) -> bool:
    if not tag["name"] or tag["closing"] or tag["empty"]:
        return True
    if attributes := tag["attributes"]:
        return bool(_HAS_QUOTED_VALUE.search(attributes) or _ONLY_VALUES.fullmatch(attributes))
    name = tag["name"].lower()
    return name in closed or name in _WELL_KNOWN or (tag["name"].islower() and not name.isalnum())
