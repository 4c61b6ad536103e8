//! A design as a link or a design file, which the page opens too.

use serde::Serialize;

use super::worksheet::{Problem, Worksheet};
use crate::Result;
use crate::input::Design;

/// A design that was read from a link or a file.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct StoredDesign {
    /// Empty if it has none.
    pub name: String,
    /// The line and its frequencies. The settings of the page's tools are left out.
    #[cfg_attr(feature = "web", tsify(type = "InSi<Design>"))]
    pub design: Design,
    /// What a link or a file had that could not be used. Those inputs have their defaults.
    pub problems: Vec<Problem>,
}

fn named_sheet(design: &Design, name: &str) -> Result<Worksheet> {
    let mut sheet = Worksheet::of_whole_design(design)?;
    sheet.set("name", name)?;
    sheet.design()?;
    Ok(sheet)
}

fn stored(sheet: &Worksheet, problems: Vec<Problem>) -> Result<StoredDesign> {
    Ok(StoredDesign {
        name: sheet.text("name").to_owned(),
        design: sheet.design()?,
        problems,
    })
}

/// The fragment, from its `#`, that opens `design` when it follows the page's address.
///
/// ```
/// use roughline::model::{Design, Layer, to_link};
///
/// let design = Design::coplanar(40e-6, 25e-6, 2e-6, Layer::new(200e-6, 9.9));
/// assert!(to_link(&design, "Feed")?.contains("w=40um"));
/// # Ok::<(), roughline::Error>(())
/// ```
///
/// # Errors
///
/// An invalid design, or a list of over 1,000 frequencies.
pub fn to_link(design: &Design, name: &str) -> Result<String> {
    Ok(format!("#{}", named_sheet(design, name)?.link()))
}

/// The design in a whole address, or in its query or fragment alone.
///
/// ```
/// let stored = roughline::model::from_link("#w=2mil&colour=red")?;
/// assert_eq!(stored.design.line.width, 50.8e-6);
/// assert_eq!(stored.problems[0].key, "colour");
/// # Ok::<(), roughline::Error>(())
/// ```
///
/// # Errors
///
/// None in practice: a value that cannot be read keeps its default, and is listed as a problem.
pub fn from_link(link: &str) -> Result<StoredDesign> {
    let (sheet, problems) = Worksheet::from_link(&link[link.find(['?', '#']).unwrap_or(0)..]);
    stored(&sheet, problems)
}

/// The text of a design file.
///
/// ```
/// use roughline::model::{Design, Layer, to_json};
///
/// let design = Design::microstrip(0.3e-3, 18e-6, Layer::new(0.127e-3, 3.0));
/// assert!(to_json(&design, "Feed")?.contains(r#""format": "roughline""#));
/// # Ok::<(), roughline::Error>(())
/// ```
///
/// # Errors
///
/// As for [`to_link`].
pub fn to_json(design: &Design, name: &str) -> Result<String> {
    named_sheet(design, name)?.to_json()
}

/// Reads a design file, or a bare design. `file_name` is for errors.
///
/// ```
/// let text = r#"{
///     "line": { "width": "50 um", "gap": "25 um", "thickness": "2 um" },
///     "substrate": { "height": "0.2 mm", "eps_r": 9.9 }
/// }"#;
/// let stored = roughline::model::from_json(text.as_bytes(), "feed.json")?;
/// assert_eq!(stored.design.line.gap, Some(25e-6));
/// # Ok::<(), roughline::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::File`](crate::Error::File) for a file with any fault.
pub fn from_json(bytes: &[u8], file_name: &str) -> Result<StoredDesign> {
    let (sheet, problems) = Worksheet::from_json_with_problems(bytes, file_name)?;
    stored(&sheet, problems)
}
