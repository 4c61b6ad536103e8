//! One test for each numerical fault that users have reported in other calculators.
//!
//! Tested elsewhere: ignored inputs (`line_model`), a plated surface with negative resistance
//! (`roughness`), and a default grid that has not converged (`convergence`).

mod common;

use std::f64::consts::PI;

use common::{
    ALL_SOLVERS, QUASI_TEM_SOLVERS, alumina, assert_close, quasi_static, solved_by, with,
};
use roughline::constants::{C0, DB_PER_NEPER, EPS0, MU0};
use roughline::model::{Design, Layer, analyze};

/// Owyang and Wu's thin-strip loss. With k passed for k², it is 17% low on this line.
#[test]
fn conductor_loss_takes_k_squared() {
    let (a, b, t, frequency): (f64, f64, f64, f64) = (0.5e-3, 1e-3, 4e-6, 1e12);
    let k = a / b;
    let edge = |x: f64| (PI + (8.0 * PI * x * (1.0 - k) / (t * (1.0 + k))).ln()) / x;
    let rs = (PI * frequency * MU0 / 5.8e7).sqrt();
    let expected =
        rs * (edge(a) + edge(b)) / (8.0 * (1.0 - k * k) * ellip::ellipk(k * k).unwrap().powi(2));
    for solver in QUASI_TEM_SOLVERS {
        let design = quasi_static(
            &Design::coplanar(2.0 * a, b - a, t, Layer::new(1e-3, 1.0)),
            solver,
        )
        .at(&[frequency]);
        assert_close(analyze(&design).unwrap().r[0], expected, 0.04, "R");
    }
}

#[test]
fn thick_metal_in_a_narrow_gap_tends_to_parallel_plates() {
    for solver in QUASI_TEM_SOLVERS {
        let slot = quasi_static(
            &Design::coplanar(10e-6, 0.1e-6, 100e-6, Layer::new(1e-3, 1.0)),
            solver,
        )
        .at(&[1e9]);
        assert_close(analyze(&slot).unwrap().c[0], 2.0 * EPS0 * 1000.0, 0.01, "C");
    }
}

/// A thin strip as wide as it is high has 126.5 Ω in air and eps_eff 6.70 on εr 10 (Wheeler, 1977;
/// Hammerstad and Jensen, 1980).
#[test]
fn a_backed_line_with_a_wide_gap_is_a_microstrip() {
    for solver in QUASI_TEM_SOLVERS {
        let mut strip = quasi_static(
            &Design::coplanar(1e-3, 0.1, 1e-7, Layer::new(1e-3, 10.0)),
            solver,
        )
        .at(&[1e9]);
        (strip.line.backed, strip.metal.conductivity) = (true, 1e30);
        let line = analyze(&strip).unwrap();
        assert_close(line.eps_eff[0], 6.70, 0.005, "eps_eff");
        assert_close(line.z0_re[0], 126.5 / 6.70f64.sqrt(), 0.005, "Z0");
    }
}

#[test]
fn loss_at_dc_is_the_dc_resistance() {
    let resistance = (1.0 / 49.1e-6 + 1.0 / (2.0 * 273.3e-6)) / (4.11e7 * 4.9e-6);
    for solver in ALL_SOLVERS {
        let line = analyze(&solved_by(&with(&alumina(), "roughness.rq", 1e-7), solver).at(&[1.0]))
            .unwrap();
        assert_close(line.r[0], resistance, 1e-6, "R");
        assert_close(
            line.s21_re[0],
            100.0 / (100.0 + resistance * 1e-3),
            1e-8,
            "S21",
        );
    }
}

#[test]
fn a_permittivity_of_one_divides_by_nothing() {
    for solver in ALL_SOLVERS {
        let mut air = with(&alumina(), "substrate.eps_r", 1.0).at(&[1e11]);
        (
            air.substrate.loss_tangent,
            air.metal.conductivity,
            air.models.solver,
        ) = (1e-3, 1e30, solver);
        let line = analyze(&air).unwrap();
        assert_close(line.eps_eff[0], 1.0, 0.002, "eps_eff");
        assert!(line.loss_db_per_m.dielectric[0] > 0.0);
    }
}

#[test]
fn loss_per_length_and_electrical_length_are_what_they_say() {
    for solver in QUASI_TEM_SOLVERS {
        let mut short = quasi_static(&alumina(), solver).at(&[5e10]);
        short.port_impedance = analyze(&short).unwrap().z0_re[0];
        let (short, long) = (
            analyze(&short).unwrap(),
            analyze(&with(&short, "line.length", 0.02)).unwrap(),
        );
        assert_eq!(short.loss_db_per_m, long.loss_db_per_m);
        assert_close(
            -long.s21_db[0],
            0.02 * long.loss_db_per_m.total[0],
            1e-3,
            "insertion loss",
        );
        assert_close(
            long.loss_db_per_m.total[0],
            DB_PER_NEPER * long.r[0] / (2.0 * long.z0_re[0]),
            1e-9,
            "α",
        );
        let degrees = 360.0 * 5e10 * 1e-3 * short.eps_eff[0].sqrt() / C0;
        assert_close(
            short.electrical_length[0],
            degrees,
            1e-12,
            "electrical length",
        );
        assert_close(
            -short.s21_im[0].atan2(short.s21_re[0]).to_degrees(),
            degrees,
            1e-3,
            "phase of S21",
        );
    }
}
