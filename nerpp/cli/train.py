"""`nerpp train`."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from nerpp.cli import options
from nerpp.cli.reporting import Problems


@click.command("train")
@click.argument("banks", metavar="BANK...", nargs=-1, required=True)
@click.option("-o", "--output", metavar="DIR", required=True, help="The model folder to write.")
@click.option("--dev", metavar="BANK", help="Held-out graphs, to calibrate and to score.")
@click.option("--silver", metavar="BANK", multiple=True, help="A model-labelled bank; may repeat.")
@options.stages
@click.option(
    "--aligner", metavar="NAME", help="ilp (default), paper, rules, or bank: the banks' own."
)
@click.option(
    "--model", metavar="DIR", help="The model to start from. [default: the bundled model]"
)
@click.option("--pipeline", metavar="NAME", help="Use this spaCy pipeline as the front end.")
@click.option("--checkpoint", metavar="FILE", help="Save fine-tuning here, and resume from it.")
@click.option("--seed", type=click.IntRange(0, 2**31), default=0, show_default=True)
@options.encoding
def train_command(
    banks: tuple[str, ...],
    silver: tuple[str, ...],
    dev: str | None,
    output: str,
    encoding: str | None,
    **choices: Any,
) -> int:
    """Train a model on AMR banks.

    With the extra `neural` the encoder is fine-tuned. Without it the encoder stays frozen.
    """
    from nerpp.amr.bank import read_bank
    from nerpp.training.banks import Banks
    from nerpp.training.command import Plan, train

    plan, problems = Plan.make(output, **choices), Problems()
    gold, modelled, held_out = (
        [record for path in paths for record in problems.readable(read_bank(path, encoding))]
        for paths in (banks, silver, [dev] if dev else [])
    )
    sources = [Path(path).name for path in (*banks, *silver)]
    train(plan, Banks(gold, modelled, held_out), sources, problems.report)
    return problems.exit_code()
