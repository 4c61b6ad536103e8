//! Guards against a line that swings, jumps to another mode or is lost where two modes cross.

mod common;

use std::cell::{Cell, RefCell};

use common::sections::{any_large_line, modes};
use common::{assert_close, log_uniform, reference, seeded};
use proptest::test_runner::TestRunner;
use roughline::model::{
    Analysis, Analyzer, BudgetInput, BudgetKind, Design, Deviation, Frequencies, Input, Layer,
    Spacing, Span, Target, ToleranceInput, analyze, roughness_budget, synthesize, tolerance,
};
use serde_json::json;

const C0: f64 = 299_792_458.0;

/// The design of `driven.json` whose name starts so.
fn driven(name: &str) -> Design {
    let cases = reference("driven.json");
    let case = cases
        .iter()
        .find(|case| case["name"].as_str().unwrap().starts_with(name));
    Design::from_value(&case.unwrap()["design"]).unwrap()
}

fn warning<'a>(line: &'a Analysis, code: &str) -> Option<&'a str> {
    let found = line.warnings.iter().find(|warning| warning.code == code);
    found.map(|warning| warning.message.as_str())
}

/// Frequencies 0.3% apart.
fn closely(low: f64, high: f64) -> Vec<f64> {
    Spacing::Log.spread(low, high, 1 + ((high / low).ln() / 0.003) as usize)
}

/// The largest change in the complex Z0 from one frequency to the next, as a fraction.
fn largest_step(line: &Analysis) -> f64 {
    let (re, im) = (&line.z0_re, &line.z0_im);
    let step = |at: usize| (re[at] - re[at - 1]).hypot(im[at] - im[at - 1]) / re[at].hypot(im[at]);
    (1..re.len()).map(step).max_by(f64::total_cmp).unwrap()
}

fn is_passive(line: &Analysis) -> bool {
    (0..line.frequency.len()).all(|at| {
        let parts = [&line.s11_re, &line.s11_im, &line.s21_re, &line.s21_im];
        let power: f64 = parts.iter().map(|part| part[at] * part[at]).sum();
        line.r[at] > 0.0
            && line.g[at] >= 0.0
            && line.loss_db_per_m.radiation[at] >= 0.0
            && power < 1.0
    })
}

#[test]
fn the_current_that_arrives_is_that_of_the_table() {
    let (mut analyzer, mut worst) = (Analyzer::default(), 0f64);
    for case in reference("driven.json") {
        let design = Design::from_value(&case["design"]).unwrap();
        for point in case["points"].as_array().unwrap() {
            let [frequency, length, current, launched] =
                ["frequency", "length", "current", "launched"]
                    .map(|key| point[key].as_f64().unwrap());
            let mut design = design.at(&[frequency]);
            design.line.length = length;
            let line = analyzer.analyze(&design).unwrap();
            let transit = 10f64.powf(-line.loss_db_per_m.total[0] * length / 20.0);
            let error = (transit / line.z0_re[0].hypot(line.z0_im[0]) - current).abs() / launched;
            let allowed = if frequency < 500e9 { 0.05 } else { 0.08 };
            assert!(
                error < allowed && is_passive(&line),
                "{}: {error} at {point}",
                case["name"]
            );
            worst = worst.max(error);
        }
    }
    println!(
        "Worst of driven.json: {:.1}% of the launched current",
        100.0 * worst
    );
}

#[test]
fn a_probe_sees_one_impedance_where_the_strongest_mode_swings() {
    let line = analyze(&driven("SiGe").at(&closely(24e9, 34e9))).unwrap();
    let mode = line.mode.as_ref().unwrap();
    assert!(mode.z0_re.iter().any(|&z0| z0 < 45.0) && mode.z0_re.iter().any(|&z0| z0 > 55.0));
    assert!(mode.share.iter().any(|&share| share < 0.87));
    for &z0 in &line.z0_re {
        assert_close(z0, 51.2, 0.02, "Z0");
    }
}

/// A mode of the box passes the line's near 184 GHz.
#[test]
fn a_lidded_line_does_not_jump_to_a_mode_of_its_box() {
    let design = Design::from_value(&json!({
        "line": {
            "kind": "microstrip", "width": "55um", "thickness": "5.5um", "ground_width": "320um",
            "lid": true,
        },
        "substrate": { "height": "150um", "eps_r": 12.9, "loss_tangent": 0.001 },
        "layers_above": [{ "height": "120um", "eps_r": 1 }],
    }));
    let line = analyze(&design.unwrap().at(&closely(100e9, 220e9))).unwrap();
    assert!(
        line.eps_eff
            .iter()
            .all(|eps_eff| (7.5..12.9).contains(eps_eff)),
        "{:?}",
        line.eps_eff
    );
    assert!(largest_step(&line) < 0.02);
}

#[test]
fn a_line_that_is_one_mode_is_that_mode_at_any_length() {
    let (mut design, mut analyzer) = (
        driven("the default").at(&closely(60e9, 160e9)),
        Analyzer::default(),
    );
    let [short, long] = [1e-3, 20e-3].map(|length| {
        design.line.length = length;
        analyzer.analyze(&design).unwrap()
    });
    let mode = long.mode.as_ref().unwrap();
    assert_eq!(short.mode.as_ref(), Some(mode));
    let (alone, shared): (Vec<_>, Vec<_>) =
        (0..mode.share.len()).partition(|&at| mode.share[at] > 0.98);
    assert!(alone.len() > shared.len());
    for at in alone {
        let loss = long.loss_db_per_m.total[at];
        assert_eq!(
            [short.loss_db_per_m.total[at], mode.loss_db_per_m[at]],
            [loss; 2]
        );
        assert_eq!(
            (mode.z0_re[at], mode.eps_eff[at]),
            (long.z0_re[at], long.eps_eff[at])
        );
    }
    let differs = |&at: &usize| short.loss_db_per_m.total[at] > 1.2 * long.loss_db_per_m.total[at];
    assert!(shared.iter().any(differs));
}

/// Set `WAVE_LINES` for a longer run. Each line is swept 9% either way, and is 3 to 100 wavelengths long.
#[test]
fn lines_of_every_kind_are_solved_passive_and_smooth() {
    let count = std::env::var("WAVE_LINES").map_or(24, |count| count.parse().unwrap());
    let (worst, shorted, misses) = (Cell::new(0f64), Cell::new(0), RefCell::new(Vec::new()));
    let check = |(mut design, wavelengths): (Design, f64)| {
        let frequency = design.frequencies.values()[0];
        design.line.length = wavelengths * C0 / (frequency * 13f64.sqrt());
        let line = analyze(&design.at(&closely(frequency / 1.09, frequency * 1.09))).unwrap();
        for (mode, _) in modes(&line) {
            let (step, is_lost) = (
                largest_step(mode),
                warning(mode, "full_wave_failed").is_some(),
            );
            shorted.update(|count| count + u32::from(warning(mode, "line_shorted").is_some()));
            worst.update(|worst| worst.max(step));
            if is_lost || !is_passive(mode) || step >= 0.02 {
                let design = serde_json::to_string(&design).unwrap();
                misses
                    .borrow_mut()
                    .push(format!("Lost: {is_lost}. Step: {step:.3}. {design}"));
            }
        }
        Ok(())
    };
    let lines = (any_large_line(), log_uniform(3.0, 100.0));
    TestRunner::new(seeded(count)).run(&lines, check).unwrap();
    println!(
        "Largest step in Z0 of {count} lines: {:.2}%",
        100.0 * worst.get()
    );
    println!(
        "Of their modes, {} are shorted by a conductive layer",
        shorted.get()
    );
    assert!(misses.borrow().is_empty(), "{}", misses.borrow().join("\n"));
}

#[test]
fn a_crossing_is_named_within_the_sweep_with_its_cost_and_a_remedy_that_fits() {
    let mut design = driven("backed GaAs").at(&Spacing::Linear.spread(66e9, 74e9, 17));
    design.line.length = 8e-3;
    let line = analyze(&design).unwrap();
    let [band] = line.shared_bands[..] else {
        panic!("{:?}", line.shared_bands)
    };
    assert!(66e9 <= band.start && band.stop <= 74e9);
    let most = line
        .loss_db_per_m
        .radiation
        .iter()
        .fold(0.0, |most, loss| loss.max(most));
    assert_close(band.cost_db, most * design.line.length, 0.1, "the cost");
    let message = warning(&line, "shared_current").unwrap();
    assert!(
        message.contains(" dB ") && message.contains("Move the vias in"),
        "{message}"
    );

    let unbacked = analyze(&driven("the default").at(&[146e9])).unwrap();
    let message = warning(&unbacked, "shared_current").unwrap();
    assert!(
        message.starts_with("At 146 GHz") && !message.contains("via"),
        "{message}"
    );
}

#[test]
fn a_leak_warns_only_where_it_is_a_noticeable_part_of_the_loss() {
    let mut wafer = Design::coplanar(10e-6, 5e-6, 2e-6, Layer::new(500e-6, 11.9));
    (wafer.line.ground_width, wafer.substrate.conductivity) = (Some(40e-6), 10.0);
    let lossy = analyze(&wafer.at(&[110e9])).unwrap();
    assert!(lossy.leaks_from.is_some_and(|onset| onset < 110e9));
    assert_eq!(warning(&lossy, "leaks_into_slab"), None);
    let leaky = analyze(&driven("gold on 500").at(&[300e9])).unwrap();
    assert!(warning(&leaky, "leaks_into_slab").is_some());
}

#[test]
fn a_strip_that_a_conductive_layer_shorts_says_so() {
    let mut design = Design::microstrip(800e-6, 3e-6, Layer::new(8e-3, 1.8)).at(&[2.2e9]);
    (design.line.lid, design.line.ground_width) = (true, Some(7e-3));
    design.layers_above.push(Layer::new(900e-6, 5.8));
    design.layers_above[0].conductivity = 700.0;
    let line = analyze(&design).unwrap();
    assert!(
        is_passive(&line) && warning(&line, "line_shorted").is_some(),
        "{line:?}"
    );
}

/// The board is two wavelengths wide at 50 GHz, and carries many modes.
#[test]
fn synthesis_meets_its_target_among_many_modes_and_stays_within_the_solver() {
    let (mut board, mut analyzer) = (driven("FR-4").at(&[50e9]), Analyzer::default());
    board.line.via_offset = None;
    let impedance = |ohms| Target::Impedance {
        solve_for: Span::Width,
        ohms,
        frequency: 50e9,
    };
    let found = synthesize(&mut analyzer, &board, impedance(50.0))
        .unwrap()
        .design;
    assert_close(
        analyzer.analyze(&found).unwrap().z0_re[0],
        50.0,
        0.005,
        "Z0",
    );

    // Half an ohm takes a strip over 20 wavelengths wide.
    let thin = Design::microstrip(0.2e-3, 18e-6, Layer::new(0.1e-3, 3.0)).at(&[100e9]);
    let target = Target::Impedance {
        solve_for: Span::Width,
        ohms: 0.5,
        frequency: 100e9,
    };
    let refusal = synthesize(&mut analyzer, &thin, target).unwrap_err();
    assert!(refusal.to_string().contains("out of reach"), "{refusal}");
}

#[test]
fn a_length_meets_its_phase_where_the_phase_constant_depends_on_it() {
    let (design, mut analyzer) = (driven("the default").at(&[146e9]), Analyzer::default());
    let target = Target::Phase {
        degrees: 7200.0,
        frequency: 146e9,
    };
    let found = synthesize(&mut analyzer, &design, target).unwrap().design;
    assert_close(
        analyzer.analyze(&found).unwrap().electrical_length[0],
        7200.0,
        1e-6,
        "the phase",
    );
}

#[test]
fn budgets_and_tolerances_take_the_longest_sweep() {
    let mut design = Design::microstrip(0.3e-3, 18e-6, Layer::new(0.127e-3, 3.0));
    design.roughness.rq = 0.3e-6;
    let mut analyzer = Analyzer::default();
    let [short, long] = [101, 100_000].map(|points| {
        design.frequencies = Frequencies::Sweep {
            start: 1e9,
            stop: 20e9,
            points,
            spacing: Spacing::Log,
        };
        let limit = BudgetInput::new(BudgetKind::ExtraPercent, 10.0);
        let budget = roughness_budget(&mut analyzer, &design, &limit).unwrap();
        let width = Input::find("line.width").unwrap();
        let mut input = ToleranceInput::new(vec![(width, Deviation::Percent(10.0))]);
        (input.samples, input.limits.z0_min) = (100, Some(50.0));
        let study = tolerance(&mut analyzer, &design, &input, &mut |_| {}).unwrap();
        (budget.max_rq.unwrap(), study.yields.all)
    });
    assert_close(long.0, short.0, 1e-4, "the largest Rq");
    assert_eq!(long.1, short.1);
}
