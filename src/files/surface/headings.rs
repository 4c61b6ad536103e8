//! What the names of a table's columns say of them.

use crate::files::cells::Separator;
use crate::input::lower_case;
use crate::input::units::metres_per;

/// A real heading is short. The bound keeps a huge line of words from taking long.
const MOST_WORDS: usize = 100;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    X,
    Y,
    Height,
    /// A count of rows.
    Index,
    /// It may stand in for a position.
    Time,
    /// Not 0 where the point was measured.
    Valid,
    /// Not 0 where the point was not measured.
    Invalid,
    /// A mark whose meaning the name does not give.
    Flag,
    /// Another channel, such as the intensity or the phase.
    Other,
    Unknown,
}

/// The words that give each role. Of a name's words, the one earliest in this list decides.
const ROLES: [(Role, &str); 9] = [
    (Role::Valid, "valid validity isvalid measured gültig"),
    (Role::Invalid, "invalid missing nodata outlier"),
    (Role::Flag, "flag mask status"),
    (
        Role::Other,
        "intensity phase amplitude error current force temperature deflection adhesion modulus \
         deformation dissipation friction potential voltage quality reflectivity reflectance \
         signal confidence snr uncertainty std stdev sigma slope remark remarks comment note",
    ),
    (
        Role::Height,
        "z height heights zsensor topography topo elevation depth höhe hoehe",
    ),
    (Role::Y, "y"),
    (Role::X, "x position pos distance lateral length"),
    (Role::Time, "time"),
    (Role::Index, "index idx no nr point row id"),
];

/// Units that show a channel to be no length.
const OTHER_UNITS: &str = "deg ° rad v mv µv uv na pa nn µn un pn mpa gpa kpa ev kev hz khz % °c";

/// One column, as its heading describes it.
#[derive(Clone, Debug)]
pub struct Column {
    pub name: String,
    pub role: Role,
    /// In metres, if the heading gives a unit of length.
    pub unit: Option<f64>,
    pub is_in_waves: bool,
    /// Whether the heading holds more than a unit.
    pub is_named: bool,
}

impl Column {
    /// The column at `place`, from 0, of a table with no heading.
    pub fn unnamed(place: usize) -> Self {
        Self {
            name: format!("column {}", place + 1),
            role: Role::Unknown,
            unit: None,
            is_in_waves: false,
            is_named: false,
        }
    }

    pub fn named(name: &str, place: usize) -> Self {
        let name = name.trim();
        let all: Vec<&str> = words(name).take(MOST_WORDS).collect();
        let unit = (0..all.len())
            .rev()
            .find_map(|index| unit_at(name, &all, index));
        let lower = lower_case(name);
        let (label, bracketed) = lower.split_once(['(', '[']).unwrap_or((&lower, ""));
        let bracketed = bracketed.trim_end_matches([')', ']', ' ']);
        let has_word = |list: &str| {
            words(label).any(|word| is_among(word.trim_end_matches(char::is_numeric), list))
        };
        let mut role = match ROLES.iter().find(|(_, list)| has_word(list)) {
            Some(&(role, _)) => role,
            None => Role::Unknown,
        };
        if role == Role::Valid && unit.is_some() {
            // "Measured height (nm)" is no flag.
            role = Role::Unknown;
        }
        if is_among(bracketed, OTHER_UNITS) {
            role = Role::Other;
        }
        let is_named = all.len() > usize::from(unit.is_some());
        Self {
            name: if is_named {
                name.to_owned()
            } else {
                Self::unnamed(place).name
            },
            role,
            // "(A)" is amperes for a current, and ångströms for a height.
            unit: unit.filter(|_| role != Role::Other || bracketed != "a"),
            is_in_waves: is_among(bracketed, "wave waves"),
            is_named,
        }
    }
}

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|other| other == word)
}

/// A `?` stays in its word, so that a `µm` whose µ was lost does not read as metres.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && !"?~\u{fffd}".contains(c))
        .filter(|word| !word.is_empty())
}

/// The unit of length that the word at `index` among the `words` of `line` stands for.
fn unit_at(line: &str, words: &[&str], index: usize) -> Option<f64> {
    let word = *words.get(index)?;
    // "5 µm" is a size in a title, and a bare "in" or "a" is a word.
    let is_size = index > 0
        && words[index - 1].bytes().all(|byte| byte.is_ascii_digit())
        && line.contains(&format!("{} {word}", words[index - 1]));
    let is_also_a_word = is_among(&word.to_ascii_lowercase(), "in a n u");
    let is_bracketed = line.contains(&format!("({word})")) || line.contains(&format!("[{word}]"));
    if is_size || (is_also_a_word && !is_bracketed) {
        return None;
    }
    // NanoScope writes ~ for µ, and UTF-8 that was once read as Latin-1 has Â before it.
    metres_per(&word.replace('~', "u").replace('Â', ""))
}

/// Whether `text` is a unit and nothing else.
fn is_unit(text: &str) -> bool {
    text.starts_with(['(', '['])
        || (words(text).count() == 1 && Column::named(text, 0).unit.is_some())
}

/// The name of each of `count` cells, from the `headings` above them, if they give one for each.
///
/// Names and units may have a line each, in either order.
pub fn names(headings: &[String], separator: Separator, count: usize) -> Option<Vec<String>> {
    let is_units = |cells: &[String]| {
        let units = cells.iter().filter(|cell| is_unit(cell)).count();
        units > 0
            && units
                + cells
                    .iter()
                    .filter(|cell| cell.len() <= 3)
                    .filter(|cell| !is_unit(cell))
                    .count()
                >= cells.len()
    };
    let mut lines = headings
        .iter()
        .rev()
        .map(|line| split(line, separator, count));
    let (last, before) = (lines.next()??, lines.next().flatten());
    let (labels, units) = match before {
        Some(before) if is_units(&last) && !is_units(&before) => (before, last),
        Some(before) if is_units(&before) && !is_units(&last) => (last, before),
        _ => return Some(last),
    };
    let joined = |(label, unit): (&String, &String)| match unit.trim_matches(['(', ')', '[', ']']) {
        "" => label.clone(),
        unit => format!("{label} ({unit})"),
    };
    Some(labels.iter().zip(&units).map(joined).collect())
}

/// The first `count` names in one line, if its cells stand over the table's.
fn split(line: &str, separator: Separator, count: usize) -> Option<Vec<String>> {
    let line = line.trim_start_matches(['#', '%', '!', '/', ' ']);
    let owned = |cells: &mut dyn Iterator<Item = &str>| -> Vec<String> {
        cells.take(MOST_WORDS).map(str::to_owned).collect()
    };
    for mark in [
        separator,
        Separator::Mark(b'\t'),
        Separator::Mark(b';'),
        Separator::Mark(b','),
    ] {
        let mut cells = owned(&mut mark.split(line));
        let named = cells.iter().filter(|cell| !cell.is_empty()).count();
        if mark != Separator::Space && cells.len() >= count && named >= count.min(2) {
            cells.truncate(count);
            return Some(cells);
        }
    }
    if count == 1 {
        return Some(vec![line.to_owned()]);
    }
    let apart = owned(
        &mut line
            .split("  ")
            .map(str::trim)
            .filter(|cell| !cell.is_empty()),
    );
    if apart.len() == count {
        return Some(apart);
    }
    // Single spaces split names as well as columns, so a title could pass for a heading.
    let tokens = owned(&mut Separator::Space.split(line));
    let is_credible = |names: &Vec<String>| {
        let says_something = |name: &String| {
            let column = Column::named(name, 0);
            column.unit.is_some() || matches!(column.role, Role::X | Role::Y)
        };
        // A last column of remarks may have a name too.
        let is_remark = |name: &String| Column::named(name, 0).role == Role::Other;
        names.len() >= count
            && names[count..].iter().all(is_remark)
            && names.iter().any(says_something)
    };
    let with_units = joined(&tokens, |_, token| is_unit(token));
    let up_to_units = joined(&tokens, |name, _| !name.ends_with([')', ']']));
    let is_bare = tokens.iter().all(|token| is_unit(token));
    let mut names = [if is_bare { tokens } else { with_units }, up_to_units]
        .into_iter()
        .find(is_credible)?;
    names.truncate(count);
    Some(names)
}

/// `tokens` as names. One that `continues` the name so far is added to it.
fn joined(tokens: &[String], continues: fn(&str, &str) -> bool) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for token in tokens {
        match names.last_mut() {
            Some(name) if continues(name, token) => *name = format!("{name} {token}"),
            _ => names.push(token.clone()),
        }
    }
    names
}

/// The lateral and height units in a line such as `Heights in nm, x in µm`.
/// A unit belongs to the axis named just before it, and otherwise the last one is the height's.
pub fn loose_units(line: &str) -> (Option<f64>, Option<f64>) {
    let words: Vec<&str> = words(line)
        .take(MOST_WORDS)
        .filter(|&word| word != "in")
        .collect();
    let unit_at = |index| unit_at(line, &words, index);
    let role_at = |index: usize| Column::named(words[index], 0).role;
    let after = |role| {
        (0..words.len())
            .filter(|&index| role_at(index) == role)
            .find_map(|index| unit_at(index + 1))
    };
    let last = words.len().saturating_sub(1);
    let ends_with_position = last > 0 && matches!(role_at(last - 1), Role::X | Role::Y);
    let height = after(Role::Height).or(unit_at(last).filter(|_| !ends_with_position));
    let first = (0..last).find_map(unit_at);
    let is_first_lateral = after(Role::Height).is_none() || unit_at(last).is_some();
    (
        after(Role::X).or(first.filter(|_| is_first_lateral)),
        height,
    )
}
