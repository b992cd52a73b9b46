//! Formulas at a network: the names that they may use, and the values that the user gives.
//!
//! As with a claim's `with`, a given value is put in after any `diff`.

use std::collections::BTreeSet;
use std::sync::Arc;

use itertools::Itertools;
use serde::Serialize;

use crate::algebra::Variable;
use crate::audit::scope_of_file;
use crate::error::{Result, Source, abridged};
use crate::input::Setting;
use crate::language::{Scope, Substitution, Term, Unanswered, Value};
use crate::model::{Network, Symbol};
use crate::number::{Decimal, Digits, Field, Precision};
use crate::paper::Paper;

const UNKNOWN_NAME: &str =
    "give it a value with `--at NAME=…`; `fdnash derive` lists the derived names";

#[derive(Debug, Clone, Serialize)]
#[serde(untagged)]
pub enum Evaluated {
    Number(Decimal),
    Truth(bool),
    /// A vector's entries, or a matrix's rows.
    List(Vec<Evaluated>),
}

impl std::fmt::Display for Evaluated {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Truth(truth) => truth.fmt(formatter),
            Self::List(items) => write!(formatter, "[{}]", items.iter().format(", ")),
        }
    }
}

impl Evaluated {
    /// For a value without variables.
    pub fn of(value: &Value, digits: Digits) -> std::result::Result<Self, Unanswered> {
        let list = |terms: &[Term]| {
            terms
                .iter()
                .map(|term| term.decimal(digits).map(Self::Number))
                .try_collect()
                .map(Self::List)
        };
        match value {
            Value::Number(term) => term.decimal(digits).map(Self::Number),
            Value::Condition(condition) => condition.truth(Precision::CAP).map(Self::Truth),
            Value::Matrix(vector) if vector.shape().1 == 1 => list(&vector.rows().concat()),
            Value::Matrix(matrix) => matrix
                .rows()
                .iter()
                .map(|row| list(row))
                .try_collect()
                .map(Self::List),
        }
    }
}

pub struct Formulas {
    scope: Scope,
    /// By variable.
    names: Vec<String>,
    /// The variables that the network or an axis gives a value to.
    open: BTreeSet<Variable>,
    /// In terms of those.
    given: Substitution,
    /// What the user set, in order, as text.
    pub settings: Vec<(String, String)>,
}

impl Formulas {
    /// `file` is a claim file, whose definitions may then be used.
    pub fn new(network: &Network, file: Option<&Arc<Source>>) -> Result<Self> {
        let scope = Scope::new(
            Arc::new(Paper {
                has_leak: network.values.contains_key(&Symbol::Eta),
            }),
            UNKNOWN_NAME,
        );
        let (scope, names, given) = match file {
            Some(source) => scope_of_file(source, scope)
                .map(|(scope, names, domain)| (scope, names, domain.values))?,
            None => (
                scope,
                Symbol::all()
                    .map(|symbol| symbol.name().to_owned())
                    .collect(),
                Substitution::new(),
            ),
        };
        Ok(Self {
            scope,
            names,
            open: network.terms().into_keys().collect(),
            given,
            settings: Vec::new(),
        })
    }

    /// The variable that the user sets by this name, which may be a new one.
    fn variable(&mut self, name: &Setting) -> Result<Variable> {
        let text = name.formula_name()?;
        // A derived name may be taken for the user's own, so only variables are looked up.
        let is_known = self.scope.owns(text)
            || Symbol::named(text).is_some_and(|symbol| {
                !matches!(symbol, Symbol::Eta | Symbol::R) || self.open.contains(&symbol.variable())
            });
        let variable = if is_known {
            self.scope.variable(&name.formula())?
        } else {
            self.names.push(text.to_owned());
            let variable = Variable(self.names.len() as u32 - 1);
            self.scope
                .bind(text, Value::Number(Term::variable(variable)));
            variable
        };
        match Symbol::of(variable) {
            Some(symbol) if symbol.is_of_network() => Err(name
                .error(format!("`{}`: {text} is part of the network", name.name))
                .help("set it as a parameter of the network, as in --kappa 2")),
            _ if self.open.contains(&variable) || self.given.contains_key(&variable) => {
                Err(name.error(format!("`{}`: {text} already has a value", name.name)))
            }
            _ => Ok(variable),
        }
    }

    /// Declares a variable that an axis gives its values.
    pub fn vary(&mut self, name: &Setting) -> Result<Variable> {
        let variable = self.variable(name)?;
        self.open.insert(variable);
        Ok(variable)
    }

    pub fn assign(&mut self, name: &Setting, formula: &Setting) -> Result<()> {
        let value = self.read(formula)?;
        self.settings
            .push((name.text.clone(), formula.formula().whole().line()));
        match value {
            Value::Number(term) => {
                let variable = self.variable(name)?;
                self.given.insert(variable, term);
            }
            _ if Symbol::named(&name.text).is_some() => {
                return Err(formula.out_of_range("a number"));
            }
            other => self.scope.bind(name.formula_name()?, other),
        }
        Ok(())
    }

    /// Lets later formulas use this one by its name.
    pub fn abbreviate(&mut self, name: &Setting, formula: &Setting) -> Result<()> {
        let value = self.scope.value(&formula.formula())?;
        self.scope.bind(name.formula_name()?, value);
        Ok(())
    }

    /// The given values, and those that follow from them.
    fn values(&self) -> Substitution {
        use Symbol::{Beta, CFd, CHd, PiA, PiB, PiFd, PiHd, PiW};
        let (two, one) = (Term::two, Term::one);
        let rules = [
            (PiHd, (PiA.term() + PiB.term()) / two()),
            (PiHd, (one() - PiW.term() - PiFd.term()) / two()),
            (PiB, two() * PiHd.term() - PiA.term()),
            (PiA, two() * PiHd.term() - PiB.term()),
            (PiA, PiHd.term()),
            (PiB, PiHd.term()),
            (PiW, one() - two() * PiHd.term() - PiFd.term()),
            (PiFd, one() - two() * PiHd.term() - PiW.term()),
            (CFd, two() * Beta.term() * CHd.term()),
        ];
        // A file's definitions may use what is given after them.
        let mut values: Substitution = self
            .given
            .iter()
            .map(|(&variable, value)| (variable, value.substitute(&self.given)))
            .collect();
        for (symbol, rule) in rules {
            let value = rule.substitute(&values);
            if !self.open.contains(&symbol.variable()) && value.variables().is_subset(&self.open) {
                values.entry(symbol.variable()).or_insert(value);
            }
        }
        values
    }

    /// With the given values in place. The error is a variable that is left without one.
    pub fn completed(&self, value: &Value) -> std::result::Result<Value, Variable> {
        let values = self.values();
        let value = value.map(|term| term.substitute(&values));
        let unset = value
            .terms()
            .into_iter()
            .flat_map(Term::variables)
            .find(|variable| !self.open.contains(variable));
        unset.map_or(Ok(value), Err)
    }

    /// The formula in terms of the network's variables and the axes.
    pub fn read(&mut self, formula: &Setting) -> Result<Value> {
        let text = formula.formula();
        let written = self.scope.value(&text)?;
        let value = self.completed(&written).map_err(|unset| {
            let name = &self.names[unset.0 as usize];
            let help = match Symbol::of(unset) {
                Some(symbol) if symbol.is_of_network() => {
                    "it belongs to a physical network, and this one is abstract".to_owned()
                }
                Some(Symbol::PiW | Symbol::PiA | Symbol::PiB | Symbol::PiHd | Symbol::PiFd) => {
                    "give a policy, as in --at pi_hd=1/4 --at pi_fd=1/2".to_owned()
                }
                Some(Symbol::CFd) => "give it or c_hd a value, as in --at c_hd=1/2".to_owned(),
                _ => format!("give it one, as in --at {name}=1/2"),
            };
            let part = text
                .as_str()
                .find(name.as_str())
                .map_or(text.whole(), |start| text.part(start..start + name.len()));
            part.error(format!(
                "`{}` needs `{name}`, which has no value",
                abridged(&text.whole().line())
            ))
            .help(help)
        })?;
        value
            .terms()
            .into_iter()
            .try_for_each(Term::within_limits)
            .map_err(|limit| text.whole().error(limit.to_string()))?;
        Ok(value)
    }

    /// The names of the paper's variables whose given values are plainly outside their ranges.
    pub fn out_of_range(&self, network: &Substitution) -> Vec<&'static str> {
        let is_outside = |symbol: &Symbol, value: &Term| {
            let inside = symbol
                .range()
                .condition(&value.substitute(network))
                .filter(|inside| !inside.term().has_variables());
            inside.is_some_and(|inside| matches!(inside.truth(Precision::LEAST), Ok(false)))
        };
        let given = self
            .values()
            .into_iter()
            .filter_map(|(variable, value)| Some((Symbol::of(variable)?, value)));
        given
            .filter(|(symbol, value)| is_outside(symbol, value))
            .map(|(symbol, _)| symbol.name())
            .collect()
    }
}
