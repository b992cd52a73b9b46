//! One axis of a grid: `NAME=FROM:TO:POINTS[:log]`.

use std::fmt;

use rug::Rational;

use super::MAX_POINTS;
use crate::error::Result;
use crate::input::{NetworkSettings, Setting};
use crate::model::Symbol;
use crate::number::{Quantity, Spacing, parse_decibels};

const FORM: &str = "NAME=FROM:TO:POINTS or NAME=FROM:TO:POINTS:log, as in kappa=0.5:4:100";

#[derive(Debug, Clone)]
pub struct Axis {
    /// `None` for a variable of the user's formulas.
    pub(super) parameter: Option<Symbol>,
    pub(super) name: Setting,
    pub(super) is_in_decibels: bool,
    pub(super) points: usize,
    /// The first end as it was written.
    pub(super) start: Setting,
    ends: [Quantity; 2],
    pub(super) spacing: Spacing,
}

impl Axis {
    /// A name that is no parameter is refused unless there are formulas that could use it.
    pub fn parse(setting: &Setting, has_formulas: bool) -> Result<Self> {
        let (name, range) = setting
            .text
            .split_once('=')
            .ok_or_else(|| setting.out_of_range(FORM))?;
        let (from, to, points, spacing) = match Vec::from_iter(range.split(':').map(str::trim))[..]
        {
            [from, to, points] => (from, to, points, Spacing::Linear),
            [from, to, points, "log"] => (from, to, points, Spacing::Logarithmic),
            _ => return Err(setting.out_of_range(FORM)),
        };
        let part = |label: &str, text: &str| Setting {
            name: format!("{} {label}", setting.name),
            text: text.to_owned(),
            place: setting.place.clone(),
        };
        let names = Symbol::PARAMETERS.map(|parameter| (parameter.name(), parameter));
        let mut name = part("NAME", &name.trim().replace('-', "_"));
        let typeset = Symbol::named(&name.text).map_or(name.text.as_str(), |symbol| symbol.name());
        let parameter = match (Setting {
            text: typeset.to_owned(),
            ..name.clone()
        })
        .choice(&names)
        {
            Ok(parameter) if has_formulas && parameter == Symbol::R && name.text != "r" => None,
            Err(_) if has_formulas => None,
            found => Some(found?),
        };
        name.text = parameter
            .map_or(typeset, |parameter| parameter.name())
            .to_owned();
        let points = part(&format!("{} POINTS", name.text), points).count(2..=MAX_POINTS)?;
        let [start, end] = [from, to].map(|text| part(&name.text, text));
        let value = |end: &Setting| {
            parameter.map_or_else(
                || end.level(),
                |parameter| NetworkSettings::value_of(parameter, end),
            )
        };
        let ends = [value(&start)?, value(&end)?];
        if ends[0] == ends[1] {
            return Err(setting.out_of_range("a range with two different ends"));
        }
        let is_positive = ends
            .iter()
            .all(|end| !matches!(end, Quantity::Rational(value) if *value <= 0));
        if spacing == Spacing::Logarithmic && !is_positive {
            return Err(setting.out_of_range("above 0 at both ends of a log axis"));
        }
        let is_in_decibels = is_positive
            && [from, to]
                .into_iter()
                .any(|end| parse_decibels(end).is_some());
        Ok(Self {
            parameter,
            name,
            is_in_decibels,
            points,
            start,
            ends,
            spacing,
        })
    }

    /// Evenly spaced, with both ends.
    pub fn linear(parameter: Symbol, ends: [Rational; 2], points: usize) -> Self {
        let name = Setting::flag(parameter.name(), parameter.name());
        Self {
            parameter: Some(parameter),
            start: name.clone(),
            name,
            is_in_decibels: false,
            points,
            ends: ends.map(Quantity::from),
            spacing: Spacing::Linear,
        }
    }

    /// Decibels at the ends suggest even steps in decibels, which a linear axis does not take.
    pub(super) fn remark(&self) -> Option<String> {
        let is_surprising =
            self.is_in_decibels && self.spacing == Spacing::Linear && self.points > 2;
        is_surprising.then(|| {
            format!(
                "{} takes even steps in its value, not in decibels; for those, add `:log`",
                self.name.text
            )
        })
    }

    pub(super) fn value(&self, index: usize) -> Quantity {
        Quantity::between(
            &self.ends,
            self.spacing,
            Rational::from((index, self.points - 1)),
        )
    }
}

impl fmt::Display for Axis {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self {
            name,
            ends: [from, to],
            points,
            ..
        } = self;
        let spacing = if self.spacing == Spacing::Logarithmic {
            ":log"
        } else {
            ""
        };
        write!(formatter, "{}={from}:{to}:{points}{spacing}", name.text)
    }
}
