//! Where an output flag points: a file to replace whole, or a stream to write as it comes.

use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use super::links::hops;
use super::replacement::require_writable;
use super::temporary::remove_abandoned_for;
use super::{Mode, Replacement, Staged, commit, folder_of};
use crate::error::{Error, Result};

pub struct Destination {
    /// As the user wrote it.
    pub path: PathBuf,
    kind: DestinationKind,
}

#[derive(PartialEq)]
enum DestinationKind {
    /// Past any links.
    File(PathBuf),
    Stdout,
    Stderr,
    /// A pipe, a device, or another descriptor that the shell opened.
    Stream,
}

impl Destination {
    pub fn named(path: &Path) -> Result<Self> {
        let kind = match stream_at(path) {
            Some(stream) => stream,
            None => DestinationKind::File(file_at(path)?),
        };
        Ok(Self {
            path: path.to_owned(),
            kind,
        })
    }

    /// For a flag that takes a folder. `None` if the path is no stream.
    pub fn stream(path: &Path) -> Option<Self> {
        Some(Self {
            path: path.to_owned(),
            kind: stream_at(path)?,
        })
    }

    /// The file that would be replaced, past any links. `None` for a stream.
    pub fn file(&self) -> Option<&Path> {
        match &self.kind {
            DestinationKind::File(target) => Some(target),
            _ => None,
        }
    }

    pub fn is_stream(&self) -> bool {
        !matches!(self.kind, DestinationKind::File(_))
    }

    pub fn is_stdout(&self) -> bool {
        self.kind == DestinationKind::Stdout
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        self.kind == other.kind && (self.kind != DestinationKind::Stream || self.path == other.path)
    }

    /// Whether writing here would replace that file.
    pub fn replaces(&self, file: &Path) -> bool {
        matches!(&self.kind, DestinationKind::File(target) if hops(file).last().as_ref() == Some(target))
    }

    /// In lower case, and empty if there is none.
    pub fn extension(&self) -> String {
        self.path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase()
    }

    pub fn write_bytes(&self, content: impl AsRef<[u8]>) -> Result<()> {
        commit(self.stage_bytes(content)?)
    }

    pub fn stage_bytes(&self, content: impl AsRef<[u8]>) -> Result<Option<Staged>> {
        self.stage(|output| {
            output
                .write_all(content.as_ref())
                .map_err(Error::io("write", &self.path))
        })
    }

    /// A stream is written at once, and its reader may go away. A file waits for [`commit`].
    pub fn stage(
        &self,
        write: impl FnOnce(&mut dyn Write) -> Result<()>,
    ) -> Result<Option<Staged>> {
        let opened = match &self.kind {
            DestinationKind::File(target) => {
                let mut file = Replacement::new(target, Mode::Write);
                let outcome = write(&mut file);
                return Ok(Some(file.finish(outcome)?.0));
            }
            DestinationKind::Stdout => io::stdout().as_fd().try_clone_to_owned().map(File::from),
            DestinationKind::Stderr => io::stderr().as_fd().try_clone_to_owned().map(File::from),
            DestinationKind::Stream => OpenOptions::new().append(true).open(&self.path),
        };
        let failed = Error::io("write", &self.path);
        let mut stream = Stream {
            file: opened.map_err(&failed)?,
            failure: None,
        };
        let outcome = write(&mut stream);
        match stream.failure {
            Some(cause) if cause.kind() == ErrorKind::BrokenPipe => Ok(None),
            Some(cause) => Err(failed(cause)),
            None => outcome.map(|()| None),
        }
    }
}

/// Keeps a failure, which a writer above may bury in words of its own.
struct Stream {
    file: File,
    failure: Option<io::Error>,
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file
            .write_all(bytes)
            .map(|()| bytes.len())
            .map_err(|cause| self.failure.insert(cause).kind().into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn stream_at(path: &Path) -> Option<DestinationKind> {
    if path == Path::new("-") {
        return Some(DestinationKind::Stdout);
    }
    let is_descriptor = |hop: &PathBuf| {
        let folder = folder_of(hop);
        folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev"))
    };
    if let Some(descriptor) = hops(path).find(is_descriptor) {
        return Some(match descriptor.file_name()?.to_str() {
            Some("1") => DestinationKind::Stdout,
            Some("2") => DestinationKind::Stderr,
            _ => DestinationKind::Stream,
        });
    }
    let found = path.metadata().ok().filter(|found| !found.is_dir())?;
    if !found.is_file() {
        return Some(DestinationKind::Stream);
    }
    // Replacing the file that stdout appends to would lose what it holds.
    let stdout = Path::new("/dev/stdout").metadata().ok()?;
    ((stdout.dev(), stdout.ino()) == (found.dev(), found.ino())).then_some(DestinationKind::Stdout)
}

fn file_at(path: &Path) -> Result<PathBuf> {
    let target = hops(path).last().unwrap_or_default();
    let fault = if target.is_dir() {
        "it is a folder"
    } else if target.is_symlink() {
        "its links go round in a circle"
    } else if !folder_of(&target).is_dir() {
        "its folder does not exist"
    } else if path.as_os_str().as_encoded_bytes().ends_with(b"/") || target.file_name().is_none() {
        "it names no file"
    } else {
        require_writable(&target).map_err(Error::io("write", path))?;
        remove_abandoned_for(&target);
        return Ok(target);
    };
    Err(Error::io("write", path)(io::Error::other(fault)))
}
