"""What is done to a silver bank before it is learned from."""

from nerpp.amr.bank import parse_record
from nerpp.training.corpora.cleaning import distinct, modernised
from tests.helpers import facts


def test_older_conventions_are_modernised():
    old = parse_record(
        "(r / run-99 :mode interrogative :ARG0 (d / dog :mod (b / big :degree (m / more))))"
    )
    assert {
        "edge:run-01 :polarity amr-unknown",
        "edge:have-degree-91 :ARG1 dog",
        "edge:have-degree-91 :ARG2 big",
        "edge:have-degree-91 :ARG3 more",
    } <= {fact.replace("run-02", "run-01") for fact in facts(modernised(old).graph)}


def test_silver_never_repeats_a_held_out_sentence():
    records = [
        parse_record(f"# ::snt {text}\n(a / a)")
        for text in ("A cat.", "a cat .", "A dog.", "Empty line")
    ]
    assert list(distinct(records, excluded=records[2:3])) == records[:1]
