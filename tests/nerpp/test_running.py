import os
import signal
import subprocess
from contextlib import closing
from itertools import count

import pytest

from nerpp import NerppError, read_bank
from nerpp.batch import running
from nerpp.batch.items import Item
from nerpp.batch.jobs import ParseJob
from tests.helpers import FARM, NERPP, linux_only, needs_extra, run, worker_of

pytestmark = linux_only


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    """A file of many chunks, and its output from one process."""
    path = tmp_path_factory.mktemp("corpus") / "text"
    path.write_text("".join(f"{record.sentence}\n" for record in read_bank(FARM)) * 40, "utf-8")
    return path, run("parse", path, "--format", "json").stdout


def output_with_a_killing(path, options, find_victim):
    command = [*NERPP, "parse", path, "--format", "json", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        first = process.stdout.readline()
        os.kill(find_victim(process.pid), signal.SIGKILL)
        rest, messages = process.stdout.read(), process.stderr.read().decode()
    assert process.returncode == 0, messages
    return (first + rest).decode(), messages


def test_two_processes_write_the_same_bytes_though_one_is_killed(corpus):
    output, messages = output_with_a_killing(corpus[0], ["--jobs", "2"], worker_of)
    assert output == corpus[1]
    assert "worker process died" in messages


@pytest.mark.parametrize("processes", [1, 2])
def test_all_that_was_read_before_a_damaged_part_is_answered(processes):
    def items():
        yield from (Item(str(number), "", "Dogs bark.") for number in range(5))
        raise NerppError("damaged")

    outcomes = running.run(ParseJob(format="penman"), items(), processes, read_ahead=True)
    assert [next(outcomes).id for _ in range(5)] == list("01234")
    with pytest.raises(NerppError, match="damaged"):
        next(outcomes)


@pytest.mark.parametrize(
    "command", [["align", "--adapt"], ["concepts", "--input", "amr"]], ids=" ".join
)
def test_other_commands_spread_too(command):
    assert run(*command, FARM, "--jobs", "2").stdout == run(*command, FARM).stdout


@pytest.mark.slow
@needs_extra("dask", "distributed")
def test_a_cluster_writes_the_same_bytes_though_a_worker_is_killed(corpus):
    from distributed import Client, LocalCluster

    settings = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
    }
    with LocalCluster(**settings) as cluster, Client(cluster) as client:
        victim, options = (
            min(client.run(os.getpid).values()),
            ["--scheduler", cluster.scheduler_address],
        )
        assert output_with_a_killing(corpus[0], options, lambda _: victim)[0] == corpus[1]
        assert run("align", FARM, *options).stdout == run("align", FARM).stdout


def test_only_a_few_chunks_are_in_flight():
    read = count()
    items = (Item(str(number), "", "Dogs bark.") for number in read)
    with closing(running.run(ParseJob(format="penman"), items, processes=2)) as outcomes:
        assert next(outcomes).id == "0"
    assert next(read) < 500


def test_a_workers_error_reaches_the_caller(tmp_path):
    with pytest.raises(NerppError, match="is not a model"):
        list(running.run(ParseJob(format="penman", model=str(tmp_path)), [], processes=2))
