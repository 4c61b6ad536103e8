//! JavaScript values to and from the crate's types.

use js_sys::{Array, ArrayBuffer, Float64Array, Function, JsString, Object, Reflect, Uint8Array};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use wasm_bindgen::{JsCast, JsValue};

use crate::files::check_size;
use crate::input::Design;
use crate::input::reader::not_allowed;
use crate::{Error, Result};

/// No input nests deeper. The bound also ends a cycle.
const DEEPEST: usize = 6;
/// A longer list is refused before it is copied.
const LONGEST_LIST: u32 = 1_000_000;
/// The most values in one input. Lists that share their items could otherwise expand without end.
const MOST_VALUES: usize = 3_000_000;
/// What a list or an object costs, in those values.
const OBJECT_COST: usize = 20;

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let thrown = js_sys::Error::new(&error.to_string());
        if let Error::Input { field, .. } = &error {
            let _ = Reflect::set(&thrown, &"field".into(), &field.into());
        }
        thrown.into()
    }
}

/// Copies a plain value whole, unknown keys included, so that the readers can refuse them.
pub fn value(input: &JsValue) -> Result<Value> {
    named_value(input, "")
}

/// [`value`] for an argument that errors call `name`.
pub fn named_value(input: &JsValue, name: &str) -> Result<Value> {
    let mut room = MOST_VALUES;
    copy(input, name, 0, &mut room)
}

/// `undefined` if there is none, or if `object` is no object.
pub fn property(object: &JsValue, key: &str) -> JsValue {
    Reflect::get(object, &key.into()).unwrap_or_default()
}

/// `object` as a plain value, without the keys that hold files or maps, which are too large to
/// copy so.
pub fn without_keys(object: &JsValue, keys: &[&str]) -> Result<Value> {
    if !object.is_object() {
        return value(object);
    }
    let rest = Object::assign(&Object::new(), object.unchecked_ref::<Object>());
    for &key in keys {
        let _ = Reflect::delete_property(&rest, &key.into());
    }
    value(&rest)
}

pub fn design(input: &JsValue) -> Result<Design> {
    Design::from_value(&value(input)?)
}

fn copy(input: &JsValue, path: &str, depth: usize, room: &mut usize) -> Result<Value> {
    // JSON has no NaN or infinity. As text they are refused by name.
    let number = |x: f64| {
        if x.is_finite() {
            x.into()
        } else {
            x.to_string().replace("inf", "Infinity").into()
        }
    };
    let refuse = |problem: String| {
        Err(Error::input(
            if path.is_empty() { "input" } else { path },
            problem,
        ))
    };
    let cost = match (input.dyn_ref::<JsString>(), input.dyn_ref::<Float64Array>()) {
        (Some(text), _) => 1 + text.length() as usize / 8,
        (_, Some(numbers)) => numbers.length().min(LONGEST_LIST) as usize,
        _ if input.is_object() => OBJECT_COST,
        _ => 1,
    };
    let Some(left) = room.checked_sub(cost) else {
        return refuse(format!(
            "the input is too large. Allowed: about {MOST_VALUES} values in all."
        ));
    };
    *room = left;
    if let Some(x) = input.as_f64() {
        return Ok(number(x));
    }
    if input.is_null_or_undefined() {
        return Ok(Value::Null);
    }
    if let Some(simple) = input
        .as_string()
        .map(Value::from)
        .or(input.as_bool().map(Value::from))
    {
        return Ok(simple);
    }
    if !input.is_object() || depth > DEEPEST {
        return refuse(
            "this value is not allowed. Allowed: numbers, text, lists and plain objects, without \
             cycles."
                .into(),
        );
    }
    if Array::is_array(input) || ArrayBuffer::is_view(input) {
        let list: &Array = input.unchecked_ref();
        if Reflect::get(input, &"length".into())
            .ok()
            .and_then(|length| length.as_f64())
            .is_none_or(|n| n > LONGEST_LIST.into())
        {
            return refuse(format!(
                "the list is too long. Allowed: at most 100000 frequencies, or {LONGEST_LIST} other values."
            ));
        }
        return match input.dyn_ref::<Float64Array>() {
            Some(numbers) => Ok(numbers.to_vec().into_iter().map(number).collect()),
            None => list
                .iter()
                .map(|item| copy(&item, path, depth + 1, room))
                .collect(),
        };
    }
    let entry = |key: JsValue| {
        let name = key.as_string().unwrap_or_default();
        let path = if path.is_empty() {
            name.clone()
        } else {
            format!("{path}.{name}")
        };
        Ok((
            name,
            copy(
                &Reflect::get(input, &key).unwrap_or_default(),
                &path,
                depth + 1,
                room,
            )?,
        ))
    };
    Object::keys(input.unchecked_ref::<Object>())
        .iter()
        .map(entry)
        .collect::<Result<_>>()
        .map(Value::Object)
}

/// A file's content. Its size is checked before it is copied into the module's memory.
pub fn bytes(input: &JsValue, name: &str) -> Result<Vec<u8>> {
    if let Some(text) = input.dyn_ref::<JsString>() {
        check_size(name, text.length() as usize)?;
        return Ok(String::from(text).into_bytes());
    }
    let property = |key| property(input, key);
    let Some(length) = property("byteLength").as_f64() else {
        return Err(not_allowed(
            "bytes",
            &value(input)?,
            "a Uint8Array, an ArrayBuffer or a string",
        ));
    };
    check_size(name, length as usize)?;
    let view = match property("byteOffset").as_f64() {
        Some(offset) => Uint8Array::new_with_byte_offset_and_length(
            &property("buffer"),
            offset as u32,
            length as u32,
        ),
        None => Uint8Array::new(input),
    };
    Ok(view.to_vec())
}

/// For the page's own types, which need no more than serde's checks.
pub fn typed<T: DeserializeOwned>(input: JsValue, field: &str) -> Result<T> {
    serde_wasm_bindgen::from_value(input).map_err(|error| Error::input(field, error.to_string()))
}

/// A plain object, with `null` for what is absent.
pub fn output(result: &impl Serialize) -> Result<JsValue> {
    result
        .serialize(&serde_wasm_bindgen::Serializer::json_compatible())
        .map_err(|error| Error::NoSolution(error.to_string()))
}

/// An optional callback. Whatever it throws is its own affair.
pub fn progress(callback: &JsValue) -> impl FnMut(f64) {
    move |done| {
        if let Some(function) = callback.dyn_ref::<Function>() {
            let _ = function.call1(&JsValue::UNDEFINED, &done.into());
        }
    }
}
