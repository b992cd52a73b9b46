//! Which form of a claim is tried with which methods, and for how long.
//!
//! A proof by signs comes before one by boxes where both are quick, because Coq can replay it.

use crate::algebra::Variable;
use crate::audit::problem::Problem;
use crate::elaborate::Form;
use crate::kernel::{Expansion, Lemma, Task};
use crate::language::{Operation, Term};
use crate::model::{Description, Symbol};
use crate::search::Method::{
    self, BoundedSigns, Boxes, ConstrainedSigns, Evaluation, NearSigns, PolynomialSigns, Signs,
};
use crate::search::{SketchKind, is_on};

/// The budget of a first look at each obligation. Most true claims need no more.
pub const GLANCE_STEPS: usize = 100_000;
/// The budget of a search in earnest, which takes about two seconds.
const PROOF_STEPS: usize = 6_400_000;
/// The budget of all the searches for one proof.
pub const CLAIM_STEPS: usize = 21_000_000;
/// A cut compares two simple things, and may be false.
const CUT_STEPS: usize = 300_000;
const CUT_BOX_STEPS: usize = 2000;
/// The networks may come very near to a border of their regime.
const REGIME_STEPS: usize = 400_000;

/// The budget of all that is proved of one claim's link terms.
pub const LINK_LEMMA_STEPS: usize = 4_000_000;

/// Most of that lemma is plain from the ranges, and the rest from the signs in one formula.
pub const FOR_LINK_LEMMA: [Method; 3] = [Boxes(100), Signs(3 * CUT_STEPS), Boxes(GLANCE_STEPS)];

pub struct ProofAttempt {
    pub goal: (Form, Expansion),
    sketch: Option<SketchKind>,
    methods: Vec<Method>,
}

impl ProofAttempt {
    fn new(form: Form, expansion: Expansion, methods: &[Method]) -> Self {
        Self {
            goal: (form, expansion),
            sketch: None,
            methods: methods.to_vec(),
        }
    }

    /// That a defining equation has a value is nearly always plain from the ranges.
    pub fn methods_for(&self, task: &Task) -> &[Method] {
        if task.step.is_cut() && self.sketch == Some(SketchKind::ByRegime) {
            &[Boxes(REGIME_STEPS), NearSigns(CUT_STEPS)]
        } else if task.step.is_cut() {
            &[Boxes(CUT_BOX_STEPS), NearSigns(CUT_STEPS)]
        } else if task.step.is_of_equation && self.sketch.is_some() {
            &[
                Boxes(CUT_BOX_STEPS),
                Signs(GLANCE_STEPS),
                Boxes(GLANCE_STEPS),
                ConstrainedSigns(GLANCE_STEPS),
            ]
        } else if task.step.is_of_equation && self.goal.0 == Form::Constrained {
            &[Boxes(GLANCE_STEPS), ConstrainedSigns(GLANCE_STEPS)]
        } else {
            &self.methods
        }
    }
}

pub fn at_a_glance(problem: &Problem) -> Vec<ProofAttempt> {
    let expansion = problem.relaxed().expansion;
    let steps = GLANCE_STEPS;
    let mut attempts = vec![ProofAttempt::new(Form::Plain, expansion, &[Signs(steps)])];
    if problem.claim.is_physical() {
        let methods = [Boxes(steps), BoundedSigns(steps)];
        attempts.push(ProofAttempt::new(Form::Constrained, expansion, &methods));
    }
    if !is_tangled_when_solved(problem) {
        let methods = [Evaluation, ConstrainedSigns(steps)];
        let solved = ProofAttempt::new(Form::Solved, Expansion::Full, &methods);
        // Boxes never show an equation, and one with exponentials is most likely about the ties.
        let place = match problem.is_equation() {
            _ if problem.is_at_one_point() => 0,
            true if problem.relaxed().auxiliaries.is_empty() => 1,
            true if problem.claim.is_physical() => 0,
            _ => attempts.len(),
        };
        attempts.insert(place, solved);
    }
    attempts
}

/// The forms that are worth a sketch. A lemma that was proved with the defining equations put in
/// speaks of what they put there, so the claim must too.
pub fn forms_to_sketch(problem: &Problem, lemmas: &[Lemma]) -> Vec<Form> {
    let is_physical = |variable: &Variable| {
        Symbol::of(*variable).and_then(Symbol::belongs_to) == Some(Description::Physical)
    };
    let has_physics = |lemma: &Lemma| lemma.statement().variables.iter().any(is_physical);
    let has_equations = problem.claim.form(Form::Constrained).is_some();
    match (has_equations, lemmas.iter().any(has_physics)) {
        (false, _) => vec![Form::Plain],
        (true, false) => vec![Form::Constrained],
        (true, true) => vec![Form::Solved, Form::Constrained],
    }
}

/// The attempt that follows a sketch.
pub fn sketched(form: Form, kind: SketchKind) -> ProofAttempt {
    let share = match kind {
        SketchKind::Closed => 8,
        SketchKind::Open | SketchKind::ByRegime => 2,
    };
    let steps = PROOF_STEPS / share;
    // With the defining equations put in, the ranges only repeat what the cuts say of the names.
    let methods = match form {
        Form::Solved => [Boxes(CUT_BOX_STEPS), PolynomialSigns(steps)],
        _ => [Signs(GLANCE_STEPS), Signs(steps)],
    };
    ProofAttempt {
        sketch: Some(kind),
        ..ProofAttempt::new(form, Expansion::Full, &methods)
    }
}

pub fn in_earnest(problem: &Problem) -> Vec<ProofAttempt> {
    let expansion = problem.relaxed().expansion;
    let mut plain = vec![expansion];
    if expansion == Expansion::Full && is_worth_compacting(problem) && is_on("whole powers") {
        plain.push(Expansion::Compact);
    }
    let has_equations = problem.claim.form(Form::Constrained).is_some();
    let steps = PROOF_STEPS / (plain.len() + usize::from(has_equations));
    let with_boxes = [Signs(GLANCE_STEPS), Boxes(PROOF_STEPS)];

    let plain = plain
        .into_iter()
        .map(|expansion| ProofAttempt::new(Form::Plain, expansion, &[Signs(steps)]));
    let methods = [Evaluation, ConstrainedSigns(steps)];
    let solved = ProofAttempt::new(Form::Solved, Expansion::Full, &methods);
    if !has_equations {
        let by_boxes = ProofAttempt::new(Form::Plain, expansion, &with_boxes);
        return plain.chain([by_boxes, solved]).collect();
    }
    let methods = [
        BoundedSigns(GLANCE_STEPS),
        Boxes(PROOF_STEPS),
        BoundedSigns(steps),
    ];
    let constrained = ProofAttempt::new(Form::Constrained, expansion, &methods);
    // The plain form knows less than the constrained one, so it is the last hope.
    let glances = at_a_glance(problem).into_iter();
    glances.chain([constrained, solved]).chain(plain).collect()
}

/// Whether the compact expansion keeps anything whole.
fn is_worth_compacting(problem: &Problem) -> bool {
    let compact = problem.claim.goal(Form::Plain, Expansion::Compact);
    let full = problem.relaxed().auxiliaries.iter().count();
    matches!(compact, Some(Ok(goal)) if goal.auxiliaries.iter().count() > full)
}

/// Whether the defining equations, put in, leave choices between roots or real powers. A glance
/// at those takes a second, and a sketch is the likelier way.
fn is_tangled_when_solved(problem: &Problem) -> bool {
    let is_power = |part: &Term| {
        part.has_variables()
            && matches!(
                part.operation(),
                Operation::Root(..) | Operation::RealPower(_)
            )
    };
    let is_tangled = |part: &Term| {
        *part.operation() == Operation::Choice && part.subterms().into_iter().any(is_power)
    };
    let solved = problem.claim.form(Form::Solved);
    solved.is_some_and(|solved| {
        solved
            .conclusion
            .term()
            .subterms()
            .into_iter()
            .any(is_tangled)
    })
}
