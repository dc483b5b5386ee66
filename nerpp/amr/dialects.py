"""Other tools' ways to write a graph: those that become PENMAN, and those that are only named."""

from __future__ import annotations

import re

from nerpp.amr.symbols import quote

STRING = r'"(?:[^"\\]|\\.)*+"'

_POINTER = r"<(?:pointer:|R)([0-9]{1,6})>"
_HAS_POINTER = re.compile(rf"\(\s*Ġ?{_POINTER}")
_LINEAR = re.compile(
    rf"{STRING}|<lit>(?P<string>.*?)</lit>|(?P<opening>\(\s*)?{_POINTER}"
    r"|(?P<unwanted>\s*</?(?:s|AMR|pad|stop)>|(?<!\s)\s++(?=\)))"
)
# zensols-amr writes `~e.0~ner.PERSON`.
_FOREIGN_MARKER = re.compile(rf"{STRING}|(~(?![a-z]\.[0-9])[a-z]+\.[^\s()~]+)")

_UNREAD = {
    "Chinese AMR's notation, which has words in its roles": (
        r"^\s*:[\w-]+\([^\s()]*\) *\(x[0-9]|^# ::wid x1_"
    ),
    "UMR (Uniform Meaning Representation)": r"^# ?(?:sentence level graph|document level annot)",
}
# These are looked for only in text that has no graph in PENMAN notation.
_UNREAD_WITHOUT_GRAPHS = {
    "a linear form without variables": r"^\(?\s*[^\s()/#<]+\s+:(?:ARG[0-9]|op1|mod|domain|name)\b",
    "a list of triples": r"^\W*instance\([^\s,()]+, ?[^\s,()]+\)|^\(\S+, :?instance, \S+\)",
    "CoNLL": r"^1(?:\t[^\t\n]+){6,}\r?\n2\t",
    "Graphviz's DOT": r"\A\s*(?:strict )?digraph\b",
    "RDF": r"^@prefix |<rdf:RDF",
    "a DRS": r"^b[0-9]+ REF [a-z][0-9]+|^\S+\.[nvar]\.[0-9]{2}\s",
    "an MRS": r"\[\s*L?TOP: h[0-9]",
    "an HTML page": r"(?i:\A\s*<(?:!doctype html|html)\b)",
    "XML in another layout than ISI's": r"\A\s*<[?!]?[A-Za-z]+[\s>](?s:.*)(?:</\w+>|/>)\s*<",
}
_PENMAN = re.compile(rf"\(\s*[^\s/()]+\s*/\s*[^\s/()]|{_HAS_POINTER.pattern}")


def as_penman(line: str) -> str:
    """Rewrite the pointer form of SPRING and AMRBART, and drop markers that count no tokens.

    >>> as_penman("( <pointer:0> name :op1 <lit> Mia </lit> :mod <pointer:0> )")
    '(z0 / name :op1 "Mia" :mod z0)'
    """
    if "<" in line and re.search(_POINTER, re.sub(STRING, "", line)):
        line = _LINEAR.sub(_from_linear, line.replace("Ġ", "")).strip()
    return _FOREIGN_MARKER.sub(lambda m: "" if m[1] else m[0], line) if "~" in line else line


def _from_linear(match: re.Match[str]) -> str:
    if match["string"] is not None:
        return quote(match["string"].strip())
    if match[3]:
        return f"(z{match[3]} /" if match["opening"] else f"z{match[3]}"
    return "" if match["unwanted"] else match[0]


def has_graphs(text: str) -> bool:
    """Tell whether a graph opens anywhere in a text, in PENMAN or in the pointer form."""
    return _PENMAN.search(text) is not None


def unread_notation(text: str) -> str | None:
    """Name the notation of a text, if it is a known one that NER++ does not read."""
    known = _UNREAD if has_graphs(text) else _UNREAD | _UNREAD_WITHOUT_GRAPHS
    return next((name for name, sign in known.items() if re.search(sign, text, re.MULTILINE)), None)
