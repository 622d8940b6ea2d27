"""Decides whether a run has lost accuracy or speed. docs/nightly.md states the rules."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePath
from statistics import median
from typing import Any

from history import Record, Row, label

# A level of speed is the median of so many runs in a row, so that one lucky night does not set it.
LEVEL_RUNS = 5

Reason = dict[str, str]
Past = list[tuple[Record, Row]]  # one figure in the earlier records, oldest first


@dataclass(frozen=True)
class Limits:
    noise: float = 0.15  # the share by which a ratio may worsen
    growth: float = 0.1  # the share of its tolerance by which an error may grow


def reason(about: str, text: str) -> Reason:
    return {"about": about, "text": text}


def same_hardware(one: Record, other: Record) -> bool:
    """A new kernel is no new machine, and changes the memory that is reported a little."""
    a, b = one["hardware"], other["hardware"]
    same_processor = (a["cpu"], a["cores"]) == (b["cpu"], b["cores"])
    return same_processor and math.isclose(a["memory_gb"], b["memory_gb"], rel_tol=0.1)


def describe_hardware(record: Record) -> str:
    return "{cpu}, {cores:g} cores, {memory_gb:.0f} GB".format_map(record["hardware"])


def baselines(history: list[Record], size: float) -> list[Record]:
    """A failed run is never one, or the next night would absorb its loss."""
    return [old for old in history if old["outcome"] != "failed" and old["options"]["size"] == size]


def row_key(row: Row) -> tuple[str, str, str]:
    return row["file"], row["kind"], row["name"]


def row_name(row: Row) -> str:
    return f"convergence of {row['name']}" if row["kind"] == "convergence" else str(row["name"])


def show_error(row: Row, key: str = "error") -> str:
    return f"{100 * row[key]:.3g} %" if row["relative"] else f"{row[key]:.3g}"


def covers(record: Record, file: str) -> bool:
    """Whether the run was asked to verify that file."""
    return "verification" not in record["unfinished"] and any(
        PurePath(file).is_relative_to(path) for path in record["options"]["cases"])


def failures(record: Record) -> Iterator[Reason]:
    """What is wrong whatever came before, and cannot be accepted."""
    for suite, cause in record["unfinished"].items():
        yield reason(suite, f"the suite did not finish: {cause}")
    for row in record["verification"]:
        if row["passed"]:
            continue
        if row["reason"] or row["error"] is None:
            cause = row["reason"] or "it gives no number"
        elif row["kind"] == "convergence":
            cause = "the order is too low"
        else:
            cause = f"the error is {show_error(row)} and the tolerance {show_error(row, 'tolerance')}"
        yield reason(row["file"], f"{row_name(row)} fails: {cause}")
    for ratio in record["ratios"]:
        if ratio["status"] == "failed":
            yield reason(ratio["name"], f"the measurement failed: {ratio['reason']}")


def past_rows(earlier: list[Record]) -> dict[tuple[str, str, str], Past]:
    """Each row since the last accepted run that covered its file."""
    rows: dict[tuple[str, str, str], Past] = {}
    for old in earlier:
        if old["outcome"] == "accepted":
            rows = {key: past for key, past in rows.items() if not covers(old, key[0])}
        for row in old["verification"]:
            rows.setdefault(row_key(row), []).append((old, row))
    return rows


def lost_accuracy(record: Record, earlier: list[Record], growth: float) -> Iterator[Reason]:
    """Errors do not scatter, so each is held to its smallest: small steps add up."""
    rows = {row_key(row): row for row in record["verification"]}
    for key, past in past_rows(earlier).items():
        row = rows.get(key)
        if row is None:
            old, before = past[-1]
            if covers(record, before["file"]):
                yield reason(before["file"], f"{row_name(before)} has vanished since {label(old)}")
            continue
        past = [(old, before) for old, before in reversed(past)
                if before["error"] is not None and before["relative"] == row["relative"]]
        if not past or not row["passed"] or row["error"] is None:
            continue
        old, before = min(past, key=lambda pair: math.fabs(pair[1]["error"]))
        # Widening a tolerance does not hide the growth.
        share = (abs(row["error"]) - abs(before["error"])) / min(row["tolerance"], before["tolerance"])
        if share > growth:
            yield reason(row["file"], f"{row_name(row)}: the error grew from {show_error(before)} on "
                                      f"{label(old)} to {show_error(row)}, by {share:.2g} of its tolerance")


def past_ratios(earlier: list[Record]) -> dict[str, Past]:
    """Each ratio since the last accepted run that measured it."""
    ratios: dict[str, Past] = {}
    for old in earlier:
        for ratio in old["ratios"]:
            if ratio["value"] is None:
                continue
            if old["outcome"] == "accepted":
                ratios.pop(ratio["name"], None)
            ratios.setdefault(ratio["name"], []).append((old, ratio))
    return ratios


def lost_speed(record: Record, earlier: list[Record], noise: float) -> Iterator[Reason]:
    known = past_ratios([old for old in earlier if old["options"]["size"] == record["options"]["size"]])
    for ratio in record["ratios"]:
        past = [pair for pair in known.get(ratio["name"], []) if same_hardware(record, pair[0])]
        if ratio["value"] is None or not past:
            continue
        values = [before["value"] for _, before in past]
        sign = 1 if ratio["higher_is_better"] else -1
        levels = [median(values[k:k + LEVEL_RUNS]) for k in range(max(1, len(values) - LEVEL_RUNS + 1))]
        best = max(levels) if ratio["higher_is_better"] else min(levels)
        for level, origin in ((values[-1], f"on {label(past[-1][0])}"),
                              (best, f"at its best since {label(past[0][0])}")):
            if sign * (level - ratio["value"]) > noise * abs(level):
                yield reason(ratio["name"], f"{ratio['value']:.3g} is more than {100 * noise:g} % worse than "
                                            f"{level:.3g} {origin}")
                break


def notes(record: Record, earlier: list[Record]) -> Iterator[str]:
    """What was not compared, or may explain a change."""
    if not earlier:
        yield "There is no earlier record of this size to compare with."
        return
    newest, size = earlier[-1], record["options"]["size"]
    alike = [old for old in earlier if same_hardware(record, old)]
    if newest["options"]["size"] != size:
        yield (f"The earlier ratios are for size {newest['options']['size']:g}, not {size:g}: "
               "only accuracy is compared.")
        return
    if not same_hardware(record, newest):
        yield (f"The ratios of {label(newest)} are from different hardware ({describe_hardware(newest)}): "
               "only accuracy is compared with it.")
    known = past_ratios(earlier)
    first = [ratio["name"] for ratio in record["ratios"] if ratio["value"] is not None
             and not any(same_hardware(record, old) for old, _ in known.get(ratio["name"], []))]
    if alike and first:
        yield f"No earlier value on this hardware: {', '.join(first)}."
    now, then = record["packages"], (alike or earlier)[-1]["packages"]
    changed = [f"{name} {then.get(name, 'absent')} -> {now.get(name, 'absent')}"
               for name in sorted(now.keys() | then.keys()) if now.get(name) != then.get(name)]
    if changed:
        yield f"Packages have changed: {'; '.join(changed)}."


def judge(record: Record, earlier: list[Record], limits: Limits = Limits(),
          accept: bool = False) -> dict[str, Any]:
    """The outcome of a run against earlier records, oldest first, as the last keys of its own record."""
    failed = list(failures(record))
    lost = [*lost_accuracy(record, earlier, limits.growth), *lost_speed(record, earlier, limits.noise)]
    remarks = list(notes(record, earlier))
    if accept and failed:
        remarks.append("A run in which a case or a measurement fails cannot be accepted.")
    outcome = "accepted" if accept and not failed else "failed" if failed or lost else "passed"
    return {"against": earlier[-1]["time"] if earlier else None, "outcome": outcome, "reasons": failed + lost,
            "notes": remarks}
