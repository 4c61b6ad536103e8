//! Which functions and pieces of data use which, and where each lies in the bound module.
//!
//! A direct call can be read from the code. A use of data, or of a function through its address as
//! in a vtable, shows only in the linker's relocations. Binding renumbers the functions, but keeps
//! their names and the data's addresses, so the two modules are matched by those.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use serde::Serialize;
use wasmparser::SymbolInfo;

use crate::module::Module;

#[derive(Serialize)]
pub struct Graph {
    /// The first is no code or data. It uses whatever is needed before any export is called.
    parts: Vec<Part>,
    exports: BTreeMap<String, usize>,
    /// The bound module's length without its custom sections.
    length: usize,
}

/// A function, or a piece of data.
#[derive(Default, Serialize)]
struct Part {
    /// Empty for data.
    name: String,
    /// The bytes that may be zeros while it is not needed.
    places: Vec<Range<usize>>,
    uses: BTreeSet<usize>,
}

impl Graph {
    pub fn new(linked: &Module, bound: &Module) -> Self {
        assert!(
            !linked.symbols.is_empty(),
            "the module was linked without --emit-relocs"
        );
        let numbers: BTreeMap<u32, usize> = bound.functions.keys().copied().zip(1..).collect();
        let parts_of = |indices: &[u32]| {
            indices
                .iter()
                .filter_map(|index| numbers.get(index).copied())
                .collect()
        };
        let mut parts = vec![Part {
            uses: parts_of(bound.start.as_slice()),
            ..Part::default()
        }];
        parts.extend(bound.functions.iter().map(|(index, function)| Part {
            name: bound.names.get(index).cloned().unwrap_or_default(),
            // The last byte ends the function, and stays.
            places: Vec::from([function.place.start..function.place.end - 1; 1]),
            uses: parts_of(&function.calls),
        }));
        add_references(&mut parts, linked, bound);
        let exports = bound.exports.iter();
        Self {
            parts,
            exports: exports
                .filter_map(|(name, index)| Some((name.clone(), *numbers.get(index)?)))
                .collect(),
            length: bound.length,
        }
    }
}

/// Adds a part for each piece of data in `linked`, and all the uses that its relocations show.
fn add_references(parts: &mut Vec<Part>, linked: &Module, bound: &Module) {
    let mut by_name: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for (number, part) in parts.iter().enumerate().skip(1) {
        by_name
            .entry(stem(&part.name).to_owned())
            .or_default()
            .push(number);
    }
    let function = |index: &u32| {
        linked
            .names
            .get(index)
            .and_then(|name| by_name.get(stem(name)))
            .cloned()
            .unwrap_or_default()
    };
    // Each place in `linked` with the parts that it belongs to, and the parts of each symbol.
    let mut owners: Vec<_> = linked
        .functions
        .iter()
        .map(|(index, it)| (it.place.clone(), function(index)))
        .collect();
    let mut symbol = |symbol: &SymbolInfo| match symbol {
        SymbolInfo::Func { index, .. } => function(index),
        SymbolInfo::Data {
            symbol: Some(data), ..
        } => {
            // Data that starts as zeros is in no segment.
            let Some((address, place)) = linked.segments.get(data.index as usize) else {
                return Vec::new();
            };
            let within = |start: usize| {
                start + data.offset as usize..start + (data.offset + data.size) as usize
            };
            owners.push((within(place.start), vec![parts.len()]));
            parts.push(Part {
                places: places_of(within(*address), bound),
                ..Part::default()
            });
            vec![parts.len() - 1]
        }
        _ => Vec::new(),
    };
    let symbols: Vec<Vec<usize>> = linked.symbols.iter().map(&mut symbol).collect();
    let mut references: BTreeMap<usize, (usize, bool)> = linked
        .references
        .iter()
        .map(|&(place, symbol)| (place, (symbol, false)))
        .collect();
    for (place, users) in &owners {
        for (_, (symbol, is_owned)) in references.range_mut(place.clone()) {
            for &user in users {
                parts[user].uses.extend(&symbols[*symbol]);
                *is_owned = true;
            }
        }
    }
    // What has no known user may be used by anything.
    for (symbol, _) in references.values().filter(|(_, is_owned)| !is_owned) {
        parts[0].uses.extend(&symbols[*symbol]);
    }
}

/// What a function's name has in both modules. Binding takes a hash off the name of an export, and
/// tells functions of one name apart by a count, as in `name[1]`.
fn stem(name: &str) -> &str {
    let is_hash = |text: &str| text.len() == 16 && u64::from_str_radix(text, 16).is_ok();
    let hashed = name.rsplit_once('_').filter(|(_, hash)| is_hash(hash));
    let counted = name
        .strip_suffix(']')
        .and_then(|name| name.rsplit_once('['));
    let counted = counted.filter(|(_, count)| count.parse::<u32>().is_ok());
    hashed.or(counted).map_or(name, |(stem, _)| stem)
}

/// Where `module` holds what is loaded at `addresses`.
fn places_of(addresses: Range<usize>, module: &Module) -> Vec<Range<usize>> {
    let overlap = |(address, place): &(usize, Range<usize>)| {
        let (start, end) = (
            addresses.start.max(*address),
            addresses.end.min(address + place.len()),
        );
        (start < end).then(|| place.start + start - address..place.start + end - address)
    };
    module.segments.iter().filter_map(overlap).collect()
}
