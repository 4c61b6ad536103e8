//! The flat surface, in which each harmonic is a problem of its own: the first guess and the
//! preconditioner.

use num_complex::Complex64;

use super::elements::Element;
use super::operator::{Layout, rotated};

/// The flat surface's Zs/(jωµ0) on these `elements` of metal, and H at each of their nodes when
/// it is 1 at the top.
pub fn skin(elements: &[Element]) -> (Complex64, Vec<Complex64>) {
    let (mut behind, mut decays) = (Complex64::ZERO, Vec::new());
    for element in elements.iter().rev() {
        let mass = 0.25 * element.mu_r * element.height;
        let stiffness = element.resistivity / element.height;
        let decay = (stiffness - mass) / (stiffness + mass + behind);
        behind = stiffness + mass - (stiffness - mass) * decay;
        decays.push(decay);
    }
    let mut fields = vec![Complex64::ONE];
    for decay in decays.iter().rev() {
        fields.push(decay * fields[fields.len() - 1]);
    }
    (behind, fields)
}

/// A symmetric matrix for one node and one harmonic. It acts on jΩ, on T along the wavevector and
/// on T across it, and only the first two couple.
#[derive(Clone, Copy, Default)]
struct Block {
    diagonal: [Complex64; 3],
    coupling: Complex64,
}

/// The factors of a block-tridiagonal matrix for each harmonic.
pub struct Preconditioner {
    layout: Layout,
    wavevectors: Vec<[f64; 2]>,
    /// For each element: µh/4, µc/h, ρc/h and ρh/4, with ρ its resistivity and c the anisotropy.
    terms: Vec<[Complex64; 4]>,
    /// The inverse pivots, node by node, for each harmonic up to the mean. −k shares those of k.
    pivots: Vec<Block>,
}

impl Block {
    #[inline(always)]
    fn times(&self, [potential, along, across]: [Complex64; 3]) -> [Complex64; 3] {
        [
            self.diagonal[0] * potential + self.coupling * along,
            self.coupling * potential + self.diagonal[1] * along,
            self.diagonal[2] * across,
        ]
    }

    /// An element's matrix between its two ends if `sign` is −1, and at one end if it is 1.
    #[inline(always)]
    fn of(&[mass, stiffness, ohmic, lateral]: &[Complex64; 4], k: f64, sign: f64) -> Self {
        let along = mass + sign * ohmic;
        Self {
            diagonal: [
                k * k * mass + sign * stiffness,
                along,
                along + k * k * lateral,
            ],
            coupling: k * mass,
        }
    }

    fn add(&mut self, other: Self) {
        self.coupling += other.coupling;
        for (own, other) in self.diagonal.iter_mut().zip(other.diagonal) {
            *own += other;
        }
    }

    /// −`outer` × `self` × `outer`.
    fn eliminated(&self, outer: &Self) -> Self {
        let (zero, one) = (Complex64::ZERO, -Complex64::ONE);
        let column = |unit| outer.times(self.times(outer.times(unit)));
        let (first, others) = (column([one, zero, zero]), column([zero, one, one]));
        Self {
            diagonal: [first[0], others[1], others[2]],
            coupling: first[1],
        }
    }

    fn inverse(&self) -> Self {
        let [potential, along, across] = self.diagonal;
        let scale = (potential * along - self.coupling * self.coupling).inv();
        Self {
            diagonal: [along * scale, potential * scale, across.inv()],
            coupling: -self.coupling * scale,
        }
    }
}

impl Preconditioner {
    /// The flat problem, with derivatives through the surface weighted by `anisotropy`.
    ///
    /// With 1 + s² for the steepest slope s, the true energy lies between twice this one and
    /// 1/(2 + 2s²) of it. The steps then grow as s, where with no weight they grow as s².
    ///
    /// T is held down to the surface. Ω is held at the top, or on the surface if the elements have
    /// no metal, as in the electric problem.
    pub fn new(wavevectors: &[[f64; 2]], elements: &[Element], anisotropy: f64) -> Self {
        let layout = Layout::new(wavevectors.len(), elements);
        let terms = |element: &Element| {
            let (quarter, steep) = (0.25 * element.height, anisotropy / element.height);
            let (mu_r, rho) = (element.mu_r, element.resistivity);
            [mu_r * quarter, mu_r * steep, rho * steep, rho * quarter]
        };
        let terms: Vec<_> = elements.iter().map(terms).collect();
        let held = if layout.surface == elements.len() {
            layout.surface
        } else {
            0
        };
        let mut pivots: Vec<Block> = Vec::new();
        for &[kx, ky] in &wavevectors[..=wavevectors.len() / 2] {
            let k = kx.hypot(ky);
            for node in 0..layout.nodes {
                let mut pivot = Block::default();
                if let Some(below) = terms.get(node) {
                    pivot.add(Block::of(below, k, 1.0));
                }
                if node > 0 {
                    let above = &terms[node - 1];
                    pivot.add(Block::of(above, k, 1.0));
                    pivot.add(pivots[pivots.len() - 1].eliminated(&Block::of(above, k, -1.0)));
                }
                let mut inverse = Block::default();
                if node > layout.surface {
                    inverse = pivot.inverse();
                } else if node != held {
                    inverse.diagonal[0] = pivot.diagonal[0].inv();
                }
                pivots.push(inverse);
            }
        }
        Self {
            layout,
            wavevectors: wavevectors.to_vec(),
            terms,
            pivots,
        }
    }

    /// Sets `field` to the solution for `source`. It is 0 wherever the field is held.
    pub fn solve(&self, source: &[Complex64], field: &mut [Complex64]) {
        let Layout {
            harmonics, nodes, ..
        } = self.layout;
        let starts: Vec<_> = (0..nodes).map(|node| self.layout.starts(node)).collect();
        let mut values = vec![[Complex64::ZERO; 3]; nodes];
        let less = |a: [Complex64; 3], b: [Complex64; 3]| [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
        for (i, &[kx, ky]) in self.wavevectors.iter().enumerate() {
            let pivots = &self.pivots[i.min(harmonics - 1 - i) * nodes..][..nodes];
            let k = (kx * kx + ky * ky).sqrt();
            let (cos, sin) = if k > 0.0 {
                (kx / k, ky / k)
            } else {
                (1.0, 0.0)
            };
            let link = |element: usize| Block::of(&self.terms[element], k, -1.0);
            for (node, start) in starts.iter().enumerate() {
                let (x, y) = (source[start[1] + i], source[start[2] + i]);
                let potential = rotated(1.0, source[start[0] + i]);
                let mut load = [potential, cos * x + sin * y, cos * y - sin * x];
                if node > 0 {
                    load = less(load, link(node - 1).times(values[node - 1]));
                }
                values[node] = pivots[node].times(load);
            }
            for (node, start) in starts.iter().enumerate().rev() {
                if node + 1 < nodes {
                    let from_below = pivots[node].times(link(node).times(values[node + 1]));
                    values[node] = less(values[node], from_below);
                }
                let [potential, along, across] = values[node];
                field[start[0] + i] = rotated(-1.0, potential);
                field[start[1] + i] = cos * along - sin * across;
                field[start[2] + i] = sin * along + cos * across;
            }
        }
    }
}
