//! New content for a file. Nothing is written until it differs from the old.

use std::collections::BTreeSet;
use std::fs::{File, OpenOptions};
use std::io::{self, BufReader, BufWriter, Read, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use super::{folder_of, interrupt, temporary};
use crate::error::{Error, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Write,
    /// Only find out whether the content differs.
    Compare,
}

/// A link at the target is replaced, never written through.
pub struct Replacement {
    target: PathBuf,
    mode: Mode,
    /// The old file, while all content so far has matched it.
    old: Option<BufReader<File>>,
    matched: u64,
    new: Option<BufWriter<NamedTempFile>>,
    /// Kept, since a writer above may bury it in words of its own.
    failure: Option<Error>,
}

/// Content that is whole on the disk and not yet in its place. It holds no file open.
pub struct Staged {
    pub target: PathBuf,
    new: Option<TempPath>,
    pub differs: bool,
}

impl Replacement {
    pub fn new(target: &Path, mode: Mode) -> Self {
        let old = (target.is_file() && !target.is_symlink())
            .then(|| File::open(target).ok())
            .flatten();
        Self {
            target: target.to_owned(),
            mode,
            old: old.map(BufReader::new),
            matched: 0,
            new: None,
            failure: None,
        }
    }

    /// Starts the new file with the part that matched.
    fn diverge(&mut self) -> io::Result<()> {
        let old = self.old.take();
        if self.mode == Mode::Write && self.new.is_none() {
            require_writable(&self.target)?;
            let file = temporary::beside(&self.target)?;
            let new = self.new.insert(BufWriter::new(file));
            if let Some(mut old) = old {
                old.rewind()?;
                io::copy(&mut old.take(self.matched), new)?;
            }
        }
        Ok(())
    }

    fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        if let Some(old) = &mut self.old {
            let mut existing = vec![0; bytes.len()];
            if old.read_exact(&mut existing).is_ok() && existing == bytes {
                self.matched += bytes.len() as u64;
                return Ok(());
            }
        }
        self.diverge()?;
        self.new.as_mut().map_or(Ok(()), |new| new.write_all(bytes))
    }

    /// `outcome` is that of whatever wrote the content.
    pub fn finish<T>(mut self, outcome: Result<T>) -> Result<(Staged, T)> {
        let outcome = self.failure.take().map_or(outcome, Err)?;
        let differs = !self
            .old
            .as_mut()
            .is_some_and(|old| matches!(old.read(&mut [0]), Ok(0)));
        let new = if differs { self.complete() } else { Ok(None) };
        let new = new.map_err(Error::io("write", &self.target))?;
        Ok((
            Staged {
                target: self.target,
                new,
                differs,
            },
            outcome,
        ))
    }

    fn complete(&mut self) -> io::Result<Option<TempPath>> {
        self.diverge()?;
        let Some(new) = self.new.take() else {
            return Ok(None);
        };
        // After a power cut, a name must not lead to content that never reached the disk.
        let file = new.into_inner()?;
        file.as_file().sync_all()?;
        Ok(Some(file.into_temp_path()))
    }
}

/// A rename would get past a file's own protection, so that is looked at first.
pub(super) fn require_writable(target: &Path) -> io::Result<()> {
    let Ok(found) = target.symlink_metadata() else {
        return Ok(());
    };
    if found.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let is_denied = |cause: io::Error| cause.kind() == io::ErrorKind::PermissionDenied;
    let is_protected = || {
        found.permissions().readonly()
            || OpenOptions::new()
                .append(true)
                .open(target)
                .is_err_and(is_denied)
    };
    if found.is_file() && is_protected() {
        Err(io::Error::other("it is write-protected"))
    } else {
        Ok(())
    }
}

impl Write for Replacement {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.append(bytes).map(|()| bytes.len()).map_err(|cause| {
            let kind = cause.kind();
            self.failure = Some(Error::io("write", &self.target)(cause));
            kind.into()
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Renames each file into its place, in order. An interrupt waits until all are done.
pub fn commit(files: impl IntoIterator<Item = Staged>) -> Result<()> {
    let _signals_wait = interrupt::temporaries();
    let mut folders = BTreeSet::new();
    for Staged { target, new, .. } in files {
        if let Some(new) = new {
            new.persist(&target)
                .map_err(|failure| failure.error)
                .map_err(Error::io("write", &target))?;
            // The folder may be new itself.
            let folder = folder_of(&target);
            folders.extend([folder, folder_of(folder)].map(Path::to_owned));
        }
    }
    for folder in folders {
        // Some file systems cannot sync a folder, and the files are in place either way.
        File::open(folder).and_then(|folder| folder.sync_all()).ok();
    }
    Ok(())
}
