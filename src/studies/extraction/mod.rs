//! The propagation constant of a line, from measurements of several lengths of it.

mod analyser;
mod direction;
mod input;
mod multiline;
pub(super) mod pair;
mod phase;
mod plausible;
mod resample;
mod result;
mod robust;

use num_complex::Complex64;

pub use input::{MeasuredLine, SwitchTerms};
pub use result::ExtractedLine;

use crate::files::touchstone::Network;
use crate::input::Limits;
use crate::input::units::Dimension;
use crate::numeric::two_by_two::TwoByTwo;
use crate::warning::Warning;
use crate::{Error, Result};
use resample::Point;

/// The most lines in one extraction. Its cost grows with the number of pairs.
pub const MOST_LINES: usize = 32;
/// The most frequencies in all its files together.
const MOST_POINTS: usize = 1_200_000;
/// A length may be relative to another's, and so negative.
pub(crate) const LENGTH: Limits = Limits::new(Dimension::Length, -1e3, 1e3);

/// Refuses lines that are too many or too long, so that a caller can stop reading them.
pub(crate) fn check_bulk(lines: &[MeasuredLine]) -> Result<()> {
    let points: usize = lines.iter().map(|line| line.network.frequency.len()).sum();
    let problem = if !(1..=MOST_LINES).contains(&lines.len()) {
        format!("{} were given. Allowed: 1 to {MOST_LINES}.", lines.len())
    } else if points > MOST_POINTS {
        format!("the files have too many frequencies. Allowed: {MOST_POINTS} in all.")
    } else {
        return Ok(());
    };
    Err(Error::input("lines", problem))
}

/// Cancels the launches between `lines`, in any order. One line alone keeps its launches.
///
/// # Errors
///
/// If the lines are too many, do not differ in length, or share no frequency at which they transmit.
pub fn extract_line(
    mut lines: Vec<MeasuredLine>,
    switch_terms: Option<&SwitchTerms>,
) -> Result<ExtractedLine> {
    check(&lines, switch_terms.is_some())?;
    let mut warnings = lines
        .iter()
        .map(|line| line.network.warnings())
        .find(|own| !own.is_empty())
        .unwrap_or_default();
    // Raw ratios have no reference impedance.
    if switch_terms.is_none() {
        lines
            .iter_mut()
            .for_each(|line| line.network.renormalise(Some(50.0)));
    }
    let lines = crate::numeric::sorted_by(&lines.iter().collect::<Vec<_>>(), |line| line.length);
    let mode = |s: &dyn Fn(&Network, usize) -> TwoByTwo| {
        let points = |line: &&MeasuredLine| {
            resample::points(&line.name, &line.network.frequency, &|index| {
                s(&line.network, index)
            })
        };
        let networks = lines.iter().map(points).collect::<Result<_>>()?;
        extract_mode(
            lines.iter().map(|line| line.length).collect(),
            networks,
            switch_terms,
        )
    };
    let mut line = if lines[0].network.ports == 2 {
        mode(&Network::two_port)?
    } else {
        let ports = pair::Ports::of(&lines[0].network);
        warnings.extend(ports.warnings(&lines[lines.len() - 1].network));
        let of_sign =
            |sign| mode(&|network, index| ports.between(network.matrix(index), sign, sign));
        ExtractedLine {
            even: Some(Box::new(of_sign(pair::EVEN)?)),
            ..of_sign(pair::ODD)?
        }
    };
    line.warnings.extend(warnings);
    Ok(line)
}

fn check(lines: &[MeasuredLine], has_switch_terms: bool) -> Result<()> {
    check_bulk(lines)?;
    let first = &lines[0];
    for (index, line) in lines.iter().enumerate() {
        LENGTH.check(&format!("lines[{index}].length"), line.length)?;
        if line.network.ports != first.network.ports {
            let problem = format!(
                "the file has {} ports, but {} has {}. All must have the same.",
                line.network.ports, first.name, first.network.ports
            );
            return Err(Error::file(&line.name, None, problem));
        }
    }
    let (shortest, longest) = crate::numeric::extent(lines.iter().map(|line| line.length));
    if longest - if lines.len() == 1 { 0.0 } else { shortest } < 1e-12 {
        let problem = "there is no difference in length. Allowed: one length above 0, or two or \
                       more that differ.";
        return Err(Error::input("lines.length", problem));
    }
    if has_switch_terms && first.network.ports != 2 {
        let problem = "they correct two-port data only. Calibrate a four-port measurement first.";
        return Err(Error::input("switch_terms", problem));
    }
    Ok(())
}

/// One mode, from its two-port at each of the rising `lengths`.
fn extract_mode(
    mut lengths: Vec<f64>,
    networks: Vec<Vec<Point>>,
    switch_terms: Option<&SwitchTerms>,
) -> Result<ExtractedLine> {
    let (frequencies, mut lines) = corrected(networks, switch_terms)?;
    let mut warnings = Vec::from_iter(analyser::complete_one_path(&mut lines));
    warnings.extend(analyser::check_reciprocity(&lines, switch_terms.is_some()));
    if lines.len() == 1 {
        // Paired with a perfect through of no length.
        lengths.insert(0, 0.0);
        lines.insert(
            0,
            vec![TwoByTwo::symmetric(Complex64::ZERO, Complex64::ONE); frequencies.len()],
        );
        let message = "With one length, the probes or connectors are included in the result. A \
                       second length cancels them.";
        warnings.push(Warning::new("launches_included", message));
    }

    let transits_at = |(index, &frequency): (usize, &f64)| {
        let cascades: Vec<TwoByTwo> = lines
            .iter()
            .map(|line| multiline::cascade(&line[index]))
            .collect();
        Some((frequency, multiline::transits(&cascades)?))
    };
    let (frequency, transits): (Vec<f64>, Vec<_>) = frequencies
        .iter()
        .enumerate()
        .filter_map(transits_at)
        .unzip();
    drop(lines);
    if frequency.is_empty() {
        return Err(Error::NoSolution(
            "The files show no transmission. Are they through lines?".into(),
        ));
    }
    if frequency.len() < frequencies.len() {
        let message = format!(
            "At {} of {} frequencies a line transmits nothing, so they are left out.",
            frequencies.len() - frequency.len(),
            frequencies.len()
        );
        warnings.push(Warning::new("no_transmission", message));
    }
    let (solution, flaws) = direction::solve(&frequency, &lengths, &transits);
    Ok(ExtractedLine::new(frequency, &solution, &flaws, warnings))
}

/// The frequencies that all files share, and each line's S-matrix there, free of switch terms.
fn corrected(
    networks: Vec<Vec<Point>>,
    switch_terms: Option<&SwitchTerms>,
) -> Result<(Vec<f64>, Vec<Vec<TwoByTwo>>)> {
    let terms = switch_terms.map(|given| &given.terms);
    let all: Vec<&[Point]> = networks
        .iter()
        .chain(terms.into_iter().flatten())
        .map(Vec::as_slice)
        .collect();
    let frequencies = resample::common_grid(&all)?;
    let at = |points: &[Point], frequency: f64| {
        let raw = resample::interpolate(points, frequency);
        let Some(terms) = terms else { return raw };
        let [forward, reverse] = terms
            .each_ref()
            .map(|term| resample::interpolate(term, frequency).0[1][0]);
        analyser::remove_switch_terms(raw, forward, reverse)
    };
    let resampled = |points: Vec<Point>| {
        frequencies
            .iter()
            .map(|&frequency| at(&points, frequency))
            .collect()
    };
    let lines = networks.into_iter().map(resampled).collect();
    Ok((frequencies, lines))
}
