"""Small concrete models whose forces are known from statics, and the codes' values for them. All is in SI."""

import copy
import json
import math
import subprocess
from dataclasses import dataclass

import h5py
from harness import SVOD, ProgramTest

MM, KN, MPA, KGF_CM2 = 1e-3, 1e3, 1e6, 98066.5
FIXED = ["ux", "uy", "uz", "rx", "ry", "rz"]


@dataclass(frozen=True)
class Code:
    norm: str
    concrete: str
    steel: str
    lasting: float  # the working factor under long-term loads
    Rb0: float
    Rbt0: float
    Rb_ser: float
    Rbt_ser: float
    Eb: float
    Rs: float
    Rsc: float
    Rsw: float
    Es: float

    @property
    def Rb(self):
        return self.lasting * self.Rb0

    @property
    def Rbt(self):
        return self.lasting * self.Rbt0

    def moment(self, area, b, h0):
        """The capacity by the block of even stress."""
        return self.Rs * area * (h0 - self.Rs * area / (2 * self.Rb * b))

    def area(self, moment, b, h0):
        return self.Rb * b * h0 * (1 - math.sqrt(1 - 2 * moment / (self.Rb * b * h0**2))) / self.Rs


SP = Code("sp63", "B25", "A500", 0.9, *(MPA * v for v in (14.5, 1.05, 18.5, 1.55, 3e4, 435, 400, 300, 2e5)))
SNIP = Code("snip-1975", "M300", "A-III", 0.85,
            *(KGF_CM2 * v for v in (135, 10, 170, 15, 2.9e5, 3400, 3400, 2700, 2e6)))


def toml(value):
    if isinstance(value, dict):
        return "{ " + ", ".join(f'"{k}" = {toml(v)}' for k, v in value.items() if v is not None) + " }"
    if isinstance(value, (list, tuple)):
        return "[" + ", ".join(map(toml, value)) + "]"
    return json.dumps(value)


def text_of(model):
    return "".join(f"{key} = {toml(value)}\n" for key, value in model.items() if value is not None)


def changed(given, path, value):
    place = given = copy.deepcopy(given)
    *keys, last = [int(key) if key.isdigit() else key for key in path.split(".")]
    for key in keys:
        place = place[key]
    place[last] = value
    return given


def bar(mm):
    return math.pi / 4 * (mm * MM) ** 2


def layer(face, mm, spacing, depth=None, direction=(1, 2)):
    return dict(face=face, direction=direction, diameter=mm * MM, spacing=spacing, depth=depth, material="s")


def row(face, count, mm, depth=0.05):
    return dict(face=face, count=count, diameter=mm * MM, depth=depth, material="s")


def links(mm, spacing):
    return dict(diameter=mm * MM, spacing=spacing, material="s")


def shell(h, rebar, on="p", **more):
    return dict(on=on, type="shell", material="c", thickness=h, rebar=rebar, **more)


def member(shape, rebar, stirrups=None, on="b", **more):
    return dict(on=on, type="beam", material="c", shape=shape, rebar=rebar, stirrups=stirrups, **more)


def rectangle(width, depth):
    return dict(type="rectangle", width=width, depth=depth)


def hold(on, *freedoms):
    return dict(on=on, fix=freedoms or FIXED)


def nodal(on, force=(0, 0, 0), moment=(0, 0, 0)):
    return dict(type="nodal", on=on, force=force, moment=moment)


def plan(value, on="p"):
    return dict(type="plan", on=on, value=value)


def surface(point, divisions, name="p", **more):
    return dict(name=name, point=[f"= {x}" for x in point], divisions=divisions, **more)


def model(code, mesh, sections, supports, loads, **check):
    """The loads are permanent and are both the design loads and the service loads."""
    return dict(format=1, materials=dict(c=dict(grade=code.concrete), s=dict(grade=code.steel)), mesh=mesh,
                sections=sections, supports=supports, cases=dict(load=dict(loads=loads, load_factor=1)),
                check=dict(norm=code.norm, **check))


def panel(code, h, rebar, N=(0, 0, 0), M=(0, 0, 0), **check):
    """A square metre under even forces, with a grid line "seam" at x = 0.5."""
    loads = []
    for side, ends, x, y in (("u0", "u0v0 u0v1", -1, 0), ("u1", "u1v0 u1v1", 1, 0),
                             ("v0", "u0v0 u1v0", 0, -1), ("v1", "u0v1 u1v1", 0, 1)):
        force = (N[0] * x + N[2] * y, N[2] * x + N[1] * y, 0)
        moment = (M[2] * x + M[1] * y, -M[0] * x - M[2] * y, 0)
        for on, share in ((f"p.{side}", 0.5), ([f"p.{end}" for end in ends.split()], -0.25)):
            loads.append(nodal(on, [share * f for f in force], [share * m for m in moment]))
    supports = [hold("p.u0v0", "ux", "uy", "uz"), hold("p.u1v0", "uy", "uz"), hold("p.u0v1", "uz")]
    mesh = dict(surfaces=[surface(("u", "v", 0), [2, 2], lines=dict(seam=dict(u=[0.5])))])
    return model(code, mesh, [shell(h, rebar)], supports, loads, **check)


def slab(code, h, rebar, span, q, **check):
    """A strip a metre wide on two walls. Poisson's ratio is zero, so it bends as a beam."""
    mesh = dict(surfaces=[surface((f"{span} * u", "v", 0), [24, 2], lines=dict(seam=dict(u=[0.25])))])
    result = model(code, mesh, [shell(h, rebar)], [hold("p.u0", "ux", "uy", "uz"), hold("p.u1", "uz")],
                   [plan(q)], **check)
    result["materials"]["c"]["nu"] = 0
    return result


def beam(code, section, span, q=0, end=None, **check):
    """Simply supported, under an even load and the actions `end` on the end that slides."""
    loads = [plan(q, "b")] + ([nodal("b.u1", *end)] if end else [])
    return model(code, dict(curves=[surface((f"{span} * u", 0, 0), 8, "b")]), [section],
                 [hold("b.u0", "ux", "uy", "uz", "rx"), hold("b.u1", "uy", "uz")], loads, **check)


def at_points(**places):
    return {name: dict(nodes="p", region=dict(x=x, y=y)) for name, (x, y) in places.items()}


def on_columns(code, h, rebar, q, overhang, span=4):
    """A square slab on four bearings of 0.3 m."""
    lines, parts = [-overhang, 0, span, span + overhang], [math.ceil(overhang / 0.5), 12]
    mesh = dict(surfaces=[surface(("u", "v", 0), [parts + parts[:1]] * 2, u=lines, v=lines)])
    supports = [hold(["A", "B", "C", "D"], "uz"), hold("A", "ux", "uy"), hold("B", "uy")]
    return dict(model(code, mesh, [shell(h, rebar)], supports, [plan(q)]),
                sets=at_points(A=(0, 0), B=(span, 0), C=(0, span), D=(span, span)),
                bearings=[dict(on=["A", "B", "C", "D"], size=0.3)])


def dome(code, radius, h, rebar, q, triangles=False, ribs=None, **check):
    """A clamped spherical cap of 20 degrees."""
    point = ("r * cos(u * deg)", "r * sin(u * deg)", f"{radius} * cos(v * deg)")
    mesh = dict(surfaces=[surface(point, [24, 12], u=[0, 360], v=[0, 20], triangles=triangles,
                                  where=dict(r=f"= {radius} * sin(v * deg)"))])
    section = shell(h, rebar, axes=dict(type="spherical", origin=[0, 0, 0]), ribs=ribs)
    return model(code, mesh, [section], [hold("p.v1")], [plan(q)], **check)


def roof(code, h, rebar, q, span=12, rise=1.6, **check):
    """A shallow shell on walls."""
    given = model(code, None, [shell(h, rebar, "shell")],
                  [hold(["edge_south", "edge_north"], "ux", "uz"),
                   hold(["edge_east", "edge_west"], "uy", "uz")], [plan(q, "shell")], **check)
    return dict(given, roof=dict(type="shallow-shell", span=span, rise=rise, element_size=span / 12))


def cracked(code, Eb, area, b, h0):
    """The depth of the compression and the inertia, in steel, of a cracked elastic rectangle."""
    ratio = code.Es / Eb * area / (b * h0)
    x = h0 * (math.sqrt(ratio**2 + 2 * ratio) - ratio)
    return x, area * (h0 - x) * (h0 - x / 3)


def cracking_moment(code, area, b, h, h0):
    n = code.Es / code.Eb
    if code is SNIP:
        return code.Rbt_ser * (0.292 + 1.5 * n * area / (b * h)) * b * h**2
    centroid = (b * h * h / 2 + n * area * (h - h0)) / (b * h + n * area)
    inertia = b * h**3 / 12 + b * h * (h / 2 - centroid) ** 2 + n * area * (centroid - h + h0) ** 2
    return 1.3 * code.Rbt_ser * inertia / centroid


def crack_width(code, moment, area, mm, b, h, h0):
    """In bending, under a lasting load, with ribbed bars. For the SNiP the program takes the lever of the
    cracked elastic section, which is 2 to 3 % shorter than the code's own, and so on the safe side."""
    if code is SNIP:
        mu = area / (b * h0)
        xi = 1 / (1.8 + (1 + 5 * moment / (b * h0**2 * code.Rb_ser)) / (10 * mu * code.Es / code.Eb))
        lever = min(h0 * (1 - xi / 2), h0 - cracked(code, 0.45 * code.Eb, area, b, h0)[0] / 3)
        strain = moment / (area * lever * code.Es)
        return 1.5 * strain * 20 * (3.5 - 100 * min(mu, 0.02)) * mm ** (1 / 3) * MM
    x, inertia = cracked(code, code.Rb_ser / 0.0015, area, b, h0)
    spacing = min(max(0.5 * (b * h / 2) / area * mm * MM, 10 * mm * MM, 0.1), 40 * mm * MM, 0.4)
    psi = 1 - 0.8 * cracking_moment(code, area, b, h, h0) / moment
    return 1.4 * 0.5 * psi * moment * (h0 - x) / (inertia * code.Es) * spacing


def traced(check):
    return {line["symbol"]: line["value"] for line in check["trace"]}


class ConcreteTest(ProgramTest):
    def codes(self, test):
        for code in (SP, SNIP):
            with self.subTest(code.norm):
                test(code)

    def solve(self, given, *flags):
        """Keeps the summary in `self.last`, and sees that the exit status agrees with it."""
        (self.folder / "model.toml").write_text(text_of(given))
        run = subprocess.run([SVOD, "run", "model.toml", *(flags or ("--threads", "1"))], cwd=self.folder,
                             capture_output=True, text=True, check=False)
        self.assertIn(run.returncode, (0, 1), run.stderr)
        self.last, self.printed = self.summary(), run.stdout
        fails = any(check["status"] == "fail" for check in self.last["checks"])
        self.assertEqual((run.returncode, self.last["verdict"] == "fail"), (int(fails), fails))
        return self.last

    def found(self, title, on=None):
        return [c for c in self.last["checks"] if c["title"] == title and on in (None, c["where"]["set"])]

    def check(self, title, on=None):
        self.assertTrue(self.found(title, on), f"no check of {title}")
        return max(self.found(title, on), key=lambda check: check.get("utilisation", math.inf))

    def close(self, value, expected, within=1e-6, message=None):
        self.assertAlmostEqual(value, expected, delta=within * abs(expected), msg=message)

    def expect(self, title, utilisation, within=1e-6, on=None, beyond="fail"):
        check = self.check(title, on)
        self.close(check.get("utilisation", math.inf), utilisation, within, f"{title}; {check.get('reason')}")
        self.assertEqual(check["status"], "pass" if utilisation <= 1 else beyond, title)
        return check

    def limit(self, title, build, within=1e-6, **options):
        """`build(u)` is a model that uses the share u of the capacity by hand."""
        for share in (0.95, 1.05):
            self.solve(build(share))
            self.expect(title, share, within, **options)

    def fields(self):
        return h5py.File(self.folder / "model.out/results.h5")
