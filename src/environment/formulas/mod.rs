//! Formulas at a network: the names that they may use, and the values that the user gives.
//!
//! The *inputs* are the parameters of the network and the axes of a sweep. Every other variable
//! has a rule: what the user set it to, or else what the model makes of it. A value for a variable
//! of the network is a definition, which `diff` follows. Any other is held still by `diff`, as a
//! claim's `with` is.

mod cancel;
mod evaluated;
mod given;
mod notes;
mod rules;

use std::collections::BTreeSet;

pub use self::cancel::cancelled;
pub use self::evaluated::Evaluated;
pub use self::given::Given;
use self::rules::Rules;
use crate::algebra::Variable;
use crate::error::{Error, Result, abridged};
use crate::input::Setting;
use crate::kernel::statement::composed;
use crate::language::{Scope, Substitution, Term, Text, Usage, Value, Vocabulary};
use crate::model::{Network, Symbol};
use crate::paper::{Paper, VariableNames};

const UNKNOWN_NAME: &str =
    "give it a value with `--at NAME=…`; `fdnash derive` lists the derived names";

pub struct Formulas {
    scope: Scope,
    paper: Paper,
    names: VariableNames,
    /// The parameters that flags, keys and defaults give.
    network: Network,
    /// The variables of the axes that vary no parameter, in their order.
    pub own_axes: Vec<Variable>,
    /// The values that `diff` holds still.
    held: Substitution,
    rules: Rules,
    /// What the formulas that were read have used.
    usage: Usage,
    /// The names that `at` set, each with the variable that it stands for, if it is a number.
    assigned: Vec<(String, Option<Variable>)>,
    /// What the user set, in order, as text.
    pub settings: Vec<(String, String)>,
}

impl Formulas {
    /// `network` comes from [`Given::settings`]. `own_axes` names the axes that vary no parameter.
    pub fn new(given: &Given, network: &Network, own_axes: &[Setting]) -> Result<Self> {
        let paper = given.paper();
        let mut names = VariableNames::default();
        let (scope, _) = given.file.scope(paper, &mut names, UNKNOWN_NAME);
        let mut formulas = Self {
            scope,
            paper,
            names,
            network: network.clone(),
            own_axes: Vec::new(),
            held: Substitution::new(),
            rules: Rules::default(),
            usage: Usage::default(),
            assigned: Vec::new(),
            settings: Vec::new(),
        };
        for name in own_axes {
            formulas.vary(name)?;
        }
        formulas.announce(given)?;
        given.file.check(&mut formulas.scope)?;
        for (name, formula) in &given.at {
            formulas.assign(name, formula)?;
        }
        formulas.scope.take_usage();
        formulas.rules = formulas.current_rules()?;
        Ok(formulas)
    }

    fn network_symbol(&self, name: &str) -> Option<Symbol> {
        self.paper
            .symbol(name)
            .filter(|symbol| symbol.is_of_network())
    }

    fn vary(&mut self, name: &Setting) -> Result<()> {
        let variable = if self.network_symbol(&name.text).is_some() {
            // The axis takes the place of the variable's tie, as a definition does.
            let variable = self.names.own(&name.text);
            self.scope.define_as(&name.text, Term::variable(variable));
            variable
        } else {
            self.variable(name)?
        };
        self.own_axes.push(variable);
        Ok(())
    }

    /// Makes the names of `at` known before any of its formulas is read, so that their order does
    /// not matter. A derived name keeps its meaning until its own turn.
    fn announce(&mut self, given: &Given) -> Result<()> {
        let mut set = BTreeSet::new();
        for (name, formula) in &given.at {
            let text = name.formula_name()?;
            if let Some(symbol) = self.network_symbol(text) {
                let is_varied =
                    (self.own_axes.iter()).any(|&axis| self.names.of(axis) == symbol.name());
                if is_varied || !set.insert(symbol) {
                    return Err(already_set(name));
                }
                self.scope.define(text, formula.value_for(text));
            } else if !self.scope.owns(text) && !self.paper.knows(text) {
                self.variable(name)?;
            }
        }
        Ok(())
    }

    /// The variable that the user sets by this name, which may be a new one.
    fn variable(&mut self, name: &Setting) -> Result<Variable> {
        let text = name.formula_name()?;
        if !self.scope.owns(text) && self.paper.variable(text).is_none() {
            self.scope.declare(text, self.names.own(text));
        }
        self.scope.variable(&name.formula())
    }

    fn assign(&mut self, name: &Setting, formula: &Setting) -> Result<()> {
        self.settings
            .push((name.text.clone(), formula.formula().whole().line()));
        self.scope.take_usage();
        let value = self.scope.value(&formula.value_for(&name.text))?;
        let usage = self.scope.take_usage();

        let variable = match (value, self.network_symbol(&name.text)) {
            (Value::Number(_), Some(symbol)) => {
                self.scope.check_definition(&name.text)?;
                Some(symbol.variable())
            }
            (Value::Number(term), None) => Some(self.hold(name, &term)?),
            _ if self.paper.variable(&name.text).is_some() => {
                return Err(formula.out_of_range("a number"));
            }
            (other, _) => {
                self.scope.bind(&name.text, other, usage);
                None
            }
        };
        self.assigned.push((name.text.clone(), variable));
        Ok(())
    }

    fn hold(&mut self, name: &Setting, value: &Term) -> Result<Variable> {
        let variable = self.variable(name)?;
        if self.own_axes.contains(&variable) || self.held.contains_key(&variable) {
            return Err(already_set(name));
        }
        // In `c_fd=2*c_fd`, the second is what the variable would have been.
        let mut value = value.clone();
        if value.variables().contains(&variable) {
            value = value.substitute(&self.current_rules()?.to_links);
        }
        self.held.insert(variable, value);
        Ok(variable)
    }

    fn current_rules(&self) -> Result<Rules> {
        let mut set = self.scope.values();
        set.extend(self.held.clone());
        let parameters = self.network.values.keys().map(|symbol| symbol.variable());
        let inputs = parameters.chain(self.own_axes.iter().copied());
        Rules::new(set, inputs.collect(), self.paper.has_leak, &self.names)
    }

    /// The formula in terms of the four links and the inputs.
    pub fn read(&mut self, formula: &Setting) -> Result<Value> {
        let text = formula.formula();
        let written = self.scope.value(&text)?;
        let usage = self.scope.take_usage();
        self.usage.add(&usage);
        self.completed(&written, &text)
    }

    /// Lets later formulas use this one by its name.
    pub fn abbreviate(&mut self, name: &Setting, formula: &Setting) -> Result<()> {
        let value = self.scope.value(&formula.formula())?;
        let usage = self.scope.take_usage();
        let name = name.formula_name()?;
        let is_defined_variable = self.scope.owns(name) && self.paper.symbol(name).is_some();
        if !is_defined_variable {
            self.scope.bind(name, value, usage);
        }
        Ok(())
    }

    /// A value in the model's variables, written in the links and the inputs. `text` is blamed if
    /// a variable has no value.
    pub fn completed(&self, value: &Value, text: &Text) -> Result<Value> {
        let value = value.map(|term| term.substitute(&self.rules.to_links));
        for term in value.terms() {
            term.within_limits()
                .map_err(|limit| text.whole().error(limit.to_string()))?;
            if let Some(unset) = self.rules.unset_in(term) {
                return Err(self.lacks(unset, text));
            }
        }
        Ok(value)
    }

    fn lacks(&self, unset: Variable, text: &Text) -> Error {
        let name = self.names.of(unset);
        let help = match Symbol::of(unset) {
            Some(Symbol::R) => "a leak needs the distance within a pair, as in --r 1".to_owned(),
            Some(symbol) if symbol.is_of_network() => {
                "it belongs to a physical network, and this one is abstract".to_owned()
            }
            Some(symbol) if symbol.is_of_policy() => {
                "give a policy, as in --at pi_hd=1/4 --at pi_fd=1/2".to_owned()
            }
            Some(Symbol::CFd) => "give it or c_hd a value, as in --at c_hd=1/2".to_owned(),
            _ => format!("give it one, as in --at {name}=1/2"),
        };
        let part = match text.as_str().find(&name) {
            Some(start) => text.part(start..start + name.len()),
            None => text.whole(),
        };
        let formula = abridged(&text.whole().line());
        part.error(format!("`{formula}` needs `{name}`, which has no value"))
            .help(help)
    }

    /// Each link that is no input, in terms of the inputs.
    pub fn links(&self) -> &Substitution {
        &self.rules.links
    }

    /// Whether the user has set the variable, or one that it follows from, by a formula.
    pub fn is_changed(&self, symbol: Symbol) -> bool {
        self.rules.is_changed(symbol.variable())
    }

    /// The links and the parameters, which leave no variable in a completed value unless there are
    /// axes.
    pub fn point(&self) -> Substitution {
        composed(self.links(), &self.network.given_terms())
    }
}

fn already_set(name: &Setting) -> Error {
    name.error(format!(
        "`{}`: {} already has a value",
        name.name, name.text
    ))
}
