"""Options that say how a bank is read, and which variant of a format is written."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any

import click
from click.core import ParameterSource

from nerpp.cli.options import combined

LAYERS = ("subgraphs", "relations", "reentrancies")

column = click.option("--column", metavar="NAME", help="A table's column of graphs, if in doubt.")
sentences = click.option(
    "--sentences", metavar="FILE", help="Take the sentences from here: one a line, or a bank."
)
bank = combined(
    column,
    click.option("--id-column", metavar="NAME", help="Its column of ids. [default: id, if any]"),
    sentences,
)


def variants(command: Callable[..., int]) -> Any:
    """Add `--layer` and `--no-anchors`. The command sees only their effect on `format`."""

    @click.option(
        "--layer",
        type=click.Choice(LAYERS),
        help="Which of LEAMR's files --format leamr writes. [default: subgraphs]",
    )
    @click.option("--no-anchors", is_flag=True, help="Leave them out of MRP, to score with mtool.")
    @wraps(command)
    def with_variant(*, format: str, layer: str | None, no_anchors: bool, **others: Any) -> int:
        source = click.get_current_context().get_parameter_source("format")
        if source is ParameterSource.DEFAULT and (layer or no_anchors):
            format = "leamr" if layer else "mrp"
        if no_anchors and format != "mrp":
            raise click.UsageError("--no-anchors is for --format mrp.")
        if layer and format != "leamr" and not others.get("gold"):
            raise click.UsageError("--layer is for --format leamr; isi and json hold all layers.")
        if format == "leamr" and layer not in (None, "subgraphs"):
            format = f"leamr-{layer}"
        return command(format="mrp-plain" if no_anchors else format, **others)

    return with_variant
