"""Combinations, materials, the design of bars, the fields of the checks, and their general properties."""

import math
import unittest

import numpy as np
from concrete import (KGF_CM2, KN, MM, MPA, SNIP, SP, ConcreteTest, bar, beam, changed, crack_width, hold,
                      layer, links, member, model, nodal, panel, plan, rectangle, roof, row, shell, slab,
                      surface, traced)

PLATE, BEAM, SHEAR = "plate under N and M", "beam under N and M", "beam in shear and torsion"
PLATE_CRACKS = "crack width of the plate"
BOTH, AREA = [layer("both", 10, 0.15, 0.03)], bar(10) / 0.15


class Combinations(ConcreteTest):
    def generated(self, code, cases, combinations=None, **check):
        given = dict(slab(code, 0.16, BOTH, 3, 0, **check), combinations=combinations)
        given["materials"]["t"] = dict(grade="K1400" if code is SP else "K-7")
        given["cases"] = {name: dict(loads=[plan(KN)]) | case for name, case in cases.items()}
        listed = self.solve(given)["combinations"].values()
        return [{tuple(round(c["factors"].get(name, 0), 9) for name in cases) for c in listed
                 if c["group"] == group} for group in (1, 2)]

    def test_snow_and_wind(self):
        cases = dict(g=dict(loads=[dict(type="self_weight")]), s=dict(kind="snow"), w=dict(kind="wind"))
        for code, check, variable in (
                (SP, {}, [(1.4, 0), (0, 1.4), (1.4, 1.26), (1.26, 1.4)]),
                (SNIP, {}, [(1.4, 0), (0, 1.2), (1.26, 1.08)]),
                (SP, dict(combination_factors=[1, 0.5]), [(1.4, 0), (0, 1.4), (1.4, 0.7), (0.7, 1.4)])):
            first, second = self.generated(code, cases, **check)
            self.assertEqual(first, {(1.1, 0, 0)} | {(g, *v) for g in (1.1, 0.9) for v in variable})
        self.assertEqual(second, {(1, 0, 0), (1, 1, 0), (1, 0, 1), (1, 1, 0.5), (1, 0.5, 1)})

    def test_cases_that_exclude_each_other(self):
        for case, factor in ((dict(kind="snow"), 1.4), (dict(kind="long", exclusive="x"), 1.3)):
            self.assertEqual(self.generated(SP, dict(a=case, b=case)),
                             [{(factor, 0), (0, factor)}, {(1, 0), (0, 1)}])

    def test_a_favourable_factor_acts_whatever_the_other_cases_do(self):
        first, second = self.generated(SP, dict(a={}, b=dict(load_factor=1.2, favourable_factor=0)))
        self.assertEqual((first, second), ({(1.3, 1.2), (1.3, 0), (0.9, 1.2), (0.9, 0)}, {(1, 1)}))

    def test_prestress_is_high_and_low_in_both_groups(self):
        tendon = dict(type="prestress", on="p", force=1e5, path=[[0, 0.5, 0], [3, 0.5, 0]])
        self.assertEqual(self.generated(SP, dict(a={}, p=dict(loads=[tendon]))),
                         [{(g, p) for g in (1.3, 0.9) for p in (1.1, 0.9)}, {(1, 1.1), (1, 0.9)}])
        self.assertEqual(self.check("prestress and its losses")["status"], "not_checked")

    def test_a_given_combination_replaces_that_of_its_name(self):
        given = dict(ultimate=dict(group=1, factors=dict(a=2)), more=dict(group=2, factors=dict(a=0.5)))
        self.assertEqual(self.generated(SP, dict(a={}), given, generate=True), [{(2,)}, {(1,), (0.5,)}])
        self.assertEqual(self.generated(SP, dict(a={}), given), [{(2,)}, {(0.5,)}])

    def test_uplift_meets_the_least_weight(self):
        def test(c):
            given = slab(c, 0.16, [layer("bottom", 16, 0.1, 0.03), layer("top", 10, 0.15, 0.03)], 4, 0)
            given["cases"] = dict(g=dict(loads=[plan(3 * KN)]), w=dict(kind="wind", loads=[plan(-9 * KN)]))
            self.solve(given)
            check = self.check(PLATE)
            self.assertEqual(check["combination"], "favourable+w")
            self.close(traced(check)["M1"], 2 * (0.9 * 3 - (1.4 if c is SP else 1.2) * 9) * KN, 0.005)
            self.close(traced(check)["Rb" if c is SP else "Rpr"], c.Rb0 * (1 if c is SP else 1.1))
        self.codes(test)


class Materials(ConcreteTest):
    def test_overrides(self):
        given = slab(SP, 0.16, BOTH, 2, 20 * KN)
        self.solve(changed(given, "materials.c", dict(grade="B25", nu=0, Rbt="0.8 MPa", working_factor=0.5)))
        self.expect("plate in transverse shear", (1 - 0.16) * 20 * KN / (0.5 * 0.9 * 0.4 * MPA * 0.13))
        self.solve(changed(panel(SP, 0.16, BOTH, N=(200 * KN, 0, 0)), "materials.s.Rs", "300 MPa"))
        self.expect(PLATE, 200 * KN / (2 * AREA * 300 * MPA), 0.002)
        self.solve(changed(panel(SP, 0.16, BOTH, M=(15e3, 0, 0)), "materials.s.crack_long", "0.1 mm"))
        self.close(self.check(PLATE_CRACKS)["capacity"], 0.1 * MM)

    def test_light_concrete(self):
        light = dict(nu=0, aggregate="light-porous-sand", density_grade=1600)
        for code, Eb, shear in ((SP, 16500 * MPA, 0.5 * 0.9 * 0.84 * MPA),
                                (SNIP, 165000 * KGF_CM2, 0.5 * 0.85 * 8.7 * KGF_CM2)):
            light["grade"] = code.concrete
            self.solve(changed(slab(code, 0.16, BOTH, 6, KN), "materials.c", light))
            self.expect("plate in transverse shear", (3 - 0.16) * KN / (shear * 0.13))
            self.close(traced(self.check("deflection"))["w_el"], 5 * KN * 6**4 / (32 * Eb * 0.16**3), 0.005)
            self.assertEqual(traced(self.check("buckling factor, reduced"))["k_n"], 0.7)

    def test_a_recalled_value_shows_in_the_basis(self):
        for code, steel, basis in ((SP, "A500", "read"), (SP, "A300", "recalled"), (SNIP, "A-I", "recalled")):
            self.solve(changed(panel(code, 0.16, BOTH, N=(KN, 0, 0)), "materials.s.grade", steel))
            self.assertEqual([self.check(t)["basis"] for t in ("principal tension", PLATE_CRACKS)],
                             [basis] * 2)


def for_strength(given):
    """With service loads too light to crack anything."""
    given["cases"]["load"].pop("load_factor")
    return dict(given, combinations=dict(u=dict(group=1, factors=dict(load=1)),
                                         s=dict(group=2, factors=dict(load=0.01))))


def building(code, angle=0, scale=1, designed=False):
    """A skew, sloping slab on a wall and on a beam with two columns, turned about Z."""
    c, s = math.cos(math.radians(angle)), math.sin(math.radians(angle))

    def point(x, y, z):
        return f"{c} * ({x}) - {s} * ({y})", f"{s} * ({x}) + {c} * ({y})", z

    mesh = dict(surfaces=[surface(point("4 * u + v", "3 * v", "0.4 * u"), [8, 6], lines=dict(b=dict(u=[1])))],
                curves=[surface(point(4 + v, 3 * v, "0.4 - 3 * u"), 2, f"c{v}") for v in (0, 1)])
    rows = None if designed else [row("both", 3, 16)]
    sections = [shell(0.18, None if designed else BOTH + [layer("top", 8, 0.2, 0.05, 30)], axes=[c, s, 0]),
                member(rectangle(0.25, 0.4), rows, rows and links(8, 0.15), offset=[0, -0.1]),
                member(rectangle(0.3, 0.25), rows, rows and links(8, 0.15), ["c0", "c1"], up=[c, s, 0])]
    given = model(code, mesh, sections, [hold(["p.u0", "c0.u1", "c1.u1"])], [])
    wind = nodal("p.u1", (-9 * KN * s * scale, 9 * KN * c * scale, 0))
    return dict(given, cases=dict(g=dict(loads=[dict(type="self_weight", factor=scale)]),
                                  s=dict(kind="snow", loads=[plan(8 * KN * scale)]),
                                  w=dict(kind="wind", loads=[wind])))


class Designed(ConcreteTest):
    def steel(self, section=0):
        return self.last["reinforcement"]["sections"][section]

    def put_back(self, given, amount):
        """The `area` that was chosen, or that which is `required`."""
        for n, section in enumerate(given["sections"]):
            rows = [{key: bars[key] for key in ("face", "direction", "count", "diameter", "depth",
                                                "side_depth") if key in bars} | dict(material="s")
                    for bars in self.steel(n)["rebar"]]
            for new, bars in zip(rows, self.steel(n)["rebar"]):
                if "count" in bars:
                    new["diameter"] *= math.sqrt(bars[amount] / bars["area"])
                else:
                    new["area"] = bars[amount]
            section["rebar"] = rows
            if stirrups := self.steel(n).get("stirrups"):
                section["stirrups"] = links(stirrups["diameter"] / MM, stirrups["spacing"])
        return self.solve(given)

    def governs(self, title):
        self.assertEqual(self.check(title)["status"], "pass")
        self.assertGreater(self.check(title)["utilisation"], 0.97)


class Design(Designed):
    def test_slab(self):
        def test(c):
            given = for_strength(slab(c, 0.16, None, 4, 12 * KN))
            self.solve(given)
            main, *others = self.steel()["rebar"]
            self.close(main["required"], c.area(24e3, 1, 0.16 - main["depth"]), 0.03)
            for bars in others:
                self.close(bars["required"], (0.001 if c is SP else 0.0005) * (0.16 - main["depth"]), 0.03)
            self.close(self.steel()["mass"], 7850 * 4 * sum(b["area"] for b in self.steel()["rebar"]))
            with self.fields() as results:
                self.close(results["design/required/points/bottom_1"][:].max(), main["required"])
            self.put_back(given, "required")
            self.governs(PLATE)
        self.codes(test)

    def test_membrane(self):
        """The mesh takes Nx + |Nxy| and Ny + |Nxy|. Where the least steel gives nx, ny is
        Ny + Nxy^2 / (nx - Nx)."""
        def test(c):
            least = 2 * (0.001 * 0.135 if c is SP else 0.0005 * 0.14) * c.Rs / KN
            for N, meshes, forces in (((50, -50, 200), 2, (250, 150)), ((0, 0, 200), 1, (200, 200)),
                                      ((-200, 150, 100), 2, (None, 150 + 100**2 / (least + 200)))):
                given = for_strength(panel(c, 0.16, None, [KN * n for n in N], design=dict(meshes=meshes)))
                self.solve(given)
                self.assertEqual({b["face"] for b in self.steel()["rebar"]},
                                 {"middle"} if meshes == 1 else {"bottom", "top"})
                for way, force in enumerate(forces, 1):
                    if force:
                        self.close(sum(b["required"] for b in self.steel()["rebar"] if b["direction"] == way),
                                   force * KN / c.Rs, 0.03)
                self.put_back(given, "required")
                self.governs(PLATE)
        self.codes(test)

    def test_the_required_steel_is_clear_of_round_off(self):
        given = for_strength(panel(SNIP, 0.16, None, (0, 0, 200 * KN), design=dict(meshes=1)))
        self.solve(given)
        self.put_back(given, "required")
        self.governs("principal tension")

    def test_central_mesh_in_bending(self):
        self.solve(for_strength(slab(SP, 0.06, None, 2, 4 * KN)))
        main = self.steel()["rebar"][0]
        self.assertEqual(main["face"], "middle")
        self.close(main["required"], SP.area(2e3, 1, 0.03), 0.03)

    def test_beam(self):
        def test(c):
            given = for_strength(beam(c, member(rectangle(0.3, 0.6), None), 4, 110 * KN))
            self.solve(given)
            bottom, stirrups = self.steel()["rebar"][0], self.steel()["stirrups"]
            h0 = 0.6 - bottom["depth"]
            self.close(bottom["required"], c.area(220e3, 0.3, h0), 0.03)
            qsw = 220e3 / h0 - 0.5 * c.Rbt * 0.3 if c is SP else 220e3**2 / (8 * c.Rbt * 0.3 * h0**2)
            self.close(stirrups["required"], max(qsw, c.Rbt * 0.3 / 2) / (2 * c.Rsw), 0.03)
            self.put_back(given, "required")
            self.governs(BEAM)
        self.codes(test)

    def test_a_beam_that_needs_bars_in_compression(self):
        """By hand the compression zone is at its limit, and a couple of bars takes the rest."""
        self.solve(for_strength(beam(SP, member(rectangle(0.3, 0.5), None), 5, 128 * KN)))
        required = {bars["face"]: bars["required"] for bars in self.steel()["rebar"]}
        force = SP.Rb * 0.3 * 0.493 * 0.45
        couple = (400e3 - force * 0.45 * (1 - 0.493 / 2)) / 0.4
        self.close(sum(required.values()), (force + couple) / SP.Rs + couple / SP.Rsc, 0.15)

    def test_bars_that_do_not_fit_are_not_enough(self):
        self.solve(beam(SP, member(rectangle(0.2, 0.4), None), 5, 90 * KN))
        self.assertEqual(self.steel()["enough"], self.check("crack width of a beam")["status"] == "pass")

    def test_mass_of_a_beam(self):
        self.solve(beam(SP, member(rectangle(0.3, 0.5), [row("both", 3, 20)], links(8, 0.2)), 6, KN))
        loop = 2 * (0.3 + 0.5 - 4 * (0.05 - 0.01 - 0.004))
        self.close(self.last["reinforcement"]["mass"], 7850 * 6 * (6 * bar(20) + bar(8) * loop / 0.2))

    def test_for_the_width_of_cracks(self):
        def test(c):
            given = panel(c, 0.2, None, M=(40e3, 0, 0), exposure="liquid", design=dict(diameters=[0.014]))
            self.solve(given)
            main = self.steel()["rebar"][0]
            h0 = 0.2 - main["depth"]
            self.close(crack_width(c, 40e3, main["required"], 14, 1, 0.2, h0), 0.2 * MM, 0.03)
            with self.fields() as results:
                self.close(results["design/strength/points/bottom_1"][:].max(), c.area(40e3, 1, h0), 0.03)
            self.put_back(given, "required")
            self.governs(PLATE_CRACKS)
        self.codes(test)

    def test_no_steel_is_enough(self):
        for given, title in ((panel(SP, 0.1, None, N=(0, 0, 0.5 * SP.Rb * 0.1)), PLATE),
                             (beam(SP, member(rectangle(0.2, 0.3), None), 2, 300 * KN), SHEAR),
                             (beam(SP, member(rectangle(0.2, 0.3), None), 10, 30 * KN), BEAM)):
            with self.subTest(title):
                self.solve(given)
                self.assertEqual((self.check(title)["status"], self.steel()["enough"]), ("fail", False))
                self.assertIn("needs more concrete", self.printed)

    def test_without_design_a_bare_section_is_not_checked(self):
        self.assertEqual(self.solve(slab(SP, 0.16, None, 3, KN, design=False))["verdict"], "incomplete")


def utilisations(summary, kind=None):
    return {(c["title"], c["where"]["set"]): c["utilisation"] for c in summary["checks"]
            if "utilisation" in c and kind in (None, c["kind"])}


class Properties(Designed):
    def same(self, first, second, within):
        self.assertEqual(first.keys(), second.keys())
        for key, value in first.items():
            self.assertAlmostEqual(value, second[key], delta=within, msg=key)

    def test_the_chosen_bars_give_the_same_checks(self):
        def test(c):
            given = building(c, designed=True)
            designed = self.solve(given)
            for title in (PLATE, BEAM, SHEAR, PLATE_CRACKS, "crack width of a beam", "least reinforcement"):
                self.assertEqual(self.check(title)["status"], "pass", title)
            self.same(utilisations(designed), utilisations(self.put_back(given, "area")), 1e-9)
            self.close(self.last["reinforcement"]["mass"], designed["reinforcement"]["mass"])
        self.codes(test)

    def test_turning(self):
        def test(c):
            for designed in (False, True):
                self.same(*(utilisations(self.solve(building(c, a, designed=designed))) for a in (0, 127)),
                          1e-4)
        self.codes(test)

    def test_more_load_never_lowers_a_strength_utilisation(self):
        def test(c):
            runs = [utilisations(self.solve(building(c, scale=k)), "strength") for k in (0.3, 1, 1.02, 3, 9)]
            for less, more in zip(runs, runs[1:]):
                for key, value in less.items():
                    self.assertGreaterEqual(more[key], value, key)
        self.codes(test)

    def test_threads(self):
        runs = []
        for threads in ("1", "3"):
            summary = self.solve(building(SP, designed=True), "--threads", threads)
            data = {}
            with self.fields() as results:
                results.visititems(lambda name, item: data.update({name: item[:].tobytes()})
                                   if name.startswith(("checks", "design")) and hasattr(item, "shape")
                                   and name != "checks/clauses" else None)
            runs.append((summary["checks"], summary["reinforcement"], data))
        self.assertTrue(runs[0] == runs[1])

    def fields_agree(self, given):
        self.solve(given)
        with self.fields() as results:
            loadings, clauses = results["loadings"].asstr()[:], results["checks/clauses"].asstr()[:]
            for kind in ("strength", "crack", "stiffness", "stability"):
                worst = max((c for c in self.last["checks"] if c["kind"] == kind and "utilisation" in c
                             and "3 Rp" not in c["title"]), key=lambda c: c["utilisation"])
                field = max(results["checks"][kind].values(),
                            key=lambda group: np.nan_to_num(group["utilisation"][:], nan=-1).max())
                at = np.nanargmax(field["utilisation"][:])
                self.close(field["utilisation"][at], worst["utilisation"], 1e-6, kind)
                self.assertEqual(loadings[field["combination"][at]], worst["combination"])
                self.assertTrue(clauses[field["clause"][at]].endswith(worst["title"]))

    def test_the_peak_of_each_field_is_in_the_summary(self):
        self.codes(lambda c: self.fields_agree(building(c)))
        self.fields_agree(roof(SP, 0.1, BOTH, 5 * KN))

    def test_the_field_of_a_beam_has_its_deflection_at_a_node(self):
        self.fields_agree(beam(SP, member(rectangle(0.3, 0.5), [row("both", 3, 20)]), 6, 20 * KN))


if __name__ == "__main__":
    unittest.main()
