//! The full-wave grid: coarse at the corners, fine beside the wavelength, and open at its edges.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::spans::Span;
use crate::constants::{skin_depth, wavenumber};
use crate::numeric::extent;
use crate::numeric::sparse::Cell;
use crate::section::{Bar, Conductors, CrossSection, Net};
use crate::solver::Resolution;
use crate::solver::grid::{Axis, Focus, Frame, Grid};

/// Beyond the clearance, lengths are multiplied by this. That absorbs leaked and evanescent waves
/// alike (Chew and Weedon, 1994).
const STRETCH: Complex64 = Complex64::new(1.0, -1.0);
/// The absorber begins this many free-space wavelengths from the metal and the layers.
const CLEARANCE: f64 = 0.1;
/// Where waves can leave, it is this many deep: one that has only just begun to leak leaves at a
/// grazing angle.
const DEEP: f64 = 20.0;
/// In open air, where the field only decays.
const SHALLOW: f64 = 2.0;

/// A column or a row of the grid.
#[derive(Clone, Copy, Debug)]
pub struct Strip {
    /// Of the polynomials across it, at most.
    degree: usize,
    pub is_absorber: bool,
}

/// What fills a cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fill {
    /// An index among the section's dielectrics.
    Dielectric(usize),
    Metal(Bar, Net),
    /// Space that metal shuts off from the strip.
    Shielded,
}

/// All that the integrals over a cell depend on, but for its shape.
#[derive(Clone, Copy, Debug)]
pub struct Medium {
    /// An index among the section's dielectrics.
    pub material: usize,
    /// Along x, and along y.
    absorbs: [bool; 2],
}

/// The cells of one span of frequencies.
#[derive(Clone, Debug)]
pub struct Layout {
    pub grid: Grid,
    pub columns: Vec<Strip>,
    pub rows: Vec<Strip>,
    /// In the order of the grid's cells.
    fills: Vec<Fill>,
    /// Along x and y, in the same order.
    degrees: Vec<[usize; 2]>,
    materials: usize,
}

/// The lengths that a span of frequencies sets, in metres.
struct Scales {
    /// 1/k of the fastest variation across the line.
    radian: f64,
    clearance: f64,
    longest_wavelength: f64,
    /// In hertz.
    highest_frequency: f64,
    resolution: Resolution,
}

impl Medium {
    /// The complex factors on a cell's width and on its height.
    pub fn stretch(&self) -> [Complex64; 2] {
        self.absorbs
            .map(|absorbs| if absorbs { STRETCH } else { Complex64::ONE })
    }
}

impl Layout {
    pub fn new(section: &CrossSection, span: Span, resolution: Resolution) -> Self {
        let (conductors, stack) = (with_walls(&section.conductors), &section.stack);
        // The line's own eps_eff takes up a third or more of the densest layer's wavenumber.
        let across = wavenumber(span.high) * (0.7 * section.dielectrics.densest()).sqrt();
        let scales = Scales {
            radian: across.recip(),
            clearance: CLEARANCE * TAU / wavenumber(span.high),
            longest_wavelength: TAU / wavenumber(span.low),
            highest_frequency: span.high,
            resolution,
        };
        let first = (resolution.wave_corner * conductors.narrowest()).min(0.3 * scales.radian);
        let frame = Frame::new(&conductors, stack.on_metal(), &[]);
        let (x, columns) = columns(&conductors, &frame, first, &scales);
        let (y, rows) = rows(section, &frame, first, &scales);
        let grid = Grid::new(frame, x, y);

        let fill = |cell| {
            let (x, y) = grid.centre(cell);
            match conductors.at(x, y) {
                Some((bar, net)) => Fill::Metal(*bar, net),
                None => Fill::Dielectric(stack.material_at(&conductors, x, y)),
            }
        };
        let mut fills: Vec<Fill> = grid.cells().map(fill).collect();
        let strip = grid
            .cells()
            .filter(|&cell| matches!(fills[grid.index(cell)], Fill::Metal(_, Net::Signal)));
        let is_dielectric = |fill: Fill| matches!(fill, Fill::Dielectric(_));
        let reached = grid.flood(strip.collect(), |cell| {
            is_dielectric(fills[grid.index(cell)])
        });
        for (fill, is_reached) in fills.iter_mut().zip(reached) {
            if is_dielectric(*fill) && !is_reached {
                *fill = Fill::Shielded;
            }
        }
        // The grid's fine lines run on far beyond their corner, and need only a low degree there.
        let to_corner = conductors.distance_to_corner();
        let degrees = |(cell, fill): (Cell, &Fill)| {
            let ((x, y), shape) = (grid.centre(cell), grid.trapezoid(cell));
            let mut even_over = to_corner(x, y).min(scales.radian);
            if let Fill::Dielectric(material) = *fill {
                let conductivity = section.dielectrics.materials[material].conductivity;
                even_over = even_over.min(skin_depth(span.high, conductivity, 1.0));
            }
            let sizes = [
                (shape.width_at(0.5), columns[cell.0]),
                (shape.height, rows[cell.1]),
            ];
            sizes.map(|(size, strip)| {
                let is_slight = size < resolution.wave_linear_below * even_over;
                if is_slight { 1 } else { strip.degree }
            })
        };
        Self {
            degrees: grid.cells().zip(&fills).map(degrees).collect(),
            grid,
            columns,
            rows,
            fills,
            materials: section.dielectrics.materials.len(),
        }
    }

    /// `None` beyond the grid.
    pub fn fill(&self, (i, j): Cell) -> Option<Fill> {
        (i < self.columns.len() && j < self.rows.len()).then(|| self.fills[self.grid.index((i, j))])
    }

    /// The polynomial degree along x and y of a cell that holds a field.
    pub fn degrees(&self, cell: Cell) -> Option<[usize; 2]> {
        self.medium(cell)
            .map(|_| self.degrees[self.grid.index(cell)])
    }

    /// Every medium that a cell can have.
    pub fn media(&self) -> impl Iterator<Item = Medium> + use<> {
        (0..4 * self.materials).map(|index| Medium {
            material: index / 4,
            absorbs: [index & 2 != 0, index & 1 != 0],
        })
    }

    /// The index among [`Self::media`] of a cell that holds a field.
    pub fn medium(&self, (i, j): Cell) -> Option<usize> {
        let Fill::Dielectric(material) = self.fill((i, j))? else {
            return None;
        };
        let [x, y] = [self.columns[i], self.rows[j]].map(|strip| usize::from(strip.is_absorber));
        Some(4 * material + 2 * x + y)
    }
}

/// Without vias, thin walls at the metal's outer edges bond the grounds and the planes.
fn with_walls(conductors: &Conductors) -> Conductors {
    let thin = 0.002 * conductors.narrowest();
    let wall = |right: f64, bottom, top| Bar {
        left: right - thin,
        right,
        bottom,
        top,
        lean: 0.0,
    };
    let (mut walled, edge) = (*conductors, conductors.outer_edge());
    match (conductors.ground, conductors.backing, conductors.lid) {
        _ if conductors.vias().next().is_some() => {}
        (Some(ground), backing, lid) => {
            let top_edge = edge.min(ground.walls_at(ground.top).1);
            walled.via_down = backing.map(|backing| wall(edge, backing.top, 0.0));
            walled.via_up = lid.map(|lid| wall(top_edge, ground.top, lid.bottom));
        }
        (None, Some(backing), Some(lid)) => {
            walled.via_down = Some(wall(edge, backing.top, lid.bottom))
        }
        _ => {}
    }
    walled
}

fn columns(
    conductors: &Conductors,
    frame: &Frame,
    first: f64,
    scales: &Scales,
) -> (Axis, Vec<Strip>) {
    let edge = conductors.outer_edge();
    let inner = conductors
        .ground
        .map_or(conductors.strip.right, |ground| ground.left);
    let at_edge = scales.at_far_corner(first, edge - inner);
    let (mut foci, mut planes) = (Vec::new(), frame.logical.clone());
    for wall in conductors.walls() {
        let size = if wall.base == edge { at_edge } else { first };
        foci.push(Focus::even(frame.logical(wall.base, 0.0), size));
    }
    for plane in conductors.planes() {
        foci.push(Focus::even(frame.logical(edge, plane.bottom), at_edge));
    }
    for via in conductors.vias() {
        planes.extend([via.left, via.right].map(|x| frame.logical(x, via.top)));
    }
    let (_, last) = extent(
        planes
            .iter()
            .copied()
            .chain(foci.iter().map(|focus| focus.at)),
    );
    planes.push(last + scales.clearance);
    scales.axis(&foci, &planes, [None, Some(DEEP)])
}

fn rows(section: &CrossSection, frame: &Frame, first: f64, scales: &Scales) -> (Axis, Vec<Strip>) {
    let (conductors, thickness) = (&section.conductors, section.conductors.thickness());
    let mut foci = vec![Focus::even(0.0, first), Focus::even(thickness, first)];
    let mut planes = [&frame.bends[..], &section.stack.levels(thickness)].concat();
    for plane in conductors.planes() {
        let room = plane.bottom.abs().min(plane.top.abs());
        let beside = scales.at_far_corner(first, 3.0 * room);
        foci.push(Focus {
            at: plane.bottom,
            before: beside,
            after: f64::INFINITY,
        });
        foci.push(Focus {
            at: plane.top,
            before: f64::INFINITY,
            after: beside,
        });
        planes.extend([plane.bottom, plane.top]);
    }
    // Currents along the line in a conductive layer keep to a skin of their own.
    for slab in &section.stack.slabs {
        let conductivity = section.dielectrics.materials[slab.material].conductivity;
        let size = 5.0
            * scales.resolution.wave_corner
            * skin_depth(scales.highest_frequency, conductivity, 1.0);
        if size < slab.top - slab.bottom && size.is_finite() {
            foci.extend([slab.bottom, slab.top].map(|face| Focus::even(face, size)));
        }
    }
    let (lowest, highest) = extent(planes.iter().copied());
    planes.extend([lowest - scales.clearance, highest + scales.clearance]);
    let has_half_space = section.stack.slabs[0].bottom.is_infinite();
    scales.axis(
        &foci,
        &planes,
        [
            Some(if has_half_space { DEEP } else { SHALLOW }),
            Some(SHALLOW),
        ],
    )
}

impl Scales {
    /// The first element at a corner that is `room` from the strip's field.
    fn at_far_corner(&self, first: f64, room: f64) -> f64 {
        (self.resolution.wave_corner * room)
            .min(0.3 * self.radian)
            .max(first)
    }

    /// A graded axis, with an absorber of so many wavelengths before it and after it.
    fn axis(
        &self,
        foci: &[Focus],
        planes: &[f64],
        absorbers: [Option<f64>; 2],
    ) -> (Axis, Vec<Strip>) {
        let Resolution {
            wave_growth,
            wave_step,
            wave_cubic_from,
            ..
        } = self.resolution;
        let inner = Axis::graded(foci, planes, wave_growth, wave_step * self.radian);
        let degree = |size: f64| {
            if size > wave_cubic_from * self.radian {
                3
            } else {
                2
            }
        };
        let mut strips: Vec<_> = (0..inner.len())
            .map(|i| Strip {
                degree: degree(inner.size(i)),
                is_absorber: false,
            })
            .collect();
        let mut edges = inner.edges;
        for (depth, outward) in absorbers.into_iter().zip([-1.0, 1.0]) {
            for (size, degree) in depth.map(|depth| self.absorber(depth)).unwrap_or_default() {
                let strip = Strip {
                    degree,
                    is_absorber: true,
                };
                if outward < 0.0 {
                    edges.insert(0, edges[0] - size);
                    strips.insert(0, strip);
                } else {
                    edges.push(edges[edges.len() - 1] + size);
                    strips.push(strip);
                }
            }
        }
        (Axis { edges }, strips)
    }

    /// The size and degree of each element of an absorber, outward. They grow geometrically, so
    /// that a wave of any length meets a few that suit it before it has died away.
    fn absorber(&self, wavelengths: f64) -> Vec<(f64, usize)> {
        let Resolution {
            wave_growth,
            wave_step,
            ..
        } = self.resolution;
        let carries_waves = wavelengths == DEEP;
        let mut size = if carries_waves {
            0.5 * wave_step * self.radian
        } else {
            2.0 * self.clearance
        };
        let (mut elements, mut depth) = (Vec::new(), 0.0);
        while depth < wavelengths * self.longest_wavelength {
            let is_early = carries_waves && elements.len() < 3;
            elements.push((size, if is_early { 3 } else { 2 }));
            depth += size;
            size *= if is_early {
                0.75 * wave_growth
            } else {
                wave_growth
            };
        }
        elements
    }
}
