"""How a page of pictures scales: the time to write it, and to open it in Chromium."""

from __future__ import annotations

import shutil
from collections.abc import Iterator
from itertools import cycle, islice
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

import nerpp
from benchmarks.common import NERPP, SAMPLE, measure, records, scratch, seconds, show

_PAINTED = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


def _browse(browser: Browser, path: Path) -> tuple[float, float]:
    """Time loading the whole page, and then jumping to its end and pointing there."""
    page = browser.new_page()

    def open_page() -> None:
        page.goto(path.as_uri(), timeout=0)
        page.evaluate(_PAINTED)

    def go_to_the_end() -> None:
        page.evaluate("document.querySelector('section:last-of-type').scrollIntoView()")
        page.mouse.move(60, 600)
        page.evaluate(_PAINTED)

    load, jump = seconds(open_page), seconds(go_to_the_end)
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
        written = measure(*NERPP, "view", source, "-o", page)
        load, jump = _browse(browser, page)
        first = first or load / size
        figures = page.stat().st_size / 1e6, written.seconds, load, jump, load / size / first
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
