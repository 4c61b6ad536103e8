//! A line, or a measured file, in time.

use wasm_bindgen::prelude::*;

use crate::Result;
use crate::files::touchstone::PortOrder;
use crate::input::Limits;
use crate::input::reader::Reader;
use crate::input::timing::RISE_TIME;
use crate::studies::time_domain::{self, TimeInput, TimeResponse, diagram};
use crate::web::convert::{self, output, value};
use crate::web::with_analyzer;

fn respond(design: &JsValue, input: &JsValue) -> Result<(TimeInput, TimeResponse)> {
    let (design, input) = (
        convert::design(design)?,
        TimeInput::from_value(&value(input)?)?,
    );
    let response = with_analyzer(|analyzer| time_domain::time_response(analyzer, &design, &input))?;
    Ok((input, response))
}

/// The step response and TDR of the line, and of the same with smooth metal. With a bit rate, also
/// the pulse response and the worst eye.
#[wasm_bindgen(js_name = timeResponse, unchecked_return_type = "TimeResponse")]
pub fn time_response(
    #[wasm_bindgen(unchecked_param_type = "DesignInput")] design: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "TimeInput")] input: JsValue,
) -> Result<JsValue> {
    output(&respond(&design, &input)?.1)
}

/// For the page: that, and the eye diagrams of the rough and the smooth line.
#[wasm_bindgen(js_name = timeDiagrams, unchecked_return_type = "[TimeResponse, Raster[]]")]
pub fn time_diagrams(
    #[wasm_bindgen(unchecked_param_type = "DesignInput")] design: JsValue,
    #[wasm_bindgen(unchecked_param_type = "TimeInput")] input: JsValue,
) -> Result<JsValue> {
    let (input, response) = respond(&design, &input)?;
    let diagram = |line| diagram::persistence(line, response.unit_interval?, input.levels);
    let diagrams: Vec<_> = [&response.rough, &response.smooth]
        .into_iter()
        .filter_map(diagram)
        .collect();
    output(&(&response, diagrams))
}

/// The TDR of a Touchstone file, from its first port. The ports are of 50 Ω unless `port_impedance`
/// is given, and a four-port is driven differentially.
#[wasm_bindgen(js_name = measuredTdr, unchecked_return_type = "MeasuredTdr")]
pub fn measured_tdr(
    #[wasm_bindgen(unchecked_param_type = "Bytes")] bytes: JsValue,
    #[wasm_bindgen(
        unchecked_optional_param_type = "{ name?: string, port_impedance?: Quantity, port_order?: string, rise_time?: Quantity }"
    )]
    options: JsValue,
) -> Result<JsValue> {
    let options = value(&options)?;
    let options = Reader::new(
        &options,
        "",
        &["name", "port_impedance", "port_order", "rise_time"],
    )?;
    let name = options.text("name")?.unwrap_or("Touchstone file");
    let port = options
        .optional("port_impedance", Limits::IMPEDANCE)?
        .unwrap_or(50.0);
    let rise_time = RISE_TIME.read(&options)?;
    output(&time_domain::tdr_in_order(
        &convert::bytes(&bytes, name)?,
        name,
        PortOrder::given(&options)?.as_ref(),
        port,
        rise_time,
    )?)
}
