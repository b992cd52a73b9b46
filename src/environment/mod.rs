//! The one place that says what a formula means. Claims, `eval`, sweeps, stages and the
//! typesetter all read their formulas here.
//!
//! The idea is a spreadsheet. Each variable is a cell that is free or has a formula, from the
//! model or from the user, and all cells are filled in before any formula is read. `at(f, x, v)`
//! reads f on a copy of the sheet with v in cell x. All that follows from x is computed again
//! there, and nothing else moves. `diff` and the searches are `at` with an unknown for v.
//!
//! | step | files |
//! |---|---|
//! | what the user wrote, as cells | `declarations`, `range`, `claims`, `formulas` |
//! | a name to its cell | `names` |
//! | a cell's value on one sheet | `cells`, `policy` |
//! | a copy of the sheet | `moves`, `bounds` |
//! | what a formula has used | `usage` |

mod bounds;
mod cells;
mod claims;
mod declarations;
mod formulas;
mod moves;
mod names;
mod policy;
mod range;
mod usage;

use std::collections::BTreeMap;

use self::cells::{Cell, Reader, Sheet};
pub use self::declarations::{CLAIM_FILE_KEYS, CLAIM_FILE_VERSION, Declarations, mentions_leak};
pub use self::formulas::{Evaluated, Formulas, Given, ScaledMeasure, cancelled};
use self::names::Names;
pub use self::usage::{Motion, Usage};
use crate::algebra::{Kind, Variable};
use crate::error::Result;
use crate::language::{Condition, Parsed, Part, Range, Term, Text, Value};
use crate::model::{Links, Symbol};
use crate::paper::{Measure, Paper};

/// What a variable is, unless the user has assigned it a formula.
#[derive(Clone)]
enum Role {
    /// Any value in the range: a claim is about all of them, and a network gives one.
    Free(Range),
    /// It has no value, so no formula that needs it has one.
    Unset,
    /// A defining equation of the model.
    Equation(Term),
    /// What a probability or a price is taken to be at a network.
    Default(Term),
}

/// A formula that the user put in a cell.
#[derive(Clone)]
struct Assignment {
    formula: Formula,
    origin: Origin,
    /// Whether it gives the operating point, which is computed first and then held. Any other
    /// assignment is a definition, and follows each move.
    is_held: bool,
}

#[derive(Clone)]
enum Formula {
    Written(Text),
    Computed(Cell),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    Define,
    /// In this and in `With`, a formula's own variable is what it would have been without it.
    At,
    With,
    /// A column or a value. It sees only this many of the user's names, those that came before it.
    Result(usize),
}

/// The cells that stay variables in what is read, wherever no move has changed them.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Symbolic {
    /// Those with a defining equation, which a claim takes as a premise.
    Equations,
    /// The four links, which a sweep computes once for all its columns.
    Links,
    /// Each that is a number, so that a typeset formula keeps its names.
    Everything,
}

#[derive(Clone)]
pub struct Environment {
    paper: Paper,
    symbolic: Symbolic,
    names: Names,
    /// A variable without a role is unset.
    roles: BTreeMap<Variable, Role>,
    assignments: BTreeMap<Variable, Assignment>,
    /// The user's sheet, and then the copies of the moves that are being read.
    sheets: Vec<Sheet>,
    reader: Reader,
    /// While a formula is searched for measures, each that has been met with its placeholder.
    measures: Option<Vec<(&'static Measure, Variable)>>,
    /// Ends the message about an unknown name.
    advice: &'static str,
}

impl Environment {
    /// The model's equations, and nothing else yet.
    fn new(paper: Paper, symbolic: Symbolic, advice: &'static str) -> Self {
        let equations = Symbol::laws(paper.has_leak).into_iter();
        Self {
            roles: equations
                .map(|(variable, value)| (variable, Role::Equation(value)))
                .collect(),
            paper,
            symbolic,
            names: Names::default(),
            assignments: BTreeMap::new(),
            sheets: vec![Sheet::default()],
            reader: Reader::default(),
            measures: None,
            advice,
        }
    }

    fn role(&self, variable: Variable) -> &Role {
        self.roles.get(&variable).unwrap_or(&Role::Unset)
    }

    fn assign(&mut self, variable: Variable, formula: Formula, origin: Origin, is_held: bool) {
        let assignment = Assignment {
            formula,
            origin,
            is_held,
        };
        self.assignments.insert(variable, assignment);
    }

    fn define(&mut self, variable: Variable, text: &Text, origin: Origin) {
        self.assign(variable, Formula::Written(text.clone()), origin, false);
    }

    fn is_symbolic(&self, variable: Variable) -> bool {
        match self.symbolic {
            Symbolic::Equations => false,
            Symbolic::Links => {
                Symbol::of(variable).is_some_and(|symbol| Links::SYMBOLS.contains(&symbol))
            }
            Symbolic::Everything => true,
        }
    }

    /// A variable of the term that has no value.
    fn unset_in(&self, term: &Term) -> Option<Variable> {
        term.variables().into_iter().find(|&variable| {
            let is_assigned = self.assignments.contains_key(&variable);
            matches!(self.role(variable), Role::Unset)
                && !(is_assigned && self.is_symbolic(variable))
                && !Kind::Bound.has(variable)
        })
    }

    pub fn value(&mut self, text: &Text) -> Result<Value> {
        self.reader.renew_budget();
        Parsed::new(text)?.read(self)
    }

    pub fn number(&mut self, text: &Text) -> Result<Term> {
        self.value(text)?.into_number(&text.whole())
    }

    pub fn condition(&mut self, text: &Text) -> Result<Condition> {
        self.value(text)?.into_condition(&text.whole())
    }

    /// What has been used since the last call.
    pub fn take_usage(&mut self) -> Usage {
        std::mem::take(&mut self.reader.usage)
    }

    /// What `read` gives, with what it has used. That counts as used outside it too.
    fn tracked<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<(T, Usage)> {
        let outer = self.take_usage();
        let value = read(self);
        let usage = std::mem::replace(&mut self.reader.usage, outer);
        self.reader.usage.add(&usage);
        Ok((value?, usage))
    }

    /// A value in the model's variables, with each one's cell in its place.
    fn instantiated(&mut self, value: &Value, part: &Part) -> Result<Value> {
        let mut cells = BTreeMap::new();
        for variable in value.terms().into_iter().flat_map(Term::variables) {
            let cell = self.read_cell(variable, part)?.into_number(part)?;
            if cell.as_variable() != Some(variable) {
                cells.insert(variable, cell);
            }
        }
        let value = value.map(|term| term.substitute(&cells));
        value.check_size(part)?;
        Ok(value)
    }
}
