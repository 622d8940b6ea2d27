"""The history: a folder with one JSON record for each run. docs/nightly.md describes a record."""

import itertools
import json
import math
import os
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

FORMAT = 1

Record = dict[str, Any]
Row = dict[str, Any]  # of the verification, or a ratio

# What the comparison and the page rely on. A set holds the allowed words; a tuple, the allowed types.
SHAPE = {
    "time": str, "commit": (str, None), "dirty": (bool, None), "version": str,
    "hardware": {"cpu": str, "cores": float, "memory_gb": float, "kernel": str},
    "packages": dict,
    "options": {"size": float, "cases": [str]},
    "verification": [{"file": str, "name": str, "kind": {"result", "convergence"}, "error": (float, None),
                      "tolerance": float, "relative": bool, "passed": bool, "reason": str}],
    "ratios": [{"name": str, "title": str, "target": float, "higher_is_better": bool, "value": (float, None),
                "status": {"met", "missed", "skipped", "failed"}, "reason": str}],
    "unfinished": dict,
    "outcome": {"passed", "accepted", "failed"},
    "reasons": [{"about": str, "text": str}],
    "notes": [str],
}
TYPE_NAMES = {str: "text", float: "a finite number", bool: "true or false", dict: "an object", list: "a list",
              None: "null"}


class BadInput(Exception):
    """An option or a file that cannot be used. The message names it and the cause."""


def has_type(value: Any, kind: type | None) -> bool:
    if kind is float:
        return type(value) in (int, float) and math.isfinite(value)
    return value is None if kind is None else isinstance(value, kind)


def check_shape(value: Any, shape: Any, where: str) -> None:
    if isinstance(shape, dict):
        check_shape(value, dict, where)
        for key, inner in shape.items():
            place = f"{where}.{key}" if where else key
            if key not in value:
                raise ValueError(f"{place} is missing")
            check_shape(value[key], inner, place)
    elif isinstance(shape, list):
        check_shape(value, list, where)
        for index, item in enumerate(value):
            check_shape(item, shape[0], f"{where}.{index}")
    elif isinstance(shape, set):
        if not isinstance(value, str) or value not in shape:
            raise ValueError(f"{where} must be one of {', '.join(sorted(shape))}")
    else:
        kinds = shape if isinstance(shape, tuple) else (shape,)
        if not any(has_type(value, kind) for kind in kinds):
            raise ValueError(f"{where} must be {' or '.join(TYPE_NAMES[kind] for kind in kinds)}")


def check(record: Any) -> None:
    if not isinstance(record, dict) or type(record.get("format")) is not int or record["format"] < 1:
        raise ValueError("it is not a nightly record: it has no format number")
    if record["format"] > FORMAT:
        raise ValueError(f"its format, {record['format']}, is newer than this job's, {FORMAT}")
    check_shape(record, SHAPE, "")
    if time_of(record).utcoffset() != timedelta(0):
        raise ValueError("time must be in UTC")
    if any(row["tolerance"] <= 0 for row in record["verification"]):
        raise ValueError("a tolerance is not positive")


def time_of(record: Record) -> datetime:
    return datetime.fromisoformat(record["time"])


def label(record: Record) -> str:
    commit = (record["commit"] or "no commit")[:9] + (", dirty" if record["dirty"] else "")
    return f"{time_of(record):%Y-%m-%d %H:%M} ({commit})"


def read_record(path: Path) -> Record:
    try:
        record: Record = json.loads(path.read_bytes())
        check(record)
    except OSError as error:
        raise BadInput(f"{path}: cannot read the file: {error.strerror}") from error
    except (json.JSONDecodeError, UnicodeDecodeError, RecursionError) as error:
        raise BadInput(f"{path}: it is not JSON: {error}") from error
    except (ValueError, OverflowError) as error:
        raise BadInput(f"{path}: {error}") from error
    return record


def read_history(folder: Path) -> tuple[list[Record], list[str]]:
    """The records, oldest first, and what is wrong with those that are left out."""
    records, damaged = [], []
    for path in sorted(folder.glob("*.json")):
        try:
            records.append(read_record(path))
        except BadInput as error:
            damaged.append(str(error))
            print(f"warning: left out {error}", file=sys.stderr)
    return sorted(records, key=time_of), damaged


@contextmanager
def staged(folder: Path, text: str) -> Iterator[Path]:
    """A complete file under a passing name, for the caller to give its real one."""
    path = folder / f".{uuid.uuid4().hex}.tmp"
    try:
        with path.open("x", encoding="utf-8", errors="replace") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        yield path
    finally:
        path.unlink(missing_ok=True)


def write_record(folder: Path, record: Record) -> Path:
    stem = f"{time_of(record):%Y%m%dT%H%M%SZ}"
    path = folder / f"{stem}.json"
    with staged(folder, json.dumps(record, indent=1) + "\n") as whole:
        for count in itertools.count(2):
            try:
                os.link(whole, path)  # unlike a rename, it refuses a name that is taken
                break
            except FileExistsError:
                path = folder / f"{stem}-{count}.json"
    return path
