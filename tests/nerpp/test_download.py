import hashlib
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from nerpp import NerppError, read_bank
from nerpp.training.corpora.download import Download, fetch_all, gold_banks
from nerpp.training.corpora.splits import SPLITS, data_folder
from tests.helpers import needs_corpora, run

BANK = "".join(f"# ::snt Question {i}\n(q / question)\n\n" for i in range(1, 409)).encode()
QUESTIONS = Download(
    SPLITS["questions-dev"].path, "owner/name", "abc", "bank.txt", hashlib.sha256(BANK).hexdigest()
)


@pytest.fixture
def mirror(tmp_path):
    """Give a loopback server's address, and a function that puts a file on it."""
    root = tmp_path / "served"

    def serve(download, data):
        path = root / download.repository / download.commit / download.path
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)

    with ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=root)
    ) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}", serve
        server.shutdown()


def test_a_bank_is_fetched_once_and_split(mirror, tmp_path):
    address, serve = mirror
    serve(QUESTIONS, BANK)
    fetch_all(tmp_path / "data", address, [QUESTIONS])
    dev = [
        record.sentence for record in read_bank(tmp_path / "data" / "splits" / "questions-dev.amr")
    ]
    assert (len(dev), dev[0]) == (60, "Question 349")
    serve(QUESTIONS, b"changed")
    fetch_all(tmp_path / "data", address, [QUESTIONS])
    assert (tmp_path / "data" / QUESTIONS.file).read_bytes() == BANK


def test_a_wrong_or_missing_file_is_not_saved(mirror, tmp_path):
    address, serve = mirror
    assert "404" in run("data", tmp_path / "data", "--mirror", address, code=2).stderr
    serve(QUESTIONS, BANK[:-1])
    with pytest.raises(NerppError, match="hash"):
        fetch_all(tmp_path / "data", address, [QUESTIONS])
    assert not (tmp_path / "data").exists()


@pytest.mark.slow
@needs_corpora
def test_the_pinned_hashes_are_those_of_the_real_banks(mirror, tmp_path):
    address, serve = mirror
    for download in gold_banks():
        serve(download, (data_folder() / download.file).read_bytes())
    run("data", tmp_path / "data", "--mirror", address)
    counts = {
        path.stem: len(list(read_bank(path))) for path in (tmp_path / "data" / "splits").iterdir()
    }
    assert counts.keys() == SPLITS.keys()
    assert [counts[f"little-prince-{part}"] for part in ("train", "dev", "test")] == [
        1274,
        145,
        143,
    ]
    assert counts["bio-train"] == 838
