//! Gives the names in an expression their meaning: the user's own first, then the vocabulary's.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use itertools::Itertools;

use super::derivative::derivative;
use super::lexer::Operator;
use super::operations::{self, Applied, FUNCTIONS, Function, Misuse, Value};
use super::parser::{Expression, Kind, parse};
use super::{Condition, Fault, Operation, Part, Substitution, Term, Text};
use crate::algebra::Variable;
use crate::error::{Result, abridged, suggestion};

const MAX_DEFINITION_DEPTH: usize = 100;

/// The names that a subject brings to the language.
pub trait Vocabulary: Send + Sync {
    /// A variable, or a formula in the variables.
    fn value(&self, name: &str) -> Option<Value>;
    fn names(&self) -> Vec<String>;
    /// The names that a typeset one, such as `ι_c`, may stand for.
    fn spellings(&self, typeset: &str) -> Vec<String>;
    /// The value of each variable that follows from others. `diff` moves them along.
    fn ties(&self) -> Substitution;
    /// Why a derivative by this variable, of a formula in those, has no single meaning.
    fn ambiguity(&self, by: Variable, of: &BTreeSet<Variable>) -> Option<String>;
}

pub struct Scope {
    vocabulary: Arc<dyn Vocabulary>,
    /// The user's variables, and each definition once it is resolved.
    own: BTreeMap<String, Value>,
    definitions: BTreeMap<String, Text>,
    /// The vocabulary's variables that a definition replaces, with that definition's name.
    replaced: BTreeMap<Variable, String>,
    /// The vocabulary's names that were used, with the replacements made.
    borrowed: BTreeMap<String, Value>,
    /// The definitions being resolved, outermost first.
    open: Vec<String>,
    /// Ends the message about an unknown name.
    advice: &'static str,
}

impl Scope {
    pub fn new(vocabulary: Arc<dyn Vocabulary>, advice: &'static str) -> Self {
        Self {
            vocabulary,
            own: BTreeMap::new(),
            definitions: BTreeMap::new(),
            replaced: BTreeMap::new(),
            borrowed: BTreeMap::new(),
            open: Vec::new(),
            advice,
        }
    }

    /// From here on the name has this value, whatever it meant before.
    pub fn bind(&mut self, name: &str, value: Value) {
        self.own.insert(name.to_owned(), value);
    }

    /// Definitions may use each other in any order. One that `replaces` a variable of the
    /// vocabulary does so inside the vocabulary's formulas too. Returns those variables' values.
    pub fn define(
        &mut self,
        definitions: &[(String, Text)],
        replaces: impl Fn(&str) -> Option<Variable>,
    ) -> Result<Substitution> {
        for (name, text) in definitions {
            self.definitions.insert(name.clone(), text.clone());
            self.replaced
                .extend(replaces(name).map(|variable| (variable, name.clone())));
        }
        let mut values = Substitution::new();
        // A fault in a definition that nothing uses is still a fault.
        for (name, text) in definitions {
            let value = self.name(name, &text.whole())?;
            if let Some(variable) = replaces(name) {
                values.insert(variable, located(value.number(), &text.whole())?);
            }
        }
        Ok(values)
    }

    /// Whether the user has given this name a meaning.
    pub fn owns(&self, name: &str) -> bool {
        self.own.contains_key(name) || self.definitions.contains_key(name)
    }

    /// The variable of this name, if it is one and no definition has taken its place.
    pub fn variable(&mut self, name: &Text) -> Result<Variable> {
        let (part, name) = (name.whole(), name.as_str());
        let is_defined = self.definitions.contains_key(name);
        match self.name(name, &part).as_ref().map(Value::terms).as_deref() {
            Ok([term]) if !is_defined && let Operation::Variable(variable) = term.operation() => {
                Ok(*variable)
            }
            _ => {
                let own = self
                    .own
                    .keys()
                    .filter(|name| !self.definitions.contains_key(*name))
                    .cloned();
                let is_variable =
                    |value: Value| matches!(value.terms()[0].operation(), Operation::Variable(_));
                let shared = self
                    .vocabulary
                    .names()
                    .into_iter()
                    .take_while(|name| self.vocabulary.value(name).is_some_and(is_variable));
                let known = own.chain(shared).collect_vec();
                Err(part
                    .error(format!("`{}` is not a variable", abridged(name)))
                    .suggest(suggestion(name, known.iter().map(String::as_str))))
            }
        }
    }

    pub fn number(&mut self, text: &Text) -> Result<Term> {
        located(self.value(text)?.number(), &text.whole())
    }

    pub fn condition(&mut self, text: &Text) -> Result<Condition> {
        located(self.value(text)?.condition(), &text.whole())
    }

    pub fn value(&mut self, text: &Text) -> Result<Value> {
        let expression = parse(text.as_str())
            .map_err(|Fault { message, span }| text.part(span).error(message))?;
        self.resolve(&expression, text)
    }

    fn resolve_all(&mut self, parts: &[Expression], text: &Text) -> Result<Vec<Value>> {
        parts.iter().map(|part| self.resolve(part, text)).collect()
    }

    fn resolve(&mut self, expression: &Expression, text: &Text) -> Result<Value> {
        let part = |expression: &Expression| text.part(expression.span.clone());
        let applied = match &expression.kind {
            Kind::Number(value) => Ok(Value::Number(Term::constant(value))),
            Kind::Name(name) => Ok(self.name(name, &part(expression))?),
            Kind::Call(name, arguments) => {
                let function = function(name, &part(expression))?;
                match (function, &self.resolve_all(arguments, text)?[..]) {
                    (Function::Diff, [of, by]) => {
                        let written = part(expression);
                        Ok(labelled(
                            self.derivative(of, by, &written)?,
                            &written.words(),
                        ))
                    }
                    (_, values) => {
                        operations::call(function, values.to_vec(), &part(&arguments[0]))
                    }
                }
            }
            Kind::List(items) => operations::list(self.resolve_all(items, text)?),
            Kind::Index(matrix, indices) => {
                let indices = self.resolve_all(indices, text)?;
                self.resolve(matrix, text)?.index(indices)
            }
            Kind::Prefix(operator, operand) => Link {
                operator: *operator,
                value: self.resolve(operand, text)?,
                part: part(operand),
            }
            .applied(),
            Kind::Chain(first, rest) => {
                let mut links = Vec::new();
                let rest = rest.iter().map(|(operator, operand)| (*operator, operand));
                for (operator, operand) in [(Operator::Plus, &**first)].into_iter().chain(rest) {
                    links.push(Link {
                        operator,
                        value: self.resolve(operand, text)?,
                        part: part(operand),
                    });
                }
                chain(links)
            }
        };
        let value = located(applied, &part(expression))?;
        let size = value.terms().into_iter().try_for_each(Term::within_limits);
        size.map_err(|limit| part(expression).error(limit.to_string()))?;
        Ok(value)
    }

    fn name(&mut self, name: &str, part: &Part) -> Result<Value> {
        if let Some(value) = self.own.get(name) {
            return Ok(value.clone());
        }
        let Some(definition) = self.definitions.get(name).cloned() else {
            return self.borrow(name, part);
        };
        if let Some(first) = self.open.iter().position(|open| open == name) {
            let cycle = self.open[first..].iter().join(" -> ");
            return Err(part.error(format!(
                "the definition of `{name}` is cyclic: {cycle} -> {name}"
            )));
        }
        if self.open.len() == MAX_DEFINITION_DEPTH {
            return Err(part.error(format!(
                "definitions nest deeper than the limit of {MAX_DEFINITION_DEPTH} levels"
            )));
        }
        self.open.push(name.to_owned());
        let value = labelled(self.value(&definition)?, name);
        self.open.pop();
        self.bind(name, value.clone());
        Ok(value)
    }

    fn borrow(&mut self, name: &str, part: &Part) -> Result<Value> {
        if let Some(value) = self.borrowed.get(name) {
            return Ok(value.clone());
        }
        let spellings = self.vocabulary.spellings(name);
        // In a file that declares `beta`, the paper's β is that one.
        if let Some(plain) = spellings.iter().find(|plain| self.owns(plain)) {
            return self.name(plain, part);
        }
        let mut candidates = [name]
            .into_iter()
            .chain(spellings.iter().map(String::as_str));
        let Some(value) = candidates.find_map(|candidate| self.vocabulary.value(candidate)) else {
            let known = self
                .own
                .keys()
                .chain(self.definitions.keys())
                .cloned()
                .chain(self.vocabulary.names())
                .collect_vec();
            let help = suggestion(
                spellings.first().map_or(name, String::as_str),
                known.iter().map(String::as_str),
            );
            return Err(part
                .error(format!("unknown name `{}`", abridged(name)))
                .suggest(help)
                .or_help(self.advice));
        };
        let values = self.replacements(
            value
                .terms()
                .into_iter()
                .flat_map(Term::variables)
                .collect(),
            part,
        )?;
        let value = value.map(|term| term.substitute(&values));
        self.borrowed.insert(name.to_owned(), value.clone());
        Ok(value)
    }

    /// What definitions put in place of these variables.
    fn replacements(&mut self, variables: BTreeSet<Variable>, part: &Part) -> Result<Substitution> {
        let mut values = Substitution::new();
        for variable in variables {
            if let Some(name) = self.replaced.get(&variable).cloned() {
                values.insert(variable, located(self.name(&name, part)?.number(), part)?);
            }
        }
        Ok(values)
    }

    fn derivative(&mut self, of: &Value, by: &Value, part: &Part) -> Result<Value> {
        let Operation::Variable(by) = *located(by.clone().number(), part)?.operation() else {
            return Err(part.error("the second argument of `diff` must be a variable"));
        };
        let variables: BTreeSet<_> = located(of.clone().number(), part)?.variables();
        if let Some(reason) = self.vocabulary.ambiguity(by, &variables) {
            return Ok(Value::Number(Term::unclear(&reason)));
        }
        let (all_ties, mut ties) = (self.vocabulary.ties(), Substitution::new());
        let mut pending = Vec::from_iter(variables);
        while let Some(variable) = pending.pop() {
            if let Some(tie) = all_ties
                .get(&variable)
                .filter(|_| !ties.contains_key(&variable))
            {
                let tie = tie.substitute(&self.replacements(tie.variables(), part)?);
                pending.extend(tie.variables());
                ties.insert(variable, tie);
            }
        }
        Ok(of.map(|term| derivative(term, by, &ties)))
    }
}

fn located<T>(applied: Applied<T>, part: &Part) -> Result<T> {
    applied.map_err(|Misuse(message)| part.error(message))
}

fn labelled(value: Value, name: &str) -> Value {
    match value {
        Value::Matrix(_) => value,
        _ => value.map(|term| term.labelled(name)),
    }
}

fn function(name: &str, call: &Part) -> Result<Function> {
    let known = FUNCTIONS.into_iter().find(|(own, _)| *own == name);
    known.map(|(_, function)| function).ok_or_else(|| {
        let help = match name {
            "log" => Some("name the base: `ln`, `log2` or `log10`".to_owned()),
            _ => suggestion(name, FUNCTIONS.map(|(name, _)| name)),
        };
        call.error(format!("unknown function `{}`", abridged(name)))
            .suggest(help)
    })
}

/// An operand with the operator before it.
struct Link {
    operator: Operator,
    value: Value,
    part: Part,
}

impl Link {
    /// A prefix applied, or what to add or multiply in place of subtracting or dividing.
    fn applied(self) -> Applied {
        match self.operator {
            Operator::Not => Ok(Value::Condition(self.value.condition()?.negated())),
            Operator::Minus => self.value.negated(),
            Operator::Over => Ok(Value::Number(self.value.number()?.reciprocal(&self.part))),
            Operator::Radical => operations::call(Function::Sqrt, vec![self.value], &self.part),
            _ => Ok(self.value),
        }
    }
}

/// Two or more links, with operators of one precedence after the first.
fn chain(links: Vec<Link>) -> Applied {
    let conditions = || {
        links
            .iter()
            .map(|link| link.value.clone().condition())
            .collect::<Applied<Vec<_>>>()
    };
    match links[1].operator {
        Operator::Or => Ok(Value::Condition(Condition::any(conditions()?))),
        Operator::And => Ok(Value::Condition(Condition::all(conditions()?))),
        Operator::Plus | Operator::Minus => {
            operations::sum(links.into_iter().map(Link::applied).try_collect()?)
        }
        Operator::Times | Operator::Over => {
            operations::product(links.into_iter().map(Link::applied).try_collect()?)
        }
        Operator::Caret => {
            let (base, exponent) = (
                links[0].value.clone().number()?,
                links[1].value.clone().number()?,
            );
            Ok(Value::Number(base.raised(&exponent, &links[0].part)))
        }
        _ => {
            let comparisons =
                links
                    .iter()
                    .tuple_windows()
                    .map(|(left, right)| match right.operator {
                        Operator::Relation(signs) => {
                            operations::compare(left.value.clone(), signs, right.value.clone())
                        }
                        other => unreachable!("{other:?} starts no chain"),
                    });
            Ok(Value::Condition(Condition::all(
                comparisons.collect::<Applied<Vec<_>>>()?,
            )))
        }
    }
}
