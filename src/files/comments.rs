//! The comments that open a file for another simulator.

use super::worksheet::Worksheet;
use crate::input::{Design, LineKind};
use crate::warning::Warning;

/// What the line is, then `notes` on the file, the name, a link to the design and the `warnings`.
///
/// Each has a fixed lead, so that no name can pass for a simulator's directive. Without a `link`,
/// they hold the part of the address that follows the page's own.
pub fn describe(
    design: &Design,
    name: &str,
    link: Option<&str>,
    notes: &[String],
    warnings: &[Warning],
) -> Vec<String> {
    let kind = match design.line.kind {
        LineKind::Coplanar => "Coplanar waveguide",
        LineKind::Microstrip => "Microstrip",
        LineKind::Stripline => "Stripline",
    };
    let own_link = || format!("#{}", Worksheet::of_design(design).link());
    let mut comments = vec![format!("{kind} modelled by Roughline")];
    comments.extend_from_slice(notes);
    comments.extend((!name.is_empty()).then(|| format!("Name: {name}")));
    comments.push(format!(
        "Design: {}",
        link.map_or_else(own_link, str::to_owned)
    ));
    comments.extend(
        warnings
            .iter()
            .map(|warning| format!("Warning: {}", warning.message)),
    );
    comments
}
