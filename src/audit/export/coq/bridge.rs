//! Proves in Coq that a condition implies its formula, so that `kernel::lower` need not be
//! trusted.
//!
//! Each minimum, maximum and choice is split into its two cases. Within a case every subterm is
//! shown to equal a quotient of polynomials, from its operands up, and a comparison then gives the
//! signs of a numerator and a denominator.

use std::collections::HashMap;
use std::sync::Arc;

use super::script::{Known, ProofScript, Written};
use super::syntax::signs;
use crate::algebra::{Auxiliary, Formula, Polynomial, RationalFunction};
use crate::language::{Condition, Operation, Term};
use crate::number::{Field, Signs};

/// A quotient, with the proof that some term equals it.
#[derive(Clone)]
struct Ratio {
    value: RationalFunction,
    proof: String,
}

/// One case of a comparison.
#[derive(Clone)]
struct SignCase {
    known: Known,
    /// The side taken of each test, and the hypothesis that says so.
    sides: HashMap<usize, (bool, String)>,
    ratios: HashMap<usize, Ratio>,
}

/// Choices share their tests. A minimum or a maximum makes its own.
fn test_identity(choice: &Term) -> usize {
    if *choice.operation() == Operation::Choice {
        choice.operands()[0].identity()
    } else {
        choice.identity()
    }
}

impl SignCase {
    /// A choice that the term's value depends on and that is not made yet. Inner ones come first.
    fn open_choice<'a>(&self, term: &'a Term) -> Option<&'a Term> {
        let mut inner = term
            .operands()
            .iter()
            .filter_map(|operand| self.open_choice(operand));
        match (term.operation(), self.sides.get(&test_identity(term))) {
            (Operation::Choice, Some((side, _))) => {
                self.open_choice(&term.operands()[if *side { 1 } else { 2 }])
            }
            (Operation::Choice, None) => Some(term),
            (Operation::Min | Operation::Max, None) => inner.next().or(Some(term)),
            (Operation::Power(0), _) => None,
            _ => inner.next(),
        }
    }
}

/// Whether `field` alone can multiply it out.
fn is_plain(term: &Term) -> bool {
    term.subterms()
        .into_iter()
        .all(|subterm| match subterm.operation() {
            Operation::Reciprocal(_) => subterm.operands()[0]
                .as_constant()
                .is_some_and(|value| !value.is_zero()),
            operation => !matches!(
                operation,
                Operation::Min | Operation::Max | Operation::Choice | Operation::Root(..)
            ),
        })
}

impl ProofScript<'_> {
    /// `hypothesis` says that the condition has this truth. Adds its formula to what is known,
    /// which must already have the condition's side conditions.
    pub fn learn(
        &mut self,
        condition: &Term,
        truth: bool,
        hypothesis: &str,
        known: &mut Known,
    ) -> Written {
        let (formula, proof) = self.bridge(condition, truth, hypothesis, known)?;
        self.assume(known, &formula, &proof);
        Ok(())
    }

    pub fn bridge(
        &mut self,
        condition: &Term,
        truth: bool,
        hypothesis: &str,
        known: &Known,
    ) -> Written<(Formula, String)> {
        let parts = condition.operands();
        if *condition.operation() == Operation::Not {
            let inner = if truth {
                hypothesis.to_owned()
            } else {
                format!("(NNPP _ {hypothesis})")
            };
            return self.bridge(&parts[0], !truth, &inner, known);
        }
        let lowered = Condition::of(condition)
            .and_then(|condition| self.lowering.condition(&condition, truth).ok());
        let formula = lowered.ok_or("it is too large to multiply out again")?;
        let text = self.printer.formula(&formula);
        let proof = self.assert(&text, |script| match condition.operation() {
            _ if formula == Formula::TRUE => script.establish(&formula, &Known::default()),
            Operation::Compare(_) => {
                let case = SignCase {
                    known: known.clone(),
                    sides: HashMap::new(),
                    ratios: HashMap::new(),
                };
                script.by_cases(condition, (truth, hypothesis), case, &formula)
            }
            operation if (*operation == Operation::All) == truth => {
                script.all_parts(parts, truth, hypothesis, known.clone(), &formula)
            }
            _ => script.some_part(parts, truth, hypothesis, known.clone(), &formula),
        })?;
        Ok((formula, proof))
    }

    fn all_parts(
        &mut self,
        parts: &[Term],
        truth: bool,
        hypothesis: &str,
        mut known: Known,
        goal: &Formula,
    ) -> Written {
        let mut rest = hypothesis.to_owned();
        for (index, part) in parts.iter().enumerate() {
            let mut of_part = rest.clone();
            if index + 1 < parts.len() {
                let both = if truth {
                    rest
                } else {
                    format!("(not_or_and _ _ {rest})")
                };
                let mut names = self.conjuncts(&both, 2);
                (rest, of_part) = (names.remove(1), names.remove(0));
            }
            self.learn(part, truth, &of_part, &mut known)?;
            if self.closes(&known) {
                return Ok(());
            }
        }
        self.establish(goal, &known)
    }

    /// From the left, since a part may owe its value to those before it having the other truth.
    fn some_part(
        &mut self,
        parts: &[Term],
        truth: bool,
        hypothesis: &str,
        mut known: Known,
        goal: &Formula,
    ) -> Written {
        let by_part = |script: &mut Self, part: &Term, hypothesis: &str, mut known: Known| {
            script.learn(part, truth, hypothesis, &mut known)?;
            script.establish(goal, &known)
        };
        let (first, rest) = match parts {
            [] => {
                self.say(format!(
                    "destruct ({hypothesis} {})",
                    if truth { "" } else { "I" }
                ));
                return Ok(());
            }
            [only] => return by_part(self, only, hypothesis, known),
            [first, rest @ ..] => (first, rest),
        };
        let this = self.fresh();
        let others = self.fresh();
        let lemma = if truth { "or_cases" } else { "nand_cases" };
        self.say(format!(
            "pose proof (K.{lemma} {hypothesis}) as [{this}|[{this} {others}]]"
        ));
        self.focus(|script| by_part(script, first, &this, known.clone()))?;
        if rest.iter().any(|part| !part.side_conditions().is_empty()) {
            self.learn(first, !truth, &this, &mut known)?;
        }
        if self.closes(&known) {
            Ok(())
        } else {
            self.some_part(rest, truth, &others, known, goal)
        }
    }

    fn by_cases(
        &mut self,
        comparison: &Term,
        (truth, hypothesis): (bool, &str),
        mut case: SignCase,
        goal: &Formula,
    ) -> Written {
        if self.closes(&case.known) {
            return Ok(());
        }
        let Some((choice, (test, ..))) = case
            .open_choice(comparison)
            .and_then(|choice| Some((choice, choice.as_choice()?)))
        else {
            self.compare(comparison, truth, hypothesis, &mut case)?;
            return self.establish(goal, &case.known);
        };
        let name = self.fresh();
        let text = self.printer.argument(test.term());
        self.say(format!("pose proof (classic {text}) as [{name}|{name}]"));
        [true, false].into_iter().try_for_each(|side| {
            self.focus(|script| {
                let mut case = case.clone();
                match choice.operation() {
                    Operation::Choice => script.learn(test.term(), side, &name, &mut case.known)?,
                    _ => script.compare(test.term(), side, &name, &mut case)?,
                }
                case.sides
                    .insert(test_identity(choice), (side, name.clone()));
                script.by_cases(comparison, (truth, hypothesis), case, goal)
            })
        })
    }

    /// Learns what a comparison without open choices says of its numerator and denominator.
    fn compare(
        &mut self,
        comparison: &Term,
        truth: bool,
        hypothesis: &str,
        case: &mut SignCase,
    ) -> Written {
        let (Operation::Compare(relation), [left, right]) =
            (comparison.operation(), comparison.operands())
        else {
            unreachable!("only comparisons are split into cases")
        };
        let (lemma, wanted) = if truth {
            ("holds", *relation)
        } else {
            ("fails", relation.complement())
        };
        let stated = format!("(K.{lemma} (K.is{} _ _) {hypothesis})", signs(*relation));
        // Most comparisons have no denominator to reason about.
        if is_plain(left) && is_plain(right) {
            let difference = self.expanded(left)? - self.expanded(right)?;
            if difference.numerator().degree() > 0 {
                self.learn_signs(difference.numerator(), wanted, &stated, &mut case.known);
                return Ok(());
            }
        }
        let left = self.ratio(left, case)?;
        let right = self.ratio(right, case)?;
        let opposite = Ratio {
            value: -right.value,
            proof: format!("(K.opposite {})", right.proof),
        };
        let Ratio { value, proof } = self.sum(&left, &opposite);
        let stated = self.note(stated);

        let formula = Formula::sign_of_fraction(&value, wanted);
        let below = Arc::new(value.denominator().clone());
        let mut known = Known::default();
        let is_constant = below.degree() == 0;
        let is_not_zero = format!("(K.below {proof})");
        if is_constant {
            known.restrict(&below, Signs::POSITIVE, &self.constant(&1.into()));
        } else {
            known.restrict(&below, Signs::NON_ZERO, &is_not_zero);
        }
        let conclude = |script: &mut Self, mut known: Known, side: Signs| {
            if script.closes(&known) {
                return Ok(());
            }
            let above = format!(
                "(K.above {proof} {stated} {})",
                script.sign_proof(&known, &below)
            );
            script.learn_signs(value.numerator(), wanted.times(side), &above, &mut known);
            script.establish(&formula, &known)
        };
        let text = self.printer.formula(&formula);
        let name = self.assert(&text, |script| {
            if is_constant {
                return conclude(script, known.clone(), Signs::POSITIVE);
            }
            let branches = script.split(&known, &below, Signs::POSITIVE).into_iter();
            for (branch, side) in branches.zip([Signs::POSITIVE, Signs::NEGATIVE]) {
                script.focus(|script| conclude(script, branch, side))?;
            }
            Ok(())
        })?;
        self.assume(&mut case.known, &formula, &name);
        if !is_constant {
            case.known.restrict(&below, Signs::NON_ZERO, &is_not_zero);
        }
        Ok(())
    }

    /// Signs are known of primitive polynomials, so this one's constant factor is taken off.
    fn learn_signs(
        &mut self,
        polynomial: &Polynomial,
        signs: Signs,
        proof: &str,
        known: &mut Known,
    ) {
        if let Some(value) = polynomial.as_constant() {
            if !signs.contains(value.cmp0()) {
                known.absurdity = Some(format!(
                    "(K.none (K.both {proof} {}) eq_refl)",
                    self.constant(value)
                ));
            }
            return;
        }
        let (content, primitive) = polynomial.primitive();
        let scale = self.constant(&content.clone().recip());
        let text = self.printer.polynomial(&primitive);
        let name = self.note(format!(
            "(K.equal {text} (K.mul {proof} {scale}) ltac:(K.expand))"
        ));
        let signs = signs.times(Signs::of(content.cmp0()));
        known.restrict(&Arc::new(primitive), signs, &name);
    }

    /// `proof` gives the term as some quotient over `below`, and `value` is its lowest form.
    fn reduced(&mut self, proof: &str, below: &Polynomial, value: RationalFunction) -> Ratio {
        let common = below.divided_by(value.denominator()).unwrap_or_default();
        let [common, top, bottom] = [&common, value.numerator(), value.denominator()]
            .map(|part| self.printer.polynomial(part));
        Ratio {
            proof: self.note(format!(
                "(K.reduce {common} {top} {bottom} {proof} ltac:(K.expand) ltac:(K.expand))"
            )),
            value,
        }
    }

    fn sum(&mut self, a: &Ratio, b: &Ratio) -> Ratio {
        self.reduced(
            &format!("(K.sum {} {})", a.proof, b.proof),
            &(a.value.denominator() * b.value.denominator()),
            a.value.clone() + &b.value,
        )
    }

    fn ratio(&mut self, term: &Term, case: &mut SignCase) -> Written<Ratio> {
        if let Some(known) = case.ratios.get(&term.identity()) {
            return Ok(known.clone());
        }
        let ratio = self.new_ratio(term, case)?;
        case.ratios.insert(term.identity(), ratio.clone());
        Ok(ratio)
    }

    fn expanded(&mut self, plain: &Term) -> Written<RationalFunction> {
        let value = self.lowering.fraction(plain).ok().flatten();
        Ok(value.ok_or("it is too large to multiply out again")?)
    }

    fn new_ratio(&mut self, term: &Term, case: &mut SignCase) -> Written<Ratio> {
        let operands = term.operands();
        if is_plain(term) {
            let value = self.expanded(term)?;
            let text = self.printer.argument(term);
            let expanded = self.printer.polynomial(value.numerator());
            return Ok(Ratio {
                proof: self.note(format!("(K.plain {text} {expanded} ltac:(K.expand))")),
                value,
            });
        }
        if let Some((_, if_true, if_false)) = term.as_choice() {
            let (side, hypothesis) = case.sides[&test_identity(term)].clone();
            let Ratio { value, proof } = self.ratio(if side { if_true } else { if_false }, case)?;
            let function = match term.operation() {
                Operation::Min => "min",
                Operation::Max => "max",
                _ => "choose",
            };
            let text = self.printer.argument(term);
            return Ok(Ratio {
                proof: self.note(format!(
                    "(K.same {text} {proof} (K.{function}_{side} {hypothesis}))"
                )),
                value,
            });
        }
        if *term.operation() == Operation::Power(0) {
            return Ok(Ratio {
                proof: format!("(K.zeroth {})", self.printer.argument(&operands[0])),
                value: RationalFunction::one(),
            });
        }
        let mut total = self.ratio(&operands[0], case)?;
        let Ratio { value, proof } = total.clone();
        for operand in &operands[1..] {
            let next = self.ratio(operand, case)?;
            total = match term.operation() {
                Operation::Sum => self.sum(&total, &next),
                _ => self.reduced(
                    &format!("(K.product {} {})", total.proof, next.proof),
                    &(total.value.denominator() * next.value.denominator()),
                    total.value.clone() * &next.value,
                ),
            };
        }
        Ok(match term.operation() {
            Operation::Negation => self.reduced(
                &format!("(K.opposite {proof})"),
                value.denominator(),
                -value.clone(),
            ),
            Operation::Power(exponent) => self.reduced(
                &format!("(K.power {exponent} {proof})"),
                &value.denominator().power(*exponent),
                value.power(*exponent),
            ),
            Operation::Reciprocal(_) => self.inverse(&total, &case.known)?,
            Operation::Root(..) => self.root(&total),
            _ => total,
        })
    }

    fn inverse(&mut self, Ratio { value, proof }: &Ratio, known: &Known) -> Written<Ratio> {
        let above = value.numerator();
        let side_condition = Formula::sign(above, Signs::NON_ZERO);
        let text = self.printer.formula(&side_condition);
        let met = self.assert(&text, |script| script.establish(&side_condition, known))?;
        let signs = match above.as_constant() {
            Some(zero) if zero.is_zero() => {
                return Ok(Ratio {
                    value: value.clone(),
                    proof: format!("(K.unreached {proof} {met})"),
                });
            }
            Some(constant) => self.constant(constant),
            None => {
                let scale = self.constant(&above.primitive().0);
                let text = self.printer.polynomial(above);
                format!("(K.equal {text} (K.mul {met} {scale}) ltac:(K.expand))")
            }
        };
        let signs = self.note(signs);
        Ok(self.reduced(
            &format!("(K.inverse {proof} (K.nonzero {signs} eq_refl))"),
            above,
            RationalFunction::one() / value,
        ))
    }

    fn root(&mut self, Ratio { value, proof }: &Ratio) -> Ratio {
        let root = self.lowering.auxiliaries.value_of(Auxiliary::Root {
            radicand: value.clone(),
            index: 2,
        });
        let proof = match root.as_constant() {
            Some(_) => format!(
                "(K.whole_root {} {proof} ltac:(lra) ltac:(lra))",
                self.printer.polynomial(root.numerator())
            ),
            None => format!("(K.root {proof})"),
        };
        Ratio {
            value: root,
            proof: self.note(proof),
        }
    }
}
