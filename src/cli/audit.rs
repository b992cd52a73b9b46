//! `audit`.

use std::path::Path;
use std::sync::Arc;

use itertools::Itertools;
use serde::Serialize;

use super::arguments::Audit;
use super::console::{BAD, Console, GOOD};
use super::{Outcome, json};
use crate::audit::{ClaimSet, Verdict};
use crate::error::{Error, Result, Source, abridged, printable};
use crate::input::{read_source, suggestion};
use crate::pipeline::{Observer, claim_sources};
use crate::report::{AuditView, ClaimView};
use crate::store::{self, Mode};

#[derive(Serialize)]
struct Answer<'a> {
    #[serde(flatten)]
    audit: &'a AuditView,
    /// Where the claims came from.
    source: &'a str,
}

pub fn audit(arguments: &Audit, console: &Console) -> Result<Outcome> {
    let (origin, sources) = sources(arguments)?;
    let set = ClaimSet::read(&sources)?;
    let wanted: Vec<usize> = match &arguments.id[..] {
        [] => (0..set.claims.len()).collect(),
        ids => ids.iter().map(|id| position(&set, id)).try_collect()?,
    };
    let mut decisions = set.decide(wanted.iter().copied());
    decisions.retain(|index, _| wanted.contains(index));

    if let Some(folder) = &arguments.smt2 {
        let scripts = set.smt2(
            decisions
                .iter()
                .map(|(&index, decision)| (index, decision.verdict)),
        );
        store::remove_abandoned(folder);
        for (name, script) in &scripts {
            store::commit([store::stage_text(&folder.join(name), script, Mode::Write)?])?;
        }
        console.remark(&format!(
            "wrote {} SMT-LIB files to {}",
            scripts.len(),
            folder.display()
        ));
    }
    let audit = AuditView::new(&set, decisions);
    let output = match arguments.json {
        true => json(&Answer {
            audit: &audit,
            source: &origin,
        }),
        false => {
            let claims: String = audit
                .claims
                .iter()
                .map(|claim| claim_text(claim, !arguments.id.is_empty()))
                .collect();
            let surprises: String = audit
                .surprises()
                .iter()
                .map(|line| format!("{BAD}{line}{BAD:#}\n"))
                .collect();
            format!(
                "claims: {}\n\n{claims}\n{surprises}{}\n",
                printable(&origin),
                audit.summary
            )
        }
    };
    Ok(Outcome {
        output,
        is_success: audit.claims.iter().all(ClaimView::is_as_expected),
    })
}

fn sources(arguments: &Audit) -> Result<(String, Vec<Arc<Source>>)> {
    if arguments.files.is_empty() {
        let config = arguments.config.as_deref();
        config.map(read_source).transpose()?;
        return claim_sources(config.and_then(Path::parent).unwrap_or(Path::new("")));
    }
    let sources = arguments
        .files
        .iter()
        .map(|path| read_source(path))
        .try_collect()?;
    Ok((
        arguments.files.iter().map(|path| path.display()).join(", "),
        sources,
    ))
}

fn position(set: &ClaimSet, id: &str) -> Result<usize> {
    set.position(id).ok_or_else(|| {
        let known = set.claims.iter().map(|claim| claim.wording.id.as_str());
        Error::new(format!("`--id`: no claim has the id `{}`", abridged(id)))
            .suggest(suggestion(id, known))
    })
}

/// `in_full` adds the statement and its certificate.
fn claim_text(claim: &ClaimView, in_full: bool) -> String {
    let ClaimView { wording, decision } = claim;
    let style = if claim.is_as_expected() { GOOD } else { BAD };
    let place = wording
        .place
        .as_ref()
        .map(|place| format!("  ({place})"))
        .unwrap_or_default();
    let mut details = Vec::new();
    if in_full {
        details.push(format!("claim: {}", wording.claim));
        for (label, parts) in [
            ("assume", &wording.assume),
            ("with", &wording.with),
            ("where", &wording.define),
        ] {
            details.extend(parts.iter().map(|part| format!("{label}: {part}")));
        }
    }
    match (decision.verdict, decision.point_text()) {
        (Verdict::Refuted, Some(point)) => details.push(format!("at {point}")),
        (_, Some(point)) if in_full => details.push(format!("the assumptions hold at {point}")),
        _ => {}
    }
    details.extend(decision.reason.clone());
    for proof in decision
        .certificate
        .iter()
        .flat_map(|certificate| &certificate.proofs)
        .filter(|_| in_full)
    {
        details.push(format!("{}:", proof.shows));
        details.extend(proof.steps.iter().map(|step| format!("  {step}")));
    }
    let details: String = details
        .iter()
        .map(|detail| format!("{:11}{detail}\n", ""))
        .collect();
    format!(
        "{style}{:<9}{style:#}  {}{place}\n{details}",
        decision.verdict.name(),
        wording.id
    )
}
