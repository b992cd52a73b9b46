//! Finds a partition into boxes on which interval arithmetic shows a target.
//!
//! An open box is cut in two across the variable that helps most, which is found by trying each.
//! The worse half goes first, so a false target soon runs into the limit on depth.

use std::collections::BTreeMap;

use rug::Rational;

use super::Failure;
use crate::algebra::{Budget, Variable};
use crate::kernel::boxes::{Implication, Partition, cut};
use crate::language::{Encloser, Region};
use crate::number::SignedInterval;

const MAX_DEPTH: usize = 120;
/// A variable that has been cut this many times less than another is cut next, if it matters at
/// all. Greed alone can starve one that helps only together with others.
const MAX_LAG: usize = 6;

/// The budget counts the operations on spans.
pub fn find_partition(
    implication: &Implication,
    budget: &mut Budget,
) -> Result<Partition, Failure> {
    let mut search = PartitionSearch {
        implication,
        encloser: implication.encloser(),
        budget,
    };
    let start = implication.start(&mut search.encloser);
    let start = search.examine(start)?;
    search.partition(start, &mut BTreeMap::new())
}

/// A box that is not closed, and how far it is from that.
struct OpenBox {
    region: Region,
    doubt: f64,
}

struct Cut {
    variable: Variable,
    at: Rational,
    halves: [Option<OpenBox>; 2],
}

impl Cut {
    /// The doubt that is left, as a share of the doubt before.
    fn share_left(&self, before: f64) -> f64 {
        let shares = self.halves.iter().flatten().map(|half| {
            if half.doubt == before {
                1.0
            } else {
                (half.doubt / before).min(1.0)
            }
        });
        shares.sum::<f64>() / 2.0
    }
}

struct PartitionSearch<'a> {
    implication: &'a Implication,
    encloser: Encloser<'a>,
    budget: &'a mut Budget,
}

impl PartitionSearch<'_> {
    fn examine(&mut self, region: Option<Region>) -> Result<Option<OpenBox>, Failure> {
        self.budget
            .spend(self.implication.size())
            .map_err(|_| Failure::OutOfSteps)?;
        let Some(region) =
            region.and_then(|region| self.implication.left_open(region, &mut self.encloser))
        else {
            return Ok(None);
        };
        let open = self.encloser.open_comparisons(Implication::TARGET, &region);
        let widths = open
            .iter()
            .map(|span| span.estimates()[1] - span.estimates()[0]);
        Ok(Some(OpenBox {
            region,
            doubt: widths.sum(),
        }))
    }

    /// `cuts` counts the cuts across each variable on the way to this box.
    fn partition(
        &mut self,
        open: Option<OpenBox>,
        cuts: &mut BTreeMap<Variable, usize>,
    ) -> Result<Partition, Failure> {
        let Some(open) = open else {
            return Ok(Partition::Whole);
        };
        if cuts.values().sum::<usize>() == MAX_DEPTH {
            return Err(Failure::Stuck);
        }
        let Cut {
            variable,
            at,
            halves: [below, above],
        } = self.best_cut(&open, cuts)?;
        *cuts.entry(variable).or_default() += 1;
        // A half on which the target is false all over has no doubt, and is the worst.
        let badness = |half: &Option<OpenBox>| half.as_ref().map(|open| 1.0 / open.doubt);
        let halves = if badness(&below) >= badness(&above) {
            [self.partition(below, cuts)?, self.partition(above, cuts)?]
        } else {
            let above = self.partition(above, cuts)?;
            [self.partition(below, cuts)?, above]
        };
        *cuts.entry(variable).or_default() -= 1;
        Ok(Partition::Cut {
            variable,
            at,
            halves: Box::new(halves),
        })
    }

    fn best_cut(
        &mut self,
        open: &OpenBox,
        cuts: &BTreeMap<Variable, usize>,
    ) -> Result<Cut, Failure> {
        let count = |variable: &Variable| cuts.get(variable).copied().unwrap_or(0);
        let most = cuts.values().copied().max().unwrap_or(0);
        let mut best: Option<((bool, f64, usize), Cut)> = None;
        for (&variable, span) in &open.region {
            let Some(at) = middle(span) else {
                continue;
            };
            let [below, above] = cut(&open.region, variable, &at);
            let halves = [self.examine(below)?, self.examine(above)?];
            let candidate = Cut {
                variable,
                at,
                halves,
            };
            let share = candidate.share_left(open.doubt);
            if share == 0.0 {
                return Ok(candidate);
            }
            let is_starved = share < 1.0 && count(&variable) + MAX_LAG <= most;
            let rank = (!is_starved, share, count(&variable));
            if best.as_ref().is_none_or(|(least, _)| rank < *least) {
                best = Some((rank, candidate));
            }
        }
        best.map(|(_, cut)| cut).ok_or(Failure::Stuck)
    }
}

/// Where to cut a span. `None` if it is too narrow for a cut to matter.
fn middle(span: &SignedInterval) -> Option<Rational> {
    let [lower, upper] = span.estimates();
    let at = match (lower.is_finite(), upper.is_finite()) {
        _ if lower < 0.0 && upper > 0.0 && !(upper - lower).is_finite() => 0.0,
        (true, false) => (4.0 * lower).max(1.0),
        (false, _) => (4.0 * upper).min(-1.0),
        _ if upper - lower <= 1e-12 * lower.abs().max(upper.abs()) => return None,
        _ if lower > 0.0 && upper > 8.0 * lower => libm::sqrt(lower * upper),
        _ => (lower + upper) / 2.0,
    };
    Rational::from_f64(at)
}
