//! What the claims of one file share as they are read.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::algebra::Variable;
use crate::environment::{Declarations, Environment};
use crate::language::Range;
use crate::paper::Paper;

/// What the names mean in a claim, and what its file has set.
pub struct FileContext {
    pub environment: Environment,
    pub declarations: Arc<Declarations>,
    pub declared: BTreeMap<Variable, Range>,
    pub paper: Paper,
    /// Whether the file is a built-in one, to the letter.
    pub is_unchanged: bool,
    /// The names that the latest claim rests on.
    pub used: BTreeSet<String>,
}
