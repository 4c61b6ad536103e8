//! The right half of the cross-section, as rectangles.

use super::Resolution;
use super::axis::Axis;
use super::mesh::Mesh;
use crate::input::Design;

/// The domain reaches this many times the line's size. The energy left outside falls as 1/r².
pub const FAR: f64 = 60.0;

/// What fills an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Region {
    Air,
    Substrate,
    Insulator,
    Cover,
    Signal,
    /// The side ground and the backing.
    Ground,
}

impl Region {
    pub fn is_metal(self) -> bool {
        matches!(self, Self::Signal | Self::Ground)
    }
}

/// The metal, in metres. x runs from the strip's centre; y = 0 is the top metal's underside.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Conductors {
    pub strip_edge: f64,
    pub ground_start: f64,
    pub ground_end: f64,
    pub thickness: f64,
    /// How far below y = 0 the backing begins.
    pub backing_depth: Option<f64>,
}

/// The heights of the dielectric layers in metres; 0 for an absent one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Layers {
    pub substrate: f64,
    pub insulator: f64,
    pub cover: f64,
}

impl Layers {
    pub fn of(design: &Design) -> Self {
        Self {
            substrate: design.substrate.height,
            insulator: design.insulator_height(),
            cover: design.cover_height(),
        }
    }

    /// From the metal's underside to the substrate's.
    pub fn depth(&self) -> f64 {
        self.substrate + self.insulator
    }

    pub fn thinnest(&self) -> f64 {
        let heights = [self.substrate, self.insulator, self.cover];
        heights
            .into_iter()
            .filter(|&height| height > 0.0)
            .fold(f64::INFINITY, f64::min)
    }
}

impl Conductors {
    pub fn of(design: &Design) -> Self {
        let line = &design.line;
        Self {
            strip_edge: 0.5 * line.width,
            ground_start: 0.5 * line.span(),
            ground_end: 0.5 * line.overall_width(),
            thickness: line.thickness,
            backing_depth: line.backed.then(|| Layers::of(design).depth()),
        }
    }

    /// The smallest dimension but for the thickness.
    pub fn narrowest(&self) -> f64 {
        let gap = self.ground_start - self.strip_edge;
        let ground = self.ground_end - self.ground_start;
        self.strip_edge
            .min(gap)
            .min(ground)
            .min(self.backing_depth.unwrap_or(f64::INFINITY))
    }

    /// The largest dimension, with `layers` in place.
    pub fn size(&self, layers: &Layers) -> f64 {
        let depth = self.backing_depth.unwrap_or(layers.depth());
        self.ground_end.max(depth + self.thickness) + layers.cover
    }

    /// The x of each vertical face, rising.
    pub fn walls(&self) -> Vec<f64> {
        vec![self.strip_edge, self.ground_start, self.ground_end]
    }

    /// The y of each horizontal face, rising.
    pub fn levels(&self) -> Vec<f64> {
        let backing = self
            .backing_depth
            .map(|depth| [-depth - self.thickness, -depth]);
        backing
            .into_iter()
            .flatten()
            .chain([0.0, self.thickness])
            .collect()
    }

    /// A grid whose elements grow from the size `first` at each corner of the metal.
    pub fn mesh(&self, layers: &Layers, first: f64, resolution: Resolution) -> Mesh {
        let far = FAR * self.size(layers);
        let mut x_planes = vec![0.0, far];
        let mut y_planes = vec![-far, -layers.depth(), -layers.insulator, far];
        let cover = layers.cover;
        if cover > 0.0 {
            y_planes.extend([cover, self.thickness + cover]);
            x_planes.push(self.ground_end + cover);
            if self.strip_edge + cover < self.ground_start - cover {
                x_planes.extend([self.strip_edge + cover, self.ground_start - cover]);
            }
        }
        Mesh::new(
            Axis::graded(&self.walls(), &x_planes, first, resolution.growth),
            Axis::graded(&self.levels(), &y_planes, first, resolution.growth),
            |(x, y), (width, height)| {
                let region = self.region(layers, x, y);
                let (along_x, along_y) = self.smoothness(region, x, y);
                (
                    region,
                    (
                        resolution.degree(width / along_x),
                        resolution.degree(height / along_y),
                    ),
                )
            },
        )
    }

    /// The distances along x and y over which the field near a point changes.
    ///
    /// Outside the metal, that is the distance to the nearest corner. The grid's fine lines run on
    /// far beyond their corner, and there they need only a low degree. Inside, it is the depth.
    fn smoothness(&self, region: Region, x: f64, y: f64) -> (f64, f64) {
        let nearest = |faces: &[f64], at: f64| {
            faces
                .iter()
                .fold(f64::INFINITY, |d, face| d.min((at - face).abs()))
        };
        let walls = [self.strip_edge, self.ground_start, self.ground_end];
        let to_top = (nearest(&walls, x), nearest(&[0.0, self.thickness], y));
        let to_backing = self
            .backing_depth
            .map_or((f64::INFINITY, f64::INFINITY), |depth| {
                (
                    nearest(&walls[2..], x),
                    nearest(&[-depth, -depth - self.thickness], y),
                )
            });
        let to_corner = to_top.0.max(to_top.1).min(to_backing.0.max(to_backing.1));
        let to_faces = if y > 0.0 { to_top } else { to_backing };
        if region.is_metal() {
            (to_faces.0.min(to_corner), to_faces.1)
        } else {
            (to_corner, to_corner)
        }
    }

    pub fn region(&self, layers: &Layers, x: f64, y: f64) -> Region {
        let near_strip = |reach: f64| x < self.strip_edge + reach;
        let near_ground = |reach: f64| self.ground_start - reach < x && x < self.ground_end + reach;
        let in_backing =
            |depth: f64| x < self.ground_end && -depth - self.thickness < y && y < -depth;
        let cover = layers.cover;
        let on_metal = (near_strip(cover) || near_ground(cover)) && y < self.thickness + cover;
        match y > 0.0 {
            true if y < self.thickness && near_strip(0.0) => Region::Signal,
            true if y < self.thickness && near_ground(0.0) => Region::Ground,
            true if y < cover || on_metal => Region::Cover,
            false if self.backing_depth.is_some_and(in_backing) => Region::Ground,
            false if y > -layers.insulator => Region::Insulator,
            false if y > -layers.depth() => Region::Substrate,
            _ => Region::Air,
        }
    }
}
