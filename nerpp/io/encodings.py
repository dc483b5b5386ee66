"""Tell a file's encoding from its first bytes, or that it holds no text."""

from __future__ import annotations

import codecs
import logging
import re

from nerpp.errors import NerppError

MARK_BAD_BYTES = "nerpp-mark"  # an error handler for decoding

_log = logging.getLogger("nerpp")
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
    b"PAR1\x15": "a Parquet file",
    b"{\\rtf": "a rich text file",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\xfd7zXZ": "an xz archive",
    b"BZh91AY": "a bzip2 archive",
}
_NOT_TEXT_REMEDY = "Save it as plain text or CSV, or pass --encoding."
_CONTROL_BYTES = re.compile(rb"[\x00-\x08\x0e-\x19]")
_SAMPLE_BYTES = 4096


def choose_encoding(named: str | None, start: bytes, name: str) -> str:
    """Give the encoding that the user named, or else the one that the file `name` starts in."""
    return _checked(named) if named else _detect(start, name)


def _checked(encoding: str) -> str:
    try:
        "".encode(encoding)
        return codecs.lookup(encoding).name
    except (LookupError, ValueError):
        raise NerppError(f"Unknown encoding {encoding!r}. Try utf-8, utf-16 or cp1252.") from None


def _detect(start: bytes, name: str) -> str:
    sample = start[:_SAMPLE_BYTES]
    for mark, encoding in _BYTE_ORDER_MARKS:
        if sample.startswith(mark):
            return encoding
    kind = next((kind for sign, kind in _SIGNATURES.items() if sample.startswith(sign)), None)
    if kind is None and len(_CONTROL_BYTES.findall(sample)) > max(2, len(sample) // 30):
        even, odd = sample[::2].count(0), sample[1::2].count(0)
        if max(even, odd) > 0.35 * len(sample) and min(even, odd) < 0.02 * len(sample):
            encoding = "utf-16-le" if odd > even else "utf-16-be"
            _log.warning("%s: read as %s; pass --encoding if that is wrong.", name, encoding)
            return encoding
        kind = "a binary file"
    if kind:
        raise NerppError(f"{name} is {kind}, not text. {_NOT_TEXT_REMEDY}")
    return "utf-8"


def _mark_undecoded(error: UnicodeError) -> tuple[str, int]:
    """Keep bad bytes as lone surrogates, so that only their own line is lost."""
    assert isinstance(error, UnicodeDecodeError)
    return "".join(chr(0xDC00 + b) for b in error.object[error.start : error.end]), error.end


codecs.register_error(MARK_BAD_BYTES, _mark_undecoded)
