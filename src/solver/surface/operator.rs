//! The energy of a field in the sheared coordinates, as a matrix that is applied and never stored.

use num_complex::Complex64;

use super::elements::Element;
use super::harmonics::{Harmonics, mean_product};

/// The unknowns: the harmonics of Ω at every node from the top down, and then those of Tx and of Ty
/// at each node from the surface down. The surface's T holds throughout the air.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub harmonics: usize,
    pub nodes: usize,
    /// The node on the metal's surface.
    pub surface: usize,
}

impl Layout {
    pub fn new(harmonics: usize, elements: &[Element]) -> Self {
        Self {
            harmonics,
            nodes: elements.len() + 1,
            surface: elements.iter().filter(|element| element.is_air()).count(),
        }
    }

    pub fn zeros(&self) -> Vec<Complex64> {
        vec![Complex64::ZERO; (3 * self.nodes - 2 * self.surface) * self.harmonics]
    }

    /// Where the harmonics of Ω, Tx and Ty at `node` begin.
    pub fn starts(&self, node: usize) -> [usize; 3] {
        let along_x = self.nodes + 2 * node.saturating_sub(self.surface);
        [node, along_x, along_x + 1].map(|plane| plane * self.harmonics)
    }

    /// The bilinear product for which the operator is symmetric.
    pub fn dot(&self, left: &[Complex64], right: &[Complex64]) -> Complex64 {
        let planes = left.chunks_exact(self.harmonics);
        let pairs = planes.zip(right.chunks_exact(self.harmonics));
        pairs.map(|(left, right)| mean_product(left, right)).sum()
    }
}

/// A periodic surface on its grid, with room to work.
pub struct Operator {
    pub harmonics: Harmonics,
    /// ∂h/∂x and ∂h/∂y at each point of the grid.
    pub slopes: Vec<[f64; 2]>,
    /// The three components of a vector, as harmonics and on the grid.
    series: [Vec<Complex64>; 3],
    grids: [Vec<Complex64>; 3],
}

/// Which way a vector's components go with the coordinates.
#[derive(Clone, Copy)]
enum Variance {
    /// Those of H, which is (H₁ − hx H₃, H₂ − hy H₃, H₃) in x, y and z.
    Covariant,
    /// Those of J, which is (J¹, J², J³ + hx J¹ + hy J²).
    Contravariant,
}

/// j `factor` × `value`.
#[inline(always)]
pub fn rotated(factor: f64, value: Complex64) -> Complex64 {
    Complex64::new(-factor * value.im, factor * value.re)
}

impl Operator {
    /// For the surface whose heights have these `amplitudes`.
    pub fn new(mut harmonics: Harmonics, amplitudes: &[Complex64]) -> Self {
        // Both slopes are real, so one transform of hx + j hy gives them.
        let gradient = |(&[kx, ky], height): (&[f64; 2], _)| Complex64::new(-ky, kx) * height;
        let series: Vec<_> = (harmonics.wavevectors.iter().zip(amplitudes))
            .map(gradient)
            .collect();
        let mut grid = vec![Complex64::ZERO; harmonics.samples()];
        harmonics.synthesize(&series, &mut grid);
        Self {
            slopes: grid.iter().map(|slope| [slope.re, slope.im]).collect(),
            series: std::array::from_fn(|_| series.clone()),
            grids: std::array::from_fn(|_| grid.clone()),
            harmonics,
        }
    }

    /// Sets `image` to half the gradient of the mean of ∫ µr H² + J²/(jωµ0σ) dζ at `field`.
    pub fn apply(&mut self, elements: &[Element], field: &[Complex64], image: &mut [Complex64]) {
        let layout = Layout::new(self.harmonics.count(), elements);
        image.fill(Complex64::ZERO);
        for (index, element) in elements.iter().enumerate() {
            let ends = [index, index + 1].map(|node| layout.starts(node));
            self.add_magnetic(element, ends, field, image);
            if !element.is_air() {
                self.add_ohmic(element, ends, field, image);
            }
        }
    }

    /// H = ∇Ω + T, at the element's midpoint.
    fn add_magnetic(
        &mut self,
        element: &Element,
        [upper, lower]: [[usize; 3]; 2],
        field: &[Complex64],
        image: &mut [Complex64],
    ) {
        let per_height = element.height.inv();
        let [h1, h2, h3] = &mut self.series;
        for (i, &[kx, ky]) in self.harmonics.wavevectors.iter().enumerate() {
            let mean = |part: usize| 0.5 * (field[upper[part] + i] + field[lower[part] + i]);
            h1[i] = rotated(kx, mean(0)) + mean(1);
            h2[i] = rotated(ky, mean(0)) + mean(2);
            h3[i] = (field[upper[0] + i] - field[lower[0] + i]) * per_height;
        }
        self.apply_metric(Variance::Covariant);
        let share = 0.5 * element.mu_r * element.height;
        let [b1, b2, b3] = &self.series;
        for (i, &[kx, ky]) in self.harmonics.wavevectors.iter().enumerate() {
            let (b1, b2, b3) = (b1[i] * share, b2[i] * share, b3[i] * element.mu_r);
            let divergence = rotated(kx, b1) + rotated(ky, b2);
            for (end, outward) in [(upper, b3), (lower, -b3)] {
                image[end[0] + i] += outward - divergence;
                image[end[1] + i] += b1;
                image[end[2] + i] += b2;
            }
        }
    }

    /// J = curl T, at the element's midpoint.
    fn add_ohmic(
        &mut self,
        element: &Element,
        [upper, lower]: [[usize; 3]; 2],
        field: &[Complex64],
        image: &mut [Complex64],
    ) {
        let per_height = element.height.inv();
        let [j1, j2, j3] = &mut self.series;
        for (i, &[kx, ky]) in self.harmonics.wavevectors.iter().enumerate() {
            let [above_x, above_y] = [field[upper[1] + i], field[upper[2] + i]];
            let [below_x, below_y] = [field[lower[1] + i], field[lower[2] + i]];
            j1[i] = (below_y - above_y) * per_height;
            j2[i] = (above_x - below_x) * per_height;
            j3[i] = rotated(0.5 * kx, above_y + below_y) - rotated(0.5 * ky, above_x + below_x);
        }
        self.apply_metric(Variance::Contravariant);
        let share = 0.5 * element.resistivity * element.height;
        let [e1, e2, e3] = &self.series;
        for (i, &[kx, ky]) in self.harmonics.wavevectors.iter().enumerate() {
            let (e1, e2) = (e1[i] * element.resistivity, e2[i] * element.resistivity);
            let e3 = e3[i] * share;
            for (end, sign) in [(upper, 1.0), (lower, -1.0)] {
                image[end[1] + i] += rotated(ky, e3) + sign * e2;
                image[end[2] + i] -= rotated(kx, e3) + sign * e1;
            }
        }
    }

    /// Multiplies the vector in `series` by the metric, which varies only along the surface.
    fn apply_metric(&mut self, variance: Variance) {
        for (series, grid) in self.series.iter().zip(&mut self.grids) {
            self.harmonics.synthesize(series, grid);
        }
        let [first, second, third] = &mut self.grids;
        let points = first.iter_mut().zip(second).zip(third).zip(&self.slopes);
        for (((first, second), third), &[hx, hy]) in points {
            match variance {
                Variance::Covariant => {
                    *first -= hx * *third;
                    *second -= hy * *third;
                    *third -= hx * *first + hy * *second;
                }
                Variance::Contravariant => {
                    *third += hx * *first + hy * *second;
                    *first += hx * *third;
                    *second += hy * *third;
                }
            }
        }
        for (series, grid) in self.series.iter_mut().zip(&mut self.grids) {
            self.harmonics.analyse(grid, series);
        }
    }
}
