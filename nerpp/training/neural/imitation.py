"""Teach an encoder with another encoder's word vectors, which say far more than labels do."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice

import torch
from torch import Tensor, nn

from nerpp.amr.example import Example
from nerpp.frontend.loading import FrontEnd
from nerpp.training.neural.encoder import Encoder
from nerpp.training.teaching import Lesson

Batch = Sequence[Example]

_GUIDE_WEIGHTS = {0: 6.0, 1: 1.5}  # by epoch: later the new encoder must be free to do better
_TEACHER_WEIGHT = 4.0
_FITTING_BATCHES = 30
_RIDGE = 10.0


class Guidance:
    """Leads a new encoder to the vectors of the `guide`, whose heads it has taken over."""

    def __init__(self, guide: FrontEnd) -> None:
        self._guide = guide

    def prepare(self, encoder: Encoder, batches: Iterable[Batch]) -> None:
        """Set the encoder's projection, so that it starts as near to the guide as it can."""
        assert encoder.projection
        pairs = ((_states(encoder, batch), self._wanted(batch)) for batch in batches)
        _fit(encoder.projection, pairs)

    def loss(self, vectors: Tensor, batch: Batch, epoch: int) -> Tensor | float:
        """Give the summed loss of a batch's padded vectors."""
        if epoch not in _GUIDE_WEIGHTS:
            return 0.0
        return _GUIDE_WEIGHTS[epoch] * _distance(_unpadded(vectors, batch), self._wanted(batch))

    def _wanted(self, batch: Batch) -> Tensor:
        analysed = (self._guide.analyse(example.sentence.tokens) for example in batch)
        return torch.cat([torch.tensor(sentence.vectors) for sentence in analysed])


class TeacherHead(nn.Module):
    """Predicts the teacher's vectors of each `Lesson` from the pupil's. It is not saved."""

    def __init__(self, width: int, teacher_width: int) -> None:
        super().__init__()
        self.layer = nn.Linear(width, teacher_width)

    def prepare(self, encoder: Encoder, batches: Iterable[Batch]) -> None:
        """Start from the best prediction, so that the first steps do the encoder no harm."""
        taught = filter(None, (list(_lessons(batch).values()) for batch in batches))
        _fit(self.layer, ((_vectors(encoder, batch), _taught(batch)) for batch in taught))

    def loss(self, vectors: Tensor, batch: Batch) -> Tensor | float:
        """Give the summed loss of a batch's padded vectors."""
        by_row = _lessons(batch)
        if not (lessons := list(by_row.values())):
            return 0.0
        predicted = self.layer(_unpadded(vectors[list(by_row)], lessons))
        return _TEACHER_WEIGHT * _distance(predicted, _taught(lessons))


def _lessons(batch: Batch) -> dict[int, Lesson]:
    return {row: example for row, example in enumerate(batch) if isinstance(example, Lesson)}


def _taught(lessons: Sequence[Lesson]) -> Tensor:
    return torch.cat([torch.tensor(lesson.teacher_vectors) for lesson in lessons]).float()


def _states(encoder: Encoder, batch: Batch) -> Tensor:
    forms = [(example.sentence.words, example.sentence.spaces) for example in batch]
    return _unpadded(encoder.eval().word_states(forms), batch)


def _vectors(encoder: Encoder, batch: Batch) -> Tensor:
    return encoder.projected(_states(encoder, batch))


def _unpadded(vectors: Tensor, batch: Batch) -> Tensor:
    lengths = torch.tensor([len(example.sentence) for example in batch])
    return vectors[torch.arange(vectors.shape[1]) < lengths[:, None]]


def _distance(found: Tensor, wanted: Tensor) -> Tensor:
    """Sum the words' squared errors, in units of the wanted vectors' mean squared length."""
    return (found - wanted).square().sum() / wanted.square().sum(1).mean().clamp(min=1e-6)


@torch.no_grad()
def _fit(layer: nn.Linear, pairs: Iterable[tuple[Tensor, Tensor]]) -> None:
    """Set a layer by ridge regression on the first batches of inputs and outputs."""
    columns = zip(*islice(pairs, _FITTING_BATCHES), strict=True)
    inputs, outputs = (torch.cat(column).double() for column in columns)
    centred = inputs - inputs.mean(0)
    spread = centred.T @ centred + _RIDGE * torch.eye(centred.shape[1])
    weight = torch.linalg.solve(spread, centred.T @ outputs)
    layer.weight.copy_(weight.T)
    layer.bias.copy_(outputs.mean(0) - inputs.mean(0) @ weight)
