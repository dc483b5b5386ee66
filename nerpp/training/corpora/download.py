"""Fetch the public gold banks from their pinned commits, and write their splits."""

from __future__ import annotations

import csv
import hashlib
import http.client
import logging
import urllib.request
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from nerpp.errors import NerppError
from nerpp.io.output import open_output
from nerpp.training.corpora.splits import SPLITS, read_split

_log = logging.getLogger("nerpp")
_LARGEST_FILE = 50_000_000
_TIMEOUT_SECONDS = 60


class Download(NamedTuple):
    """A file of the data folder and where it comes from."""

    file: str
    repository: str
    commit: str
    path: str
    sha256: str


def gold_banks() -> list[Download]:
    """List the pinned files."""
    with Path(__file__).with_name("sources.tsv").open(encoding="utf-8", newline="") as table:
        return [Download(**row) for row in csv.DictReader(table, delimiter="\t")]


def fetch_all(folder: Path, mirror: str, downloads: Sequence[Download]) -> None:
    """Fetch what is missing or differs, then write each split as `splits/NAME.amr`."""
    for download in downloads:
        target = folder / download.file
        if not target.is_file() or _digest(target.read_bytes()) != download.sha256:
            _log.info("Fetching %s", download.file)
            data = _fetch(download, mirror)
            target.parent.mkdir(parents=True, exist_ok=True)
            with open_output(target) as stream:
                stream.buffer.write(data)
    (folder / "splits").mkdir(exist_ok=True)
    for name, split in SPLITS.items():
        if split.path in {download.file for download in downloads}:
            records = read_split(name, folder)
            with open_output(folder / "splits" / f"{name}.amr") as stream:
                stream.writelines(f"{record}\n\n" for record in records)
            _log.info("splits/%s.amr: %d graphs", name, len(records))


def _fetch(download: Download, mirror: str) -> bytes:
    url = f"{mirror.rstrip('/')}/{download.repository}/{download.commit}/{download.path}"
    try:
        with urllib.request.urlopen(url, timeout=_TIMEOUT_SECONDS) as response:
            data = response.read(_LARGEST_FILE)
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise NerppError(f"{url} cannot be fetched: {error}. Run the command again.") from None
    if _digest(data) != download.sha256:
        raise NerppError(f"{url} does not match its hash, and was not saved. Try again later.")
    return data


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
