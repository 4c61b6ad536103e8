//! One rough face on its own: by its Rq and texture, or by its heights.

use js_sys::{Array, ArrayBuffer, Float64Array};
use serde::Serialize;
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use crate::input::reader::{Reader, not_allowed, quantity};
use crate::input::{Design, Frequencies};
use crate::interop::samples;
use crate::roughness::{self, SurfaceInput};
use crate::studies::surface_solve::{self, MOST_FREQUENCIES, SIZE, check_points};
use crate::studies::topography::HeightMap;
use crate::warning::Warning;
use crate::web::convert::{self, output, property, value, without_keys};
use crate::{Error, Result, Samples};

#[wasm_bindgen(typescript_custom_section)]
const SURFACE_TYPES: &str = r#"
/** A surface to solve, at up to 100 frequencies. */
export type SolveSurfaceInput = { metal?: Metal; frequencies: Frequencies } & (
  | {
      /** Rows along x, in metres, out of the metal. `null` or NaN marks a missing point. At most 2048 × 2048. */
      heights: ArrayLike<number | null>[];
      /** Along x and y, the number of points times their spacing. */
      size: [Quantity, Quantity];
      /** Whether the surface repeats, with `size` as its period. Default: false. */
      periodic?: boolean;
    }
  | { /** A result of `readSurface`. */ scan: Topography }
);
"#;

/// A face's surface impedance in ohms per square, and what its texture adds.
#[derive(Serialize, Tsify)]
struct FaceImpedance {
    /// In hertz.
    #[serde(serialize_with = "samples")]
    frequency: Samples,
    /// Resistance.
    #[serde(serialize_with = "samples")]
    re: Samples,
    /// Reactance. With a texture it is referred to the mean plane, and can be negative.
    #[serde(serialize_with = "samples")]
    im: Samples,
    /// How far beyond its mean plane the face lies for the electric field. 0 without a texture.
    electric_offset: f64,
    warnings: Vec<Warning>,
}

/// The surface impedance of an exposed face, in ohms per square.
#[wasm_bindgen(js_name = surfaceImpedance, unchecked_return_type = "FaceImpedance")]
pub fn surface_impedance(
    #[wasm_bindgen(unchecked_param_type = "SurfaceInput")] input: JsValue,
) -> Result<JsValue> {
    let input = SurfaceInput::from_value(&value(&input)?)?;
    let impedance = roughness::surface_impedance(&input)?;
    output(&FaceImpedance {
        frequency: impedance.frequency,
        re: impedance.re,
        im: impedance.im,
        electric_offset: input.electric_offset()?,
        warnings: input.warnings()?,
    })
}

/// For the page: each band's share of what a top face's spectrum costs, at the first frequency.
#[wasm_bindgen(js_name = costShares)]
pub fn cost_shares(
    #[wasm_bindgen(unchecked_param_type = "SurfaceInput")] input: JsValue,
) -> Result<Vec<f64>> {
    SurfaceInput::from_value(&value(&input)?)?.cost_shares()
}

/// Solves the eddy currents under a height map in three dimensions.
#[wasm_bindgen(js_name = solveSurface, unchecked_return_type = "SolvedSurface")]
pub fn solve_surface(
    #[wasm_bindgen(unchecked_param_type = "SolveSurfaceInput")] input: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "Progress")] progress: JsValue,
) -> Result<JsValue> {
    let rest = without_keys(&input, &["heights", "scan"])?;
    let keys = [
        "heights",
        "size",
        "periodic",
        "scan",
        "metal",
        "frequencies",
    ];
    let rest = Reader::new(&rest, "", &keys)?;
    let mut design = Design::blank();
    design.read_metal(&rest)?;
    if rest.get("frequencies").is_null() {
        let allowed = format!("a list or a sweep of at most {MOST_FREQUENCIES}");
        return Err(not_allowed(
            "frequencies",
            rest.get("frequencies"),
            &allowed,
        ));
    }
    let frequencies = Frequencies::read(&rest)?.values();
    let (heights, scan) = (property(&input, "heights"), property(&input, "scan"));
    let map = if scan.is_null_or_undefined() {
        let (heights, columns) = rows(&heights)?;
        let mut map = HeightMap::new(heights, columns, size(&rest)?);
        map.periodic = rest.flag("periodic")?.unwrap_or(false);
        map
    } else if heights.is_null_or_undefined()
        && rest.get("size").is_null()
        && rest.get("periodic").is_null()
    {
        map_of(&scan)?
    } else {
        let problem =
            "it stands in place of heights, size and periodic. Allowed: one or the other.";
        return Err(Error::input("scan", problem));
    };
    let progress = &mut convert::progress(&progress);
    output(&surface_solve::solve_surface(
        &map,
        &design.metal,
        &frequencies,
        progress,
    )?)
}

fn size(object: &Reader) -> Result<[f64; 2]> {
    let sizes = object.list("size", 2, |size, field| quantity(size, field, SIZE));
    let refuse = || {
        not_allowed(
            &object.field("size"),
            object.get("size"),
            "[x, y], in metres",
        )
    };
    match object.get("size").as_array().map(Vec::len) {
        Some(2) => sizes?.try_into().map_err(|_| refuse()),
        _ => Err(refuse()),
    }
}

/// The length of a list or a typed array.
fn length(list: &JsValue) -> Option<usize> {
    let is_list = Array::is_array(list) || ArrayBuffer::is_view(list);
    let length = is_list.then(|| property(list, "length").as_f64())?;
    length.map(|length| length as usize)
}

/// Appends the numbers of `list` to `heights`, with NaN for `null`.
fn append(heights: &mut Vec<f64>, list: &JsValue, field: &str) -> Result<()> {
    if !Array::is_array(list) {
        heights.extend(Float64Array::new(list).to_vec());
        return Ok(());
    }
    for (index, item) in list.unchecked_ref::<Array>().iter().enumerate() {
        heights.push(match item.as_f64() {
            Some(height) => height,
            None if item.is_null_or_undefined() => f64::NAN,
            None => {
                let allowed = "a number in metres, or null for a missing point";
                return Err(not_allowed(
                    &format!("{field}[{index}]"),
                    &value(&item)?,
                    allowed,
                ));
            }
        });
    }
    Ok(())
}

/// The heights of a list of rows, and the length of each.
fn rows(rows: &JsValue) -> Result<(Vec<f64>, usize)> {
    let refuse = |field: &str, problem: &str| {
        Error::input(
            field,
            format!("{problem}. Allowed: a list of rows of one length."),
        )
    };
    let rows: &Array = rows
        .dyn_ref()
        .ok_or_else(|| refuse("heights", "a list is required"))?;
    let columns = length(&rows.get(0)).ok_or_else(|| refuse("heights[0]", "a row is required"))?;
    check_points(columns, rows.length() as usize)?;
    let mut heights = Vec::with_capacity(columns * rows.length() as usize);
    for (index, row) in rows.iter().enumerate() {
        let field = format!("heights[{index}]");
        match length(&row) {
            Some(points) if points == columns => append(&mut heights, &row, &field)?,
            Some(points) => {
                let problem = format!("it has {points} points, and the first row {columns}");
                return Err(refuse(&field, &problem));
            }
            None => return Err(refuse(&field, "a row is required")),
        }
    }
    Ok((heights, columns))
}

fn map_of(scan: &JsValue) -> Result<HeightMap> {
    let map = property(scan, "map");
    let list = property(&map, "heights");
    let Some(points) = length(&list) else {
        let problem = "it has no map. Allowed: a result of readSurface whose positions are in metres. \
                       If the file does not state them, give it lateral_unit or spacing.";
        return Err(Error::input("scan", problem));
    };
    check_points(points, 1)?;
    let rest = without_keys(&map, &["heights"])?;
    let rest = Reader::new(
        &rest,
        "scan.map",
        &["heights", "columns", "size", "periodic"],
    )?;
    let mut heights = Vec::with_capacity(points);
    append(&mut heights, &list, "scan.map.heights")?;
    let columns = rest.get("columns").as_f64().unwrap_or(0.0);
    Ok(HeightMap::new(heights, columns as usize, size(&rest)?))
}
