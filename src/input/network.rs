//! Checks the parameters of a network, whether they came as flags or as keys.

use std::collections::{BTreeMap, BTreeSet};

use rug::Rational;

use super::{Fields, Setting};
use crate::error::{Error, Place, Result};
use crate::model::{Description, NamedPrice, Network, Price, Symbol};
use crate::number::{Digits, Field, MAX_LOGARITHM, Ordered, Quantity, Real, refine};

#[derive(Debug, Clone, Default)]
pub struct NetworkSettings {
    pub given: BTreeMap<Symbol, Setting>,
    /// The variables that a formula sets. They need no value here, and get no default.
    pub elsewhere: BTreeSet<Symbol>,
    /// The mapping that holds the keys. `None` for flags.
    place: Option<Place>,
}

impl NetworkSettings {
    pub fn of_fields(fields: &Fields) -> Result<Self> {
        let mut given = BTreeMap::new();
        for parameter in Symbol::PARAMETERS {
            given.extend(
                fields
                    .setting(parameter.name())?
                    .map(|setting| (parameter, setting)),
            );
        }
        Ok(Self {
            given,
            elsewhere: BTreeSet::new(),
            place: Some(fields.place().clone()),
        })
    }

    pub fn flag_of(parameter: Symbol) -> String {
        format!("--{}", parameter.name().replace('_', "-"))
    }

    pub fn value_of(parameter: Symbol, setting: &Setting) -> Result<Quantity> {
        let value = if parameter.takes_decibels() {
            setting.level()?
        } else {
            setting.rational()?.into()
        };
        if parameter.accepted().contains(&value)? {
            Ok(value)
        } else {
            Err(setting.out_of_range(&parameter.accepted().words()))
        }
    }

    /// For a parameter that has a default and takes no decibels.
    pub fn rational(&self, parameter: Symbol) -> Result<Rational> {
        let Some(setting) = self.given.get(&parameter) else {
            return Ok(parameter.default().expect("it has a default").clone());
        };
        Self::value_of(parameter, setting)?;
        setting.rational()
    }

    pub fn network(&self) -> Result<Network> {
        let network = self.unchecked_network()?;
        self.check_order(&network)?;
        self.check_decay(&network)?;
        Ok(network)
    }

    /// Each value is in its range, but they have not been held against each other.
    pub fn unchecked_network(&self) -> Result<Network> {
        let mut values = BTreeMap::new();
        for (&parameter, setting) in &self.given {
            values.insert(parameter, Self::value_of(parameter, setting)?);
        }
        let description = self.description()?;
        self.check_complete(description)?;
        for parameter in Symbol::PARAMETERS {
            let is_needed = match parameter.belongs_to() {
                Some(owner) => owner == description,
                None => !self.has(Symbol::Eta),
            };
            if let Some(default) = parameter.default().filter(|_| is_needed) {
                values.entry(parameter).or_insert(default.clone().into());
            }
        }
        values.retain(|parameter, _| !self.elsewhere.contains(parameter));
        Ok(Network {
            description,
            values,
        })
    }

    fn has(&self, parameter: Symbol) -> bool {
        self.given.contains_key(&parameter) || self.elsewhere.contains(&parameter)
    }

    fn description(&self) -> Result<Description> {
        let first_of = |description| {
            let mut given = self.given.iter();
            given.find(|(parameter, _)| parameter.belongs_to() == Some(description))
        };
        match (
            first_of(Description::Physical),
            first_of(Description::Abstract),
        ) {
            (Some((_, physical)), Some((_, other))) => Err(other
                .error(format!(
                    "`{}` describes a physical network and `{}` an abstract one",
                    physical.name, other.name
                ))
                .help(
                    "give either alpha, theta, kappa, snr, eta and r, or phi, iota_c and iota_f",
                )),
            (_, Some(_)) => Ok(Description::Abstract),
            (_, None) => Ok(Description::Physical),
        }
    }

    fn check_complete(&self, description: Description) -> Result<()> {
        use Symbol::{Beta, Eta, IotaC, IotaF, R};
        let has = |parameter| self.given.contains_key(&parameter);
        if has(Beta) && self.has(Eta) {
            let message = format!(
                "`{}` and `{}` both set the self-interference",
                self.name(Beta),
                self.name(Eta)
            );
            let culprit = self.given.get(&Eta).unwrap_or(&self.given[&Beta]);
            return Err(culprit.error(message).help("give one of them"));
        }
        let (needed, by) = match description {
            Description::Abstract => ([IotaC, IotaF], "an abstract network"),
            Description::Physical if has(Eta) || has(R) => ([Eta, R], "residual self-interference"),
            Description::Physical => return Ok(()),
        };
        match needed.into_iter().find(|&parameter| !self.has(parameter)) {
            Some(missing) => {
                let [first, second] = needed.map(|parameter| self.name(parameter));
                let message = format!(
                    "`{}` is missing: {by} needs both `{first}` and `{second}`",
                    self.name(missing)
                );
                Err(Error::new(message).at(self.place.as_ref()))
            }
            None => Ok(()),
        }
    }

    pub fn check_order(&self, network: &Network) -> Result<()> {
        if network.is_ordered()? {
            return Ok(());
        }
        let near = &self.given[&Symbol::IotaC];
        let far = &self.given[&Symbol::IotaF];
        Err(near.out_of_range(&format!("below `{}`, which is `{}`", far.name, far.text)))
    }

    pub fn check_decay(&self, network: &Network) -> Result<()> {
        use Symbol::{Alpha, Eta, R, Snr, Theta};
        let [alpha, theta, snr, eta, r] =
            [Alpha, Theta, Snr, Eta, R].map(|parameter| self.name(parameter));
        let limits = [
            (Symbol::Phi, format!("`{theta}` / `{snr}`")),
            (
                Symbol::Beta,
                format!("`{theta}` * `{eta}` * `{r}` ^ `{alpha}`"),
            ),
        ];
        for (symbol, formula) in limits {
            if network.values.contains_key(&symbol) || !network.gives(symbol) {
                continue;
            }
            let is_beyond = refine(Digits::DEFAULT, |precision| {
                let decay =
                    symbol.decay::<Real>(|source| network.value(source, precision), precision);
                let decay = decay.expect("φ and β are exponentials");
                Ok(decay.compare(&Real::integer(MAX_LOGARITHM))?.is_gt())
            })?;
            if is_beyond {
                let message = format!("{formula} must be at most {MAX_LOGARITHM}");
                return Err(Error::new(message).at(self.place.as_ref()));
            }
        }
        Ok(())
    }

    fn name(&self, parameter: Symbol) -> String {
        match (self.given.get(&parameter), &self.place) {
            (Some(setting), _) => setting.name.clone(),
            (None, Some(_)) => parameter.name().to_owned(),
            (None, None) => Self::flag_of(parameter),
        }
    }
}

pub const LOW_BETA: &str =
    "beta is at most 1/2, which is outside the paper's assumption beta > 1/2";

/// The remark that a β outside the paper's assumption earns.
pub fn beta_remark(network: &Network) -> Result<Option<&'static str>> {
    if !network.gives(Symbol::Beta) {
        return Ok(None);
    }
    let is_low = refine(Digits::DEFAULT, |precision| {
        Ok(network
            .value::<Real>(Symbol::Beta, precision)
            .compare(&Real::half())?
            .is_le())
    })?;
    Ok(is_low.then_some(LOW_BETA))
}

impl Setting {
    pub fn price(&self) -> Result<Price> {
        let word = self.text.trim().to_lowercase();
        let out_of_range = || self.out_of_range("a price of at least 0, or optimal, min or max");
        match word.as_str() {
            "optimal" => Ok(Price::Named(NamedPrice::Optimal)),
            "min" => Ok(Price::Named(NamedPrice::Min)),
            "max" => Ok(Price::Named(NamedPrice::Max)),
            _ if word.chars().all(char::is_alphabetic) => Err(out_of_range()),
            _ => match self.rational()? {
                price if price < 0 => Err(out_of_range()),
                price => Ok(Price::Given(price)),
            },
        }
    }
}
