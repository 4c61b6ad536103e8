//! A material's Dk and Df by frequency, as a data sheet lists them.

use std::fmt;

use serde::{Serialize, Serializer};

use super::reader::{Reader, not_allowed};
use super::{Design, Limits};
use crate::warning::hertz;
use crate::{Error, Quantity, Result};

/// A material at one frequency.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct DielectricRow {
    /// In hertz.
    pub frequency: Quantity,
    /// Dk, through the thickness.
    pub eps_r: Quantity,
    /// Df.
    pub loss_tangent: Quantity,
}

/// A layer's Dk and Df by frequency, to which a causal model is fitted.
///
/// ```
/// use roughline::model::{Design, DielectricTable, Layer};
///
/// let mut design = Design::microstrip(0.2e-3, 18e-6, Layer::new(0.1e-3, 4.0));
/// // Frequency, Dk and Df.
/// let table = DielectricTable::new(&[[10e9, 3.64, 0.010], [1e9, 3.69, 0.009]])?;
/// assert_eq!(table.rows()[0].eps_r, 3.69);
/// design.substrate.table = Some(table);
/// # Ok::<(), roughline::Error>(())
/// ```
// The rows are held in place, so that a layer can be `Copy`.
#[derive(Clone, Copy, PartialEq)]
pub struct DielectricTable {
    rows: [DielectricRow; Self::MOST_ROWS],
    count: usize,
}

const KEYS: [&str; 3] = ["frequency", "eps_r", "loss_tangent"];

impl DielectricTable {
    /// The most rows.
    pub const MOST_ROWS: usize = 32;
    /// Those of a row's three values.
    pub(crate) const LIMITS: [Limits; 3] = [
        Limits::FREQUENCY,
        Limits::PERMITTIVITY,
        Limits::LOSS_TANGENT,
    ];

    /// A table of rows in any order, each a frequency in hertz, a Dk and a Df.
    ///
    /// ```
    /// # use roughline::model::DielectricTable;
    /// let table = DielectricTable::new(&[[1e9, 3.71, 0.002], [10e9, 3.69, 0.004]])?;
    /// assert_eq!(table.rows().len(), 2);
    /// # Ok::<(), roughline::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Input`] for no rows or too many, a value out of range, or a repeated frequency.
    pub fn new(rows: &[[f64; 3]]) -> Result<Self> {
        Self::of_field("table", rows)
    }

    /// As [`Self::new`], with errors that name `field`.
    pub(crate) fn of_field(field: &str, rows: &[[f64; 3]]) -> Result<Self> {
        let (count, most) = (rows.len(), Self::MOST_ROWS);
        if !(1..=most).contains(&count) {
            return Err(Error::input(
                field,
                format!("{count} rows. Allowed: 1 to {most}."),
            ));
        }
        let mut table = Self {
            rows: Default::default(),
            count,
        };
        for (index, row) in crate::numeric::sorted_by(rows, |row| row[0])
            .iter()
            .enumerate()
        {
            let value = |place: usize| Self::LIMITS[place].check(field, row[place]);
            if index > 0 && table.rows[index - 1].frequency == row[0] {
                let problem = format!("{} has two rows. Allowed: one.", hertz(row[0]));
                return Err(Error::input(field, problem));
            }
            table.rows[index] = DielectricRow {
                frequency: value(0)?,
                eps_r: value(1)?,
                loss_tangent: value(2)?,
            };
        }
        Ok(table)
    }

    /// The rows, in rising frequency.
    ///
    /// ```
    /// # use roughline::model::DielectricTable;
    /// let table = DielectricTable::new(&[[1e9, 3.71, 0.002], [10e9, 3.69, 0.004]])?;
    /// assert_eq!(table.rows()[1].loss_tangent, 0.004);
    /// # Ok::<(), roughline::Error>(())
    /// ```
    pub fn rows(&self) -> &[DielectricRow] {
        &self.rows[..self.count]
    }

    /// The `table` of a layer's object.
    pub(crate) fn read(layer: &Reader) -> Result<Option<Self>> {
        let (field, value) = (layer.field("table"), layer.get("table"));
        if value.is_null() {
            return Ok(None);
        }
        if !value.is_array() {
            return Err(not_allowed(
                &field,
                value,
                "a list of { frequency, eps_r, loss_tangent }",
            ));
        }
        let rows = layer.list("table", Self::MOST_ROWS, |row, path| {
            let row = Reader::new(row, path, &KEYS)?;
            let value = |place: usize| row.required(KEYS[place], Self::LIMITS[place]);
            Ok([value(0)?, value(1)?, value(2)?])
        })?;
        Self::of_field(&field, &rows).map(Some)
    }

    /// The row nearest to `frequency`. It stands for the table wherever one value is wanted.
    pub(crate) fn nearest(&self, frequency: f64) -> DielectricRow {
        let distance =
            |row: &&DielectricRow| (row.frequency / frequency).max(frequency / row.frequency);
        let rows = self.rows().iter();
        *rows
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .unwrap_or(&self.rows[0])
    }

    /// Scales one `column`, so that the row nearest to `frequency` has `value`.
    pub(crate) fn scale(
        &mut self,
        column: fn(&mut DielectricRow) -> &mut f64,
        frequency: f64,
        value: f64,
    ) {
        let old = *column(&mut self.nearest(frequency));
        for own in self.rows[..self.count].iter_mut().map(column) {
            *own = if old > 0.0 {
                value * (*own / old)
            } else {
                *own + value
            };
        }
    }
}

impl fmt::Debug for DielectricTable {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.rows().fmt(formatter)
    }
}

impl Serialize for DielectricTable {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        self.rows().serialize(serializer)
    }
}

impl Design {
    /// The table of the layer at `part`, or at its entry `index`.
    pub(crate) fn table(&self, part: &str, index: usize) -> Option<&DielectricTable> {
        match part {
            "substrate" => self.substrate.table.as_ref(),
            "insulator" => self.insulator.as_ref()?.table.as_ref(),
            "cover" => self.cover.as_ref()?.table.as_ref(),
            "layers_below" => self.layers_below.get(index)?.table.as_ref(),
            "layers_above" => self.layers_above.get(index)?.table.as_ref(),
            _ => None,
        }
    }

    /// Gives that layer a table, if the design has the layer. Its single values follow the table.
    pub(crate) fn set_table(&mut self, part: &str, index: usize, table: DielectricTable) {
        let row = table.nearest(self.substrate.reference_frequency);
        macro_rules! set {
            ($layer:expr) => {
                if let Some(layer) = $layer {
                    (layer.eps_r, layer.loss_tangent) = (row.eps_r, row.loss_tangent);
                    layer.table = Some(table);
                }
            };
        }
        match part {
            "substrate" => set!(Some(&mut self.substrate)),
            "cover" => set!(&mut self.cover),
            "insulator" => set!(&mut self.insulator),
            "layers_below" => set!(self.layers_below.get_mut(index)),
            "layers_above" => set!(self.layers_above.get_mut(index)),
            _ => {}
        }
    }
}
