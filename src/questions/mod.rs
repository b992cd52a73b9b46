//! A folder for each question that fdnash answers, with its keys, its computation, its table, its
//! figure and its text. A question may be a command, a kind of stage, or both.

mod given;
mod illustrated;
mod simulate;
mod stage;

pub mod derive;
pub mod equilibria;
mod equilibrium_kinds;
mod equilibrium_region;
pub mod eval;
mod layout;
mod learn;
mod optimal_policy;
mod price_of_anarchy;
pub mod solve;
mod sweep;
mod topology;
mod values;

pub use self::illustrated::title;
pub use self::stage::{Job, Look, StagePlan, Surroundings};
use crate::error::Result;
use crate::input::{Key, Options};
use crate::observer::Observer;

/// In the order in which the help and the messages list them.
pub static QUESTIONS: &[Question] = &[
    topology::QUESTION,
    equilibrium_region::QUESTION,
    optimal_policy::QUESTION,
    price_of_anarchy::QUESTION,
    equilibrium_kinds::QUESTION,
    solve::QUESTION,
    equilibria::QUESTION,
    eval::QUESTION,
    layout::QUESTION,
    learn::QUESTION,
    sweep::QUESTION,
    derive::QUESTION,
    values::QUESTION,
];

pub struct Question {
    pub keys: fn() -> Vec<Key>,
    pub command: Option<Command>,
    pub stage: Option<StageKind>,
}

impl Question {
    const fn of_stage(name: &'static str, keys: fn() -> Vec<Key>, read: ReadStage) -> Self {
        Self {
            keys,
            command: None,
            stage: Some(StageKind { name, read }),
        }
    }
}

pub struct Command {
    pub name: &'static str,
    pub about: &'static str,
    /// Ends the command's help. A test runs each example.
    pub examples: &'static str,
    /// Returns the text for stdout.
    pub run: fn(&Options, &dyn Observer) -> Result<String>,
}

pub struct StageKind {
    pub name: &'static str,
    pub read: ReadStage,
}

/// Fills in the plan's parameters and paths, and returns the work to do.
type ReadStage = fn(&Options, &mut StagePlan) -> Result<Box<dyn Job>>;
