//! plotters' elements, in CSS pixels.

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::contour::Point;
use super::palette::Palette;
use crate::{Error, Result};

pub const FONT_SIZE: f64 = 12.0;

/// A backend behind one interface, so that the download holds one copy of the charts' code.
pub trait Surface {
    fn put(&self, element: Element) -> Result<()>;
}

type Pixel = (i32, i32);

pub enum Element<'a> {
    Rectangle(Rectangle<Pixel>),
    Polygon(Polygon<Pixel>),
    Circle(Circle<Pixel, u32>),
    Path(PathElement<Pixel>),
    Dashes(DashedPathElement<std::vec::IntoIter<Pixel>, u32>),
    Text(Text<'a, Pixel, String>),
}

impl<Backend: DrawingBackend> Surface for DrawingArea<Backend, Shift> {
    fn put(&self, element: Element) -> Result<()> {
        let drawn = match element {
            Element::Rectangle(shape) => self.draw(&shape),
            Element::Polygon(shape) => self.draw(&shape),
            Element::Circle(shape) => self.draw(&shape),
            Element::Path(shape) => self.draw(&shape),
            Element::Dashes(shape) => self.draw(&shape),
            Element::Text(shape) => self.draw(&shape),
        };
        drawn.map_err(|error| Error::NoSolution(format!("The chart cannot be drawn: {error}")))
    }
}

pub struct Painter<'a> {
    pub surface: &'a dyn Surface,
    pub density: f64,
    pub text_gain: f64,
    pub palette: Palette,
}

/// A generous estimate. Measuring needs a DOM, which an SVG export in Node does not have.
pub fn text_width(text: &str) -> f64 {
    0.56 * FONT_SIZE * text.chars().count() as f64
}

impl Painter<'_> {
    fn pixel(&self, (x, y): Point) -> Pixel {
        (
            (x * self.density).round() as i32,
            (y * self.density).round() as i32,
        )
    }

    fn pixels(&self, length: f64) -> u32 {
        (length * self.density).round().max(1.0) as u32
    }

    pub fn rectangle(&self, corners: [Point; 2], colour: impl Color) -> Result<()> {
        self.surface.put(Element::Rectangle(Rectangle::new(
            corners.map(|corner| self.pixel(corner)),
            colour.filled(),
        )))
    }

    pub fn polygon(&self, points: impl Iterator<Item = Point>, colour: impl Color) -> Result<()> {
        self.surface.put(Element::Polygon(Polygon::new(
            points.map(|point| self.pixel(point)).collect::<Vec<_>>(),
            colour.filled(),
        )))
    }

    pub fn dot(&self, centre: Point, radius: f64, colour: RGBColor) -> Result<()> {
        self.surface.put(Element::Circle(Circle::new(
            self.pixel(centre),
            self.pixels(radius),
            colour.filled(),
        )))
    }

    pub fn line(
        &self,
        points: &[Point],
        colour: impl Color,
        width: f64,
        dashed: bool,
    ) -> Result<()> {
        let mut pixels: Vec<_> = points.iter().map(|&point| self.pixel(point)).collect();
        pixels.dedup();
        let style = colour.stroke_width(self.pixels(width));
        if dashed {
            self.surface.put(Element::Dashes(DashedPathElement::new(
                pixels,
                self.pixels(6.0),
                self.pixels(4.0),
                style,
            )))
        } else {
            self.surface
                .put(Element::Path(PathElement::new(pixels, style)))
        }
    }

    /// One line of text, centred on `at` in height.
    pub fn text(&self, text: &str, at: Point, align: HPos, colour: RGBColor) -> Result<()> {
        self.turned_text(text, at, align, colour, FontTransform::None)
    }

    pub fn turned_text(
        &self,
        text: &str,
        at: Point,
        align: HPos,
        colour: RGBColor,
        turn: FontTransform,
    ) -> Result<()> {
        // A family parsed from text would bring Unicode's case tables into the download.
        let family = FontFamily::Name("system-ui, sans-serif");
        let size = FONT_SIZE * self.density * self.text_gain;
        let font = (family, size).into_font().transform(turn);
        // XML has no way to write these, escaped or not.
        let text = text.replace(
            |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'),
            " ",
        );
        self.surface.put(Element::Text(Text::new(
            text,
            self.pixel(at),
            font.color(&colour).pos(Pos::new(align, VPos::Center)),
        )))
    }

    /// Text on a patch of the background, which stays legible over curves and colours.
    pub fn tag(&self, text: &str, (left, middle): Point, colour: RGBColor) -> Result<()> {
        let corners = [
            (left - 2.0, middle - 8.0),
            (left + text_width(text) + 2.0, middle + 8.0),
        ];
        self.rectangle(corners, self.palette.background.mix(0.8))?;
        self.text(
            text,
            (left + 0.5 * text_width(text), middle),
            HPos::Center,
            colour,
        )
    }
}
