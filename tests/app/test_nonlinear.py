"""Large displacements, against closed forms and, at small loads, against the linear analysis. SI units."""

import math
import signal
import subprocess
import unittest

import h5py
import numpy as np

from concrete import FIXED, SP, changed, hold, layer, model, nodal, plan, rectangle, shell, surface, text_of
from harness import SVOD, ProgramTest

PIN = ("ux", "uy", "uz")
E, ALPHA = 2e11, 1e-5
STEEL = dict(m=dict(E=E, nu=0, density=7850, expansion=ALPHA))
AREA = 1e-4
EA = E * AREA


def curve(name, point, divisions=1):
    return dict(name=name, divisions=divisions, point=[f"= {x}" for x in point])


def structure(mesh, sections, supports, loads, probes, **more):
    return dict(format=1, materials=STEEL, mesh=mesh, sections=sections, supports=supports,
                cases=dict(q=dict(loads=loads)), probes=[dict(name=k, at=v) for k, v in probes.items()],
                **more)


def beam(on, width, depth, **more):
    return dict(on=on, type="beam", material="m", shape=rectangle(width, depth), **more)


def plate(thickness, **more):
    return dict(on="p", type="shell", material="m", thickness=thickness, **more)


def bars(on, kind="truss", **more):
    return dict(on=on, type=kind, material="m", area=AREA, **more)


def until(value, freedom="uz", probe="A"):
    return dict(probe=probe, freedom=freedom, value=value)


def with_case(given, name, *loads):
    return changed(given, f"cases.{name}", dict(loads=loads))


def at_probe(path, freedom, probe="A"):
    return np.array([step["probes"][probe]["u"][freedom] for step in path["path"]])


def factors(path):
    return np.array([step["factor"] for step in path["path"]])


def kinds(path):
    return [point["kind"] for point in path["critical_points"]]


# Two bars from x = -1 and x = 1 meet at the height RISE. At the factor 1 the force is their limit load.
RISE = 0.1
BAR = math.hypot(1, RISE)


def truss_force(uz):
    height = RISE + uz
    return 2 * EA * height * (1 / np.hypot(1, height) - 1 / BAR)


LIMIT_UZ = math.sqrt(BAR ** (2 / 3) - 1) - RISE
LIMIT = float(truss_force(LIMIT_UZ))
TRUSS = structure(
    dict(curves=[curve("a", ["u - 1", 0, f"{RISE} * u"]), curve("b", ["1 - u", 0, f"{RISE} * u"])]),
    [bars(["a", "b"])], [hold(["a.u0", "b.u0"], *PIN), hold("a.u1", "uy")], [nodal("a.u1", (0, 0, -LIMIT))],
    dict(A=[0, 0, RISE]))

# A pinned column along X, 2 m long, weak along Z. At the factor 1 the force is Euler's.
EULER = math.pi**2 * E * 0.03 * 0.01**3 / 12 / 4
COLUMN = structure(dict(curves=[curve("c", ["2 * u", 0, 0], 16)]), [beam("c", 0.03, 0.01)],
                   [hold("c.u0", *PIN, "rx"), hold("c.u1", "uy", "uz")], [nodal("c.u1", (-EULER, 0, 0))],
                   dict(A=[1, 0, 0], end=[2, 0, 0]))
STRIP = structure(dict(surfaces=[surface(["2 * u", "0.03 * v", 0], [24, 1])]), [plate(0.01)],
                  [hold("p.u0", *PIN), hold("p.u1", "uz")],
                  [nodal("p.u1", (-EULER / 2, 0, 0))], dict(A=[1, 0, 0]))

# A ribbed plate with all that can join or hold it.
ROOF = structure(
    dict(surfaces=[surface(["4 * u", "2 * v", "0.3 * v * (1 - v)"], [8, 4],
                           lines=dict(rib=dict(v=[0, 1]), seam=dict(u=[0.5])))],
         curves=[curve("post", [4, 0, "-u"], 2)]),
    [plate(0.02), beam("rib", 0.03, 0.1, align="top"), beam("post", 0.05, 0.05)],
    [hold("p.u0"), hold("post.u1")],
    [plan(1000), dict(type="self_weight"), dict(type="pressure", on="p", value=300),
     nodal("p.u1v1", (200, 100, 0), (30, 20, 0))],
    dict(A=[3, 1, 0.075], rib=[1, 0, 0], foot=[4, 0, -1], root=[0, 2, 0], corner=[4, 2, 0]))


class PathTest(ProgramTest):
    def follow(self, given, *flags, status=0, **analysis):
        analyses = [dict(dict(type="nonlinear", case="q"), **analysis)]
        self.output = self.run_model(text_of(dict(given, analyses=analyses)), *(flags or ("--threads", 1)),
                                     status=status, timeout=20)
        return self.summary()["nonlinear"][analyses[0]["case"]]

    def close(self, found, expected, share=1e-4, of=None):
        scale = np.abs(expected).max() if of is None else of
        np.testing.assert_allclose(found, expected, rtol=0, atol=share * scale)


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


class DeckTest(PathTest):
    HEAD = (f"*NODE, NSET=ALL\n1, -1, 0, 0\n2, 0, 0, {RISE}\n3, 1, 0, 0\n"
            "*ELEMENT, TYPE=T3D2, ELSET=BARS\n1, 1, 2\n2, 3, 2\n"
            f"*MATERIAL, NAME=M\n*ELASTIC\n{E}, 0\n*SOLID SECTION, ELSET=BARS, MATERIAL=M\n{AREA}\n"
            "*BOUNDARY\n1, 1, 3\n3, 1, 3\n2, 2\n")

    def step(self, share=None, static="*STATIC, DIRECT\n0.25, 1", load="*CLOAD", nlgeom=", NLGEOM"):
        loads = "" if share is None else f"{load}\n2, 3, {-share * LIMIT}\n"
        return f"*STEP{nlgeom}\n{static}\n{loads}*END STEP\n"

    def run_deck(self, *steps, status=0):
        (self.folder / "model.inp").write_text(self.HEAD + "".join(steps))
        return self.svod("run", "model.inp", "--threads", 1, status=status, timeout=20)

    def carried(self, step):
        with h5py.File(self.folder / "model.out/results.h5") as file:
            return truss_force(file[f"nonlinear/step{step}/displacements"][:, 1, 2]) / LIMIT

    def test_each_step_starts_where_the_last_ended(self):
        self.run_deck(self.step(0.4), self.step(0.8, nlgeom=""), self.step(),
                      self.step(0, load="*CLOAD, OP=NEW"))
        self.close([self.carried(step) for step in (1, 2, 3, 4)],
                   [[0.1, 0.2, 0.3, 0.4], [0.5, 0.6, 0.7, 0.8], [0.8] * 4, [0.6, 0.4, 0.2, 0]])

    def test_riks_passes_both_limits(self):
        self.run_deck(self.step(0.5), self.step(1.5, "*STATIC, RIKS\n0.1, 1, , , , 2, 3, -0.22"))
        path = self.summary()["nonlinear"]["step2"]
        self.close([point["factor"] for point in path["critical_points"]], [0.5, -1.5], 2e-3)
        self.close(self.carried(2), 0.5 + factors(path))

    def test_riks_ends_at_the_total_displacement(self):
        self.run_deck(self.step(0.5), self.step(1.5, "*STATIC, RIKS\n0.1, 1, , , , 2, 3, -0.22"))
        self.close(self.summary()["nonlinear"]["step2"]["last"]["max_displacement"], 0.22)

    def test_riks_goes_on_to_its_greatest_factor(self):
        self.run_deck(self.step(1, "*STATIC, RIKS\n0.1, 1, , , 2", nlgeom=", NLGEOM, INC=500"))
        self.close(self.carried(1)[-1], 2)

    def test_no_step_follows_one_that_broke_off(self):
        self.run_deck(self.step(1.5), self.step(0.5), status=3)
        first, second = self.summary()["nonlinear"].values()
        self.assertEqual((first["ended"], second["path"]), ("no convergence", []))

    def test_an_amplitude_is_read_at_the_end_of_the_step(self):
        self.run_deck("*AMPLITUDE, NAME=UP\n0, 0, 0.5, 1, 1, 0.5\n",
                      self.step(0.8, load="*CLOAD, AMPLITUDE=UP"))
        self.close(self.carried(1)[-1], 0.4)

    def test_bad_steps_are_refused_with_their_line(self):
        for steps in ([self.step(1, "*STATIC, RIKS", nlgeom="")], [self.step(1, nlgeom=", NLGEOM=MAYBE")],
                      [self.step(0.5, nlgeom=""), self.step(0.6)],
                      [self.step(0.5), self.step(1, "*BUCKLE\n1")],
                      [self.step(1, "*STATIC, RIKS\n0.1, 1, , , , 9, 3, -0.2")],
                      [self.step(1, "*STATIC, RIKS\n0.1, 1, , , , 2, 7, -0.2")]):
            with self.subTest(steps=steps):
                self.assertRegex(self.run_deck(*steps, status=2).stderr, r"model\.inp:\d+")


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
