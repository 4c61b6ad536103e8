//! Guards against a panic, a NaN or gain anywhere in the allowed range, and against vague errors.

mod common;

use common::{log_uniform, seeded};
use proptest::prelude::*;
use roughline::design::units::Dimension;
use roughline::design::{
    Choice, DielectricModel, Layer, Plating, RoughnessModel, Solver, Spacing, parameter,
};
use roughline::{Design, analyze};
use serde_json::json;

prop_compose! {
    /// Every numeric input anywhere within its limits, the limits themselves included.
    fn any_design(solver: Solver)(
        shares in prop::collection::vec(
            prop::option::weighted(0.5, -0.1..1.1f64),
            parameter::ALL.len(),
        ),
        flags in any::<[bool; 5]>(),
        model in prop::sample::select(RoughnessModel::NAMES),
        plating in (log_uniform(1e-10, 1.0), log_uniform(1e3, 1e30), log_uniform(0.9, 1e5)),
    ) -> Design {
        let mut design =
            Design::new(50e-6, 25e-6, 2e-6, 254e-6, 9.9).at(&Spacing::Log.spread(1.0, 1e13, 14));
        let layer = Layer {
            height: 1e-6,
            eps_r: 4.0,
            loss_tangent: 0.0,
        };
        (design.insulator, design.cover) = (flags[0].then_some(layer), flags[1].then_some(layer));
        (
            design.line.backed,
            design.roughness.model,
            design.models.solver,
        ) = (flags[2], model.1, solver);
        design.models.dielectric = DielectricModel::NAMES[usize::from(flags[3])].1;
        design.metal.plating.extend(flags[4].then_some(Plating {
            thickness: plating.0,
            conductivity: plating.1,
            mu_r: plating.2,
        }));
        for (input, share) in parameter::ALL.iter().zip(shares) {
            let (low, high) = (input.limits.min.max(1e-12), input.limits.max);
            if let Some(share) = share {
                input.set(
                    &mut design,
                    (low * (high / low).powf(share)).clamp(input.limits.min, high),
                );
            }
        }
        design
    }
}

fn assert_finite_and_passive(design: &Design) {
    let line = analyze(design).unwrap();
    let text = serde_json::to_string(&(
        &line.loss_db_per_m,
        &line.s21_db,
        &line.s11_db,
        &line.z0_im,
        &line.delay,
    ))
    .unwrap();
    assert!(
        !text.contains("null"),
        "JSON writes NaN and infinity as null: {text}"
    );
    assert!(
        line.warnings
            .iter()
            .all(|warning| !warning.message.contains("NaN"))
    );
    for i in 0..line.frequency.len() {
        let positive = [
            line.r[i],
            line.l[i],
            line.c[i],
            line.z0_re[i],
            line.eps_eff[i],
        ];
        assert!(
            positive.iter().all(|&x| x > 0.0 && x.is_finite()) && line.g[i] >= 0.0,
            "{i}: {positive:?}"
        );
        // The singular values of a symmetric two-port are |S11 ± S21|.
        for sign in [1.0, -1.0] {
            let gain = (line.s11_re[i] + sign * line.s21_re[i])
                .hypot(line.s11_im[i] + sign * line.s21_im[i]);
            assert!(gain <= 1.0 + 1e-9, "{i}: gain {gain}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn the_closed_form_is_finite_and_passive(design in any_design(Solver::ClosedForm)) {
        assert_finite_and_passive(&design);
    }

    #[test]
    fn a_formatted_quantity_reads_back_exactly(
        value in log_uniform(1e-13, 1e20),
        dimension in prop::sample::select(vec![
            Dimension::Length,
            Dimension::Frequency,
            Dimension::Conductivity,
            Dimension::Ratio,
        ]),
    ) {
        prop_assert_eq!(
            dimension.parse(&dimension.format_exact(value), ""),
            Ok(value)
        );
    }

    #[test]
    fn every_spelling_of_a_length_agrees(
        hundredths in 1..100_000u32,
        (unit, metres) in prop::sample::select(vec![
            ("nm", 1e-9),
            ("µm", 1e-6),
            ("μm", 1e-6),
            ("UM", 1e-6),
            ("Mil", 25.4e-6),
            ("Å", 1e-10),
        ]),
        (mark, space) in ("[.,]", "[ \u{a0}\t]?"),
    ) {
        let text = format!(
            "{space}{}{mark}{:02}{space}{unit}",
            hundredths / 100,
            hundredths % 100
        );
        let expected = f64::from(hundredths) / 100.0 * metres;
        prop_assert!((Dimension::Length.parse(&text, "m").unwrap() / expected - 1.0).abs() < 1e-14);
    }

    #[test]
    fn any_text_gives_an_allowed_value_or_names_the_field(
        text in "[-+0-9.,eE/ µmnΩ½×^']{0,12}|\\PC{0,8}",
    ) {
        match parameter::WIDTH.limits.parse("line.width", &text, "µm") {
            Ok(value) => prop_assert!((1e-8..=10.0).contains(&value)),
            Err(error) => prop_assert!(error.to_string().starts_with("line.width: ")),
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_field_solver_is_finite_and_passive(design in any_design(Solver::Field)) {
        assert_finite_and_passive(&design);
    }
}

#[test]
fn an_error_names_the_field_the_value_and_what_is_allowed() {
    for (pointer, value, expected) in [
        (
            "/line/width",
            json!(-5e-6),
            "line.width: -0.000005 (-5 µm) is out of range. Allowed: 10 nm to 10 m.",
        ),
        (
            "/line/gap",
            json!("3 GHz"),
            "line.gap: \"3 GHz\" has the unknown unit \"GHz\". Allowed: 10 nm",
        ),
        (
            "/line/thickness",
            json!(null),
            "line.thickness: a value is required. Allowed: ",
        ),
        (
            "/substrate",
            json!({ "er": 4 }),
            "substrate.er: unknown key, with the value 4. Allowed keys: height, eps_r",
        ),
        (
            "/models",
            json!({ "solver": "fem" }),
            "models.solver: \"fem\" is not allowed. Allowed: field, closed_form.",
        ),
        (
            "/frequencies",
            json!({ "start": 1, "stop": 2, "points": 100_001 }),
            "frequencies.points: 100001 is out of range. Allowed: a whole number from 1 to 100000.",
        ),
        (
            "/frequencies",
            json!([1e9, 0]),
            "frequencies[1]: 0 Hz is out of range. Allowed: 1 Hz to 10 THz.",
        ),
    ] {
        let mut input = serde_json::to_value(common::alumina()).unwrap();
        *input.pointer_mut(pointer).unwrap() = value;
        let message = Design::from_value(&input).unwrap_err().to_string();
        assert!(message.starts_with(expected), "{message}");
    }
}
