"""What several test files share."""

import io
import logging
import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from unittest.mock import patch

import pytest

from benchmarks.conditions import facts as facts
from nerpp import Edge, Node, Sentence
from nerpp.amr.assembly import assemble
from nerpp.amr.fragment import Fragment, Links, Subgraph
from nerpp.cli import main
from nerpp.frontend.tokenizer import split_on_spaces
from nerpp.model.resources import resource
from nerpp.model.storage import Model

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
FARM = DATA / "farm.amr"
NERPP = [sys.executable, "-m", "nerpp"]
_LOADED = {}

needs_corpora = pytest.mark.skipif(
    not os.environ.get("NERPP_DATA"), reason="set NERPP_DATA to the folder of corpora"
)
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's signals and /proc")


def needs_extra(extra, module):
    return pytest.mark.skipif(not find_spec(module), reason=f"needs the extra {extra}")


def run(*arguments, stdin=None, code=0, **options):
    """Run the command; `.stdout` and `.stderr` are text. With options, it gets its own process."""
    data = stdin.encode() if isinstance(stdin, str) else stdin or b""
    words = list(map(str, arguments))
    if options:
        done = subprocess.run([*NERPP, *words], input=data, capture_output=True, **options)
    else:
        done = _run_here(words, data)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert "Traceback" not in done.stderr, done.stderr
    assert "internal error" not in done.stderr, done.stderr
    assert done.returncode == code, done.stderr
    return done


def _load_bundled_once(model, part, build, load=Model.load):
    """Stages keep nothing between calls, so commands can share those of the bundled model."""
    if model.folder != resource("model"):
        return load(model, part, build)
    key = part, *getattr(build, "keywords", {}).values()
    if key not in _LOADED:
        _LOADED[key] = load(model, part, build)
    return _LOADED[key]


def _run_here(words, data):
    """Spare the seconds of start-up and loading, and undo what `main` does to its process."""
    stdin, stdout, stderr = (io.TextIOWrapper(io.BytesIO(b), "utf-8") for b in (data, b"", b""))
    with (
        patch.multiple(sys, argv=["nerpp", *words], stdin=stdin, stdout=stdout, stderr=stderr),
        patch.multiple(logging.getLogger("nerpp"), handlers=[], level=logging.NOTSET),
        patch.dict(os.environ),
        patch("signal.signal"),
        patch.object(Model, "load", _load_bundled_once),
        pytest.raises(SystemExit) as ended,
    ):
        main()
    written = (stream.detach().getvalue() for stream in (stdout, stderr))
    return subprocess.CompletedProcess(words, ended.value.code, *written)


def worker_of(parent):
    """Give the id of one of a process's workers."""
    children = (
        child
        for task in Path(f"/proc/{parent}/task").iterdir()
        for child in (task / "children").read_text().split()
    )
    return next(
        int(child)
        for child in children
        if "spawn_main" in Path(f"/proc/{child}/cmdline").read_text()
    )


def random_graph(rng, size, concepts="abc", roles=(":ARG0", ":ARG1", ":mod")):
    """Make a connected graph with re-entrancies and constants."""
    nodes = [Node(rng.choice(concepts)) for _ in range(size)]
    edges = []
    for node in range(1, size):
        ends = rng.sample([node, rng.randrange(node)], 2)
        edges.append(Edge(ends[0], rng.choice(roles), ends[1]))
    for _ in range(rng.randrange(3)):
        edges.append(Edge(rng.randrange(size), rng.choice(roles), rng.randrange(size)))
    for value in rng.sample(["-", "7", '"x y"'], rng.randrange(3)):
        edges.append(Edge(rng.randrange(size), ":value", len(nodes)))
        nodes.append(Node(value, constant=True))
    pieces = [Fragment(0, 1, Subgraph((node,))) for node in nodes]
    return assemble(pieces, Links(tuple(edges), rng.randrange(size)))[0]


def flat_sentence(text):
    """Make a sentence without running the front end: every word hangs from the first."""
    tokens = split_on_spaces(text)
    count = len(tokens.words)
    layers = [word.lower() for word in tokens.words], ["NOUN"] * count, ["NN"] * count
    return Sentence(*tokens, *layers, [-1] + [0] * (count - 1), ["dep"] * count)


def assert_well_formed(text):
    """The text is one connected graph that penman reads back equal and smatch can read."""
    import amr as smatch_reader
    import penman
    from penman.models.amr import model  # the default one takes `:consist-of` for an inverse

    codec = penman.PENMANCodec(model)
    graph = codec.decode(text)
    assert set(codec.decode(codec.encode(graph)).triples) == set(graph.triples)
    variables = [variable for variable, _, _ in graph.instances()]
    assert len(variables) == len(set(variables))
    assert all(concept for _, _, concept in graph.instances())
    line = " ".join(part.strip() for part in text.split("\n") if not part.startswith("#"))
    assert len(smatch_reader.AMR.parse_AMR_line(line).nodes) == len(variables)
