import pytest
from hypothesis import given
from hypothesis import strategies as st

from nerpp.frontend.documents import sentence_starts, split_sentences
from nerpp.frontend.tokenizer import split_on_spaces, tokenize
from nerpp.io.lines import lines_of


def sentences(text):
    return [line.text for line in split_sentences(lines_of(text))]


@pytest.mark.parametrize(
    "marked",
    [
        "Okafor et al. (1998) weighed them. |Berg et al. found none.",
        "It is in Fig. 4 and eq. 7. |See pp. 3-9.",
        "He said no. |Four stayed.",
        "We met Dr. J. R. Okoye at 5 p.m. on Monday. |She left at 6 p.m. |We stayed.",
        "The U.S. Navy buys from Acme Inc. in St. Louis.",
        "Bring nails, glue, etc. |The rest is here.",
        "The pump failed.|Water rose.",
        "It was in June.|Everyone came.",
        "Write to Ann.Lee@example.org about pandas.DataFrame, Amazon.Com and v2.1.",
        '"Who is there?" Mia asked. |"Me." |She laughed.',
        '" Stop ! " he cried . |" Why ? " |Nobody knew .',
        "It is cheap (really! I checked.) and good.",
        "It opened in 1990.[3] |It closed soon.",
        "great pan. |works well! |would buy again",
        "Well... maybe not. |Oh! how nice.",
        "Loved it! :) |Will return.",
        "Steps: |1. Wash rice |2. Boil water",
        "1. Set it to 2. |Then wait.",
        "To do:\n|1. Sand it\n|2. Paint the\n   Oak side\n|3) Wait\n|The end is near.",
        "We need\n|- eggs\n|- milk",
        "It is on page\n12. |Read it.",
        "# Results\n|Prices fell\nin May.",
    ],
)
def test_boundaries(marked):
    assert sentences(marked.replace("|", "")) == [part.strip() for part in marked.split("|")]


def test_starts_within_a_line():
    assert sentence_starts(tokenize("It froze.")) == [0]
    assert sentence_starts(tokenize("")) == []
    assert sentence_starts(tokenize("It froze.Mia left. <i>We</i> did not. ***")) == [0, 3, 6]
    assert sentence_starts(split_on_spaces('" Go ! " he said . " No . "')) == [0, 7]
    assert sentence_starts(split_on_spaces("It froze.Mia left .")) == [0]


@given(st.lists(st.sampled_from([*'.?!"()\n 1-', "Mr", "The", "cat", "2. ", "\r\n", "…", "•"])))
def test_nothing_is_lost_or_moved(pieces):
    text = "".join(pieces)
    found = list(split_sentences(lines_of(text)))
    assert all(line.text and text.startswith(line.text, line.offset) for line in found)
    assert "".join("".join(line.text.split()) for line in found) == "".join(text.split())
