//! How the grid's columns lean to follow sloped walls.
//!
//! A few lines are tied to the geometry: each wall, and each boundary that runs beside one. Every
//! other line keeps its share of the distance between two of those. A line is known by its
//! *logical* x, which is its real x when the walls are upright.

use crate::numeric::sorted_by;
use crate::section::{Conductors, Wall};

/// Two boundaries that would meet stay apart by this share of the room between their walls.
const MARGIN: f64 = 1e-3;

/// x = `base` + `slope` y for y from 0 to `until`, held between `least` and `most`.
#[derive(Clone, Copy, Debug)]
struct Line {
    base: f64,
    slope: f64,
    until: f64,
    least: f64,
    most: f64,
}

/// The lines that are tied to the geometry, from left to right.
#[derive(Clone, Debug)]
pub struct Frame {
    lines: Vec<Line>,
    /// The logical x of each. No span is shorter than it really is at any height.
    pub logical: Vec<f64>,
    /// Each y at which a line bends.
    pub bends: Vec<f64>,
}

impl Line {
    fn new(base: f64, slope: f64, until: f64) -> Self {
        Self {
            base,
            slope,
            until,
            least: 0.0,
            most: f64::INFINITY,
        }
    }

    fn unheld(&self, y: f64) -> f64 {
        self.base + self.slope * y.clamp(0.0, self.until)
    }

    fn at(&self, y: f64) -> f64 {
        self.unheld(y).clamp(self.least, self.most)
    }

    /// The line at `offset` outside `wall`, which stops `margins` short of x = `middle`.
    /// `None` if all of it lies beyond there.
    fn beside(wall: Wall, thickness: f64, offset: f64, middle: f64, margins: f64) -> Option<Self> {
        let shift = wall.shift(offset);
        let mut line = Self::new(wall.base + shift, wall.slope, thickness + offset.max(0.0));
        if middle.is_finite() {
            let room = |y: f64| (wall.base + wall.slope * y - middle).abs();
            let margin = margins * MARGIN * room(0.0).min(room(thickness));
            if shift > 0.0 {
                line.most = middle - margin;
            } else {
                line.least = middle + margin;
            }
        }
        let is_free_at = |y| line.at(y) == line.unheld(y);
        (is_free_at(0.0) || is_free_at(line.until)).then_some(line)
    }
}

impl Frame {
    /// Follows each wall, the boundary `coat` outside it, and those at the rising `depths` inside.
    pub fn new(conductors: &Conductors, coat: f64, depths: &[f64]) -> Self {
        let (walls, thickness) = (conductors.walls(), conductors.thickness());
        let mut lines = vec![Line::new(0.0, 0.0, 0.0)];
        for (index, &wall) in walls.iter().enumerate() {
            // Neighbouring walls lean opposite ways, so the middle between them is upright.
            let middle = |other: &Wall| 0.5 * (wall.base + other.base);
            let left = walls[..index].last().map_or(0.0, middle);
            let right = walls.get(index + 1).map_or(f64::INFINITY, middle);
            let (inside, outside) = if wall.outward > 0.0 {
                (left, right)
            } else {
                (right, left)
            };
            lines.push(Line::new(wall.base, wall.slope, thickness));
            if coat > 0.0 {
                lines.extend(Line::beside(wall, thickness, coat, outside, 1.0));
            }
            for (deeper, &depth) in depths.iter().rev().enumerate() {
                lines.extend(Line::beside(
                    wall,
                    thickness,
                    -depth,
                    inside,
                    1.0 + deeper as f64,
                ));
            }
        }
        let mut lines = sorted_by(&lines, |line| line.at(0.0));
        let last = lines[lines.len() - 1];
        if last.slope != 0.0 {
            // Upright again, so that the columns beyond are plain rectangles.
            let run = last.slope.abs() * last.until;
            lines.push(Line::new(last.base + 3.0 * run + thickness, 0.0, 0.0));
        }

        let mut bends = vec![0.0, thickness];
        for line in lines.iter().filter(|line| line.slope != 0.0) {
            let held_from = [line.least, line.most].map(|x| (x - line.base) / line.slope);
            bends.extend(held_from.into_iter().filter(|&y| 0.0 < y && y < line.until));
            bends.push(line.until);
        }
        let mut logical = vec![0.0];
        for (index, pair) in lines.windows(2).enumerate() {
            let spans = bends.iter().map(|&y| pair[1].at(y) - pair[0].at(y));
            logical.push(logical[index] + spans.fold(0.0, f64::max));
        }
        Self {
            lines,
            logical,
            bends,
        }
    }

    /// The real x of the line `logical` at the height `y`.
    pub fn real(&self, logical: f64, y: f64) -> f64 {
        let next = self.logical.partition_point(|&tied| tied <= logical).max(1);
        let (from, beyond) = (self.lines[next - 1].at(y), logical - self.logical[next - 1]);
        match self.lines.get(next) {
            Some(line) => {
                from + (line.at(y) - from) * beyond / (self.logical[next] - self.logical[next - 1])
            }
            None => from + beyond,
        }
    }

    /// The logical x of the line through a point.
    pub fn logical(&self, x: f64, y: f64) -> f64 {
        let next = self.lines.partition_point(|line| line.at(y) <= x).max(1);
        let (from, start) = (self.lines[next - 1].at(y), self.logical[next - 1]);
        match self.lines.get(next) {
            Some(line) => start + (self.logical[next] - start) * (x - from) / (line.at(y) - from),
            None => start + (x - from),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::{Design, Layer};
    use crate::section::CrossSection;

    /// Guards against columns that cross, where the cover closes a groove or the plating a ridge.
    #[test]
    fn lines_keep_their_order_where_layers_meet() {
        for angle in [45.0, 70.0, 110.0] {
            let mut design = Design::coplanar(25.0, 8.0, 10.0, Layer::new(50.0, 4.0));
            design.line.sidewall_angle = angle;
            let frame = Frame::new(&CrossSection::of(&design).conductors, 5.0, &[1.0, 4.0, 8.0]);
            for &y in &frame.bends {
                let xs: Vec<f64> = frame.logical.iter().map(|&at| frame.real(at, y)).collect();
                assert!(
                    xs.is_sorted_by(|left, right| left < right),
                    "{angle}°: {xs:?}"
                );
                assert!((frame.real(frame.logical(14.0, y), y) - 14.0).abs() < 1e-9);
            }
        }
    }
}
