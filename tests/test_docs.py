"""Runs every `sh` and `python` block of the README and the docs, page by page, in order."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from nerpp.training.corpora.splits import SPLITS
from tests.helpers import FARM, ROOT, needs_corpora, needs_extra

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), ROOT / "resources" / "MODEL_CARD.md"]
BLOCK = re.compile(
    r"^```(sh|python)\n(.*?)^```\n(?:\n```text\n(.*?)^```)?", re.MULTILINE | re.DOTALL
)
# These install or download, and are run by .ci/run or by tests of their own.
ELSEWHERE = re.compile(
    r"^(pip install|pytest|nerpp data|nerpp sutime-jars|python -m (benchmarks|nerpp\.training)).*",
    re.MULTILINE,
)


@pytest.mark.skipif(not shutil.which("bash"), reason="the examples are for a POSIX shell")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, tmp_path):
    (tmp_path / "corpora" / "splits").mkdir(parents=True)
    for name in SPLITS:  # small stand-ins for what `nerpp data` writes
        shutil.copy(FARM, tmp_path / "corpora" / "splits" / f"{name}.amr")
    environment = os.environ | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    }
    program, printed = "", ""
    for language, code, shown in BLOCK.findall(page.read_text("utf-8")):
        if language == "python":
            program, printed = program + code, printed + shown
            continue
        command = ["bash", "-euo", "pipefail", "-c", ELSEWHERE.sub("", code)]
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        assert not shown or done.stdout.split() == shown.split()
    (tmp_path / "example.py").write_text(program, "utf-8")
    done = subprocess.run(
        [sys.executable, "example.py"], cwd=tmp_path, capture_output=True, text=True
    )
    assert (done.returncode, done.stdout.split()) == (0, printed.split()), done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8").lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings]


@pytest.mark.slow
@needs_corpora
@needs_extra("neural", "transformers")
@pytest.mark.parametrize(
    "name",
    sorted(
        {
            name
            for page in PAGES
            for name in re.findall(r"python -m (benchmarks\.\w+)", page.read_text("utf-8"))
        }
    ),
)
def test_benchmarks_run_on_a_sample(name):
    environment = os.environ | {"NERPP_BENCHMARK_SAMPLE": "3"}
    assert "|---|" in subprocess.check_output(
        [sys.executable, "-m", name], cwd=ROOT, env=environment, text=True
    )
