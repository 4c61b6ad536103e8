//! The one layer that stands for a whole stack in formulas that know only one.

use num_complex::Complex64;

use crate::section::{CrossSection, Permittivity};

/// Layers count for less with depth, over this many times the field's width.
const REACH: f64 = 10.0;

/// One layer is its own equivalent, and the equivalent changes smoothly as layers are split or
/// come to differ. Each layer counts by its height and by εr − 1, so air counts for nothing.
#[derive(Clone, Debug)]
pub struct EquivalentSubstrate {
    /// In metres. Infinite for a half-space.
    pub height: f64,
    pub eps_r: f64,
    /// In S/m.
    pub conductivity: f64,
    /// Each material's index and share.
    shares: Vec<(usize, f64)>,
}

impl EquivalentSubstrate {
    pub fn of(section: &CrossSection) -> Self {
        let reach = REACH * section.conductors.field_width();
        let materials = &section.dielectrics.materials;
        // The small extra keeps a substrate of air from weighing nothing at all.
        let density = |material: usize| materials[material].eps_r - 1.0 + 1e-9;
        let (mut shares, mut mass) = (Vec::new(), 0.0);
        for slab in section.stack.below() {
            let seen = -(slab.top / reach).exp() * ((slab.bottom - slab.top) / reach).exp_m1();
            shares.push((slab.material, seen * density(slab.material)));
            mass += (slab.top - slab.bottom) * density(slab.material);
        }
        let total: f64 = shares.iter().map(|(_, share)| share).sum();
        shares.iter_mut().for_each(|(_, share)| *share /= total);
        let mean = |value: &dyn Fn(usize) -> f64| -> f64 {
            shares
                .iter()
                .map(|&(material, share)| share * value(material))
                .sum()
        };
        Self {
            height: mass / mean(&density),
            eps_r: mean(&|material| materials[material].eps_r),
            conductivity: mean(&|material| materials[material].conductivity),
            shares,
        }
    }

    /// Its permittivity, from each material's at one frequency.
    pub fn permittivity(&self, materials: &[Permittivity]) -> Complex64 {
        self.shares
            .iter()
            .map(|&(material, share)| share * materials[material].normal)
            .sum()
    }
}
