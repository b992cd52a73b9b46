//! Reads `pipeline.yaml`. The format is described in `docs/config.md`.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::migration::from_version_1;
use super::stage::Stage;
use crate::environment::Symbols;
use crate::error::{Result, Source, abridged};
use crate::input::{Fields, Node, Setting};
use crate::number::Digits;
use crate::output::content::is_plain_name;
use crate::output::figure::{Format, Size};
use crate::questions::{Look, Surroundings};
use crate::typeset::read_symbols;

const FORMAT_VERSION: usize = 2;
const MAX_STAGES: usize = 200;
const MAX_NAME: usize = 100;

pub struct Config {
    /// In the file's order, but with a report last, since it needs all the others.
    pub stages: Vec<Stage>,
    pub symbols: Symbols,
}

pub fn read_config(
    source: &Arc<Source>,
    assignments: &[String],
    digits: Option<Digits>,
    home: &Path,
) -> Result<Config> {
    let mut root = Node::parse(source)?;
    assignments
        .iter()
        .try_for_each(|assignment| root.set(assignment))?;
    root.check_version(FORMAT_VERSION)?;
    if let Some(version) = root.peek("version")?
        && version.count(1..=FORMAT_VERSION)? == 1
    {
        from_version_1(&mut root)?;
    }
    let fields = root.fields(&[
        "version",
        "digits",
        "formats",
        "titles",
        "width",
        "font_size",
        "font",
        "symbols",
        "anchors",
        "stages",
    ])?;
    let look = look(&fields)?;
    let symbols = read_symbols(&fields, &Symbols::default())?;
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
                "use up to {MAX_NAME} ASCII letters, digits, `_` and `-`, and start with a letter \
                 or digit"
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
            Surroundings {
                digits: digits.or(own_digits).unwrap_or(default_digits),
                look: &look,
                home,
                symbols: &symbols,
            },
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
    Ok(Config { stages, symbols })
}

fn look(fields: &Fields) -> Result<Look> {
    let format =
        |name: &Setting| name.choice(&Format::ALL.map(|format| (format.extension(), format)));
    let named = fields
        .settings("formats")?
        .iter()
        .map(format)
        .collect::<Result<Vec<_>>>()?;
    let formats = match fields.get("formats") {
        None => vec![Format::Svg],
        Some(list) if named.is_empty() => return Err(list.mismatch("a list of svg, pdf or both")),
        Some(_) => Format::ALL
            .into_iter()
            .filter(|format| named.contains(format))
            .collect(),
    };
    let size = Size::read(|key| fields.setting(key))?;
    size.sheet()?;
    Ok(Look {
        size,
        formats,
        has_titles: fields.read("titles", Setting::truth)?.unwrap_or(true),
    })
}
