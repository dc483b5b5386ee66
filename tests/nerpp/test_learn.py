"""The action classifier as scikit-learn's tools meet it."""

import pytest
from sklearn.model_selection import GridSearchCV, GroupKFold, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.utils.estimator_checks import parametrize_with_checks

from nerpp.learn import ActionClassifier, ActionFeatures, load_actions
from tests.helpers import FARM


@parametrize_with_checks([ActionClassifier()])
def test_the_classifier_is_a_real_estimator(estimator, check):
    check(estimator)


@pytest.mark.filterwarnings("ignore:The least populated class")
def test_the_classifier_works_in_scikit_learns_tools():
    tokens, actions, groups = load_actions(FARM)
    pipeline = make_pipeline(ActionFeatures(), ActionClassifier())
    assert cross_val_score(pipeline, tokens, actions, groups=groups, cv=GroupKFold(3)).mean() > 0.6
    search = GridSearchCV(pipeline, {"actionclassifier__C": [1e-6, 1.0]}, cv=2).fit(tokens, actions)
    assert search.best_params_ == {"actionclassifier__C": 1.0}
