//! The conductor: its bulk, plating and roughness.

use serde::Serialize;

use super::Choice;
use crate::{Error, Quantity, Result};

/// The bulk metal and its plating.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(default)]
#[non_exhaustive]
pub struct Metal {
    /// In S/m. Default: copper, 5.8e7.
    pub conductivity: Quantity,
    /// Relative permeability. Default: 1.
    pub mu_r: Quantity,
    /// Layers on the top metal's upper face and walls, outermost first, within its outline.
    pub plating: Vec<Plating>,
    /// A layer on the top metal's underside, within its thickness.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub adhesion: Option<Plating>,
}

/// One layer of plating, or an adhesion layer.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Plating {
    /// In metres.
    pub thickness: Quantity,
    /// In S/m.
    pub conductivity: Quantity,
    /// Relative permeability. Default: 1.
    #[serde(default)]
    pub mu_r: Quantity,
}

/// How rough the metal is, in metres, and the model that turns that into loss.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Roughness {
    /// Default: gradient.
    #[serde(default)]
    pub model: RoughnessModel,
    /// RMS height of every face that has no value of its own. Default: 0.
    #[serde(default)]
    pub rq: Quantity,
    /// RMS height of the faces turned away from the substrate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rq_top: Option<Quantity>,
    /// RMS height of the faces bonded to the substrate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rq_bottom: Option<Quantity>,
    /// RMS height of the sidewalls.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rq_side: Option<Quantity>,
    /// A foil's peak-to-valley height, which the Huray model takes in place of `rq`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rz: Option<Quantity>,
}

/// A model of the surface impedance of rough metal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "snake_case")]
pub enum RoughnessModel {
    /// Smooth metal.
    None,
    /// Groiss's factor, which saturates at 2.
    Groiss,
    /// Hammerstad's factor, which saturates at 2.
    Hammerstad,
    /// Huray's spheres in causal form, sized by the cannonball rule.
    Huray,
    /// Gold and Helmreich's conductivity gradient.
    #[default]
    Gradient,
}

/// A value for each kind of metal face.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Faces<T> {
    /// Turned away from the substrate, the backing's underside included.
    pub top: T,
    /// Bonded to the substrate, the backing's upper side included.
    pub bottom: T,
    /// Sidewalls.
    pub side: T,
}

impl Faces<f64> {
    /// The three values added.
    pub fn sum(&self) -> f64 {
        self.top + self.bottom + self.side
    }
}

impl Choice for RoughnessModel {
    const NAMES: &[(&str, Self)] = &[
        ("none", Self::None),
        ("groiss", Self::Groiss),
        ("hammerstad", Self::Hammerstad),
        ("huray", Self::Huray),
        ("gradient", Self::Gradient),
    ];
}

impl Default for Metal {
    fn default() -> Self {
        Self {
            conductivity: Self::COPPER,
            mu_r: 1.0,
            plating: Vec::new(),
            adhesion: None,
        }
    }
}

impl Metal {
    /// Conductivity of annealed copper, in S/m.
    pub const COPPER: f64 = 5.8e7;

    /// The bulk alone.
    pub(crate) fn bare(&self) -> Self {
        Self {
            conductivity: self.conductivity,
            mu_r: self.mu_r,
            ..Self::default()
        }
    }

    /// The same metal, less the layers that have no thickness.
    pub(crate) fn without_empty_layers(&self) -> Self {
        let mut metal = self.clone();
        metal.plating.retain(|layer| layer.thickness > 0.0);
        metal.adhesion.take_if(|layer| layer.thickness == 0.0);
        metal
    }

    /// Whether it has neither plating nor an adhesion layer.
    pub(crate) fn is_bare(&self) -> bool {
        self.plating.is_empty() && self.adhesion.is_none()
    }
}

impl Plating {
    /// The most layers that a stack may have.
    pub const MOST: usize = 8;
}

impl Roughness {
    /// The RMS height that the model sees on each face.
    ///
    /// ```
    /// # use roughline::model::Roughness;
    /// let foil = Roughness { rq: 2e-6, rq_top: Some(0.3e-6), ..Roughness::default() };
    /// assert_eq!((foil.faces().top, foil.faces().bottom), (0.3e-6, 2e-6));
    /// ```
    pub fn faces(&self) -> Faces<f64> {
        // The cannonball rule takes the profile as triangular: Rz = 2√3 Rq.
        let common = match (self.model, self.rz) {
            (RoughnessModel::Huray, Some(rz)) => rz / 12f64.sqrt(),
            _ => self.rq,
        };
        Faces {
            top: self.rq_top.unwrap_or(common),
            bottom: self.rq_bottom.unwrap_or(common),
            side: self.rq_side.unwrap_or(common),
        }
    }

    /// The RMS height of the roughest face.
    ///
    /// ```
    /// # use roughline::model::Roughness;
    /// let foil = Roughness { rq: 1e-6, rq_top: Some(1.4e-6), ..Roughness::default() };
    /// assert_eq!(foil.roughest(), 1.4e-6);
    /// ```
    pub fn roughest(&self) -> f64 {
        let Faces { top, bottom, side } = self.faces();
        top.max(bottom).max(side)
    }

    /// Refuses a study of `rq` when changing it would change nothing.
    pub(crate) fn require_rq_in_use(&self) -> Result<()> {
        if self.model == RoughnessModel::None {
            let problem = "\"none\" leaves Rq without effect. Choose a roughness model.";
            return Err(Error::input("roughness.model", problem));
        }
        if (Self {
            rq: self.rq + 1.0,
            ..*self
        })
        .faces()
            == self.faces()
        {
            let problem = "has no effect, because Rz or each face's own Rq replaces it.";
            return Err(Error::input("roughness.rq", problem));
        }
        Ok(())
    }
}
