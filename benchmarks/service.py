"""The service against the command, on the same core: graphs, rate and memory. Needs Linux.

Sixteen clients send one short sentence a request, which is the worst case for overhead, and share
the core too. For the first quarter of the requests, service and command take turns on the same
sentences, so that both meet the same load from other programs. Start-up is left out of both.
`benchmarks.speed` runs this.
"""

from __future__ import annotations

import gzip
import http.client
import json
import os
import re
import subprocess
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from benchmarks.common import NERPP, SAMPLE, percent, show
from nerpp.io.progress import progress
from nerpp.training.corpora.splits import data_folder

CLIENTS = 16
REQUESTS = 4 * SAMPLE if SAMPLE else 20_000
TURNS = 4 if SAMPLE else 40
COMPARED = REQUESTS // 4
LONGEST = 16  # words


@dataclass
class Cost:
    """The seconds that one side has taken so far."""

    pid: int
    clock: float = 0.0
    own_cpu: float = 0.0
    clients_cpu: float = 0.0

    def add(self, work: Callable[[], list[str]]) -> list[str]:
        """Do one turn."""
        clock, own, clients = time.perf_counter(), cpu_seconds(self.pid), time.process_time()
        graphs = work()
        self.clock += time.perf_counter() - clock
        self.own_cpu += cpu_seconds(self.pid) - own
        self.clients_cpu += time.process_time() - clients
        return graphs

    def rates(self) -> list[float]:
        """Give sentences a second: by the clock, by all CPU time, and by that without clients'."""
        seconds = self.clock, self.own_cpu + self.clients_cpu, self.own_cpu
        return [COMPARED / max(spent, 1e-6) for spent in seconds]


def family(pid: int) -> list[int]:
    """List a process and its children."""
    tasks = Path(f"/proc/{pid}/task").iterdir()
    return [pid, *(int(c) for task in tasks for c in (task / "children").read_text().split())]


def cpu_seconds(pid: int) -> float:
    """Sum the user and system time of a process and its children."""
    stats = (Path(f"/proc/{p}/stat").read_text().rpartition(")")[2].split() for p in family(pid))
    return sum(int(stat[11]) + int(stat[12]) for stat in stats) / os.sysconf("SC_CLK_TCK")


def megabytes(pid: int) -> float:
    """Sum the resident memory of a process and its children."""
    pages = sum(int(Path(f"/proc/{p}/statm").read_text().split()[1]) for p in family(pid))
    return pages * os.sysconf("SC_PAGE_SIZE") / 2**20


def sentences() -> list[str]:
    """Take distinct sentences, so that whatever remembers words has to grow."""
    found: dict[str, None] = {}
    for path in sorted(data_folder().glob("text/*.txt.gz")):
        lines = gzip.decompress(path.read_bytes()).decode().split("\n")
        found |= dict.fromkeys(line for line in lines if 0 < len(line.split()) <= LONGEST)
    return sorted(found, key=lambda line: line[::-1][3:])[:REQUESTS]  # mixes the sources


@contextmanager
def running(*arguments: str) -> Iterator[subprocess.Popen[str]]:
    """Start a command, and end it afterwards."""
    pipe = subprocess.PIPE
    with subprocess.Popen(
        [*NERPP, *arguments], stdin=pipe, stdout=pipe, stderr=pipe, encoding="utf-8"
    ) as process:
        try:
            yield process
        finally:
            process.terminate()


def by_command(process: subprocess.Popen[str], texts: list[str]) -> list[str]:
    """Stream sentences through `nerpp parse`."""
    assert process.stdin and process.stdout
    with ThreadPoolExecutor(1) as writer:
        writer.submit(print, *texts, sep="\n", file=process.stdin, flush=True)
        return [json.loads(process.stdout.readline())["graph"] for _ in texts]


def by_service(port: int, texts: list[str]) -> list[str]:
    """Have the clients ask for each sentence, each on a connection that it keeps."""
    graphs, waiting = [""] * len(texts), iter(range(len(texts)))

    def client(_: int) -> None:
        with closing(http.client.HTTPConnection("127.0.0.1", port)) as connection:
            for i in waiting:
                connection.request("POST", "/parse", json.dumps({"texts": [texts[i]]}).encode())
                graphs[i] = json.load(connection.getresponse())["results"][0]["graph"]

    with ThreadPoolExecutor(CLIENTS) as clients:
        list(clients.map(client, range(CLIENTS)))
    return graphs


def main() -> None:
    """Print the rates, and the memory at each quarter of the run."""
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    texts, size, memory, same = sentences(), REQUESTS // TURNS, [], 0
    with (
        running("serve", "--port", "0") as server,
        running("parse", "--input", "lines", "--format", "json") as parser,
    ):
        assert server.stderr
        port = int(re.findall(r":(\d+)/", server.stderr.readline())[0])
        by_command(parser, ["Hi."])
        service, command = Cost(server.pid), Cost(parser.pid)
        for turn in progress(range(1, TURNS + 1), "Turns"):
            part = texts[(turn - 1) * size : turn * size]
            if turn * size <= COMPARED:
                served = service.add(partial(by_service, port, part))
                parsed = command.add(partial(by_command, parser, part))
                same += sum(map(str.__eq__, served, parsed))
            else:
                by_service(port, part)
            if turn == 1 or turn * size % COMPARED == 0:
                memory.append([f"{turn * size:,}", f"{megabytes(server.pid):.0f}"])
    names = "By the clock", "By CPU time, clients included", "By CPU time, without the clients"
    rates = zip(names, service.rates(), command.rates(), strict=True)
    show(
        ["Sentences a second", "Service", "Command", "Share, %"],
        ([name, f"{a:.0f}", f"{b:.0f}", percent(a / b)] for name, a, b in rates),
    )
    show(["Requests", "Service, MB"], memory)
    print(f"\n{same:,} of {COMPARED:,} graphs are the same.")
