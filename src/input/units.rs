//! Quantities as engineers type them, and back to text.

use super::lower_case;
use super::number;
use crate::error::quoted;

/// What a quantity measures, which decides the units it may be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    /// Metres.
    Length,
    /// Metres, or a copper weight in ounces per square foot.
    MetalThickness,
    /// Hertz.
    Frequency,
    /// Siemens per metre, or the matching resistivity.
    Conductivity,
    /// Ohms.
    Impedance,
    /// Decibels of loss. The sign is dropped, since 20 dB and −20 dB name the same limit.
    Loss,
    /// Degrees.
    Angle,
    /// Percent.
    Percent,
    /// A pure number.
    Ratio,
    /// A whole number.
    Count,
}

/// One ounce of copper per square foot, in metres, as the board industry rounds it.
const OUNCE_OF_COPPER: f64 = 35e-6;
/// 1% of the International Annealed Copper Standard, in S/m.
const PERCENT_IACS: f64 = 5.8e5;

/// How a unit converts to SI.
#[derive(Clone, Copy)]
enum Scale {
    /// A power of ten, applied to the decimal text so that `50um` is exactly `50e-6`.
    Decade(i32),
    Times(f64),
    /// A resistivity in units of this many Ω·m.
    Reciprocal(f64),
}

impl Dimension {
    /// Reads `text` as an SI value. A bare number is in `bare_unit`, where `""` means SI.
    ///
    /// The error says what is wrong with the text, without naming the field.
    pub fn parse(self, text: &str, bare_unit: &str) -> Result<f64, String> {
        let (number, unit) = number::split(text, self == Self::Count)?;
        let unit = if unit.is_empty() { bare_unit } else { &unit };
        let scale = self
            .scale(unit)
            .ok_or_else(|| format!("{} has the unknown unit {}", quoted(text), quoted(unit)))?;
        Ok(match scale {
            Scale::Decade(power) => number.shifted(power),
            Scale::Times(factor) => number.shifted(0) * factor,
            Scale::Reciprocal(factor) => 1.0 / (number.shifted(0) * factor),
        })
    }

    /// The accepted units, for messages. Empty for pure numbers.
    pub fn unit_list(self) -> &'static str {
        match self {
            Self::Length => "Å, nm, µm, mm, cm, m, µin, mil or in",
            Self::MetalThickness => "Å, nm, µm, mm, cm, m, µin, mil, in or oz",
            Self::Frequency => "Hz, kHz, MHz, GHz or THz",
            Self::Conductivity => "S/m, MS/m, S/cm, %IACS or Ω·cm",
            Self::Impedance => "Ω or ohm",
            Self::Loss => "dB",
            Self::Angle => "deg or rad",
            Self::Percent | Self::Ratio | Self::Count => "",
        }
    }

    /// Writes an SI value with a convenient unit, rounded to `digits` significant digits.
    pub fn format(self, value: f64, digits: usize) -> String {
        let rounded = format!("{value:.*e}", digits.saturating_sub(1));
        self.format_exact(rounded.parse().unwrap_or(value))
    }

    /// Writes an SI value so that [`Dimension::parse`] returns the very same number.
    pub fn format_exact(self, value: f64) -> String {
        let units: &[(&str, i32)] = match self {
            Self::Length | Self::MetalThickness => &[("nm", -9), ("µm", -6), ("mm", -3), ("m", 0)],
            Self::Frequency => &[("Hz", 0), ("kHz", 3), ("MHz", 6), ("GHz", 9), ("THz", 12)],
            Self::Conductivity if value < 1e12 => &[("S/m", 0), ("MS/m", 6)],
            Self::Conductivity => &[("S/m", 0)],
            Self::Impedance => &[("Ω", 0)],
            Self::Loss => &[("dB", 0)],
            Self::Angle => &[("deg", 0)],
            Self::Percent => &[("%", 0)],
            Self::Ratio | Self::Count => return number::write(value, 0),
        };
        let fits = |&&(_, power): &&(&str, i32)| number::exponent(value) >= power;
        let (unit, power) = units
            .iter()
            .rfind(fits)
            .filter(|_| value != 0.0)
            .unwrap_or(&units[0]);
        format!("{} {unit}", number::write(value, *power))
    }

    fn scale(self, unit: &str) -> Option<Scale> {
        use Scale::{Decade, Reciprocal, Times};
        // Only in conductivity does case tell two usual units apart: mS/m and MS/m.
        let milli = unit.starts_with("mS");
        let unit = canonical(unit);
        let singular = unit.strip_suffix('s').filter(|rest| rest.len() > 1);
        Some(match (self, singular.unwrap_or(&unit)) {
            (_, "") => Decade(0),
            (Self::MetalThickness, "oz" | "ounce") => Times(OUNCE_OF_COPPER),
            (Self::Length | Self::MetalThickness, unit) => length_scale(unit)?,
            (Self::Frequency, "hz") => Decade(0),
            (Self::Frequency, "khz" | "k") => Decade(3),
            (Self::Frequency, "mhz" | "meg") => Decade(6),
            (Self::Frequency, "ghz" | "g") => Decade(9),
            (Self::Frequency, "thz" | "t") => Decade(12),
            (Self::Conductivity, "s/m") => Decade(0),
            (Self::Conductivity, "s/cm") => Decade(2),
            (Self::Conductivity, "ks/m") => Decade(3),
            (Self::Conductivity, "ms/m") => Decade(if milli { -3 } else { 6 }),
            (Self::Conductivity, "%iac") => Times(PERCENT_IACS),
            (Self::Conductivity, "ohmm") => Reciprocal(1.0),
            (Self::Conductivity, "ohmcm") => Reciprocal(1e-2),
            (Self::Conductivity, "kohmcm") => Reciprocal(10.0),
            (Self::Conductivity, "uohmcm") => Reciprocal(1e-8),
            (Self::Impedance, "ohm" | "r") => Decade(0),
            (Self::Impedance, "kohm" | "k") => Decade(3),
            (Self::Loss, "db") => Decade(0),
            (Self::Angle, "deg" | "degree" | "°") => Decade(0),
            (Self::Angle, "rad") => Times(180.0 / std::f64::consts::PI),
            (Self::Percent, "%") => Decade(0),
            (Self::Ratio, "%") => Decade(-2),
            _ => return None,
        })
    }
}

fn length_scale(unit: &str) -> Option<Scale> {
    use Scale::{Decade, Times};
    let unit = unit.replace("metre", "meter");
    Some(match unit.as_str() {
        "pm" | "picometer" => Decade(-12),
        "å" | "a" | "a\u{30a}" | "angstrom" | "ångström" => Decade(-10),
        "kå" | "ka" => Decade(-7),
        "nm" | "n" | "nanometer" => Decade(-9),
        "um" | "u" | "micron" | "micrometer" => Decade(-6),
        "mm" | "millimeter" => Decade(-3),
        "cm" | "centimeter" => Decade(-2),
        "m" | "meter" => Decade(0),
        "uin" | "u\"" | "uinch" | "microinch" => Times(25.4e-9),
        "mil" | "thou" => Times(25.4e-6),
        "in" | "inch" | "inche" | "\"" => Times(25.4e-3),
        _ => return None,
    })
}

/// Folds case, both mu signs, both ohm signs and separators.
fn canonical(unit: &str) -> String {
    lower_case(unit)
        .replace(['µ', 'μ'], "u")
        .replace('ω', "ohm")
        .replace(['·', '⋅', '-', '*', '.', ' '], "")
}

/// The metres in one `unit` of length, such as `"µm"` or `"Angstroms"`.
pub fn metres_per(unit: &str) -> Option<f64> {
    let unit = unit.trim();
    (!unit.is_empty()).then(|| Dimension::Length.parse("1", unit).ok())?
}

#[cfg(test)]
mod tests {
    use super::Dimension::*;

    #[test]
    fn reads_what_engineers_type() {
        for (dimension, text, expected) in [
            (Length, "50nm", 50e-9),
            (Length, "0,05 µm", 50e-9),
            (Length, "0.05 \u{3bc}m", 50e-9),
            (Length, "500 Å", 50e-9),
            (Length, "500 \u{212b}", 50e-9),
            (Length, " 4\u{a0}mils ", 101.6e-6),
            (Length, ".5 MM", 0.5e-3),
            (Length, "1 250 microns", 1.25e-3),
            (Length, "1,250.5um", 1.2505e-3),
            (Length, "2 inches", 0.0508),
            (MetalThickness, "1 oz", 35e-6),
            (MetalThickness, "1/2 oz", 17.5e-6),
            (MetalThickness, "½oz", 17.5e-6),
            (Frequency, "77 ghz", 77e9),
            (Frequency, "77G", 77e9),
            (Frequency, "100 mhz", 1e8),
            (Conductivity, "58 MS/m", 5.8e7),
            (Conductivity, "20 mS/m", 0.02),
            (Conductivity, "5.8×10^7 S/m", 5.8e7),
            (Conductivity, "10 Ω·cm", 10.0),
            (Conductivity, "100 %IACS", 5.8e7),
            (Impedance, "50 Ohms", 50.0),
            (Impedance, "50\u{2126}", 50.0),
            (Count, "100,000", 1e5),
        ] {
            let value = dimension.parse(text, "").unwrap();
            assert!((value / expected - 1.0).abs() < 1e-14, "{text}: {value}");
        }
    }

    #[test]
    fn a_bare_number_takes_the_fields_unit() {
        assert_eq!(Length.parse("50", "µm"), Ok(50e-6));
        assert_eq!(Length.parse("50 nm", "µm"), Ok(50e-9));
    }

    #[test]
    fn refuses_what_it_would_have_to_guess() {
        for text in [
            "", "abc", "1,524 mm", "1.2.3", "5 GHz", "1 oz", "5 6", "NaN", "1/0",
        ] {
            assert!(Length.parse(text, "").is_err(), "{text}");
        }
    }

    #[test]
    fn zero_has_no_sign() {
        assert_eq!(Loss.format(-0.0, 3), "0 dB");
    }

    #[test]
    fn rounding_can_move_to_the_next_unit() {
        assert_eq!(Frequency.format(999.7e9, 3), "1 THz");
        assert_eq!(Length.format(80.96e-9, 2), "81 nm");
    }
}
