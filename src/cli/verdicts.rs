//! A claim's verdict and its evidence, as `audit` prints them.

use super::console::{BAD, GOOD};
use crate::audit::{Decision, Link, Verdict, Wording, lines};
use crate::report::{ClaimView, StepView};

/// Details stand under the claim's id.
const MARGIN: usize = 11;

/// `in_full` adds each statement and its certificate, and the steps that are proved.
pub fn claim_text(claim: &ClaimView, in_full: bool) -> String {
    let ClaimView {
        wording,
        decision,
        steps,
        ..
    } = claim;
    let mut details = Vec::new();
    if in_full {
        details.extend(statement(wording, decision));
    }
    details.extend(evidence(decision, in_full));
    for step in steps {
        let is_plain = step.is_as_expected() && step.decision.verdict() == Verdict::Proved;
        if in_full || !is_plain {
            details.extend(step_lines(step, in_full));
        }
    }
    details.extend(
        claim
            .flaw()
            .map(|_| "the conclusion holds all the same".to_owned()),
    );
    let details = details.iter();
    let details = String::from_iter(details.map(|detail| format!("{:MARGIN$}{detail}\n", "")));

    let style = if claim.surprises().is_empty() {
        GOOD
    } else {
        BAD
    };
    let place = wording.place.as_ref().map(|place| format!("  ({place})"));
    format!(
        "{style}{:<9}{style:#}  {}{}\n{details}",
        claim.flaw().unwrap_or(decision.verdict().name()),
        wording.id,
        place.unwrap_or_default()
    )
}

fn statement(wording: &Wording, decision: &Decision) -> Vec<String> {
    let mut details = vec![format!("claim: {}", wording.claim)];
    for (label, parts) in [
        ("assume", &wording.assume),
        ("with", &lines(&wording.with)),
        ("where", &lines(&wording.define)),
        ("using", &wording.using),
        ("added", &decision.premises),
    ] {
        details.extend(parts.iter().map(|part| format!("{label}: {part}")));
    }
    let decided = decision.statement.iter();
    details.extend(decided.map(|statement| format!("decided: {statement}")));
    details
}

fn step_lines(step: &StepView, in_full: bool) -> Vec<String> {
    let style = if step.is_as_expected() { GOOD } else { BAD };
    let verdict = step.decision.verdict().name();
    let heading = format!(
        "{style}step {} is {verdict}{style:#}: {}",
        step.number, step.step
    );
    let why = step.why.iter().filter(|_| in_full);
    let details = why.map(|why| format!("why: {why}"));
    let details = details.chain(evidence(&step.decision, in_full));
    indented(heading, details)
}

fn indented(heading: String, details: impl IntoIterator<Item = String>) -> Vec<String> {
    let details = details.into_iter().map(|detail| format!("  {detail}"));
    std::iter::once(heading).chain(details).collect()
}

fn evidence(decision: &Decision, in_full: bool) -> Vec<String> {
    let mut details = Vec::new();
    for link in &decision.links {
        let verdict = link.decision.verdict();
        if verdict != Verdict::Proved {
            let heading = format!("link {} is {}: {}", link.number, verdict.name(), link.link);
            details.extend(indented(heading, evidence(&link.decision, in_full)));
        }
    }
    let is_refuted = |link: &Link| link.decision.verdict() == Verdict::Refuted;
    if decision.links.iter().any(is_refuted) {
        return details;
    }
    match (decision.verdict(), decision.point_text()) {
        (Verdict::Refuted, Some(point)) => details.push(format!("at {point}")),
        (_, Some(point)) if in_full => details.push(format!("the assumptions hold at {point}")),
        _ => {}
    }
    details.extend(decision.sides.iter().map(ToString::to_string));
    let residual = decision.residual.iter();
    details.extend(residual.map(|residual| format!("left minus right: {residual}")));
    details.extend(decision.reason.clone());
    details.extend(decision.derivatives.iter().cloned());
    let replay = decision.replay.iter();
    details.extend(replay.map(|command| format!("replay: {command}")));
    if let Some(certificate) = decision.certificate.as_ref().filter(|_| in_full) {
        for proof in &certificate.proofs {
            details.extend(indented(format!("{}:", proof.shows), proof.steps.clone()));
        }
    }
    details
}
