"""A report as text."""

from __future__ import annotations

from textwrap import fill

from align.reliability.analysis import Report
from align.reliability.tables import Section, sections, side_by_side
from nerpp.formats.table import table

_WIDTH, _LONGEST_CELL = 100, 32


def as_text(report: Report) -> str:
    """Write the findings, then the tables. Two reports are compared, then given in turn."""
    other = report.get("against")
    if other is None:
        return _whole(report)
    parts = [_findings(report["comparison"]["findings"]), _section(side_by_side(report, other))]
    parts += [f"{r['name']}\n{'=' * len(r['name'])}\n\n{_whole(r)}" for r in (report, other)]
    return "\n".join(parts)


def _whole(report: Report) -> str:
    return "\n".join([_findings(report["findings"]), *map(_section, sections(report))])


def _findings(findings: list[dict[str, str]]) -> str:
    texts = (f"- {finding['title']} {finding['text']}" for finding in findings)
    return "".join(
        fill(text, _WIDTH, subsequent_indent="  ", break_on_hyphens=False) + "\n" for text in texts
    )


def _section(section: Section) -> str:
    heading = fill(f"{section.title}. {section.about}", _WIDTH) + "\n"
    if not section.rows:
        return heading
    first, *rest = section.rows
    return f"{heading}\n{table([first, *(list(map(_cut, row)) for row in rest)], section.numeric)}"


def _cut(cell: str) -> str:
    return cell if len(cell) <= _LONGEST_CELL else cell[: _LONGEST_CELL - 3] + "..."
