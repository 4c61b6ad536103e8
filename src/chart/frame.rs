//! Everything around the data: the title, the legend, the axes and the colour bar.

use plotters::prelude::FontTransform;
use plotters::style::Color;
use plotters::style::text_anchor::HPos;

use super::contour::Point;
use super::painter::{Painter, text_width};
use super::scale::Scale;
use super::{Chart, View};
use crate::Result;

const ROW: f64 = 18.0;
const SWATCH: f64 = 18.0;
/// After each legend entry, the last of a row too: text can be wider than its estimate.
const ENTRY_GAP: f64 = 16.0;
/// Below this width, the legend also takes the room above the axis labels.
const NARROW: f64 = 600.0;
const COLOUR_BAR: f64 = 76.0;

/// The plot's place on the surface, in CSS pixels, and its scales.
pub struct Frame {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
    pub x: Scale,
    pub y: Scale,
    pub heat: Option<Scale>,
}

/// How a legend entry's sample is drawn.
#[derive(Clone, Copy)]
enum Swatch {
    Line { dashed: bool },
    Area,
}

/// The x up to which values set the vertical scale, so that a doubtful spike flattens nothing.
/// What a marker or the last upright guide points at stays in view.
fn trusted_end(chart: &Chart) -> f64 {
    let guide = chart.guides.iter().rev().find_map(|guide| guide.x);
    let marked = chart.markers.iter().map(|marker| marker.x).chain(guide);
    marked.fold(chart.doubtful_from.unwrap_or(f64::INFINITY), f64::max)
}

/// The series' values, except those beyond `end`.
fn heights_up_to(chart: &Chart, end: f64) -> Vec<f64> {
    let mut heights = Vec::new();
    for series in &chart.series {
        for ys in [&series.y, &series.upper] {
            let points = series.x.iter().zip(ys);
            heights.extend(points.filter(|(x, _)| **x <= end).map(|(_, y)| y));
        }
    }
    heights
}

impl Frame {
    /// Fits the scales, and draws the title and the legend, whose height decides the plot's.
    pub fn begin(painter: &Painter, chart: &Chart, view: View) -> Result<Self> {
        let raster = chart.heatmap.as_ref().map(|heatmap| &heatmap.raster);
        let (x, y) = match raster {
            Some(raster) => (
                Scale::fit(&chart.x, raster.x.iter().copied(), 0.0),
                Scale::fit(&chart.y, raster.y.iter().copied(), 0.0),
            ),
            None => {
                let xs = chart.series.iter().flat_map(|series| &series.x).copied();
                let mut ys = heights_up_to(chart, trusted_end(chart));
                if ys.len() <= chart.series.len() {
                    ys = heights_up_to(chart, f64::INFINITY);
                }
                ys.extend(chart.guides.iter().filter_map(|guide| guide.y));
                (
                    Scale::fit(&chart.x, xs, 0.0),
                    Scale::fit(&chart.y, ys.into_iter(), 0.06),
                )
            }
        };
        let heat = chart
            .heatmap
            .as_ref()
            .map(|heatmap| Scale::fit(&heatmap.scale, heatmap.raster.values.iter().copied(), 0.0));
        let widest_label = y
            .ticks(8)
            .iter()
            .map(|tick| text_width(&tick.1))
            .fold(20.0, f64::max);
        let mut frame = Self {
            left: (widest_label + 32.0).round(),
            top: 4.0,
            right: view.width.round() - if heat.is_some() { COLOUR_BAR } else { 16.0 },
            bottom: view.height.round() - 42.0,
            x,
            y,
            heat,
        };
        if !chart.title.is_empty() {
            painter.text(
                &chart.title,
                (frame.left, frame.top + 12.0),
                HPos::Left,
                painter.palette.ink,
            )?;
            frame.top += 24.0;
        }
        frame.top += frame.legend(painter, chart, view.width)? + 6.0;
        Ok(frame)
    }

    /// From shares of the two scales to CSS pixels.
    pub fn at(&self, (x, y): Point) -> Point {
        (
            self.left + x * (self.right - self.left),
            self.bottom + y * (self.top - self.bottom),
        )
    }

    pub fn shares(&self, x: f64, y: f64) -> Point {
        (self.x.share(x), self.y.share(y))
    }

    /// Returns the height that it took.
    fn legend(&self, painter: &Painter, chart: &Chart, width: f64) -> Result<f64> {
        let palette = &painter.palette;
        let series = chart.series.iter().enumerate().map(|(index, series)| {
            let swatch = if series.upper.is_empty() {
                Swatch::Line {
                    dashed: series.dashed,
                }
            } else {
                Swatch::Area
            };
            (
                series.label.as_str(),
                palette.series(series.colour.unwrap_or(index)),
                swatch,
            )
        });
        let highlights = chart
            .contours
            .iter()
            .filter_map(|contours| contours.highlight.as_ref());
        let entries = series.chain(highlights.map(|(colour, label)| {
            (
                label.as_str(),
                palette.series(*colour),
                Swatch::Line { dashed: false },
            )
        }));
        let shaded = chart.doubtful_from.filter(|&from| from < self.x.max);
        let entries = entries
            .chain(shaded.map(|_| ("Beyond the model's range", palette.caution, Swatch::Area)));
        let (mut x, mut rows) = (f64::INFINITY, 0.0);
        for (label, colour, swatch) in entries.filter(|entry| !entry.0.is_empty()) {
            let label: String = label.chars().take(44).collect();
            let entry_width = SWATCH + 5.0 + text_width(&label) + ENTRY_GAP;
            if x + entry_width > width {
                (x, rows) = (if width < NARROW { 4.0 } else { self.left }, rows + 1.0);
            }
            let y = self.top + (rows - 0.5) * ROW;
            match swatch {
                Swatch::Line { dashed } => {
                    painter.line(&[(x, y), (x + SWATCH, y)], colour, 2.0, dashed)?
                }
                Swatch::Area => {
                    painter.rectangle([(x, y - 5.0), (x + SWATCH, y + 5.0)], colour.mix(0.25))?
                }
            }
            painter.text(
                &label,
                (x + SWATCH + 5.0, y),
                HPos::Left,
                painter.palette.ink,
            )?;
            x += entry_width;
        }
        Ok(rows * ROW)
    }

    /// The grid, the tick labels, the axis titles and the colour bar.
    pub fn axes(&self, painter: &Painter) -> Result<()> {
        let palette = &painter.palette;
        let grid = |ends: [Point; 2]| match self.heat {
            Some(_) => Ok(()),
            None => painter.line(&ends.map(|end| self.at(end)), palette.grid, 1.0, false),
        };
        let count = |length: f64, each: f64| ((length / each) as usize).clamp(5, 12);
        for (share, label) in self.x.ticks(count(self.right - self.left, 55.0)) {
            grid([(share, 0.0), (share, 1.0)])?;
            painter.text(
                &label,
                (self.at((share, 0.0)).0, self.bottom + 12.0),
                HPos::Center,
                palette.muted,
            )?;
        }
        let rows = count(self.bottom - self.top, 30.0).min(8);
        for (share, label) in self.y.ticks(rows) {
            grid([(0.0, share), (1.0, share)])?;
            painter.text(
                &label,
                (self.left - 6.0, self.at((0.0, share)).1),
                HPos::Right,
                palette.muted,
            )?;
        }
        painter.line(
            &[(0.0, 1.0), (0.0, 0.0), (1.0, 0.0)].map(|corner| self.at(corner)),
            palette.muted,
            1.0,
            false,
        )?;
        let (centre, middle) = self.at((0.5, 0.5));
        let upright = |title: &str, x| {
            painter.turned_text(
                title,
                (x, middle),
                HPos::Center,
                palette.ink,
                FontTransform::Rotate270,
            )
        };
        painter.text(
            &self.x.title,
            (centre, self.bottom + 31.0),
            HPos::Center,
            palette.ink,
        )?;
        upright(&self.y.title, 11.0)?;

        let Some(heat) = &self.heat else {
            return Ok(());
        };
        let height_at = |share: f64| self.at((0.0, share)).1;
        for [low, high] in (0..50).map(|step| [step, step + 1].map(|edge| f64::from(edge) / 50.0)) {
            painter.rectangle(
                [
                    (self.right + 8.0, height_at(high)),
                    (self.right + 18.0, height_at(low)),
                ],
                palette.heat(0.5 * (low + high)),
            )?;
        }
        for (share, label) in heat.ticks(rows) {
            painter.text(
                &label,
                (self.right + 22.0, height_at(share)),
                HPos::Left,
                palette.muted,
            )?;
        }
        upright(&heat.title, self.right + COLOUR_BAR - 9.0)
    }
}
