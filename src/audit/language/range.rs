//! The range of a variable: `[0, 1)`, `(0, inf)`.

use rug::Rational;

use super::{Condition, Term, TooLarge};
use crate::algebra::Variable;
use crate::error::Result;
use crate::input::{Node, Setting};
use crate::number::Signs;

const FORM: &str = "a range such as \"[0, 1)\" or \"(0, inf)\"";

/// Invariant: not empty. Each finite end comes with the signs of `variable − end`.
#[derive(Debug, Clone)]
pub struct Range(Vec<(Rational, Signs)>);

impl Range {
    /// Without quotes, YAML reads a closed range as a list of two.
    pub fn of_node(node: &Node) -> Result<Self> {
        match node.items() {
            [lower, upper] => {
                let (lower, upper) = (lower.setting()?, upper.setting()?);
                Self::parse(&Setting {
                    text: format!("[{}, {}]", lower.text, upper.text),
                    ..lower
                })
            }
            [only] if !node.is_list() => {
                Self::parse(&only.setting().map_err(|_| node.mismatch(FORM))?)
            }
            _ => Err(node.mismatch(FORM)),
        }
    }

    pub fn parse(setting: &Setting) -> Result<Self> {
        let text = setting.text.trim();
        let inner = text
            .strip_prefix(['[', '('])
            .and_then(|rest| rest.strip_suffix([']', ')']));
        let [lower, upper] = Vec::from_iter(inner.unwrap_or_default().split(','))[..] else {
            let help = (text.matches(',').count() > 1)
                .then(|| "write decimals with a point, as in 0.7".to_owned());
            return Err(setting.out_of_range(FORM).suggest(help));
        };
        let end = |text: &str, infinities: [&str; 2]| {
            let word = text
                .trim()
                .to_lowercase()
                .replace(['−', '–'], "-")
                .replace('.', "");
            let word = word.replace("infinity", "inf").replace('∞', "inf");
            let number = Setting {
                text: text.trim().to_owned(),
                ..setting.clone()
            };
            (!infinities.contains(&word.as_str()))
                .then(|| number.rational())
                .transpose()
        };
        let (lower, upper) = (end(lower, ["-inf", "-inf"])?, end(upper, ["inf", "+inf"])?);
        let (has_lower, has_upper) = (text.starts_with('['), text.ends_with(']'));
        if let Some((lower, upper)) = lower.as_ref().zip(upper.as_ref())
            && (lower > upper || (lower == upper && !(has_lower && has_upper)))
        {
            return Err(setting.out_of_range("a range with at least one point"));
        }
        let above = if has_lower {
            Signs::NON_NEGATIVE
        } else {
            Signs::POSITIVE
        };
        let below = if has_upper {
            Signs::NON_POSITIVE
        } else {
            Signs::NEGATIVE
        };
        let ends = [lower.map(|end| (end, above)), upper.map(|end| (end, below))];
        Ok(Self(ends.into_iter().flatten().collect()))
    }

    pub fn condition(&self, variable: Variable) -> std::result::Result<Condition, TooLarge> {
        let side = |(end, signs): &(Rational, Signs)| {
            Condition::compare(&Term::variable(variable), *signs, &Term::constant(end))
        };
        Condition::all(
            self.0
                .iter()
                .map(side)
                .collect::<std::result::Result<_, _>>()?,
        )
    }
}
