import subprocess
import sys

import pytest
import spacy
from spacy.tokens import Doc

from nerpp import NerppError

TEXT = "The river froze.  Dogs\nbark."


@pytest.fixture(scope="module")
def nlp():
    nlp = spacy.blank("en")
    nlp.add_pipe("sentencizer")
    nlp.add_pipe("entity_ruler").add_patterns([{"label": "WATER", "pattern": "river"}])
    nlp.add_pipe("nerpp")
    return nlp


def test_to_amr_is_as_in_amrlib(nlp, parser):
    doc = nlp(TEXT)
    first, second = doc._.to_amr()
    assert first == parser.parse_sents(["The river froze."])[0]
    assert ("bark-01" in second, second.count("# ::")) == (True, 1)
    assert doc[:4]._.to_amr() == [first]
    assert doc[1:2]._.to_amr() == ["# ::snt river\n(r / river)"]


def test_the_pipelines_annotation_is_kept(nlp):
    assert nlp(TEXT).to_json() == nlp(TEXT, disable=["nerpp"]).to_json()


def test_graphs_survive_processes_and_serialisation(nlp):
    wanted = nlp(TEXT)._.to_amr()
    assert [doc._.to_amr() for doc in nlp.pipe([TEXT] * 2, n_process=2, batch_size=1)] == [
        wanted
    ] * 2
    assert Doc(nlp.vocab).from_bytes(nlp(TEXT).to_bytes())._.to_amr() == wanted


def test_a_saved_pipeline_loads_without_importing_nerpp(nlp, tmp_path):
    nlp.to_disk(tmp_path)
    code = "import spacy, sys; print(spacy.load(sys.argv[1])('Dogs bark.')._.to_amr()[0])"
    assert "bark-01" in subprocess.check_output([sys.executable, "-c", code, tmp_path], text=True)


def test_missing_sentence_boundaries_are_named(nlp):
    with pytest.raises(NerppError, match="sentencizer"):
        nlp(TEXT, disable=["sentencizer"])._.to_amr()


def test_spans_and_tokens_give_results_and_nodes(nlp):
    parsed = nlp("It rained. The teacher left New York.")
    for doc in (parsed, Doc(nlp.vocab).from_bytes(parsed.to_bytes())):
        first, second = doc._.amr
        assert (first.id, second.start, second.text) == ("1", 11, doc[3:].text)
        assert doc[4]._.amr is doc[3:]._.amr
        assert [node.label for node in doc[4]._.amr_nodes] == ["person", "teach-01"]
        assert doc[3]._.amr_nodes == []
        nodes = doc[6:8]._.amr_nodes
        assert [node.label for node in nodes[1:]] == ["name", '"New"', '"York"']
        assert second.amr.variables[nodes[0].position] == nodes[0].variable
        assert "New York" in [doc.text[role.start : role.end] for role in second.roles()]
