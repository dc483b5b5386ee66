import penman
import pytest

from align import align
from align.ilp import IlpAligner
from align.scoring import AlignmentScores
from nerpp import AlignedSpan, Alignment, Amr, read_bank
from nerpp.amr.alignment import Status
from nerpp.amr.example import Example
from nerpp.concepts.implicit import with_implicit_nodes
from tests.helpers import DATA, FARM, flat_sentence, needs_corpora, run

RECORDS = {record.id: str(record) for record in read_bank(FARM)}


def spans(result):
    """Give each span as its words and its nodes' labels."""
    words, nodes = result.tokens.words, result.amr.nodes
    return [
        f"{' '.join(words[s.start : s.end])}={'+'.join(nodes[n].label for n in s.nodes)}"
        for s in result.alignment.spans
    ]


@pytest.mark.parametrize(
    ("number", "span"),
    [
        (4, 'Mia=person+name+"Mia"'),
        (5, "teacher=person+teach-01"),
        (6, "May 4 , 2011=date-entity+2011+5+4"),
        (8, "Open=open-01+imperative+you"),
        (9, "Who=amr-unknown"),
        (10, "unhappy=happy-01+-"),
        (11, "five miles=distance-quantity+5+mile"),
        (13, "smaller=have-degree-91+small+more"),
        (14, "mayor=person+have-org-role-91+mayor"),
        (14, "gave up=give-up-07"),
    ],
)
def test_ilp_aligns_groups(number, span):
    assert span in spans(align(RECORDS[f"farm.{number}"]))


@pytest.mark.parametrize(
    ("sentence", "graph", "span"),
    [
        ("She never sings.", "(s / sing-01 :polarity - :time (e / ever))", "never=-+ever"),
        ("No one came.", "(c / come-01 :polarity - :ARG1 (a / anyone))", "No one=-+anyone"),
        ("Why?", "(c / cause-01 :ARG0 (a / amr-unknown))", "Why=cause-01+amr-unknown"),
        ("Did it rain?", "(r / rain-01 :polarity (a / amr-unknown))", "?=amr-unknown"),
        ("Ours barked.", "(b / bark-01 :ARG0 (d / dog :poss (w / we)))", "Ours=dog+we"),
        ("They came back late.", "(r / return-01 :time (l / late))", "came back=return-01"),
        ("He made up his mind.", "(d / decide-01 :ARG0 (h / he))", "made up his mind=decide-01"),
        ("It is on top of us.", "(t / top :part-of (w / we))", "on top of=top"),
        ("It rang again and again.", "(r / ring-01 :mod (a / again))", "again and again=again"),
        ("the teacher who left", "(p / person :ARG0-of (t / teach-01))", "teacher=person+teach-01"),
        ("They went away.", "(g / go-02 :direction (a / away))", "went=go-02"),
    ],
)
def test_fixed_phrases_and_words_with_several_nodes(sentence, graph, span):
    assert span in spans(align(graph, sentence))


def test_training_keeps_both_nodes_of_never():
    result = align("(s / sing-01 :time (e / ever) :polarity -)", "She never sings.")
    example = with_implicit_nodes(Example.cut(result.sentence, result.amr, result.alignment))
    assert [str(f.subgraph) for f in example.fragments] == ["-", "(sing-01 :time ever)"]


@pytest.mark.parametrize(
    ("text", "tokens"),
    [("neither hot nor cheap", [0, 2]), ("neither hot nor very cheap nor good", [0, 2, 5])],
)
def test_each_nor_has_its_own_negation(text, tokens):
    qualities = ["hot", "cheap", "good"][: len(tokens)]
    parts = (f":op{i} (x{i} / {word} :polarity -)" for i, word in enumerate(qualities, 1))
    result = align(f"(a / and {' '.join(parts)})", text)
    starts = {node: span.start for span in result.alignment.spans for node in span.nodes}
    assert [starts[i] for i, node in enumerate(result.amr.nodes) if node.label == "-"] == tokens
    assert "nor=and" in spans(result)


def test_nearness_tells_repeated_words_apart():
    graph = "(s / see-01 :ARG1 (d / dog :mod (s2 / small)) :ARG0 (d2 / dog :mod (b / big)))"
    result = align(graph, "The big dog saw the small dog.")
    assert {span.start: span.nodes for span in result.alignment.spans} == {
        1: (4,),
        2: (3,),
        3: (0,),
        5: (2,),
        6: (1,),
    }


def test_duplicates_and_nodes_without_a_word():
    graph = (
        "(a / and :op1 (e / eat-01 :ARG0 (c / cat))"
        " :op2 (e2 / eat-01 :ARG0 (d / dog) :mode expressive :ARG1 (t / they)))"
    )
    result = align(penman.decode(graph), ["cats", "eat", "and", "dogs"])
    assert [span[:2] for span in result.alignment.spans if span.duplicate] == [(1, 2)]
    assert "they" in [
        result.amr.nodes[node].label for node in result.alignment.unaligned(result.amr)
    ]


def test_adapting_learns_a_banks_own_words():
    pairs = [
        (flat_sentence(f"{word} blorp zib{i}"), Amr.parse(f"(w / {word} :mod (q / quux))"))
        for i, word in enumerate(["cat", "dog", "hen", "cow"])
    ]
    sentence, graph = flat_sentence("owl zub zab blorp"), Amr.parse("(o / owl :mod (q / quux))")
    assert AlignedSpan(3, 4, (1,)) not in IlpAligner().align(sentence, graph).spans
    assert AlignedSpan(3, 4, (1,)) in IlpAligner().adapt(pairs).align(sentence, graph).spans


@pytest.mark.parametrize(
    ("sentence", "graph", "span"),
    [
        (
            "New York",
            '(c / city :name (n / name :op1 "New" :op2 "York"))',
            'New York=city+name+"New"+"York"',
        ),
        ("Italian", '(n / name :op1 "Italy")', 'Italian=name+"Italy"'),
        ("UN", '(n / name :op1 "United" :op2 "Nations")', 'UN=name+"United"+"Nations"'),
        (
            "on 4 May 2011",
            "(d / date-entity :year 2011 :month 5 :day 4)",
            "4 May 2011=date-entity+2011+5+4",
        ),
        ("do not go", "(g / go-02 :polarity -)", "not=-"),
        ("but", "(c / contrast-01)", "but=contrast-01"),
        ("accusations", "(a / accuse-01)", "accusations=accuse-01"),
        ("the us", '(n / name :op1 "United" :op2 "States")', 'us=name+"United"+"States"'),
        (
            "two miles",
            "(d / distance-quantity :quant 2 :unit (m / mile))",
            "miles=distance-quantity+mile",
        ),
        ("teacher", "(p / person :ARG0-of (t / teach-01))", "teacher=person+teach-01"),
        ("the poor", "(p / person :mod (p2 / poor))", "poor=person+poor"),
        (
            "state",
            "(g / government-organization :ARG0-of (g2 / govern-01) :mod (s / state))",
            "state=state",
        ),
        (
            "government",
            "(g / government-organization :ARG0-of (g2 / govern-01))",
            "government=government-organization+govern-01",
        ),
        ("mayor", "(h / have-org-role-91 :ARG2 (m / mayor))", "mayor=have-org-role-91+mayor"),
        ("harmless", "(h / harm-01 :polarity -)", "harmless=harm-01+-"),
        ("tallest", "(t / tall :degree (m / most))", "tallest=tall+most"),
    ],
)
def test_each_of_jamrs_rules(sentence, graph, span):
    assert span in spans(align(graph, sentence, aligner="rules"))


def test_the_papers_aligner_places_every_node():
    result = align(RECORDS["farm.6"], aligner="paper")
    assert (result.alignment.status, result.alignment.unaligned(result.amr)) == (Status.OPTIMAL, [])
    assert "May 4 , 2011=date-entity+2011+5+4" in spans(result)


def test_the_papers_aligner_breaks_the_tie_for_polarity_with_a_negation():
    assert "not=-" in spans(align("(g / go-02 :polarity -)", "do not go", aligner="paper"))


@pytest.mark.parametrize("solver", ["auto", "cbc"])
def test_an_infeasible_program_is_relaxed_and_marked(solver):
    result = align(
        "(a / ant :mod (b / bee :mod (c / cat)))", "word", aligner="paper", solver=solver
    )
    assert (spans(result), result.optimal) == (["word=ant+bee+cat"], False)
    assert "# ::alignment-status relaxed" in result.format("jamr")


@pytest.mark.parametrize("aligner", ["ilp", "paper", "rules"])
def test_every_case_bank_aligns(aligner):
    for path in sorted((DATA / "cases" / "banks").glob("*.amr")):
        for record in (record for record in read_bank(path) if record.graph):
            result = align(str(record), aligner=aligner)
            nodes = [node for span in result.alignment.spans for node in span.nodes]
            assert len(nodes) == len(set(nodes)) > 0, record.id


def test_scores_follow_leamr():
    scores = AlignmentScores()
    gold = Alignment(
        (
            AlignedSpan(0, 1, (0,)),
            AlignedSpan(1, 3, (1, 2)),
            AlignedSpan(0, 1, (3,), duplicate=True),
        )
    )
    scores.add(
        Alignment((AlignedSpan(0, 1, (0,)), AlignedSpan(1, 2, (1,)), AlignedSpan(4, 5, (2,)))), gold
    )
    assert (scores.exact.f1, scores.partial.f1, scores.node_accuracy) == (0.4, 0.5, 0.5)


def test_the_command_changes_nothing_but_the_alignments(tmp_path):
    comments = "# ::id a ::date X\n# a remark\n# ::snt The DOG’s well-fed .\n"
    bank = comments + "(f / feed-01\n\t:ARG2   (d / dog))\n\n# ::snt Dogs bark.\n(b / bark-01\n"
    first = run("align", "-", stdin=bank, code=1).stdout
    assert first.startswith(comments + "# ::tok The DOG ’s well - fed .\n")
    assert "\n(f / feed-01\n\t:ARG2   (d / dog))\n" in first
    assert "# | (b / bark-01\n# ::error the graph lacks 1 closing bracket" in first
    assert run("align", "-", stdin=first.split("\n\n")[0]).stdout == first.split("\n\n")[0] + "\n\n"


@pytest.mark.parametrize(
    ("name", "layers"), [("jamr", 1), ("ibm", 1), ("leamr", 1), ("isi", 2), ("json", 3)]
)
def test_every_format_serves_as_gold(name, layers, tmp_path):
    run("align", FARM, "--format", name, "-o", tmp_path / "gold")
    report = run("align", FARM, "--gold", tmp_path / "gold", "-o", tmp_path / "out").stdout
    assert report.count("100.0") == 7 * layers


@needs_corpora
@pytest.mark.parametrize(("aligner", "least"), [("ilp", 94), ("rules", 80)])
def test_exact_match_on_the_gold_file(aligner, least, leamr_files, leamr_bank, tmp_path):
    options = "--aligner", aligner, "--gold", leamr_files["subgraph"], "-o", tmp_path / "out"
    report = run("align", "-", *options, stdin=leamr_bank)
    assert float(report.stdout.split("\n")[1].split()[-1]) >= least
