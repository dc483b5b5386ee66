"""How a page of pictures scales: the time to write it, and to open it in Chromium.

Times are processor seconds, of the command and of the page's main thread.
"""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterator
from itertools import cycle, islice
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

import nerpp
from benchmarks.common import NERPP, SAMPLE, measure, records, scratch, show

_PAINTED = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


def _write(source: Path, page: Path) -> float:
    before = os.times()
    measure(*NERPP, "view", source, "-o", page)
    after = os.times()
    return (
        after.children_user + after.children_system - before.children_user - before.children_system
    )


def _browse(browser: Browser, path: Path) -> tuple[float, float]:
    """Time loading the whole page, and then jumping to its end and pointing there."""
    page = browser.new_page()
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def spent() -> float:
        page.evaluate(_PAINTED)
        metrics = session.send("Performance.getMetrics")["metrics"]
        return next(metric["value"] for metric in metrics if metric["name"] == "TaskDuration")

    page.goto(path.as_uri(), timeout=0)
    load = spent()
    page.evaluate("scrollTo(0, document.body.scrollHeight)")
    page.mouse.move(60, 600)
    jump = spent() - load
    page.close()
    return load, jump


def _rows(browser: Browser, folder: Path) -> Iterator[list[object]]:
    parser = nerpp.load()
    bank = records("little-prince-dev", "dialogue-dev") + records("bio-dev")[:55]
    lines = [parser(record.sentence).format("json") for record in bank]
    first = None
    for size in (SAMPLE, 2 * SAMPLE) if SAMPLE else (200, 2_000):
        source, page = folder / "parsed.jsonl", folder / "page.html"
        source.write_text("".join(islice(cycle(lines), size)), "utf-8")
        written = _write(source, page)
        load, jump = _browse(browser, page)
        first = first or load / size
        figures = page.stat().st_size / 1e6, written, load, jump, load / size / first
        yield [size, *(f"{figure:.1f}" for figure in figures)]


if __name__ == "__main__":
    with sync_playwright() as playwright, scratch() as work:
        chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        heading = (
            "Graphs",
            "MB",
            "Writing, s",
            "Loading, s",
            "Jump to the end, s",
            "Loading a graph, relative",
        )
        show(heading, _rows(chromium, work))
