//! The choice among the columns or tables of a file that could be its height.

use super::fault::{Fault, Result};
use crate::input::lower_case;

/// How likely a channel is to be the height, the likeliest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likelihood {
    /// Its name says that it is a height.
    Named,
    /// Nothing says what it is.
    Possible,
    /// It is a length, but its name says that it is something else.
    Unlikely,
}

/// The channel that the user asked for, and what the file turned out to offer.
#[derive(Debug, Default)]
pub struct Channels {
    wanted: Option<String>,
    pub chosen: Option<String>,
    pub offered: Vec<String>,
}

impl Channels {
    pub fn new(wanted: Option<&str>) -> Self {
        Self {
            wanted: wanted.map(|name| lower_case(name.trim())),
            ..Self::default()
        }
    }

    /// The place among `offers` of the one that was asked for, or of the only likeliest one.
    ///
    /// A second choice, of a column within the table of the first, is named `table / column`.
    pub fn choose(&mut self, offers: &[(String, Likelihood)]) -> Result<usize> {
        if offers.len() == 1 && self.chosen.is_some() {
            return Ok(0);
        }
        let within = self
            .chosen
            .take()
            .map_or(String::new(), |name| name + " / ");
        self.offered.clear();
        for (place, (name, _)) in offers.iter().enumerate() {
            let name: String = name.chars().filter(|&c| c != '"').take(60).collect();
            let is_shared = offers
                .iter()
                .filter(|offer| offer.0 == offers[place].0)
                .count()
                > 1;
            self.offered.push(match is_shared {
                true => format!("{within}{name} #{}", place + 1),
                false => format!("{within}{name}"),
            });
        }
        let best = offers.iter().map(|offer| offer.1).min();
        let is_a_match = |&place: &usize| match &self.wanted {
            Some(wanted) if wanted.len() > within.len() => is_named(&self.offered[place], wanted),
            _ => Some(offers[place].1) == best,
        };
        let matches: Vec<usize> = (0..offers.len()).filter(is_a_match).collect();
        let [place] = matches[..] else {
            let problem = match matches.len() {
                0 => "has no height channel of that name",
                _ => "has several channels that could be the height",
            };
            let names = self.offered.join("\", \"");
            return Err(Fault::Channel(format!("{problem}. Allowed: \"{names}\".")));
        };
        self.chosen = Some(self.offered[place].clone());
        Ok(place)
    }

    /// Refuses a name that was asked of a file whose one channel has none.
    pub fn check_used(&self) -> Result<()> {
        if self.wanted.is_some() && self.chosen.is_none() {
            return Err(Fault::Channel("has no channels to choose among.".into()));
        }
        Ok(())
    }
}

/// Whether `wanted`, in lower case, is `name` with or without its unit, or a column within it.
fn is_named(name: &str, wanted: &str) -> bool {
    let name = lower_case(name);
    let bare = name.split(['(', '[']).next().unwrap_or_default().trim();
    wanted == name || wanted == bare || wanted.starts_with(&format!("{name} / "))
}
