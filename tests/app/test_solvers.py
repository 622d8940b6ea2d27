"""MUMPS, its factor on disk, and two MPI ranks must all give the answer of the native solver."""

import os
import shutil
import signal
import subprocess
import time
import unittest

import h5py
import numpy as np

from harness import PLATE, ROOT, SVOD, ProgramTest

SVOD_MPI = os.environ.get("SVOD_MPI", str(ROOT / "build/bin/svod-mpi"))

# What the ranks must share: ribs, a link across the model, springs, a bed, a mass and a settlement.
ROOF = """
format = 1
materials.m = { E = 3e10, nu = 0.2, density = 2500 }
sections = [
  { on = "roof", type = "shell", material = "m", thickness = 0.08 },
  { on = "ribs", type = "beam", material = "m", shape = { type = "rectangle", width = 0.1, depth = 0.3 } },
]
sets.crown = { nodes = "roof", region = { x = 6, y = 0 } }
supports = [
  { on = "roof.u0", fix = ["ux", "uy", "uz"] },
  { on = "roof.u1", fix = ["uz"], springs = { uy = 1e7 } },
  { on = "ribs", foundation = { uz = 1e4 } },
]
links = [{ type = "rigid", leader = "roof.u1v0", on = "roof.u1v1", freedoms = ["ux"] }]
masses = [{ on = "crown", mass = 500 }]
cases.weight.loads = [{ type = "self_weight" }, { type = "plan", on = "roof", value = "= 500 + 100 * y" }]
cases.sinking.loads = [{ type = "displacement", on = "roof.u1", uz = "= -0.001 * y" }]
analyses = [{ type = "buckling", case = "weight", modes = 4 }, { type = "modal", modes = 3 }]
cuts = [{ name = "middle", at = [5, 0, 0], normal = [1, 0, 0] }]
[[mesh.surfaces]]
name = "roof"
u = [0, 12]
v = [-40, 40]
divisions = [24, 16]
point = ["= u", "= 6 * sin(v * deg)", "= 6 * cos(v * deg)"]
lines = { ribs = { v = [-40, 40] } }
"""
LARGE = """
format = 1
materials.m = { E = 3e10, nu = 0.2 }
mesh.surfaces = [{ name = "p", divisions = [150, 150], point = ["= 6 * u", "= 6 * v", 0] }]
sections = [{ on = "p", type = "shell", material = "m", thickness = 0.06 }]
supports = [{ on = ["p.u0", "p.u1", "p.v0", "p.v1"], fix = ["ux", "uy", "uz"] }]
cases.q.loads = [{ type = "plan", on = "p", value = 1000 }]
"""
LITTLE_MEMORY = "0.33"  # GB: too little for its factor


class SolverTest(ProgramTest):
    def assert_same_results(self, folder, reference="model.out"):
        with h5py.File(self.folder / folder / "results.h5") as ours, \
                h5py.File(self.folder / reference / "results.h5") as theirs:
            for case in theirs["static"]:
                for field in ("displacements", "reactions", "member_forces", "points/N", "points/M"):
                    expected = theirs[f"static/{case}/{field}"][:]
                    np.testing.assert_allclose(ours[f"static/{case}/{field}"][:], expected, rtol=0,
                                               atol=1e-7 * np.abs(expected).max(), err_msg=field)
        ours, theirs = self.summary(folder), self.summary(reference)
        np.testing.assert_allclose(ours["buckling"]["weight"]["factors"],
                                   theirs["buckling"]["weight"]["factors"])
        np.testing.assert_allclose(ours["modal"]["frequencies"], theirs["modal"]["frequencies"])
        np.testing.assert_allclose(ours["modal"]["effective_masses"], theirs["modal"]["effective_masses"],
                                   atol=1e-6 * theirs["modal"]["total_mass"])
        np.testing.assert_allclose(*(s["static"]["weight"]["cuts"]["middle"]["force"]
                                     for s in (ours, theirs)),
                                   atol=0.01)
        self.assertTrue(ours["buckling"]["weight"]["verified"] and ours["modal"]["verified"])
        self.assertEqual(ours["model"], theirs["model"])
        self.assertEqual(ours["warnings"], theirs["warnings"])


class Mumps(SolverTest):
    def test_it_gives_the_native_answer(self):
        self.run_model(ROOF)
        self.run_model(ROOF, "--solver", "mumps", "-o", "mumps")
        self.assert_same_results("mumps")
        self.assertEqual(self.summary()["solver"], {"name": "native", "out_of_core": False, "ranks": 1})
        self.assertEqual(self.summary("mumps")["solver"], {"name": "mumps", "out_of_core": False, "ranks": 1})

    def test_it_finds_the_elastic_modes_beside_those_of_a_free_or_soft_structure(self):
        free = LARGE.replace("150", "8").split("supports")[0].replace("nu = 0.2", "nu = 0.2, density = 2500")
        soft = free + """supports = [{ on = "p.u0", fix = ["ux", "uy"] },
{ on = "p", springs = { uz = 0.01 } }]
cases.q.loads = [{ type = "nodal", on = "p.u1", force = [-1000, 0, 0] }]
analyses = [{ type = "buckling", case = "q", modes = 5 }]"""
        for model, values in ((free + 'analyses = [{ type = "modal", modes = 12 }]',
                               lambda summary: summary["modal"]["frequencies"]),
                              (soft, lambda summary: summary["buckling"]["q"]["factors"])):
            self.run_model(model)
            self.run_model(model, "--solver", "mumps", "-o", "mumps")
            np.testing.assert_allclose(values(self.summary("mumps")), values(self.summary()), rtol=1e-4)

    def test_a_signal_takes_the_factor_off_the_disk(self):
        (self.folder / "model.toml").write_text(LARGE)
        with subprocess.Popen([SVOD, "run", "model.toml", "--memory", LITTLE_MEMORY], cwd=self.folder,
                              env=os.environ | {"TMPDIR": str(self.folder)},
                              stderr=subprocess.DEVNULL) as run:
            while run.poll() is None and not list(self.folder.glob("svod-factor-*/*")):
                time.sleep(0.005)
            run.send_signal(signal.SIGTERM)
        self.assertEqual(run.returncode, -signal.SIGTERM)
        self.assertEqual(list(self.folder.glob("svod-factor-*")), [])

    def test_it_names_a_mechanism(self):
        loose = self.run_model(PLATE.replace('"ux", "uy", "uz"', '"ux", "uz"'), "--solver", "mumps", status=3)
        self.assertRegex(loose.stderr, r"node \d+ .* free to move in uy")

    def test_a_factor_beyond_the_memory_goes_to_disk(self):
        scratch = self.folder / "scratch"
        abandoned = scratch / f"svod-factor-{os.uname().nodename}-killed"
        (abandoned / "factor").mkdir(parents=True)
        (scratch / "other").mkdir()
        limit = ("--memory", LITTLE_MEMORY)
        self.assertIn("needs about", self.run_model(LARGE, *limit, "--solver", "native", status=3).stderr)
        run = self.run_model(LARGE, *limit, env=os.environ | {"TMPDIR": str(scratch)})
        self.assertRegex(run.stderr, "native solver would need .* MUMPS, with the factor on disk")
        self.assertEqual(self.summary()["solver"], {"name": "mumps", "out_of_core": True, "ranks": 1})
        navier = 0.00406 * 1000 * 6**4 / (3e10 * 0.06**3 / 12 / 0.96)
        self.assertAlmostEqual(self.summary()["static"]["q"]["max_displacement"] / navier, 1, delta=0.01)
        self.assertEqual([path.name for path in scratch.iterdir()], ["other"])
        missing = self.run_model(LARGE, *limit, status=3, env=os.environ | {"TMPDIR": str(scratch / "none")})
        self.assertIn("set TMPDIR", missing.stderr)


@unittest.skipUnless(os.path.isfile(SVOD_MPI) and shutil.which("mpirun"), "MPI is not installed")
class TwoRanks(SolverTest):
    def mpirun(self, *arguments, status=0):
        as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
        # Shared memory alone: the test needs no network.
        command = ["mpirun", *as_root, "--oversubscribe", "--bind-to", "none", "--mca", "btl", "self,vader",
                   "--mca", "plm_rsh_agent", "false", "--mca", "mpi_yield_when_idle", "1",
                   "-n", "2", SVOD_MPI, *map(str, arguments)]
        run = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False,
                             timeout=300)
        self.assertEqual(run.returncode, status, run.stdout + run.stderr)
        return run

    def test_they_give_the_serial_answer_once(self):
        serial = self.run_model(ROOF)
        shared = self.mpirun("run", "model.toml", "-o", "shared")
        self.assert_same_results("shared")
        self.assertEqual(self.summary("shared")["solver"],
                         {"name": "mumps", "out_of_core": False, "ranks": 2})
        self.assertEqual(shared.stdout.count("Buckling factors"), 1)
        self.assertEqual(shared.stdout.splitlines()[:2], serial.stdout.splitlines()[:2])

    def test_they_give_the_serial_verdict(self):
        roof = self.svod("new", "shallow-shell").stdout.replace("span = 24,", "span = 24, element_size = 2,")
        self.run_model(roof.replace('"110 mm"', '"70 mm"'), status=1)
        self.mpirun("run", "model.toml", "-o", "shared", status=1)
        for ours, theirs in zip(self.summary("shared")["checks"], self.summary()["checks"], strict=True):
            self.assertEqual(ours["status"], theirs["status"])
            self.assertAlmostEqual(ours.get("utilisation", 0), theirs.get("utilisation", 0), delta=0.01)

    def test_an_error_ends_both_and_is_told_once(self):
        for model, flags, status, message in (
                (PLATE.replace("thickness", "thick"), [], 2, "unknown key"),
                (PLATE.replace('"ux", "uy", "uz"', '"ux", "uz"'), [], 3, "free to move in uy"),
                (PLATE, ["--solver", "native"], 2, "runs in one process"),
                (PLATE, ["-o", "model.toml/out"], 2, "is not a folder")):  # the first rank alone sees this
            (self.folder / "model.toml").write_text(model)
            self.assertEqual(self.mpirun("run", "model.toml", *flags, status=status).stderr.count(message), 1)

    def test_the_program_also_runs_without_a_launcher(self):
        (self.folder / "model.toml").write_text(PLATE)
        subprocess.run([SVOD_MPI, "run", "model.toml"], cwd=self.folder, capture_output=True, check=True)
        self.assertEqual(self.summary()["solver"]["name"], "native")


if __name__ == "__main__":
    unittest.main()
