//! New content for a file. Nothing is written until it differs from the old.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::{interrupt, temporary};
use crate::error::{Error, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Write,
    /// Only find out whether the content differs.
    Compare,
}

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

/// Content that is whole on the disk and not yet in its place.
pub struct Staged {
    target: PathBuf,
    new: Option<NamedTempFile>,
    pub differs: bool,
}

impl Replacement {
    pub fn new(target: &Path, mode: Mode) -> Self {
        let old = target.is_file().then(|| File::open(target).ok()).flatten();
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
            if self.target.is_dir() {
                return Err(io::ErrorKind::IsADirectory.into());
            }
            let new = self
                .new
                .insert(BufWriter::new(temporary::beside(&self.target)?));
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

    fn complete(&mut self) -> io::Result<Option<NamedTempFile>> {
        self.diverge()?;
        let new = self.new.take().map(BufWriter::into_inner).transpose()?;
        // The old content must not go before the new is safe from a power cut.
        if let Some(new) = new.as_ref().filter(|_| self.target.exists()) {
            new.as_file().sync_all()?;
        }
        Ok(new)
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
    for Staged { target, new, .. } in files {
        if let Some(new) = new {
            new.persist(&target)
                .map_err(|failure| Error::io("write", &target)(failure.error))?;
        }
    }
    Ok(())
}
