//! Texture in a worksheet: three fields for all faces and three for each, of which one is filled.

use super::Entry;
use crate::error::quoted;
use crate::input::units::Dimension;
use crate::input::{Limits, Spectrum, Texture, Textures};
use crate::{Error, Result};

/// The keys of the forms of [`Texture::FORMS`], for each of [`Textures::KEYS`].
pub fn keys() -> [[String; 3]; 4] {
    Textures::KEYS.map(|face| {
        Texture::FORMS.map(|form| format!("{form}_{face}").trim_end_matches('_').to_owned())
    })
}

/// The textures of the fields that `entry_of` gives by key.
pub fn resolve<'a>(entry_of: &dyn Fn(&str) -> Option<&'a Entry>) -> Result<Textures> {
    let mut textures = Textures::NONE;
    for (keys, texture) in keys().iter().zip(textures.entries_mut()) {
        let mut filled = keys.iter().filter_map(|key| Some((key, entry_of(key)?)));
        let Some((key, entry)) = filled.next() else {
            continue;
        };
        if let Some((second, _)) = filled.next() {
            return Err(Texture::conflict(second, key));
        }
        *texture = match *entry {
            Entry::Text(ref bands) => Some(Texture::Spectrum(read_spectrum(key, bands)?)),
            Entry::Number(length) if *key == keys[0] => Some(Texture::CorrelationLength(length)),
            Entry::Number(ratio) => Some(Texture::AreaRatio(ratio)),
            _ => None,
        };
    }
    Ok(textures)
}

/// Reads bands between semicolons, each `wavelength:share`.
pub fn read_spectrum(key: &str, text: &str) -> Result<Spectrum> {
    let mut spectrum = Spectrum {
        wavelengths: Vec::new(),
        shares: Vec::new(),
    };
    let bands = text.split(';').flat_map(|part| part.split(", "));
    for band in bands.filter(|band| !band.trim().is_empty()) {
        let (wavelength, share) = band.split_once(':').ok_or_else(|| {
            let band = quoted(band.trim());
            let allowed = "wavelength:share, as in 2um:0.8; 500nm:0.2";
            Error::input(key, format!("{band} is not a band. Allowed: {allowed}."))
        })?;
        let wavelength = Limits::BUMP_WIDTH.parse(key, wavelength, "µm")?;
        spectrum.wavelengths.push(wavelength);
        spectrum.shares.push(Limits::SHARE.parse(key, share, "")?);
    }
    spectrum.validate(key).map_err(|error| match error {
        Error::Input { field, problem } => {
            let part = if field.ends_with("shares") {
                "shares"
            } else {
                "number of bands"
            };
            Error::input(key, format!("its {part}: {problem}"))
        }
        other => other,
    })?;
    Ok(spectrum)
}

/// The text that [`read_spectrum`] reads back exactly.
pub fn write_spectrum(spectrum: &Spectrum) -> String {
    let band = |(&wavelength, &share)| {
        let wavelength = Dimension::Length.format_exact(wavelength);
        format!("{wavelength}:{}", Dimension::Ratio.format_exact(share))
    };
    let bands = spectrum.wavelengths.iter().zip(&spectrum.shares);
    bands.map(band).collect::<Vec<_>>().join("; ")
}
