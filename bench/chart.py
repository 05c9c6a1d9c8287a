"""The chart of docs/performance.md."""

from collections.abc import Mapping, Sequence
from math import log10
from pathlib import Path

SERIES = [("timon, future form", "#1f6fb2"), ("timon, past form", "#009e73"), ("Reelay", "#d55e00")]
LEFT, TOP, ROW, DECADE = 130, 60, 16, 220


def write_chart(path: Path, nanoseconds: Mapping[str, Sequence[float]]) -> None:
    """A row for each benchmark, with a dot for each of SERIES on a logarithmic axis."""

    def x(value: float) -> int:
        return round(LEFT + DECADE * log10(max(value, 1)))

    bottom = TOP + ROW * len(nanoseconds)
    parts = [
        f"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 720 {bottom + 30}' font-family='sans-serif' font-size='11'>",
        "<rect width='100%' height='100%' fill='#fff'/>",
        f"<text x='{LEFT}' y='18' font-size='14'>Nanoseconds an event in memory, on the Timescales benchmarks</text>",
    ]
    for index, (label, colour) in enumerate(SERIES):
        parts.append(f"<text x='{LEFT + 140 * index}' y='40' fill='{colour}'>● {label}</text>")
    for tick in [1, 2, 5, 10, 20, 50, 100, 200]:
        parts.append(f"<path d='M{x(tick)} {TOP - 10}V{bottom - 6}' stroke='#ddd'/>")
        parts.append(f"<text x='{x(tick)}' y='{bottom + 10}' text-anchor='middle'>{tick}</text>")
    for row, (name, values) in enumerate(nanoseconds.items()):
        y = TOP + ROW * row
        parts.append(f"<text x='{LEFT - 10}' y='{y + 4}' text-anchor='end'>{name}</text>")
        for value, (_, colour) in zip(values, SERIES, strict=True):
            parts.append(f"<circle cx='{x(value)}' cy='{y}' r='4' fill='{colour}' opacity='0.8'/>")
    path.write_text("\n".join([*parts, "</svg>\n"]))
