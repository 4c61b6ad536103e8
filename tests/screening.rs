//! Guards the paper's figures, its misprints, and the cases in which it has no simple answer.

mod common;

use common::{assert_close, log_uniform, seeded};
use proptest::prelude::*;
use roughline::{IdealLine, Regime, ScreenInput, Screening, screen};

fn paper(rq: f64, frequency: f64) -> Screening {
    screen(&ScreenInput::new(rq, frequency)).unwrap()
}

fn mismatched(z0: f64, rq: f64) -> Screening {
    let input = ScreenInput {
        z0: Some(z0),
        source_impedance: Some(50.0),
        ..ScreenInput::new(rq, 1e11)
    };
    screen(&input).unwrap()
}

#[test]
fn frequency_limits_match_points_a_to_c() {
    for (rq, published, for_copper) in [
        (30e-9, 721e9, 728.3e9),
        (40e-9, 405e9, 409.7e9),
        (50e-9, 261e9, 262.2e9),
    ] {
        let limit = paper(rq, 1e11).max_frequency.unwrap();
        assert_close(limit, published, 0.015, "the paper");
        assert_close(limit, for_copper, 2e-4, "5.8e7 S/m");
    }
}

#[test]
fn thresholds_match_point_d() {
    let answer = paper(50e-9, 1e11);
    assert_close(answer.threshold_impedance, 61.1, 1e-3, "impedance");
    assert_close(
        answer.threshold_coefficient.unwrap(),
        2.58,
        2e-3,
        "coefficient",
    );
}

#[test]
fn factor_and_impedance_match_figures_6_and_7() {
    assert!((paper(50e-9, 1e12).factor - 1.6).abs() < 0.01);
    assert!((paper(20e-9, 1e12).factor - 1.1).abs() < 0.01);
    assert!((paper(50e-9, 1e11).z_rough - 52.0).abs() < 0.1);
}

#[test]
fn skin_depth_is_the_textbook_one_and_follows_permeability() {
    assert_close(paper(0.0, 1e8).skin_depth, 6.61e-6, 1e-3, "0.1 GHz");
    let magnetic = screen(&ScreenInput {
        mu_r: 100.0,
        ..ScreenInput::new(0.0, 1e11)
    })
    .unwrap();
    assert_close(magnetic.skin_depth, 20.9e-9, 1e-3, "µr 100");
}

#[test]
fn impedance_has_the_elliptic_ratio_the_right_way_up() {
    let line = IdealLine {
        width: 10e-6,
        gap: 6e-6,
        height: 1.0,
        eps_r: 12.9,
    };
    assert_close(line.z0(), 48.2, 1e-3, "Z0");
    assert_close(line.eps_eff(), 6.95, 1e-9, "eps_eff");
}

#[test]
fn finite_substrate_follows_equations_2_and_3() {
    let ratio = |k: f64| {
        let log = |k: f64| (2.0 * (1.0 + k.sqrt()) / (1.0 - k.sqrt())).ln() / std::f64::consts::PI;
        if k * k < 0.5 {
            log((1.0 - k * k).sqrt()).recip()
        } else {
            log(k)
        }
    };
    let sinh = |x: f64| (std::f64::consts::FRAC_PI_2 * x / 40.0).sinh();
    let expected = 1.0 + 4.45 * ratio(sinh(25.0) / sinh(50.0)) / ratio(0.5);
    let line = IdealLine {
        width: 50e-6,
        gap: 25e-6,
        height: 40e-6,
        eps_r: 9.9,
    };
    assert_close(line.eps_eff(), expected, 1e-5, "eps_eff");
}

#[test]
fn a_threshold_below_9_54_db_is_never_reached() {
    let at = |threshold_db| {
        screen(&ScreenInput {
            threshold_db,
            ..ScreenInput::new(1e-6, 1e12)
        })
        .unwrap()
    };
    assert_eq!(
        (at(9.5).regime, at(9.5).max_rq),
        (Regime::Always, Some(f64::INFINITY))
    );
    assert_eq!(at(9.6).regime, Regime::UpTo);
}

#[test]
fn a_mismatched_line_gets_its_own_answer() {
    for hopeless in [
        mismatched(75.0, 50e-9),
        mismatched(15.0, 50e-9),
        mismatched(35.0, 0.0),
    ] {
        assert_eq!(
            (hopeless.regime, hopeless.max_frequency),
            (Regime::Never, None)
        );
    }
    let low = mismatched(35.0, 50e-9);
    assert_eq!((low.regime, low.passes), (Regime::Band, false));
    assert!(1e11 < low.min_frequency.unwrap() && low.min_frequency < low.max_frequency);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_finite_limit_lies_on_the_threshold(
        rq in log_uniform(5e-9, 1e-5), z0 in 20.0..70.0f64, threshold_db in 5.0..50.0f64,
    ) {
        let input = ScreenInput {
            z0: Some(z0),
            source_impedance: Some(50.0),
            threshold_db,
            ..ScreenInput::new(rq, 1e11)
        };
        let answer = screen(&input).unwrap();
        let finite =
            |limits: [Option<f64>; 2]| limits.into_iter().flatten().filter(|x| x.is_normal());
        let at_frequency = finite([answer.min_frequency, answer.max_frequency])
            .map(|frequency| ScreenInput { frequency, ..input });
        let at_rq = finite([answer.min_rq, answer.max_rq]).map(|rq| ScreenInput { rq, ..input });
        for limit in at_frequency.chain(at_rq) {
            assert_close(screen(&limit).unwrap().s11_db, -threshold_db, 1e-9, "S11");
        }
        let band = answer.min_frequency.zip(answer.max_frequency);
        prop_assert_eq!(
            answer.passes,
            band.is_some_and(|(low, high)| (low..=high).contains(&1e11))
        );
    }
}
