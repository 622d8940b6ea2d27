"""Runs Svod and its peers as whole processes, and reads their answers."""

import json
import math
import os
import re
import shutil
import subprocess
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any


class Skipped(Exception):
    """A program that a measurement needs is not installed."""


@dataclass
class Run:
    seconds: float
    memory: float  # the peak resident size, in bytes
    answer: list[float] = field(default_factory=list)  # the buckling factors, or the largest displacement
    summary: dict[str, Any] = field(default_factory=dict)  # of Svod


def require(program: str) -> str:
    if shutil.which(program) is None:
        raise Skipped(f"{program} is not installed")
    return program


def peer_settings(threads: int) -> dict[str, str]:
    """The peers at their best. CHOLMOD asks for four threads whatever the machine has; Debian's OpenBLAS does
    not know the newest processors; and they get the huge pages that Svod asks for itself."""
    flags = Path("/proc/cpuinfo").read_text().split()
    kernels = {"OPENBLAS_CORETYPE": "SkylakeX" if "avx512vl" in flags
               else "Haswell"} if "avx2" in flags else {}
    return {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1", **kernels,
            **{name: str(threads)
               for name in ("OMP_NUM_THREADS", "OMP_THREAD_LIMIT", "OPENBLAS_NUM_THREADS")}}


def timed(command: list[str], folder: Path, settings: dict[str, str], good: tuple[int, ...] = (0,)) -> Run:
    """GNU time reports the memory: a child of this process would start from this one's own peak."""
    usage, log = folder / "usage.txt", folder / "output.txt"
    with log.open("w") as output:
        start = time.perf_counter()
        status = subprocess.run([require("time"), "-f", "%M", "-o", str(usage), *command], cwd=folder,
                                check=False,
                                env=os.environ | settings, stdout=output, stderr=subprocess.STDOUT).returncode
        seconds = time.perf_counter() - start
    if status not in good:
        raise RuntimeError(f"{' '.join(command)} ended with status {status}: {log.read_text()[-400:]}")
    return Run(seconds, 1024 * float(usage.read_text().split()[-1]))


def run_svod(programs: Path, model: Path, threads: int) -> Run:
    results = model.parent / "results"
    shutil.rmtree(results, ignore_errors=True)
    run = timed([str(programs / "svod"), "run", model.name, "-o", results.name, "--threads", str(threads)],
                model.parent, {}, (0, 1))  # a failing verdict is a finished run
    run.summary = json.loads((results / "summary.json").read_text())
    if "buckling" in run.summary and run.summary["verdict"] == "unchecked":
        (spectrum,) = run.summary["buckling"].values()
        if not spectrum["verified"]:
            raise RuntimeError(f"the modes of {model.name} are not proven")
        run.answer = spectrum["factors"]
    elif "nonlinear" in run.summary:
        run.answer = [run.summary["nonlinear"]["step1"]["last"]["max_displacement"]]
    else:
        run.answer = [next(iter(run.summary["static"].values()))["max_displacement"]]
    return run


def run_calculix(deck: Path, threads: int) -> Run:
    run = timed([require("ccx"), deck.stem], deck.parent, peer_settings(threads))
    factors = re.findall(r"^\s+\d+\s+(\S+E\S+)\s*$", deck.with_suffix(".dat").read_text(), re.MULTILINE)
    if factors:
        run.answer = [float(factor) for factor in factors]
        return run
    _, found, block = deck.with_suffix(".frd").read_text().rpartition(" -4  DISP")
    if not found:
        raise RuntimeError(f"CalculiX gave no result for {deck.name}")
    run.answer = [max(math.hypot(*(float(line[k:k + 12]) for k in (13, 25, 37)))
                      for line in block.partition("\n -3")[0].splitlines() if line.startswith(" -1"))]
    return run


def run_kernel(programs: Path, arguments: list[str], threads: int, ranks: int = 1) -> dict[str, Any]:
    """What svod-speed prints."""
    launcher = [require("mpirun"), "-n", str(ranks)] if ranks > 1 else []
    as_root = {"OMPI_ALLOW_RUN_AS_ROOT": "1",
               "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"} if os.geteuid() == 0 else {}
    if ranks > 1 and not (programs / "svod-mpi").exists():
        raise Skipped("MPI is not installed")
    run = subprocess.run([*launcher, str(programs / "svod-speed"), *arguments], capture_output=True,
                         text=True,
                         env=os.environ | as_root | peer_settings(threads), check=False)
    if "cannot load MUMPS" in run.stderr:
        raise Skipped("MUMPS is not installed")
    if run.returncode != 0:
        raise RuntimeError(f"svod-speed {arguments[0]} failed: {run.stderr[-400:]}")
    result: dict[str, Any] = json.loads(run.stdout)
    if result.get("seconds") == []:
        raise Skipped(f"{arguments[0]} is not installed")
    return result
