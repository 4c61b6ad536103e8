//! Layers that are hidden, and tables that a causal model does not follow.

use crate::input::{Design, DielectricTable, Input};
use crate::numeric::extent;
use crate::section::Relaxations;
use crate::warning::{Warning, hertz};

/// A table says little of frequencies above this many times its highest.
const TABLE_REACH: f64 = 3.0;

pub fn warnings(design: &Design) -> Vec<Warning> {
    let unused = design.line.unused_backing();
    let mut warnings = Vec::from_iter(unused.map(|text| Warning::new("backed_unused", text)));
    warnings.extend(hidden_layer(design));
    for input in Input::all()
        .iter()
        .filter(|input| input.place.name == "eps_r")
    {
        if let Some(table) = design.table(input.place.part, input.index) {
            let layer = input.path.trim_end_matches(".eps_r");
            warnings.extend(of_table(design, table, layer));
        }
    }
    warnings
}

/// A cover displaces the layers above, which count from the metal's underside as it does.
fn hidden_layer(design: &Design) -> Option<Warning> {
    let layers = design.layers_above.iter();
    let (index, first) = layers.enumerate().find(|(_, layer)| layer.height > 0.0)?;
    (first.height <= design.cover?.height).then(|| {
        let message = format!(
            "The cover hides the whole of layer {} above, because both start at the metal's \
             underside. To put the layer on the cover, add the cover's height to its own.",
            index + 1
        );
        Warning::new("layer_hidden", message)
    })
}

fn of_table(design: &Design, table: &DielectricTable, layer: &str) -> Vec<Warning> {
    let (mut warnings, rows) = (Vec::new(), table.rows());
    let [_, .., last] = rows else {
        return warnings;
    };
    let fit = Relaxations::fit(rows, design.models.upper_corner);
    if !fit.is_met() {
        let [dk, df] = fit.misfit.map(|share| 100.0 * share);
        let message = format!(
            "No causal material has the table of {layer}: its Dk must fall with frequency as its Df \
             requires. The model misses Dk by up to {dk:.1}%, and Df by {df:.0}%."
        );
        warnings.push(Warning::new("table_misfit", message));
    }
    let reach = TABLE_REACH * last.frequency;
    if extent(design.frequencies.values()).1 > reach {
        let consequence = format!(
            "the table of {layer}, which ends at {}, is extended far, at a level loss.",
            hertz(last.frequency)
        );
        warnings.push(Warning::above("table_extrapolated", reach, &consequence));
    }
    warnings
}
