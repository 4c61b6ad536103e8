//! The root of a rising function that is costly to evaluate.

use crate::Result;

/// Where a search ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Root {
    /// The function is within the tolerance of zero here.
    At(f64),
    /// The function keeps its sign up to this end of the interval, or jumps across zero here.
    Missed(f64),
}

/// Finds where the rising function `f` is within `tolerance` of zero, between `low` and `high`.
///
/// The first step is Newton's, from `start` with the estimated `slope`. Later ones interpolate
/// the inverse function through the last three points. A step that leaves the bracket, or a run
/// of steps that fails to halve it, gives way to bisection, so the search always ends.
pub fn find(
    mut f: impl FnMut(f64) -> Result<f64>,
    (low, high): (f64, f64),
    start: f64,
    slope: f64,
    tolerance: f64,
) -> Result<Root> {
    const MOST_STEPS: usize = 100;
    const FREE_STEPS: usize = 8;
    let (mut below, mut above) = (None, None);
    let mut points: Vec<(f64, f64)> = Vec::new();
    let mut x = start.clamp(low, high);
    for step in 0..MOST_STEPS {
        let y = f(x)?;
        if y.abs() <= tolerance {
            return Ok(Root::At(x));
        }
        if y < 0.0 {
            below = Some(x);
        } else {
            above = Some(x);
        }
        let (left, right) = (below.unwrap_or(low), above.unwrap_or(high));
        if right - left <= 1e-12 * (high - low) {
            break;
        }
        points.push((x, y));
        let trusted = step < FREE_STEPS || step % 2 == 0;
        let inside = |x: &f64| trusted && left < *x && *x < right;
        let fallback = match (below, above) {
            (None, _) => low,
            (_, None) => high,
            _ => 0.5 * (left + right),
        };
        let through = |count| {
            points
                .len()
                .checked_sub(count)
                .map(|n| inverse(&points[n..]))
        };
        let newton = (step == 0).then(|| x - y / slope);
        x = [through(3), through(2), newton]
            .into_iter()
            .flatten()
            .find(inside)
            .unwrap_or(fallback);
    }
    Ok(Root::Missed(x))
}

/// The Lagrange polynomial x(y) through `points`, at y = 0.
fn inverse(points: &[(f64, f64)]) -> f64 {
    let term = |(index, &(x, y)): (usize, &(f64, f64))| {
        let others = points
            .iter()
            .enumerate()
            .filter(|(other, _)| *other != index);
        others.fold(x, |term, (_, &(_, other))| term * other / (other - y))
    };
    points.iter().enumerate().map(term).sum()
}

#[cfg(test)]
mod tests {
    use super::{Root, find};

    #[test]
    fn finds_a_logarithm_from_a_poor_slope() {
        let root = find(|x| Ok(x.exp() - 2.0), (-30.0, 30.0), -20.0, 1e-9, 1e-12).unwrap();
        assert!(
            matches!(root, Root::At(x) if (x - 2f64.ln()).abs() < 1e-11),
            "{root:?}"
        );
    }

    #[test]
    fn stops_at_the_end_when_there_is_no_root() {
        let root = find(|x| Ok(x.tanh() - 2.0), (-3.0, 3.0), 0.0, 1.0, 1e-9);
        assert_eq!(root, Ok(Root::Missed(3.0)));
    }
}
