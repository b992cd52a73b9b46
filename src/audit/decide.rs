//! Gives claims their verdicts. The searches only propose; each result is checked here.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::claim::{Claim, ClaimSet, Task};
use super::explain::{Certificate, Obligation};
use super::language::{Divisor, ZeroDenominator};
use super::problem::Problem;
use super::verdict::{Decision, NamedPoint, Verdict};
use crate::algebra::{Effort, Failure, Formula, Point, Proof, Sampler, find_point, refute};

/// For each obligation. Most true claims need no more than the first.
const GLANCE_STEPS: usize = 100_000;
const PROOF_STEPS: usize = 6_400_000;
const SAMPLES: usize = 1000;
/// Bounds the samples of a very large expression.
const SAMPLED_NODES: usize = 10_000_000;

impl ClaimSet {
    /// Decides the claims with these indices, and the lemmas that they use.
    pub fn decide(&self, wanted: impl IntoIterator<Item = usize>) -> BTreeMap<usize, Decision> {
        let mut is_needed = vec![false; self.claims.len()];
        wanted.into_iter().for_each(|index| is_needed[index] = true);
        for (index, claim) in self.claims.iter().enumerate().rev() {
            for &(lemma, _) in &claim.lemmas {
                is_needed[lemma] |= is_needed[index];
            }
        }
        let mut pending: Vec<usize> = (0..is_needed.len())
            .filter(|&index| is_needed[index])
            .collect();
        let mut decisions = BTreeMap::new();
        while !pending.is_empty() {
            let is_ready = |index: &mut usize| {
                self.claims[*index]
                    .lemmas
                    .iter()
                    .all(|(lemma, _)| decisions.contains_key(lemma))
            };
            let ready: Vec<usize> = pending.extract_if(.., is_ready).collect();
            let decide = |index: usize| (index, self.decide_one(&self.claims[index], &decisions));
            let decided: Vec<_> = ready.into_par_iter().with_max_len(1).map(decide).collect();
            decisions.extend(decided);
        }
        decisions
    }

    fn decide_one(&self, claim: &Claim, earlier: &BTreeMap<usize, Decision>) -> Decision {
        let problem = match &claim.task {
            Task::Algebra(problem) => problem,
            Task::Simulation(simulation) => return simulation.decide(),
        };
        let proved = claim
            .lemmas
            .iter()
            .filter(|(lemma, _)| earlier[lemma].verdict == Verdict::Proved);
        let lemmas = Formula::all(proved.map(|(_, instance)| instance.clone()));
        Trial {
            problem,
            lemmas,
            names: &self.names,
        }
        .decide(claim.wording.expect)
    }
}

struct Trial<'a> {
    problem: &'a Problem,
    /// Holds at every real point.
    lemmas: Formula,
    names: &'a [String],
}

/// Why there is no proof.
type Doubt = String;

impl Trial<'_> {
    /// The expectation orders the searches. Only `checked` changes what they can conclude.
    fn decide(&self, expected: Verdict) -> Decision {
        if expected == Verdict::Proved
            && let Ok(proved) = self.proof(GLANCE_STEPS)
        {
            return proved;
        }
        if let Some(refuted) = self.refutation(Effort::Quick) {
            return refuted;
        }
        let settled = match expected {
            Verdict::Checked => self.sample(),
            _ => self.proof(PROOF_STEPS),
        };
        settled.unwrap_or_else(|doubt| {
            let undecided = || Decision::new(Verdict::Undecided, Some(doubt));
            self.refutation(Effort::Thorough).unwrap_or_else(undecided)
        })
    }

    fn proof(&self, steps: usize) -> Result<Decision, Doubt> {
        let algebra = &self.problem.algebra;
        let mut obligations = Vec::new();
        let in_conclusion = algebra
            .conclusion_divisors
            .iter()
            .map(|divisor| (divisor, &algebra.premises));
        let in_premises = algebra
            .premise_divisors
            .iter()
            .map(|(divisor, known)| (divisor, known));
        for (Divisor { name, is_zero }, known) in in_premises.chain(in_conclusion) {
            let obligation = self.discharge(format!("{name} is never zero"), known, is_zero, steps);
            let doubt = |_| format!("could not show that `{name}`, a divisor, is never zero");
            obligations.push(obligation.map_err(doubt)?);
        }
        let main = self.discharge(
            "the claim never fails".to_owned(),
            &algebra.premises,
            &algebra.conclusion_fails,
            steps,
        );
        obligations.push(main.map_err(|failure| match failure {
            Failure::Satisfiable => {
                "the claim seems to fail, but no rational counterexample was \
                 found; the only ones may be irrational"
            }
            Failure::Stuck => {
                "no method found a proof, and no rational counterexample was \
                 found; there may be irrational ones"
            }
            Failure::OutOfSteps => {
                "the step budget ran out before a proof or a \
                 rational counterexample was found"
            }
        })?);
        let point = self.point_of_premises()?;
        if self.problem.conclusion.holds_at(&point) != Ok(true) {
            return Err(
                "a proof was found but the claim fails at a point, which is a fault in fdnash"
                    .to_owned(),
            );
        }
        let certificate = Certificate::new(self.named(&point), &obligations, self.names);
        Ok(Decision {
            certificate: Some(certificate),
            ..Decision::new(Verdict::Proved, None)
        })
    }

    /// Shows that `failure` is impossible where `known` holds.
    fn discharge(
        &self,
        shows: String,
        known: &Formula,
        failure: &Formula,
        steps: usize,
    ) -> Result<Obligation, Failure> {
        let attempt = |lemmas: &Formula, steps| {
            let impossible = Formula::all([known.clone(), failure.clone(), lemmas.clone()]);
            let proof: Proof = refute(&impossible, &self.problem.algebra.sums, steps)?;
            proof.check(&impossible).map_err(|_| Failure::Stuck)?;
            Ok(Obligation {
                shows: shows.clone(),
                impossible,
                proof,
            })
        };
        match self.lemmas == Formula::TRUE {
            true => attempt(&self.lemmas, steps),
            // A lemma can also distract the search.
            false => attempt(&Formula::TRUE, GLANCE_STEPS / 4)
                .or_else(|_| attempt(&self.lemmas, steps))
                .or_else(|_| attempt(&Formula::TRUE, steps)),
        }
    }

    /// The premises, where they are defined.
    fn domain(&self) -> Formula {
        let algebra = &self.problem.algebra;
        let defined = algebra
            .premise_divisors
            .iter()
            .map(|(divisor, _)| divisor.is_zero.negated());
        Formula::all(defined.chain([algebra.premises.clone()]))
    }

    fn is_in_domain(&self, point: &Point) -> bool {
        self.problem
            .premises
            .iter()
            .all(|premise| premise.holds_at(point) == Ok(true))
    }

    fn point_of_premises(&self) -> Result<Point, Doubt> {
        let domain = self.domain();
        let find = |effort| {
            self.search(&domain, effort)
                .filter(|point| self.is_in_domain(point))
        };
        find(Effort::Quick)
            .ok_or(())
            .or_else(|()| match refute(&domain, &[], GLANCE_STEPS) {
                Ok(proof) if proof.check(&domain).is_ok() => Err(
                    "no point meets the assumptions: they contradict each other or the ranges"
                        .to_owned(),
                ),
                _ => find(Effort::Thorough).ok_or_else(|| {
                    "no rational point was found that meets the assumptions".to_owned()
                }),
            })
    }

    /// Near the witness first, which may give only some of the variables.
    fn search(&self, formula: &Formula, effort: Effort) -> Option<Point> {
        let Problem {
            witness, variables, ..
        } = self.problem;
        let from_witness = || {
            let rest = formula.at_point(witness);
            let free: Vec<_> = variables
                .iter()
                .copied()
                .filter(|variable| !witness.contains_key(variable))
                .collect();
            Some(
                find_point(&rest, &free, effort)?
                    .into_iter()
                    .chain(witness.clone())
                    .collect(),
            )
        };
        (!witness.is_empty())
            .then(from_witness)
            .flatten()
            .or_else(|| find_point(formula, variables, effort))
    }

    fn refutation(&self, effort: Effort) -> Option<Decision> {
        let algebra = &self.problem.algebra;
        let divides_by_zero = Formula::any(
            algebra
                .conclusion_divisors
                .iter()
                .map(|divisor| divisor.is_zero.clone()),
        );
        let is_false = Formula::all([divides_by_zero.negated(), algebra.conclusion_fails.clone()]);
        let failures = [is_false, divides_by_zero]
            .into_iter()
            .filter(|failure| *failure != Formula::FALSE);
        let mut points = failures
            .filter_map(|failure| self.search(&Formula::all([self.domain(), failure]), effort));
        points.find_map(|point| self.refuted_at(&point))
    }

    fn refuted_at(&self, point: &Point) -> Option<Decision> {
        let reason = match self.problem.conclusion.holds_at(point) {
            Ok(true) => return None,
            Ok(false) => None,
            Err(ZeroDenominator(name)) => Some(format!("zero denominator: `{name}` is 0 there")),
        };
        self.is_in_domain(point).then(|| Decision {
            counterexample: Some(self.named(point)),
            ..Decision::new(Verdict::Refuted, reason)
        })
    }

    fn sample(&self) -> Result<Decision, Doubt> {
        let (domain, mut sampler) = (self.domain(), Sampler::new(PROOF_STEPS));
        let wanted = SAMPLES.min(SAMPLED_NODES / self.problem.conclusion.term().node_count());
        let mut points = std::collections::BTreeSet::from([self.point_of_premises()?]);
        for _ in 1..wanted {
            let point = sampler.satisfying(&domain, &self.problem.variables, 4);
            points.extend(point.filter(|point| self.is_in_domain(point)));
        }
        let refuted = points.iter().find_map(|point| self.refuted_at(point));
        let reason = format!(
            "holds exactly at {} seeded points of the domain; this is not a proof",
            points.len()
        );
        Ok(refuted.unwrap_or_else(|| Decision::new(Verdict::Checked, Some(reason))))
    }

    /// With the values that `with` gives at this point.
    fn named(&self, point: &Point) -> NamedPoint {
        let substituted = self.problem.substituted.iter();
        let values = substituted
            .filter_map(|(&variable, value)| Some((variable, value.evaluate(point).ok()?)));
        let whole: Point = values.chain(point.clone()).collect();
        let name = |(variable, value): (crate::algebra::Variable, rug::Rational)| {
            (self.names[variable.0 as usize].clone(), value.to_string())
        };
        whole.into_iter().map(name).collect()
    }
}
