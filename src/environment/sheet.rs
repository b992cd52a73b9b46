//! Fills in the sheet. However a variable is set, a formula goes into its cell, in place of the
//! range or the defining equation that was there.

use std::collections::BTreeSet;

use super::contents::{BASE, Content, Sheet};
use super::names::Meaning;
use super::{Declarations, Environment, Reading};
use crate::algebra::{Kind, Variable};
use crate::elaborate::Narrowing;
use crate::error::Result;
use crate::input::Setting;
use crate::language::{Condition, Parsed, Range, Term, Text, Value};
use crate::model::{Description, Network, Prices, Symbol};
use crate::number::{Field, Signs};
use crate::paper::{VariableNames, derived};

/// What `with`, `--at` or an axis puts in a cell.
#[derive(Debug, Clone)]
pub enum Formula {
    Written(Setting),
    /// A number that no formula names.
    Exact(Term),
    /// Each value of an axis in turn.
    Axis,
}

/// What the sheet is for.
#[derive(Clone, Copy)]
pub(super) enum Purpose<'a> {
    /// A claim. These formulas say which networks it is about.
    Claim(&'a [Text]),
    /// A command or a stage, at the network that its flags, keys and defaults give.
    Command(&'a Network),
}

impl Environment {
    /// Builds every sheet. `own` comes before the file, the file before a flag, and a flag before
    /// the model.
    pub(super) fn new(
        file: &Declarations,
        own: &[(Setting, Formula)],
        purpose: Purpose,
        variables: &mut VariableNames,
    ) -> Result<Self> {
        let mut this = Self {
            is_of_claim: matches!(purpose, Purpose::Claim(_)),
            sheets: vec![Sheet::default()],
            ..Self::default()
        };
        if let Purpose::Command(flags) = purpose {
            for flag in flags.values.keys() {
                this.fill(flag.variable(), Content::Free(flag.accepted().clone()));
            }
        }
        this.names.symbols = file.symbols.clone();
        this.add_file(file, variables)?;
        this.add_own(own, variables)?;
        this.names.close_sheet();
        (this.is_physical, this.names.has_leak) = this.kind_of_network(purpose);
        this.add_strategies();
        this.add_model();
        Ok(this)
    }

    pub(super) fn fill(&mut self, cell: Variable, content: Content) {
        self.sheets[BASE].contents.insert(cell, content);
    }

    fn add_file(&mut self, file: &Declarations, variables: &mut VariableNames) -> Result<()> {
        let mut taken = BTreeSet::new();
        for (key, range) in &file.variables {
            let cell = self.cell_for(key, &mut taken, Some(variables))?;
            // A command's variables have the values that it gives them, and no ranges.
            if self.is_of_claim {
                self.fill(cell, Content::Declared(range.clone()));
            }
        }
        for (key, text) in &file.definitions {
            variables.defined.insert(key.text.clone());
            // A matrix or a condition is no value of the model's, and keeps the name for itself.
            let cell = if Symbol::named(&key.text).is_some() && Parsed::new(text)?.is_no_number() {
                self.names.add_definition(&key.text)
            } else {
                self.cell_for(key, &mut taken, None)?
            };
            self.fill(cell, Content::Defined(text.clone()));
        }
        Ok(())
    }

    fn add_own(&mut self, own: &[(Setting, Formula)], variables: &mut VariableNames) -> Result<()> {
        let mut taken = BTreeSet::new();
        for (key, formula) in own {
            if self.is_of_claim && Symbol::named(&key.text).is_none() {
                self.names.cell_of(&key.formula())?;
            }
            let variables = matches!(formula, Formula::Axis).then_some(&mut *variables);
            let cell = self.cell_for(key, &mut taken, variables)?;
            let content = match formula {
                Formula::Written(formula) => Content::Given(formula.value_for(&key.text)),
                Formula::Exact(term) => Content::Value(Reading::of(term.clone())),
                Formula::Axis => Content::Declared(Range::default()),
            };
            self.fill(cell, content);
        }
        Ok(())
    }

    /// The cell that a key sets. A new name becomes one of `variables`, or else a definition.
    fn cell_for(
        &mut self,
        key: &Setting,
        taken: &mut BTreeSet<Variable>,
        variables: Option<&mut VariableNames>,
    ) -> Result<Variable> {
        let name = key.formula_name()?;
        let known = self.names.cell(name);
        let known = known.or(Symbol::named(name).map(Symbol::variable));
        let cell = match (known, variables) {
            (Some(cell), _) => cell,
            (None, Some(variables)) => variables.own(name),
            (None, None) => Kind::Definition.variable(self.names.count()),
        };
        if !taken.insert(cell) {
            let first = self.names.name_of(cell);
            return Err(key.error(format!("`{first}` is set twice")));
        }
        self.names.add(name, Meaning::Cell(cell));
        Ok(cell)
    }

    /// Whether the sheet is physical, and whether β follows from η. A claim's is so if what it
    /// sets of the model, or what it says, reaches such a variable. A command's abstract flags
    /// simply take the place of the defining equations.
    pub(super) fn kind_of_network(&self, purpose: Purpose) -> (bool, bool) {
        let Purpose::Claim(formulas) = purpose else {
            return (true, self.is_filled(Symbol::Eta.variable()));
        };
        let set = self.sheets[BASE].contents.keys().copied();
        let mut reached: BTreeSet<_> = set
            .filter(|&cell| Symbol::of(cell).is_some() && self.is_set(cell))
            .collect();
        let settings = reached.iter().filter_map(|&cell| self.text_of(cell));
        reached.extend(self.mentioned_by(settings.chain(formulas).collect()));
        let is_physical = reached
            .iter()
            .filter_map(|&cell| Symbol::of(cell))
            .any(|symbol| {
                symbol != Symbol::R && symbol.belongs_to() == Some(Description::Physical)
            });
        (is_physical, reached.contains(&Symbol::Eta.variable()))
    }

    /// The cells that these formulas name, through the user's formulas and the derived names.
    pub(super) fn mentioned_by<'a>(&'a self, mut pending: Vec<&'a Text>) -> BTreeSet<Variable> {
        let mut cells = BTreeSet::new();
        while let Some(text) = pending.pop() {
            for name in Parsed::new(text).iter().flat_map(Parsed::names) {
                let named = match self.names.cell(name) {
                    Some(cell) => BTreeSet::from([cell]),
                    None => derived(name).iter().flat_map(Value::variables).collect(),
                };
                let new = named.into_iter().filter(|&cell| cells.insert(cell));
                pending.extend(new.filter_map(|cell| self.text_of(cell)));
            }
        }
        cells
    }

    /// Gives each cell that is still empty its defining equation or, in a claim, the paper's range.
    fn add_model(&mut self) {
        for symbol in Symbol::all() {
            if self.is_filled(symbol.variable()) {
                continue;
            }
            let formula = match symbol {
                Symbol::CFd if !self.is_of_claim => {
                    let prices = Prices::proportional(Symbol::CHd.term(), &Symbol::Beta.term());
                    Some(prices.full_duplex)
                }
                _ => self.equation_of(symbol),
            };
            match formula {
                Some(term) => self.fill(symbol.variable(), Content::Model(term)),
                None if self.is_of_claim => {
                    self.fill(symbol.variable(), Content::Free(symbol.range().clone()));
                }
                None => {}
            }
        }
        if self.is_of_claim {
            self.order_free_iotas();
        }
    }

    /// The variable's defining equation, if this kind of network computes it.
    pub(super) fn equation_of(&self, symbol: Symbol) -> Option<Term> {
        let applies = self.is_physical && (symbol != Symbol::Beta || self.names.has_leak);
        applies.then(|| symbol.equation())?
    }

    /// A free ι keeps ι_c < ι_f, unless the other one's formula mentions it.
    fn order_free_iotas(&mut self) {
        let [near, far] = [Symbol::IotaC, Symbol::IotaF].map(Symbol::variable);
        let formulas = [near, far]
            .into_iter()
            .filter_map(|iota| self.text_of(iota));
        let mentioned = self.mentioned_by(formulas.collect());
        let is_open = |iota| matches!(self.content(BASE, iota), Some(Content::Free(_)));
        let extremes = [(near, Term::zero()), (far, Term::one())].into_iter();
        let narrowed = extremes.filter(|(iota, _)| is_open(*iota) && !mentioned.contains(iota));
        self.narrowings.push(Narrowing {
            extremes: narrowed.collect(),
            holds: Condition::compare(&Term::variable(near), Signs::NEGATIVE, &Term::variable(far)),
            without_room: "no network has iota_c < iota_f there",
        });
    }

    pub(super) fn is_filled(&self, cell: Variable) -> bool {
        self.content(BASE, cell).is_some()
    }

    /// The formula that the user put in the cell.
    pub(super) fn text_of(&self, cell: Variable) -> Option<&Text> {
        self.content(BASE, cell)?.text()
    }
}
