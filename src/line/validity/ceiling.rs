//! One limit of the line model.

use crate::warning::Warning;

/// A frequency, infinite if it is never reached, and what happens above it.
#[derive(Clone)]
pub struct Ceiling {
    pub frequency: f64,
    code: &'static str,
    consequence: String,
}

impl Ceiling {
    pub fn new(code: &'static str, frequency: f64, consequence: impl Into<String>) -> Self {
        Self {
            frequency,
            code,
            consequence: consequence.into(),
        }
    }

    pub fn warning(&self) -> Warning {
        let mut warning = Warning::above(self.code, self.frequency, &self.consequence);
        if self.frequency == 0.0 {
            warning.message = format!("At every frequency, {}", self.consequence);
        }
        warning
    }
}
