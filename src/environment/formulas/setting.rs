//! Fills in the cells from the flags, a file, the axes and `at`.

use std::collections::BTreeSet;

use super::{Formulas, Given};
use crate::algebra::Variable;
use crate::environment::cells::{BASE, Cell};
use crate::environment::names::Meaning;
use crate::environment::{Environment, Formula, Origin, Role, Symbolic, Usage};
use crate::error::{Error, Result};
use crate::input::Setting;
use crate::language::{Range, Substitution, Value};
use crate::model::{Follows, Network, Prices, Symbol, following_probabilities};
use crate::paper::{VariableNames, plain_spelling};

const UNKNOWN_NAME: &str =
    "give it a value with `--at NAME=…`; `fdnash derive` lists the derived names";

impl Formulas {
    /// `network` comes from [`Given::settings`]. `own_axes` names the axes that vary no parameter.
    pub fn new(given: &Given, network: &Network, own_axes: &[Setting]) -> Result<Self> {
        let mut environment = Environment::new(given.paper(), Symbolic::Links, UNKNOWN_NAME);
        for parameter in network.values.keys() {
            let free = Role::Free(parameter.accepted().clone());
            environment.roles.insert(parameter.variable(), free);
        }
        let mut names = VariableNames::default();
        environment.declare(&given.file, &mut names);
        let mut formulas = Self {
            environment,
            network: network.clone(),
            own_axes: Vec::new(),
            links: Substitution::new(),
            usage: Usage::default(),
            latest: Usage::default(),
            assigned: Vec::new(),
            settings: Vec::new(),
        };
        for name in own_axes {
            formulas.vary(name, &mut names)?;
        }
        for (name, formula) in &given.at {
            formulas.assign(name, Formula::Written(formula.value_for(&name.text)))?;
            let setting = (plain_spelling(&name.text), plain_spelling(&formula.text));
            formulas.settings.push(setting);
        }
        for (name, value) in &given.exactly {
            let cell = Cell::of(value.clone(), Usage::default());
            formulas.assign(name, Formula::Computed(cell))?;
        }
        formulas.environment.add_defaults();
        formulas.environment.check_definitions()?;
        formulas.check_assignments(given)?;
        formulas.close_links()?;
        Ok(formulas)
    }

    /// The cell of a name that has one. For a variable of the network, the command comes before the
    /// file.
    fn cell_of(&self, name: &Setting) -> Result<Option<Variable>> {
        match self.environment.meaning(name.formula_name()?) {
            Some(Meaning::Cell(cell)) if Symbol::of(cell).is_some_and(Symbol::is_of_network) => {
                Ok(Some(cell))
            }
            Some(_) => self.environment.variable(&name.formula()).map(Some),
            None => Ok(None),
        }
    }

    fn vary(&mut self, name: &Setting, names: &mut VariableNames) -> Result<()> {
        let variable = self.cell_of(name)?.unwrap_or_else(|| names.own(&name.text));
        if self.own_axes.contains(&variable) {
            return Err(already_set(name));
        }
        let environment = &mut self.environment;
        environment.names.add(&name.text, Meaning::Cell(variable));
        environment.assignments.remove(&variable);
        environment
            .roles
            .insert(variable, Role::Free(Range::default()));
        self.own_axes.push(variable);
        Ok(())
    }

    /// A probability or a price gives the operating point, and anything else is a definition.
    fn assign(&mut self, name: &Setting, formula: Formula) -> Result<()> {
        let cell = match self.cell_of(name)? {
            Some(known) => self.environment.add_alias(&name.text, known),
            None => self.environment.add_cell(&name.text, None),
        };
        if self.own_axes.contains(&cell) || self.assigned.iter().any(|(_, other)| *other == cell) {
            return Err(already_set(name));
        }
        let is_held = Symbol::of(cell).is_some_and(is_of_operating_point);
        self.environment.assign(cell, formula, Origin::At, is_held);
        self.assigned.push((name.text.clone(), cell));
        Ok(())
    }

    fn check_assignments(&mut self, given: &Given) -> Result<()> {
        for ((_, cell), (_, formula)) in self.assigned.iter().zip(&given.at) {
            self.environment.reader.renew_budget();
            let part = self.environment.part_of(*cell);
            let value = self.environment.cell(BASE, *cell, &part)?.value;
            if Symbol::of(*cell).is_some() && !matches!(value, Value::Number(_)) {
                return Err(formula.out_of_range("a number"));
            }
        }
        Ok(())
    }
}

fn is_of_operating_point(symbol: Symbol) -> bool {
    symbol.is_of_policy() || matches!(symbol, Symbol::Probability(..) | Symbol::CHd | Symbol::CFd)
}

impl Environment {
    /// So that the cell is found by each spelling of the name that it was given under.
    fn add_alias(&mut self, name: &str, cell: Variable) -> Variable {
        self.names.add(name, Meaning::Cell(cell));
        cell
    }

    /// What each probability, and c_fd, would be if the user had not given it.
    fn add_defaults(&mut self) {
        let of_point = Symbol::all().filter(|&symbol| is_of_operating_point(symbol));
        let given = BTreeSet::from_iter(of_point.filter(|symbol| self.is_given(symbol.variable())));
        let mut defaults = following_probabilities(&given);
        for &symbol in &given {
            let others = following_probabilities(&(&given - &[symbol].into())).into_iter();
            defaults.extend(others.filter(|(other, _)| *other == symbol));
        }
        let prices = Prices::proportional(Symbol::CHd.term(), &Symbol::Beta.term());
        defaults.push((Symbol::CFd, Follows::As(prices.full_duplex)));
        for (symbol, follows) in defaults {
            if let Follows::As(term) = follows {
                let role = self.roles.entry(symbol.variable());
                role.or_insert(Role::Default(term));
            }
        }
    }
}

fn already_set(name: &Setting) -> Error {
    name.error(format!(
        "`{}`: {} already has a value",
        name.name, name.text
    ))
}
