//! Writing version 1 files, which every circuit simulator opens.

use std::fmt::Write;

use num_complex::Complex64;

use crate::files::text::ascii_line;
use crate::files::worksheet::Worksheet;
use crate::input::{Design, LineKind};
use crate::line::Analysis;
use crate::numeric::sorted_by;
use crate::numeric::two_by_two::TwoByTwo;

fn header(port: f64, comments: &[String]) -> String {
    let mut text = String::new();
    for comment in comments {
        let _ = writeln!(text, "! {}", ascii_line(comment));
    }
    let _ = writeln!(text, "# Hz S RI R {port}");
    text
}

fn entries(row: [Complex64; 4]) -> String {
    row.map(|s| format!("{:e} {:e}", s.re, s.im)).join(" ")
}

/// `rows` of frequency and S-matrix, at the real impedance `port`, to the last digit.
pub fn write(rows: &[(f64, TwoByTwo)], port: f64, comments: &[String]) -> String {
    let mut text = header(port, comments);
    for &(frequency, TwoByTwo([[s11, s12], [s21, s22]])) in rows {
        let _ = writeln!(text, "{frequency} {}", entries([s11, s21, s12, s22]));
    }
    text
}

/// A pair as four ports, from the rows of its two modes. 1 to 2 and 3 to 4 are the through paths.
fn write_pair(
    odd: &[(f64, TwoByTwo)],
    even: &[(f64, TwoByTwo)],
    port: f64,
    comments: &[String],
) -> String {
    let mut text = header(port, comments);
    for (&(frequency, odd), &(_, even)) in odd.iter().zip(even) {
        let half = Complex64::from(0.5);
        let (own, coupled) = ((even + odd) * half, (even - odd) * half);
        let _ = write!(text, "{frequency}");
        for (left, right) in [(own, coupled), (coupled, own)] {
            for ([a, b], [c, d]) in left.0.into_iter().zip(right.0) {
                let _ = writeln!(text, " {}", entries([a, b, c, d]));
            }
        }
    }
    text
}

/// One mode's S-matrices. A reader takes a frequency that does not rise for the start of noise data.
fn rising_rows(mode: &Analysis) -> Vec<(f64, TwoByTwo)> {
    let row = |i: usize| {
        let s11 = Complex64::new(mode.s11_re[i], mode.s11_im[i]);
        let s21 = Complex64::new(mode.s21_re[i], mode.s21_im[i]);
        (mode.frequency[i], TwoByTwo::symmetric(s11, s21))
    };
    let rows: Vec<_> = (0..mode.frequency.len()).map(row).collect();
    let mut rows = sorted_by(&rows, |row| row.0);
    rows.dedup_by_key(|row| row.0);
    rows
}

/// The `analysis` of `design` as a Touchstone file: two ports, or four for a pair. Its comments
/// hold the name, the warnings and a link to the design.
///
/// Without a `link`, the comment holds the part of the address that follows the page's own.
pub fn write_line(design: &Design, analysis: &Analysis, name: &str, link: Option<&str>) -> String {
    let kind = match design.line.kind {
        LineKind::Coplanar => "Coplanar waveguide",
        LineKind::Microstrip => "Microstrip",
        LineKind::Stripline => "Stripline",
    };
    // Each comment has a fixed lead, so that no name can pass for a simulator's directive.
    let mut comments = vec![format!("{kind} modelled by Roughline")];
    if analysis.even.is_some() {
        comments.push("Coupled pair: the through paths are 1 to 2 and 3 to 4".to_owned());
    }
    comments.extend((!name.is_empty()).then(|| format!("Name: {name}")));
    let own_link = || format!("#{}", Worksheet::of_design(design).link());
    comments.push(format!(
        "Design: {}",
        link.map_or_else(own_link, str::to_owned)
    ));
    comments.extend(
        analysis
            .warnings
            .iter()
            .map(|warning| format!("Warning: {}", warning.message)),
    );

    let (rows, port) = (rising_rows(analysis), design.port_impedance);
    match &analysis.even {
        Some(even) => write_pair(&rows, &rising_rows(even), port, &comments),
        None => write(&rows, port, &comments),
    }
}
