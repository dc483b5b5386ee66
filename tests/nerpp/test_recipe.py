import shutil
import subprocess
import sys

import pytest

import nerpp
from nerpp.model.resources import resource
from nerpp.model.storage import Model
from nerpp.training.corpora.splits import data_folder, read_split
from nerpp.training.recipe.settings import Source, digest, read_settings
from nerpp.training.recipe.sources import Corpora
from nerpp.training.recipe.steps import Recipe
from tests.helpers import DATA, needs_corpora, needs_extra

SETTINGS = """
encoder = "start"
teacher = "start"
output = "built"
tables = ["aligner"]
refit = ["concepts.one-best"]
dev = ["questions-dev"]

[sources.gold]
splits = ["questions-train"]

[sources.silver]
banks = ["silver/tatoeba*"]
silver = true
conventions = "other"
relabel = true

[sources.raw]
text = ["text/mixed*", "silver/conclusions*"]
"""


def test_the_bundled_model_records_the_bundled_settings():
    settings, recorded = read_settings(resource("recipe.toml")), Model.open().manifest["recipe"]
    assert recorded["sample"] is None
    assert recorded["rates"] == settings.rates
    assert recorded["sources"] == {
        name: {key: value for key, value in vars(source).items() if value}
        for name, source in settings.sources.items()
    }


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("output =", "outptu =", "there is no key outptu"),
        ("silver = true", 'silver = "yes"', "source silver: silver must be of the type bool"),
        ('teacher = "start"', "", "source silver: relabel needs"),
        ("silver = true", "", "source silver: relabel needs"),
        ("text =", "generated = 5\ntext =", "source raw: give one of"),
        ('"aligner"', '"aligners"', "`tables` takes"),
        ('encoder = "start"', "", "needs an `encoder`"),
        ("[sources.gold]", "[sources.gold", "cannot be read as TOML"),
    ],
)
def test_wrong_settings_are_refused(tmp_path, old, new, message):
    (tmp_path / "settings.toml").write_text(SETTINGS.replace(old, new))
    with pytest.raises(nerpp.NerppError, match=message):
        read_settings(tmp_path / "settings.toml")


@pytest.mark.slow
@needs_corpora
@needs_extra("neural", "torch")
def test_the_recipe_builds_a_model_apart_and_resumes(tmp_path):
    shutil.copytree(DATA / "model-format-1", tmp_path / "start")
    (tmp_path / "settings.toml").write_text(SETTINGS)
    installed = Model.open().manifest, resource("aligner.json.gz").stat().st_mtime
    recipe = [sys.executable, "-m", "nerpp.training.recipe", tmp_path, "--sample", "6"]
    recipe += ["--settings", tmp_path / "settings.toml"]
    subprocess.run(recipe, check=True)
    first = Model.open(tmp_path / "built").manifest
    assert first["recipe"]["sources"]["silver"]["conventions"] == "other"
    assert "relations.mscg" in first["kept_from_start"]
    started = Model.open(tmp_path / "start").manifest["parts"]
    assert first["parts"]["concepts.one-best"] != started["concepts.one-best"]
    assert nerpp.load(tmp_path / "built")("Who wrote the book?").error is None

    for step in tmp_path.glob("tuned-*.npz"):  # as if it had been killed after the last checkpoint
        step.unlink()
    subprocess.run(recipe, check=True)
    log = (tmp_path / "recipe.log").read_text()
    assert (log.count("Making examples-gold"), log.count("Resuming from step")) == (1, 1)
    assert Model.open(tmp_path / "built").manifest == first
    assert (Model.open().manifest, resource("aligner.json.gz").stat().st_mtime) == installed


def test_a_model_that_is_replaced_in_place_is_tuned_anew(tmp_path):
    shutil.copytree(DATA / "model-format-1", tmp_path / "first")
    (tmp_path / "settings.toml").write_text('analyser = "first"' + SETTINGS)
    settings, names = read_settings(tmp_path / "settings.toml"), []
    for start in ("model-format-1", "model-format-1", "model-format-2"):
        shutil.copytree(DATA / start, tmp_path / "start", dirs_exist_ok=True)
        names.append(digest(Recipe(settings, tmp_path, tmp_path, None, 1)._tuning))
    assert names[0] == names[1] != names[2]


@needs_corpora
def test_a_bank_gives_its_sentences_as_text_but_none_that_is_held_out(tmp_path):
    data, held_out = data_folder(), read_split("questions-dev", data_folder())[0].sentence
    for folder in data.iterdir():
        (tmp_path / folder.name).symlink_to(folder)
    (tmp_path / "posts.amr").write_text(f"# ::snt Yaks hum. {held_out}\n(h / hum-01)\n")
    assert Corpora(tmp_path, tmp_path, 0, None).text(Source(text=["posts.amr"])) == ["Yaks hum."]
