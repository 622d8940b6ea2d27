"""The speed suite: ratios of measurements made side by side. docs/speed.md has the method."""

import argparse
import json
import math
import sys
import tempfile
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import roofs
from programs import Run, Skipped, require, run_calculix, run_kernel, run_svod

THREADS = 2
# Two programs with different elements agree within the first; two solvers on one matrix within the second.
PROGRAMS_AGREE, SOLVERS_AGREE = 0.03, 1e-4


@dataclass
class Ratio:
    name: str
    title: str
    target: float
    higher_is_better: bool
    value: float | None = None
    status: str = "skipped"  # met, missed, skipped, or failed when a run failed or the answers differ
    reason: str = ""
    details: dict[str, Any] = field(default_factory=dict)

    def record(self, value: float, **details: Any) -> None:
        self.value, self.details = value, details
        self.status = "met" if (value >= self.target if self.higher_is_better
                                else value <= self.target) else "missed"


def fastest(runs: list[Run]) -> Run:
    return min(runs, key=lambda run: run.seconds)


def require_agreement(ours: list[float], theirs: list[float], tolerance: float) -> float:
    difference = max((abs(a / b - 1) for a, b in zip(ours, theirs)), default=math.inf)
    if len(ours) != len(theirs) or not difference <= tolerance:
        raise RuntimeError(f"the answers differ: {ours} against {theirs}")
    return difference


class Bench:
    """The measurements on one roof. Runs that are compared take turns, and the fastest of each counts."""

    def __init__(self, kind: str, options: argparse.Namespace, folder: Path) -> None:
        self.programs: Path = options.programs
        self.repeats: int = options.repeats
        self.folder, self.size = folder, float(options.size)

        @cache
        def roof(unknowns: float) -> roofs.Roof:
            if kind == "grid":
                return roofs.scordelis_lo(self.size * unknowns)
            require("gmsh")
            return roofs.ribbed_shell(self.size * unknowns, folder)

        @cache
        def deck(unknowns: float, modes: int = 0) -> Path:
            return roofs.write_deck(roof(unknowns), folder / f"{kind}{unknowns:.0f}_{modes}.inp", modes)

        @cache
        def large_runs() -> dict[str, Run]:
            return dict(zip(("two", "one", "small"),
                            self.in_turn((deck(1e6), THREADS), (deck(1e6), 1), (deck(1e5), THREADS))))

        self.roof, self.deck, self.large_runs = roof, deck, large_runs

    def in_turn(self, *jobs: tuple[Path, int]) -> list[Run]:
        rounds = [[run_svod(self.programs, *job) for job in jobs] for _ in range(self.repeats)]
        return [fastest(list(runs)) for runs in zip(*rounds)]

    def against_calculix(self, deck: Path, ours: Run, speed: Ratio, memory: Ratio | None = None) -> None:
        theirs = run_calculix(deck, THREADS)
        difference = require_agreement(ours.answer, theirs.answer, PROGRAMS_AGREE)
        speed.record(theirs.seconds / ours.seconds, unknowns=ours.summary["model"]["dofs"],
                     svod_s=ours.seconds,
                     calculix_s=theirs.seconds, answers_differ_by=difference, phases=ours.summary["timings"])
        if memory is not None:
            memory.record(ours.memory / theirs.memory, svod_gb=ours.memory / 1e9,
                          calculix_gb=theirs.memory / 1e9)

    def static(self, speed: Ratio, memory: Ratio) -> None:
        require("ccx")
        self.against_calculix(self.deck(1e6), self.large_runs()["two"], speed, memory)

    def buckling(self, speed: Ratio) -> None:
        require("ccx")
        deck = self.deck(1e5, 6)
        self.against_calculix(deck, self.in_turn((deck, THREADS))[0], speed)

    def nonlinear(self, speed: Ratio) -> None:
        require("ccx")
        deck = roofs.write_deck(self.roof(2e4), self.folder / "large.inp", large=True)
        self.against_calculix(deck, self.in_turn((deck, THREADS))[0], speed)

    def factorisation(self, speed: Ratio, share: Ratio) -> None:
        def kernel(solver: str, repeats: int, ranks: int = 1) -> dict[str, Any]:
            return run_kernel(self.programs, [solver, str(self.deck(1e6)), str(repeats)], THREADS // ranks,
                              ranks)

        dense = run_kernel(self.programs, ["dense"], THREADS)
        ours = kernel("native", self.repeats)
        best = min(ours["seconds"])
        # The matrix product runs in mapped memory, so the factorisation is compared in that too.
        rate = ours["flops"] / min(ours["seconds_again"])
        share.record(rate / max(dense.values()), svod_gflops=rate / 1e9,
                     in_new_memory=ours["flops"] / best / max(dense.values()),
                     **{f"{name}_gflops": value / 1e9 for name, value in dense.items()})
        peers, absent = {}, []
        for name, solver, ranks in (("cholmod", "cholmod", 1), ("mumps", "mumps", 1),
                                    ("mumps_mpi", "mumps", THREADS)):
            try:
                theirs = kernel(solver, max(2, self.repeats), ranks)
            except Skipped as reason:
                absent.append(f"{name} skipped: {reason}")
                continue
            require_agreement([ours["answer"]], [theirs["answer"]], SOLVERS_AGREE)
            peers[f"{name}_s"] = min(theirs["seconds"])
        speed.reason = "; ".join(absent)
        if peers:
            speed.record(min(peers.values()) / best, flops=ours["flops"], svod_s=best, **peers)

    def threads(self, gain: Ratio) -> None:
        one, two = self.large_runs()["one"], self.large_runs()["two"]
        require_agreement(one.answer, two.answer, 0)
        gain.record(one.seconds / two.seconds, one_thread_s=one.seconds, two_threads_s=two.seconds)

    def cases(self, cost: Ratio) -> None:
        models = [roofs.write_cases(self.roof(25e4), self.deck(25e4), self.folder / f"cases{count}.toml",
                                    count)
                  for count in (1, 30)]
        rounds = [[run_svod(self.programs, model, THREADS) for model in models] for _ in range(self.repeats)]
        require_agreement(rounds[0][0].answer, rounds[0][1].answer, SOLVERS_AGREE)
        one, many = (min(run.summary["timings"]["total"] - run.summary["timings"]["write"] for run in runs)
                     for runs in zip(*rounds))
        cost.record(many / one, one_case_s=one, thirty_cases_s=many)

    def checks(self, cost: Ratio) -> None:
        roof, deck = self.roof(6e5), self.deck(6e5)
        plain, checked = (run_svod(self.programs,
                                   roofs.write_concrete(roof, deck, self.folder / "rc.toml", check),
                                   THREADS).summary for check in (False, True))
        linear = plain["timings"]["total"] - plain["timings"]["write"]
        cost.record(checked["timings"]["check"] / linear, elements=len(roof.shells), linear_s=linear,
                    verdict=checked["verdict"], phases=checked["timings"])

    def growth(self, time: Ratio, memory: Ratio) -> None:
        small, large = self.large_runs()["small"], self.large_runs()["two"]
        few, many = (run.summary["model"]["dofs"] for run in (small, large))
        time.record(math.log(large.seconds / small.seconds) / math.log(many / few), unknowns=[few, many],
                    seconds=[small.seconds, large.seconds])
        memory.record(large.memory / small.memory / (many * math.log(many) / (few * math.log(few))),
                      gb=[small.memory / 1e9, large.memory / 1e9])


# The name, title, target and direction of each ratio that a measurement gives.
MEASUREMENTS: dict[str, tuple[Callable[..., None], list[tuple[str, str, float, bool]]]] = {
    "static": (Bench.static, [("static", "1e6 unknowns, static: CalculiX's time over Svod's", 10, True),
                              ("memory", "1e6 unknowns, static: Svod's memory over CalculiX's", 0.28,
                               False)]),
    "buckling": (Bench.buckling,
                 [("buckling", "1e5 unknowns, six modes: CalculiX's time over Svod's", 10, True)]),
    "nonlinear": (Bench.nonlinear,
                  [("nonlinear", "2e4 unknowns, NLGEOM: CalculiX's time over Svod's", 10, True)]),
    "factorisation": (Bench.factorisation, [
        ("factorisation", "factorisation: the best peer's time over Svod's", 1.4, True),
        ("dense", "factorisation: share of the dense matrix-product rate", 0.65, True)]),
    "threads": (Bench.threads, [("threads", "one thread's time over that of two", 1.7, True)]),
    "cases": (Bench.cases, [("cases", "time of 30 load cases over one, without writing", 2, False)]),
    "checks": (Bench.checks, [("checks", "1e5 elements, 20 combinations: checks over analysis", 3, False)]),
    "growth": (Bench.growth, [("time_growth", "1e5 to 1e6 unknowns: power of n in the time", 1.5, False),
                              ("memory_growth", "1e5 to 1e6 unknowns: growth of memory over n log n", 1,
                               False)]),
}


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--programs", type=Path, default=Path(__file__).resolve().parents[2] / "build/bin",
                        help="the folder of svod and svod-speed")
    parser.add_argument("--size", type=float, default=1,
                        help="multiplies the unknowns; the targets are for 1")
    parser.add_argument("--repeats", type=int, default=3, help="runs of Svod for each figure (default: 3)")
    parser.add_argument("--roofs", nargs="+", choices=["grid", "ribbed"], default=["grid", "ribbed"])
    parser.add_argument("--only", nargs="+", choices=list(MEASUREMENTS), default=list(MEASUREMENTS))


def describe(ratio: Ratio) -> str:
    value = "-" if ratio.value is None else f"{ratio.value:.3g}"
    target = f"{'>=' if ratio.higher_is_better else '<='} {ratio.target}"
    figures = f"{ratio.name:<22} {value:>6}  {target:<8} {ratio.status:<8}"
    return f"{figures} {ratio.title}  {ratio.reason}".rstrip()


def run_suite(options: argparse.Namespace) -> list[dict[str, Any]]:
    """Prints each ratio as it comes."""
    options.programs = options.programs.resolve()
    done = []
    for kind in options.roofs:
        with tempfile.TemporaryDirectory(dir=options.programs.parent) as folder:
            bench = Bench(kind, options, Path(folder))
            for measure, rows in (MEASUREMENTS[name] for name in options.only):
                ratios = [Ratio(f"{kind}/{row[0]}", *row[1:]) for row in rows]
                try:
                    measure(bench, *ratios)
                except (Skipped, RuntimeError) as error:
                    for ratio in ratios:
                        if ratio.value is None:
                            ratio.status = "skipped" if isinstance(error, Skipped) else "failed"
                            ratio.reason = str(error)
                print("\n".join(map(describe, ratios)), flush=True)
                done += ratios
    return [asdict(ratio) for ratio in done]


def main() -> int:
    parser = argparse.ArgumentParser(prog="benchmarks/speed/run", description=__doc__)
    add_options(parser)
    parser.add_argument("--json", type=Path, help="also write the ratios, with the times behind them, here")
    options = parser.parse_args()
    ratios = run_suite(options)
    if options.json:
        options.json.write_text(json.dumps(ratios, indent=1) + "\n")
    return 1 if any(ratio["status"] == "failed" for ratio in ratios) else 0


if __name__ == "__main__":
    sys.exit(main())
