//! Reads a plot's marks: `x=FORMULA:LABEL` as a flag, and `{x: FORMULA, label: LABEL}` in a config.

use super::names::markup;
use crate::error::{Result, too_many};
use crate::grid::Sweep;
use crate::input::{Node, Options, Setting};
use crate::paper::plain_spelling;
use crate::questions::illustrated::short_text;

const FORM: &str = "x=FORMULA or y=FORMULA, and perhaps :LABEL after it";
const MAX_MARKS: usize = 40;

#[derive(Debug, Clone)]
pub struct Mark {
    /// As in `x=2*beta`.
    pub formula: String,
    /// Whether it is at a value of x, and not of y.
    pub is_upright: bool,
    pub value: f64,
    /// In markup.
    pub label: Option<String>,
}

pub struct WrittenMark {
    is_upright: bool,
    pub formula: Setting,
    label: Option<Setting>,
}

impl WrittenMark {
    pub fn all(options: &Options) -> Result<Vec<Self>> {
        let marks: Result<Vec<_>> = match options.node("plot.marks") {
            Some(list) => list.items().iter().map(Self::of_node).collect(),
            None => options
                .settings("plot.marks")?
                .iter()
                .map(Self::of_flag)
                .collect(),
        };
        let marks = marks?;
        match marks.get(MAX_MARKS) {
            Some(extra) => Err(extra.formula.error(too_many(MAX_MARKS, "marks"))),
            None => Ok(marks),
        }
    }

    fn of_node(node: &Node) -> Result<Self> {
        let fields = node.fields(&["x", "y", "label"])?;
        let (is_upright, formula) = match (fields.get("x"), fields.get("y")) {
            (Some(x), None) => (true, x),
            (None, Some(y)) => (false, y),
            _ => return Err(node.mismatch("a mapping with either `x` or `y`")),
        };
        Ok(Self {
            is_upright,
            formula: formula.expression()?,
            label: fields.setting("label")?,
        })
    }

    fn of_flag(flag: &Setting) -> Result<Self> {
        let (axis, rest) = flag.assignment(FORM)?;
        let (formula, label) = rest.text.split_once(':').unwrap_or((&rest.text, ""));
        Ok(Self {
            is_upright: axis
                .choice(&[("x", true), ("y", false)])
                .map_err(|_| flag.out_of_range(FORM))?,
            formula: rest.with_text(formula),
            label: (!label.is_empty()).then(|| flag.with_text(label)),
        })
    }
}

/// The sweep has computed their values as its constants.
pub fn read_marks(options: &Options, sweep: &Sweep) -> Result<Vec<Mark>> {
    let mut marks = Vec::new();
    for (written, &value) in WrittenMark::all(options)?.iter().zip(&sweep.constants) {
        let axis = if written.is_upright { "x" } else { "y" };
        let label = written.label.as_ref().map(short_text).transpose()?;
        marks.push(Mark {
            formula: format!("{axis}={}", plain_spelling(&written.formula.text)),
            is_upright: written.is_upright,
            value,
            label: label.as_deref().map(markup),
        });
    }
    Ok(marks)
}
