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


class Roleset(NamedTuple):
    """One sense, under its name in AMR."""

    name: str
    frame: Frame
    aliases: list[str]


def read_rolesets(folder: Path) -> Iterator[Roleset]:
    """Read every sense of `propbank-frames.tar.gz`."""
    with tarfile.open(folder / "propbank-frames.tar.gz") as archive:
        for member in archive:
            if member.name.endswith(".xml") and (stream := archive.extractfile(member)):
                rolesets = map(_roleset, ElementTree.parse(stream).iter("roleset"))
                yield from (roleset for roleset in rolesets if is_frame(roleset.name))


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
        name=re.sub("[._]", "-", element.attrib["id"]).lower(),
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
