//! Guards how a texture enters a line, under every solver and in every study.

mod common;

use common::assert_close;
use roughline::model::{
    Analysis, Analyzer, BudgetInput, Design, ExtractedLine, Fit, FitInput, SurfaceInput,
    SweepInput, ToleranceInput, analyze, fit_line, roughness_budget, sweep, tolerance,
};
use serde_json::{Value, json};

/// `base` with the top-level keys of `changes` in place of its own.
fn design(base: &Value, changes: Value) -> Design {
    let mut whole = base.clone();
    whole
        .as_object_mut()
        .unwrap()
        .extend(changes.as_object().unwrap().clone());
    Design::from_value(&whole).unwrap()
}

fn line(base: &Value, changes: Value) -> Analysis {
    analyze(&design(base, changes)).unwrap()
}

fn microstrip() -> Value {
    json!({
        "line": { "kind": "microstrip", "width": "0.28 mm", "thickness": "18 um", "length": "20 mm" },
        "substrate": { "height": "0.127 mm", "eps_r": 3, "loss_tangent": 0.002 },
        "roughness": { "rq": "0.5 um" },
        "texture": { "area_ratio": 2 },
        "models": { "solver": "field", "dispersion": false, "radiation": false },
        "frequencies": [1e10],
    })
}

fn offset(base: &Value) -> f64 {
    let face = json!({ "roughness": base["roughness"], "texture": base["texture"] });
    SurfaceInput::from_value(&face)
        .unwrap()
        .electric_offset()
        .unwrap()
}

fn smooth() -> Value {
    json!({ "roughness": { "rq": 0 } })
}

#[test]
fn a_wide_striplines_capacitance_rises_as_that_of_moved_plates() {
    let (below, above) = (50e-6, 80e-6);
    let base = json!({
        "line": { "kind": "stripline", "width": "10 mm", "thickness": "18 um" },
        "substrate": { "height": below, "eps_r": 3, "loss_tangent": 0.01 },
        "layers_above": [{ "height": above + 18e-6, "eps_r": 4, "loss_tangent": 0.01 }],
        "roughness": { "rq": "0.3 um" },
        "texture": { "area_ratio": 2 },
        "models": { "solver": "field", "dielectric": "constant" },
        "frequencies": [1e9],
    });
    let plates = |moved: f64| 3.0 / (below - 2.0 * moved) + 4.0 / (above - 2.0 * moved);
    let expected = plates(offset(&base)) / plates(0.0) - 1.0;
    let (rough, flat) = (line(&base, json!({})), line(&base, smooth()));
    println!(
        "C rises by {:.4} of the plates' rise",
        (rough.c[0] / flat.c[0] - 1.0) / expected
    );
    assert_close(rough.c[0] / flat.c[0] - 1.0, expected, 0.03, "C");
    assert_close(rough.g[0] / flat.g[0] - 1.0, expected, 0.03, "G");
}

/// The first-order rule against really moving every face, where the field crowds at the corners.
#[test]
fn a_coplanar_lines_capacitance_rises_as_if_its_metal_grew() {
    for (thickness, gap) in [
        (8e-6, 25e-6),
        (0.5e-6, 10e-6),
        (35e-6, 20e-6),
        (18e-6, 200e-6),
    ] {
        let drawn = |grown: f64| {
            json!({
                "width": 50e-6 + 2.0 * grown, "gap": gap - 2.0 * grown,
                "ground_width": 200e-6 + 2.0 * grown, "thickness": thickness + 2.0 * grown,
            })
        };
        let base = json!({
            "line": drawn(0.0),
            "substrate": { "height": "0.3 mm", "eps_r": 1 },
            "roughness": { "rq": "20 nm" },
            "texture": { "area_ratio": 2 },
            "models": { "solver": "field" },
            "frequencies": [1e9],
        });
        let moved = |grown| line(&base, json!({ "line": drawn(grown), "roughness": {} })).c[0];
        let step = 0.05 * gap.min(thickness);
        let expected = (moved(step) - moved(-step)) / (2.0 * step) * offset(&base);
        let rise = line(&base, json!({})).c[0] - moved(0.0);
        println!(
            "{thickness:e} thick: {:.3} of the grown metal's rise",
            rise / expected
        );
        assert_close(rise, expected, 0.1, "rise of C");
    }
}

#[test]
fn every_solver_and_model_gives_a_texture_the_same_cost_and_slowing() {
    let mut base = microstrip();
    base["line"] = json!({ "width": "0.2 mm", "gap": "0.1 mm", "thickness": "18 um" });
    base["substrate"]["height"] = json!("1 mm");
    let effects = |solver: &str, model: &str| {
        let with = |rq: f64| {
            let roughness = json!({ "model": model, "rq": rq });
            line(
                &base,
                json!({ "models": { "solver": solver }, "roughness": roughness }),
            )
        };
        let (rough, flat) = (with(5e-7), with(0.0));
        let cost = rough.loss_db_per_m.roughness[0] / rough.loss_db_per_m.conductor[0];
        [cost, rough.eps_eff[0] / flat.eps_eff[0] - 1.0]
    };
    let [cost, slowing] = effects("field", "gradient");
    assert!(cost > 0.1 && slowing > 0.0, "{cost} {slowing}");
    assert_eq!(effects("field", "groiss"), [cost, slowing]);
    assert_eq!(effects("field", "none"), [0.0; 2]);
    for (solver, within) in [("full_wave", 0.03), ("closed_form", 0.25)] {
        let [other_cost, other_slowing] = effects(solver, "gradient");
        assert_close(other_cost, cost, 0.03, solver);
        assert_close(other_slowing, slowing, within, solver);
    }
}

#[test]
fn a_face_with_no_texture_keeps_its_model() {
    let base = microstrip();
    let added = |heights: Value, texture: Value| {
        line(&base, json!({ "roughness": heights, "texture": texture })).r[0]
            - line(&base, smooth()).r[0]
    };
    let foil = json!({ "bottom": { "area_ratio": 3.8 } });
    let bottom = added(json!({ "rq_bottom": 5e-7 }), json!({ "area_ratio": 3.8 }));
    let others = added(json!({ "rq": 5e-7, "rq_bottom": 0 }), json!({}));
    assert_close(
        added(json!({ "rq": 5e-7 }), foil),
        bottom + others,
        1e-9,
        "sum of the faces",
    );
}

#[test]
fn a_sweep_and_a_budget_keep_the_stated_texture() {
    let enig = json!({ "plating": [{ "thickness": "4 um", "conductivity": 1.4e6 }] });
    for (metal, texture) in [
        (json!({}), json!({ "correlation_length": 2e-6 })),
        (enig, json!({ "area_ratio": 1.5 })),
    ] {
        let mut base = microstrip();
        (base["metal"], base["texture"], base["frequencies"]) = (metal, texture, json!([4e10]));
        let (own, analyzer) = (design(&base, json!({})), &mut Analyzer::default());
        let loss = |rq: f64| line(&base, json!({ "roughness": { "rq": rq } })).loss_db_per_m;

        let input = json!({ "parameter": "roughness.rq", "start": 2e-7, "stop": 1e-6, "points": 3, "frequency": 4e10 });
        let swept = sweep(
            analyzer,
            &own,
            &SweepInput::from_value(&input).unwrap(),
            &mut |_| {},
        )
        .unwrap();
        assert_close(
            swept.line.loss_db_per_m.total[2],
            loss(1e-6).total[0],
            0.003,
            "the sweep's end",
        );

        let input = BudgetInput::from_value(&json!({ "kind": "extra_db", "limit": 0.05 })).unwrap();
        let at_limit = loss(
            roughness_budget(analyzer, &own, &input)
                .unwrap()
                .max_rq
                .unwrap(),
        );
        assert_close(
            0.02 * (at_limit.roughness[0] - at_limit.plating[0]),
            0.05,
            0.003,
            "the limit",
        );
    }
}

#[test]
fn a_tolerance_on_the_area_ratio_spreads_the_loss_between_its_ends() {
    let base = microstrip();
    let input = json!({ "tolerances": { "texture.area_ratio": 0.5 }, "distribution": "uniform", "samples": 2000 });
    let input = ToleranceInput::from_value(&input).unwrap();
    let study = tolerance(
        &mut Analyzer::default(),
        &design(&base, json!({})),
        &input,
        &mut |_| {},
    )
    .unwrap();
    let loss = |ratio: f64| {
        line(&base, json!({ "texture": { "area_ratio": ratio } }))
            .loss_db_per_m
            .total[0]
    };
    let spread = study.loss_db_per_m;
    assert_close(spread.median[0], loss(2.0), 0.003, "median");
    assert!(
        loss(1.5) < spread.low[0] && spread.low[0] < loss(1.6),
        "{spread:?}"
    );
    assert!(
        loss(2.4) < spread.high[0] && spread.high[0] < loss(2.5),
        "{spread:?}"
    );
}

fn fit(truth: Value, start: Value, parameters: Value) -> Fit {
    let mut base = microstrip();
    base["frequencies"] = json!({ "start": 1e9, "stop": 6e10, "points": 40 });
    let (modelled, mut measured) = (line(&base, truth), ExtractedLine::default());
    (measured.frequency, measured.eps_eff) = (modelled.frequency, modelled.eps_eff);
    measured.loss_db_per_m = modelled.loss_db_per_m.total;
    let input = FitInput::from_value(&json!({ "parameters": parameters })).unwrap();
    fit_line(
        &mut Analyzer::default(),
        &design(&base, start),
        &measured,
        &input,
    )
    .unwrap()
}

#[test]
fn a_fit_finds_either_form_of_a_texture() {
    for (form, value) in [("area_ratio", 2.7), ("correlation_length", 8e-7)] {
        let found = fit(
            json!({ "texture": { form: value } }),
            json!({ "texture": {} }),
            json!({ form: {} }),
        );
        assert_close(found.estimates[0].value, value, 0.01, form);
        assert!((found.estimates[0].low..found.estimates[0].high).contains(&value));
    }
}

/// Under a thin skin the cost of wide bumps goes as Rq²/ℓ², so only their ratio is known.
#[test]
fn a_fit_says_when_it_cannot_tell_the_texture_from_rq() {
    let truth = json!({ "roughness": { "rq": 2e-6 }, "texture": { "correlation_length": 8e-6 } });
    let found = fit(
        truth,
        json!({}),
        json!({ "rq": {}, "correlation_length": {} }),
    );
    assert!(
        found.estimates.iter().all(|estimate| !estimate.determined),
        "{:?}",
        found.estimates
    );
    assert!(
        found
            .warnings
            .iter()
            .any(|warning| warning.code == "fit_confounded"),
        "{:?}",
        found.warnings
    );
}
