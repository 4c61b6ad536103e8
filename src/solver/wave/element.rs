//! The wave equation's integrals over one cell. Their matrix is applied without being stored.
//!
//! The curl and the gradient are exact differences of coefficients. Only the integrals of squares
//! depend on the cell's shape.

use std::ops::Range;

use num_complex::Complex64;

use super::cell::{
    AXIAL, Curl, Integrals, LINES, Line, Local, NOTHING, Rectangle, Square, UP, Vector, column,
};
use super::sheared::Sheared;
use crate::numeric::packed::Packed;
use crate::solver::grid::Trapezoid;
use crate::solver::grid::shapes::{DEGREE, SHAPES};

const ZERO: Complex64 = Complex64::ZERO;

/// The weight of each integral. Those of vectors are for the x part and the y part.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Form {
    /// ∫ (curl eₜ)².
    pub curl: Complex64,
    /// ∫ eₜ².
    pub transverse: [Complex64; 2],
    /// ∫ (eₜ + ∇e_z)². That vector is the transverse magnetic field, turned by a right angle.
    pub magnetic: [Complex64; 2],
    /// ∫ e_z².
    pub axial: Complex64,
}

impl Form {
    /// For a cell whose width and height count `x` and `y` times what they are.
    pub fn stretched(self, x: Complex64, y: Complex64) -> Self {
        let pair = |[along_x, along_y]: [Complex64; 2]| [along_x * y / x, along_y * x / y];
        Self {
            curl: self.curl / (x * y),
            transverse: pair(self.transverse),
            magnetic: pair(self.magnetic),
            axial: self.axial * x * y,
        }
    }

    /// The lines that it reads and writes.
    pub fn lines(&self) -> Range<usize> {
        let has_both = self.magnetic != [ZERO; 2];
        let has_transverse = has_both || self.curl != ZERO || self.transverse != [ZERO; 2];
        let has_axial = has_both || self.axial != ZERO;
        (if has_transverse { 0 } else { AXIAL.start })..(if has_axial { LINES } else { UP.end })
    }

    /// Sets `image` to the matrix times `u`.
    pub fn apply(&self, cell: &Trapezoid, u: &Local, image: &mut Local) {
        if cell.is_rectangle() {
            self.apply_in(&Rectangle(cell), u, image);
        } else {
            self.apply_in(&Sheared(cell), u, image);
        }
    }

    #[inline(never)] // Apart from the sheared cell's calls, the rectangle's sums stay in registers.
    fn apply_in(&self, cell: &impl Integrals, u: &Local, image: &mut Local) {
        let ([transverse @ .., _, _, _, _], [_, _, _, _, _, _, axial @ ..]) = (u, u);
        let mut on_transverse = [NOTHING; UP.end];
        let mut on_axial = [NOTHING; SHAPES];
        if self.magnetic != [ZERO; 2] {
            on_transverse = cell.vector(self.magnetic, &plus_gradient(transverse, axial));
            on_axial = divergence(&on_transverse);
        }
        if self.axial != ZERO {
            add(&mut on_axial, &cell.scalar(self.axial, axial));
        }
        if self.transverse != [ZERO; 2] {
            add(
                &mut on_transverse,
                &cell.vector(self.transverse, transverse),
            );
        }
        if self.curl != ZERO {
            add_circulation(&mut on_transverse, &cell.curl(self.curl, &curl(transverse)));
        }
        let ([a, b, c, d, e, f], [g, h, i, j]) = (on_transverse, on_axial);
        *image = [a, b, c, d, e, f, g, h, i, j];
    }
}

/// The Legendre coefficients of a line's slope.
#[inline(always)]
fn slope([first, second, third, last]: Line) -> [Packed; DEGREE] {
    [last - first, second, third]
}

/// The transpose of [`slope`].
#[inline(always)]
fn on_nodes([mean, second, third]: [Packed; DEGREE]) -> Line {
    [Packed::ZERO - mean, second, third, mean]
}

#[inline(always)]
fn plus_gradient(vector: &Vector, scalar: &Square) -> Vector {
    let mut sum = *vector;
    for k in 0..SHAPES {
        let (along_x, along_y) = (slope(column(scalar, k)), slope(scalar[k]));
        for n in 0..DEGREE {
            sum[n][k] += along_x[n];
            sum[UP.start + n][k] += along_y[n];
        }
    }
    sum
}

/// The transpose of the gradient.
#[inline(always)]
fn divergence(flux: &Vector) -> Square {
    let mut sum = [NOTHING; SHAPES];
    for k in 0..SHAPES {
        sum[k] = on_nodes([flux[3][k], flux[4][k], flux[5][k]]);
    }
    for k in 0..SHAPES {
        let along_x = on_nodes([flux[0][k], flux[1][k], flux[2][k]]);
        for n in 0..SHAPES {
            sum[n][k] += along_x[n];
        }
    }
    sum
}

#[inline(always)]
fn curl(vector: &Vector) -> Curl {
    let mut curl = [[Packed::ZERO; DEGREE]; DEGREE];
    for x in 0..DEGREE {
        for y in 0..DEGREE {
            curl[x][y] = slope(vector[UP.start + y])[x] - slope(vector[x])[y];
        }
    }
    curl
}

/// Adds the transpose of [`curl`].
#[inline(always)]
fn add_circulation(image: &mut Vector, curl: &Curl) {
    for n in 0..DEGREE {
        let (across, up) = (
            on_nodes(curl[n]),
            on_nodes([curl[0][n], curl[1][n], curl[2][n]]),
        );
        for k in 0..SHAPES {
            image[n][k] -= across[k];
            image[UP.start + n][k] += up[k];
        }
    }
}

#[inline(always)]
fn add<const N: usize>(sum: &mut [Line; N], other: &[Line; N]) {
    for line in 0..N {
        for k in 0..SHAPES {
            sum[line][k] += other[line][k];
        }
    }
}

#[cfg(test)]
mod tests {
    use std::array::from_fn;

    use super::*;
    use crate::solver::wave::cell::ACROSS;

    const ONE: Complex64 = Complex64::ONE;

    fn cell(left_run: f64, right_run: f64) -> Trapezoid {
        Trapezoid {
            height: 0.7,
            width: 1.3,
            left_run,
            right_run,
        }
    }

    fn any_local() -> Local {
        from_fn(|line| from_fn(|k| Packed::new(Complex64::cis((7 * line * line + 3 * k) as f64))))
    }

    fn energy(form: Form, cell: &Trapezoid, u: &Local) -> Complex64 {
        let mut image = [NOTHING; LINES];
        form.apply(cell, u, &mut image);
        let products = image.as_flattened().iter().zip(u.as_flattened());
        products.map(|(a, b)| a.get() * b.get()).sum()
    }

    /// This is what keeps spurious modes away.
    #[test]
    fn a_gradient_has_no_curl() {
        let [.., a, b, c, d] = any_local();
        let gradient = plus_gradient(&[NOTHING; UP.end], &[a, b, c, d]);
        assert!(
            curl(&gradient)
                .as_flattened()
                .iter()
                .all(|it| it.get().norm() < 1e-14)
        );
    }

    /// With eₜ = (2, 3) and e_z = 1 + 5x everywhere, each integral is known whatever the shape.
    #[test]
    fn uniform_fields_have_their_exact_integrals() {
        for cell in [cell(0.0, 0.0), cell(0.4, 0.4), cell(0.3, -0.5)] {
            let real = |value: f64| Packed::new(value.into());
            let ends = |first, last| [real(first), Packed::ZERO, Packed::ZERO, real(last)];
            let Trapezoid {
                height,
                width,
                left_run,
                right_run,
            } = cell;
            let mut u = [NOTHING; LINES];
            u[ACROSS.start] = ends(2.0 * width, 2.0 * cell.width_at(1.0));
            u[UP.start] = ends(
                2.0 * left_run + 3.0 * height,
                2.0 * right_run + 3.0 * height,
            );
            u[AXIAL.start] = ends(1.0, 1.0 + 5.0 * left_run);
            u[LINES - 1] = ends(1.0 + 5.0 * width, 1.0 + 5.0 * (width + right_run));
            let form = Form {
                curl: ONE,
                transverse: [ONE, Complex64::I],
                magnetic: [2.0 * ONE, ONE],
                axial: ZERO,
            };
            let exact = Complex64::new(4.0 + 2.0 * 49.0 + 9.0, 9.0) * height * cell.width_at(0.5);
            assert!((energy(form, &cell, &u) - exact).norm() < 1e-11, "{cell:?}");

            (u[AXIAL.start], u[LINES - 1]) = (ends(1.0, 1.0), ends(1.0, 1.0));
            let area = energy(
                Form {
                    axial: ONE,
                    ..Form::default()
                },
                &cell,
                &u,
            );
            assert!((area - height * cell.width_at(0.5)).norm() < 1e-13);
        }
    }

    #[test]
    fn quadrature_agrees_with_the_exact_rectangle() {
        let form = Form {
            curl: Complex64::new(1.0, 2.0),
            transverse: [Complex64::new(3.0, -1.0), ONE],
            magnetic: [0.5 * ONE, Complex64::I],
            axial: Complex64::new(-2.0, 0.3),
        };
        let [exact, sampled] = [0.0, 1e-14].map(|run| energy(form, &cell(run, 0.0), &any_local()));
        assert!((exact - sampled).norm() < 1e-11, "{exact} and {sampled}");
    }
}
