//! Whether form makes up much of a scan's Rq, and what would remove it.

use serde::Serialize;

use super::form::{self, Level};
use super::statistics::Moments;
use super::waviness;
use crate::files::surface::Scan;
use crate::input::units::Dimension;
use crate::warning::Warning;

/// A treatment is proposed if it leaves under this share of Rq, and so removes over a third of Rq².
const LEAVES_UNDER: f64 = 0.8;
/// Treatments are tried on a copy of at most this many points.
const SAMPLE: usize = 300_000;
/// The cut-offs of ISO 4288, longest first, each with the Ra above which it applies. In metres.
const STANDARD_CUTOFFS: [(f64, f64); 5] = [
    (8e-3, 10e-6),
    (2.5e-3, 2e-6),
    (0.8e-3, 0.1e-6),
    (0.25e-3, 0.02e-6),
    (0.08e-3, 0.0),
];

/// Options that would give a much lower Rq, by removing what is probably not roughness.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify), tsify(missing_as_null))]
#[non_exhaustive]
pub struct Proposal {
    /// The levelling to use.
    pub level: Level,
    /// The cut-off to use, in metres.
    pub cutoff: Option<f64>,
    /// The Rq that they give, in metres. For a large scan it is judged from a part of the points.
    pub rq: f64,
}

/// A scan that has been levelled by `level`, and filtered if there is a `cutoff`.
pub struct Treated<'a> {
    pub scan: &'a Scan,
    pub level: Level,
    pub cutoff: Option<f64>,
    pub is_uneven: bool,
    pub lateral_in_metres: bool,
    pub rq: f64,
}

impl Treated<'_> {
    /// Each treatment that removes much more than those before it, with the warning that says so.
    pub fn proposals(&self) -> Vec<(Proposal, Warning)> {
        let sample = self.scan.thinned(SAMPLE);
        let (mut found, mut least) = (Vec::new(), self.rq);
        let mut consider =
            |proposal: Proposal, fair_rq: f64, code, cause: &str, treatment: &str| {
                if fair_rq < LEAVES_UNDER * least {
                    least = proposal.rq;
                    let [now, then] =
                        [self.rq, proposal.rq].map(|rq| Dimension::Length.format(rq, 3));
                    let message = format!(
                        "{cause} much of this Rq: it is {now} as it stands, and {then} {treatment}."
                    );
                    found.push((proposal, Warning::new(code, message)));
                }
            };
        for (level, code, cause, treatment) in [
            (
                Level::Quadratic,
                "form",
                "Bow makes up",
                "with a quadratic removed",
            ),
            (
                Level::Rows,
                "row_offsets",
                "Offsets between the rows make up",
                "with a line removed from each row",
            ),
        ] {
            // A fit lowers Rq by chance too, by as much as it has coefficients among the points.
            let chance = form::freedom(&sample, level) as f64 / sample.measured() as f64;
            if self.level == Level::Plane && chance <= 0.25 {
                let mut levelled = sample.clone();
                form::remove(&mut levelled, level, self.is_uneven);
                let rq = Moments::of(&levelled, self.is_uneven).rms;
                let proposal = Proposal {
                    level,
                    cutoff: self.cutoff,
                    rq,
                };
                consider(proposal, rq / (1.0 - chance).sqrt(), code, cause, treatment);
            }
        }
        if let Some((cutoff, rq)) = self.standard_cutoff(&sample) {
            let proposal = Proposal {
                level: self.level,
                cutoff: Some(cutoff),
                rq,
            };
            let treatment = format!("with a cut-off of {}", Dimension::Length.format(cutoff, 3));
            consider(
                proposal,
                rq,
                "waviness",
                "Form and waviness make up",
                &treatment,
            );
        }
        found
    }

    /// The longest standard cut-off that fits the scan five times and suits the Ra that it leaves,
    /// with the Rq that it leaves.
    fn standard_cutoff(&self, sample: &Scan) -> Option<(f64, f64)> {
        if self.cutoff.is_some() || !self.lateral_in_metres || sample.measured() < 3 {
            return None;
        }
        let [width, height] = sample.bounds(sample.all()).map(|(low, high)| high - low);
        let mut best = None;
        for (cutoff, least_ra) in STANDARD_CUTOFFS {
            if 5.0 * cutoff > width.max(height) {
                continue;
            }
            let mut filtered = sample.clone();
            if waviness::remove(&mut filtered, cutoff).is_err() {
                break;
            }

            let moments = Moments::of(&filtered, self.is_uneven);
            best = Some((cutoff, moments.rms));
            if moments.mean_absolute > least_ra {
                break;
            }
        }
        best
    }
}
