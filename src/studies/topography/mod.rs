//! Roughness from a scan: tilt and waviness removed, then the height statistics.

mod form;
mod picture;
mod statistics;
mod waviness;

use serde::Serialize;
use serde_json::Value;

pub use picture::Histogram;

use crate::files::surface::{self, Lateral, Scan};
use crate::input::Limits;
use crate::input::reader::{Reader, not_allowed};
use crate::input::units::{Dimension, metres_per};
use crate::warning::Warning;
use crate::{Error, Quantity, Raster, Result};

/// What a scan's file does not say, and how to filter it.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(default)]
pub struct SurfaceOptions {
    /// The file's name, for errors.
    pub name: Option<String>,
    /// The unit of height, such as `"nm"`, for a file that states none.
    pub unit: Option<String>,
    /// The unit of x and y, for a file that has positions but states none. Only `cutoff` needs it.
    pub lateral_unit: Option<String>,
    /// The distance between samples, for a file that has no positions. Only `cutoff` needs it.
    pub spacing: Option<Quantity>,
    /// The Gaussian filter's cut-off wavelength λc. Default: no filter.
    pub cutoff: Option<Quantity>,
}

/// The roughness of a scan, in metres.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Topography {
    /// RMS height.
    pub rq: f64,
    /// Mean absolute height.
    pub ra: f64,
    /// Peak to valley: the mean over five equal lengths of a profile, or over the whole of a map.
    pub rz: f64,
    /// 0 for a Gaussian surface; positive where peaks stand out.
    pub skewness: f64,
    /// The points that were used.
    pub points: usize,
    /// The points that the instrument marked as not measured.
    pub missing: usize,
    /// The levelled heights, thinned for display. A profile has one row.
    pub surface: Raster,
    /// Whether the x and y of `surface` are in metres, not in the file's own numbers.
    pub lateral_in_metres: bool,
    /// The distribution of heights.
    pub histogram: Histogram,
    /// Reasons to doubt that `rq` is the surface's own.
    pub warnings: Vec<Warning>,
}

impl SurfaceOptions {
    /// What errors call the file.
    pub fn name(&self) -> &str {
        self.name.as_deref().unwrap_or("surface file")
    }

    /// Reads the plain object of the JavaScript API.
    pub fn from_value(value: &Value) -> Result<Self> {
        let options = Reader::new(
            value,
            "",
            &["name", "unit", "lateral_unit", "spacing", "cutoff"],
        )?;
        let text = |key| {
            options
                .text(key)
                .map(|text| text.filter(|text| !text.is_empty()).map(str::to_owned))
        };
        let distance = |key| options.optional(key, Limits::new(Dimension::Length, 1e-12, 10.0));
        Ok(Self {
            name: text("name")?,
            unit: text("unit")?,
            lateral_unit: text("lateral_unit")?,
            spacing: distance("spacing")?,
            cutoff: distance("cutoff")?,
        })
    }
}

fn named_unit(field: &str, unit: Option<&str>) -> Result<Option<f64>> {
    let metres = |unit: &str| {
        metres_per(unit)
            .ok_or_else(|| not_allowed(field, &unit.into(), Dimension::Length.unit_list()))
    };
    unit.map(metres).transpose()
}

/// Reads a scan and measures its roughness.
///
/// A unit is never guessed. If one is needed, the error's field names the option that gives it.
pub fn read_surface(bytes: &[u8], options: &SurfaceOptions) -> Result<Topography> {
    let name = options.name();
    let Scan {
        mut points,
        missing,
        is_profile,
        height_unit,
        lateral,
    } = surface::read(bytes, name)?;
    let ask = |field, lack: &str, allowed: &str| {
        Error::input(
            field,
            format!("{name} does not state {lack}. Give {allowed}."),
        )
    };
    let units = format!("one of {}", Dimension::Length.unit_list());
    let height_unit = height_unit.or(named_unit("unit", options.unit.as_deref())?);
    let height_unit = height_unit.ok_or_else(|| ask("unit", "the unit of its heights", &units))?;
    let lateral_unit = match lateral {
        Lateral::Metres(unit) => Ok(unit),
        Lateral::Unstated => named_unit("lateral_unit", options.lateral_unit.as_deref())?
            .ok_or_else(|| {
                ask(
                    "lateral_unit",
                    "the unit of its positions, which a cut-off needs",
                    &units,
                )
            }),
        Lateral::Samples => options.spacing.ok_or_else(|| {
            ask(
                "spacing",
                "how far apart its samples are, which a cut-off needs",
                "that distance",
            )
        }),
    };
    let scale = *lateral_unit.as_ref().unwrap_or(&1.0);
    points
        .iter_mut()
        .for_each(|[x, y, z]| (*x, *y, *z) = (*x * scale, *y * scale, *z * height_unit));

    let is_uneven = is_profile && form::is_uneven(&points);
    form::remove_tilt(&mut points, is_uneven);
    if let Some(cutoff) = options.cutoff {
        lateral_unit.clone()?;
        waviness::remove(&mut points, is_profile, cutoff)?;
        form::remove_tilt(&mut points, is_uneven);
    }
    let moments = statistics::Moments::of(&points, is_uneven);
    Ok(Topography {
        rq: moments.rms,
        ra: moments.mean_absolute,
        rz: statistics::peak_to_valley(&points, is_profile),
        skewness: moments.skewness,
        points: points.len(),
        missing,
        surface: picture::thinned(&points, is_profile),
        lateral_in_metres: lateral_unit.is_ok(),
        histogram: Histogram::of(&points, is_uneven, moments.rms),
        warnings: Vec::from_iter(statistics::outlier_warning(&points, is_uneven, moments.rms)),
    })
}

/// The least and greatest value along one axis: 0 for x, 1 for y, 2 for height.
fn range(points: &[[f64; 3]], axis: usize) -> (f64, f64) {
    crate::numeric::extent(points.iter().map(|point| point[axis]))
}
