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
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple, TextIO

from nerpp import limits
from nerpp.errors import NerppError

Source = str | os.PathLike[str]

_log = logging.getLogger("nerpp")
_UNDECODED = re.compile("[\ud800-\udfff]")
_DECODED = re.compile("[^\x00-\x7f\ud800-\udfff]")
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SIGNATURES = {
    b"%PDF-": "a PDF file",
    b"PK\x03\x04": "a zip archive or an office document",
    b"\xd0\xcf\x11\xe0": "an office document",
    b"{\\rtf": "a rich text file",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\xfd7zXZ": "an xz archive",
    b"BZh91AY": "a bzip2 archive",
}
_CONTROL_BYTES = re.compile(rb"[\x00-\x08\x0e-\x19]")
_SAMPLE_BYTES = 4096


class Line(NamedTuple):
    """One line, without its ending. `offset` counts the characters before it in the file."""

    number: int
    offset: int
    text: str
    problem: str | None = None


def source_name(source: Source) -> str:
    """Name a file, or `-`, in messages."""
    return "<stdin>" if source == "-" else os.fspath(source)


def lines_of(text: str) -> Iterator[Line]:
    """Split text that is already in memory."""
    return _split(io.StringIO(text, newline=""), limits.LINE_BYTES)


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
    name = source_name(source)
    try:
        with ExitStack() as stack:
            raw = (
                sys.stdin.buffer if source == "-" else stack.enter_context(Path(source).open("rb"))
            )
            sample, stream = _sampled(raw)
            if sample.startswith(b"\x1f\x8b"):
                sample, stream = _sampled(gzip.GzipFile(fileobj=stream))
            chosen = _checked(encoding) if encoding else _detect(sample, name)
            text = io.TextIOWrapper(stream, chosen, errors="nerpp-mark", newline="")
            decoder = _Fallback(name, guessing=encoding is None and chosen == "utf-8")
            yield from map(decoder.mend, _split(text, longest))
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise NerppError(f"{name}: the gzip file is damaged ({error}). Copy it again.") from None
    except UnicodeError as error:
        raise NerppError(f"{name}: {error}. Name the right encoding with --encoding.") from None
    except OSError as error:
        raise NerppError(f"{name}: cannot be read: {error.strerror}. Check the path.") from None


def _mark_undecoded(error: UnicodeError) -> tuple[str, int]:
    """Keep bad bytes as lone surrogates, so that only their own line is lost."""
    assert isinstance(error, UnicodeDecodeError)
    return "".join(chr(0xDC00 + b) for b in error.object[error.start : error.end]), error.end


codecs.register_error("nerpp-mark", _mark_undecoded)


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


def _sampled(stream: Any) -> tuple[bytes, io.BufferedReader]:
    sample = stream.read1(_SAMPLE_BYTES)
    while len(sample) < 4 and b"\n" not in sample and (more := stream.read1(_SAMPLE_BYTES)):
        sample += more  # a pipe may deliver a byte-order mark in pieces
    return sample, io.BufferedReader(_Replay(sample, stream))


def _checked(encoding: str) -> str:
    try:
        "".encode(encoding)
        return codecs.lookup(encoding).name
    except (LookupError, ValueError):
        raise NerppError(f"Unknown encoding {encoding!r}. Try utf-8, utf-16 or cp1252.") from None


def _detect(sample: bytes, name: str) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if sample.startswith(mark):
            return encoding
    kind = next((kind for start, kind in _SIGNATURES.items() if sample.startswith(start)), None)
    if kind is None and len(_CONTROL_BYTES.findall(sample)) > max(2, len(sample) // 30):
        even, odd = sample[::2].count(0), sample[1::2].count(0)
        if max(even, odd) > 0.35 * len(sample) and min(even, odd) < 0.02 * len(sample):
            encoding = "utf-16-le" if odd > even else "utf-16-be"
            _log.warning("%s: read as %s; pass --encoding if that is wrong.", name, encoding)
            return encoding
        kind = "a binary file"
    if kind:
        raise NerppError(f"{name} is {kind}, not text. Save it as plain text, or pass --encoding.")
    return "utf-8"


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
