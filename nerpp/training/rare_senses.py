"""Teach rare senses with PropBank's example sentences.

An example gives one predicate's sense and arguments. A model supplies the rest of the graph.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from nerpp.amr.example import Example
from nerpp.amr.fragment import Action, Fragment, Links, Subgraph, flatten
from nerpp.amr.graph import Edge
from nerpp.amr.roles import is_core
from nerpp.amr.sentence import Sentence
from nerpp.frontend.loading import FrontEnd, front_end_of
from nerpp.inputs import as_tokens
from nerpp.io.progress import progress
from nerpp.lexicon.tables import lexicon
from nerpp.loading import load_concept_stage, load_relation_stage
from nerpp.model.storage import Model
from nerpp.pipeline import find_fragments
from nerpp.result import Result
from nerpp.stages import Options
from nerpp.training.tables.propbank import Usage


def completed(usages: Iterable[Usage], teacher: Model, front_end: FrontEnd) -> Iterator[Example]:
    """Make silver examples of the usages whose arguments the teacher finds too."""
    own_front_end, defaults = front_end_of(teacher), teacher.manifest["defaults"]
    concepts = load_concept_stage(teacher, defaults["concepts"], Options())
    connect = load_relation_stage(teacher, defaults["relations"]).connect
    for usage in progress(usages, "Labelling senses"):
        tokens = as_tokens(usage.words)
        if tokens.words != usage.words:
            continue
        sentence = own_front_end.analyse(tokens)
        fragments = _with_sense(usage, sentence, find_fragments(sentence, concepts))
        if fragments and (links := _with_roles(usage, fragments, connect(sentence, fragments))):
            result = Result.assembled(sentence, fragments, links)
            yield Example.cut(front_end.analyse(tokens), result.amr, result.alignment, silver=True)


def _with_sense(usage: Usage, sentence: Sentence, found: Sequence[Fragment]) -> list[Fragment]:
    """Put the frame on its word. Give nothing if the word is part of more than one concept."""
    word = usage.predicate[0]
    replaced = [f for f in found if any(f.start <= t < f.end for t in usage.predicate)]
    is_plain = all(f.end == f.start + 1 and len(f.subgraph.nodes) == 1 for f in replaced)
    if not is_plain or sentence.pos[word] not in ("VERB", "NOUN", "ADJ"):
        return []
    frame = Fragment(word, word + 1, Subgraph.concept(usage.frame), Action.VERB)
    return sorted([frame, *(f for f in found if f not in replaced)], key=lambda f: f.start)


def _with_roles(usage: Usage, fragments: Sequence[Fragment], links: Links) -> Links | None:
    """Give the predicate's edges PropBank's roles. Give nothing if an argument has no edge."""
    flat = flatten(fragments)
    words = [fragments[owner].start for owner in flat.owners]
    predicate = words.index(usage.predicate[0])
    edges = list(links.edges)
    for role, span in usage.arguments.items():
        into = [e for e in links.edges if e.source == predicate and words[e.target] in span]
        if len(into) != 1 or role[4:] not in lexicon().roles[usage.frame] or into[0] not in edges:
            return None
        edges[edges.index(into[0])] = Edge(predicate, role, into[0].target)
    core = [role for source, role, _ in edges if source == predicate and is_core(role)]
    return links._replace(edges=tuple(edges)) if len(core) == len(set(core)) else None
