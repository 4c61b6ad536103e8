//! Heights and where they were measured, held in no more memory than the numbers need.

use std::ops::Range;

use crate::numeric::extent;

/// Instruments write a value this large for a point that they could not measure.
const NO_DATA_FROM: f64 = 1e30;

/// A scan in the file's own units. A point that was not measured has a height of NaN.
#[derive(Clone, Debug)]
pub struct Scan {
    values: Vec<f64>,
    layout: Layout,
    /// Metres in a unit of height, if the file says.
    pub height_unit: Option<f64>,
    pub lateral: Lateral,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Layout {
    /// Heights row by row, with the x and y between neighbours.
    Grid { columns: usize, step: [f64; 2] },
    /// Pairs of position and height, in rising position.
    Profile,
    /// Triples of x, y and height, in the file's order.
    Cloud,
}

/// What a scan's x and y count.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lateral {
    /// Units of this many metres.
    Metres(f64),
    /// A unit that the file does not state.
    Unstated,
    /// Samples, at a spacing that the file does not state.
    Samples,
}

impl Scan {
    /// Heights row by row, `columns` to a row, with the x and y spacing in metres if it is known.
    pub fn grid(
        heights: Vec<f64>,
        columns: usize,
        spacing: Option<[f64; 2]>,
        height_unit: Option<f64>,
    ) -> Self {
        let spacing = spacing.filter(|steps| steps.iter().all(|step| (1e-15..1e3).contains(step)));
        let step = spacing.unwrap_or([1.0; 2]);
        let layout = match columns {
            1 => Layout::Grid {
                columns: heights.len().max(1),
                step: [step[1]; 2],
            },
            _ => Layout::Grid { columns, step },
        };
        let lateral = spacing.map_or(Lateral::Samples, |_| Lateral::Metres(1.0));
        Self::new(heights, layout, height_unit, lateral)
    }

    /// Pairs of position and height, in any order.
    pub fn profile(mut pairs: Vec<f64>, height_unit: Option<f64>, lateral: Lateral) -> Self {
        let points = pairs.as_chunks_mut::<2>().0;
        let positions = || points.iter().map(|point| point[0]).filter(|x| !x.is_nan());
        if positions().rev().is_sorted() {
            points.reverse();
        } else if !positions().is_sorted() {
            points.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
        }
        Self::new(pairs, Layout::Profile, height_unit, lateral)
    }

    /// Triples of x, y and height.
    pub fn cloud(triples: Vec<f64>, height_unit: Option<f64>, lateral: Lateral) -> Self {
        Self::new(triples, Layout::Cloud, height_unit, lateral)
    }

    fn new(values: Vec<f64>, layout: Layout, height_unit: Option<f64>, lateral: Lateral) -> Self {
        let mut scan = Self {
            values,
            layout,
            height_unit,
            lateral,
        };
        let stride = scan.stride();
        for point in scan.values.chunks_exact_mut(stride) {
            if !point.iter().all(|value| value.abs() < NO_DATA_FROM) {
                point[stride - 1] = f64::NAN;
            }
        }
        scan
    }

    fn stride(&self) -> usize {
        match self.layout {
            Layout::Grid { .. } => 1,
            Layout::Profile => 2,
            Layout::Cloud => 3,
        }
    }

    /// The indices of all points, measured or not.
    pub fn all(&self) -> Range<usize> {
        0..self.values.len() / self.stride()
    }

    /// How many points have a height.
    pub fn measured(&self) -> usize {
        self.heights().count()
    }

    /// Whether the points lie on one line, in rising x.
    pub fn is_profile(&self) -> bool {
        match self.layout {
            Layout::Grid { columns, .. } => self.values.len() <= columns,
            layout => layout == Layout::Profile,
        }
    }

    /// The columns and rows, if the heights lie on a grid.
    pub fn grid_size(&self) -> Option<[usize; 2]> {
        match self.layout {
            Layout::Grid { columns, .. } => Some([columns, self.values.len() / columns]),
            _ => None,
        }
    }

    /// The x and y between neighbours, if the heights lie on a grid.
    pub fn grid_step(&self) -> Option<[f64; 2]> {
        match self.layout {
            Layout::Grid { step, .. } => Some(step),
            _ => None,
        }
    }

    /// x, y and height.
    #[inline]
    fn point(&self, index: usize) -> [f64; 3] {
        let values = &self.values;
        match self.layout {
            Layout::Grid { columns, step } => {
                let (column, row) = (index % columns, index / columns);
                [column as f64 * step[0], row as f64 * step[1], values[index]]
            }
            Layout::Profile => [values[2 * index], 0.0, values[2 * index + 1]],
            Layout::Cloud => [0, 1, 2].map(|axis| values[3 * index + axis]),
        }
    }

    /// x, y and height of each measured point among `indices`.
    pub fn points_in(&self, indices: Range<usize>) -> impl Iterator<Item = [f64; 3]> + Clone {
        indices
            .map(|index| self.point(index))
            .filter(|point| !point[2].is_nan())
    }

    /// x, y and height of each measured point.
    pub fn points(&self) -> impl Iterator<Item = [f64; 3]> + Clone {
        self.points_in(self.all())
    }

    /// The height of each measured point.
    pub fn heights(&self) -> impl Iterator<Item = f64> {
        let stride = self.stride();
        let points = self.values.chunks_exact(stride);
        points
            .map(move |point| point[stride - 1])
            .filter(|z| !z.is_nan())
    }

    /// Gives each measured point among `indices` a new height. NaN takes the point out.
    pub fn set_heights(&mut self, indices: Range<usize>, height: impl Fn([f64; 3]) -> f64) {
        let stride = self.stride();
        for index in indices {
            let point = self.point(index);
            if !point[2].is_nan() {
                self.values[stride * index + stride - 1] = height(point);
            }
        }
    }

    /// The least and greatest x and y of the measured points among `indices`.
    pub fn bounds(&self, indices: Range<usize>) -> [(f64, f64); 2] {
        let mut bounds = [(f64::INFINITY, f64::NEG_INFINITY); 2];
        for point in self.points_in(indices) {
            for ((low, high), position) in bounds.iter_mut().zip(point) {
                if position < *low {
                    *low = position;
                }
                if position > *high {
                    *high = position;
                }
            }
        }
        bounds
    }

    /// Multiplies the positions by `lateral`, and the heights by `height`.
    pub fn scale(&mut self, lateral: f64, height: f64) {
        if let Layout::Grid { step, .. } = &mut self.layout {
            *step = step.map(|step| step * lateral);
        }
        let stride = self.stride();
        for point in self.values.chunks_exact_mut(stride) {
            point[..stride - 1].iter_mut().for_each(|x| *x *= lateral);
            point[stride - 1] *= height;
        }
    }

    /// The indices of the scan line that begins at `start`. A cloud's line keeps its x or its y.
    pub fn row_from(&self, start: usize) -> Range<usize> {
        let count = self.all().end;
        let run = |axis: usize| {
            let first = self.point(start)[axis];
            (start + 1..count).find(|&index| self.point(index)[axis] != first)
        };
        start..match self.layout {
            Layout::Grid { columns, .. } => start + columns,
            Layout::Profile => count,
            Layout::Cloud => run(0).unwrap_or(count).max(run(1).unwrap_or(count)),
        }
    }

    /// A copy with about `most` evenly picked points at most. A grid keeps its rows whole where
    /// it can, so that they are levelled as in the original.
    pub fn thinned(&self, most: usize) -> Self {
        let every = self.all().end.div_ceil(most).max(1);
        let Layout::Grid { columns, step } = self.layout else {
            let points = self.values.chunks_exact(self.stride()).step_by(every);
            return Self {
                values: points.flatten().copied().collect(),
                ..*self
            };
        };
        let across = if self.is_profile() {
            every
        } else {
            (every as f64).sqrt() as usize
        };
        let down = every.div_ceil(across);
        let rows = self.values.chunks_exact(columns).step_by(down);
        Self {
            values: rows
                .flat_map(|row| row.iter().step_by(across))
                .copied()
                .collect(),
            layout: Layout::Grid {
                columns: columns.div_ceil(across),
                step: [step[0] * across as f64, step[1] * down as f64],
            },
            ..*self
        }
    }

    /// Takes out the points whose height is `marker`.
    pub fn remove_marker(&mut self, marker: f64) {
        self.set_heights(
            self.all(),
            |[_, _, z]| if z == marker { f64::NAN } else { z },
        );
    }

    /// Some software writes a run of nines, such as −9999, or the end of an integer's range for a
    /// point that it could not measure. That is told from a height by lying farther from all the
    /// others than they span.
    pub fn remove_unstated_markers(&mut self) {
        const INTEGER_ENDS: [f64; 5] = [32767.0, 32768.0, 65535.0, 2147483647.0, 2147483648.0];
        let (lowest, highest) = extent(self.heights());
        for marker in [lowest, highest] {
            let digits = marker.abs().to_string();
            let is_nines = digits.starts_with("999") && !digits.contains(|c| c != '9' && c != '.');
            if is_nines || INTEGER_ENDS.contains(&marker.abs()) {
                self.remove_marker_if_far(marker);
            }
        }
    }

    /// Takes out the points at `marker`, if that lies farther from all the others than they span.
    pub fn remove_marker_if_far(&mut self, marker: f64) {
        let (low, high) = extent(self.heights().filter(|&z| z != marker));
        if high > low && (low - marker).max(marker - high) > high - low {
            self.remove_marker(marker);
        }
    }
}
