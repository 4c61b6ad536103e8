//! The stack-up of a KiCad board, version 6 or later
//! (<https://dev-docs.kicad.org/en/file-formats/sexpr-pcb/>). Its lengths are in millimetres.

use super::s_expression::{Item, list, value};
use super::{Stackup, StackupLayer, StackupLayerKind as Kind};
use crate::error::quoted;
use crate::files::text::{check_size, decode};
use crate::input::units::Dimension;
use crate::{Error, Result};

/// The set-up comes before the board's contents, and takes a few kB. Nothing after this is read.
const HEADER_WITHIN: usize = 1 << 18;
/// The last of KiCad 5's file versions.
const VERSION_5: u32 = 20171130;
/// KiCad has 32 layers of copper at most.
const MOST_LAYERS: usize = 300;
/// What KiCad takes for a mask whose εr is not stated.
const MASK_EPS_R: f64 = 3.3;

const WHERE_TO_SET: &str = "In KiCad's PCB Editor, open File > Board Setup > Board Stackup > \
                            Physical Stackup, enter the layers, press OK and save the board.";

/// Reads the stack-up of a `.kicad_pcb` file. `name` is for errors.
///
/// ```
/// let board = r#"(kicad_pcb (version 20240108) (setup (stackup
///     (layer "F.Cu" (type "copper") (thickness 0.035))
///     (layer "dielectric 1" (type "core") (thickness 0.5) (epsilon_r 3.5))
///     (layer "B.Cu" (type "copper") (thickness 0.035)))))"#;
/// let stackup = roughline::model::read_stackup(board.as_bytes(), "board.kicad_pcb")?;
/// assert_eq!(stackup.layers[1].thickness, 0.5e-3);
/// # Ok::<(), roughline::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::File`] if it is no board, is damaged, or has no stack-up.
pub fn read_stackup(bytes: &[u8], name: &str) -> Result<Stackup> {
    check_size(name, bytes.len())?;
    let text = decode(&bytes[..bytes.len().min(HEADER_WITHIN)]).unwrap_or_default();
    stackup(&text).map_err(|problem| Error::file(name, None, problem))
}

/// The board's lists, up to and with its set-up.
fn header(text: &str) -> std::result::Result<Vec<Item<'_>>, &'static str> {
    let opened = text.trim_start().strip_prefix('(');
    let rest = opened.and_then(|rest| rest.trim_start().strip_prefix("kicad_pcb"));
    let mut rest = rest.ok_or("this is not a KiCad board. Choose a .kicad_pcb file.")?;
    let mut items = Vec::new();
    while let Some(item) = Item::take(&mut rest).map_err(|_| "the file is cut short or damaged.")? {
        let is_last = matches!(item.word(0), Some("setup" | "footprint"));
        items.push(item);
        if is_last {
            break;
        }
    }
    Ok(items)
}

fn stackup(text: &str) -> std::result::Result<Stackup, String> {
    let header = header(text)?;
    let Some(stackup) = list(&header, "setup").and_then(|setup| list(setup.items(), "stackup"))
    else {
        let version = value(&header, "version").and_then(|it| it.parse::<u32>().ok());
        let cause = match version.is_some_and(|version| version <= VERSION_5) {
            true => {
                "the board is from before KiCad 6, and so has no stack-up. Open it in a later one."
            }
            false => "the board has no stack-up.",
        };
        return Err(format!("{cause} {WHERE_TO_SET}"));
    };
    let names = list(&header, "layers").map_or(&[][..], Item::items);
    let mut layers = Vec::new();
    for layer in stackup
        .items()
        .iter()
        .filter(|it| it.word(0) == Some("layer"))
    {
        let name = layer.word(1).unwrap_or_default();
        let kind = match value(layer.items(), "type")
            .map(str::to_ascii_lowercase)
            .as_deref()
        {
            _ if name.ends_with(".Cu") => Kind::Copper,
            _ if name.ends_with(".Mask") => Kind::Mask,
            Some("prepreg") => Kind::Prepreg,
            _ if name.starts_with("dielectric") => Kind::Core,
            // Silk screen and paste.
            _ => continue,
        };
        let own_name = names.iter().find(|entry| entry.word(1) == Some(name));
        let own_name = own_name
            .and_then(|entry| entry.word(3))
            .filter(|_| kind == Kind::Copper);
        for sublayer in layer
            .items()
            .split(|item| matches!(item, Item::Atom("addsublayer")))
        {
            layers.push(read_layer(sublayer, name, kind, own_name)?);
            if layers.len() > MOST_LAYERS {
                return Err(format!("the stack-up has over {MOST_LAYERS} layers."));
            }
        }
    }
    if !layers.iter().any(|layer| layer.kind == Kind::Copper) {
        return Err(format!("the stack-up has no copper. {WHERE_TO_SET}"));
    }
    let finish = value(stackup.items(), "copper_finish").filter(|&it| it != "None");
    Ok(Stackup {
        layers,
        finish: finish.map(shortened),
    })
}

fn shortened(text: &str) -> String {
    text.replace("\\\"", "\"").chars().take(60).collect()
}

fn read_layer(
    items: &[Item],
    name: &str,
    kind: Kind,
    own_name: Option<&str>,
) -> std::result::Result<StackupLayer, String> {
    let number = |key: &str, dimension: Dimension, unit, default: Option<f64>| {
        let read = |text| dimension.parse(text, unit).ok();
        let number = value(items, key).map_or(default, read);
        number
            .filter(|number| (0.0..1e6).contains(number))
            .ok_or_else(|| {
                format!(
                    "the layer {} has no valid {key}. {WHERE_TO_SET}",
                    quoted(name)
                )
            })
    };
    let is_mask = kind == Kind::Mask;
    let eps_r = (kind != Kind::Copper).then(|| {
        number(
            "epsilon_r",
            Dimension::Ratio,
            "",
            is_mask.then_some(MASK_EPS_R),
        )
    });
    Ok(StackupLayer {
        name: shortened(name),
        label: own_name.or(value(items, "material")).map(shortened),
        kind,
        thickness: number("thickness", Dimension::Length, "mm", is_mask.then_some(0.0))?,
        eps_r: eps_r.transpose()?,
        loss_tangent: number("loss_tangent", Dimension::Ratio, "", Some(0.0))?,
    })
}
