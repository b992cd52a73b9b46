//! `audit`.

use std::path::Path;
use std::sync::Arc;

use itertools::Itertools;
use serde::Serialize;

use super::Reply;
use super::arguments::Audit;
use super::console::{BAD, Console};
use super::verdicts::claim_text;
use crate::audit::{ClaimSet, Decisions, Export, Exporter, Script, read_claims};
use crate::error::{Error, Result, Source, abridged, printable, suggestion};
use crate::input::read_source;
use crate::observer::Observer;
use crate::output::json;
use crate::output::store::{self, Destination, Mode};
use crate::pipeline::{claim_sources, enclosing_config};
use crate::report::AuditView;

#[derive(Serialize)]
struct AuditAnswer<'a> {
    #[serde(flatten)]
    audit: &'a AuditView,
    /// Where the claims came from.
    source: &'a str,
}

pub fn audit(arguments: &Audit, console: &Console) -> Result<Reply> {
    let (origin, sources) = sources(arguments, console)?;
    sources.iter().for_each(|source| console.has_read(source));
    let set = read_claims(&sources, &Default::default(), console)?;
    set.notes.iter().for_each(|note| console.remark(note));
    let mut wanted: Vec<usize> = match &arguments.id[..] {
        [] => set.own(),
        ids => ids.iter().map(|id| position(&set, id)).try_collect()?,
    };
    wanted = wanted.into_iter().sorted().dedup().collect();
    let observer: &dyn Observer = console;
    let decisions = observer.during("audit", || set.decide(&wanted, observer))?;
    let mut takes_stdout = false;
    for (kind, folder) in [
        (Export::Smt2, &arguments.smt2),
        (Export::Coq, &arguments.coq),
    ] {
        if let Some(folder) = folder {
            takes_stdout |= export(&set, kind, (&wanted, &decisions), folder, console)?;
        }
    }
    let audit = AuditView::new(&set, &wanted, &decisions);
    let output = match arguments.json {
        true => json(&AuditAnswer {
            audit: &audit,
            source: &origin,
        }),
        false if takes_stdout => String::new(),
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
                "claims: {}\n\n{claims}\n{surprises}{}{}\n",
                printable(&origin),
                audit
                    .groups
                    .iter()
                    .map(|(group, tally)| format!("{group}: {tally}\n"))
                    .join(""),
                audit.summary
            )
        }
    };
    Ok(Reply {
        output,
        is_success: audit.surprises().is_empty(),
    })
}

/// Returns whether the scripts went to stdout.
fn export(
    set: &ClaimSet,
    kind: Export,
    (wanted, decisions): (&[usize], &Decisions),
    folder: &Path,
    console: &Console,
) -> Result<bool> {
    let (format, separator) = match kind {
        Export::Smt2 => ("SMT-LIB", "(reset)\n"),
        Export::Coq => ("Coq", "Reset Initial.\n"),
    };
    let mut files = Vec::new();
    for Script { id, file } in (Exporter { set, decisions }).scripts(kind, wanted) {
        match file {
            Ok(file) => files.push(file),
            Err(reason) => console.warn(&format!("no {format} file for `{id}`: {reason}")),
        }
    }
    if let Some(stream) = Destination::stream(folder) {
        stream.write_bytes(files.iter().map(|(_, text)| text).join(separator))?;
        return Ok(stream.is_stdout());
    }
    store::remove_abandoned(folder);
    let staged = files
        .iter()
        .map(|(name, text)| store::stage_bytes(&folder.join(name), text, Mode::Write));
    store::commit(staged.collect::<Result<Vec<_>>>()?)?;
    console.remark(&format!(
        "wrote {} {format} files to {}",
        files.len(),
        folder.display()
    ));
    Ok(false)
}

fn sources(arguments: &Audit, console: &Console) -> Result<(String, Vec<Arc<Source>>)> {
    if arguments.files.is_empty() {
        let config = arguments.config.as_deref();
        config.map(read_source).transpose()?;
        let (origin, sources) =
            claim_sources(config.and_then(Path::parent).unwrap_or(Path::new("")))?;
        if let Some(above) = enclosing_config().filter(|_| config.is_none()) {
            console.warn(&format!(
                "auditing {origin}, not the claims of {0}; for those, add `--config {0}`",
                above.display()
            ));
        }
        return Ok((origin, sources));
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
    let found = set.wordings().find(|(_, wording)| wording.id == id);
    found.map(|(index, _)| index).ok_or_else(|| {
        let known = set.wordings().map(|(_, wording)| wording.id.as_str());
        Error::new(format!("`--id`: no claim has the id `{}`", abridged(id)))
            .suggest(suggestion(id, known))
    })
}
