"""The maximum-entropy action classifier, as a scikit-learn estimator."""

from __future__ import annotations

import warnings
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted, validate_data

from nerpp.amr.fragment import Action
from nerpp.linear.maxent import Maxent, softmax

_NEVER = -50.0  # the bias of an action that training did not meet


class ActionClassifier(ClassifierMixin, BaseEstimator):
    """Multinomial logistic regression from a token's features to its action.

    `C` is the inverse strength of the L2 penalty. After `fit`, `coef_` and `intercept_` have one
    row for each of `classes_`, however many there are.
    """

    def __init__(self, C: float = 1.0, max_iter: int = 200) -> None:
        self.C = C
        self.max_iter = max_iter

    def fit(self, X: Any, y: Any) -> Self:
        """Fit on a dense or sparse matrix with a row for each token."""
        X, y = validate_data(self, X, y, accept_sparse="csr")
        check_classification_targets(y)
        self.classes_ = np.unique(y)
        self.coef_ = np.zeros((len(self.classes_), X.shape[1]))
        self.intercept_ = np.zeros(len(self.classes_))
        self.n_iter_ = 0
        if len(self.classes_) > 1:
            fitted = fit_logistic(X, y, self.C, self.max_iter)
            rows = len(fitted.coef_)  # only one for two classes
            self.coef_[-rows:], self.intercept_[-rows:] = fitted.coef_, fitted.intercept_
            self.n_iter_ = int(fitted.n_iter_.max())
        return self

    def predict_proba(self, X: Any) -> np.ndarray:
        """Give each token's probabilities, ordered like `classes_`."""
        check_is_fitted(self)
        X = validate_data(self, X, accept_sparse="csr", reset=False)
        return softmax(X @ self.coef_.T + self.intercept_)

    def predict(self, X: Any) -> np.ndarray:
        """Give each token's likeliest action."""
        best = self.predict_proba(X).argmax(axis=1)
        return self.classes_[best]

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        return tags


def fit_logistic(
    features: Any, labels: Any, C: float, max_iter: int, weights: np.ndarray | None = None
) -> LogisticRegression:
    """Fit scikit-learn's logistic regression, whichever way its version takes the penalty."""
    model = LogisticRegression(solver="lbfgs", max_iter=max_iter)
    if "alpha" in model.get_params():  # from version 1.10
        model.set_params(alpha=1 / C)
    else:
        model.set_params(C=C)
    with warnings.catch_warnings():  # `max_iter` is a budget, and `n_iter_` shows its use
        warnings.simplefilter("ignore", ConvergenceWarning)
        return model.fit(features, labels, sample_weight=weights)


def fit_maxent(features: Any, actions: list[Action], C: float) -> Maxent:
    """Fit the classifier and keep its arrays, with a column for each of the nine actions."""
    fitted = ActionClassifier(C).fit(features, [action.value for action in actions])
    columns = [list(Action).index(Action(name)) for name in fitted.classes_]
    weights = np.zeros((features.shape[1], len(Action)), np.float32)
    bias = np.full(len(Action), _NEVER, np.float32)
    weights[:, columns], bias[columns] = fitted.coef_.T, fitted.intercept_
    return Maxent(weights, bias)
