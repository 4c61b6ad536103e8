//! Guards extraction against scikit-rf's multiline TRL, and fitting against lines of known Rq.

mod common;

use common::{assert_close, measured, shared, solved_by, with};
use roughline::model::{
    Analyzer, Design, ExtractedLine, Fit, FitInput, MeasuredLine, Solver, Spacing, Warning,
    analyze, fit_line, synthetic_lines,
};
use serde_json::{Value, json};

fn line(bytes: &[u8], length: f64) -> MeasuredLine {
    MeasuredLine::read(bytes, "a.s2p", length).unwrap()
}

fn extract_line(lines: &[MeasuredLine]) -> roughline::Result<ExtractedLine> {
    roughline::model::extract_line(lines.to_vec(), None)
}

/// The field solver's line does not depend on its length, and is quick enough for 200 trials.
fn alumina() -> Design {
    solved_by(&common::alumina(), Solver::Field)
}

fn real_alumina() -> Option<ExtractedLine> {
    let read = |microns: u32| {
        Some(line(
            &shared(&format!("alumina/Cascade_line_{microns:04}u.s2p"))?,
            f64::from(microns) * 1e-6,
        ))
    };
    let lines: Option<Vec<_>> = [1800, 200, 5250, 450, 3500, 900]
        .into_iter()
        .map(read)
        .collect();
    Some(extract_line(&lines?).unwrap())
}

fn synthetic(
    analyzer: &mut Analyzer,
    design: &Design,
    lengths: &[f64],
    noise: f64,
    seed: u32,
) -> Vec<MeasuredLine> {
    let files = synthetic_lines(analyzer, design, lengths, noise, seed).unwrap();
    files
        .iter()
        .zip(lengths)
        .map(|(file, &length)| line(file.as_bytes(), length))
        .collect()
}

fn fit(analyzer: &mut Analyzer, design: &Design, measured: &ExtractedLine, input: Value) -> Fit {
    fit_line(
        analyzer,
        design,
        measured,
        &FitInput::from_value(&input).unwrap(),
    )
    .unwrap()
}

fn codes(warnings: &[Warning]) -> Vec<&str> {
    warnings
        .iter()
        .map(|warning| warning.code.as_str())
        .collect()
}

/// `floor` is the loss in dB/m within which any difference passes.
fn assert_matches_multiline_trl(found: &ExtractedLine, folder: &str, floor: f64) {
    let reference: Vec<_> = measured(folder)
        .unwrap()
        .into_iter()
        .filter(|row| row[0] > 1e9)
        .collect();
    let agrees = |&&[frequency, eps_eff, loss]: &&[f64; 3]| {
        let index = found.frequency.partition_point(|&f| f < frequency - 1.0);
        (found.eps_eff[index] / eps_eff - 1.0).abs() < 0.005
            && (found.loss_db_per_m[index] - loss).abs() < floor.max(0.05 * loss)
    };
    let share = reference.iter().filter(agrees).count() as f64 / reference.len() as f64;
    assert!(share >= 0.95, "{folder}: {share}");
    assert_eq!(found.warnings, []);
}

#[test]
fn six_alumina_lines_match_multiline_trl() {
    let Some(found) = real_alumina() else { return };
    assert_matches_multiline_trl(&found, "alumina", 5.0);
}

#[test]
fn two_fr4_lines_match_multiline_trl() {
    let (Some(short), Some(long)) = (shared("fr4/CPWG100.s2p"), shared("fr4/CPWG200.s2p")) else {
        return;
    };
    assert_matches_multiline_trl(
        &extract_line(&[line(&long, 0.2), line(&short, 0.1)]).unwrap(),
        "fr4",
        0.5,
    );
}

#[test]
fn launches_cancel_on_any_band_and_grid() {
    let mut analyzer = Analyzer::default();
    let sweep = |start, stop, points| alumina().at(&Spacing::Linear.spread(start, stop, points));
    for (grids, lengths, tolerance) in [
        // W band only: the long line starts eleven turns in.
        (
            [sweep(75e9, 110e9, 71), sweep(75e9, 110e9, 71)],
            [1e-3, 20e-3],
            1e-9,
        ),
        (
            [
                alumina().at(&Spacing::Log.spread(1e7, 1e11, 41)),
                alumina().at(&Spacing::Log.spread(1e7, 1e11, 41)),
            ],
            [0.0, 8e-3],
            1e-9,
        ),
        (
            [sweep(1e9, 60e9, 97), sweep(0.3e9, 60e9, 400)],
            [1e-3, 6e-3],
            1e-3,
        ),
    ] {
        let lines = [0, 1].map(|index| {
            synthetic(&mut analyzer, &grids[index], &[lengths[index]], 0.0, 1).remove(0)
        });
        let found = extract_line(&lines).unwrap();
        let truth = analyzer.analyze(&alumina().at(&found.frequency)).unwrap();
        for index in 0..found.frequency.len() {
            assert_close(
                found.eps_eff[index],
                truth.eps_eff[index],
                tolerance,
                "eps_eff",
            );
            assert_close(
                found.loss_db_per_m[index],
                truth.loss_db_per_m.total[index],
                tolerance,
                "loss",
            );
        }
        assert_eq!(found.warnings, []);
    }
}

#[test]
fn one_line_and_wrong_lengths_are_noted() {
    let mut lines = synthetic(
        &mut Analyzer::default(),
        &alumina(),
        &[1e-3, 3e-3, 40e-3],
        0.0,
        1,
    );
    let alone = extract_line(&lines[2..]).unwrap();
    assert_eq!(codes(&alone.warnings), ["launches_included"]);
    assert_close(
        alone.eps_eff[100],
        analyze(&alumina()).unwrap().eps_eff[100],
        0.01,
        "eps_eff",
    );
    let file = synthetic_lines(&mut Analyzer::default(), &alumina(), &[3e-3], 0.0, 1).unwrap();
    lines[1] = line(file[0].as_bytes(), 2e-3);
    assert_eq!(
        codes(&extract_line(&lines).unwrap().warnings),
        ["lengths_inconsistent"]
    );
    assert!(
        extract_line(&[lines[0].clone(), lines[0].clone()])
            .unwrap_err()
            .to_string()
            .contains("no difference in length")
    );
}

/// The RMS errors in eps_eff and loss from 1 GHz to `stop`, after fitting all four values there.
fn alumina_errors_after_a_fit(solver: Solver, stop: f64) -> Option<[f64; 2]> {
    let all = json!({ "rq": {}, "conductivity": {}, "eps_r": {}, "loss_tangent": {} });
    let input = json!({ "parameters": all, "band": { "start": 1e9, "stop": stop } });
    let fitted = fit(
        &mut Analyzer::default(),
        &solved_by(&alumina(), solver),
        &real_alumina()?,
        input,
    );
    assert!(codes(&fitted.warnings).contains(&"fit_radiation"));
    let reference: Vec<_> = measured("alumina")?
        .into_iter()
        .filter(|row| (1e9..=stop).contains(&row[0]))
        .collect();
    let model = analyze(
        &fitted
            .design
            .at(&reference.iter().map(|row| row[0]).collect::<Vec<_>>()),
    )
    .unwrap();
    Some(
        [(&model.eps_eff, 1), (&model.loss_db_per_m.total, 2)].map(|(values, column)| {
            let squares: f64 = values
                .iter()
                .zip(&reference)
                .map(|(value, row)| (value / row[column] - 1.0).powi(2))
                .sum();
            (squares / values.len() as f64).sqrt()
        }),
    )
}

#[test]
fn the_fitted_alumina_line_is_within_1_percent_in_eps_eff_and_6_in_loss() {
    // To 100 GHz the default solver misses this in loss, as docs/validation.md says.
    for (solver, stop) in [
        (Solver::FullWave, 60e9),
        (Solver::Field, 60e9),
        (Solver::Field, 100e9),
    ] {
        let Some([eps_eff, loss]) = alumina_errors_after_a_fit(solver, stop) else {
            return;
        };
        assert!(eps_eff < 0.01 && loss < 0.06, "{stop}: {eps_eff}, {loss}");
    }
}

#[test]
fn a_known_rq_is_recovered_and_its_interval_covers_the_truth() {
    const TRIALS: u32 = 200;
    let start = alumina().at(&Spacing::Linear.spread(1e9, 1e11, 100));
    let truth = with(&start, "roughness.rq", 150e-9);
    let (mut analyzer, mut covered, mut worst) = (Analyzer::default(), 0, 0f64);
    for seed in 0..TRIALS {
        let measured = extract_line(&synthetic(
            &mut analyzer,
            &truth,
            &[2e-4, 9e-4, 3.5e-3, 5.25e-3],
            1e-3,
            seed,
        ))
        .unwrap();
        let wrong_start = with(&start, "substrate.eps_r", 9.5);
        let rq = fit(
            &mut analyzer,
            &wrong_start,
            &measured,
            // The made-up lines radiate just as the model does, so the whole band can be used.
 json!({ "parameters": { "rq": {}, "eps_r": {} }, "band": { "start": 1e9, "stop": 1e11 } }),
        )
        .estimates[0];
        assert_close(rq.value, 150e-9, 0.05, "Rq");
        worst = worst.max((rq.value / 150e-9 - 1.0).abs());
        covered += u32::from((rq.low..=rq.high).contains(&150e-9));
    }
    println!(
        "The interval covered the truth in {covered} of {TRIALS} trials. Worst Rq: {worst:.4}"
    );
    // 95% of 200, less 2.5 binomial standard deviations. The geometry here is exact, which the
    // interval does not count on, so it may well cover more.
    assert!(covered >= 183, "{covered} of {TRIALS}");
}

/// Over a narrow band, a worse conductor and a lossier substrate look alike.
#[test]
fn values_that_the_data_cannot_separate_are_named() {
    let mut truth = with(&alumina(), "substrate.loss_tangent", 0.002)
        .at(&Spacing::Linear.spread(9e9, 10e9, 40));
    truth.models.solver = Solver::ClosedForm;
    let mut analyzer = Analyzer::default();
    let measured = extract_line(&synthetic(&mut analyzer, &truth, &[1e-3, 4e-3], 1e-3, 1)).unwrap();
    let fitted = fit(
        &mut analyzer,
        &truth,
        &measured,
        json!({ "parameters": { "conductivity": {}, "eps_r": {}, "loss_tangent": {} } }),
    );
    assert!(
        fitted.warnings.iter().any(|w| w
            .message
            .contains("cannot tell the conductivity from tan δ")),
        "{:?}",
        fitted.warnings
    );
    assert_eq!(
        fitted
            .estimates
            .iter()
            .map(|estimate| estimate.determined)
            .collect::<Vec<_>>(),
        [false, true, false]
    );
}
