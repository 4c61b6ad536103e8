//! The width, gap, spacing or substrate height for a target impedance, and the length for a target phase.

use serde_json::Value;

use crate::input::reader::{Reader, choice, not_allowed};
use crate::input::units::Dimension;
use crate::input::{Choice, Design, Input, Limits, Solver};
use crate::line::Analyzer;
use crate::numeric::root::{self, Root};
use crate::numeric::{extent, sorted_by};
use crate::section::CrossSection;
use crate::solver::wave::highest_frequency;
use crate::{Error, Result};

/// The search stops this close to the target, as a fraction.
const TOLERANCE: f64 = 5e-5;
/// Z0 takes a small step where a grid gains an element, or the full-wave line a node. A target that
/// falls in one is met by the nearer side, if that is within this fraction.
const LARGEST_STEP: f64 = 5e-3;
/// Two sizes this near in their logarithm that lie either side of the target have a step between them.
const STEP_WIDTH: f64 = 1e-4;
/// Beside a crossing β depends on the length, but so little that each round gains a digit or more.
const PHASE_ROUNDS: usize = 12;
/// A span is searched from the inverse of this up to this, times its neighbour.
const WIDEST_RATIO: f64 = 1000.0;

/// What to solve for, and the target at `frequency`, in hertz.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's line covers its fields")]
pub enum Target {
    /// The span that gives Re Z0 = `ohms`: for a pair, that of the odd mode.
    Impedance {
        solve_for: Span,
        ohms: f64,
        frequency: f64,
    },
    /// The span that gives a pair the differential impedance `ohms`.
    DifferentialImpedance {
        solve_for: Span,
        ohms: f64,
        frequency: f64,
    },
    /// The length over which the wave turns by `degrees`.
    Phase { degrees: f64, frequency: f64 },
}

/// A dimension that sets the impedance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Span {
    /// `line.width`.
    Width,
    /// `line.gap`.
    Gap,
    /// `line.pair_gap`.
    PairGap,
    /// `substrate.height`.
    Height,
}

/// A design that meets its target.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Synthesis {
    /// The given design with one dimension changed.
    pub design: Design,
    /// How often the design's own solver ran.
    pub solves: usize,
}

/// What `solve_for` names: a span, or else the length.
#[derive(Clone, Copy, PartialEq)]
struct Unknown(Option<Span>);

impl Choice for Unknown {
    const NAMES: &[(&str, Self)] = &[
        ("width", Self(Some(Span::Width))),
        ("gap", Self(Some(Span::Gap))),
        ("length", Self(None)),
        ("pair_gap", Self(Some(Span::PairGap))),
        ("height", Self(Some(Span::Height))),
    ];
}

impl Target {
    /// Reads the plain object of the JavaScript API.
    ///
    /// ```
    /// # use roughline::model::Target;
    /// # use serde_json::json;
    /// let target = Target::from_value(&json!({ "solve_for": "length", "phase": 90, "frequency": 1e9 }))?;
    /// assert_eq!(target, Target::Phase { degrees: 90.0, frequency: 1e9 });
    /// # Ok::<(), roughline::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// An unknown key, a value out of range, or a target that does not suit what is solved for.
    pub fn from_value(value: &Value) -> Result<Self> {
        let input = Reader::new(
            value,
            "",
            &["solve_for", "z0", "z_diff", "phase", "frequency"],
        )?;
        let Unknown(span) = choice(input.get("solve_for"), "solve_for")?;
        let wanted = match span {
            None => "phase",
            Some(_) if input.get("z_diff").is_null() => "z0",
            Some(_) => "z_diff",
        };
        for key in ["z0", "z_diff", "phase"] {
            if key != wanted && !input.get(key).is_null() {
                let allowed = format!("only {wanted} as the target of a {}", Unknown(span).name());
                return Err(not_allowed(key, input.get(key), &allowed));
            }
        }
        let frequency = input.required("frequency", Limits::FREQUENCY)?;
        let Some(solve_for) = span else {
            let degrees = input.required("phase", Limits::PHASE)?;
            return Ok(Self::Phase { degrees, frequency });
        };
        let ohms = input.required(wanted, Limits::IMPEDANCE)?;
        Ok(match wanted {
            "z0" => Self::Impedance {
                solve_for,
                ohms,
                frequency,
            },
            _ => Self::DifferentialImpedance {
                solve_for,
                ohms,
                frequency,
            },
        })
    }
}

/// Changes one dimension of `design` so that it meets `target` within 0.01%.
///
/// A target that falls in one of the small steps that a grid makes is met within 0.5%.
///
/// ```
/// use roughline::model::{Analyzer, Design, Layer, Span, Target, synthesize};
///
/// let mut pair = Design::microstrip(0.1e-3, 18e-6, Layer::new(0.1e-3, 4.1));
/// pair.line.pair_gap = Some(0.15e-3);
/// let target = Target::DifferentialImpedance { solve_for: Span::Width, ohms: 100.0, frequency: 1e9 };
/// let mut analyzer = Analyzer::default();
/// let found = synthesize(&mut analyzer, &pair, target)?.design;
/// assert!((analyzer.analyze(&found.at(&[1e9]))?.z0_re[0] - 50.0).abs() < 0.01);
/// # Ok::<(), roughline::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::NoSolution`], with the reachable range, for an impedance out of reach.
/// [`Error::Input`] for an invalid design, or one that lacks what is solved for.
pub fn synthesize(analyzer: &mut Analyzer, design: &Design, target: Target) -> Result<Synthesis> {
    design.validate()?;
    match target {
        Target::Impedance {
            solve_for,
            ohms,
            frequency,
        } => {
            let goal = Goal {
                field: "z0",
                ohms,
                strips: 1.0,
                frequency,
            };
            Search::new(design, solve_for, goal)?.run(analyzer)
        }
        Target::DifferentialImpedance {
            solve_for,
            ohms,
            frequency,
        } => {
            Input::at("line.pair_gap").require_in(design, "z_diff")?;
            let goal = Goal {
                field: "z_diff",
                ohms,
                strips: 2.0,
                frequency,
            };
            Search::new(design, solve_for, goal)?.run(analyzer)
        }
        Target::Phase { degrees, frequency } => {
            let radians = Limits::PHASE.check("phase", degrees)?.to_radians();
            let (mut design, mut beta) = (design.clone(), 0.0);
            for _ in 0..PHASE_ROUNDS {
                let before =
                    std::mem::replace(&mut beta, analyzer.mode(&design, frequency)?.gamma.im);
                if beta == before {
                    break;
                }
                design.line.length = Limits::LINE_LENGTH.check("line.length", radians / beta)?;
            }
            Ok(Synthesis { design, solves: 1 })
        }
    }
}

#[derive(Clone, Copy)]
struct Goal {
    /// Its name in messages.
    field: &'static str,
    ohms: f64,
    /// It is the impedance of this many strips in series.
    strips: f64,
    frequency: f64,
}

/// A search over x = ±ln(dimension), with the sign that makes Z0 rise with x.
struct Search<'a> {
    design: &'a Design,
    dimension: &'static Input,
    sign: f64,
    /// The design's own x.
    start: f64,
    range: (f64, f64),
    goal: Goal,
}

impl<'a> Search<'a> {
    fn new(design: &'a Design, span: Span, goal: Goal) -> Result<Self> {
        Limits::IMPEDANCE.check(goal.field, goal.ohms)?;
        let line = &design.line;
        if span == Span::Gap && line.side_gap().is_none() {
            return Err(Error::input(
                "solve_for",
                "only a coplanar line has a gap to solve for.",
            ));
        }
        let (path, sign, neighbour) = match span {
            Span::Width => (
                "line.width",
                -1.0,
                line.side_gap().unwrap_or(design.depth()),
            ),
            Span::Gap => ("line.gap", 1.0, line.width),
            Span::PairGap => ("line.pair_gap", 1.0, line.width),
            // A thicker substrate takes a plane further off. With no plane, it only adds capacitance.
            Span::Height if CrossSection::of(design).conductors.backing.is_some() => {
                ("substrate.height", 1.0, line.width)
            }
            Span::Height => ("substrate.height", -1.0, line.width),
        };
        let dimension = Input::at(path);
        let start = sign * dimension.require_in(design, "solve_for")?.ln();
        let mut search = Self {
            design,
            dimension,
            sign,
            start,
            range: (start, start),
            goal,
        };
        let [low, high] = [-1.0, 1.0].map(|side: f64| {
            let size = neighbour * WIDEST_RATIO.powf(sign * side);
            search.buildable_toward(
                sign * size.clamp(dimension.limits.min, dimension.limits.max).ln(),
            )
        });
        search.range = (low, high);
        Ok(search)
    }

    /// Whether the full-wave solver, if it is asked for, can take the line at x.
    fn is_small_enough(&self, x: f64) -> bool {
        let (lowest, _) = extent(self.design.frequencies.values());
        let limit = highest_frequency(&CrossSection::of(&self.design_at(x)));
        !self.design.models.needs_full_wave() || limit >= lowest.max(self.goal.frequency)
    }

    /// `end`, or the nearest x to it at which the walls do not meet, the vias still fit, and the line
    /// has not outgrown its solver.
    fn buildable_toward(&self, end: f64) -> f64 {
        let is_limited = self.is_small_enough(self.start);
        let is_buildable =
            |x| self.design_at(x).check_shape().is_ok() && (!is_limited || self.is_small_enough(x));
        let (mut good, mut bad) = (self.start, end);
        while !is_buildable(bad) && (bad - good).abs() > 0.01 {
            let middle = 0.5 * (good + bad);
            if is_buildable(middle) {
                good = middle;
            } else {
                bad = middle;
            }
        }
        if is_buildable(bad) { bad } else { good }
    }

    fn size(&self, x: f64) -> f64 {
        (self.sign * x)
            .exp()
            .clamp(self.dimension.limits.min, self.dimension.limits.max)
    }

    fn design_at(&self, x: f64) -> Design {
        self.dimension.with(self.design, self.size(x))
    }

    fn impedance(&self, analyzer: &mut Analyzer, solver: Solver, x: f64) -> Result<f64> {
        let mut trial = self.design_at(x);
        trial.models.solver = solver;
        Ok(self.goal.strips * analyzer.mode(&trial, self.goal.frequency)?.z0.re)
    }

    /// ln(impedance / target).
    fn miss(&self, analyzer: &mut Analyzer, solver: Solver, x: f64) -> Result<f64> {
        Ok((self.impedance(analyzer, solver, x)? / self.goal.ohms).ln())
    }

    /// Where to begin, and the slope of the miss there. A quicker solver comes within a few percent.
    fn first_guess(&self, analyzer: &mut Analyzer) -> Result<(f64, f64)> {
        const USUAL_SLOPE: f64 = 0.3;
        let (quicker, middle) = if self.design.check_closed_form().is_ok() {
            (Solver::ClosedForm, 0.5 * (self.range.0 + self.range.1))
        } else if self.design.models.needs_full_wave() {
            (Solver::Field, self.start)
        } else {
            return Ok((self.start, USUAL_SLOPE));
        };
        let mut estimate = |x| self.miss(analyzer, quicker, x);
        let (Root::At(start) | Root::Missed(start)) =
            root::find(&mut estimate, self.range, middle, USUAL_SLOPE, 1e-4)?;
        let slope = (estimate(start + 0.1)? - estimate(start - 0.1)?) / 0.2;
        Ok((start, slope.max(0.02)))
    }

    /// Searches `range` from `start`, where the miss has about this `slope`, and adds each x and its
    /// miss to `tried`.
    fn close_in(
        &self,
        analyzer: &mut Analyzer,
        tried: &mut Vec<(f64, f64)>,
        range: (f64, f64),
        (start, slope): (f64, f64),
    ) -> Result<()> {
        let miss = |x: f64| {
            let miss = self.miss(analyzer, self.design.models.solver, x)?;
            let is_across_a_step =
                |&(other, its): &(f64, f64)| its * miss < 0.0 && (x - other).abs() < STEP_WIDTH;
            let has_ended = tried.iter().any(is_across_a_step);
            tried.push((x, miss));
            Ok(if has_ended {
                0.0
            } else {
                miss * slope.signum()
            })
        };
        root::find(miss, range, start, slope.abs(), TOLERANCE).map(drop)
    }

    fn run(&self, analyzer: &mut Analyzer) -> Result<Synthesis> {
        let (guess, mut tried) = (self.first_guess(analyzer)?, Vec::new());
        let closest = |tried: &[(f64, f64)]| sorted_by(tried, |(_, miss)| miss.abs())[0];
        let straddling = |tried: &[(f64, f64)]| {
            let rising = sorted_by(tried, |&(x, _)| x);
            rising
                .windows(2)
                .map(|pair| [pair[0], pair[1]])
                .find(|[a, b]| a.1 * b.1 < 0.0)
        };
        self.close_in(analyzer, &mut tried, self.range, guess)?;
        if closest(&tried).1.abs() > TOLERANCE && straddling(&tried).is_none() {
            // Among many modes Z0 need not rise with x, so the target may lie the other way.
            for end in [self.range.0, self.range.1] {
                if tried.iter().all(|&(x, _)| x != end) {
                    tried.push((end, self.miss(analyzer, self.design.models.solver, end)?));
                }
            }
            if let Some([low, high]) = straddling(&tried) {
                let slope = (high.1 - low.1) / (high.0 - low.0);
                self.close_in(
                    analyzer,
                    &mut tried,
                    (low.0, high.0),
                    (low.0 - low.1 / slope, slope),
                )?;
            }
        }
        let ((x, miss), is_straddled) = (closest(&tried), straddling(&tried).is_some());
        if miss.abs()
            <= if is_straddled {
                LARGEST_STEP
            } else {
                2.0 * TOLERANCE
            }
        {
            return Ok(Synthesis {
                design: self.design_at(x),
                solves: tried.len(),
            });
        }
        Err(self.out_of_reach(&tried, straddling(&tried)))
    }

    /// The error for a target beyond all that was `tried`, or within the `step` between two of them.
    fn out_of_reach(&self, tried: &[(f64, f64)], step: Option<[(f64, f64); 2]>) -> Error {
        let name = |(x, miss): (f64, f64)| {
            let ohms = Dimension::Impedance.format(self.goal.ohms * miss.exp(), 3);
            format!("{ohms} at {}", Dimension::Length.format(self.size(x), 3))
        };
        let (path, by_impedance) = (self.dimension.path(), sorted_by(tried, |&(_, miss)| miss));
        let reason = match step {
            Some([low, high]) => format!(
                "As {path} changes, many modes share the current and the line steps from {} to {}. Lower the frequency.",
                name(low),
                name(high),
            ),
            None => format!(
                "The reachable range, by changing {path}, is from {} to {}.",
                name(by_impedance[0]),
                name(by_impedance[tried.len() - 1]),
            ),
        };
        let target = Dimension::Impedance.format_exact(self.goal.ohms);
        Error::NoSolution(format!(
            "{}: {target} is out of reach. {reason}",
            self.goal.field
        ))
    }
}
