//! The roughness of a scanned surface.

use serde::Serialize;
use serde_json::Value;

pub use crate::studies::topography::Histogram;

use crate::input::reader::Reader;
use crate::studies::topography as general;
use crate::warning::Warning;
use crate::{Quantity, Raster, Result};

/// What a scan's file does not say, and how to filter it.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[deprecated(note = "use `model::SurfaceOptions`")]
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
#[deprecated(note = "use `model::Topography`")]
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
        self.name.as_deref().unwrap_or(general::UNNAMED)
    }

    /// Reads the plain object of the JavaScript API, as far as these fields hold it.
    pub fn from_value(value: &Value) -> Result<Self> {
        Reader::new(
            value,
            "",
            &["name", "unit", "lateral_unit", "spacing", "cutoff"],
        )?;
        let options = general::SurfaceOptions::from_value(value)?;
        Ok(Self {
            name: options.name,
            unit: options.unit,
            lateral_unit: options.lateral_unit,
            spacing: options.spacing,
            cutoff: options.cutoff,
        })
    }
}

/// Reads a scan and measures its roughness, with a plane removed.
///
/// A unit is never guessed. If one is needed, the error's field names the option that gives it.
#[deprecated(note = "use `model::read_surface`")]
pub fn read_surface(bytes: &[u8], options: &SurfaceOptions) -> Result<Topography> {
    let SurfaceOptions {
        name,
        unit,
        lateral_unit,
        spacing,
        cutoff,
    } = options.clone();
    let options = general::SurfaceOptions {
        name,
        unit,
        lateral_unit,
        spacing,
        cutoff,
        ..Default::default()
    };
    let scan = general::read_surface(bytes, &options)?;
    Ok(Topography {
        rq: scan.rq,
        ra: scan.ra,
        rz: scan.rz,
        skewness: scan.skewness,
        points: scan.points,
        missing: scan.missing,
        surface: scan.surface,
        lateral_in_metres: scan.lateral_in_metres,
        histogram: scan.histogram,
        warnings: scan.warnings,
    })
}
