//! Cubic interpolation between values that are solved on a fixed lattice.
//!
//! A long sweep then costs little more than a short one, and a frequency's value does not depend on
//! its neighbours.

use num_complex::Complex64;

use crate::numeric::extent;

/// The four nodes around `position`, which counts nodes, each with its Lagrange weight.
pub fn stencil(position: f64) -> [(i32, f64); 4] {
    let (node, t) = (position.floor() as i32, position - position.floor());
    [
        (node - 1, -t * (t - 1.0) * (t - 2.0) / 6.0),
        (node, (t + 1.0) * (t - 1.0) * (t - 2.0) / 2.0),
        (node + 1, -(t + 1.0) * t * (t - 2.0) / 2.0),
        (node + 2, (t + 1.0) * t * (t - 1.0) / 6.0),
    ]
}

/// `solve` at each of `frequencies`, from its values at nodes that are `spacing` nepers apart.
pub fn over_frequency(
    frequencies: &[f64],
    spacing: f64,
    solve: &mut dyn FnMut(f64) -> Complex64,
) -> Vec<Complex64> {
    let position = |frequency: f64| frequency.ln() / spacing;
    let (lowest, highest) = extent(frequencies.iter().copied());
    let first = position(lowest).floor() as i32 - 1;
    let mut nodes = vec![None; (position(highest) - f64::from(first)) as usize + 4];
    let mut term = |(node, weight): (i32, f64)| {
        let known = &mut nodes[(node - first) as usize];
        weight * *known.get_or_insert_with(|| solve((f64::from(node) * spacing).exp()))
    };
    let interpolate = |&frequency: &f64| stencil(position(frequency)).map(&mut term).iter().sum();
    frequencies.iter().map(interpolate).collect()
}
