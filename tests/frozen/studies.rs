//! Guards the first release's calls against drifting from the ones that replace them.

use roughline::design::{Solver, Spacing, parameter};
use roughline::formats::worksheet::Worksheet;
use roughline::formats::{csv, touchstone};
use roughline::study::budget::{BudgetInput, BudgetKind, roughness_budget};
use roughline::study::extraction::{MeasuredLine, extract_line};
use roughline::study::fit::{FitInput, fit_line};
use roughline::study::sweep::{SweepInput, sweep};
use roughline::study::synthesis::{Target, synthesize};
use roughline::study::synthetic::synthetic_lines;
use roughline::study::tolerance::{ToleranceInput, sampled_designs, tolerance};
use roughline::study::topography::{SurfaceOptions, read_surface};
use roughline::{Analyzer, Design, SurfaceInput, analyze, model, surface_impedance};
use serde_json::json;

fn design() -> Design {
    let smooth = Design::new(50e-6, 25e-6, 2e-6, 200e-6, 9.9);
    parameter::RQ
        .with(&smooth, 1.5e-7)
        .at(&Spacing::Linear.spread(1e9, 3e10, 30))
}

fn is_near(value: f64, expected: f64, tolerance: f64) -> bool {
    (value / expected - 1.0).abs() < tolerance
}

#[test]
fn the_old_analysis_is_the_new_one_by_the_same_solver() {
    for solver in [Solver::Field, Solver::ClosedForm] {
        let mut old = design();
        old.models.solver = solver;
        let general = model::Design::from(&old);
        assert_ne!(general.models.solver, model::Solver::FullWave);
        let (line, expected) = (analyze(&old).unwrap(), model::analyze(&general).unwrap());
        assert_eq!(
            (&line.s21_re, &line.z0_re),
            (&expected.s21_re, &expected.z0_re)
        );
        assert_eq!(
            line.loss_db_per_m.roughness,
            expected.loss_db_per_m.roughness
        );
        let exported = touchstone::write_line(&old, &line, "Feed", None);
        assert_eq!(
            touchstone::read(exported.as_bytes(), "a.s2p")
                .unwrap()
                .len(),
            30
        );
        assert_eq!(csv::write(&line, "").lines().count(), 31);
    }
}

#[test]
fn each_parameter_sets_the_input_of_its_path() {
    let layer = json!({ "height": 1e-6, "eps_r": 4 });
    let mut layered = serde_json::to_value(design()).unwrap();
    (layered["insulator"], layered["cover"]) = (layer.clone(), layer);
    let layered = Design::from_value(&layered).unwrap();
    for parameter in parameter::ALL {
        let value = parameter.limits.max;
        let general = model::Design::from(&parameter.with(&layered, value));
        assert_eq!(
            model::Input::find(parameter.path).unwrap().get(&general),
            Some(value)
        );
    }
}

#[test]
fn the_design_studies_meet_their_targets() {
    let (design, analyzer) = (design().at(&[1e10]), &mut Analyzer::default());
    let z0 = |design: &Design| analyze(design).unwrap().z0_re[0];
    let target = Target::Gap {
        z0: 45.0,
        frequency: 1e10,
    };
    assert!(is_near(
        z0(&synthesize(analyzer, &design, target).unwrap().design),
        45.0,
        1e-4
    ));

    let input = BudgetInput {
        kind: BudgetKind::ExtraDb,
        limit: 0.001,
        band: None,
        candidates: vec![0.0],
    };
    let rq = roughness_budget(analyzer, &design, &input)
        .unwrap()
        .max_rq
        .unwrap();
    let at_limit = analyze(&parameter::RQ.with(&design, rq)).unwrap();
    assert!(is_near(at_limit.loss_db_per_m.roughness[0], 1.0, 1e-4));

    let input = json!({ "parameter": "line.gap", "start": 1e-5, "stop": 3e-5, "points": 2, "frequency": 1e10 });
    let swept = sweep(
        analyzer,
        &design,
        &SweepInput::from_value(&input).unwrap(),
        &mut |_| {},
    );
    assert_eq!(
        swept.unwrap().line.z0_re[1],
        z0(&parameter::GAP.with(&design, 3e-5))
    );

    let input =
        ToleranceInput::from_value(&json!({ "tolerances": { "line.gap": "5%" }, "samples": 11 }))
            .unwrap();
    let mut direct: Vec<f64> = sampled_designs(&design, &input)
        .unwrap()
        .iter()
        .map(z0)
        .collect();
    direct.sort_by(f64::total_cmp);
    let study = tolerance(analyzer, &design, &input, &mut |_| {}).unwrap();
    assert!(is_near(study.z0_re.median[0], direct[5], 1e-3));
}

#[test]
fn a_fit_of_extracted_lines_finds_their_rq() {
    let (lengths, analyzer) = ([1e-3, 5e-3], &mut Analyzer::default());
    let files = synthetic_lines(analyzer, &design(), &lengths, 0.0, 1).unwrap();
    let lines = [0, 1].map(|index| MeasuredLine {
        name: "a.s2p".into(),
        length: lengths[index],
        points: touchstone::read(files[index].as_bytes(), "a.s2p").unwrap(),
    });
    let input = FitInput::from_value(&json!({ "parameters": { "rq": {} } })).unwrap();
    let start = parameter::RQ.with(&design(), 0.0);
    let fit = fit_line(analyzer, &start, &extract_line(&lines).unwrap(), &input).unwrap();
    assert!(is_near(fit.design.roughness.rq, 1.5e-7, 1e-3));
}

#[test]
fn a_worksheet_keeps_its_design_in_a_link_and_a_file() {
    let sheet = Worksheet::of_design(&design());
    let from_file = Worksheet::from_json(sheet.to_json().unwrap().as_bytes(), "a.json").unwrap();
    for copy in [Worksheet::from_link(&sheet.link()).0, from_file] {
        assert_eq!(copy.resolve().unwrap().design, design());
    }
}

#[test]
fn a_scan_and_a_face_give_their_known_values() {
    let profile = "0 3\n1 -3\n2 -3\n3 3\n4 3\n5 -3\n6 -3\n7 3\n";
    let options = SurfaceOptions {
        unit: Some("nm".into()),
        ..SurfaceOptions::default()
    };
    assert!(is_near(
        read_surface(profile.as_bytes(), &options).unwrap().rq,
        3e-9,
        1e-9
    ));
    let copper = SurfaceInput::from_value(&json!({ "frequencies": [1e10] })).unwrap();
    assert!(is_near(
        surface_impedance(&copper).unwrap().re[0],
        0.02609,
        1e-3
    ));
}
