//! Design files: versioned JSON with the design as the API takes it, and the page's other fields.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::Value;

use super::fields::Field;
use super::{Problem, Worksheet};
use crate::files::text::decode;
use crate::input::Design;
use crate::input::reader::{Reader, not_allowed};
use crate::{Error, Result};

const FORMAT: &str = "roughline";
const VERSION: u32 = 1;

#[derive(Serialize)]
struct DesignFile<'a> {
    format: &'a str,
    version: u32,
    name: &'a str,
    design: Design,
    /// The fields that `design` does not give back as they were typed.
    settings: BTreeMap<&'a str, &'a str>,
}

impl Worksheet {
    /// The worksheet as a design file.
    pub fn to_json(&self) -> Result<String> {
        let design = self.design()?;
        let implied = Self::of_design(&design);
        let differing = Field::all().iter().filter(|field| {
            field.key != "name"
                && field.read(self.text(field.key)) != field.read(implied.text(field.key))
        });
        let settings = differing
            .map(|field| (field.key, self.text(field.key)))
            .collect();
        let file = DesignFile {
            format: FORMAT,
            version: VERSION,
            name: self.text("name"),
            design,
            settings,
        };
        Ok(serde_json::to_string_pretty(&file).unwrap_or_default() + "\n")
    }

    /// Reads a design file, or a bare design of the API. Any fault refuses the whole file.
    pub fn from_json(bytes: &[u8], name: &str) -> Result<Self> {
        Ok(Self::from_json_with_problems(bytes, name)?.0)
    }

    /// As [`Self::from_json`], with what the file asks for and a worksheet cannot hold.
    pub(crate) fn from_json_with_problems(
        bytes: &[u8],
        name: &str,
    ) -> Result<(Self, Vec<Problem>)> {
        check_bulk(bytes, name)?;
        let text = decode(bytes)
            .ok_or_else(|| Error::file(name, None, "this is binary data, not a JSON design."))?;
        let value: Value = serde_json::from_str(&text).map_err(|error| {
            let message = error.to_string();
            let cause = message.split(" at line").next().unwrap_or_default();
            Error::file(
                name,
                Some(error.line()),
                format!("this is not valid JSON: {cause}."),
            )
        })?;
        let sheet = if value.get("format").is_some() {
            read_file(&value)
        } else {
            read_design(&value)
        };
        let sheet = sheet.map_err(|error| Error::file(name, None, error.to_string()))?;
        let design = Design::from_value(value.get("design").unwrap_or(&value));
        let unused = design.ok().and_then(|design| design.line.unused_backing());
        let problem = |message: &str| Problem {
            key: "backed".into(),
            message: message.into(),
        };
        Ok((sheet, Vec::from_iter(unused.map(problem))))
    }
}

/// Refuses a file far larger than any design, whose JSON would take many times its size to hold.
fn check_bulk(bytes: &[u8], name: &str) -> Result<()> {
    const LARGEST: usize = 1_000_000;
    const MOST_BRACKETS: usize = 5000;
    let problem = if bytes.len() > LARGEST {
        let size = bytes.len().div_ceil(1000);
        format!("the file is too large for a design: {size} kB. The limit is 1000 kB.")
    } else if bytes.iter().filter(|byte| b"[{".contains(byte)).count() > MOST_BRACKETS {
        format!("the file has over {MOST_BRACKETS} lists and objects, too many for a design.")
    } else {
        return Ok(());
    };
    Err(Error::file(name, None, problem))
}

fn read_design(value: &Value) -> Result<Worksheet> {
    Worksheet::of_whole_design(&Design::from_value(value)?)
}

fn read_file(value: &Value) -> Result<Worksheet> {
    if value["format"] != FORMAT {
        return Err(not_allowed("format", &value["format"], FORMAT));
    }
    if value["version"].as_f64() != Some(VERSION.into()) {
        return Err(not_allowed(
            "version",
            &value["version"],
            "1. A later version needs a newer Roughline",
        ));
    }
    let file = Reader::new(
        value,
        "",
        &["format", "version", "name", "design", "settings"],
    )?;
    let implied = read_design(file.get("design"))?;
    let mut sheet = implied.clone();
    sheet.set("name", file.text("name")?.unwrap_or_default())?;
    let keys: Vec<_> = Field::all().iter().map(|field| field.key).collect();
    let settings = file.section("settings", &keys)?;
    for key in keys.iter().copied() {
        if let Some(text) = settings.text(key)? {
            sheet.set(key, text)?;
        }
    }
    // The settings may leave the sweep automatic. If `design` was edited by hand, it wins.
    if sheet.design()?.frequencies != implied.design()?.frequencies {
        for key in ["fstart", "fstop", "points", "spacing", "flist"] {
            sheet.set(key, implied.text(key))?;
        }
    }
    Ok(sheet)
}
