"""`--concepts gold`: the fragments of a sentence's own graph, for oracle figures."""

from __future__ import annotations

from nerpp.amr.example import Example
from nerpp.amr.fragment import Fragment
from nerpp.amr.graph import Amr
from nerpp.amr.sentence import Sentence
from nerpp.concepts.targets import label
from nerpp.stages import Aligner


def gold_fragments(sentence: Sentence, graph: Amr, aligner: Aligner) -> list[Fragment]:
    """Align the graph and cut it up. A node that no fragment can hold is lost."""
    example = Example.cut(sentence, graph, aligner.align(sentence, graph))
    return [fragment._replace(probability=1.0) for fragment in label(example).example.fragments]
