//! Dk and Df by frequency, as they are copied from a data sheet or a spreadsheet.
//!
//! Either each line is a frequency with its Dk and Df, or the lines are labelled: a line or a run of
//! lines for Dk and another for Df, with the frequencies among them or above them.

use super::cells::{Cell, DecimalMarks, Separator};
use super::loss_table::hertz_in;
use super::text::{decode, lines};
use crate::input::units::Dimension;
use crate::input::{DielectricTable, lower_case};
use crate::numeric::{sorted_by, thin};
use crate::warning::hertz;
use crate::{Error, Result};

/// In bytes. A table that was measured point by point still fits.
const LARGEST: usize = 200_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Label {
    Frequency,
    Dk,
    Df,
}

/// The words that give each label, in lower case.
const LABELS: [(Label, &str); 3] = [
    (Label::Frequency, "f freq frequency frequenz"),
    (
        Label::Dk,
        "dk er εr ε eps epsr epsilon permittivity constant",
    ),
    (Label::Df, "df tan tand tanδ tangent dissipation"),
];

/// What one line holds.
#[derive(Debug, Default)]
struct Line {
    number: usize,
    /// In the order in which they stand.
    labels: Vec<Label>,
    /// The numbers with a unit of frequency, in hertz, and those with no unit.
    frequencies: Vec<f64>,
    values: Vec<f64>,
    /// The hertz in a unit that stands alone, as in a heading.
    unit: Option<f64>,
}

/// A fault's line, if it has one, and its cause.
type Fault = (Option<usize>, String);

impl Line {
    /// `has_points` says that the table's decimal mark is a point.
    fn read(number: usize, text: &str, has_points: bool) -> Self {
        let text = lower_case(text);
        let is_gap = |c: char| c.is_whitespace() || "@:=/|()[]".contains(c);
        let separator = match Separator::of(&text) {
            Separator::Mark(b',') if !has_points => Separator::Space,
            separator => separator,
        };
        let cells = separator.split(&text).flat_map(|cell| cell.split(is_gap));
        let mut words = cells.filter(|word| !word.is_empty()).peekable();
        let mut line = Self {
            number,
            ..Self::default()
        };
        while let Some(word) = words.next() {
            if let Cell::Number(value) =
                DecimalMarks::default().read(word.split('±').next().unwrap_or_default())
            {
                let is_unit =
                    |next: &&str| next.starts_with(char::is_alphabetic) && next.ends_with("hz");
                match words.next_if(is_unit).and_then(hertz_in) {
                    Some(unit) => line.frequencies.push(value * unit),
                    None => line.values.push(value),
                }
            } else if word == "±" {
                words.next();
            } else if word.ends_with("hz") && word.starts_with(char::is_numeric) {
                line.frequencies
                    .extend(Dimension::Frequency.parse(word, "").ok());
            } else {
                for part in word.split(|c: char| !c.is_alphabetic()) {
                    let is_label =
                        |(_, names): &&(Label, &str)| names.split(' ').any(|it| it == part);
                    let unit = hertz_in(part);
                    let label = LABELS.iter().find(is_label).map(|it| it.0);
                    let label = label.or(unit.map(|_| Label::Frequency));
                    line.labels
                        .extend(label.filter(|it| !line.labels.contains(it)));
                    line.unit = line.unit.or(unit);
                }
            }
        }
        line
    }

    fn only_label(&self) -> Option<Label> {
        let mut labels = self
            .labels
            .iter()
            .filter(|&&label| label != Label::Frequency);
        match (labels.next(), labels.next()) {
            (Some(_), Some(_)) => None,
            (label, _) => label.or(self.labels.first()).copied(),
        }
    }
}

/// A frequency on each line. Dk is told from Df by being the larger.
fn by_rows(lines: &[Line], unit: f64) -> std::result::Result<Vec<[f64; 3]>, Fault> {
    let (mut rows, mut place) = (Vec::new(), 0);
    for line in lines {
        let (frequency, pair) = match (&line.frequencies[..], &line.values[..]) {
            (&[frequency], &[a, b]) => (frequency, [a, b]),
            ([], values @ &[_, _, _]) => {
                let others = [[1, 2], [0, 2], [0, 1]][place];
                (unit * values[place], others.map(|other| values[other]))
            }
            // A title or a heading.
            (_, values)
                if values.is_empty()
                    || (rows.is_empty() && values.iter().all(|it| it.fract() == 0.0)) =>
            {
                if line.labels.len() == 3 {
                    place = line
                        .labels
                        .iter()
                        .position(|&it| it == Label::Frequency)
                        .unwrap_or(0);
                }
                continue;
            }
            _ => {
                let problem = "a row needs one frequency, one Dk and one Df. Copy only those.";
                return Err((Some(line.number), problem.into()));
            }
        };
        rows.push([frequency, pair[0].max(pair[1]), pair[0].min(pair[1])]);
    }
    Ok(rows)
}

/// Lines that are each of Dk or of Df, as the last label says.
fn by_labels(lines: &[Line], unit: f64) -> std::result::Result<Vec<[f64; 3]>, Fault> {
    // For Dk and for Df, each frequency with its value.
    let mut columns: [Vec<[f64; 2]>; 2] = Default::default();
    let (mut label, mut above) = (Label::Frequency, Vec::new());
    for line in lines {
        label = line.only_label().unwrap_or(label);
        if label == Label::Frequency && line.frequencies.is_empty() && !line.values.is_empty() {
            above = line.values.iter().map(|value| unit * value).collect();
        } else if line.values.is_empty() {
            if !line.frequencies.is_empty() {
                above.clone_from(&line.frequencies);
            }
        } else {
            let frequencies = if line.frequencies.is_empty() {
                &above
            } else {
                &line.frequencies
            };
            if frequencies.len() != line.values.len() || label == Label::Frequency {
                let problem = "each Dk and each Df needs a frequency. Copy only those.";
                return Err((Some(line.number), problem.into()));
            }
            let points = frequencies
                .iter()
                .zip(&line.values)
                .map(|(&f, &value)| [f, value]);
            columns[usize::from(label == Label::Df)].extend(points);
        }
    }
    let [dk, df] = columns.map(|column| sorted_by(&column, |point| point[0]));
    let row = |index: usize| match (dk.get(index), df.get(index)) {
        (Some(dk), Some(df)) if dk[0] == df[0] => Ok([dk[0], dk[1], df[1]]),
        (dk, df) => {
            let lonely = dk
                .into_iter()
                .chain(df)
                .map(|point| point[0])
                .fold(f64::MAX, f64::min);
            Err((None, format!("{} needs one Dk and one Df.", hertz(lonely))))
        }
    };
    (0..dk.len().max(df.len())).map(row).collect()
}

/// Reads a table of Dk and Df as it was pasted or saved. `name` is for errors.
///
/// A frequency with no unit, on itself or in a heading, is in GHz. A longer table than a layer takes
/// is thinned evenly.
///
/// ```
/// let sheet = "Frequency\t1 GHz\t10 GHz\nDk\t3.69\t3.64\nDf\t0.009\t0.010";
/// let table = roughline::model::read_dk_table(sheet.as_bytes(), "data sheet")?;
/// assert_eq!((table.rows()[1].frequency, table.rows()[1].eps_r), (10e9, 3.64));
/// # Ok::<(), roughline::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::File`] if a frequency lacks its Dk or its Df, or a value is out of range.
pub fn read_dk_table(bytes: &[u8], name: &str) -> Result<DielectricTable> {
    let whole = |problem: &str| Error::file(name, None, problem);
    if bytes.len() > LARGEST {
        return Err(whole(
            "this is too long for a table of Dk and Df. The limit is 200 kB.",
        ));
    }
    let text =
        decode(bytes).ok_or_else(|| whole("this is binary data. Paste the table as text."))?;
    // A Df shows the decimal mark. Where that is a point, a comma separates.
    let has_points = !text.contains("0,0") || text.contains("0.0");
    let lines: Vec<Line> = lines(&text)
        .map(|(number, text)| Line::read(number, text, has_points))
        .collect();
    let unit = lines.iter().find_map(|line| line.unit).unwrap_or(1e9);
    let has = |label| lines.iter().any(|line| line.only_label() == Some(label));
    let read = if has(Label::Dk) && has(Label::Df) {
        by_labels
    } else {
        by_rows
    };
    // A heading of several lines also has each label alone.
    let rows = read(&lines, unit).or_else(|fault| by_rows(&lines, unit).map_err(|_| fault));
    let rows = rows.map_err(|(line, problem)| Error::file(name, line, problem))?;
    if rows.is_empty() {
        return Err(whole(
            "there are no rows. Expected lines such as \"10 GHz  3.64  0.010\".",
        ));
    }
    let rows = thin(&sorted_by(&rows, |row| row[0]), DielectricTable::MOST_ROWS);
    DielectricTable::new(&rows)
        .map_err(|error| whole(error.to_string().trim_start_matches("table: ")))
}
