"""A stopped run, carried on, writes what one that never stopped does."""

import errno
import gzip
import json
import shutil
import signal
import subprocess
import time
from contextlib import closing
from itertools import count
from unittest.mock import patch

import pytest

from nerpp import read_bank
from nerpp.batch.drafts import Draft
from nerpp.formats import GRAPH_FORMATS
from nerpp.io.parallel import usable_processes
from nerpp.io.tables.writing import csv_line
from nerpp.model.resources import resource
from tests.helpers import FARM, NERPP, linux_only, needs_extra, run

ROWS = "id,text\na,Yes, it froze.\nb,Zoë left.\nc,\nd,Dogs bark.\ne,We sold it.\n"


@pytest.fixture
def table(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "rows.csv").write_text(ROWS, "utf-8")
    return tmp_path / "rows.csv"


def stopped(after, *arguments, fault=KeyboardInterrupt, code=130, **options):
    """Run the command, and stop it when it has written so many more results."""
    calls, add = count(), Draft.add

    def add_or_stop(*arguments):
        if next(calls) == after:
            raise fault
        add(*arguments)

    with patch.object(Draft, "add", add_or_stop):
        return run(*arguments, code=code, **options)


def names(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize("name", GRAPH_FORMATS)
def test_every_format_resumes_and_remembers_its_bad_rows(name, table, tmp_path):
    command = "parse", table, "--format", name
    (tmp_path / "out").write_text("earlier")
    done = stopped(2, *command, "-o", "out")
    assert "finished results (2) are kept" in done.stderr
    assert done.stderr.endswith("run the same command with --resume.\n")
    assert (tmp_path / "out").read_text() == "earlier"
    assert "after 2 finished" in run(*command, "-o", "out", "--resume", code=1).stderr
    assert (tmp_path / "out").read_bytes() == run(*command, code=1).stdout.encode()
    assert names(tmp_path) == ["out", "rows.csv"]


def test_a_full_disk_a_torn_result_gzip_and_a_pipe(table, tmp_path):
    command = "parse", "--format", "csv", "-o"
    full = OSError(errno.ENOSPC, "No space left on device")
    assert "--resume" in stopped(3, *command, "out.gz", fault=full, code=2, stdin=ROWS).stderr
    with (tmp_path / "out.gz.nerpp-part").open("a") as part:
        part.write('d,Dogs bark.,"(b / ba' * 100)
    changed = run(*command, "out.gz", "--resume", stdin=ROWS.replace("Zoë", "Mia"), code=2)
    assert "the input has changed" in changed.stderr
    run(*command, "out.gz", "--resume", stdin=ROWS, code=1)
    run(*command, "whole.gz", stdin=ROWS, code=1)
    assert (tmp_path / "out.gz").read_bytes() == (tmp_path / "whole.gz").read_bytes()
    assert gzip.decompress((tmp_path / "out.gz").read_bytes()).count(b"\n") == 6
    assert names(tmp_path) == ["out.gz", "rows.csv", "whole.gz"]


def test_another_run_is_refused_and_costs_nothing(table, tmp_path):
    def refusal(*arguments):
        return run(*arguments, "-o", "out", "--resume", code=2).stderr

    stopped(2, "parse", table, "-o", "out")
    kept = (tmp_path / "out.nerpp-part").read_bytes()
    assert "--format has changed, from 'penman' to 'isi'" in refusal("parse", table, "--format=isi")
    assert "the command has changed" in refusal("concepts", table)
    (tmp_path / "model").mkdir()
    manifest = json.loads((resource("model") / "manifest.json").read_text("utf-8"))
    manifest["parts"]["front-end"] = "0"
    (tmp_path / "model" / "manifest.json").write_text(json.dumps(manifest))
    assert "the model has changed" in refusal("parse", table, "--model", "model")
    run("parse", table, "--model", "model", "-o", "out", code=2)
    table.write_text(ROWS + "f,More.\n", "utf-8")
    assert "the input has changed" in refusal("parse", table)
    assert (tmp_path / "out.nerpp-part").read_bytes() == kept

    table.write_text(ROWS, "utf-8")
    (tmp_path / "out.nerpp-part").write_bytes(kept.replace(b"Zo", b"Jo"))
    assert "was changed or removed" in refusal("parse", table)
    assert "starting again" in run("parse", table, "-o", "out", code=1).stderr
    assert names(tmp_path) == ["model", "out", "rows.csv"]


def test_one_run_at_a_time_and_resume_with_nothing_to_resume(table, tmp_path):
    with closing(Draft(tmp_path / "out", {})):
        assert "Another run is writing" in run("parse", table, "-o", "out", code=2).stderr
    assert "no stopped run" in run("parse", table, "-o", "out", "--resume", code=1).stderr
    assert names(tmp_path) == ["out", "rows.csv"]


def killed(command, part, more_than):
    with subprocess.Popen([*NERPP, *map(str, command)], stderr=subprocess.PIPE) as process:
        while not (part.exists() and part.read_bytes().count(b"\n") > more_than):
            assert process.poll() is None, process.stderr.read()
            time.sleep(0.002)
        process.send_signal(signal.SIGKILL)
        process.stderr.read()  # ends only when every worker has
    return part.read_bytes().count(b"\n")


@pytest.mark.slow
@linux_only
def test_a_run_killed_twice_writes_the_same_bytes(table, tmp_path):
    sentences = [record.sentence for record in read_bank(FARM)] * 12
    table.write_text("".join(map(csv_line, [("n", "text"), *enumerate(sentences)])), "utf-8")
    shutil.copy(table, tmp_path / "moved.csv")
    options = "--format", "csv", "-o", "out.csv", "--resume"
    part = tmp_path / "out.csv.nerpp-part"
    lines = killed(["parse", table, *options], part, 3)
    lines = killed(["parse", table, *options, "--jobs", "2"], part, lines + 3)
    assert lines < len(sentences)
    assert "Carrying on" in run("parse", "moved.csv", *options).stderr
    whole = run("parse", table, "--format", "csv").stdout
    assert (tmp_path / "out.csv").read_bytes() == whole.encode()
    assert names(tmp_path) == ["moved.csv", "out.csv", "rows.csv"]


@pytest.mark.slow
@needs_extra("dask", "distributed")
def test_a_cluster_carries_on(table, tmp_path):
    from distributed import LocalCluster

    command = "parse", table, "--format", "csv"
    with LocalCluster(
        n_workers=1, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address=None
    ) as cluster:
        options = "-o", "out", "--scheduler", cluster.scheduler_address
        stopped(2, *command, *options)
        run(*command, *options, "--resume", code=1)
    assert (tmp_path / "out").read_bytes() == run(*command, code=1).stdout.encode()


def test_windows_has_fewer_workers_and_another_word_for_a_closed_pipe(caplog):
    from nerpp.io.output import open_output

    with patch("sys.platform", "win32"):
        assert (usable_processes(61), usable_processes(128)) == (61, 61)
        with pytest.raises(BrokenPipeError), open_output(None):
            raise OSError(errno.EINVAL, "Invalid argument")
    assert "Windows allows 61" in caplog.text
