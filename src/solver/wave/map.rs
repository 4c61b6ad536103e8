//! A picture of the mode's electric field.

use num_complex::Complex64;

use super::space::{Component, Field, Space};
use crate::input::Spacing;
use crate::numeric::{extent, sort};
use crate::raster::Raster;
use crate::section::CrossSection;

/// A mode on its grid.
pub struct ModeField {
    pub space: Space,
    pub field: Field,
    /// |γ|, in 1/m.
    pub gamma: f64,
}

impl ModeField {
    /// |E| over its peak. It is NaN in the metal.
    pub fn map(&self, section: &CrossSection) -> Raster {
        let (layout, conductors) = (&self.space.layout, &section.conductors);
        // The PML's field is not the line's, so the view ends where that begins.
        let clear = |intervals: &[super::layout::Interval], edges: &[f64]| {
            let inner = (0..intervals.len()).filter(|&index| !intervals[index].is_pml);
            extent(inner.flat_map(|index| [edges[index], edges[index + 1]]))
        };
        let (_, right) = clear(&layout.columns, &layout.grid.x.edges);
        let (bottom, top) = clear(&layout.rows, &layout.grid.y.edges);
        let half_view = right.min(1.5 * conductors.outer_edge());
        let (lowest, highest) = extent(
            section
                .stack
                .levels(conductors.thickness())
                .into_iter()
                .chain([0.0]),
        );
        let margin = 0.4 * half_view;
        let xs = Spacing::Linear.spread(-half_view, half_view, 240);
        let mut ys =
            Spacing::Linear.spread(bottom.max(lowest - margin), top.min(highest + margin), 96);
        // However thin the metal is, it gets a row.
        ys.push(0.5 * conductors.thickness());
        sort(&mut ys);

        let mut map = Raster::of(&xs, &ys, |x, y| match conductors.at(x.abs(), y) {
            Some(_) => f64::NAN,
            None => self.strength(x.abs(), y),
        });
        let (_, peak) = extent(map.values.iter().copied());
        map.values.iter_mut().for_each(|value| *value /= peak);
        map
    }

    fn strength(&self, x: f64, y: f64) -> f64 {
        let grid = &self.space.layout.grid;
        let at = grid.locate(x, y);
        let [across, up, axial] = [Component::Across, Component::Up, Component::Axial]
            .map(|component| self.space.sample(&self.field, component, at));
        let transverse = |part: fn(Complex64) -> f64| {
            let [x, y] = grid.trapezoid(at.cell).vector(at, part(across), part(up));
            x * x + y * y
        };
        // The transverse unknowns are γ times the field.
        ((transverse(|z| z.re) + transverse(|z| z.im)) / self.gamma.powi(2) + axial.norm_sqr())
            .sqrt()
    }
}
