//! Writes the table that corrects the second-order formula for steep slopes. It takes ten minutes:
//!
//! ```sh
//! cargo run --release --example steep_table > table.rs && mv table.rs src/roughness/texture/steep_table.rs
//! ```
//!
//! Each row is fitted to direct solves of Gaussian surfaces of plain metal, from a skin that is far
//! deeper than the bumps to one that is far thinner. `src/roughness/texture/steep.rs` has the model.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg32;
use roughline::model::{HeightMap, Metal, solve_surface};

/// RMS slopes. The last gives an area ratio of just over 6.
const SLOPES: [f64; 8] = [0.35, 0.7, 1.2, 1.8, 2.6, 3.6, 4.9, 6.7];
/// The multiples of a wavenumber among which its power is shared.
const MULTIPLES: [f64; 5] = [1.6, 1.0, 0.7, 0.42, 0.18];
/// The bumps' size, √(Rq² + ℓ²/4), over the skin depth.
const DEPTHS: [f64; 7] = [0.15, 0.45, 1.0, 2.0, 4.5, 12.0, 1000.0];
/// Random cells, and their side in correlation lengths. Every slope has the same phases, so that
/// chance does not make the table uneven.
const CELLS: u64 = 4;
const SIDE: f64 = 10.0;
/// The highest harmonic of a cell, and its samples along a side.
const ORDER: i32 = 12;
const SAMPLES: usize = 32;
/// Any height serves, since only ratios of lengths matter.
const RQ: f64 = 1e-6;
const MU0: f64 = 4e-7 * PI;

/// A pair of opposite harmonics.
struct Wave {
    order: [f64; 2],
    wavenumber: f64,
    /// Its part of Rq².
    power: f64,
}

fn waves(length: f64) -> Vec<Wave> {
    let orders = (0..=ORDER).flat_map(|m| (-ORDER..=ORDER).map(move |n| (m, n)));
    let step = TAU / SIDE;
    let wave = |(m, n): (i32, i32)| {
        let order = [m, n].map(f64::from);
        let u = step * order[0].hypot(order[1]);
        Wave {
            order,
            wavenumber: u / length,
            power: RQ * RQ * step * step * (-0.25 * u * u).exp() / TAU,
        }
    };
    orders.filter(|&order| order > (0, 0)).map(wave).collect()
}

fn random_cell(waves: &[Wave], length: f64, seed: u64) -> HeightMap {
    let mut random = Pcg32::seed_from_u64(seed);
    let mut heights = vec![0.0; SAMPLES * SAMPLES];
    for Wave { order, power, .. } in waves {
        let phase = f64::from(random.next_u32()) / 2f64.powi(32);
        for (index, height) in heights.iter_mut().enumerate() {
            let [x, y] = [index % SAMPLES, index / SAMPLES].map(|i| i as f64 / SAMPLES as f64);
            *height += (2.0 * power).sqrt() * (TAU * (order[0] * x + order[1] * y + phase)).cos();
        }
    }
    let mut cell = HeightMap::new(heights, SAMPLES, [SIDE * length; 2]);
    cell.periodic = true;
    cell
}

/// The least-squares solution with no negative entry, by coordinate descent. Each equation is its
/// coefficients, and then its right side.
fn fit_positive(equations: &[(Vec<f64>, f64)]) -> Vec<f64> {
    let mut solution = vec![0.0; equations[0].0.len()];
    let mut misses: Vec<f64> = equations.iter().map(|equation| equation.1).collect();
    for _ in 0..1_000_000 {
        for (index, value) in solution.iter_mut().enumerate() {
            let column = || equations.iter().map(|equation| equation.0[index]);
            let pull: f64 = column().zip(&misses).map(|(a, miss)| a * miss).sum();
            let step = (pull / column().map(|a| a * a).sum::<f64>()).max(-*value);
            *value += step;
            column()
                .zip(&mut misses)
                .for_each(|(a, miss)| *miss -= step * a);
        }
    }
    let worst = misses.iter().fold(0.0, |worst, miss| miss.abs().max(worst));
    eprintln!("worst misfit {:.1}%", 100.0 * worst);
    solution
}

/// The slope, the factors on the electric and the magnetic offset, and the shares.
fn row(slope: f64) -> roughline::Result<Vec<f64>> {
    let (metal, length) = (Metal::default(), 2.0 * RQ / slope);
    let waves = waves(length);
    let depths = DEPTHS.map(|ratio| RQ.hypot(0.5 * length) / ratio);
    let frequencies = depths.map(|depth| (PI * MU0 * metal.conductivity * depth * depth).recip());
    // A better conductor keeps the thinnest skin within the range of frequencies.
    let scale = (frequencies[DEPTHS.len() - 1] / 1e12).max(1.0);
    let mut metal = metal;
    metal.conductivity *= scale;
    let frequencies = frequencies.map(|frequency| frequency / scale);

    // In metres: Zs less the smooth Zs, over jωµ0.
    let (mut offset, mut excesses) = (0.0, [Complex64::ZERO; DEPTHS.len()]);
    for seed in 0..CELLS {
        let cell = random_cell(&waves, length, seed);
        let solved = solve_surface(&cell, &metal, &frequencies, &mut |_| {})?;
        // Tiles would lean on the very table that is being written.
        assert_eq!(solved.solved_share, 1.0);
        offset += solved.electric_offset / CELLS as f64;
        for (i, excess) in excesses.iter_mut().enumerate() {
            let (re, im) = (
                solved.re[i] - solved.smooth.re[i],
                solved.im[i] - solved.smooth.im[i],
            );
            *excess += Complex64::new(im, -re) / (TAU * frequencies[i] * MU0 * CELLS as f64);
        }
    }

    let gentle_offset: f64 = waves.iter().map(|wave| wave.power * wave.wavenumber).sum();
    let mut equations = Vec::new();
    for (depth, excess) in depths.into_iter().zip(excesses) {
        let gamma = Complex64::new(1.0, 1.0) / depth;
        let inside = |multiple: f64| -> Complex64 {
            let rate = |wave: &Wave| ((multiple * wave.wavenumber).powi(2) + gamma * gamma).sqrt();
            waves
                .iter()
                .map(|wave| wave.power * (rate(wave) - gamma))
                .sum()
        };
        let terms = [&[(-0.5 * gentle_offset).into()], &MULTIPLES.map(inside)[..]].concat();
        // The resistance counts by its own size, and the reactance by that of the whole.
        let resistances = terms.iter().map(|term| term.im / excess.im);
        equations.push((resistances.collect(), 1.0));
        let reactances = terms.iter().map(|term| term.re / excess.norm());
        equations.push((reactances.collect(), excess.re / excess.norm()));
    }
    eprint!("slope {slope}: ");
    Ok([
        vec![slope, offset / gentle_offset],
        fit_positive(&equations),
    ]
    .concat())
}

fn main() -> roughline::Result<()> {
    let flat = [
        [0.0, 1.0, 1.0].to_vec(),
        MULTIPLES.map(|it| f64::from(it == 1.0)).to_vec(),
    ];
    let mut rows = vec![flat.concat()];
    for slope in SLOPES {
        rows.push(row(slope)?);
        eprintln!("{:.3?}", rows[rows.len() - 1]);
    }
    println!(
        "//! Written by `examples/steep_table.rs`, from direct solves of Gaussian surfaces.\n"
    );
    println!("/// The multiples of a band's wavenumber among which it is shared.");
    println!(
        "pub const MULTIPLES: [f64; {}] = {MULTIPLES:?};\n",
        MULTIPLES.len()
    );
    println!(
        "/// The RMS slope, the factors on the electric and the magnetic offset, and the shares."
    );
    println!(
        "#[rustfmt::skip]\npub const ROWS: &[[f64; {}]] = &[",
        rows[0].len()
    );
    for row in rows {
        println!("    {row:.3?},");
    }
    println!("];");
    Ok(())
}
