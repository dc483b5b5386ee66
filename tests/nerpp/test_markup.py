import pytest

from nerpp.aligning import record_tokens
from nerpp.formats.reading import read_bank
from nerpp.frontend.tokenizer import from_words, split_on_spaces, tokenize
from tests.helpers import run

BANK = """\
# ::snt <part-title depth="1">Birds sing</part-title>
(s / sing-01 :ARG0 (b / bird))

# ::snt <part-title depth="1">Birds sing</part-title>
# ::tok <part-title depth="1"> Birds sing </part-title>
(s / sing-01 :ARG0 (b / bird))
"""


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('<ce:cross-ref refid="b1">Li</ce:cross-ref> ran', "Li ran"),
        ("<quote>Go</quote><br/> <a href=x.html>now</a><!-- draft -->", "Go now"),
        ("<input type='box' checked> Yes", "Yes"),
        ("\x1b[31mred\x1b[0m", "red"),
        ("if a<b and c>d", "if a < b and c > d"),
        ("if i<p or q=3 and r>s", "if i < p or q = 3 and r > s"),
        ("press <Enter> now", "press < Enter > now"),
        ("ask <li@example.org>", "ask < li@example.org >"),
    ],
)
def test_tags_are_skipped_and_other_brackets_are_text(text, words):
    tokens = tokenize(text)
    assert tokens.words == words.split()
    assert [text[start:end] for start, end in tokens.offsets] == tokens.words


def test_given_tokens_keep_their_places():
    text = 'Raf @<sup> V6 </sup> <xref rid="B1"> 14 </xref>@ <i>grew</i>'
    words = ["Raf", "", "V6", "", "", "", "14", "", "grew"]
    assert split_on_spaces(text).words == from_words(text.split()).words == words


def test_markup_gives_no_node_in_raw_or_tokenised_text(parser):
    words = '<part-title depth="1"> Birds sing </part-title>'.split()
    assert str(parser(words).amr) == str(parser(" ".join(words)).amr)


def test_the_aligner_skips_what_the_parser_skips(tmp_path):
    path = tmp_path / "bank.amr"
    path.write_text(BANK, "utf-8")
    for record in read_bank(path):
        assert list(filter(None, record_tokens(record).words)) == ["Birds", "sing"]
    output = run("align", path, "--format", "jamr").stdout
    assert "0-1|0.0 1-2|0" in output
    assert "2-3|0.0 3-4|0" in output
