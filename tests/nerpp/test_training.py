import os
import shutil
import subprocess
import sys

import pytest
import spacy

import nerpp
from nerpp.model.storage import Model
from nerpp.scoring.corpus import Scorer
from tests.helpers import DATA, FARM, needs_extra, run

TINY = DATA / "model-format-1"


def fit(model, **options):
    """Give a model's Smatch on the bank that it was trained on."""
    parser, scorer = nerpp.load(model, **options), Scorer(ignore_wiki=True)
    for record in nerpp.read_bank(FARM):
        scorer.add(parser(record.sentence).amr, record.graph)
    return scorer.smatch.f1


def test_training_without_torch_keeps_the_encoder_frozen(tmp_path):
    code = (
        "import importlib.util as u, sys; find = u.find_spec;"
        "u.find_spec = lambda name: None if name == 'torch' else find(name);"
        "import atexit; atexit.register(lambda: print('torch' in sys.modules));"
        "from nerpp.cli import main; main()"
    )
    done = subprocess.run(
        [sys.executable, "-c", code, "train", FARM, "-o", tmp_path / "m", "--dev", FARM],
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stdout) == (0, "False\n"), done.stderr
    assert "stays frozen; fitting nerpp and mscg" in done.stderr
    assert done.stderr.index("far worse on other text") < done.stderr.index("Dev Smatch")
    assert fit(tmp_path / "m") > 0.9


@pytest.mark.parametrize("system", ["werling", "jamr", "camr", "searn"])
def test_each_system_learns_a_small_bank(system, tmp_path):
    run("train", FARM, "-o", tmp_path / "m", "--system", system)
    assert fit(tmp_path / "m") > 0.6


def test_the_same_seed_gives_the_same_model(tmp_path):
    for name in "12":
        arguments = "-o", tmp_path / name, "--relations", "searn", "--model", TINY
        run("train", FARM, *arguments, env=os.environ | {"PYTHONHASHSEED": name})
    assert Model.open(tmp_path / "1").manifest == Model.open(tmp_path / "2").manifest


def test_a_banks_own_alignments_can_be_taken(tmp_path):
    arguments = "-o", tmp_path / "m", "--aligner", "bank", "--concepts", "one-best"
    aligned = (
        "# ::tok moo\n# ::alignments 0-1|0\n(c / cow)\n\n# ::id late\n# ::tok baa\n(s / sheep)\n"
    )
    assert (
        "(late): the record has no alignments"
        in run("train", "-", *arguments, stdin=aligned, code=1).stderr
    )
    assert str(nerpp.load(tmp_path / "m")("moo")) == "(c / cow)"


def test_another_pipeline_can_be_the_front_end(tmp_path):
    nlp = spacy.blank("en")
    nlp.add_pipe("nerpp_front_end")
    nlp.to_disk(tmp_path / "pipeline")
    run("train", FARM, "-o", tmp_path / "m", "--pipeline", tmp_path / "pipeline")
    assert Model.open(tmp_path / "m").manifest["pipeline"] == str(tmp_path / "pipeline")
    assert fit(tmp_path / "m", pipeline=str(tmp_path / "pipeline")) > 0.9


def test_a_folder_that_is_no_model_is_left_alone(tmp_path):
    shutil.copy(FARM, tmp_path)
    assert "is not a model" in run("train", FARM, "-o", tmp_path, code=2).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["farm.amr"]


@pytest.mark.slow
@needs_extra("neural", "torch")
def test_fine_tuning_starts_from_a_saved_model_and_resumes(tmp_path):
    arguments = "train", FARM, "--model", TINY, "--checkpoint", tmp_path / "checkpoint"
    assert "Fine-tuning" in run(*arguments, "-o", tmp_path / "a").stderr
    assert "Resuming" in run(*arguments, "-o", tmp_path / "b").stderr
    assert Model.open(tmp_path / "a").manifest == Model.open(tmp_path / "b").manifest
    assert (tmp_path / "a" / "front-end.npz").read_bytes() != (TINY / "front-end.npz").read_bytes()
    assert fit(tmp_path / "a") > 0.8
    assert (
        "no checkpoint of this run"
        in run(*arguments, "-o", tmp_path / "c", "--seed", "1", code=2).stderr
    )


@pytest.mark.slow
@needs_extra("neural", "torch")
def test_fine_tuning_ends_quietly(tmp_path):
    done = run("train", FARM, "--model", TINY, "-o", tmp_path / "m", env=os.environ)
    assert done.stderr.splitlines()[-1].startswith("Wrote"), done.stderr


def test_a_teacher_labels_raw_text(tmp_path):
    (tmp_path / "raw.txt").write_text("The plumber whistled.\n\nThe plumber whistled.\n" * 2)
    options = {"text": tmp_path / "raw.txt", "concepts": "one-best"}
    nerpp.train(FARM, tmp_path / "m", teacher=Model.open().folder, **options)
    assert "whistle-01" in str(nerpp.load(tmp_path / "m")("whistled"))
    with pytest.raises(nerpp.NerppError, match="go together"):
        nerpp.train(FARM, tmp_path / "m", **options)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--relations", "mscg-neural", "--concepts", "jamr"], "needs --concepts nerpp"),
        (["--encoder", "any", "--relations", "mscg"], "cannot tune an encoder"),
        (["--checkpoint", "no/such/folder/file"], "cannot be written"),
    ],
)
def test_what_would_fail_later_is_refused_before_the_banks_are_read(tmp_path, arguments, message):
    assert message in run("train", "absent.amr", "-o", tmp_path / "m", *arguments, code=2).stderr
