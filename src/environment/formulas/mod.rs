//! The environment of a command or a stage, where each free variable has a value.
//!
//! The *inputs* are the parameters of the network and the axes of a sweep. A formula is read in
//! terms of those and of the four links.

mod cancel;
mod evaluated;
mod given;
mod measure;
mod notes;
mod setting;

use itertools::Itertools;

pub use self::cancel::cancelled;
pub use self::evaluated::Evaluated;
pub use self::given::Given;
pub use self::measure::ScaledMeasure;
use super::cells::BASE;
use super::names::Meaning;
use super::{Environment, Origin, Role, Symbolic, Usage};
use crate::algebra::Variable;
use crate::error::{Error, Result, abridged};
use crate::input::Setting;
use crate::kernel::statement::composed;
use crate::language::{Condition, Part, Substitution, Text, Value, resolved};
use crate::model::{Links, Network, Symbol};

pub struct Formulas {
    environment: Environment,
    /// The parameters that flags, keys and defaults give.
    network: Network,
    /// The variables of the axes that vary no parameter, in their order.
    pub own_axes: Vec<Variable>,
    /// Each link that is no input, in terms of the inputs.
    links: Substitution,
    /// What the formulas that were read have used, and what the latest of them has.
    usage: Usage,
    latest: Usage,
    /// The names that `at` set, each with its cell.
    assigned: Vec<(String, Variable)>,
    /// What the user set, in order, as text.
    pub settings: Vec<(String, String)>,
}

impl Formulas {
    /// The formula in terms of the four links and the inputs.
    pub fn read(&mut self, formula: &Setting) -> Result<Value> {
        let text = formula.formula();
        let value = self.environment.value(&text);
        self.checked(value, &text)
    }

    /// The same for a value in the model's variables, which has this name.
    pub fn read_derived(&mut self, value: &Value, name: &str) -> Result<Value> {
        let text = Text::new(name, None);
        self.environment.reader.renew_budget();
        let value = self.environment.instantiated(value, &text.whole());
        self.checked(value, &text)
    }

    /// `text` is blamed if a variable has no value.
    fn checked(&mut self, value: Result<Value>, text: &Text) -> Result<Value> {
        self.latest = self.environment.take_usage();
        self.usage.add(&self.latest);
        let value = value?;
        for term in value.terms() {
            if let Some(unset) = self.environment.unset_in(&term.substitute(&self.links)) {
                return Err(self.lacks(unset, text));
            }
        }
        Ok(value)
    }

    /// That the strategy is a distribution, if the latest formula has used one.
    pub fn policy_of_latest(&mut self) -> Option<Condition> {
        let part = Part::called("the strategy");
        let conditions = (self.environment).distributions(BASE, &self.latest.reached, &part);
        (!conditions.is_empty()).then(|| Condition::all(conditions))
    }

    /// Lets later formulas use this column or value by its name.
    pub fn name_result(&mut self, name: &str, formula: &Setting) {
        let environment = &mut self.environment;
        let earlier = environment.meaning(name);
        let text = formula.formula();
        let is_that_name = environment.meaning(text.as_str().trim_matches([' ', '(', ')', '\n']));
        match earlier {
            Some(Meaning::Cell(_)) if is_that_name == earlier => {}
            Some(Meaning::Cell(cell)) if Symbol::of(cell).is_some() => {
                environment.names.add(name, Meaning::HidesVariable);
            }
            Some(Meaning::HidesVariable) => {}
            _ => {
                let origin = Origin::Result(environment.names.count());
                let cell = environment.names.add_definition(name);
                environment.define(cell, &text, origin);
            }
        }
    }

    /// The same environment, in which a formula keeps every name that has a value.
    pub fn for_typesetting(&self) -> Environment {
        let mut environment = self.environment.clone();
        environment.symbolic = Symbolic::Everything;
        environment.forget_values();
        environment
    }

    /// A default that has no value is named in place of what it lacks.
    fn lacks(&mut self, unset: Variable, text: &Text) -> Error {
        let environment = &mut self.environment;
        let blamed = self.latest.named.iter().copied().find(|&variable| {
            let is_default = matches!(environment.role(variable), Role::Default(_))
                && !environment.is_given(variable);
            let cell = environment.cell(BASE, variable, &text.whole());
            let needs_it = cell.is_ok_and(|cell| cell.term().variables().contains(&unset));
            variable == unset || (is_default && needs_it)
        });
        let blamed = blamed.unwrap_or(unset);
        let name = environment.name_of(blamed);
        let help = match Symbol::of(blamed) {
            Some(Symbol::R) => "`eta` needs the distance within a pair, as in --r 1".to_owned(),
            Some(symbol) if symbol.is_of_network() && !environment.is_given(blamed) => {
                "it belongs to a physical network, and this one is abstract".to_owned()
            }
            Some(symbol) if symbol.is_of_policy() => {
                "give a strategy, as in --at pi_hd=1/4 --at pi_fd=1/2".to_owned()
            }
            Some(Symbol::CFd) => "give it or c_hd a value, as in --at c_hd=1/2".to_owned(),
            _ => format!("give it one, as in --at {name}=1/2"),
        };
        let part = match text.as_str().find(name) {
            Some(start) => text.part(start..start + name.len()),
            None => text.whole(),
        };
        let formula = abridged(&text.whole().line());
        part.error(format!("`{formula}` needs `{name}`, which has no value"))
            .help(help)
    }

    /// Writes each link that is no input in terms of the inputs.
    fn close_links(&mut self) -> Result<()> {
        let mut links = Substitution::new();
        for link in Links::SYMBOLS.map(Symbol::variable) {
            let part = self.environment.part_of(link);
            let value = self.environment.written_out(BASE, link, &part)?.value;
            let value = value.into_number(&part)?;
            if self.environment.assignments.contains_key(&link) && value.variables().contains(&link)
            {
                let name = self.environment.name_of(link);
                let message = format!("the values depend on each other: {name} -> {name}");
                return Err(part.error(message));
            }
            links.extend((value.as_variable() != Some(link)).then_some((link, value)));
        }
        let links = resolved(links);
        let values = links.values().cloned().map(Value::Number).collect_vec();
        (values.iter()).try_for_each(|value| value.check_size(&Part::called("a link")))?;
        self.links = links;
        Ok(())
    }

    /// What the user should hear, once all formulas at one network have been read.
    pub fn remarks(&mut self, given: &Given) -> Vec<String> {
        let point = self.network.given_terms();
        [self.notes(given), self.range_notes(&point)].concat()
    }

    pub fn links(&self) -> &Substitution {
        &self.links
    }

    /// Whether the user has given the variable a formula, or an axis that is no parameter's.
    pub fn is_replaced(&self, symbol: Symbol) -> bool {
        let variable = symbol.variable();
        self.environment.assignments.contains_key(&variable) || self.own_axes.contains(&variable)
    }

    pub fn has_leak(&self) -> bool {
        self.environment.paper.has_leak
    }

    /// Whether the user has set the variable, or one that it follows from, by a formula or an axis
    /// that is no parameter's.
    pub fn is_changed(&mut self, symbol: Symbol) -> bool {
        let part = Part::called(symbol.name());
        let cell = self.environment.cell(BASE, symbol.variable(), &part);
        let sources = cell
            .map(|cell| cell.usage.reached.clone())
            .unwrap_or_default();
        sources
            .into_iter()
            .chain([symbol.variable()])
            .any(|source| {
                self.environment.assignments.contains_key(&source)
                    || self.own_axes.contains(&source)
            })
    }

    /// The links and the parameters, which leave no variable in what was read unless there are
    /// axes.
    pub fn point(&self) -> Substitution {
        composed(self.links(), &self.network.given_terms())
    }
}
