//! Gives the names in an expression their meaning: a file's own, then the paper's.

use std::collections::BTreeMap;
use std::ops::Range;

use itertools::Itertools;

use super::operations::{self, FUNCTIONS, Misuse, Value};
use super::parser::{Expression, Kind, parse};
use super::{Condition, Fault, Operation, Term};
use crate::algebra::{RationalFunction, Variable};
use crate::audit::derive::{self, Quantity};
use crate::audit::symbol::Symbol;
use crate::error::{Error, Result, abridged};
use crate::input::{Setting, suggestion};
use crate::number::{Signs, Signs as S};

const MAX_DEFINITION_DEPTH: usize = 100;
const RELATIONS: [Signs; 6] = [
    S::ZERO,
    S::NON_ZERO,
    S::NEGATIVE,
    S::NON_POSITIVE,
    S::POSITIVE,
    S::NON_NEGATIVE,
];

pub struct Scope {
    variables: BTreeMap<String, Variable>,
    definitions: BTreeMap<String, Setting>,
    resolved: BTreeMap<String, Value>,
    /// The definitions being resolved, outermost first.
    open: Vec<String>,
}

impl Scope {
    /// A definition may take the name of one of the paper's variables, and then replaces it
    /// inside the derived quantities too.
    pub fn new(
        mut variables: BTreeMap<String, Variable>,
        definitions: BTreeMap<String, Setting>,
    ) -> Result<Self> {
        variables.extend(Symbol::ALL.map(|symbol| (symbol.name().to_owned(), symbol.variable())));
        variables.retain(|name, _| !definitions.contains_key(name));
        let mut scope = Self {
            variables,
            definitions,
            resolved: BTreeMap::new(),
            open: Vec::new(),
        };
        // A fault in a definition that no claim uses is still a fault.
        for (name, text) in scope.definitions.clone() {
            scope.name(&name, &text, 0..text.text.len())?;
        }
        Ok(scope)
    }

    pub fn variable(&self, key: &Setting) -> Result<Variable> {
        self.variables.get(&key.text).copied().ok_or_else(|| {
            let help = suggestion(&key.text, self.variables.keys().map(String::as_str));
            key.error(format!("`{}` is not a variable", abridged(&key.text)))
                .suggest(help)
        })
    }

    pub fn defines(&self, symbol: Symbol) -> bool {
        self.definitions.contains_key(symbol.name())
    }

    pub fn number(&mut self, text: &Setting) -> Result<Term> {
        let number = self.value(text)?.number();
        number.map_err(|misuse| fault(text, 0..text.text.len(), misuse.0))
    }

    pub fn condition(&mut self, text: &Setting) -> Result<Condition> {
        let condition = self.value(text)?.condition();
        condition.map_err(|misuse| fault(text, 0..text.text.len(), misuse.0))
    }

    fn value(&mut self, text: &Setting) -> Result<Value> {
        let expression =
            parse(&text.text).map_err(|Fault { message, span }| fault(text, span, message))?;
        self.resolve(&expression, text)
    }

    fn resolve(&mut self, expression: &Expression, text: &Setting) -> Result<Value> {
        let span = expression.span.clone();
        let mut all = |parts: &[Expression]| -> Result<Vec<Value>> {
            parts.iter().map(|part| self.resolve(part, text)).collect()
        };
        let applied = match &expression.kind {
            Kind::Number(value) => Ok(Value::Number(Term::constant(value))),
            Kind::Name(name) => return self.name(name, text, span),
            Kind::Call(name, _) if !FUNCTIONS.contains(&name.as_str()) => {
                let message = format!("unknown function `{}`", abridged(name));
                let error = fault(text, span.start..span.start + name.len(), message);
                return Err(error.suggest(suggestion(name, FUNCTIONS)));
            }
            Kind::Call(name, arguments) => operations::call(name, all(arguments)?),
            Kind::List(items) => operations::list(all(items)?),
            Kind::Index(matrix, indices) => {
                let indices = all(indices)?;
                self.resolve(matrix, text)?.index(indices)
            }
            Kind::Prefix(operator, operand) => prefix(operator, self.resolve(operand, text)?),
            Kind::Chain(first, rest) => {
                let mut links = Vec::new();
                let rest = rest.iter().map(|(operator, operand)| (*operator, operand));
                for (operator, operand) in [("", &**first)].into_iter().chain(rest) {
                    let written = &text.text[operand.span.clone()];
                    links.push(Link {
                        operator,
                        value: self.resolve(operand, text)?,
                        written,
                    });
                }
                chain(links)
            }
        };
        applied.map_err(|misuse| fault(text, span, misuse.0))
    }

    fn name(&mut self, name: &str, text: &Setting, span: Range<usize>) -> Result<Value> {
        if let Some(&variable) = self.variables.get(name) {
            return Ok(Value::Number(Term::variable(variable)));
        }
        if let Some(value) = self.resolved.get(name) {
            return Ok(value.clone());
        }
        if let Some(first) = self.open.iter().position(|open| open == name) {
            let cycle = self.open[first..].iter().join(" -> ");
            return Err(fault(
                text,
                span,
                format!("the definition of `{name}` is cyclic: {cycle} -> {name}"),
            ));
        }
        if self.open.len() == MAX_DEFINITION_DEPTH {
            return Err(fault(
                text,
                span,
                format!("definitions nest deeper than the limit of {MAX_DEFINITION_DEPTH} levels"),
            ));
        }
        self.open.push(name.to_owned());
        let value = match self.definitions.get(name).cloned() {
            Some(definition) => self.value(&definition),
            None => self.derived(name, text, span),
        }?;
        self.open.pop();
        self.resolved.insert(name.to_owned(), value.clone());
        Ok(value)
    }

    fn derived(&mut self, name: &str, text: &Setting, span: Range<usize>) -> Result<Value> {
        let Some(derived) = derive::all().iter().find(|derived| derived.name == name) else {
            let own = self.variables.keys().chain(self.definitions.keys());
            let known = own.chain(derive::all().iter().map(|derived| &derived.name));
            let help = suggestion(name, known.map(String::as_str)).unwrap_or_else(|| {
                "declare it under `variables:` or `define:`; `fdnash \
                 derive` lists the derived names"
                    .to_owned()
            });
            return Err(fault(text, span, format!("unknown name `{}`", abridged(name))).help(help));
        };
        let mut redefined = BTreeMap::new();
        for symbol in Symbol::ALL {
            if self.defines(symbol) && derived.quantity.uses(symbol.variable()) {
                let value = self.name(symbol.name(), text, span.clone())?.number();
                let value = value.map_err(|misuse| fault(text, span.clone(), misuse.0))?;
                redefined.insert(symbol.variable(), value);
            }
        }
        value_of(derived, &redefined).map_err(|misuse| fault(text, span, misuse.0))
    }
}

fn fault(text: &Setting, span: Range<usize>, message: String) -> Error {
    Error::new(message).at(text.place_of(span).as_ref())
}

type Applied = std::result::Result<Value, Misuse>;

fn value_of(derived: &derive::Derived, redefined: &BTreeMap<Variable, Term>) -> Applied {
    let denominator = format!("the denominator of {}", derived.name);
    let term = |fraction: &RationalFunction| {
        Term::of_fraction(fraction, &denominator)?.substitute(redefined)
    };
    let sign = |(fraction, signs): &(RationalFunction, Signs)| {
        Condition::compare(&term(fraction)?, *signs, &Term::constant(0))
    };
    Ok(match &derived.quantity {
        Quantity::Number(fraction) => Value::Number(term(fraction)?),
        Quantity::Max(fractions) => Value::Number(Term::new(
            Operation::Max,
            fractions.iter().map(term).try_collect()?,
        )?),
        Quantity::Matrix(matrix) => Value::Matrix(matrix.try_map(term)?),
        Quantity::Condition(options) => {
            let options = options
                .iter()
                .map(|parts| Condition::all(parts.iter().map(sign).try_collect()?));
            Value::Condition(Condition::any(options.try_collect()?)?)
        }
    })
}

fn prefix(operator: &str, operand: Value) -> Applied {
    match operator {
        "not" => Ok(Value::Condition(operand.condition()?.negated()?)),
        "-" => operand.negated(),
        _ => operations::sum(vec![operand]),
    }
}

/// An operand with the operator before it, which is empty for the first.
struct Link<'a> {
    operator: &'static str,
    value: Value,
    written: &'a str,
}

impl Link<'_> {
    /// On one line, and the same however the minus signs were typed.
    fn name(&self) -> String {
        abridged(
            &self
                .written
                .split_whitespace()
                .join(" ")
                .replace(['−', '–'], "-"),
        )
    }

    /// What to add or multiply in place of subtracting or dividing.
    fn operand(self) -> Applied {
        match self.operator {
            "-" => self.value.negated(),
            "/" => {
                let name = self.name();
                self.value.reciprocal(&name)
            }
            _ => Ok(self.value),
        }
    }
}

fn chain(mut links: Vec<Link>) -> Applied {
    let conditions = |links: Vec<Link>| {
        links
            .into_iter()
            .map(|link| link.value.condition())
            .try_collect()
    };
    match links[1].operator {
        "or" => Ok(Value::Condition(Condition::any(conditions(links)?)?)),
        "and" => Ok(Value::Condition(Condition::all(conditions(links)?)?)),
        "+" | "-" => operations::sum(links.into_iter().map(Link::operand).try_collect()?),
        "*" | "/" => operations::product(links.into_iter().map(Link::operand).try_collect()?),
        "^" => {
            let (exponent, name) = (links.remove(1).value, links[0].name());
            links.remove(0).value.power(exponent, &name)
        }
        _ => {
            let comparisons = links.iter().tuple_windows().map(|(left, right)| {
                let signs = RELATIONS
                    .into_iter()
                    .find(|signs| signs.symbol() == right.operator);
                let signs = signs.expect("the grammar has no other operator");
                operations::compare(left.value.clone(), signs, right.value.clone())
            });
            Ok(Value::Condition(Condition::all(
                comparisons.try_collect()?,
            )?))
        }
    }
}
