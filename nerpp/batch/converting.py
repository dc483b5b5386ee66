"""The job of `nerpp convert`, and the items of a bank that is written out again."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from nerpp.aligning import record_tokens
from nerpp.amr.alignment import Alignment
from nerpp.amr.record import Record
from nerpp.batch.items import Item, record_items, with_distinct_ids
from nerpp.batch.jobs import BankJob, Worker
from nerpp.errors import GraphError
from nerpp.formats import FORMATS, Alignments
from nerpp.formats.restoring import Restorer, unaligned
from nerpp.formats.stored import alignment_in, stored_result
from nerpp.result import Result


def bank_items(records: Iterable[Record], format: str) -> Iterator[Item]:
    """Give a bank's items. LEAMR's JSON is keyed by id, so there no id may repeat."""
    items = record_items(records)
    return with_distinct_ids(items) if format.startswith("leamr") else items


@dataclass(frozen=True, kw_only=True)
class ConvertJob(BankJob):
    """Does only what the format needs, so that most conversions load no model."""

    def start(self) -> Worker:
        restore, use = Restorer(self.model, self.pipeline), FORMATS[self.format].alignments

        def convert(item: Item) -> Result:
            record = item.record
            assert record, "only banks are converted"
            whole = stored_result(record)
            if use is Alignments.UNUSED:
                return replace(whole or unaligned(record), alignment=Alignment(()), fragments=())
            if use is Alignments.KEPT and (whole or not _claims_alignment(record)):
                return whole or unaligned(record)
            if whole and whole.alignment.relations and use is Alignments.NEEDED:
                return whole
            if use is not Alignments.KEPT and not (whole or record.metadata.get("error")):
                record_tokens(record)  # refuses a record without a sentence
            return restore.with_analysis(record)

        return convert


def _claims_alignment(record: Record) -> bool:
    try:
        return alignment_in(record) is not None
    except GraphError:
        return True
