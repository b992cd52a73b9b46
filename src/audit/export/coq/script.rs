//! A proof script under construction, and its reasoning about signs and formulas.

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;
use rug::Rational;

use super::syntax::{CoqPrinter, signs};
use crate::algebra::{Formula, Polynomial};
use crate::kernel::Lowering;
use crate::kernel::certificate::{Product, Proof};
use crate::language::Term;
use crate::number::Signs;

/// Coq needs over a minute for one megabyte, and over six gigabytes of memory for three.
const MAX_BYTES: usize = 1_500_000;

/// Why the script could not be finished.
pub type Written<T = ()> = Result<T, String>;

/// What the hypotheses on one branch say, each with the Coq term that proves it.
#[derive(Clone, Default)]
pub struct Known {
    signs: BTreeMap<Arc<Polynomial>, (Signs, String)>,
    alternatives: Vec<(Vec<Formula>, String)>,
    /// A proof of `False`.
    pub absurdity: Option<String>,
}

impl Known {
    fn signs_of(&self, polynomial: &Polynomial) -> Signs {
        self.signs
            .get(polynomial)
            .map_or(Signs::ANY, |(signs, _)| *signs)
    }

    pub fn restrict(&mut self, polynomial: &Arc<Polynomial>, signs: Signs, proof: &str) {
        let narrowed = match self.signs.get(polynomial) {
            Some((known, _)) if known.is_within(signs) => return,
            Some((known, old)) if !signs.is_within(*known) => {
                (known.intersection(signs), format!("(K.both {old} {proof})"))
            }
            _ => (signs, proof.to_owned()),
        };
        if narrowed.0 == Signs::NONE {
            self.absurdity = Some(format!("(K.none {} eq_refl)", narrowed.1));
        }
        self.signs.insert(polynomial.clone(), narrowed);
    }

    fn truth(&self, formula: &Formula) -> Option<bool> {
        formula.truth(&|polynomial| self.signs_of(polynomial))
    }

    /// A proof that needs no case to be split.
    fn direct(&self, goal: &Formula) -> Option<String> {
        match goal {
            Formula::Atom(atom) => {
                let (_, proof) = self
                    .signs
                    .get(&atom.polynomial)
                    .filter(|(known, _)| known.is_within(atom.signs))?;
                Some(format!("(K.widen K.{} {proof} eq_refl)", signs(atom.signs)))
            }
            Formula::All(parts) => Some(conjunction(
                parts
                    .iter()
                    .map(|part| self.direct(part))
                    .collect::<Option<_>>()?,
            )),
            Formula::Any(options) => {
                let assumed = self.alternatives.iter().find(|(known, _)| known == options);
                assumed.map(|(_, proof)| proof.clone()).or_else(|| {
                    let (index, proof) = options
                        .iter()
                        .enumerate()
                        .find_map(|(index, option)| Some((index, self.direct(option)?)))?;
                    let chosen = if index + 1 < options.len() {
                        format!("(or_introl {proof})")
                    } else {
                        proof
                    };
                    Some(skipping(index, chosen))
                })
            }
        }
    }
}

pub fn within_size(text: &str) -> Written {
    if text.len() > MAX_BYTES {
        Err(format!(
            "its proof is longer than the limit of {MAX_BYTES} bytes"
        ))
    } else {
        Ok(())
    }
}

pub fn conjunction(proofs: Vec<String>) -> String {
    proofs
        .into_iter()
        .rev()
        .reduce(|rest, first| format!("(conj {first} {rest})"))
        .unwrap_or_else(|| "I".to_owned())
}

/// A proof of a disjunction, from one of what follows its first `count` options.
pub fn skipping(count: usize, proof: String) -> String {
    format!(
        "{}{proof}{}",
        "(or_intror ".repeat(count),
        ")".repeat(count)
    )
}

pub struct ProofScript<'a> {
    pub printer: CoqPrinter<'a>,
    pub lowering: Lowering,
    pub text: String,
    names: usize,
}

impl<'a> ProofScript<'a> {
    pub fn new(printer: CoqPrinter<'a>) -> Self {
        let mut lowering = Lowering::default();
        lowering.auxiliaries = printer.auxiliaries.clone();
        Self {
            printer,
            lowering,
            text: String::new(),
            names: 0,
        }
    }

    pub fn fresh(&mut self) -> String {
        self.names += 1;
        format!("h{}", self.names)
    }

    pub fn say(&mut self, tactic: impl AsRef<str>) {
        self.text += &format!("  {}.\n", tactic.as_ref());
    }

    /// Gives a term a name.
    pub fn note(&mut self, proof: impl AsRef<str>) -> String {
        let name = self.fresh();
        self.say(format!("pose proof {} as {name}", proof.as_ref()));
        name
    }

    /// Closes the first open goal.
    pub fn focus(&mut self, close: impl FnOnce(&mut Self) -> Written) -> Written {
        within_size(&self.text)?;
        self.text += "  {\n";
        close(self)?;
        self.text += "  }\n";
        Ok(())
    }

    pub fn assert(
        &mut self,
        proposition: &str,
        prove: impl FnOnce(&mut Self) -> Written,
    ) -> Written<String> {
        let name = self.fresh();
        self.say(format!("assert ({name} : {proposition})"));
        self.focus(prove)?;
        Ok(name)
    }

    pub fn assume(&mut self, known: &mut Known, formula: &Formula, proof: &str) {
        match formula {
            Formula::Atom(atom) => known.restrict(&atom.polynomial, atom.signs, proof),
            Formula::Any(options) if options.is_empty() => known.absurdity = Some(proof.to_owned()),
            Formula::Any(options) => known.alternatives.push((options.clone(), proof.to_owned())),
            Formula::All(parts) => {
                for (part, name) in parts.iter().zip(self.conjuncts(proof, parts.len())) {
                    self.assume(known, part, &name);
                }
            }
        }
    }

    /// Names the parts of a conjunction, and keeps the whole.
    pub fn conjuncts(&mut self, proof: &str, count: usize) -> Vec<String> {
        let names = (0..count).map(|_| self.fresh()).collect_vec();
        if count > 0 {
            self.say(format!("pose proof {proof} as ({})", names.join(" & ")));
        }
        names
    }

    /// Closes the goal if the branch is impossible, and says whether it did.
    pub fn closes(&mut self, known: &Known) -> bool {
        known
            .absurdity
            .iter()
            .for_each(|proof| self.say(format!("exact (False_ind _ {proof})")));
        known.absurdity.is_some()
    }

    pub fn constant(&mut self, value: &Rational) -> String {
        let lemma = match value.cmp0() as i8 {
            1 => "positive",
            0 => "null",
            _ => "negative",
        };
        format!(
            "(K.{lemma} {} ltac:(clear; lra))",
            self.printer.argument(&Term::constant(value))
        )
    }

    pub fn sign_proof(&mut self, known: &Known, polynomial: &Polynomial) -> String {
        match known.signs.get(polynomial) {
            Some((_, proof)) => proof.clone(),
            None => format!("(K.any {})", self.printer.polynomial(polynomial)),
        }
    }

    /// One branch for each option of an assumed disjunction.
    fn by_options(
        &mut self,
        known: &Known,
        index: usize,
        mut close: impl FnMut(&mut Self, usize, Known) -> Written,
    ) -> Written {
        let mut rest = known.clone();
        let name = self.fresh();
        let (options, proof) = rest.alternatives.remove(index);
        let pattern = options[1..]
            .iter()
            .fold(name.clone(), |inner, _| format!("[{name}|{inner}]"));
        self.say(format!("pose proof {proof} as {pattern}"));
        options.iter().enumerate().try_for_each(|(index, option)| {
            self.focus(|script| {
                let mut branch = rest.clone();
                script.assume(&mut branch, option, &name);
                close(script, index, branch)
            })
        })
    }

    /// Opens a branch where the polynomial has these signs and one where it has the others, and
    /// returns what each knows.
    pub fn split(
        &mut self,
        known: &Known,
        polynomial: &Arc<Polynomial>,
        chosen: Signs,
    ) -> [Known; 2] {
        let name = self.fresh();
        let text = self.printer.polynomial(polynomial);
        self.say(format!(
            "pose proof (K.split K.{} {text}) as [{name}|{name}]",
            signs(chosen)
        ));
        [chosen, chosen.complement()].map(|signs| {
            let mut branch = known.clone();
            branch.restrict(polynomial, signs, &name);
            branch
        })
    }

    /// Proves a formula that follows from what is known by logic and by sets of signs alone.
    pub fn establish(&mut self, goal: &Formula, known: &Known) -> Written {
        if self.closes(known) {
            return Ok(());
        }
        if let Some(proof) = known.direct(goal) {
            self.say(format!("exact {proof}"));
            return Ok(());
        }
        let atoms = goal.atoms();
        let worth = |(index, (options, _)): (usize, &(Vec<Formula>, String))| {
            let truths = options
                .iter()
                .map(|option| known.truth(option))
                .collect_vec();
            let open = truths.iter().filter(|truth| truth.is_none()).count();
            let bears_on_goal = options
                .iter()
                .flat_map(Formula::atoms)
                .any(|other| atoms.iter().any(|atom| atom.polynomial == other.polynomial));
            (!truths.contains(&Some(true))).then_some((
                open > 1,
                !bears_on_goal,
                std::cmp::Reverse(index),
            ))
        };
        if let Some((.., std::cmp::Reverse(index))) = known
            .alternatives
            .iter()
            .enumerate()
            .filter_map(worth)
            .min()
        {
            return self.by_options(known, index, |script, _, branch| {
                script.establish(goal, &branch)
            });
        }
        let open = atoms
            .into_iter()
            .find(|atom| known.truth(&Formula::Atom((*atom).clone())).is_none());
        let atom = open.ok_or("a step of its proof could not be replayed")?;
        self.split(known, &atom.polynomial, atom.signs)
            .iter()
            .try_for_each(|branch| self.focus(|script| script.establish(goal, branch)))
    }

    /// Proves `False` as the certificate does.
    pub fn replay(&mut self, proof: &Proof, known: &Known) -> Written {
        if self.closes(known) {
            return Ok(());
        }
        match proof {
            Proof::Identity(products) => {
                let terms = products
                    .iter()
                    .map(|product| self.product(product, known))
                    .collect_vec();
                let sum = terms
                    .into_iter()
                    .reduce(|sum, next| format!("(K.add {sum} {next})"));
                self.say(format!(
                    "apply (K.nonzero {} eq_refl); K.expand",
                    sum.unwrap_or_default()
                ));
                Ok(())
            }
            Proof::Split(polynomial, cases) => self.replay_split(polynomial, cases, known),
            Proof::Cases(cases) => {
                let index = known.alternatives.iter().position(|(options, _)| {
                    options.iter().eq(cases.iter().map(|(option, _)| option))
                });
                let index = index.ok_or("its cases could not be replayed")?;
                // The certificate may open the same disjunction again further down.
                let mut twice = known.clone();
                twice.alternatives.push(known.alternatives[index].clone());
                self.by_options(&twice, index, |script, index, branch| {
                    script.replay(&cases[index].1, &branch)
                })
            }
        }
    }

    fn replay_split(
        &mut self,
        polynomial: &Arc<Polynomial>,
        cases: &[(Signs, Proof)],
        known: &Known,
    ) -> Written {
        let [(signs, proof), rest @ ..] = cases else {
            return self.establish(&Formula::FALSE, known);
        };
        let [inside, outside] = self.split(known, polynomial, *signs);
        self.focus(|script| script.replay(proof, &inside))?;
        self.replay_split(polynomial, rest, &outside)
    }

    fn product(&mut self, product: &Product, known: &Known) -> String {
        fn power(base: &str, exponent: u32) -> String {
            match exponent {
                1 => base.to_owned(),
                even if even % 2 == 0 => format!("(K.square {})", power(base, even / 2)),
                odd => format!("(K.mul {} {base})", power(base, odd - 1)),
            }
        }
        let mut proof = self.constant(&product.coefficient);
        for (factor, exponent) in product.factors.iter().filter(|(_, exponent)| *exponent > 0) {
            proof = format!(
                "(K.mul {proof} {})",
                power(&self.sign_proof(known, factor), *exponent)
            );
        }
        proof
    }
}
