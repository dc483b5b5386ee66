"""Read PropBank's frame files and the AMR project's list of frames."""

from __future__ import annotations

import re
import tarfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from nerpp.amr.symbols import as_concept, is_frame
from nerpp.lexicon.frames import Frame

_DESCRIBED_ROLE = re.compile(r"ARG(\d):(.*?)(?= ARG\w+:|$)")
_MARKS = re.compile(r"[*\[\]`]|''|-[LR][RC]B-|\.\.\.|(^| )0( |$)")
_LIGHT_VERB = "propbank/arg[@type='ARGM-LVB']"


class Roleset(NamedTuple):
    """One sense, under its name in AMR."""

    name: str
    frame: Frame
    aliases: list[str]


class Usage(NamedTuple):
    """An example sentence of one sense. Positions count its words."""

    frame: str
    words: list[str]
    predicate: list[int]  # with its particles
    arguments: dict[str, range]


def read_rolesets(folder: Path) -> Iterator[Roleset]:
    """Read every sense of `propbank-frames.tar.gz`."""
    rolesets = map(_roleset, _elements(folder))
    return (roleset for roleset in rolesets if is_frame(roleset.name))


def read_usages(folder: Path) -> Iterator[Usage]:
    """Read the example sentences that are whole and plain: no traces, gaps or light verbs."""
    for element in _elements(folder):
        for example in element.iter("example"):
            text, rel = example.findtext("text", ""), example.find("propbank/rel")
            if rel is None or _MARKS.search(text) or example.find(_LIGHT_VERB) is not None:
                continue
            words, places = text.split(), rel.get("relloc", "").split()
            predicate = [int(p) for p in places if p.isdigit() and int(p) < len(words)]
            arguments = {
                f":{arg.attrib['type']}": range(int(start), int(end) + 1)
                for arg in example.iter("arg")
                if re.fullmatch(r"ARG\d", arg.get("type", ""))
                and (start := arg.get("start", "")).isdigit()
                and (end := arg.get("end", "")).isdigit()
            }
            if predicate and [words[p] for p in predicate] == (rel.text or "").split():
                yield Usage(_name(element), words, predicate, arguments)


def _elements(folder: Path) -> Iterator[ElementTree.Element]:
    with tarfile.open(folder / "propbank-frames.tar.gz") as archive:
        for member in archive:
            if member.name.endswith(".xml") and (stream := archive.extractfile(member)):
                yield from ElementTree.parse(stream).iter("roleset")


def _name(element: ElementTree.Element) -> str:
    return re.sub("[._]", "-", element.attrib["id"]).lower()


def _roleset(element: ElementTree.Element) -> Roleset:
    roles = {
        f":ARG{role.attrib['n']}": _tidy(role.get("descr", ""))
        for role in element.iter("role")
        if role.attrib["n"].isdigit()
    }
    classes = {link.get("class", "") for link in element.iter("lexlink")} - {""}
    aliases = list(element.iter("alias"))
    parts_of_speech = "".join(sorted({alias.get("pos", "") for alias in aliases}))
    return Roleset(
        name=_name(element),
        frame=Frame(_tidy(element.get("name", "")), roles, sorted(classes), parts_of_speech),
        aliases=[as_concept((alias.text or "").replace("_", "-")) for alias in aliases],
    )


def _tidy(text: str) -> str:
    return " ".join(text.split())


def read_amr_roles(folder: Path) -> dict[str, dict[str, str]]:
    """Give the described roles of each frame in the AMR project's own list."""
    lines = (folder / "propbank-amr-frames-arg-descr.txt").read_text("utf-8").strip().split("\n")
    return {
        line.split()[0]: {f":ARG{n}": _tidy(text) for n, text in _DESCRIBED_ROLE.findall(line)}
        for line in lines
    }


def build_frames(folder: Path, names: Iterable[str]) -> dict[str, Frame]:
    """Describe these frames. Where the two sources differ on a role, AMR's list decides."""
    defined = {roleset.name: roleset.frame for roleset in read_rolesets(folder)}
    amr_roles = read_amr_roles(folder)
    table = {}
    for name in sorted(names):
        frame = defined.get(name, Frame("", {}, []))
        table[name] = frame._replace(roles=amr_roles.get(name) or frame.roles)
    return table
