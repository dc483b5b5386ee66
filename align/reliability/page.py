"""A report as one HTML page with SVG plots."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from align.reliability.tables import percent, sections
from nerpp.view.markup import COLOURS, Markup, element, html_table, page, svg

_LEFT, _BAR, _ROW = 80, 300, 26
_SQUARE = 260
_INK, _GRID = "#333", "#ddd"


def as_html(report: dict[str, Any], title: str) -> Iterable[str]:
    """Stream the page."""
    plots = {
        "Actions": [_bars(report["actions"], "share"), _bars(report["actions"], "reliability")],
        "Calibration": [_calibration(report["calibration"]["bins"])],
    }

    def body() -> Iterator[Markup]:
        for name, about, rows, numeric in sections(report):
            figure = element("figure", *plots.get(name, ()))
            yield element(
                "section",
                element("h2", name),
                element("p", about),
                figure,
                html_table(rows, numeric),
            )

    return page(f"Action reliability: {title}", body())


def _text(content: object, x: float, y: float, anchor: str = "middle", **more: object) -> Markup:
    return element("text", content, x=x, y=y, text_anchor=anchor, font_size=12, fill=_INK, **more)


def _line(x1: float, y1: float, x2: float, y2: float, colour: str = _INK) -> Markup:
    return element("line", x1=x1, y1=y1, x2=x2, y2=y2, stroke=colour)


def _bars(actions: dict[str, Any], figure: str) -> Markup:
    bottom = _ROW * len(actions)
    parts = [_text(f"{figure.capitalize()} (%)", _LEFT + _BAR / 2, bottom + 34)]
    for tick in range(0, 101, 25):
        x = _LEFT + _BAR * tick / 100
        parts += [_line(x, 0, x, bottom, _GRID), _text(tick, x, bottom + 15)]
    for row, (action, colour) in enumerate(COLOURS.items()):
        value, middle = actions[action][figure], _ROW * (row + 0.5)
        bar = {"x": _LEFT, "y": middle - 9, "width": _BAR * float(value or 0), "height": 18}
        parts += [
            _text(action, _LEFT - 8, middle + 4, "end"),
            element("rect", fill=colour, stroke="#888", **bar),
        ]
        parts.append(_text(percent(value), _LEFT + _BAR + 44, middle + 4, "end"))
        if figure == "reliability" and value is not None:
            low, high = (_LEFT + _BAR * end for end in actions[action]["interval"])
            parts += [
                _line(low, middle, high, middle),
                *(_line(x, middle - 4, x, middle + 4) for x in (low, high)),
            ]
    return svg(
        _LEFT + _BAR + 80, bottom + 42, *parts, role="img", aria_label=f"Each action's {figure}"
    )


def _calibration(bins: list[dict[str, Any]]) -> Markup:
    def point(confidence: float, accuracy: float) -> tuple[float, float]:
        return _LEFT + _SQUARE * confidence, 14 + _SQUARE * (1 - accuracy)

    parts = [
        _line(*point(0, 0), *point(1, 1), "#999"),
        _text("Probability (%)", *point(0.5, -0.14)),
    ]
    parts.append(
        _text(
            "Accuracy (%)",
            0,
            0,
            transform=f"translate({_LEFT - 44} {point(0, 0.5)[1]}) rotate(-90)",
        )
    )
    for tick in range(0, 101, 25):
        at = tick / 100
        parts += [
            _line(*point(at, 0), *point(at, 1), _GRID),
            _line(*point(0, at), *point(1, at), _GRID),
        ]
        parts += [_text(tick, *point(at, -0.07)), _text(tick, *point(-0.03, at - 0.015), "end")]
    most = max(group["tokens"] for group in bins)
    for group in bins:
        x, y = point(group["confidence"], group["accuracy"])
        radius, title = (
            3 + 8 * (group["tokens"] / most) ** 0.5,
            element("title", f"{group['tokens']} tokens"),
        )
        parts.append(
            element("circle", title, cx=x, cy=y, r=radius, fill="#2b6cb0", fill_opacity="0.75")
        )
    return svg(
        _LEFT + _SQUARE + 30,
        _SQUARE + 60,
        *parts,
        role="img",
        aria_label="Accuracy against probability",
    )
