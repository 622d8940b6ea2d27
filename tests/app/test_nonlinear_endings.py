"""What an interrupted path, an unfinished one and bad input leave the user with."""

import math
import signal
import subprocess
import unittest

import numpy as np

from concrete import SP, changed, hold, layer, model, nodal, plan, shell, surface, text_of
from harness import SVOD
from load_paths import COLUMN, EA, PIN, PathTest, ROOF, STRIP, TRUSS, bars, factors, until, with_case


class InterruptTest(PathTest):
    def test_ctrl_c_keeps_the_steps_so_far(self):
        analyses = [dict(type="nonlinear", case=case, steps=10000) for case in ("q", "g")]
        (self.folder / "model.toml").write_text(text_of(dict(with_case(ROOF, "g", plan(1)),
                                                             analyses=analyses)))
        with subprocess.Popen([SVOD, "run", "model.toml", "--threads", "1"], cwd=self.folder,
                              stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as run:
            self.addCleanup(run.kill)
            with self.assertRaises(subprocess.TimeoutExpired):
                run.wait(1)
            run.send_signal(signal.SIGINT)
            self.assertEqual(run.wait(20), 3)
        first, second = (self.summary()["nonlinear"][case] for case in ("q", "g"))
        self.assertEqual((first["ended"], first["peak_factor"], second["path"]), ("interrupted", None, []))
        self.close(factors(first), np.arange(1, len(first["path"]) + 1) / 10000)


class VerdictTest(PathTest):
    SLAB = model(SP, dict(surfaces=[surface(["3 * u", "v", 0], [12, 4])]),
                 [shell(0.2, [layer("both", 12, 0.15, 0.03)])], [hold("p.u0", *PIN), hold("p.u1", "uz")],
                 [plan(2000)])

    def test_a_finished_stable_path_passes(self):
        self.follow(self.SLAB, case="load", steps=1)
        self.assertEqual(self.summary()["verdict"], "pass")

    def test_an_unfinished_path_does_not_pass(self):
        self.follow(self.SLAB, case="load", control="arc_length", most_steps=1, status=3)
        self.assertEqual(self.summary()["verdict"], "incomplete")

    def test_an_unstable_path_does_not_pass(self):
        # The case is twice Euler's load, and the combinations take too little of it to fail a check.
        euler = math.pi**2 * SP.Eb * 0.2**3 / 12 / 3**2
        given = with_case(self.SLAB, "push", nodal("p.u1", (-2 * euler / 5, 0, 0)))
        given = changed(given, "cases.load.load_factor", None)
        given["combinations"] = {f"group{g}": dict(group=g, factors=dict(load=1, push=1e-4)) for g in (1, 2)}
        self.follow(given, case="push", factor=0.1, steps=1)
        self.assertEqual(self.summary()["verdict"], "pass")
        self.follow(given, case="push", factor=0.7, steps=2)
        self.assertEqual(self.summary()["verdict"], "incomplete")
        self.assertIn("loses its stability", str(self.summary()["checks"]))


class InputTest(PathTest):
    def refused(self, given, key, **analysis):
        with self.subTest(key=key, **analysis):
            analyses = [dict(dict(type="nonlinear", case="q"), **analysis)]
            error = self.run_model(text_of(dict(given, analyses=analyses)), "--threads", 1, status=2).stderr
            self.assertRegex(error, r"model\.toml:\d+")
            self.assertIn(key, error)

    def test_keys_of_the_analysis(self):
        for key, values in dict(case=["none", None], fixed=["none"], control=["riks"], steps=[0, 1.5, 10001],
                                most_steps=[5], factor=[0, -1, "1 m"], until=[until(-0.1)],
                                material=["nonlinear"], step=[1]).items():
            for value in values:
                self.refused(TRUSS, key, **{key: value})
        self.refused(TRUSS, "most_steps", control="arc_length", most_steps=0)
        self.refused(TRUSS, "factor", control="displacement", until=until(-0.1), factor=1)

    def test_the_target(self):
        for key, target in (("until", None), ("probe", until(1, probe="B")), ("freedom", until(1, "w")),
                            ("value", until(0)), ("value", until("1 deg")), ("value", until(None))):
            self.refused(TRUSS, key, control="displacement", until=target)

    def test_a_target_on_a_held_freedom(self):
        self.refused(TRUSS, "until", control="displacement", until=until(0.1, "uy"))

    def test_the_imperfection(self):
        dent = dict(at=[1, 0, 0], radius=0.5)
        for key, imperfection in (
                ("imperfection", {}), ("imperfection", dict(mode=1, dent=dent, amplitude=0.01)),
                ("mode", dict(mode=0, amplitude=0.01)), ("amplitude", dict(mode=1)),
                ("amplitude", dict(mode=1, amplitude=[])), ("amplitude", dict(mode=1, amplitude=5)),
                ("radius", dict(dent=dict(dent, radius=0), amplitude=0.01)),
                ("offsets", dict(offsets=[[0, 0, 0, 0.01]])), ("offsets",
                                                               dict(offsets=[[0, 0, 0, 0.01]] * 2)),
                ("offsets", dict(offsets=[[0, 0, 0], [1, 0, 0]])),
                ("offsets", dict(offsets=[[0, 0, 0, 0], [1, 0, 0, 5]]))):
            self.refused(STRIP, key, imperfection=imperfection)
        self.refused(COLUMN, "imperfection", imperfection=dict(dent=dent, amplitude=0.01))

    def test_offsets_far_from_the_shell(self):
        in_millimetres = [[x, 15, 0, offset] for x, offset in ((500, 0.001), (1000, 0.002), (1500, 0.001))]
        self.refused(STRIP, "offsets", imperfection=dict(offsets=in_millimetres))

    def test_an_imperfection_that_cannot_be_made(self):
        pulled = with_case(COLUMN, "q", nodal("c.u1", (100, 0, 0)))
        for given, shape, message in ((STRIP, dict(dent=dict(at=[9, 9, 9], radius=1)), "moves no node"),
                                      (pulled, dict(mode=1), "no buckling mode")):
            analyses = [dict(type="nonlinear", case="q", imperfection=dict(shape, amplitude=0.01))]
            self.assertIn(message, self.run_model(text_of(dict(given, analyses=analyses)), status=3).stderr)

    def test_keys_of_a_cable(self):
        for key, more in (("pretension", dict(pretension=-1)), ("pretension", dict(pretension=EA)),
                          ("pretension", dict(pretension=1, length=2)), ("length", dict(length=1)),
                          ("length", dict(length=7))):
            self.refused(dict(TRUSS, sections=[bars(["a", "b"], "cable", **more)]), key)
        self.refused(dict(TRUSS, sections=[bars(["a", "b"], "cable")]), "nonlinear", type="buckling")


if __name__ == "__main__":
    unittest.main()
