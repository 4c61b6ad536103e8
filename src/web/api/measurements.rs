//! Working from measured files.

use js_sys::{Array, Reflect};
use wasm_bindgen::prelude::*;

use crate::files::touchstone::{self, NetworkTable};
use crate::input::Limits;
use crate::input::reader::Reader;
use crate::studies::extraction::{self, ExtractedLine, MeasuredLine};
use crate::studies::fit::{self, FitInput};
use crate::studies::topography::{self, SurfaceOptions};
use crate::web::convert::{self, output, value};
use crate::web::with_analyzer;
use crate::{Error, Result};

/// A two-port Touchstone file, at its own reference impedances unless `port_impedance` is given.
#[wasm_bindgen(js_name = readTouchstone, unchecked_return_type = "NetworkTable")]
pub fn read_touchstone(
    #[wasm_bindgen(unchecked_param_type = "Bytes")] bytes: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "{ name?: string, port_impedance?: Quantity }")]
    options: JsValue,
) -> Result<JsValue> {
    let options = value(&options)?;
    let options = Reader::new(&options, "", &["name", "port_impedance"])?;
    let name = options.text("name")?.unwrap_or("Touchstone file");
    let mut points = touchstone::read(&convert::bytes(&bytes, name)?, name)?;
    if let Some(port) = options.optional("port_impedance", Limits::IMPEDANCE)? {
        points
            .iter_mut()
            .for_each(|point| *point = point.renormalised(port));
    }
    output(&NetworkTable::of(&points))
}

/// Effective permittivity and loss from Touchstone files of one line at several lengths.
#[wasm_bindgen(js_name = extractLine, unchecked_return_type = "ExtractedLine")]
pub fn extract_line(
    #[wasm_bindgen(unchecked_param_type = "{ bytes: Bytes, length: Quantity, name?: string }[]")]
    lines: JsValue,
) -> Result<JsValue> {
    let list = lines
        .dyn_ref::<Array>()
        .filter(|list| list.length() as usize <= extraction::MOST_LINES);
    let allowed = || {
        format!(
            "this is not allowed. Allowed: a list of 1 to {} of {{ bytes, length }}.",
            extraction::MOST_LINES
        )
    };
    let lines = list
        .ok_or_else(|| Error::input("lines", allowed()))?
        .iter()
        .enumerate()
        .map(measured_line);
    output(&extraction::extract_line(
        &lines.collect::<Result<Vec<_>>>()?,
    )?)
}

fn measured_line((index, line): (usize, JsValue)) -> Result<MeasuredLine> {
    let (path, key) = (format!("lines[{index}]"), JsValue::from("bytes"));
    // The file's content is set aside, so that only the rest is copied as a plain value.
    let rest = js_sys::Object::assign(
        &js_sys::Object::new(),
        line.unchecked_ref::<js_sys::Object>(),
    );
    let _ = Reflect::delete_property(&rest, &key);
    let rest = value(&rest)?;
    let reader = Reader::new(&rest, &path, &["bytes", "length", "name"])?;
    let name = reader.text("name")?.unwrap_or(&path).to_owned();
    let length = reader.required("length", Limits::LINE_LENGTH)?;
    let points = touchstone::read(
        &convert::bytes(&Reflect::get(&line, &key).unwrap_or_default(), &name)?,
        &name,
    )?;
    Ok(MeasuredLine {
        name,
        length,
        points,
    })
}

/// Fits any of Rq, conductivity, εr and tan δ to an extracted line.
#[wasm_bindgen(js_name = fitLine, unchecked_return_type = "Fit")]
pub fn fit_line(
    #[wasm_bindgen(unchecked_param_type = "Design")] design: JsValue,
    #[wasm_bindgen(unchecked_param_type = "ExtractedLine")] measured: JsValue,
    #[wasm_bindgen(unchecked_param_type = "FitInput")] input: JsValue,
) -> Result<JsValue> {
    let (design, measured) = (
        convert::design(&design)?,
        ExtractedLine::from_value(&value(&measured)?)?,
    );
    let input = FitInput::from_value(&value(&input)?)?;
    output(&with_analyzer(|analyzer| {
        fit::fit_line(analyzer, &design, &measured, &input)
    })?)
}

/// The roughness of a profile or a height map, with its tilt removed.
#[wasm_bindgen(js_name = readSurface, unchecked_return_type = "Topography")]
pub fn read_surface(
    #[wasm_bindgen(unchecked_param_type = "Bytes")] bytes: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "SurfaceOptions")] options: JsValue,
) -> Result<JsValue> {
    let options = SurfaceOptions::from_value(&value(&options)?)?;
    output(&topography::read_surface(
        &convert::bytes(&bytes, options.name())?,
        &options,
    )?)
}
