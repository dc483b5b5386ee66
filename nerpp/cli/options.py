"""Options that several commands share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import click

Decorator = Callable[[Any], Any]


def combined(*decorators: Decorator) -> Decorator:
    """Apply several options as one."""

    def apply(command: Any) -> Any:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


encoding = click.option("--encoding", metavar="NAME", help="Of the input, if it cannot be told.")
output = click.option("-o", "--output", metavar="FILE", help="Write here, not to standard output.")
resume = click.option("--resume", is_flag=True, help="Carry on a stopped run that had this -o.")
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
model = combined(
    click.option("--model", metavar="DIR", help="A model folder. [default: the bundled model]"),
    click.option(
        "--pipeline", metavar="NAME", help="The spaCy pipeline of a model trained on one."
    ),
)
stages = combined(
    click.option(
        "--system", metavar="NAME", help="One paper's stages: werling, jamr, camr, searn."
    ),
    click.option("--concepts", metavar="NAME", help="nerpp, paper, jamr, searn, one-best or camr."),
    click.option("--relations", metavar="NAME", help="mscg-neural, mscg, camr or searn."),
)
aligner = click.option(
    "--aligner", metavar="NAME", default="ilp", help="ilp (default), paper or rules."
)
dates = click.option(
    "--dates",
    type=click.Choice(["builtin", "sutime"]),
    default="builtin",
    help="What reads dates. sutime needs Java and `nerpp sutime-jars`.",
)
jobs = click.option(
    "--jobs", type=click.IntRange(1, 1024), default=1, metavar="N", help="Cores to use."
)
spread = combined(
    jobs, click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
)
