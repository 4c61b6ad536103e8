//! The option line and the keywords, which say what a file's numbers mean.

use num_complex::Complex64;

use crate::error::quoted;
use crate::numeric::two_by_two::TwoByTwo;

/// How a pair of numbers makes a complex one.
#[derive(Clone, Copy, Debug)]
enum Notation {
    RealImaginary,
    MagnitudeAngle,
    DecibelAngle,
}

/// The entries that follow each frequency.
#[derive(Clone, Copy, Debug)]
enum Order {
    /// 11, 21, 12, 22.
    ByColumns,
    /// 11, 12, 21, 22.
    ByRows,
    /// 11, 21, 22 of a symmetric matrix.
    Triangle,
}

/// The part of the file that the next numbers belong to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Network,
    Reference,
    Information,
    /// Noise data, or whatever follows `[End]`.
    Ignored,
}

/// What the file has declared so far. Errors are the cause alone; the caller knows the line.
#[derive(Debug)]
pub struct Header {
    pub has_options: bool,
    pub is_version_2: bool,
    pub section: Section,
    pub hertz_per_unit: f64,
    pub promised_points: Option<usize>,
    references: Vec<f64>,
    /// For Z, Y, H and G data: whether each port is driven by a current or by a voltage.
    current_driven: Option<[bool; 2]>,
    notation: Notation,
    order: Order,
}

impl Header {
    /// The defaults of the specification: `# GHz S MA R 50`.
    pub fn new() -> Self {
        Self {
            has_options: false,
            is_version_2: false,
            section: Section::Network,
            hertz_per_unit: 1e9,
            promised_points: None,
            references: vec![50.0],
            current_driven: None,
            notation: Notation::MagnitudeAngle,
            order: Order::ByColumns,
        }
    }

    /// Reads what follows `#`. The specification ignores every option line but the first.
    pub fn read_options(&mut self, line: &str) -> Result<(), String> {
        if std::mem::replace(&mut self.has_options, true) {
            return Ok(());
        }
        let line = line.to_lowercase();
        // A spreadsheet may have put separators here too. Only a comma between digits is decimal.
        let decimal = |at: usize| line[..at].ends_with(|c: char| c.is_ascii_digit());
        let plain = |(at, c)| match c {
            ',' if decimal(at) => '.',
            ',' | ';' | '"' => ' ',
            other => other,
        };
        let mut references = Vec::new();
        for word in line
            .char_indices()
            .map(plain)
            .collect::<String>()
            .split_whitespace()
        {
            match word {
                "hz" => self.hertz_per_unit = 1.0,
                "khz" => self.hertz_per_unit = 1e3,
                "mhz" => self.hertz_per_unit = 1e6,
                "ghz" => self.hertz_per_unit = 1e9,
                "thz" => self.hertz_per_unit = 1e12,
                "s" => self.current_driven = None,
                "z" => self.current_driven = Some([true, true]),
                "y" => self.current_driven = Some([false, false]),
                "h" => self.current_driven = Some([true, false]),
                "g" => self.current_driven = Some([false, true]),
                "ri" => self.notation = Notation::RealImaginary,
                "ma" => self.notation = Notation::MagnitudeAngle,
                "db" => self.notation = Notation::DecibelAngle,
                "r" | "ohm" | "ohms" => {}
                other => references.push(
                    other
                        .trim_start_matches('r')
                        .trim_end_matches('.')
                        .parse()
                        .map_err(|_| {
                            format!(
                                "{} is not a Touchstone option. Expected a line like \"# GHz S RI \
                                 R 50\".",
                                quoted(other)
                            )
                        })?,
                ),
            }
        }
        if references.is_empty() {
            return Ok(());
        }
        self.references.clear();
        self.add_references(&references)
    }

    /// Reads a version 2 keyword. Returns the rest of the line if that holds numbers.
    pub fn read_keyword<'a>(&mut self, line: &'a str) -> Result<&'a str, String> {
        let (keyword, rest) = line
            .split_once(']')
            .ok_or("the keyword has no closing bracket.")?;
        let keyword = keyword.to_lowercase().replace([' ', '-', '_'], "");
        let argument = rest
            .trim_matches(|c: char| c.is_whitespace() || ",;\"".contains(c))
            .to_lowercase();
        let unexpected = |allowed| {
            format!(
                "{} is not allowed here. Allowed: {allowed}.",
                quoted(&argument)
            )
        };
        match (keyword.as_str(), argument.as_str()) {
            ("endinformation", _) => self.section = Section::Network,
            _ if self.section == Section::Information => {}
            ("begininformation", _) => self.section = Section::Information,
            ("version", _) => self.is_version_2 = !argument.starts_with('1'),
            ("numberofports", "2") | ("matrixformat", "full") | ("numberofnoisefrequencies", _) => {
            }
            ("numberofports", ports) => {
                return Err(format!(
                    "the file has {} ports. Only two-port files are read.",
                    quoted(ports)
                ));
            }
            ("matrixformat", "lower" | "upper") => self.order = Order::Triangle,
            ("matrixformat", _) => return Err(unexpected("Full, Lower, Upper")),
            ("twoportdataorder", "12_21") if matches!(self.order, Order::ByColumns) => {
                self.order = Order::ByRows
            }
            ("twoportdataorder", "12_21" | "21_12") => {}
            ("twoportdataorder", _) => return Err(unexpected("12_21, 21_12")),
            ("numberoffrequencies", count) => {
                self.promised_points =
                    Some(count.parse().map_err(|_| unexpected("a whole number"))?);
            }
            ("reference", _) => {
                self.references.clear();
                self.section = Section::Reference;
                return Ok(rest);
            }
            ("networkdata", _) if self.section == Section::Reference => {
                return Err("[Reference] gave fewer than two impedances.".into());
            }
            ("networkdata", _) => self.section = Section::Network,
            ("noisedata" | "end", _) => self.section = Section::Ignored,
            ("mixedmodeorder", _) => {
                return Err("mixed-mode data is not read. Export single-ended data.".into());
            }
            _ => {
                return Err(format!(
                    "{} is not a Touchstone keyword.",
                    quoted(&format!("[{line}"))
                ));
            }
        }
        Ok("")
    }

    pub fn add_references(&mut self, ohms: &[f64]) -> Result<(), String> {
        self.references.extend(ohms);
        if self.references.len() > 2 || !ohms.iter().all(|&ohms| ohms > 0.0 && ohms.is_finite()) {
            return Err("expected one positive reference impedance for each of two ports.".into());
        }
        if self.references.len() == 2 {
            self.section = Section::Network;
        }
        Ok(())
    }

    pub fn references(&self) -> [f64; 2] {
        [self.references.first(), self.references.last()].map(|ohms| ohms.copied().unwrap_or(50.0))
    }

    pub fn is_in_decibels(&self) -> bool {
        matches!(self.notation, Notation::DecibelAngle)
    }

    /// The numbers in one row, the frequency included.
    pub fn row_length(&self) -> usize {
        if matches!(self.order, Order::Triangle) {
            7
        } else {
            9
        }
    }

    /// The scattering matrix that a row's numbers, after the frequency, stand for.
    pub fn scattering(&self, pairs: &[f64]) -> TwoByTwo {
        let entry = |index: usize| {
            let (first, second) = (pairs[2 * index], pairs[2 * index + 1]);
            match self.notation {
                Notation::RealImaginary => Complex64::new(first, second),
                Notation::MagnitudeAngle => Complex64::from_polar(first, second.to_radians()),
                Notation::DecibelAngle => {
                    Complex64::from_polar(10f64.powf(first / 20.0), second.to_radians())
                }
            }
        };
        let places = match self.order {
            Order::ByColumns => [[0, 2], [1, 3]],
            Order::ByRows => [[0, 1], [2, 3]],
            Order::Triangle => [[0, 1], [1, 2]],
        };
        let matrix = TwoByTwo(places.map(|row| row.map(entry)));
        let Some(current_driven) = self.current_driven else {
            return matrix;
        };
        let signs = current_driven.map(|by_current| if by_current { 1.0 } else { -1.0 });
        // Version 1 data is already normalised to the reference; version 2 is in ohms and siemens.
        let ohms = if self.is_version_2 {
            self.references()
        } else {
            [1.0; 2]
        };
        let scale =
            TwoByTwo::diagonal([0, 1].map(|port| ohms[port].powf(-0.5 * signs[port]).into()));
        let (matrix, unit) = (scale * matrix * scale, TwoByTwo::IDENTITY);
        TwoByTwo::diagonal(signs.map(Complex64::from)) * (matrix - unit) * (matrix + unit).inverse()
    }
}
