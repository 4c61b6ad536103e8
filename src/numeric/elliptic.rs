//! Complete elliptic integrals of the first kind.

use std::f64::consts::{FRAC_PI_2, LN_2};

/// An elliptic modulus k together with its complement k′ = √(1 − k²).
///
/// The type rules out passing k where k² is meant. Both are held as logarithms, because a thin
/// layer under a wide gap has a k far below the smallest `f64`.
#[derive(Clone, Copy, Debug)]
pub struct Modulus {
    ln_k: f64,
    ln_complement: f64,
}

impl Modulus {
    /// From ln k² and ln k′², each worked out without cancellation by the caller.
    pub fn from_log_squares(ln_k2: f64, ln_complement2: f64) -> Self {
        Self {
            ln_k: 0.5 * ln_k2.min(0.0),
            ln_complement: 0.5 * ln_complement2.min(0.0),
        }
    }

    /// k = `inner` / (`inner` + `extra`).
    pub fn of_parts(inner: f64, extra: f64) -> Self {
        let outer = inner + extra;
        let complement2 = extra * (inner + outer) / (outer * outer);
        Self::from_log_squares(2.0 * (inner / outer).ln(), complement2.ln())
    }

    /// K(k).
    pub fn k(self) -> f64 {
        integral(self.ln_complement)
    }

    /// K(k′).
    pub fn k_prime(self) -> f64 {
        integral(self.ln_k)
    }

    /// K(k)/K(k′).
    pub fn ratio(self) -> f64 {
        self.k() / self.k_prime()
    }
}

/// K = π / (2 AGM(1, k′)), to rounding error (DLMF 19.8.5, and 19.12.1 for small k′).
fn integral(ln_complement: f64) -> f64 {
    if ln_complement < -20.0 {
        return 2.0 * LN_2 - ln_complement;
    }
    let (mut arithmetic, mut geometric) = (1.0, ln_complement.exp());
    while arithmetic - geometric > 1e-9 * arithmetic {
        (arithmetic, geometric) = (
            0.5 * (arithmetic + geometric),
            (arithmetic * geometric).sqrt(),
        );
    }
    FRAC_PI_2 / (0.5 * (arithmetic + geometric))
}

#[cfg(test)]
mod tests {
    use super::Modulus;

    /// Guards against K being given k where it expects k².
    #[test]
    fn agrees_with_an_independent_library() {
        for k in [0.01, 0.1, 0.5, 0.9, 0.999] {
            let modulus = Modulus::of_parts(k, 1.0 - k);
            assert!((modulus.k() - ellip::ellipk(k * k).unwrap()).abs() < 1e-11);
            assert!((modulus.k_prime() - ellip::ellipk(1.0 - k * k).unwrap()).abs() < 1e-11);
        }
    }

    #[test]
    fn a_modulus_too_small_for_f64_keeps_its_ratio() {
        let ratio = Modulus::from_log_squares(-4000.0, 0.0).ratio();
        assert!((ratio - std::f64::consts::FRAC_PI_2 / (2000.0 + 4f64.ln())).abs() < 1e-15);
    }
}
