"""A report, or two side by side, as one HTML page."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from importlib.resources import files

from align.reliability import plots
from align.reliability.analysis import Report
from align.reliability.plots import Bar
from align.reliability.tables import Section, sections, side_by_side
from nerpp.view.markup import Markup, element, html_table, page

_DARKEST = 0.65  # the opacity of a full cell, on which text still reads in either scheme
_SHADES = " The stronger a cell's colour, the larger its share of the row; errors are red."


def as_html(report: Report, title: str) -> Iterable[str]:
    """Stream the page."""
    style = files("align.reliability").joinpath("report.css").read_text("utf-8")
    return page(f"Reliability: {title}", _body(report), style)


def _body(report: Report) -> Iterator[Markup]:
    reports = [report, report["against"]] if "against" in report else [report]
    if "against" in report:
        compared = side_by_side(*reports)
        found = _findings(report["comparison"]["findings"])
        yield _section(compared.title, found, html_table(compared.rows, compared.numeric))
    yield _section("Findings", _columns(reports, [_findings(r["findings"]) for r in reports]))
    lowest = min(row["f1"] for r in reports for row in r["confidence"]["kept"])
    for same in zip(*map(sections, reports), strict=True):
        panels = [_panel(section, r, lowest) for section, r in zip(same, reports, strict=True)]
        wide = same[0].title == "Commonest failures"  # whole sentences need the page's width
        yield _section(same[0].title, _columns(reports, panels, wide))


def _section(title: str, *content: Markup) -> Markup:
    return element("section", element("h2", title), *content)


def _columns(reports: Sequence[Report], panels: Sequence[Markup], wide: bool = False) -> Markup:
    if len(panels) == 1:
        return panels[0]
    named = zip(reports, panels, strict=True)
    return element(
        "div",
        *(element("div", element("h3", r["name"]), panel) for r, panel in named),
        class_="stack" if wide else "pair",
    )


def _findings(findings: list[dict[str, str]]) -> Markup:
    items = (element("li", element("strong", f["title"]), " ", f["text"]) for f in findings)
    return element("ol", *items, class_="findings")


def _panel(section: Section, report: Report, lowest: float) -> Markup:
    about, parts = section.about, []
    if section.title == "Classifier":
        about, parts = about + _SHADES, [_matrix(report["classifier"]["confusion"])]
    elif section.title == "Smatch":  # its plot shows every figure
        parts = _plots(section.title, report, lowest)
    elif section.rows:
        parts = [*_plots(section.title, report, lowest), html_table(section.rows, section.numeric)]
    panel = element("div", *(element("div", part) for part in parts), class_="panel")
    return Markup(element("p", about) + panel)


def _plots(title: str, report: Report, lowest: float) -> list[Markup]:
    """Give a section's plots. `lowest` sets one scale for the Smatch of both reports."""
    actions = report["actions"].items()
    match title:
        case "Smatch":
            rows = [Bar(name.replace("_", " "), f1) for name, f1 in report["smatch"].items()]
            rows[0] = rows[0]._replace(interval=report["smatch_interval"])
            return [plots.bars("Smatch", rows)]
        case "Confidence":
            return [plots.trade_off(report["confidence"]["kept"], lowest)]
        case "Actions":
            shares = [Bar(name, action["share"]) for name, action in actions]
            rates = [
                Bar(name, action["reliability"], action["interval"]) for name, action in actions
            ]
            return [plots.bars("Share", shares), plots.bars("Reliability", rates)]
        case "Calibration":
            return [plots.calibration(report["calibration"]["bins"], "tokens")]
        case "Calibration of relations":
            return [plots.calibration(report["relations"]["calibration"]["bins"], "edges")]
    return []


def _matrix(confusion: dict[str, dict[str, int]]) -> Markup:
    names = (element("th", name, scope="col", class_="number") for name in confusion)
    rows = [element("tr", element("td"), *names)]
    for wanted, row in confusion.items():
        cells = (_cell(wanted, got, count, sum(row.values())) for got, count in row.items())
        rows.append(element("tr", element("th", wanted, scope="row"), *cells))
    return element("table", *rows, class_="matrix")


def _cell(wanted: str, got: str, count: int, total: int) -> Markup:
    if not count:
        return element("td", "0", class_="number none")
    shade = _DARKEST * math.sqrt(count / total)  # the root lets a few percent of errors show
    return element(
        "td",
        count,
        class_="number right" if wanted == got else "number wrong",
        style=f"--shade:{shade:.2f}",
        title=f"{count / total:.1%} of the {wanted} tokens were given {got}",
    )
