"""The nightly job: its rules on made-up records, its history and page, and one small real run."""

import json
import os
import shutil
import subprocess
import sys
import unittest
from datetime import UTC, datetime, timedelta
from html.parser import HTMLParser
from pathlib import Path

from harness import PLATE, ROOT, SVOD, ProgramTest

sys.path[:0] = [str(ROOT / "benchmarks/nightly"), str(ROOT / "benchmarks/speed")]
from compare import Limits, baselines, judge  # noqa: E402
from history import BadInput, check, read_record, write_record  # noqa: E402
from measure import verification_rows  # noqa: E402
from page import draw  # noqa: E402

CASE = PLATE + """
[verify]
source = "statics"
expect = [{ name = "load", result = "{static.push.reactions.0}", value = 5000, tolerance = "0.1 %" }]
"""


def row(error=0.002, **changes):
    return {"file": "cases/a.toml", "name": "tip", "kind": "result", "error": error, "tolerance": 0.01,
            "relative": True, "passed": True, "reason": ""} | changes


def ratio(value=10, **changes):
    return {"name": "grid/static", "title": "a ratio", "target": 5, "higher_is_better": True, "value": value,
            "status": "skipped" if value is None else "met", "reason": ""} | changes


def night(*figures, day=0, size=1, cases=("cases",), cpu="one", kernel="6.1", **changes):
    return {"format": 1, "time": (datetime(2024, 3, 1, tzinfo=UTC) + timedelta(day)).isoformat(),
            "commit": "0123456789ab", "dirty": False, "version": "Svod 0.1.0", "packages": {},
            "hardware": {"cpu": cpu, "cores": 2, "memory_gb": 16, "kernel": kernel},
            "options": {"size": size, "cases": list(cases)},
            "verification": [figure for figure in figures if "file" in figure],
            "ratios": [figure for figure in figures if "file" not in figure],
            "unfinished": {}, "outcome": "passed", "reasons": [], "notes": []} | changes


def outcomes(*nights, accept=()):
    """Judges the nights in turn, as the job does, and gives the initials of their outcomes."""
    for index, record in enumerate(nights):
        record |= judge(record, baselines(nights[:index], record["options"]["size"]), accept=index in accept)
        check(record)
    return "".join(record["outcome"][0] for record in nights)


class Accuracy(unittest.TestCase):
    def test_an_error_may_grow_by_a_tenth_of_its_tolerance(self):
        for error, expected in ((0.0029, "pp"), (0.0031, "pf"), (-0.0029, "pp"), (-0.0031, "pf"), (0, "pp")):
            with self.subTest(error):
                self.assertEqual(outcomes(night(row()), night(row(error))), expected)
        self.assertEqual(judge(night(row(0.0031)), [night(row())], Limits(growth=0.2))["outcome"], "passed")

    def test_a_wider_tolerance_does_not_hide_growth(self):
        self.assertEqual(outcomes(night(row()), night(row(0.004, tolerance=0.1))), "pf")

    def test_small_steps_add_up(self):
        self.assertEqual(outcomes(*(night(row(error)) for error in (0.005, 0.002, 0.0026, 0.0032))), "pppf")

    def test_a_failing_row_fails_and_cannot_be_accepted(self):
        for bad in (row(0.02), row(None, reason="a mechanism"), row(kind="convergence")):
            with self.subTest(bad):
                self.assertEqual(outcomes(night(bad | {"passed": False}), accept=[0]), "f")

    def test_a_vanished_row_fails_until_accepted(self):
        for gone in (row(name="root"), row(kind="convergence"), row(file="cases/b.toml")):
            with self.subTest(gone):
                nights = [night(row(), gone), *(night(row()) for _ in range(4))]
                self.assertEqual(outcomes(*nights, accept=[3]), "pffap")
                self.assertIn("vanished", nights[1]["reasons"][0]["text"])

    def test_a_run_of_some_cases_neither_misses_nor_accepts_the_others(self):
        for accept, expected in (([], "ppf"), ([1], "paf")):
            self.assertEqual(outcomes(night(row(), row(file="cases/b.toml")),
                                      night(row(), cases=["cases/a.toml"]),
                                      night(row(), row(0.005, file="cases/b.toml")), accept=accept), expected)

    def test_an_unfinished_suite_is_one_reason(self):
        verdict = judge(night(unfinished={"verification": "killed"}), [night(row())], accept=True)
        self.assertEqual((verdict["outcome"], len(verdict["reasons"])), ("failed", 1))

    def test_a_study_is_judged_by_its_finest_mesh(self):
        def studies(finest):
            found = [{"name": "tip", "ratios": [0.9, 0.98, last], "passed": True} for last in (1, finest)]
            case = {"file": "cases/a.toml", "results": [], "convergence": found}
            return night(*verification_rows({"cases": [case, case]}))

        self.assertEqual([found["name"] for found in studies(1)["verification"]], ["tip", "tip #2"])
        self.assertEqual(outcomes(studies(0.995), studies(0.9941), studies(0.9939)), "ppf")


class Speed(unittest.TestCase):
    def test_a_ratio_may_worsen_by_the_noise(self):
        for higher, value, expected in ((True, 8.6, "pp"), (True, 8.4, "pf"), (True, 20, "pp"),
                                        (False, 11.4, "pp"), (False, 11.6, "pf"), (False, 5, "pp")):
            with self.subTest(higher=higher, value=value):
                nights = [night(ratio(found, higher_is_better=higher)) for found in (10, value)]
                self.assertEqual(outcomes(*nights), expected)
        self.assertEqual(judge(night(ratio(8)), [night(ratio())], Limits(noise=0.25))["outcome"], "passed")

    def test_a_loss_fails_until_accepted(self):
        nights = [night(ratio(value)) for value in (10, 7, 7, 7, 7, 5)]
        self.assertEqual(outcomes(*nights, accept=[3]), "pffapf")

    def test_drift_fails_but_one_lucky_night_sets_no_level(self):
        self.assertEqual(outcomes(*(night(ratio(v)) for v in (10, 10, 10, 9.5, 9, 8.6, 8.4))), "ppppppf")
        self.assertEqual(outcomes(*(night(ratio(v)) for v in (10, 10, 11.5, 10, 9.5, 9))), "pppppp")

    def test_only_a_failed_measurement_fails_by_itself(self):
        self.assertEqual(outcomes(night(ratio(1, status="missed")), night(ratio(None)), night(),
                                  night(ratio(None, status="failed"))), "pppf")

    def test_a_night_between_does_not_absorb_a_loss(self):
        for between in (night(ratio(None)), night(), night(ratio(7), cpu="two"), night(ratio(7), size=0.1)):
            with self.subTest(between):
                self.assertEqual(outcomes(night(ratio()), between, night(ratio(7))), "ppf")

    def test_on_other_hardware_or_size_only_accuracy_counts(self):
        for other, words in (({"cpu": "two"}, "different hardware"), ({"size": 0.1}, "size 1, not 0.1")):
            verdict = judge(night(row(0.005), ratio(1), **other), [night(row(), ratio())])
            self.assertEqual([reason["about"] for reason in verdict["reasons"]], ["cases/a.toml"])
            self.assertIn(words, verdict["notes"][0])
        self.assertEqual(outcomes(night(ratio()), night(ratio(1), kernel="6.2")), "pf")


class Parsed(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, [name for name, _ in attributes]))

    def handle_data(self, data):
        self.text += data


class Page(unittest.TestCase):
    def test_hostile_text_stays_text(self):
        def page(words):
            record = night(row(file=f"{words}/{words}.toml", name=words),
                           ratio(name=words, title=words, reason=words), day=1, cpu=words, kernel=words,
                           commit=words, version=words, outcome="failed", notes=[words],
                           reasons=[{"about": words, "text": words}] * 20)
            return Parsed(draw([night(), record], [words]))

        hostile = '"><b x=\'1\'><script src="x">&amp;'
        self.assertEqual(page(hostile).tags, page("plain").tags)
        self.assertIn(hostile, page(hostile).text)
        self.assertFalse({"src", "href"} & {name for _, names in page(hostile).tags for name in names})

    def test_lines_break_at_skipped_and_missing_nights_and_new_hardware(self):
        nights = [night(ratio(None if day == 2 else 10), day=day, cpu="one" if day < 8 else "two")
                  for day in (0, 1, 2, 3, 4, 6, 7, 8, 9)]
        svg = draw(nights, []).partition("<svg")[2].partition("</svg>")[0]
        self.assertEqual([svg.count(part) for part in ("<polyline", "<circle", '"hardware"', '"target"')],
                         [4, 8, 1, 1])

    def test_odd_histories_are_drawn(self):
        self.assertIn("no records", draw([], []))
        for value in (0, -1, 5e-324, 1e308):
            page = draw([night(row(value), ratio(value, target=value))] * 2, [])
            self.assertNotRegex(page, r"\b(nan|inf)\b")


class Job(ProgramTest):
    def setUp(self):
        super().setUp()
        self.history, self.programs = self.folder / "history", self.folder / "bin"
        self.history.mkdir()
        self.programs.mkdir()

    def nightly(self, *arguments, status=0):
        command = [sys.executable, "-B", ROOT / "benchmarks/nightly/nightly.py", "--history", self.history,
                   "--programs", self.programs, "--size", "0.002", "--repeats", "1", "--roofs", "grid",
                   "--only", "static", "threads", *arguments]
        settings = {"PYTHONPATH": str(ROOT / "benchmarks/speed"), "PATH": str(self.programs)}
        run = subprocess.run(command, cwd=self.folder, env=os.environ | settings, capture_output=True,
                             text=True, check=False)
        self.assertEqual(run.returncode, status, run.stdout + run.stderr)
        return run

    def test_a_record_is_never_overwritten(self):
        paths = [write_record(self.history, night(version=version)) for version in "abc"]
        self.assertEqual([read_record(path)["version"] for path in paths], list("abc"))
        self.assertCountEqual(self.history.iterdir(), paths)

    def test_a_bad_record_is_refused_with_its_cause(self):
        path = self.folder / "old.json"
        for record, cause in (([], "not a nightly record"), (night(format=2), "newer"),
                              ({"format": 1}, "time is missing"), (night(time="2024-03-01"), "UTC"),
                              (night(outcome=[]), "outcome must be"), (night(row(tolerance=0)), "tolerance"),
                              (night(ratio("fast")), "ratios.0.value"), (night(row(float("nan"))), "finite")):
            path.write_text(json.dumps(record))
            with self.subTest(cause), self.assertRaisesRegex(BadInput, f"old.json: .*{cause}"):
                read_record(path)

    def test_bad_input_records_nothing(self):
        (self.folder / "old.json").write_text('{"format": 2}')
        for arguments, words in ((["--against", "old.json"], "old.json: its format, 2, is newer"),
                                 (["--cases", "absent"], "absent"), (["--noise", "15"], "--noise"),
                                 ([], "svod: cannot run it")):
            self.assertIn(words, self.nightly(*arguments, status=2).stderr)
        self.assertEqual(list(self.history.iterdir()), [])

    def test_a_damaged_record_is_reported_and_kept(self):
        write_record(self.history, night(ratio()))
        (self.history / "cut.json").write_text('{"format": 1, "ti')
        self.assertIn("cut.json: it is not JSON", self.nightly("--draw").stderr)
        self.assertEqual((self.history / "cut.json").read_text(), '{"format": 1, "ti')
        self.assertRegex((self.history / "index.html").read_text(), r"(?s)passed.*cut\.json.*grid/static")

    def test_a_night_that_breaks_down_is_recorded_and_fails(self):
        svod = self.programs / "svod"
        svod.write_text('#!/bin/sh\n[ "$1" = --version ] || { echo out of memory >&2; exit 3; }\n')
        svod.chmod(0o755)
        self.assertIn("out of memory", self.nightly(status=1).stdout)
        self.assertEqual([read_record(path)["outcome"] for path in self.history.glob("*.json")], ["failed"])

    @unittest.skipUnless(shutil.which("time"), "GNU time is not installed")
    def test_a_night_without_calculix(self):
        (self.programs / "svod").symlink_to(Path(SVOD).resolve())
        (self.programs / "time").symlink_to(shutil.which("time"))
        (self.folder / "case.toml").write_text(CASE)
        self.assertIn("Outcome: PASSED", self.nightly("--cases", "case.toml").stdout)
        (record,) = map(read_record, self.history.glob("*.json"))
        self.assertEqual([(row["name"], row["passed"]) for row in record["verification"]], [("load", True)])
        statuses = {ratio["name"]: ratio["status"] for ratio in record["ratios"]}
        self.assertEqual(statuses["grid/static"], "skipped")
        self.assertIn(statuses["grid/threads"], ("met", "missed"))
        self.assertEqual(record["version"], self.svod("--version").stdout.strip())
        self.assertIn("ccx is not installed", (self.history / "index.html").read_text())


if __name__ == "__main__":
    unittest.main()
