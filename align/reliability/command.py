"""`nerpp reliability`."""

from __future__ import annotations

import json
from pathlib import Path

import click

from nerpp.cli import options
from nerpp.cli.reporting import Problems
from nerpp.errors import NerppError
from nerpp.io.process import use_one_core


@click.command("reliability")
@click.argument("bank")
@options.model
@click.option("--concepts", metavar="NAME", help="nerpp or paper. [default: the model's]")
@click.option("--aligner", metavar="NAME", default="ilp", help="ilp (default), paper or rules.")
@options.as_json
@click.option("--html", metavar="FILE", help="Also write the report as a page with plots.")
@options.encoding
def reliability_command(
    bank: str,
    model: str | None,
    pipeline: str | None,
    concepts: str | None,
    aligner: str,
    as_json: bool,
    html: str | None,
    encoding: str | None,
) -> int:
    """Measure each action's share and reliability on a bank."""
    use_one_core()
    from align.reliability import analysis, page, tables
    from nerpp import loading
    from nerpp.amr.bank import read_bank
    from nerpp.frontend.loading import front_end_of
    from nerpp.io.output import open_output
    from nerpp.model.storage import Model
    from nerpp.stages import ActionStage, Options, find_aligner
    from nerpp.training.banks import align_all, analyse

    folder, problems, chosen = Model.open(model), Problems(), find_aligner(aligner)()
    concepts, relations = loading.stage_names(folder, None, concepts, None)
    stage = loading.load_concept_stage(folder, concepts, Options())
    if not isinstance(stage, ActionStage):
        raise NerppError(f"The concept stage {concepts} has no actions. Use nerpp or paper.")
    records = list(problems.readable(read_bank(bank, encoding)))
    examples = align_all(
        analyse(records, front_end_of(folder, pipeline), problems.report), chosen, problems.report
    )
    if not examples:
        raise NerppError(f"{bank} has no graph with a sentence. Add `# ::snt` lines.")
    report = analysis.analyse(examples, stage, loading.load_relation_stage(folder, relations))
    if html:
        with open_output(html) as stream:
            stream.writelines(page.as_html(report, Path(bank).name))
    with open_output(None) as stream:
        stream.write(json.dumps(report) + "\n" if as_json else tables.as_text(report))
    return problems.exit_code()
