"""The service, as a real process on a free port of this machine."""

import http.client
import json
import os
import re
import shutil
import signal
import socket
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager

import pytest

from nerpp import limits
from tests.helpers import NERPP, linux_only, needs_extra, run, worker_of

pytestmark = [needs_extra("serve", "fastapi"), linux_only]
QUEUE = 3
TEXTS = [f"Zoë sold {n} hens." for n in range(2, 22)]


class Service:
    def __init__(self, process):
        self.process = process
        line = process.stderr.readline()
        self.port = int(re.fullmatch(r"Serving on http://127\.0\.0\.1:(\d+)/\n", line)[1])

    def connect(self):
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)

    def ask(self, path, body=None, status=200, **headers):
        data = json.dumps(body).encode() if isinstance(body, dict) else body
        with closing(self.connect()) as connection:
            connection.request("GET" if body is None else "POST", path, data, headers)
            response = connection.getresponse()
            answer = json.load(response)
        assert response.status == status, answer
        return answer

    def wait_for_requests(self, count):
        deadline = time.monotonic() + 60
        while self.ask("/health")["requests"] != count:
            assert time.monotonic() < deadline


@contextmanager
def started():
    command = [*NERPP, "serve", "--port", "0", "--queue", str(QUEUE)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            yield Service(process)
        finally:
            process.terminate()
            assert "Traceback" not in process.stderr.read()


@pytest.fixture(scope="module")
def service():
    with started() as service:
        yield service


def command_results(*arguments, lines):
    done = run(*arguments, "--format", "json", stdin="\n".join(lines))
    return {"results": [json.loads(line) for line in done.stdout.splitlines()]}


def test_answers_are_those_of_the_commands(service):
    assert service.ask("/parse", {"texts": TEXTS}) == command_results("parse", lines=TEXTS)
    tokens = ["Wash the well-worn bowl !"]
    assert service.ask("/concepts", {"texts": tokens, "tokenised": True}) == command_results(
        "concepts", "--input", "tokens", lines=tokens
    )
    text, graph = "Dogs bark.", "(b / bark-01 :ARG0 (d / dog))"
    entry = f"# ::snt {text}\n{graph}"
    aligned = command_results("align", "-", lines=[entry])
    assert service.ask("/align", {"graphs": [entry]}) == aligned
    assert service.ask("/align", {"graphs": [graph], "texts": [text]}) == aligned


def test_clients_at_once_each_get_their_own_answer(service):
    with ThreadPoolExecutor(QUEUE - 1) as clients:
        answers = clients.map(lambda text: service.ask("/parse", {"texts": [text]}), TEXTS)
    assert [answer["results"][0]["text"] for answer in answers] == TEXTS


def test_one_bad_entry_costs_only_itself(service):
    results = service.ask("/parse", {"texts": ["", "a " * 2000, "It froze."]})["results"]
    assert [bool(result.get("error")) for result in results] == [False, True, False]
    graphs = ["(a / b", "", "words", "(a / b) (c / d)", "(d / dog)"]
    results = service.ask("/align", {"graphs": graphs, "texts": ["Dogs"] * 5})["results"]
    assert [(r["id"], "error" in r) for r in results] == [(n, n != "5") for n in "12345"]
    assert service.ask("/parse", {"texts": []}) == {"results": []}


@pytest.mark.parametrize(
    ("body", "status", "message"),
    [
        (b"{not json", 422, "The body: JSON"),
        ({"texts": "It froze."}, 422, "'texts': Input should be a valid list"),
        ({"texts": ["Hi"], "model": "my-model"}, 422, "'model': Extra inputs"),
        ({"texts": ["Hi"] * (limits.REQUEST_TEXTS + 1)}, 422, "at most 256"),
        ({"texts": ["a" * limits.REQUEST_BYTES]}, 413, "1,000,000 bytes"),
        ([b" " * 300_000] * 4, 413, "1,000,000 bytes"),  # in chunks, with no length given
    ],
    ids=range(6),
)
def test_a_bad_request_is_explained(body, status, message, service):
    assert message in service.ask("/parse", body, status)["detail"]


def test_only_its_own_names_are_served(service):
    for host in ("localhost:1", "[::1]:8000", "LOCALHOST"):
        assert service.ask("/health", Host=host)["status"] == "ok"
    for host in ("other.example", "localhost.example", "192.0.2.1", "[", ""):
        assert "--allow-host" in service.ask("/health", status=400, Host=host)["detail"]
    service.ask("/parse", {"texts": []}, 403, Origin="https://other.example")


def test_a_public_service_takes_addresses_and_named_hosts():
    from nerpp.service.guard import Hosts

    hosts = Hosts("0.0.0.0", ["AMR.example:80"])
    asked = ("//192.0.2.1:8000", "//amr.example", "//other.example")
    assert [hosts.allow(url) for url in asked] == [True, True, False]


def test_the_description_fits_the_answers(service):
    from nerpp.service.schemas import Results

    paths = service.ask("/openapi.json")["paths"]
    assert set(paths) == {"/parse", "/concepts", "/align", "/health"}
    assert Results(**service.ask("/parse", {"texts": TEXTS[:1]})).results[0].graph
    service.ask("/docs", status=404)


def test_a_full_queue_answers_503_and_recovers(service):
    service.wait_for_requests(0)
    held = [service.connect() for _ in range(QUEUE)]
    for connection in held:
        connection.request("POST", "/parse", b"{", {"Content-Length": "13"})
    service.wait_for_requests(QUEUE)
    service.ask("/parse", {"texts": []}, 503)
    held[0].send(b'"texts": []}')
    assert held[0].getresponse().status == 200
    for connection in held:
        connection.close()
    service.wait_for_requests(0)


def test_a_port_in_use_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "--port" in run("serve", "--port", taken.getsockname()[1], code=2).stderr


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_the_page_in_a_browser(service):
    from playwright.sync_api import sync_playwright

    address, text = f"http://127.0.0.1:{service.port}/", 'Mia did not buy "><img src=x> hens.'
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(address)
        page.fill("input", text)
        page.press("input", "Enter")
        page.wait_for_selector("figure svg")
        assert "buy-01" in page.text_content("figure")
        assert "buy-01 (negated)\tpurchase\t:ARG0\tbuyer\tMia" in page.inner_text("table")
        assert ":polarity -" in page.inner_text("pre")
        assert (page.input_value("input"), page.locator("img").count()) == (text, 0)
    assert [url.partition("?")[0] for url in requests] == [address] * 2


def test_requests_outlive_sigterm_and_a_workers_death():
    with started() as service, ThreadPoolExecutor() as clients:
        answer = clients.submit(service.ask, "/parse", {"texts": TEXTS * 3})
        service.wait_for_requests(1)
        os.kill(worker_of(service.process.pid), signal.SIGKILL)
        service.process.terminate()
        graphs = [result["graph"] for result in answer.result()["results"]]
        assert (len(graphs), graphs[:20]) == (60, graphs[40:])
        assert service.process.wait() == 143
