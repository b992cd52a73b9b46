//! Proofs by interval arithmetic, and their checker.
//!
//! A proof cuts the space of the variables into boxes. On each, the premises first narrow the box:
//! one that compares a variable with a term, as a range or a defining equation does, confines that
//! variable to what the term's enclosure allows. The box is *closed* if it is then empty, if a
//! premise is false all over it, or if the target is true all over it.

use rug::Rational;

use super::certificate::Flaw;
use crate::algebra::Variable;
use crate::language::{Condition, Encloser, Operation, Program, Region, Term};
use crate::number::{Precision, SignedInterval, Signs};

pub const PRECISION: Precision = Precision::of_bits(64);
/// A premise may bound a variable by one that a later premise bounds.
const FIRST_PASSES: usize = 3;

#[derive(Debug, Clone, PartialEq)]
pub enum Partition {
    Whole,
    /// The part where the variable is at most `at`, and the part where it is at least that.
    Cut {
        variable: Variable,
        at: Rational,
        halves: Box<[Partition; 2]>,
    },
}

impl Partition {
    pub fn box_count(&self) -> usize {
        match self {
            Self::Whole => 1,
            Self::Cut { halves, .. } => halves.iter().map(Self::box_count).sum(),
        }
    }
}

/// That a target holds wherever some premises do. Each must have a value wherever the premises
/// before it hold.
pub struct Implication {
    /// The target, the premises, and then the term of each bound.
    program: Program,
    premise_count: usize,
    /// The variable, less the bound's term, has these signs.
    bounds: Vec<(Variable, Signs)>,
}

impl Implication {
    /// The place of the target among the outputs of an encloser.
    pub const TARGET: usize = 0;

    pub fn new(premises: &[Condition], target: &Condition) -> Self {
        let mut bounds = Vec::new();
        for premise in premises {
            add_bounds(premise.term(), &mut bounds);
        }
        let conditions = [target].into_iter().chain(premises).map(Condition::term);
        Self {
            program: Program::compile(conditions.chain(bounds.iter().map(|bound| bound.2))),
            premise_count: premises.len(),
            bounds: bounds.iter().map(|bound| (bound.0, bound.1)).collect(),
        }
    }

    /// About how many operations on spans it takes to examine a box.
    pub fn size(&self) -> usize {
        self.program.step_count()
    }

    pub fn encloser(&self) -> Encloser<'_> {
        Encloser::new(&self.program, PRECISION)
    }

    /// The places of the premises among the outputs of an encloser.
    pub fn premises(&self) -> std::ops::RangeInclusive<usize> {
        1..=self.premise_count
    }

    /// A box that holds every point of the premises. `None` if there is no such point.
    pub fn start(&self, encloser: &mut Encloser) -> Option<Region> {
        (0..FIRST_PASSES).try_fold(Region::new(), |region, _| self.narrowed(region, encloser))
    }

    /// The same for the points within a box. The encloser is left ready for the result.
    pub fn narrowed(&self, mut region: Region, encloser: &mut Encloser) -> Option<Region> {
        encloser.forget();
        for (index, &(variable, signs)) in self.bounds.iter().enumerate() {
            let end = encloser.span(1 + self.premise_count + index, &region);
            if confine(&mut region, variable, signs, &end)? {
                encloser.forget();
            }
        }
        let is_excluded = self
            .premises()
            .any(|premise| encloser.truth(premise, &region) == Some(false));
        (!is_excluded).then_some(region)
    }

    /// The narrowed box, unless it is closed.
    pub fn left_open(&self, region: Region, encloser: &mut Encloser) -> Option<Region> {
        let region = self.narrowed(region, encloser)?;
        (encloser.truth(Self::TARGET, &region) != Some(true)).then_some(region)
    }

    pub fn check(&self, partition: &Partition) -> Result<(), Flaw> {
        let mut encloser = self.encloser();
        let mut pending = vec![(self.start(&mut encloser), partition)];
        while let Some((region, partition)) = pending.pop() {
            let Some(open) = region.and_then(|region| self.left_open(region, &mut encloser)) else {
                continue;
            };
            let Partition::Cut {
                variable,
                at,
                halves,
            } = partition
            else {
                return Err(Flaw::OpenBox);
            };
            pending.extend(cut(&open, *variable, at).into_iter().zip(halves.iter()));
        }
        Ok(())
    }

    /// Whether the target holds without a single cut.
    pub fn is_evident(&self) -> bool {
        self.check(&Partition::Whole).is_ok()
    }
}

/// The two halves of a box. `None` is an empty one.
pub fn cut(region: &Region, variable: Variable, at: &Rational) -> [Option<Region>; 2] {
    [Signs::NON_POSITIVE, Signs::NON_NEGATIVE].map(|side| {
        let mut half = region.clone();
        confine(
            &mut half,
            variable,
            side,
            &SignedInterval::around(at, PRECISION),
        )?;
        Some(half)
    })
}

/// Keeps the points where the variable less `end` has these signs. Returns whether the box has
/// changed, or `None` if it has become empty.
fn confine(
    region: &mut Region,
    variable: Variable,
    signs: Signs,
    end: &SignedInterval,
) -> Option<bool> {
    let allowed = end.plus(&SignedInterval::of_signs(signs, PRECISION));
    let span =
        (region.entry(variable)).or_insert_with(|| SignedInterval::of_signs(Signs::ANY, PRECISION));
    let narrower = span.intersection(&allowed);
    let has_changed = narrower != *span;
    *span = narrower;
    (!span.is_empty()).then_some(has_changed)
}

fn add_bounds<'a>(premise: &'a Term, bounds: &mut Vec<(Variable, Signs, &'a Term)>) {
    match (premise.operation(), premise.operands()) {
        (Operation::All, parts) => parts.iter().for_each(|part| add_bounds(part, bounds)),
        (Operation::Compare(signs), [left, right]) => {
            bounds.extend(left.as_variable().map(|variable| (variable, *signs, right)));
            bounds.extend(
                right
                    .as_variable()
                    .map(|variable| (variable, signs.negated(), left)),
            );
        }
        _ => {}
    }
}
