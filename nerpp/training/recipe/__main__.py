"""The recipe's command line."""

from __future__ import annotations

import logging
import os
import shutil
from pathlib import Path

import click

from nerpp.errors import NerppError
from nerpp.io.output import replace_folder
from nerpp.io.process import claim_process
from nerpp.io.progress import progress_logged
from nerpp.model.resources import OVERRIDE, resource
from nerpp.model.storage import check_replaceable
from nerpp.training.corpora.splits import data_folder
from nerpp.training.recipe.settings import read_settings
from nerpp.training.recipe.steps import Recipe

_log = logging.getLogger("nerpp")


@click.command()
@click.argument("work", type=click.Path(file_okay=False, path_type=Path))
@click.option(
    "--settings",
    type=click.Path(dir_okay=False, path_type=Path),
    help="A TOML file. [default: that of the bundled model]",
)
@click.option("--sample", type=click.IntRange(1), help="Try it on so many sentences a corpus.")
@click.option("--jobs", type=click.IntRange(1), default=1, help="Processes that align.")
@click.option("--install", is_flag=True, help="Replace the installed model and tables at the end.")
def main(work: Path, settings: Path | None, sample: int | None, jobs: int, install: bool) -> None:
    """Build a model from the corpora in NERPP_DATA, keeping each step and a log in WORK."""
    claim_process()
    work.mkdir(parents=True, exist_ok=True)
    to_file = logging.FileHandler(work / "recipe.log", encoding="utf-8")
    logging.basicConfig(
        format="%(asctime)s %(message)s", handlers=[logging.StreamHandler(), to_file]
    )
    logging.getLogger("penman").setLevel(logging.ERROR)
    _log.setLevel(logging.INFO)
    try:
        chosen = read_settings(settings or resource("recipe.toml"))
        recipe = Recipe(chosen, data_folder(), work.resolve(), sample, jobs)
        check_replaceable(recipe.output)
        os.environ[OVERRIDE] = str(recipe.tables)
        with progress_logged():
            recipe.run()
    except NerppError as error:
        _log.error("nerpp: %s", error)
        raise SystemExit(2) from None
    if install:
        _install(recipe)


def _install(recipe: Recipe) -> None:
    installed = resource("model")
    with replace_folder(installed) as draft:
        shutil.copytree(recipe.output, draft, dirs_exist_ok=True)
    for table in recipe.tables.iterdir():
        shutil.copyfile(table, installed.with_name(table.name))
    _log.info("Installed the model and its tables in %s.", installed.parent)


if __name__ == "__main__":
    main()
