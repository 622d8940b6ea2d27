"""Cables, against closed forms."""

import unittest

import numpy as np

from concrete import hold, nodal
from load_paths import EA, PIN, PathTest, at_probe, bars, curve, factors, structure, until


class CableTest(PathTest):
    TENSION = 1e4

    def string(self, force, **section):
        return structure(dict(curves=[curve("a", ["u - 1", 0, 0], 2), curve("b", ["1 - u", 0, 0], 2)]),
                         [bars(["a", "b"], "cable", **section)], [hold(["a.u0", "b.u0"], *PIN)],
                         [nodal("a.u1", force)], dict(A=[0, 0, 0], left=[-1, 0, 0], right=[1, 0, 0]))

    def sag_force(self, sag, tension):
        length = np.hypot(1, sag)
        return 2 * ((EA + tension) * length - EA) * sag / length

    def test_a_string_under_each_control(self):
        for tension in (self.TENSION, 0):
            for analysis in ({}, dict(control="arc_length"),
                             dict(control="displacement", until=until(-0.05))):
                with self.subTest(tension=tension, **analysis):
                    path = self.follow(self.string((0, 0, -5000), pretension=tension), **analysis)
                    self.close(self.sag_force(-at_probe(path, 2), tension), 5000 * factors(path))
                    self.assertEqual(path["critical_points"], [])

    def test_a_long_cable_hangs(self):
        path = self.follow(self.string((0, 0, -1), length=2.5))
        self.close(at_probe(path, 2)[-1], -0.75)

    def test_a_cable_goes_slack(self):
        for control in ("load", "arc_length"):
            with self.subTest(control=control):
                path = self.follow(self.string((5 * self.TENSION, 0, 0), pretension=self.TENSION),
                                   control=control)
                force = 5 * self.TENSION * factors(path)
                self.close(at_probe(path, 0),
                           np.maximum(force / 2, force - self.TENSION) / (EA + self.TENSION))
                self.close(path["last"]["probes"]["right"]["member"][0], 0, of=self.TENSION)
                self.close([path["peak_factor"], len(path["critical_points"])], [1, 0])

    def test_a_net_shares_the_load(self):
        given = self.string((0, 0, -5000), pretension=self.TENSION)
        given["mesh"]["curves"].append(curve("c", [0, "2 * u - 1", 0], 4))
        given["sections"].append(bars("c", "cable", pretension=3 * self.TENSION))
        given["supports"].append(hold(["c.u0", "c.u1"], *PIN))
        sag = -at_probe(self.follow(given), 2)[-1]
        self.close(self.sag_force(sag, self.TENSION) + self.sag_force(sag, 3 * self.TENSION), 5000)

    def test_a_cable_that_is_held_nowhere_has_no_equilibrium(self):
        path = self.follow(dict(self.string((0, 0, -100)), supports=[hold("a.u0", "ux", "uy")]), status=3)
        self.assertIsNone(path["peak_factor"])


if __name__ == "__main__":
    unittest.main()
