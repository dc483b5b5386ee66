"""The parser as a user with documents, data frames and several cores meets it."""

import io
import pickle
import warnings
from itertools import count, islice

import pandas as pd
import pytest

from nerpp import NerppError


def test_a_document_keeps_its_offsets(parser):
    text = "\ufeffDr. Li left.\r\n\r\n  The river\nfroze."
    first, second = parser.document(text)
    assert (first.id, second.id, text[second.start :]) == ("1", "2", second.text)
    (role,) = second.roles()
    assert text[role.start : role.end] == role.argument_words == "The river"
    assert parser.document(" \n") == []


@pytest.mark.parametrize(
    "sentences", [["It froze.", "Mia left."], ["it froze", "we left"], ["Hello.", "Bye!"]]
)
def test_sentences_given_as_tokens_are_warned_of(sentences, parser):
    with pytest.warns(UserWarning, match=r"parser\.pipe") as caught:
        parser(sentences)
    assert caught[0].filename == __file__


def test_real_tokens_are_not(parser):
    with warnings.catch_warnings(action="error"):
        assert parser(["Mr.", "Li", "left", "New York", "etc.", "."]).error is None


@pytest.mark.parametrize("options", [{}, {"dtype": "string"}, {"dtype": object}])
def test_a_missing_value_is_refused_not_raised(options, parser):
    table = pd.read_csv(io.StringIO("id,text\na,It froze.\nb,\n"), **options)
    for results in (parser.pipe(table["text"]), map(parser, table["text"])):
        assert [result.error for result in results] == [None, "the value is missing"]
    assert [result.id for result in parser.pipe(table["text"], ids=table["id"])] == ["a", "b"]
    assert parser(table["text"][1]).roles() == parser.concepts(None) == []


def test_slips_are_named(parser):
    table = pd.DataFrame({"text": ["It froze.", 42]})
    assert [result.text for result in parser.pipe(table["text"])] == ["It froze.", "42"]
    with pytest.raises(TypeError, match="not a whole table"):
        parser.pipe(table)
    with pytest.raises(TypeError, match=r"use `parser\.pipe`"):
        parser(table["text"])
    with pytest.raises(ValueError, match="shorter"):
        list(parser.pipe(table["text"], ids=["a"]))
    with pytest.raises(ValueError, match="jobs"):
        parser.pipe([], jobs=0)


def test_a_pickle_is_small_and_gives_the_same_model_or_none(parser):
    saved = pickle.dumps(parser)
    assert len(saved) < 5_000
    assert pickle.loads(saved) is pickle.loads(saved)
    result = pickle.loads(pickle.dumps(pickle.loads(saved)("Dogs bark.")))
    assert result.format("json") == parser("Dogs bark.").format("json")
    checksum = parser._origin.checksums[0][1].encode()
    with pytest.raises(NerppError, match="not the model"):
        pickle.loads(saved.replace(checksum, checksum[::-1]))


def test_jobs_give_the_same_results(parser, monkeypatch):
    monkeypatch.setenv("_NERPP_OWN_PROCESS", "1")  # spares the workers the import of torch
    sentences = ["It froze.", None, ["We", "left"], parser("Dogs bark.").doc[:2], "a " * 2000] * 5
    alone, spread = (parser.pipe(sentences, jobs=jobs) for jobs in (1, 2))
    assert [r.format("json") for r in spread] == [r.format("json") for r in alone]
    read = count()
    assert len(list(islice(parser.pipe(("" for _ in read), jobs=2), 3))) == 3
    assert next(read) < 1_000
