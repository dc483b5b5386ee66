"""Tables in and out of `parse` and `concepts`."""

import csv
import io
import json
import subprocess

import penman
import pytest

from nerpp import Role
from tests.helpers import DATA, NERPP, run
from tests.nerpp.test_tables import HEADER, ROWS, SAVINGS, delimited

CASES = DATA / "cases" / "files"


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def metadata(done, key):
    return [graph.metadata[key] for graph in penman.loads(done.stdout)]


def test_rows_come_back_with_their_graphs():
    options = "--column", "TEXT", "--id-column", "id", "--format", "csv"
    done = run("parse", CASES / "rows.csv", *options)
    rows = rows_of(done.stdout)
    assert list(rows[0]) == ["id", "text", "stars", "amr", "confidence", "error"]
    assert [row["id"] + row["stars"] for row in rows] == ["A174", "A181", "A193", "A205"]
    assert rows[1]["text"] == "The parcel came late.\nIt was wet."
    assert penman.decode(rows[1]["amr"]).instances()[0].target == "multi-sentence"
    assert (rows[2]["amr"], rows[2]["error"]) == ("(a / amr-empty)", "")
    assert (rows[3]["text"], "freeze-" in rows[3]["amr"]) == ("'=The river froze.", True)
    assert "column" not in done.stderr

    chosen = run("parse", CASES / "rows.csv")
    assert penman.loads(chosen.stdout) == [penman.decode(row["amr"]) for row in rows]
    assert metadata(chosen, "id") == ["A17", "A18", "A19", "A20"]
    assert "the text from the column 'text'" in chosen.stderr


def test_json_is_not_prose_and_its_own_amr_column_is_kept():
    done = run("parse", CASES / "json-as-text-1.jsonl")
    assert metadata(done, "snt") == ["The mule sneezed.", "A goat yawned."]
    assert "send-01" not in done.stdout
    rows = rows_of(run("parse", CASES / "json-as-text-1.jsonl", "--format", "csv").stdout)
    assert list(rows[0])[:3] == ["sent", "input_amr", "amr"]
    assert "sneeze-01" in rows[0]["amr"]


def test_a_bank_of_sentences_alone():
    path = CASES / "sentence-only-1.amr"
    assert metadata(run("parse", path, "--input", "amr"), "id") == ["a", "b"]
    assert "is an AMR bank" in run("parse", path, code=2).stderr


def test_documents():
    items = metadata(run("parse", CASES / "document-1.txt", "--input", "document"), "snt")
    assert items == ["Steps:", "1. Rinse the jar", "2. Add the brine", "3. Seal the lid"]
    done = run("parse", CASES / "abbreviations.txt", "--input", "document")
    assert [text.split()[-1] for text in metadata(done, "snt")] == [
        "seals.",
        "below.",
        "March.",
        "hurt.",
    ]


def test_a_folder_of_every_way_of_saving_gives_the_same_graphs_and_ids(tmp_path):
    (tmp_path / "inner").mkdir()
    for name, content in SAVINGS.items():
        data = content.encode() if isinstance(content, str) else content
        (tmp_path / "inner" / name).write_bytes(data)
    (tmp_path / ".DS_Store").write_bytes(b"\0\1\2")
    done = run("parse", tmp_path, "--format", "json")
    found = {entry["id"]: entry["graph"] for entry in map(json.loads, done.stdout.splitlines())}
    assert found == {
        f"inner/{name}:{row[0]}": found[f"inner/plain.csv:{row[0]}"]
        for name in SAVINGS
        for row in ROWS
    }


def test_several_files_share_their_columns(tmp_path):
    (tmp_path / "a.csv").write_text("ID,text\n7,It froze.\n")
    (tmp_path / "b.jsonl").write_text('{"Text": "We left.", "stars": 2}\n')
    (tmp_path / "c.txt").write_text("\nDogs bark.\n")
    (tmp_path / "d.png").write_bytes(b"\x89PNG")
    for _ in range(2):  # the second run must not read the first one's output
        done = run("parse", tmp_path, "--format", "csv", "-o", tmp_path / "out.csv", code=1)
    assert "d.png is a picture" in done.stderr
    assert [list(row.values())[:4] for row in rows_of((tmp_path / "out.csv").read_text())] == [
        ["a.csv", "7", "It froze.", ""],
        ["b.jsonl", "", "We left.", "2"],
        ["c.txt", "c.txt:2", "Dogs bark.", ""],
    ]
    refused = run("parse", tmp_path / "a.csv", tmp_path / "missing.csv", code=2)
    assert (refused.stdout, "missing.csv: cannot be read" in refused.stderr) == ("", True)


def test_roles_point_into_their_cell_even_when_it_is_split():
    text = "It rained. The old farmer did not sell his hens."
    table = delimited([HEADER, ["007", text, "4"]])
    rows = rows_of(run("parse", "--format", "roles", "--input", "document", stdin=table).stdout)
    assert tuple(rows[0]) == Role._fields
    sold = {row["role_meaning"].lower(): row for row in rows if row["predicate"] == "sell-01"}
    seller = sold["seller"]
    assert (seller["id"], seller["negated"], seller["role"]) == ("007.2", "true", ":ARG0")
    assert text[int(seller["start"]) : int(seller["end"])] == "The old farmer"
    assert sold["thing sold"]["argument_words"] == "his hens"


def test_concepts_take_and_give_tables():
    (row,) = rows_of(run("concepts", "--format", "csv", stdin="n;text\n1;Dogs bark.\n").stdout)
    assert row == {"n": "1", "text": "Dogs bark.", "concepts": "Dogs: dog | bark: bark-01"} | {
        "error": ""
    }


def test_input_lines_takes_a_table_as_it_stands():
    done = run("parse", "--input", "lines", stdin="id,text\n1,Hi\n")
    assert (metadata(done, "snt"), metadata(done, "id")) == (["id,text", "1,Hi"], ["1", "2"])


def test_a_bad_row_keeps_its_place_and_its_text():
    done = run("parse", "--format", "csv", stdin="id,text\na,Yes, it did.\nb,It froze.\n", code=1)
    bad, good = rows_of(done.stdout)
    assert (bad["text"], "3 cells" in bad["error"], good["error"]) == ("Yes, it did.", True, "")
    assert "<stdin>:2 (a): the row has 3 cells" in done.stderr


def test_a_misleading_suffix_is_noted_and_excel_can_have_its_mark(tmp_path):
    out = tmp_path / "out.csv"
    assert "did you mean --format csv?" in run("parse", "--text", "Hi", "-o", out).stderr
    assert run("parse", "--text", "Hi", "-o", out, "--format", "csv", "--bom").stderr == ""
    assert out.read_text("utf-8").startswith("\ufeffid,text,amr,confidence,error\n1,Hi,")


def test_the_run_ends_with_the_count_of_omitted_tokens(monkeypatch):
    from nerpp.omissions import Omission

    lost = (Omission("not", "negation", 0, 0, 3),)
    monkeypatch.setattr("nerpp.result.find_omissions", lambda *_, **__: lost)
    assert "2 tokens were omitted" in run("parse", stdin="It froze.\nWe left.\n").stderr


def test_a_program_gets_each_answer_before_it_sends_the_next_row():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([*NERPP, "parse", "--format", "json"], **pipes) as process:
        for name in "ab":
            print(json.dumps({"id": name, "text": "It froze."}), file=process.stdin, flush=True)
            assert json.loads(process.stdout.readline())["id"] == name


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--column", "body"], "no column 'body'. Its columns: 'id', 'text'"),
        (["--column", "text", "--input", "lines"], "are for a table"),
        (["--resume"], "add -o FILE"),
        (["--bom"], "--format csv"),
    ],
)
def test_wrong_options_are_explained(arguments, message):
    assert message in run("parse", *arguments, stdin="id,text\n1,Hi\n", code=2).stderr
