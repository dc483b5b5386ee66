"""`nerpp reliability`."""

from __future__ import annotations

import json
from functools import cache
from pathlib import Path

import click

from nerpp.cli import format_options, options
from nerpp.cli.reporting import Problems
from nerpp.io.process import use_one_core


@click.command("reliability")
@click.argument("bank")
@options.model
@click.option("--concepts", metavar="NAME", help="nerpp or paper. [default: the model's]")
@options.aligner
@click.option("--against", metavar="PATH", help="Compare with this bank, or this model folder.")
@click.option("--against-concepts", metavar="NAME", help="Compare with this concept stage.")
@format_options.column
@options.as_json
@click.option("--html", metavar="FILE", help="Also write the report as a page with plots.")
@options.encoding
def reliability_command(
    bank: str,
    model: str | None,
    pipeline: str | None,
    concepts: str | None,
    aligner: str,
    against: str | None,
    against_concepts: str | None,
    column: str | None,
    as_json: bool,
    html: str | None,
    encoding: str | None,
) -> int:
    """Measure a model's actions, relations and confidence on a bank."""
    use_one_core()
    from nerpp.io.output import check_output, open_output

    check_output(html)
    from align.reliability.page import as_html
    from align.reliability.studies import Subject, report_on, studies_of
    from align.reliability.terminal import as_text
    from nerpp.amr.record import readable
    from nerpp.formats.reading import read_bank
    from nerpp.stages import find_aligner

    subjects = [Subject(bank, model, concepts)]
    if against and Path(against).is_dir():
        subjects.append(Subject(bank, against, against_concepts or concepts))
    elif against or against_concepts:
        subjects.append(Subject(against or bank, model, against_concepts or concepts))
    chosen, studies, problems = find_aligner(aligner)(), studies_of(subjects, pipeline), Problems()
    names = list(dict.fromkeys(subject.bank for subject in subjects))
    records = {
        name: list(readable(read_bank(name, encoding, column=column), problems.report))
        for name in names
    }
    report_once = cache(problems.report)  # two models meet the same bad records
    report = report_on(studies, records, chosen, lambda place, why: report_once(place, str(why)))
    if html:
        with open_output(html) as stream:
            stream.writelines(as_html(report, " and ".join(Path(name).name for name in names)))
    with open_output(None) as stream:
        stream.write(json.dumps(report) + "\n" if as_json else as_text(report))
    return problems.exit_code()
