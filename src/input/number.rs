//! Decimal numbers in typed text: signs, separators, exponents and fractions.

use crate::error::quoted;

/// A number kept as text until its unit's power of ten is known, so it is rounded only once.
pub(super) struct Decimal {
    mantissa: String,
    exponent: i32,
    denominator: f64,
}

impl Decimal {
    /// The value times 10^`power`.
    pub(super) fn shifted(&self, power: i32) -> f64 {
        let text = format!("{}e{}", self.mantissa, self.exponent.saturating_add(power));
        text.parse::<f64>().unwrap_or(f64::NAN) / self.denominator
    }
}

/// Splits typed text into its number and its unit. In a `whole` number, a comma groups thousands.
pub(super) fn split(text: &str, whole: bool) -> Result<(Decimal, String), String> {
    const LONGEST: usize = 200;
    let not_a_number = || format!("{} is not a number", quoted(text));
    if text.len() > LONGEST {
        return Err(not_a_number());
    }
    let plain = plain_text(text);
    let (sign, rest) = match plain.strip_prefix('-') {
        Some(rest) => ("-", rest),
        None => ("", plain.strip_prefix('+').unwrap_or(&plain)),
    };
    let (digits, rest) = take(rest, |c| c.is_ascii_digit() || ".,' ".contains(c));
    let digits = digits.trim();
    if !whole && !digits.contains('.') && digits.matches(',').count() == 1 && is_grouped(digits) {
        return Err(format!(
            "{} could mean {} or {}; write one of those",
            quoted(text),
            digits.replace(',', "."),
            digits.replace(',', "")
        ));
    }
    let mantissa = without_separators(digits).ok_or_else(not_a_number)?;
    let (exponent, rest) = take_exponent(rest).unwrap_or((0, rest));
    let (denominator, unit) = match rest.strip_prefix('/') {
        Some(rest) => {
            let (digits, unit) = take(rest, |c| c.is_ascii_digit());
            let denominator = digits.parse::<f64>().ok().filter(|&d| d > 0.0);
            (denominator.ok_or_else(not_a_number)?, unit)
        }
        None => (1.0, rest),
    };
    let number = Decimal {
        mantissa: format!("{sign}{mantissa}"),
        exponent,
        denominator,
    };
    Ok((number, unit.trim().to_owned()))
}

/// Replaces the typographic characters that come with text pasted from a data sheet.
fn plain_text(text: &str) -> String {
    let spaced = text.split_whitespace().collect::<Vec<_>>().join(" ");
    spaced
        .replace(['−', '–'], "-")
        .replace('½', " 1/2")
        .replace('⅓', " 1/3")
        .replace('¼', " 1/4")
        .trim()
        .to_owned()
}

fn take(text: &str, accept: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !accept(c)).unwrap_or(text.len()))
}

fn take_exponent(text: &str) -> Option<(i32, &str)> {
    let times_ten = || {
        text.strip_prefix(['x', '×', '*'])?
            .trim_start()
            .strip_prefix("10^")
    };
    let rest = text.strip_prefix(['e', 'E']).or_else(times_ten)?;
    let (digits, unit) = take(rest, |c| c.is_ascii_digit() || c == '-' || c == '+');
    Some((digits.parse().ok()?, unit))
}

/// Whether `digits` is a whole number in groups of three, such as `12,500`.
fn is_grouped(digits: &str) -> bool {
    let mut groups = digits.split([',', '.', ' ', '\'']);
    let first = groups.next().unwrap_or_default();
    (1..=3).contains(&first.len()) && !first.starts_with('0') && groups.all(|g| g.len() == 3)
}

/// Rewrites digits with any usual separators as Rust reads them.
fn without_separators(digits: &str) -> Option<String> {
    let only_groups = !digits.contains('.') && is_grouped(digits);
    let (whole, fraction) = match digits.rfind(['.', ',']) {
        Some(mark) if !only_groups => (&digits[..mark], &digits[mark + 1..]),
        _ => (digits, ""),
    };
    let is_plain = |part: &str| part.bytes().all(|b| b.is_ascii_digit());
    let mark_repeats = whole.contains('.') && digits[whole.len()..].starts_with('.');
    let valid = (is_plain(whole) || is_grouped(whole)) && is_plain(fraction) && !mark_repeats;
    let whole: String = whole.chars().filter(char::is_ascii_digit).collect();
    (valid && whole.len() + fraction.len() > 0).then(|| format!("{whole}.{fraction}"))
}

/// The power of ten of a value's first digit.
pub(super) fn exponent(value: f64) -> i32 {
    let text = format!("{value:e}");
    text.split_once('e')
        .and_then(|(_, power)| power.parse().ok())
        .unwrap_or(0)
}

/// The shortest text for `value` / 10^`power` that reads back exactly.
pub(super) fn write(value: f64, power: i32) -> String {
    let text = format!("{:e}", value.abs());
    let Some((mantissa, _)) = text.split_once('e').filter(|_| value != 0.0) else {
        // The sum turns −0 into 0.
        return (value + 0.0).to_string();
    };
    let sign = if value < 0.0 { "-" } else { "" };
    let digits = mantissa.replace('.', "");
    match exponent(value) - power {
        shift @ -6..0 => format!("{sign}0.{}{digits}", "0".repeat((-shift - 1) as usize)),
        shift @ 0..7 => {
            let whole = shift as usize + 1;
            if digits.len() > whole {
                format!("{sign}{}.{}", &digits[..whole], &digits[whole..])
            } else {
                format!("{sign}{digits:0<whole$}")
            }
        }
        shift => format!("{sign}{mantissa}e{shift}"),
    }
}
