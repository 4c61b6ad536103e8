//! Guards the impedance of a textured face, and that no roughness model lowers or jumps the cost.

mod common;

use common::surfaces::{complex, gaussian, impedances, metal, worst_share};
use common::{assert_close, log_uniform, reference_file, seeded};
use num_complex::Complex64;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use roughline::model::{
    Analyzer, Design, SurfaceInput, SurfaceOptions, read_surface, solve_surface, surface_impedance,
};
use serde_json::{Value, json};

const MODELS: [&str; 4] = ["gradient", "huray", "groiss", "hammerstad"];

fn zs(input: &Value) -> Vec<Complex64> {
    let impedance = surface_impedance(&SurfaceInput::from_value(input).unwrap()).unwrap();
    complex(&impedance.re, &impedance.im)
}

/// The extra resistance of a face, as a share of the smooth one.
fn cost(metal: &Value, rq: f64, texture: &Value, frequency: f64) -> f64 {
    let at = |rq: f64| {
        let roughness = json!({ "rq": rq });
        zs(&json!({ "metal": metal, "roughness": roughness, "texture": texture, "frequencies": [frequency] }))[0].re
    };
    at(rq) / at(0.0) - 1.0
}

fn enig() -> Value {
    json!({ "plating": [
        { "thickness": "50 nm", "conductivity": 4.1e7 },
        { "thickness": "4 um", "conductivity": 1.4e6 },
    ] })
}

/// Bare copper, ENIG, gold on magnetic nickel, silver and tin.
fn finishes() -> Vec<Value> {
    let layer = |thickness: f64, conductivity: f64, mu_r: f64| json!({ "thickness": thickness, "conductivity": conductivity, "mu_r": mu_r });
    vec![
        json!({}),
        enig(),
        json!({ "plating": [layer(5e-8, 4.1e7, 1.0), layer(4e-6, 1.45e7, 20.0)] }),
        json!({ "plating": [layer(3e-7, 6.3e7, 1.0)] }),
        json!({ "plating": [layer(1e-6, 9e6, 1.0)] }),
    ]
}

#[test]
fn every_texture_of_the_table_is_met() {
    for case in reference_file("surfaces.json")["textures"]
        .as_array()
        .unwrap()
    {
        let mut flat = case["input"].clone();
        flat["roughness"]["rq"] = json!(0);
        let tolerance = 0.1 + case["standard_error"].as_f64().unwrap();
        let expected = [case, &case["smooth"]].map(impedances);
        let own = [&case["input"], &flat].map(zs);
        let share = worst_share([&own[0], &own[1]], [&expected[0], &expected[1]], tolerance);
        let offset = SurfaceInput::from_value(&case["input"])
            .unwrap()
            .electric_offset()
            .unwrap();
        let (name, expected) = (
            case["name"].as_str().unwrap(),
            case["electric_offset"].as_f64().unwrap(),
        );
        println!(
            "{name}: {share:.2} of the tolerance, offset {:+.1}%",
            100.0 * (offset / expected - 1.0)
        );
        assert!(share < 1.0, "{name}: {share} of the tolerance");
        assert_close(offset, expected, 0.1, name);
    }
}

/// A thin skin follows the surface. The current then avoids the peaks, so it costs less than the area.
#[test]
fn a_thin_skin_on_a_gentle_surface_costs_its_extra_area() {
    assert_close(
        cost(&json!({}), 3e-6, &json!({ "area_ratio": 1.01 }), 1e12),
        0.01,
        0.03,
        "cost",
    );
}

#[test]
fn the_three_forms_of_one_texture_agree() {
    let (rq, length) = (2e-7f64, 5e-7f64);
    let slope = 2.0 * rq / length;
    let extra_area = 0.5
        * std::f64::consts::PI.sqrt()
        * slope
        * slope.powi(-2).exp()
        * libm::erfc(slope.recip());
    let scan = gaussian(rq, length, 16.0, 128, 1);
    let row = |row: &[f64]| {
        row.iter()
            .map(|height| format!("{height:e} "))
            .collect::<String>()
            + "\n"
    };
    let mut options = SurfaceOptions::default();
    (options.unit, options.spacing) = (Some("m".into()), Some(scan.size[0] / 128.0));
    let text: String = scan.heights.chunks(128).map(row).collect();
    let read = read_surface(text.as_bytes(), &options).unwrap();
    assert_close(
        read.correlation_length.unwrap(),
        length,
        0.05,
        "the scan's correlation length",
    );
    assert_close(read.area_ratio.unwrap() - 1.0, extra_area, 0.05, "its area");

    let of = |texture: Value| cost(&json!({}), rq, &texture, 1e11);
    let expected = of(json!({ "correlation_length": length }));
    assert_close(
        of(json!({ "area_ratio": 1.0 + extra_area })),
        expected,
        1e-6,
        "area ratio",
    );
    assert_close(of(json!(read.texture)), expected, 0.03, "spectrum");
}

/// The table has no plating that is thinner than the bumps are high, and none on a steep foil. Set
/// `PLATED_FACES` for a longer run.
#[test]
fn a_steep_plated_face_follows_the_direct_solve_of_larger_cells() {
    let count = std::env::var("PLATED_FACES").map_or(3, |count| count.parse().unwrap());
    let faces = (
        prop::sample::select(finishes().split_off(1)),
        log_uniform(2e-7, 2e-6),
        log_uniform(0.3, 2.5),
        log_uniform(1e9, 2e11),
    );
    let mut runner = TestRunner::new(seeded(count));
    for seed in 0..count {
        let (finish, rq, slope, frequency) = faces.new_tree(&mut runner).unwrap().current();
        let length = 2.0 * rq / slope;
        // Each cell is also solved upside down, which cancels the skew of its heights.
        let mut cell = gaussian(rq, length, 7.0, 24, seed.into());
        let mut expected = 0.0;
        for _ in 0..2 {
            cell.heights
                .iter_mut()
                .for_each(|height| *height = -*height);
            let solved = solve_surface(&cell, &metal(&finish), &[frequency], &mut |_| {}).unwrap();
            expected += 0.5 * (solved.re[0] / solved.smooth.re[0] - 1.0);
        }
        let own = cost(
            &finish,
            rq,
            &json!({ "correlation_length": length }),
            frequency,
        );
        println!(
            "Slope {slope:.1}, {frequency:.1e} Hz: {own:+.3} of the smooth resistance, for {expected:+.3}"
        );
        assert!(
            (own - expected).abs() < 0.1 * expected.abs() + 0.02,
            "{finish}, Rq {rq}"
        );
    }
}

#[test]
fn an_impossible_texture_is_refused_by_name_and_range() {
    for (texture, expected) in [
        (
            json!({ "area_ratio": 0.9 }),
            ["texture.area_ratio", "1 to 6"],
        ),
        (
            json!({ "top": { "area_ratio": 7 } }),
            ["texture.top.area_ratio", "1 to 6"],
        ),
        (
            json!({ "correlation_length": 0 }),
            ["texture.correlation_length", "Allowed"],
        ),
        (
            json!({ "correlation_length": 1e-6, "area_ratio": 2 }),
            ["texture.area_ratio", "one of"],
        ),
        (
            json!({ "spectrum": { "wavelengths": [1e-6, 2e-6], "shares": [1] } }),
            ["texture.spectrum.shares", "Allowed: 2"],
        ),
        (
            json!({ "spectrum": { "wavelengths": [1e-6], "shares": [0.5] } }),
            ["texture.spectrum.shares", "sum of 1"],
        ),
        (
            json!({ "side": { "width": 1 } }),
            ["texture.side.width", "area_ratio"],
        ),
    ] {
        let error = SurfaceInput::from_value(&json!({ "texture": texture }))
            .unwrap_err()
            .to_string();
        assert!(expected.iter().all(|part| error.contains(part)), "{error}");
    }
}

#[test]
fn bumps_past_an_area_ratio_of_six_are_warned_of() {
    let warns = |length: f64| {
        let input =
            json!({ "roughness": { "rq": 1e-6 }, "texture": { "correlation_length": length } });
        let warnings = SurfaceInput::from_value(&input)
            .unwrap()
            .warnings()
            .unwrap();
        warnings
            .iter()
            .any(|warning| warning.code == "texture_too_steep")
    };
    assert!(warns(2.5e-7) && !warns(3.5e-7));
}

/// What roughness adds to the loss of a board's line, in dB/m.
fn line_cost(analyzer: &mut Analyzer, metal: &Value, model: &str, rq: f64, frequency: f64) -> f64 {
    let design = Design::from_value(&json!({
        "line": { "width": "0.3 mm", "gap": "0.1 mm", "thickness": "35 um" },
        "substrate": { "height": "0.5 mm", "eps_r": 3 },
        "metal": metal,
        "roughness": { "model": model, "rq": 0, "rq_top": rq },
        "models": { "solver": "closed_form" },
        "frequencies": [frequency],
    }));
    let loss = analyzer.analyze(&design.unwrap()).unwrap().loss_db_per_m;
    loss.roughness[0] - loss.plating[0]
}

fn textures() -> impl Strategy<Value = Value> {
    let spectrum =
        |length: f64| json!({ "wavelengths": [10.0 * length, length], "shares": [0.9, 0.1] });
    prop_oneof![
        log_uniform(1e-6, 1e-4).prop_map(|length| json!({ "correlation_length": length })),
        log_uniform(1e-3, 5.0).prop_map(|extra| json!({ "area_ratio": 1.0 + extra })),
        log_uniform(1e-6, 1e-4).prop_map(move |length| json!({ "spectrum": spectrum(length) })),
    ]
}

/// The same texture with its bumps narrower by about `factor`.
fn narrower(texture: &Value, factor: f64) -> Value {
    let scaled = |value: &Value| value.as_f64().unwrap() / factor;
    let mut texture = texture.clone();
    let (form, value) = texture.as_object_mut().unwrap().iter_mut().next().unwrap();
    match form.as_str() {
        "area_ratio" => *value = json!((1.0 + (value.as_f64().unwrap() - 1.0) * factor).min(6.0)),
        "spectrum" => {
            value["wavelengths"] = value["wavelengths"]
                .as_array()
                .unwrap()
                .iter()
                .map(scaled)
                .collect()
        }
        _ => *value = json!(scaled(value)),
    }
    texture
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn with_rq_alone_the_cost_rises_from_zero_on_any_finish(
        finish in prop::sample::select(finishes()),
        model in prop::sample::select(&MODELS[..]),
        rq in log_uniform(1e-8, 2.5e-6),
        frequency in log_uniform(1e8, 1e12),
    ) {
        let analyzer = &mut Analyzer::default();
        let mut at = |rq, frequency| line_cost(analyzer, &finish, model, rq, frequency);
        let (own, rougher) = (at(rq, frequency), at(1.2 * rq, frequency));
        prop_assert!(at(0.0, frequency).abs() < 1e-12);
        // Groiss's factor is 1 to the last digit under a deep skin.
        prop_assert!(rougher > own && own > 0.0 || model == "groiss" && own.abs() < 1e-9, "{own} {rougher}");
        prop_assert!((at(rq, 1.002 * frequency) - own).abs() <= 0.05 * own + 1e-9);
    }

    #[test]
    fn with_a_texture_the_cost_of_plain_metal_rises_from_zero_without_a_jump(
        conductivity in log_uniform(1e6, 6.3e7),
        texture in textures(),
        rq in log_uniform(1e-9, 2.5e-6),
        frequency in log_uniform(1e8, 1e12),
    ) {
        let metal = json!({ "conductivity": conductivity });
        let own = cost(&metal, rq, &texture, frequency);
        prop_assert_eq!(cost(&metal, 0.0, &texture, frequency), 0.0);
        prop_assert!(own > 0.0 && cost(&metal, 1.2 * rq, &texture, frequency) > own, "{own}");
        for near in [
            cost(&metal, rq, &texture, 1.002 * frequency),
            cost(&metal, rq, &narrower(&texture, 1.002), frequency),
        ] {
            prop_assert!((near / own - 1.0).abs() < 0.006, "{own} {near}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    /// Below some 10 GHz a plating's current reaches the copper, and a slope, on which the plating is
    /// thinner, can truly lower the loss. So the rise is asked for only above that.
    #[test]
    fn with_a_texture_the_cost_of_a_finish_rises_from_zero_without_a_jump(
        finish in prop::sample::select(finishes().split_off(1)),
        texture in textures(),
        rq in log_uniform(1e-8, 2.5e-6),
        frequency in log_uniform(1e8, 1e12),
    ) {
        let own = cost(&finish, rq, &texture, frequency);
        prop_assert_eq!(cost(&finish, 0.0, &texture, frequency), 0.0);
        prop_assert!(own > -0.5);
        if frequency > 2e10 {
            prop_assert!(own > 0.0 && cost(&finish, 1.2 * rq, &texture, frequency) > own, "{own}");
        }
        for near in [
            cost(&finish, rq, &texture, 1.002 * frequency),
            cost(&finish, rq, &narrower(&texture, 1.002), frequency),
        ] {
            prop_assert!((near - own).abs() < 0.01 * own.abs() + 1e-4, "{own} {near}");
        }
    }
}
