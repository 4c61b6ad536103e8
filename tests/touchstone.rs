//! Guards the Touchstone reader against dialects, untidy files and silent misreads.

mod common;

use common::{alumina, as_people_save, damaged, seeded, shared, shared_rows};
use num_complex::Complex64;
use proptest::prelude::*;
use roughline::TwoByTwo;
use roughline::formats::LARGEST_FILE;
use roughline::formats::touchstone::{NetworkPoint, read};
use roughline::model::{analyze, to_csv, to_touchstone};

const CLEAN: &str = "! µ-strip\n# MHz S RI R 50.5\n100.5 0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8\n200.5 -0.1 0.2 0.3 0.4 0.5 0.6 0.7 1e-3\n";
const VERSION_2: &str = "[Version] 2.0\n# MHz S RI\n[Number of Ports] 2\n[Two-Port Data Order] 12_21\n[Number of Frequencies] 2\n\
    [Reference]\n50.5\n50.5\n[Begin Information]\n[Maker] 7 up\n[End Information]\n[Network Data]\n\
    100.5 0.1 0.2 0.5 0.6\n0.3 0.4 0.7 0.8\n200.5\n-0.1 0.2 0.5 0.6 0.3 0.4 0.7 1e-3\n[Noise Data]\n1 2 3 4 5\n[End]\n";

fn points(text: &str) -> Vec<NetworkPoint> {
    read(text.as_bytes(), "a.s2p").unwrap()
}

#[test]
fn every_sample_dialect_reads_as_scikit_rf_reads_it() {
    let Some(rows) = shared_rows("touchstone/expected.csv") else {
        return;
    };
    for row in rows {
        let points = read(&shared(&format!("touchstone/{}", row[0])).unwrap(), &row[0]).unwrap();
        let [count, frequency, re, im, first, second] =
            [1, 2, 3, 4, 5, 6].map(|cell| row[cell].parse::<Complex64>().unwrap());
        assert_eq!(
            (points.len() as f64, points[0].frequency),
            (count.re, frequency.re),
            "{}",
            row[0]
        );
        assert!(
            (points[0].s.0[1][0] - Complex64::new(re.re, im.re)).norm() < 1e-8,
            "{}",
            row[0]
        );
        assert!(
            (points[0].reference[0] - first).norm() + (points[0].reference[1] - second).norm()
                < 2e-4,
            "{}",
            row[0]
        );
    }
}

#[test]
fn untidy_files_read_like_the_clean_one() {
    let clean = points(CLEAN);
    assert_eq!(
        (
            clean[0].frequency,
            clean[0].s.0[1][0],
            clean[0].reference[1]
        ),
        (100.5e6, Complex64::new(0.3, 0.4), 50.5.into())
    );
    let retyped = [
        VERSION_2.to_owned(),
        CLEAN.to_uppercase(),
        CLEAN.to_lowercase(),
        CLEAN.replace(' ', "\t"),
        CLEAN.replace(' ', ","),
        CLEAN.replace('.', ","),
        CLEAN.replace('.', ",").replace(' ', ";"),
        CLEAN.replace(" 0.5 ", " ! wrapped\n  0.5 "),
        format!(
            "Line 3, as measured\n{}",
            CLEAN.replace("50.5\n", "50.5\nfreq S11 S21 S12 S22\n")
        ),
        format!("{CLEAN}100 0.5 0.1 20 0.3\n900 0.5 0.1 20 0.3\n"),
    ];
    for bytes in as_people_save(CLEAN)
        .into_iter()
        .chain(retyped.map(String::into_bytes))
    {
        assert_eq!(
            read(&bytes, "a.s2p").as_ref(),
            Ok(&clean),
            "{}",
            String::from_utf8_lossy(&bytes)
        );
    }
}

/// scikit-rf writes an ideal through this way.
#[test]
fn minus_infinite_decibels_are_zero() {
    assert_eq!(
        points("# DB\n1 -inf 0.0 0.0 0.0 0.0 0.0 -Inf 0.0")[0].s,
        TwoByTwo::symmetric(0.0.into(), 1.0.into())
    );
    for text in [
        "# RI\n1 -inf 0 1 0 1 0 0 0",
        "# DB\n1 inf 0 0 0 0 0 -9 0",
        "# DB\n1 -9 -inf 0 0 0 0 -9 0",
        "# DB\n-inf -9 0 0 0 0 0 -9 0",
    ] {
        assert!(read(text.as_bytes(), "a.s2p").is_err(), "{text}");
    }
}

/// A tee of 10, 20 and 30 Ω (the shunt), whose four matrices are known by hand.
#[test]
fn z_y_h_and_g_data_give_the_same_network() {
    let expected = TwoByTwo(
        [[-19.0 / 81.0, 30.0 / 81.0], [30.0 / 81.0, -9.0 / 81.0]]
            .map(|row| row.map(Complex64::from)),
    );
    for (kind, [a, c, b, d], powers) in [
        ("Z", [40.0, 30.0, 30.0, 50.0], [-1, -1, -1, -1]),
        (
            "Y",
            [50.0 / 1100.0, -30.0 / 1100.0, -30.0 / 1100.0, 40.0 / 1100.0],
            [1, 1, 1, 1],
        ),
        ("H", [22.0, -0.6, 0.6, 0.02], [-1, 0, 0, 1]),
        ("G", [0.025, 0.75, -0.75, 27.5], [1, 0, 0, -1]),
    ] {
        let row = |scale: f64| {
            [a, c, b, d]
                .iter()
                .zip(powers)
                .map(|(x, power)| format!(" {} 0", x * scale.powi(power)))
                .collect::<String>()
        };
        for text in [
            format!("# {kind} RI R 50\n1{}", row(50.0)),
            format!("[Version] 2.0\n# {kind} RI R 50\n1{}", row(1.0)),
        ] {
            assert!(
                (points(&text)[0].s - expected)
                    .entries()
                    .iter()
                    .all(|error| error.norm() < 1e-12),
                "{text}"
            );
        }
    }
}

/// A direct connection between a 25 Ω and a 100 Ω port reflects 0.6, and nothing at 50 Ω.
#[test]
fn renormalising_takes_each_ports_own_reference() {
    let through = points("# RI R 25 100\n1 0.6 0 0.8 0 0.8 0 -0.6 0")[0]
        .renormalised(50.0)
        .s;
    assert!(
        (through - TwoByTwo::symmetric(0.0.into(), 1.0.into()))
            .entries()
            .iter()
            .all(|error| error.norm() < 1e-12)
    );
}

#[test]
fn a_faulty_file_is_refused_with_its_name_line_and_cause() {
    for (text, expected) in [
        (
            CLEAN.replace("100.5", "l00.5"),
            "a.s2p, line 3: \"l00.5\" is not a number",
        ),
        (
            CLEAN.replace("0.3 0.4 0.5 0.6 0.7 1e", "0.3 O.4 0.5 0.6 0.7 1e"),
            "a.s2p, line 4: \"O.4\" is not a number",
        ),
        (
            CLEAN.replace(" 1e-3", ""),
            "a.s2p, line 4: the last row has 8 of its 9",
        ),
        (
            CLEAN.replace(" 0.8", " NaN"),
            "a.s2p, line 3: a value is missing",
        ),
        (
            CLEAN.replace("200.5", "20.5"),
            "a.s2p, line 4: the frequency is negative, or below",
        ),
        (
            CLEAN.replace("# MHz S RI R 50.5\n", ""),
            "a.s2p, line 2: data comes before the option line",
        ),
        (
            CLEAN.replace("RI", "XY"),
            "a.s2p, line 2: \"xy\" is not a Touchstone option",
        ),
        (
            "# RI\n1 0 0\n2 0 0\n3 0 0\n".into(),
            "a.s2p, line 3: the rows have 3 numbers",
        ),
        (
            VERSION_2.replace("Ports] 2", "Ports] 4"),
            "a.s2p, line 3: the file has \"4\" ports",
        ),
        (
            VERSION_2.replace("Frequencies] 2", "Frequencies] 999999999"),
            "a.s2p: the header promises 999999999",
        ),
        (" ".repeat(LARGEST_FILE + 1), "a.s2p: the file is too large"),
    ] {
        let message = read(text.as_bytes(), "a.s2p").unwrap_err().to_string();
        assert!(message.starts_with(expected), "{message}");
    }
}

#[test]
fn a_name_stays_text_in_the_exports() {
    let (design, name) = (alumina().at(&[2e9, 1e9, 2e9]), "=1+1\",\n# GHz Z MA R 1");
    let line = analyze(&design).unwrap();
    let exported = points(&to_touchstone(&design, &line, name, None));
    assert_eq!(
        (exported.len(), exported[0].s.0[1][0].re),
        (2, line.s21_re[1])
    );
    assert!(
        to_csv(&line, name)
            .lines()
            .nth(1)
            .unwrap()
            .ends_with(",\"'=1+1\"\", # GHz Z MA R 1\"")
    );
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn a_damaged_file_is_refused_or_finite(
        bytes in damaged(vec![
            CLEAN.into(),
            VERSION_2.into(),
            format!("{CLEAN}! Port Impedance 50 1 49 2\n").into(),
        ]),
    ) {
        match read(&bytes, "a.s2p") {
            Ok(points) => prop_assert!(
                points
                    .iter()
                    .all(|point| point.s.is_finite() && point.frequency.is_finite())
            ),
            Err(error) => prop_assert!(error.to_string().starts_with("a.s2p")),
        }
    }
}
