"""Other tools' files, in every command that reads a bank."""

import csv
import json
import shlex
from dataclasses import replace

import pytest

from nerpp import Amr, NerppError, read_bank
from nerpp.amr.bank import parse_record
from nerpp.formats.stored import alignment_in
from tests.helpers import DATA, FARM, run

FILES = DATA / "cases" / "files"
ROWS = csv.DictReader((FILES / "expected.tsv").read_text("utf-8").splitlines(), delimiter="\t")
COMMANDS = [shlex.split(row["command"])[1:] for row in ROWS if " parse " not in row["command"]]
# For each command's first file: its exit code, and what it must say.
RESULTS = {
    "column-1.jsonl": (0, "100.0 to 100.0", "(2 graphs"),
    "own-output-1.jsonl": (0, "100.0 to 100.0", "(2 graphs"),
    "pointer-1.txt": (0, "100.0 to 100.0", "(2 graphs"),
    "xml-1.xml": (0, "100.0 to 100.0", "(2 graphs"),
    "two-markers-1.amr": (0, "100.0 to 100.0"),
    "fenced.amr": (0, "100.0 to 100.0", "(3 graphs"),
    "stray-line-1.amr": (1, ":2 (2): None stands", "scores as empty", "100.0 66.7 80.0"),
    "umr-1.umr": (2, "is UMR"),
    "chinese-1.amr": (2, "is Chinese AMR's notation"),
    "numbered-1.txt": (0, "::id toy.1", "::id toy.2", "::snt A goat yawned . #", "1-2|0.0 2-3|0"),
    "tokens-1.amr": (0, "Node accuracy is 100.0"),
    "node-lines-1.amr": (0, "Node accuracy is 100.0"),
    "foreign-alignment-1.amr": (0, "anew", "peel-01"),
    "jamr-minus-1.amr": (0, "goat"),
}


@pytest.mark.parametrize("command", COMMANDS, ids=" ".join)
def test_cases(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code, *phrases = RESULTS[command[1]]
    done = run(*(FILES / word if (FILES / word).exists() else word for word in command), code=code)
    pages = "".join(page.read_text("utf-8") for page in tmp_path.glob("*.html"))
    said = " ".join(f"{done.stdout} {done.stderr} {pages}".split())
    assert [phrase for phrase in phrases if phrase not in said] == []
    assert "extra closing bracket" not in said
    assert ("anew" in done.stderr) == ("anew" in phrases)


@pytest.fixture
def read(tmp_path):
    def records(text, name="bank", **options):
        (tmp_path / name).write_text(text, "utf-8")
        return list(read_bank(tmp_path / name, **options))

    return records


def tops(records):
    return [(record.position, record.graph and record.graph.nodes[0].label) for record in records]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(a / ant)\nNone\nNone\n(b / bee)", [(1, "ant"), (2, None), (3, None), (4, "bee")]),
        ("None\n(b / bee)", [(1, None), (2, "bee")]),
        ("# ::snt a\n(a / ant)\nNone\n# ::snt b\n(b / bee)", [(1, "ant"), (2, None), (3, "bee")]),
        (
            "# ::id 1\n(a / ant)\nWARNING: x\n# ::id 2\n(b / bee)",
            [(1, "ant"), (0, None), (2, "bee")],
        ),
        ("# ::snt a\nwrapped line\n(a / ant)", [(0, None), (1, "ant")]),
        ("(a / ant)\n)\n(b / bee)", [(1, "ant"), (0, None), (2, "bee")]),
        ("(a / ant)\n-----\n(b / bee)", [(1, "ant"), (2, "bee")]),
        ("```\n(a / ant)\n```\nNext:\n```\n(b / bee)\n```", [(1, "ant"), (0, None), (2, "bee")]),
    ],
)
def test_a_stray_line_spoils_and_shifts_no_graph(text, expected, read):
    assert tops(read(text)) == expected


@pytest.mark.parametrize("ending", ["\r", "\r\n"])
@pytest.mark.parametrize("name", ["numbered-1.txt", "xml-1.xml", "own-output-1.jsonl"])
def test_any_line_ending(name, ending, tmp_path):
    (tmp_path / "bank").write_bytes((FILES / name).read_bytes().replace(b"\n", ending.encode()))
    found, expected = (
        [(r.id, r.sentence, r.graph) for r in read_bank(path)]
        for path in (tmp_path / "bank", FILES / name)
    )
    assert found == expected


def test_a_bad_line_of_json_stays_alone(read):
    first, second = (FILES / "own-output-1.jsonl").read_text("utf-8").splitlines()
    assert tops(read(f"{first}\nNone\n{second}")) == [(1, "sneeze-01"), (2, None), (3, "yawn-01")]
    assert tops(read(f"{first[:-9]}\n{second}")) == [(1, None), (2, "yawn-01")]


def test_the_pointer_form(read):
    (record,) = read(
        "<s> ( <pointer:0> say-01 :ARG1 <lit> a (b) </lit> :ARG0 ( <pointer:12> i ) :ARG2 "
        "<pointer:12> :polarity - ) </AMR>"
    )
    assert record.text == '(z0 / say-01 :ARG1 "a (b)" :ARG0 (z12 / i) :ARG2 z12 :polarity -)'


def test_a_string_may_hold_what_looks_like_another_notation():
    text = '(n / name :op1 "( <pointer:0> x )" :op2 "a~ner.B")'
    assert parse_record(text).text == text


def test_xml_is_unescaped_and_a_broken_entry_stays_alone(read):
    entry = '<sntamr><sentence id="{}">{}</sentence><amr>{}</amr></sntamr>'.format
    first, second, third = read(
        "<amrset>"
        + entry("a", "R &amp; D", "(n / name :op1 &quot;R&amp;D&quot;)")
        + entry("b", "bare & sign", "(b / broken")
        + entry("c", "x", "<![CDATA[(c / cat)]]>")
    )
    assert (first.id, first.sentence, first.graph.nodes[1].label) == ("a", "R & D", '"R&D"')
    assert tops([second, third]) == [(2, None), (3, "cat")]


TABLE = """key,Text,gold,guess
007,Ants sleep.,(a / ant),"# ::snt old
(b / bee)"
8,Cats sleep.,(c / cat),
"""


def test_a_table_with_two_columns_of_graphs_needs_a_name(read):
    with pytest.raises(NerppError, match="'gold' and 'guess' hold graphs"):
        read(TABLE)
    records = read(TABLE, column="GUESS", id_column="key")
    assert tops(records) == [(1, "bee"), (2, None)]
    assert (records[0].id, records[0].sentence) == ("007", "Ants sleep.")


def test_one_column_option_serves_a_table_and_a_bank(tmp_path):
    (tmp_path / "t.csv").write_text(TABLE)
    (tmp_path / "gold").write_text("My gold bank\n\n(a / ant)\n(c / cat)")
    done = run("eval", tmp_path / "t.csv", tmp_path / "gold", "--column", "gold", code=1)
    assert "100.0 to 100.0" in done.stdout


def test_mrp_from_other_tools(read):
    nodes = [
        {"id": 5, "label": "name", "properties": ["op1"], "values": ["7"]},
        {"id": 3, "label": "bus", "properties": ["quant"], "values": [2]},
        {"id": 4, "label": "stop-01"},
    ]
    edges = [
        {"source": 4, "target": 3, "label": "arg1"},
        {"source": 3, "target": 5, "label": "name"},
    ]
    graph = {"id": 1, "framework": "amr", "tops": [3], "nodes": nodes, "edges": edges}
    lines = [graph, graph | {"edges": []}, graph | {"framework": "ucca"}, graph | {"nodes": 3}]
    good, *bad = read("\n".join(map(json.dumps, lines)))
    assert good.graph == Amr.parse(
        '(b / bus :quant 2 :name (n / name :op1 "7") :ARG1-of (s / stop-01))'
    )
    for record, cause in zip(bad, ("not connected", "'ucca'", "not an MRP graph"), strict=True):
        assert cause in record.problem


@pytest.mark.parametrize("shape", ["{}", '{{"results": {}}}'])
def test_our_json_as_an_array_or_as_the_service_gives_it(shape, read):
    entries = list(map(json.loads, (FILES / "own-output-1.jsonl").read_text("utf-8").splitlines()))
    for indent in (None, 2):
        assert tops(read(shape.format(json.dumps(entries, indent=indent)))) == [
            (1, "sneeze-01"),
            (2, "yawn-01"),
        ]


def test_ibms_numbered_nodes_and_its_root_token():
    record = parse_record(
        "# ::tok New York sleeps <ROOT>\n# ::node\t1\tname\t0-2\n# ::node\t2\tsleep-01\t2-3\n"
        '# ::node\t3\t"York"\t1-2\n# ::edge\tname\top1\t"York"\t1\t3\t\n'
        "# ::short\t{1: 'n', 2: 's'}\n(s / sleep-01 :ARG0 (n / name :op1 \"York\"))"
    )
    assert record.sentence == "New York sleeps"
    assert [span[:3] for span in alignment_in(record).spans] == [(0, 2, (1, 2)), (2, 3, (0,))]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("( want-01 :ARG0 ( boy ) )", "linear form without variables"),
        ("want-01 :ARG0 ( boy )", "linear form without variables"),
        ("instance(w, want-01) ^ ARG0(w, b)", "triples"),
        ("1\ta\ta\tDET\t_\t_\t2\tdet\t_\t_\n2\tb\tb\tNOUN\t_\t_\t0\troot\t_\t_\n", "CoNLL"),
        ('digraph "1" {\n}', "DOT"),
        ("<?xml version='1.0'?>\n<root><layer/>\n</root>", "XML in another layout"),
        ('{"a.1": [{"type": "subgraph", "tokens": [0], "nodes": ["1"]}]}', "LEAMR's alignments"),
        ('{"id": "1", "text": "a", "tokens": [], "fragments": []}', "fragments but no graph"),
    ],
)
def test_what_is_not_read_is_named(text, name, read):
    with pytest.raises(NerppError, match=name):
        read(text)


def test_sentences_from_a_second_file(tmp_path):
    (tmp_path / "text").write_text("A mule.\n\nThe goat.\nHens.\n")
    graphs = FILES / "three-gold.amr"
    aligned = run("align", graphs, "--sentences", tmp_path / "text").stdout
    assert "# ::snt The goat.\n# ::tok The goat .\n# ::alignments 1-2|0\n" in aligned
    named = run("convert", FILES / "pointer-1.txt", "--sentences", FILES / "xml-1.xml").stdout
    assert named.startswith("# ::snt The mule sneezed.\n(z0 / want-01")
    short = run("convert", graphs, "--sentences", FILES / "xml-1.xml", code=2)
    assert "more graphs, but" in short.stderr
    long = run("convert", FILES / "xml-1.xml", "--sentences", tmp_path / "text", code=2)
    assert "has 2 graphs, but" in long.stderr


def test_parse_takes_the_sentences_of_any_bank():
    files = (FILES / name for name in ("xml-1.xml", "numbered-1.txt", "own-output-1.jsonl"))
    assert run("parse", *files, "--input", "amr").stdout.count("yawn-01") == 3


def test_parse_needs_no_good_graph():
    assert "goat" in run("parse", "--input", "amr", stdin="# ::snt A goat.\n(m / mule").stdout


@pytest.mark.parametrize("name", ["penman", "jamr", "isi", "ibm", "json", "mrp", "csv", "roles"])
def test_converting_our_json_gives_what_parse_would_have(name, parser):
    result = replace(parser("The boy wants to sell his 3 hens in Rome."), id="1")
    converted = run("convert", "-", "--format", name, stdin=result.format("json"))
    assert converted.stdout == result.format(name)


def test_convert_keeps_alignments_and_makes_those_that_a_format_needs():
    bank = "# ::snt goat hen\n# ::alignments 0-1|0\n(h / hen)\n\n# ::snt goat hen\n(h / hen)\n"
    marked = run("convert", "-", "--format", "ibm", stdin=bank).stdout
    assert [line for line in marked.split("\n") if "/" in line] == ["(h / hen~0)", "(h / hen~1)"]
    anchored = run("convert", "-", "--format", "mrp", stdin=bank).stdout
    assert ["anchors" in line for line in anchored.splitlines()] == [True, False]
    assert "--sentences" in run("convert", "-", "--format", "isi", stdin="(h / hen)", code=1).stderr


def test_a_bank_converts_to_itself():
    assert run("convert", FARM).stdout.strip() == FARM.read_text("utf-8").strip()
