import csv
import gzip
import random
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nerpp import Amr, NerppError, limits, read_bank
from nerpp.amr.bank import parse_bank, parse_record
from nerpp.io.lines import lines_of
from tests.helpers import DATA, FARM, random_graph

BANKS = DATA / "cases" / "banks"
EXPECTED = list(
    csv.DictReader((BANKS / "expected.tsv").read_text("utf-8").splitlines(), delimiter="\t")
)
CLEAN = FARM.read_text("utf-8")


def records(text):
    return list(parse_bank(lines_of(text), "bank"))


def case(name):
    return list(read_bank(BANKS / f"{name}.amr"))


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_cases_have_their_counts(row):
    graphs = [record.graph is not None for record in read_bank(BANKS / row["file"])]
    assert (graphs.count(True), graphs.count(False)) == (
        int(row["readable_graphs"]),
        int(row["bad_records"]),
    )


def test_a_sentence_runs_to_the_end_of_its_line():
    first, second = case("double-colon")
    assert first.sentence == "The girl wrote :: on the board."
    assert first.metadata.keys() == {"id", "date", "preferred", "snt"}
    assert second.sentence == "The boy typed shape::area twice."


def test_markers_are_no_part_of_a_label():
    first, second = case("align-markers")
    assert not any("~" in node.label for node in first.graph.nodes)
    assert second.graph.nodes[-1].label == '"example.org/~e.2"'


def test_bare_values_are_quoted():
    assert ':quant "3/4"' in str(case("bare-fraction")[0])
    assert parse_record("(d / date-entity :time 16:30)").graph.nodes[1].label == '"16:30"'


def test_bad_records_name_their_place_and_cause():
    bad = case("unbalanced")[1]
    assert bad.place.endswith("unbalanced.amr:6 (ub.2)")
    assert "closing bracket" in bad.problem
    assert "variable g" in case("duplicate-variable")[0].problem


def test_records_are_written_back_unchanged():
    assert str(case("node-lines")[0]) == (BANKS / "node-lines.amr").read_text("utf-8").strip()


@pytest.mark.parametrize(
    "broken",
    [
        "(b / boy))",
        "(b / boy) stray",
        "(b / boy)\n  :mod (t / tall))",
        "(b / boy :mod (t / tall)",
        '(b / boy :name "open)',
        "(b / boy :mod)",
        "(b)",
        "()",
        "None",
        "",
        "(a / a :x " * 20_000,
        "(a / and" + "".join(f" :op{i} {i}" for i in range(limits.GRAPH_NODES + 1)) + ")",
    ],
    ids=lambda text: text[:20],
)
@pytest.mark.parametrize("gap", ["\n\n", "\n"])
def test_a_broken_record_leaves_its_neighbours_alone(broken, gap):
    found = records(gap.join(["# ::id 1\n(a / ant)", f"# ::id 2\n{broken}", "# ::id 3\n(c / cat)"]))
    assert [(r.position, r.id, r.graph is not None) for r in found] == [
        (1, "1", True),
        (2, "2", False),
        (3, "3", True),
    ]
    assert len(found[1].problem) < 250


def test_graphs_need_no_comments_or_blank_lines():
    found = records("(a / ant) (b / bee)\n(c / cat\n\n  # a remark\n  :mod\n(d / dark))")
    assert [len(record.graph.nodes) for record in found] == [1, 1, 2]


def test_stray_text_shifts_no_position():
    found = records("My bank\n\n# ::id 1\n(a / ant)\n\nremark\n\n# ::id 2\n(b / bee)")
    assert [record.position for record in found] == [0, 1, 0, 2]


def test_the_deepest_allowed_graph_is_read():
    opening = "".join(f"(n{i} / x :mod " for i in range(limits.GRAPH_DEPTH - 1))
    assert (
        len(parse_record(opening + "(z / x" + ")" * limits.GRAPH_DEPTH).graph.nodes)
        == limits.GRAPH_DEPTH
    )


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.encode("cp1252"),
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace("\n", "\r").encode(),
        CLEAN.replace("\n", " \n\n").encode(),
        CLEAN.replace("      ", "\t").encode(),
        CLEAN.replace("      ", "\xa0\xa0").encode(),
        CLEAN.replace(' "', " “").replace('"', "”").encode(),
        unicodedata.normalize("NFD", CLEAN).encode(),
        gzip.compress(CLEAN.encode()),
    ],
    ids=range(12),
)
def test_any_way_of_saving_gives_the_same_graphs(data, tmp_path):
    (tmp_path / "my bank").write_bytes(data)
    assert [(r.id, r.graph) for r in read_bank(tmp_path / "my bank")] == [
        (r.id, r.graph) for r in read_bank(FARM)
    ]


@pytest.mark.parametrize(
    ("data", "named"),
    [
        (b"The cat sat.\nThe dog ran.\n", "plain text"),
        (b'{"id": "1"}\n', "JSON"),
        (b"%PDF-1.4\n", "PDF"),
        (bytes(range(256)) * 4, "binary"),
        (b"", "no graph"),
        (gzip.compress(CLEAN.encode())[:-200], "damaged"),
    ],
    ids=range(6),
)
def test_other_files_are_recognised(data, named, tmp_path):
    (tmp_path / "file").write_bytes(data)
    with pytest.raises(NerppError, match=named):
        list(read_bank(tmp_path / "file"))


def test_addresses():
    graph = Amr.parse(
        '(h / hope-01 :ARG0 (p / person :wiki - :name (n / name :op1 "Mia"))'
        " :ARG1 (v / visit-01 :ARG0 p :ARG1 (z / zoo)))"
    )
    assert graph.jamr_addresses == ("0", "0.0", "0.0.0", "0.0.1", "0.0.1.0", "0.1", "0.1.0")
    assert graph.isi_addresses == ("1", "1.1", "1.1.1", "1.1.2", "1.1.2.1", "1.2", "1.2.2")


@given(st.integers(0, 10**6), st.integers(1, 12))
def test_banks_round_trip(seed, size):
    graph = random_graph(random.Random(seed), size)
    (record,) = records(f"# ::id x\n{graph}\n")
    assert record.graph == graph
    assert records(str(record))[0] == record


@given(
    st.lists(
        st.sampled_from(
            [*'()/:"#~\\ \n\n', " :ARG0 ", "(a / b", "(c / d)", "# ::id 1\n", "~e.1", "é\x85"]
        )
    ).map("".join)
)
def test_any_text_gives_records_that_can_be_written_again(text):
    for record in records(text):
        assert (record.graph is None) == (record.problem is not None)
        if record.graph:
            assert parse_record(str(record.graph)).graph == record.graph
