"""The files that are installed with the package: the bundled model, and the tables of facts."""

from __future__ import annotations

import gzip
import json
import os
from pathlib import Path
from typing import Any

from nerpp.io.output import open_output

OVERRIDE = "_NERPP_RESOURCES"
"""Names a folder whose files go before the installed ones. The recipe works on its own so."""


def resource(name: str) -> Path:
    """Locate a file or folder."""
    import nerpp_resources

    if OVERRIDE in os.environ and (own := Path(os.environ[OVERRIDE], name)).exists():
        return own
    return Path(nerpp_resources.__file__).with_name(name)


def read_table(name: str) -> Any:
    """Read a table, which is gzipped JSON."""
    return json.loads(gzip.decompress(resource(name).read_bytes()))


def write_table(path: Path, table: Any) -> None:
    """Write what `read_table` reads; equal tables give equal bytes."""
    with open_output(path) as stream:
        json.dump(table, stream, separators=(",", ":"))
