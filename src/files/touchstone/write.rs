//! Writing version 1 files, which every circuit simulator opens.

use std::fmt::Write;

use num_complex::Complex64;

use crate::files::text::ascii_line;
use crate::files::worksheet::Worksheet;
use crate::numeric::sorted_by;
use crate::numeric::two_by_two::TwoByTwo;
use crate::{Analysis, Design};

/// `rows` of frequency and S-matrix, at the real impedance `port`, to the last digit.
pub fn write(rows: &[(f64, TwoByTwo)], port: f64, comments: &[String]) -> String {
    let mut text = String::new();
    for comment in comments {
        let _ = writeln!(text, "! {}", ascii_line(comment));
    }
    let _ = writeln!(text, "# Hz S RI R {port}");
    for (frequency, TwoByTwo([[s11, s12], [s21, s22]])) in rows {
        let pairs = [s11, s21, s12, s22].map(|s| format!("{:e} {:e}", s.re, s.im));
        let _ = writeln!(text, "{frequency} {}", pairs.join(" "));
    }
    text
}

/// The `analysis` of `design`, with its name, its warnings and a link to it in the comments.
///
/// Without a `link`, the comment holds the part of the address that follows the page's own.
pub fn write_line(design: &Design, analysis: &Analysis, name: &str, link: Option<&str>) -> String {
    let Analysis {
        frequency,
        s11_re,
        s11_im,
        s21_re,
        s21_im,
        warnings,
        ..
    } = analysis;
    let row = |i: usize| {
        let (s11, s21) = (
            Complex64::new(s11_re[i], s11_im[i]),
            Complex64::new(s21_re[i], s21_im[i]),
        );
        (frequency[i], TwoByTwo::symmetric(s11, s21))
    };
    // A reader takes a frequency that does not rise for the start of noise data.
    let rows: Vec<_> = (0..frequency.len()).map(row).collect();
    let mut rows = sorted_by(&rows, |row| row.0);
    rows.dedup_by_key(|row| row.0);

    // Each comment has a fixed lead, so that no name can pass for a simulator's directive.
    let mut comments = vec!["Coplanar waveguide modelled by Roughline".to_owned()];
    comments.extend((!name.is_empty()).then(|| format!("Name: {name}")));
    let own_link = || format!("#{}", Worksheet::of_design(design).link());
    comments.push(format!(
        "Design: {}",
        link.map_or_else(own_link, str::to_owned)
    ));
    comments.extend(
        warnings
            .iter()
            .map(|warning| format!("Warning: {}", warning.message)),
    );
    write(&rows, design.port_impedance, &comments)
}
