//! The functions that move one variable: `diff`, `at`, and the searches.
//!
//! All of them move the same other variables with it: those that a law or a definition ties to it.

use std::collections::BTreeSet;

use super::{Scope, Usage, labelled, located};
use crate::algebra::Variable;
use crate::error::{Error, Result};
use crate::language::derivative::derivative;
use crate::language::locate::{Aim, Search};
use crate::language::operations::{Mover, Value};
use crate::language::parser::{Syntax, SyntaxKind};
use crate::language::{Operation, Part, Term, Text, Ties};

/// The variables that a call brings in are numbered from here, above all that have a name.
const FIRST_BOUND: u32 = 1 << 30;

impl Mover {
    fn name(self) -> &'static str {
        match self {
            Self::Diff => "diff",
            Self::At => "at",
            Self::Search(Aim::Root) => "root",
            Self::Search(Aim::Greatest) => "argmax",
            Self::Search(Aim::Least) => "argmin",
        }
    }

    fn misuse(self, call: &Part) -> Error {
        let (count, example) = match self {
            Self::Diff => ("two", "throughput, kappa"),
            Self::At => ("three", "best_throughput, kappa, 2"),
            Self::Search(_) => ("four", "fd_gain - 1.2, kappa, 2, 9"),
        };
        let name = self.name();
        call.error(format!("this function takes {count} arguments"))
            .help(format!("as in {name}({example})"))
    }
}

impl Scope {
    pub(super) fn moving_call(
        &mut self,
        mover: Mover,
        arguments: &[Syntax],
        text: &Text,
        call: &Part,
    ) -> Result<Value> {
        let [formula, variable, rest @ ..] = arguments else {
            return Err(mover.misuse(call));
        };
        let new_name = match &variable.kind {
            SyntaxKind::Name(name) if mover != Mover::Diff && !self.knows(name) => Some(name),
            _ => None,
        };
        let depth = self.bound.len();
        if let Some(name) = new_name {
            let fresh = self.fresh_variable();
            self.bound.push((name.clone(), fresh));
        }
        let formula = self.resolve(formula, text)?;
        let name = text.part(variable.span.clone()).line();
        let variable = self.resolve(variable, text)?;
        self.bound.truncate(depth);

        let by = self.moved_variable(mover, variable, call)?;
        let mut numbers = Vec::new();
        for argument in rest {
            let part = text.part(argument.span.clone());
            numbers.push(located(self.resolve(argument, text)?.number(), &part)?);
        }
        let value = match (mover, &numbers[..]) {
            (Mover::Diff, []) => self.derivative(formula, by, call)?,
            (Mover::At, [value]) => self.moved(mover, &formula, by, value, call)?,
            (Mover::Search(aim), [from, to]) => {
                let unknown = self.fresh_variable();
                let formula = self.moved(mover, &formula, by, &Term::variable(unknown), call)?;
                let search = Search {
                    formula: searched(formula, aim, unknown, call)?,
                    ends: [from.clone(), to.clone()],
                    call: call.clone(),
                    aim,
                    unknown,
                    name,
                };
                Value::Number(search.into_term())
            }
            _ => return Err(mover.misuse(call)),
        };
        // The wrapper takes the label, so that a name inside keeps its own.
        let wrapped = |term: &Term| match term.label() {
            Some(_) if term.is_truth() => Term::new(Operation::All, vec![term.clone()]),
            Some(_) => Term::new(Operation::Sum, vec![term.clone()]),
            None => term.clone(),
        };
        Ok(labelled(value.map(wrapped), &call.line()))
    }

    fn fresh_variable(&mut self) -> Variable {
        self.bound_count += 1;
        Variable(FIRST_BOUND + self.bound_count)
    }

    fn moved_variable(&self, mover: Mover, argument: Value, call: &Part) -> Result<Variable> {
        let Some(mut by) = located(argument.number(), call)?.as_variable() else {
            let name = mover.name();
            return Err(call.error(format!(
                "the second argument of `{name}` must be a variable"
            )));
        };
        // A variable that is defined as another one is a second name for it.
        while let Some(other) = self.defined_terms().get(&by).and_then(Term::as_variable) {
            by = other;
        }
        Ok(by)
    }

    /// How the variables follow when `by` is varied. Only the definitions that `function` can
    /// reach are resolved, so that a definition may itself be a derivative.
    fn ties(&mut self, function: &Term, by: Variable, part: &Part) -> Result<Ties> {
        let set = self.defined.keys().copied().chain([by]).collect();
        let mut ties = self.vocabulary.ties(&set);
        let mut seen = BTreeSet::new();
        let mut pending = Vec::from_iter(function.variables().into_iter().chain([by]));
        while let Some(variable) = pending.pop() {
            if !seen.insert(variable) {
                continue;
            }
            if let Some(name) = self.defined.get(&variable).cloned()
                && let Value::Number(value) = self.own_value(&name, part)?
            {
                ties.abbreviations.insert(variable, value);
            }
            pending.extend(ties.get(variable).into_iter().flat_map(Term::variables));
        }
        Ok(ties)
    }

    /// Notes what moves. The error is a term without a value, if that is not clear.
    fn motion(
        &mut self,
        mover: Mover,
        function: &Term,
        by: Variable,
        call: &Part,
    ) -> Result<std::result::Result<Ties, Term>> {
        let ties = self.ties(function, by, call)?;
        if let Some(source) = ties.ambiguity(function, by) {
            return Ok(Err(Term::unclear(&format!(
                "`{}` by {} does not say what becomes of {}, which it follows from",
                mover.name(),
                self.name_of(by),
                self.name_of(source)
            ))));
        }
        // A name that a call has brought in means nothing outside that call.
        let has_name = |variable: &Variable| variable.0 < FIRST_BOUND;
        let mut motion = ties.motion(mover.name(), function, by);
        motion.held.retain(has_name);
        self.usage.add(&Usage {
            motions: Vec::from_iter(has_name(&by).then_some(motion)),
            ..Usage::default()
        });
        Ok(Ok(ties))
    }

    fn derivative(&mut self, of: Value, by: Variable, call: &Part) -> Result<Value> {
        let function = located(of.number(), call)?;
        Ok(Value::Number(
            match self.motion(Mover::Diff, &function, by, call)? {
                Ok(ties) => derivative(&function, by, &ties),
                Err(unclear) => unclear,
            },
        ))
    }

    /// The formula with `by` set to the value.
    fn moved(
        &mut self,
        mover: Mover,
        formula: &Value,
        by: Variable,
        value: &Term,
        call: &Part,
    ) -> Result<Value> {
        let parts = formula.terms().into_iter().cloned().collect();
        let together = Term::new(Operation::Sum, parts);
        let values = match self.motion(mover, &together, by, call)? {
            Ok(ties) => ties.following(&together, by, value),
            Err(unclear) => [(by, unclear)].into(),
        };
        // The value is needed even by a formula that does not have the variable.
        let needed = values[&by].clone();
        Ok(formula.map(|term| term.substitute(&values).needing([needed.clone()])))
    }

    fn name_of(&self, variable: Variable) -> &str {
        let mut named = self.variables().into_iter();
        let found = named.find(|(_, own)| *own == variable);
        found.map_or("a variable", |(name, _)| name)
    }
}

/// The formula of a search, if it is of a kind that can be searched.
fn searched(formula: Value, aim: Aim, unknown: Variable, call: &Part) -> Result<Term> {
    let term = match formula {
        Value::Condition(condition) if aim == Aim::Root => condition.term().clone(),
        other => located(other.number(), call)?,
    };
    term.within_limits()
        .map_err(|limit| call.error(limit.to_string()))?;
    let moves_inside = |part: &&Term| {
        matches!(part.operation(), Operation::Locate(_)) && part.variables().contains(&unknown)
    };
    if term.subterms().iter().any(moves_inside) {
        return Err(call
            .error("a search inside another one may not depend on the outer one's variable")
            .help("make that variable an axis of a sweep"));
    }
    Ok(term)
}
