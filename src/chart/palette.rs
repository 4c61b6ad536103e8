//! The charts' colours, which match the page's two themes.

use plotters::style::RGBColor;

const fn rgb(hex: u32) -> RGBColor {
    RGBColor((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

pub struct Palette {
    pub background: RGBColor,
    pub ink: RGBColor,
    pub muted: RGBColor,
    pub grid: RGBColor,
    pub caution: RGBColor,
    series: [u32; 7],
}

impl Palette {
    pub fn new(dark: bool) -> Self {
        let (fixed, series) = if dark {
            (
                [0x161c24, 0xe6ebf1, 0x9aa7b6, 0x2a3340, 0xe9b44c],
                [
                    0x62aef7, 0xf59a5a, 0x4cc9a0, 0xd796e8, 0xe3c94f, 0xf7839b, 0xb4bfcc,
                ],
            )
        } else {
            (
                [0xffffff, 0x17202b, 0x556273, 0xe4e8ee, 0x96610a],
                [
                    0x1463bd, 0xd2590f, 0x0b8a66, 0x9a45b5, 0x9a7d00, 0xc92f57, 0x556273,
                ],
            )
        };
        let [background, ink, muted, grid, caution] = fixed.map(rgb);
        Self {
            background,
            ink,
            muted,
            grid,
            caution,
            series,
        }
    }

    pub fn series(&self, index: usize) -> RGBColor {
        rgb(self.series[index % self.series.len()])
    }

    /// The colour of a heatmap at `share` from 0 to 1. Lightness changes steadily, so the order
    /// survives greyscale and colour blindness, and the ink stays legible on all of it.
    pub fn heat(&self, share: f64) -> RGBColor {
        let stops = if self.ink.0 > 128 {
            [0x1e2947, 0x28417c, 0x5c4390, 0xad4a6e, 0xd97a2b]
        } else {
            [0xdfe9f8, 0xaed8ee, 0xc9d98f, 0xf7b24a, 0xe8583a]
        };
        let position = share.clamp(0.0, 1.0) * (stops.len() - 1) as f64;
        let (RGBColor(r, g, b), RGBColor(r2, g2, b2)) = (
            rgb(stops[position as usize]),
            rgb(stops[position.ceil() as usize]),
        );
        let mix = |from: u8, to: u8| {
            (f64::from(from) + (f64::from(to) - f64::from(from)) * position.fract()) as u8
        };
        RGBColor(mix(r, r2), mix(g, g2), mix(b, b2))
    }
}
