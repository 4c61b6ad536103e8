//! Written by `examples/steep_table.rs`, from direct solves of Gaussian surfaces.

/// The multiples of a band's wavenumber among which it is shared.
pub const MULTIPLES: [f64; 5] = [1.6, 1.0, 0.7, 0.42, 0.18];

/// The RMS slope, the factors on the electric and the magnetic offset, and the shares.
#[rustfmt::skip]
pub const ROWS: &[[f64; 8]] = &[
    [0.0, 1.0, 1.0, 0.0, 1.0, 0.0, 0.0, 0.0],
    [0.350, 0.952, 0.948, 0.000, 0.824, 0.185, 0.000, 0.000],
    [0.700, 0.868, 0.847, 0.000, 0.550, 0.438, 0.000, 0.000],
    [1.200, 0.752, 0.711, 0.000, 0.265, 0.650, 0.000, 0.000],
    [1.800, 0.644, 0.590, 0.004, 0.062, 0.748, 0.000, 0.000],
    [2.600, 0.542, 0.475, 0.016, 0.000, 0.506, 0.230, 0.000],
    [3.600, 0.453, 0.382, 0.023, 0.000, 0.241, 0.420, 0.000],
    [6.7, 0.3, 0.226, 0.03, 0.0, 0.05, 0.3, 0.1],
];
