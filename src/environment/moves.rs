//! `at`, `diff`, `average` and the searches. Each reads its formula on a copy of the sheet.
//!
//! `diff(f, x)` is the slope in t of `at(f, x, t)` at t = x, and a mean or a search is about
//! `at(f, x, t)` too. So all of them move the same variables.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::{replace, take};

use super::contents::{Content, Move, Sheet, SheetId, SlopeNames};
use super::strategy::Probabilities;
use super::{Environment, Motion, Reading, Usage, cancelled};
use crate::algebra::{Kind, Variable};
use crate::elaborate::is_evident;
use crate::error::Result;
use crate::language::{
    Aim, Condition, Mover, MovingCall, Operation, Part, Range, Substitution, Term, Text, Value,
    average, derivative,
};
use crate::locate::Search;
use crate::model::{Description, Symbol};
use crate::number::Signs;
use crate::paper::derived;

pub const INSTEAD_OF_A_GAME: &str =
    "use a sweep, or the fair symmetric equilibrium, such as `fair_nash_throughput`";

impl Environment {
    pub(super) fn moved(&mut self, call: &MovingCall) -> Result<Value> {
        let change = Move {
            from: self.reader.sheet,
            variable: self.moved_variable(call)?,
            is_still: false,
            chain_rule: None,
        };
        let Reading { value, usage } = match call.mover {
            Mover::At => self.at(call, change)?,
            Mover::Diff => self.diff(call, change)?,
            Mover::Average => self.average(call, change)?,
            Mover::Search(aim) => self.search(call, aim, change)?,
        };
        self.reader.usage.add(&usage);
        // The result is labelled with the call. A term that has a label already is wrapped, to keep both.
        let wrapped = |term: &Term| match term.label() {
            Some(_) if term.is_truth() => Term::new(Operation::All, vec![term.clone()]),
            Some(_) => Term::sum([term.clone()]),
            None => term.clone(),
        };
        Ok(value.map(wrapped).labelled(&call.part.line()))
    }

    /// The cell that the call's second argument names, or a new one for a new name.
    fn moved_variable(&mut self, call: &MovingCall) -> Result<Variable> {
        let part = call.variable.part();
        let no_variable = || {
            let function = call.mover.name();
            call.part.error(format!(
                "the second argument of `{function}` must be a variable"
            ))
        };
        let name = call.variable.as_name().ok_or_else(no_variable)?;
        let Some(cell) = self.resolve(name, &part)? else {
            return match derived(name) {
                Some(_) => Err(no_variable()),
                None if call.mover == Mover::Diff => Err(self.unknown(name, &part)),
                None => Ok(self.names.new_bound_variable()),
            };
        };
        let belongs_to = Symbol::of(cell).and_then(Symbol::belongs_to);
        let is_parameter = self.is_of_network(cell) && belongs_to == Some(Description::Physical);
        if is_parameter && !self.is_filled(cell) {
            let help = match Symbol::of(cell) {
                Some(Symbol::Eta | Symbol::R) => "give the network both `eta` and `r`",
                _ => "it belongs to a physical network, and this one is abstract",
            };
            return Err(part
                .error(format!("`{name}` has no value to move"))
                .help(help));
        }
        Ok(cell)
    }

    /// A number for the move, read where the call stands. The strategy or the network that the move
    /// changes is judged on the copy, and not here.
    fn value_for_move(
        &mut self,
        moved: Variable,
        part: &Part,
        read: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> Result<Reading> {
        let outer = take(&mut self.reader.usage);
        let value = read(self);
        let mut usage = replace(&mut self.reader.usage, outer);
        usage.here.retain(|&cell| match Probabilities::with(moved) {
            Some(strategy) => Probabilities::with(cell) != Some(strategy),
            None => !(self.is_of_network(moved) && self.is_of_network(cell)),
        });
        self.reader.usage.add(&usage);
        let mut reading = Reading::of(value?.into_number(part)?);
        reading.usage.moves = usage.moves;
        Ok(reading)
    }

    fn at(&mut self, call: &MovingCall, mut change: Move) -> Result<Reading> {
        let (argument, part) = (call.numbers[0], call.numbers[0].part());
        let value = self.value_for_move(change.variable, &part, |this| argument.read(this))?;
        if let Some(name) = argument.as_name() {
            change.is_still = self.resolve(name, &part)? == Some(change.variable);
        }
        let needed = value.term().clone();
        let (mut moved, _) = self.on_copy(call, change, value)?;
        // The value is needed even by a formula that does not have the variable.
        moved.value = moved
            .value
            .map(|term| term.clone().needing([needed.clone()]));
        Ok(moved)
    }

    fn diff(&mut self, call: &MovingCall, mut change: Move) -> Result<Reading> {
        let (variable, part) = (change.variable, call.variable.part());
        let mut value =
            self.value_for_move(variable, &part, |this| this.read_cell(variable, &part))?;
        let unknown = self.names.new_bound_variable();
        change.chain_rule = Some(SlopeNames {
            equations: Substitution::new(),
            at_rest: [(unknown, value.term().clone())].into(),
        });
        value.value = Value::Number(Term::variable(unknown));

        let (Reading { value, mut usage }, rule) = self.on_copy(call, change, value)?;
        let function = value.into_number(&call.part)?;
        for requirement in &mut usage.requirements {
            requirement.holds = requirement.holds.substitute(&rule.at_rest);
        }
        let is_positive = |base: &Term| self.is_plainly_positive(&base.substitute(&rule.at_rest));
        let slope = match self.ambiguity(variable, &usage.direct) {
            Some(reason) => Term::unclear(&reason),
            None => derivative(&function, unknown, &rule.equations, &is_positive),
        };
        let value = Value::Number(slope.substitute(&rule.at_rest));
        Ok(Reading { value, usage })
    }

    fn average(&mut self, call: &MovingCall, change: Move) -> Result<Reading> {
        let fading = self.names.new_bound_variable();
        let (Reading { value, mut usage }, _) =
            self.on_copy(call, change, Reading::of(Term::variable(fading)))?;
        // What is required of the fading itself must hold at each of its values.
        let positive = Range::written("(0, inf)");
        for requirement in &mut usage.requirements {
            if requirement.holds.term().variables().contains(&fading) {
                let range = |variable| (variable == fading).then_some(&positive);
                let holds = is_evident(&requirement.holds, range);
                requirement.holds = if holds {
                    Condition::all([])
                } else {
                    Condition::any([])
                };
            }
        }
        let function = value.into_number(&call.formula.part())?;
        let mean = average(&function, fading, &call.part, &call.variable.part().words())?;
        let value = Value::Number(mean);
        Ok(Reading { value, usage })
    }

    fn search(&mut self, call: &MovingCall, aim: Aim, change: Move) -> Result<Reading> {
        let (variable, unknown) = (change.variable, self.names.new_bound_variable());
        let (Reading { value, mut usage }, _) =
            self.on_copy(call, change, Reading::of(Term::variable(unknown)))?;
        let mut end = |index: usize| {
            let end = call.numbers[index];
            let end = self.value_for_move(variable, &end.part(), |this| end.read(this));
            end.map(|end| end.term().clone())
        };
        let search = Search {
            ends: [end(0)?, end(1)?],
            formula: match value {
                Value::Condition(condition) if aim == Aim::Root => condition.term().clone(),
                other => other.into_number(&call.part)?,
            },
            call: call.part.clone(),
            name: call.variable.part().line(),
            aim,
            unknown,
        };
        let moving = usage.requirements.extract_if(.., |requirement| {
            requirement.holds.term().variables().contains(&unknown)
        });
        // A strategy that stays on a border, as one that never waits does, is no tie once it cancels.
        let allowed = moving.map(|requirement| {
            let plain = cancelled(requirement.holds.term());
            plain
                .as_ref()
                .and_then(Condition::of)
                .filter(|plain| !plain.term().has_variables())
                .unwrap_or(requirement.holds)
        });
        let value = Value::Number(search.within(allowed.collect())?);
        Ok(Reading { value, usage })
    }

    /// Reads the call's formula on a copy of the sheet that has this value in the moved cell.
    fn on_copy(
        &mut self,
        call: &MovingCall,
        change: Move,
        mut value: Reading,
    ) -> Result<(Reading, SlopeNames)> {
        self.reader.spend(&call.part)?;
        let (from, variable) = (change.from, change.variable);
        let mut contents = BTreeMap::new();
        if !change.is_still {
            contents = self.giving_way(variable, &call.part)?;
            value.usage.moves.insert(self.sheets.len());
        }
        contents.insert(variable, Content::Value(value));
        self.reader.sheet = self.sheets.len();
        self.sheets.push(Sheet {
            made_by: Some(change),
            contents,
            values: BTreeMap::new(),
        });
        let outer = take(&mut self.reader.usage);
        let depth = self.reader.bound.len();
        if Kind::Bound.has(variable) {
            self.reader
                .bound
                .push((call.variable.part().line(), variable));
        }

        let moved = self.read_moved(call, variable);

        self.reader.bound.truncate(depth);
        self.reader.usage = outer;
        self.reader.sheet = from;
        let made = self.sheets.pop().and_then(|copy| copy.made_by);
        Ok((
            moved?,
            made.and_then(|made| made.chain_rule).unwrap_or_default(),
        ))
    }

    /// The formula on the latest copy, with its usage as the sheet before that sees it.
    fn read_moved(&mut self, call: &MovingCall, variable: Variable) -> Result<Reading> {
        let value = call.formula.read(self)?;
        let mut usage = take(&mut self.reader.usage);
        if call.mover != Mover::At && value.terms().into_iter().any(Term::has_game) {
            let message = format!(
                "`{}` cannot take `nash_max` or `nash_min`, whose values jump",
                call.mover.name()
            );
            return Err(call.part.error(message).help(INSTEAD_OF_A_GAME));
        }
        if Kind::Bound.has(variable) && !usage.reached.contains(&variable) {
            let (part, name) = (call.variable.part(), call.variable.part().words());
            let mut error = self.unknown(&name, &part);
            error.message = format!(
                "`{name}` is a new name, and `{}` does not use it",
                call.formula.part().words()
            );
            return Err(error);
        }
        let sheet = self.reader.sheet;
        self.add_requirements(sheet, &mut usage, &call.part);
        let motion = self.motion(call, variable, &usage)?;
        usage.direct.clone_from(&motion.unchanged);
        if call.mover == Mover::Diff {
            usage
                .direct
                .extend(motion.recomputed.iter().chain([&variable]));
        }
        usage.here.clear();
        usage.moves.remove(&sheet);
        usage.reached.insert(variable);
        usage
            .motions
            .extend((!Kind::Bound.has(variable)).then_some(motion));
        Ok(Reading { value, usage })
    }

    /// Sorts the variables behind a formula into those that the move has changed, and the others.
    fn motion(&mut self, call: &MovingCall, by: Variable, usage: &Usage) -> Result<Motion> {
        let sheet = self.reader.sheet;
        let mut motion = Motion {
            mover: call.mover,
            name: self.names.name_of(by).to_owned(),
            recomputed: BTreeSet::new(),
            unchanged: BTreeSet::new(),
        };
        let mut pending: Vec<_> = usage.direct.iter().copied().collect();
        while let Some(variable) = pending.pop() {
            if variable == by || !Kind::Named.has(variable) {
                continue;
            }
            // A cell that only an inner move has read may have no one meaning here.
            let Ok(cell) = self.cell(sheet, variable, &call.part) else {
                continue;
            };
            if !cell.usage.moves.contains(&sheet) {
                motion.unchanged.insert(variable);
            } else if motion.recomputed.insert(variable) {
                pending.extend(&cell.usage.direct);
            }
        }
        Ok(motion)
    }

    /// A probability or a price that `with` or `--at` gave by a formula in the moved variable may be
    /// meant to stay where it is, or to follow.
    pub(super) fn check_follows_plainly(
        &self,
        cell: Variable,
        formula: &Text,
        usage: &Usage,
        part: &Part,
    ) -> Result<()> {
        let is_price = matches!(Symbol::of(cell), Some(Symbol::CHd | Symbol::CFd));
        let made = usage
            .moves
            .last()
            .and_then(|&sheet| self.sheets[sheet].made_by.as_ref());
        let Some(made) = made.filter(|_| is_price || Probabilities::with(cell).is_some()) else {
            return Ok(());
        };
        let (name, moved) = (self.names.name_of(cell), self.names.name_of(made.variable));
        let formula = formula.whole().words();
        let message = format!(
            "{name} is given as `{formula}`, so when {moved} moves it could stay or follow"
        );
        Err(part.error(message).help(format!(
            "to keep it, write at(CALL, {name}, {name}) around the call that moves {moved}; to let \
             it follow, write at(f, {name}, {formula}) inside that call"
        )))
    }

    /// A slope by a variable that the model computes has a second reading, as that of an inverse
    /// function, if the formula names what the variable is computed from.
    fn ambiguity(&self, by: Variable, of_formula: &BTreeSet<Variable>) -> Option<String> {
        self.model_formula(self.reader.sheet, by)?;
        let mut sources = Symbol::of(by)?.sources().into_iter();
        let source = sources.find(|source| of_formula.contains(&source.variable()))?;
        let (by, source) = (self.names.name_of(by), source.name());
        Some(format!(
            "`diff` by {by} does not say what becomes of {source}, which it follows from; write \
             at(diff(at(f, {by}, y), y), y, {by}) to hold it, or diff(f, {source})/diff({by}, \
             {source}) to move it"
        ))
    }

    /// On the copy of a `diff`, puts a new variable in place of a link term that has moved.
    pub(super) fn name_for_diff(
        &mut self,
        sheet: SheetId,
        cell: Variable,
        moved: &mut Reading,
        part: &Part,
    ) -> Result<()> {
        let made = self.sheets[sheet].made_by.as_ref();
        let Some(made) = made.filter(|made| made.chain_rule.is_some()) else {
            return Ok(());
        };
        let at_rest = self.cell(made.from, cell, part)?;
        let name = self.names.new_bound_variable();
        let made = self.sheets[sheet].made_by.as_mut();
        let rule = made
            .and_then(|made| made.chain_rule.as_mut())
            .expect("it is for `diff`");
        rule.equations.insert(name, moved.term().clone());
        rule.at_rest.insert(name, at_rest.term().clone());
        moved.value = Value::Number(Term::variable(name));
        Ok(())
    }

    fn is_plainly_positive(&self, term: &Term) -> bool {
        let open_rules = self.moves_to(self.reader.sheet);
        let open_rules = open_rules.filter_map(|made| made.chain_rule.as_ref());
        let term = open_rules.fold(term.clone(), |term, rule| term.substitute(&rule.at_rest));
        self.is_evident(&Condition::sign(&term, Signs::POSITIVE))
    }
}
