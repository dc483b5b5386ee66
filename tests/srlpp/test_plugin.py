import os
import shutil
import subprocess
import sys

from tests.helpers import FARM, ROOT, run

EXAMPLE = ROOT / "docs" / "example-backend"


def test_the_example_back_end_installs_trains_and_parses(tmp_path):
    source, site = shutil.copytree(EXAMPLE, tmp_path / "source"), tmp_path / "site"
    install = [sys.executable, "-m", "pip", "install", "--quiet", "--no-build-isolation"]
    subprocess.run([*install, "--target", site, source], check=True)
    environment = os.environ | {"PYTHONPATH": str(site)}
    run("train", FARM, "-o", tmp_path / "model", "--relations", "chain", env=environment)
    done = run(
        "parse", "--model", tmp_path / "model", "--text", "The girl saw a horse.", env=environment
    )
    assert " ".join(done.stdout.split()).endswith("(g / girl :ARG0 (s / see-01 :ARG0 (h / horse)))")


def test_the_docs_show_the_example_as_it_is():
    page = (ROOT / "docs" / "back-ends.md").read_text("utf-8")
    assert (EXAMPLE / "nerpp_chain.py").read_text("utf-8") in page
