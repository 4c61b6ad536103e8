//! Lines in the unit square: contours by marching squares, and curves cut to fit.

use crate::Raster;

pub type Point = (f64, f64);

/// The pieces of the line at `level`. `place` maps a grid point into the square.
pub fn segments(raster: &Raster, level: f64, place: impl Fn(f64, f64) -> Point) -> Vec<[Point; 2]> {
    let mut segments = Vec::new();
    for (row, column) in
        (1..raster.y.len()).flat_map(|row| (1..raster.x.len()).map(move |column| (row, column)))
    {
        let corners = [
            (column - 1, row - 1),
            (column, row - 1),
            (column, row),
            (column - 1, row),
        ];
        let crossing = |edge: usize| {
            let [from, to] = [corners[edge], corners[(edge + 1) % 4]];
            let (start, end) = (
                raster.at(from.0, from.1) - level,
                raster.at(to.0, to.1) - level,
            );
            let ends = || [from, to].map(|(column, row)| place(raster.x[column], raster.y[row]));
            ((start < 0.0) != (end < 0.0) && (start + end).is_finite())
                .then(|| between(ends(), start / (start - end)))
        };
        segments.extend(
            (0..4)
                .filter_map(crossing)
                .collect::<Vec<_>>()
                .as_chunks::<2>()
                .0,
        );
    }
    segments
}

fn between([from, to]: [Point; 2], share: f64) -> Point {
    (
        from.0 + share * (to.0 - from.0),
        from.1 + share * (to.1 - from.1),
    )
}

/// The runs of a curve that lie in the square (Liang and Barsky, 1984, doi:10.1145/357332.357333).
/// A point that is not finite breaks the curve.
pub fn clipped(points: &[Point]) -> Vec<Vec<Point>> {
    const SLACK: f64 = 1e-9;
    let mut runs: Vec<Vec<Point>> = Vec::new();
    let mut is_open = false;
    for pair in points.windows(2) {
        let (from, to) = (pair[0], pair[1]);
        let (mut enter, mut leave) = (0.0f64, 1.0f64);
        for (start, change) in [(from.0, to.0 - from.0), (from.1, to.1 - from.1)] {
            let [a, b] = [-SLACK, 1.0 + SLACK].map(|edge| (edge - start) / change);
            (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
        }
        let is_visible = enter <= leave && (from.0 + from.1 + to.0 + to.1).is_finite();
        match runs.last_mut() {
            Some(run) if is_visible && is_open => run.push(between([from, to], leave)),
            _ if is_visible => {
                runs.push(vec![between([from, to], enter), between([from, to], leave)])
            }
            _ => {}
        }
        is_open = is_visible && leave == 1.0;
    }
    runs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_contour_of_a_plane_is_its_straight_line() {
        let axis = [0.0, 0.3, 1.0];
        let found = segments(&Raster::of(&axis, &axis, |x, y| x + y), 0.8, |x, y| (x, y));
        assert_eq!(found.len(), 3);
        assert!(
            found
                .as_flattened()
                .iter()
                .all(|(x, y)| (x + y - 0.8).abs() < 1e-12)
        );
    }

    #[test]
    fn a_curve_that_leaves_and_returns_is_two_runs() {
        let runs = clipped(&[(0.0, 0.0), (0.5, 2.0), (1.0, 0.0), (f64::NAN, 0.0)]);
        assert_eq!(runs.len(), 2);
        assert!((runs[0][1].0 - 0.25).abs() < 1e-6 && (runs[1][0].0 - 0.75).abs() < 1e-6);
    }
}
