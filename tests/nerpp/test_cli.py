import gzip
import json
import os
import signal
import subprocess
import unicodedata
from pathlib import Path

import penman
import pytest

from nerpp import read_bank
from nerpp.amr.bank import parse_record
from nerpp.formats.stored import alignment_in
from tests.helpers import FARM, NERPP, linux_only, needs_extra, run

TEXT = "Zoë doesn't sleep.\n\nThe dog barked.\n"


def hear_interrupts():
    """A test run that was started in the background would pass on its deafness to Ctrl-C."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def entries(done):
    return [json.loads(line) for line in done.stdout.split("\n") if line]


def test_one_block_for_each_line_that_is_not_blank():
    done = run("parse", stdin="Dogs bark.\n \n...\n" + "word " * 2000 + "\n# Cats sleep.\n", code=1)
    graphs = penman.loads(done.stdout)
    assert [graph.metadata["id"] for graph in graphs] == ["1", "3", "4", "5"]
    assert [graph.instances()[0].target == "amr-empty" for graph in graphs] == [
        False,
        True,
        True,
        False,
    ]
    assert "1,000 tokens" in graphs[2].metadata["error"]
    assert "<stdin>:4: the sentence has more" in done.stderr


def test_a_graph_is_the_same_in_any_batch_and_order(tmp_path):
    lines = [record.sentence for record in read_bank(FARM)] * 3
    lines[5:5] = ["word " * 5_000, "Ida paid $5 in May 1990. She never saw Paris."]

    def results(*arguments, **options):
        done = run("parse", *arguments, "--input", "lines", "--format", "json", code=1, **options)
        return [line.partition(",")[2] for line in done.stdout.splitlines()]  # without the id

    (tmp_path / "forward").write_text("\n".join(lines), "utf-8")
    (tmp_path / "backward").write_text("\n".join(reversed(lines)), "utf-8")
    batched = results(tmp_path / "forward")
    assert [i for i, result in enumerate(batched) if json.loads("{" + result).get("error")] == [5]
    assert results(tmp_path / "backward")[::-1] == batched
    assert results(stdin="\n".join(lines), timeout=100) == batched  # a pipe is read line by line


def test_any_way_of_saving_and_any_locale_give_the_same_graphs(tmp_path):
    typeset = unicodedata.normalize("NFD", TEXT).replace("'", "’").replace("\n", " \r\n")
    (tmp_path / "my text.gz").write_bytes(gzip.compress(typeset.encode("utf-16")))
    environment = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    clean = entries(run("parse", "--format", "json", "--text", TEXT, env=environment))
    saved = entries(run("parse", "--format", "json", tmp_path / "my text.gz", env=environment))
    assert [(e["id"], e["graph"]) for e in saved] == [(e["id"], e["graph"]) for e in clean]
    assert '"Zoë"' in clean[0]["graph"]
    assert [saved[0]["text"][t["start"] : t["end"]] for t in saved[0]["tokens"]][1:3] == [
        "does",
        "n’t",
    ]


def test_document_offsets_point_into_the_whole_text():
    text = "It rained.  Dr. Li\r\nslept.\r\n"
    first, second = entries(run("parse", "--input", "document", "--format", "json", stdin=text))
    assert [text[t["start"] : t["end"]] for t in second["tokens"]] == ["Dr.", "Li", "slept", "."]
    assert (first["id"], second["id"]) == ("1", "2")


def test_concepts_keep_the_callers_tokens():
    (entry,) = entries(
        run(
            "concepts",
            "--input",
            "tokens",
            "--format",
            "json",
            "--text",
            "Wash the well-worn bowl !",
        )
    )
    assert ("graph" in entry, entry["tokens"][2]["text"]) == (False, "well-worn")
    first = entry["fragments"][0]
    assert (first["action"], first["characters"], len(first["alternatives"])) == ("VERB", [0, 4], 3)
    assert [node["implicit"] for node in first["nodes"]] == [False, True, True]


def test_concepts_for_jamr_hang_from_an_unaligned_filler():
    record = parse_record(
        run("concepts", "--format", "jamr", "--text", "The teacher did not sleep.").stdout
    )
    assert record.metadata["tok"] == "The teacher did not sleep ."
    assert alignment_in(record).unaligned(record.graph) == [0]


def test_a_bank_gives_its_ids_and_its_gold_concepts():
    graphs = penman.loads(run("parse", FARM, "--input", "amr", "--concepts", "gold").stdout)
    assert [graph.metadata["id"] for graph in graphs] == [f"farm.{i}" for i in range(1, 21)]
    assert "leave-11" in [concept for _, _, concept in graphs[5].instances()]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["parse", FARM], "--input amr"),
        (["parse", "missing.txt"], "missing.txt: cannot be read"),
        (["parse", "--text", "Hi", "--relations", "other"], "Choose from: camr, mscg"),
        (["parse", "--text", "Hi", "--concepts", "gold"], "--input amr"),
        (["parse", "--text", "Hi", "--model", "."], "is not a model"),
        (["parse", "--text", "Hi", "-o", "missing/out"], "cannot be written"),
        (["parse", "--text", "Hi", "--jobs", "0"], "--jobs"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_run_that_cannot_start_says_why(arguments, message):
    done = run(*arguments, code=2)
    assert (message in done.stderr, done.stdout) == (True, "")


def imports_of(*arguments):
    done = run(*arguments, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    return {line.split("|")[-1].strip() for line in done.stderr.split("\n")}


def test_help_imports_nothing_heavy():
    modules = imports_of("--help")
    assert "nerpp.cli.parse" in modules
    assert not {"spacy", "onnxruntime", "numpy"} & modules


def test_parsing_leaves_spacy_and_scikit_learn_unloaded():
    modules = imports_of("parse", "--text", "It didn't rain (much).")
    assert "onnxruntime" in modules
    assert not {"spacy", "torch", "sklearn"} & modules


@needs_extra("neural", "torch")
def test_a_stage_that_needs_spacy_leaves_torch_unloaded():
    modules = imports_of("parse", "--system", "searn", "--text", "I saw that it was one.")
    assert "thinc" in modules
    assert not {"torch.nn", "sklearn"} & modules


def test_the_output_may_replace_the_input_but_a_failed_run_replaces_nothing(tmp_path):
    path = tmp_path / "file"
    path.write_text(TEXT, "utf-8")
    run("parse", path, "-o", path)
    parsed = path.read_text("utf-8")
    assert len(penman.loads(parsed)) == 2
    run("parse", path, "-o", path, code=2)
    assert (path.read_text("utf-8"), list(tmp_path.iterdir())) == (parsed, [path])


@linux_only
def test_a_full_disk(tmp_path):
    assert "No space left" in run("parse", "--text", "Hi", "-o", "/dev/full", code=2).stderr
    with Path("/dev/full").open("w") as full:
        done = subprocess.run(
            [*NERPP, "parse", "--text", "Hi"], stdout=full, stderr=subprocess.PIPE, text=True
        )
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)


@linux_only
@pytest.mark.parametrize("jobs", ["1", "2"])
@pytest.mark.parametrize(
    ("fault", "code"), [("interrupt", 130), ("terminate", 143), ("close", 141)]
)
def test_a_stopped_run_leaves_nothing_behind(fault, code, jobs, tmp_path):
    (tmp_path / "in").write_text("The dog barked.\n" * 5_000)
    command = [*NERPP, "parse", tmp_path / "in", "--jobs", jobs]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=hear_interrupts,
    ) as process:
        process.stdout.readline()
        if fault == "close":
            process.stdout.close()
        else:
            os.killpg(process.pid, signal.SIGINT) if fault == "interrupt" else process.terminate()
            process.stdout.read()
        message = process.stderr.read().decode()  # ends only when every worker has
    assert (process.returncode, message.count("\n")) == (code, 1), message
