"""The roofs of the speed suite, as decks that Svod and CalculiX both run, and as models."""

import math
import subprocess
from dataclasses import dataclass
from pathlib import Path

Point = tuple[float, float, float]


@dataclass
class Roof:
    """Nodes are numbered from 1 in the order of `points`."""

    points: list[Point]
    shells: list[list[int]]
    ribs: list[list[int]]
    held: dict[str, tuple[list[int], int, int]]  # a set of nodes, and the first and last freedom held there
    modulus: float
    poisson: float
    density: float
    thickness: float
    rib_size: tuple[float, float] = (0.2, 0.2)  # square, as the beams of CalculiX cannot warp


def scordelis_lo(unknowns: float) -> Roof:
    """The whole roof on a regular grid."""
    n = 2 * round((math.sqrt(unknowns / 6) - 1) / 2)
    angles = [math.radians(80 * j / n - 40) for j in range(n + 1)]
    points = [(50 * i / n - 25, 25 * math.sin(a), 25 * math.cos(a)) for i in range(n + 1) for a in angles]
    corners = (i * (n + 1) + j + 1 for i in range(n) for j in range(n))
    ends = [*range(1, n + 2), *range(n * (n + 1) + 1, len(points) + 1)]
    return Roof(points, [[k, k + n + 1, k + n + 2, k + 1] for k in corners], [],
                {"ends": (ends, 2, 3), "anchor": ([1], 1, 1)}, 4.32e8, 0, 360 / 9.81, 0.25)


def ribbed_shell(unknowns: float, folder: Path) -> Roof:
    """A shallow shell of 36 x 30 m with ribs at 6 m and a round opening, in irregular quadrilaterals."""
    size = 2 * math.sqrt(36 * 30 / (unknowns / 6)) * 1.1
    geometry, mesh = folder / "ribbed.geo", folder / "ribbed.msh"
    geometry.write_text(f"""SetFactory("OpenCASCADE");
For k In {{0:29}}
  Rectangle(1 + k) = {{6 * Floor(k / 5) - 18, 6 * (k % 5) - 15, 0, 6, 6}};
EndFor
Disk(100) = {{3, 0, 0, 1.5}};
BooleanDifference(101) = {{Surface{{18}}; Delete;}}{{Surface{{100}}; Delete;}};
Coherence;
Field[1] = MathEval; Field[1].F = "{size} * (1 + 0.25 * Sin(1.3 * x) * Cos(1.7 * y))"; Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0; Mesh.RecombineAll = 1; Mesh.SubdivisionAlgorithm = 1;
""")
    run = subprocess.run(["gmsh", "-2", "-format", "msh22", "-o", mesh, geometry], capture_output=True,
                         text=True,
                         check=False)
    if run.returncode != 0:
        raise RuntimeError(f"Gmsh failed: {run.stderr[-400:]}")
    lines = mesh.read_text().splitlines()
    nodes = [line.split() for line in lines[lines.index("$Nodes") + 2:lines.index("$EndNodes")]]
    cells = [line.split() for line in lines[lines.index("$Elements") + 2:lines.index("$EndElements")]]
    number = {node[0]: k for k, node in enumerate(nodes, 1)}
    plan = [(float(node[1]), float(node[2])) for node in nodes]

    def of_type(kind: str) -> list[list[int]]:
        return [[number[node] for node in cell[5:]] for cell in cells if cell[1] == kind]

    def anticlockwise(quad: list[int]) -> list[int]:
        (ax, ay), (bx, by), (cx, cy), (dx, dy) = (plan[k - 1] for k in quad)
        return quad if (cx - ax) * (dy - by) > (cy - ay) * (dx - bx) else quad[::-1]

    edge = {k for k, (x, y) in enumerate(plan, 1) if abs(x) > 18 - 1e-6 or abs(y) > 15 - 1e-6}
    ribs = [line for line in of_type("1")
            if not edge.intersection(line) and math.dist(plan[line[0] - 1], (3, 0)) > 2]
    return Roof([(x, y, 6 - (x * x + y * y) / 91.5) for x, y in plan],
                [anticlockwise(q) for q in of_type("3")],
                ribs, {"contour": (sorted(edge), 1, 3)}, 3e10, 0.2, 2500, 0.08)


def write_deck(roof: Roof, path: Path, modes: int = 0, large: bool = False) -> Path:
    """One step under the roof's own weight: static, or buckling if there are `modes`. With `large`
    displacements, five times the weight grows from a first increment of a tenth."""
    cards = ["*NODE, NSET=NALL", *(f"{k}, {x:.12g}, {y:.12g}, {z:.12g}"
                                   for k, (x, y, z) in enumerate(roof.points, 1))]
    # CalculiX gives a beam one direction for its width, so the two ways of ribs are two sets.
    ways: dict[str, list[list[int]]] = {"RIBSX": [], "RIBSY": []}
    for a, b in roof.ribs:
        ways["RIBSX" if abs(roof.points[a - 1][1] - roof.points[b - 1][1]) < 1e-6 else "RIBSY"].append([a, b])
    groups = {name: cells for name, cells in {"SHELL": roof.shells, **ways}.items() if cells}
    count = 0
    for name, cells in groups.items():
        cards.append(f"*ELEMENT, TYPE={'S4' if name == 'SHELL' else 'B31'}, ELSET={name}")
        cards += [", ".join(map(str, [k, *cell])) for k, cell in enumerate(cells, count + 1)]
        count += len(cells)
    for name, (members, _, _) in roof.held.items():
        cards += [f"*NSET, NSET={name}", *map(str, members)]
    cards += ["*MATERIAL, NAME=M", "*ELASTIC", f"{roof.modulus}, {roof.poisson}", "*DENSITY",
              f"{roof.density:.12g}", "*SHELL SECTION, ELSET=SHELL, MATERIAL=M", f"{roof.thickness}"]
    for name, across in (("RIBSX", "0, 1, 0"), ("RIBSY", "1, 0, 0")):
        if name in groups:
            cards += [f"*BEAM SECTION, ELSET={name}, MATERIAL=M, SECTION=RECT",
                      "{}, {}".format(*roof.rib_size), across]
    cards += ["*BOUNDARY", *(f"{name}, {first}, {last}" for name, (_, first, last) in roof.held.items())]
    step = f"*STEP\n*BUCKLE\n{modes}, 1.e-6" if modes else "*STEP\n*STATIC"
    cards += ["*STEP, NLGEOM\n*STATIC\n0.1, 1." if large else step, "*DLOAD",
              *(f"{name}, GRAV, {49.05 if large else 9.81}, 0, 0, -1" for name in groups),
              "*NODE FILE", "U", "*END STEP"]
    path.write_text("\n".join(cards) + "\n")
    return path


def load_case(number: int) -> str:
    """The weight first; then in turn snow on a part of the plan, a pressure, and a load from the side."""
    if number == 0:
        return '{ type = "self_weight" }'
    if number % 3 == 1:
        return f'{{ type = "plan", on = "SHELL", value = 20, region = {{ x = [{number - 17.3}, inf] }} }}'
    if number % 3 == 2:
        return f'{{ type = "pressure", on = "SHELL", value = {number} }}'
    return f'{{ type = "surface", on = "SHELL", value = [{math.cos(number)}, {math.sin(number)}, 0] }}'


def structure(roof: Roof, deck: Path, materials: str, shell_bars: str = "", rib_bars: str = "") -> str:
    """A model on the mesh of a deck of the same roof, without its loads."""
    text = f"""format = 1
mesh.file = "{deck.name}"
{materials}
[[sections]]
on = "SHELL"
type = "shell"
material = "m"
thickness = {roof.thickness}
{shell_bars}
"""
    if roof.ribs:
        text += f"""[[sections]]
on = ["RIBSX", "RIBSY"]
type = "beam"
material = "m"
shape = {{ type = "rectangle", width = {roof.rib_size[0]}, depth = {roof.rib_size[1]} }}
{rib_bars}
"""
    for name, (_, first, last) in roof.held.items():
        text += f'[[supports]]\non = "{name}"\nfix = {["ux", "uy", "uz"][first - 1:last]}\n'
    return text


def write_cases(roof: Roof, deck: Path, path: Path, cases: int) -> Path:
    material = f"materials.m = {{ E = {roof.modulus}, nu = {roof.poisson}, density = {roof.density} }}"
    loads = "".join(f"[cases.case{number}]\nloads = [{load_case(number)}]\n" for number in range(cases))
    path.write_text(structure(roof, deck, material) + loads)
    return path


def write_concrete(roof: Roof, deck: Path, path: Path, check: bool) -> Path:
    """The roof in reinforced concrete: ten patterns of snow, each in a combination of either group."""
    bars = 'face = "both", diameter = 0.012, depth = 0.025, material = "s"'
    text = structure(roof, deck, 'materials = { m.grade = "B30", s.grade = "A500" }',
                     f"rebar = [{{ direction = [1, 2], spacing = 0.15, {bars} }}]",
                     f"rebar = [{{ count = 2, {bars} }}]")
    text += '[cases.weight]\nloads = [{ type = "self_weight" }]\n'
    for k in range(10):
        text += f"""[cases.snow{k}]
kind = "snow"
loads = [{{ type = "plan", on = "SHELL", value = 1500, region = {{ {"xy"[k % 2]} = [{2 * k - 18}, inf] }} }}]
[combinations.ultimate{k}]
group = 1
factors = {{ weight = 1.1, snow{k} = 1.4 }}
[combinations.service{k}]
group = 2
factors = {{ weight = 1, snow{k} = 1 }}
"""
    path.write_text(text + ('[check]\nnorm = "sp63"\n' if check else ""))
    return path
