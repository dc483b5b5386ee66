"""Aligners, alignment scoring and reliability analysis. `align` is the public interface."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import penman

    from nerpp.frontend.loading import FrontEnd
    from nerpp.inputs import Input
    from nerpp.result import Result

__all__ = ["align"]


def align(
    graph: str | penman.Graph,
    sentence: Input | None = None,
    *,
    aligner: str = "ilp",
    solver: str = "auto",
) -> Result:
    """Align one graph with its sentence: raw or tokenised text, a list of tokens, or a `Doc`.

    Without `sentence`, the graph's own `::tok` or `::snt` is used.
    """
    import penman
    from penman.models.amr import model

    from nerpp import aligning
    from nerpp.amr.bank import parse_record
    from nerpp.amr.record import graph_of
    from nerpp.inputs import as_tokens
    from nerpp.stages import find_aligner

    record = parse_record(graph if isinstance(graph, str) else penman.encode(graph, model=model))
    chosen = find_aligner(aligner)(solver=solver)
    if sentence is None:
        return aligning.align_record(record, _front_end(), chosen)
    tokens = (
        aligning.sentence_tokens(sentence) if isinstance(sentence, str) else as_tokens(sentence)
    )
    analysed, amr = _front_end().analyse(tokens), graph_of(record)
    return aligning.aligned(analysed, amr, chosen.align(analysed, amr))


@cache
def _front_end() -> FrontEnd:
    from nerpp.frontend.loading import front_end_of
    from nerpp.model.storage import Model

    return front_end_of(Model.open())
