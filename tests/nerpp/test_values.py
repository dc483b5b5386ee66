import os
import socket

import pytest

import nerpp
from nerpp.actions.readings import value_readings
from nerpp.values.dates import find_normaliser, normalise
from nerpp.values.numbers import read_number
from nerpp.values.sutime import jar_folder
from nerpp.values.timex import date_entity
from tests.helpers import facts, flat_sentence, needs_extra, run

needs_jars = pytest.mark.skipif(
    not os.environ.get("NERPP_REQUIRE_SUTIME") and not any(jar_folder().glob("*.jar")),
    reason="run `nerpp sutime-jars`",
)


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("1,234.50", "1234.5"),
        ("1 234 567", "1234567"),
        ("-3", "-3"),
        (".5", "0.5"),
        ("1e3", "1000"),
        ("two hundred and five thousand", "205000"),
        ("a dozen", "12"),
        ("3bn", "3000000000"),
        ("half a million", "500000"),
        ("two million and a half", "2500000"),
        ("one point five", "1.5"),
        ("3/4", '"3/4"'),
        ("3 hundred and 21", "321"),
        ("1½", '"1 1/2"'),
        ("120/80", '"120/80"'),
        ("four out of eight", '"4/8"'),
        ("one over one hundred", '"1/100"'),
        ("twenty-first", "21"),
    ],
)
def test_numbers(text, label):
    assert read_number(text).label == label


@pytest.mark.parametrize(
    "text",
    [
        *("", "a", ".", "3-4", "1/0", "two three", "1.2.3", "9" * 5000, "²", "and"),
        *("555-1234/1234", "six out of two", "two hundred and six hundred"),
    ],
)
def test_what_is_no_number(text):
    assert read_number(text) is None


@pytest.mark.parametrize(
    ("text", "roles"),
    [
        ("2009-03-07", ":day 7 :month 3 :year 2009"),
        ("25/12/2020", ":day 25 :month 12 :year 2020"),
        ("the fourth of July", ":day 4 :month 7"),
        ("May 3, nineteen eighty-four", ":day 3 :month 5 :year 1984"),
        ("12:05 a.m.", ':time "0:05"'),
        ("four o'clock in the afternoon", ':time "16:00"'),
        ("quarter to nine", ':time "8:45"'),
        ("noon", ':time "12:00"'),
        ("Friday evening", ":dayperiod evening :weekday friday"),
        ("autumn of 2009", ":season fall :year 2009"),
        ("the 1970s", ":decade 1970"),
        ("19th century", ":century 19"),
        ("third quarter of 2009", ":quarter 3 :year 2009"),
        ("44 BC", ':era "BC" :year 44'),
    ],
)
def test_dates(text, roles):
    assert str(date_entity(normalise(text))) == f"(date-entity {roles})"


@pytest.mark.parametrize("text", ["second Sunday", "May June", "32 March", "tomorrow", "25:61", ""])
def test_what_is_no_date(text):
    assert normalise(text) == ()


@pytest.mark.parametrize(
    ("text", "subgraph"),
    [
        ("$ 5 million", "(monetary-quantity :quant 5000000 :unit dollar)"),
        ("40kg", "(mass-quantity :quant 40 :unit kilogram)"),
        ("3 per cent", "(percentage-entity :value 3)"),
        ("20 degrees Celsius", "(temperature-quantity :quant 20 :scale celsius)"),
        ("a@b.org", '(email-address-entity :value "a@b.org")'),
    ],
)
def test_quantities(text, subgraph):
    sentence = flat_sentence(text)
    whole = [r for r in value_readings(sentence) if (r.start, r.end) == (0, len(sentence))]
    assert subgraph in [str(reading.subgraph) for reading in whole]


@pytest.mark.parametrize(
    ("text", "constants"),
    [
        ("We met 2nd Jan", "1 2"),
        ("It closed on the twenty third of April.", "23 4"),
        ("She left 6-9-2011", "2011 6 9"),
        ("On May 3, 15 people left.", "15 3 5"),
        ("One May morning he came.", "5"),
        ("The balance is minus seven.", "-7"),
        ("Ten minus four is six.", "10 4 6"),
        ("We met on June twenty-third.", "23 6"),
        ("It ran from May twenty-first to July thirty-first.", "21 31 5 7"),
        ("It is a negative one.", ""),
        ("The share is ⅜", '"3/8"'),
        ("They raised 12M.", "12000000"),
        ("He saved $900 over 4 months.", "4 900"),
        ("We bought two hundred and six hundred.", "200 600"),
        ("Read pages 12,14,18.", "12 14 18"),
    ],
)
def test_values_in_a_sentence_come_out_whole(parser, text, constants):
    found = sorted(label for label, constant in parser(text).amr.nodes if constant)
    assert [label for label in found if label != "imperative"] == constants.split()


@pytest.mark.parametrize("text", ["It takes 20-25 minutes.", "We saw 3-4 birds.", "Up 5-10%."])
def test_a_range_has_two_ends(parser, text):
    graph = parser(text).amr
    between = [node.label for node in graph.nodes].index("between")
    assert {":op1", ":op2"} <= {branch.role for branch in graph.children[between]}


@pytest.mark.slow
@needs_extra("sutime", "sutime")
@needs_jars
class TestSuTime:
    @pytest.mark.parametrize(
        ("text", "roles"),
        [
            ("Friday", ":weekday friday"),
            ("March 17", ":day 17 :month 3"),
            ("Feb 29", ":day 29 :month 2"),
            ("March 17, 2019", ":day 17 :month 3 :year 2019"),
            ("6:45pm", ':time "18:45"'),
            ("the 1970s", ":decade 1970"),
            ("summer", ":season summer"),
        ],
    )
    def test_nothing_comes_from_the_reference_date(self, text, roles):
        assert str(date_entity(find_normaliser("sutime")(text))) == f"(date-entity {roles})"

    def test_it_runs_the_date_action_and_leaves_no_trace(self):
        result = nerpp.load(dates="sutime")("The bridge opened on March 17, 2019.")
        assert {"attr::year 2019", "attr::day 17"} <= facts(result.amr)
        assert date_entity(find_normaliser("sutime")("tomorrow")) is None
        assert socket.getdefaulttimeout() is None

    def test_the_command_stays_quiet(self):
        done = run("parse", "--dates", "sutime", "--text", "She left on Oct. 9.")
        assert (":month 10" in done.stdout, done.stderr) == (True, "")


@needs_extra("sutime", "sutime")
def test_missing_jars_come_with_their_remedy(tmp_path):
    environment = os.environ | {"NERPP_SUTIME_JARS": str(tmp_path)}
    arguments = "parse", "--dates", "sutime", "--text", "Hi"
    assert "nerpp sutime-jars" in run(*arguments, code=2, env=environment).stderr
    (tmp_path / "stanford-corenlp-sutime-python-1.4.0.jar").touch()
    assert "nerpp sutime-jars" in run(*arguments, code=2, env=environment).stderr
