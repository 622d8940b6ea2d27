"""Small models whose load paths have closed forms. All is in SI."""

import math

import numpy as np

from concrete import changed, hold, nodal, plan, rectangle, surface, text_of
from harness import ProgramTest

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
