//! `at`, `diff`, `average` and the searches. Each reads its formula on a copy of the sheet.
//!
//! `diff(f, x)` is the slope in h of `at(f, x, x + h)` at h = 0, and a mean or a search is
//! about `at(f, x, t)`. So all of them move the same variables.

use std::collections::BTreeSet;

use super::cells::{Cell, Sheet, SheetId};
use super::names::{self, Meaning};
use super::policy::following;
use super::{Environment, Motion, Role, Usage};
use crate::algebra::{Kind, Variable};
use crate::error::Result;
use crate::kernel::boxes::Implication;
use crate::language::{
    Aim, Condition, Mover, MovingCall, Operation, Part, Substitution, Term, Value, average,
    derivative,
};
use crate::locate::Search;
use crate::model::{Description, Symbol};
use crate::number::Signs;

/// How a sheet differs from the one that it is a copy of.
#[derive(Clone)]
pub struct Move {
    pub from: SheetId,
    pub variable: Variable,
    pub value: Cell,
    /// If the value builds on the old one: the same with a placeholder for that.
    pub template: Option<(Term, Variable)>,
    pub giving_way: Substitution,
    /// Present for `diff`.
    pub chain_rule: Option<ChainRule>,
}

/// The variables that `diff` brings in.
#[derive(Clone, Default)]
pub struct ChainRule {
    /// Each stands for one of the model's equations, so that a slope can be written in terms of it.
    equations: Substitution,
    /// What each is where the slope is taken.
    at_rest: Substitution,
}

/// A formula as it was read on a copy of the sheet.
struct Moved {
    value: Value,
    usage: Usage,
    chain_rule: ChainRule,
    /// What holds where the move has led to a network and a strategy.
    allowed: Vec<Condition>,
}

impl Environment {
    pub(super) fn moved(&mut self, call: &MovingCall) -> Result<Value> {
        let (variable, new_name) = self.moved_variable(call)?;
        let value = match call.mover {
            Mover::At => self.at(call, variable, new_name)?,
            Mover::Diff => Value::Number(self.diff(call, variable)?),
            Mover::Average => Value::Number(self.average(call, variable, new_name)?),
            Mover::Search(aim) => Value::Number(self.search(call, aim, variable, new_name)?),
        };
        // The wrapper takes the label, so that a name inside keeps its own.
        let wrapped = |term: &Term| match term.label() {
            Some(_) if term.is_truth() => Term::new(Operation::All, vec![term.clone()]),
            Some(_) => Term::sum([term.clone()]),
            None => term.clone(),
        };
        Ok(value.map(wrapped).labelled(&call.part.line()))
    }

    /// With the name, if it is a new one.
    fn moved_variable<'a>(&mut self, call: &MovingCall<'a>) -> Result<(Variable, Option<&'a str>)> {
        if let Some(name) = call.variable.as_name() {
            match self.meaning(name) {
                Some(Meaning::Cell(variable)) => return Ok((variable, None)),
                Some(Meaning::HidesVariable) => {
                    return Err(names::hides_variable(name, &call.variable.part()));
                }
                None if self.derived(name).is_none() => {
                    if call.mover == Mover::Diff {
                        return Err(self.unknown(name, &call.variable.part()));
                    }
                    return Ok((self.names.new_bound_variable(), Some(name)));
                }
                _ => {}
            }
        }
        let name = call.mover.name();
        Err(call.part.error(format!(
            "the second argument of `{name}` must be a variable"
        )))
    }

    /// One of the call's numbers, read where the call stands.
    fn argument(&mut self, call: &MovingCall, index: usize) -> Result<Cell> {
        let (value, usage) = self.tracked(|this| call.numbers[index].read(this))?;
        let term = value.into_number(&call.numbers[index].part())?;
        Ok(Cell::of(term, usage))
    }

    /// A move of the variable to a value that these earlier moves have a part in.
    fn move_to(&self, variable: Variable, value: Term, earlier: &BTreeSet<SheetId>) -> Move {
        let mut usage = Usage::default();
        usage.moves.extend(earlier);
        usage.moves.insert(self.sheets.len());
        Move {
            from: self.reader.sheet,
            variable,
            value: Cell::of(value, usage),
            template: None,
            giving_way: self.giving_way_to(variable),
            chain_rule: None,
        }
    }

    fn at(&mut self, call: &MovingCall, variable: Variable, name: Option<&str>) -> Result<Value> {
        let value = self.argument(call, 0)?;
        let mut change = self.move_to(variable, value.term().clone(), &value.usage.moves);
        if value.usage.named.contains(&variable)
            && let Value::Number(old) = self.read_cell(variable, &call.part)?
        {
            let placeholder = self.names.new_bound_variable();
            let template = value.term().replace(&mut |part| {
                let is_itself = [part, &old].map(Term::as_variable) == [Some(variable); 2];
                let is_old = is_itself || part.identity() == old.identity();
                is_old.then(|| Term::variable(placeholder))
            });
            change.template = Some((template, placeholder));
        }
        let moved = self.on_copy(call, change, name)?;
        // The value is needed even by a formula that does not have the variable.
        let needing = |term: &Term| term.clone().needing([value.term().clone()]);
        Ok(moved.value.map(needing))
    }

    fn diff(&mut self, call: &MovingCall, variable: Variable) -> Result<Term> {
        let (old, of_old) = self.tracked(|this| this.read_cell(variable, &call.part))?;
        let old = old.into_number(&call.variable.part())?;

        let [unknown, placeholder] = [(); 2].map(|()| self.names.new_bound_variable());
        let step = Term::variable(unknown) - &old;
        let change = Move {
            template: Some((step + Term::variable(placeholder), placeholder)),
            chain_rule: Some(ChainRule {
                equations: Substitution::new(),
                at_rest: [(unknown, old)].into(),
            }),
            ..self.move_to(variable, Term::variable(unknown), &of_old.moves)
        };
        let moved = self.on_copy(call, change, None)?;
        let function = moved.value.into_number(&call.part)?;
        if let Some(reason) = self.ambiguity(variable, &moved.usage.direct) {
            return Ok(Term::unclear(&reason));
        }
        let ChainRule { equations, at_rest } = &moved.chain_rule;
        let is_positive = |base: &Term| self.is_plainly_positive(&base.substitute(at_rest));
        Ok(derivative(&function, unknown, equations, &is_positive).substitute(at_rest))
    }

    fn average(
        &mut self,
        call: &MovingCall,
        variable: Variable,
        name: Option<&str>,
    ) -> Result<Term> {
        let fading = self.names.new_bound_variable();
        let change = self.move_to(variable, Term::variable(fading), &BTreeSet::new());
        let function = self.on_copy(call, change, name)?.value;
        let function = function.into_number(&call.formula.part())?;
        average(&function, fading, &call.part, &call.variable.part().words())
    }

    fn search(
        &mut self,
        call: &MovingCall,
        aim: Aim,
        variable: Variable,
        name: Option<&str>,
    ) -> Result<Term> {
        let unknown = self.names.new_bound_variable();
        let change = self.move_to(variable, Term::variable(unknown), &BTreeSet::new());
        let moved = self.on_copy(call, change, name)?;
        let ends = [self.argument(call, 0)?, self.argument(call, 1)?];
        let search = Search {
            formula: match moved.value {
                Value::Condition(condition) if aim == Aim::Root => condition.term().clone(),
                other => other.into_number(&call.part)?,
            },
            ends: ends.map(|end| end.term().clone()),
            call: call.part.clone(),
            name: call.variable.part().line(),
            aim,
            unknown,
        };
        search.within(moved.allowed)
    }

    /// Reads the call's formula on a copy of the sheet. What it uses there counts as used here.
    fn on_copy(&mut self, call: &MovingCall, change: Move, name: Option<&str>) -> Result<Moved> {
        self.reader.spend(&call.part)?;
        let (from, variable) = (change.from, change.variable);
        let sheet = self.sheets.len();
        let depth = self.reader.bound.len();
        let new_name = name.map(|name| (name.to_owned(), variable));
        self.reader.bound.extend(new_name);
        self.sheets.push(Sheet::of(change));
        self.reader.sheet = sheet;
        let outer = self.take_usage();

        let moved = self.read_moved(call, variable);

        self.reader.usage = outer;
        self.reader.sheet = from;
        self.reader.bound.truncate(depth);
        self.sheets.truncate(sheet);
        let moved = moved?;
        self.reader.usage.add(&moved.usage);
        self.reader.usage.moves.remove(&sheet);
        if !Kind::Bound.has(variable) {
            self.reader.usage.named.insert(variable);
            self.reader.usage.reached.insert(variable);
        }
        Ok(moved)
    }

    fn read_moved(&mut self, call: &MovingCall, variable: Variable) -> Result<Moved> {
        let value = call.formula.read(self)?;
        let mut usage = self.take_usage();
        let sheet = self.reader.sheet;
        self.check_belongs(variable, &usage, call)?;

        let motion = self.motion(call, variable, &usage)?;
        usage
            .notes
            .extend(self.notes_on(&motion, &usage, &call.part)?);
        usage.direct.clone_from(&motion.held);
        if call.mover == Mover::Diff {
            usage.direct.extend(motion.moved.iter().chain([&variable]));
        }
        let mut allowed = Vec::new();
        if call.mover != Mover::Diff && self.is_at_a_network() {
            let bounds = self.bounds_after_move(sheet, variable, &usage.reached, &call.part);
            if call.mover == Mover::At {
                let named = bounds.into_iter().map(|bound| bound.visited_by(&motion));
                usage.visits.extend(named);
            } else {
                allowed.extend(bounds.into_iter().map(|bound| bound.holds));
            }
        }
        if Kind::Bound.has(variable) {
            usage.named.remove(&variable);
        } else {
            usage.motions.push(motion);
        }
        let made = self.sheets[sheet].made_by.as_mut().expect("it is a copy");
        Ok(Moved {
            chain_rule: made.chain_rule.take().unwrap_or_default(),
            value,
            usage,
            allowed,
        })
    }

    /// An abstract network has no θ or κ that its links could follow.
    fn check_belongs(&self, variable: Variable, usage: &Usage, call: &MovingCall) -> Result<()> {
        let is_physical = |symbol: Symbol| symbol.belongs_to() == Some(Description::Physical);
        let is_lacking = matches!(self.role(variable), Role::Unset) && !self.is_given(variable);
        if Symbol::of(variable).is_some_and(is_physical)
            && is_lacking
            && !usage.reached.contains(&variable)
        {
            let message = format!("`{}` has no value to move", self.name_of(variable));
            let help = "it belongs to a physical network, and this one is abstract";
            return Err(call.variable.part().error(message).help(help));
        }
        Ok(())
    }

    /// Walks from the formula's variables through those that have moved.
    fn motion(&mut self, call: &MovingCall, by: Variable, usage: &Usage) -> Result<Motion> {
        let sheet = self.reader.sheet;
        let mut motion = Motion {
            mover: call.mover,
            name: self.name_of(by).to_owned(),
            by,
            moved: BTreeSet::new(),
            held: BTreeSet::new(),
        };
        let mut pending = Vec::from_iter(usage.direct.iter().copied());
        while let Some(variable) = pending.pop() {
            if variable == by || Kind::Bound.has(variable) || self.mentions_itself(variable) {
                continue;
            }
            let cell = self.cell(sheet, variable, &call.part)?;
            if cell.latest_move() != sheet {
                motion.held.insert(variable);
            } else if motion.moved.insert(variable) {
                pending.extend(&cell.usage.direct);
            }
        }
        Ok(motion)
    }

    /// Where the move may not be what its author had in mind.
    fn notes_on(&mut self, motion: &Motion, usage: &Usage, part: &Part) -> Result<Vec<String>> {
        let sheet = self.reader.sheet;
        let made = self.sheets[sheet].made_by.as_ref().expect("it is a copy");
        let (from, rules) = (made.from, made.giving_way.clone());
        let start = format!("`{}` changes {} and", motion.mover.name(), motion.name);
        let mut notes = Vec::new();
        for (variable, rule) in following(rules, &[motion.by].into()) {
            if self.is_given(variable) && !rule.may_be_undefined() {
                let name = self.name_of(variable);
                notes.push(format!(
                    "{start} so moves {name} from the value that you gave it"
                ));
            }
        }
        for &variable in &motion.held {
            let is_held = (self.assignments.get(&variable)).is_some_and(|given| given.is_held);
            if is_held
                && self
                    .cell(from, variable, part)?
                    .usage
                    .reached
                    .contains(&motion.by)
            {
                let (name, by) = (self.name_of(variable), &motion.name);
                notes.push(format!(
                    "{start} keeps {name} fixed, although its value depends on {by}"
                ));
            }
        }
        let is_defined = (self.assignments.get(&motion.by)).is_some_and(|given| !given.is_held);
        // The formula's own cell may be the one that is being computed.
        if is_defined && let Ok(old) = self.cell(from, motion.by, part) {
            for source in old.usage.variables().intersection(&usage.reached) {
                if *source != motion.by {
                    let (name, by) = (self.name_of(*source), &motion.name);
                    notes.push(format!(
                        "{start} keeps {name} fixed, although {by} follows from it"
                    ));
                }
            }
        }
        Ok(notes)
    }

    /// A slope by a variable that the model computes has a second reading, as that of an inverse
    /// function, if the formula names what the variable is computed from.
    fn ambiguity(&self, by: Variable, of_formula: &BTreeSet<Variable>) -> Option<String> {
        let is_computed = self.follows_the_model(self.reader.sheet, by);
        let sources = Symbol::of(by).filter(|_| is_computed)?.sources();
        let mut named = sources.into_iter();
        let source = named.find(|source| of_formula.contains(&source.variable()))?;
        let (by, source) = (self.name_of(by), source.name());
        Some(format!(
            "`diff` by {by} does not say what becomes of {source}, which it follows from; write \
             at(diff(at(f, {by}, y), y), y, {by}) to hold it, or diff(f, {source})/diff({by}, \
             {source}) to move it"
        ))
    }

    /// A new variable for the value of an equation on the sheet of a `diff`.
    pub(super) fn name_for_diff(
        &mut self,
        sheet: SheetId,
        variable: Variable,
        value: &Term,
        part: &Part,
    ) -> Result<Term> {
        let (_, made) = self.moves_to(sheet).next().expect("it is a copy");
        let from = made.from;
        let at_rest = if self.follows_the_model(from, variable) {
            self.cell(from, variable, part)?
        } else {
            self.by_role(from, variable, part)?
        };
        let name = self.names.new_bound_variable();
        let made = self.sheets[sheet].made_by.as_mut().expect("it is a copy");
        let rule = made.chain_rule.as_mut().expect("it is for `diff`");
        rule.equations.insert(name, value.clone());
        rule.at_rest.insert(name, at_rest.term().clone());
        Ok(Term::variable(name))
    }

    /// Whether the ranges of the free variables alone show it.
    fn is_plainly_positive(&self, term: &Term) -> bool {
        let open_rules = self.moves_to(self.reader.sheet);
        let open_rules = open_rules.filter_map(|(_, made)| made.chain_rule.as_ref());
        let term = open_rules.fold(term.clone(), |term, rule| term.substitute(&rule.at_rest));
        let range = |variable| match self.role(variable) {
            Role::Free(range) => range.condition(&Term::variable(variable)),
            _ => None,
        };
        let ranges = Vec::from_iter(term.variables().into_iter().filter_map(range));
        let needs = term.side_conditions().into_iter().map(|need| need.holds);
        let mut conditions = needs.chain([Condition::sign(&term, Signs::POSITIVE)]);
        !term.has_search()
            && conditions.all(|condition| Implication::new(&ranges, &condition).is_evident())
    }
}
