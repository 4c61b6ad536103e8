//! The parameters of a link to a plain coplanar line.

use crate::Result;
use crate::files::worksheet::{Entry, fields};
use crate::released::design::Limits;
use crate::released::design::parameter::{self as p, Parameter};

/// What a field holds.
#[derive(Clone, Copy, Debug)]
#[deprecated(note = "use `model::Input`")]
pub enum Kind {
    /// A numeric input of the design.
    Input(&'static Parameter),
    /// Any other quantity.
    Quantity(Limits),
    /// Quantities between semicolons, at most this many.
    List(Limits, usize),
    /// A ± on an input: a quantity, or a percentage of the input.
    Tolerance(&'static Parameter),
    /// One of these values, each with its label.
    Choice(&'static [(&'static str, &'static str)]),
    /// `true` or `false`.
    Flag,
    /// Layers between semicolons, each `thickness:conductivity` or `thickness:conductivity:µr`.
    Plating,
    /// Free text.
    Text,
    /// The link of another design.
    Pin,
}

/// One field.
#[derive(Clone, Copy, Debug)]
#[deprecated(note = "use `model::Input`")]
pub struct Field {
    /// Its name in a link.
    pub key: &'static str,
    /// Other names that a link or an element's attribute may use.
    pub aliases: &'static [&'static str],
    /// Its label on the page.
    pub label: &'static str,
    /// The unit of a bare number.
    pub unit: &'static str,
    /// Its text when a link omits it. A field whose default is empty may be left empty.
    pub default: &'static str,
    /// What it holds.
    pub kind: Kind,
}

impl Field {
    /// The field that `name` stands for: a key, an alias or a path, in any case, with `-` for `_`.
    pub fn find(name: &str) -> Option<&'static Self> {
        let name = name.trim().to_ascii_lowercase().replace('-', "_");
        let has_path =
            |field: &Self| matches!(field.kind, Kind::Input(input) if input.path == name);
        FIELDS.iter().find(|field| {
            field.key == name || field.aliases.contains(&name.as_str()) || has_path(field)
        })
    }

    /// Reads `text`. `None` is a field that may be empty, and is.
    pub fn read(&self, text: &str) -> Result<Option<Entry>> {
        let kind = match self.kind {
            Kind::Input(input) => fields::Kind::Quantity(input.limits),
            Kind::Quantity(limits) => fields::Kind::Quantity(limits),
            Kind::List(limits, most) => fields::Kind::List(limits, most),
            Kind::Tolerance(input) => fields::Kind::Tolerance(input.general()),
            Kind::Choice(options) => fields::Kind::Choice(options),
            Kind::Flag => fields::Kind::Flag,
            Kind::Plating => fields::Kind::Plating,
            Kind::Text => fields::Kind::Text,
            Kind::Pin => fields::Kind::Pin,
        };
        fields::field(self.key, self.label, self.unit, self.default, kind).read(text)
    }

    const fn or(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }
}

const fn field(
    key: &'static str,
    label: &'static str,
    unit: &'static str,
    default: &'static str,
    kind: Kind,
) -> Field {
    Field {
        key,
        aliases: &[],
        label,
        unit,
        default,
        kind,
    }
}

/// The most frequencies that a link may list one by one.
pub const LONGEST_LIST: usize = fields::LONGEST_LIST;

const FREQUENCY: Kind = Kind::Quantity(Limits::FREQUENCY);
const IMPEDANCE: Kind = Kind::Quantity(Limits::IMPEDANCE);
const LOSS: Kind = Kind::Quantity(Limits::LOSS);
const SPACING: Kind = Kind::Choice(&[("log", "Logarithmic"), ("linear", "Linear")]);

/// All fields, in the order in which a link lists them.
#[rustfmt::skip]
#[deprecated(note = "use `model::Input::all`")]
pub const FIELDS: &[Field] = {
    use Kind::{Choice, Flag, Input, List, Pin, Plating, Quantity, Text, Tolerance};
    &[
        field("name", "Design name", "", "", Text),

        field("w", "Width", "µm", "50", Input(&p::WIDTH)).or(&["width"]),
        field("gap", "Gap", "µm", "25", Input(&p::GAP)).or(&["s"]),
        field("t", "Metal thickness", "µm", "2", Input(&p::THICKNESS)).or(&["thickness"]),
        field("wg", "Ground width", "µm", "", Input(&p::GROUND_WIDTH)).or(&["ground_width"]),
        field("len", "Length", "mm", "1", Input(&p::LENGTH)).or(&["length"]),
        field("backed", "Metal backing", "", "false", Flag),
        field("h", "Substrate height", "µm", "200", Input(&p::HEIGHT)).or(&["height"]),
        field("er", "Permittivity εr", "", "9.9", Input(&p::EPS_R)).or(&["eps_r"]),
        field("tand", "Loss tangent", "", "0.0001", Input(&p::LOSS_TANGENT)).or(&["loss_tangent"]),
        field("sigma_sub", "Substrate conductivity", "S/m", "0", Input(&p::SUBSTRATE_CONDUCTIVITY)),
        field("fref", "εr and tan δ stated at", "GHz", "1", Input(&p::REFERENCE_FREQUENCY)).or(&["reference_frequency"]),
        field("ins_h", "Insulator height", "µm", "", Input(&p::INSULATOR_HEIGHT)),
        field("ins_er", "Insulator εr", "", "3.9", Input(&p::INSULATOR_EPS_R)),
        field("ins_tand", "Insulator tan δ", "", "0", Input(&p::INSULATOR_LOSS_TANGENT)),
        field("cover_h", "Cover height", "µm", "", Input(&p::COVER_HEIGHT)),
        field("cover_er", "Cover εr", "", "3.8", Input(&p::COVER_EPS_R)),
        field("cover_tand", "Cover tan δ", "", "0", Input(&p::COVER_LOSS_TANGENT)),
        field("sigma", "Conductivity", "S/m", "5.8e7", Input(&p::CONDUCTIVITY)).or(&["conductivity"]),
        field("mur", "Permeability µr", "", "1", Input(&p::MU_R)).or(&["mu_r"]),
        field("plating", "Plating layers", "", "", Plating),
        field("rq", "Roughness Rq", "nm", "50", Input(&p::RQ)),
        field("rq_top", "Rq, top", "nm", "", Input(&p::RQ_TOP)),
        field("rq_bottom", "Rq, bottom", "nm", "", Input(&p::RQ_BOTTOM)),
        field("rq_side", "Rq, sidewalls", "nm", "", Input(&p::RQ_SIDE)),
        field("rz", "Rz, for Huray", "µm", "", Input(&p::RZ)),
        field("model", "Roughness model", "", "gradient", Choice(&[("gradient", "Gradient"), ("huray", "Huray"), ("groiss", "Groiss"), ("hammerstad", "Hammerstad"), ("none", "None (smooth)")])),
        field("solver", "Solver", "", "field", Choice(&[("field", "Field solver"), ("closed_form", "Closed form")])),
        field("dielectric", "Dielectric model", "", "causal", Choice(&[("causal", "Causal"), ("constant", "Constant")])),
        field("dispersion", "Dispersion", "", "true", Flag),
        field("radiation", "Radiation", "", "true", Flag),
        field("zport", "Port impedance", "Ω", "50", Input(&p::PORT_IMPEDANCE)),

        field("f", "Frequency", "GHz", "100", FREQUENCY).or(&["frequency"]),
        field("fstart", "Sweep from", "GHz", "", FREQUENCY),
        field("fstop", "Sweep to", "GHz", "", FREQUENCY),
        field("points", "Points", "", "401", Quantity(Limits::POINTS)),
        field("spacing", "Spacing", "", "log", SPACING),
        field("flist", "Or these frequencies", "GHz", "", List(Limits::FREQUENCY, LONGEST_LIST)),

        field("z0_from", "Screening Z0", "", "typed", Choice(&[("typed", "As typed"), ("geometry", "From the geometry")])),
        field("z0", "Line impedance", "Ω", "50", IMPEDANCE),
        field("zs", "Source impedance", "Ω", "", IMPEDANCE).or(&["source_impedance"]),
        field("threshold", "Return-loss threshold", "dB", "20", LOSS).or(&["threshold_db"]),
        field("curves", "Other Rq curves", "nm", "10; 20; 30; 40; 50", List(Limits::ROUGHNESS, 6)),
        field("chart", "Chart", "", "loss", Text),
        field("tool", "Open tool", "", "", Text),
        field("help", "Open formula", "", "", Text),

        field("target_z0", "Target Z0", "Ω", "50", IMPEDANCE),
        field("target_phase", "Target phase", "deg", "90", Quantity(Limits::PHASE)),

        field("band_start", "Band from", "GHz", "", FREQUENCY),
        field("band_stop", "Band to", "GHz", "", FREQUENCY),
        field("budget", "Limit on", "", "extra_percent", Choice(&[("extra_percent", "Extra loss, % of smooth"), ("extra_db", "Extra loss, dB"), ("insertion_loss", "Insertion loss, dB")])),
        field("budget_percent", "At most", "%", "10", Quantity(Limits::PERCENT)),
        field("budget_db", "At most", "dB", "0.5", LOSS),

        field("sweep", "Input", "", "gap", Text),
        field("sweep_from", "From", "", "", Text),
        field("sweep_to", "To", "", "", Text),
        field("sweep_points", "Steps", "", "21", Quantity(Limits::STEPS)),
        field("sweep_spacing", "Spacing", "", "linear", SPACING),
        field("sweep_output", "Output", "", "z0", Text),

        field("tol_w", "Width ±", "µm", "2%", Tolerance(&p::WIDTH)),
        field("tol_gap", "Gap ±", "µm", "2%", Tolerance(&p::GAP)),
        field("tol_t", "Thickness ±", "µm", "10%", Tolerance(&p::THICKNESS)),
        field("tol_h", "Substrate height ±", "µm", "5%", Tolerance(&p::HEIGHT)),
        field("tol_er", "εr ±", "", "2%", Tolerance(&p::EPS_R)),
        field("tol_rq", "Rq ±", "nm", "20%", Tolerance(&p::RQ)),
        field("tol_wg", "Ground width ±", "µm", "", Tolerance(&p::GROUND_WIDTH)),
        field("tol_len", "Length ±", "mm", "", Tolerance(&p::LENGTH)),
        field("tol_ins_h", "Insulator height ±", "µm", "", Tolerance(&p::INSULATOR_HEIGHT)),
        field("tol_cover_h", "Cover height ±", "µm", "", Tolerance(&p::COVER_HEIGHT)),
        field("pitch", "A wider strip narrows the gaps", "", "false", Flag),
        field("distribution", "± means", "", "normal", Choice(&[("normal", "3σ of a normal spread"), ("uniform", "Ends of a uniform spread")])),
        field("samples", "Samples", "", "1000", Quantity(Limits::SAMPLES)),
        field("seed", "Seed", "", "1", Quantity(Limits::SEED)),
        field("z0_min", "Z0 at least", "Ω", "47.5", IMPEDANCE),
        field("z0_max", "Z0 at most", "Ω", "52.5", IMPEDANCE),
        field("min_rl", "Return loss at least", "dB", "", LOSS),
        field("max_il", "Insertion loss at most", "dB", "", LOSS),

        field("pin1", "Pinned design 1", "", "", Pin),
        field("pin2", "Pinned design 2", "", "", Pin),
        field("pin3", "Pinned design 3", "", "", Pin),
        field("pin4", "Pinned design 4", "", "", Pin),
    ]
};
