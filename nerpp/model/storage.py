"""Model folders: a JSON manifest, and one archive of arrays for each part.

Nothing in a folder is code, and nothing outside it is read.
"""

from __future__ import annotations

import hashlib
import io
import json
import re
import zipfile
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from nerpp.errors import ModelError
from nerpp.io.lines import Source
from nerpp.io.output import replace_folder
from nerpp.model.resources import resource
from nerpp.stages import State

T = TypeVar("T")

FORMAT = "nerpp-model"
FORMAT_VERSION = 2
MANIFEST = "manifest.json"
FRONT_END = "front-end"

_PART_NAME = re.compile(r"\w[\w.-]*")
_REMEDY = "Copy the model again, or retrain it."


@dataclass(frozen=True)
class Model:
    """A model folder whose manifest has been checked. Parts are read when they are asked for.

    Parts are named `front-end`, `concepts.NAME` and `relations.NAME`.
    """

    folder: Path
    manifest: dict[str, Any]

    @classmethod
    def open(cls, folder: Source | None = None) -> Model:
        """Open a model folder; the bundled one by default."""
        path = resource("model") if folder is None else Path(folder)
        manifest = _read_manifest(path)
        version = manifest.get("version")
        if isinstance(version, int) and version > FORMAT_VERSION:
            raise ModelError(
                f"{path} has model format {version}, newer than this release reads "
                f"({FORMAT_VERSION}). Upgrade nerpp."
            )
        parts, defaults = manifest.get("parts"), manifest.get("defaults")
        if not (
            version in range(1, FORMAT_VERSION + 1)
            and isinstance(parts, dict)
            and all(map(_PART_NAME.fullmatch, parts))
            and isinstance(defaults, dict)
            and all(isinstance(defaults.get(kind), str) for kind in ("concepts", "relations"))
            and isinstance(manifest.get("pipeline"), str | None)
        ):
            raise ModelError(
                f"{path / MANIFEST} is damaged: a field is missing or wrong. {_REMEDY}"
            )
        return cls(path, manifest)

    def stages(self, kind: str) -> list[str]:
        """Name the stages of one kind, `concepts` or `relations`, that have weights here."""
        parts = (part.partition(".") for part in self.manifest["parts"])
        return sorted(name for prefix, _, name in parts if prefix == kind)

    def load(self, part: str, build: Callable[[State], T]) -> T:
        """Build a stage from one part."""
        try:
            return build(self.read(part))
        except (KeyError, IndexError, TypeError, ValueError, AttributeError) as error:
            problem = f"its part {part} is damaged ({type(error).__name__}: {str(error)[:100]})"
            raise ModelError(f"{self.folder}: {problem}. {_REMEDY}") from error

    def read(self, part: str) -> State:
        """Read one part, after checking it against the manifest."""
        path = self.folder / f"{part}.npz"
        if part not in self.manifest["parts"]:
            raise ModelError(f"{self.folder} has no part {part!r}. {_REMEDY}")
        if path.resolve().parent != self.folder.resolve() or not path.is_file():
            raise ModelError(f"{path} is missing, or is a link to outside the model. {_REMEDY}")
        try:
            data = path.read_bytes()
            if hashlib.sha256(data).hexdigest() != self.manifest["parts"][part]:
                raise ModelError(f"{path} is damaged: its checksum is wrong. {_REMEDY}")
            return unpack(data)
        except (OSError, ValueError, EOFError, zipfile.BadZipFile, zlib.error) as error:
            raise ModelError(f"{path} is damaged: {error}. {_REMEDY}") from None


def _read_manifest(folder: Path) -> dict[str, Any]:
    path = folder / MANIFEST
    if not path.is_file():
        raise ModelError(f"{folder} is not a model: it has no {MANIFEST}. `nerpp train` makes one.")
    if path.resolve().parent != folder.resolve():
        raise ModelError(f"{path} is a link to outside the model. {_REMEDY}")
    try:
        manifest = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError) as error:
        raise ModelError(f"{path} is damaged: {error}. {_REMEDY}") from None
    if not isinstance(manifest, dict) or manifest.get("format") != FORMAT:
        raise ModelError(f"{folder} is not a NER++ model. `nerpp train` makes one.")
    return manifest


def check_replaceable(folder: Source) -> None:
    """Refuse a target that holds anything but a model."""
    path = Path(folder)
    if not path.exists() or (path.is_dir() and not any(path.iterdir())):
        return
    try:
        owned = {MANIFEST, *(f"{part}.npz" for part in _read_manifest(path).get("parts", ()))}
    except (ModelError, TypeError):
        raise ModelError(f"{path} exists and is not a model. Choose another folder.") from None
    others = sorted(entry.name for entry in path.iterdir() if entry.name not in owned)
    if others:
        raise ModelError(f"{path} holds {others[0]}, which is no part of the model. Move it away.")


def write_model(folder: Source, parts: Mapping[str, State], **manifest: Any) -> None:
    """Write a model. `manifest` holds `defaults`, `pipeline` and `sources`."""
    check_replaceable(folder)
    with replace_folder(folder) as draft:
        checksums = {}
        for part, state in sorted(parts.items()):
            data = pack(state)
            (draft / f"{part}.npz").write_bytes(data)
            checksums[part] = hashlib.sha256(data).hexdigest()
        whole = {"format": FORMAT, "version": FORMAT_VERSION, **manifest, "parts": checksums}
        (draft / MANIFEST).write_bytes(json.dumps(whole, indent=2).encode() + b"\n")


def pack(state: State) -> bytes:
    """Give a state as a zip archive; equal states give equal bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for key, value in sorted(state.items()):
            # Networks and 8-bit tables barely shrink, and would load slowly.
            if isinstance(value, bytes):
                archive.writestr(zipfile.ZipInfo(f"{key}.bin"), value)
            elif isinstance(value, np.ndarray):
                array = io.BytesIO()
                np.save(array, value, allow_pickle=False)
                method = zipfile.ZIP_STORED if value.dtype == np.int8 else zipfile.ZIP_DEFLATED
                archive.writestr(zipfile.ZipInfo(f"{key}.npy"), array.getvalue(), method)
            else:
                text = json.dumps(value, separators=(",", ":"))
                archive.writestr(zipfile.ZipInfo(f"{key}.json"), text, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def unpack(data: bytes) -> State:
    """Read what `pack` wrote."""
    state: State = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for name in archive.namelist():
            key, _, kind = name.rpartition(".")
            content = archive.read(name)
            if kind == "npy":
                state[key] = np.load(io.BytesIO(content), allow_pickle=False)
            else:
                state[key] = json.loads(content) if kind == "json" else content
    return state
