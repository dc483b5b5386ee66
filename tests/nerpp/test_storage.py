import hashlib
import io
import json
import shutil
import zipfile

import numpy as np
import pytest

import nerpp
from nerpp import NerppError
from nerpp.concepts.memory import Memory
from nerpp.model import storage
from nerpp.model.storage import Model, check_replaceable, write_model
from tests.helpers import DATA, needs_extra

FORMAT_1 = DATA / "model-format-1"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(FORMAT_1, tmp_path / "model")


def edit_manifest(folder, **fields):
    path = folder / "manifest.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | fields))


def replace_part(folder, part, data):
    (folder / f"{part}.npz").write_bytes(data)
    edit_manifest(
        folder,
        parts=Model.open(folder).manifest["parts"] | {part: hashlib.sha256(data).hexdigest()},
    )


@pytest.mark.parametrize(
    "entry",
    json.loads((DATA / "model-format-1.json").read_text()),
    ids=lambda e: f"{e['concepts']}+{e['relations']}",
)
def test_a_model_of_format_1_still_parses_as_it_did(entry):
    parser = nerpp.load(FORMAT_1, concepts=entry["concepts"], relations=entry["relations"])
    assert parser(entry["text"]).amr.write(one_line=True) == entry["graph"]


def test_a_model_of_format_2_still_parses_as_it_did():
    parser = nerpp.load(DATA / "model-format-2")
    for entry in json.loads((DATA / "model-format-2.json").read_text()):
        result = parser(entry["text"])
        assert result.amr.write(one_line=True) == entry["graph"]
        assert result.confidence == pytest.approx(entry["confidence"], abs=0.05)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"version": storage.FORMAT_VERSION + 1}, "Upgrade nerpp"),
        ({"version": "1"}, "damaged"),
        ({"format": "other"}, "not a NER"),
        ({"parts": {"../outside": "0"}}, "damaged"),
        ({"defaults": {}}, "damaged"),
        ({"pipeline": "this"}, "not an installed package"),
        ({"pipeline": "/tmp"}, "not an installed package"),
    ],
    ids=str,
)
def test_a_wrong_manifest_is_refused(folder, fields, message):
    edit_manifest(folder, **fields)
    with pytest.raises(NerppError, match=message):
        nerpp.load(folder)


def test_a_damaged_part_is_refused(folder):
    (folder / "front-end.npz").write_bytes((folder / "front-end.npz").read_bytes()[:-9])
    with pytest.raises(NerppError, match="checksum"):
        nerpp.load(folder)
    replace_part(folder, "front-end", storage.pack({}))
    with pytest.raises(NerppError, match="front-end is damaged"):
        nerpp.load(folder)


def test_word_tables_are_stored_whole_and_in_order():
    words = {"bank": {"/bank-01": [1, 0], "/bank": [5, 2]}, "banks": {"/bank": [2, 1]}, "x": {}}
    phrases = {"piggy bank": {"/bank": [3, 3], "other": [1, 0]}}
    memory = Memory(words, {}, phrases, {"oslo": {"city": 2}})
    stored = Memory.from_state(storage.unpack(storage.pack(memory.state())))
    assert json.dumps(dict(stored.words)) == json.dumps(words)
    assert (stored.lemmas, stored.phrases, stored.types) == ({}, phrases, memory.types)
    assert stored.subgraphs == {"/bank-01": [1, 0], "/bank": [10, 6], "other": [1, 0]}
    assert "banks" in stored.words and "banker" not in stored.words


@pytest.mark.parametrize("cut", ["words_keys", "words_outcomes", "words_sizes", "words_entries"])
def test_a_word_table_that_is_cut_short_is_refused(tmp_path, cut):
    folder = shutil.copytree(DATA / "model-format-2", tmp_path / "model")
    state = Model.open(folder).read("concepts.nerpp")
    replace_part(folder, "concepts.nerpp", storage.pack(state | {cut: state[cut][:-1]}))
    with pytest.raises(NerppError, match="'words' do not fit together"):
        nerpp.load(folder)


def test_a_link_out_of_the_folder_is_not_followed(folder):
    (folder / "front-end.npz").unlink()
    (folder / "front-end.npz").symlink_to(FORMAT_1 / "front-end.npz")
    with pytest.raises(NerppError, match="outside"):
        nerpp.load(folder)


def test_a_pickle_is_not_loaded(folder):
    array, data = io.BytesIO(), io.BytesIO()
    np.save(array, np.array([{}], dtype=object))
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("pieces.npy", array.getvalue())
    replace_part(folder, "front-end", data.getvalue())
    with pytest.raises(NerppError, match="allow_pickle"):
        nerpp.load(folder)


@needs_extra("neural", "onnx")
def test_a_network_cannot_read_other_files(folder, tmp_path, monkeypatch):
    import onnx

    monkeypatch.chdir(tmp_path)
    state = Model.open(folder).read("front-end")
    onnx.save(
        onnx.load_from_string(state["encoder"]),
        "graph",
        save_as_external_data=True,
        location="weights",
    )
    replace_part(
        folder, "front-end", storage.pack(state | {"encoder": (tmp_path / "graph").read_bytes()})
    )
    with pytest.raises(NerppError, match="network of the model"):
        nerpp.load(folder)


def test_only_a_model_is_ever_overwritten(folder, tmp_path):
    check_replaceable(folder)
    with pytest.raises(NerppError, match="is not a model"):
        check_replaceable(tmp_path)
    (folder / "notes.txt").touch()
    with pytest.raises(NerppError, match=r"notes\.txt"):
        check_replaceable(folder)


def test_an_interrupted_write_keeps_the_old_model(folder, monkeypatch):
    def interrupt(state):
        raise KeyboardInterrupt

    monkeypatch.setattr(storage, "pack", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_model(folder, {"front-end": {}})
    assert list(folder.parent.iterdir()) == [folder]
    assert Model.open(folder).manifest == Model.open(FORMAT_1).manifest


def test_the_bundled_model_keeps_to_its_size():
    sizes = [path.stat().st_size for path in Model.open().folder.iterdir()]
    assert (max(sizes) < 45e6, sum(sizes) < 58e6) == (True, True)
