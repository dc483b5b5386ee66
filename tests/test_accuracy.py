"""No change may cost a model more than half a point of dev Smatch."""

import io
import re
import subprocess
import tarfile

import pytest

import nerpp
from nerpp.training.corpora.splits import DEV, read_split
from tests.helpers import ROOT, needs_corpora

pytestmark = [pytest.mark.slow, needs_corpora]
ALLOWED_FALL = 0.5
FIRST_RELEASE = "b644b24"


def smatch(parser, bank):
    predicted = [parser(record.sentence) for record in bank]
    return 100 * nerpp.score(predicted, [record.graph for record in bank], ignore_wiki=True).f1


def documented(page, split):
    return float(re.search(rf"^\| {split}\b[^|]*\| \d+ \| ([\d.]+) ", page, re.MULTILINE)[1])


def at_first_release(*command):
    done = subprocess.run(["git", *command], cwd=ROOT, capture_output=True)
    if done.returncode:
        pytest.skip("needs the project's history")
    return done.stdout


@pytest.fixture(scope="module")
def first_model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    archive = at_first_release("archive", f"{FIRST_RELEASE}:resources/model")
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return nerpp.load(folder)


@pytest.mark.parametrize("split", DEV)
def test_the_bundled_model_scores_what_the_manual_says(parser, split):
    page = (ROOT / "docs/accuracy.md").read_text("utf-8")
    assert smatch(parser, read_split(split)) >= documented(page, split) - ALLOWED_FALL


@pytest.mark.parametrize("split", DEV)
def test_the_first_releases_model_keeps_its_accuracy(first_model, split):
    page = at_first_release("show", f"{FIRST_RELEASE}:docs/accuracy.md").decode()
    assert smatch(first_model, read_split(split)) >= documented(page, split) - ALLOWED_FALL
