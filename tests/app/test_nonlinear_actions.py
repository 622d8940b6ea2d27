"""Loads and supports under large displacements, against closed forms and the linear analysis."""

import math
import unittest

import numpy as np

from concrete import FIXED, changed, hold, nodal
from load_paths import (ALPHA, BAR, COLUMN, PIN, PathTest, RISE, ROOF, STRIP, TRUSS, at_probe, beam, plate,
                        truss_force, with_case)


class ActionTest(PathTest):
    def test_a_support_drives_the_truss_through(self):
        given = changed(TRUSS, "supports.1", hold("a.u1", "uy", "uz"))
        given = with_case(given, "q", dict(type="displacement", on="a.u1", uz=-0.25))
        for control in ("load", "arc_length"):
            path = self.follow(given, control=control)
            self.close(at_probe(path, 2)[-1], -0.25)
            self.close([s["probes"]["A"]["reaction"][2] for s in path["path"]],
                       -truss_force(at_probe(path, 2)))

    def test_heat_lifts_the_truss(self):
        path = self.follow(with_case(TRUSS, "q", dict(type="temperature", uniform=500)))
        self.close(at_probe(path, 2)[-1], math.sqrt((BAR * (1 + 500 * ALPHA)) ** 2 - 1) - RISE)

    def test_a_gradient_or_a_turned_support_curls_a_cantilever(self):
        for given, root in ((COLUMN, "c.u0"), (STRIP, "p.u0")):
            given = dict(given, supports=[hold(root)])
            with self.subTest("a radius of 1 m", root=root):
                path = self.follow(with_case(given, "q", dict(type="temperature", gradient=0.01 / ALPHA)))
                self.close(path["last"]["probes"]["A"]["u"][:3], [math.sin(1) - 1, 0, math.cos(1) - 1], 3e-3)
            with self.subTest("a rigid turn", root=root):
                path = self.follow(with_case(given, "q", dict(type="displacement", on=root, ry=90)))
                self.close(path["last"]["probes"]["A"]["u"], [-1, 0, -1, 0, math.pi / 2, 0])

    def test_a_stiff_bar_on_a_rotational_spring(self):
        given = dict(COLUMN, sections=[beam("c", 0.1, 0.1)],
                     supports=[dict(hold("c.u0", *PIN, "rx", "rz"), springs=dict(ry=100))])
        path = self.follow(with_case(given, "q", nodal("c.u1", (0, 0, -100 / (2 * math.cos(1))))))
        self.close(at_probe(path, 4)[-1], 1, 1e-3)

    def test_a_small_load_gives_the_linear_result(self):
        variants = dict(
            ribs={}, offset=dict(sections=[plate(0.02, align="top")] + ROOF["sections"][1:]),
            hinge=dict(hinges=[dict(on="seam")]), release=dict(releases=[dict(on="post", free=["My", "Mz"])]),
            springs=dict(supports=[hold("p.u0"), dict(on="post.u1", springs=dict.fromkeys(FIXED, 1e6))]),
            bed=dict(supports=ROOF["supports"] + [dict(on="p", foundation=dict(uz=1e5)),
                                                  dict(on="rib", foundation=dict(uz=1e5))]),
            turned=dict(supports=ROOF["supports"] + [
                dict(hold("p.u1v1", "ux"), axes=dict(type="vector", first=[1, 0, 1], second=[0, 1, 0]))]),
            mass=dict(masses=[dict(on="p.u1v1", mass=100)]),
            heat=dict(cases=dict(q=dict(loads=[dict(type="temperature", uniform=20, gradient=10)]))),
            sinking=dict(cases=dict(q=dict(loads=[dict(type="displacement", on="post.u1", uz=-0.01,
                                                       rx=0.1)]))),
            tendon=dict(cases=dict(q=dict(loads=[dict(type="prestress", on="rib", force=1e4, smooth=True,
                                                      path=[[0, 0, -0.03], [2, 0, -0.08], [4, 0, -0.03]])]))))
        for name, more in variants.items():
            with self.subTest(name):
                given = dict(ROOF, combinations=dict(small=dict(factors=dict(q=1e-4))), **more)
                ours = self.follow(given, case="small", steps=1)["last"]["probes"]
                linear = self.summary()["static"]["small"]["probes"]
                for key in ("u", "N", "M", "Q", "member", "reaction"):
                    places = [place for place in linear if key in linear[place]]
                    with self.subTest(key=key):
                        self.close([ours[p][key] for p in places], [linear[p][key] for p in places], 1e-3)

    def test_reactions_balance_the_load_where_it_has_moved(self):
        force = np.array([-100, 150, -200])
        for given, root, tip in ((COLUMN, "c.u0", "c.u1"), (STRIP, "p.u0", "p.u1v0")):
            given = dict(given, supports=[hold(root)], probes=[dict(name="A", at=[2, 0, 0])])
            last = self.follow(with_case(given, "q", nodal(tip, force.tolist())))["last"]
            arm = np.add([2, 0, 0], last["probes"]["A"]["u"][:3])
            self.assertLess(arm[2], -0.5)
            self.close(last["applied"], [*force, *np.cross(arm, force)])
            self.close(last["reactions"], np.negative(last["applied"]))

    def test_solvers_and_threads_agree(self):
        analysis = dict(control="arc_length", factor=3, steps=3)
        reference = self.follow(ROOF, **analysis)
        self.assertEqual(self.follow(ROOF, "--threads", 2, **analysis), reference)
        mumps = ("--threads", 1, "--solver", "mumps")
        self.close(at_probe(self.follow(ROOF, *mumps, **analysis), 2), at_probe(reference, 2), 1e-6)
        self.close(self.follow(TRUSS, *mumps, control="arc_length", factor=2)["peak_factor"], 1, 2e-3)
        self.close(self.follow(COLUMN, *mumps, factor=2)["critical_points"][0]["factor"], 1, 0.01)


if __name__ == "__main__":
    unittest.main()
