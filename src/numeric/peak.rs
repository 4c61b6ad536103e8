//! The peaks of a function of one variable.

/// Each local maximum of `f` on the rising `grid`, as (x, f(x)).
///
/// A golden-section search (Kiefer, 1953, doi:10.2307/2032161) follows it between its neighbours.
/// Each of the `steps` leaves 62% of that interval.
pub fn peaks(f: &dyn Fn(f64) -> f64, grid: &[f64], steps: usize) -> Vec<(f64, f64)> {
    /// 1 − 1/φ.
    const SECTION: f64 = 0.381_966_011_250_105;
    let values: Vec<f64> = grid.iter().map(|&x| f(x)).collect();
    let mut peaks = Vec::new();
    for (index, &value) in values.iter().enumerate() {
        let (before, after) = (index.saturating_sub(1), (index + 1).min(grid.len() - 1));
        if (index > 0 && value <= values[before]) || value < values[after] {
            continue;
        }
        let (mut low, mut high, mut best) = (grid[before], grid[after], (grid[index], value));
        for _ in 0..steps {
            let far = if best.0 - low > high - best.0 {
                low
            } else {
                high
            };
            let x = best.0 + SECTION * (far - best.0);
            let mut other = (x, f(x));
            if other.1 > best.1 {
                std::mem::swap(&mut other, &mut best);
            }
            *(if other.0 < best.0 {
                &mut low
            } else {
                &mut high
            }) = other.0;
        }
        peaks.push(best);
    }
    peaks
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    #[test]
    fn finds_the_crests_of_a_sine_and_a_rising_end() {
        let grid: Vec<f64> = (0..14).map(f64::from).collect();
        let peaks = super::peaks(&f64::sin, &grid, 40);
        assert_eq!(peaks.len(), 3);
        for (peak, exact) in peaks.iter().zip([0.5 * PI, 2.5 * PI, 13.0]) {
            assert!((peak.0 - exact).abs() < 1e-6, "{peak:?}");
        }
    }
}
