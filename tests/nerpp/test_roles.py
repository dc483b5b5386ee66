"""Who did what: the rows of `Result.roles`."""

from dataclasses import replace

import pandas as pd
import pytest

from nerpp import Role
from nerpp.lexicon.meanings import role_meaning


def words(result, predicate):
    return {r.role: r.argument_words for r in result.roles() if r.predicate.startswith(predicate)}


def test_a_row_says_who_did_what(parser):
    rows = parser("The old woman did not buy three hens.").roles()
    buyer, bought = (row for row in rows if row.predicate == "buy-01")
    assert buyer[1:-1] == (
        *("buy-01", "buy", "purchase", True),
        *(":ARG0", "buyer", "woman", "The old woman", 0, 13),
    )
    assert (bought.argument, bought.argument_words) == ("hen", "three hens")
    assert tuple(pd.DataFrame(rows).columns) == Role._fields


@pytest.mark.parametrize(
    ("text", "predicate", "role", "phrase"),
    [
        ("The man who sold the car left.", "sell-", ":ARG0", "The man"),
        ("The man who sold the car left.", "leave-", ":ARG0", "The man who sold the car"),
        ("Mia and her dog chased a cat.", "chase-", ":ARG0", "Mia and her dog"),
        ("We sold the house after the war.", "sell-", ":time", "after the war"),
        ("Mia wants to buy a boat.", "want-", ":ARG1", "buy a boat"),
        ("Mia wants to buy a boat.", "buy-", ":ARG0", "Mia"),
        ("We left because it rained all day.", "cause-", ":ARG1", "We left"),
        ("She is a good doctor.", "good-", ":ARG1", "a good doctor"),
        ("Mia can swim.", "possible-", ":ARG1", "Mia can swim"),
        ("I bought a hat (a red one).", "buy-", ":ARG1", "a hat (a red one)"),
        ("Close the door!", "close-", ":ARG0", ""),
    ],
)
def test_an_argument_has_its_whole_phrase(text, predicate, role, phrase, parser):
    assert words(parser(text), predicate)[role] == phrase


def test_meanings_are_plain_text():
    assert role_meaning("come-01", ":ARG1") == "entity in motion / 'comer'"


def test_a_result_without_a_tree_still_has_phrases(parser):
    result = replace(parser("Mia bought three brown hens."), sentence=None)
    assert words(result, "buy-") == {":ARG0": "Mia", ":ARG1": "three brown hens"}
