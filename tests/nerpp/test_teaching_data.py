"""The generated sentences and the model-labelled examples."""

import json
import re
from collections import Counter
from pathlib import Path
from random import Random

import pytest

from nerpp.amr.graph import Amr
from nerpp.errors import NerppError
from nerpp.lexicon.dictionary import DICTIONARY_FILE
from nerpp.lexicon.frames import frames
from nerpp.model.resources import read_table, resource
from nerpp.training.corpora.examples import own_examples, own_sentences
from nerpp.training.generator import generate, inflection
from nerpp.training.generator.draw import Draw
from nerpp.training.generator.families import control, ellipsis, mentions, negation, relatives
from nerpp.training.generator.nodes import written
from nerpp.training.generator.vocabulary import load_vocabulary
from nerpp.training.tables.dictionary import build_dictionary
from tests.helpers import DATA

WORDNET = Path("/usr/share/wordnet")
EXAMPLE_FILES = sorted(resource("examples").glob("*.amr"))


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    """A folder with a list of frames in AMR's format, written from the bundled table."""
    if not WORDNET.is_dir():
        pytest.skip("needs WordNet")
    folder = tmp_path_factory.mktemp("data")
    (folder / "lexicon").mkdir()
    lines = (
        name + "".join(f"  {role[1:]}: {meaning}" for role, meaning in frame.roles.items())
        for name, frame in frames().items()
    )
    (folder / "lexicon/propbank-amr-frames-arg-descr.txt").write_text("\n".join(lines), "utf-8")
    return folder


@pytest.fixture(scope="module")
def generated(data):
    return list(generate(1500, 0, data, WORDNET))


@pytest.fixture(scope="module")
def examples():
    return list(own_examples())


@pytest.fixture(scope="module")
def sample(data):
    """Gives the words and the graphs of many draws of one construction."""
    vocabulary = load_vocabulary(data, WORDNET)

    def draws(construction):
        for seed in range(150):
            clause = construction(Draw(Random(seed), vocabulary))
            yield " ".join(clause.text.split()), Amr.parse(written(clause.node))

    return draws


def targets(graph, source, role):
    return [edge.target for edge in graph.edges if (edge.source, edge.role) == (source, role)]


def faults(graph):
    labels = [node.label for node in graph.nodes]
    for node in graph.nodes:
        if not node.constant and re.search(r"-\d\d+$", node.label) and node.label not in frames():
            yield f"no frame {node.label}"
    for (source, role), count in Counter(edge[:2] for edge in graph.edges).items():
        frame = frames().get(labels[source])
        if role.startswith(":ARG") and not (frame and role in frame.roles):
            yield f"{labels[source]} has no {role}"
        if count > 1 and role.startswith((":ARG", ":op", ":polarity", ":quant", ":name", ":mode")):
            yield f"{role} twice"
    yield from (f"{word} twice" for word in ("i", "you", "we") if labels.count(word) > 1)


@pytest.mark.parametrize("bank", ["generated", "examples"])
def test_sentences_are_distinct_and_graphs_follow_the_frames(bank, request):
    records = request.getfixturevalue(bank)
    assert len({record.sentence for record in records}) == len(records) >= 1000
    assert len({record.id for record in records}) == len(records)
    assert [(r.sentence, fault) for r in records for fault in faults(r.graph)] == []


def test_the_examples_sentences_can_be_read_alone(examples):
    assert own_sentences() == [record.sentence for record in examples]


def test_examples_say_that_they_are_model_labelled():
    assert all("Model-labelled" in path.read_text("utf-8")[:200] for path in EXAMPLE_FILES)


def test_examples_share_no_five_words_in_a_row_with_a_case(examples):
    def runs(text):
        words = re.findall(r"[\w']+", text.lower())
        return {tuple(words[i : i + 5]) for i in range(max(1, len(words) - 4))}

    files = (DATA / "cases" / name for name in ("meaning.jsonl", "sentences.jsonl"))
    cases = [json.loads(line) for path in files for line in path.read_text("utf-8").splitlines()]
    taken = set().union(*(runs(case["text"]) for case in cases))
    assert [record.sentence for record in examples if runs(record.sentence) & taken] == []


def test_a_seed_fixes_the_records(data, generated):
    assert list(generate(50, 0, data, WORDNET)) == generated[:50]
    assert next(generate(1, 1, data, WORDNET)).sentence != generated[0].sentence


@pytest.mark.skipif(not WORDNET.is_dir(), reason="needs WordNet")
def test_the_bundled_dictionary_is_what_the_recipe_derives():
    assert build_dictionary(WORDNET) == read_table(DICTIONARY_FILE)


def test_missing_word_lists_are_named(data, tmp_path):
    with pytest.raises(NerppError, match="wordnet-base"):
        next(generate(1, 0, data, tmp_path))
    with pytest.raises(NerppError, match="no list of frames"):
        next(generate(1, 0, tmp_path, WORDNET))


@pytest.mark.parametrize(("words", "on_modal"), [("must(n't| not)", False), ("can('t|not)", True)])
def test_a_modal_decides_what_is_negated(sample, words, on_modal):
    graphs = [graph for text, graph in sample(negation.modal) if re.search(words, text)]
    assert graphs
    for graph in graphs:
        [event] = targets(graph, 0, ":ARG1" if on_modal else ":ARG2")
        assert bool(targets(graph, 0, ":polarity")) == on_modal
        assert bool(targets(graph, event, ":polarity")) != on_modal


def test_who_promises_acts(sample):
    graphs = [graph for _, graph in sample(control.commitment)]
    promises = [graph for graph in graphs if graph.nodes[0].label == "promise-01"]
    assert promises
    for graph in promises:
        [event] = targets(graph, 0, ":ARG2")
        assert targets(graph, event, ":ARG0") == targets(graph, 0, ":ARG0")


def test_a_reflexive_fills_two_roles(sample):
    for text, graph in sample(mentions.reflexive):
        roles = Counter((edge.source, edge.target) for edge in graph.edges)
        assert 2 in roles.values(), text


def test_a_gap_repeats_the_verb(sample):
    for text, graph in sample(ellipsis.gapping):
        [first], [second] = targets(graph, 0, ":op1"), targets(graph, 0, ":op2")
        assert first != second
        assert graph.nodes[first] == graph.nodes[second], text


def test_a_far_gap_keeps_the_verb_between(sample):
    far = [graph for text, graph in sample(relatives.relativized) if " believe" in text]
    assert far
    assert all("believe-01" in [node.label for node in graph.nodes] for graph in far)


@pytest.mark.parametrize(
    "forms",
    [
        "stop stops stopped stopping",
        "submit submits submitted submitting",
        "visit visits visited visiting",
        "dye dyes dyed dyeing",
        "die dies died dying",
        "carry carries carried carrying",
        "fix fixes fixed fixing",
        "agree agrees agreed agreeing",
        "use uses used using",
        "be is was being",
    ],
)
def test_verbs_are_inflected(forms):
    base, *others = forms.split()
    rules = (inflection.present_of, inflection.past_of, inflection.gerund_of)
    assert [rule(base) for rule in rules] == others
