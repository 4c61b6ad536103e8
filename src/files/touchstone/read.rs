//! Reading a Touchstone file line by line.

use num_complex::Complex64;

use super::NetworkPoint;
use super::header::{Header, Section};
use crate::error::quoted;
use crate::files::cells::NumberReader;
use crate::files::text::{check_size, decode, lines};
use crate::{Error, Result};

/// A row of version 1 noise data: frequency, noise figure, Γopt and resistance.
const NOISE_ROW: usize = 5;

struct Parser {
    header: Header,
    numbers: NumberReader,
    points: Vec<NetworkPoint>,
    /// A row that may be wrapped over several lines, and the line on which it began.
    row: Vec<f64>,
    row_line: usize,
}

/// Reads a two-port file as S-parameters at its own reference impedances. `name` is for errors.
pub fn read(bytes: &[u8], name: &str) -> Result<Vec<NetworkPoint>> {
    check_size(name, bytes.len())?;
    let fault = |line, problem: String| Error::file(name, line, problem);
    let text = decode(bytes).ok_or_else(|| {
        fault(
            None,
            "this is binary data, not Touchstone text. Export an .s2p file.".into(),
        )
    })?;
    let mut parser = Parser {
        header: Header::new(),
        numbers: NumberReader::default(),
        points: Vec::new(),
        row: Vec::new(),
        row_line: 0,
    };
    for (number, line) in lines(&text) {
        parser
            .read_line(number, line)
            .map_err(|problem| fault(Some(number), problem))?;
    }
    let Parser {
        header,
        points,
        row,
        row_line,
        ..
    } = parser;
    match header.promised_points {
        _ if !row.is_empty() => {
            let problem = format!(
                "the last row has {} of its {} numbers. The file is cut short, or not a two-port.",
                row.len(),
                header.row_length()
            );
            Err(fault(Some(row_line), problem))
        }
        _ if points.is_empty() => Err(fault(None, "the file holds no Touchstone data.".into())),
        Some(promised) if promised != points.len() => Err(fault(
            None,
            format!(
                "the header promises {promised} frequencies, but the file holds {}.",
                points.len()
            ),
        )),
        _ => Ok(points),
    }
}

impl Parser {
    fn read_line(&mut self, number: usize, line: &str) -> std::result::Result<(), String> {
        let (content, comment) = line.split_once('!').unwrap_or((line, ""));
        let marked = content.trim_start().trim_start_matches('"');
        if let Some(options) = marked.strip_prefix('#') {
            return self.header.read_options(options);
        }
        let content = match marked.strip_prefix('[') {
            Some(keyword) => self.header.read_keyword(keyword)?,
            None => content,
        };
        if matches!(self.header.section, Section::Network | Section::Reference) {
            self.read_numbers(number, content)?;
            self.read_port_impedance(comment)?;
        }
        Ok(())
    }

    fn read_numbers(&mut self, number: usize, content: &str) -> std::result::Result<(), String> {
        let mut values = Vec::new();
        self.numbers.keeps_minus_infinity = self.header.is_in_decibels();
        let outcome = self.numbers.read(content, &mut values);
        let is_heading = self.points.is_empty()
            && self.row.is_empty()
            && content
                .split_whitespace()
                .filter(|word| word.parse::<f64>().is_ok())
                .count()
                < 3
            && content.trim_start().starts_with(char::is_alphabetic);
        match outcome {
            // A title or column names, whose "!" was lost or never written.
            Err(_) if is_heading || !self.header.has_options => return Ok(()),
            Err(cell) => return Err(format!("{} is not a number.", quoted(cell))),
            Ok(())
                if content.contains(char::is_alphabetic)
                    && values.iter().any(|value| value.is_nan()) =>
            {
                return Err("a value is missing or not finite.".into());
            }
            // Empty cells only align the columns.
            Ok(()) => values.retain(|value| !value.is_nan()),
        }
        if let Some(ambiguity) = self.numbers.ambiguity() {
            return Err(ambiguity.into());
        }
        match values.len() {
            0 => Ok(()),
            _ if self.header.section == Section::Reference => self.header.add_references(&values),
            _ if self.header.has_options => self.extend_row(number, &values),
            _ => Err(
                "data comes before the option line, so its units are unknown. Add a line like \"# \
                 GHz S RI R 50\"."
                    .into(),
            ),
        }
    }

    fn extend_row(&mut self, number: usize, values: &[f64]) -> std::result::Result<(), String> {
        let (header, previous) = (
            &mut self.header,
            self.points.last().map(|point| point.frequency),
        );
        if self.row.is_empty() {
            self.row_line = number;
            let frequency = values[0] * header.hertz_per_unit;
            if !header.is_version_2
                && values.len() == NOISE_ROW
                && previous.is_some_and(|f| frequency <= f)
            {
                header.section = Section::Ignored;
                return Ok(());
            }
        } else if !header.is_version_2 && self.row.len() == 3 && values.len() == 3 {
            return Err(
                "the rows have 3 numbers, as in a one-port file. Only two-port files are read."
                    .into(),
            );
        }
        self.row.extend(values);
        let length = header.row_length();
        if self.row.len() > length {
            return Err(format!(
                "the row that begins on line {} does not have {length} numbers. It is damaged, or \
                 the file is not a two-port.",
                self.row_line
            ));
        }
        if self.row.len() == length {
            let (frequency, s) = (
                self.row[0] * header.hertz_per_unit,
                header.scattering(&self.row[1..]),
            );
            if frequency < previous.unwrap_or(0.0) {
                return Err(
                    "the frequency is negative, or below the one before. Frequencies must rise."
                        .into(),
                );
            }
            if !s.is_finite() {
                return Err("these numbers give no finite S-parameters.".into());
            }
            self.points.push(NetworkPoint {
                frequency,
                s,
                reference: header.references().map(Complex64::from),
            });
            self.row.clear();
        }
        Ok(())
    }

    /// HFSS gives each row's references in a comment after it, as two values or a 2 × 2 matrix.
    fn read_port_impedance(&mut self, comment: &str) -> std::result::Result<(), String> {
        let comment = comment.trim().to_lowercase();
        let (Some(point), Some(rest)) = (
            self.points.last_mut(),
            comment.strip_prefix("port impedance"),
        ) else {
            return Ok(());
        };
        let mut values = Vec::new();
        // Text that is no number leaves `values` empty, and is reported below.
        let _ = self
            .numbers
            .read(rest.trim_start_matches([' ', ':', '=', '!']), &mut values);
        values.retain(|value| value.is_finite());
        match values[..] {
            [a, b, c, d] | [a, b, _, _, _, _, c, d] if a.hypot(b) > 0.0 && c.hypot(d) > 0.0 => {
                point.reference = [Complex64::new(a, b), Complex64::new(c, d)];
                Ok(())
            }
            _ => Err("the port impedance comment does not hold two complex impedances.".into()),
        }
    }
}
