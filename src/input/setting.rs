//! One value that the user gave, by a flag or under a key.

use std::ops::RangeInclusive;

use rug::Rational;

use super::source;
use crate::error::{Error, ErrorKind, Place, Result, abridged, did_you_mean};
use crate::language::{Text, is_name};
use crate::model::{Strategy, Symbol};
use crate::number::{Digits, NumberError, Quantity, parse_decibels, parse_rational};

const MAX_PROSE_CHARACTERS: usize = 2000;

#[derive(Debug, Clone)]
pub struct Setting {
    /// The flag, or the dotted path of the key.
    pub name: String,
    pub text: String,
    pub place: Option<Place>,
}

impl Setting {
    pub fn flag(name: impl Into<String>, text: &str) -> Self {
        Self {
            name: name.into(),
            text: text.to_owned(),
            place: None,
        }
    }

    /// A part of the value, or another spelling of it, under the same name and place.
    pub fn with_text(&self, text: &str) -> Self {
        Self {
            text: text.trim().to_owned(),
            ..self.clone()
        }
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::new(message).at(self.place.as_ref())
    }

    /// `range` follows the words "must be".
    pub fn out_of_range(&self, range: &str) -> Error {
        self.error(format!(
            "`{}` must be {range}, but is `{}`",
            self.name,
            abridged(&self.text)
        ))
    }

    fn malformed(&self, fault: NumberError) -> Error {
        self.error(format!(
            "`{}`: `{}` {fault}",
            self.name,
            abridged(&self.text)
        ))
    }

    pub fn rational(&self) -> Result<Rational> {
        match parse_decibels(&self.text) {
            Some(Ok(_)) => {
                Err(self.out_of_range("a plain number (only theta, snr and eta take dB)"))
            }
            _ => parse_rational(&self.text).map_err(|fault| self.malformed(fault)),
        }
    }

    /// A number, or a level in decibels.
    pub fn level(&self) -> Result<Quantity> {
        match parse_decibels(&self.text) {
            Some(level) => level
                .map(Quantity::from_decibels)
                .map_err(|fault| self.malformed(fault)),
            None => self.rational().map(Quantity::from),
        }
    }

    pub fn probability(&self) -> Result<Rational> {
        let value = self.rational()?;
        if (0..=1).contains(&value) {
            Ok(value)
        } else {
            Err(self.out_of_range("from 0 to 1"))
        }
    }

    /// Four probabilities with commas between.
    pub fn strategy(&self) -> Result<Strategy<Rational>> {
        let probability = |text| self.with_text(text).probability();
        let probabilities = self
            .text
            .split(',')
            .map(probability)
            .collect::<Result<Vec<_>>>()?;
        let strategy = Strategy::try_from(probabilities)
            .ok()
            .filter(|probabilities| probabilities.iter().sum::<Rational>() == 1);
        strategy.ok_or_else(|| {
            self.out_of_range("the four probabilities of w, t_A, t_B and t_fd, with sum 1")
        })
    }

    pub fn count(&self, range: RangeInclusive<usize>) -> Result<usize> {
        let whole = parse_rational(&self.text).ok().filter(Rational::is_integer);
        if whole.is_some() && self.text.trim().ends_with(".000") {
            let error = self.out_of_range("a whole number without a point");
            return Err(error.help("the point could group thousands or begin decimals"));
        }
        let count = whole.and_then(|whole| whole.numer().to_usize());
        count.filter(|count| range.contains(count)).ok_or_else(|| {
            self.out_of_range(&format!(
                "a whole number from {} to {}",
                range.start(),
                range.end()
            ))
        })
    }

    pub fn digits(&self) -> Result<Digits> {
        Ok(Digits::fixed(self.count(1..=Digits::MAX as usize)? as u32))
    }

    pub fn truth(&self) -> Result<bool> {
        self.choice(&[
            ("true", true),
            ("false", false),
            ("yes", true),
            ("no", false),
        ])
    }

    /// The option whose name is this text.
    pub fn choice<T: Copy>(&self, options: &[(&str, T)]) -> Result<T> {
        let names = || options.iter().map(|(name, _)| *name);
        let chosen = options
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(self.text.trim()));
        chosen.map(|&(_, option)| option).ok_or_else(|| {
            let error =
                self.out_of_range(&format!("one of {}", Vec::from_iter(names()).join(", ")));
            error.suggest(did_you_mean(&self.text, names()))
        })
    }

    /// Words for people, on one line and without characters that XML forbids.
    pub fn prose(&self) -> Result<String> {
        if self.text.chars().count() > MAX_PROSE_CHARACTERS {
            return Err(
                self.out_of_range(&format!("at most {MAX_PROSE_CHARACTERS} characters long"))
            );
        }
        let is_gap =
            |c: char| c.is_whitespace() || c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
        let words = self.text.split(is_gap).filter(|word| !word.is_empty());
        Ok(Vec::from_iter(words).join(" "))
    }

    /// The refusal of a format version that is later than the `known` one.
    pub fn newer_version(&self, known: usize) -> Option<Error> {
        let version = self.rational().ok().filter(|version| *version > known)?;
        let message = format!(
            "format version {version} is newer than this program, which reads version {known}"
        );
        Some(
            self.error(message)
                .of_kind(ErrorKind::NewerFormat)
                .help("upgrade fdnash"),
        )
    }

    /// The text as a formula. A flag's value becomes a source of its own, for errors to point into.
    pub fn formula(&self) -> Text {
        let own_place = || {
            let source = source(&self.name, &self.text.replace('\n', " "));
            Place::new(&source, 0..source.text.len())
        };
        Text::new(
            &self.text,
            Some(self.place.clone().unwrap_or_else(own_place)),
        )
    }

    /// The text as the formula for a name. A variable that takes decibels takes them here too.
    pub fn value_for(&self, name: &str) -> Text {
        let takes_decibels = Symbol::named(name).is_some_and(Symbol::takes_decibels);
        match parse_decibels(&self.text) {
            Some(Ok(level)) if takes_decibels => Text::new(&format!("10^({})", level / 10), None),
            _ => self.formula(),
        }
    }

    /// The text, if a formula can use it as a name.
    pub fn formula_name(&self) -> Result<&str> {
        if is_name(&self.text) {
            Ok(&self.text)
        } else {
            Err(self
                .error(format!("`{}` cannot be a name", abridged(&self.text)))
                .help(
                    "use letters, digits and `_`, start with a letter, and avoid `and`, `or` and \
             `not`",
                ))
        }
    }

    /// The two sides of `NAME=VALUE`. `form` follows the words "must be".
    pub fn assignment(&self, form: &str) -> Result<(Self, Self)> {
        let (name, value) = self
            .text
            .split_once('=')
            .ok_or_else(|| self.out_of_range(form))?;
        Ok((self.with_text(name), self.with_text(value)))
    }
}
