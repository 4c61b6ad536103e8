//! Case folding for units, keys and headings, which people write in any case.

/// `text` with Western European, Greek and Russian letters in lower case.
///
/// [`str::to_lowercase`] knows every script, and its tables would add 10 kB to the download.
pub fn lower_case(text: &str) -> String {
    let lower = |letter| match letter {
        'A'..='Z' | 'À'..='Ö' | 'Ø'..='Þ' | 'Α'..='Ρ' | 'Σ'..='Ω' | 'А'..='Я' => {
            char::from_u32(u32::from(letter) + 32).unwrap_or(letter)
        }
        // The signs for the ohm, the kelvin and the ångström.
        '\u{2126}' => 'ω',
        '\u{212a}' => 'k',
        '\u{212b}' => 'å',
        _ => letter,
    };
    text.chars().map(lower).collect()
}

#[cfg(test)]
mod tests {
    use super::lower_case;

    #[test]
    fn it_agrees_with_the_standard_library_wherever_it_changes_a_letter() {
        for text in ('\0'..'\u{3000}').map(String::from) {
            assert!([&text, &text.to_lowercase()].contains(&&lower_case(&text)));
        }
        let units = "HÖHE ÅNGSTRÖM \u{212b} ΜM Ω \u{2126}·CM ВЫСОТА";
        assert_eq!(lower_case(units), units.to_lowercase());
    }
}
