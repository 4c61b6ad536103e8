//! Charts, described as data and drawn with plotters on any backend.

mod contour;
mod draw;
mod frame;
mod painter;
mod palette;
pub mod paper;
mod scale;

use plotters::prelude::{IntoDrawingArea, SVGBackend};
use serde::{Deserialize, Serialize};

pub use draw::draw;

use crate::interop::samples;
use crate::{Raster, Result, Samples};

/// What to draw. Values that an axis cannot show, such as NaN, leave a gap.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Chart {
    /// Drawn above the legend, unless empty.
    #[serde(default)]
    pub title: String,
    /// The horizontal axis.
    pub x: Axis,
    /// The vertical axis.
    pub y: Axis,
    /// The curves. Those with a label are in the legend.
    #[serde(default)]
    pub series: Vec<Series>,
    /// Dashed lines across the plot.
    #[serde(default)]
    pub guides: Vec<Guide>,
    /// Labelled points.
    #[serde(default)]
    pub markers: Vec<Marker>,
    /// The x from which the plot is shaded as not to be trusted. Values beyond it do not stretch
    /// the vertical axis.
    #[serde(default)]
    pub doubtful_from: Option<f64>,
    /// Colours behind the curves.
    #[serde(default)]
    pub heatmap: Option<Heatmap>,
    /// Lines of equal value.
    #[serde(default)]
    pub contours: Vec<Contours>,
}

/// An axis, or a heatmap's colour scale. It spans the data unless its ends are given.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(default)]
pub struct Axis {
    /// The quantity's name.
    pub label: String,
    /// The unit of the values.
    pub unit: String,
    /// Whether the unit takes an SI prefix that suits the range.
    pub prefixed: bool,
    /// Whether the scale is logarithmic.
    pub log: bool,
    /// The lower end.
    pub min: Option<f64>,
    /// The upper end.
    pub max: Option<f64>,
}

/// One curve.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Series {
    /// Its name in the legend.
    pub label: String,
    /// Each point's x.
    #[serde(serialize_with = "samples")]
    pub x: Samples,
    /// Each point's y.
    #[serde(serialize_with = "samples")]
    pub y: Samples,
    /// If not empty, the area from `y` up to this is filled, and no line is drawn.
    #[serde(default, serialize_with = "samples")]
    pub upper: Samples,
    /// Its place in the palette. Default: its place in the chart.
    #[serde(default)]
    pub colour: Option<usize>,
    /// Whether the line is dashed.
    #[serde(default)]
    pub dashed: bool,
}

/// A dashed line at one x or one y.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(default)]
pub struct Guide {
    /// For an upright line.
    pub x: Option<f64>,
    /// For a level line.
    pub y: Option<f64>,
    /// Written along it.
    pub label: String,
}

/// A labelled point.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Marker {
    /// Its x.
    pub x: f64,
    /// Its y.
    pub y: f64,
    /// Written beside it.
    pub label: String,
}

/// A grid of values, shown as colours.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Heatmap {
    /// The values.
    pub raster: Raster,
    /// Their colour scale.
    pub scale: Axis,
    /// Whether a point with no value is metal, and so drawn grey. Otherwise it is left blank.
    #[serde(default)]
    pub gaps_are_metal: bool,
}

/// Lines of equal value in a grid.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Contours {
    /// The values.
    pub raster: Raster,
    /// The value of each line.
    pub levels: Vec<f64>,
    /// If given, each line is labelled with its value and this unit.
    #[serde(default)]
    pub unit: Option<String>,
    /// If given, the lines are bold, in this colour of the palette, and in the legend by this name.
    #[serde(default)]
    pub highlight: Option<(usize, String)>,
}

/// The surface to draw on.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct View {
    /// In CSS pixels.
    pub width: f64,
    /// In CSS pixels.
    pub height: f64,
    /// The backend's pixels in one CSS pixel.
    pub density: f64,
    /// Whether to use the dark palette.
    pub dark: bool,
}

/// Where things were drawn, so that a pointer can be traced back to the data.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Layout {
    /// The plot's left, top, right and bottom, in CSS pixels.
    pub plot: (f64, f64, f64, f64),
    /// The values at the left and right edges.
    pub x: (f64, f64),
    /// The values at the bottom and top edges.
    pub y: (f64, f64),
    /// The CSS colour of each series.
    pub colours: Vec<String>,
}

/// The chart as an SVG document of `width` × `height` CSS pixels, in the light palette.
///
/// ```
/// use roughline::chart::{Chart, Series, to_svg};
///
/// let mut chart = Chart::default();
/// chart.series.push(Series { x: vec![1.0, 2.0], y: vec![3.0, 5.0], ..Series::default() });
/// assert!(to_svg(&chart, 400, 300)?.starts_with("<svg"));
/// # Ok::<(), roughline::Error>(())
/// ```
pub fn to_svg(chart: &Chart, width: u32, height: u32) -> Result<String> {
    // plotters rounds to whole pixels, so the drawing is made larger than it is shown.
    const DENSITY: u32 = 4;
    // Its SVG backend shrinks all text by this factor.
    const TEXT_GAIN: f64 = 1.24;
    let view = View {
        width: width.into(),
        height: height.into(),
        density: DENSITY.into(),
        dark: false,
    };
    let size = (width * DENSITY, height * DENSITY);
    let mut svg = String::new();
    draw::draw_with_text_gain(
        &SVGBackend::with_string(&mut svg, size).into_drawing_area(),
        chart,
        view,
        TEXT_GAIN,
    )?;
    let attributes = |(width, height)| format!("width=\"{width}\" height=\"{height}\"");
    Ok(svg.replacen(&attributes(size), &attributes((width, height)), 1))
}
