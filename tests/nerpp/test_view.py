import os
import shutil
from xml.etree import ElementTree

import pytest

from nerpp import Amr
from nerpp.view.comparison import differences
from nerpp.view.layout import BOX_HEIGHT, lay_out_graph
from tests.helpers import FARM, needs_extra, run

HOSTILE = 'Mia typed <script>document.title="hacked"</script> & "C:\\x\x01".'


def test_no_two_boxes_overlap(parser):
    text = (
        "The teacher wants the farmer to sell his hens, ducks and geese to Mia in Lisbon on May 4."
    )
    boxes = lay_out_graph(parser(text).amr)
    for i, one in enumerate(boxes):
        for other in boxes[:i]:
            assert abs(one.y - other.y) >= BOX_HEIGHT or other.x + other.width < one.x


def test_a_result_draws_itself_and_text_stays_text(parser):
    picture = ElementTree.fromstring(parser(HOSTILE)._repr_svg_())
    assert "script" in "".join(picture.itertext())
    assert not [element for element in picture.iter() if element.tag.endswith("script")]


def test_missing_and_extra_triples():
    notes = differences(
        Amr.parse("(s / see-01 :ARG1 (c / cat))"),
        Amr.parse("(s / see-01 :ARG0 (c / cat) :polarity -)"),
    )
    assert [" ".join(note.text.split()) for note in notes] == [
        "Smatch 66.7",
        "missing see-01 :polarity -",
        "missing see-01 :ARG0 cat",
        "extra see-01 :ARG1 cat",
    ]


def test_a_bank_is_aligned_and_drawn_as_one_svg(tmp_path):
    run("view", FARM, "--gold", FARM, "-o", tmp_path / "farm.svg")
    assert (
        list(ElementTree.parse(tmp_path / "farm.svg").getroot().itertext()).count("Smatch 100.0")
        == 20
    )


def test_a_bad_line_of_json_keeps_its_place(parser, tmp_path):
    lines = parser("Dogs bark.").format("json") + '{"id": 2}\n'
    assert "<stdin>:2" in run("view", "-", "-o", tmp_path / "page.html", stdin=lines, code=1).stderr
    assert (tmp_path / "page.html").read_text("utf-8").count("<section>") == 2


@needs_extra("test", "playwright")
@pytest.mark.skipif(
    not os.environ.get("CI") and not shutil.which("chromium"), reason="needs Chromium"
)
def test_the_page_in_a_browser(parser, tmp_path):
    from playwright.sync_api import sync_playwright

    lines = parser("The teacher slept.").format("json") + parser(HOSTILE).format("json")
    run("view", "-", "-o", tmp_path / "page.html", stdin=lines)
    lit = """() => [...document.querySelectorAll('svg g')]
        .filter(g => g.matches('.word, .node'))
        .filter(g => getComputedStyle(g.querySelector('rect')).strokeWidth == '2.5px')
        .map(g => g.querySelector('text').textContent)"""
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto((tmp_path / "page.html").as_uri())
        assert (page.title(), page.evaluate(lit), len(requests)) == ("-", [], 1)
        page.hover(".word:has-text('teacher')")
        assert page.evaluate(lit) == ["teacher", "person", "teach-01"]
        page.mouse.move(0, 0)
        page.focus(".node:has-text('sleep-01')")
        assert page.evaluate(lit) == ["slept", "sleep-01"]
