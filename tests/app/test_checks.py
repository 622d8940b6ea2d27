"""Strength, cracks, deflection and prestress of plates and beams, against the codes' formulas by hand."""

import math
import unittest

import numpy as np
from concrete import (KGF_CM2, KN, MM, MPA, SNIP, SP, ConcreteTest, at_points, bar, beam, crack_width,
                      cracking_moment, hold, layer, links, member, model, nodal, on_columns, panel, plan,
                      rectangle, row, shell, slab, surface, traced)

PLATE, BEAM = "plate under N and M", "beam under N and M"
PLATE_SHEAR, BEAM_SHEAR = "plate in transverse shear", "beam in shear and torsion"
PLATE_CRACKS, BEAM_CRACKS = "crack width of the plate", "crack width of a beam"
PUNCHING, LOSSES = "punching of the plate", "prestress and its losses"
BOTTOM, BOTH, AREA = [layer("bottom", 10, 0.15, 0.03)], [layer("both", 10, 0.15, 0.03)], bar(10) / 0.15


class Plates(ConcreteTest):
    def test_bending(self):
        self.codes(lambda c: self.limit(
            PLATE, lambda u: slab(c, 0.16, BOTTOM, 4, u * 8 * c.moment(AREA, 1, 0.13) / 16), 0.005))

    def test_transverse_shear(self):
        """It is read one thickness from the wall."""
        self.codes(lambda c: self.limit(PLATE_SHEAR, lambda u: slab(
            c, 0.16, BOTTOM, 2, u * (0.5 if c is SP else 0.75) * c.Rbt * 0.13 / (1 - 0.16))))

    def test_membrane_shear(self):
        for title in (PLATE, "principal tension"):
            self.codes(lambda c: self.limit(
                title, lambda u: panel(c, 0.16, BOTH, N=(0, 0, u * 2 * AREA * c.Rs)), 0.002))
        self.codes(lambda c: self.limit(
            "principal tension within 3 Rp", lambda u: panel(c, 0.16, BOTH, N=(0, 0, u * 3 * c.Rbt * 0.16)),
            beyond="warning"))

    def test_diagonal_bars_help_only_along_the_tension(self):
        for angle, layers in ((45, 4), (-45, 2)):
            bars = BOTH + [layer("both", 10, 0.15, 0.05, angle)]
            self.limit("principal tension", lambda u: panel(SP, 0.3, bars, (0, 0, u * layers * AREA * SP.Rs)))
            self.expect(PLATE, 1.05, 0.005)

    def test_shear_and_bending_share_the_bars(self):
        moment = 0.8 * SP.moment(AREA, 1, 0.13)
        self.solve(panel(SP, 0.16, BOTH, (0, 0, 0.7 * 2 * AREA * SP.Rs), (moment, moment, 0)))
        self.assertEqual(self.check(PLATE)["status"], "fail")

    def test_the_corner_of_a_slab_on_walls_holds_on_a_fine_mesh(self):
        """The shear is at most 0.34 q l, which is 0.26 of the capacity."""
        supports = [hold(["p.u0", "p.u1", "p.v0", "p.v1"], "uz"), hold("p.u0v0", "ux", "uy"),
                    hold("p.u1v0", "uy")]
        self.solve(model(SP, dict(surfaces=[surface(("5 * u", "5 * v", 0), [40, 40])]), [shell(0.18, BOTH)],
                         supports, [plan(11 * KN)]))
        self.assertLess(self.check(PLATE_SHEAR)["utilisation"], 1)


class Punching(ConcreteTest):
    @staticmethod
    def loaded(code, rebar, force):
        given = dict(slab(code, 0.16, rebar, 3, 0), sets=at_points(middle=(1.5, 0.5)),
                     bearings=[dict(on="middle", size=[0.1, 0.2])])
        given["cases"]["load"]["loads"] = [nodal("middle", (0, 0, -force))]
        return given

    def test_bearing(self):
        self.codes(lambda c: self.limit(PUNCHING, lambda u: self.loaded(c, BOTH, u * c.Rbt * 1.12 * 0.13)))

    def test_without_a_size_a_large_force_is_not_checked(self):
        for share, status in ((0.95, "pass"), (1.05, "not_checked")):
            self.solve(dict(self.loaded(SP, BOTH, share * 4 * SP.Rbt * 0.13**2), bearings=None))
            self.assertEqual(self.check(PUNCHING)["status"], status)

    def test_column(self):
        mesh = dict(surfaces=[surface(("3 * u - 1.5", "3 * v - 1.5", 0), [10, 10])],
                    curves=[surface((0, 0, "-u"), 2, "b")])
        sections = [shell(0.16, BOTH), member(rectangle(0.3, 0.4), [row("both", 3, 16)], links(8, 0.15))]
        self.codes(lambda c: self.limit(PUNCHING, lambda u: model(
            c, mesh, sections, [hold("b.u1")], [plan(u * c.Rbt * 2 * (0.43 + 0.53) * 0.13 / 9)])))

    def test_a_load_from_above_needs_only_the_bottom_mesh(self):
        self.solve(self.loaded(SP, BOTTOM, 0.2 * SP.Rbt * 1.12 * 0.13))
        self.expect(PUNCHING, 0.2)

    def test_the_perimeter_ends_at_the_edge_of_the_slab(self):
        """The bearings are flush with two edges, so the perimeter has two sides of 0.3 m + h0 / 2."""
        force = 1.2 * SP.Rbt * 2 * (0.3 + 0.085) * 0.17
        self.solve(on_columns(SP, 0.2, [layer("both", 20, 0.1, 0.03)], 4 * force / 4.3**2, 0.15))
        self.assertGreater(self.check(PUNCHING)["utilisation"], 1)


def circle_moment(code, diameter, count, mm):
    """By strain compatibility, with 0.0035 at the top."""
    z = (np.arange(2000) + 0.5) / 2000 * diameter - diameter / 2
    strips = 2 * np.sqrt(diameter**2 / 4 - z**2) * diameter / 2000
    bars = (diameter / 2 - 0.05) * np.cos(2 * np.pi * (np.arange(count) + 0.5) / count)
    for x in np.linspace(0.01, diameter, 2000):
        concrete = strips * code.Rb * np.clip(0.0035 / 0.0015 * (1 + (z - diameter / 2) / x), 0, 1)
        steel = bar(mm) * np.clip(code.Es * 0.0035 * (1 + (bars - diameter / 2) / x), -code.Rs, code.Rsc)
        if concrete.sum() + steel.sum() > 0:
            return float(concrete @ z + steel @ bars)


class Beams(ConcreteTest):
    def bending(self, shape, rebar, capacity, within):
        self.codes(lambda c: self.limit(
            BEAM, lambda u: beam(c, member(shape, rebar, links(8, 0.15)), 6, u * capacity(c) / 4.5), within))

    def test_shapes(self):
        """The compression of an L must stay above its bars, so its flange adds next to nothing."""
        for kind, width, within in (("T", 0.6, 0.005), ("I", 0.6, 0.005), ("box", 0.6, 0.005),
                                    ("L", 0.25, 0.02)):
            with self.subTest(kind):
                self.bending(dict(type=kind, width=0.6, depth=0.6, web=0.25, flange=0.12),
                             [row("bottom", 4, 20)], lambda c: c.moment(4 * bar(20), width, 0.55), within)
        self.bending(dict(type="circle", diameter=0.5), [row("around", 8, 20)],
                     lambda c: circle_moment(c, 0.5, 8, 20), 0.02)

    def test_a_thin_flange_counts_only_six_thicknesses_wide(self):
        force, overhangs = 4 * bar(28) * SNIP.Rs, SNIP.Rb * 12 * 0.04 * 0.04
        moment = overhangs * 0.52 + (force - overhangs) * (0.54 - (force - overhangs) / (2 * SNIP.Rb * 0.2))
        shape = dict(type="T", width=2.4, depth=0.6, web=0.2, flange=0.04)
        bars = [row("bottom", 4, 28, 0.06) | dict(side_depth=0.04)]
        self.solve(beam(SNIP, member(shape, bars, links(12, 0.1)), 4, 0.55 * moment))
        self.expect(BEAM, 1.1, 0.03)

    def test_rib_with_its_flange(self):
        def ribbed(code, moment):
            mesh = dict(surfaces=[surface(("6 * u", "v", 0), [24, 4], lines=dict(b=dict(v=[0.5])))])
            rib = member(rectangle(0.2, 0.32), [row("bottom", 3, 18, 0.04)], links(8, 0.15), offset=[0, -0.2],
                         flange_width=1)
            return dict(model(code, mesh, [shell(0.08, [layer("both", 6, 0.15, 0.025)]), rib],
                              [hold("A", "ux", "uy", "uz", "rx"), hold("B", "uy", "uz")],
                              [plan(moment / 4.5)]), sets=at_points(A=(0, 0.5), B=(6, 0.5)))
        self.codes(lambda c: self.limit(BEAM, lambda u: ribbed(c, u * c.moment(3 * bar(18), 1, 0.36)), 0.01))

    def test_shear_and_torsion(self):
        def test(c):
            section = member(rectangle(0.3, 0.5), [row("both", 3, 20)], links(8, 0.15))
            qsw = 2 * bar(8) * c.Rsw / 0.15
            shear = 0.45 * (0.5 * c.Rbt * 0.3 + qsw if c is SP else 2 * math.sqrt(2 * c.Rbt * 0.3 * qsw))
            self.limit(BEAM_SHEAR, lambda u: beam(c, section, 2, u * shear))
            torque = 0.2 * 0.4 * qsw
            self.limit(BEAM_SHEAR, lambda u: beam(c, section, 2, end=[(0, 0, 0), (u * torque, 0, 0)]))
        self.codes(test)

    def test_slender_column(self):
        """Pinned, 6 m long, with 0.3 m of eccentricity and 10 mm more by accident."""
        def test(c):
            steel, inertia, e0 = 4 * bar(20), 0.6 * 0.3**3 / 12, 0.31
            rigidity = c.Es * 2 * steel * 0.1**2
            critical = (math.pi**2 * (0.075 / (0.3 + e0 / 0.3) * c.Eb * inertia + 0.7 * rigidity) if c is SP
                        else 6.4 * (c.Eb * inertia / 2 * (0.11 / (0.1 + e0 / 0.3) + 0.1) + rigidity)) / 36
            section = member(rectangle(0.6, 0.3), [row("both", 4, 20)], links(8, 0.15))
            for force, status in ((250 * KN, "pass"), (400 * KN, "fail")):
                given = beam(c, section, 6, end=[(-force, 0, 0), (0, 0.3 * force, 0)])
                given["cases"]["load"]["loads"].append(nodal("b.u0", moment=(0, -0.3 * force, 0)))
                self.solve(given)
                self.close(traced(self.check(BEAM))["eta_y"], 1 / (1 - force / critical), 0.01)
                self.assertEqual(self.check(BEAM)["status"], status)
        self.codes(test)

    def test_steel_tie(self):
        tie = dict(on="b", type="truss", material="s", area=1e-3)
        mesh, supports = dict(curves=[surface(("u", 0, 0), 1, "b")]), [hold("b.u0"), hold("b.u1", "uy", "uz")]
        self.codes(lambda c: self.limit("steel tie", lambda u: model(
            c, mesh, [tie], supports, [nodal("b.u1", (u * c.Rs * 1e-3, 0, 0))])))
        self.solve(model(SP, mesh, [tie], supports, [nodal("b.u1", (-KN, 0, 0))]))
        self.assertEqual(self.last["verdict"], "incomplete")

    def test_ring(self):
        """Of 24 sides, with a radial force 2 N sin(pi / 24) at each corner."""
        def ring(c, u):
            push = 2 * u * 6 * bar(16) * c.Rs * math.sin(math.pi / 24) / 5
            mesh = dict(curves=[surface(("5 * cos(u * deg)", "5 * sin(u * deg)", 0), 24, "b", u=[0, 360])])
            axes = dict(type="cylindrical", origin=[0, 0, 0])
            return model(c, mesh, [member(rectangle(0.3, 0.3), [row("both", 3, 16)], links(8, 0.15))],
                         [dict(hold("b", "uy", "uz"), axes=axes)],
                         [nodal("b", (f"= {push} * x", f"= {push} * y", 0))])
        self.codes(lambda c: self.limit(BEAM, lambda u: ring(c, u), 0.002))


class Cracks(ConcreteTest):
    def test_width_in_a_plate_and_in_a_beam(self):
        def test(c):
            for share, exposure, limit in ((0.7, "indoors", 0.3), (0.95, "outdoors", 0.3),
                                           (0.7, "liquid", 0.2)):
                moment = share * c.moment(AREA, 1, 0.13)
                self.solve(panel(c, 0.16, BOTTOM, M=(moment, 0, 0), exposure=exposure))
                self.expect(PLATE_CRACKS, crack_width(c, moment, AREA, 10, 1, 0.16, 0.13) / limit / MM, 0.005)
            for moment in (60e3, 125e3):
                self.solve(beam(c, member(rectangle(0.3, 0.5), [row("bottom", 3, 20)]), 6, moment / 4.5))
                self.expect(BEAM_CRACKS, crack_width(c, moment, 3 * bar(20), 20, 0.3, 0.5, 0.45) / 0.3 / MM,
                            0.005)
        self.codes(test)

    def test_a_brief_load_has_its_own_limit_and_no_creep(self):
        given = panel(SP, 0.16, BOTTOM, M=(24e3, 0, 0))
        given["cases"]["load"]["kind"] = "short"
        self.solve(given)
        self.expect(PLATE_CRACKS, crack_width(SP, 24e3, AREA, 10, 1, 0.16, 0.13) / 1.4 / (0.4 * MM), 0.005)

    def test_formation(self):
        for title, settings in (("formation of cracks", dict(crack_category=1)),
                                ("no cracks without waterproofing", dict(waterproofing=False))):
            self.codes(lambda c: self.limit(title, within=0.002, build=lambda u: panel(
                c, 0.16, BOTTOM, M=(u * cracking_moment(c, AREA, 1, 0.16, 0.13), 0, 0), **settings)))

    def closing(self, code, along, across):
        """A brief moment cracks the plate across axis 1. The lasting compressions are in kgf/cm2."""
        area = KGF_CM2 * (0.16 + 2 * AREA * code.Es / code.Eb)
        given = panel(code, 0.16, BOTH, N=(-along * area, -across * area, 0), crack_category=2)
        given["cases"]["brief"] = dict(panel(code, 0.16, BOTH, M=(20e3, 0, 0))["cases"]["load"], kind="short")
        self.solve(given)
        self.expect(PLATE_CRACKS, 10 / along, 0.002)

    def test_cracks_of_category_2_must_close(self):
        for stress in (9, 11):
            self.codes(lambda c: self.closing(c, stress, stress))

    def test_only_the_compression_across_a_crack_closes_it(self):
        self.closing(SNIP, 11, 0)

    def test_each_face_of_a_tie_has_its_own_cracks(self):
        """The thin bars are strained a little more, but the thick ones leave cracks twice as far apart."""
        section = member(rectangle(0.3, 0.2), [row("bottom", 2, 25), row("top", 8, 12)], links(8, 0.15))
        self.solve(beam(SP, section, 3, end=[(500 * KN, 0, 0)]))
        psi = 1 - 0.8 * SP.Rbt_ser * (0.06 + (2 * bar(25) + 8 * bar(12)) * SP.Es / SP.Eb) / (500 * KN)
        width = 1.4 * 0.5 * 1.2 * psi * 250 * KN / (2 * bar(25) * SP.Es) * 0.5 * 0.03 / (2 * bar(25)) * 0.025
        self.expect(BEAM_CRACKS, width / (0.3 * MM), 0.03)


class Deflection(ConcreteTest):
    def test_with_creep(self):
        def test(c):
            for humidity, softer in (("normal", 3.5 if c is SP else 2 / 0.85),
                                     ("dry", 4.6 if c is SP else 3 / 0.85)):
                q = 12 / 250 * 384 * c.Eb / softer * 0.1**3 / 12 / (5 * 12**4)
                self.limit("deflection", lambda u: slab(c, 0.1, BOTTOM, 12, u * q, humidity=humidity), 0.005)
        self.codes(test)

    def test_with_cracks(self):
        """The curvatures are the codes' for this strip under an even, lasting moment. For the
        SNiP the strains are those of the cracked elastic section; its empirical depth gives 0.03562."""
        def test(c):
            moment, curvature, ratio = (3600, 0.02432, 150) if c is SP else (3530.4, 0.03792, 200)
            given = slab(c, 0.08, [layer("bottom", 8, 0.2, 0.02)], 3, 0)
            given["cases"]["load"]["loads"] = [
                nodal(on, moment=(0, sign * share * moment, 0)) for end, sign in (("p.u0", 1), ("p.u1", -1))
                for on, share in ((end, 0.5), ([end + "v0", end + "v1"], -0.25))]
            self.solve(given)
            self.expect("deflection", curvature * 9 / 8 / (3 / ratio), 0.01)
        self.codes(test)


def prestressed(given, on, area, stress, path, **steel):
    given["materials"]["t"] = dict(grade="K1400" if given["check"]["norm"] == "sp63" else "K-7",
                                   diameter=0.015)
    given["cases"]["tendon"] = dict(loads=[dict(type="prestress", on=on, force=area * stress, path=path,
                                                steel=dict(material="t", area=area, **steel))])
    return given


def stress_left(code, stress, length, per_steel, pretensioned):
    """At the far end of a straight strand. `per_steel` is the concrete's stress for a unit one in it."""
    friction = 0 if pretensioned else stress * (1 - math.exp(-0.003 * length))
    if code is SP:
        first = ((0.22 * stress / (1400 * MPA) - 0.1) * stress + 195e9 * 0.002 / length + friction
                 + (30 * MPA if pretensioned else 0))
        ratio = 195e9 / code.Eb * per_steel
        creep = 0.8 * 2.5 * ratio * (stress - first) / (1 + ratio * (1 + 0.8 * 2.5))
        return stress - first - creep - 195e9 * 2e-4 * (1 if pretensioned else 0.75)
    relaxation = (0.27 * stress / (16500 * KGF_CM2) - 0.1) * stress
    first = 1.8e6 * KGF_CM2 * 0.002 / length + (relaxation + 300 * KGF_CM2 if pretensioned else friction)
    level = per_steel * (stress - first) / (20 * MPA)
    return stress - first - (KGF_CM2 * (2500 * level + 400) if pretensioned
                             else KGF_CM2 * (2000 * level + 300) + relaxation)


class Prestress(ConcreteTest):
    @staticmethod
    def girder(code, width, span, q=0, stress=1000 * MPA, **steel):
        section = member(rectangle(width, 0.6), [row("both", 2, 14)], links(10, 0.1))
        return prestressed(beam(code, section, span, q), "b", 560e-6, stress,
                           [[0, 0, -0.12], [span, 0, -0.12]], transfer_strength=20 * MPA, **steel)

    def test_losses_in_a_beam(self):
        def test(c):
            for pretensioned in (True, False):
                self.solve(self.girder(c, 0.3, 9, pretensioned=pretensioned))
                left = stress_left(c, 1000 * MPA, 9, 560e-6 / 0.18 * (1 + 12 * 0.2**2), pretensioned)
                self.close(traced(self.check(LOSSES))["sigma_p"], left, 0.001)
                with self.fields() as results:
                    N, _, _, _, M, _ = results["static/tendon/member_forces"][-1, 3]
                self.close(N, -left * 560e-6, 0.002)
                self.close(M, 0.12 * left * 560e-6, 0.002)
            most = 0.8 * (1400 * MPA if c is SP else 16500 * KGF_CM2 / 1.05)
            self.limit(LOSSES, lambda u: self.girder(c, 0.3, 9, stress=u * most, pretensioned=True))
        self.codes(test)

    def test_losses_in_a_shell(self):
        def test(c):
            self.solve(prestressed(slab(c, 0.2, BOTH, 6, KN), "p", 560e-6, 1000 * MPA,
                                   [[0, 0.5, 0], [6, 0.5, 0]], pretensioned=True, spacing=1,
                                   transfer_strength=20 * MPA) | dict(probes=[dict(name="m", at=[3, 0, 0])]))
            self.close(self.last["static"]["tendon"]["probes"]["m"]["N"][0],
                       -560e-6 * stress_left(c, 1000 * MPA, 6, 560e-6 / 0.2, True), 0.002)
        self.codes(test)

    def status(self, code, width, span, share):
        """Under that share of the capacity of the strand and the bottom bars."""
        strand, bars = 560e-6 * (1215 * MPA if code is SP else 10600 * KGF_CM2), 2 * bar(14) * code.Rs
        moment = strand * 0.42 + bars * 0.55 - (strand + bars) ** 2 / (2 * code.Rb * width)
        self.solve(self.girder(code, width, span, share * 8 * moment / span**2, pretensioned=True))
        return self.check(BEAM)["status"]

    def test_capacity(self):
        self.codes(lambda c: self.assertEqual([self.status(c, 0.6, 2.4, u) for u in (0.93, 1.03)],
                                              ["pass", "fail"]))

    def test_a_bonded_strand_does_not_buckle_its_beam(self):
        self.codes(lambda c: self.assertEqual(self.status(c, 0.3, 9, 0.8), "pass"))


if __name__ == "__main__":
    unittest.main()
