//! Writes a checked proof out as lines that a person can follow.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;

use crate::algebra::{Auxiliaries, Formula, Kind, Polynomial};
use crate::kernel::certificate::{Product, Proof};
use crate::kernel::goal::StepRole;
use crate::kernel::{Argument, Derivation, Obligation};
use crate::language::{Condition, NameOf, Term, product_of};
use crate::number::Signs;

/// A longer polynomial is given a name.
const MAX_INLINE_TERMS: usize = 3;

/// Exact values by the names of their variables.
pub type NamedPoint = IndexMap<String, String>;

#[derive(Debug, Clone, serde::Serialize)]
pub struct WrittenCertificate {
    /// Meets the assumptions, so the claim is not vacuous.
    pub point: NamedPoint,
    pub proofs: Vec<WrittenProof>,
}

#[derive(Debug, Clone, serde::Serialize)]
pub struct WrittenProof {
    pub shows: String,
    pub steps: Vec<String>,
}

impl WrittenCertificate {
    pub(super) fn new(point: NamedPoint, proof: &Derivation, names: NameOf) -> Self {
        let mut proofs = Vec::new();
        for obligation in proof.obligations() {
            let step = &proof.goal().steps[obligation.step];
            let shows = match &step.role {
                StepRole::Cut => step.condition.term().text(names),
                StepRole::PremiseSideCondition(undefined)
                | StepRole::ConclusionSideCondition(undefined) => undefined.denial(),
                _ => "the claim never fails".to_owned(),
            };
            let writer = ProofWriter {
                names,
                named: IndexSet::new(),
                lines: Vec::new(),
            };
            let steps = writer.write(obligation, proof.auxiliaries());
            proofs.push(WrittenProof { shows, steps });
        }
        if let (Some(sketch), Some(first)) = (proof.sketch(), proofs.first_mut()) {
            let definitions = sketch.definitions();
            let lines = definitions.map(|(name, term)| {
                format!("let {} = {}, here and below", names(name), term.text(names))
            });
            first.steps.splice(..0, lines);
        }
        Self { point, proofs }
    }
}

struct ProofWriter<'a> {
    names: NameOf<'a>,
    named: IndexSet<Arc<Polynomial>>,
    lines: Vec<String>,
}

impl ProofWriter<'_> {
    fn write(mut self, obligation: &Obligation, auxiliaries: &Auxiliaries) -> Vec<String> {
        let (facts, certificate, impossible) = match (&obligation.argument, &obligation.impossible)
        {
            (Argument::Signs(facts, certificate), Some(impossible)) => {
                (facts, certificate, impossible)
            }
            (Argument::Boxes(partition), _) => {
                return vec![match partition.box_count() {
                    1 => "by interval arithmetic over the whole domain".to_owned(),
                    count => {
                        format!("by interval arithmetic on {count} boxes that cover the domain")
                    }
                }];
            }
            _ => {
                return vec![
                    "it has no variables left, and is true when evaluated exactly".to_owned(),
                ];
            }
        };
        let auxiliaries = &facts
            .auxiliaries(auxiliaries)
            .expect("the helpers have passed the checker");
        if !facts.bounds.is_empty() {
            let mut bounds = facts
                .bounds
                .iter()
                .map(|bound| bound.condition().term().text(self.names));
            self.lines.push(format!(
                "by interval arithmetic on the defining equations: {}",
                bounds.join(" and ")
            ));
        }
        if *impossible == Formula::FALSE {
            return vec![
                "once denominators are cleared and products expanded, only a true statement about numbers is left"
                    .to_owned(),
            ];
        }
        let supposed = self.formula(impossible);
        self.lines.push(format!("suppose {supposed}"));
        for rule in &certificate.rules {
            let fact = rule
                .fact(auxiliaries)
                .map(|fact| self.formula(&fact))
                .expect("the rule has passed the checker");
            self.lines.push(format!("by {}: {fact}", rule.name()));
        }
        self.proof(&certificate.proof, "");
        let meanings = auxiliaries
            .iter()
            .map(|(name, meaning)| (name, Term::of_auxiliary(meaning)));
        let named = self.named.iter().enumerate();
        let named =
            named.map(|(index, long)| (Kind::Placeholder.variable(index), Term::expanded(long)));
        let names = self.names;
        let definitions = meanings
            .chain(named)
            .map(|(name, term)| format!("let {} = {}", names(name), term.text(names)));
        definitions.chain(self.lines).collect()
    }

    /// The polynomial as a term, or as a name if it is long.
    fn polynomial(&mut self, polynomial: &Arc<Polynomial>) -> Term {
        if polynomial.term_count() <= MAX_INLINE_TERMS {
            return Term::expanded(polynomial);
        }
        let (index, _) = self.named.insert_full(polynomial.clone());
        Term::variable(Kind::Placeholder.variable(index))
    }

    fn sign(&mut self, polynomial: &Arc<Polynomial>, signs: Signs) -> String {
        let sign = Condition::sign(&self.polynomial(polynomial), signs);
        sign.term().text(self.names)
    }

    fn formula(&mut self, formula: &Formula) -> String {
        let condition =
            Condition::of_formula(formula, &mut |polynomial| self.polynomial(polynomial));
        condition.term().text(self.names)
    }

    fn identity(&mut self, products: &[Product]) -> String {
        let terms = products.iter().map(|product| {
            let factors = product.factors.iter();
            let powers = factors.map(|(factor, power)| (self.polynomial(factor), *power as i32));
            product_of(&product.coefficient, powers.collect())
        });
        let sum = Term::sum(terms);
        format!("0 = {}", sum.text(self.names))
    }

    fn proof(&mut self, proof: &Proof, indent: &str) {
        let cases = match proof {
            Proof::Identity(products) => {
                let identity = self.identity(products);
                return self
                    .lines
                    .push(format!("{indent}contradiction: {identity} is an identity, but the signs of its terms keep their sum from 0"));
            }
            Proof::Split(polynomial, cases) => match &cases[..] {
                [] => {
                    let polynomial = self.polynomial(polynomial).text(self.names);
                    return self.lines.push(format!(
                        "{indent}contradiction: {polynomial} can be neither positive, nor 0, nor negative"
                    ));
                }
                [(_, Proof::Identity(products)), (signs, rest)] => {
                    let fact = self.sign(polynomial, *signs);
                    let identity = self.identity(products);
                    self.lines
                        .push(format!("{indent}so {fact}, by the identity {identity}"));
                    return self.proof(rest, indent);
                }
                _ => cases
                    .iter()
                    .map(|(signs, proof)| (self.sign(polynomial, *signs), proof))
                    .collect_vec(),
            },
            Proof::Cases(cases) => {
                let is_plain =
                    |proof: &Proof| matches!(proof, Proof::Split(_, left) if left.is_empty());
                let open = cases
                    .iter()
                    .filter(|(_, proof)| !is_plain(proof))
                    .collect_vec();
                let closed = cases.len() - open.len();
                if closed > 0 {
                    self.lines.push(format!(
                        "{indent}of {} cases, {closed} contradict what is supposed",
                        cases.len()
                    ));
                }
                open.into_iter()
                    .map(|(option, proof)| (self.formula(option), proof))
                    .collect()
            }
        };
        for (case, proof) in cases {
            self.lines.push(format!("{indent}if {case}:"));
            self.proof(proof, &format!("{indent}  "));
        }
    }
}
