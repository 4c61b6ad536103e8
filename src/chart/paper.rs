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
///
/// ```
/// use roughline::chart::paper::{Figure, figure};
///
/// let chart = figure(Figure::SkinDepth, &roughline::ScreenInput::new(50e-9, 100e9), &[])?;
/// assert_eq!(chart.markers[1].label, "262 GHz");
/// # Ok::<(), roughline::Error>(())
/// ```
///
/// # Errors
///
/// An input out of range.
pub fn figure(figure: Figure, input: &ScreenInput, other_rqs: &[f64]) -> Result<Chart> {
    let answer = &screen(input)?;
    match figure {
        Figure::SkinDepth => skin_depth(input, answer),
        Figure::AgainstImpedance(plotted) => against_impedance(plotted, input, answer),
        Figure::AgainstFrequency(plotted, gigahertz) => against_frequency(
            plotted,
            input,
            answer,
            1e9 * f64::from(gigahertz),
            other_rqs,
        ),
        Figure::AgainstCoefficient(plotted) => against_coefficient(plotted, input, answer),
    }
}

fn curve(label: String, x: Vec<f64>, y: &dyn Fn(f64) -> Result<f64>) -> Result<Series> {
    Ok(Series {
        label,
        y: x.iter().map(|&x| y(x)).collect::<Result<_>>()?,
        x,
        ..Series::default()
    })
}

fn marker(x: f64, y: f64, label: String) -> Marker {
    Marker { x, y, label }
}

/// The rule for the same metal and impedances, at another Rq and frequency.
fn screen_at(input: &ScreenInput, rq: f64, frequency: f64) -> Result<Screening> {
    screen(&ScreenInput {
        rq,
        frequency,
        ..*input
    })
}

fn skin_depth(input: &ScreenInput, answer: &Screening) -> Result<Chart> {
    let log = |axis| Axis { log: true, ..axis };
    let depth = |frequency| Ok(screen_at(input, 0.0, frequency)?.skin_depth);
    let own = Dimension::Length.format(answer.skin_depth, 3);
    let mut chart = Chart {
        x: log(axis("Frequency", "Hz")),
        y: log(axis("Skin depth", "m")),
        series: vec![curve(
            "Skin depth δ".into(),
            Spacing::Log.spread(1e8, 1e12, POINTS),
            &depth,
        )?],
        markers: vec![marker(input.frequency, answer.skin_depth, own)],
        ..Chart::default()
    };
    let limit = answer.max_frequency.filter(|limit| limit.is_finite());
    if let Some((coefficient, limit)) = answer.threshold_coefficient.zip(limit) {
        let y = coefficient * input.rq;
        chart.guides.push(Guide {
            x: None,
            y: Some(y),
            label: format!("threshold δ = {coefficient:.2} Rq"),
        });
        chart
            .markers
            .push(marker(limit, y, Dimension::Frequency.format(limit, 3)));
    }
    Ok(chart)
}

fn against_impedance(plotted: Plotted, input: &ScreenInput, answer: &Screening) -> Result<Chart> {
    let (source, limit) = (input.impedances().1, answer.threshold_impedance);
    let ohms = |impedance| Dimension::Impedance.format(impedance, 3);
    let highest = (2.0 * source).max(1.1 * limit);
    let impedances = Spacing::Linear.spread(0.5 * source, highest, POINTS + 1);
    let label = format!("Source {}", ohms(source));
    Ok(Chart {
        series: vec![curve(label, impedances, &|z| Ok(plotted.at(input, z)))?],
        markers: vec![marker(limit, plotted.at(input, limit), ohms(limit))],
        ..plotted.chart(axis("Line impedance", "Ω"), input, answer)
    })
}

fn against_frequency(
    plotted: Plotted,
    input: &ScreenInput,
    answer: &Screening,
    top: f64,
    other_rqs: &[f64],
) -> Result<Chart> {
    let mut chart = plotted.chart(axis("Frequency", "Hz"), input, answer);
    let others = other_rqs.iter().copied().filter(|&rq| rq != input.rq);
    for rq in std::iter::once(input.rq).chain(others) {
        let value = |frequency| Ok(plotted.at(input, screen_at(input, rq, frequency)?.z_rough));
        let own = if rq == input.rq { " (yours)" } else { "" };
        let label = if rq == 0.0 {
            format!("Smooth{own}")
        } else {
            format!("Rq {}{own}", Dimension::Length.format(rq, 3))
        };
        let frequencies = Spacing::Linear.spread(top / 1000.0, top, POINTS);
        chart.series.push(curve(label, frequencies, &value)?);
        let rule = screen_at(input, rq, top)?;
        let limits = [rule.min_frequency, rule.max_frequency]
            .into_iter()
            .flatten();
        for x in limits.filter(|limit| (1.0..=top).contains(limit)) {
            chart
                .markers
                .push(marker(x, value(x)?, Dimension::Frequency.format(x, 3)));
        }
    }
    Ok(chart)
}

fn against_coefficient(plotted: Plotted, input: &ScreenInput, answer: &Screening) -> Result<Chart> {
    let (least, most) = (0.1, 8.0);
    let mut chart = plotted.chart(axis("Coefficient δ/Rq", ""), input, answer);
    let value = |coefficient: f64| {
        let rule = screen_at(input, answer.skin_depth / coefficient, input.frequency)?;
        Ok(plotted.at(input, rule.z_rough))
    };
    let coefficients = Spacing::Linear.spread(least, most, POINTS);
    chart
        .series
        .push(curve("Any Rq and frequency".into(), coefficients, &value)?);
    let threshold = answer.threshold_coefficient.unwrap_or(0.0);
    for (x, lead) in [(answer.coefficient, "yours: "), (threshold, "")] {
        if (least..=most).contains(&x) {
            chart
                .markers
                .push(marker(x, value(x)?, format!("{lead}{x:.2}")));
        }
    }
    Ok(chart)
}
