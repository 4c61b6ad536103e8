//! The nested lists of KiCad's files (<https://dev-docs.kicad.org/en/file-formats/sexpr-intro/>).

/// A board's header nests five deep.
const DEEPEST: usize = 32;

/// A word or a quoted string, or a list whose first item names it.
#[derive(Debug)]
pub enum Item<'a> {
    Atom(&'a str),
    List(Vec<Item<'a>>),
}

/// The text ended within a list, or nests too deep.
#[derive(Debug)]
pub struct Broken;

impl<'a> Item<'a> {
    /// Splits the next item off `rest`, or gives `None` at the end of the list that it lies in.
    pub fn take(rest: &mut &'a str) -> Result<Option<Self>, Broken> {
        Self::take_within(rest, 0)
    }

    fn take_within(rest: &mut &'a str, depth: usize) -> Result<Option<Self>, Broken> {
        let text = rest.trim_start();
        let (item, end) = match text.bytes().next().filter(|_| depth < DEEPEST) {
            None => return Err(Broken),
            Some(b')') => (None, 1),
            Some(b'(') => {
                *rest = &text[1..];
                let items = std::iter::from_fn(|| Self::take_within(rest, depth + 1).transpose());
                return Ok(Some(Self::List(items.collect::<Result<_, _>>()?)));
            }
            Some(b'"') => {
                let mut is_escaped = false;
                let length = text[1..].bytes().position(|byte| {
                    let closes = byte == b'"' && !is_escaped;
                    is_escaped = byte == b'\\' && !is_escaped;
                    closes
                });
                let length = length.ok_or(Broken)?;
                (Some(Self::Atom(&text[1..=length])), length + 2)
            }
            Some(_) => {
                let end = text.find(|c: char| c.is_whitespace() || "()".contains(c));
                let end = end.ok_or(Broken)?;
                (Some(Self::Atom(&text[..end])), end)
            }
        };
        *rest = &text[end..];
        Ok(item)
    }

    /// A list's items, its name included.
    pub fn items(&self) -> &[Self] {
        match self {
            Self::List(items) => items,
            Self::Atom(_) => &[],
        }
    }

    /// A list's word at `place`. Its name is at 0.
    pub fn word(&self, place: usize) -> Option<&'a str> {
        match self.items().get(place)? {
            Self::Atom(word) => Some(word),
            Self::List(_) => None,
        }
    }
}

/// The first list among `items` that is called `name`.
pub fn list<'i, 'a>(items: &'i [Item<'a>], name: &str) -> Option<&'i Item<'a>> {
    items.iter().find(|item| item.word(0) == Some(name))
}

/// The value in a list such as `(thickness 0.035)`.
pub fn value<'a>(items: &[Item<'a>], name: &str) -> Option<&'a str> {
    list(items, name)?.word(1)
}
