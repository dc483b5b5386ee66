"""Memory and speed of reading a large table, in each way that it can be saved."""

from __future__ import annotations

import csv
import gzip
import json
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from benchmarks.common import NERPP, SAMPLE, measure, scratch, show

ROWS = 10 * SAMPLE if SAMPLE else 1_000_000
HEADER = ["id", "text", "stars"]

# Reads as `parse --format csv` does, and prints the rows that it saw and its CPU seconds.
_READER = """
import sys, time
from nerpp.batch.sources import Reading, Sources
start = time.process_time()
items = Sources([sys.argv[1]], Reading(column="text"), None, print).items(with_cells=True)
count = sum(not item.problem for item in items)
open(sys.argv[2], "w").write(f"{count} {time.process_time() - start}")
"""


def rows(count: int) -> Iterator[list[str]]:
    """Make distinct rows, of which every third needs quotes and every tenth has two lines."""
    for number in range(count):
        text = f"Parcel {number} came{',' if number % 3 == 0 else ''} and its lid was broken."
        yield [f"{number:07}", text + "\nIt was wet." * (number % 10 == 0), str(number % 5)]


def _save_csv(path: Path, count: int) -> None:
    with (gzip.open if path.suffix == ".gz" else open)(path, "wt", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(HEADER)
        writer.writerows(rows(count))


def _objects(count: int) -> Iterator[str]:
    return (json.dumps(dict(zip(HEADER, row, strict=True))) for row in rows(count))


def _save_json_lines(path: Path, count: int) -> None:
    path.write_text("\n".join(_objects(count)))


def _save_json_array(path: Path, count: int) -> None:
    path.write_text(f"[{','.join(_objects(count))}]")


def _save_parquet(path: Path, count: int) -> None:
    import pandas

    pandas.DataFrame(rows(count), columns=HEADER).to_parquet(path)


def _save_workbook(path: Path, count: int) -> None:
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append(HEADER)
    for row in rows(count):
        sheet.append(row)
    book.save(path)


SAVERS: dict[str, tuple[Callable[[Path, int], None], int]] = {
    "rows.csv": (_save_csv, ROWS),
    "rows.csv.gz": (_save_csv, ROWS),
    "rows.jsonl": (_save_json_lines, ROWS),
    "rows.json": (_save_json_array, ROWS),
    "rows.parquet": (_save_parquet, ROWS),
    "rows.xlsx": (_save_workbook, ROWS // 10),  # its library is some twenty times slower
}


def reading(folder: Path, name: str) -> list[object]:
    """Read a tenth of a table, and then all of it, each in a process of its own."""
    save, most = SAVERS[name]
    peaks, report = [], folder / "report"
    for count in (most // 10, most):
        save(folder / name, count)
        peaks.append(measure(sys.executable, "-c", _READER, folder / name, report).megabytes)
        seen, seconds = report.read_text().split()
        if int(seen) != count:
            raise SystemExit(f"{name} gave {seen} good rows, not {count}.")
    return [name, f"{most:,}", *_memory(peaks), f"{most / max(float(seconds), 1e-6):,.0f}"]


def whole_command(folder: Path) -> list[object]:
    """Take every row through the command and into a file, with no text to spend time on."""
    peaks, path = [], folder / "rows.csv"
    for count in (ROWS // 10, ROWS):
        path.write_text("id,text\n" + "".join(f"{number},\n" for number in range(count)))
        command = "parse", path, "--format", "csv", "-o", folder / "out.csv"
        peaks.append(measure(*NERPP, *command).megabytes)
    return ["`parse --format csv -o`, empty texts", f"{ROWS:,}", *_memory(peaks), ""]


def _memory(peaks: list[float]) -> list[str]:
    return [*(f"{peak:.0f}" for peak in peaks), f"{peaks[1] / peaks[0]:.2f}"]


def _table(folder: Path, names: list[str]) -> Iterator[list[object]]:
    for name in names:
        yield whole_command(folder) if name == "command" else reading(folder, name)


if __name__ == "__main__":
    with scratch() as folder:
        show(
            ["Input", "Rows", "MB at a tenth", "MB at all", "Ratio", "Rows a CPU second"],
            _table(folder, sys.argv[1:] or [*SAVERS, "command"]),
        )
