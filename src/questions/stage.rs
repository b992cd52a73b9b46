//! What a question is given as a stage of the pipeline, and what it gives back.

use std::path::Path;

use crate::environment::{Given, Symbols};
use crate::error::Result;
use crate::model::Network;
use crate::number::Digits;
use crate::observer::Observer;
use crate::output::content::Content;
use crate::output::figure::{Format, Size};
use crate::output::table::Parameters;
use crate::report::{Appendix, FigureView};

/// How all figures of a config are written.
#[derive(Debug, Clone)]
pub struct Look {
    pub formats: Vec<Format>,
    pub has_titles: bool,
    /// A stage may have its own.
    pub size: Size,
}

/// What a stage takes from the rest of its config.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    pub digits: Digits,
    pub look: &'a Look,
    /// The config's folder, from which other files are named.
    pub home: &'a Path,
    pub symbols: &'a Symbols,
}

/// What is known of a stage while its keys are read.
pub struct StagePlan<'a> {
    pub around: Surroundings<'a>,
    pub name: String,
    /// The stage's name and kind, which begin its files' names.
    pub stem: String,
    pub parameters: Parameters,
    /// Of its outputs, from the output folder.
    pub paths: Vec<String>,
    /// What the user should hear when it runs.
    pub remarks: Vec<String>,
    /// The parameters that a figure shows, in markup.
    pub settings: Vec<String>,
}

impl<'a> StagePlan<'a> {
    pub fn new(name: &str, kind: &str, around: Surroundings<'a>) -> Self {
        Self {
            around,
            name: name.to_owned(),
            stem: format!("{name}_{kind}"),
            parameters: Parameters::new(),
            paths: Vec::new(),
            remarks: Vec::new(),
            settings: Vec::new(),
        }
    }

    pub fn record(&mut self, key: impl Into<String>, value: impl ToString) {
        self.parameters.insert(key.into(), value.to_string());
    }

    /// Records a network, what `at` sets, and the digits.
    pub fn record_point(&mut self, network: &Network, given: &Given) {
        for (parameter, value) in &network.values {
            self.record(parameter.name(), value);
        }
        self.parameters.extend(given.recorded());
        self.record("digits", self.around.digits.count());
    }
}

/// A stage's work. It is a pure function of what was read.
pub trait Job: Sync {
    fn make(&self, parameters: &Parameters, observer: &dyn Observer) -> Result<Made>;

    /// What it works on, beyond its stage's name.
    fn subject(&self) -> Option<String> {
        None
    }
}

#[derive(Default)]
pub struct Made {
    /// One for each path of the plan, in their order.
    pub contents: Vec<Content>,
    pub remarks: Vec<String>,
    /// The report shows it.
    pub figure: Option<FigureView>,
    /// It follows the worked claims in `derivation.md`, which comes before the other contents.
    pub appendix: Option<Appendix>,
}
