//! Plans for `rustfft`, put together from a few of its algorithms.
//!
//! Its own planner would link every butterfly that it has, and add 90 kB to the download.

use std::sync::Arc;

use rustfft::algorithm::butterflies::{Butterfly2, Butterfly3, Butterfly5, Butterfly9};
use rustfft::algorithm::{BluesteinsAlgorithm, MixedRadixSmall, Radix4};
use rustfft::{Fft, FftDirection::Forward};

/// The least length from `least` on whose transform is quick: a power of two, times 1, 3, 5 or 9.
pub fn quick_length(least: usize) -> usize {
    let multiple = |factor: usize| factor * least.div_ceil(factor).next_power_of_two();
    multiple(1)
        .min(multiple(3))
        .min(multiple(5))
        .min(multiple(9))
}

/// The forward transform of `length` samples. A length that is not quick takes Bluestein's
/// convolution (1970, doi:10.1109/TAU.1970.1162132), and about five times as long.
pub fn plan(length: usize) -> Arc<dyn Fft<f64>> {
    let twos = length.trailing_zeros();
    let mut base: Arc<dyn Fft<f64>> = match length >> twos {
        1 => return Arc::new(Radix4::new(length, Forward)),
        3 => Arc::new(Butterfly3::new(Forward)),
        5 => Arc::new(Butterfly5::new(Forward)),
        9 => Arc::new(Butterfly9::new(Forward)),
        _ => {
            return Arc::new(BluesteinsAlgorithm::new(
                length,
                plan(quick_length(2 * length - 1)),
            ));
        }
    };
    if twos % 2 == 1 {
        base = Arc::new(MixedRadixSmall::new(
            base,
            Arc::new(Butterfly2::new(Forward)),
        ));
    }
    Arc::new(Radix4::new_with_base(twos / 2, base))
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use num_complex::Complex64;

    #[test]
    fn every_length_turns_a_delayed_impulse_into_its_phase_ramp() {
        for length in 1..=150 {
            let delay = length / 3;
            let mut values = vec![Complex64::ZERO; length];
            values[delay] = Complex64::ONE;
            super::plan(length).process(&mut values);
            for (order, value) in values.iter().enumerate() {
                let exact = Complex64::cis(-TAU * (order * delay) as f64 / length as f64);
                assert!((value - exact).norm() < 1e-12, "{length}");
            }
        }
    }
}
