//! What a run does to the output folder, gathered first and done only after every stage succeeds.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::Project;
use super::manifest::Manifest;
use super::ownership::{Standing, marked_outputs, place_aside};
use crate::error::{Error, Result};
use crate::observer::Observer;
use crate::output::content::could_be_output;
use crate::output::store::{self, Mode, Staged, Symlink};

/// A copy of the new manifest, which is there only while files are put in place. After a kill it
/// tells the next run that the new files are fdnash's own.
pub const JOURNAL: &str = "data/.manifest.next.json";

pub struct Changes<'a> {
    project: &'a Project,
    /// The manifest, and the journal of a run that was killed.
    records: [&'a Manifest; 2],
    /// Files that are in the way and are not fdnash's to delete, each with the reason.
    set_aside: Vec<(PathBuf, String)>,
    written: Vec<Staged>,
    removed: Vec<String>,
}

impl<'a> Changes<'a> {
    pub fn new(project: &'a Project, records: [&'a Manifest; 2]) -> Self {
        Self {
            project,
            records,
            set_aside: Vec::new(),
            written: Vec::new(),
            removed: Vec::new(),
        }
    }

    /// `hash` is that of the new content.
    pub fn write(&mut self, output: &str, file: Staged, hash: &str) {
        // Replacing a link loses nothing of the file behind it.
        if file.differs
            && !file.target.is_symlink()
            && Standing::of(&file.target, output, Some(hash), &self.records) == Standing::Foreign
        {
            self.set_aside(&file.target, "it is not what the manifest recorded");
        }
        self.written.push(file);
    }

    pub fn set_aside(&mut self, path: &Path, reason: &str) {
        self.set_aside.push((path.to_owned(), reason.to_owned()));
    }

    /// Deals with the files that were recorded and that the new manifest lacks.
    pub fn drop_left_overs(&mut self, new: &Manifest) {
        let recorded = self.records.into_iter().flat_map(Manifest::files);
        for output in recorded.map(|file| &file.path).unique() {
            if new.hash_of(output).is_some() || !self.is_left_over(output) {
                continue;
            }
            let path = self.project.root.join(output);
            if Standing::of(&path, output, None, &self.records) == Standing::Recorded {
                self.removed.push(output.clone());
            } else {
                self.set_aside(&path, "no stage makes it any more, but it has been edited");
            }
        }
    }

    /// Without a manifest, an old table would keep its name, and a paper would go on reading it.
    pub fn set_aside_unrecorded(&mut self) {
        for output in marked_outputs(&self.project.root) {
            let is_unrecorded = |record: &&Manifest| record.hash_of(&output).is_none();
            if self.is_left_over(&output) && self.records.iter().all(is_unrecorded) {
                let reason = "no stage makes it, and no manifest lists it";
                self.set_aside(&self.project.root.join(output), reason);
            }
        }
    }

    /// Whether this is a file of the output folder that a stage could make, and none does.
    fn is_left_over(&self, output: &str) -> bool {
        let root = &self.project.root;
        let path = root.join(output);
        let folder_link = store::link_at(store::folder_of(&path), &self.project.folder());
        // On a file system that ignores case, a renamed stage writes this very file.
        let mut outputs = self.project.outputs();
        could_be_output(output)
            && path.is_file()
            && !matches!(folder_link, Some(Symlink::Outside(_)))
            && !outputs.any(|current| is_same_file(&path, &root.join(current)))
    }

    /// What a dry run says, beyond the files that it would write.
    pub fn in_words(&self) -> Vec<String> {
        let moves = self.set_aside.iter().map(|(path, reason)| {
            let aside = place_aside(path);
            format!(
                "would move {} to {}: {reason}",
                path.display(),
                aside.display()
            )
        });
        let removals = self.removed.iter();
        let removals = removals.map(|output| format!("would remove {output}"));
        moves.chain(removals).collect()
    }

    pub fn apply(self, manifest: &Manifest, file: Staged, observer: &dyn Observer) -> Result<()> {
        let journal = self.project.root.join(JOURNAL);
        if self.written.iter().any(|file| file.differs) {
            store::commit([store::stage_bytes(&journal, manifest.text(), Mode::Write)?])?;
        }
        for (path, reason) in &self.set_aside {
            let aside = place_aside(path);
            fs::rename(path, &aside).map_err(Error::io("move", path))?;
            let (path, aside) = (path.display(), aside.display());
            observer.warn(&format!("moved {path} to {aside}: {reason}"));
        }
        store::commit(self.written)?;
        for output in &self.removed {
            let path = self.project.root.join(output);
            fs::remove_file(&path).map_err(Error::io("remove", &path))?;
            observer.remark(&format!("removed {output}, which no stage makes any more"));
        }
        // Last, so that after a kill the old manifest still names what is left over.
        store::commit([file])?;
        fs::remove_file(journal).ok();
        Ok(())
    }
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    let identity = |path: &Path| path.metadata().ok().map(|found| (found.dev(), found.ino()));
    identity(a) == identity(b)
}
