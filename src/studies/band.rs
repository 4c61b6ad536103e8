//! The range of frequencies over which a limit or a fit applies.

use serde::Serialize;

use crate::input::reader::Reader;
use crate::input::units::Dimension;
use crate::input::{Design, Limits, Spacing};
use crate::numeric::{extent, sort, thin};
use crate::{Error, Quantity, Result};

/// So many points cover a band that the sweep has few frequencies in, or none.
const EVEN_POINTS: usize = 33;

/// From `start` to `stop` in hertz, both included.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Band {
    /// The lowest frequency.
    pub start: Quantity,
    /// The highest frequency.
    pub stop: Quantity,
}

impl Band {
    /// Reads the optional `band` key of `parent`.
    pub(crate) fn read(parent: &Reader) -> Result<Option<Self>> {
        if parent.get("band").is_null() {
            return Ok(None);
        }
        let band = parent.section("band", &["start", "stop"])?;
        let start = band.required("start", Limits::FREQUENCY)?;
        let stop = band.required(
            "stop",
            Limits {
                min: start,
                ..Limits::FREQUENCY
            },
        )?;
        Ok(Some(Self { start, stop }))
    }

    /// Whether `frequency` lies in the band.
    ///
    /// ```
    /// # use roughline::model::Band;
    /// assert!(Band { start: 76e9, stop: 81e9 }.contains(77e9));
    /// ```
    pub fn contains(&self, frequency: f64) -> bool {
        (self.start..=self.stop).contains(&frequency)
    }

    /// Where a limit is checked, rising: at the design's own frequencies within the band, and at
    /// [`EVEN_POINTS`] more from end to end. With no band, the sweep's ends are its ends. The design's
    /// own are thinned evenly if there would be more than `most` in all.
    pub(crate) fn check_points(
        band: Option<Self>,
        design: &Design,
        most: usize,
    ) -> Result<Vec<f64>> {
        let mut own = design.frequencies.values();
        sort(&mut own);
        let (start, stop) = extent(own.iter().copied());
        let band = band.unwrap_or(Self { start, stop });
        if !band.contains(band.stop) {
            let stop = Dimension::Frequency.format_exact(band.stop);
            return Err(Error::input(
                "band.stop",
                format!("{stop} is below the start."),
            ));
        }
        let within: Vec<f64> = own
            .into_iter()
            .filter(|&frequency| band.contains(frequency))
            .collect();
        let mut points = thin(&within, most - EVEN_POINTS);
        points.extend(Spacing::Linear.spread(band.start, band.stop, EVEN_POINTS));
        sort(&mut points);
        points.dedup();
        Ok(points)
    }
}
