"""`nerpp train`."""

from __future__ import annotations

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
@click.option(
    "--encoder",
    metavar="NAME_OR_FOLDER",
    help="Start from this Hugging Face encoder, of the BERT or RoBERTa family.",
)
@click.option("--text", metavar="FILE", multiple=True, help="Sentences to label; may repeat.")
@click.option("--teacher", metavar="DIR", help="The model that labels --text.")
@click.option("--pipeline", metavar="NAME", help="Use this spaCy pipeline as the front end.")
@click.option("--checkpoint", metavar="FILE", help="Save fine-tuning here, and resume from it.")
@click.option("--seed", type=click.IntRange(0, 2**31), default=0, show_default=True)
@options.encoding
def train_command(banks: tuple[str, ...], output: str, **choices: Any) -> int:
    """Train a model on AMR banks.

    With the extra `neural` the encoder is fine-tuned. Without it the encoder stays frozen.
    """
    from nerpp.training.api import train

    problems = Problems()
    train(banks, output, report=problems.report, **choices)
    return problems.exit_code()
