"""Reading tables: the same rows however they were saved, and prose is left as prose."""

import csv
import gzip
import io
import json

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nerpp import NerppError
from nerpp.io.lines import lines_of
from nerpp.io.output import check_output
from nerpp.io.tables.columns import text_column
from nerpp.io.tables.delimited import split_rows
from nerpp.io.tables.opening import open_input
from nerpp.io.tables.table import Table
from nerpp.io.tables.writing import csv_line
from tests.helpers import needs_extra

HEADER = ["id", "text", "stars"]
ROWS = [
    ["007", 'Zoë said "no", twice; then left.', "4"],
    ["008", "The lid broke.\nIt was thin.", "1"],
    ["009", "", "3"],
    ["010", "=It works | mostly.", "5"],
]
FRAME = pd.DataFrame(ROWS, columns=HEADER).astype({"stars": int})
OBJECTS = FRAME.to_dict("records")


def delimited(rows=(HEADER, *ROWS), **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


SAVINGS = {
    "plain.csv": delimited(),
    "no-suffix": delimited(),
    "excel-utf8.csv": delimited().encode("utf-8-sig"),
    "excel-german.csv": delimited(delimiter=";").encode("cp1252"),
    "excel-unicode.txt": delimited(delimiter="\t").encode("utf-16"),
    "old-mac.csv": delimited().replace("\r\n", "\r"),
    "windows-cells.csv": delimited(lineterminator="\n").replace("\n", "\r\n"),
    "blank-lines.csv": delimited(lineterminator="\r\r\n"),
    "all-quoted.csv": delimited(quoting=csv.QUOTE_ALL),
    "pipes.txt": delimited(delimiter="|"),
    "declared.csv": "sep=:\r\n" + delimited(delimiter=":"),
    "title.csv": "Reviews, May 2024\n\n" + delimited(),
    "padded-title.csv": "Reviews,,\nExported:,2024-05-01,\n,,\n" + delimited(),
    "title.txt": "Our reviews\n" + delimited(delimiter="\t"),
    "spare-columns.csv": delimited([[*row, "", ""] for row in (HEADER, *ROWS)]),
    "rows.CSV.gz": gzip.compress(delimited().encode()),
    "rows.jsonl": "\n".join(map(json.dumps, OBJECTS)),
    "lines.txt": "\r\n\r\n".join(map(json.dumps, OBJECTS)).encode("utf-8-sig"),
    "array.json": json.dumps(OBJECTS),
    "indented.json": json.dumps(OBJECTS, indent=2, ensure_ascii=False).encode("utf-16"),
    "jq.json": "\n".join(json.dumps(row, indent=2) for row in OBJECTS),
    "pasted.txt": f"```json\n{json.dumps(OBJECTS)}\n```\n",
    "pasted-rows.txt": f"```csv\n{delimited()}```\n",
    "commented.jsonl": "// exported today\n" + "\n".join(map(json.dumps, OBJECTS)),
    "wrapped.json": json.dumps({"title": "Our reviews", "reviews": OBJECTS}),
    "lists.json": json.dumps(FRAME.to_dict("list")),
    **{f"{way}.json": FRAME.to_json(orient=way) for way in ("columns", "split", "index")},
}


@pytest.fixture
def opened(tmp_path):
    def opened(name, content, **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        found = open_input(tmp_path / name, **options)
        held.append(found)
        return found

    held = []
    yield opened
    for found in held:
        found.close()


def cells(table):
    return [row.cells for row in table.rows]


@pytest.mark.parametrize("name", SAVINGS)
def test_every_way_of_saving_gives_the_same_rows(name, opened):
    table = opened(name, SAVINGS[name])
    assert (table.columns, cells(table), text_column(table)) == (HEADER, ROWS, 1)


@needs_extra("tables", "pyarrow")
def test_parquet(opened):
    table = opened("rows", FRAME.to_parquet())
    assert (table.columns, cells(table)) == (HEADER, ROWS)
    with pytest.raises(NerppError, match="Parquet file is damaged"):
        opened("cut.parquet", FRAME.to_parquet()[:-20])


@needs_extra("tables", "openpyxl")
def test_a_workbook_with_a_cover_a_title_and_ids_that_only_look_like_text(opened):
    import openpyxl

    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Data")
    for row in (["Reviews"], [], HEADER, *([int(i), text, int(n)] for i, text, n in ROWS)):
        sheet.append(row)
    for cell in sheet["A"]:
        cell.number_format = "000"
    sheet["C40"].number_format = "0.0"
    book.save(saved)
    for options in ({"wanted": ["TEXT"]}, {"sheet": "data"}):
        table = opened("book.xlsx", saved.getvalue(), **options)
        assert (table.columns, cells(table)) == (HEADER, ROWS)
    with pytest.raises(NerppError, match="Its sheets: 'Sheet', 'Data'"):
        opened("book.xlsx", saved.getvalue(), sheet="other")


@pytest.mark.parametrize("name", ["text.txt", "text.csv"])
@pytest.mark.parametrize(
    "text",
    [
        "Yes, it froze.\nNo, it did not.\n",
        "Yes,\xa0it froze.\nNo,\xa0it did not.\n",
        "1.\tRinse the jar\n2.\tFill the jar\n",
        'She said, "Come here."\n',
        "Hello, world\nGoodbye, moon\n",
        "It cost 1,200 euros.\nWe paid 3,000 in all.\n",
        "well , it froze .\nso , we left .\n",
        "It froze; we left.\n",
        "\tIt froze.\n\tWe left.\n",
        '"Stop," he said.\n"Why," she asked.\n',
        "[1] It froze.\n{sic} We left.\n",
        "It froze,and we left.\nDogs bark.\nCats sleep.\n",
        "",
    ],
)
def test_prose_is_no_table(name, text, opened):
    found = opened(name, text)
    assert not isinstance(found, Table)
    assert [line.text for line in found.lines()] == text.split("\n")[:-1]


@pytest.mark.parametrize(
    ("content", "chosen", "count"),
    [
        ("Timestamp,What went wrong for you?\n2024/05/01 9:14,The lid came off.\n", 1, 1),
        ("who,said\nMia van Dam,it came in late\nBo Li,ok\n", 1, 2),
        (",said\n0,It froze.\n1,We left.\n", 1, 2),
        ("sent,body\n2024-05-01,It froze at night.\n", 1, 1),
        ("title,text\nIt is very good.,I like it a lot.\n", 1, 1),
        ("A1\tIt froze.\nA2\tWe left.\n", 1, 2),
        ("1,\n2,We left.\n3,It froze.\n", 1, 3),
        ("kind,said\npost,It froze.\ncomment,\ncomment,We left.\n", 1, 3),
        ('id, text\n1, It froze.\n2, "Yes, we left."\n', 1, 2),
        ('text\nYes, it froze.\n\n"We left,\nlate."\n\n', 0, 3),
        ("id,text\n", 1, 0),
        ('{"text": "Go", "tags": [{"n": 1}, {"n": 2}]}', 0, 1),
        ('Their words\n"It froze.\nWe left."\nIt leaks.\n', 0, 2),
        ("Our survey\n\nComment\nIt froze.\n", 0, 1),
    ],
)
def test_the_text_column_is_chosen_where_it_is_plain(content, chosen, count, opened):
    table = opened("rows.csv", content)
    rows = list(table.rows)
    assert (text_column(table), len(rows)) == (chosen, count)
    assert not any(row.problem for row in rows)


@pytest.mark.parametrize(
    "content", ["left,right\nIt froze.,We left.\n", "left,right\n1,2\n", '{"left": 1, "right": 2}']
)
def test_doubt_is_a_refusal_that_lists_the_columns(content, opened):
    with pytest.raises(NerppError, match=r"--column.*'left', 'right'"):
        text_column(opened("rows.csv", content))


def test_columns_are_found_by_name_or_number(opened):
    table = opened("rows.csv", "ID, Review Text ,x,X\n1,It froze.,a,b\n")
    assert [table.find(name) for name in ("id", "review text", "X", "3")] == [0, 1, 3, 2]
    with pytest.raises(NerppError, match=r"no column 'body'.*'ID'"):
        table.find("body")


def test_a_bad_row_costs_only_itself(opened):
    table = opened("rows.csv", 'id,text\n1,Yes, it froze.\n2,"It never ends\n3\n4,"We left."\n')
    assert [(row.line, row.cells, bool(row.problem)) for row in table.rows] == [
        (2, ["1", "Yes, it froze."], True),
        (3, ["2", '"It never ends'], False),
        (4, ["3", ""], False),
        (5, ["4", "We left."], False),
    ]
    table = opened("rows.jsonl", '{"text": "a"\n{"text": "b", "user": {"id": 7}}\n')
    assert [(row.cells, bool(row.problem)) for row in table.rows] == [
        (["", ""], True),
        (["b", "7"], False),
    ]


def test_quotes_in_unquoted_tsv_are_text(opened):
    texts = ['"Stop," he said.', '"It froze.', 'We left."']
    table = opened("rows.tsv", "id\ttext\n" + "".join(f"1\t{text}\n" for text in texts))
    assert [row.cells[1] for row in table.rows] == texts


def test_an_array_on_one_long_line_streams_and_a_cut_one_says_so(opened):
    whole = json.dumps([{"n": n, "text": "é" * 40} for n in range(8_000)])
    assert cells(opened("long.json", whole)) == [[str(n), "é" * 40] for n in range(8_000)]
    *good, last = opened("cut.json", whole[:1000]).rows
    assert (len(good), "cannot be read from here on" in last.problem) == (3, True)


@given(st.lists(st.lists(st.text('ab ,;"\n\\é'), min_size=2, max_size=2), max_size=4))
def test_written_rows_read_back(rows):
    text = "".join(map(csv_line, rows))
    assert [row.cells for row in split_rows(lines_of(text), ",")] == rows
    assert list(csv.reader(io.StringIO(text, newline=""))) == rows


@pytest.mark.parametrize("cell", ["=1+1", "+A1", "-A1", "@SUM(1)", " =1", "\t1", "\n=1", "-1+1"])
def test_no_cell_runs_as_a_formula(cell):
    assert next(csv.reader([csv_line([cell, -2.5])])) == [f"'{cell}", "-2.5"]


def test_an_output_path_is_checked_without_a_trace(tmp_path):
    (tmp_path / "file").touch()
    check_output(tmp_path / "file")
    check_output(tmp_path / "new" / "model", folder=True)
    for target, folder in (("new/out", False), (".", False), ("file", True), ("file/x/y", True)):
        with pytest.raises(NerppError, match="cannot be written"):
            check_output(tmp_path / target, folder=folder)
    assert [path.name for path in tmp_path.iterdir()] == ["file"]
