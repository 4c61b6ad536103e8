//! Seeded cross-sections that use every key of a design.

use proptest::option::{of, weighted};
use proptest::prelude::*;
use proptest::sample::select;
use roughline::model::{Analysis, Cover, Design, Layer, LineKind, Plating, Solver, Support};

use super::log_uniform;

/// The field solver alone, with no dispersion and no radiation.
pub fn quasi_tem(mut design: Design) -> Design {
    design.models.solver = Solver::Field;
    (design.models.dispersion, design.models.radiation) = (false, false);
    design
}

/// A line's modes, each with the key of its values in a reference table.
pub fn modes(line: &Analysis) -> impl Iterator<Item = (&Analysis, &'static str)> {
    let even = line.even.as_deref().map(|even| (even, "expected_even"));
    [(line, "expected")].into_iter().chain(even)
}

/// R, L, G and C, each with its name and the tolerance that the solver promises for `design`.
pub fn promised<'a>(design: &Design, mode: &'a Analysis) -> [(&'static str, &'a [f64], f64); 4] {
    let is_plated = !design.metal.plating.is_empty() || design.metal.adhesion.is_some();
    let (r, l) = if is_plated {
        (0.03, 0.01)
    } else {
        (0.015, 0.003)
    };
    [
        ("r", &mode.r, r),
        ("l", &mode.l, l),
        ("g", &mode.g, 0.015),
        ("c", &mode.c, 0.003),
    ]
}

prop_compose! {
    /// Its height is in widths.
    fn any_layer(least: f64, most: f64)(
        (height, eps_r) in (log_uniform(least, most), 1.5..13.0f64),
        (anisotropy, conductivity) in (weighted(0.25, 0.7..1.4f64), weighted(0.15, log_uniform(0.01, 1e3))),
        loss_tangent in log_uniform(1e-3, 0.03),
    ) -> Layer {
        let mut layer = Layer::new(height, eps_r);
        layer.eps_r_in_plane = anisotropy.map(|ratio| ratio * eps_r);
        (layer.loss_tangent, layer.conductivity) = (loss_tangent, conductivity.unwrap_or(0.0));
        layer
    }
}

prop_compose! {
    /// Its thickness is in those of the metal.
    fn any_metal_layer()(
        (thickness, conductivity) in (log_uniform(0.003, 0.3), log_uniform(1e6, 6e7)),
        mu_r in weighted(0.3, log_uniform(2.0, 100.0)),
    ) -> Plating {
        Plating { thickness, conductivity, mu_r: mu_r.unwrap_or(1.0) }
    }
}

prop_compose! {
    /// A line's outline, on one layer.
    fn any_outline()(
        kind in select(vec![LineKind::Coplanar, LineKind::Coplanar, LineKind::Microstrip, LineKind::Stripline]),
        (width, gap, ground) in (log_uniform(2e-6, 3e-3), log_uniform(0.1, 10.0), log_uniform(0.3, 30.0)),
        (thickness, substrate) in (log_uniform(0.003, 1.0), any_layer(0.1, 20.0)),
        (pair_gap, angle) in (weighted(0.3, log_uniform(0.1, 5.0)), of(45.0..110.0f64)),
        (backed, lid, vias) in (any::<bool>(), prop::bool::weighted(0.25), of(0.0..0.9f64)),
    ) -> Design {
        let thickness = (thickness * width).clamp(1e-7, 1e-4);
        let mut design = Design::microstrip(width, thickness, substrate);
        design.substrate.height *= width;
        let line = &mut design.line;
        (line.kind, line.lid, line.ground_width) = (kind, lid, Some(ground * width));
        (line.pair_gap, line.sidewall_angle) = (pair_gap.map(|gap| gap * width), angle.unwrap_or(90.0));
        if kind == LineKind::Coplanar {
            (line.gap, line.backed) = (Some(gap * width), backed);
            line.via_offset = vias.filter(|_| backed || lid).map(|share| share * ground * width);
        }
        design
    }
}

prop_compose! {
    fn any_unchecked_section()(
        mut design in any_outline(),
        (insulator, cover, on_metal) in (weighted(0.3, any_layer(0.003, 0.5)), weighted(0.4, any_layer(0.01, 0.5)), of(0.2..1.5f64)),
        (below, above) in (prop::collection::vec(any_layer(0.05, 5.0), 0..3), prop::collection::vec(any_layer(0.05, 5.0), 0..3)),
        support in weighted(0.4, 2.0..13.0f64),
        (plating, adhesion) in (weighted(0.3, prop::collection::vec(any_metal_layer(), 1..3)), weighted(0.2, any_metal_layer())),
        (conductivity, mu_r) in (log_uniform(2e6, 6e7), weighted(0.2, log_uniform(2.0, 200.0))),
    ) -> Design {
        let (width, thickness) = (design.line.width, design.line.thickness);
        let scaled = |mut layer: Layer| {
            layer.height *= width;
            layer
        };
        design.insulator = insulator.map(scaled);
        design.layers_below = below.into_iter().map(scaled).collect();
        design.layers_above = above.into_iter().map(scaled).collect();
        design.cover = cover.map(scaled).map(|layer| {
            let mut cover = Cover::new(layer.height, layer.eps_r);
            (cover.loss_tangent, cover.eps_r_in_plane) = (layer.loss_tangent, layer.eps_r_in_plane);
            cover.height_on_metal = on_metal.map(|share| share * layer.height);
            cover
        });
        if design.line.kind == LineKind::Coplanar && !design.line.backed {
            design.support = support.map(Support::new);
        }
        let sized = |layer: Plating| Plating { thickness: layer.thickness * thickness, ..layer };
        design.metal.plating = plating.into_iter().flatten().map(sized).collect();
        design.metal.adhesion = adhesion.map(sized);
        (design.metal.conductivity, design.metal.mu_r) = (conductivity, mu_r.unwrap_or(1.0));
        design
    }
}

/// Smooth lines of every kind, with the default models.
pub fn any_section() -> impl Strategy<Value = Design> {
    any_unchecked_section().prop_filter("it can be built", |design| design.validate().is_ok())
}

/// Any kind of line in thick, good metal, at one frequency where it is 0.2 to 3 wavelengths across.
pub fn any_large_line() -> impl Strategy<Value = Design> {
    let sized = |(mut design, wavelengths): (Design, f64)| {
        let line = &design.line;
        let layers = || design.layers_below.iter().chain(&design.layers_above);
        let field = line.width
            + line.pair_gap.map_or(0.0, |gap| line.width + gap)
            + 2.0 * line.gap.unwrap_or(0.0);
        let height = design.substrate.height + layers().map(|layer| layer.height).sum::<f64>();
        // The strip and its gaps stay under a quarter of a wavelength, as on a line that works.
        let wavelength =
            ((field + 2.0 * line.ground_width.unwrap()).max(height) / wavelengths).max(4.0 * field);
        let wavelength = if line.gap.is_none() {
            wavelength.max(4.0 * height)
        } else {
            wavelength
        };
        let frequency = (299_792_458.0 / (wavelength * 13f64.sqrt())).min(1e12);
        (design.metal.conductivity, design.metal.mu_r) = (4.1e7, 1.0);
        design.at(&[frequency])
    };
    (any_section(), log_uniform(0.2, 3.0)).prop_map(sized)
}
