//! Strict reading of loosely typed objects, with errors that name the field.

use serde_json::{Map, Value};

use super::Limits;
use crate::error::{Error, Result, quoted};

/// An enum that is written as one of a fixed set of names.
pub trait Choice: Copy + PartialEq + 'static {
    /// Every variant with its name.
    const NAMES: &'static [(&'static str, Self)];

    /// This variant's name.
    fn name(self) -> &'static str {
        Self::NAMES
            .iter()
            .find(|(_, v)| *v == self)
            .map_or("", |(name, _)| name)
    }
}

/// One object of an input. A missing object reads as an empty one, and `null` as a missing key.
#[derive(Debug)]
pub(crate) struct Reader<'a> {
    path: String,
    entries: Option<&'a Map<String, Value>>,
}

impl<'a> Reader<'a> {
    /// Opens `value`, refusing anything but an object with no keys outside `keys`.
    pub fn new(value: &'a Value, path: &str, keys: &[&str]) -> Result<Self> {
        let allowed = || format!("Allowed keys: {}.", keys.join(", "));
        let entries = match value {
            Value::Null => None,
            Value::Object(entries) => Some(entries),
            other => {
                let field = if path.is_empty() { "input" } else { path };
                let problem = format!("{} is not an object. {}", shown(other), allowed());
                return Err(Error::input(field, problem));
            }
        };
        let reader = Self {
            path: path.to_owned(),
            entries,
        };
        match entries
            .into_iter()
            .flatten()
            .find(|(key, _)| !keys.contains(&key.as_str()))
        {
            Some((key, value)) => Err(Error::input(
                reader.field(quoted(key).trim_matches('"')),
                format!(
                    "unknown key, with the value {}. {}",
                    shown(value),
                    allowed()
                ),
            )),
            None => Ok(reader),
        }
    }

    /// The full path of `key`.
    pub fn field(&self, key: &str) -> String {
        if self.path.is_empty() {
            key.to_owned()
        } else {
            format!("{}.{key}", self.path)
        }
    }

    pub fn get(&self, key: &str) -> &'a Value {
        self.entries
            .and_then(|entries| entries.get(key))
            .unwrap_or(&Value::Null)
    }

    pub fn section(&self, key: &str, keys: &[&str]) -> Result<Self> {
        Self::new(self.get(key), &self.field(key), keys)
    }

    pub fn optional(&self, key: &str, limits: Limits) -> Result<Option<f64>> {
        match self.get(key) {
            Value::Null => Ok(None),
            value => quantity(value, &self.field(key), limits).map(Some),
        }
    }

    pub fn required(&self, key: &str, limits: Limits) -> Result<f64> {
        quantity(self.get(key), &self.field(key), limits)
    }

    pub fn flag(&self, key: &str) -> Result<Option<bool>> {
        match self.get(key) {
            Value::Null => Ok(None),
            Value::Bool(flag) => Ok(Some(*flag)),
            other => Err(not_allowed(&self.field(key), other, "true or false")),
        }
    }

    pub fn text(&self, key: &str) -> Result<Option<&'a str>> {
        match self.get(key) {
            Value::Null => Ok(None),
            Value::String(text) => Ok(Some(text)),
            other => Err(not_allowed(&self.field(key), other, "text")),
        }
    }

    pub fn choice<T: Choice>(&self, key: &str) -> Result<Option<T>> {
        match self.get(key) {
            Value::Null => Ok(None),
            value => choice(value, &self.field(key)).map(Some),
        }
    }

    /// Reads a list of at most `most` items. `read` is given each item and its path.
    pub fn list<T>(
        &self,
        key: &str,
        most: usize,
        read: impl Fn(&'a Value, &str) -> Result<T>,
    ) -> Result<Vec<T>> {
        let field = self.field(key);
        match self.get(key) {
            Value::Null => Ok(Vec::new()),
            Value::Array(items) if items.len() <= most => {
                let read_item = |(index, item)| read(item, &format!("{field}[{index}]"));
                items.iter().enumerate().map(read_item).collect()
            }
            other => Err(not_allowed(
                &field,
                other,
                &format!("a list of at most {most}"),
            )),
        }
    }
}

/// Reads a number in SI units or a string with a unit.
pub(crate) fn quantity(value: &Value, field: &str, limits: Limits) -> Result<f64> {
    match value {
        Value::Null => Err(limits.refuse(field, "a value is required")),
        Value::Number(number) => limits.check(field, number.as_f64().unwrap_or(f64::NAN)),
        Value::String(text) => limits.parse(field, text, ""),
        other => Err(limits.refuse(field, &format!("{} is not a number", shown(other)))),
    }
}

pub(crate) fn choice<T: Choice>(value: &Value, field: &str) -> Result<T> {
    let found = T::NAMES
        .iter()
        .find(|(name, _)| value.as_str() == Some(name));
    found.map(|(_, variant)| *variant).ok_or_else(|| {
        let names: Vec<_> = T::NAMES.iter().map(|(name, _)| *name).collect();
        not_allowed(field, value, &names.join(", "))
    })
}

pub(crate) fn not_allowed(field: &str, value: &Value, allowed: &str) -> Error {
    let problem = match value {
        Value::Null => "a value is required".to_owned(),
        value => format!("{} is not allowed", shown(value)),
    };
    Error::input(field, format!("{problem}. Allowed: {allowed}."))
}

fn shown(value: &Value) -> String {
    match value {
        Value::String(text) => quoted(text),
        Value::Number(number) => super::number::write(number.as_f64().unwrap_or(f64::NAN), 0),
        Value::Array(items) => format!("a list of {}", items.len()),
        Value::Object(_) => "an object".to_owned(),
        // The value's own `Display` would add serde_json's writer, 14 kB, to the first download.
        Value::Bool(flag) => flag.to_string(),
        Value::Null => "null".to_owned(),
    }
}
