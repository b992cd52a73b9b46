//! `run`, `check` and `init`.

use std::path::Path;

use itertools::Itertools;

use super::Reply;
use super::arguments::{Check, ProjectFlags, Run};
use super::console::{BAD, Console, GOOD};
use crate::error::{Result, printable};
use crate::output::json;
use crate::output::store::Mode;
use crate::pipeline::{self, CheckReport, Drift, DriftKind, Initialised, Location, Project};

fn open(flags: &ProjectFlags, assignments: &[String], console: &Console) -> Result<Project> {
    let location = Location {
        config: flags.config.clone(),
        out_dir: flags.out_dir.clone(),
        digits: flags.digits.given()?,
        assignments: assignments.to_vec(),
    };
    Project::open(&location, console)
}

fn lines(lines: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    lines
        .into_iter()
        .map(|line| printable(line.as_ref()) + "\n")
        .collect()
}

pub fn run(arguments: &Run, console: &Console) -> Result<Reply> {
    let project = open(&arguments.project, &arguments.set, console)?;
    let mode = if arguments.dry_run {
        Mode::Compare
    } else {
        Mode::Write
    };
    let report = pipeline::run(&project, &arguments.stages, mode, console)?;
    let plan = report.plan.iter().filter(|_| arguments.dry_run);
    Ok(Reply {
        output: lines(plan.chain(&report.surprises)),
        is_success: report.surprises.is_empty(),
    })
}

pub fn check(arguments: &Check, console: &Console) -> Result<Reply> {
    let mut report = pipeline::check(&open(&arguments.project, &[], console)?, console)?;
    if arguments.numbers {
        report.keep_to_numbers();
    }
    let output = if arguments.json {
        json(&report)
    } else {
        check_text(&report, arguments)
    };
    Ok(Reply {
        output,
        is_success: report.is_clean(),
    })
}

/// The cause, then a line for each file. `--verbose` lists the differences within each.
fn check_text(report: &CheckReport, arguments: &Check) -> String {
    let shown = |value: &Option<String>| value.clone().unwrap_or_else(|| "(none)".to_owned());
    let mut text = Vec::new();
    for change in &report.parameters {
        text.push(format!(
            "parameter {}: recorded {}, now {}",
            change.key,
            shown(&change.recorded),
            shown(&change.current)
        ));
    }
    let mut is_abridged = false;
    for of_file in without_repeats(&report.drift).chunk_by(|a, b| a.file == b.file) {
        if !arguments.verbose {
            let (line, is_whole) = in_brief(of_file);
            text.push(line);
            is_abridged |= !is_whole;
            continue;
        }
        for drift in of_file {
            text.push(headline(drift));
            if drift.recorded.is_some() || drift.computed.is_some() {
                text.push(format!("  recorded  {}", shown(&drift.recorded)));
                text.push(format!("  computed  {}", shown(&drift.computed)));
            }
        }
    }
    text.extend(report.unexpected.iter().cloned());
    text.extend(
        report
            .remarks
            .iter()
            .map(|remark| format!("remark: {remark}")),
    );
    let verdict = if report.is_clean() && arguments.numbers {
        format!("{GOOD}no drift{GOOD:#}: every number and verdict matches")
    } else if report.is_clean() {
        format!("{GOOD}no drift{GOOD:#}: all {} outputs match", report.files)
    } else if report.drift.is_empty() && report.parameters.is_empty() {
        format!("{BAD}failed{BAD:#}: a verdict is not the expected one")
    } else if report.has_same_numbers() {
        format!(
            "{BAD}drift{BAD:#}: no number moved, only pictures, reports or their settings; `fdnash run` records them"
        )
    } else {
        format!("{BAD}drift{BAD:#}: if the change is meant, `fdnash run` records it")
    };
    let more = if is_abridged {
        " (--verbose lists the differences)"
    } else {
        ""
    };
    format!("{}{verdict}{more}\n", lines(text))
}

/// A number has two columns, so it differs in both. Its decimal says all that its double does.
fn without_repeats(all: &[Drift]) -> Vec<Drift> {
    let is_repeat = |drift: &Drift| {
        let decimal = drift.column.as_ref().map(|name| format!("{name}_digits"));
        let is_its_decimal = |other: &Drift| {
            other.file == drift.file && other.row == drift.row && other.column == decimal
        };
        drift.row.is_some() && all.iter().any(is_its_decimal)
    };
    all.iter()
        .filter(|drift| !is_repeat(drift))
        .cloned()
        .collect()
}

/// One line for a file, and whether it says all that is known.
fn in_brief(of_file: &[Drift]) -> (String, bool) {
    let first = &of_file[0];
    if first.line.is_some() {
        return (format!("{}: changed", first.file), false);
    }
    let values = match (&first.recorded, &first.computed) {
        (Some(recorded), Some(computed)) if of_file.len() == 1 => {
            format!(": recorded {recorded}, computed {computed}")
        }
        _ if of_file.len() > 1 => ", and elsewhere".to_owned(),
        _ => String::new(),
    };
    (headline(first) + &values, of_file.len() == 1)
}

fn headline(drift: &Drift) -> String {
    let kind = match drift.kind {
        DriftKind::Changed => "changed",
        DriftKind::Missing => "missing",
        DriftKind::Damaged => "damaged",
        DriftKind::Stale => "stale: the manifest lists it, but no stage makes it any more",
    };
    let row = drift.row.as_ref().filter(|row| !row.is_empty()).map(|row| {
        row.iter()
            .map(|(name, value)| format!("{name} = {value}"))
            .join(", ")
    });
    let places = [
        row.map(|row| format!(" at {row}")),
        drift.line.map(|line| format!(" at line {line}")),
        drift
            .column
            .as_ref()
            .map(|column| format!(" in column {column}")),
        drift.detail.as_ref().map(|detail| format!(": {detail}")),
    ];
    format!(
        "{}: {kind}{}",
        drift.file,
        places.into_iter().flatten().join("")
    )
}

pub fn init(folder: &Path) -> Result<Reply> {
    let outcomes = pipeline::init(folder)?.into_iter().map(|(path, outcome)| {
        let path = path.display();
        match outcome {
            Initialised::Written => format!("wrote {path}"),
            Initialised::Same => format!("kept {path}, which exists"),
            Initialised::Different => {
                format!("kept {path}, which exists and differs from the built-in one")
            }
        }
    });
    Ok(lines(outcomes).into())
}
