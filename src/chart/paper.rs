//! Figures 4b to 10 of Chen and Tian (2023), for the user's own metal, impedances and threshold.

use super::{Axis, Chart, Guide, Marker, Series};
use crate::input::units::Dimension;
use crate::input::{Choice, Spacing};
use crate::screening::reflection;
use crate::{Result, ScreenInput, Screening, screen};

const POINTS: usize = 240;

/// One of the paper's plots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Figure {
    /// Figure 4b.
    SkinDepth,
    /// Figure 5: a quantity against the line's impedance.
    AgainstImpedance(Plotted),
    /// Figures 6, 7 and 9: a quantity against frequency, up to this many gigahertz.
    AgainstFrequency(Plotted, u32),
    /// Figures 8 and 10: a quantity against δ/Rq.
    AgainstCoefficient(Plotted),
}

/// What a figure has on its vertical axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plotted {
    /// The roughness factor.
    Factor,
    /// The rough impedance.
    Impedance,
    /// Γ.
    Reflection,
    /// 20 log |Γ|.
    S11,
}

impl Choice for Figure {
    const NAMES: &[(&str, Self)] = &[
        ("4b", Self::SkinDepth),
        ("5a", Self::AgainstImpedance(Plotted::Reflection)),
        ("5b", Self::AgainstImpedance(Plotted::S11)),
        ("6a", Self::AgainstFrequency(Plotted::Factor, 100)),
        ("6b", Self::AgainstFrequency(Plotted::Factor, 1000)),
        ("7a", Self::AgainstFrequency(Plotted::Impedance, 100)),
        ("7b", Self::AgainstFrequency(Plotted::Impedance, 1000)),
        ("8", Self::AgainstCoefficient(Plotted::Impedance)),
        ("9a", Self::AgainstFrequency(Plotted::S11, 100)),
        ("9b", Self::AgainstFrequency(Plotted::S11, 1000)),
        ("10", Self::AgainstCoefficient(Plotted::S11)),
    ];
}

fn axis(label: &str, unit: &str) -> Axis {
    Axis {
        label: label.into(),
        unit: unit.into(),
        prefixed: matches!(unit, "Hz" | "m"),
        ..Axis::default()
    }
}

impl Plotted {
    /// The plotted value for a line of rough impedance `z`.
    fn at(self, input: &ScreenInput, z: f64) -> f64 {
        let (z0, source) = input.impedances();
        match self {
            Self::Factor => z / z0,
            Self::Impedance => z,
            Self::Reflection => reflection(z, source),
            Self::S11 => (20.0 * reflection(z, source).abs().log10()).max(-300.0),
        }
    }

    /// An empty chart of this quantity, with the threshold drawn across it.
    fn chart(self, x: Axis, input: &ScreenInput, answer: &Screening) -> Chart {
        let threshold = self.at(input, answer.threshold_impedance);
        let y = match self {
            Self::Factor => axis("Roughness factor", ""),
            Self::Impedance => axis("Rough impedance", "Ω"),
            Self::Reflection => axis("Reflection Γ", ""),
            Self::S11 => Axis {
                min: Some(threshold - 60.0),
                max: Some(0.0),
                ..axis("Screening S11", "dB")
            },
        };
        let label = format!(
            "threshold {} {}",
            Dimension::Ratio.format(threshold, 3).replace('-', "−"),
            y.unit
        );
        Chart {
            x,
            y,
            guides: vec![Guide {
                x: None,
                y: Some(threshold),
                label,
            }],
            ..Chart::default()
        }
    }
}

/// The figure, with a curve for the input's own Rq and for each of `other_rqs`.
pub fn figure(figure: Figure, input: &ScreenInput, other_rqs: &[f64]) -> Result<Chart> {
    let answer = screen(input)?;
    let curve = |label: String, x: Vec<f64>, y: &dyn Fn(f64) -> Result<f64>| -> Result<Series> {
        Ok(Series {
            label,
            y: x.iter().map(|&x| y(x)).collect::<Result<_>>()?,
            x,
            ..Series::default()
        })
    };
    let at = |rq, frequency| {
        screen(&ScreenInput {
            rq,
            frequency,
            ..*input
        })
    };
    let mut chart;
    match figure {
        Figure::SkinDepth => {
            let log = |axis| Axis { log: true, ..axis };
            let depth = curve(
                "Skin depth δ".into(),
                Spacing::Log.spread(1e8, 1e12, POINTS),
                &|f| Ok(at(0.0, f)?.skin_depth),
            )?;
            chart = Chart {
                x: log(axis("Frequency", "Hz")),
                y: log(axis("Skin depth", "m")),
                series: vec![depth],
                ..Chart::default()
            };
            chart.markers.push(Marker {
                x: input.frequency,
                y: answer.skin_depth,
                label: Dimension::Length.format(answer.skin_depth, 3),
            });
            if let Some((coefficient, frequency)) = answer
                .threshold_coefficient
                .zip(answer.max_frequency)
                .filter(|pair| pair.1.is_finite())
            {
                let (y, label) = (
                    coefficient * input.rq,
                    format!("threshold δ = {coefficient:.2} Rq"),
                );
                chart.guides.push(Guide {
                    x: None,
                    y: Some(y),
                    label,
                });
                chart.markers.push(Marker {
                    x: frequency,
                    y,
                    label: Dimension::Frequency.format(frequency, 3),
                });
            }
        }
        Figure::AgainstImpedance(plotted) => {
            let (source, limit) = (input.impedances().1, answer.threshold_impedance);
            chart = plotted.chart(axis("Line impedance", "Ω"), input, &answer);
            let impedances =
                Spacing::Linear.spread(0.5 * source, (2.0 * source).max(1.1 * limit), POINTS + 1);
            chart.series.push(curve(
                format!("Source {}", Dimension::Impedance.format(source, 3)),
                impedances,
                &|z| Ok(plotted.at(input, z)),
            )?);
            chart.markers.push(Marker {
                x: limit,
                y: plotted.at(input, limit),
                label: Dimension::Impedance.format(limit, 3),
            });
        }
        Figure::AgainstFrequency(plotted, gigahertz) => {
            chart = plotted.chart(axis("Frequency", "Hz"), input, &answer);
            let top = 1e9 * f64::from(gigahertz);
            for rq in [input.rq]
                .into_iter()
                .chain(other_rqs.iter().copied().filter(|&rq| rq != input.rq))
            {
                let value = |frequency| Ok(plotted.at(input, at(rq, frequency)?.z_rough));
                let own = if rq == input.rq { " (yours)" } else { "" };
                let label = if rq == 0.0 {
                    format!("Smooth{own}")
                } else {
                    format!("Rq {}{own}", Dimension::Length.format(rq, 3))
                };
                chart.series.push(curve(
                    label,
                    Spacing::Linear.spread(top / 1000.0, top, POINTS),
                    &value,
                )?);
                let Screening {
                    min_frequency,
                    max_frequency,
                    ..
                } = at(rq, top)?;
                for x in [min_frequency, max_frequency]
                    .into_iter()
                    .flatten()
                    .filter(|f| (1.0..=top).contains(f))
                {
                    chart.markers.push(Marker {
                        x,
                        y: value(x)?,
                        label: Dimension::Frequency.format(x, 3),
                    });
                }
            }
        }
        Figure::AgainstCoefficient(plotted) => {
            chart = plotted.chart(axis("Coefficient δ/Rq", ""), input, &answer);
            let value = |coefficient: f64| {
                Ok(plotted.at(
                    input,
                    at(answer.skin_depth / coefficient, input.frequency)?.z_rough,
                ))
            };
            chart.series.push(curve(
                "Any Rq and frequency".into(),
                Spacing::Linear.spread(0.1, 8.0, POINTS),
                &value,
            )?);
            for (x, lead) in [
                (answer.coefficient, "yours: "),
                (answer.threshold_coefficient.unwrap_or(0.0), ""),
            ] {
                if (0.1..=8.0).contains(&x) {
                    chart.markers.push(Marker {
                        x,
                        y: value(x)?,
                        label: format!("{lead}{x:.2}"),
                    });
                }
            }
        }
    }
    Ok(chart)
}
