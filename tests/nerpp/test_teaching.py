"""What a teacher gives its pupil: graphs of raw text, checked silver graphs, and vectors."""

from dataclasses import replace

import numpy as np
import pytest

import nerpp
from nerpp.amr.example import Example
from nerpp.amr.graph import Amr
from nerpp.concepts.targets import label
from nerpp.model.storage import Model
from nerpp.training.teaching import Lesson, relabelled, taught
from tests.helpers import DATA, FARM, needs_extra

SENTENCES = [record.sentence for record in nerpp.read_bank(FARM)]


def silver(parser, text, old="", new=""):
    """The parser's own graph as a silver example, with some of it rewritten."""
    parse = parser(text)
    graph = Amr.parse(str(parse).replace(old, new))
    return Example.cut(parse.sentence, graph, parse.alignment, silver=True)


def test_a_lesson_has_the_teachers_vectors_and_the_pupils_analysis(parser):
    pupil = nerpp.load(DATA / "model-format-1")._front_end
    [lesson] = taught(parser, ["The farmer slept.", "", "cow " * 200], pupil)
    parse = parser("The farmer slept.")
    assert (lesson.graph, lesson.silver) == (parse.amr, True)
    assert np.allclose(lesson.teacher_vectors, parse.sentence.vectors, atol=0.01)
    assert np.array_equal(lesson.sentence.vectors, pupil.analyse(parse.tokens).vectors)


def test_only_a_doubtful_silver_graph_is_replaced(parser):
    text = "The boy wants to buy a red car."
    near, far = silver(parser, text, "red-02", "red"), silver(parser, text, ":ARG", ":op1")
    assert near.graph != parser(text).amr
    lessons = list(relabelled(parser, [near, far]))
    assert [lesson.graph for lesson in lessons] == [near.graph, parser(text).amr]
    assert all(isinstance(lesson, Lesson) for lesson in lessons)


def test_a_lesson_with_an_unaligned_node_keeps_its_vectors(parser):
    example = silver(parser, "The boy slept.", "boy)", "boy :mod (t / tired))")
    [lesson] = relabelled(parser, [example])
    labelled = label(lesson).example
    assert len(labelled.origins) == len(lesson.origins) + 1
    assert labelled.teacher_vectors is lesson.teacher_vectors


def test_an_unsure_teacher_leaves_a_silver_graph_alone(parser):
    example = silver(parser, "The boy wants to buy a red car.", ":ARG", ":op1")
    [kept] = relabelled(lambda tokens: replace(parser(tokens), confidence=0.3), [example])
    assert kept is example


@pytest.mark.slow
@needs_extra("neural", "torch")
def test_a_pupil_is_scored_on_its_lessons_alone(parser, front_end, farm):
    import torch

    from nerpp.training.neural.export import import_front_end
    from nerpp.training.neural.imitation import TeacherHead

    encoder = import_front_end(Model.open().read("front-end")).encoder.eval()
    lessons = list(taught(parser, SENTENCES, front_end))
    head, batch = (
        TeacherHead(encoder.sizes.width, encoder.sizes.width),
        [farm.examples[0], *lessons],
    )
    vectors = encoder([(e.sentence.words, e.sentence.spaces) for e in batch]).detach()
    untrained = head.loss(vectors, batch)
    head.prepare(encoder, [farm.examples[:1], batch])
    assert head.loss(vectors, batch) < 0.1 * untrained
    assert torch.isclose(head.loss(vectors, batch), head.loss(vectors[1:], lessons))
    assert head.loss(vectors[:1], farm.examples[:1]) == 0
