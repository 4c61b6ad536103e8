//! The definitions of a port's waves, which differ only where its reference impedance is complex.

use num_complex::Complex64;
use serde::Serialize;

use super::matrix::Matrix;

/// How the waves a = k (V + Z I) and b = k (V − Z′ I) are made from voltage and current.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Waves {
    /// A waveguide's own, as HFSS means them: Z′ = Z, and k = 1/(2√Z).
    Traveling,
    /// Marks and Williams (1992, doi:10.6028/jres.097.024): Z′ = Z, and k = √(Re Z)/(2|Z|).
    Pseudo,
    /// Kurokawa (1965, doi:10.1109/TMTT.1965.1125964): Z′ is the conjugate of Z, and k = 1/(2√(Re
    /// Z)).
    Power,
}

/// One port's definition of its waves.
#[derive(Clone, Copy)]
struct Port {
    scale: Complex64,
    incident: Complex64,
    reflected: Complex64,
}

impl Waves {
    /// The definition in a comment such as "S-parameter uses the power definition", in lower case.
    pub fn stated_in(comment: &str) -> Option<Self> {
        let is_stated = |name: &str| {
            let phrases = [" definition", " wave", "-wave"];
            let is_about_waves = ["s-param", "definition"]
                .iter()
                .any(|word| comment.contains(word));
            is_about_waves
                && phrases
                    .iter()
                    .any(|rest| comment.contains(&format!("{name}{rest}")))
        };
        [
            ("power", Self::Power),
            ("pseudo", Self::Pseudo),
            ("traveling", Self::Traveling),
            ("travelling", Self::Traveling),
        ]
        .into_iter()
        .find_map(|(name, waves)| is_stated(name).then_some(waves))
    }

    fn port(self, reference: Complex64) -> Port {
        let (scale, reflected) = match self {
            Self::Traveling => (reference.sqrt().inv(), reference),
            Self::Pseudo => ((reference.re.sqrt() / reference.norm()).into(), reference),
            Self::Power => (reference.re.sqrt().recip().into(), reference.conj()),
        };
        Port {
            scale: 0.5 * scale,
            incident: reference,
            reflected,
        }
    }

    /// `s`, which is in these waves at the references `from`, in travelling waves at `to`.
    pub fn convert(self, s: Matrix, from: &[Complex64], to: &[Complex64]) -> Matrix {
        if from == to && (self == Self::Traveling || from.iter().all(|z| z.im == 0.0)) {
            return s;
        }
        let ports: Vec<(Port, Port)> = from
            .iter()
            .zip(to)
            .map(|(&from, &to)| (self.port(from), Self::Traveling.port(to)))
            .collect();
        // Each column drives one port with a unit wave. That gives V and I, and so the new waves.
        let wave = |sign: f64| {
            Matrix::new(s.size(), &|row, column| {
                let (old, new) = ports[row];
                let (a, b) = (f64::from(row == column), s.at(row, column));
                let divisor = old.scale * (old.incident + old.reflected);
                let (voltage, current) = (old.reflected * a + old.incident * b, a - b);
                new.scale * (voltage + sign * new.incident * current) / divisor
            })
        };
        wave(-1.0).over(wave(1.0))
    }
}
