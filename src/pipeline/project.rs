//! Finds a project's config and claims, or the built-in ones, and lays out a new project.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;

use super::config::{Config, read_config};
use super::stage::Stage;
use crate::audit::{ClaimSet, read_claims};
use crate::environment::Symbols;
use crate::error::{Error, Result, Source};
use crate::input::{read_source, source};
use crate::number::Digits;
use crate::observer::Observer;
use crate::output::content::{AUDIT, CLAIMS_FOLDER};
use crate::output::store::{self, Mode};
use crate::paper::PAPER_CLAIMS;

pub const CONFIG_NAME: &str = "pipeline.yaml";
const BUILT_IN_CONFIG: &str = include_str!("../../pipeline.yaml");

/// What the command line says about a project.
#[derive(Default)]
pub struct Location {
    pub config: Option<PathBuf>,
    pub out_dir: Option<PathBuf>,
    pub digits: Option<Digits>,
    pub assignments: Vec<String>,
}

pub struct Project {
    pub(super) stages: Vec<Stage>,
    /// Where the outputs go.
    pub(super) root: PathBuf,
    /// The config's path from there. `None` for the built-in one.
    pub(super) config: Option<String>,
    /// Where the claims are looked for.
    home: PathBuf,
    symbols: Symbols,
}

impl Project {
    pub fn open(location: &Location, observer: &dyn Observer) -> Result<Self> {
        let path = location.config.as_deref().unwrap_or(Path::new(CONFIG_NAME));
        let has_file = location.config.is_some() || path.symlink_metadata().is_ok();
        let config = if has_file {
            read_source(path)?
        } else {
            refuse_misnamed_config()?;
            match enclosing_config() {
                Some(above) => observer.warn(&format!(
                    "no pipeline.yaml here: using the built-in one, not {0}; for that, add \
                     `--config {0}`",
                    above.display()
                )),
                None => observer.remark("no pipeline.yaml here: using the built-in one"),
            }
            source(CONFIG_NAME, BUILT_IN_CONFIG)
        };
        observer.has_read(&config);
        let home = path.parent().unwrap_or(Path::new("")).to_owned();
        let root = location.out_dir.clone().unwrap_or_else(|| home.clone());
        if root == Path::new("-") || (root.exists() && !root.is_dir()) {
            return Err(Error::new(format!(
                "`--out-dir` must be a folder, but {} is not",
                root.display()
            )));
        }
        let Config { stages, symbols } =
            read_config(&config, &location.assignments, location.digits, &home)?;
        Ok(Self {
            stages,
            symbols,
            config: has_file.then(|| path_from(&root, path)),
            root,
            home,
        })
    }

    /// What the manifest calls the config. The built-in one is what `init` would write here.
    pub(super) fn config_name(&self) -> &str {
        self.config.as_deref().unwrap_or(CONFIG_NAME)
    }

    pub(super) fn has_stage(&self, name: &str) -> bool {
        self.stages.iter().any(|stage| stage.name == name)
    }

    pub(super) fn outputs(&self) -> impl Iterator<Item = &String> {
        self.stages.iter().flat_map(|stage| &stage.paths)
    }

    /// The output folder, under a name that can be opened.
    pub(super) fn folder(&self) -> PathBuf {
        self.root.join(".").components().collect()
    }

    /// Whether the study has claim files that no `audit` stage decides. A whole run and a check
    /// decide them all the same.
    pub(super) fn has_unaudited_claims(&self) -> Result<bool> {
        let has_audit = self.outputs().any(|output| output == AUDIT);
        Ok(!has_audit && !claim_files(&self.home)?.is_empty())
    }

    /// Read only if these stages decide some, and before any of them starts.
    pub(super) fn claims_for(
        &self,
        stages: &[&Stage],
        observer: &dyn Observer,
    ) -> Result<Option<ClaimSet>> {
        let is_whole = stages.len() == self.stages.len();
        let is_needed = stages.iter().any(|stage| stage.needs_claims())
            || (is_whole && self.has_unaudited_claims()?);
        if !is_needed {
            return Ok(None);
        }
        let (origin, sources) = claim_sources(&self.home)?;
        sources.iter().for_each(|source| observer.has_read(source));
        observer.remark(&format!("claims: {origin}"));
        read_claims(&sources, &self.symbols, observer).map(Some)
    }
}

/// The way from a folder to a file, which stays the same when the two are moved together.
fn path_from(folder: &Path, file: &Path) -> String {
    if !file.is_file() {
        // A pipe lies in no folder.
        return file.display().to_string();
    }
    let from = resolved(folder);
    let to = resolved(store::folder_of(file)).join(file.file_name().unwrap_or_default());
    let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
    let up: PathBuf = from.iter().skip(shared).map(|_| "..").collect();
    let down: PathBuf = to.iter().skip(shared).collect();
    up.join(down).display().to_string()
}

/// The absolute path of a folder, past any links. The folder need not exist yet.
fn resolved(folder: &Path) -> PathBuf {
    match (folder.join(".").canonicalize(), folder.file_name()) {
        (Ok(whole), _) => whole,
        (Err(_), Some(name)) => resolved(store::folder_of(folder)).join(name),
        (Err(_), None) => folder.to_owned(),
    }
}

/// The config of a project that the current folder lies in, if this folder has none itself.
pub fn enclosing_config() -> Option<PathBuf> {
    let depth = std::env::current_dir().ok()?.ancestors().count();
    let mut candidates =
        (0..depth).map(|levels| Path::new(&"../".repeat(levels)).join(CONFIG_NAME));
    candidates
        .find(|path| path.is_file())
        .filter(|path| path != Path::new(CONFIG_NAME))
}

fn refuse_misnamed_config() -> Result<()> {
    const NEAR_MISSES: [&str; 4] = [
        "pipeline.yml",
        "pipeline.yaml.txt",
        "Pipeline.yaml",
        "pipeline.YAML",
    ];
    match NEAR_MISSES.iter().find(|name| Path::new(name).is_file()) {
        Some(name) => Err(Error::new(format!(
            "there is no {CONFIG_NAME} here, but there is {name}"
        ))
        .help(format!("rename it, or add `--config {name}`"))),
        None => Ok(()),
    }
}

/// Those built-in files that make the worked paper.
pub fn worked_claims() -> Vec<Arc<Source>> {
    let mut sources = built_in_claims();
    sources.retain(|source| source.name.contains("-worked-"));
    sources
}

pub fn built_in_claims() -> Vec<Arc<Source>> {
    PAPER_CLAIMS.map(|(name, text)| source(name, text)).to_vec()
}

/// The claim files in `home`, or else the built-in ones, and words that say which.
pub fn claim_sources(home: &Path) -> Result<(String, Vec<Arc<Source>>)> {
    let paths = claim_files(home)?;
    if paths.is_empty() {
        return Ok(("the built-in set".to_owned(), built_in_claims()));
    }
    let sources = paths.iter().map(|path| read_source(path));
    let pattern = home.join(CLAIMS_FOLDER).join("*.yaml");
    Ok((pattern.display().to_string(), sources.try_collect()?))
}

fn claim_files(home: &Path) -> Result<Vec<PathBuf>> {
    let folder = home.join(CLAIMS_FOLDER);
    if folder.symlink_metadata().is_err() {
        return Ok(Vec::new());
    }
    let mut paths = Vec::new();
    let mut near_misses = Vec::new();
    for entry in fs::read_dir(&folder).map_err(Error::io("read", &folder))? {
        let entry = entry.map_err(Error::io("read", &folder))?;
        let name = entry.file_name().to_string_lossy().to_lowercase();
        // Editors and archivers leave hidden copies about.
        if name.starts_with(['.', '~']) {
            continue;
        }
        if name.ends_with(".yaml") || name.ends_with(".yml") {
            paths.push(entry.path());
        } else if name.contains(".yaml") || name.contains(".yml") {
            near_misses.push((name.ends_with(".txt"), entry.path()));
        }
    }
    // Beside claim files, `gain.yaml.bak` is a backup. But `.txt` is an editor's addition.
    match near_misses.iter().max() {
        Some((is_text, path)) if *is_text || paths.is_empty() => {
            let message = format!("{} would be passed over", path.display());
            Err(Error::new(message).help("end its name in .yaml, or move it out of that folder"))
        }
        _ => Ok(paths.into_iter().sorted().collect()),
    }
}

/// The file that has the first claim of a built-in one, under whatever name. A second copy would
/// repeat its ids.
fn copy_among(files: &[PathBuf], built_in: &str) -> Option<PathBuf> {
    let first_id = built_in.lines().find(|line| line.contains("- id:"))?;
    let has_it = |source: Arc<Source>| source.text.lines().any(|line| line == first_id);
    let mut files = files.iter();
    files
        .find(|path| read_source(path).is_ok_and(has_it))
        .cloned()
}

/// What `init` found in a file's place. A file that exists is left as it is.
pub enum Initialised {
    Written,
    Same,
    Different,
}

pub fn init(folder: &Path) -> Result<Vec<(PathBuf, Initialised)>> {
    if folder == Path::new("-") {
        return Err(Error::new(
            "`init` writes a folder, so it cannot write to `-`",
        ));
    }
    let present = claim_files(folder)?;
    let claims = PAPER_CLAIMS.map(|(name, text)| {
        let usual = folder.join(CLAIMS_FOLDER).join(name);
        (copy_among(&present, text).unwrap_or(usual), text)
    });
    let mut outcomes = Vec::new();
    let mut staged = Vec::new();
    for (path, text) in [(folder.join(CONFIG_NAME), BUILT_IN_CONFIG)]
        .into_iter()
        .chain(claims)
    {
        // The checkout that built this program may have had other line ends.
        let text = text.replace("\r\n", "\n");
        let outcome = if path.symlink_metadata().is_err() {
            staged.push(store::stage_bytes(&path, text, Mode::Write)?);
            Initialised::Written
        } else if read_source(&path).is_ok_and(|stored| stored.text == source("", &text).text) {
            Initialised::Same
        } else {
            Initialised::Different
        };
        outcomes.push((path, outcome));
    }
    store::commit(staged)?;
    Ok(outcomes)
}
