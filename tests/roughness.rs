//! Guards each surface impedance against its source, and the way that it enters the line.

mod common;

use std::f64::consts::{PI, TAU};

use common::{
    QUASI_TEM_SOLVERS, alumina, assert_close, fr4, log_uniform, quasi_static, reference, seeded,
    with,
};
use proptest::prelude::*;
use roughline::constants::{MU0, skin_depth};
use roughline::design::Choice;
use roughline::model::{Plating, RoughnessModel, Solver, SurfaceInput, analyze, surface_impedance};
use serde_json::{Value, json};

fn zs(metal: Value, roughness: Value, frequency: f64) -> (f64, f64) {
    let input = json!({ "metal": metal, "roughness": roughness, "frequencies": [frequency] });
    let z = surface_impedance(&SurfaceInput::from_value(&input).unwrap()).unwrap();
    (z.re[0], z.im[0])
}

fn copper_rs(frequency: f64) -> f64 {
    (PI * frequency * MU0 / 5.8e7).sqrt()
}

#[test]
fn gradient_matches_direct_integration() {
    for case in reference("gradient.json") {
        let number = |key: &str| case[key].as_f64().unwrap();
        let (re, im) = zs(json!({}), json!({ "rq": case["rq"] }), number("frequency"));
        assert_close(re, number("re"), 5e-4, "Re Zs");
        assert_close(im, number("im"), 5e-4, "Im Zs");
    }
}

#[test]
fn rough_gold_on_nickel_matches_the_check_value() {
    let plating = json!([
        { "thickness": "50 nm", "conductivity": 4.1e7 },
        { "thickness": "4 um", "conductivity": 1.45e7, "mu_r": 20 },
    ]);
    let (re, im) = zs(
        json!({ "plating": plating }),
        json!({ "rq": "50 nm" }),
        1e10,
    );
    assert_close(re, 0.1880, 0.002, "Re Zs");
    assert_close(im, 0.1328, 0.002, "Im Zs");
}

#[test]
fn factor_models_match_their_published_forms() {
    let (frequency, rq) = (2e10, 0.4e-6);
    let depth = skin_depth(frequency, 5.8e7, 1.0);
    let radius = rq / 4.828;
    let spheres = 14.0 * 4.0 * PI * radius * radius / (6.0 * radius).powi(2);
    for (model, factor) in [
        ("none", 1.0),
        ("groiss", 1.0 + (-(depth / (2.0 * rq)).powf(1.6)).exp()),
        (
            "hammerstad",
            1.0 + 2.0 / PI * (1.4 * (rq / depth).powi(2)).atan(),
        ),
        (
            "huray",
            1.0 + 1.5 * spheres / (1.0 + depth / radius + 0.5 * (depth / radius).powi(2)),
        ),
    ] {
        let (re, _) = zs(json!({}), json!({ "model": model, "rq": rq }), frequency);
        assert_close(re, factor * copper_rs(frequency), 1e-4, model);
    }
}

/// At low frequency a causal Huray surface is an inductance: the spheres' volume, threefold.
#[test]
fn huray_is_causal_and_takes_rz() {
    let radius = 0.06 * 5e-6;
    let (_, im) = zs(json!({}), json!({ "model": "huray", "rz": 5e-6 }), 1e4);
    assert_close(
        im - copper_rs(1e4),
        TAU * 1e4 * MU0 * 1.5 * 4.887 * radius,
        0.01,
        "reactance",
    );
}

#[test]
fn thick_plating_hides_the_bulk() {
    let metal =
        json!({ "conductivity": 1e6, "plating": [{ "thickness": 1e-4, "conductivity": 5.8e7 }] });
    assert_close(zs(metal, json!({}), 1e10).0, copper_rs(1e10), 1e-9, "Rs");
}

/// At the paper's threshold, conductor loss is up by 22% and Z0 by about 1%, not by 22%.
#[test]
fn roughness_scales_the_loss_and_not_the_impedance() {
    for solver in QUASI_TEM_SOLVERS {
        let mut design = quasi_static(&alumina(), solver).at(&[262e9]);
        design.metal.conductivity = 5.8e7;
        let smooth = analyze(&design).unwrap();
        let rough = analyze(&with(&design, "roughness.rq", 50e-9)).unwrap();
        assert_close(rough.r[0] / smooth.r[0], 1.22, 0.01, "R");
        assert!((1.005..1.015).contains(&(rough.z0_re[0] / smooth.z0_re[0])));
    }
}

#[test]
fn faces_add_up_and_plating_spares_the_bonded_one() {
    for solver in QUASI_TEM_SOLVERS {
        let design = quasi_static(&fr4(), solver).at(&[1e10]);
        let extra = |design: &_| analyze(design).unwrap().r[0];
        let smooth = extra(&design);
        let [top, bottom, side] = [
            "roughness.rq_top",
            "roughness.rq_bottom",
            "roughness.rq_side",
        ]
        .map(|face| extra(&with(&design, face, 1e-6)) - smooth);
        assert_close(
            top + bottom + side,
            extra(&with(&design, "roughness.rq", 1e-6)) - smooth,
            1e-9,
            "sum",
        );
        assert!(
            bottom > top && top > 0.0 && side > 0.0,
            "the backing draws current to the bottom"
        );

        // A quarter of the conductivity doubles Rs, on the exposed faces only.
        let mut plated = design.clone();
        plated.metal.plating = vec![Plating {
            thickness: 1e-5,
            conductivity: 5.88e7 / 4.0,
            mu_r: 1.0,
        }];
        let (rise, exposed) = (
            extra(&plated) / smooth - 1.0,
            (top + side) / (top + bottom + side),
        );
        match solver {
            Solver::ClosedForm => assert_close(rise, exposed, 0.02, "share"),
            // As metal, the walls' plating also takes the crowded edges of the bonded face.
            _ => assert!(exposed < rise && rise < 1.0, "{rise} {exposed}"),
        }
    }
}

/// Wheeler's rule, checked by really moving the faces of a perfect conductor.
#[test]
fn each_face_has_the_weight_of_its_incremental_inductance() {
    let mut design = quasi_static(&fr4(), Solver::Field).at(&[1e12]);
    let mut perfect = design.clone();
    perfect.metal.conductivity = 1e30;
    let inductance = |recess: f64| {
        let mut moved = perfect.clone();
        moved.line.thickness -= recess;
        moved.substrate.height += 2.0 * recess;
        analyze(&moved).unwrap().l[0]
    };
    let weight = (inductance(5e-6) - inductance(-5e-6)) / (10e-6 * MU0);
    design.roughness.model = RoughnessModel::Groiss;
    let added = analyze(&with(&design, "roughness.rq_bottom", 1e-4))
        .unwrap()
        .r[0]
        - analyze(&design).unwrap().r[0];
    assert_close(
        added,
        weight * (PI * 1e12 * MU0 / 5.88e7).sqrt(),
        0.02,
        "bottom faces",
    );
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_stack_is_passive(
        layers in prop::collection::vec(
            (
                log_uniform(1e-10, 1e-4),
                log_uniform(1e3, 1e9),
                log_uniform(1.0, 1e4),
            ),
            0..5,
        ),
        model in prop::sample::select(RoughnessModel::NAMES),
        rq in log_uniform(1e-12, 1e-3),
        frequency in log_uniform(1.0, 1e13),
    ) {
        let layer = |&(thickness, conductivity, mu_r): &(f64, f64, f64)| Plating {
            thickness,
            conductivity,
            mu_r,
        };
        let plating: Vec<_> = layers.iter().map(layer).collect();
        let (re, im) = zs(
            json!({ "plating": plating }),
            json!({ "model": model.0, "rq": rq }),
            frequency,
        );
        prop_assert!(re > 0.0 && im > 0.0 && (re + im).is_finite(), "{re} {im}");
    }
}
