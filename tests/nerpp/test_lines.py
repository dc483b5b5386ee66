import pytest

from nerpp import NerppError, limits
from nerpp.frontend.documents import split_sentences
from nerpp.io.lines import lines_of, read_lines


@pytest.fixture
def read(tmp_path):
    def read(data, encoding=None):
        (tmp_path / "text").write_bytes(data)
        return list(read_lines(tmp_path / "text", encoding))

    return read


def test_only_real_line_endings_end_a_line(read):
    lines = read("a\x85b\u2028c\x0cd\r\ne\rf\ng".encode())
    assert [(line.offset, line.text) for line in lines] == [
        (0, "a\x85b\u2028c\x0cd"),
        (9, "e"),
        (11, "f"),
        (13, "g"),
    ]


def test_windows_1252_is_read_with_a_note(read, caplog):
    assert read("ok\n“café”\n".encode("cp1252"))[1].text == "“café”"
    assert ":2: not UTF-8" in caplog.text
    assert "--encoding" in caplog.text


def test_a_stray_byte_does_not_garble_a_line_of_utf_8(read):
    assert read("Mia’s café ".encode() + b"\xa3")[0].text == "Mia’s café £"


def test_a_named_encoding_settles_it(read):
    assert read("žluťoučký".encode("cp1250"), "cp1250")[0].text == "žluťoučký"
    assert [bool(line.problem) for line in read(b"a\n\xe9\nb\n", "utf-8")] == [False, True, False]
    with pytest.raises(NerppError, match="Unknown encoding"):
        read(b"a", "hex")


@pytest.mark.parametrize("extra", [1, 2, 3_000_000])
def test_an_oversized_line_is_skipped_and_not_kept(read, extra):
    lines = read(b"a\r\n" + b"x" * (limits.LINE_BYTES + extra) + b"\r\nb\r\n")
    assert [(line.number, bool(line.problem)) for line in lines] == [
        (1, False),
        (2, True),
        (3, False),
    ]
    assert len(lines[1].text) < 100
    assert lines[2].offset == limits.LINE_BYTES + extra + 5


def test_sentences_keep_their_place_in_a_document():
    text = 'Dr. Li said: "Stop!" We did.\r\nIt was\r\nlate, e.g. 9 p.m. on Monday.'
    text += "\r\n\r\nA heading\r\n"
    sentences = list(split_sentences(lines_of(text)))
    assert [s.text for s in sentences] == [
        'Dr. Li said: "Stop!"',
        "We did.",
        "It was\r\nlate, e.g. 9 p.m. on Monday.",
        "A heading",
    ]
    assert [s.number for s in sentences] == [1, 1, 2, 5]
    assert all(text.startswith(s.text, s.offset) for s in sentences)


def test_an_endless_paragraph_is_split_as_it_comes():
    text = "The cat sat\non the mat. " * 3000
    sentences = list(split_sentences(lines_of(text)))
    assert {s.text for s in sentences} == {"The cat sat\non the mat."}
    assert [s.offset for s in sentences] == list(range(0, len(text), 24))
