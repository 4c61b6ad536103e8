//! The numbers on one line of a table, however they are separated.

/// Reads lines of numbers, and remembers which decimal mark the file uses.
#[derive(Debug, Default)]
pub(super) struct NumberReader {
    /// Whether −inf is a value, as the decibels of zero are, and not a missing one.
    pub keeps_minus_infinity: bool,
    seen_point: bool,
    seen_comma: bool,
}

/// Words that instruments write for a point that they could not measure.
const MISSING: [&str; 10] = [
    "", "bad", "na", "n/a", "#n/a", "no data", "null", "-", "---", "***",
];

impl NumberReader {
    /// Appends the line's cells to `values`, with NaN for an empty or missing one.
    ///
    /// Fails with the first cell that is not a number, and then appends nothing.
    pub fn read<'a>(&mut self, line: &'a str, values: &mut Vec<f64>) -> Result<(), &'a str> {
        let start = values.len();
        let (mut point, mut comma) = (false, false);
        let mut push = |cell: &'a str| {
            let cell = cell.trim().trim_matches('"').trim();
            let plain = cell
                .parse()
                .ok()
                .inspect(|_| point = point || cell.contains('.'));
            let value = plain
                .or_else(|| unusual_number(cell, &mut comma))
                .ok_or(cell)?;
            let is_kept =
                value.abs() < 1e30 || (self.keeps_minus_infinity && value == f64::NEG_INFINITY);
            values.push(if is_kept { value } else { f64::NAN });
            Ok(())
        };
        let outcome = match separator(line) {
            Some(separator) => {
                let mut quoted = false;
                let ends_cell = |c: char| {
                    quoted ^= c == '"';
                    c == separator && !quoted
                };
                line.split(ends_cell).try_for_each(&mut push)
            }
            None => line.split_whitespace().try_for_each(&mut push),
        };
        match outcome {
            Ok(()) => {
                (self.seen_point, self.seen_comma) =
                    (self.seen_point || point, self.seen_comma || comma)
            }
            Err(_) => values.truncate(start),
        }
        outcome
    }

    /// Why the file is ambiguous, once it has used both decimal marks.
    pub fn ambiguity(&self) -> Option<&'static str> {
        (self.seen_point && self.seen_comma).then_some(
            "the file has both points and commas in its numbers, so a comma could mark decimals or \
             thousands. Save it with one decimal mark and no thousands separator.",
        )
    }
}

/// `None` for runs of white space.
fn separator(line: &str) -> Option<char> {
    if line.contains(';') {
        return Some(';');
    }
    let has_comma = line.contains(',');
    if line.contains('\t') {
        // Tabs may only pad columns that spaces or commas separate.
        let is_one_cell = |cell: &str| !cell.trim().contains(' ') && !cell.trim().ends_with(',');
        if !line.contains(' ') && !has_comma || line.split('\t').all(is_one_cell) {
            return Some('\t');
        }
    }
    let has_decimal_commas = || {
        let is_number =
            |word: &str| word.matches(',').count() <= 1 && word.trim_matches(',') == word;
        !line.contains('.')
            && line.split_whitespace().count() > 1
            && line.split_whitespace().all(is_number)
    };
    (has_comma && !has_decimal_commas()).then_some(',')
}

/// A missing point, or a number with a decimal comma, grouped thousands or a Fortran exponent.
fn unusual_number(cell: &str, has_decimal_comma: &mut bool) -> Option<f64> {
    if MISSING.iter().any(|word| cell.eq_ignore_ascii_case(word)) {
        return Some(f64::NAN);
    }
    let point_is_last = cell.rfind('.') > cell.rfind(',');
    let plain: String = cell
        .chars()
        .filter_map(|c| match c {
            ',' => (!point_is_last).then_some('.'),
            '.' => point_is_last.then_some('.'),
            '−' => Some('-'),
            'd' | 'D' => Some('e'),
            other => Some(other),
        })
        .collect();
    let value = plain.parse().ok()?;
    *has_decimal_comma |= !point_is_last && cell.contains(',');
    Some(value)
}
