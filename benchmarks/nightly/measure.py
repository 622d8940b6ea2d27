"""Runs the two suites, and notes what they ran on."""

import argparse
import json
import math
import os
import platform
import re
import subprocess
import traceback
from collections import Counter
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import suite
from history import FORMAT, BadInput, Record, Row

ROOT = Path(__file__).resolve().parents[2]
DEFAULT_CASES = ROOT / "benchmarks/verification"
# A convergence study states no tolerance. This one measures the growth of its error on the finest mesh.
STUDY_TOLERANCE = 0.01


def run(*command: str | Path) -> subprocess.CompletedProcess[str]:
    try:
        return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, errors="replace",
                              check=False)
    except OSError as error:
        return subprocess.CompletedProcess(command, 127, "", str(error.strerror))


def revision() -> dict[str, Any]:
    commit = run("git", "rev-parse", "HEAD")
    changes = run("git", "--no-optional-locks", "status", "--porcelain")
    return {"commit": commit.stdout.strip() if commit.returncode == 0 else None,
            "dirty": bool(changes.stdout) if changes.returncode == 0 else None}


def hardware() -> dict[str, Any]:
    model = re.search(r"^model name\s*: (.+)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    return {"cpu": model[1] if model else platform.machine(), "cores": len(os.sched_getaffinity(0)),
            "memory_gb": round(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 1e9, 1),
            "kernel": platform.release()}


def packages() -> dict[str, str]:
    """Debian's versions of the peers, the compiler and the libraries."""
    listed = [line.split() for line in (ROOT / "scripts/packages.txt").read_text().splitlines()]
    names = [words[1] for words in listed if words and words[0] in ("build", "mpi", "speed", "peers")]
    found = run("dpkg-query", "-W", "-f=${db:Status-Status} ${Package} ${Version}\n", *names).stdout
    return dict(re.findall(r"^installed (\S+) (\S+)$", found, re.MULTILINE))


def portable(path: Path) -> str:
    """From the root where that can be, so that the records of two checkouts name the same cases."""
    path = path.resolve()
    return str(path.relative_to(ROOT) if path.is_relative_to(ROOT) else path)


def verification_rows(report: dict[str, Any]) -> list[Row]:
    """Flattens what `svod verify --json` prints, giving each row a name of its own within its file."""
    rows = []
    for file, case in {portable(ROOT / case["file"]): case for case in report["cases"]}.items():
        for kind, given in (("result", case["results"]), ("convergence", case["convergence"])):
            seen: Counter[str] = Counter()
            for found in given:
                row: Row = {"file": file, "kind": kind, "reason": "", **found}
                row.pop("source", None)
                seen[row["name"]] += 1
                if seen[row["name"]] > 1:
                    row["name"] += f" #{seen[row['name']]}"
                if kind == "convergence":
                    finest = row["ratios"][-1] if row["ratios"] else None
                    row.update(error=None if finest is None else finest - 1, tolerance=STUDY_TOLERANCE,
                               relative=True)
                row["passed"] = row["passed"] and row["error"] is not None
                rows.append(row)
    return rows


def verify(svod: Path, cases: list[str]) -> list[Row]:
    done = run(svod, "verify", "--json", *(ROOT / path for path in cases))
    message = f"svod verify ended with status {done.returncode}: {done.stderr.strip()[-800:]}"
    # If Svod refuses the project's own cases, the fault is not the caller's, and the night has failed.
    if done.returncode == 2 and cases != [portable(DEFAULT_CASES)]:
        raise BadInput(message)
    if done.returncode not in (0, 1):
        raise RuntimeError(message)
    return verification_rows(json.loads(done.stdout))


def speed_ratios(options: argparse.Namespace) -> list[Row]:
    ratios = suite.run_suite(options)
    for ratio in ratios:
        if ratio["value"] is not None and not math.isfinite(ratio["value"]):
            ratio.update(status="failed", reason=f"its value is {ratio['value']}", value=None)
    return ratios


def measure(options: argparse.Namespace) -> Record:
    """A record without its outcome. A suite that breaks down is noted in it, and the other still runs."""
    svod = options.programs.resolve() / "svod"
    version = run(svod, "--version")
    if version.returncode != 0:
        raise BadInput(f"{svod}: cannot run it: {version.stderr.strip()}")
    cases = [portable(path) for path in options.cases]
    record: Record = {
        "format": FORMAT, "time": datetime.now(UTC).isoformat(), **revision(),
        "version": version.stdout.strip(), "hardware": hardware(), "packages": packages(),
        "options": json.loads(json.dumps(vars(options), default=str)) | {"cases": cases},
        "verification": [], "ratios": [], "unfinished": {}}
    try:
        record["verification"] = rows = verify(svod, cases)
        print(f"verification: {sum(row['passed'] for row in rows)} of {len(rows)} rows pass", flush=True)
    except (RuntimeError, ValueError, KeyError) as error:
        record["unfinished"]["verification"] = str(error)
    try:
        record["ratios"] = speed_ratios(options)
    except Exception as error:
        traceback.print_exc()
        record["unfinished"]["speed"] = f"{type(error).__name__}: {error}"
    return record
