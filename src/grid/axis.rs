//! One axis of a grid: `NAME=FROM:TO:POINTS[:log]`, or `NAME=A,B,…`.

use std::fmt;

use itertools::Itertools;
use rug::Rational;

use super::MAX_POINTS;
use crate::error::Result;
use crate::input::{NetworkSettings, Setting};
use crate::model::Symbol;
use crate::number::{Quantity, Spacing, parse_decibels};

const FORM: &str = "NAME=FROM:TO:POINTS or NAME=FROM:TO:POINTS:log, as in kappa=0.5:4:100, \
                    or a list such as beta=0.6,0.7";
const MAX_LISTED: usize = 1000;

#[derive(Debug, Clone)]
enum AxisValues {
    Between([Quantity; 2]),
    Listed(Vec<Quantity>),
}

#[derive(Debug, Clone)]
pub struct Axis {
    /// `None` for a variable of the user's formulas.
    pub parameter: Option<Symbol>,
    pub name: Setting,
    pub is_in_decibels: bool,
    pub points: usize,
    /// The first end as it was written.
    pub start: Setting,
    values: AxisValues,
    /// The indices of the two values between which all others lie.
    pub extremes: [usize; 2],
    pub spacing: Spacing,
}

impl Axis {
    pub fn parse(setting: &Setting) -> Result<Self> {
        let (name, range) = setting
            .text
            .split_once('=')
            .ok_or_else(|| setting.out_of_range(FORM))?;
        let is_list = range.contains(',') && !range.contains(':');
        let words: Vec<_> = range
            .split(if is_list { ',' } else { ':' })
            .map(str::trim)
            .collect();
        let (texts, spacing) = match words[..] {
            _ if is_list => (&words[..], Spacing::Linear),
            [_, _, _] => (&words[..2], Spacing::Linear),
            [_, _, _, "log"] => (&words[..2], Spacing::Logarithmic),
            _ => return Err(setting.out_of_range(FORM)),
        };
        if texts.len() > MAX_LISTED {
            return Err(setting.out_of_range(&format!("a list of at most {MAX_LISTED} values")));
        }
        let part = |label: &str, text: &str| Setting {
            name: format!("{} {label}", setting.name),
            text: text.to_owned(),
            place: setting.place.clone(),
        };
        let names = Symbol::PARAMETERS.map(|parameter| (parameter.name(), parameter));
        let mut name = part("NAME", &name.trim().replace('-', "_"));
        let typeset = Symbol::named(&name.text).map_or(name.text.as_str(), |symbol| symbol.name());
        // A parameter may be written in capitals, but `R` is the user's own.
        let parameter = name
            .with_text(typeset)
            .choice(&names)
            .ok()
            .filter(|_| name.text != "R");
        if let Some(parameter) = parameter {
            name.text = parameter.name().to_owned();
        }
        let read = |text: &str| {
            let value = part(&name.text, text);
            match parameter {
                Some(parameter) => NetworkSettings::value_of(parameter, &value),
                None => value.level(),
            }
        };
        let count = |text| part(&format!("{} POINTS", name.text), text).count(2..=MAX_POINTS);
        let points = if is_list {
            texts.len()
        } else {
            count(words[2])?
        };
        let given: Vec<_> = texts.iter().map(|text| read(text)).try_collect()?;
        if given.iter().array_combinations().any(|[a, b]| a == b) {
            return Err(setting.out_of_range(if is_list {
                "a list of different values"
            } else {
                "a range with two different ends"
            }));
        }
        let is_positive = given
            .iter()
            .all(|end| !matches!(end, Quantity::Rational(value) if *value <= 0));
        if spacing == Spacing::Logarithmic && !is_positive {
            return Err(setting.out_of_range("above 0 at both ends of a log axis"));
        }
        let (values, extremes) = if is_list {
            (AxisValues::Listed(given.clone()), extremes(&given)?)
        } else {
            (
                AxisValues::Between([given[0].clone(), given[1].clone()]),
                [0, points - 1],
            )
        };
        Ok(Self {
            is_in_decibels: is_positive && texts.iter().any(|text| parse_decibels(text).is_some()),
            start: part(&name.text, texts[0]),
            parameter,
            name,
            points,
            values,
            extremes,
            spacing,
        })
    }

    pub fn is_list(&self) -> bool {
        matches!(self.values, AxisValues::Listed(_))
    }

    /// The same axis, with a list in rising order.
    pub fn in_order(&self) -> Result<Self> {
        let mut ordered = self.clone();
        if let AxisValues::Listed(values) = &mut ordered.values {
            let doubles: Vec<_> = values.iter().map(Quantity::nearest_double).try_collect()?;
            let pairs = doubles.into_iter().zip(values.clone());
            *values = pairs
                .sorted_by(|a, b| a.0.total_cmp(&b.0))
                .map(|entry| entry.1)
                .collect();
            ordered.extremes = [0, self.points - 1];
        }
        Ok(ordered)
    }

    /// The same axis, with each step cut into equal parts.
    pub fn cut_into(&self, parts: usize) -> Self {
        Self {
            points: (self.points - 1) * parts + 1,
            extremes: self.extremes.map(|index| index * parts),
            ..self.clone()
        }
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
            values: AxisValues::Between(ends.map(Quantity::from)),
            extremes: [0, points - 1],
            spacing: Spacing::Linear,
        }
    }

    /// Decibels at the ends suggest even steps in decibels, which a linear axis does not take.
    pub fn remark(&self) -> Option<String> {
        let is_surprising = self.is_in_decibels
            && self.spacing == Spacing::Linear
            && self.points > 2
            && !self.is_list();
        is_surprising.then(|| {
            format!(
                "{} takes even steps in its value, not in decibels; for those, add `:log`",
                self.name.text
            )
        })
    }

    pub fn value(&self, index: usize) -> Quantity {
        match &self.values {
            AxisValues::Between(ends) => {
                Quantity::between(ends, self.spacing, Rational::from((index, self.points - 1)))
            }
            AxisValues::Listed(values) => {
                let parts = (self.points - 1) / (values.len() - 1);
                let (before, rest) = (index / parts, index % parts);
                if rest == 0 {
                    return values[before].clone();
                }
                let ends = [before, before + 1].map(|place| values[place].clone());
                Quantity::between(&ends, Spacing::Linear, Rational::from((rest, parts)))
            }
        }
    }
}

/// The places of the least and the greatest.
fn extremes(values: &[Quantity]) -> Result<[usize; 2]> {
    let [mut least, mut most] = [0, 0];
    for (index, value) in values.iter().enumerate().skip(1) {
        if value.compare(&values[least])?.is_lt() {
            least = index;
        } else if value.compare(&values[most])?.is_gt() {
            most = index;
        }
    }
    Ok([least, most])
}

impl fmt::Display for Axis {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}=", self.name.text)?;
        match (&self.values, self.spacing) {
            (AxisValues::Listed(values), _) => values.iter().format(",").fmt(formatter),
            (AxisValues::Between([from, to]), Spacing::Linear) => {
                write!(formatter, "{from}:{to}:{}", self.points)
            }
            (AxisValues::Between([from, to]), Spacing::Logarithmic) => {
                write!(formatter, "{from}:{to}:{}:log", self.points)
            }
        }
    }
}
