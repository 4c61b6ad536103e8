//! The public API of the npm package.

use js_sys::{Array, Reflect};
use wasm_bindgen::prelude::*;

use super::convert::{self, output, value};
use super::with_analyzer;
use crate::design::Limits;
use crate::design::reader::{Reader, quantity};
use crate::formats::csv;
use crate::formats::touchstone::{self, NetworkTable};
use crate::study::budget::{self, BudgetInput};
use crate::study::extraction::{self, ExtractedLine, MeasuredLine};
use crate::study::fit::{self, FitInput};
use crate::study::sweep::SweepInput;
use crate::study::synthesis::{self, Target};
use crate::study::tolerance::ToleranceInput;
use crate::study::topography::{self, SurfaceOptions};
use crate::{Error, Result, ScreenInput, SurfaceInput, study};

/// Applies the screening rule of Chen and Tian (2023).
#[wasm_bindgen(unchecked_return_type = "Screening")]
pub fn screen(
    #[wasm_bindgen(unchecked_param_type = "ScreenInput")] input: JsValue,
) -> Result<JsValue> {
    output(&crate::screen(&ScreenInput::from_value(&value(&input)?)?)?)
}

/// Solves the line at each of the design's frequencies.
#[wasm_bindgen(unchecked_return_type = "Analysis")]
pub fn analyze(
    #[wasm_bindgen(unchecked_param_type = "Design")] design: JsValue,
) -> Result<JsValue> {
    let design = convert::design(&design)?;
    output(&with_analyzer(|analyzer| analyzer.analyze(&design))?)
}

/// The electric field and the current density at one frequency.
#[wasm_bindgen(js_name = fieldMaps, unchecked_return_type = "FieldMaps")]
pub fn field_maps(
    #[wasm_bindgen(unchecked_param_type = "Design")] design: JsValue,
    #[wasm_bindgen(unchecked_param_type = "Quantity")] frequency: JsValue,
) -> Result<JsValue> {
    let (design, frequency) = (
        convert::design(&design)?,
        quantity(&value(&frequency)?, "frequency", Limits::FREQUENCY)?,
    );
    output(&with_analyzer(|analyzer| {
        analyzer.field_maps(&design, frequency)
    })?)
}

/// The surface impedance of an exposed face, in ohms per square.
#[wasm_bindgen(js_name = surfaceImpedance, unchecked_return_type = "SurfaceImpedance")]
pub fn surface_impedance(
    #[wasm_bindgen(unchecked_param_type = "SurfaceInput")] input: JsValue,
) -> Result<JsValue> {
    output(&crate::surface_impedance(&SurfaceInput::from_value(
        &value(&input)?,
    )?)?)
}

/// The design with its width, gap or length changed to meet a target.
#[wasm_bindgen(unchecked_return_type = "InSi<Design>")]
pub fn synthesize(
    #[wasm_bindgen(unchecked_param_type = "Design")] design: JsValue,
    #[wasm_bindgen(unchecked_param_type = "Target")] target: JsValue,
) -> Result<JsValue> {
    let (design, target) = (
        convert::design(&design)?,
        Target::from_value(&value(&target)?)?,
    );
    output(&with_analyzer(|analyzer| synthesis::synthesize(analyzer, &design, target))?.design)
}

/// The largest Rq that keeps the line within a loss limit across a band.
#[wasm_bindgen(js_name = roughnessBudget, unchecked_return_type = "Budget")]
pub fn roughness_budget(
    #[wasm_bindgen(unchecked_param_type = "Design")] design: JsValue,
    #[wasm_bindgen(unchecked_param_type = "BudgetInput")] input: JsValue,
) -> Result<JsValue> {
    let (design, input) = (
        convert::design(&design)?,
        BudgetInput::from_value(&value(&input)?)?,
    );
    output(&with_analyzer(|analyzer| {
        budget::roughness_budget(analyzer, &design, &input)
    })?)
}

/// The line at one frequency, against any numeric input.
#[wasm_bindgen(unchecked_return_type = "Sweep")]
pub fn sweep(
    #[wasm_bindgen(unchecked_param_type = "Design")] design: JsValue,
    #[wasm_bindgen(unchecked_param_type = "SweepInput")] input: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "Progress")] progress: JsValue,
) -> Result<JsValue> {
    let (design, input) = (
        convert::design(&design)?,
        SweepInput::from_value(&value(&input)?)?,
    );
    output(&with_analyzer(|analyzer| {
        study::sweep::sweep(analyzer, &design, &input, &mut convert::progress(&progress))
    })?)
}

/// Seeded Monte Carlo over tolerances: envelopes, yield and a ranking of the inputs.
#[wasm_bindgen(unchecked_return_type = "Tolerance")]
pub fn tolerance(
    #[wasm_bindgen(unchecked_param_type = "Design")] design: JsValue,
    #[wasm_bindgen(unchecked_param_type = "ToleranceInput")] input: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "Progress")] progress: JsValue,
) -> Result<JsValue> {
    let (design, input) = (
        convert::design(&design)?,
        ToleranceInput::from_value(&value(&input)?)?,
    );
    output(&with_analyzer(|analyzer| {
        study::tolerance::tolerance(analyzer, &design, &input, &mut convert::progress(&progress))
    })?)
}

/// The line as a Touchstone `.s2p` file, with the design's link in a comment.
#[wasm_bindgen(js_name = toTouchstone)]
pub fn to_touchstone(
    #[wasm_bindgen(unchecked_param_type = "Design")] design: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "{ name?: string, link?: string }")]
    options: JsValue,
) -> Result<String> {
    let (design, options) = (convert::design(&design)?, value(&options)?);
    let options = Reader::new(&options, "", &["name", "link"])?;
    let analysis = with_analyzer(|analyzer| analyzer.analyze(&design))?;
    Ok(touchstone::write_line(
        &design,
        &analysis,
        options.text("name")?.unwrap_or_default(),
        options.text("link")?,
    ))
}

/// The line as CSV, with units in the header.
#[wasm_bindgen(js_name = toCsv)]
pub fn to_csv(
    #[wasm_bindgen(unchecked_param_type = "Design")] design: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "{ name?: string }")] options: JsValue,
) -> Result<String> {
    let (design, options) = (convert::design(&design)?, value(&options)?);
    let name = Reader::new(&options, "", &["name"])?
        .text("name")?
        .unwrap_or_default();
    Ok(csv::write(
        &with_analyzer(|analyzer| analyzer.analyze(&design))?,
        name,
    ))
}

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
