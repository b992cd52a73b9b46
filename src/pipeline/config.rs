//! Reads `pipeline.yaml`. The format is described in `docs/config.md`.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::output::is_plain_name;
use super::stages::Stage;
use crate::error::{Result, Source, abridged};
use crate::input::{Node, Setting};
use crate::number::Digits;

const FORMAT_VERSION: usize = 1;
const MAX_STAGES: usize = 200;
const MAX_NAME: usize = 100;

/// The stages in the file's order, but with a report last, since it needs all the others.
pub fn read_stages(
    source: &Arc<Source>,
    assignments: &[String],
    digits: Option<Digits>,
) -> Result<Vec<Stage>> {
    let mut root = Node::parse(source)?;
    assignments
        .iter()
        .try_for_each(|assignment| root.set(assignment))?;
    root.check_version(FORMAT_VERSION)?;
    let fields = root.fields(&["version", "digits", "anchors", "stages"])?;
    fields.require("version")?;
    let default_digits = fields
        .read("digits", Setting::digits)?
        .unwrap_or(Digits::DEFAULT);
    let entries = fields.require("stages")?.entries()?;
    if !(1..=MAX_STAGES).contains(&entries.len()) {
        return Err(fields
            .require("stages")?
            .mismatch(&format!("a mapping of 1 to {MAX_STAGES} stages")));
    }

    let mut stages = Vec::new();
    // In lower case, since some file systems ignore it.
    let mut writers: BTreeMap<String, &str> = BTreeMap::new();
    for (name, node) in entries {
        if !is_plain_name(&name.text) || name.text.len() > MAX_NAME {
            let help = format!(
                "use up to {MAX_NAME} ASCII letters, digits, `_` and `-`, \
                 and start with a letter or digit"
            );
            return Err(name
                .error(format!(
                    "`{}` cannot be the name of a stage",
                    abridged(&name.text)
                ))
                .help(help));
        }
        let own_digits = node
            .peek("digits")?
            .as_ref()
            .map(Setting::digits)
            .transpose()?;
        let stage = Stage::read(
            &name.text,
            node,
            digits.or(own_digits).unwrap_or(default_digits),
        )?;
        for path in &stage.paths {
            if let Some(other) = writers.insert(path.to_lowercase(), &name.text) {
                return Err(name.error(format!(
                    "the stages `{other}` and `{}` would both write {path}",
                    name.text
                )));
            }
        }
        stages.push(stage);
    }
    stages.sort_by_key(Stage::needs_all_others);
    Ok(stages)
}
