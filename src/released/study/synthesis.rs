//! The width or gap for a target impedance, and the length for a target phase.

use serde::Serialize;
use serde_json::Value;

use crate::input::reader::not_allowed;
use crate::studies::synthesis::{self, Span};
use crate::{Analyzer, Design, Quantity, Result};

/// What to solve for, and the target at `frequency`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(tag = "solve_for", rename_all = "snake_case")]
#[expect(missing_docs, reason = "each variant's line covers its two fields")]
#[deprecated(note = "use `model::Target`")]
pub enum Target {
    /// The width that gives Re Z0 = `z0`.
    Width { z0: Quantity, frequency: Quantity },
    /// The gap that gives Re Z0 = `z0`.
    Gap { z0: Quantity, frequency: Quantity },
    /// The length over which the wave turns by `phase` degrees.
    Length {
        phase: Quantity,
        frequency: Quantity,
    },
}

/// A design that meets its target.
#[derive(Clone, Debug, PartialEq)]
#[deprecated(note = "use `model::Synthesis`")]
pub struct Synthesis {
    /// The given design with one dimension changed.
    pub design: Design,
    /// How often the design's own solver ran.
    pub solves: usize,
}

impl Target {
    /// Reads the plain object of the JavaScript API.
    pub fn from_value(value: &Value) -> Result<Self> {
        use synthesis::Target::{Impedance, Phase};
        match synthesis::Target::from_value(value)? {
            Impedance {
                solve_for: Span::Width,
                ohms: z0,
                frequency,
            } => Ok(Self::Width { z0, frequency }),
            Impedance {
                solve_for: Span::Gap,
                ohms: z0,
                frequency,
            } => Ok(Self::Gap { z0, frequency }),
            Phase {
                degrees: phase,
                frequency,
            } => Ok(Self::Length { phase, frequency }),
            _ => Err(not_allowed(
                "solve_for",
                &value["solve_for"],
                "width or gap with z0, or length",
            )),
        }
    }
}

/// Changes one dimension of `design` so that it meets `target` within 0.01%.
///
/// An impedance out of reach is an error that gives the reachable range.
#[deprecated(note = "use `model::synthesize`")]
pub fn synthesize(analyzer: &mut Analyzer, design: &Design, target: Target) -> Result<Synthesis> {
    let impedance = |solve_for, ohms, frequency| synthesis::Target::Impedance {
        solve_for,
        ohms,
        frequency,
    };
    let target = match target {
        Target::Width { z0, frequency } => impedance(Span::Width, z0, frequency),
        Target::Gap { z0, frequency } => impedance(Span::Gap, z0, frequency),
        Target::Length {
            phase: degrees,
            frequency,
        } => synthesis::Target::Phase { degrees, frequency },
    };
    let found = synthesis::synthesize(&mut analyzer.general, &design.general(), target)?;
    Ok(Synthesis {
        design: Design::of(&found.design),
        solves: found.solves,
    })
}
