"""Writes cover.json: the capacitance of covered lines, by a solver that shares no code with ours.

Second-order triangles from scikit-fem, on the whole cross-section. Needs `pip install scikit-fem`.
"""

import itertools
import json
from pathlib import Path

import numpy as np
import skfem
from skfem.helpers import dot, grad

EPS0 = 8.8541878128e-12

# name, then width, gap, ground, thickness, height and cover in µm, two permittivities, backed
CASES = [
    ("solder mask", 300, 150, 1000, 35, 300, 20, 4.5, 3.8, True),
    ("nitride passivation", 10, 6, 40, 2, 200, 0.3, 12.9, 7.0, False),
    ("cover that fills the gap", 20, 8, 30, 5, 100, 6, 3.8, 2.7, False),
]


def graded(breaks, step):
    """Points that crowd toward every break, and reach far beyond the outer two."""
    span = breaks[-1] - breaks[0]
    ends = [breaks[0] - 300 * span, *breaks, breaks[-1] + 300 * span]
    points = [*ends]
    for low, high in itertools.pairwise(ends):
        offsets = step * 1.5 ** np.arange(80)
        offsets = offsets[offsets < 0.45 * (high - low)]
        points += [*(low + offsets), *(high - offsets)]
    return np.unique(points)


def solve(width, gap, ground, thickness, height, cover, eps_r, eps_cover, backed):
    """Returns C, and the part of C that is stored in the cover, in F/m."""
    a, b, c = width / 2, width / 2 + gap, width / 2 + gap + ground
    walls = [a, b, c, c + cover] + ([a + cover, b - cover] if 2 * cover < gap else [])
    levels = [-height - thickness, -height, 0, cover, thickness, thickness + cover]
    step = min(cover, thickness) / 300
    mesh = skfem.MeshTri.init_tensor(
        graded(sorted(walls + [-x for x in walls]), step), graded(sorted(levels), step)
    )
    basis = skfem.Basis(mesh, skfem.ElementTriP2())

    def in_cover(x, y):
        on_metal = (abs(x) < a + cover) | ((abs(x) > b - cover) & (abs(x) < c + cover))
        return (y > 0) & ((y < cover) | (on_metal & (y < thickness + cover)))

    def stiffness(weight):
        form = skfem.BilinearForm(lambda u, v, w: weight(*w.x) * dot(grad(u), grad(v)))
        return form.assemble(basis)

    covered = eps_cover * stiffness(in_cover)
    matrix = covered + stiffness(
        lambda x, y: np.where((y < 0) & (y > -height), eps_r, 1.0) * ~in_cover(x, y)
    )
    x, y = abs(basis.doflocs[0]), basis.doflocs[1]
    top = (y >= 0) & (y <= thickness)
    strip = top & (x <= a)
    grounds = top & (x >= b) & (x <= c)
    backing = backed & (x <= c) & (y <= -height) & (y >= -height - thickness)
    metal = np.flatnonzero(strip | grounds | backing)
    potential = skfem.solve(*skfem.condense(matrix, x=strip.astype(float), D=metal))
    return [EPS0 * potential @ part @ potential for part in (matrix, covered)]


def describe(name, *case):
    width, gap, ground, thickness, height, cover = (f"{size} um" for size in case[:6])
    eps_r, eps_cover, backed = case[6:]
    line = {
        "width": width,
        "gap": gap,
        "ground_width": ground,
        "thickness": thickness,
        "backed": backed,
    }
    total, in_cover = (float(f"{value:.5g}") for value in solve(*case))
    design = {
        "line": line,
        "substrate": {"height": height, "eps_r": eps_r},
        "cover": {"height": cover, "eps_r": eps_cover},
    }
    return json.dumps(
        {"name": name, "design": design, "c": total, "c_in_cover": in_cover}
    )


if __name__ == "__main__":
    rows = ",\n".join(describe(*case) for case in CASES)
    Path(__file__).with_suffix(".json").write_text(f"[\n{rows}\n]\n")
