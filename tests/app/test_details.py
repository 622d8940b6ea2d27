"""Stability of shells, joints, openings, detailing limits, and errors in the keys of the checks."""

import math
import unittest

from concrete import (KN, MM, SNIP, SP, ConcreteTest, bar, beam, changed, dome, hold, layer, links, member,
                      model, nodal, panel, plan, rectangle, roof, row, shell, slab, surface, text_of)

MESH, BARS = [layer("both", 8, 0.15, 0.025)], [row("both", 2, 16)]
FACTOR, DOME, SHORT = "buckling factor, reduced", "buckling by the formula", "buckling of a short cylinder"
LASTING = 0.75 * 0.85 / 2  # Ed / Eb


class Stability(ConcreteTest):
    def test_dome(self):
        for code, triangles, humidity, creep in ((SP, False, "normal", 2), (SNIP, True, "dry", 3)):
            q = 0.2 * 0.75 * 0.85 / creep * code.Eb * (0.07 / 30) ** 2
            self.limit(DOME, lambda u: dome(code, 30, 0.07, MESH, u * q, triangles, humidity=humidity), 0.01)

    @staticmethod
    def equivalent(spacing):
        """The modulus and the thickness that stand for ribs of 0.1 x 0.2 m under a plate of 50 mm."""
        plate, rib = spacing * 0.05, 0.1 * 0.2
        inertia = (plate * 0.05**2 + rib * 0.2**2) / 12 + plate * rib / (plate + rib) * 0.125**2
        depth = math.sqrt(12 * inertia / (plate + rib))
        return LASTING * SP.Eb * (plate + rib) / (spacing * depth), depth

    def test_ring_ribs_as_beams(self):
        given = changed(self.short_barrel(1), "mesh.surfaces.0.lines", dict(b=dict(u=[0.25, 0.5, 0.75])))
        given["sections"] = [shell(0.05, MESH, stability=dict(ribs="b", spacing=1.5)),
                             member(rectangle(0.1, 0.2), [row("both", 2, 10, 0.03)], up="normal",
                                    offset=[0, -0.125])]
        self.solve(given)
        modulus, depth = self.equivalent(1.5)
        self.close(self.check(SHORT)["capacity"], 0.75 * modulus * (depth / 18) ** 2 / (4 - 1), 0.01)

    def test_ribbed_dome(self):
        for spacing in (2, 9):
            modulus, depth = self.equivalent(spacing)
            ribs = [dict(direction=way, width=0.1, depth=0.25, spacing=spacing) for way in (1, 2)]
            self.solve(dome(SP, 30, 0.05, MESH, 15 * KN, ribs=ribs))
            self.expect(DOME, 15 * KN / (0.2 * modulus * (depth / 30) ** 2), 0.01)
            self.expect("spacing of the ribs", spacing / (7 * math.sqrt(30 * 0.05)), 0.01)

    def long_cylinder(self, sides):
        """A tube with a radius of 5 m, under compression and torsion."""
        def tube(share):
            sigma, tau = (share - 0.25) * 0.2 * LASTING * SP.Eb * 0.01, 0.5 * 0.3 * LASTING * SP.Eb * 0.001
            side = 10 * math.sin(math.pi / sides) * 0.05
            point = ("5 * cos(u * deg)", "5 * sin(u * deg)", "12 * v")
            force = (f"= {-tau * side / 5} * y", f"= {tau * side / 5} * x", -sigma * side)
            given = model(SP, dict(surfaces=[surface(point, [sides, 4], u=[0, 360])]), [shell(0.05, MESH)],
                          [hold("p.v0")], [nodal("p.v1", force)])
            return changed(given, "materials.c.nu", 0)
        self.limit("buckling of a long cylinder", tube, 0.02)

    def test_long_cylinder(self):
        self.long_cylinder(128)

    def test_the_radius_is_found_on_a_coarse_mesh(self):
        self.long_cylinder(32)

    @staticmethod
    def short_barrel(share):
        q = 0.75 * LASTING * SP.Eb * (0.07 / 18) ** 2 / (6 / math.sqrt(18 * 0.07) - 1)
        point = ("6 * u", "18 * sin(v * deg)", "18 * cos(v * deg)")
        supports = [hold(["p.u0", "p.u1", "p.v0", "p.v1"], "uy", "uz"), hold("p.u0v0", "ux")]
        return model(SP, dict(surfaces=[surface(point, [8, 30], v=[-30, 30])]), [shell(0.07, MESH)], supports,
                     [plan(share * q)])

    def test_short_cylinder(self):
        self.limit(SHORT, self.short_barrel, 0.01)

    def test_the_buckling_factor_of_a_short_cylinder_agrees_with_its_formula(self):
        """(A6.5) is 0.81 of the classical load."""
        self.solve(self.short_barrel(0.7))
        self.assertLess(self.check(FACTOR)["utilisation"], 1)

    def test_a_short_cylinder_is_not_a_slender_strip(self):
        """Its compression is an eighth of the strength, and appendix 6 answers for its stability."""
        self.solve(self.short_barrel(0.4))
        self.assertLess(self.check("plate under N and M")["utilisation"], 1)

    def test_buckling_factor_of_a_strut(self):
        euler = math.pi**2 * SP.Eb * 0.2**4 / 12 / 64
        for factor in (None, 0.5):
            self.limit(FACTOR, within=0.02, build=lambda u: beam(
                SP, member(rectangle(0.2, 0.2), BARS), 8, end=[(-u * euler * LASTING * (factor or 1), 0, 0)],
                imperfection_factor=factor))

    def test_shallow_shell(self):
        for q, status in ((2 * KN, "pass"), (80 * KN, "fail")):
            self.solve(roof(SP, 0.07, MESH, q))
            self.expect(DOME, q / (0.2 * LASTING * SP.Eb * (0.07 / 22.5) ** 2))
            for title in ("five-disc collapse", "principal stresses for the thickness"):
                self.assertEqual(self.check(title)["status"], status)


KEYS = dict(depth=0.015, length=0.1, height=0.08, spacing=0.2)
TIES = dict(material="s", diameter=0.01, spacing=0.2)


def jointed(code, N=(0, 0, 0), M=(0, 0, 0), **joint):
    return dict(panel(code, 0.1, MESH, N, M, precast=True),
                joints=[dict(on="seam", width=0.05, grout="c") | joint])


class Joints(ConcreteTest):
    def test_keys(self):
        def test(c):
            shallow = dict(KEYS, depth=0.005)
            for keys, ties, each in ((KEYS, None, 2 * c.Rbt * 0.1), (shallow, None, c.Rb * 0.005),
                                     (dict(KEYS, depth=0.03), TIES, 3 * c.Rbt * 0.1)):
                self.limit("shear keys", lambda u: jointed(c, (0, 0, u * 0.9 * each * 0.08 / 0.2), keys=keys,
                                                           rebar=ties))
        self.codes(test)

    def test_the_end_keys_of_a_zone_do_not_count(self):
        capacity = 0.9 * 2 * SP.Rbt * 0.05 * 0.08 * (4 - 2)
        self.limit("shear keys", lambda u: jointed(SP, (0, 0, u * capacity / 0.4), zone=0.4,
                                                   keys=dict(KEYS, length=0.05, spacing=0.1)))

    def test_friction_or_bond_but_not_both(self):
        title = "joint in friction or bond"
        self.limit(title, lambda u: jointed(SP, (-100 * KN, 0, u * 50 * KN), friction=0.5))
        self.limit(title, lambda u: jointed(SNIP, (-10 * KN, 0, u * 0.25 * 0.9 * SNIP.Rbt * 0.1)))

    def test_a_joint_without_compression_has_no_bond(self):
        for across in (KN, 0):
            self.solve(jointed(SP, (across, 0, 5 * KN)))
            self.assertEqual(self.check("joint in friction or bond")["status"], "fail")

    def test_steel_takes_all_tension(self):
        def test(c):
            title, area = "joint under N and M", bar(10) / 0.2
            self.limit(title, lambda u: jointed(c, (u * area * c.Rs, 0, 0), rebar=TIES), 0.002)
            self.limit(title, within=0.01, build=lambda u: jointed(
                c, M=(u * c.moment(area, 1, 0.07), 0, 0), rebar=dict(TIES, depth=0.03)))
            self.solve(jointed(c, (5 * KN, 0, 0), keys=KEYS))
            self.assertEqual(self.check(title)["status"], "fail")
        self.codes(test)

    def test_crack_width(self):
        area = bar(10) / 0.2
        for code, per_strain in ((SP, 1.4 * 0.5 * 1.2 * 0.4),
                                 (SNIP, 1.5 * 1.2 * 20 * (3.5 - 100 * area / 2 / 0.05) * 10 ** (1 / 3) * MM)):
            for galvanised, width in ((False, 0.3 * MM), (True, 0.5 * MM)):
                self.limit("crack width of a joint", within=0.002, build=lambda u: jointed(
                    code, (u * width / per_strain * code.Es * area, 0, 0),
                    rebar=dict(TIES, galvanised=galvanised)))

    def test_details(self):
        for title, joint in (
                ("width of a joint", lambda u: dict(width=0.04 / u)),
                ("pitch of the connections", lambda u: dict(rebar=dict(TIES, pitch=3 * u))),
                ("loop splices", lambda u: dict(rebar=dict(TIES, loop=dict(diameter=0.1 / u, length=0.2)))),
                ("loop splices", lambda u: dict(rebar=dict(TIES, loop=dict(diameter=0.2, length=0.15 / u))))):
            self.limit(title, lambda u: jointed(SP, **joint(u)))
        for grade in (20, 30):
            self.solve(changed(jointed(SP, grout="g"), "materials.g", dict(grade=f"B{grade}")))
            self.expect("grade of the grout", 25 / grade)

    def test_a_precast_shell_must_name_its_joints(self):
        self.solve(slab(SP, 0.1, MESH, 2, KN, precast=True))
        self.assertEqual(self.check("joints are named")["status"], "not_checked")


def holed(side, rim=None, **more):
    """A plate 60 mm thick with a square hole in its middle."""
    cuts = [-3, -side / 2, side / 2, 3]
    pieces = [surface(("u", "v", 0), [3, 3], f"p{i}{k}", u=cuts[i:i + 2], v=cuts[k:k + 2])
              for i in range(3) for k in range(3) if (i, k) != (1, 1)]
    sides = [surface(point, 3, f"b{n}", u=cuts[1:3])
             for n, point in enumerate(p for at in cuts[1:3] for p in (("u", at, 0), (at, "u", 0)))]
    given = model(SP, dict(surfaces=pieces, curves=sides if rim else None),
                  [shell(0.06, MESH)] + ([rim] if rim else []), [hold(["p00.u0", "p01.u0", "p02.u0"])],
                  [nodal(["p20.u1", "p21.u1", "p22.u1"], (KN, 0, 0))])
    sets = dict(p=dict(elements=[piece["name"] for piece in pieces]),
                b=dict(elements=[line["name"] for line in sides]) if rim else None)
    return dict(given, sets=sets, **more)


class Openings(ConcreteTest):
    def test_small(self):
        title = "trimming of a small opening"
        self.solve(holed(0.9))
        self.assertEqual((self.check(title)["status"], self.found("rim of a large opening")), ("warning", []))
        for opening in (lambda u: dict(trimming=0.008 / u),
                        lambda u: dict(trimming=0.01, corner_radius=0.12 / u)):
            self.limit(title, lambda u: holed(0.8, openings=[dict(opening(u), at=[0, 0, 0])]),
                       beyond="warning")
        for size, status in ((0.5, "pass"), (None, "not_checked"), (1, "not_checked")):
            uncut = dict(at=[0.5, 0.5, 0], size=size, trimming=0.01)
            self.solve(dict(panel(SP, 0.06, MESH), openings=[uncut]))
            self.assertEqual(self.check(title)["status"], status)

    def test_large(self):
        title, cut_steel = "rim of a large opening", 1.2 * 2 * bar(8) / 0.15
        self.solve(holed(1.2))
        self.expect(title, 1.2 / 0.9)
        for width, depth, mm, use in ((0.3, 0.19, 16, 0.18 / 0.19), (0.3, 0.17, 16, 0.18 / 0.17),
                                      (0.11, 0.4, 16, 0.12 / 0.11), (0.15, 0.2, 16, 1.2 * 0.06 / 0.06),
                                      (0.3, 0.3, 10, cut_steel / (8 * bar(10)))):
            self.solve(holed(1.2, member(rectangle(width, depth), [row("both", 2, mm, 0.035)])))
            self.expect(title, use)


class Detailing(ConcreteTest):
    def test_sizes(self):
        middle = [layer("middle", 6, 0.1)]
        self.limit("thickness of a cast plate", lambda u: panel(SP, 0.04 / u, middle))
        self.limit("thickness of a precast plate", lambda u: panel(SP, 0.03 / u, middle, precast=True),
                   beyond="warning")
        self.limit("slope of a cast shell", beyond="warning", build=lambda u: changed(
            panel(SP, 0.1, MESH), "mesh.surfaces.0.point.2", f"= u * tan({35 * u} * deg)"))
        self.limit("rise of a cast shell", lambda u: roof(SP, 0.1, MESH, KN, rise=1.2 / u), beyond="warning")
        for title, shape, precast in (("depth of an edge member", lambda u: rectangle(0.2, 0.15 / u), False),
                                      ("width of a precast rib", lambda u: rectangle(0.04 / u, 0.3), True)):
            self.limit(title, beyond="warning", build=lambda u: changed(
                roof(SP, 0.1, MESH, KN, precast=precast), "sections",
                [shell(0.1, MESH, "shell"), member(shape(u), [row("both", 1, 10, 0.02)], on="edges")]))

    def test_grade(self):
        for code, grade, status in ((SP, "B12.5", "warning"), (SP, "B15", "pass"), (SNIP, "M150", "warning"),
                                    (SNIP, "M200", "pass")):
            self.solve(changed(panel(code, 0.1, MESH), "materials.c.grade", grade))
            self.assertEqual(self.check("grade of the concrete")["status"], status)

    def test_bars(self):
        def test(c):
            least, cover = (0.001, 0.03) if c is SP else (0.0005, 0.015)
            self.limit("least reinforcement", lambda u: panel(
                c, 0.2, [layer("bottom", 6, u * bar(6) / (least * 0.17), 0.03)], M=(5e3, 0, 0)))
            self.limit("least reinforcement", lambda u: beam(
                c, member(rectangle(u * 2 * bar(10) / (least * 0.45), 0.5), [row("both", 2, 10)]), 6, 9e3))
            self.limit("cover for bond", lambda u: panel(c, 0.2, [layer("both", 16, 0.2, 0.008 + 0.016 / u)]))
            self.limit("cover for the exposure", beyond="warning", build=lambda u: panel(
                c, 0.2, [layer("both", 8, 0.2, 0.004 + cover / u)], exposure="outdoors"))
            self.limit("spacing of the bars", lambda u: panel(c, 0.2, [layer("both", 10, 0.3 * u, 0.03)]),
                       beyond="warning")
        self.codes(test)
        self.limit("number of meshes", beyond="warning", build=lambda u: panel(
            SP, 0.1, [layer("middle", 10, 0.1)], N=(u * SP.Rbt0 * 0.1, 0, 0)))

    def test_notes(self):
        tie, long = member(rectangle(0.2, 0.2), BARS), member(rectangle(1, 2), BARS)
        fine = slab(SP, 0.1, MESH, 4, 5 * KN)
        forgetful = dict(changed(fine, "cases", dict(a=dict(loads=[plan(1)]))),
                         combinations=dict(u=dict(group=1, factors=dict(a=1))))
        for title, status, quiet, noted in (
                ("prestress of members in tension", "warning",
                 *(beam(SP, tie, 3, end=[(u * 0.04 * SP.Rbt_ser, 0, 0)], precast=True) for u in (0.9, 1.1))),
                ("cases for temperature and shrinkage", "warning",
                 *(beam(SP, long, span, 1) | dict(check=dict(norm="sp63", span=span)) for span in (40, 41))),
                ("fineness of the mesh", "not_checked", fine,
                 changed(fine, "mesh.surfaces.0", surface(("4 * u", "v", 0), [2, 1]))),
                ("every load is in a combination", "not_checked", forgetful,
                 changed(forgetful, "cases.b", dict(loads=[plan(1)])))):
            self.solve(quiet)
            self.assertEqual(self.found(title), [])
            self.solve(noted)
            self.assertEqual(self.check(title)["status"], status)


class BadInput(ConcreteTest):
    def setUp(self):
        super().setUp()
        self.given = dict(jointed(SP, keys=KEYS, rebar=TIES), bearings=[dict(on="p.u0v0", size=0.2)],
                          openings=[dict(at=[0.3, 0.3, 0], size=0.2, trimming=0.01)])
        self.given["check"]["design"] = {}
        self.given["sections"].append(member(rectangle(0.2, 0.3), BARS, links(8, 0.1), on="seam"))
        self.given["cases"]["snow"] = dict(kind="snow", loads=[plan(KN)])
        self.given["cases"]["t"] = dict(loads=[dict(
            type="prestress", on="p", force=4e4, path=[[0, 0.5, 0], [1, 0.5, 0]],
            steel=dict(material="s", area=1e-4, spacing=0.5, anchor_set=0))])

    def refused(self, prefix, **values):
        """The error must name the key."""
        for key, bad in values.items():
            for value in bad if isinstance(bad, tuple) else (bad,):
                with self.subTest(key=f"{prefix}.{key}", value=value):
                    run = self.run_model(text_of(changed(self.given, f"{prefix}.{key}", value)), status=2)
                    self.assertRegex(run.stderr, rf"model\.toml:\d+.*{key}")

    def test_each_key(self):
        self.solve(self.given)
        self.refused("check", norm="ec2", humidity="damp", exposure="sea", waterproofing="no", precast=1,
                     crack_category=(0, 4), span=(0, 100), averaging_length=(-1, 1), generate="yes",
                     imperfection_factor=(0, 1.5), combination_factors=([], [0.7, 1], [1.2]), design="yes")
        self.refused("check.design", material=("c", "x"), cover=(0, 25), diameters=([], [12]), meshes=3)
        self.refused("joints.0", on="x", width=(0, 50), depth=80, grout="s", friction=0.5, zone=(0.3, 5))
        self.refused("joints.0.keys", depth=15, length=0.15, height=0, spacing=200)
        self.refused("joints.0.rebar", material="c", diameter=10, spacing=0.001, depth=30, pitch=0, loop=1,
                     galvanised="yes")
        self.refused("openings.0", at=[0, 0], size=0, trimming=8, corner_radius=-1)
        self.refused("bearings.0", on="x", size=(0, 300, [], [1, 1, 1]))
        self.refused("materials.c", aggregate="foam", density_grade=1800, curing="steam", Rb=(0, 1e9), Rbt=-1,
                     Rb_ser="1 m", Rbt_ser=1e9, creep=-1, working_factor=(0, 2), Rs=1, grade=("B26", "M300"))
        self.refused("materials.s", Rs=0, Rsc=1e12, Rsw=-1, Rs_ser="1 kN", crack_long=0.3, crack_short=0,
                     diameter=0.003, Rb=1)
        self.refused("sections.0", stability=(dict(span=0), dict(ribs="p", spacing=1), dict(spacing=1)))
        self.refused("sections.1.rebar.0", face="around", side_depth=0.3, count=20)
        self.refused("cases.load", load_factor=0, favourable_factor=-1, exclusive="a", long_term_part=2)
        self.refused("cases.snow", favourable_factor=0.5, kind="ice", exclusive=1)
        self.refused("cases.t.loads.0.steel", material="c", area=0, pretensioned=1, electric=1, bonded=1,
                     anchor_set=-1, temperature=65, joint_slip=-1, transfer_strength=0, concrete_stress=-1,
                     spacing=(0, None))

    def test_bars_of_a_joint_lie_within_it(self):
        self.refused("joints.0.rebar", depth=0.3)

    def test_an_opening_lies_in_the_shell(self):
        self.refused("openings.0", at=[30, 30, 0])


if __name__ == "__main__":
    unittest.main()
