//! The value of a cell on one sheet.
//!
//! A cell holds what the nearest move put in it, or else what the user's sheet has. A formula is
//! read anew on each sheet, so it follows whatever has moved there.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::contents::{BASE, Content, Move, SheetId};
use super::strategy::Probabilities;
use super::{Environment, Reading, Usage};
use crate::algebra::{Kind, Variable};
use crate::error::{Error, Result};
use crate::language::{Parsed, Part, Term, Text, Value};
use crate::model::{Description, Links, Symbol};

/// Of all formulas that are open at once, which bounds the stack.
const MAX_LEVELS: usize = 10_000;
/// About what reading a cell adds to the stack, in levels of a formula.
const LEVELS_OF_A_CELL: usize = 4;
const MAX_CELLS: usize = 200_000;

/// Where a formula is being read.
#[derive(Clone, Default)]
pub struct Reader {
    pub sheet: SheetId,
    /// How many of the user's names the formula sees.
    pub visible: usize,
    /// The new names of the open calls, such as the x of `root(x^2 - 2, x, 0, 2)`.
    pub bound: Vec<(String, Variable)>,
    pub usage: Usage,
    /// The cells being computed, outermost first.
    open: Vec<OpenCell>,
    computed: usize,
}

#[derive(Clone)]
struct OpenCell {
    variable: Variable,
    /// To meet the cell again with no further variable moved is to go in a circle.
    moved: BTreeSet<Variable>,
    levels: usize,
}

impl Reader {
    pub fn spend(&mut self, part: &Part) -> Result<()> {
        self.computed += 1;
        if self.computed > MAX_CELLS {
            return Err(part.error(format!(
                "`at`, `diff` and the searches in this formula compute more than the limit of \
                 {MAX_CELLS} values"
            )));
        }
        Ok(())
    }
}

impl Environment {
    /// The moves that made the sheet, from the latest.
    pub(super) fn moves_to(&self, sheet: SheetId) -> impl Iterator<Item = &Move> {
        let made = |sheet: SheetId| self.sheets[sheet].made_by.as_ref();
        std::iter::successors(made(sheet), move |latest| made(latest.from))
    }

    pub(super) fn content(&self, sheet: SheetId, cell: Variable) -> Option<&Content> {
        let mut sheets = [sheet]
            .into_iter()
            .chain(self.moves_to(sheet).map(|made| made.from));
        sheets.find_map(|sheet| self.sheets[sheet].contents.get(&cell))
    }

    /// The model's formula in the cell, if nobody has put anything in its place.
    pub(super) fn model_formula(&self, sheet: SheetId, cell: Variable) -> Option<&Term> {
        match self.content(sheet, cell)? {
            Content::Model(term) => Some(term),
            _ => None,
        }
    }

    /// Whether the user has given the cell a formula, a range or an axis.
    pub(super) fn is_set(&self, cell: Variable) -> bool {
        !matches!(
            self.content(BASE, cell),
            None | Some(Content::Free(_) | Content::Model(_))
        )
    }

    /// A variable of the term whose cell is empty.
    pub(super) fn unset_in(&self, term: &Term) -> Option<Variable> {
        let mut variables = term.variables().into_iter();
        variables.find(|&variable| !self.is_filled(variable) && !Kind::Bound.has(variable))
    }

    /// The cell's value where the reader is. It counts as used.
    pub(super) fn read_cell(&mut self, variable: Variable, part: &Part) -> Result<Value> {
        let cell = self.cell(self.reader.sheet, variable, part)?;
        self.reader.usage.add_cell(variable, &cell.usage);
        Ok(cell.value)
    }

    pub(super) fn cell(&mut self, sheet: SheetId, cell: Variable, part: &Part) -> Result<Reading> {
        if let Some(known) = self.sheets[sheet].values.get(&cell) {
            return Ok(known.clone());
        }
        let mut reading = self.written_out(sheet, cell, part)?;
        let is_formula = self.model_formula(sheet, cell).is_some()
            || self.content(sheet, cell).and_then(Content::text).is_some();
        if is_formula && matches!(reading.value, Value::Number(_)) {
            self.name_if_wanted(sheet, cell, &mut reading, part)?;
        }
        self.sheets[sheet].values.insert(cell, reading.clone());
        Ok(reading)
    }

    /// Puts a name in place of a computed number, where the readers of the sheet want one. On a copy,
    /// a cell that the move has not changed keeps the name that it had before.
    fn name_if_wanted(
        &mut self,
        sheet: SheetId,
        cell: Variable,
        reading: &mut Reading,
        part: &Part,
    ) -> Result<()> {
        let Some(made) = &self.sheets[sheet].made_by else {
            if self.stays_a_name(cell, reading) {
                reading.value = Value::Number(Term::variable(cell));
            }
            return Ok(());
        };
        let has_moved = reading.usage.moves.contains(&sheet);
        if has_moved && is_link_term(cell) {
            self.name_for_diff(sheet, cell, reading, part)?;
        } else if !has_moved && (self.keeps_names || is_link_term(cell)) {
            *reading = self.cell(made.from, cell, part)?;
        }
        Ok(())
    }

    /// Whether a computed cell stays a variable in what is read. A claim then takes its formula as
    /// an equation, and a sweep computes it once for all its columns.
    pub(super) fn stays_a_name(&self, cell: Variable, reading: &Reading) -> bool {
        let is_physical = |&source: &Variable| {
            Symbol::of(source).and_then(Symbol::belongs_to) == Some(Description::Physical)
        };
        if self.keeps_names {
            true
        } else if self.is_of_claim {
            is_link_term(cell) && reading.usage.reached.iter().any(is_physical)
        } else {
            Symbol::of(cell).is_some_and(|symbol| Links::SYMBOLS.contains(&symbol))
        }
    }

    /// The cell's value, even if it stays a name.
    pub(super) fn written_out(
        &mut self,
        sheet: SheetId,
        cell: Variable,
        part: &Part,
    ) -> Result<Reading> {
        self.reader.spend(part)?;
        let content = self.content(sheet, cell).cloned();
        let mut reading = match &content {
            None | Some(Content::Free(_) | Content::Declared(_)) => {
                return Ok(Reading::of(Term::variable(cell)));
            }
            Some(Content::Value(value)) => return Ok(value.clone()),
            Some(Content::Unclear(reason)) => return Ok(Reading::of(Term::unclear(reason))),
            Some(Content::Refused(reason)) => return Err(part.error(*reason)),
            Some(Content::Model(term)) => self.of_model(sheet, term, part)?,
            Some(Content::Defined(text) | Content::Given(text)) => {
                self.by_formula(sheet, cell, (text, self.names.of_sheet()), part)?
            }
            Some(Content::Result(text, visible)) => {
                self.by_formula(sheet, cell, (text, *visible), part)?
            }
        };
        if let Some(Content::Given(text)) = &content {
            self.check_follows_plainly(cell, text, &reading.usage, part)?;
        }
        let has_label = match content {
            Some(Content::Model(_)) => Probabilities::with(cell).is_some(),
            Some(Content::Given(_)) => !self.is_of_claim,
            _ => true,
        };
        if has_label {
            reading.value = reading.value.labelled(self.names.name_of(cell));
        }
        Ok(reading)
    }

    fn by_formula(
        &mut self,
        sheet: SheetId,
        cell: Variable,
        (text, visible): (&Text, usize),
        part: &Part,
    ) -> Result<Reading> {
        let parsed = Parsed::new(text)?;
        self.open(sheet, cell, parsed.depth() + LEVELS_OF_A_CELL, part)?;
        let reading = self.read_on(sheet, visible, |this| parsed.read(this));
        self.reader.open.pop();
        let reading = reading?;
        if !Kind::Definition.has(cell) {
            reading.value.clone().into_number(&text.whole())?;
        }
        Ok(reading)
    }

    /// One of the model's formulas, in the cells of this sheet.
    pub(super) fn of_model(&mut self, sheet: SheetId, term: &Term, part: &Part) -> Result<Reading> {
        self.read_on(sheet, 0, |this| {
            this.instantiated(&Value::of(term.clone()), part)
        })
    }

    /// A value in the model's variables, with each one's cell in its place.
    pub(super) fn instantiated(&mut self, value: &Value, part: &Part) -> Result<Value> {
        let mut cells = BTreeMap::new();
        for variable in value.variables() {
            let cell = self.read_cell(variable, part)?.into_number(part)?;
            if cell.as_variable() != Some(variable) {
                cells.insert(variable, cell);
            }
        }
        let value = value.map(|term| term.substitute(&cells));
        value.check_size(part)?;
        Ok(value)
    }

    /// A cell's formula means the same wherever it is first needed, so it gets a reader of its own.
    pub(super) fn read_on(
        &mut self,
        sheet: SheetId,
        visible: usize,
        read: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> Result<Reading> {
        use std::mem::{replace, take};
        let outer_sheet = replace(&mut self.reader.sheet, sheet);
        let outer_visible = replace(&mut self.reader.visible, visible);
        let outer_bound = take(&mut self.reader.bound);
        let outer_usage = take(&mut self.reader.usage);
        let value = read(self);
        self.reader.sheet = outer_sheet;
        self.reader.visible = outer_visible;
        self.reader.bound = outer_bound;
        let usage = replace(&mut self.reader.usage, outer_usage);
        value.map(|value| Reading { value, usage })
    }

    fn open(&mut self, sheet: SheetId, cell: Variable, levels: usize, part: &Part) -> Result<()> {
        let moved = self.moves_to(sheet).map(|made| made.variable);
        let moved: BTreeSet<_> = moved.filter(|&other| !Kind::Bound.has(other)).collect();
        let open = &self.reader.open;
        let is_same = |other: &OpenCell| other.variable == cell && other.moved == moved;
        if let Some(first) = open.iter().position(is_same) {
            return Err(self.circle(&open[first..], part));
        }
        let levels = levels + open.last().map_or(0, |outer| outer.levels);
        if levels > MAX_LEVELS {
            return Err(part.error(format!(
                "the definitions together nest deeper than the limit of {MAX_LEVELS} levels"
            )));
        }
        self.reader.open.push(OpenCell {
            variable: cell,
            moved,
            levels,
        });
        Ok(())
    }

    fn circle(&self, cells: &[OpenCell], part: &Part) -> Error {
        let name = self.names.name_of(cells[0].variable);
        let path = cells
            .iter()
            .map(|cell| self.names.name_of(cell.variable))
            .join(" -> ");
        part.error(format!(
            "the values depend on each other in a circle: {path} -> {name}"
        ))
        .help(format!(
            "a formula takes the place of what {name} was; to change that instead, write \
                 at(f, {name}, {name}/2)"
        ))
    }
}

/// Whether it is a gain, an ι, φ or β.
fn is_link_term(cell: Variable) -> bool {
    Symbol::of(cell).is_some_and(|symbol| Symbol::DEPENDENT.contains(&symbol))
}

impl Reading {
    /// A number that has used nothing.
    pub(super) fn of(term: Term) -> Self {
        Self {
            value: Value::Number(term),
            usage: Usage::default(),
        }
    }

    /// For a reading that is a number or a truth.
    pub fn term(&self) -> &Term {
        self.value.terms()[0]
    }
}
