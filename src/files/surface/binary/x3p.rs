//! X3P (ISO 25178-72): a zip archive whose `main.xml` describes three axes, in metres. The points
//! are in a binary member or in the XML itself. Each holds only the axes that are not evenly stepped.

use xmlparser::{ElementEnd, Token, Tokenizer};

use super::archive::Archive;
use super::bytes::{Bytes, Type, cut_short};
use super::map;
use crate::error::quoted;
use crate::files::surface::channels::Channels;
use crate::files::surface::fault::{Fault, HOW_TO_EXPORT, Result, check_count, grid_size};
use crate::files::surface::scan::{Lateral, Scan};
use crate::files::surface::settings::number;
use crate::files::text::characters;

/// The schema nests five deep, and has about forty values besides the points.
const DEEPEST: usize = 32;
const MOST_VALUES: usize = 1000;

/// The text of each element but the points: its parent's name, its own, and the text.
struct Description<'a>(Vec<[&'a str; 3]>);

struct Axis {
    /// `None` if the axis is evenly stepped, and so is not stored.
    stored: Option<Type>,
    /// Metres in a step or in a stored unit.
    scale: f64,
}

fn damaged() -> Fault {
    Fault::whole("the archive's main.xml is damaged.")
}

/// Calls `visit` with the parent's name, the name and the text of each element, as it closes.
fn walk<'a>(xml: &'a str, visit: &mut dyn FnMut([&'a str; 3]) -> Result<()>) -> Result<()> {
    let (mut open, mut content) = (vec![""], "");
    for token in Tokenizer::from(xml.trim_start()) {
        match token.map_err(|_| damaged())? {
            Token::ElementStart { .. } if open.len() > DEEPEST => return Err(damaged()),
            Token::ElementStart { local, .. } => {
                open.push(local.as_str());
                content = "";
            }
            Token::Text { text } | Token::Cdata { text, .. } if content.is_empty() => {
                content = text.as_str().trim();
            }
            Token::ElementEnd { end, .. } if end != ElementEnd::Open => {
                let (Some(name), Some(&parent)) = (open.pop(), open.last()) else {
                    return Err(damaged());
                };
                visit([parent, name, std::mem::take(&mut content)])?;
            }
            _ => {}
        }
    }
    if open.len() == 1 {
        Ok(())
    } else {
        Err(damaged())
    }
}

impl<'a> Description<'a> {
    fn read(xml: &'a str) -> Result<Self> {
        let mut values = Vec::new();
        walk(xml, &mut |value| {
            if value[1] != "Datum" && !value[2].is_empty() && values.len() < MOST_VALUES {
                values.push(value);
            }
            Ok(())
        })?;
        Ok(Self(values))
    }

    fn text(&self, parent: &str, name: &str) -> Option<&'a str> {
        let found = self.0.iter().find(|value| value[..2] == [parent, name]);
        found.map(|value| value[2])
    }

    fn number(&self, parent: &str, name: &str) -> Result<Option<f64>> {
        let read = |text| number(text).ok_or_else(damaged);
        self.text(parent, name).map(read).transpose()
    }

    fn axis(&self, name: &str) -> Result<Axis> {
        let increment = self.number(name, "Increment")?.filter(|&it| it != 0.0);
        if name != "CZ" && self.text(name, "AxisType") != Some("A") {
            return Ok(Axis {
                stored: None,
                scale: increment.unwrap_or(0.0),
            });
        }
        let stored = match self.text(name, "DataType") {
            Some("I") => Type::I16,
            Some("L") => Type::I32,
            Some("F") => Type::F32,
            Some("D") | None => Type::F64,
            _ => return Err(damaged()),
        };
        Ok(Axis {
            stored: Some(stored),
            scale: increment.unwrap_or(1.0),
        })
    }

    /// The columns and rows. A list is one row.
    fn size(&self) -> Result<[f64; 2]> {
        if let Some(points) = self.number("Record3", "ListDimension")? {
            return Ok([points, 1.0]);
        }
        let count = |name| self.number("MatrixDimension", name);
        if count("SizeZ")?.is_some_and(|layers| layers > 1.0) {
            let problem = "the file has several layers of heights. Export the one surface.";
            return Err(Fault::whole(problem));
        }
        Ok([
            count("SizeX")?.ok_or_else(damaged)?,
            count("SizeY")?.ok_or_else(damaged)?,
        ])
    }
}

/// The stored values of each point in turn.
fn binary_values(data: &[u8], types: &[Type], [columns, rows]: [f64; 2]) -> Result<Vec<f64>> {
    let record: usize = types.iter().map(|stored| stored.size()).sum();
    let (columns, rows) = grid_size(columns, rows, data.len() / record)?;
    let mut rest = Bytes::little_endian(data);
    let mut values = Vec::with_capacity(columns * rows * types.len());
    for _ in 0..columns * rows {
        for &stored in types {
            values.push(rest.take(stored.size())?.number(0, stored)?);
        }
    }
    Ok(values)
}

/// The same from elements such as `<Datum>1e-6;2e-6;3e-9</Datum>`. An empty one was not measured.
fn listed_values(xml: &str, width: usize, [columns, rows]: [f64; 2]) -> Result<Vec<f64>> {
    let (columns, rows) = grid_size(columns, rows, xml.len() / "<Datum/>".len())?;
    let count = columns * rows * width;
    let mut values = Vec::with_capacity(count);
    walk(xml, &mut |[_, name, text]| {
        if name != "Datum" {
            return Ok(());
        }
        let cells = text.split(';').count();
        if values.len() == count || (cells < width && !text.is_empty()) {
            return Err(damaged());
        }
        // Some writers list the stepped axes too.
        let mut cells = text.split(';').skip(cells.saturating_sub(width));
        for _ in 0..width {
            values.push(match cells.next().unwrap_or_default().trim() {
                "" => f64::NAN,
                cell => cell.parse().map_err(|_| {
                    Fault::whole(format!("the point {} is not a number.", quoted(cell)))
                })?,
            });
        }
        Ok(())
    })?;
    if values.len() < count {
        return Err(cut_short());
    }
    Ok(values)
}

/// Points with positions of their own, as a profile or as a cloud.
fn scattered(values: &[f64], axes: &[Axis; 3], columns: usize, is_profile: bool) -> Scan {
    let width = axes.iter().filter(|axis| axis.stored.is_some()).count();
    let mut points = Vec::with_capacity(values.len() / width * 3);
    for (index, stored) in values.chunks_exact(width).enumerate() {
        let mut stored = stored.iter().copied();
        let steps = [index % columns, index / columns, 0];
        for (place, axis) in axes.iter().enumerate() {
            let value = axis.stored.and_then(|_| stored.next());
            if place != 1 || !is_profile {
                points.push(axis.scale * value.unwrap_or(steps[place] as f64));
            }
        }
    }
    match is_profile {
        true => Scan::profile(points, Some(1.0), Lateral::Metres(1.0)),
        false => Scan::cloud(points, Some(1.0), Lateral::Metres(1.0)),
    }
}

pub fn read(bytes: &[u8], channels: &mut Channels) -> Result<Scan> {
    let mut archive = Archive::open(bytes)?;
    let Some(xml) = archive.member("main.xml")? else {
        return Err(Fault::whole(format!(
            "this binary file is a zip archive, but no X3P. {HOW_TO_EXPORT}"
        )));
    };
    let xml = characters(&xml);
    let description = Description::read(&xml)?;
    let axis = |name| description.axis(name);
    let axes = [axis("CX")?, axis("CY")?, axis("CZ")?];
    let types: Vec<Type> = axes.iter().filter_map(|axis| axis.stored).collect();
    let (size, width) = (description.size()?, types.len());
    check_count(size[0] * size[1] * if width == 1 { 1.0 } else { 3.0 })?;

    let mut values = match description.text("DataLink", "PointDataLink") {
        Some(name) => binary_values(&archive.required(name)?, &types, size)?,
        None => listed_values(&xml, width, size)?,
    };
    if let Some(name) = description.text("DataLink", "ValidPointsLink") {
        // A bit for each point, the lowest first.
        let bits = archive.required(name)?;
        for (index, point) in values.chunks_exact_mut(width).enumerate() {
            if bits.get(index / 8).ok_or_else(cut_short)? >> (index % 8) & 1 == 0 {
                point[width - 1] = f64::NAN;
            }
        }
    }
    channels.only_height()?;
    let columns = size[0] as usize;
    if width == 1 {
        return map(
            values,
            columns,
            [axes[0].scale, axes[1].scale],
            axes[2].scale,
        );
    }
    let is_profile = description.text("Record1", "FeatureType") == Some("PRF") && size[1] == 1.0;
    Ok(scattered(&values, &axes, columns, is_profile))
}
