"""Read lines of text however they were saved: any usual encoding, any line ending, gzip."""

from __future__ import annotations

import codecs
import gzip
import io
import logging
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, NamedTuple, TextIO

from nerpp import limits
from nerpp.errors import NerppError
from nerpp.io.encodings import MARK_BAD_BYTES, choose_encoding

Source = str | os.PathLike[str]

_log = logging.getLogger("nerpp")
_UNDECODED = re.compile("[\ud800-\udfff]")
_DECODED = re.compile("[^\x00-\x7f\ud800-\udfff]")
_START_BYTES = 1 << 16


class Line(NamedTuple):
    """One line, without its ending. `offset` counts the characters before it in the file."""

    number: int
    offset: int
    text: str
    problem: str | None = None


def source_name(source: Source) -> str:
    """Name a file, or `-`, in messages."""
    return "<stdin>" if source == "-" else os.fspath(source)


def is_live(source: Source) -> bool:
    """Tell a pipe or a terminal, whose writer may await each answer, from a file on a disk."""
    return not (sys.stdin.buffer.seekable() if source == "-" else Path(source).is_file())


def lines_of(text: str, longest: int = limits.LINE_BYTES) -> Iterator[Line]:
    """Split text that is already in memory."""
    return _split(io.StringIO(text, newline=""), longest)


def argument_lines(text: str) -> Iterator[Line]:
    """Split a command-line argument, which is read as a file's bytes are, whatever the locale."""
    decoded = os.fsencode(text).decode("utf-8", "surrogateescape")
    return map(_Fallback("--text", guessing=True).mend, lines_of(decoded))


def read_lines(
    source: Source, encoding: str | None = None, longest: int = limits.LINE_BYTES
) -> Iterator[Line]:
    """Stream the lines of a file, or of standard input for `-`.

    Without `encoding` a byte-order mark decides, then UTF-8, then Windows-1252. A line that is too
    long or cannot be decoded comes with a `problem`.
    """
    yield from TextInput(source, encoding).lines(longest)


class TextInput:
    """An open file whose beginning can be looked at before it is read, once, in either way.

    Attributes:
        name: The file's name, for messages.
        start: Its first text, for telling what kind of file it is; it may end within a line.
        live: Whether a pipe has more to come, which may itself wait for an answer to `start`.
    """

    def __init__(self, source: Source, encoding: str | None = None) -> None:
        self.name, self._files = source_name(source), ExitStack()
        try:
            with self._faults_explained():
                sample, stream = self._open(source)
                chosen = choose_encoding(encoding, sample, self.name)
                decoder = codecs.getincrementaldecoder(chosen)(MARK_BAD_BYTES)
                self.start = decoder.decode(sample).removeprefix("\ufeff")
        except NerppError:
            self.close()
            raise
        self._text = io.TextIOWrapper(stream, chosen, errors=MARK_BAD_BYTES, newline="")
        self._fallback = _Fallback(self.name, guessing=encoding is None and chosen == "utf-8")

    def _open(self, source: Source) -> tuple[bytes, io.BufferedReader]:
        raw: Any = sys.stdin.buffer if source == "-" else Path(source).open("rb")  # noqa: SIM115
        if source != "-":
            self._files.push(raw)
        self.live = not raw.seekable()
        sample, stream = _sampled(raw, self.live)
        if sample.startswith(b"\x1f\x8b"):
            self.live = False
            return _sampled(gzip.GzipFile(fileobj=stream), live=False)
        return sample, stream

    def lines(self, longest: int = limits.LINE_BYTES) -> Iterator[Line]:
        """Stream the lines."""
        with self._files, self._faults_explained():
            yield from map(self._fallback.mend, _split(self._text, longest))

    def pieces(self) -> Iterator[Line]:
        """Stream all the text, line endings included, in pieces of at most a line."""
        with self._files, self._faults_explained():
            number, offset = 1, 0
            while piece := self._text.readline(_START_BYTES):
                piece = piece if offset else piece.removeprefix("\ufeff")
                yield self._fallback.mend(Line(number, offset, piece))
                number, offset = number + piece.endswith("\n"), offset + len(piece)

    def close(self) -> None:
        """Close a file that will not be read to its end."""
        self._files.close()

    @contextmanager
    def _faults_explained(self) -> Iterator[None]:
        try:
            yield
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            problem = f"the gzip file is damaged ({error}). Copy it again"
        except UnicodeError as error:
            problem = f"{error}. Name the right encoding with --encoding"
        except OSError as error:
            problem = f"cannot be read: {error.strerror}. Check the path"
        else:
            return
        raise NerppError(f"{self.name}: {problem}.") from None


class _Replay(io.RawIOBase):
    """A stream with its first bytes put back. Closing it leaves the stream open."""

    def __init__(self, start: bytes, rest: Any) -> None:
        self._start, self._rest = start, rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._start[: len(buffer)] or self._rest.read1(len(buffer))
        self._start = self._start[len(data) :]
        buffer[: len(data)] = data
        return len(data)


def _sampled(stream: Any, live: bool) -> tuple[bytes, io.BufferedReader]:
    sample = stream.read1(_START_BYTES) if live else stream.read(_START_BYTES)
    while len(sample) < 4 and b"\n" not in sample and (more := stream.read1(_START_BYTES)):
        sample += more  # a pipe may deliver a byte-order mark in pieces
    return sample, io.BufferedReader(_Replay(sample, stream))


def _split(stream: TextIO, longest: int) -> Iterator[Line]:
    number = offset = 0
    piece = ""
    while True:
        after_return = piece.endswith("\r")
        piece = stream.readline(longest + 2)
        if not piece:
            return
        if piece == "\n" and after_return:  # a CRLF that the size limit cut in two
            offset += 1
            continue
        number += 1
        if number == 1:
            piece = piece.removeprefix("\ufeff")
        text = piece.rstrip("\r\n")
        start, offset = offset, offset + len(piece)
        if len(text.encode("utf-8", "replace")) <= longest:
            yield Line(number, start, text)
            continue
        while piece and piece[-1] not in "\r\n":
            piece = stream.readline(longest)
            offset += len(piece)
        problem = f"the line is longer than {longest:,} bytes; split it"
        yield Line(number, start, text[:60] + "...", problem)


class _Fallback:
    """Reads as Windows-1252 the lines that are not UTF-8, unless an encoding was named."""

    def __init__(self, name: str, guessing: bool) -> None:
        self._name, self._guessing = name, guessing
        self._noted = self._seen_utf8 = False

    def mend(self, line: Line) -> Line:
        if line.text.isascii():
            return line
        if not _UNDECODED.search(line.text):
            self._seen_utf8 = True
            return line
        if self._guessing and (text := self._as_windows_1252(line.text)) is not None:
            if not self._noted:
                self._noted = True
                note = (
                    "%s:%d: not UTF-8, so read as Windows-1252; pass --encoding if that is wrong."
                )
                _log.warning(note, self._name, line.number)
            return line._replace(text=text)
        problem = "the line holds bytes that are not text in this encoding; pass --encoding"
        return line._replace(text=_UNDECODED.sub("\ufffd", line.text), problem=problem)

    def _as_windows_1252(self, text: str) -> str | None:
        def redecode(part: str) -> str:
            return part.encode("utf-8", "surrogateescape").decode("cp1252")

        try:
            bad, good = len(_UNDECODED.findall(text)), len(_DECODED.findall(text))
            if self._seen_utf8 or good >= bad:  # a mixed file: keep what already reads well
                return _UNDECODED.sub(lambda match: redecode(match[0]), text)
            return redecode(text)
        except UnicodeError:
            return None
