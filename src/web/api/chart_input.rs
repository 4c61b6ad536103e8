//! Strict checks on a chart from JavaScript, with errors that name the field.

use serde_json::Value;

use crate::Result;
use crate::input::Limits;
use crate::input::reader::{Reader, not_allowed, quantity};
use crate::input::units::Dimension;

/// The most curves, guides, markers or sets of contours, and the most levels in one set.
const MOST_ITEMS: usize = 10_000;

/// What a key may hold.
#[derive(Clone, Copy)]
enum Kind {
    Text,
    Flag,
    Number,
    /// A list of numbers, in which NaN leaves a gap.
    Numbers,
    Colour,
    /// A colour and a name.
    Highlight,
    Object(&'static [Key]),
    List(&'static [Key]),
}

/// A name, what it holds, and whether it is required.
type Key = (&'static str, Kind, bool);

use Kind::{Colour, Flag, Highlight, List, Number, Numbers, Object, Text};

const AXIS: &[Key] = &[
    ("label", Text, false),
    ("unit", Text, false),
    ("prefixed", Flag, false),
    ("log", Flag, false),
    ("min", Number, false),
    ("max", Number, false),
];
const SERIES: &[Key] = &[
    ("label", Text, true),
    ("x", Numbers, true),
    ("y", Numbers, true),
    ("upper", Numbers, false),
    ("colour", Colour, false),
    ("dashed", Flag, false),
];
const GUIDE: &[Key] = &[
    ("x", Number, false),
    ("y", Number, false),
    ("label", Text, false),
];
const MARKER: &[Key] = &[
    ("x", Number, true),
    ("y", Number, true),
    ("label", Text, true),
];
const RASTER: &[Key] = &[
    ("x", Numbers, true),
    ("y", Numbers, true),
    ("values", Numbers, true),
];
const HEATMAP: &[Key] = &[
    ("raster", Object(RASTER), true),
    ("scale", Object(AXIS), true),
    ("gaps_are_metal", Flag, false),
];
const CONTOURS: &[Key] = &[
    ("raster", Object(RASTER), true),
    ("levels", Numbers, true),
    ("unit", Text, false),
    ("highlight", Highlight, false),
];
const CHART: &[Key] = &[
    ("title", Text, false),
    ("x", Object(AXIS), true),
    ("y", Object(AXIS), true),
    ("series", List(SERIES), false),
    ("guides", List(GUIDE), false),
    ("markers", List(MARKER), false),
    ("doubtful_from", Number, false),
    ("heatmap", Object(HEATMAP), false),
    ("contours", List(CONTOURS), false),
];

pub fn check(chart: &Value) -> Result<()> {
    check_value(chart, "chart", Object(CHART))
}

/// A width or a height, in whole pixels.
pub fn pixels(value: &Value, field: &str) -> Result<u32> {
    Ok(quantity(value, field, Limits::new(Dimension::Ratio, 1.0, 20_000.0))? as u32)
}

/// NaN and the infinities arrive as text, because JSON has none.
fn is_number(value: &Value) -> bool {
    value.is_number() || matches!(value.as_str(), Some("NaN" | "Infinity" | "-Infinity"))
}

fn is_colour(value: &Value) -> bool {
    value
        .as_f64()
        .is_some_and(|place| (0.0..1e6).contains(&place) && place.fract() == 0.0)
}

fn check_value(value: &Value, field: &str, kind: Kind) -> Result<()> {
    let items = value.as_array().map(Vec::as_slice);
    let (is_allowed, allowed) = match kind {
        Text => (
            value.as_str().is_some_and(|text| text.len() <= 2000),
            "text of up to 2000 bytes",
        ),
        Flag => (value.is_boolean(), "true or false"),
        Number => (is_number(value), "a number"),
        Numbers => (
            items.is_some_and(|items| items.iter().all(is_number)),
            "a list of numbers",
        ),
        Colour => (is_colour(value), "a whole number from 0"),
        Highlight => (
            matches!(items, Some([colour, Value::String(_)]) if is_colour(colour)),
            "a colour's number and a name",
        ),
        Object(keys) if !value.is_null() => return check_object(value, field, keys),
        Object(_) => (false, "an object"),
        List(keys) => match items.filter(|items| items.len() <= MOST_ITEMS) {
            Some(items) => {
                let check =
                    |(index, item)| check_value(item, &format!("{field}[{index}]"), Object(keys));
                return items.iter().enumerate().try_for_each(check);
            }
            None => (false, "a list of at most 10000"),
        },
    };
    if is_allowed {
        Ok(())
    } else {
        Err(not_allowed(field, value, allowed))
    }
}

fn check_object(value: &Value, path: &str, keys: &[Key]) -> Result<()> {
    let names: Vec<&str> = keys.iter().map(|key| key.0).collect();
    let object = Reader::new(value, path, &names)?;
    for &(name, kind, is_required) in keys {
        if is_required || !object.get(name).is_null() {
            check_value(object.get(name), &object.field(name), kind)?;
        }
    }
    let count = |name| object.get(name).as_array().map_or(0, Vec::len);
    let refuse = |name, allowed| Err(not_allowed(&object.field(name), object.get(name), allowed));
    let is_raster = names.contains(&"values");
    if is_raster && count("x").checked_mul(count("y")) != Some(count("values")) {
        refuse("values", "one value for each x and y")
    } else if !is_raster && count("y") != count("x") {
        refuse("y", "one value for each x")
    } else if ![0, count("x")].contains(&count("upper")) {
        refuse("upper", "one value for each x")
    } else if count("levels") > MOST_ITEMS {
        refuse("levels", "a list of at most 10000")
    } else {
        Ok(())
    }
}
