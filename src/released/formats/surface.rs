//! Surface scans.

pub use crate::files::surface::Lateral;

use crate::Result;
use crate::files::surface;

/// A scan in the file's own units.
#[derive(Clone, Debug, PartialEq)]
#[deprecated(note = "use `model::Topography`")]
pub struct Scan {
    /// x, y and height of each measured point.
    pub points: Vec<[f64; 3]>,
    /// How many points the instrument marked as not measured.
    pub missing: usize,
    /// Whether the points lie on one line, in rising x.
    pub is_profile: bool,
    /// Metres in a unit of height, if the file says.
    pub height_unit: Option<f64>,
    /// What x and y count.
    pub lateral: Lateral,
}

/// Reads a scan, telling the format from the content. `name` is for errors.
#[deprecated(note = "use `model::read_surface`")]
pub fn read(bytes: &[u8], name: &str) -> Result<Scan> {
    let scan = surface::read(bytes, name, None)?.scan;
    let mut points = Vec::with_capacity(scan.measured());
    points.extend(scan.points());
    Ok(Scan {
        missing: scan.all().len() - points.len(),
        points,
        is_profile: scan.is_profile(),
        height_unit: scan.height_unit,
        lateral: scan.lateral,
    })
}
