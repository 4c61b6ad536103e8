//! An axis fitted to its data: the range, the ticks and the SI prefix.

use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;

use super::Axis;
use crate::input::units::Dimension;
use crate::numeric::extent;

/// A logarithmic axis shows at most this many decades below its top, unless it is given a minimum.
const MOST_DECADES: f64 = 6.0;

#[derive(Clone, Debug)]
pub struct Scale {
    pub min: f64,
    pub max: f64,
    log: bool,
    /// The power of ten of the unit's prefix.
    power: i32,
    pub title: String,
}

impl Scale {
    /// `margin` is the share of the range that is added beyond the data at each open end.
    pub fn fit(axis: &Axis, values: impl Iterator<Item = f64>, margin: f64) -> Self {
        let place = |value: f64| {
            Some(if axis.log { value.log10() } else { value })
                .filter(|place| place.abs() < if axis.log { 100.0 } else { 1e100 })
        };
        let (low, high) = Some(extent(values.filter_map(place)))
            .filter(|(low, high)| low <= high)
            .unwrap_or((0.0, 1.0));
        let (fixed_low, fixed_high) = (axis.min.and_then(place), axis.max.and_then(place));
        let high = fixed_high.unwrap_or(high);
        let low = fixed_low.unwrap_or(if axis.log && margin > 0.0 {
            low.max(high - MOST_DECADES)
        } else {
            low
        });
        // A flat curve gets a range of its own, so that rounding noise is not magnified.
        let least = if axis.log {
            0.01
        } else {
            Some(2e-3 * low.abs().max(high.abs()))
                .filter(|&span| span > 1e-100)
                .unwrap_or(1.0)
        };
        let (low, high) = if high - low < least {
            (0.5 * (low + high - least), 0.5 * (low + high + least))
        } else {
            let pad = margin * (high - low);
            (
                fixed_low.unwrap_or(low - pad),
                fixed_high.unwrap_or(high + pad),
            )
        };
        let [min, max] = [low, high].map(|place| if axis.log { 10f64.powf(place) } else { place });

        let thousands = ((min.abs().max(max.abs()) / 2.01).log10() / 3.0)
            .floor()
            .clamp(-5.0, 4.0) as i32;
        let thousands = if axis.prefixed { thousands } else { 0 };
        let prefix = ["f", "p", "n", "µ", "m", "", "k", "M", "G", "T"][(thousands + 5) as usize];
        let title = if axis.unit.is_empty() {
            axis.label.clone()
        } else {
            format!("{} ({prefix}{})", axis.label, axis.unit)
        };
        Self {
            min,
            max,
            log: axis.log,
            power: 3 * thousands,
            title,
        }
    }

    /// Where `value` lies, from 0 to 1 between the ends. Not finite if it has no place.
    pub fn share(&self, value: f64) -> f64 {
        if self.log {
            (value / self.min).ln() / (self.max / self.min).ln()
        } else {
            (value - self.min) / (self.max - self.min)
        }
    }

    /// About `most` round values, each as its share and its label.
    pub fn ticks(&self, most: usize) -> Vec<(f64, String)> {
        let decades = (self.max / self.min).log10();
        let values = if self.log && decades > 0.9 {
            let steps: &[f64] = if 3.0 * decades <= most as f64 + 1.0 {
                &[1.0, 2.0, 5.0]
            } else {
                &[1.0]
            };
            let every = (decades / most as f64).ceil() as i32;
            let powers = (self.min.log10().floor() as i32..=self.max.log10().ceil() as i32)
                .filter(|power| power % every == 0);
            powers
                .flat_map(|power| steps.iter().map(move |step| step * 10f64.powi(power)))
                .collect()
        } else {
            let unit = self.max - self.min;
            let power = 10f64.powf(unit.log10().floor());
            // plotters rounds its key points to a fixed precision, so it is given a range near 1.
            let points = RangedCoordf64::from(self.min / power..self.max / power).key_points(most);
            points
                .into_iter()
                .map(|point| {
                    if point.abs() < 1e-9 {
                        0.0
                    } else {
                        point * power
                    }
                })
                .collect::<Vec<_>>()
        };
        let label = |value: f64| {
            Dimension::Ratio
                .format(value / 10f64.powi(self.power), 7)
                .replace('-', "−")
        };
        values
            .into_iter()
            .map(|value| (self.share(value), label(value)))
            .filter(|tick| (-1e-9..=1.0 + 1e-9).contains(&tick.0))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(log: bool, values: [f64; 2]) -> (String, Vec<String>) {
        let axis = Axis {
            label: "f".into(),
            unit: "Hz".into(),
            prefixed: true,
            log,
            ..Axis::default()
        };
        let scale = Scale::fit(&axis, values.into_iter(), 0.0);
        (
            scale.title.clone(),
            scale.ticks(5).into_iter().map(|tick| tick.1).collect(),
        )
    }

    #[test]
    fn ticks_are_round_in_a_prefixed_unit() {
        assert_eq!(
            labels(true, [1e9, 1e12]),
            (
                "f (GHz)".into(),
                ["1", "10", "100", "1000"].map(String::from).into()
            )
        );
        assert_eq!(
            labels(false, [0.0, 4e-9]),
            (
                "f (nHz)".into(),
                ["0", "1", "2", "3", "4"].map(String::from).into()
            )
        );
    }

    #[test]
    fn data_with_no_range_still_has_ticks() {
        for values in [[5.0, 5.0], [0.0, 0.0], [f64::NAN, f64::INFINITY]] {
            assert!(
                labels(false, values).1.len() > 1 && labels(true, values).1.len() > 1,
                "{values:?}"
            );
        }
    }
}
