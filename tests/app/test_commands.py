"""The commands, their exit statuses, and what happens to earlier results."""

import json
import os
import resource
import shutil
import subprocess
import unittest

from harness import PLATE, ROOT, ProgramTest

CASE = PLATE + """
[verify]
source = "statics"
expect = [{ name = "load", result = "{static.push.reactions.0}", value = 5000, tolerance = "0.1 %" }]
"""


class Commands(ProgramTest):
    def test_a_new_roof_runs_and_passes(self):
        self.assertIn("shallow-shell", self.svod("new").stdout)
        run = self.run_model(self.svod("new", "shallow-shell").stdout, "--trace", "--no-report")
        self.assertIn("Verdict: PASS", run.stdout)
        self.assertRegex(run.stdout, r"q_u .* 6\.29")
        summary = self.summary()
        self.assertEqual((summary["format"], summary["verdict"]), (1, "pass"))
        for check in summary["checks"]:
            self.assertLessEqual({"norm", "clause", "kind", "status", "where", "basis"}, set(check))
            if check["status"] == "pass":
                self.assertAlmostEqual(check["utilisation"], max(0, check["demand"] / check["capacity"]))
                self.assertIn(check["combination"],
                              [*summary["static"], *[""] * (check["kind"] == "detailing")])
        self.assertEqual(list(summary["timings"]),
                         "read assemble order factorise solve eigen check write total".split())

    def test_a_roof_meshed_by_gmsh_passes_in_text_and_in_binary(self):
        shutil.copy(ROOT / "examples/gmsh-roof.toml", self.folder)
        self.svod("run", ROOT / "examples/gmsh-roof.toml", "-o", "shipped")
        for flags in [], ["-bin"]:
            subprocess.run(["gmsh", "-2", *flags, ROOT / "examples/gmsh-roof.geo", "-o", "gmsh-roof.msh"],
                           cwd=self.folder, check=True, capture_output=True)
            self.svod("run", "gmsh-roof.toml")
            summary = self.summary("gmsh-roof.out")
            self.assertEqual((summary["verdict"], self.summary("shipped")["verdict"]), ("pass", "pass"))
            self.assertEqual({check["kind"] for check in summary["checks"]},
                             {"strength", "crack", "stiffness", "limit-equilibrium", "stability",
                              "detailing"})
            self.assertAlmostEqual(summary["static"]["snow"]["reactions"][2] / (1500 * 18 * 24), 1, places=8)

    def test_exit_statuses(self):
        roof = self.svod("new", "shallow-shell").stdout.replace("span = 24", "span = 24, element_size = 1.5")
        self.assertIn("Verdict: FAIL", self.run_model(roof.replace("-0.8", "-30"), status=1).stdout)
        self.assertIn("model.toml:2", self.run_model("format = 1\ntitel = 1", status=2).stderr)
        self.assertIn("No such file", self.svod("run", "absent.toml", status=2).stderr)
        self.run_model(PLATE, "--threads", "0", status=2)
        self.run_model(PLATE, "-o", "model.toml/out", status=2)
        self.svod("frobnicate", status=2)
        self.assertIn("did you mean", self.svod("new", "shallow_shell", status=2).stderr)
        loose = self.run_model(PLATE.replace('"ux", "uy", "uz"', '"ux", "uz"'), status=3)
        self.assertRegex(loose.stderr, r"node \d+ .* free to move in uy")
        self.assertIn("needs about", self.run_model(roof, "--memory", "0.001", status=3).stderr)

    def test_earlier_results_outlive_failed_runs(self):
        def contents():
            return {path.name: path.read_bytes() for path in (self.folder / "model.out").iterdir()}

        def full_disk():
            resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000))

        self.run_model(PLATE)
        before = contents()
        self.assertEqual(set(before), {"summary.json", "results.h5", "results.xdmf"})
        self.run_model(PLATE.replace("thickness", "thick"), status=2)
        self.run_model(PLATE.replace('"ux", "uy", "uz"', '"uz"'), status=3)
        self.assertIn("cannot write", self.run_model(PLATE, status=3, preexec_fn=full_disk).stderr)
        self.assertEqual(contents(), before)

    def test_what_a_killed_run_left_is_cleared_away(self):
        dead = subprocess.Popen(["true"])
        dead.wait()
        (self.folder / "model.out").mkdir()
        (self.folder / f"model.out/.svod-partial-{dead.pid}-results.h5").write_text("half")
        (self.folder / "model.out/notes.txt").write_text("mine")
        self.run_model(PLATE)
        self.assertEqual(sorted(os.listdir(self.folder / "model.out")),
                         ["notes.txt", "results.h5", "results.xdmf", "summary.json"])

    def test_verify_tells_right_from_wrong(self):
        (self.folder / "right.toml").write_text(CASE)
        self.assertIn("1 passed, 0 failed", self.svod("verify", "right.toml").stdout)
        (self.folder / "wrong.toml").write_text(CASE.replace("5000", "5100"))
        report = json.loads(self.svod("verify", ".", "--json", status=1).stdout)
        self.assertEqual((report["passed"], report["failed"]), (1, 1))
        self.assertAlmostEqual(report["cases"][1]["results"][0]["error"], -100 / 5100)
        (self.folder / "wrong.toml").write_text(CASE.replace("push.reactions", "push.reaction"))
        self.assertIn('did you mean "reactions"', self.svod("verify", "wrong.toml", status=2).stderr)

    def test_the_clauses_are_listed(self):
        clauses = json.loads(self.svod("clauses", "--json").stdout)
        self.assertIn(("manual", "6.47", True), [(c["norm"], c["clause"], c["implemented"]) for c in clauses])


if __name__ == "__main__":
    unittest.main()
