//! Guards against a default grid that has not converged, on geometries that are in no table.

mod common;

use std::cell::Cell;

use common::sections::{any_section, modes, promised, quasi_tem};
use common::{assert_close, design, log_uniform, reference, rlgc, seeded, with};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use roughline::model::{Analysis, Analyzer, Cover, Design, Layer, Resolution, Spacing, analyze};
use serde_json::Value;

fn on_the_fine_grid(design: &Design) -> Analysis {
    Analyzer::with_resolution(Resolution::FINE)
        .analyze(&quasi_tem(design.clone()))
        .unwrap()
}

prop_compose! {
    /// Its height in widths, and its εr.
    fn any_layer()(height in log_uniform(0.003, 0.5), eps_r in 2.0..8.0f64) -> (f64, f64) {
        (height, eps_r)
    }
}

prop_compose! {
    fn any_geometry()(
        (width, gap, ground) in (
            log_uniform(2e-6, 3e-3),
            log_uniform(0.05, 30.0),
            log_uniform(0.2, 30.0),
        ),
        (thickness, height) in (log_uniform(1e-7, 1e-4), log_uniform(0.05, 50.0)),
        (eps_r, backed) in (1.5..13.0f64, any::<bool>()),
        (insulator, cover) in (prop::option::of(any_layer()), prop::option::of(any_layer())),
        conductivity in prop::option::of(log_uniform(0.01, 1e4)),
    ) -> Design {
        let mut design = Design::coplanar(width, gap * width, thickness, Layer::new(height * width, eps_r));
        design.insulator = insulator.map(|(height, eps_r)| Layer::new(height * width, eps_r));
        design.cover = cover.map(|(height, eps_r)| Cover::new(height * width, eps_r));
        for path in ["insulator.loss_tangent", "cover.loss_tangent"] {
            design = with(&design, path, 0.01);
        }
        (design.line.ground_width, design.line.backed) = (Some(ground * width), backed);
        design.substrate.loss_tangent = 0.002;
        design.substrate.conductivity = conductivity.unwrap_or(0.0);
        design
    }
}

/// This is what lets the fine grid stand in for the true value.
#[test]
fn the_fine_grid_is_within_a_tenth_of_a_percent_of_the_reference_table() {
    for case in reference("field.json") {
        for (name, values, _) in rlgc(&on_the_fine_grid(&design(case["design"].clone()))) {
            for (value, expected) in values
                .iter()
                .zip(case["expected"][name].as_array().unwrap())
            {
                assert_close(*value, expected.as_f64().unwrap(), 1e-3, name);
            }
        }
    }
}

/// The README's figures, in % of R, L, G and C: for bare lines, and for plated ones.
const QUOTED: [[f64; 4]; 2] = [[1.5, 0.25, 1.0, 0.25], [2.0, 0.5, 1.0, 0.25]];

/// The worst errors so far against the fine grid, laid out as [`QUOTED`] is.
#[derive(Default)]
struct Worst([[Cell<f64>; 4]; 2]);

impl Worst {
    /// Holds `design` to the README's figures, from 1 kHz to 1 THz.
    fn compare(&self, design: Design, what: &str) {
        let design = quasi_tem(design).at(&Spacing::Log.spread(1e3, 1e12, 28));
        let standard = analyze(&design).unwrap();
        let fine = on_the_fine_grid(&design);
        let kind = usize::from(!design.metal.plating.is_empty() || design.metal.adhesion.is_some());
        for ((standard, _), (fine, _)) in modes(&standard).zip(modes(&fine)) {
            for (index, (name, values, _)) in promised(&design, standard).into_iter().enumerate() {
                let tolerance = QUOTED[kind][index] / 100.0;
                for (value, converged) in values.iter().zip(promised(&design, fine)[index].1) {
                    assert_close(*value, *converged, tolerance, &format!("{what}: {name}"));
                    let error = 100.0 * (value / converged - 1.0).abs();
                    self.0[kind][index].update(|worst| worst.max(error));
                }
            }
        }
    }

    fn print(self, count: usize) {
        let [bare, plated] = self.0.map(|errors| errors.map(Cell::into_inner));
        println!("Worst of {count}, in % of R, L, G and C: bare {bare:.2?}, plated {plated:.2?}");
    }
}

/// Set `GEOMETRIES` for a longer run.
fn assert_converged(designs: impl Strategy<Value = Design>, usual_count: u32) {
    let count = std::env::var("GEOMETRIES").map_or(usual_count, |count| count.parse().unwrap());
    let config = ProptestConfig {
        max_shrink_iters: 0,
        ..seeded(count)
    };
    let worst = Worst::default();
    let compare = |design| {
        worst.compare(design, "seeded");
        Ok(())
    };
    TestRunner::new(config).run(&designs, compare).unwrap();
    worst.print(count as usize);
}

/// The hardest of some 600 seeded lines, so that a short run guards the README's figures too.
#[test]
fn lines_that_strain_the_grid_agree_with_the_fine_one() {
    let mut cases: Vec<Value> =
        serde_json::from_str(include_str!("common/hard_sections.json")).unwrap();
    // The fine grid takes half a minute on a slow one, so that waits for a longer run.
    cases.retain(|case| case["is_slow"] != true || std::env::var_os("GEOMETRIES").is_some());
    let worst = Worst::default();
    for case in &cases {
        let design = Design::from_value(&case["design"]).unwrap();
        worst.compare(design, case["name"].as_str().unwrap());
    }
    worst.print(cases.len());
}

#[test]
fn plain_coplanar_lines_agree_with_the_fine_grid() {
    assert_converged(any_geometry(), 4);
}

#[test]
fn lines_with_every_key_agree_with_the_fine_grid() {
    assert_converged(any_section(), 4);
}
