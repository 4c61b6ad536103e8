//! Starting values for common materials. All are at room temperature.

use serde::Serialize;

/// A named set of values, written as the parameters of a share link.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Material {
    /// The part of the design that it sets.
    pub group: MaterialGroup,
    /// Its name in a menu.
    pub name: &'static str,
    /// The values.
    pub link: &'static str,
    /// Where they come from. It begins with "Typical" if they have no one source.
    pub source: &'static str,
}

/// The part of a design that a [`Material`] sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum MaterialGroup {
    /// Bulk conductivity and permeability.
    Metal,
    /// Permittivity, loss and conductivity.
    Substrate,
    /// The roughness of a foil or a film.
    Foil,
    /// A plating stack.
    Finish,
}

const BULK: &str = "Typical of the bulk metal. Thin films conduct less well.";
const WAFER: &str = "Typical. It varies with grade and frequency.";
const AVERAGED: &str = "Typical, averaged over the crystal's axes.";
const LAMINATE: &str = "Typical design value. Check the data sheet for your thickness.";
const SURFACE: &str = "Typical Rq of the treated side. Ask your supplier, or load a scan.";
const FILM: &str = "Typical Rq on a polished wafer. It varies with the process.";
const PLATED: &str = "Typical stack. Ask your fabricator.";

const fn entry(
    group: MaterialGroup,
    name: &'static str,
    link: &'static str,
    source: &'static str,
) -> Material {
    Material {
        group,
        name,
        link,
        source,
    }
}

/// Every material, in menu order.
#[rustfmt::skip]
pub const MATERIALS: &[Material] = {
    use MaterialGroup::{Finish, Foil, Metal, Substrate};
    &[
        entry(Metal, "Copper", "sigma=58MS/m&mur=1", BULK),
        entry(Metal, "Gold", "sigma=41MS/m&mur=1", BULK),
        entry(Metal, "Silver", "sigma=63MS/m&mur=1", BULK),
        entry(Metal, "Aluminium", "sigma=37.7MS/m&mur=1", BULK),
        entry(Metal, "Tungsten", "sigma=18MS/m&mur=1", BULK),
        entry(Metal, "Platinum", "sigma=9.4MS/m&mur=1", BULK),
        entry(Metal, "Titanium", "sigma=2.4MS/m&mur=1", BULK),
        entry(Metal, "Nickel", "sigma=14.5MS/m&mur=20", "Typical at a few GHz. Its µr falls toward 1 above that."),

        entry(Substrate, "Alumina, 99.6%", "er=9.9&tand=0.0001&sigma_sub=0&fref=1GHz", WAFER),
        entry(Substrate, "Fused quartz", "er=3.8&tand=0.0001&sigma_sub=0&fref=10GHz", WAFER),
        entry(Substrate, "Sapphire, C-plane", "er=10.4&tand=0.00005&sigma_sub=0&fref=10GHz", AVERAGED),
        entry(Substrate, "Silicon, 5 kΩ·cm", "er=11.9&tand=0&sigma_sub=0.02S/m&fref=10GHz", WAFER),
        entry(Substrate, "Silicon, 10 Ω·cm", "er=11.9&tand=0&sigma_sub=10S/m&fref=10GHz", WAFER),
        entry(Substrate, "GaAs", "er=12.9&tand=0.0006&sigma_sub=0&fref=10GHz", WAFER),
        entry(Substrate, "InP", "er=12.5&tand=0.001&sigma_sub=0&fref=10GHz", WAFER),
        entry(Substrate, "Aluminium nitride", "er=8.7&tand=0.001&sigma_sub=0&fref=10GHz", WAFER),
        entry(Substrate, "Borosilicate glass", "er=4.6&tand=0.006&sigma_sub=0&fref=10GHz", WAFER),
        entry(Substrate, "Polyimide", "er=3.4&tand=0.008&sigma_sub=0&fref=10GHz", WAFER),
        entry(Substrate, "Liquid-crystal polymer", "er=3&tand=0.002&sigma_sub=0&fref=10GHz", WAFER),
        entry(Substrate, "FR-4", "er=4.4&tand=0.02&sigma_sub=0&fref=1GHz", LAMINATE),
        entry(Substrate, "Rogers RO3003", "er=3&tand=0.001&sigma_sub=0&fref=10GHz", LAMINATE),
        entry(Substrate, "Rogers RO4003C", "er=3.55&tand=0.0027&sigma_sub=0&fref=10GHz", LAMINATE),
        entry(Substrate, "Rogers RO4350B", "er=3.66&tand=0.0037&sigma_sub=0&fref=10GHz", LAMINATE),
        entry(Substrate, "Rogers RT/duroid 5880", "er=2.2&tand=0.0009&sigma_sub=0&fref=10GHz", LAMINATE),
        entry(Substrate, "Isola Astra MT77", "er=3&tand=0.0017&sigma_sub=0&fref=10GHz", LAMINATE),
        entry(Substrate, "Panasonic Megtron 6", "er=3.6&tand=0.004&sigma_sub=0&fref=10GHz", LAMINATE),

        entry(Foil, "Evaporated or sputtered film", "rq=3nm", FILM),
        entry(Foil, "Electroplated film", "rq=50nm", FILM),
        entry(Foil, "Hyper-low-profile foil (HVLP)", "rq=0.3um", SURFACE),
        entry(Foil, "Rolled annealed foil", "rq=0.4um", SURFACE),
        entry(Foil, "Very-low-profile foil (VLP)", "rq=0.7um", SURFACE),
        entry(Foil, "Reverse-treated foil (RTF)", "rq=1um", SURFACE),
        entry(Foil, "Standard electrodeposited foil", "rq=2um", SURFACE),

        entry(Finish, "Bare", "plating=", ""),
        entry(Finish, "ENIG", "plating=50nm:41MS/m;4um:1.4MS/m", "Typical, with non-magnetic nickel-phosphorus. A low-phosphorus bath is magnetic."),
        entry(Finish, "ENEPIG", "plating=50nm:41MS/m;100nm:9.3MS/m;4um:1.4MS/m", PLATED),
        entry(Finish, "Gold on electrolytic nickel", "plating=1um:41MS/m;4um:14.5MS/m:20", PLATED),
        entry(Finish, "Immersion silver", "plating=200nm:63MS/m", PLATED),
        entry(Finish, "Immersion tin", "plating=1um:8.7MS/m", PLATED),
    ]
};
