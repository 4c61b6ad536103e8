//! Guards synthesis, budgets, sweeps and tolerances by feeding their answers back to `analyze`.

mod common;

use common::{
    ALL_SOLVERS, QUASI_TEM_SOLVERS, alumina, assert_close, fr4, log_uniform, seeded, solved_by,
    with,
};
use proptest::prelude::*;
use roughline::design::Choice;
use roughline::model::{
    Analyzer, BudgetInput, BudgetKind, BudgetStatus, Design, Input, Layer, RoughnessModel, Solver,
    Spacing, Span, SweepInput, Target, Tolerance, ToleranceInput, analyze, roughness_budget,
    sampled_designs, sweep, synthesize, tolerance,
};
use serde_json::{Value, json};

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_synthesised_design_analyses_back_to_its_target(
        (width, gap, thickness) in (
            log_uniform(5e-6, 2e-3),
            log_uniform(0.1, 5.0),
            log_uniform(2e-7, 5e-5),
        ),
        (height, eps_r, backed) in (log_uniform(0.3, 30.0), 1.0..13.0f64, any::<bool>()),
        (frequency, offset) in (log_uniform(1e8, 1e11), log_uniform(0.1, 10.0)),
        (solver, by_gap) in (prop::sample::select(&QUASI_TEM_SOLVERS[..]), any::<bool>()),
    ) {
        let mut design =
            Design::coplanar(width, gap * width, thickness, Layer::new(height * width, eps_r)).at(&[frequency]);
        (
            design.line.backed,
            design.models.solver,
            design.roughness.rq,
        ) = (backed, solver, 2e-8);
        // The target is another design's impedance, so it is known to be within reach.
        let z0 = analyze(&design).unwrap().z0_re[0];
        let (path, solve_for) = if by_gap { ("line.gap", Span::Gap) } else { ("line.width", Span::Width) };
        let input = Input::find(path).unwrap();
        let target = Target::Impedance { solve_for, ohms: z0, frequency };
        let start = input.with(&design, offset * input.get(&design).unwrap());
        let found = synthesize(&mut Analyzer::default(), &start, target).unwrap();
        assert_close(analyze(&found.design).unwrap().z0_re[0], z0, 1e-4, "Z0");
        println!("{solver:?}: {} solves", found.solves);
        prop_assert!(found.solves <= 10, "{} solves", found.solves);
    }
}

#[test]
fn a_length_gives_its_phase() {
    let target = Target::Phase {
        degrees: 450.0,
        frequency: 77e9,
    };
    let found = synthesize(&mut Analyzer::default(), &alumina().at(&[77e9]), target).unwrap();
    assert_close(
        analyze(&found.design).unwrap().electrical_length[0],
        450.0,
        1e-12,
        "phase",
    );
}

/// Z0 rises with the height over a plane, and falls with it where there is none.
#[test]
fn the_substrate_height_is_found_with_a_plane_and_without() {
    let substrate = Layer::new(60e-6, 9.9);
    for mut design in [
        Design::microstrip(50e-6, 2e-6, substrate),
        Design::coplanar(50e-6, 25e-6, 2e-6, substrate),
    ] {
        let frequency = 1e9;
        let target = Target::Impedance {
            solve_for: Span::Height,
            ohms: analyze(&design.at(&[frequency])).unwrap().z0_re[0],
            frequency,
        };
        design.substrate.height = 300e-6;
        let found = synthesize(&mut Default::default(), &design, target).unwrap();
        assert_close(found.design.substrate.height, 60e-6, 0.005, "the height");
    }
}

/// However wide the gap, a backed line cannot pass the microstrip's 64 Ω.
#[test]
fn an_impedance_out_of_reach_gives_the_reachable_range() {
    let error = synthesize(
        &mut Analyzer::default(),
        &solved_by(&fr4(), Solver::Field),
        Target::Impedance {
            solve_for: Span::Gap,
            ohms: 100.0,
            frequency: 1e9,
        },
    )
    .unwrap_err();
    let message = error.to_string();
    assert!(
        message.contains("100 Ω is out of reach") && message.contains("at 1.7 µm to 6"),
        "{message}"
    );
}

/// It also tries smooth metal.
fn budget_of(kind: BudgetKind, limit: f64) -> BudgetInput {
    BudgetInput::from_value(&json!({ "kind": kind, "limit": limit, "candidates": [0] })).unwrap()
}

#[test]
fn the_budgets_rq_just_meets_each_kind_of_limit() {
    let limits = [
        (BudgetKind::InsertionLoss, 1.25),
        (BudgetKind::ExtraDb, 0.03),
        (BudgetKind::ExtraPercent, 2.0),
    ];
    for ((kind, limit), solver) in limits
        .into_iter()
        .flat_map(|limit| ALL_SOLVERS.map(|solver| (limit, solver)))
    {
        let analyzer = &mut Analyzer::default();
        for &(name, model) in &RoughnessModel::NAMES[1..] {
            let mut design =
                with(&alumina(), "line.length", 6e-3).at(&Spacing::Linear.spread(1e9, 5e10, 50));
            (design.models.solver, design.roughness.model) = (solver, model);
            let budget = roughness_budget(analyzer, &design, &budget_of(kind, limit)).unwrap();
            assert_eq!(budget.status, BudgetStatus::Limited, "{name} {kind:?}");
            assert_eq!(budget.at_candidates, [budget.at_zero]);
            let (smooth, rough) = (
                analyzer.analyze(&design).unwrap(),
                analyzer
                    .analyze(&with(&design, "roughness.rq", budget.max_rq.unwrap()))
                    .unwrap(),
            );
            let value = |i: usize| match kind {
                BudgetKind::InsertionLoss => -rough.s21_db[i],
                BudgetKind::ExtraDb => rough.loss_db_per_m.roughness[i] * design.line.length,
                BudgetKind::ExtraPercent => {
                    100.0 * rough.loss_db_per_m.roughness[i] / smooth.loss_db_per_m.total[i]
                }
            };
            assert_close((0..50).map(value).fold(0.0, f64::max), limit, 1e-5, name);
        }
    }
}

#[test]
fn a_budget_says_when_rq_is_not_what_decides() {
    let mut design = alumina().at(&[1e9, 5e10]);
    design.roughness.model = RoughnessModel::Groiss;
    let status = |kind, limit| {
        roughness_budget(&mut Analyzer::default(), &design, &budget_of(kind, limit))
            .unwrap()
            .status
    };
    assert_eq!(
        status(BudgetKind::InsertionLoss, 0.01),
        BudgetStatus::SmoothFails
    );
    assert_eq!(
        status(BudgetKind::ExtraPercent, 150.0),
        BudgetStatus::Unlimited,
        "Groiss saturates"
    );
}

#[test]
fn a_sweep_is_the_analysis_of_each_value() {
    let input = json!({ "parameter": "line.length", "start": "1mm", "stop": "9mm", "points": 3, "frequency": "20 GHz" });
    let mut done = Vec::new();
    let swept = sweep(
        &mut Analyzer::default(),
        &alumina(),
        &SweepInput::from_value(&input).unwrap(),
        &mut |share| done.push(share),
    )
    .unwrap();
    assert_eq!(
        swept.line.s21_db[2],
        analyze(&with(&alumina(), "line.length", 9e-3).at(&[20e9]))
            .unwrap()
            .s21_db[0]
    );
    assert_eq!((done.len(), done[2]), (3, 1.0));
}

fn study(design: &Design, input: &Value) -> Tolerance {
    tolerance(
        &mut Analyzer::default(),
        design,
        &ToleranceInput::from_value(input).unwrap(),
        &mut |_| {},
    )
    .unwrap()
}

/// Every sample is solved directly, and its spread must match the surrogate's.
#[test]
fn the_surrogate_is_within_a_fraction_of_a_percent_of_direct_solves() {
    let mut mems = Design::coplanar(20e-6, 12e-6, 1e-6, Layer::new(525e-6, 11.9));
    mems.insulator = Some(Layer::new(1e-6, 3.9));
    mems.substrate.conductivity = 10.0;
    for design in [alumina(), fr4(), mems] {
        let design =
            with(&solved_by(&design, Solver::Field), "roughness.rq", 1e-7).at(&[1e8, 5e9, 6e10]);
        let input = json!({ "samples": 21, "distribution": "uniform", "constant_pitch": true, "tolerances": {
            "line.width": "10%", "line.gap": "10%", "line.thickness": "25%", "substrate.height": "10%",
            "substrate.eps_r": "5%", "roughness.rq": "50%",
        }});
        let found = study(&design, &input);
        assert!(found.surrogate_error < 0.005, "{}", found.surrogate_error);
        let samples =
            sampled_designs(&design, &ToleranceInput::from_value(&input).unwrap()).unwrap();
        let direct: Vec<_> = samples
            .iter()
            .map(|sample| analyze(sample).unwrap())
            .collect();
        for i in 0..3 {
            let z0: Vec<f64> = direct.iter().map(|line| line.z0_re[i]).collect();
            let loss: Vec<f64> = direct
                .iter()
                .map(|line| line.loss_db_per_m.total[i])
                .collect();
            for (mut values, envelope, tolerance) in [
                (z0, &found.z0_re, 0.001),
                (loss, &found.loss_db_per_m, 0.004),
            ] {
                values.sort_by(f64::total_cmp);
                assert_close(
                    envelope.low[i],
                    0.5 * (values[0] + values[1]),
                    tolerance,
                    "2.5%",
                );
                assert_close(envelope.median[i], values[10], tolerance, "50%");
                assert_close(
                    envelope.high[i],
                    0.5 * (values[19] + values[20]),
                    tolerance,
                    "97.5%",
                );
            }
        }
    }
}

/// Limits at a third of the ± take in one standard deviation, or a third of a uniform spread.
#[test]
fn the_yield_is_what_the_distribution_implies_and_repeats() {
    let mut design = alumina().at(&[1e10]);
    design.models.solver = Solver::ClosedForm;
    let z0 = |gap| analyze(&with(&design, "line.gap", gap)).unwrap().z0_re[0];
    for (distribution, expected) in [("normal", 0.6827 / 0.9973), ("uniform", 1.0 / 3.0)] {
        let input = json!({
            "tolerances": { "line.gap": "3 um", "roughness.rq": 0 }, "distribution": distribution, "samples": 5000,
            "limits": { "z0_min": z0(24.5e-6), "z0_max": z0(26.5e-6), "return_loss_db": 1, "insertion_loss_db": 9 },
        });
        let found = study(&design, &input);
        assert!(
            (found.yields.all - expected).abs() < 0.02,
            "{distribution}: {:?}",
            found.yields
        );
        assert_eq!(
            (found.yields.z0, found.yields.return_loss),
            (found.yields.all, 1.0)
        );
        assert_eq!(found, study(&design, &input));
    }
}

#[test]
fn the_ranking_puts_the_larger_effect_first() {
    let design = with(&alumina(), "roughness.rq", 5e-8).at(&[1e10]);
    let found = study(
        &design,
        &json!({ "samples": 10, "tolerances": { "roughness.rq": "1%", "line.gap": "2 um" } }),
    );
    let z0 = |gap| analyze(&with(&design, "line.gap", gap)).unwrap().z0_re[0];
    assert_eq!(found.ranking[0].parameter, "line.gap");
    assert_close(
        found.ranking[0].z0,
        0.5 * (z0(27.5e-6) - z0(23.5e-6)),
        0.005,
        "swing in Z0",
    );
}
