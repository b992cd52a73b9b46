//! The value of a cell on one sheet.
//!
//! A cell takes the value that the nearest move put in it, or else the user's formula, or else the
//! model's. A formula is read anew on each sheet, so it follows whatever has moved there.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use itertools::Itertools;

use super::moves::Move;
use super::{Environment, Formula, Origin, Role, Symbolic, Usage};
use crate::algebra::{Kind, Variable};
use crate::error::{Error, Result};
use crate::language::{Parsed, Part, Term, Text, Value};

/// Of a file's definitions as it is first read, when each may use a later one.
pub const MAX_CHAIN: usize = 100;
/// Of all formulas that are open at once, which bounds the stack.
const MAX_LEVELS: usize = 10_000;
/// About what reading a cell adds to the stack, in levels of a formula.
const LEVELS_OF_A_CELL: usize = 4;
const MAX_CELLS: usize = 200_000;

/// A sheet's place among the open ones. A copy comes after the sheet that it was made from.
pub type SheetId = usize;
/// The sheet as the user filled it in.
pub const BASE: SheetId = 0;

#[derive(Clone)]
pub struct Cell {
    pub value: Value,
    pub usage: Arc<Usage>,
}

#[derive(Clone, Default)]
pub struct Sheet {
    /// `None` for the base.
    pub made_by: Option<Move>,
    cells: BTreeMap<Variable, Cell>,
    /// The value of each defining equation, even where the cell holds something else.
    equations: BTreeMap<Variable, Cell>,
}

/// Where a formula is being read.
#[derive(Clone, Default)]
pub struct Reader {
    pub sheet: SheetId,
    /// The cell whose formula it is, with the sheet on which that cell is computed.
    pub within: Option<(Variable, SheetId)>,
    /// The new names of the open calls, such as the x of `root(x^2 - 2, x, 0, 2)`.
    pub bound: Vec<(String, Variable)>,
    pub usage: Usage,
    /// The cells being computed, outermost first.
    open: Vec<OpenCell>,
    computed: usize,
    pub limits_chains: bool,
}

#[derive(Clone)]
struct OpenCell {
    variable: Variable,
    /// To meet the cell again with no further variable moved is to go in a circle.
    moved: BTreeSet<Variable>,
    levels: usize,
}

impl Reader {
    pub fn renew_budget(&mut self) {
        self.computed = 0;
    }

    pub fn spend(&mut self, part: &Part) -> Result<()> {
        self.computed += 1;
        if self.computed > MAX_CELLS {
            return Err(part.error(format!(
                "`at`, `diff` and the searches in this formula compute more than the limit of {MAX_CELLS} values"
            )));
        }
        Ok(())
    }
}

impl Sheet {
    pub fn of(made_by: Move) -> Self {
        Self {
            made_by: Some(made_by),
            ..Self::default()
        }
    }
}

impl Cell {
    pub fn of(term: Term, usage: Usage) -> Self {
        Self {
            value: Value::Number(term),
            usage: Arc::new(usage),
        }
    }

    fn free(variable: Variable) -> Self {
        Self::of(Term::variable(variable), Usage::default())
    }

    /// For a cell that is a number.
    pub fn term(&self) -> &Term {
        self.value.terms()[0]
    }

    /// The latest sheet whose move has a part in the value.
    pub fn latest_move(&self) -> SheetId {
        self.usage.moves.last().copied().unwrap_or(BASE)
    }

    /// The same cell, for a value that uses what the user has not named.
    fn unnamed(mut self) -> Self {
        Arc::make_mut(&mut self.usage).named.clear();
        self
    }

    /// With `placeholder` replaced by another cell's value.
    fn following(&self, template: &Term, placeholder: Variable, other: &Self) -> Self {
        let mut usage = Usage::clone(&self.usage);
        usage.add(&other.usage);
        let values = [(placeholder, other.term().clone())].into();
        Self::of(template.substitute(&values), usage)
    }
}

impl Environment {
    /// To be called when a role or an assignment has changed.
    pub(super) fn forget_values(&mut self) {
        self.sheets = vec![Sheet::default()];
    }

    /// The moves that made the sheet, from the latest, each with its sheet.
    pub(super) fn moves_to(&self, sheet: SheetId) -> impl Iterator<Item = (SheetId, &Move)> {
        let made = |sheet: SheetId| Some((sheet, self.sheets[sheet].made_by.as_ref()?));
        std::iter::successors(made(sheet), move |(_, latest)| made(latest.from))
    }

    /// The latest sheet whose move set the variable.
    pub(super) fn mover_of(&self, sheet: SheetId, variable: Variable) -> Option<SheetId> {
        let mut moves = self.moves_to(sheet);
        Some(moves.find(|(_, made)| made.variable == variable)?.0)
    }

    /// Whether the variable has a defining equation, and nobody has put anything in its place.
    pub(super) fn follows_the_model(&self, sheet: SheetId, variable: Variable) -> bool {
        matches!(self.role(variable), Role::Equation(_))
            && !self.assignments.contains_key(&variable)
            && self.mover_of(sheet, variable).is_none()
    }

    /// The cell's value where the reader is. It counts as used.
    pub(super) fn read_cell(&mut self, variable: Variable, part: &Part) -> Result<Value> {
        let cell = if self.mentions_itself(variable) {
            self.by_role(self.reader.sheet, variable, part)?
        } else {
            self.cell(self.reader.sheet, variable, part)?
        };
        self.reader.usage.add_cell(variable, &cell.usage);
        Ok(cell.value)
    }

    /// Whether the variable is met in its own `--at` or `with`.
    pub(super) fn mentions_itself(&self, variable: Variable) -> bool {
        self.reader.within.is_some_and(|(cell, sheet)| {
            cell == variable
                && matches!(self.assignments[&cell].origin, Origin::At | Origin::With)
                && self.mover_of(self.reader.sheet, cell) <= Some(sheet)
        })
    }

    pub(super) fn cell(&mut self, sheet: SheetId, variable: Variable, part: &Part) -> Result<Cell> {
        if let Some(known) = self.sheets[sheet].cells.get(&variable) {
            return Ok(known.clone());
        }
        let mut cell = self.written_out(sheet, variable, part)?;
        if let Value::Number(term) = &cell.value
            && self.is_symbolic(variable)
            && cell.latest_move() == BASE
            && (self.symbolic == Symbolic::Links || self.unset_in(term).is_none())
        {
            cell.value = Value::Number(Term::variable(variable));
        }
        self.sheets[sheet].cells.insert(variable, cell.clone());
        Ok(cell)
    }

    /// The same, even for a cell that stays symbolic.
    pub(super) fn written_out(
        &mut self,
        sheet: SheetId,
        variable: Variable,
        part: &Part,
    ) -> Result<Cell> {
        self.reader.spend(part)?;
        if sheet != BASE && self.may_give_way(variable) {
            return self.probability(sheet, variable, part);
        }
        self.since(sheet, sheet, variable, part)
    }

    /// The cell's value on `sheet`, if no move after `last` had set it.
    fn since(
        &mut self,
        sheet: SheetId,
        last: SheetId,
        variable: Variable,
        part: &Part,
    ) -> Result<Cell> {
        let Some(mover) = self.mover_of(last, variable) else {
            return self.by_assignment(sheet, variable, part);
        };
        let made = self.sheets[mover].made_by.clone().expect("it is a copy");
        // A value that builds on the old one goes on following what the old one follows.
        if let Some((template, placeholder)) = made.template.as_ref().filter(|_| sheet != mover)
            && self.may_follow(made.from, variable)
        {
            let old = self.since(sheet, made.from, variable, part)?;
            if old.latest_move() > mover {
                return Ok(made.value.following(template, *placeholder, &old));
            }
        }
        Ok(made.value)
    }

    /// Whether a move of another variable could change this one.
    fn may_follow(&self, sheet: SheetId, variable: Variable) -> bool {
        self.mover_of(sheet, variable).is_some()
            || self.assignments.contains_key(&variable)
            || matches!(self.role(variable), Role::Equation(_) | Role::Default(_))
    }

    fn by_assignment(&mut self, sheet: SheetId, variable: Variable, part: &Part) -> Result<Cell> {
        let Some(assignment) = self.assignments.get(&variable).cloned() else {
            return self.by_role(sheet, variable, part);
        };
        match &assignment.formula {
            _ if assignment.is_held && sheet != BASE => self.held(sheet, variable, part),
            Formula::Computed(cell) => Ok(cell.clone().unnamed()),
            Formula::Written(text) if assignment.is_held => {
                Ok(self.by_formula(sheet, variable, text, part)?.unnamed())
            }
            Formula::Written(text) => {
                let mut cell = self.by_formula(sheet, variable, text, part)?;
                if assignment.origin != Origin::With {
                    cell.value = cell.value.labelled(self.name_of(variable));
                }
                Ok(cell)
            }
        }
    }

    /// The operating point. In `with: {phi: phi/2}`, the second φ still follows its equation.
    fn held(&mut self, sheet: SheetId, variable: Variable, part: &Part) -> Result<Cell> {
        let point = self.cell(BASE, variable, part)?;
        if matches!(self.role(variable), Role::Equation(_))
            && point.term().variables().contains(&variable)
        {
            let network = self.by_role(sheet, variable, part)?;
            return Ok(point.following(point.term(), variable, &network));
        }
        Ok(point)
    }

    fn by_formula(
        &mut self,
        sheet: SheetId,
        variable: Variable,
        text: &Text,
        part: &Part,
    ) -> Result<Cell> {
        let parsed = Parsed::new(text)?;
        let levels = parsed.depth() + LEVELS_OF_A_CELL;
        self.open(sheet, variable, levels, part)?;
        let cell = self.read_on(sheet, Some(variable), |this| parsed.read(this));
        self.reader.open.pop();
        cell
    }

    pub(super) fn by_role(
        &mut self,
        sheet: SheetId,
        variable: Variable,
        part: &Part,
    ) -> Result<Cell> {
        match self.role(variable).clone() {
            Role::Free(_) | Role::Unset => Ok(Cell::free(variable)),
            Role::Default(term) => self.of_model(sheet, &term, part),
            Role::Equation(term) => {
                if let Some(known) = self.sheets[sheet].equations.get(&variable) {
                    return Ok(known.clone());
                }
                let cell = self.by_equation(sheet, variable, &term, part)?;
                self.sheets[sheet].equations.insert(variable, cell.clone());
                Ok(cell)
            }
        }
    }

    fn by_equation(
        &mut self,
        sheet: SheetId,
        variable: Variable,
        equation: &Term,
        part: &Part,
    ) -> Result<Cell> {
        if sheet == BASE && self.symbolic == Symbolic::Equations {
            return Ok(Cell::free(variable));
        }
        let mut cell = self.of_model(sheet, equation, part)?;
        if cell.latest_move() != sheet {
            return self.by_role(cell.latest_move(), variable, part);
        }
        if let Some(made) = &self.sheets[sheet].made_by
            && made.chain_rule.is_some()
        {
            cell.value = Value::Number(self.name_for_diff(sheet, variable, cell.term(), part)?);
        }
        Ok(cell)
    }

    /// One of the model's formulas, in the cells of this sheet.
    pub(super) fn of_model(&mut self, sheet: SheetId, term: &Term, part: &Part) -> Result<Cell> {
        let value = Value::Number(term.clone());
        let cell = self.read_on(sheet, None, |this| this.instantiated(&value, part))?;
        Ok(cell.unnamed())
    }

    /// A cell's formula means the same wherever it is first needed, so it gets a reader of its own.
    fn read_on(
        &mut self,
        sheet: SheetId,
        within: Option<Variable>,
        read: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> Result<Cell> {
        use std::mem::{replace, take};
        let outer_sheet = replace(&mut self.reader.sheet, sheet);
        let outer_within = replace(&mut self.reader.within, within.zip(Some(sheet)));
        let outer_bound = take(&mut self.reader.bound);
        let outer_usage = take(&mut self.reader.usage);
        let value = read(self);
        self.reader.sheet = outer_sheet;
        self.reader.within = outer_within;
        self.reader.bound = outer_bound;
        let usage = Arc::new(replace(&mut self.reader.usage, outer_usage));
        Ok(Cell {
            value: value?,
            usage,
        })
    }

    fn open(
        &mut self,
        sheet: SheetId,
        variable: Variable,
        levels: usize,
        part: &Part,
    ) -> Result<()> {
        let moved = self.moves_to(sheet).map(|(_, made)| made.variable);
        let moved = BTreeSet::from_iter(moved.filter(|&other| !Kind::Bound.has(other)));
        let open = &self.reader.open;
        let is_same = |other: &OpenCell| other.variable == variable && other.moved == moved;
        if let Some(first) = open.iter().position(is_same) {
            return Err(self.circle(&open[first..], part));
        }
        if self.reader.limits_chains && open.len() == MAX_CHAIN {
            return Err(part.error(format!(
                "definitions nest deeper than the limit of {MAX_CHAIN} levels"
            )));
        }
        let levels = levels + open.last().map_or(0, |outer| outer.levels);
        if levels > MAX_LEVELS {
            return Err(part.error(format!(
                "the definitions together nest deeper than the limit of {MAX_LEVELS} levels"
            )));
        }
        self.reader.open.push(OpenCell {
            variable,
            moved,
            levels,
        });
        Ok(())
    }

    fn circle(&self, cells: &[OpenCell], part: &Part) -> Error {
        let first = cells[0].variable;
        let name = self.name_of(first);
        let mut path = cells.iter().map(|cell| self.name_of(cell.variable));
        let path = format!("{} -> {name}", path.join(" -> "));
        part.error(match self.assignments[&first].origin {
            Origin::At => format!("the values depend on each other: {path}"),
            _ => format!("the definition of `{name}` is cyclic: {path}"),
        })
    }
}
