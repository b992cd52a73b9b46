//! What a sheet's cells hold, and how a copy came from the sheet before it.

use std::collections::BTreeMap;

use super::Reading;
use crate::algebra::Variable;
use crate::language::{Range, Substitution, Term, Text};

/// A sheet's place among the open ones. A copy comes after the sheet that it was made from.
pub type SheetId = usize;
/// The sheet as the user filled it in.
pub const BASE: SheetId = 0;

/// What a cell holds. A command's cell may also be empty, and then no formula that needs it has a
/// value.
#[derive(Clone)]
pub enum Content {
    /// Any value in the paper's range, or the value of a flag.
    Free(Range),
    /// Any value in the user's range, or each value of an axis.
    Declared(Range),
    /// A formula of the model, in its other cells.
    Model(Term),
    /// A formula from a file's `define`.
    Defined(Text),
    /// A formula from `with` or `--at`.
    Given(Text),
    /// A column or a value, which sees only this many of the user's names.
    Result(Text, usize),
    Value(Reading),
    /// A move has left it without one meaning, for this reason. A claim that reads it is undecided.
    Unclear(&'static str),
    /// A move has left it with two meanings, for this reason. To read it is an error.
    Refused(&'static str),
}

impl Content {
    pub fn text(&self) -> Option<&Text> {
        match self {
            Self::Defined(text) | Self::Given(text) | Self::Result(text, _) => Some(text),
            _ => None,
        }
    }
}

#[derive(Clone, Default)]
pub struct Sheet {
    /// `None` for the base.
    pub made_by: Option<Move>,
    /// A copy has only those that differ from the sheet that it was made from.
    pub contents: BTreeMap<Variable, Content>,
    /// The cells that have been computed.
    pub values: BTreeMap<Variable, Reading>,
}

/// How a copy came from the sheet before it.
#[derive(Clone)]
pub struct Move {
    pub from: SheetId,
    pub variable: Variable,
    /// Whether it is `at(f, x, x)`, which keeps x as it is and changes nothing.
    pub is_still: bool,
    /// Present for `diff`.
    pub chain_rule: Option<SlopeNames>,
}

/// The variables that `diff` brings in.
#[derive(Clone, Default)]
pub struct SlopeNames {
    /// Each stands for a link term, so that a slope can be written in terms of it.
    pub equations: Substitution,
    /// What each is where the slope is taken.
    pub at_rest: Substitution,
}
