//! Where a cross-section needs small elements, and where it needs a high degree.

use super::Resolution;
use super::mesh::{Fill, Mesh};
use crate::section::{Bar, Conductors, Stack};
use crate::solver::grid::{Axis, Frame, Grid, RefinementPoint};

/// A boundary between two metals, beneath a face.
#[derive(Clone, Copy, Debug)]
pub struct Interface {
    pub depth: f64,
    /// The size of the first element beyond it.
    pub first: f64,
}

/// The inside of the metal, for a problem that solves the current there.
#[derive(Clone, Debug)]
pub struct Interior {
    /// Under the top metal's upper face and walls, outermost first.
    pub plating: Vec<Interface>,
    /// Over its underside.
    pub adhesion: Option<Interface>,
}

/// All that a mesh is built from.
#[derive(Clone, Copy, Debug)]
pub struct Layout<'a> {
    pub conductors: &'a Conductors,
    pub stack: &'a Stack,
    pub interior: Option<&'a Interior>,
    /// Whether the grid ends halfway up the metal, because the field mirrors there.
    pub is_lower_half: bool,
    /// The size of the elements at the strip's corners.
    pub first: f64,
    /// The domain's size over the line's. The energy left outside falls as 1/r², or faster.
    pub reach: f64,
    pub resolution: Resolution,
}

impl Layout<'_> {
    pub fn mesh(&self) -> Mesh {
        let depths: Vec<f64> = self.plating().iter().map(|layer| layer.depth).collect();
        let frame = Frame::new(self.conductors, self.stack.on_metal(), &depths);
        let far =
            self.reach * (self.conductors.size().max(self.stack.size()) + self.stack.on_metal());
        let (x, y) = (self.columns(&frame, far), self.rows(&frame, far));
        let to_corner = self.conductors.distance_to_corner();
        Mesh::new(Grid::new(frame, x, y), |(x, y), cell| {
            // The grid's fine lines run on far beyond their corner, and need only a low degree there.
            let to_corner = to_corner(x, y);
            let (fill, [along_x, along_y]) = match self.conductors.at(x, y) {
                Some((bar, net)) => {
                    let (metal_layer, [to_wall, to_face]) = self.inside(bar, x, y);
                    (
                        Fill::Metal { net, metal_layer },
                        [to_wall.min(to_corner), to_face],
                    )
                }
                None => {
                    let material = self.stack.material_at(self.conductors, x, y);
                    (Fill::Dielectric(material), [to_corner; 2])
                }
            };
            let shares = [cell.width_at(0.5) / along_x, cell.height / along_y];
            (fill, shares.map(|share| self.resolution.degree(share)))
        })
    }

    fn plating(&self) -> &[Interface] {
        self.interior.map_or(&[], |interior| &interior.plating)
    }

    fn adhesion(&self) -> Option<Interface> {
        self.interior?.adhesion
    }

    /// The first element at a face that carries little current: the metal's outer edge, or the far
    /// side of a plane. Its share of the field falls as the square of its distance, and its error
    /// may grow by as much. `room` is its distance from the last face that matters.
    fn relaxed(&self, first: f64, room: f64) -> f64 {
        let width = self.conductors.field_width();
        let distance = self.conductors.outer_edge() - 0.5 * width;
        let slack = 1.0 + self.resolution.slack * (distance.max(0.0) / width).powi(2);
        (slack * first).min(0.3 * room).max(first)
    }

    /// The first element at the side ground's inner wall. Far across the gap, that wall leaves most
    /// of the return current to a plane, and may be relaxed in the same way.
    fn across_the_gap(&self) -> f64 {
        let (conductors, strip) = (self.conductors, self.conductors.strip);
        let (Some(ground), Some(depth)) = (conductors.ground, conductors.depth()) else {
            return self.first;
        };
        let gap = ground.left - strip.right;
        let width = 2.0 * (strip.right + depth) + conductors.thickness();
        let slack = 1.0 + self.resolution.slack * (gap / (3.0 * width)).powi(2);
        let room = gap.min(ground.right - ground.left);
        (slack * self.first).min(0.3 * room).max(self.first)
    }

    /// The depths at which a skin begins afresh past an interface. Deeper than those, the
    /// elements that grow from the face itself are small enough.
    fn skin_past(&self, interface: Interface) -> impl Iterator<Item = f64> {
        let growth = self.resolution.growth;
        std::iter::successors(Some(interface.first), move |distance| {
            Some(distance * growth)
        })
        .take_while(move |&distance| distance < interface.depth)
        .map(move |distance| interface.depth + distance)
    }

    fn columns(&self, frame: &Frame, far: f64) -> Axis {
        let conductors = self.conductors;
        let edge = conductors.outer_edge();
        let room = edge
            - conductors
                .ground
                .map_or(conductors.strip.right, |ground| ground.left);
        let at_edge = self.relaxed(self.first, room);
        let (mut refinements, mut planes) = (Vec::new(), frame.logical.clone());
        planes.push(frame.logical(edge, 0.0) + far);
        for wall in conductors.walls() {
            let at = frame.logical(wall.base, 0.0);
            let first = if wall.base == edge {
                at_edge
            } else if wall.base > conductors.strip.right {
                self.across_the_gap()
            } else {
                self.first
            };
            refinements.push(RefinementPoint::even(at, first));
            let depths = self
                .plating()
                .iter()
                .flat_map(|&layer| self.skin_past(layer));
            let inside = depths.map(|depth| wall.base + wall.shift(-depth));
            planes.extend(inside.filter(|&x| x > 0.0).map(|x| frame.logical(x, 0.0)));
        }
        for plane in conductors.planes() {
            refinements.push(RefinementPoint::even(
                frame.logical(edge, plane.bottom),
                at_edge,
            ));
        }
        for via in conductors.vias() {
            let at = frame.logical(via.left, via.bottom);
            planes.extend([at, frame.logical(via.right, via.bottom)]);
            // A via meets the other metal in hollow corners, so only its skin needs grading.
            if self.interior.is_some() {
                refinements.push(RefinementPoint {
                    at,
                    before: f64::INFINITY,
                    after: self.first,
                });
            }
        }
        Axis::graded(&refinements, &planes, self.resolution.growth, f64::INFINITY)
    }

    fn rows(&self, frame: &Frame, far: f64) -> Axis {
        let thickness = self.conductors.thickness();
        let graded = |refinements: &[RefinementPoint], planes: &[f64]| {
            Axis::graded(refinements, planes, self.resolution.growth, f64::INFINITY)
        };
        if self.is_lower_half {
            return graded(
                &[RefinementPoint::even(0.0, self.first)],
                &[-far, 0.5 * thickness],
            );
        }
        let mut refinements = vec![
            RefinementPoint::even(0.0, self.first),
            RefinementPoint::even(thickness, self.first),
        ];
        // Only at its far edge does the field beside a plane need small elements.
        let mut corner = self
            .first
            .max(self.resolution.corner * self.conductors.narrowest());
        if self.conductors.ground.is_some() {
            // A side ground shields that edge from the strip.
            corner *= (0.5 * self.resolution.slack).max(1.0);
        }
        let faces = |room: f64| {
            let beside = self.relaxed(corner, room);
            let (skin, far_skin) = match self.interior {
                Some(_) => (self.first, self.relaxed(self.first, thickness)),
                None => (beside, beside),
            };
            (beside, skin, far_skin)
        };
        if let Some(backing) = self.conductors.backing {
            let (beside, skin, far_skin) = faces(-backing.top);
            refinements.push(RefinementPoint {
                at: backing.top,
                before: skin,
                after: beside,
            });
            refinements.push(RefinementPoint {
                at: backing.bottom,
                before: beside,
                after: far_skin,
            });
        }
        if let Some(lid) = self.conductors.lid {
            let (beside, skin, far_skin) = faces(lid.bottom - thickness);
            refinements.push(RefinementPoint {
                at: lid.bottom,
                before: beside,
                after: skin,
            });
            refinements.push(RefinementPoint {
                at: lid.top,
                before: far_skin,
                after: beside,
            });
        }

        let mut planes = [
            &[-far, far][..],
            &frame.bends,
            &self.stack.levels(thickness),
        ]
        .concat();
        let depths = |layer: Interface| self.skin_past(layer).chain([layer.depth]);
        let plating = self.plating().iter().flat_map(|&layer| depths(layer));
        let interfaces = plating
            .map(|depth| thickness - depth)
            .chain(self.adhesion().into_iter().flat_map(depths));
        planes.extend(interfaces.filter(|&y| 0.0 < y && y < thickness));
        graded(&refinements, &planes)
    }

    /// The metal layer at a point of `bar`, and the distances along x and y to where a skin begins.
    fn inside(&self, bar: &Bar, x: f64, y: f64) -> (usize, [f64; 2]) {
        let (in_walls, under_top, over_bottom) =
            (bar.inside_walls(x, y), bar.top - y, y - bar.bottom);
        let is_top_metal = bar.bottom == 0.0;
        if !is_top_metal {
            return (0, [in_walls, under_top.min(over_bottom)]);
        }
        let past = |layers: &[Interface], depth: f64| {
            let passed = layers.iter().rfind(|layer| layer.depth < depth);
            depth - passed.map_or(0.0, |layer| layer.depth)
        };
        let (plating, adhesion) = (self.plating(), self.adhesion());
        let to_face = past(plating, under_top).min(past(adhesion.as_slice(), over_bottom));
        let in_adhesion = adhesion.is_some_and(|layer| over_bottom < layer.depth);
        let depth = if in_adhesion {
            in_walls
        } else {
            in_walls.min(under_top)
        };
        let metal_layer = match plating.iter().position(|layer| depth < layer.depth) {
            Some(layer) => 1 + layer,
            None if in_adhesion => 1 + plating.len(),
            None => 0,
        };
        (metal_layer, [past(plating, in_walls), to_face])
    }
}
