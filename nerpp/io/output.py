"""Write files and folders whole or not at all."""

from __future__ import annotations

import errno
import gzip
import io
import os
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

from nerpp.errors import NerppError
from nerpp.io.lines import Source


def _beside(path: Path) -> Path:
    """Name a temporary file on the same file system, so that renaming it is atomic."""
    return path.with_name(f".{path.name[:100]}.{secrets.token_hex(4)}.part")


def check_output(target: Source | None, *, folder: bool = False) -> None:
    """Refuse now what `open_output`, or `replace_folder` for a `folder`, would refuse after work.

    It makes and removes a file where the output will go, and leaves `target` as it is.
    """
    if target is None or target == "-":
        return
    path = Path(target)
    try:
        if not folder and path.is_dir():
            raise IsADirectoryError(errno.EISDIR, "it is a folder")
        if not folder and is_stream(target):
            return
        if folder and path.exists() and not path.is_dir():
            raise NotADirectoryError(errno.ENOTDIR, "it is not a folder")
        path = path.resolve()
        while folder and not path.parent.exists():  # a folder's parents are made too
            path = path.parent
        probe = _beside(path)
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError as error:
        raise NerppError(cannot_write(target, error)) from None


def is_stream(target: Source | None) -> bool:
    """Tell whether output goes to standard output, a device or a named pipe."""
    if target is None or target == "-":
        return True
    return Path(target).exists() and not Path(target).is_file()


def is_closed_pipe(error: OSError) -> bool:
    """Tell whether a write failed because its reader is gone. Windows says EINVAL for that."""
    if isinstance(error, BrokenPipeError):
        return True
    return sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None


@contextmanager
def open_output(target: Source | None) -> Iterator[TextIO]:
    """Open a UTF-8 file that replaces `target` only on success; None or `-` is standard output."""
    if target is None or target == "-":
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", errors="replace", newline="\n")
        try:
            yield sys.stdout
            sys.stdout.flush()
        except OSError as error:
            if is_closed_pipe(error):
                raise BrokenPipeError(errno.EPIPE, error.strerror) from None
            raise
        return
    special = is_stream(target)
    path = Path(target) if special else Path(target).resolve()
    draft = path if special else _beside(path)
    try:
        with _open_text(draft, compressed=path.suffix == ".gz") as stream:
            yield stream
        if not special:
            with suppress(FileNotFoundError):
                shutil.copymode(path, draft)
            draft.replace(path)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise NerppError(cannot_write(target, error)) from None
    finally:
        if not special:
            with suppress(OSError):
                draft.unlink()


@contextmanager
def _open_text(path: Path, compressed: bool) -> Iterator[TextIO]:
    with path.open("wb") as raw:
        stream = gzip.GzipFile("", "wb", fileobj=raw, mtime=0) if compressed else raw
        with io.TextIOWrapper(stream, "utf-8", errors="replace", newline="\n") as text:
            yield text


@contextmanager
def replace_folder(target: Source) -> Iterator[Path]:
    """Give an empty folder that takes the place of `target` only on success."""
    path = Path(target).resolve()
    draft, previous = _beside(path), _beside(path)
    try:
        draft.mkdir(parents=True)
        yield draft
        try:
            if path.exists():
                path.rename(previous)
            draft.rename(path)
        finally:
            if previous.exists() and not path.exists():
                previous.rename(path)
    except OSError as error:
        raise NerppError(cannot_write(target, error)) from None
    finally:
        shutil.rmtree(draft, ignore_errors=True)
        if path.exists():
            shutil.rmtree(previous, ignore_errors=True)


def cannot_write(target: Source, error: OSError) -> str:
    """Say why a file or folder cannot be written."""
    cause = error.strerror or error
    return f"{os.fspath(target)}: cannot be written: {cause}. Check the folder and its free space."
