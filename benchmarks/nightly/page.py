"""Draws the history as one page that needs no scripts and no network."""

from collections.abc import Iterable
from html import escape
from pathlib import Path, PurePath
from statistics import fmean

from chart import BLUE, GREY, LARGEST, LEGEND, VERMILION, Point, chart
from compare import describe_hardware
from history import Record, Row, label, staged

STYLE = f"""
body {{ font: 15px/1.4 system-ui, sans-serif; color: #111; background: #fff; max-width: 1100px;
       margin: 0 auto; padding: 8px 20px 40px; overflow-wrap: anywhere }}
h1 {{ font-size: 24px; margin: 0 0 4px }}
h2 {{ font-size: 19px; margin: 28px 0 4px }}
p, ul {{ margin: 6px 0 }}
header {{ border-left: 6px solid {BLUE}; background: #f4f4f4; padding: 12px 16px; margin-top: 16px }}
header.failed {{ border-color: {VERMILION} }}
.aside {{ color: {GREY}; font-size: 13px }}
.charts {{ display: flex; flex-wrap: wrap; gap: 18px 24px; margin-top: 12px }}
figure {{ margin: 0; width: 340px; max-width: 100% }}
svg {{ display: block; width: 100% }}
summary {{ margin-top: 20px; font-weight: bold; cursor: pointer }}
table {{ border-collapse: collapse; font-size: 13px; margin-top: 8px; overflow-wrap: normal }}
th, td {{ text-align: left; vertical-align: top; padding: 3px 14px 3px 0; border-bottom: 1px solid #e3e3e3 }}
td:first-child {{ white-space: nowrap }}
"""
MOST_REASONS = 12  # the rest are folded away


def tag(name: str, words: str, style: str = "") -> str:
    opening = f'{name} class="{style}"' if style else name
    return f"<{opening}>{escape(words)}</{name}>"


def bullets(lines: list[str]) -> str:
    return f"<ul>{''.join(tag('li', line) for line in lines)}</ul>" if lines else ""


def folded(summary: str, markup: str) -> str:
    return f"<details>{tag('summary', summary)}{markup}</details>"


def figure(name: str, state: str, title: str, svg: str) -> str:
    return (f"<figure><div>{tag('b', name)} {escape(state)}</div>{svg}"
            f"{tag('figcaption', title, 'aside')}</figure>")


def grid(figures: Iterable[str]) -> str:
    return '<div class="charts">' + "\n".join(figures) + "</div>"


def reasons(record: Record) -> list[str]:
    return [f"{reason['about']}: {reason['text']}" for reason in record["reasons"]]


def blamed(record: Record) -> set[str]:
    return {reason["about"] for reason in record["reasons"]} if record["outcome"] == "failed" else set()


def headline(record: Record) -> str:
    lines = reasons(record)
    more = lines[MOST_REASONS:]
    rows, statuses = record["verification"], [ratio["status"] for ratio in record["ratios"]]
    counts = ", ".join(f"{statuses.count(status)} {status}"
                       for status in ("met", "missed", "skipped", "failed") if status in statuses)
    return "".join([
        f'<header class="{escape(record["outcome"])}">', tag("h1", f"Svod nightly: {record['outcome']}"),
        bullets(lines[:MOST_REASONS]), folded(f"{len(more)} more", bullets(more)) if more else "",
        tag("p", f"Verification: {sum(row['passed'] for row in rows)} of {len(rows)} rows within their "
                 f"limits. Speed targets: {counts or 'none measured'}."),
        *(tag("p", note) for note in record["notes"]),
        tag("p", f"{label(record)} · {record['version']} · size {record['options']['size']:g} · "
                 f"{describe_hardware(record)} · kernel {record['hardware']['kernel']} · times in UTC",
            "aside"),
        "</header>"])


def ratio_figure(name: str, records: list[Record]) -> str:
    found = [next((ratio for ratio in record["ratios"] if ratio["name"] == name), None) for record in records]
    points = [Point(record, ratio["value"], ratio["status"] == "missed", name in blamed(record)) if ratio
              else Point(record, None) for record, ratio in zip(records, found)]
    last = next(ratio for ratio in reversed(found) if ratio)
    target = f"target {'≥' if last['higher_is_better'] else '≤'} {last['target']:g}"
    if found[-1] is None:
        state = "not run"
    elif last["value"] is None:
        state = last["status"]
    else:
        state = f"{last['value']:.3g}, {'worse' if points[-1].lost else last['status']}"
    title = "; ".join(filter(None, [last["title"], target, last["reason"] if found[-1] else ""]))
    return figure(name, state, title, chart(name, points, last["target"]))


def speed(records: list[Record]) -> str:
    """Ratios of different sizes do not belong on one line. The size of the latest run comes first."""
    parts = []
    for size in dict.fromkeys(record["options"]["size"] for record in reversed(records)):
        alike = [record for record in records if record["options"]["size"] == size]
        names = dict.fromkeys(ratio["name"] for record in reversed(alike) for ratio in record["ratios"])
        parts += [tag("h2", f"Speed at size {size:g}"), tag("p", LEGEND, "aside"),
                  grid(ratio_figure(name, alike) for name in names)]
    return "\n".join(parts)


def shares(rows: list[Row]) -> list[float]:
    """Of the tolerance. A convergence study has none that it must keep."""
    return [min(abs(row["error"]) / row["tolerance"], LARGEST) for row in rows
            if row["kind"] == "result" and row["error"] is not None]


def accuracy_figure(name: str, title: str, points: list[Point], limit: float = 1, top: float = 1) -> str:
    state = "not run" if points[-1].value is None else f"{points[-1].value:.3g}"
    return figure(name, state, title, chart(name, points, limit, least_range=(0, top)))


def accuracy(records: list[Record]) -> str:
    largest, mean, blames = [], [], []
    cases: dict[str, list[Point]] = {}
    for index, record in enumerate(records):
        by_file: dict[str, list[Row]] = {}
        for row in record["verification"]:
            by_file.setdefault(row["file"], []).append(row)
        for file in by_file.keys() - cases.keys():
            cases[file] = [Point(before, None) for before in records[:index]]
        lost = blamed(record)
        for file, points in cases.items():
            points.append(Point(record, max(shares(by_file.get(file, [])), default=None), lost=file in lost))
        used, count = shares(record["verification"]), len(lost & cases.keys())
        largest.append(Point(record, max(used, default=None), lost=max(used, default=0) > 1))
        mean.append(Point(record, fmean(used) if used else None))
        blames.append(Point(record, count if by_file else None, lost=count > 0 or "verification" in lost))
    each = (accuracy_figure(PurePath(file).stem, str(PurePath(file).parent), cases[file])
            for file in sorted(cases))
    return "\n".join([
        tag("h2", "Accuracy"),
        grid([accuracy_figure("largest error", "as a share of its tolerance", largest),
              accuracy_figure("mean error", "as a share of the tolerance", mean),
              accuracy_figure("cases that lost accuracy", "a row fails, has grown or has vanished",
                              blames, limit=0, top=4)]),
        folded("The largest error of each case, as a share of its tolerance", grid(each))])


def runs(records: list[Record]) -> str:
    def line(cell: str, texts: list[str]) -> str:
        return f"<tr>{''.join(tag(cell, text) for text in texts)}</tr>"

    lines = [line("th", ["run", "size", "hardware", "outcome", "reasons"])]
    for record in reversed(records):
        why = reasons(record)
        lines.append(line("td", [label(record), f"{record['options']['size']:g}", describe_hardware(record),
                                 record["outcome"],
                                 "; ".join(why[:2] + ([f"and {len(why) - 2} more"] if why[2:] else []))]))
    return folded(f"All runs ({len(records)})", "<table>" + "\n".join(lines) + "</table>")


def draw(records: list[Record], damaged: list[str]) -> str:
    """The records come oldest first."""
    left_out = tag("h2", "Records left out") + bullets(damaged) if damaged else ""
    if records:
        body = [headline(records[-1]), left_out, speed(records), accuracy(records), runs(records)]
    else:
        body = [tag("h1", "Svod nightly: no records"), left_out]
    return "\n".join(['<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
                      '<meta name="viewport" content="width=device-width, initial-scale=1">',
                      f"<title>Svod nightly</title><style>{STYLE}</style></head><body>", *body,
                      "</body></html>\n"])


def write_page(folder: Path, records: list[Record], damaged: list[str]) -> Path:
    with staged(folder, draw(records, damaged)) as whole:
        return whole.replace(folder / "index.html")
