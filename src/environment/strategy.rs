//! A pair's probabilities sum to 1. So one of them is computed from the others, and it is π_w
//! unless the user has set that.
//!
//! π_hd is the mean of the two directions. It stands for both of them in the sum, unless the user
//! has something to say about a direction and not about π_hd.

use std::collections::{BTreeMap, BTreeSet};

use super::contents::{BASE, Content};
use super::{Environment, Reading};
use crate::algebra::{Kind, Variable};
use crate::elaborate::Narrowing;
use crate::error::Result;
use crate::language::{Condition, Part, Term};
use crate::model::Symbol::{self, PiA, PiB, PiFd, PiHd, PiW};
use crate::model::{Action, THREE_PAIRS};
use crate::number::{Field, Signs};

const NOTHING_LEFT: &str = "this is no strategy: the other probabilities leave less than 0";
const UNCLEAR: &str = "it is unclear which other probability makes up for the change in pi_w; \
    change that one instead, as in at(f, pi_fd, pi_fd - h) or at(f, pi_hd, pi_hd - h/2)";
const AGAINST_SET_WAITING: &str = "a probability moves against pi_w, but you have set pi_w; set \
    the other probabilities instead, and to keep pi_w write what makes up for the move, as in \
    at(f, pi_hd, (1 - pi_fd)/2)";
/// On a copy where π_hd has moved, half of π_A − π_B as it was.
const SKEW: Variable = Kind::Bound.variable(0);

/// The cells of one pair's strategy.
#[derive(Clone, Copy, PartialEq)]
pub struct Probabilities {
    pub wait: Variable,
    pub directions: [Variable; 2],
    /// A numbered pair has no name for the mean of its directions.
    pub half: Option<Variable>,
    pub full: Variable,
}

impl Probabilities {
    /// The paper's strategy, and then those of three pairs.
    pub fn all() -> impl Iterator<Item = Self> {
        let numbered = (0..THREE_PAIRS).map(|pair| {
            let probabilities = Action::ALL.map(|action| Symbol::Probability(pair, action));
            (probabilities, None)
        });
        let all = [([PiW, PiA, PiB, PiFd], Some(PiHd))]
            .into_iter()
            .chain(numbered);
        all.map(|([wait, from_a, from_b, full], half)| Self {
            wait: wait.variable(),
            directions: [from_a.variable(), from_b.variable()],
            half: half.map(Symbol::variable),
            full: full.variable(),
        })
    }

    pub fn with(cell: Variable) -> Option<Self> {
        Self::all().find(|strategy| strategy.members().any(|member| member == cell))
    }

    pub fn members(self) -> impl Iterator<Item = Variable> {
        let others = [self.wait, self.full].into_iter().chain(self.half);
        others.chain(self.directions)
    }

    pub fn mean_of_directions(self) -> Term {
        Term::total(self.directions.map(Term::variable)) / Term::two()
    }
}

/// A probability, and how often it counts in the sum.
type Counted = (Variable, i32);

fn sum(summands: &[Counted]) -> Term {
    let terms = summands.iter();
    Term::total(terms.map(|&(cell, count)| Term::constant(count) * Term::variable(cell)))
}

impl Environment {
    pub(super) fn add_strategies(&mut self) {
        for strategy in Probabilities::all() {
            let are_equal = self.take_equal_directions(strategy);
            let formulas = strategy.members().filter_map(|cell| self.text_of(cell));
            let formulas = formulas.filter(|_| self.is_of_claim).collect();
            let mut mentioned = self.mentioned_by(formulas);
            let [from_a, from_b] = strategy.directions;
            let is_singled_out =
                |cell| self.is_filled(cell) || (mentioned.contains(&cell) && !are_equal);
            let has_direction = is_singled_out(from_a) || is_singled_out(from_b);

            let halves = match strategy.half {
                Some(half) if self.is_filled(half) || !has_direction => {
                    self.split(strategy, half, are_equal);
                    vec![(half, 2)]
                }
                half => {
                    if let Some(half) = half {
                        self.fill(half, Content::Model(strategy.mean_of_directions()));
                        if mentioned.contains(&half) {
                            mentioned.extend(strategy.directions);
                        }
                    }
                    vec![(from_b, 1), (from_a, 1)]
                }
            };
            let summands = [vec![(strategy.wait, 1)], halves, vec![(strategy.full, 1)]];
            self.share_out(Term::one(), &summands.concat(), &mentioned);
        }
    }

    /// `pi_a: pi_hd` would be a circle while π_hd is the mean. It says that the directions are equal.
    fn take_equal_directions(&mut self, strategy: Probabilities) -> bool {
        let Some(half) = strategy.half else {
            return false;
        };
        let [from_a, from_b] = strategy.directions;
        let is_half = |cell| {
            self.text_of(cell)
                .and_then(|text| self.names.only_cell(text))
                == Some(half)
        };
        let (direction, other) = match (is_half(from_a), is_half(from_b)) {
            (true, _) => (from_a, from_b),
            (_, true) => (from_b, from_a),
            _ => return false,
        };
        if is_half(other) || !self.is_filled(other) {
            self.sheets[BASE]
                .contents
                .retain(|cell, _| !strategy.directions.contains(cell));
        } else if !self.is_filled(half) {
            self.fill(direction, Content::Model(Term::variable(other)));
        }
        true
    }

    /// Gives the two directions twice π_hd between them. Only a claim that leaves π_hd open is about
    /// all the ways to do so.
    fn split(&mut self, strategy: Probabilities, half: Variable, are_equal: bool) {
        let [from_a, from_b] = strategy.directions;
        let is_set = |cell| self.text_of(cell).is_some();
        let is_half_set = is_set(half) || (is_set(strategy.wait) && is_set(strategy.full));
        let has_direction = self.is_filled(from_a) || self.is_filled(from_b);
        if !has_direction && (are_equal || is_half_set || !self.is_of_claim) {
            for direction in strategy.directions {
                self.fill(direction, Content::Model(Term::variable(half)));
            }
        } else {
            let total = sum(&[(half, 2)]);
            self.share_out(total, &[(from_b, 1), (from_a, 1)], &BTreeSet::new());
        }
    }

    /// The first open summand takes the rest of the total, and the other open ones share what is left
    /// for them. One that is `mentioned` by another's formula keeps its whole range, if it can.
    fn share_out(&mut self, total: Term, summands: &[Counted], mentioned: &BTreeSet<Variable>) {
        let empty = summands.iter().filter(|(cell, _)| !self.is_filled(*cell));
        let (kept, open): (Vec<Counted>, Vec<Counted>) =
            empty.partition(|(cell, _)| mentioned.contains(cell));
        let Some(&(last, count)) = open.first().or(kept.first()) else {
            return;
        };
        let less = |total: Term, summand: &Counted| total - sum(&[*summand]);
        let others = summands.iter().filter(|(cell, _)| *cell != last);
        let rest = others.fold(total.clone(), less) / Term::constant(count);
        self.fill(last, Content::Model(rest));

        if let [_, narrowed @ ..] = &open[..] {
            let fixed = summands.iter().filter(|summand| !open.contains(summand));
            let left = fixed.fold(total, less);
            self.narrowings.push(Narrowing {
                extremes: narrowed
                    .iter()
                    .map(|&(cell, _)| (cell, Term::zero()))
                    .collect(),
                holds: Condition::compare(&sum(narrowed), Signs::NON_POSITIVE, &left),
                without_room: NOTHING_LEFT,
            });
        }
    }

    /// What the other cells of a strategy hold on a copy where this one has moved. It moves against
    /// π_w, π_hd keeps π_A − π_B, and a direction keeps the other one.
    pub(super) fn giving_way(
        &mut self,
        moved: Variable,
        part: &Part,
    ) -> Result<BTreeMap<Variable, Content>> {
        let Some(strategy) = Probabilities::with(moved) else {
            return Ok(BTreeMap::new());
        };
        if moved == strategy.wait {
            return Ok(strategy
                .members()
                .map(|cell| (cell, Content::Unclear(UNCLEAR)))
                .collect());
        }
        let sheet = self.reader.sheet;
        let mut contents = BTreeMap::new();
        if self.model_formula(sheet, strategy.wait).is_none() {
            contents.insert(strategy.wait, Content::Refused(AGAINST_SET_WAITING));
        }
        let [from_a, from_b] = strategy.directions;
        if strategy.half == Some(moved) {
            let follows =
                |cell| self.model_formula(sheet, cell).and_then(Term::as_variable) == Some(moved);
            if !(follows(from_a) && follows(from_b)) {
                let skew = (Term::variable(from_a) - Term::variable(from_b)) / Term::two();
                let (half, skew) = (Term::variable(moved), self.kept(&skew, strategy, part)?);
                contents.extend([
                    (SKEW, skew),
                    (from_a, Content::Model(half.clone() + Term::variable(SKEW))),
                    (from_b, Content::Model(half - Term::variable(SKEW))),
                ]);
            }
        } else if let Some(half) = strategy.half.filter(|_| moved != strategy.full) {
            let other = if moved == from_a { from_b } else { from_a };
            contents.insert(half, Content::Model(strategy.mean_of_directions()));
            if self.model_formula(sheet, other).is_some() {
                contents.insert(other, self.kept(&Term::variable(other), strategy, part)?);
            }
        }
        Ok(contents)
    }

    /// A formula in the probabilities, at the value that it has before a move.
    fn kept(&mut self, formula: &Term, strategy: Probabilities, part: &Part) -> Result<Content> {
        let sheet = self.reader.sheet;
        let Reading { value, mut usage } = self.of_model(sheet, formula, part)?;
        if usage.here.contains(&strategy.wait) {
            return Ok(Content::Refused(AGAINST_SET_WAITING));
        }
        usage.here.clear();
        Ok(Content::Value(Reading { value, usage }))
    }
}
