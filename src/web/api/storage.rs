//! Links, design files, charts and the materials.

use serde::Serialize;
use serde_json::{Value, json};
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use super::chart_input;
use crate::files::stored;
use crate::files::worksheet::Worksheet;
use crate::input::materials::{MATERIALS, Material, MaterialGroup};
use crate::input::reader::{Reader, not_allowed};
use crate::input::{Design, Textures};
use crate::web::convert::{self, output, typed, value};
use crate::{Result, chart};

/// A material's values, to spread into the matching part of a design.
#[derive(Serialize, Tsify)]
struct MaterialValues {
    group: MaterialGroup,
    name: &'static str,
    source: &'static str,
    /// A substrate's are for any layer, a foil's for `roughness`, and the others for `metal`. Only a
    /// substrate's have an `eps_r`.
    #[tsify(type = "InSi<Partial<Substrate & Metal & Roughness>> & { eps_r: number }")]
    values: Value,
    /// A foil's, for the design's `texture`.
    #[serde(skip_serializing_if = "Textures::is_empty")]
    #[tsify(optional, type = "InSi<Textures>")]
    texture: Textures,
}

/// The `name` of an options object that has no other key.
pub(super) fn name_in(options: &JsValue) -> Result<String> {
    let options = value(options)?;
    Ok(Reader::new(&options, "", &["name"])?
        .text("name")?
        .unwrap_or_default()
        .to_owned())
}

/// The design as a versioned JSON file that the page opens.
#[wasm_bindgen(js_name = toJson)]
pub fn to_json(
    #[wasm_bindgen(unchecked_param_type = "DesignInput")] design: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "{ name?: string }")] options: JsValue,
) -> Result<String> {
    stored::to_json(&convert::design(&design)?, &name_in(&options)?)
}

/// Reads a JSON design file. `name` is the file's, for errors.
#[wasm_bindgen(js_name = fromJson, unchecked_return_type = "StoredDesign")]
pub fn from_json(
    #[wasm_bindgen(unchecked_param_type = "Bytes")] bytes: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "{ name?: string }")] options: JsValue,
) -> Result<JsValue> {
    let name = Some(name_in(&options)?)
        .filter(|name| !name.is_empty())
        .unwrap_or("design file".into());
    output(&stored::from_json(&convert::bytes(&bytes, &name)?, &name)?)
}

/// The fragment, from its `#`, that opens the design when it follows the page's address.
#[wasm_bindgen(js_name = toLink)]
pub fn to_link(
    #[wasm_bindgen(unchecked_param_type = "DesignInput")] design: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "{ name?: string }")] options: JsValue,
) -> Result<String> {
    stored::to_link(&convert::design(&design)?, &name_in(&options)?)
}

/// The design in a whole address, or in its query or fragment alone.
#[wasm_bindgen(js_name = fromLink, unchecked_return_type = "StoredDesign")]
pub fn from_link(
    #[wasm_bindgen(unchecked_param_type = "string")] link: JsValue,
) -> Result<JsValue> {
    let link = value(&link)?;
    let link = link
        .as_str()
        .ok_or_else(|| not_allowed("link", &link, "text"))?;
    output(&stored::from_link(link)?)
}

fn without_nulls(mut values: Value) -> Value {
    if let Some(object) = values.as_object_mut() {
        object.retain(|_, value| !value.is_null());
    }
    values
}

/// Common metals, substrates, foils and finishes.
#[wasm_bindgen(unchecked_return_type = "MaterialValues[]")]
pub fn materials() -> Result<JsValue> {
    let describe = |&Material {
                        group,
                        name,
                        link,
                        source,
                    }: &Material| {
        let Design {
            metal,
            substrate,
            roughness,
            texture,
            ..
        } = Worksheet::from_link(link).0.design()?;
        let values = match group {
            MaterialGroup::Metal => {
                json!({ "conductivity": metal.conductivity, "mu_r": metal.mu_r })
            }
            MaterialGroup::Finish => json!({ "plating": metal.plating }),
            MaterialGroup::Foil => without_nulls(json!({
                "rq": roughness.rq,
                "rq_top": roughness.rq_top,
                "rq_side": roughness.rq_side,
            })),
            MaterialGroup::Substrate => without_nulls(json!({
                "eps_r": substrate.eps_r,
                "eps_r_in_plane": substrate.eps_r_in_plane,
                "loss_tangent": substrate.loss_tangent,
                "conductivity": substrate.conductivity,
                "reference_frequency": substrate.reference_frequency,
            })),
        };
        Ok(MaterialValues {
            group,
            name,
            source,
            values,
            texture,
        })
    };
    output(&MATERIALS.iter().map(describe).collect::<Result<Vec<_>>>()?)
}

/// Any chart as an SVG document, `width` by `height` pixels.
#[wasm_bindgen(js_name = chartToSvg)]
pub fn chart_to_svg(
    #[wasm_bindgen(unchecked_param_type = "Chart")] chart: JsValue,
    #[wasm_bindgen(unchecked_param_type = "number")] width: JsValue,
    #[wasm_bindgen(unchecked_param_type = "number")] height: JsValue,
) -> Result<String> {
    chart_input::check(&convert::named_value(&chart, "chart")?)?;
    let width = chart_input::pixels(&convert::named_value(&width, "width")?, "width")?;
    let height = chart_input::pixels(&convert::named_value(&height, "height")?, "height")?;
    chart::to_svg(&typed(chart, "chart")?, width, height)
}
