"""What a worker process does for a request. Each task gives one string for each of its entries."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cache

from nerpp import formats
from nerpp.amr.bank import parse_bank
from nerpp.batch.items import Item
from nerpp.batch.jobs import AlignJob, ParseJob
from nerpp.formats.banks import comment
from nerpp.io.lines import lines_of
from nerpp.service.page import answer
from nerpp.stages import Aligner, find_aligner


@dataclass(frozen=True, kw_only=True)
class _PageJob(ParseJob):
    def output_format(self) -> formats.Format:
        return super().output_format()._replace(write=answer)


def parse(job: ParseJob, first: int, texts: Sequence[str]) -> list[str]:
    """Parse texts, whose ids count from `first`."""
    items = [Item(str(number), "", text) for number, text in enumerate(texts, first)]
    return [outcome.text for outcome in job.run(items)]


def draw(job: ParseJob, first: int, texts: Sequence[str]) -> list[str]:
    """Parse texts, and give each one's part of the page."""
    return parse(_PageJob(**{f.name: getattr(job, f.name) for f in fields(job)}), first, texts)


def align(job: ParseJob, first: int, pairs: Sequence[tuple[str, str | None]]) -> list[str]:
    """Align graphs with their sentences, on the front end of `job`."""
    aligning = AlignJob(
        aligner=_aligner(),
        format=job.format,
        model=job.model,
        pipeline=job.pipeline,
        run_id=job.run_id,
    )
    items = [_bank_item(number, *pair) for number, pair in enumerate(pairs, first)]
    return [outcome.text for outcome in aligning.run(items)]


@cache
def _aligner() -> Aligner:
    return find_aligner("ilp")()


def _bank_item(number: int, graph: str, text: str | None) -> Item:
    records = list(parse_bank(lines_of(graph), "the request"))
    if len(records) != 1:
        problem = f"the entry holds {len(records)} graphs; give one in each"
        return Item(str(number), "", text or "", problem)
    record = replace(records[0], position=number)
    if text is not None:
        own = [comment("id", record.metadata["id"])] if "id" in record.metadata else []
        record = replace(record, comments=(*own, comment("snt", text)))
    return Item(record.id, "", record.sentence, record.problem, record=record)
