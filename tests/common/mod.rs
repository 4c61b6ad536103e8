//! What the integration tests share.

#![allow(dead_code, reason = "each test file uses its own part")]

pub mod sections;
pub mod surfaces;

use std::io::Write;
use std::path::Path;

use proptest::test_runner::{Config, RngSeed};
use roughline::model::{Design, DielectricModel, Input, Solver};
use serde_json::{Value, json};

/// Asserts that `actual` is within the fraction `tolerance` of `expected`.
#[track_caller]
pub fn assert_close(actual: f64, expected: f64, tolerance: f64, what: &str) {
    let within = (actual - expected).abs() <= tolerance * expected.abs();
    assert!(
        within,
        "{what}: {actual:e} is not within {tolerance} of {expected:e}"
    );
}

/// The same `cases` inputs on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2023),
        failure_persistence: None,
        ..Config::default()
    }
}

/// `usual` cases, or as many as `FUZZ_CASES` says.
pub fn fuzz_cases(usual: u32) -> u32 {
    std::env::var("FUZZ_CASES").map_or(usual, |cases| cases.parse().unwrap())
}

/// A made-up file from `tests/inputs/`.
pub fn input(name: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs");
    std::fs::read(folder.join(name)).unwrap()
}

/// Values spread evenly in logarithm.
pub fn log_uniform(low: f64, high: f64) -> impl proptest::strategy::Strategy<Value = f64> {
    use proptest::strategy::Strategy;
    (0.0..=1.0f64).prop_map(move |share| (low * (high / low).powf(share)).clamp(low, high))
}

/// A table from `tests/reference/`.
pub fn reference(name: &str) -> Vec<Value> {
    serde_json::from_value(reference_file(name)).unwrap()
}

/// A file from there that holds several.
pub fn reference_file(name: &str) -> Value {
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/reference")
        .join(name);
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

/// A file of other people's data. Without the folder the test is skipped, or fails under CI.
pub fn shared(name: &str) -> Option<Vec<u8>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data");
    if folder.is_dir() {
        return Some(std::fs::read(folder.join(name)).unwrap());
    }
    assert!(std::env::var_os("CI").is_none(), "../shared/data is absent");
    // Written past the harness, which hides what a passing test prints.
    let test = std::thread::current().name().unwrap_or_default().to_owned();
    let mut terminal = std::io::stderr();
    writeln!(terminal, "skipped {test}: ../shared/data is absent").unwrap();
    None
}

/// The rows of a shared CSV file, without its header.
pub fn shared_rows(name: &str) -> Option<Vec<Vec<String>>> {
    let text = String::from_utf8(shared(name)?).unwrap();
    Some(
        text.lines()
            .skip(1)
            .map(|row| row.split(',').map(str::to_owned).collect())
            .collect(),
    )
}

/// Frequency, eps_eff and loss in dB/m of a measured line, by scikit-rf's multiline TRL.
pub fn measured(folder: &str) -> Option<Vec<[f64; 3]>> {
    let number = |text: &String| text.parse::<f64>().unwrap();
    let rows = shared_rows(&format!("{folder}/gamma.csv"))?;
    Some(
        rows.iter()
            .map(|row| [number(&row[0]), number(&row[1]), 1e3 * number(&row[2])])
            .collect(),
    )
}

pub fn design(value: Value) -> Design {
    Design::from_value(&value).unwrap()
}

/// Constant dielectrics, no dispersion and no radiation.
pub fn quasi_static(design: &Design, solver: Solver) -> Design {
    let mut design = solved_by(design, solver);
    let models = &mut design.models;
    (models.dielectric, models.dispersion, models.radiation) =
        (DielectricModel::Constant, false, false);
    design
}

pub fn solved_by(design: &Design, solver: Solver) -> Design {
    let mut design = design.clone();
    design.models.solver = solver;
    design
}

/// `design` with another value for the input at `path`.
pub fn with(design: &Design, path: &str, value: f64) -> Design {
    Input::find(path).unwrap().with(design, value)
}

/// `design` with `input` at `share` of the way across its range, in logarithm, if that is valid.
pub fn across_its_range(design: &Design, input: &Input, share: f64) -> Option<Design> {
    let (least, most) = input.range().into_inner();
    let low = least.max(1e-12);
    let changed = input.with(design, (low * (most / low).powf(share)).clamp(least, most));
    changed.validate().is_ok().then_some(changed)
}

pub const QUASI_TEM_SOLVERS: [Solver; 2] = [Solver::Field, Solver::ClosedForm];
pub const ALL_SOLVERS: [Solver; 3] = [Solver::FullWave, Solver::Field, Solver::ClosedForm];

/// The measured gold line on alumina, as its author states it.
pub fn alumina() -> Design {
    design(json!({
        "line": { "width": "49.1um", "gap": "25.5um", "ground_width": "273.3um", "thickness": "4.9um" },
        "substrate": { "height": "254um", "eps_r": 9.9 },
        "metal": { "conductivity": 4.11e7 },
    }))
}

/// The measured grounded line on FR-4.
pub fn fr4() -> Design {
    design(json!({
        "line": { "width": "1.7mm", "gap": "0.5mm", "ground_width": "5mm", "thickness": "50um", "backed": true },
        "substrate": { "height": "1.55mm", "eps_r": 4.421, "loss_tangent": 0.0167 },
        "metal": { "conductivity": 5.88e7 },
    }))
}

/// The same text as editors and instruments save it.
pub fn as_people_save(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{text}");
    vec![
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        text.chars()
            .map(|c| u8::try_from(c).unwrap_or(b'?'))
            .collect(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        text.replace('\n', " \n\n").into_bytes(),
    ]
}

/// `bytes` cut short, with a few bytes replaced by ones that matter to a parser.
pub fn damaged(samples: Vec<Vec<u8>>) -> impl proptest::strategy::Strategy<Value = Vec<u8>> {
    use proptest::prelude::*;
    use proptest::sample::{Index, select};
    let byte = prop_oneof![any::<u8>(), select(b"09.,;-eE#![]*=\"\t\r\n ".to_vec())];
    let edits = prop::collection::vec((any::<Index>(), byte), 0..6);
    (select(samples), prop::option::of(any::<Index>()), edits).prop_map(
        |(mut bytes, cut, edits)| {
            for (place, byte) in edits {
                *place.get_mut(&mut bytes) = byte;
            }
            bytes.truncate(cut.map_or(bytes.len(), |cut| cut.index(bytes.len())));
            bytes
        },
    )
}

/// R, L, G and C, each with its name and the tolerance that the solver promises.
pub fn rlgc(line: &roughline::model::Analysis) -> [(&'static str, &[f64], f64); 4] {
    [
        ("r", &line.r, 0.015),
        ("l", &line.l, 0.003),
        ("g", &line.g, 0.015),
        ("c", &line.c, 0.003),
    ]
}
