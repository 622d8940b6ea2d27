"""Load paths through limit and bifurcation points, against closed forms."""

import math
import unittest

import h5py
import numpy as np

from concrete import FIXED, changed, hold, nodal, surface
from load_paths import (ALPHA, BAR, COLUMN, E, EA, EULER, LIMIT, LIMIT_UZ, PIN, PathTest, RISE, STRIP, TRUSS,
                        at_probe, beam, curve, factors, kinds, plate, structure, truss_force, until,
                        with_case)


class SnapTest(PathTest):
    def assert_snaps(self, path):
        self.close(factors(path), truss_force(at_probe(path, 2)) / LIMIT)
        self.assertEqual(kinds(path), ["limit", "limit"])
        self.close([point["factor"] for point in path["critical_points"]], [1, -1], 2e-3)
        self.close(path["peak_factor"], 1, 2e-3)

    def test_load_control_below_the_limit(self):
        path = self.follow(TRUSS, factor=0.99, steps=3)
        self.close(factors(path), [0.33, 0.66, 0.99])
        self.close(truss_force(at_probe(path, 2)) / LIMIT, [0.33, 0.66, 0.99])
        self.assertEqual(path["critical_points"], [])

    def test_load_control_stops_at_the_limit_and_never_jumps(self):
        for factor, steps in ((1.01, 1), (1.5, 10), (2, 2), (3, 1), (6, 1), (10, 1), (20, 1), (100, 1),
                              (1e4, 10)):
            with self.subTest(factor=factor, steps=steps):
                path = self.follow(TRUSS, factor=factor, steps=steps, status=3)
                self.assertEqual((path["ended"], path["peak_factor"]), ("no convergence", None))
                self.assertTrue(0.85 < factors(path)[-1] <= 1)
                self.assertGreater(at_probe(path, 2).min(), LIMIT_UZ)
                self.assertIn("no collapse load", self.output.stdout + self.output.stderr)

    def test_no_control_steps_over_the_peak_of_a_toggle(self):
        # Half of Williams's toggle, whose extensible elastica peaks at 33.87 and falls only to 31.28.
        given = structure(dict(curves=[curve("c", ["12.943 * u", 0, "0.386 * u"], 12)]),
                          [beam("c", 0.753, 0.243)], [hold("c.u0"), hold("c.u1", "ux", "uy", *FIXED[3:])],
                          [nodal("c.u1", (0, 0, -0.5 * E / 10.3e6))], dict(A=[12.943, 0, 0.386]))
        for factor, steps in ((60, 1), (60, 10), (1000, 10)):
            with self.subTest(factor=factor, steps=steps):
                self.close(factors(self.follow(given, factor=factor, steps=steps, status=3))[-1], 33.87, 0.01)
        for steps in (1, 10):
            with self.subTest("arc length", steps=steps):
                path = self.follow(given, control="arc_length", factor=200, steps=steps)
                self.close(path["peak_factor"], 33.87, 0.01)

    def test_displacement_control(self):
        path = self.follow(TRUSS, control="displacement", until=until(-0.25))
        self.assert_snaps(path)
        self.close(at_probe(path, 2), np.linspace(-0.025, -0.25, 10))
        self.close(path["peak"]["probes"]["A"]["u"][2], LIMIT_UZ, 0.02)

    def test_long_steps_of_displacement_miss_no_limit(self):
        for value, steps in ((-0.25, 1), (-0.25, 2), (-0.4, 2), (-2, 10)):
            with self.subTest(value=value, steps=steps):
                self.assert_snaps(self.follow(TRUSS, control="displacement", until=until(value), steps=steps))

    def test_arc_length_to_a_target(self):
        path = self.follow(TRUSS, control="arc_length", until=until(-0.25))
        self.assert_snaps(path)
        self.close(at_probe(path, 2)[-1], -0.25)

    def test_arc_length_finds_the_peak_whatever_the_size_of_the_load(self):
        for size, steps in ((1.5, 10), (5, 1), (10, 1), (30, 10), (100, 10), (1e4, 10)):
            with self.subTest(size=size, steps=steps):
                given = with_case(TRUSS, "q", nodal("a.u1", (0, 0, -size * LIMIT)))
                path = self.follow(given, control="arc_length", steps=steps, fall=0.8)
                self.close(path["peak_factor"], 1 / size, 2e-3)
                self.assertLess(factors(path)[-1], 0.8 / size)

    def test_arc_length_follows_a_snap_back(self):
        stiffness = 0.5 * EA * RISE**2
        given = changed(TRUSS, "mesh.curves", TRUSS["mesh"]["curves"] + [curve("s", [0, 0, f"{RISE} + u"])])
        given["sections"].append(dict(on="s", type="spring", axial=stiffness))
        given["supports"].append(hold("s.u1", "ux", "uy"))
        given["probes"].append(dict(name="top", at=[0, 0, 1 + RISE]))
        given = with_case(given, "q", nodal("s.u1", (0, 0, -LIMIT)))
        path = self.follow(given, control="arc_length", until=until(-0.22))
        self.assert_snaps(path)
        self.close(at_probe(path, 2, "top"), at_probe(path, 2) - factors(path) * LIMIT / stiffness)
        for steps in (1, 3, 10):
            with self.subTest("the loaded point cannot lead past its turn", steps=steps):
                path = self.follow(given, control="displacement", until=until(-0.4, probe="top"), steps=steps,
                                   status=3)
                self.close(path["peak_factor"], 1, 2e-3)

    def test_a_path_cut_off_has_no_peak(self):
        path = self.follow(TRUSS, control="arc_length", most_steps=2, status=3)
        self.assertEqual((len(path["path"]), path["peak_factor"]), (2, None))

    def test_a_fixed_load_takes_its_share_of_the_limit(self):
        given = with_case(TRUSS, "g", nodal("a.u1", (0, 0, -0.4 * LIMIT)))
        path = self.follow(given, fixed="g", control="arc_length")
        self.close(path["peak_factor"], 0.6, 2e-3)
        self.close(path["peak"]["reactions"][2], LIMIT, 2e-3)

    def test_a_fixed_load_beyond_the_limit_is_not_put_on(self):
        for size in (1.2, 5, 30):
            with self.subTest(size=size):
                path = self.follow(with_case(TRUSS, "g", nodal("a.u1", (0, 0, -size * LIMIT))), fixed="g",
                                   status=3)
                self.assertEqual((path["path"], path["peak_factor"]), ([], None))

    def test_a_target_against_the_load(self):
        path = self.follow(TRUSS, control="displacement", until=until(0.05), steps=2)
        self.close(factors(path), truss_force(np.array([0.025, 0.05])) / LIMIT)

    def test_a_target_that_the_load_does_not_move_is_not_reached(self):
        for control in ("displacement", "arc_length"):
            with self.subTest(control=control):
                path = self.follow(TRUSS, control=control, until=until(0.05, "ux"), status=3)
                self.assertNotEqual(path["ended"], "target")
                self.assertLess(max((step["max_displacement"] for step in path["path"]), default=0), 1e3)

    def test_fields_hold_every_step_the_peak_and_the_last(self):
        path = self.follow(TRUSS, control="displacement", until=until(-0.25))
        with h5py.File(self.folder / "model.out/results.h5") as file:
            group = file["nonlinear/q"]
            self.assertEqual(group["displacements"].shape, (10, 3, 6))
            self.close(group["factors"][:], factors(path), 1e-8)
            self.close(group["displacements"][:, :, 2].min(axis=1), np.linspace(-0.025, -0.25, 10))
            self.close(group["last/member_forces"][:, :, 0], EA * (math.hypot(1, RISE - 0.25) / BAR - 1))
            self.close(group["peak/reactions"][:, 2].sum(), LIMIT, 2e-3)
        self.assertIn("nonlinear/q/peak", (self.folder / "model.out/results.xdmf").read_text())


class BucklingTest(PathTest):
    def test_the_branch_of_a_column_is_located(self):
        for analysis in (dict(factor=1.5), dict(factor=1.5, control="arc_length"),
                         dict(control="displacement", until=until(-3 * EULER / (E * 3e-4), "ux", "end"))):
            with self.subTest(**analysis):
                path = self.follow(COLUMN, **analysis)
                self.assertEqual(kinds(path), ["bifurcation"])
                self.close(path["critical_points"][0]["factor"], 1, 0.01)
                self.assertEqual(path["path"][-1]["unstable_modes"], 1)

    def test_the_branch_is_located_whatever_the_step(self):
        for factor, steps in ((50, 10), (100, 1)):
            with self.subTest(factor=factor, steps=steps):
                self.close(self.follow(COLUMN, factor=factor, steps=steps)["critical_points"][0]["factor"], 1,
                           0.01)

    def test_the_peak_is_not_on_an_unstable_branch(self):
        self.assertLess(self.follow(COLUMN, factor=3)["peak_factor"] or 0, 1.01)

    def test_a_mode_grows_as_southwell_says(self):
        for given in (COLUMN, STRIP):
            path = self.follow(given, factor=0.8, steps=4, imperfection=dict(mode=1, amplitude="2 mm"))
            self.close(abs(at_probe(path, 2)), 0.002 * factors(path) / (1 - factors(path)), 0.02)

    def test_an_imperfect_column_follows_the_elastica(self):
        # With ends turned by 60 degrees it carries 1.1517 of Euler's load and bows by 0.2966 of its length.
        for control, steps in (("load", 1), ("load", 10), ("arc_length", 1), ("arc_length", 10)):
            with self.subTest(control=control, steps=steps):
                path = self.follow(COLUMN, control=control, steps=steps, factor=1.1517,
                                   imperfection=dict(mode=1, amplitude="0.2 mm"))
                self.assertEqual(path["critical_points"], [])
                self.close(abs(at_probe(path, 2)[-1]), 2 * 0.2966, 0.015)

    def test_offsets_are_along_the_normal(self):
        offsets = [[x, 0.015, 0, 0.002 * math.sin(math.pi * x / 2)] for x in np.linspace(0, 2, 9)]
        self.close(at_probe(self.follow(STRIP, factor=0.5, imperfection=dict(offsets=offsets)), 2)[-1], 0.002,
                   0.02)
        scaled = self.follow(STRIP, factor=0.5, imperfection=dict(offsets=offsets, amplitude=-0.004))
        self.close(at_probe(scaled, 2)[-1], -0.004, 0.02)

    def test_a_dent_grows_as_its_sine_series(self):
        path = self.follow(STRIP, factor=0.5,
                           imperfection=dict(dent=dict(at=[1, 0.015, 0], radius=1), amplitude=0.002))
        growth = sum(8 / (math.pi * n * (4 - n * n)) * (-1) ** (n // 2) * 0.5 / (n * n - 0.5)
                     for n in (1, 3, 5, 7))
        self.close(at_probe(path, 2)[-1], -0.002 * growth, 0.02)

    def test_a_sweep_keeps_the_lowest_peak(self):
        # The first mode of the truss moves its apex, and the limit of a shallow truss goes as its rise cubed.
        path = self.follow(TRUSS, control="arc_length", factor=2,
                           imperfection=dict(mode=1, amplitude=[0.01, 0, -0.01]))
        self.close(sorted(trial["peak_factor"] for trial in path["sweep"]), [0.9**3, 1, 1.1**3], 0.005)
        self.close(path["peak_factor"], 0.9**3, 0.005)

    def ring(self, load):
        """A quarter of a ring of radius 1, with a load of EI / R^3 per length."""
        return structure(dict(surfaces=[surface(["cos(u * pi / 2)", "sin(u * pi / 2)", "0.05 * v"],
                                                [24, 1])]),
                         [plate(0.01)], [hold("p.u0", "uy", "rz"), hold("p.u1", "ux", "rz"),
                                         hold("p", "uz", "rx", "ry")],
                         [dict(load, on="p")], dict(A=[1, 0, 0]))

    def test_a_ring_buckles_sooner_under_pressure_than_under_dead_load(self):
        p = E * 0.01**3 / 12
        for load, factor in ((dict(type="pressure", value=p), 3),
                             (dict(type="surface", value=[f"= -{p} * x", f"= -{p} * y", 0]), 4)):
            self.close(self.follow(self.ring(load), factor=5)["critical_points"][0]["factor"], factor, 0.015)

    def test_pressure_grows_with_the_surface(self):
        path = self.follow(self.ring(dict(type="pressure", value=-0.2 * E * 0.01)))
        self.close(at_probe(path, 0)[-1], 0.2 / (1 - 0.2), 2e-3)

    def test_heat_buckles_a_held_column(self):
        given = with_case(changed(COLUMN, "supports.1", hold("c.u1", *PIN)), "q",
                          dict(type="temperature", uniform=EULER / (E * 3e-4 * ALPHA)))
        for control in ("load", "arc_length"):
            with self.subTest(control=control):
                path = self.follow(given, factor=2, control=control)
                self.close([point["factor"] for point in path["critical_points"]], [1], 0.01)
                self.close(path["last"]["probes"]["A"]["member"][0], -2 * EULER, 1e-3)


if __name__ == "__main__":
    unittest.main()
