"""`nerpp data` and `nerpp sutime-jars`: the two commands that use the network."""

from __future__ import annotations

from pathlib import Path

import click


@click.command("data")
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@click.option(
    "--mirror",
    metavar="URL",
    default="https://raw.githubusercontent.com",
    help="Fetch from URL/REPOSITORY/COMMIT/PATH, not from GitHub.",
)
def data_command(folder: Path, mirror: str) -> None:
    """Download the public gold banks and write their splits."""
    from nerpp.training.corpora.download import fetch_all, gold_banks

    fetch_all(folder, mirror, gold_banks())


@click.command("sutime-jars")
def jars_command() -> None:
    """Fetch with Maven the jars that --dates sutime needs."""
    from nerpp.values.sutime import fetch_jars

    click.echo(f"The jars are in {fetch_jars()}.", err=True)
