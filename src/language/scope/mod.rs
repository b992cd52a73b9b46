//! Gives the names in an expression their meaning.
//!
//! A variable of the vocabulary is the vocabulary's, in every spelling and however it is set. For
//! any other name the user's own meaning comes first. A defined variable stays a variable in the
//! terms that a scope returns, so that `diff` can vary it; [`Scope::values`] has its value.

mod moving;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use itertools::Itertools;

use super::lexer::Operator;
use super::operations::{self, Applied, FUNCTIONS, Function, Misuse, Value};
use super::parser::{Syntax, SyntaxKind, parse};
use super::{Condition, Fault, Motion, Part, Substitution, Term, Text, Ties};
use crate::algebra::Variable;
use crate::error::{Error, Result, abridged, suggestion};

const MAX_DEFINITION_DEPTH: usize = 100;

/// The names that a subject brings to the language.
pub trait Vocabulary: Send + Sync {
    /// The variable with this name, in any spelling.
    fn variable(&self, name: &str) -> Option<Variable>;

    /// Each variable with its typed name.
    fn variables(&self) -> Vec<(&str, Variable)>;

    /// The formula in the variables that has this name.
    fn derived(&self, name: &str) -> Option<Value>;

    fn derived_names(&self) -> Vec<&str>;

    /// The names that a typeset one, such as `τ_a`, may stand for.
    fn spellings(&self, typeset: &str) -> Vec<String>;

    /// How the other variables follow, when these are set.
    fn ties(&self, set: &BTreeSet<Variable>) -> Ties;
}

/// What some formulas have used, directly or through definitions.
#[derive(Debug, Clone, Default)]
pub struct Usage {
    pub variables: BTreeSet<Variable>,
    /// The user's own names, as they were declared.
    pub names: BTreeSet<String>,
    pub motions: Vec<Motion>,
}

impl Usage {
    pub fn add(&mut self, other: &Self) {
        self.variables.extend(&other.variables);
        self.names.extend(other.names.iter().cloned());
        for motion in &other.motions {
            if !self.motions.contains(motion) {
                self.motions.push(motion.clone());
            }
        }
    }
}

pub struct Scope {
    vocabulary: Arc<dyn Vocabulary>,
    /// The user's variables, and each definition once it is resolved.
    own: BTreeMap<String, (Value, Usage)>,
    definitions: BTreeMap<String, Text>,
    /// The vocabulary's variables that have a definition, with that definition's name.
    defined: BTreeMap<Variable, String>,
    /// The derived names that were used. Each keeps one term, so that its uses share their work.
    borrowed: BTreeMap<String, Value>,
    /// The definitions being resolved, outermost first.
    open: Vec<String>,
    /// The new names of the calls being resolved, such as the x of `root(x^2 - 2, x, 0, 2)`.
    bound: Vec<(String, Variable)>,
    /// How many variables such calls have brought in.
    bound_count: u32,
    usage: Usage,
    /// Ends the message about an unknown name.
    advice: &'static str,
}

impl Scope {
    pub fn new(vocabulary: Arc<dyn Vocabulary>, advice: &'static str) -> Self {
        Self {
            vocabulary,
            own: BTreeMap::new(),
            definitions: BTreeMap::new(),
            defined: BTreeMap::new(),
            borrowed: BTreeMap::new(),
            open: Vec::new(),
            bound: Vec::new(),
            bound_count: 0,
            usage: Usage::default(),
            advice,
        }
    }

    /// From here on the name has this value, whatever it meant before.
    pub fn bind(&mut self, name: &str, value: Value, usage: Usage) {
        self.own.insert(name.to_owned(), (value, usage));
    }

    pub fn declare(&mut self, name: &str, variable: Variable) {
        let usage = Usage {
            variables: BTreeSet::from([variable]),
            ..Usage::default()
        };
        self.bind(name, Value::Number(Term::variable(variable)), usage);
    }

    /// Definitions may use each other in any order. A later one of the same variable replaces
    /// an earlier one.
    pub fn define(&mut self, name: &str, text: Text) {
        if let Some(variable) = self.vocabulary.variable(name)
            && let Some(earlier) = self.defined.insert(variable, name.to_owned())
        {
            self.definitions.remove(&earlier);
        }
        self.definitions.insert(name.to_owned(), text);
    }

    /// The same for a variable of the vocabulary, with a value that needs no reading.
    pub fn define_as(&mut self, name: &str, value: Term) {
        self.define(name, Text::new(name, None));
        let usage = Usage {
            variables: value.variables(),
            ..Usage::default()
        };
        self.bind(name, Value::Number(value), usage);
    }

    /// Finds the faults of a definition, whether or not anything uses it.
    pub fn check_definition(&mut self, name: &str) -> Result<()> {
        if let Some(text) = self.definitions.get(name).cloned() {
            let before = self.take_usage();
            self.own_value(name, &text.whole())?;
            self.usage = before;
        }
        Ok(())
    }

    /// The value of each defined variable that has been resolved, free of the others.
    pub fn values(&self) -> Substitution {
        let mut values = self.defined_terms();
        // Definitions have no circles, so each round removes one level.
        for _ in 1..values.len() {
            let deeper = values
                .iter()
                .map(|(&variable, value)| (variable, value.substitute(&values)));
            values = deeper.collect();
        }
        values
    }

    fn defined_terms(&self) -> Substitution {
        let number = |(&variable, name)| match self.own.get(name) {
            Some((Value::Number(term), _)) => Some((variable, term.clone())),
            _ => None,
        };
        self.defined.iter().filter_map(number).collect()
    }

    /// What has been used since the last call.
    pub fn take_usage(&mut self) -> Usage {
        std::mem::take(&mut self.usage)
    }

    /// Whether the user has given this name a meaning.
    pub fn owns(&self, name: &str) -> bool {
        self.own.contains_key(name) || self.definitions.contains_key(name)
    }

    /// Whether the name has a meaning here, in any spelling.
    fn knows(&self, name: &str) -> bool {
        let spellings = self.vocabulary.spellings(name);
        let mut typed = spellings.iter().map(String::as_str).chain([name]);
        self.bound.iter().any(|(own, _)| own == name)
            || self.vocabulary.variable(name).is_some()
            || typed.any(|own| self.owns(own) || self.vocabulary.derived(own).is_some())
    }

    /// Every name that has a meaning.
    pub fn names(&self) -> Vec<&str> {
        let own = self.own.keys().chain(self.definitions.keys());
        let variables = self.vocabulary.variables().into_iter();
        own.map(String::as_str)
            .chain(variables.map(|(name, _)| name))
            .chain(self.vocabulary.derived_names())
            .collect()
    }

    /// The variables that may be given a value, each with its name.
    fn variables(&self) -> Vec<(&str, Variable)> {
        let declared = self.own.iter().filter_map(|(name, (value, _))| {
            let variable = value.terms()[0].as_variable()?;
            (!self.definitions.contains_key(name)).then_some((name.as_str(), variable))
        });
        declared.chain(self.vocabulary.variables()).collect()
    }

    /// The variable of this name, if it is one and has no definition.
    pub fn variable(&mut self, name: &Text) -> Result<Variable> {
        let part = name.whole();
        let name = name.as_str();
        let is_defined = self.definitions.contains_key(name)
            || (self.vocabulary.variable(name)).is_some_and(|own| self.defined.contains_key(&own));
        if is_defined {
            return Err(part.error(format!("`{name}` already has a value, under `define`")));
        }
        if let Ok(Value::Number(term)) = self.name(name, &part)
            && let Some(variable) = term.as_variable()
        {
            return Ok(variable);
        }
        let known = self.variables().into_iter().map(|(name, _)| name);
        Err(part
            .error(format!("`{}` is not a variable", abridged(name)))
            .suggest(suggestion(name, known)))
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

    fn resolve_all(&mut self, parts: &[Syntax], text: &Text) -> Result<Vec<Value>> {
        parts.iter().map(|part| self.resolve(part, text)).collect()
    }

    fn resolve(&mut self, expression: &Syntax, text: &Text) -> Result<Value> {
        let part = |expression: &Syntax| text.part(expression.span.clone());
        let applied = match &expression.kind {
            SyntaxKind::Number(value) => Ok(Value::Number(Term::constant(value))),
            SyntaxKind::Name(name) => Ok(self.name(name, &part(expression))?),
            SyntaxKind::Call(name, arguments) => {
                let function = function(name, &part(expression))?;
                match function {
                    Function::Moving(mover) => {
                        Ok(self.moving_call(mover, arguments, text, &part(expression))?)
                    }
                    _ => {
                        let values = self.resolve_all(arguments, text)?;
                        operations::call(function, values, &part(&arguments[0]))
                    }
                }
            }
            SyntaxKind::List(items) => operations::list(self.resolve_all(items, text)?),
            SyntaxKind::Index(matrix, indices) => {
                let mut indices = self.resolve_all(indices, text)?;
                let values = self.values();
                for index in &mut indices {
                    *index = index.map(|term| term.substitute(&values));
                }
                self.resolve(matrix, text)?.index(indices)
            }
            SyntaxKind::Prefix(operator, operand) => Operand {
                operator: *operator,
                value: self.resolve(operand, text)?,
                part: part(operand),
            }
            .applied(),
            SyntaxKind::Chain(first, rest) => {
                let mut links = Vec::new();
                let rest = rest.iter().map(|(operator, operand)| (*operator, operand));
                for (operator, operand) in [(Operator::Plus, &**first)].into_iter().chain(rest) {
                    links.push(Operand {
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
        if let Some((_, variable)) = self.bound.iter().find(|(own, _)| own == name) {
            return Ok(Value::Number(Term::variable(*variable)));
        }
        if self.owns(name) {
            let value = self.own_value(name, part)?;
            let defined = self.defined.iter().find(|(_, own)| *own == name);
            // Only a number can be the value of a variable. Anything else keeps the name for itself.
            let (Some((&variable, _)), Value::Number(_)) = (defined, &value) else {
                return Ok(value);
            };
            return self.of_vocabulary(Value::Number(Term::variable(variable)), part);
        }
        if let Some(variable) = self.vocabulary.variable(name) {
            return self.of_vocabulary(Value::Number(Term::variable(variable)), part);
        }
        let spellings = self.vocabulary.spellings(name);
        if let Some(typed) = spellings.iter().find(|typed| self.owns(typed)) {
            return self.name(typed, part);
        }
        if !self.borrowed.contains_key(name) {
            let mut candidates = spellings.iter().map(String::as_str).chain([name]);
            let Some(value) = candidates.find_map(|typed| self.vocabulary.derived(typed)) else {
                return Err(self.unknown(name, &spellings, part));
            };
            self.borrowed.insert(name.to_owned(), value);
        }
        self.of_vocabulary(self.borrowed[name].clone(), part)
    }

    fn unknown(&self, name: &str, spellings: &[String], part: &Part) -> Error {
        let typed = spellings.first().map_or(name, String::as_str);
        let help = match typed {
            "pi" => Some(
                "the chances are pi_w, pi_hd and pi_fd; for the circle's constant, type its digits"
                    .to_owned(),
            ),
            "e" => Some("Euler's number is `exp(1)`".to_owned()),
            _ => suggestion(typed, self.names()),
        };
        part.error(format!("unknown name `{}`", abridged(name)))
            .suggest(help)
            .or_help(self.advice)
    }

    /// Resolves the definitions of the value's variables, which finds a circle through them.
    fn of_vocabulary(&mut self, value: Value, part: &Part) -> Result<Value> {
        for variable in value.terms().into_iter().flat_map(Term::variables) {
            self.usage.variables.insert(variable);
            if let Some(name) = self.defined.get(&variable).cloned() {
                located(self.own_value(&name, part)?.number(), part)?;
            }
        }
        Ok(value)
    }

    fn own_value(&mut self, name: &str, part: &Part) -> Result<Value> {
        if !self.own.contains_key(name) {
            self.resolve_definition(name, part)?;
        }
        let (value, usage) = &self.own[name];
        self.usage.add(usage);
        self.usage.names.insert(name.to_owned());
        Ok(value.clone())
    }

    fn resolve_definition(&mut self, name: &str, part: &Part) -> Result<()> {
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
        let outer_usage = self.take_usage();
        self.open.push(name.to_owned());
        // A definition means the same wherever it is first used.
        let bound = std::mem::take(&mut self.bound);
        let value = self.value(&self.definitions[name].clone())?;
        self.bound = bound;
        self.open.pop();
        let usage = std::mem::replace(&mut self.usage, outer_usage);
        self.bind(name, labelled(value, name), usage);
        Ok(())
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
struct Operand {
    operator: Operator,
    value: Value,
    part: Part,
}

impl Operand {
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
fn chain(links: Vec<Operand>) -> Applied {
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
            operations::sum(links.into_iter().map(Operand::applied).try_collect()?)
        }
        Operator::Times | Operator::Over => {
            operations::product(links.into_iter().map(Operand::applied).try_collect()?)
        }
        Operator::Caret => {
            let base = links[0].value.clone().number()?;
            let exponent = links[1].value.clone().number()?;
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
