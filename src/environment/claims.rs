//! The sheet of a claim, where each free variable ranges over all its values.

use std::collections::BTreeSet;

use super::contents::{BASE, Content};
use super::sheet::Purpose;
use super::{Declarations, Environment, Formula, Usage};
use crate::algebra::{Kind, Variable};
use crate::elaborate::{Domain, Narrowing};
use crate::error::Result;
use crate::input::Setting;
use crate::language::{Part, Term, Text};
use crate::model::Symbol;
use crate::paper::VariableNames;

impl Environment {
    /// `formulas` say which networks the claim is about.
    pub fn of_claim(
        file: &Declarations,
        with: &[(Setting, Formula)],
        formulas: &[Text],
        variables: &mut VariableNames,
    ) -> Result<Self> {
        Self::new(file, with, Purpose::Claim(formulas), variables)
    }

    /// Finds the faults of a file's definitions, whether or not any claim uses them.
    pub fn check_file(file: &Declarations, variables: &mut VariableNames) -> Result<()> {
        let formulas: Vec<_> = file
            .definitions
            .iter()
            .map(|(_, text)| text.clone())
            .collect();
        let mut environment = Self::of_claim(file, &[], &formulas, variables)?;
        for (key, _) in &file.definitions {
            environment.read(&key.formula())?;
        }
        Ok(())
    }

    /// What the sheet says of each variable. `usage` gains what the user's settings have used.
    pub fn domain(&mut self, file: &Declarations, usage: &mut Usage) -> Result<Domain> {
        self.refuse_ranges_of_computed(file)?;
        let mut domain = Domain {
            is_physical: self.is_physical,
            has_leak: self.names.has_leak,
            ..Domain::default()
        };
        for (cell, content) in self.sheets[BASE].contents.clone() {
            let part = content
                .text()
                .map_or_else(|| Part::called("the model"), Text::whole);
            let is_given = matches!(content, Content::Given(_));
            match content {
                Content::Free(range) | Content::Declared(range) => {
                    domain.ranges.insert(cell, range);
                }
                _ if Kind::Named.has(cell) => {
                    let reading = self.written_out(BASE, cell, &part)?;
                    if is_given {
                        usage.add_setting(cell, &reading.usage);
                    }
                    if self.stays_a_name(cell, &reading) {
                        domain
                            .equations
                            .insert(cell, reading.term().unlabelled_at_top());
                    } else {
                        domain.values.insert(cell, reading.term().clone());
                    }
                }
                _ => {}
            }
        }
        let narrowings = self.narrowings.iter();
        for narrowing in narrowings.filter(|narrowing| !narrowing.extremes.is_empty()) {
            domain.narrowings.push(Narrowing {
                holds: narrowing.holds.substitute(&domain.values),
                ..narrowing.clone()
            });
        }
        Ok(domain)
    }

    /// A range for a computed link term would be an assumption that no claim shows, so it is refused.
    fn refuse_ranges_of_computed(&self, file: &Declarations) -> Result<()> {
        for (key, range) in &file.variables {
            let cell = self.names.cell_of(&key.formula())?;
            let symbol = Symbol::of(cell).filter(|&symbol| self.equation_of(symbol).is_some());
            if let (Some(symbol), Some(Content::Declared(_))) = (symbol, self.content(BASE, cell)) {
                let name = symbol.name();
                let bounds = range.condition(&Term::variable(cell));
                let bounds = bounds.map(|bounds| bounds.term().text(&|_| name.to_owned()));
                let message = format!(
                    "a physical network computes {name}, so it can have no range of its own"
                );
                return Err(key.error(message).help(format!(
                    "remove it from `variables`, and give the claim `assume: [{}]`",
                    bounds.unwrap_or_default()
                )));
            }
        }
        Ok(())
    }

    /// The computed link terms that were used, but would be free in a claim with only these formulas.
    pub fn computed_beyond(&self, formulas: &[Text], usage: &Usage) -> Vec<Symbol> {
        let (is_physical, has_leak) = self.kind_of_network(Purpose::Claim(formulas));
        let is_used = |symbol: Symbol| usage.reached.contains(&symbol.variable());
        let is_beyond = |&link: &Symbol| match link {
            _ if self.model_formula(BASE, link.variable()).is_none() => false,
            Symbol::Beta => !has_leak && (is_used(link) || is_used(Symbol::R)),
            _ => !is_physical && is_used(link),
        };
        Symbol::DEPENDENT.into_iter().filter(is_beyond).collect()
    }

    /// The user's names that a claim rests on: those that it has used, and each variable of the
    /// model that the user has set, with all that it follows from.
    pub fn names_behind(&self, usage: &Usage) -> BTreeSet<String> {
        let settings = Symbol::all().filter_map(|symbol| self.text_of(symbol.variable()));
        let behind = self.mentioned_by(settings.collect());
        self.names.given_to(|cell: Variable| {
            usage.reached.contains(&cell) || behind.contains(&cell) || Symbol::of(cell).is_some()
        })
    }
}
