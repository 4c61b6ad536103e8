//! The width or gap for a target impedance, and the length for a target phase.

use serde::Serialize;
use serde_json::Value;

use crate::input::reader::{Reader, choice, not_allowed};
use crate::input::units::Dimension;
use crate::input::{Choice, Design, Limits, Parameter, Solver, parameter};
use crate::numeric::root::{self, Root};
use crate::{Analyzer, Error, Quantity, Result};

/// The search stops this close to the target, as a fraction.
const TOLERANCE: f64 = 5e-5;
/// Width over gap is searched from the inverse of this up to this.
const WIDEST_RATIO: f64 = 1000.0;

/// What to solve for, and the target at `frequency`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(tag = "solve_for", rename_all = "snake_case")]
#[expect(missing_docs, reason = "each variant's line covers its two fields")]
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
pub struct Synthesis {
    /// The given design with one dimension changed.
    pub design: Design,
    /// How often the design's own solver ran.
    pub solves: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Unknown {
    Width,
    Gap,
    Length,
}

impl Choice for Unknown {
    const NAMES: &[(&str, Self)] = &[
        ("width", Self::Width),
        ("gap", Self::Gap),
        ("length", Self::Length),
    ];
}

impl Target {
    /// Reads the plain object of the JavaScript API.
    pub fn from_value(value: &Value) -> Result<Self> {
        let input = Reader::new(value, "", &["solve_for", "z0", "phase", "frequency"])?;
        let unknown: Unknown = choice(input.get("solve_for"), "solve_for")?;
        let (wanted, unwanted) = if unknown == Unknown::Length {
            ("phase", "z0")
        } else {
            ("z0", "phase")
        };
        if !input.get(unwanted).is_null() {
            return Err(not_allowed(
                unwanted,
                input.get(unwanted),
                &format!("only {wanted} as the target of a {}", unknown.name()),
            ));
        }
        let frequency = input.required("frequency", Limits::FREQUENCY)?;
        Ok(match unknown {
            Unknown::Width => Self::Width {
                z0: input.required("z0", Limits::IMPEDANCE)?,
                frequency,
            },
            Unknown::Gap => Self::Gap {
                z0: input.required("z0", Limits::IMPEDANCE)?,
                frequency,
            },
            Unknown::Length => Self::Length {
                phase: input.required("phase", Limits::PHASE)?,
                frequency,
            },
        })
    }
}

/// Changes one dimension of `design` so that it meets `target` within 0.01%.
///
/// An impedance out of reach is an error that gives the reachable range.
pub fn synthesize(analyzer: &mut Analyzer, design: &Design, target: Target) -> Result<Synthesis> {
    design.validate()?;
    match target {
        Target::Width { z0, frequency } => {
            Search::new(design, &parameter::WIDTH, z0, frequency)?.run(analyzer)
        }
        Target::Gap { z0, frequency } => {
            Search::new(design, &parameter::GAP, z0, frequency)?.run(analyzer)
        }
        Target::Length { phase, frequency } => {
            let beta = analyzer.point(design, frequency)?.gamma.im;
            let length = Limits::PHASE.check("phase", phase)?.to_radians() / beta;
            Limits::LINE_LENGTH.check("line.length", length)?;
            Ok(Synthesis {
                design: parameter::LENGTH.with(design, length),
                solves: 1,
            })
        }
    }
}

/// A search over x = ±ln(dimension), with the sign that makes Z0 rise with x.
struct Search<'a> {
    design: &'a Design,
    dimension: &'static Parameter,
    sign: f64,
    range: (f64, f64),
    z0: f64,
    frequency: f64,
}

impl<'a> Search<'a> {
    fn new(
        design: &'a Design,
        dimension: &'static Parameter,
        z0: f64,
        frequency: f64,
    ) -> Result<Self> {
        let (sign, other) = if *dimension == parameter::GAP {
            (1.0, design.line.width)
        } else {
            (-1.0, design.line.gap)
        };
        let end = |ratio: f64| {
            sign * (other * ratio.powf(sign))
                .clamp(dimension.limits.min, dimension.limits.max)
                .ln()
        };
        let range = (end(WIDEST_RATIO.recip()), end(WIDEST_RATIO));
        Ok(Self {
            design,
            dimension,
            sign,
            range,
            z0: Limits::IMPEDANCE.check("z0", z0)?,
            frequency,
        })
    }

    fn size(&self, x: f64) -> f64 {
        (self.sign * x)
            .exp()
            .clamp(self.dimension.limits.min, self.dimension.limits.max)
    }

    fn impedance(&self, analyzer: &mut Analyzer, solver: Solver, x: f64) -> Result<f64> {
        let mut trial = self.dimension.with(self.design, self.size(x));
        trial.models.solver = solver;
        Ok(analyzer.point(&trial, self.frequency)?.z0.re)
    }

    fn run(&self, analyzer: &mut Analyzer) -> Result<Synthesis> {
        // The closed form costs nothing, and starts the real search within a few percent.
        let mut estimate =
            |x| Ok((self.impedance(analyzer, Solver::ClosedForm, x)? / self.z0).ln());
        let middle = 0.5 * (self.range.0 + self.range.1);
        let (Root::At(start) | Root::Missed(start)) =
            root::find(&mut estimate, self.range, middle, 0.3, 1e-4)?;
        let slope = ((estimate(start + 0.1)? - estimate(start - 0.1)?) / 0.2).max(0.02);

        let (solver, mut solves) = (self.design.models.solver, 0);
        let mut closest = (f64::INFINITY, start);
        let miss = |x| {
            solves += 1;
            let miss = (self.impedance(analyzer, solver, x)? / self.z0).ln();
            closest = if miss.abs() < closest.0 {
                (miss.abs(), x)
            } else {
                closest
            };
            Ok(miss)
        };
        root::find(miss, self.range, start, slope, TOLERANCE)?;
        // The target may fall in one of the grid's small steps; then the nearer side serves.
        if closest.0 < 2.0 * TOLERANCE {
            return Ok(Synthesis {
                design: self.dimension.with(self.design, self.size(closest.1)),
                solves,
            });
        }
        let mut end = |x| -> Result<String> {
            let (z0, size) = (self.impedance(analyzer, solver, x)?, self.size(x));
            Ok(format!(
                "{} at {}",
                Dimension::Impedance.format(z0, 3),
                Dimension::Length.format(size, 3)
            ))
        };
        Err(Error::NoSolution(format!(
            "z0: {} is out of reach. The reachable range, by changing {}, is from {} to {}.",
            Dimension::Impedance.format_exact(self.z0),
            self.dimension.path,
            end(self.range.0)?,
            end(self.range.1)?,
        )))
    }
}
