//! Reads the `steps` of a claim, and writes each out in full. This is part of the trusted path: a
//! step's verdict is about what is written here.

use super::verdict::Verdict;
use crate::error::{Result, too_many};
use crate::input::{Fields, Node, Setting};
use crate::language::{Chain, Parsed, Text};

/// Each step may use all those before it, so the work grows with the square of this.
const MAX_STEPS: usize = 100;
const STEP_KEYS: [&str; 4] = ["step", "why", "expect", "using"];

pub struct WrittenStep {
    /// With its left side, also where that was left out.
    pub formula: Text,
    /// Whether it goes on from the right side of the step before.
    pub continues: bool,
    pub why: Option<String>,
    pub expect: Verdict,
    /// `None` without the key.
    pub using: Option<Vec<Setting>>,
}

#[derive(Default)]
pub struct WrittenSteps {
    pub steps: Vec<WrittenStep>,
    /// The chain that the latest step ends, if that step is a comparison.
    chain: Option<Chain>,
}

/// What a claim or a step has under `using`. `None` without the key.
pub fn using(fields: &Fields) -> Result<Option<Vec<Setting>>> {
    let names = fields.get("using").map(|_| fields.settings("using"));
    names.transpose()
}

impl WrittenSteps {
    pub fn read(claim: &Fields) -> Result<Self> {
        let mut written = Self::default();
        let Some(list) = claim.get("steps") else {
            return Ok(written);
        };
        if list.items().is_empty() {
            return Err(list.mismatch("a list of one or more steps"));
        }
        for alike in list.items().chunk_by(|a, b| !a.is_map() && !b.is_map()) {
            if alike[0].is_map() {
                written.add_map(&alike[0].fields(&STEP_KEYS)?)?;
            } else {
                for formula in Node::rejoined(alike)? {
                    written.add(&formula)?;
                }
            }
        }
        Ok(written)
    }

    fn add_map(&mut self, fields: &Fields) -> Result<()> {
        let step = self.add(&fields.require("step")?.expression()?)?;
        step.why = fields.read("why", Setting::prose)?;
        step.expect = Verdict::expected_by(fields)?;
        step.using = using(fields)?;
        Ok(())
    }

    fn add(&mut self, written: &Setting) -> Result<&mut WrittenStep> {
        if self.steps.len() == MAX_STEPS {
            return Err(written.error(too_many(MAX_STEPS, "steps in a claim")));
        }
        let continues = Chain::is_continued_by(&written.text);
        let earlier = self.chain.take().filter(|_| continues);
        let formula = match &earlier {
            Some(chain) => written.formula().after(chain.last_side()),
            None if continues => return Err(self.nothing_to_continue(written)),
            None => written.formula(),
        };
        Parsed::new(&formula)?;
        self.chain = Chain::of(formula.as_str()).map(|own| match earlier {
            Some(mut chain) => {
                chain.extend(own);
                chain
            }
            None => own,
        });
        Ok(self.steps.push_mut(WrittenStep {
            formula,
            continues,
            why: None,
            expect: Verdict::Proved,
            using: None,
        }))
    }

    fn nothing_to_continue(&self, written: &Setting) -> crate::error::Error {
        let cause = match self.steps.len() {
            0 => "no step comes before it".to_owned(),
            before => format!("step {before} is no comparison, so it has no right side"),
        };
        written
            .error(format!("this step starts with a relation, but {cause}"))
            .help("write its left side too")
    }

    /// The claim as it is written, or else the two ends of the last chain.
    pub fn conclusion(&self, claim: &Fields) -> Result<Text> {
        let (None, Some(last)) = (claim.get("claim"), self.steps.last()) else {
            return Ok(claim.require("claim")?.expression()?.formula());
        };
        let Some(chain) = &self.chain else {
            return Ok(last.formula.clone());
        };
        let ends = chain.ends().ok_or_else(|| {
            let message = "the last chain's relations do not say how its two ends compare";
            let error = last.formula.whole().error(message);
            error.help("write what follows from the steps under `claim`")
        })?;
        Ok(Text::implied(&ends, last.formula.whole().place()))
    }
}
