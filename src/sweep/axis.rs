//! One varied parameter: `NAME=FROM:TO:POINTS[:log]`.

use std::fmt;

use rug::Rational;

use super::MAX_POINTS;
use crate::error::Result;
use crate::input::{NetworkSettings, Setting};
use crate::model::Parameter;
use crate::number::{Quantity, Spacing};

const FORM: &str = "NAME=FROM:TO:POINTS or NAME=FROM:TO:POINTS:log, as in kappa=0.5:4:100";

#[derive(Debug, Clone)]
pub struct Axis {
    pub(super) parameter: Parameter,
    pub(super) points: usize,
    /// The first end as it was written.
    pub(super) start: Setting,
    ends: [Quantity; 2],
    spacing: Spacing,
}

impl Axis {
    pub fn parse(setting: &Setting) -> Result<Self> {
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
        let names = Parameter::ALL.map(|parameter| (parameter.name(), parameter));
        let parameter = part("NAME", &name.replace('-', "_")).choice(&names)?;
        let points = part(&format!("{} POINTS", parameter.name()), points).count(2..=MAX_POINTS)?;
        let [start, end] = [from, to].map(|text| part(parameter.name(), text));
        let ends = [
            NetworkSettings::value_of(parameter, &start)?,
            NetworkSettings::value_of(parameter, &end)?,
        ];
        if ends[0] == ends[1] {
            return Err(setting.out_of_range("a range with two different ends"));
        }
        if spacing == Spacing::Logarithmic && ends.contains(&Rational::new().into()) {
            return Err(setting.out_of_range("above 0 at both ends of a log axis"));
        }
        Ok(Self {
            parameter,
            points,
            start,
            ends,
            spacing,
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
            parameter,
            ends: [from, to],
            points,
            ..
        } = self;
        let spacing = if self.spacing == Spacing::Logarithmic {
            ":log"
        } else {
            ""
        };
        write!(
            formatter,
            "{}={from}:{to}:{points}{spacing}",
            parameter.name()
        )
    }
}
