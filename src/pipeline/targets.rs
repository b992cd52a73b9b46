//! Which file an output goes to when its path is a symbolic link.
//!
//! A link is followed while it stays inside the project. Any other is replaced, so that a study
//! cloned from a stranger cannot overwrite files elsewhere.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::Project;
use crate::error::{Error, Result};
use crate::observer::Observer;
use crate::output::content::{CLAIMS_FOLDER, FOLDERS, MANIFEST};
use crate::output::store::{Mode, Symlink, link_at};

pub struct Targets<'a> {
    project: &'a Project,
    mode: Mode,
    observer: &'a dyn Observer,
    /// Every output and input, and each file that a link has led to. No further link may lead
    /// there.
    taken: BTreeSet<PathBuf>,
}

impl<'a> Targets<'a> {
    pub fn new(project: &'a Project, mode: Mode, observer: &'a dyn Observer) -> Result<Self> {
        let outputs = project.outputs().map(String::as_str);
        let taken = outputs.chain([MANIFEST]).map(PathBuf::from).collect();
        let targets = Self {
            project,
            mode,
            observer,
            taken,
        };
        FOLDERS
            .iter()
            .try_for_each(|folder| targets.confine_folder(folder))?;
        Ok(targets)
    }

    fn confine_folder(&self, folder: &str) -> Result<()> {
        let path = self.project.root.join(folder);
        let is_written = self.taken.iter().any(|output| output.starts_with(folder));
        let Some(Symlink::Outside(target)) =
            link_at(&path, &self.project.folder()).filter(|_| is_written)
        else {
            return Ok(());
        };
        if folder == CLAIMS_FOLDER {
            // Without the link, the claims behind it would silently give way to the built-in ones.
            let message = format!(
                "{} is a link to {}, outside the project",
                path.display(),
                target.display()
            );
            return Err(Error::new(message)
                .help("make it a folder with a link to each claim file, or use --out-dir"));
        }
        self.tell_of_replacing(folder, &target, "outside the project");
        match self.mode {
            Mode::Write => fs::remove_file(&path).map_err(Error::io("replace", &path)),
            Mode::Compare => Ok(()),
        }
    }

    /// `output` is from the project's root.
    pub fn of(&mut self, output: &str) -> PathBuf {
        let path = self.project.root.join(output);
        match link_at(&path, &self.project.folder()) {
            None => {}
            Some(Symlink::Outside(target)) => {
                self.tell_of_replacing(output, &target, "outside the project")
            }
            Some(Symlink::Inside(target)) => {
                // A link to a file of another kind, such as the config, is no place for this
                // output.
                let is_same_kind = target
                    .extension()
                    .is_none_or(|extension| Some(extension) == path.extension());
                if is_same_kind && self.taken.insert(target.clone()) {
                    return self.project.root.join(target);
                }
                self.tell_of_replacing(output, &target, "another output or a file of another kind");
            }
        }
        path
    }

    fn tell_of_replacing(&self, link: &str, target: &Path, why: &str) {
        let verb = if self.mode == Mode::Write {
            "replacing"
        } else {
            "would replace"
        };
        self.observer.warn(&format!(
            "{verb} the link {link}: it leads to {}, {why}, which is left as it is",
            target.display()
        ));
    }
}
