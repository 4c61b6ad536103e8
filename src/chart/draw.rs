//! The data of a chart, drawn from back to front.

use plotters::coord::Shift;
use plotters::prelude::{DrawingArea, DrawingBackend};
use plotters::style::{Color, RGBColor};

use super::contour::{Point, clipped, segments};
use super::frame::Frame;
use super::painter::{Painter, Surface, text_width};
use super::palette::Palette;
use super::{Chart, Contours, Guide, Heatmap, Layout, Marker, Series, View};
use crate::Result;
use crate::input::units::Dimension;

/// Draws `chart` on an area of `view.density` times the view's size.
///
/// ```
/// use plotters::prelude::*;
/// use roughline::chart::{Chart, Series, View, draw};
///
/// let mut chart = Chart::default();
/// chart.series.push(Series { x: vec![1.0, 2.0], y: vec![3.0, 5.0], ..Series::default() });
/// let view = View { width: 400.0, height: 300.0, density: 1.0, dark: false };
/// let mut svg = String::new();
/// let layout = draw(&SVGBackend::with_string(&mut svg, (400, 300)).into_drawing_area(), &chart, view)?;
/// assert!(layout.y.1 >= 5.0);
/// # Ok::<(), roughline::Error>(())
/// ```
pub fn draw<Backend: DrawingBackend>(
    area: &DrawingArea<Backend, Shift>,
    chart: &Chart,
    view: View,
) -> Result<Layout> {
    draw_with_text_gain(area, chart, view, 1.0)
}

pub(super) fn draw_with_text_gain(
    surface: &dyn Surface,
    chart: &Chart,
    view: View,
    text_gain: f64,
) -> Result<Layout> {
    let painter = Painter {
        surface,
        density: view.density,
        text_gain,
        palette: Palette::new(view.dark),
    };
    painter.rectangle(
        [(0.0, 0.0), (view.width + 1.0, view.height + 1.0)],
        painter.palette.background,
    )?;
    let frame = Frame::begin(&painter, chart, view)?;
    let colour =
        |(index, series): (usize, &Series)| painter.palette.series(series.colour.unwrap_or(index));
    let colours: Vec<RGBColor> = chart.series.iter().enumerate().map(colour).collect();
    let mut plot = Plot {
        painter,
        frame,
        tags: Vec::new(),
    };

    if let Some(heatmap) = &chart.heatmap {
        plot.heatmap(heatmap)?;
    }
    plot.frame.axes(&plot.painter)?;
    chart
        .doubtful_from
        .into_iter()
        .try_for_each(|x| plot.shade(x))?;
    chart
        .contours
        .iter()
        .try_for_each(|contours| plot.contours(contours))?;
    chart
        .series
        .iter()
        .zip(&colours)
        .try_for_each(|(series, &colour)| plot.series(series, colour))?;
    chart
        .guides
        .iter()
        .try_for_each(|guide| plot.guide(guide))?;
    chart
        .markers
        .iter()
        .try_for_each(|marker| plot.marker(marker))?;
    plot.place_tags()?;

    let Frame {
        left,
        top,
        right,
        bottom,
        x,
        y,
        ..
    } = plot.frame;
    let colours = colours
        .iter()
        .map(|RGBColor(r, g, b)| format!("rgb({r} {g} {b})"))
        .collect();
    Ok(Layout {
        plot: (left, top, right, bottom),
        x: (x.min, x.max),
        y: (y.min, y.max),
        colours,
    })
}

struct Plot<'a> {
    painter: Painter<'a>,
    frame: Frame,
    /// Labels that wait to go on top of everything: the text, where its left end would like to be.
    tags: Vec<(String, Point, RGBColor)>,
}

fn is_inside(share: f64) -> bool {
    (-1e-9..=1.0 + 1e-9).contains(&share)
}

/// A value with no place on a logarithmic scale goes to its bottom.
fn held_inside(share: f64) -> f64 {
    if share.is_nan() {
        0.0
    } else {
        share.clamp(0.0, 1.0)
    }
}

impl Plot<'_> {
    fn stroke(
        &self,
        shares: &[Point],
        colour: impl Color + Copy,
        width: f64,
        dashed: bool,
    ) -> Result<()> {
        clipped(shares).into_iter().try_for_each(|run| {
            self.painter.line(
                &run.into_iter()
                    .map(|point| self.frame.at(point))
                    .collect::<Vec<_>>(),
                colour,
                width,
                dashed,
            )
        })
    }

    /// Each cell reaches halfway to its neighbours.
    fn heatmap(
        &self,
        Heatmap {
            raster,
            gaps_are_metal,
            ..
        }: &Heatmap,
    ) -> Result<()> {
        let (
            Frame {
                x,
                y,
                heat: Some(heat),
                ..
            },
            palette,
        ) = (&self.frame, &self.painter.palette)
        else {
            return Ok(());
        };
        let edges = |shares: Vec<f64>| -> Vec<f64> {
            let middles = shares
                .windows(2)
                .map(|pair| (0.5 * (pair[0] + pair[1])).clamp(0.0, 1.0));
            [0.0].into_iter().chain(middles).chain([1.0]).collect()
        };
        let (xs, ys) = (
            edges(raster.x.iter().map(|&at| x.share(at)).collect()),
            edges(raster.y.iter().map(|&at| y.share(at)).collect()),
        );
        for (row, ends) in ys.windows(2).enumerate() {
            // Neighbours of one shade are one rectangle, which keeps an SVG small.
            let shade = |column: usize| {
                let value = raster.at(column, row);
                (!value.is_nan()).then(|| (64.0 * held_inside(heat.share(value))) as u8)
            };
            let mut start = 0;
            for run in (0..raster.x.len())
                .map(shade)
                .collect::<Vec<_>>()
                .chunk_by(|a, b| a == b)
            {
                let colour = run[0].map_or(
                    palette.muted.mix(if *gaps_are_metal { 0.45 } else { 0.0 }),
                    |shade| palette.heat(f64::from(shade) / 64.0).to_rgba(),
                );
                self.painter.rectangle(
                    [
                        self.frame.at((xs[start], ends[1])),
                        self.frame.at((xs[start + run.len()], ends[0])),
                    ],
                    colour,
                )?;
                start += run.len();
            }
        }
        Ok(())
    }

    fn shade(&self, from: f64) -> Result<()> {
        let share = self.frame.x.share(from).max(0.0);
        if share >= 1.0 {
            return Ok(());
        }
        let caution = self.painter.palette.caution;
        self.painter.rectangle(
            [self.frame.at((share, 1.0)), self.frame.at((1.0, 0.0))],
            caution.mix(0.15),
        )
    }

    fn contours(
        &mut self,
        Contours {
            raster,
            levels,
            unit,
            highlight,
        }: &Contours,
    ) -> Result<()> {
        let palette = &self.painter.palette;
        let (colour, width) = match highlight {
            Some((colour, _)) => (palette.series(*colour).to_rgba(), 2.5),
            None => (palette.ink.mix(0.45), 1.0),
        };
        for &level in levels {
            let segments = segments(raster, level, |x, y| self.frame.shares(x, y));
            segments
                .iter()
                .try_for_each(|segment| self.stroke(segment, colour, width, false))?;
            if let (Some(unit), Some([point, _])) = (unit, segments.get(3 * segments.len() / 4)) {
                self.tags.push((
                    format!("{} {unit}", Dimension::Ratio.format(level, 3)),
                    self.frame.at(*point),
                    palette.ink,
                ));
            }
        }
        Ok(())
    }

    fn series(&self, series: &Series, colour: RGBColor) -> Result<()> {
        let shares = |ys: &[f64]| {
            series
                .x
                .iter()
                .zip(ys)
                .map(|(&x, &y)| self.frame.shares(x, y))
                .collect::<Vec<_>>()
        };
        if !series.upper.is_empty() {
            let outline = shares(&series.y)
                .into_iter()
                .chain(shares(&series.upper).into_iter().rev());
            let within = outline.map(|(x, y)| self.frame.at((held_inside(x), held_inside(y))));
            return self.painter.polygon(within, colour.mix(0.25));
        }
        match shares(&series.y)[..] {
            [only] if is_inside(only.0) && is_inside(only.1) => {
                self.painter.dot(self.frame.at(only), 3.0, colour)
            }
            ref shares => self.stroke(shares, colour, 2.0, series.dashed),
        }
    }

    fn guide(&mut self, guide: &Guide) -> Result<()> {
        let muted = self.painter.palette.muted;
        if let Some(share) = guide
            .x
            .map(|x| self.frame.x.share(x))
            .filter(|&share| is_inside(share))
        {
            self.stroke(&[(share, 0.0), (share, 1.0)], muted, 1.0, true)?;
            let (x, top) = self.frame.at((share, 1.0));
            self.tags.push((
                guide.label.clone(),
                (x - text_width(&guide.label) - 5.0, top + 10.0),
                muted,
            ));
        }
        if let Some(share) = guide
            .y
            .map(|y| self.frame.y.share(y))
            .filter(|&share| is_inside(share))
        {
            self.stroke(&[(0.0, share), (1.0, share)], muted, 1.5, true)?;
            let (left, y) = self.frame.at((0.0, share));
            self.tags
                .push((guide.label.clone(), (left + 6.0, y - 10.0), muted));
        }
        Ok(())
    }

    fn marker(&mut self, marker: &Marker) -> Result<()> {
        let shares = self.frame.shares(marker.x, marker.y);
        if !is_inside(shares.0) || !is_inside(shares.1) {
            return Ok(());
        }
        let ((x, y), palette) = (self.frame.at(shares), &self.painter.palette);
        // Most curves rise, so the lower right is clear of them, and so is the upper left.
        let width = text_width(&marker.label);
        let place = if x + 8.0 + width < self.frame.right {
            (x + 8.0, y + 12.0)
        } else {
            (x - 8.0 - width, y - 10.0)
        };
        self.tags.push((marker.label.clone(), place, palette.ink));
        self.painter.dot((x, y), 5.5, palette.background)?;
        self.painter.dot((x, y), 4.0, palette.ink)
    }

    /// Keeps each label inside the plot, and moves it up or down until it is clear of the others.
    fn place_tags(&self) -> Result<()> {
        const HEIGHT: f64 = 16.0;
        let Frame {
            left,
            top,
            right,
            bottom,
            ..
        } = self.frame;
        let mut taken: Vec<(f64, f64, f64)> = Vec::new();
        for (text, (x, y), colour) in self.tags.iter().rev().filter(|tag| !tag.0.is_empty()) {
            let width = text_width(text);
            let x = x.min(right - width - 2.0).max(left + 4.0);
            let is_clear = |y: &f64| {
                taken.iter().all(|other| {
                    (y - other.2).abs() >= HEIGHT || x > other.1 || x + width < other.0
                })
            };
            let candidates = [0.0, -1.5, 1.0, -2.5, 2.0]
                .map(|rows| (y + rows * HEIGHT).min(bottom - 9.0).max(top + 8.0));
            if let Some(y) = candidates.into_iter().find(is_clear) {
                self.painter.tag(text, (x, y), *colour)?;
                taken.push((x, x + width, y));
            }
        }
        Ok(())
    }
}
