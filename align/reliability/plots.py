"""The plots of a report, as SVG. Their colours are in `report.css`."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from align.reliability.findings import percent
from nerpp.view.markup import Markup, element, svg
from nerpp.view.styles import COLOURS

_LEFT, _TOP = 56, 14  # around a plot of points
_NAMES, _BAR, _ROW = 120, 300, 24  # in a plot of bars


class Bar(NamedTuple):
    """A share from 0 to 1, with its interval if it has one."""

    name: str
    value: float | None
    interval: Sequence[float] | None = None


class _Axes(NamedTuple):
    """A plot whose x runs from 0 to 1, and whose y runs from `lowest` to 1."""

    width: int
    height: int
    lowest: float = 0.0

    def point(self, x: float, y: float) -> tuple[float, float]:
        return _LEFT + self.width * x, _TOP + self.height * (1 - y) / (1 - self.lowest)

    def draw(self, x_title: str, y_title: str, *content: Markup) -> Markup:
        bottom, right = _TOP + self.height, _LEFT + self.width
        turned = f"translate(14 {_TOP + self.height / 2}) rotate(-90)"
        parts = [
            _text(x_title, _LEFT + self.width / 2, bottom + 38),
            _text(y_title, 0, 0, transform=turned),
        ]
        for tick in range(0, 101, 20):
            x = self.point(tick / 100, 1)[0]
            parts += [_line(x, _TOP, x, bottom, "grid"), _text(tick, x, bottom + 18)]
        for tick in range(100, round(100 * self.lowest) - 1, -20 if self.lowest < 0.4 else -10):
            y = self.point(0, tick / 100)[1]
            parts += [_line(_LEFT, y, right, y, "grid"), _text(tick, _LEFT - 8, y + 4, "end")]
        return _plot(right + 20, bottom + 46, f"{y_title} against {x_title}", *parts, *content)


def bars(title: str, rows: Sequence[Bar]) -> Markup:
    """Draw one bar a row. An action's bar has its colour."""
    bottom = _ROW * len(rows)
    parts = [_text(f"{title} (%)", _NAMES + _BAR / 2, bottom + 34)]
    for tick in range(0, 101, 25):
        x = _NAMES + _BAR * tick / 100
        parts += [_line(x, 0, x, bottom, "grid"), _text(tick, x, bottom + 15)]
    colours = {action.value: colour for action, colour in COLOURS.items()}
    for row, (name, value, interval) in enumerate(rows):
        y = _ROW * (row + 0.5)
        size = {"x": _NAMES, "y": y - 8, "width": _BAR * float(value or 0), "height": 16}
        parts += [
            _text(name, _NAMES - 8, y + 4, "end"),
            element("rect", fill=colours.get(name, "#8fb6e3"), class_="bar", **size),
            _text(percent(value), _NAMES + _BAR + 44, y + 4, "end"),
        ]
        if interval:
            low, high = (_NAMES + _BAR * end for end in interval)
            route = f"M{low:.1f} {y - 4}v8m0-4H{high:.1f}m0-4v8"
            parts.append(element("path", d=route, class_="interval"))
    return _plot(_NAMES + _BAR + 52, bottom + 42, title, *parts)


def calibration(bins: list[dict[str, Any]], unit: str) -> Markup:
    """Draw accuracy against probability. A circle's area shows how many `unit` its bin has."""
    axes, most = _Axes(260, 260), max(group[unit] for group in bins)
    circles = (
        _circle(
            axes.point(group["confidence"], group["accuracy"]),
            3 + 8 * math.sqrt(group[unit] / most),
            f"{group[unit]} {unit}",
        )
        for group in bins
    )
    diagonal = _line(*axes.point(0, 0), *axes.point(1, 1), "ideal")
    return axes.draw("Probability (%)", "Accuracy (%)", diagonal, *circles)


def trade_off(kept: list[dict[str, Any]], lowest: float) -> Markup:
    """Draw Smatch against the share of graphs kept, on a scale that reaches down to `lowest`."""
    floor = min(math.floor(lowest * 10) / 10, 0.9)
    axes = _Axes(400, 260, floor if floor >= 0.4 else math.floor(lowest * 5) / 5)
    parts = [
        _curve((axes.point(row["share"], row[key]) for row in kept), kind)
        for key, kind in (("oracle_f1", "ideal"), ("f1", "curve"))
    ]
    for row in kept:
        about = f"Smatch {percent(row['f1'])} at a threshold of {row['threshold']:.4f}"
        parts.append(_circle(axes.point(row["share"], row["f1"]), 4, about))
    right = _LEFT + axes.width
    for y, name, kind in ((_TOP + 14, "oracle", "ideal"), (_TOP + 32, "surest first", "curve")):
        parts += [
            _line(right - 120, y, right - 92, y, kind),
            _text(name, right - 86, y + 4, "start"),
        ]
    return axes.draw("Graphs kept (%)", "Smatch", *parts)


def _plot(width: float, height: float, label: str, *parts: Markup) -> Markup:
    return svg(width, height, *parts, class_="plot", role="img", aria_label=label)


def _text(content: object, x: float, y: float, anchor: str = "middle", **more: object) -> Markup:
    return element("text", content, x=x, y=y, text_anchor=anchor, **more)


def _line(x1: float, y1: float, x2: float, y2: float, kind: str) -> Markup:
    return element("line", x1=x1, y1=y1, x2=x2, y2=y2, class_=kind)


def _curve(points: Iterable[tuple[float, float]], kind: str) -> Markup:
    return element("polyline", points=" ".join(f"{x:.1f},{y:.1f}" for x, y in points), class_=kind)


def _circle(centre: tuple[float, float], radius: float, about: str) -> Markup:
    return element("circle", element("title", about), cx=centre[0], cy=centre[1], r=radius)
