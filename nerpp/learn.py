"""The action classifier as scikit-learn parts, for `Pipeline`, `cross_val_score` and the like."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple, Self

import numpy as np
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils.validation import check_is_fitted

from nerpp.concepts.classic.paper import PaperConcepts, feature_matrix
from nerpp.concepts.classic.paper_features import token_features
from nerpp.errors import NerppError
from nerpp.formats.reading import read_bank
from nerpp.frontend.loading import front_end_of
from nerpp.io.lines import Source
from nerpp.linear.classifier import ActionClassifier
from nerpp.model.storage import Model
from nerpp.stages import find_aligner
from nerpp.training.banks import align_all, analyse

__all__ = ["ActionClassifier", "ActionFeatures", "load_actions"]


class ActionData(NamedTuple):
    """One entry for each token. `groups` numbers the sentences, for `GroupKFold`."""

    X: list[dict[str, Any]]
    y: np.ndarray
    groups: np.ndarray


def load_actions(bank: Source, *, aligner: str = "ilp") -> ActionData:
    """Align a bank, and label each token with the most reliable of the paper's actions.

    A token is a dict with its `word`, its named `features` and its static `embedding`.
    """

    def refuse(place: str, problem: object) -> None:
        raise NerppError(f"{place}: {problem}")

    analysed = analyse(list(read_bank(bank)), front_end_of(Model.open()), refuse)
    tokens, actions, groups = [], [], []
    for group, example in enumerate(align_all(analysed, find_aligner(aligner)(), refuse)):
        sentence = example.sentence
        # What DICT gives is left out: its table is made from the labels, and would leak them.
        rows = token_features(sentence, [""] * len(sentence))
        for word, row, vector in zip(sentence.words, rows, sentence.static_vectors, strict=True):
            tokens.append({"word": word, "features": row, "embedding": vector})
        actions += [action.value for action in PaperConcepts.labelled(example).actions]
        groups += [group] * len(sentence)
    return ActionData(tokens, np.array(actions), np.array(groups))


class ActionFeatures(TransformerMixin, BaseEstimator):
    """Turns the tokens of `load_actions` into a sparse matrix; rare features are dropped."""

    def __init__(self, min_count: int = 2) -> None:
        self.min_count = min_count

    def fit(self, X: Sequence[dict[str, Any]], y: object = None) -> Self:
        """Number the features that occur at least `min_count` times."""
        counts = Counter(name for token in X for name in token["features"])
        common = (name for name, count in counts.items() if count >= self.min_count)
        self.vocabulary_ = {name: i for i, name in enumerate(common)}
        return self

    def transform(self, X: Sequence[dict[str, Any]]) -> Any:
        """Give a row for each token."""
        check_is_fitted(self)
        embeddings = np.array([token["embedding"] for token in X])
        return feature_matrix([token["features"] for token in X], self.vocabulary_, embeddings)
