//! A program written against the first release. It guards the crate's public types against
//! growing: each literal names every field, and each match every variant. Never change it.

use roughline::design::{
    DielectricModel, Frequencies, Layer, Line, Metal, Models, Plating, Roughness, RoughnessModel,
    Solver, Spacing, Substrate,
};
use roughline::physics::analysis::LossBudget;
use roughline::{Analysis, Design, Error, analyze};

fn design() -> Design {
    Design {
        line: Line {
            width: 50e-6,
            gap: 25e-6,
            ground_width: None,
            thickness: 2e-6,
            length: 1e-3,
            backed: false,
        },
        substrate: Substrate {
            height: 200e-6,
            eps_r: 9.9,
            loss_tangent: 1e-4,
            conductivity: 0.0,
            reference_frequency: 1e9,
        },
        insulator: None,
        cover: Some(Layer {
            height: 1e-7,
            eps_r: 3.8,
            loss_tangent: 0.0,
        }),
        metal: Metal {
            conductivity: 5.8e7,
            mu_r: 1.0,
            plating: vec![Plating {
                thickness: 5e-8,
                conductivity: 4.1e7,
                mu_r: 1.0,
            }],
        },
        roughness: Roughness {
            model: RoughnessModel::Gradient,
            rq: 5e-8,
            rq_top: None,
            rq_bottom: None,
            rq_side: None,
            rz: None,
        },
        models: Models {
            solver: Solver::Field,
            dielectric: DielectricModel::Causal,
            dispersion: true,
            radiation: true,
        },
        port_impedance: 50.0,
        frequencies: Frequencies::List(Spacing::Linear.spread(1e10, 2e10, 2)),
    }
}

#[test]
fn a_design_written_as_a_literal_is_analysed() {
    let Analysis {
        frequency,
        r: _,
        l: _,
        g: _,
        c: _,
        z0_re,
        z0_im: _,
        eps_eff: _,
        delay: _,
        electrical_length: _,
        s11_re: _,
        s11_im: _,
        s11_db: _,
        s21_re: _,
        s21_im: _,
        s21_db: _,
        loss_db_per_m:
            LossBudget {
                total,
                conductor,
                roughness,
                dielectric,
                radiation,
            },
        models,
        valid_up_to: _,
        warnings: _,
    } = analyze(&design()).unwrap();
    assert_eq!(frequency, [1e10, 2e10]);
    assert!((z0_re[0] - 50.0).abs() < 2.0);
    assert!((conductor[0] + roughness[0] + dielectric[0] + radiation[0] - total[0]).abs() < 1e-9);
    assert_eq!(models.solver, Solver::Field);
}

#[test]
fn every_enum_can_be_matched_without_a_wildcard() {
    let mut design = design();
    let solver = match design.models.solver {
        Solver::Field => "field",
        Solver::ClosedForm => "closed",
    };
    let dielectric = match design.models.dielectric {
        DielectricModel::Causal => "causal",
        DielectricModel::Constant => "constant",
    };
    let roughness = match design.roughness.model {
        RoughnessModel::Gradient => "gradient",
        RoughnessModel::None
        | RoughnessModel::Groiss
        | RoughnessModel::Hammerstad
        | RoughnessModel::Huray => "other",
    };
    let spacing = match design.frequencies {
        Frequencies::List(_) => "list",
        Frequencies::Sweep {
            start: _,
            stop: _,
            points: _,
            spacing: Spacing::Linear | Spacing::Log,
        } => "sweep",
    };
    assert_eq!(
        [solver, dielectric, roughness, spacing],
        ["field", "causal", "gradient", "list"]
    );

    design.line.width = -1.0;
    let place = match analyze(&design).unwrap_err() {
        Error::Input { field, problem: _ } => field,
        Error::File {
            name,
            line: _,
            problem: _,
        } => name,
        Error::NoSolution(message) => message,
    };
    assert_eq!(place, "line.width");
}
