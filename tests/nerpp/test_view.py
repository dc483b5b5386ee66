import os
import random
import re
import shutil
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nerpp.omissions import Omission
from nerpp.view.layout import BOX_HEIGHT, lay_out_graph
from nerpp.view.picture import WIDTH, draw
from tests.helpers import FARM, needs_extra, random_graph, run

HOSTILE = 'Mia typed <script>document.title="hacked"</script> & "C:\\x\x01".'
CONTROL = """# ::snt The boy wants to sleep in the barn.
(w / want-01 :ARG0 (b / boy) :ARG1 (s / sleep-01 :ARG0 b :location (b2 / barn)))"""
SVG = "{http://www.w3.org/2000/svg}"


def parts(picture, *classes):
    """Give the text and the tooltip of each word, node or role that has these classes."""
    groups = ElementTree.fromstring(picture).iter(f"{SVG}g")
    return [
        (group.findtext(f"{SVG}text"), group.findtext(f"{SVG}title"))
        for group in groups
        if set(classes) <= set(group.get("class", "").split())
    ]


def lines(picture):
    texts = ElementTree.fromstring(picture).iter(f"{SVG}text")
    return [text.text for text in texts if text.get("class") in ("note", "warning", "caption")]


@pytest.fixture
def view(tmp_path):
    """Draw a text, against a gold one if given; give the file's text and the messages."""

    def drawn(text, *options, gold=None, name="out.svg", code=0):
        if gold:
            (tmp_path / "gold").write_text(gold, "utf-8")
            options = (*options, "--gold", tmp_path / "gold")
        done = run("view", "-", "-o", tmp_path / name, *options, stdin=text, code=code)
        return (tmp_path / name).read_text("utf-8") if code < 2 else None, done.stderr

    return drawn


@given(st.integers(0, 10**6), st.integers(1, 40), st.sampled_from([400, 580, 1044]))
def test_boxes_keep_apart_and_within_the_width(seed, size, width):
    graph = random_graph(
        random.Random(seed), size, ["a", "temporal-quantity"], (":ARG0", ":location")
    )
    layout = lay_out_graph(graph, width)
    for i, one in enumerate(layout.boxes):
        for other in layout.boxes[:i]:
            assert abs(one.y - other.y) >= BOX_HEIGHT or other.right < one.trunk
    assert layout.right <= width


def test_a_very_deep_graph_fits_the_page(view):
    chain = "".join(f"(v{i} / believe-01 :ARG0 (p{i} / person) :ARG1 " for i in range(80))
    picture, _ = view(chain + "(z / rain-01)" + ")" * 80)
    assert int(ElementTree.fromstring(picture).get("width")) <= WIDTH
    assert len(parts(picture, "node")) == 161


def test_a_result_draws_itself_and_text_stays_text(parser):
    picture = ElementTree.fromstring(parser(HOSTILE)._repr_svg_())
    assert "script" in picture.get("aria-label")
    assert not [element for element in picture.iter() if element.tag.endswith("script")]


def test_frames_and_roles_are_explained(view):
    picture, _ = view("(p / person :ARG0-of (r / run-02 :time (n / now)) :domain (s / she))")
    assert dict(parts(picture, "node"))["run-02"].startswith("run-02: walk quickly")
    assert dict(parts(picture, "role")) == {
        ":ARG0-of": ":ARG0 of run-02: runner",
        ":time": ":time of run-02: when",
        ":domain": ":domain of person: what this is said of",
    }


def test_omissions_doubts_and_confidence_are_marked(parser):
    result = parser("Dogs bark.")
    result = replace(
        result,
        omitted=(Omission(".", "number", 2, 9, 10),),
        relations=(result.relations[0]._replace(probability=0.25),),
        confidence=0.8,
    )
    picture = draw(result)
    assert parts(picture, "word", "omitted") == [(".", "This number did not reach the graph.")]
    assert "probability 0.25" in parts(picture, "role", "unsure")[0][1]
    assert lines(picture) == ["Left out of the graph: . (number)", "Confidence 0.80"]


def test_relations_and_reentrancies_show_their_words(view):
    picture, _ = view(CONTROL)
    roles = parts(picture, "role")
    assert any(about.endswith("expressed by “in”") for text, about in roles if text == ":location")
    assert any(about.endswith("control, by “wants”") for text, about in roles if text == ":ARG0")
    assert parts(picture, "relating") == [("in", "expresses :location")]
    assert re.findall('class="cue">(.*?)<', picture) == ["control", "in"]


def test_differences_are_marked_on_both_graphs(view):
    picture, _ = view(
        "(s / see-01 :ARG1 (c / cat) :time (n / now))",
        gold='(s / see-01 :ARG0 (c / cat :wiki "Cat") :polarity - :time (t / today))',
    )
    assert [text for text, _ in parts(picture, "extra")] == [":ARG1", "now"]
    assert [text for text, _ in parts(picture, "missing")] == [":ARG0", ":polarity", "-", "today"]
    assert lines(picture) == [
        "Smatch 61.5",
        "Predicted: 2 triples extra",
        "Gold: 3 triples missing",
    ]


def test_another_top_is_named(view):
    picture, _ = view("(s / sing-01 :ARG0 (b / boy))", gold="(b / boy :ARG0-of (s / sing-01))")
    assert not parts(picture, "extra")
    assert "Predicted: 1 triple extra, the choice of top" in lines(picture)


def test_a_bank_is_aligned_and_drawn_as_one_svg(view):
    picture, _ = view(FARM.read_text("utf-8"), "--gold", FARM)
    assert lines(picture).count("Smatch 100.0") == 20
    assert picture.count("<style") == 1


def test_the_worst_come_first_and_ids_that_disagree_are_named(view):
    predicted = "# ::id a\n(a / ant)\n# ::id b\n(b / bee\n# ::id c\n(c / cow)\n"
    gold = "# ::id a\n(a / ant)\n# ::id b\n(b / bee)\n# ::id d\n# ::snt Cats.\n(c / cat)\n"
    page, messages = view(
        predicted, "--worst-first", "--limit", 2, gold=gold, name="p.html", code=1
    )
    assert 0 < page.index('id="graph-2"') < page.index('id="graph-3"')
    assert 'id="graph-1"' not in page
    assert "is 60.0, without :wiki. 1 of 3 graphs match exactly" in page
    assert "The ids disagree: the gold graph&#x27;s is “d”" in page
    assert ">Cats<" in page
    assert "ids of 1 pairs disagree" in messages


def test_the_parsers_json_keeps_its_marks_and_sorts_by_confidence(parser, view):
    result = parser("Dogs bark.")
    lost = (Omission("Dogs", "name", 0, 0, 4),)
    results = replace(result, confidence=0.9), replace(result, confidence=0.4, omitted=lost)
    picture, _ = view("".join(result.format("json") for result in results), "--worst-first")
    assert lines(picture) == [
        "Left out of the graph: Dogs (name)",
        "Confidence 0.40",
        "Confidence 0.90",
    ]


def test_what_cannot_be_paired_or_sorted_is_refused(view, tmp_path):
    assert "unequal length" in view("(a / ant)", "--gold", FARM, code=2)[1]
    assert "needs --gold" in view("(a / ant)", "--worst-first", code=2)[1]
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("stored", "anew"),
    [("p, p2", True), ("0-1|0 7-8|0.0", True), ("1-2|0 3-4|0.0", True), ("0-1|0 1-3|0.0", False)],
)
def test_alignments_that_do_not_fit_are_made_anew(view, stored, anew):
    bank = f"# ::snt Peel the pears .\n# ::alignments {stored}\n(p / peel-01 :ARG1 (p2 / pear))"
    picture, messages = view(bank)
    assert ("anew" in messages, "anew" in "".join(lines(picture))) == (anew, anew)
    assert [text for text, _ in parts(picture, "word", "NONE")] == (["the", "."] if anew else ["."])


def test_a_bad_line_of_json_keeps_its_place(parser, view):
    page, messages = view(
        parser("Dogs bark.").format("json") + '{"id": 2}\n', name="p.html", code=1
    )
    assert "<stdin>:2" in messages
    assert (page.count("<section>"), page.count("<style")) == (2, 1)


@needs_extra("test", "playwright")
@pytest.mark.skipif(
    not os.environ.get("CI") and not shutil.which("chromium"), reason="needs Chromium"
)
def test_the_page_in_a_browser(parser, view, tmp_path):
    from playwright.sync_api import sync_playwright

    long = "She said that he thinks that " * 6 + "it rains."
    texts = "The teacher slept.", HOSTILE, long
    view("".join(parser(text).format("json") for text in texts), name="page.html")
    lit = """() => [...document.querySelectorAll('.word, .node')]
        .filter(g => getComputedStyle(g.querySelector('rect')).strokeWidth == '2.5px')
        .map(g => g.querySelector('text').textContent)"""
    widest = """Math.max(...[...document.querySelectorAll('.node')]
        .map(g => g.getBoundingClientRect().right))"""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 800, "height": 900})
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto((tmp_path / "page.html").as_uri())
        assert (page.title(), page.evaluate(lit), len(requests)) == ("-", [], 1)
        assert page.evaluate(widest) <= 800
        page.hover(".word:has-text('teacher')")
        assert page.evaluate(lit) == ["teacher", "person", "teach-01"]
        page.mouse.move(0, 0)
        page.focus(".node:has-text('sleep-01')")
        assert page.evaluate(lit) == ["slept", "sleep-01"]
        page.emulate_media(color_scheme="dark")
        paper = "getComputedStyle(document.querySelector('figure .paper')).fill"
        assert page.evaluate(paper) == page.evaluate(
            "getComputedStyle(document.body).backgroundColor"
        )
        assert page.evaluate(paper) != "rgb(255, 255, 255)"
        view(CONTROL, name="page.html")
        page.reload()
        assert page.locator(".halo:visible").count() == 0
        page.hover(".word:has-text('wants')")
        ring, mention = (
            page.locator(s).bounding_box()
            for s in (".halo:visible", ".node.mention > rect:not(.halo)")
        )
        assert ring["x"] < mention["x"] < ring["x"] + 6
        assert ring["y"] < mention["y"] < ring["y"] + 6
