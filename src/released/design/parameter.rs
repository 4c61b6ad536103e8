//! Every numeric input of a design, addressable by path.

use super::{Design, Deviation, Layer, Limits};
use crate::Result;
use crate::input::Input;

/// One numeric input of a [`Design`].
#[derive(Clone, Copy, Debug)]
#[deprecated(note = "use `model::Input`")]
pub struct Parameter {
    /// Its place in a design, such as `line.width`.
    pub path: &'static str,
    /// The values that it accepts.
    pub limits: Limits,
    get: fn(&Design) -> Option<f64>,
    set: fn(&mut Design, f64),
}

impl Parameter {
    /// The value in `design`, or `None` for an optional input that is absent.
    pub fn get(&self, design: &Design) -> Option<f64> {
        (self.get)(design)
    }

    /// Sets the value, unchecked. An input of an absent layer stays absent.
    pub fn set(&self, design: &mut Design, value: f64) {
        (self.set)(design, value);
    }

    /// A copy of `design` with this input changed.
    pub fn with(&self, design: &Design, value: f64) -> Design {
        let mut changed = design.clone();
        self.set(&mut changed, value);
        changed
    }

    pub(crate) fn general(&self) -> &'static Input {
        Input::at(self.path)
    }

    /// The released form of `input`, or an error for `field` if it has none.
    pub(crate) fn of(input: &Input, field: &str) -> Result<&'static Self> {
        Self::find(input.path()).ok_or_else(|| super::convert::only_general(field, input.path()))
    }

    /// The input at `path`.
    pub fn find(path: &str) -> Option<&'static Self> {
        ALL.iter().find(|parameter| parameter.path == path)
    }
}

impl Deviation {
    /// Reads `2 µm`, `±5%` or a bare number in `bare_unit`. Errors name `field`.
    pub fn parse(input: &Parameter, field: &str, text: &str, bare_unit: &str) -> Result<Self> {
        Self::read(input.limits, field, text, bare_unit)
    }

    /// What an absolute deviation of `input` may be.
    pub fn limits(input: &Parameter) -> Limits {
        Self::allowed(input.limits)
    }
}

impl serde::Serialize for Parameter {
    fn serialize<S: serde::Serializer>(
        &self,
        serializer: S,
    ) -> std::result::Result<S::Ok, S::Error> {
        serializer.serialize_str(self.path)
    }
}

impl PartialEq for Parameter {
    fn eq(&self, other: &Self) -> bool {
        self.path == other.path
    }
}

/// Declares each input as `NAME: path, limits;`, where `?` follows the part that is optional.
macro_rules! parameters {
    ($($name:ident: ($($path:tt)+), $limits:ident;)+) => {
        $(
            #[doc = concat!("`", parameters!(@path $($path)+), "`")]
            #[deprecated(note = "use `model::Input::find`, with this path")]
            pub const $name: Parameter = Parameter {
                path: parameters!(@path $($path)+),
                limits: Limits::$limits,
                get: parameters!(@get $($path)+),
                set: parameters!(@set $($path)+),
            };
        )+
        /// Every numeric input.
        #[deprecated(note = "use `model::Input::all`")]
        pub const ALL: &[Parameter] = &[$($name),+];
    };
    (@path $first:ident $(?)? $(. $second:ident $(?)?)?) => {
        concat!(stringify!($first) $(, ".", stringify!($second))?)
    };
    (@get $layer:ident ? . $key:ident) => { |d| d.$layer.map(|layer| layer.$key) };
    (@get $section:ident . $key:ident ?) => { |d| d.$section.$key };
    (@get $($key:ident).+) => { |d| Some(d.$($key).+) };
    (@set $layer:ident ? . $key:ident) => {
        |d, value| d.$layer = d.$layer.map(|layer| Layer { $key: value, ..layer })
    };
    (@set $section:ident . $key:ident ?) => { |d, value| d.$section.$key = Some(value) };
    (@set $($key:ident).+) => { |d, value| d.$($key).+ = value };
}

parameters! {
    WIDTH: (line.width), LATERAL;
    GAP: (line.gap), LATERAL;
    GROUND_WIDTH: (line.ground_width?), LATERAL;
    THICKNESS: (line.thickness), THICKNESS;
    LENGTH: (line.length), LINE_LENGTH;
    HEIGHT: (substrate.height), HEIGHT;
    EPS_R: (substrate.eps_r), PERMITTIVITY;
    LOSS_TANGENT: (substrate.loss_tangent), LOSS_TANGENT;
    SUBSTRATE_CONDUCTIVITY: (substrate.conductivity), SUBSTRATE_CONDUCTIVITY;
    REFERENCE_FREQUENCY: (substrate.reference_frequency), FREQUENCY;
    INSULATOR_HEIGHT: (insulator?.height), LAYER;
    INSULATOR_EPS_R: (insulator?.eps_r), PERMITTIVITY;
    INSULATOR_LOSS_TANGENT: (insulator?.loss_tangent), LOSS_TANGENT;
    COVER_HEIGHT: (cover?.height), LAYER;
    COVER_EPS_R: (cover?.eps_r), PERMITTIVITY;
    COVER_LOSS_TANGENT: (cover?.loss_tangent), LOSS_TANGENT;
    CONDUCTIVITY: (metal.conductivity), METAL_CONDUCTIVITY;
    MU_R: (metal.mu_r), PERMEABILITY;
    RQ: (roughness.rq), ROUGHNESS;
    RQ_TOP: (roughness.rq_top?), ROUGHNESS;
    RQ_BOTTOM: (roughness.rq_bottom?), ROUGHNESS;
    RQ_SIDE: (roughness.rq_side?), ROUGHNESS;
    RZ: (roughness.rz?), ROUGHNESS;
    PORT_IMPEDANCE: (port_impedance), IMPEDANCE;
}
