"""One figure over time, as inline SVG. Shapes tell the marks apart; colours (Okabe and Ito's) only help."""

import math
from dataclasses import dataclass
from html import escape

from compare import describe_hardware, same_hardware
from history import Record, label, time_of

BLUE, VERMILION, GREY = "#0072b2", "#d55e00", "#595959"
WIDTH, HEIGHT = 340, 158
LEFT, RIGHT, TOP, BOTTOM = 44, 332, 10, 126
INSET = 8  # keeps the first and last marks off the frame
LONGEST_STEP = 36 * 3600  # records further apart have a night without a run between them
MOST_DOTS = 45  # with more runs, plain dots would hide the line
LARGEST = 1e9  # a wild value is drawn here
LEGEND = "● on target · ○ target missed · ✕ failed or worse · ◆ accepted · dashed: target · " \
         "dotted: other hardware from here on · gap: skipped, or no run"


@dataclass
class Point:
    record: Record
    value: float | None
    missed: bool = False
    lost: bool = False


def ticks(values: list[float]) -> list[float]:
    """Round numbers that enclose the values, no closer than would make noise look like change."""
    low, high = min(values), max(values)
    span = max(high - low, 0.2 * max(abs(low), abs(high)))
    span = span if span > 1e-9 else 1
    power = 10.0 ** math.floor(math.log10(span / 4))
    step = next((k * power for k in (1, 2, 5) if k * power >= span / 4), 10 * power)
    spare = (span - (high - low)) / 2
    start = max(low - spare, 0) if low >= 0 else low - spare
    return [k * step for k in range(math.floor(start / step), math.ceil((high + spare) / step) + 1)]


def text(x: float, y: float, anchor: str, words: str) -> str:
    return (f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" font-size="11" fill="{GREY}">'
            f"{escape(words)}</text>")


def mark(point: Point, x: float, y: float) -> str:
    value = "no value" if point.value is None else f"{point.value:.4g}"
    tip = f"<title>{escape(label(point.record))}: {value}</title>"
    if point.lost:
        return (f'<path class="lost" d="M{x - 4:.1f} {y - 4:.1f}l8 8m0 -8l-8 8" stroke="{VERMILION}" '
                f'stroke-width="2">{tip}</path>')
    if point.record["outcome"] == "accepted":
        return f'<path d="M{x:.1f} {y - 5:.1f}l5 5l-5 5l-5 -5z" fill="#000">{tip}</path>'
    return (f'<circle cx="{x:.1f}" cy="{y:.1f}" r="2.3" stroke="{BLUE}" '
            f'fill="{"#fff" if point.missed else BLUE}">{tip}</circle>')


def stretches(points: list[Point]) -> list[list[Point]]:
    """The points that a line may join."""
    found: list[list[Point]] = [[]]
    for before, point in zip([points[0], *points], points):
        waited = (time_of(point.record) - time_of(before.record)).total_seconds()
        if point.value is None or waited > LONGEST_STEP or not same_hardware(before.record, point.record):
            found.append([])
        if point.value is not None:
            found[-1].append(point)
    return [stretch for stretch in found if stretch]


def chart(name: str, points: list[Point], target: float, least_range: tuple[float, ...] = ()) -> str:
    def bounded(value: float) -> float:
        return max(-LARGEST, min(value, LARGEST))

    values = [point.value for point in points if point.value is not None]
    scale = ticks([bounded(value) for value in [target, *least_range, *values]])
    first, last = time_of(points[0].record), time_of(points[-1].record)

    def x(point: Point) -> float:
        share = (time_of(point.record) - first) / (last - first) if last != first else 0.5
        return LEFT + INSET + share * (RIGHT - LEFT - 2 * INSET)

    def y(value: float | None) -> float:
        if value is None:
            return BOTTOM + 10  # below the scale, so as not to be read as a value
        return BOTTOM - (bounded(value) - scale[0]) / (scale[-1] - scale[0]) * (BOTTOM - TOP)

    parts = [f'<svg viewBox="0 0 {WIDTH} {HEIGHT}" role="img" aria-label="{escape(name)}">']
    for tick in scale:
        parts += [f'<path d="M{LEFT} {y(tick):.1f}H{RIGHT}" stroke="#e3e3e3"/>',
                  text(LEFT - 6, y(tick) + 4, "end", f"{tick:.4g}")]
    if first.date() == last.date():
        parts.append(text((LEFT + RIGHT) / 2, HEIGHT - 6, "middle", f"{first:%Y-%m-%d}"))
    else:
        parts += [text(LEFT, HEIGHT - 6, "start", f"{first:%Y-%m-%d}"),
                  text(RIGHT, HEIGHT - 6, "end", f"{last:%Y-%m-%d}")]
    parts.append(f'<path class="target" d="M{LEFT} {y(target):.1f}H{RIGHT}" stroke="#000" '
                 'stroke-dasharray="6 4"/>')
    for before, point in zip(points, points[1:]):
        if not same_hardware(before.record, point.record):
            parts.append(f'<path class="hardware" d="M{(x(before) + x(point)) / 2:.1f} {TOP}V{BOTTOM}" '
                         f'stroke="{GREY}" stroke-width="1.5" stroke-dasharray="1.5 3">'
                         f"<title>{escape(describe_hardware(point.record))}</title></path>")
    marked = [point for point in points if point.value is None and point.lost]
    for stretch in stretches(points):
        corners = " ".join(f"{x(point):.1f},{y(point.value):.1f}" for point in stretch)
        parts.append(f'<polyline points="{corners}" fill="none" stroke="{BLUE}" stroke-width="1.3"/>')
        marked += [point for point in stretch if len(points) <= MOST_DOTS or point is stretch[-1]
                   or point.lost or point.record["outcome"] == "accepted"]
    parts += [mark(point, x(point), y(point.value)) for point in marked]
    return "".join(parts) + "</svg>"
