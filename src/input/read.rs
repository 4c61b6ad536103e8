//! A [`Design`] from the plain object of the JavaScript API or of a JSON file.

use serde_json::Value;

use super::reader::Reader;
use super::{
    Design, Frequencies, Layer, Limits, Line, Metal, Models, Plating, Roughness, Substrate,
};
use crate::Result;

const SECTIONS: &[&str] = &[
    "line",
    "substrate",
    "insulator",
    "cover",
    "metal",
    "roughness",
    "models",
    "port_impedance",
    "frequencies",
];

impl Design {
    /// Reads a design whose quantities are SI numbers or strings with units.
    ///
    /// An unknown key, a missing required one or a value out of range is an error.
    pub fn from_value(value: &Value) -> Result<Self> {
        let root = Reader::new(value, "", SECTIONS)?;
        let defaults = Self::new(0.0, 0.0, 0.0, 0.0, 0.0);
        let port_impedance = root.optional("port_impedance", Limits::IMPEDANCE)?;
        Ok(Self {
            line: line(&root, defaults.line)?,
            substrate: substrate(&root, defaults.substrate)?,
            insulator: layer(&root, "insulator")?,
            cover: layer(&root, "cover")?,
            metal: Metal::read(&root)?,
            roughness: Roughness::read(&root)?,
            models: models(&root, defaults.models)?,
            port_impedance: port_impedance.unwrap_or(defaults.port_impedance),
            frequencies: Frequencies::read(&root)?,
        })
    }
}

fn line(root: &Reader, default: Line) -> Result<Line> {
    let keys = [
        "width",
        "gap",
        "ground_width",
        "thickness",
        "length",
        "backed",
    ];
    let line = root.section("line", &keys)?;
    Ok(Line {
        width: line.required("width", Limits::LATERAL)?,
        gap: line.required("gap", Limits::LATERAL)?,
        ground_width: line.optional("ground_width", Limits::LATERAL)?,
        thickness: line.required("thickness", Limits::THICKNESS)?,
        length: line
            .optional("length", Limits::LINE_LENGTH)?
            .unwrap_or(default.length),
        backed: line.flag("backed")?.unwrap_or(default.backed),
    })
}

fn substrate(root: &Reader, default: Substrate) -> Result<Substrate> {
    let keys = [
        "height",
        "eps_r",
        "loss_tangent",
        "conductivity",
        "reference_frequency",
    ];
    let substrate = root.section("substrate", &keys)?;
    let or = |key, limits, default| {
        substrate
            .optional(key, limits)
            .map(|v| v.unwrap_or(default))
    };
    Ok(Substrate {
        height: substrate.required("height", Limits::HEIGHT)?,
        eps_r: substrate.required("eps_r", Limits::PERMITTIVITY)?,
        loss_tangent: or("loss_tangent", Limits::LOSS_TANGENT, default.loss_tangent)?,
        conductivity: or(
            "conductivity",
            Limits::SUBSTRATE_CONDUCTIVITY,
            default.conductivity,
        )?,
        reference_frequency: or(
            "reference_frequency",
            Limits::FREQUENCY,
            default.reference_frequency,
        )?,
    })
}

fn layer(root: &Reader, key: &str) -> Result<Option<Layer>> {
    if root.get(key).is_null() {
        return Ok(None);
    }
    let layer = root.section(key, &["height", "eps_r", "loss_tangent"])?;
    Ok(Some(Layer {
        height: layer.required("height", Limits::LAYER)?,
        eps_r: layer.required("eps_r", Limits::PERMITTIVITY)?,
        loss_tangent: layer
            .optional("loss_tangent", Limits::LOSS_TANGENT)?
            .unwrap_or(0.0),
    }))
}

fn models(root: &Reader, default: Models) -> Result<Models> {
    let models = root.section(
        "models",
        &["solver", "dielectric", "dispersion", "radiation"],
    )?;
    Ok(Models {
        solver: models.choice("solver")?.unwrap_or(default.solver),
        dielectric: models.choice("dielectric")?.unwrap_or(default.dielectric),
        dispersion: models.flag("dispersion")?.unwrap_or(default.dispersion),
        radiation: models.flag("radiation")?.unwrap_or(default.radiation),
    })
}

impl Metal {
    /// Reads the `metal` key of `parent`.
    pub(crate) fn read(parent: &Reader) -> Result<Self> {
        let metal = parent.section("metal", &["conductivity", "mu_r", "plating"])?;
        let conductivity = metal.optional("conductivity", Limits::METAL_CONDUCTIVITY)?;
        Ok(Self {
            conductivity: conductivity.unwrap_or(Self::COPPER),
            mu_r: metal.optional("mu_r", Limits::PERMEABILITY)?.unwrap_or(1.0),
            plating: metal.list("plating", Plating::MOST, Plating::read)?,
        })
    }
}

impl Roughness {
    /// Reads the `roughness` key of `parent`.
    pub(crate) fn read(parent: &Reader) -> Result<Self> {
        let keys = ["model", "rq", "rq_top", "rq_bottom", "rq_side", "rz"];
        let roughness = parent.section("roughness", &keys)?;
        let height = |key| roughness.optional(key, Limits::ROUGHNESS);
        Ok(Self {
            model: roughness.choice("model")?.unwrap_or_default(),
            rq: height("rq")?.unwrap_or(0.0),
            rq_top: height("rq_top")?,
            rq_bottom: height("rq_bottom")?,
            rq_side: height("rq_side")?,
            rz: height("rz")?,
        })
    }
}
