"""An output file while it is being written, kept so that a stopped run can be carried on.

Two files stand beside the output until the run ends: the finished part, and a checkpoint. The
checkpoint's first line is rewritten after each result, and its second says which run this is.
"""

from __future__ import annotations

import gzip
import json
import os
import shutil
import sys
import time
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from nerpp.errors import NerppError

_PART, _CHECKPOINT, _PACKED = ".nerpp-part", ".nerpp-resume", ".nerpp-gzip"
_LONGEST_NAME = 200  # in bytes, which leaves room for those suffixes
_PROGRESS_BYTES = 256  # within one disk sector, so that it is written whole or not at all
_SYNC_SECONDS = 30  # the most work that a power cut can cost
_READ_BYTES = 1 << 20


class Progress(NamedTuple):
    """How far a run has come: its items and its bytes, a checksum of each, and its counts."""

    items: int = 0
    input_crc: int = 0
    size: int = 0
    output_crc: int = 0
    bad: int = 0
    omitted: int = 0


def is_draft(path: Path) -> bool:
    """Tell whether a file belongs to an unfinished run."""
    return path.name.endswith((_PART, _CHECKPOINT, _PACKED))


class Draft:
    """Holds an output for one run at a time. An earlier run's part stays until this one writes.

    Attributes:
        part: The finished results, never compressed.
        progress: What `part` holds of this run.
        earlier: The identity of a stopped run that was found here, or None.
    """

    def __init__(self, target: Path, identity: dict[str, Any]) -> None:
        self._target, self._identity = target, identity
        self.part = _beside(target, _PART)
        self.progress = self._synced = Progress()
        self._file: BinaryIO | None = None
        self._synced_at = time.monotonic()
        self._checkpoint = _open(_beside(target, _CHECKPOINT))
        if not _lock(self._checkpoint):
            self._checkpoint.close()
            raise NerppError(f"Another run is writing {target}. Wait for it, or choose another -o.")
        self.earlier, self._recorded = _read_checkpoint(self._checkpoint)

    def carry_on(self) -> None:
        """Take over as much of the earlier run's part as is whole."""
        for progress in self._recorded:
            if progress.items and _checksum(self.part, progress.size) == progress.output_crc:
                self.progress = self._synced = progress
                return
        raise NerppError(
            f"{self.part} was changed or removed, so the run cannot go on. "
            "Leave out --resume to start again."
        )

    def add(self, text: str, progress: Progress) -> None:
        """Write one item's output. `progress` counts it, but for its bytes."""
        data = text.encode("utf-8", "replace")
        file = self._file or self._begin()
        _write(file, data)
        crc = zlib.crc32(data, self.progress.output_crc)
        self.progress = progress._replace(size=self.progress.size + len(data), output_crc=crc)
        if time.monotonic() - self._synced_at > _SYNC_SECONDS:
            os.fsync(file.fileno())
            self._synced, self._synced_at = self.progress, time.monotonic()
        self._record()

    def finish(self, ending: str) -> None:
        """Put the whole output in the target's place, and remove the rest."""
        with self._file or self._begin() as file:
            _write(file, ending.encode("utf-8", "replace"))
            os.fsync(file.fileno())
        whole = self._packed() if self._target.suffix == ".gz" else self.part
        with suppress(FileNotFoundError):
            shutil.copymode(self._target, whole)
        whole.replace(self._target)
        self.progress = Progress()
        self.discard()

    def close(self) -> None:
        """Let go. What is finished stays, of this run or of one that it has not yet replaced."""
        if self._checkpoint.closed:
            return
        if not self.progress.items and not self.earlier:
            self.discard()
            return
        if self._file:
            self._file.close()
            with suppress(OSError):
                self._record()
                os.truncate(self.part, self.progress.size)  # a result may be half written
        self._checkpoint.close()

    def discard(self) -> None:
        """Remove the part and the checkpoint."""
        if self._file:
            self._file.close()
        self._checkpoint.close()
        for suffix in (_PART, _PACKED, _CHECKPOINT):
            with suppress(OSError):
                _beside(self._target, suffix).unlink()

    def _begin(self) -> BinaryIO:
        self._file, self.earlier = _open(self.part), None
        with suppress(OSError):  # private results stay private while they are written
            self.part.chmod(self._target.stat().st_mode & 0o777 | 0o600)
        self._record()
        _write(self._checkpoint, json.dumps(self._identity).encode() + b"\n")
        self._checkpoint.truncate()
        self._file.truncate(self.progress.size)
        self._file.seek(self.progress.size)
        return self._file

    def _record(self) -> None:
        line = json.dumps([self.progress, self._synced]).ljust(_PROGRESS_BYTES - 1) + "\n"
        self._checkpoint.seek(0)
        _write(self._checkpoint, line.encode())

    def _packed(self) -> Path:
        path = _beside(self._target, _PACKED)
        with self.part.open("rb") as plain, _open(path, buffering=-1) as file:
            file.truncate(0)
            with gzip.GzipFile("", "wb", fileobj=file, mtime=0) as packed:
                shutil.copyfileobj(plain, packed)
        return path


def _beside(target: Path, suffix: str) -> Path:
    name = os.fsencode(target.name)
    if len(name) > _LONGEST_NAME:
        return target.with_name(f"{target.name[:40]}.{zlib.crc32(name):08x}{suffix}")
    return target.with_name(target.name + suffix)


def _open(path: Path, buffering: int = 0) -> BinaryIO:
    """Open or make a file, without emptying it. Its name is foreseeable, so follow no link."""
    flags = os.O_RDWR | os.O_CREAT | getattr(os, "O_NOFOLLOW", 0) | getattr(os, "O_BINARY", 0)
    return os.fdopen(os.open(path, flags, 0o666), "r+b", buffering)


def _write(file: BinaryIO, data: bytes) -> None:
    while data:
        data = data[file.write(data) :]


def _lock(file: BinaryIO) -> bool:
    """Take a lock that ends with the process, however that ends."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    except OSError:
        pass  # a network file system without locks
    return True


def _read_checkpoint(file: BinaryIO) -> tuple[dict[str, Any] | None, list[Progress]]:
    """Give the run's identity, its latest progress and the latest that is surely on the disk."""
    try:
        first, second = file.read(_READ_BYTES).splitlines()[:2]
        recorded = [Progress(*map(int, numbers)) for numbers in json.loads(first)]
        return (dict(json.loads(second)), recorded) if recorded[0].items else (None, [])
    except (ValueError, TypeError, IndexError):
        return None, []


def _checksum(path: Path, size: int) -> int | None:
    """Give the checksum of a file's first bytes, or None if it has too few."""
    crc = 0
    with suppress(FileNotFoundError), path.open("rb") as file:
        while size > 0 and (data := file.read(min(size, _READ_BYTES))):
            crc, size = zlib.crc32(data, crc), size - len(data)
        return None if size else crc
    return None
