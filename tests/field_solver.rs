//! Guards the field solver against independent solutions and exact limits.

mod common;

use std::f64::consts::TAU;

use common::{alumina, assert_close, design, quasi_static, reference, rlgc, solved_by, with};
use roughline::constants::{EPS0, MU0};
use roughline::model::{Analyzer, Cover, Design, Input, Layer, Solver, Spacing, analyze};

#[test]
fn matches_the_reference_table() {
    for case in reference("field.json") {
        let line = analyze(&design(case["design"].clone())).unwrap();
        for (name, values, tolerance) in rlgc(&line) {
            for (index, &value) in values.iter().enumerate() {
                let expected = case["expected"][name][index].as_f64().unwrap();
                assert_close(
                    value,
                    expected,
                    tolerance,
                    &format!("{} {name}[{index}]", case["name"]),
                );
            }
        }
    }
}

#[test]
fn cover_matches_an_independent_solver() {
    for case in reference("cover.json") {
        let covered = quasi_static(&design(case["design"].clone()), Solver::Field).at(&[1e9]);
        let line = analyze(&with(&covered, "cover.loss_tangent", 1e-3)).unwrap();
        assert_close(line.c[0], case["c"].as_f64().unwrap(), 0.005, "C");
        assert_close(
            line.g[0],
            TAU * 1e6 * case["c_in_cover"].as_f64().unwrap(),
            0.02,
            "G",
        );
    }
}

#[test]
fn a_line_buried_in_one_dielectric_has_its_permittivity() {
    let mut buried = quasi_static(
        &Design::coplanar(10e-6, 6e-6, 2e-6, Layer::new(0.05, 4.0)),
        Solver::Field,
    )
    .at(&[1e9]);
    buried.cover = Some(Cover::new(0.05, 4.0));
    buried.metal.conductivity = 1e30;
    assert_close(analyze(&buried).unwrap().eps_eff[0], 4.0, 0.002, "eps_eff");
}

#[test]
fn thin_metal_has_the_conformal_capacitance() {
    let mut thin = quasi_static(
        &Design::coplanar(10e-6, 6e-6, 1e-10, Layer::new(1e-3, 1.0)),
        Solver::Field,
    )
    .at(&[1e9]);
    thin.line.ground_width = Some(1e-3);
    let m = (10.0f64 / 22.0).powi(2);
    let exact = 4.0 * EPS0 * ellip::ellipk(m).unwrap() / ellip::ellipk(1.0 - m).unwrap();
    assert_close(analyze(&thin).unwrap().c[0], exact, 0.003, "C");
}

/// Conduction and displacement currents share one field when the metal touches a thick substrate.
#[test]
fn a_conductive_substrate_gives_g_in_proportion() {
    let mut doped = quasi_static(
        &Design::coplanar(10e-6, 6e-6, 1e-9, Layer::new(1e-3, 11.9)),
        Solver::Field,
    )
    .at(&[1e3, 1e11]);
    doped.substrate.conductivity = 10.0;
    doped.line.ground_width = Some(1e-3);
    let m = (10.0f64 / 22.0).powi(2);
    let exact = 20.0 * ellip::ellipk(m).unwrap() / ellip::ellipk(1.0 - m).unwrap();
    for g in analyze(&doped).unwrap().g {
        assert_close(g, exact, 0.005, "G");
    }
}

/// A grid that changed abruptly would show as a step, and stall synthesis. A step of 0.01%
/// gives a third difference of twice that.
#[test]
fn impedance_is_smooth_in_the_dimensions() {
    let z0 = |gap| {
        analyze(&with(
            &solved_by(&alumina(), Solver::Field).at(&[1e10]),
            "line.gap",
            gap,
        ))
        .unwrap()
        .z0_re[0]
            .ln()
    };
    let values: Vec<f64> = Spacing::Log
        .spread(10e-6, 60e-6, 60)
        .into_iter()
        .map(z0)
        .collect();
    for z in values.windows(4) {
        assert!(
            (z[0] - 3.0 * z[1] + 3.0 * z[2] - z[3]).abs() < 2.0 * 1e-4,
            "{z:?}"
        );
    }
}

/// In a skin much thinner than the metal, R scales as √µr and the wave is not slowed.
#[test]
fn magnetic_metal_follows_the_skin_law() {
    let mut nickel = quasi_static(
        &Design::coplanar(3e-3, 2e-3, 1e-3, Layer::new(1e-3, 1.0)),
        Solver::Field,
    )
    .at(&[1e11]);
    nickel.metal.conductivity = 1e16;
    let plain = analyze(&nickel).unwrap();
    nickel.metal.mu_r = 9.0;
    let magnetic = analyze(&nickel).unwrap();
    assert_close(magnetic.r[0], 3.0 * plain.r[0], 0.02, "R");
    assert_close(magnetic.l[0] * magnetic.c[0], MU0 * EPS0, 0.005, "LC");
}

#[test]
fn what_the_analyzer_remembers_changes_nothing() {
    let rough = with(&alumina(), "roughness.rq", 80e-9).at(&[1e9, 3e10]);
    let mut analyzer = Analyzer::default();
    analyzer.analyze(&alumina().at(&[5e9])).unwrap();
    for input in Input::all() {
        let Some(value) = input.get(&rough) else {
            continue;
        };
        let changed = input.with(&rough, 1.1 * value + 1e-7);
        assert_eq!(
            analyzer.analyze(&changed),
            analyze(&changed),
            "{}",
            input.path()
        );
    }
}

#[test]
fn the_maps_show_the_gap_field_and_the_dc_current() {
    let slot = Design::coplanar(20e-6, 1e-6, 20e-6, Layer::new(1e-3, 1.0));
    let maps = Analyzer::default().field_maps(&slot, 1e3).unwrap();
    let field = &maps.electric_field;
    let nearest = |axis: &[f64], at: f64| axis.partition_point(|&value| value < at);
    assert_close(
        field.at(nearest(&field.x, 10.3e-6), nearest(&field.y, 10e-6)),
        1e6,
        0.01,
        "V/gap",
    );
    let current = &maps.current_density;
    assert_close(
        current.at(nearest(&current.x, 0.0), 3),
        1.0,
        0.01,
        "uniform at DC",
    );
}
