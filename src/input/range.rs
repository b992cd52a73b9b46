//! Reads the range of a variable: `[0, 1)`, `(0, inf)`.

use crate::error::Result;
use crate::input::{Node, Setting};
use crate::language::{Range, RangeEnd};

const FORM: &str = "a range such as \"[0, 1)\" or \"(0, inf)\"";

impl Node {
    /// Without quotes, YAML reads a closed range as a list of two.
    pub fn range(&self) -> Result<Range> {
        match self.items() {
            [lower, upper] => {
                let lower = lower.setting()?;
                let upper = upper.setting()?;
                parse(&lower.with_text(&format!("[{}, {}]", lower.text, upper.text)))
            }
            [only] if !self.is_list() => parse(&only.setting().map_err(|_| self.mismatch(FORM))?),
            _ => Err(self.mismatch(FORM)),
        }
    }
}

fn parse(setting: &Setting) -> Result<Range> {
    let text = setting.text.trim();
    let inner = text
        .strip_prefix(['[', '('])
        .and_then(|rest| rest.strip_suffix([']', ')']));
    let [lower, upper] = inner.unwrap_or_default().split(',').collect::<Vec<_>>()[..] else {
        let help = (text.matches(',').count() > 1)
            .then(|| "write decimals with a point, as in 0.7".to_owned());
        return Err(setting.out_of_range(FORM).suggest(help));
    };
    let end = |text: &str, infinities: &[&str], is_included| {
        let word = text
            .trim()
            .to_lowercase()
            .replace(['−', '–'], "-")
            .replace('.', "");
        let word = word.replace("infinity", "inf").replace('∞', "inf");
        let number = setting.with_text(text);
        let finite = || {
            number
                .rational()
                .map(|value| RangeEnd { value, is_included })
        };
        (!infinities.contains(&word.as_str()))
            .then(finite)
            .transpose()
    };
    let lower = end(lower, &["-inf"], text.starts_with('['))?;
    let upper = end(upper, &["inf", "+inf"], text.ends_with(']'))?;
    if let Some((lower, upper)) = lower.as_ref().zip(upper.as_ref())
        && (lower.value > upper.value
            || (lower.value == upper.value && !(lower.is_included && upper.is_included)))
    {
        return Err(setting.out_of_range("a range with at least one point"));
    }
    Ok(Range { lower, upper })
}
