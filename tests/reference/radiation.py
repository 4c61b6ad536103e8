"""Writes radiation.json: the leakage of thick, perfectly conducting lines, by a full-wave method.

The grounds and the substrate are endless. The field on both openings of each gap is expanded in the
gap's own modes, and matched to the air and the substrate in the spectral domain (Galerkin).
Needs `pip install numpy`.
"""

import json
from collections.abc import Callable
from pathlib import Path

import numpy as np

C0 = 299792458.0
MODES = 24
# Width, gap and thickness in µm, then the substrate's permittivity.
CASES = [
    (50, 25, 0.1, 9.9),
    (50, 25, 5, 9.9),
    (50, 25, 20, 9.9),
    (20, 40, 10, 12.9),
    (80, 10, 5, 3.8),
    (10, 6, 3, 11.7),
]
# w + 2s over the wavelength. The second is where the line model stops being trustworthy.
SIZES = [0.01, 0.1]


def gauss(edges: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    nodes, weights = np.polynomial.legendre.leggauss(8)
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (nodes + 1)).ravel(), (half * weights).ravel()


def contour(
    k_substrate: float, outer: float, gap: float
) -> tuple[np.ndarray, np.ndarray]:
    """Nodes and weights in kx, arched over the substrate's branch point as a leaky mode needs."""
    end = 2.2 * k_substrate
    rise = min(0.3 * end, 1 / outer)
    t, weights = gauss(np.linspace(0, end, 16))
    arch = t + 1j * rise * np.sin(np.pi * t / end)
    slope = 1 + 1j * rise * np.pi / end * np.cos(np.pi * t / end)
    edges = [end]
    while edges[-1] < 60 * MODES / gap:
        edges.append(edges[-1] + min(edges[-1] / 2, 3 / outer))
    tail, tail_weights = gauss(np.array(edges))
    return np.r_[arch, tail], np.r_[weights * slope, tail_weights] / np.pi


def admittance(
    width: float, gap: float, thickness: float, eps_r: float, k0: float
) -> Callable[[complex], np.ndarray]:
    """The matrix, as a function of kz = β − jα, that is singular at a mode of the line."""
    inner, outer = width / 2, width / 2 + gap
    kx, weights = contour(k0 * eps_r**0.5, outer, gap)
    order = np.arange(MODES)
    p = order * np.pi / gap
    # Transforms of Ex = cos p(x − inner) and Ez = sin p(x − inner), over both gaps.
    ends = np.cos(kx * inner) - (-1.0) ** order[:, None] * np.cos(kx * outer)
    shared = 2 * ends / (p[:, None] ** 2 - kx**2)
    ex, ez = shared * kx, (shared * p[:, None])[1:]

    def half_space(kz: complex, eps: float) -> np.ndarray:
        square = kx**2 + kz**2 - eps * k0**2
        phase = np.unwrap(np.angle(square[::-1]))[::-1]
        scale = weights / (np.sqrt(abs(square)) * np.exp(0.5j * phase))
        xx = (ex * (kz**2 - eps * k0**2) * scale) @ ex.T
        xz = (ex * -kx * kz * scale) @ ez.T
        zz = (ez * (kx**2 - eps * k0**2) * scale) @ ez.T
        return np.block([[xx, xz], [xz.T, zz]])

    def inside_gap(kz: complex, scale: np.ndarray) -> np.ndarray:
        xz = np.diag(-p * kz * scale)[:, 1:]
        zz = np.diag((p**2 - k0**2) * scale)[1:, 1:]
        return np.block([[np.diag((kz**2 - k0**2) * scale), xz], [xz.T, zz]])

    def matrix(kz: complex) -> np.ndarray:
        decay = np.sqrt(p**2 + kz**2 - k0**2)
        norm = gap * np.where(order == 0, 2, 1) / decay
        own = inside_gap(kz, norm / np.tanh(decay * thickness))
        mutual = inside_gap(kz, -norm / np.sinh(decay * thickness))
        return np.block(
            [[half_space(kz, eps_r) + own, mutual], [mutual, half_space(kz, 1) + own]]
        )

    return matrix


def mode(matrix: Callable[[complex], np.ndarray], guess: complex) -> complex:
    """The secant method, on the admittance that a uniform field across the gap meets."""

    def residual(kz: complex) -> complex:
        return 1 / np.linalg.inv(matrix(kz))[0, 0]

    last, kz = guess, guess * 1.0001
    for _ in range(40):
        here = residual(kz)
        last, kz = kz, kz - here * (kz - last) / (here - residual(last))
        if abs(kz / last - 1) < 1e-10:
            return kz
    raise RuntimeError("no mode found")


def describe(width: float, gap: float, thickness: float, eps_r: float) -> dict:
    span = width + 2 * gap
    index = ((eps_r + 1) / 2) ** 0.5
    frequencies = [float(f"{size * C0 / (index * span * 1e-6):.3g}") for size in SIZES]
    losses = []
    for frequency in frequencies:
        k0 = 2 * np.pi * frequency / C0
        matrix = admittance(width * 1e-6, gap * 1e-6, thickness * 1e-6, eps_r, k0)
        losses.append(
            float(f"{-mode(matrix, index * k0 + 0j).imag * 20 / np.log(10):.4g}")
        )
    sizes = {
        "width": width,
        "gap": gap,
        "thickness": thickness,
        "ground_width": 50 * span,
    }
    design = {
        "line": {name: f"{size} um" for name, size in sizes.items()},
        "substrate": {"height": f"{50 * span} um", "eps_r": eps_r},
        "metal": {"conductivity": 1e15},
        "frequencies": frequencies,
    }
    return {"design": design, "loss_db_per_m": losses}


if __name__ == "__main__":
    rows = ",\n".join(json.dumps(describe(*case)) for case in CASES)
    Path(__file__).with_suffix(".json").write_text(f"[\n{rows}\n]\n")
