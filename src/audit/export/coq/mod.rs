//! Writes a verdict as a theorem that Coq's kernel can check, with its standard library alone.
//!
//! The theorem is the statement as written, over the reals. Its proof first shows that each
//! condition implies its formula (`bridge`), and then replays the certificate (`script`).

mod bridge;
mod script;
mod syntax;

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use self::script::{Known, ProofScript, Written, conjunction, skipping, within_size};
use self::syntax::{CoqPrinter, identifier, obstacle, quotient};
use super::{Exporter, exported_statement};
use crate::algebra::{Auxiliaries, Auxiliary, Formula, Variable};
use crate::audit::claim::Subject;
use crate::audit::decision::{Decision, Decisions};
use crate::audit::verdict::Finding;
use crate::kernel::certificate::{Certificate, Rule};
use crate::kernel::goal::StepRole;
use crate::kernel::statement::{ExactPoint, Instance, Statement};
use crate::kernel::{Argument, Derivation, Expansion, Obligation};
use crate::language::{Condition, Operation, Term};
use crate::number::Signs;

const PRELUDE: &str = include_str!("prelude.v");

/// Inside a proof, where a user's name could hide one of Coq's.
fn plain_name(variable: Variable) -> String {
    format!("v{}", variable.0)
}

fn script(auxiliaries: &Auxiliaries) -> ProofScript<'_> {
    ProofScript::new(CoqPrinter {
        name: &plain_name,
        auxiliaries,
        abbreviations: None,
    })
}

/// A comment ends at a star and a bracket, and a quote would open a string inside it.
fn comment(text: &str) -> String {
    format!(
        "(* {} *)\n",
        text.replace("*)", "* )")
            .replace("(*", "( *")
            .replace('"', "'")
    )
}

fn require_expressible<'a>(mut terms: impl Iterator<Item = &'a Term>) -> Written {
    terms
        .find_map(obstacle)
        .map_or(Ok(()), |reason| Err(reason.to_owned()))
}

/// Coq can replay only an argument by signs that takes no bound from interval arithmetic.
fn certificate(obligation: &Obligation) -> Written<&Certificate> {
    match &obligation.argument {
        Argument::Signs(facts, certificate) if facts.bounds.is_empty() => Ok(certificate),
        Argument::Signs(..) | Argument::Boxes(_) => {
            Err("its proof rests on interval arithmetic".to_owned())
        }
        Argument::Evaluation => Err("its proof rests on evaluating irrational numbers".to_owned()),
    }
}

impl Exporter<'_> {
    pub(super) fn coq(&self, index: usize) -> Written<String> {
        let decisions = self.decisions;
        let mut needed = BTreeSet::from([index]);
        for earlier in (0..=index).rev() {
            if let Some(theorem) = decisions.get(&earlier).and_then(Decision::theorem)
                && needed.contains(&earlier)
            {
                let lemmas = theorem.derivation().used_lemmas();
                needed.extend(lemmas.iter().map(|(lemma, _)| *lemma));
            }
        }
        let mut text = PRELUDE.replace("\r\n", "\n");
        for &lemma in needed.range(..index) {
            let id = &self.set.wording(lemma).id;
            let written = self.theorem(lemma, &format!("Lemma lemma{lemma}"));
            text += &written.map_err(|reason| format!("of its lemma {id}: {reason}"))?;
            within_size(&text)?;
        }
        text += &self.theorem(index, "Theorem claim")?;
        within_size(&text)?;
        Ok(text)
    }

    fn theorem(&self, index: usize, name: &str) -> Written<String> {
        let decision = &self.decisions[&index];
        let claim = &self.set.claims[index];
        let Subject::Algebra(problem) = &claim.task else {
            return Err("it is a simulation".to_owned());
        };
        let verdict = decision.verdict().name();
        let (statement, body) = match &*decision.outcome {
            Finding::Proved(theorem) => {
                let proof = theorem.derivation();
                // The body comes first, since it refuses what Coq cannot express.
                let body = proof_body(proof, self.decisions)?;
                (self.proposition(proof.statement()), body)
            }
            Finding::Refuted(counterexample) => {
                let statement = exported_statement(problem, decision);
                let body = refutation_body(&statement, counterexample.point())?;
                (format!("~ ({})", self.proposition(&statement)), body)
            }
            Finding::Checked(_) | Finding::Undecided(_) => {
                return Err(format!("it is {verdict}, so there is no proof to replay"));
            }
        };
        let wording = self.set.wording(index);
        let mut heading = comment(&format!("{}, {verdict}: {}", wording.id, wording.claim));
        for step in self.done_before(claim, problem, decision) {
            heading += &comment(&step);
        }
        Ok(format!(
            "\n{heading}{name} :\n  {statement}.\nProof.\n{body}Qed.\n"
        ))
    }

    /// In the user's names, one premise to a line.
    fn proposition(&self, statement: &Statement) -> String {
        let name = |variable| identifier(&self.set.name(variable));
        let variables = statement
            .variables
            .iter()
            .map(|&variable| name(variable))
            .collect_vec();
        let taken = variables
            .iter()
            .map(|name| (name.clone(), name.clone()))
            .collect();
        let mut printer = CoqPrinter {
            name: &name,
            auxiliaries: &Auxiliaries::default(),
            abbreviations: Some(taken),
        };
        let premises = statement
            .conditions()
            .map(|premise| format!("{} ->", printer.term(premise.term())))
            .collect_vec();
        let consequences = statement.consequences();
        let consequence = |part: &Condition| {
            if consequences.len() == 1 {
                printer.term(part.term())
            } else {
                printer.argument(part.term())
            }
        };
        let consequences = consequences.iter().map(consequence).join(" /\\\n  ");
        let abbreviations = printer
            .abbreviations
            .into_iter()
            .flatten()
            .skip(variables.len());
        let abbreviations = abbreviations.map(|(text, name)| format!("let {name} := {text} in"));
        let quantifier =
            (!variables.is_empty()).then(|| format!("forall {} : R,", variables.join(" ")));
        itertools::chain!(quantifier, abbreviations, premises, [consequences]).join("\n  ")
    }
}

fn terms_of(statement: &Statement) -> impl Iterator<Item = &Term> {
    statement
        .conditions()
        .chain([&statement.conclusion])
        .map(Condition::term)
}

fn refutation_body(statement: &Statement, point: &ExactPoint) -> Written<String> {
    let coordinates = statement.variables.iter().map(|variable| &point[variable]);
    require_expressible(terms_of(statement).chain(coordinates))?;
    let no_auxiliaries = Auxiliaries::default();
    let mut script = script(&no_auxiliaries);
    let consequences = Condition::all(statement.consequences()).substitute(point);
    let premises = statement
        .conditions()
        .map(|premise| premise.substitute(point))
        .collect_vec();
    for condition in premises.iter().chain([&consequences]) {
        script.lowering.condition(condition, true).ok();
    }
    if !script.lowering.auxiliaries.is_empty() {
        return Err("a root is irrational at its counterexample".to_owned());
    }

    let mut arguments = statement
        .variables
        .iter()
        .map(|variable| script.printer.argument(&point[variable]))
        .collect_vec();
    script.say("intro claimed; cbv zeta in claimed");
    let contradict = |script: &mut ProofScript, condition: &Condition, truth, hypothesis: &str| {
        let mut known = Known::default();
        script.learn(condition.term(), truth, hypothesis, &mut known)?;
        script.establish(&Formula::FALSE, &known)
    };
    for premise in &premises {
        let text = script.printer.term(premise.term());
        arguments.push(script.assert(&text, |script| {
            script.say("apply NNPP; intro denied");
            contradict(script, premise, false, "denied")
        })?);
    }
    let instance = script.note(format!("(claimed {})", arguments.join(" ")));
    contradict(&mut script, &consequences, true, &instance)?;
    Ok(script.text)
}

fn proof_body(proof: &Derivation, decisions: &Decisions) -> Written<String> {
    if proof.sketch().is_some() {
        return Err("its proof names subterms, or takes a lemma at another point".to_owned());
    }
    let certificates: Vec<_> = proof.obligations().iter().map(certificate).try_collect()?;
    let statement = &proof.goal().statement;
    let instances = proof.used_lemmas().iter();
    let instances = instances.map(|(_, instance)| instance.condition.term());
    require_expressible(terms_of(statement).chain(instances))?;
    if proof.goal().expansion == Expansion::Compact {
        return Err("its proof keeps a large power whole".to_owned());
    }
    let mut script = script(proof.auxiliaries());
    let variables = statement
        .variables
        .iter()
        .map(|&variable| format!("intro {}; ", plain_name(variable)))
        .join("");
    let premises = BTreeMap::from_iter(
        statement
            .conditions()
            .enumerate()
            .map(|(index, premise)| (premise.term().identity(), format!("premise{index}"))),
    );
    let hypotheses = (0..statement.premises.len())
        .map(|index| format!("; intro premise{index}"))
        .join("");
    script.say(format!("{variables}cbv zeta{hypotheses}"));

    // `guards` has only what gives terms their values, which keeps the bridges short.
    let mut known = Known::default();
    let mut guards = Known::default();
    for (lemma, instance) in proof.used_lemmas() {
        if let Some(theorem) = decisions[lemma].theorem() {
            let proved = &theorem.derivation().goal().statement;
            script.use_lemma(*lemma, proved, instance, &statement.variables, &mut known)?;
        }
    }
    let rules = certificates
        .iter()
        .flat_map(|certificate| &certificate.rules);
    for rule in rules.unique_by(|rule| format!("{rule:?}")) {
        script.use_root(rule, &mut known)?;
    }

    let mut shown = BTreeMap::new();
    for step in &proof.goal().steps {
        let condition = step.condition.term();
        let text = script.printer.term(condition);
        if step.is_premise() {
            let (formula, name) =
                script.bridge(condition, true, &premises[&condition.identity()], &guards)?;
            script.assume(&mut known, &formula, &name);
        } else if let Entry::Vacant(unshown) = shown.entry(text.clone()) {
            let obligation = proof
                .obligations()
                .iter()
                .find(|obligation| proof.goal().steps[obligation.step].formula == step.formula);
            let name = script.assert(&text, |script| {
                script.contradict(condition, obligation, &known, &guards)
            })?;
            if !matches!(step.role, StepRole::Conclusion) {
                script.learn(condition, true, &name, &mut guards)?;
                if !proof.auxiliaries().is_empty() {
                    script.deduce(&step.formula.negated(), &guards, &mut known)?;
                }
            }
            unshown.insert(name);
        }
    }
    let parts = statement
        .consequences()
        .iter()
        .map(|part| shown[&script.printer.term(part.term())].clone())
        .collect();
    script.say(format!("exact {}", conjunction(parts)));
    Ok(script.text)
}

impl ProofScript<'_> {
    /// Proves a condition from the certificate that it never fails.
    fn contradict(
        &mut self,
        condition: &Term,
        obligation: Option<&Obligation>,
        known: &Known,
        guards: &Known,
    ) -> Written {
        self.say("apply NNPP; intro denied");
        let (formula, name) = self.bridge(condition, false, "denied", guards)?;
        let mut known = known.clone();
        self.assume(&mut known, &formula, &name);
        match obligation {
            Some(obligation) => self.replay(&certificate(obligation)?.proof, &known),
            None => self.establish(&Formula::FALSE, &known),
        }
    }

    fn deduce(&mut self, formula: &Formula, from: &Known, known: &mut Known) -> Written {
        let text = self.printer.formula(formula);
        let name = self.assert(&text, |script| script.establish(formula, from))?;
        self.assume(known, formula, &name);
        Ok(())
    }

    fn use_lemma(
        &mut self,
        index: usize,
        lemma: &Statement,
        instance: &Instance,
        of_claim: &[Variable],
        known: &mut Known,
    ) -> Written {
        // The certificate holds for every value of a variable that only the lemma has.
        let values = lemma
            .variables
            .iter()
            .map(|&variable| Term::variable(variable).substitute(&instance.values))
            .collect_vec();
        for variable in values
            .iter()
            .flat_map(Term::variables)
            .filter(|variable| !of_claim.contains(variable))
            .unique()
        {
            self.say(format!(
                "try assert ({} : R) by exact 0",
                plain_name(variable)
            ));
        }
        let values = values
            .iter()
            .map(|value| self.printer.argument(value))
            .join(" ");
        let premises = (0..lemma.premises.len())
            .map(|premise| format!("given{premise}"))
            .collect_vec();
        let applied = format!("(lemma{index} {values} {})", premises.join(" "));
        let options = premises.iter().rfold(applied, |inner, premise| {
            format!("(K.unless (fun {premise} => {inner}))")
        });
        let text = self.printer.term(instance.condition.term());
        let name = self.assert(&text, |script| {
            script.say(format!("exact {}", skipping(instance.guards, options)));
            Ok(())
        })?;
        let (formula, name) =
            self.bridge(instance.condition.term(), true, &name, &Known::default())?;
        self.assume(known, &formula, &name);
        Ok(())
    }

    fn use_root(&mut self, rule: &Rule, known: &mut Known) -> Written {
        let auxiliaries = self.printer.auxiliaries;
        let (Rule::Definition(variable), Some(fact)) = (rule, rule.fact(auxiliaries)) else {
            return Err("it rests on a rule about powers".to_owned());
        };
        let Some(Auxiliary::Root { radicand, .. }) = auxiliaries.get(*variable) else {
            return Err("it rests on a rule about exp or ln".to_owned());
        };
        let root = Term::variable(*variable);
        let inside = quotient(radicand);
        let cases = Condition::any([
            Condition::sign(&Term::of_polynomial(radicand.denominator()), Signs::ZERO),
            Condition::sign(&inside, Signs::NEGATIVE),
            Condition::equal(&Term::new(Operation::Power(2), vec![root.clone()]), &inside),
        ]);
        let [top, bottom] = [radicand.numerator(), radicand.denominator()]
            .map(|part| self.printer.polynomial(part));
        let name = self.note(format!("(K.root_facts {top} {bottom})"));
        let mut facts = Known::default();
        let stated = Condition::all([Condition::sign(&root, Signs::NON_NEGATIVE), cases]);
        self.learn(stated.term(), true, &name, &mut facts)?;
        self.deduce(&fact, &facts, known)
    }
}
