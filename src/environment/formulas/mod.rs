//! The sheet of a command or a stage, where each free variable has a value.
//!
//! The *inputs* are the parameters of the network and the axes of a sweep. A formula is read in
//! terms of those and of the four links.

mod cancel;
mod evaluated;
mod given;
mod measure;
mod point;

use itertools::Itertools;

pub use self::cancel::cancelled;
use self::cancel::with_games_factored;
pub use self::evaluated::Evaluated;
pub use self::given::Given;
pub use self::measure::ScaledMeasure;
pub use self::point::AtPoint;
use super::contents::{BASE, Content};
use super::names::Meaning;
use super::sheet::Purpose;
use super::{Environment, Reading, Usage};
use crate::error::{Error, Result, abridged, did_you_mean};
use crate::input::{LOW_BETA, Setting};
use crate::kernel::statement::composed;
use crate::language::{Condition, Parsed, Part, Substitution, Term, Text, Value, resolved};
use crate::model::{Links, Network, Symbol};
use crate::number::{Field, Precision, Signs};
use crate::paper::{VariableNames, unused_note};

pub struct Formulas {
    pub environment: Environment,
    /// The parameters that flags, keys and defaults give.
    network: Network,
    /// Each link that is no input, in terms of the inputs.
    pub links: Substitution,
    /// What the formulas that were read have used.
    usage: Usage,
}

impl Formulas {
    /// `network` comes from [`Given::settings`].
    pub fn new(given: &Given, network: &Network) -> Result<Self> {
        let (purpose, variables) = (Purpose::Command(network), &mut VariableNames::default());
        let mut environment = Environment::new(&given.file, &given.at, purpose, variables)?;
        for (key, _) in &given.at {
            environment.read(&key.formula())?;
        }
        let mut links = Substitution::new();
        for link in Links::SYMBOLS.map(Symbol::variable) {
            let value = environment.written_out(BASE, link, &Part::called("a link"))?;
            links.extend(
                (value.term().as_variable() != Some(link)).then(|| (link, value.term().clone())),
            );
        }
        let links = resolved(links);
        for link in links.values() {
            Value::Number(link.clone()).check_size(&Part::called("a link"))?;
        }
        Ok(Self {
            environment,
            network: network.clone(),
            links,
            usage: Usage::default(),
        })
    }

    /// The formula in terms of the four links and the inputs.
    pub fn read(&mut self, formula: &Setting) -> Result<Reading> {
        self.read_after(&[], &formula.formula())
    }

    pub fn read_after(&mut self, moves: &[[Parsed; 2]], text: &Text) -> Result<Reading> {
        let reading = self.environment.read_after(moves, text)?;
        self.checked(reading, text)
    }

    /// The same for a value in the model's variables, which has this name.
    pub fn read_derived(&mut self, value: &Value, name: &str) -> Result<Reading> {
        let text = Text::new(name, None);
        let read = |this: &mut Environment| this.of_derived(value, name, &text.whole());
        let reading = self.environment.reading(&text, read)?;
        self.checked(reading, &text)
    }

    /// `text` is blamed if a variable has no value.
    fn checked(&mut self, mut reading: Reading, text: &Text) -> Result<Reading> {
        self.usage.add(&reading.usage);
        let unset_in = |term: &_| {
            self.environment
                .unset_in(&Term::substitute(term, &self.links))
        };
        if let Some(unset) = reading.value.terms().into_iter().find_map(unset_in) {
            return Err(lacks(self.environment.names.name_of(unset), text));
        }
        let requirements = &mut reading.usage.requirements;
        requirements.retain(|requirement| unset_in(requirement.holds.term()).is_none());
        reading.value = reading.value.map(with_games_factored);
        Ok(reading)
    }

    /// That each variable of the network is within its range, in terms of the inputs. `None` if the
    /// flags see to that.
    pub fn is_network(&mut self) -> Option<Condition> {
        let ranges = self
            .environment
            .ranges(BASE, None, &Part::called("the network"));
        let ranges = ranges
            .into_iter()
            .map(|(holds, _)| holds.substitute(&self.links));
        let open = ranges
            .filter(|holds| !self.environment.is_evident(holds))
            .collect_vec();
        (!open.is_empty()).then(|| Condition::all(open))
    }

    /// Lets later formulas use this column or value by its name.
    pub fn name_result(&mut self, name: &str, formula: &Setting) {
        let (names, text) = (&mut self.environment.names, formula.formula());
        let is_of_model = |cell| Symbol::of(cell).is_some_and(|symbol| names.is_models(symbol));
        match names.meaning(name, usize::MAX) {
            Some(Meaning::Cell(cell)) if names.only_cell(&text) == Some(cell) => {}
            Some(Meaning::Cell(cell)) if is_of_model(cell) => {
                names.add(name, Meaning::HidesVariable)
            }
            Some(Meaning::HidesVariable) => {}
            None if formula.text == name => {}
            _ => {
                let visible = names.count();
                let cell = names.add_definition(name);
                self.environment.fill(cell, Content::Result(text, visible));
            }
        }
    }

    /// What the user should hear, once every formula has been read.
    pub fn notes(&self, given: &Given) -> Vec<String> {
        let mut notes = Vec::new();
        for symbol in given.settings().elsewhere {
            if let Some(flag) = given.network.given.get(&symbol) {
                let (flag, name) = (&flag.name, symbol.name());
                notes.push(format!(
                    "`{flag}` is not used, since {name} is set by a formula"
                ));
            }
        }
        // A file serves many commands, so only what looks like a slip is worth a note.
        let parameters = Symbol::PARAMETERS.map(Symbol::name);
        let slips = given.file.defined_names().filter(|name| {
            name.len() > 2
                && Symbol::named(name).is_none()
                && did_you_mean(name, parameters).is_some()
        });
        for name in given
            .formulas()
            .map(|(key, _)| key.text.as_str())
            .chain(slips)
        {
            notes.extend((!self.has_used(name)).then(|| unused_note(name)));
        }
        notes
    }

    pub fn has_used(&self, name: &str) -> bool {
        let cells = self
            .environment
            .names
            .meaning(name, self.environment.names.of_sheet());
        matches!(cells, Some(Meaning::Cell(cell)) if self.usage.reached.contains(&cell))
    }

    /// The note for a β outside the paper's assumption, when the inputs have these values.
    pub fn beta_note(&self, inputs: &Substitution) -> Option<String> {
        let is_low = Condition::compare(&Symbol::Beta.term(), Signs::NON_POSITIVE, &Field::half());
        let is_low = is_low.substitute(&self.links).substitute(inputs);
        is_low
            .is_true(Precision::LEAST)
            .then(|| LOW_BETA.to_owned())
    }

    /// All the notes for formulas at one network.
    pub fn remarks(&self, given: &Given) -> Vec<String> {
        let low_beta = self.beta_note(&self.network.given_terms());
        self.notes(given).into_iter().chain(low_beta).collect()
    }

    /// Whether the user has given the variable a formula, or an axis that is no parameter's.
    pub fn is_replaced(&self, symbol: Symbol) -> bool {
        self.environment.is_set(symbol.variable())
    }

    pub fn beta_follows_eta(&self) -> bool {
        let formula = self
            .environment
            .model_formula(BASE, Symbol::Beta.variable());
        formula.is_some()
    }

    /// Whether the user has replaced any cell that a formula has read.
    pub fn has_replaced(&self, reading: &Reading) -> bool {
        let mut reached = reading.usage.reached.iter();
        reached.any(|&cell| self.environment.is_set(cell))
    }

    /// The links and the parameters, which leave no variable in what was read unless there are
    /// axes.
    pub fn point(&self) -> Substitution {
        composed(&self.links, &self.network.given_terms())
    }
}

fn lacks(name: &str, text: &Text) -> Error {
    let help = match Symbol::named(name) {
        Some(Symbol::Eta | Symbol::R) => {
            "give both `eta` and the distance `r`, as in --eta 0.01 --r 1".to_owned()
        }
        Some(symbol) if symbol.is_of_network() => {
            "it belongs to a physical network, and this one is abstract".to_owned()
        }
        Some(symbol) if symbol.is_of_policy() => {
            "give a strategy, as in --at pi_hd=1/4 --at pi_fd=1/2".to_owned()
        }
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
